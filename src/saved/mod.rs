//! Reads a script that was saved as JSON, and rebuilds the new files from it.

pub(crate) mod schema;

use std::borrow::Cow;

use foldhash::HashMap;
use schema::{ContentRecord, EditRecord, FORMAT, FileRecord, ScriptRecord};

use crate::input::Form;
use crate::{Error, MAX_INPUT_BYTES, Op, printable};

/// Rebuilds the new file, byte for byte, from the JSON script of one file pair and the old file.
///
/// # Errors
/// If the script is damaged or is for several files, or `old` is not the file that it was made from.
pub fn apply(json: &[u8], old: &[u8]) -> Result<Vec<u8>, Error> {
    Ok(SavedScript::parse(json)?.apply(&[old])?.swap_remove(0))
}

/// A script as [`render::json`](crate::render::json) wrote it, in this release or an earlier one.
#[derive(Debug)]
pub struct SavedScript(ScriptRecord);

/// One file pair of a [`SavedScript`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SavedFile<'a> {
    /// Its path within the two trees, if directories were compared. A script can say anything
    /// here, so check the path before you open it.
    pub path: Option<&'a [u8]>,
    /// Whether there is an old version.
    pub old_exists: bool,
    /// Whether there is a new version.
    pub new_exists: bool,
}

fn damaged(cause: impl ToString) -> Error {
    Error::DamagedScript(printable(cause.to_string().as_bytes()))
}

impl SavedScript {
    /// Reads a script.
    ///
    /// # Errors
    /// If `json` is not a script, or is in a format that only a later release knows.
    pub fn parse(json: &[u8]) -> Result<Self, Error> {
        #[derive(serde::Deserialize)]
        #[serde(expecting = "a blockdiff script")]
        struct Version {
            format: u64,
        }
        // A shell's redirection or an editor may have saved the script with a mark, or as UTF-16.
        let json = match encoding_rs::Encoding::for_bom(json) {
            Some((encoding, _)) => Cow::Owned(encoding.decode(json).0.into_owned().into_bytes()),
            None => Cow::Borrowed(json),
        };
        match serde_json::from_slice(&json).map_err(damaged)? {
            Version { format: FORMAT } => serde_json::from_slice(&json).map(SavedScript).map_err(damaged),
            Version { format } => {
                Err(damaged(format!("it has format {format}, and this release reads format {FORMAT}")))
            }
        }
    }

    /// The script's file pairs.
    pub fn files(&self) -> impl ExactSizeIterator<Item = SavedFile<'_>> {
        self.0.files.iter().map(|file| SavedFile {
            path: file.path_bytes.as_ref().map(|path| &path.0[..]).or(file.path.as_deref().map(str::as_bytes)),
            old_exists: file.old_content.is_some(),
            new_exists: file.new_content.is_some(),
        })
    }

    /// The bytes of each new file, given those of each old file. A missing file has none.
    ///
    /// # Errors
    /// If the script is damaged, or an old file is not the one that it was made from.
    pub fn apply(&self, old_files: &[&[u8]]) -> Result<Vec<Vec<u8>>, Error> {
        let ScriptRecord { blocks, files } = &self.0;
        if files.len() != old_files.len() {
            return Err(damaged(format!("it is for {} files, not {}", files.len(), old_files.len())));
        }
        let texts = files.iter().zip(old_files).enumerate().map(|(index, (file, bytes))| old_text(index, file, bytes));
        let mut rebuilder = Rebuilder {
            texts: texts.collect::<Result<_, _>>()?,
            sources: blocks.iter().map(|block| (block.id, block.old.file)).collect(),
            copy_allowance: MAX_INPUT_BYTES + old_files.iter().map(|bytes| bytes.len()).sum::<usize>(),
        };
        files.iter().enumerate().map(|(index, file)| rebuilder.file(index, file)).collect()
    }
}

impl ContentRecord {
    fn form(&self) -> Result<Form, Error> {
        Form::named(&self.encoding, self.bom).ok_or_else(|| damaged(format!("unknown encoding \"{}\"", self.encoding)))
    }
}

/// How `bytes` differ from the recorded `content`, if they do.
fn mismatch(content: Option<&ContentRecord>, bytes: &[u8]) -> Option<String> {
    let (size, crc32) = content.map_or((0, 0), |content| (content.size, content.crc32));
    if size != bytes.len() {
        return Some(format!("it has {} bytes, not {size}", bytes.len()));
    }
    (crc32 != crc32fast::hash(bytes)).then(|| "its checksum differs".into())
}

fn old_text<'a>(index: usize, file: &FileRecord, bytes: &'a [u8]) -> Result<Cow<'a, [u8]>, Error> {
    if let Some(cause) = mismatch(file.old_content.as_ref(), bytes) {
        return Err(Error::WrongOldFile { index, file: printable(file.old.as_bytes()), cause });
    }
    let form = file.old_content.as_ref().map_or(Ok(Form::Utf8), ContentRecord::form)?;
    form.decode(bytes).ok_or_else(|| damaged(format!("the old file is not in {}", form.name())))
}

struct Rebuilder<'a> {
    texts: Vec<Cow<'a, [u8]>>,
    /// The old file of each block.
    sources: HashMap<usize, usize>,
    /// Old bytes that may still be kept: a short script must not ask for endless output.
    copy_allowance: usize,
}

impl Rebuilder<'_> {
    fn file(&mut self, index: usize, file: &FileRecord) -> Result<Vec<u8>, Error> {
        let mut text = Vec::new();
        for (number, edit) in (1..).zip(&file.edits) {
            self.edit(index, edit, &mut text)
                .map_err(|cause| damaged(format!("edit {number} of {} {cause}", file.new)))?;
        }
        let bytes = match &file.new_content {
            Some(ContentRecord { bytes: Some(whole), .. }) => whole.0.clone(),
            Some(content) => content
                .form()?
                .encode(&text)
                .ok_or_else(|| damaged(format!("its text is not {}", content.encoding)))?
                .into_owned(),
            None => text,
        };
        match mismatch(file.new_content.as_ref(), &bytes) {
            Some(cause) => Err(damaged(format!("its edits do not rebuild {}: {cause}", file.new))),
            None => Ok(bytes),
        }
    }

    fn edit(&mut self, file: usize, edit: &EditRecord, text: &mut Vec<u8>) -> Result<(), &'static str> {
        let source =
            edit.block.map_or(Some(&file), |block| self.sources.get(&block)).and_then(|&file| self.texts.get(file));
        let source = source.ok_or("names a block or file that the script lacks")?;
        let old = match edit.old {
            Some([start, end]) => source.get(start..end).ok_or("has an old range outside the old file")?,
            None if edit.op == Op::Insert => &[],
            None => return Err("has no old range"),
        };
        let stated = edit.bytes.as_ref().map(|bytes| &bytes.0[..]).or(edit.text.as_deref().map(str::as_bytes));
        let new = match edit.op {
            Op::Delete if stated.is_some_and(|stated| stated != old) => return Err("deletes text that is not there"),
            Op::Delete => return Ok(()),
            Op::Keep => {
                self.copy_allowance = self.copy_allowance.checked_sub(old.len()).ok_or("makes the result too large")?;
                old
            }
            Op::Insert | Op::Reformat => stated.ok_or("has no text")?,
        };
        if edit.new != Some([text.len(), text.len() + new.len()]) {
            return Err("has a new range that does not fit its text and the edit before it");
        }
        text.extend_from_slice(new);
        Ok(())
    }
}
