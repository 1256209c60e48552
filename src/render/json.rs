//! The script as JSON, with one block or edit on each line.

use std::io::{self, Write};

use bstr::ByteSlice;
use serde::Serialize;

use super::summary::Records;
use crate::input::{Document, Form};
use crate::pair::{Pair, Side};
use crate::saved::schema::{BlockRecord, ContentRecord, EditRecord, FORMAT, FileRecord, Hex, PlaceRecord, bounds};
use crate::script::Change;
use crate::token::composed;
use crate::{Block, BlockKind, Edit, FileScript, Op, Place, SavedScript, Script, text};

/// Writes the whole script, with all that [`apply`](crate::apply) needs, even if nothing differs.
pub fn json(script: &Script, out: &mut dyn Write) -> io::Result<()> {
    write(script, false, None, out)
}

/// Writes the script as [`json`] does, with each file's `sections` and the repeated `replacements`.
pub fn json_with_summary(script: &Script, out: &mut dyn Write) -> io::Result<()> {
    write(script, false, Some(&Records::of(script)), out)
}

impl SavedScript {
    /// Writes a script that lacks some of the files that differ. Programs can read it, but it will not apply.
    pub fn write_incomplete(script: &Script, out: &mut dyn Write) -> io::Result<()> {
        write(script, true, None, out)
    }

    /// The same, with the fields that [`json_with_summary`] adds.
    pub fn write_incomplete_with_summary(script: &Script, out: &mut dyn Write) -> io::Result<()> {
        write(script, true, Some(&Records::of(script)), out)
    }
}

