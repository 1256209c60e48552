//! Encodings, line ends and the final newline are merged too.

use super::merge_bytes;

const BASE: &str = "The café opens at seven.\nIt is shut on Mondays and in the winter.\n";

fn ours() -> String {
    BASE.replace("seven", "eight")
}

fn theirs() -> String {
    BASE.replace("winter", "autumn")
}

fn both() -> String {
    ours().replace("winter", "autumn")
}

#[test]
fn a_form_that_one_side_or_all_have_is_that_of_the_result() {
    let forms: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    for (index, saved) in forms.into_iter().enumerate() {
        let by_one = merge_bytes("md", [&saved(&ours()), BASE.as_bytes(), theirs().as_bytes()]);
        let by_all = merge_bytes("md", [&saved(&ours()), &saved(BASE), &saved(&theirs())]);
        let undone = merge_bytes("md", [&saved(&ours()), &saved(BASE), theirs().as_bytes()]);
        assert_eq!(
            [by_one.bytes, by_all.bytes, undone.bytes],
            [saved(&both()), saved(&both()), both().into()],
            "form {index}"
        );
    }
}

#[test]
fn markers_follow_the_line_ends_and_end_their_line() {
    let merged = merge_bytes("txt", [b"a\r\n\r\none", b"a\r\n\r\ntwo", b"a\r\n\r\nthree"]);
    let markers = "a\n\n<<<<<<< ours\none\n||||||| base\ntwo\n=======\nthree\n>>>>>>> theirs\n";
    assert_eq!(String::from_utf8(merged.bytes).unwrap(), markers.replace('\n', "\r\n"));
}

#[test]
fn mixed_line_ends_stay_as_they_are() {
    let merged = merge_bytes("c", [b"A\r\nb\nc\r\nd\n", b"a\r\nb\nc\r\nd\n", b"a\r\nb\nc\r\nD\n"]);
    assert_eq!(merged.bytes, b"A\r\nb\nc\r\nD\n");
}

#[test]
fn text_that_the_merged_encoding_cannot_hold_is_written_in_utf8_and_told() {
    let latin: Vec<u8> = ours().chars().map(|character| character as u8).collect();
    let merged = merge_bytes("md", [&latin, BASE.as_bytes(), BASE.replace("winter", "冬").as_bytes()]);
    assert_eq!(String::from_utf8(merged.bytes).unwrap(), ours().replace("winter", "冬"));
    assert!(merged.notes[0].words.starts_with("written in UTF-8"));
}

#[test]
fn a_last_line_keeps_its_end_among_mixed_ones() {
    let saved = |text: &str| format!("{}\r", text.trim_end()).into_bytes();
    assert_eq!(merge_bytes("md", [&saved(&ours()), &saved(BASE), &saved(&theirs())]).bytes, saved(&both()));
}
