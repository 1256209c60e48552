//! Files that cannot be read, in whole or in part, and files that are built to take a reader down.

use blockdiff::{Input, Options};
use bstr::ByteSlice;
use proptest::prelude::*;

use super::make::{FIRST_FREE, Page, Pdf, deflated, file, stream};
use super::typeset::Layout;
use super::{compared, pair, story, text};
use crate::support::assert_has;

const PICTURE: &str = "100 100 200 200 re f";

fn letter() -> Page {
    Page::of_lines(&["The berth is yours from the first of May."])
}

fn refusal(bytes: &[u8]) -> String {
    Input::new("new", bytes).into_text().unwrap_err().to_string()
}

fn assert_compared_as_bytes(bytes: &[u8], words: &[&str]) {
    assert_has(&refusal(bytes), words);
    let view = compared(&Pdf::of([letter()]).bytes(), bytes);
    assert_has(&view, &["compared as bytes: new is"]);
    assert_has(&view, words);
}

fn assert_refused(bytes: &[u8], words: &str) {
    assert_has(&pair(b"", bytes).unwrap_err().to_string(), &["new: refused", words]);
}

/// A file whose one page has these instructions, as the object `FIRST_FREE`.
fn with_contents(objects: Vec<Vec<u8>>) -> Pdf {
    let mut page = letter();
    page.entries = format!("/Contents {FIRST_FREE} 0 R");
    Pdf { objects, ..Pdf::of([page]) }
}

