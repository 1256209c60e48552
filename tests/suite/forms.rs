//! Files as people really save them.

use blockdiff::Options;
use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use crate::invariants;
use crate::support::{Case, Scratch, UNITS, assert_has, by, json};

type Saver = fn(&str) -> Vec<u8>;

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Each way to save a text, and the note for it.
const FORMS: [(Saver, &str); 11] = [
    (|text| format!("\u{feff}{text}").into(), "encoding UTF-8 -> UTF-8 with BOM"),
    (|text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes), "encoding UTF-8 -> UTF-16LE with BOM"),
    (|text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes), "encoding UTF-8 -> UTF-16BE with BOM"),
    (|text| utf16(text, u16::to_le_bytes), "encoding UTF-8 -> UTF-16LE"),
    (|text| utf16(text, u16::to_be_bytes), "encoding UTF-8 -> UTF-16BE"),
    (|text| WINDOWS_1252.encode(text).0.into(), "encoding UTF-8 -> windows-1252 (a guess)"),
    (|text| text.nfd().collect::<String>().into(), "Unicode normalisation NFC -> NFD"),
    (|text| text.replace('\n', "\r\n").into(), "line ends LF -> CRLF"),
    (|text| text.replace('\n', "\r").into(), "line ends LF -> CR"),
    (|text| text.replace("\n\n", "\r\n\n").into(), "line ends LF -> mixed (LF, CRLF)"),
    (|text| text.trim_end().into(), "final newline removed"),
];

fn accented(name: &str) -> [String; 2] {
    let case = Case::named(name);
    [case.old, case.new]
        .map(|bytes| String::from_utf8(bytes).unwrap().replace(" the ", " thé ").replace("Spring", "Forté"))
}

fn without_notes(view: String) -> String {
    view.lines().filter(|line| !line.starts_with("note: ")).collect::<Vec<_>>().join("\n").nfc().collect()
}

#[test]
fn every_form_gives_the_same_moves_and_edits() {
    for (name, unit) in ["manuscript", "edited-move", "blocks-swapped", "function-reindented"]
        .into_iter()
        .flat_map(|name| UNITS.map(|unit| (name, unit)))
    {
        let [old, new] = accented(name);
        let clean = without_notes(Case::of(&old, &new).view(&by(unit)));
        for (save, note) in FORMS {
            for case in [Case::of(&old, save(&new)), Case::of(save(&old), &new), Case::of(save(&old), save(&new))] {
                let shown = without_notes(case.view(&by(unit)));
                // A quotation is cut by length, which NFD changes.
                let rows = |view: &str| {
                    view.lines().map(|row| row.split(": \"").next().unwrap().to_owned()).collect::<Vec<_>>()
                };
                assert_eq!(rows(&shown), rows(&clean), "{name} by {unit:?}: {note}");
                invariants::check(&case.with_script(&by(unit), json), &case.old, &case.new);
            }
            assert_has(&Case::of(&old, save(&new)).view(&by(unit)), &[&format!("\nnote: {note}\n")]);
        }
    }
}

#[test]
fn a_difference_in_form_alone_is_one_line() {
    let [text, _] = accented("manuscript");
    for (save, note) in FORMS {
        assert_eq!(
            Scratch::of(&Case::of(&text, save(&text))).blockdiff("old new").exits(1),
            format!("old -> new: same text; {note}\n")
        );
    }
}

#[test]
fn legacy_encodings_are_guessed_and_named() {
    let saved = |case: Case, encoding: &'static Encoding| {
        let [old, new] = [&case.old, &case.new].map(|bytes| encoding.encode(str::from_utf8(bytes).unwrap()).0);
        let shown = Case::of(&old, &new).view(&Options::default());
        assert_has(&shown, &[&format!("read as {} (a guess", encoding.name())]);
        assert_eq!(without_notes(shown), without_notes(Case::of(&case.old, &case.new).view(&Options::default())));
    };
    saved(Case::named("japanese"), SHIFT_JIS);
    saved(Case::named("chinese"), GBK);
    saved(
        Case::of("Паром уходит с острова в семь часов утра.\n", "Паром уходит с острова в восемь часов утра.\n"),
        WINDOWS_1251,
    );
}

#[test]
fn a_given_encoding_overrides_the_guess() {
    let scratch = Scratch::of(&Case::of(b"5 \xa4\n", b"6 \xa4\n"));
    assert_has(&scratch.blockdiff("--encoding iso-8859-15 old new").exits(1), &["{+6+} €"]);
    scratch.blockdiff("--encoding euc-jp old new").fails_with("old: not valid EUC-JP");
    scratch.blockdiff("--encoding klingon old new").fails_with("unknown encoding");
}

#[test]
fn a_bare_byte_order_mark_differs_from_an_empty_file() {
    for mark in [&b"\xff\xfe"[..], b"\xef\xbb\xbf"] {
        assert_has(&Case::of(mark, "").view(&Options::default()), &["with BOM -> UTF-8"]);
    }
}

#[test]
fn the_utf8_side_is_evidence_for_the_guess() {
    let cases = [
        ("iso-8859-15", "Prix : 5 €\n", "Prix : 6 €\n"),
        ("windows-1250", "žlutý kůň\n", "žlutý kůň běží\n"),
        ("koi8-r", "да\n", "да да\n"),
        ("windows-1253", "και\n", "και ναι\n"),
        ("shift_jis", "東京\n", "東京都\n"),
        ("windows-1251", "Паром уходит с острова утром.\n", "Нет\n"),
    ];
    for (name, old, new) in cases {
        let saved = Encoding::for_label(name.as_bytes()).unwrap().encode(new).0;
        let rows = |new: &[u8]| without_notes(Case::of(old, new).view(&Options::default()));
        assert_eq!(rows(&saved), rows(new.as_bytes()), "{name}");
    }
}

#[test]
fn a_seven_bit_encoding_is_decoded_on_request() {
    let [old, new] = ["晴れ\n", "雨\n"].map(|text| encoding_rs::ISO_2022_JP.encode(text).0);
    assert_has(&Scratch::of(&Case::of(old, new)).blockdiff("--encoding iso-2022-jp old new").exits(1), &["雨"]);
}
