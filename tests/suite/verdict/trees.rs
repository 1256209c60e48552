//! `--ignore-moves` on directories.

use crate::support::{Scratch, assert_has};

type Tree<'a> = &'a [(&'a str, &'a [u8])];

const SCRIPT: &[u8] = b"echo \"hauling the nets before the storm\"\nstow nets floats and lines\n";
const ICON: &[u8] = b"ICON\0\0\x01\0";

/// The view, once every format has given `status`.
#[track_caller]
fn view(old: Tree, new: Tree, status: i32) -> String {
    let scratch = Scratch::new();
    for (root, tree) in [("a", old), ("b", new)] {
        scratch.write(format!("{root}/kept"), "kept\n");
        for (name, bytes) in tree {
            scratch.write(format!("{root}/{name}"), bytes);
        }
    }
    let formats = ["", "-N", "-q", "-u", "-y", "--stat", "--format json", "--format html"];
    let [view, ..] = formats.map(|format| {
        let run = scratch.blockdiff(&format!("-r --ignore-moves {format} a b"));
        assert_eq!(run.code, status, "{format} {old:?} {new:?}\n{}{}", run.out, run.err);
        run.out
    });
    assert_eq!(view.is_empty(), status == 0, "{view}");
    view
}

#[test]
fn equal_bytes_under_another_name_are_a_move() {
    for bytes in [b"3.1\n", SCRIPT, ICON, b""] {
        view(&[("one.c", bytes)], &[("sub/other.md", bytes)], 0);
    }
    view(&[("x", ICON), ("y", b"a\r\n")], &[("x", b"a\r\n"), ("y", ICON)], 0);
}

#[test]
fn a_file_that_is_no_rename_counts() {
    view(&[("x", ICON)], &[("y", ICON), ("z", ICON)], 1);
    view(&[("x", ICON)], &[("y", b"ICON\0\0\x02\0")], 1);
    view(&[("x", b"a\nb\n")], &[("x", b"b\na\n"), ("blank", b"\n")], 1);
}

#[test]
fn lines_may_go_to_other_files() {
    view(&[("x.py", b"a()\nb()\nc()\n")], &[("x.py", b"b()\n"), ("y.py", b"c()\n\na()\n")], 0);
    view(&[("x.py", b"a()\nb()\n"), ("y.py", b"c()\n")], &[("x.py", b"b()\n"), ("y.py", b"c()\n")], 1);
}

#[test]
fn a_rename_hides_no_change_of_form() {
    let text = str::from_utf8(SCRIPT).unwrap();
    let wide: Vec<u8> = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let forms = [
        (text.replace('\n', "\r\n").into_bytes(), "line ends LF -> CRLF"),
        (wide, "UTF-16LE"),
        (format!("\u{feff}{text}").into_bytes(), "byte-order mark"),
        (text.trim_end().into(), "final newline"),
    ];
    for (bytes, reason) in forms {
        assert_has(&view(&[("haul.sh", SCRIPT)], &[("stow.sh", &bytes)], 1), &[reason]);
    }
}

#[test]
fn what_is_proven_stays_hidden_beside_an_edit() {
    let old: Tree = &[("logo", ICON), ("list.txt", b"b\na\n"), ("version", b"3.1\n")];
    let view = view(old, &[("icon", ICON), ("list.txt", b"a\nb\n"), ("version", b"3.2\n")], 1);
    assert!(view.contains("3.2") && !["logo", "icon", "list"].iter().any(|name| view.contains(name)), "{view}");
}

#[test]
fn where_nothing_moved_the_space_between_sentences_counts_in_any_number_of_files() {
    let old: Tree = &[("a.md", b"Haul the nets. Stow the floats.\n"), ("b.md", b"Light the lamp. Ring the bell.\n")];
    view(
        old,
        &[("a.md", b"Haul the nets.\n\nStow the floats.\n"), ("b.md", b"Light the lamp.\n\nRing the bell.\n")],
        1,
    );
    view(old, &[("a.md", b"Haul the nets.\n"), ("b.md", b"Stow the floats. Light the lamp. Ring the bell.\n")], 0);
}