fn write(script: &Script, is_incomplete: bool, summary: Option<&Records>, out: &mut dyn Write) -> io::Result<()> {
    let unit = script.options.unit.name();
    let differs = script.differs();
    let coarse = script.is_coarse();
    writeln!(out, r#"{{"format":{FORMAT},"unit":"{unit}","differs":{differs},"coarse":{coarse},"#)?;
    if is_incomplete {
        writeln!(out, r#" "incomplete":true,"#)?;
    }
    if let Some(distance) = script.distance() {
        writeln!(out, r#" "distance":{},"#, serde_json::to_string(&distance.record())?)?;
    }
    if let Some(summary) = summary {
        out.write_all(br#" "replacements":["#)?;
        write_lines(summary.replacements(), out)?;
        out.write_all(b"],\n")?;
    }
    out.write_all(br#" "blocks":["#)?;
    write_lines((1..).zip(script.blocks.iter()).map(|(id, block)| block_record(id, &block)), out)?;
    out.write_all(b"],\n \"files\":[")?;
    for file in script.files() {
        let mut head = encode(&file_record(file))?;
        head.pop();
        out.write_all(if file.index == 0 { b"\n " } else { b",\n " })?;
        out.write_all(&head)?;
        if let Some(summary) = summary {
            out.write_all(br#","sections":["#)?;
            write_lines(summary.sections(file.index), out)?;
            out.write_all(b"]")?;
        }
        out.write_all(br#","edits":["#)?;
        if file.pair().is_binary() {
            write_lines(binary_records(file.pair().texts()), out)?;
        } else {
            write_lines(file.edits().iter().flat_map(|edit| edit_records(file, edit)).flatten(), out)?;
        }
        out.write_all(b"]}")?;
    }
    out.write_all(b"]}\n")
}

fn write_lines(records: impl Iterator<Item = impl Serialize>, out: &mut dyn Write) -> io::Result<()> {
    for (index, record) in records.enumerate() {
        out.write_all(if index == 0 { b"\n  " } else { b",\n  " })?;
        out.write_all(&encode(&record)?)?;
    }
    Ok(())
}

/// JSON lets some characters that can drive a terminal stand as they are; this escapes them too.
fn encode(record: &impl Serialize) -> io::Result<Vec<u8>> {
    let json = serde_json::to_string(record)?;
    if !json.contains(text::is_hazard) {
        return Ok(json.into_bytes());
    }
    let escaped = |character: char| {
        if text::is_hazard(character) { format!("\\u{:04x}", u32::from(character)) } else { character.into() }
    };
    Ok(json.chars().map(escaped).collect::<String>().into_bytes())
}

fn block_record(id: usize, block: &Block) -> BlockRecord {
    let place = |place: &Place| PlaceRecord {
        file: place.file,
        bytes: bounds(place.bytes.clone()),
        lines: [*place.lines.start(), *place.lines.end()],
    };
    let kind = if block.kind == BlockKind::Move { "move" } else { "copy" }.into();
    BlockRecord {
        id,
        kind,
        old: place(&block.old),
        new: place(&block.new),
        internal: block.is_internal,
        shift: block.shift,
    }
}

fn file_record(file: FileScript) -> FileRecord {
    let pair = file.pair();
    let Pair { old, new } = &pair.documents;
    let mut new_content = content_record(new);
    if let Some(content) = &mut new_content
        && new.form.encode(&new.text).as_deref() != Some(new.bytes)
    {
        content.bytes = Some(Hex(new.bytes.to_vec()));
    }
    FileRecord {
        old: old.name.to_str_lossy().into(),
        new: new.name.to_str_lossy().into(),
        path: pair.path.as_ref().map(|path| path.to_str_lossy().into()),
        path_bytes: pair.path.as_deref().and_then(Hex::unless_utf8),
        differs: file.differs(),
        notes: pair.notes.iter().cloned().chain(file.notes()).collect(),
        old_content: content_record(old),
        new_content,
        edits: Vec::new(),
    }
}

fn content_record(document: &Document) -> Option<ContentRecord> {
    document.is_present().then(|| ContentRecord {
        size: document.bytes.len(),
        crc32: crc32fast::hash(document.bytes),
        encoding: document.form.name().into(),
        bom: matches!(document.form, Form::Encoded { bom: true, .. }),
        bytes: None,
    })
}

const BARE: EditRecord =
    EditRecord { op: Op::Keep, old: None, new: None, text: None, bytes: None, block: None, cosmetic: false };

fn binary_records<'a>(texts: Pair<&[u8]>) -> impl Iterator<Item = EditRecord<'a>> {
    let Pair { old, new } = texts.map(|text| (!text.is_empty()).then_some([0, text.len()]));
    let records = if texts.old == texts.new {
        vec![EditRecord { old, new, ..BARE }]
    } else {
        let bytes = Some(Hex(texts.new.to_vec()));
        vec![EditRecord { op: Op::Delete, old, ..BARE }, EditRecord { op: Op::Insert, new, bytes, ..BARE }]
    };
    records.into_iter().filter(|record| record.old.or(record.new).is_some())
}

/// A `reformat` record never changes a visible character. So a comment marker that re-wrapping
/// moved, or an ignored change of case, is a deletion and an insertion, marked as cosmetic.
fn edit_records<'a>(file: FileScript<'a>, edit: &Edit) -> [Option<EditRecord<'a>>; 2] {
    let record = |op: Op, cosmetic: bool| {
        let range = |side: Side, lacking: Op| (op != lacking).then(|| bounds(edit.range(side)));
        let stated = (op != Op::Keep).then(|| file.text(edit, if op == Op::Delete { Side::Old } else { Side::New }));
        EditRecord {
            op,
            old: range(Side::Old, Op::Insert),
            new: range(Side::New, Op::Delete),
            text: stated.map(String::from_utf8_lossy),
            bytes: stated.and_then(Hex::unless_utf8),
            block: edit.block().map(|block| block + 1),
            cosmetic,
        }
    };
    let visible = |side: Side| {
        let bytes = file.text(edit, side);
        let is_mark = edit.change == Change::Silent && edit.range(side).start == 0;
        composed(&text::visible(&bytes[if is_mark { text::body_start(bytes) } else { 0 }..]).collect::<Vec<_>>())
            .into_owned()
    };
    if edit.op() != Op::Reformat || visible(Side::Old) == visible(Side::New) {
        return [Some(record(edit.op(), false)), None];
    }
    [(Side::Old, Op::Delete), (Side::New, Op::Insert)]
        .map(|(side, op)| (!edit.range(side).is_empty()).then(|| record(op, true)))
}
