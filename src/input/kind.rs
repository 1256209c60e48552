//! Which files are documents: files whose text has to be read out of them.

use bstr::ByteSlice;

use super::manuscript::ManuscriptFormat;

/// A format whose text is [read](crate::Input::with_documents_read) for people, and that is otherwise binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DocumentKind {
    /// A .docx file.
    Word,
    /// An .odt file.
    OpenDocument,
    /// A PDF.
    Pdf,
}

impl DocumentKind {
    /// The kind of a file, by its content. Its name counts only where the content is too damaged to tell.
    pub fn of(name: &[u8], bytes: &[u8]) -> Option<Self> {
        if is_pdf(name, bytes) {
            return Some(DocumentKind::Pdf);
        }
        match ManuscriptFormat::of(name, bytes) {
            Ok(None) => None,
            Ok(Some(ManuscriptFormat::OpenDocument(_))) => Some(DocumentKind::OpenDocument),
            Err(_) if DocumentKind::named(name) == Some(DocumentKind::OpenDocument) => Some(DocumentKind::OpenDocument),
            Ok(Some(ManuscriptFormat::Word(_))) | Err(_) => Some(DocumentKind::Word),
        }
    }

    /// The kind that a name suggests, for a file whose content is not at hand.
    pub fn named(name: &[u8]) -> Option<Self> {
        match &name.rsplit_once_str(".")?.1.to_ascii_lowercase()[..] {
            b"docx" => Some(DocumentKind::Word),
            b"odt" => Some(DocumentKind::OpenDocument),
            b"pdf" => Some(DocumentKind::Pdf),
            _ => None,
        }
    }
}

/// Viewers accept stray bytes before the header. So do we under a PDF's name only, as a text may quote the header.
pub(super) fn is_pdf(name: &[u8], bytes: &[u8]) -> bool {
    const HEADER: &[u8] = b"%PDF-";
    const MAX_PREAMBLE: usize = 1024;
    let is_named = || DocumentKind::named(name) == Some(DocumentKind::Pdf);
    bytes.starts_with(HEADER) || (is_named() && bytes[..bytes.len().min(MAX_PREAMBLE)].contains_str(HEADER))
}
