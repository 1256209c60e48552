//! Reads a script that was saved as JSON, and rebuilds the new files from it.

mod rebuild;
pub(crate) mod schema;

use std::borrow::Cow;

use schema::{FORMAT, ScriptRecord};

use crate::{Error, printable};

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
    /// If `json` is not a script, is incomplete, or is in a format that only a later release knows.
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
            Version { format: FORMAT } => match serde_json::from_slice(&json).map_err(damaged)? {
                ScriptRecord { incomplete: true, .. } => {
                    Err(damaged("it is incomplete, as the run that wrote it had to leave a file out"))
                }
                record => Ok(SavedScript(record)),
            },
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
        if self.0.files.len() != old_files.len() {
            return Err(damaged(format!("it is for {} files, not {}", self.0.files.len(), old_files.len())));
        }
        rebuild::files(&self.0, old_files)
    }
}
