//! No change is invented.

use blockdiff::{FilePair, Input, Op, Options, compare};
use fastrand::Rng;

use super::{count_moves, repetitive_line, size, statement, texts_of};
use crate::support::{Case, UNITS, by, view};

/// Some lines, and the same with others and with copies of their own between them.
fn grown(seed: u64, is_prose: bool) -> [String; 2] {
    let mut rng = Rng::with_seed(seed);
    let short: Vec<String> = (0..size(seed, &mut rng)).map(|_| repetitive_line(&mut rng, is_prose)).collect();
    let mut long = short.clone();
    for _ in 0..rng.usize(1..6) {
        let start = rng.usize(..short.len());
        let mut added = short[start..short.len().min(start + rng.usize(..25))].to_vec();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..=added.len());
            added.splice(at..added.len().min(at + rng.usize(..2)), [repetitive_line(&mut rng, is_prose)]);
        }
        let at = rng.usize(..=long.len());
        long.splice(at..at, added);
    }
    [short.concat(), long.concat()]
}

#[test]
fn where_lines_only_came_nothing_went_and_the_reverse() {
    for seed in 0..300 {
        let extension = ["java", "md", "py", "txt"][seed as usize % 4];
        let [short, long] = grown(seed, ["md", "txt"].contains(&extension));
        for (old, new, invented) in [(&short, &long, Op::Delete), (&long, &short, Op::Insert)] {
            let case = Case { extension: extension.into(), ..Case::of(old, new) };
            case.with_script(&by(UNITS[seed as usize % 3]), |script| {
                assert_eq!(
                    texts_of(script, invented, &short),
                    [""; 0],
                    "seed {seed}:\n{}",
                    view(script, &Default::default())
                );
                assert_eq!(count_moves(script), 0, "seed {seed}");
            });
        }
    }
}

#[test]
fn a_blank_line_among_inserted_lines_is_not_deleted() {
    let case =
        Case { extension: "c".into(), ..Case::of("moor();\n\nsail();\n", "moor();\nwait();\n\nload();\nsail();\n") };
    case.with_script(&Options::default(), |script| {
        let edits = script.files().flat_map(|file| file.edits());
        assert!(edits.filter(|edit| !edit.old_bytes().is_empty()).all(|edit| edit.op() == Op::Keep));
    });
}

#[test]
fn between_settled_lines_an_equal_line_pairs_before_a_like_one() {
    const COMMON: &str = "    ledger.record(berth, arrival);\n";
    const LIKE: &str = "    ledger.record(berth, departure);\n";
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let (mut old, mut new, mut added) = (String::new(), String::new(), 0);
        for _ in 0..size(seed, &mut rng).div_ceil(4) {
            let settled = statement(&mut rng) + &statement(&mut rng);
            let [before, after] = [(); 2].map(|()| usize::from(rng.bool()));
            old += &format!("{settled}{COMMON}");
            new += &format!("{settled}{}{COMMON}{}", LIKE.repeat(before), LIKE.repeat(after));
            added += before + after;
        }
        // With a line edited, more has happened than insertions.
        let (old, new) = (format!("tide = 1;\n{old}"), format!("tide = 2;\n{new}"));
        Case { extension: "c".into(), ..Case::of(&old, &new) }.with_script(&Options::default(), |script| {
            assert_eq!(texts_of(script, Op::Delete, &old), ["1"], "seed {seed}");
            assert_eq!(texts_of(script, Op::Insert, &new).concat().matches(LIKE.trim()).count(), added, "seed {seed}");
        });
    }
}

#[test]
fn a_line_that_another_file_has_too_stays_where_it_is() {
    let text = |imports: &[&str], seats: usize| {
        let imports: String = imports.iter().map(|name| format!("import harbour.tide.{name};\n")).collect();
        format!("{imports}\nclass Boat {{\n  int seats = {seats};\n}}\n")
    };
    let (old, new) = (text(&["Anchor", "Chart"], 1), text(&["Anchor", "Buoy", "Chart"], 2));
    let pair = |name: &str| FilePair::new(Input::new(name, old.as_bytes()), Input::new(name, new.as_bytes())).unwrap();
    let pairs = [pair("Ferry.java"), pair("Tug.java")];
    assert_eq!(texts_of(&compare(&pairs, &Options::default()).unwrap(), Op::Delete, &old), ["1", "1"]);
}

