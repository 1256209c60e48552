//! Keeps text from becoming markup, and names a block's colour.

use std::fmt;

/// The style sheet has this many colours for blocks.
const BLOCK_COLORS: usize = 6;

/// Printable text, safe within an element or a quoted attribute.
pub(super) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut written = 0;
        for (at, byte) in self.0.bytes().enumerate() {
            let entity = match byte {
                b'&' => "&amp;",
                b'<' => "&lt;",
                b'>' => "&gt;",
                b'"' => "&quot;",
                _ => continue,
            };
            formatter.write_str(&self.0[written..at])?;
            formatter.write_str(entity)?;
            written = at + 1;
        }
        formatter.write_str(&self.0[written..])
    }
}

pub(super) fn color_class(block: usize) -> String {
    format!("c{}", block % BLOCK_COLORS)
}
