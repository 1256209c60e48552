//! Combined diffs in the pager: conflicts in the work tree, and merge commits.

use crate::support::{Scratch, assert_has};

const FERRY: &str = "The ferry leaves at noon from the old slip, if the wind allows.\n";
const TOLL: &str =
    "def toll(cart):\n    if cart.axles > 2:\n        return HEAVY_TOLL * cart.axles\n    return PLAIN_TOLL\n";
const GATE: &str = "def open_gate(gate, keeper):\n    keeper.unlock(gate.padlock)\n    gate.swing(direction=OUTWARD)\n    ledger.note(gate.name, keeper.name)\n    return gate.is_open\n";

type Files<'a> = &'a [(&'a str, &'a str)];

/// `main` has our files, and `side` theirs. An empty text deletes a file.
fn branches(base: Files, ours: Files, theirs: Files) -> Scratch {
    let scratch = Scratch::for_git();
    for (start, files) in [("git init -q", base), ("git checkout -qb side", theirs), ("git checkout -q main", ours)] {
        scratch.shell(start).exits(0);
        for (name, text) in files {
            scratch.write(name, text);
        }
        scratch.shell("find . -maxdepth 1 -type f -empty -delete; git add -A; git commit -qm step").exits(0);
    }
    scratch
}

/// Each side has changed another word of one line.
fn timetable() -> Scratch {
    let file = |line: &str| format!("# Crossings\n\n{line}\nTickets are sold on board.\n");
    let [base, ours, theirs] = [FERRY, &FERRY.replace("noon", "dawn"), &FERRY.replace("old", "north")].map(file);
    branches(&[("ferry.md", &base)], &[("ferry.md", &ours)], &[("ferry.md", &theirs)])
}

#[test]
fn each_side_of_a_conflict_is_an_edit_of_the_base() {
    let scratch = timetable();
    scratch.shell("git merge side").exits(1);
    let shown = scratch.shell("git diff | blockdiff").exits(1);
    insta::assert_snapshot!(shown);
    assert_eq!(scratch.shell("git diff --color | blockdiff").exits(1), shown);
    scratch.shell("git diff | blockdiff --ignore-moves --ignore-wrap -w").exits(1);

    let with_base = scratch.shell("git checkout -q --conflict diff3 ferry.md; git diff | blockdiff").exits(1);
    assert_has(&with_base, &["[-noon-]{+dawn+}", "|||||||", "[-old-]{+north+}"]);
}

#[test]
fn without_the_base_the_sides_are_set_against_each_other() {
    let scratch = timetable();
    scratch.shell("git merge side").exits(1);
    let shown = scratch.shell("git diff | GIT_DIR=nowhere blockdiff").exits(1);
    assert_has(&shown, &["at {+dawn+} from the {+old+} slip", "at {+noon+} from the {+north+} slip"]);
}

#[test]
fn what_the_user_typed_between_the_markers_is_shown() {
    let scratch = timetable();
    let shown = scratch.shell("git merge -q side; sed -i.bak s/dawn/six/ ferry.md; git diff | blockdiff").exits(1);
    assert_has(&shown, &["at {+six+} from", "[-old-]{+north+}"]);
}

#[test]
fn a_merge_commit_marks_the_words_from_neither_parent() {
    let scratch = timetable();
    scratch.shell("git merge side").exits(1);
    let merged = FERRY.replace("noon", "dawn").replace("old", "north").replace("wind", "tide");
    scratch.write("ferry.md", format!("# Crossings\n\n{merged}\nTickets are sold on board.\n"));
    let shown = scratch.shell("git commit -qam merged; git show --format= | blockdiff").exits(1);
    insta::assert_snapshot!(shown);
    let beside_graph = scratch.shell("git log -1 --cc --graph | blockdiff").exits(1);
    assert_has(&beside_graph, &["| | ferry.md: merged", "north slip, if the {+tide+} allows"]);
}

#[test]
fn text_that_a_side_took_to_another_file_is_traced() {
    let base = format!("{GATE}\n\n{TOLL}");
    let edited = base.replace("> 2", "> 3");
    let prices = format!("PLAIN_TOLL = 1\n\n\n{TOLL}");
    let cases = [
        ("git merge side", GATE, "(our side moved lines 8-11 to prices.py:4)"),
        ("git cherry-pick side", GATE, "(our side moved lines 8-11 to prices.py:4)"),
        ("git rebase side", GATE, "(their side moved lines 8-11 to prices.py:4)"),
        ("git merge side", "", "(our side moved text from it to prices.py)"),
    ];
    for (command, left, note) in cases {
        let scratch = branches(
            &[("road.py", &base), ("prices.py", "PLAIN_TOLL = 1\n")],
            &[("road.py", left), ("prices.py", &prices)],
            &[("road.py", &edited)],
        );
        assert_ne!(scratch.shell(command).code, 0);
        assert_has(&scratch.shell("git diff | blockdiff").exits(1), &[note]);
    }
}

#[test]
fn a_damaged_combined_diff_passes_through() {
    let scratch = timetable();
    let cut = scratch.shell("git merge -q side > /dev/null; git diff | head -n 9").out;
    assert_eq!(scratch.write("cut", &cut).shell("blockdiff < cut").exits(1), cut);
}

#[test]
fn a_side_that_changed_only_the_next_line_has_no_marks() {
    let base = format!("{FERRY}Dogs go free.\n");
    let [ours, theirs] = [base.replace("noon", "dawn").replace("Dogs", "Cats"), base.replace("Dogs", "Cats")];
    let scratch = branches(&[("ferry.txt", &base)], &[("ferry.txt", &ours)], &[("ferry.txt", &theirs)]);
    let shown = scratch.shell("git merge -q side > /dev/null; git diff | blockdiff").exits(1);
    assert_has(&shown, &["[-noon-]{+dawn+}", "(their side has this as the base does)", FERRY]);
}

#[test]
fn a_line_unlike_both_parents_keeps_the_start_that_they_share() {
    let [base, ours, theirs] = ["0c41", "77ab", "e9f2"].map(|digits| format!("# sum:{}\n", digits.repeat(10)));
    let scratch = branches(&[("pins.txt", &base)], &[("pins.txt", &ours)], &[("pins.txt", &theirs)]);
    scratch.shell("git merge side").exits(1);
    scratch.write("pins.txt", format!("# sum:{}\n", "5d".repeat(20)));
    assert_has(&scratch.shell("git commit -qam merged; git show | blockdiff").exits(1), &["# sum:{+5d5d"]);
}

#[test]
fn edits_beside_a_conflict_are_no_part_of_it() {
    let file =
        |[heading, hour, end]: [&str; 3]| format!("# Crossings\n\n## {heading}\n\nWe sail at {hour} daily.\n\n{end}\n");
    let [base, ours, theirs] =
        [["Summer", "noon", "Bring coats"], ["Winter", "dawn", "Mind waves"], ["Summer", "dusk", "Bring coats"]]
            .map(file);
    let scratch = branches(&[("ferry.md", &base)], &[("ferry.md", &ours)], &[("ferry.md", &theirs)]);
    scratch.shell("git -c merge.conflictStyle=diff3 merge side").exits(1);
    let shown = scratch.shell("git diff | blockdiff").exits(1);
    assert_has(&shown, &["[-noon-]{+dawn+}", "[-noon-]{+dusk+}"]);
    assert_eq!(shown.matches("Summer").count(), 1, "{shown}");
}
