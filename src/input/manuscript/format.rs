//! Tells Word and OpenDocument files by their content.

use bstr::ByteSlice;

use super::fault::Fault;
use super::model::Manuscript;
use super::open_document;
use super::package::Package;
use super::word::file::{self as word, WordFile};
use super::word::reader;
use super::word::revisions::Resolution;

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
/// The container of .doc files, and of encrypted Office files of any age.
const OLE_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

/// A document, known by its content.
pub(crate) enum Format<'a> {
    Word(Package<'a>),
    OpenDocument(Package<'a>),
}

impl<'a> Format<'a> {
    /// `None` for any other file. The name counts only where the content is too damaged to tell.
    pub fn of(name: &[u8], bytes: &'a [u8]) -> Result<Option<Self>, Fault> {
        let is_named = |extension: &str| name.to_ascii_lowercase().ends_with(extension.as_bytes());
        if bytes.starts_with(OLE_MAGIC) {
            let has_stream =
                |name: &str| bytes.contains_str(name.bytes().flat_map(|byte| [byte, 0]).collect::<Vec<_>>());
            return match (has_stream("EncryptedPackage"), has_stream("WordDocument") || is_named(".doc")) {
                (true, _) => Err(Fault::Encrypted),
                (_, true) => Err(Fault::OldFormat),
                _ => Ok(None),
            };
        }
        if !bytes.starts_with(ZIP_MAGIC) {
            return Ok(None);
        }
        let is_named = is_named(".docx") || is_named(".odt");
        let mut package = match Package::open(bytes) {
            Ok(package) => package,
            Err(fault) => {
                let has_traces = bytes.contains_str("word/document") || bytes.contains_str(open_document::MEDIA_TYPE);
                return if is_named || has_traces { Err(fault) } else { Ok(None) };
            }
        };
        let format = if open_document::is_text(&mut package) {
            Format::OpenDocument
        } else if word::is_word(&mut package) {
            Format::Word
        } else {
            return if is_named { Err(Fault::damaged("archive", "it holds no text document")) } else { Ok(None) };
        };
        package.check_size()?;
        Ok(Some(format(package)))
    }

    /// Lends the document's content, with any tracked changes accepted.
    pub fn read<T>(self, look: impl FnOnce(Manuscript) -> T) -> Result<T, Fault> {
        match self {
            Format::Word(package) => {
                let file = WordFile::open(package)?.resolved(&Resolution::Accept)?;
                Ok(look(reader::read(&file.parse()?)?))
            }
            Format::OpenDocument(package) => open_document::read(package, look),
        }
    }
}
