//! Reads the finished file both ways, with the reader that knows nothing of how it was planned.

use crate::input::manuscript::extras::quote;
use crate::input::manuscript::model::{Block, Manuscript};
use crate::input::manuscript::word::{Resolution, WordFile};
use crate::input::manuscript::{Fault, Package};
use crate::pair::{Pair, Side};
use crate::printable;

/// Accepting must give the new body and notes, and rejecting the old ones. Otherwise it says where they part.
pub fn verify(bytes: &[u8], expected: Pair<&Manuscript>) -> Result<(), String> {
    for (side, resolution, outcome) in [
        (Side::New, Resolution::Accept, "accepting them would not give the new text"),
        (Side::Old, Resolution::Reject, "rejecting them would not give the old text"),
    ] {
        let read = || -> Result<String, Fault> {
            Ok(outline(&WordFile::open(Package::open(bytes)?, resolution)?.parse()?.manuscript()?.body))
        };
        let (found, wanted) =
            (read().map_err(|fault| format!("the result would be {fault}"))?, outline(&expected[side].body));
        if found != wanted {
            let parting = wanted.lines().zip(found.lines().chain([""])).find(|(wanted, found)| wanted != found);
            let place = parting.map_or("its end".into(), |(wanted, _)| quote(&printable(wanted.as_bytes())));
            return Err(format!("{outcome}, at {place}"));
        }
    }
    Ok(())
}

/// The text with its headings, cells and notes. An empty paragraph is no text, and Word cannot remove every one.
fn outline(blocks: &[Block]) -> String {
    fn write(blocks: &[Block], out: &mut String) {
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) if paragraph.is_blank() => {}
                Block::Paragraph(paragraph) => {
                    out.extend((0..paragraph.role.heading_level().unwrap_or(0)).map(|_| '#'));
                    out.extend(paragraph.inlines.iter().map(|inline| &*inline.text).chain(["¶\n"]));
                    paragraph.notes().for_each(|note| within(note.kind.name(), &note.blocks, out));
                }
                Block::Table(table) => {
                    for row in &table.rows {
                        out.push_str("row\n");
                        row.cells.iter().for_each(|cell| within("cell", &cell.blocks, out));
                    }
                }
            }
        }
    }
    fn within(container: &str, blocks: &[Block], out: &mut String) {
        out.extend([container, "\n"]);
        write(blocks, out);
        out.extend(["end of ", container, "\n"]);
    }
    let mut out = String::new();
    write(blocks, &mut out);
    out
}
