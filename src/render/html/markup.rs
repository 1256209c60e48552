//! Keeps text from becoming markup, and names the tints.

use std::fmt;

use crate::pair::Side;
use crate::text::chunk;

const BLOCK_CLASSES: [&str; 6] = ["c0", "c1", "c2", "c3", "c4", "c5"];
const BLOCK_TAGS: [&str; 6] = [
    "<mark class=\"c0\">",
    "<mark class=\"c1\">",
    "<mark class=\"c2\">",
    "<mark class=\"c3\">",
    "<mark class=\"c4\">",
    "<mark class=\"c5\">",
];

/// Adds printable `text` to `html`, safe within an element or a quoted attribute.
pub(super) fn escape(text: &str, html: &mut String) {
    let mut written = 0;
    chunk::for_each(
        text.as_bytes(),
        |chunk| chunk.among(b"&<>\""),
        |at| {
            let entity = match text.as_bytes()[at] {
                b'&' => "&amp;",
                b'<' => "&lt;",
                b'>' => "&gt;",
                _ => "&quot;",
            };
            html.extend([&text[written..at], entity]);
            written = at + 1;
        },
    );
    *html += &text[written..];
}

/// Printable text, which is written as [`escape`] gives it.
pub(super) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut html = String::with_capacity(self.0.len());
        escape(self.0, &mut html);
        formatter.write_str(&html)
    }
}

pub(super) fn color_class(block: usize) -> &'static str {
    BLOCK_CLASSES[block % BLOCK_CLASSES.len()]
}

#[derive(Clone, Copy)]
pub(super) enum HtmlTint {
    /// Only this side has the text.
    Change(Side),
    Block(usize),
    /// The letters in which a changed word differs from its counterpart.
    Letters,
}

impl HtmlTint {
    pub fn opening_tag(self) -> &'static str {
        match self {
            HtmlTint::Change(Side::Old) => "<del>",
            HtmlTint::Change(Side::New) => "<ins>",
            HtmlTint::Block(block) => BLOCK_TAGS[block % BLOCK_TAGS.len()],
            HtmlTint::Letters => "<b>",
        }
    }

    pub fn closing_tag(self) -> &'static str {
        match self {
            HtmlTint::Change(Side::Old) => "</del>",
            HtmlTint::Change(Side::New) => "</ins>",
            HtmlTint::Block(_) => "</mark>",
            HtmlTint::Letters => "</b>",
        }
    }
}
