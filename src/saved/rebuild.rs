//! Carries out a saved script's edits. Nothing is built before its size is known to be right.

use std::borrow::Cow;

use foldhash::HashMap;

use super::damaged;
use super::schema::{ContentRecord, EditRecord, FileRecord, ScriptRecord};
use crate::input::Form;
use crate::{Error, MAX_INPUT_BYTES, Op, printable};

/// The most bytes of UTF-8 that one byte of any encoding stands for.
const MAX_DECODED_GROWTH: usize = 3;

pub(super) fn files(script: &ScriptRecord, old_files: &[&[u8]]) -> Result<Vec<Vec<u8>>, Error> {
    let texts = script.files.iter().zip(old_files).enumerate().map(|(index, (file, old))| old_text(index, file, old));
    let sources = OldTexts {
        texts: texts.collect::<Result<_, _>>()?,
        files_of_blocks: script.blocks.iter().map(|block| (block.id, block.old.file)).collect(),
    };
    // A short script must not ask for endless output.
    let mut allowance = MAX_INPUT_BYTES + old_files.iter().map(|bytes| bytes.len()).sum::<usize>();
    let files = script.files.iter().enumerate();
    files.map(|(index, file)| new_bytes(file, &sources.pieces(index, file, &mut allowance)?)).collect()
}

fn form(content: Option<&ContentRecord>) -> Result<Form, Error> {
    let Some(ContentRecord { encoding, bom, .. }) = content else { return Ok(Form::Utf8) };
    Form::named(encoding, *bom).ok_or_else(|| damaged(format!("unknown encoding \"{encoding}\"")))
}

fn total_len(pieces: &[&[u8]]) -> usize {
    pieces.iter().map(|piece| piece.len()).sum()
}

/// How the `pieces` together differ from the recorded `content`, if they do.
fn mismatch(content: Option<&ContentRecord>, pieces: &[&[u8]]) -> Option<String> {
    let (size, crc32) = content.map_or((0, 0), |content| (content.size, content.crc32));
    if size != total_len(pieces) {
        return Some(format!("it has {} bytes, not {size}", total_len(pieces)));
    }
    let mut checksum = crc32fast::Hasher::new();
    for piece in pieces.iter() {
        checksum.update(piece);
    }
    (crc32 != checksum.finalize()).then(|| "its checksum differs".into())
}

fn old_text<'a>(index: usize, file: &FileRecord, bytes: &'a [u8]) -> Result<Cow<'a, [u8]>, Error> {
    if let Some(cause) = mismatch(file.old_content.as_ref(), &[bytes]) {
        return Err(Error::WrongOldFile { index, file: printable(file.old.as_bytes()), cause });
    }
    let form = form(file.old_content.as_ref())?;
    form.decode(bytes).ok_or_else(|| damaged(format!("the old file is not in {}", form.name())))
}

fn new_bytes(file: &FileRecord, text: &[&[u8]]) -> Result<Vec<u8>, Error> {
    let content = file.new_content.as_ref();
    let failure = |cause: &str| damaged(format!("its edits do not rebuild {}: {cause}", file.new));
    let checked = |pieces: &[&[u8]]| match mismatch(content, pieces) {
        Some(cause) => Err(failure(&cause)),
        None => Ok(pieces.concat()),
    };
    match (content, form(content)?) {
        (Some(ContentRecord { bytes: Some(whole), .. }), _) => checked(&[&whole.0]),
        (Some(content), form @ Form::Encoded { .. }) => {
            if total_len(text) > content.size.saturating_mul(MAX_DECODED_GROWTH) {
                return Err(failure("its text is too long for its size"));
            }
            let text = text.concat();
            checked(&[&form.encode(&text).ok_or_else(|| failure(&format!("its text is not {}", form.name())))?])
        }
        _ => checked(text),
    }
}

struct OldTexts<'a> {
    texts: Vec<Cow<'a, [u8]>>,
    files_of_blocks: HashMap<usize, usize>,
}

impl OldTexts<'_> {
    /// The new text of a file, edit by edit. Kept text is taken off the `allowance`.
    fn pieces<'s>(&'s self, index: usize, file: &'s FileRecord, allowance: &mut usize) -> Result<Vec<&'s [u8]>, Error> {
        let mut end = 0;
        let mut place = |edit: &'s EditRecord| {
            let piece = self.piece(index, edit)?;
            if edit.op == Op::Keep {
                *allowance = allowance.checked_sub(piece.len()).ok_or("makes the result too large")?;
            }
            if edit.op != Op::Delete && edit.new != Some([end, end + piece.len()]) {
                return Err("has a new range that does not fit its text and the edit before it");
            }
            end += piece.len();
            Ok(piece)
        };
        let edits = (1..).zip(&file.edits);
        edits
            .map(|(number, edit)| {
                place(edit).map_err(|cause| damaged(format!("edit {number} of {} {cause}", file.new)))
            })
            .collect()
    }

    fn piece<'s>(&'s self, file: usize, edit: &'s EditRecord) -> Result<&'s [u8], &'static str> {
        let source = edit.block.map_or(Some(&file), |block| self.files_of_blocks.get(&block));
        let source =
            source.and_then(|&file| self.texts.get(file)).ok_or("names a block or file that the script lacks")?;
        let old = match edit.old {
            Some([start, end]) => source.get(start..end).ok_or("has an old range outside the old file")?,
            None if edit.op == Op::Insert => &[],
            None => return Err("has no old range"),
        };
        let stated = edit.bytes.as_ref().map(|bytes| &bytes.0[..]).or(edit.text.as_deref().map(str::as_bytes));
        match edit.op {
            Op::Delete if stated.is_some_and(|stated| stated != old) => Err("deletes text that is not there"),
            Op::Delete => Ok(&[]),
            Op::Keep => Ok(old),
            Op::Insert | Op::Reformat => stated.ok_or("has no text"),
        }
    }
}
