//! `-I` and `-Z` in the view, which agrees with the patch.

use super::files;

#[test]
fn a_run_of_lines_that_all_match_does_not_count() {
    let old = "one\nbuilt 1\ntwo\nthree\n";
    for new in
        ["one\nbuilt 2\ntwo\nthree\n", "one\ntwo\nthree\n", "built 0\none\nbuilt 2\nbuilt 3\ntwo\nthree\nbuilt 4\n"]
    {
        for unit in ["word", "line", "char"] {
            files("log", old, new).pass(&format!("-I ^built --by {unit}"));
        }
    }
    files("log", old, "one\nbuilt 2\n\ntwo\nthree\n").pass("-I ^built -B");
    files("log", old, "one\nrebuilt 1\ntwo\nthree\n").fail("-I ^built", "rebuilt");
}

#[test]
fn only_the_runs_that_count_are_shown_and_counted() {
    let old = "built on day 1\nalpha\nbeta\nthe tide is low\n";
    let view = files("log", old, "built on day 2\nalpha\nbeta\nthe tide is high\n").view("-I ^built", 1);
    assert!(view.contains("1 edit (+1 -1 words)") && !view.contains("[-1-]"), "{view}");
    let view = files("log", old, "alpha\nbuilt at noon\nbeta\nthe tide is high\n").view("-I ^built", 1);
    assert!(view.contains("1 edit (+1 -1 words)"), "{view}");
}

#[test]
fn a_matching_line_counts_beside_one_that_does_not() {
    let (old, new) = ("built on day 1\nthe tide is low\n", "built on day 2\nthe tide is high\n");
    files("log", old, new).fail("-I ^built", "2 edits");
}

#[test]
fn space_at_the_end_of_a_line_can_be_ignored() {
    for unit in ["word", "line", "char"] {
        let flags = format!("-Z --by {unit}");
        files("c", "a b \n\t\nc\n", "a b\n\nc\t\n").pass(&flags);
        files("c", "a\nb\n", "a \r\nb").pass(&flags);
        files("c", "a\nb\n", "a\n \nb\n").pass(&format!("{flags} -B"));
        files("c", "a b\n", "a  b \n").view(&flags, 1);
        files("c", "a b\n", " a b\n").view(&flags, 1);
    }
}

#[test]
fn a_line_end_counts_only_on_a_line_that_does_not_match() {
    files("log", "one\nbuilt 1\n", "built 0\r\none\nbuilt 2").pass("-I ^built");
    files("log", "one\nbuilt 1\n", "one\r\nbuilt 2\n").fail("-I ^built", "line ends");
}

#[test]
fn a_fold_does_not_call_ignored_changes_unchanged() {
    let text = |version: usize, last: &str| {
        let filler: String = (0..20).map(|line| format!("berth_{line} = free\n")).collect();
        format!("version = {version}\n{filler}tide = {last}\n")
    };
    let scratch = crate::support::Scratch::new();
    scratch.write("old.ini", text(1, "low")).write("new.ini", text(2, "high"));
    let page = scratch.blockdiff("-I ^version --format html old.ini new.ini").exits(1);
    assert!(page.contains("lines, with ignored changes") && !page.contains(" unchanged lines<"), "{page}");
}
