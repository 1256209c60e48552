//! Text with styles, and the styles themselves.

use std::io::{self, Write};
use std::ops::Range;

use owo_colors::{Style, XtermColors};
use unicode_width::UnicodeWidthStr;

use crate::pair::Side;

const TAB_STOP: usize = 4;
/// Colours of middle brightness, which can be read on black and on white, and are neither red nor green.
const BLOCK_COLORS: [u8; 5] = [33, 166, 134, 31, 136];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::render) enum Ink {
    Plain,
    Faint,
    Title,
    Heading,
    Block(usize),
    /// A whole deleted or inserted row, which has its sign in the margin.
    Row(Side),
    /// A change within a row. It is struck out or underlined, so as not to rest on colour alone.
    Inline(Side),
    /// The characters that make a word or line differ from its counterpart.
    Emphasis(Side),
}

impl Ink {
    fn style(self) -> Style {
        let style = Style::new();
        match self {
            Ink::Plain => style,
            Ink::Faint => style.dimmed(),
            Ink::Title => style.bold(),
            Ink::Heading => style.cyan(),
            Ink::Block(block) => style.color(XtermColors::from(BLOCK_COLORS[block % BLOCK_COLORS.len()])).bold(),
            Ink::Row(Side::Old) => style.red(),
            Ink::Row(Side::New) => style.green(),
            Ink::Inline(Side::Old) => style.red().strikethrough(),
            Ink::Inline(Side::New) => style.green().underline(),
            Ink::Emphasis(side) => Ink::Inline(side).style().reversed(),
        }
    }

    pub fn write(self, text: &str, color: bool, out: &mut dyn Write) -> io::Result<()> {
        if !color || self == Ink::Plain || text.is_empty() {
            return out.write_all(text.as_bytes());
        }
        write!(out, "{}", self.style().style(text))
    }
}

/// Printable text without line breaks, in runs of one ink.
#[derive(Default)]
pub(super) struct Inked {
    pub text: String,
    /// Each run's end and ink.
    runs: Vec<(usize, Ink)>,
    /// Where the last tab ended: at a tab stop.
    last_stop: usize,
}

impl Inked {
    pub fn of(text: &str, ink: Ink) -> Self {
        let mut inked = Inked::default();
        inked.push(text, ink);
        inked
    }

    /// With room for most lines.
    pub fn for_a_line() -> Self {
        Inked { text: String::with_capacity(128), runs: Vec::with_capacity(8), last_stop: 0 }
    }

    /// Tabs become spaces, as the margin would otherwise shift them.
    pub fn push(&mut self, text: &str, ink: Ink) {
        let mut written = 0;
        for tab in memchr::memchr_iter(b'\t', text.as_bytes()) {
            self.text.push_str(&text[written..tab]);
            let columns = self.text[self.last_stop..].width();
            self.text.extend(std::iter::repeat_n(' ', TAB_STOP - columns % TAB_STOP));
            (self.last_stop, written) = (self.text.len(), tab + 1);
        }
        self.text.push_str(&text[written..]);
        match self.runs.last_mut() {
            Some((end, last)) if *last == ink => *end = self.text.len(),
            _ => self.runs.push((self.text.len(), ink)),
        }
    }

    pub fn write(&self, bytes: Range<usize>, color: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut at = bytes.start;
        for &(end, ink) in &self.runs[self.runs.partition_point(|&(end, _)| end <= at)..] {
            if at == bytes.end {
                break;
            }
            ink.write(&self.text[at..end.min(bytes.end)], color, out)?;
            at = end.min(bytes.end);
        }
        Ok(())
    }
}
