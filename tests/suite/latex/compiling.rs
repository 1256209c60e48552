//! Marked-up papers in real TeX.

use std::collections::BTreeSet;

use blockdiff::render::latex::Marking;

use super::properties::{PREAMBLE, revision};
use super::{body_of, document, mark};
use crate::support::{Scratch, assert_has, fixtures};

/// Compiles a file and returns its log.
fn compile(scratch: &Scratch, stem: &str) -> String {
    let run = scratch.shell(&format!("pdflatex -halt-on-error -interaction=nonstopmode -no-shell-escape {stem}.tex"));
    run.exits(0)
}

/// The number of each label and work.
fn numbers(scratch: &Scratch, stem: &str) -> BTreeSet<String> {
    let aux = String::from_utf8(scratch.read(&format!("{stem}.aux"))).unwrap();
    let entries = aux.lines().filter(|line| line.starts_with("\\newlabel") || line.starts_with("\\bibcite"));
    entries.map(|line| line.split('}').take(2).collect()).collect()
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn the_fixture_compiles_with_the_numbers_of_the_new_paper() {
    let scratch = Scratch::new();
    let paper = fixtures().join("paper");
    scratch.shell(&format!("cp -r '{0}'/new/* .; cp -r '{0}'/old .", paper.display())).exits(0);
    compile(&scratch, "main");
    for (flags, shows_deleted) in [("--summary", true), ("--hide-deleted", false)] {
        scratch.shell(&format!("blockdiff --format latex {flags} old/main.tex main.tex > diff.tex")).exits(1);
        compile(&scratch, "diff");
        let log = compile(&scratch, "diff");
        assert!(!log.contains("Overfull") && !log.contains("undefined"), "{log}");
        assert_eq!(numbers(&scratch, "diff"), numbers(&scratch, "main"));
        let text = scratch.shell("pdftotext -layout diff.pdf - | tr -s ' \\n' ' '").exits(0);
        assert_has(&text, &["moved from", "eleven", "by season"]);
        assert_eq!(text.matches("whole summer").count(), 1);
        for deleted in ["Gull Bank", "Photograph", "Dating cores", "Summary of changes"] {
            assert_eq!(text.contains(deleted), shows_deleted, "{deleted} in {text}");
        }
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn random_revisions_compile() {
    let mut all = String::new();
    let mut head = String::new();
    for seed in 0..150 {
        let [old, new] = revision(seed).map(|body| document(PREAMBLE, &body));
        let paper = mark(&old, &new, &Marking::default()).unwrap();
        head = str::from_utf8(paper.bytes()).unwrap().split("\\begin{document}").next().unwrap().to_owned();
        all += &format!("\\typeout{{seed {seed}}}\n\n{}\n\\clearpage\n", body_of(&paper));
    }
    let scratch = Scratch::new();
    scratch.write("all.tex", format!("{head}\\begin{{document}}\n{all}\\end{{document}}\n"));
    compile(&scratch, "all");
}
