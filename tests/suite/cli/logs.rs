//! What git's own flags and attributes do to the patches that the pager gets.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use super::patches::repository;
use crate::support::{BINARY, Scratch, assert_has};

/// `main` and `side` have each changed one word of `clash.txt`, and are being merged.
fn conflict() -> Scratch {
    let scratch = repository();
    let steps = [
        "echo 'The ferry leaves at noon from the old slip.' > clash.txt; git add -A; git commit -qm second",
        "git checkout -qb side; sed -i.bak s/noon/dusk/ clash.txt; git commit -qam dusk",
        "git checkout -q main; sed -i.bak s/noon/dawn/ clash.txt; git commit -qam dawn; git merge side",
    ];
    scratch.shell(&steps.join("; ")).exits(1);
    scratch
}

#[test]
fn a_graph_stands_beside_the_same_view() {
    let scratch = conflict();
    scratch.shell("git checkout -q --ours clash.txt; git commit -qam merged; echo a > last; git add last; git commit -qm last").exits(0);
    for flags in ["", "--oneline", "--color", "--stat"] {
        let shown = scratch.shell(&format!("git log --graph -p {flags} | blockdiff --color never")).exits(1);
        assert!(!shown.contains("diff --git") && !shown.contains("@@"), "{flags}: {shown}");
        for (commit, margin) in [("side", "| | "), (":/second", "| "), (":/first", "  ")] {
            let alone = scratch.shell(&format!("git show --format= {commit} | blockdiff")).exits(1);
            let indented: String = alone.lines().map(|line| format!("{margin}{line}\n")).collect();
            assert_has(&shown, &[&indented]);
        }
    }
    let narrow = scratch.shell("git log --graph -p --format=%h | blockdiff -W 50").exits(1);
    assert!(narrow.lines().all(|line| line.chars().count() <= 50), "{narrow}");
}

#[test]
fn a_patch_that_a_message_quotes_stays_text() {
    let scratch = repository();
    scratch.shell("(echo Quote; echo; git diff) > .git/message; git commit -q --allow-empty -F .git/message").exits(0);
    for log in ["git log -1", "git log -1 --graph"] {
        assert_eq!(scratch.shell(&format!("{log} | blockdiff")).exits(0), scratch.shell(log).out);
    }
}

/// Three functions of twenty lines each.
fn boat() -> String {
    let function = |name: &str| -> String {
        let body: String = (1..=20).map(|step| format!("    {name}_{step}();\n")).collect();
        format!("void {name}(void) {{\n{body}}}\n\n")
    };
    ["rig", "sail", "moor"].map(function).concat()
}

#[test]
fn the_context_that_git_was_asked_for_is_shown() {
    let scratch = repository();
    let old = boat();
    scratch.write("boat.c", &old).shell("git add -A").exits(0);
    scratch.write("boat.c", old.replace("sail_4()", "sail_4(west)"));
    let shown = |gits: &str, ours: &str| scratch.shell(&format!("git diff {gits} | blockdiff {ours}")).exits(1);
    for lines in [0, 1, 7, 100] {
        assert_eq!(shown(&format!("-U{lines}"), ""), shown("", &format!("--context {lines}")), "{lines}");
    }
    assert_eq!(shown("-U7", "--context 2"), shown("", ""));
}

#[test]
fn counts_between_commits_spoil_no_patch() {
    let scratch = repository();
    scratch.shell("git commit -qam second; git revert --no-edit HEAD").exits(0);
    for counts in ["--stat", "--shortstat", "--numstat", "--summary"] {
        let shown = scratch.shell(&format!("git log -p {counts} --format= | blockdiff")).exits(1);
        assert!(!shown.contains("@@"), "{counts}: {shown}");
    }
}

#[test]
fn a_prefix_never_takes_a_folder_with_it() {
    let scratch = repository();
    scratch.write("docks/east.txt", "one\n").write("top.txt", "one\n").shell("git add -A").exits(0);
    scratch.write("docks/east.txt", "two\n").write("top.txt", "two\n");
    let shown = |old: &str, new: &str| {
        scratch.shell(&format!("git diff --src-prefix={old} --dst-prefix={new} | blockdiff")).exits(1)
    };
    assert_eq!(shown("was:", "is:"), shown("a/", "b/"));
    assert_has(&shown("1-", "2-"), &["docks/east.txt"]);
}

