//! How the input's own text passes to the output.

use std::borrow::Cow;
use std::io::{self, Write};

use blockdiff::patch::{harmless, without_colors};
use blockdiff::render::Style;

use super::OutputPiece;
use crate::cli::mode::{Format, Mode};
use crate::cli::terminal;

#[derive(Clone, Copy)]
pub(super) struct Relay {
    format: Format,
    color: bool,
    /// Whether the output is meant for a terminal. To anything else, text passes byte for byte.
    is_shown: bool,
    refuses_color: bool,
}

impl Relay {
    pub fn new(mode: &Mode, style: &Style) -> Self {
        let is_shown = style.color || terminal::is_watched();
        Relay { format: mode.format, color: style.color, is_shown, refuses_color: mode.look.refuses_color }
    }

    pub fn text(self, text: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Relay { is_shown: true, .. } => harmless(text, self.color).into_bytes().into(),
            Relay { refuses_color: true, .. } => without_colors(text),
            _ => text.into(),
        }
    }

    pub fn write(self, piece: &OutputPiece, out: &mut dyn Write) -> io::Result<()> {
        match piece {
            // It would spoil the JSON. Should standard error fail, the JSON is still due.
            OutputPiece::Text(text) if self.format == Format::Json => {
                let _ = io::stderr().write_all(harmless(text, false).as_bytes());
                Ok(())
            }
            OutputPiece::Text(text) => out.write_all(&self.text(text)),
            // A patch without colour holds the files' bytes as they are.
            OutputPiece::Report(patch) if self.format.is_patch() && self.is_shown => out.write_all(&self.text(patch)),
            OutputPiece::Report(report) => out.write_all(report),
        }
    }
}
