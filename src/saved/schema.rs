//! The records of the JSON format, shared by its writer and its reader.

use std::borrow::Cow;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::Op;

/// The version of the format that is written. Every earlier one must stay readable.
pub(crate) const FORMAT: u64 = 1;

pub(crate) type Bounds = [usize; 2];

pub(crate) fn bounds(range: Range<usize>) -> Bounds {
    [range.start, range.end]
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Debug, Deserialize)]
pub(super) struct ScriptRecord {
    #[serde(default)]
    pub incomplete: bool,
    pub blocks: Vec<BlockRecord>,
    pub files: Vec<FileRecord>,
}

#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct BlockRecord {
    pub id: usize,
    pub kind: Cow<'static, str>,
    pub old: PlaceRecord,
    pub new: PlaceRecord,
    #[serde(default, skip_serializing_if = "is_default")]
    pub internal: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub shift: i32,
}

#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct PlaceRecord {
    pub file: usize,
    pub bytes: Bounds,
    pub lines: Bounds,
}

#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct FileRecord {
    pub old: String,
    pub new: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub path: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub path_bytes: Option<Hex>,
    #[serde(skip_deserializing)]
    pub differs: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: Vec<String>,
    /// `None` where the file does not exist. That must be said: a field that is only missing is damage.
    #[serde(deserialize_with = "Option::deserialize")]
    pub old_content: Option<ContentRecord>,
    #[serde(deserialize_with = "Option::deserialize")]
    pub new_content: Option<ContentRecord>,
    /// The writer streams these.
    #[serde(skip_serializing)]
    pub edits: Vec<EditRecord<'static>>,
}

/// What identifies a file's bytes, and how they stand for its text.
#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct ContentRecord {
    pub size: usize,
    pub crc32: u32,
    pub encoding: Cow<'static, str>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub bom: bool,
    /// The whole file, when encoding its text would give other bytes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bytes: Option<Hex>,
}

#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct EditRecord<'a> {
    #[serde(with = "OpName")]
    pub op: Op,
    #[serde(default, skip_serializing_if = "is_default")]
    pub old: Option<Bounds>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub new: Option<Bounds>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub text: Option<Cow<'a, str>>,
    /// The exact bytes, when they are not UTF-8.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bytes: Option<Hex>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub block: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub cosmetic: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "Op", rename_all = "lowercase")]
enum OpName {
    Keep,
    Delete,
    Insert,
    Reformat,
}

/// Bytes, written as hexadecimal digits.
#[derive(Debug, PartialEq, Deserialize, Serialize)]
pub(crate) struct Hex(#[serde(with = "hex")] pub Vec<u8>);

impl Hex {
    pub fn unless_utf8(bytes: &[u8]) -> Option<Hex> {
        str::from_utf8(bytes).is_err().then(|| Hex(bytes.to_vec()))
    }
}