#[test]
fn each_cause_is_named_with_its_remedy() {
    assert_compared_as_bytes(&Pdf::of([Page::drawn(PICTURE)]).bytes(), &["no text", "OCR"]);
    assert_compared_as_bytes(&Pdf::of([Page::default()]).bytes(), &["no text"]);
    assert_compared_as_bytes(
        &Pdf::of([Page::drawn("BT /Plain 10 Tf <4E014E02> Tj ET")]).bytes(),
        &["mapped to letters"],
    );
    assert_compared_as_bytes(&file(&[b"<< /Pages 7 0 R >>".to_vec()], ""), &["damaged", "another copy"]);
    let key = "5A".repeat(32);
    let trailer = format!("/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >> /ID [(a) (a)]");
    assert_compared_as_bytes(&Pdf { trailer, ..Pdf::of([letter()]) }.bytes(), &["password"]);
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_not_read() {
    let bytes = Pdf::of([letter(), letter()]).bytes();
    for length in (5..bytes.len() - 1).step_by(7) {
        assert_has(&refusal(&bytes[..length]), &["cut off"]);
    }
    // It would pass for the version before its last save.
    assert_has(&refusal(&[&bytes[..], b"10 0 obj\n<< /Length 80 >>\nstream\nBT"].concat()), &["cut off"]);
}

#[test]
fn a_file_with_wrong_offsets_or_a_preamble_is_read() {
    let bytes = Pdf::of([letter()]).bytes();
    for bytes in [bytes.replacen("%PDF-1.7\n", "%PDF-1.7\n% a comment\n", 1), [b"junk\n", &bytes[..]].concat()] {
        assert!(Input::new("a.pdf", &bytes).into_text().unwrap().starts_with(b"The berth"));
    }
}

#[test]
fn pages_that_are_skipped_are_named() {
    let unmapped = Page::drawn("BT /Plain 10 Tf <4E014E02> Tj ET");
    let mut lost = letter();
    lost.entries = "/Contents 99 0 R".into();
    let pdf = Pdf::of([letter(), Page::drawn(PICTURE), Page::drawn(PICTURE), unmapped, Page::default(), lost]);
    let view = compared(&Pdf::of([letter()]).bytes(), &pdf.bytes());
    assert_has(&view, &["new, pages 2-3: skipped", "new, page 4: skipped", "new, page 6: damaged"]);
    assert_eq!(text(&pdf).matches("[a page with no text]").count(), 2);
}

#[test]
fn a_flipped_bit_in_a_page_is_noticed() {
    let bytes = Pdf { is_packed: true, ..Layout::BOOK.set(&story(1, 30)) }.bytes();
    let sound = Input::new("a.pdf", &bytes).into_text().unwrap();
    let start = bytes.find("/FlateDecode").unwrap() + 100;
    for place in (start..start + 2000).step_by(53) {
        let mut damaged = bytes.clone();
        damaged[place] ^= 4;
        let (text, omissions) = Input::new("a.pdf", &damaged).into_text_and_omissions().unwrap();
        assert!(text == sound || omissions.iter().any(|omission| omission.contains("page 1: damaged")), "{place}");
    }
}

#[test]
fn files_beyond_a_limit_are_refused() {
    let bomb = deflated(&vec![b' '; 65 << 20]);
    assert_refused(&with_contents(vec![stream("/Filter /FlateDecode", &bomb)]).bytes(), "64 MiB");
    assert_refused(&Pdf::of([Page::drawn(&"()Tj".repeat(200_001))]).bytes(), "strings");
    assert_refused(&Pdf::of([Page::drawn(&"/P BMC ".repeat(300))]).bytes(), "nested");

    let catalog = b"<< /Pages 2 0 R >>".to_vec();
    let kids = format!("<< /Kids [{}] >>", "3 0 R ".repeat(20_001));
    assert_refused(&file(&[catalog.clone(), kids.into(), b"<< >>".to_vec()], ""), "pages");
    let nodes = (3..400).map(|kid| format!("<< /Kids [{kid} 0 R] >>").into_bytes());
    assert_refused(&file(&[catalog].into_iter().chain(nodes).collect::<Vec<_>>(), ""), "nested");

    let table = stream("/Type /XRef /W [0 1 0] /Size 5000000 /Filter /FlateDecode", &deflated(&vec![9; 5_000_000]));
    assert_refused(&[b"%PDF-1.7\n1 0 obj\n", &table[..], b"\nendobj\nstartxref\n9\n%%EOF"].concat(), "objects");
}

#[test]
fn circles_and_chains_end() {
    let circle = [b"<< /Pages 2 0 R >>".to_vec(), b"<< /Kids [2 0 R 2 0 R] >>".to_vec()];
    assert_has(&refusal(&file(&circle, "")), &["damaged"]);

    // The length of each stream is the next stream.
    let link =
        |index: usize| format!("<< /Length {} 0 R >>\nstream\nq\nendstream", FIRST_FREE + index + 1).into_bytes();
    assert_has(&refusal(&with_contents((0..20_000).map(link).collect()).bytes()), &["damaged"]);

    let mut page = letter();
    page.instructions += "/Self Do";
    let pdf = Pdf {
        objects: vec![stream("/Subtype /Form", b"/Self Do /Self Do /Self Do")],
        resources: format!("/XObject << /Self {FIRST_FREE} 0 R >>"),
        ..Pdf::of([page])
    };
    assert_has(&text(&pdf), &["The berth", "[a damaged page]"]);
}

/// A page that draws `codes` in a font with this `map`, after one that is sound.
fn with_font_map(map: &str, codes: &str) -> Pdf {
    let font = format!("/Encoding /Identity-H /DescendantFonts [7 0 R] /ToUnicode {FIRST_FREE} 0 R");
    Pdf {
        objects: vec![stream("", map.as_bytes())],
        fonts: format!("/Mapped << /Type /Font /Subtype /Type0 {font} >>"),
        ..Pdf::of([letter(), Page::drawn(&format!("BT /Mapped 10 Tf 100 700 Td <{codes}> Tj ET"))])
    }
}

#[test]
fn a_font_map_means_the_same_with_few_ranges_and_with_many() {
    let singles = "beginbfchar <0002> <0078> <0009> /space <0008> <0021> endbfchar";
    let overlapping = "<0001> <0003> <0061> <0003> <0004> <0070>";
    let listed_and_ligature = "<0005> <0006> [<0079> <007A>] <0007> <0007> <00660069>";
    for unused in [0, 3000] {
        let more: String = (0x100..0x100 + unused).map(|code| format!("<{code:04X}> <{code:04X}> <0041>\n")).collect();
        let map = format!("{singles} beginbfrange {more} {overlapping} {listed_and_ligature} endbfrange");
        assert_has(&text(&with_font_map(&map, "00010002000300040005000600070008")), &["axcqyzfi!"]);
    }
}

#[test]
fn a_font_map_that_would_take_long_to_search_is_damage() {
    let ranges = format!("beginbfrange {} endbfrange", "<0000> <FFFF> <0000>".repeat(300));
    let spaces = format!("begincodespacerange {} endcodespacerange", "<0000> <FFFF>".repeat(300));
    for map in [ranges, spaces] {
        let view = compared(&Pdf::of([letter()]).bytes(), &with_font_map(&map, "0061").bytes());
        assert_has(&view, &["page 2: damaged"]);
    }
}

#[test]
fn a_stream_of_objects_cannot_claim_all_memory() {
    let pack = stream("/Type /ObjStm /N 999999999999999999 /First 4", b"1 0 << >>");
    let start = [b"%PDF-1.7\n2 0 obj\n", &pack[..], b"\nendobj\n"].concat();
    let table = stream("/Type /XRef /W [1 1 1] /Size 3 /Root 1 0 R", &[0, 0, 0, 2, 2, 0, 1, 9, 0]);
    let end = format!("\nendobj\nstartxref\n{}\n%%EOF", start.len());
    assert_has(&refusal(&[&start[..], b"3 0 obj\n", &table, end.as_bytes()].concat()), &["damaged"]);
}

/// Overwrites some bytes, mostly with what means something in a PDF. The offsets of the objects stay right.
fn mutated(bytes: &[u8], seed: u64) -> Vec<u8> {
    const SCRAPS: [&str; 12] = ["0", "-", "9", "99999999999", "[", "<<", "(", " 0 R", "D800", "0301", "05D0", "002D"];
    let mut random = fastrand::Rng::with_seed(seed);
    let mut bytes = bytes.to_vec();
    for _ in 0..random.usize(1..30) {
        let scrap = match random.u8(..3) {
            0 => vec![random.u8(..)],
            1 => bytes[random.usize(..bytes.len())..].iter().copied().take(random.usize(..40)).collect(),
            _ => SCRAPS[random.usize(..SCRAPS.len())].into(),
        };
        let place = random.usize(10..bytes.len() - 50);
        bytes[place..place + scrap.len()].copy_from_slice(&scrap);
    }
    bytes
}

proptest! {
    #[test]
    fn a_mutated_file_is_read_or_refused_and_always_differs(seed: u64) {
        let layout = Layout { lines_in_column: 6, numbers_lines: true, ..Layout::BOOK };
        let sound = layout.set(&story(seed, 4)).bytes();
        let damaged = mutated(&sound, seed);
        if let Ok(pair) = pair(&sound, &damaged) {
            let pairs = [pair];
            prop_assert_eq!(blockdiff::compare(&pairs, &Options::default()).unwrap().differs(), sound != damaged);
        }
    }
}

#[test]
fn a_stamp_is_not_the_text_of_a_scan() {
    let stamped = Page::of_lines(&["Scanned at the harbour office"]);
    assert_has(&text(&Pdf::of([stamped.clone(), stamped.clone()])), &["Scanned at"]);
    let mut scan = stamped;
    scan.instructions += "BI /W 1 /H 1 /BPC 8 /CS /G ID ( EI";
    assert_compared_as_bytes(&Pdf::of([scan.clone(), scan]).bytes(), &["no text"]);
}
