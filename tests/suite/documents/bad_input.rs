//! Documents that cannot be read, and documents beyond the limits.

use blockdiff::render::docx::TrackedChanges;
use blockdiff::{Error, FilePair, Input, Options};
use bstr::ByteSlice;

use super::make::*;
use super::{read, text};
use crate::support::assert_has;

/// Both ways that need the text fail alike.
#[track_caller]
fn error(bytes: &[u8]) -> String {
    let as_text = Input::new("bad", bytes).into_text().unwrap_err();
    let pair = FilePair::new(Input::new("good", b"text"), Input::new("bad", bytes)).unwrap();
    let as_changes = TrackedChanges::new(&pair, &Options::default(), "Ann", None).unwrap_err();
    assert!(matches!(as_text, Error::Unreadable { .. }));
    assert_eq!(as_text.to_string(), as_changes.to_string());
    as_text.to_string()
}

fn container(stream: &str) -> Vec<u8> {
    let name = stream.encode_utf16().flat_map(u16::to_le_bytes);
    b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0\0\0".iter().copied().chain(name).collect()
}

/// Changes the unpacked size that the archive's directory states for its last entry.
fn stating_size(mut archive: Vec<u8>, size: u32) -> Vec<u8> {
    const SIZE_IN_ENTRY: usize = 24;
    let at = archive.rfind(b"PK\x01\x02").unwrap() + SIZE_IN_ENTRY;
    archive[at..at + 4].copy_from_slice(&size.to_le_bytes());
    archive
}

#[test]
fn unreadable_documents_are_compared_as_bytes() {
    let good = docx(&paragraphs(&[KEEPER]));
    let entity = r#"<!DOCTYPE d [<!ENTITY e SYSTEM "other.xml">]><w:document "#;
    let cases = [
        (container("EncryptedPackage"), "bad: encrypted; save a copy without the password"),
        (odt("", &[("META-INF/manifest.xml", "<manifest:encryption-data/>")]), "encrypted"),
        (container("WordDocument"), "an old Word file (.doc); save it as .docx"),
        (good[..good.len() - 30].to_vec(), "a damaged document (archive"),
        (docx("<w:p>"), "a damaged document (word/document.xml"),
        (docx(&p(&reference("footnote", 1))), "footnote 1 is missing"),
        (Docx::new(&p("{&e;}")).bytes_with(&[("<w:document ", entity)]), "it has a DTD"),
        (stating_size(good.clone(), 10), "a damaged document (word/document.xml"),
    ];
    for (bad, cause) in cases {
        assert_has(&error(&bad), &[cause]);
        let pairs = [read(&good, &bad).unwrap()];
        assert!(pairs[0].is_binary() && blockdiff::compare(&pairs, &Options::default()).unwrap().differs());
    }
    assert_has(&error(b"\x89PNG\0\0\x01"), &["not a .docx, .odt or PDF"]);
}

#[test]
fn documents_beyond_a_limit_are_refused() {
    let nested = |depth| docx(&p(&("<w:smartTag>".repeat(depth) + "{deep}" + &"</w:smartTag>".repeat(depth))));
    assert_eq!(text(&nested(251)), "deep\n");
    let attributes: String = (0..300).map(|number| format!(" a{number}=''")).collect();
    let cases = [
        (nested(252), "nested more than 256 deep"),
        (stating_size(docx(""), 200 << 20), "more than 128 MiB of XML"),
        (stating_size(Docx::new("").with_file("a", "image", "").bytes(), 2 << 30), "more than 1024 MiB"),
        (docx(&format!("<w:p{attributes}/>")), "more than 256 attributes"),
        (docx(&"<".repeat(10_000_000)), "tags and attributes"),
        (odt(r#"<text:p><text:s text:c="99999999999"/></text:p>"#, &[]), "more than 128 MiB"),
        (odt(r#"<table:table><table:table-row table:number-rows-repeated="99999999"/></table:table>"#, &[]), "MiB"),
    ];
    for (bad, cause) in cases {
        assert_has(&error(&bad), &["bad: refused: ", cause]);
        assert_has(&read(b"", &bad).unwrap_err().to_string(), &["new: refused: ", cause]);
    }
}

#[test]
fn the_deepest_tables_are_read_and_tracked() {
    let nested = |text: &str| docx(&(0..83).fold(p(&run(text)), |inner, _| table(&[[inner + "<w:p/>"]])));
    assert_has(&text(super::track(&nested("the ferry"), &nested("the boat")).bytes()), &["the boat"]);
}

#[test]
fn a_note_that_refers_to_itself_ends() {
    let notes = format!(r#"<w:footnote w:id="1">{}</w:footnote>"#, p(&(run("again") + &reference("footnote", 1))));
    let file = Docx::new(&p(&reference("footnote", 1))).with("footnotes", &notes).bytes();
    assert_eq!(text(&file), "[^]\n\n# [Footnotes]\n\n[^]: again\n");
}

#[test]
fn a_flipped_byte_never_changes_the_text_unnoticed() {
    let good = docx(&paragraphs(&[KEEPER, SHIPS]));
    // Without the signature at its start, the file is no archive.
    for at in 4..good.len() {
        let mut bad = good.clone();
        bad[at] ^= 0x10;
        if let Ok(found) = Input::new("bad.docx", &bad).into_text() {
            assert_eq!(found, text(&good).as_bytes(), "byte {at}");
        }
    }
}
