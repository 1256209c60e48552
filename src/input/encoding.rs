//! The forms in which text is saved, and the way to and from UTF-8.

use std::borrow::Cow;
use std::str::FromStr;

use encoding_rs::{REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE};

use crate::Error;

/// A character encoding, parsed from any of its WHATWG names, such as `latin1` or `utf-16be`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let name = name.to_ascii_lowercase();
        // Names that people know from iconv and Python, and that the web's list lacks.
        let usual = match name.replace(['-', '_'], "").as_str() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "cp874" => "windows-874",
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            _ => &name,
        };
        let spellings = [usual.to_owned(), usual.replace('_', "-"), usual.replace(['-', '_'], "")];
        let found = spellings.iter().find_map(|name| encoding_rs::Encoding::for_label(name.as_bytes()));
        found.filter(|&found| found != REPLACEMENT).map(Encoding).ok_or(Error::UnknownEncoding(name))
    }
}

impl Encoding {
    pub(crate) fn is_utf16(self) -> bool {
        self.0 == UTF_16LE || self.0 == UTF_16BE
    }

    pub(crate) fn is_utf8(self) -> bool {
        self.0 == UTF_8
    }
}

const UTF16_BOM_LEN: usize = 2;

/// How a file's bytes stand for its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// The bytes are the text, with any byte-order mark and any stray bytes.
    Utf8,
    Encoded {
        encoding: Encoding,
        bom: bool,
        guessed: bool,
    },
    Binary,
}

impl Form {
    pub fn name(self) -> &'static str {
        match self {
            Form::Utf8 => "UTF-8",
            Form::Encoded { encoding, .. } => encoding.0.name(),
            Form::Binary => "binary",
        }
    }

    /// The form that has this `name`.
    pub fn named(name: &str, bom: bool) -> Option<Form> {
        match name {
            "UTF-8" => Some(Form::Utf8),
            "binary" => Some(Form::Binary),
            _ => Some(Form::Encoded { encoding: name.parse().ok()?, bom, guessed: false }),
        }
    }

    /// The text of `bytes`, unless they are not in this form.
    pub fn decode(self, bytes: &[u8]) -> Option<Cow<'_, [u8]>> {
        let Form::Encoded { encoding, bom, .. } = self else { return Some(Cow::Borrowed(bytes)) };
        let body = bytes.get(if bom { UTF16_BOM_LEN } else { 0 }..)?;
        Some(match encoding.0.decode_without_bom_handling_and_without_replacement(body)? {
            Cow::Borrowed(text) => Cow::Borrowed(text.as_bytes()),
            Cow::Owned(text) => Cow::Owned(text.into_bytes()),
        })
    }

    /// The bytes of `text`, unless this form cannot hold it.
    pub fn encode(self, text: &[u8]) -> Option<Cow<'_, [u8]>> {
        let Form::Encoded { encoding, bom, .. } = self else { return Some(Cow::Borrowed(text)) };
        let text = str::from_utf8(text).ok()?;
        if encoding.is_utf16() {
            let to_bytes = if encoding.0 == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Some(bom.then_some(0xfeff).into_iter().chain(text.encode_utf16()).flat_map(to_bytes).collect());
        }
        let (bytes, _, lossy) = encoding.0.encode(text);
        (!lossy).then_some(bytes)
    }
}