#[test]
fn a_script_is_refused_if_the_hunks_leave_something_out() {
    let scratch = repository();
    let old = format!("first = 1\n{}last = 1\n", "# kept\n".repeat(10));
    scratch.write("values.py", &old).shell("git add -A").exits(0);
    scratch.write("values.py", old.replace("first = 1", "first = 2").replace("last = 1", "last=1"));
    scratch.shell("git diff | blockdiff --format json").exits(1);
    scratch.shell("git diff -w | blockdiff --format json").fails_with("values.py: the hunks do not make");
    scratch.shell("git commit -qm second; git commit -qam third").exits(0);
    scratch.shell("git diff -w HEAD~ HEAD | blockdiff --format json").fails_with("values.py: the hunks do not make");
}

#[test]
fn a_remerged_file_has_one_header_with_gits_note() {
    let scratch = conflict();
    scratch.shell("git checkout -q --ours clash.txt; git commit -qam merged").exits(0);
    let shown = scratch.shell("git show --remerge-diff | blockdiff").exits(1);
    assert_has(&shown, &["clash.txt: CONFLICT (content)", "dusk"]);
    assert!(!shown.contains("diff --git") && !shown.contains("remerge "), "{shown}");
}

#[test]
fn a_commit_is_shown_while_the_next_is_awaited() {
    let scratch = repository();
    for change in ["git add -A", "git mv notes.md jottings.md", "printf open > unended; git add unended"] {
        let log = scratch.shell(&format!("{change}; git commit -qm more; git log -1 -p")).exits(0);
        let expected = scratch.write(".git/log", &log).shell("blockdiff < .git/log").exits(1);
        let mut pager = scratch.process(BINARY).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut input = pager.stdin.take().unwrap();
        input.write_all(log.as_bytes()).unwrap();
        let output = BufReader::new(pager.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
        for line in expected.lines() {
            assert_eq!(lines.recv_timeout(Duration::from_secs(60)).unwrap(), line);
        }
        drop(input);
        assert_eq!(pager.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn with_the_whole_function_asked_for_just_that_is_shown() {
    let scratch = repository();
    let old = boat();
    scratch.write("boat.c", &old).shell("git add -A").exits(0);
    scratch.write("boat.c", old.replace("sail_4()", "sail_4(west)"));
    let shown = scratch.shell("git diff -W | blockdiff").exits(1);
    assert_has(&shown, &["sail_1()", "west", "sail_12()", "sail_20()"]);
    assert!(!shown.contains("rig_20") && !shown.contains("moor_1"), "{shown}");
}

#[test]
fn a_generated_file_takes_one_line() {
    let scratch = repository();
    scratch.write(".gitattributes", "/made/*.c linguist-generated\n/made/own.c linguist-generated=false\n");
    scratch
        .write("made/table.c", "int knots = 1;\n")
        .write("made/own.c", "int depth = 1;\n")
        .shell("git add -A")
        .exits(0);
    scratch.write("made/table.c", "int knots = 71;\n").write("made/own.c", "int depth = 82;\n");
    for line in ["git diff | blockdiff", "cd made; git diff | blockdiff", "git -c diff.external=blockdiff diff"] {
        let shown = scratch.shell(line).out;
        assert_has(&shown, &["made/table.c", "generated", "82"]);
        assert!(!shown.contains("knots"), "{line}: {shown}");
    }
    assert_has(&scratch.shell("git diff | blockdiff --expand").exits(1), &["knots"]);
    scratch.shell("git diff made/table.c | blockdiff --ignore-moves").exits(1);
}

#[test]
fn links_lead_into_the_work_tree_from_any_folder() {
    let scratch = repository();
    let top = scratch.path("").canonicalize().unwrap();
    let line = "mkdir below; cd below; git diff | blockdiff --color always --hyperlinks=open:{path}:{line}";
    assert_has(&scratch.shell(line).exits(1), &[&format!("\x1b]8;;open:{}/notes.md:3", top.display())]);
}
