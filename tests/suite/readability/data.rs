//! Sorted lines are moves, and noise is folded.

use blockdiff::render::Style;
use blockdiff::{Op, Options};
use fastrand::Rng;
use insta::assert_snapshot;

use super::{case, signed_rows};
use crate::support::{assert_has, first, view};

fn expanded(extension: &str, old: &str, new: &str) -> String {
    let mut style = Style::default();
    style.expand = true;
    case(extension, old, new).with_script(&Options::default(), |script| view(script, &style))
}

#[test]
fn sorted_lines_are_whole_moves_however_short_or_repeated() {
    let imports =
        ["import os\n", "import re\n", "import io\n", "from a import b\n", "from a import c\n", "import sys\n"];
    let rows = ["1,2\n", "1,2\n", "3,1\n", "0,0\n", "3,1\n", "2,2\n"];
    for ((extension, mut lines), seed) in [("py", imports), ("csv", rows)].into_iter().cycle().zip(0..60) {
        Rng::with_seed(seed).shuffle(&mut lines);
        let old = lines.concat();
        lines.sort_unstable();
        let new = lines.concat();
        case(extension, &old, &new).with_script(&Options::default(), |script| {
            assert!(first(script).edits().iter().all(|edit| edit.op() == Op::Keep), "{old}");
            assert!(script.blocks().iter().all(|block| new[block.new.bytes.clone()].ends_with('\n')), "{old}");
        });
    }
}

#[test]
fn a_reordered_list_is_one_note_and_its_lines() {
    let (old, new) =
        ("import time\nimport json\nimport sys\nimport abc\n", "import abc\nimport json\nimport sys\nimport time\n");
    assert_snapshot!(signed_rows("py", old, new), @r"
    ~ (2 lines reordered)
    > import abc
    > import time
    ");
    assert_has(&expanded("py", old, new), &["moved from line 4", "moved from line 1"]);
}

#[test]
fn a_key_that_moves_gains_only_its_comma() {
    let old = "{\n  \"keel\": 4,\n  \"mast\": 12,\n  \"beam\": 3\n}\n";
    let new = "{\n  \"beam\": 3,\n  \"keel\": 4,\n  \"mast\": 12\n}\n";
    assert_snapshot!(signed_rows("json", old, new), @r#"
    ~ (1 line reordered)
    >   "beam": 3{+,+}
    *   "mast": 12[-,-]
    "#);
}

#[test]
fn a_new_column_is_an_insertion_in_each_row() {
    assert_snapshot!(signed_rows("csv", "1,2\n2,1\n1,1\n", "1,2,1\n2,1,1\n1,1,2\n"), @r"
    * 1,2{+,1+}
    * 2,1{+,1+}
    * 1,1{+,2+}
    ");
}

#[test]
fn a_table_that_is_padded_anew_shows_its_one_cell() {
    let table = |width: usize, fifth: &str| -> String {
        let name = |row: usize| if row == 5 { fifth.to_owned() } else { format!("buoy {row}") };
        (0..30).map(|row| format!("| {:width$} | {row} |\n", name(row))).collect()
    };
    let (old, new) = (table(8, "buoy 5"), table(16, "buoy 5 (adrift)"));
    assert_snapshot!(signed_rows("md", &old, &new), @r"
    ~ (5 lines re-spaced)
    * | buoy 5{+ (adrift)+}  | 5 |
    ~ (24 lines re-spaced)
    ");
    assert!(expanded("md", &old, &new).lines().count() > 30);
}

#[test]
fn encoded_data_is_cut_short_unless_expanded() {
    let [old, new] = [1, 2].map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let image: String = (0..9000).map(|_| rng.alphanumeric()).collect();
        format!("{{\n \"image/png\": \"{image}\",\n \"source\": \"plot(tide, {seed})\"\n}}\n")
    });
    let rows = signed_rows("ipynb", &old, &new);
    assert!(rows.len() < 400 && rows.contains("[-1-]{+2+}"), "{rows}");
    assert!(expanded("ipynb", &old, &new).len() > 18_000);
}
