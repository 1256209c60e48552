//! `--summary` with each kind of input, and a rename across a tree.

use fastrand::Rng;
use insta::assert_snapshot;

use super::writer::{self, RUST};
use crate::support::{Case, Scratch, assert_has, fixtures};

const TOLD: [&str; 2] = ["of the old text is still there", "a paragraph went to Methods"];

fn manuscript() -> Scratch {
    let (scratch, case) = (Scratch::new(), Case::named("manuscript"));
    scratch.write("a/paper.md", &case.old).write("b/paper.md", &case.new);
    scratch
}

#[test]
fn files_trees_patches_and_git_give_a_summary() {
    let scratch = manuscript();
    let git = "git -c user.name=test -c user.email=test@example.com";
    scratch
        .shell(&format!("cp -r a work; cd work; git init -q; git add .; {git} commit -qm first; cp ../b/* ."))
        .exits(0);
    let lines = [
        ("blockdiff --summary a/paper.md b/paper.md", 1),
        ("blockdiff --format summary -r a b", 1),
        ("cd work; git diff | blockdiff --summary", 1),
        ("cd work; git -c diff.external='blockdiff --summary' diff", 0),
    ];
    lines.into_iter().for_each(|(line, code)| assert_has(&scratch.shell(line).exits(code), &TOLD));
    assert_eq!(scratch.blockdiff("--summary -r a a").exits(0), "");

    // Of files that are not at hand, the share that was kept is not known.
    let hunks = scratch.shell("diff -U1 a/paper.md b/paper.md | blockdiff --summary").exits(1);
    assert!(hunks.contains("* @ ") && !hunks.contains(TOLD[0]), "{hunks}");
}

#[test]
fn documents_give_a_summary() {
    let [old, new] = ["old.docx", "new.odt"].map(|name| fixtures().join("documents").join(name));
    let scratch = Scratch::new();
    scratch.write("old.docx", std::fs::read(old).unwrap()).write("new.odt", std::fs::read(new).unwrap());
    assert_snapshot!(scratch.blockdiff("--summary old.docx new.odt").exits(1));
}

#[test]
fn a_script_with_a_summary_still_applies() {
    let scratch = manuscript();
    let script = scratch.blockdiff("--summary --format json a/paper.md b/paper.md").exits(1);
    assert_has(
        &script,
        &[r#""replacements":["#, r#"{"old":"Results","new":"Results","moved":false,"inserted":1,"deleted":1"#],
    );
    let rebuilt = scratch.write("script", script).blockdiff("--apply script a/paper.md");
    assert_eq!(rebuilt.bytes, scratch.read("b/paper.md"));
}

#[test]
fn other_formats_are_refused() {
    for flag in ["-u", "-y", "--stat", "--format docx"] {
        manuscript().blockdiff(&format!("--summary {flag} a/paper.md b/paper.md")).fails_with("--summary goes with");
    }
}

#[test]
fn a_rename_across_a_tree_takes_a_line_for_each_file() {
    let (scratch, rng) = (Scratch::new(), &mut Rng::with_seed(1));
    for file in 0..8 {
        let mut functions = writer::sections(rng, 2);
        functions.iter_mut().for_each(|function| function.paragraphs[1][1][1] = "fetch_row".into());
        let old = RUST.write(&functions);
        if file == 4 {
            functions[1].paragraphs[3][1][4] = "limit".into();
        }
        let new = RUST.write(&functions).replacen("fetch_row", "load_row", if file == 6 { 1 } else { 2 });
        scratch.write(format!("a/{file}.rs"), old).write(format!("b/{file}.rs"), new);
    }
    assert_snapshot!(
        ["--context 0", "--summary"].map(|flag| scratch.blockdiff(&format!("{flag} a b")).exits(1)).join("\n")
    );
}
