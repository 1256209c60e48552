//! Why a document cannot be read.

use std::fmt::Display;

use crate::{Error, printable};

/// Each message gives the cause, and then the remedy.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ManuscriptFault {
    #[error("encrypted; save a copy without the password")]
    Encrypted,
    #[error("an old Word file (.doc); save it as .docx")]
    OldFormat,
    #[error("a damaged document ({0}); get another copy, or repair it in a word processor and save it again")]
    Damaged(String),
    #[error("binary, and not a .docx, .odt or PDF document; save it as one of those, or as text")]
    Binary,
    #[error("refused: {0}")]
    OverLimit(String),
}

impl ManuscriptFault {
    /// The cause may quote the file, so it is escaped and cut short.
    pub fn damaged(part: &str, cause: impl Display) -> Self {
        const MAX_CHARACTERS: usize = 160;
        let message: String = format!("{part}: {cause}").chars().take(MAX_CHARACTERS).collect();
        ManuscriptFault::Damaged(printable(message.as_bytes()))
    }

    pub fn in_file(self, name: &[u8]) -> Error {
        Error::Unreadable { file: printable(name), cause: self.to_string() }
    }
}