#[test]
fn an_unchanged_line_of_a_changed_sentence_is_not_marked() {
    const LINE: &str = "The lock keeper opens the lower gate at dawn. The rest of the\n";
    let old = format!("{LINE}morning goes to the barges, which wait in the basin below.\n");
    let new = format!("{LINE}crew sleeps late. The morning goes to the barges, which wait in the basin.\n");
    Case { extension: "md".into(), ..Case::of(&old, &new) }.with_script(&Options::default(), |script| {
        let first = &script.files().next().unwrap().edits()[0];
        assert!(first.op() == Op::Keep && first.old_bytes().end >= LINE.trim_end().len());
    });
}

/// The deletions and insertions between two texts of one type.
fn marks(extension: &str, old: &str, new: &str) -> [Vec<String>; 2] {
    Case { extension: extension.into(), ..Case::of(old, new) }.with_script(&Options::default(), |script| {
        [(Op::Delete, old), (Op::Insert, new)]
            .map(|(op, text)| texts_of(script, op, text).into_iter().map(String::from).collect())
    })
}

#[test]
fn two_close_edits_stay_apart_and_three_are_one() {
    let old = "In the evening the old pilot rowed slowly home across the empty bay to his cottage.\n";
    let two = old.replace("old pilot rowed", "young pilot sailed");
    assert_eq!(marks("md", old, &two), [["old", "rowed"], ["young", "sailed"]]);
    let three = two.replace("slowly home", "slowly back");
    assert_eq!(marks("md", old, &three), [["old pilot rowed slowly home"], ["young pilot sailed slowly back"]]);
}

#[test]
fn a_sentence_that_lost_its_end_keeps_its_full_stop() {
    let start = "The harbour master counted every vessel that entered before sunrise";
    let old = format!("{start}, although nobody in the town had ever asked him to.\n");
    assert_eq!(
        marks("md", &old, &format!("{start}.\n")),
        [vec![", although nobody in the town had ever asked him to"], vec![]]
    );
}

#[test]
fn a_new_closing_bracket_is_that_of_the_new_opening_one() {
    let new = "while (\n    tide.rises()\n    and quay.is_dry()\n):\n    wait()\n";
    let case = Case { extension: "py".into(), ..Case::of("while tide.rises() and quay.is_dry():\n    wait()\n", new) };
    case.with_script(&Options::default(), |script| {
        let last = script.files().flat_map(|file| file.edits()).filter(|edit| edit.op() == Op::Insert).last().unwrap();
        assert!(new[last.new_bytes().end..].starts_with(":\n"));
    });
}

#[test]
fn closers_that_were_only_spread_over_lines_are_no_edit() {
    let old = "cargo.load({\n    \"salt\": 4,\n    \"rope\": 7\n})\nsail()\n";
    let new = "cargo.load(\n    {\n        \"salt\": 4,\n        \"rope\": 8\n    }\n)\nsail()\n";
    assert_eq!(marks("py", old, new), [["7"], ["8"]]);
}

#[test]
fn keys_that_are_sorted_at_every_depth_only_move() {
    let object = |members: &[String], indent: &str| format!("{{\n{}\n{indent}}}", members.join(",\n"));
    let file = |is_sorted: bool| {
        let mut members = [("tug", ["speed", "crew"]), ("ferry", ["seats", "decks"]), ("barge", ["width", "load"])]
            .map(|(boat, keys)| {
                let mut members = keys.map(|key| format!("    \"{key}\": \"{boat} {key}\""));
                if is_sorted {
                    members.sort();
                }
                format!("  \"{boat}\": {}", object(&members, "  "))
            });
        if is_sorted {
            members.sort();
        }
        object(&members, "") + "\n"
    };
    assert!(marks("json", &file(false), &file(true)).concat().iter().all(|mark| mark == ","));
}
