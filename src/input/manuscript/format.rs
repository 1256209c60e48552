//! Tells Word and OpenDocument files by their content.

use bstr::ByteSlice;

use super::fault::ManuscriptFault;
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
pub(crate) enum ManuscriptFormat<'a> {
    Word(Package<'a>),
    OpenDocument(Package<'a>),
}

impl<'a> ManuscriptFormat<'a> {
    /// `None` for any other file. The name counts only where the content is too damaged to tell.
    pub fn of(name: &[u8], bytes: &'a [u8]) -> Result<Option<Self>, ManuscriptFault> {
        if bytes.starts_with(OLE_MAGIC) {
            return fault_of_ole(name, bytes).map_or(Ok(None), Err);
        }
        if !bytes.starts_with(ZIP_MAGIC) {
            return Ok(None);
        }
        let is_named = has_extension(name, ".docx") || has_extension(name, ".odt");
        let has_traces = || bytes.contains_str("word/document") || bytes.contains_str(open_document::MEDIA_TYPE);
        let mut package = match Package::open(bytes) {
            Ok(package) => package,
            Err(fault) if is_named || has_traces() => return Err(fault),
            Err(_) => return Ok(None),
        };
        let format = if open_document::is_text(&mut package) {
            ManuscriptFormat::OpenDocument
        } else if word::is_word(&mut package) {
            ManuscriptFormat::Word
        } else if is_named {
            return Err(ManuscriptFault::damaged("archive", "it holds no text document"));
        } else {
            return Ok(None);
        };
        package.check_size()?;
        Ok(Some(format(package)))
    }

    /// Hands the document's content, with any tracked changes accepted, to `consume`. It borrows from the XML.
    pub fn read<T>(self, consume: impl FnOnce(Manuscript) -> T) -> Result<T, ManuscriptFault> {
        match self {
            ManuscriptFormat::Word(package) => {
                let file = WordFile::open(package)?.resolved(&Resolution::Accept)?;
                Ok(consume(reader::read(&file.parse()?)?))
            }
            ManuscriptFormat::OpenDocument(package) => open_document::read(package, consume),
        }
    }
}

fn has_extension(name: &[u8], extension: &str) -> bool {
    name.to_ascii_lowercase().ends_with(extension.as_bytes())
}

/// Why a file in the OLE container cannot be read. `None` if it is no document, as a spreadsheet is not.
fn fault_of_ole(name: &[u8], bytes: &[u8]) -> Option<ManuscriptFault> {
    // The names of its streams are in UTF-16.
    let has_stream = |name: &str| bytes.contains_str(name.bytes().flat_map(|byte| [byte, 0]).collect::<Vec<_>>());
    if has_stream("EncryptedPackage") {
        Some(ManuscriptFault::Encrypted)
    } else {
        (has_stream("WordDocument") || has_extension(name, ".doc")).then_some(ManuscriptFault::OldFormat)
    }
}
