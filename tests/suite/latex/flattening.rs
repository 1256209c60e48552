//! `--flatten` and `--since`, through the binary.

use super::document;
use crate::support::{Scratch, assert_has};

/// Two versions that are alike, with this body and these files.
fn versions(body: &str, files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    for side in ["old", "new"] {
        scratch.write(format!("{side}/main.tex"), document("", body));
        for (path, text) in files {
            scratch.write(format!("{side}/{path}"), text);
        }
    }
    scratch
}

/// The body of the joined paper, and the notes on it.
fn joined(scratch: &Scratch) -> (String, String) {
    let run = scratch.blockdiff("--format latex new/main.tex new/main.tex");
    assert_eq!(run.code, 0, "{}", run.err);
    let body = run.out.split_once("\\begin{document}\n").unwrap().1;
    (body.strip_suffix("\\end{document}\n").unwrap().to_owned(), run.err)
}

#[test]
fn every_kind_of_include_is_followed() {
    let whole = "\\documentclass[main]{subfiles}\n\\begin{document}\nthree\n\\end{document}\n";
    let files = [
        ("a.tex", "one\n\\endinput\nnotes"),
        ("ch/b.tex", "two"),
        ("c.tex", whole),
        ("part/d.tex", "\\input{e}\n\\includegraphics{map}\n"),
        ("part/e.tex", "four\n"),
        ("part/map.png", ""),
        ("main.bbl", "\\begin{thebibliography}{9}\n\\end{thebibliography}\n"),
    ];
    let body =
        "So \\input a then\n\\include{ch/b}\n\\subfile{c}\n\\import{part/}{d}\n% \\input{a}\n\\bibliography{works}";
    let expected = "So \none\n then\n\\clearpage\ntwo\n\\clearpage\nthree\nfour\n\\includegraphics{part/map.png}\n% \\input{a}\n\
        \\begin{thebibliography}{9}\n\\end{thebibliography}\n";
    assert_eq!(joined(&versions(body, &files)), (expected.to_owned(), String::new()));
}

#[test]
fn what_cannot_be_followed_stays_and_gets_a_note() {
    let body = "\\input{../secret}\n\\input{link}\n\\input{.hidden}\n\\input{missing}\n\\input{main}";
    let scratch = versions(body, &[(".hidden.tex", "private")]);
    scratch.write("secret.tex", "private").shell("ln -s ../secret.tex new/link.tex").exits(0);
    let (text, notes) = joined(&scratch);
    assert_eq!(text, format!("{body}\n"));
    let causes = ["outside the paper's folder", "leads out", "hidden file", "no such file", "includes itself"];
    assert_has(&notes, &causes);
    assert_has(&notes, &["main.tex:6: \\input{missing} is not followed"]);
    scratch.write("new/main.tex", document("", &format!("\\input{{{}}}", scratch.path("secret").display())));
    assert!(!joined(&scratch).0.contains("private"));
}

#[test]
fn only_the_flag_makes_an_included_file_count() {
    let scratch = versions("\\input{ch/nets}", &[("ch/nets.tex", "\\section{Nets}\n\nWe hauled at dawn.\n")]);
    assert_eq!(scratch.blockdiff("--flatten old/main.tex new/main.tex").exits(0), "");
    scratch.write("new/ch/nets.tex", "\\section{Nets}\n\nWe hauled at dusk.\n");
    let plain = scratch.blockdiff("old/main.tex new/main.tex");
    assert_eq!((plain.code, plain.out.as_str()), (0, ""));
    assert_has(&plain.err, &["included files were not compared"]);
    let view = scratch.blockdiff("--flatten old/main.tex new/main.tex").exits(1);
    assert_has(&view, &["ch/nets.tex", "3 * We hauled at [-dawn-]{+dusk+}."]);
    scratch.blockdiff("--flatten -q old/main.tex new/main.tex").exits(1);
    scratch.blockdiff("--flatten old new").fails_with("no directories");
    scratch.write("new/ch/nets.tex", "One.\n\\emph{two\n");
    scratch
        .blockdiff("--format latex old/main.tex new/main.tex")
        .fails_with("new/ch/nets.tex:2: this { is never closed");
}

#[test]
fn a_changed_figure_is_a_difference() {
    let scratch = versions("\\includegraphics{map}", &[("map.png", "one")]);
    scratch.write("new/map.png", "two");
    assert_has(&scratch.blockdiff("--flatten old/main.tex new/main.tex").exits(1), &["map.png differs"]);
    assert_has(
        &scratch.blockdiff("--format latex old/main.tex new/main.tex").exits(1),
        &["\\BDframe\\includegraphics"],
    );
}

#[test]
fn a_bibliography_that_one_side_lacks_is_not_called_new() {
    let scratch = versions("\\bibliography{works}", &[]);
    scratch.write("new/main.bbl", "\\begin{thebibliography}{9}\n\\bibitem{a} Tides.\n\\end{thebibliography}\n");
    let run = scratch.blockdiff("--format latex old/main.tex new/main.tex");
    assert_has(&run.err, &["the bibliography is not compared, as old/main.tex has no .bbl"]);
    assert_has(&run.exits(0), &["\\bibitem{a} Tides.\n"]);
}

#[test]
fn a_bibliography_that_includes_itself_is_copied_once() {
    let list = "\\begin{thebibliography}{9}\n\\end{thebibliography}\n\\bibliography{works}\n";
    let (text, notes) = joined(&versions("\\bibliography{works}", &[("main.bbl", list)]));
    assert_eq!(text, list);
    assert_has(&notes, &["main.bbl:3: \\bibliography{works} is not followed: the file includes itself"]);
}

#[test]
fn since_takes_the_old_side_from_git() {
    let scratch = Scratch::new();
    scratch.write(".gitconfig", "[user]\nname = test\nemail = test@example.com\n");
    scratch
        .write("paper/main.tex", document("", "\\input{ch/alias}\n\\input{away}"))
        .write("notes.md", "Private plans.\n");
    scratch.write("paper/ch/nets.tex", "We hauled at dawn.\n");
    let links = "ln -s nets.tex paper/ch/alias.tex; ln -s ../notes.md paper/away.tex";
    scratch
        .shell(&format!("{links}; git init -q; git add paper notes.md; git commit -qm first; git tag sent"))
        .exits(0);
    scratch.blockdiff("--since sent --flatten paper/main.tex").exits(0);
    scratch
        .write("paper/ch/nets.tex", "We hauled at dusk.\n")
        .write("notes.md", "Private hopes.\n")
        .write("later.md", "");

    let marked = scratch.blockdiff("--since sent --format latex paper/main.tex").exits(1);
    assert_has(&marked, &["\\BDdel{dawn} \\BDadd{}dusk"]);
    assert!(!marked.contains("Private"));
    assert_has(&scratch.blockdiff("--since sent notes.md").exits(1), &["sent:notes.md", "[-plans-]{+hopes+}"]);
    scratch.shell("blockdiff --since HEAD -u notes.md | patch -R && git diff --quiet notes.md").exits(0);
    scratch.blockdiff("--since snet notes.md").fails_with("--since snet: git knows no such revision");
    scratch.blockdiff("--since sent later.md").fails_with("later.md: no such file in sent");
}
