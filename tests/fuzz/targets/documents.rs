//! Any bytes are read or refused without a panic, and whatever is read can be tracked.
//!
//! Checksums would stop nearly every mutation, so the input is also put into a sound archive, as a body's XML.
#![no_main]

use std::io::{Cursor, Write};

use blockdiff::render::docx::TrackedChanges;
use blockdiff::{Error, FilePair, Input, Options};
use zip::write::SimpleFileOptions;

const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006";
const OPEN: &str = "urn:oasis:names:tc:opendocument:xmlns";
/// A byte with its high bit set stands for one of these, as a start tag or an end tag, so that mutations nest.
const TAGS: [&str; 52] = [
    "w:p",
    "w:r",
    "w:t",
    "w:pPr",
    "w:rPr",
    "w:tbl",
    "w:tr",
    "w:tc",
    "w:trPr",
    "w:ins",
    "w:del",
    "w:moveFrom",
    "w:sdt",
    "w:sdtContent",
    "w:hyperlink",
    "w:fldSimple",
    "w:br",
    "w:drawing",
    "w:txbxContent",
    "w:instrText",
    "m:oMath",
    "m:r",
    "m:t",
    "w:bookmarkStart w:id='1' w:name='a'",
    "w:bookmarkEnd w:id='1'",
    "w:b",
    "w:strike",
    "w:rPrChange w:id='2'",
    "w:pPrChange w:id='3'",
    "w:sectPr",
    "w:tcPr",
    "w:cellIns",
    "w:gridSpan w:val='2'",
    "w:tblGrid",
    "w:gridCol",
    "w:tab",
    "w:outlineLvl w:val='0'",
    "w:footnoteReference w:id='1'",
    "w:fldChar w:fldCharType='begin'",
    "w:fldChar w:fldCharType='separate'",
    "w:fldChar w:fldCharType='end'",
    "text:p",
    "text:h",
    "text:list",
    "text:s text:c='2'",
    "text:note",
    "text:note-body",
    "table:table",
    "table:table-row",
    "table:table-cell",
    "draw:frame",
    "draw:text-box",
];

fn xml(data: &[u8]) -> String {
    let (mut xml, mut open) = (String::new(), Vec::new());
    let end_tag = |tag: &str| format!("</{}>", tag.split(' ').next().unwrap());
    for &byte in data {
        match byte.checked_sub(0x80).map(|index| TAGS.get(usize::from(index))) {
            None => xml.push(byte.into()),
            Some(Some(&tag)) => {
                xml += &format!("<{tag}>");
                open.push(tag);
            }
            Some(None) => xml.extend(open.pop().map(end_tag)),
        }
    }
    xml.extend(open.into_iter().rev().map(end_tag));
    xml
}

fn archive(data: &[u8], is_word: bool) -> Vec<u8> {
    let namespaces = format!(
        "xmlns:w='http://schemas.openxmlformats.org/wordprocessingml/2006/main' xmlns:m='{OFFICE}/math' \
         xmlns:office='{OPEN}:office:1.0' xmlns:text='{OPEN}:text:1.0' xmlns:table='{OPEN}:table:1.0' \
         xmlns:draw='{OPEN}:drawing:1.0'"
    );
    let relate = |kind, target| {
        format!(
            "<Relationships><Relationship Id='a' Type='{OFFICE}/relationships/{kind}' Target='{target}'/></Relationships>"
        )
    };
    let body = xml(data);
    let parts = if is_word {
        let note = "<w:footnote w:id='1'><w:p><w:r><w:t>Note</w:t></w:r></w:p></w:footnote>";
        vec![
            ("_rels/.rels", relate("officeDocument", "word/document.xml")),
            ("word/_rels/document.xml.rels", relate("footnotes", "notes.xml")),
            ("word/notes.xml", format!("<w:footnotes {namespaces}>{note}</w:footnotes>")),
            ("word/document.xml", format!("<w:document {namespaces}><w:body>{body}</w:body></w:document>")),
        ]
    } else {
        let media_type = "application/vnd.oasis.opendocument.text".into();
        vec![("mimetype", media_type), ("content.xml", format!("<office:text {namespaces}>{body}</office:text>"))]
    };
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive
            .start_file(name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    drop(Input::new("raw.docx", data).into_text());
    let Some((&switches, data)) = data.split_first() else { return };
    let mut halves = data.splitn(2, |&byte| byte == 0);
    let [old, new] = [1, 2].map(|bit| archive(halves.next().unwrap_or_default(), switches & bit == 0));
    let is_readable = [&old, &new].iter().all(|file| Input::new("a", file).into_text().is_ok());
    let pair = FilePair::new(Input::new("old", &old), Input::new("new", &new)).unwrap();
    let track = if switches & 4 == 0 { TrackedChanges::new } else { TrackedChanges::keeping_tracked };
    match track(&pair, &Options::default(), "Fuzzer", None) {
        Ok(changes) => assert!(is_readable && Input::new("a", changes.bytes()).into_text().is_ok()),
        // XML that breaks Word's schema may have no tracked form, and the check says so.
        Err(Error::Untrackable { .. }) => assert!(is_readable),
        Err(error) => assert!(!is_readable || error.to_string().contains("refused"), "{error}"),
    }
});
