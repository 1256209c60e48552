//! `--merge` through the binary, alone and as git's driver.

use crate::support::{Scratch, assert_has};

const BASE: &str = "The ferry leaves at seven, and it takes bicycles on weekdays.\n";

fn scratch(theirs: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("base.md", BASE).write("ours.md", BASE.replace("seven", "eight")).write("theirs.md", theirs);
    scratch
}

#[test]
fn a_clean_merge_is_printed_and_told() {
    let run = scratch(&BASE.replace("weekdays", "Sundays")).blockdiff("--merge ours.md base.md theirs.md");
    assert_eq!(
        run.err,
        "blockdiff: line 1: merged by word: ours: \"seven\" -> \"eight\"; theirs: \"weekdays\" -> \"Sundays\"\n"
    );
    assert_eq!(run.exits(0), "The ferry leaves at eight, and it takes bicycles on Sundays.\n");
}

#[test]
fn conflicts_give_status_1_and_take_labels_and_a_size() {
    let scratch = scratch(&BASE.replace("seven", "nine"));
    assert_has(
        &scratch.blockdiff("--merge ours.md base.md theirs.md").exits(1),
        &["<<<<<<< ours.md\n", ">>>>>>> theirs.md\n"],
    );
    let text =
        scratch.blockdiff("--merge -L mine -L first -L yours --marker-size 3 ours.md base.md theirs.md").exits(1);
    assert_has(&text, &["<<< mine\n", "\n||| first\n", "\n===\n", "\n>>> yours\n"]);
}

#[cfg(unix)]
#[test]
fn the_output_may_be_ours_and_keeps_its_mode() {
    let scratch = scratch(&BASE.replace("weekdays", "Sundays"));
    let line =
        "chmod 750 ours.md && blockdiff --merge ours.md base.md theirs.md --output ours.md && ls -A && ls -l ours.md";
    assert!(scratch.shell(line).exits(0).starts_with("base.md\nours.md\ntheirs.md\n-rwxr-x---"));
    assert_eq!(scratch.read("ours.md"), b"The ferry leaves at eight, and it takes bicycles on Sundays.\n");
}

#[test]
fn what_is_no_text_is_refused_and_nothing_is_overwritten() {
    let word = [&b"PK\x03\x04"[..], b"word/document.xml"].concat();
    for (bytes, cause) in
        [(&b"\0\x01\x02"[..], "a binary file"), (b"%PDF-1.7\n", "a PDF"), (&word, "a word processor's file")]
    {
        let scratch = scratch("");
        scratch.write("theirs.md", bytes);
        scratch
            .blockdiff("--merge ours.md base.md theirs.md --output ours.md")
            .fails_with(&format!("theirs.md: {cause} cannot be merged: "));
        assert_eq!(scratch.read("ours.md"), BASE.replace("seven", "eight").as_bytes());
    }
}

#[test]
fn trouble_names_its_cause() {
    let scratch = scratch(BASE);
    scratch.blockdiff("--merge ours.md base.md").fails_with("three");
    scratch.blockdiff("--merge ours.md gone.md theirs.md").fails_with("gone.md: No such file");
    scratch.blockdiff("--merge ours.md base.md theirs.md --output gone/out.md").fails_with("gone/out.md: No such file");
}

#[test]
fn as_a_driver_it_serves_merge_and_rebase() {
    for (command, theirs, status) in [
        ("merge -q -m both", "weekdays/Sundays", 0),
        ("rebase -q", "weekdays/Sundays", 0),
        ("merge -q", "seven/nine", 1),
    ] {
        let scratch = Scratch::new();
        scratch.write("times.md", BASE).write(".gitattributes", "*.md merge=blockdiff\n");
        let history = format!(
            "git init -q -b main . && git config user.name Test && git config user.email test@example.com
             git config merge.blockdiff.driver 'blockdiff --merge %A %O %B --output %A --path %P --marker-size %L'
             git add . && git commit -qm first
             git checkout -qb side && sed -i s/{theirs}/ times.md && git commit -qam side
             git checkout -q main && sed -i s/seven/eight/ times.md && git commit -qam main
             git {command} side"
        );
        let run = scratch.shell(&history);
        let text = String::from_utf8(scratch.read("times.md")).unwrap();
        match status {
            0 => assert!(
                text.contains("eight, and it takes bicycles on Sundays") && run.err.contains("times.md:1: merged"),
                "{}",
                run.err
            ),
            _ => assert!(text.starts_with("<<<<<<< ours\nThe ferry leaves at eight"), "{text}"),
        }
        run.exits(status);
    }
}
