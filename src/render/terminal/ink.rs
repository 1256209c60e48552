//! Text with styles, and the styles themselves.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::OnceLock;

use owo_colors::{Style, XtermColors};
use unicode_width::UnicodeWidthStr;

use crate::pair::{Pair, Side};
use crate::render::Palette;
use crate::text::chunk;

const TAB_STOP: usize = 4;
/// Colours of middle brightness, which can be read on black and on white, and are neither red nor green.
const BLOCK_COLORS: [u8; 5] = [33, 166, 134, 31, 136];
/// The same for a palette that gives orange and blue another meaning.
const OTHER_BLOCK_COLORS: [u8; 3] = [134, 30, 100];
const ORANGE_AND_BLUE: Pair<u8> = Pair { old: 166, new: 33 };

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::render) enum Ink {
    #[default]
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
    fn style(self, palette: Palette) -> Style {
        let (style, is_standard) = (Style::new(), palette == Palette::Standard);
        match self {
            Ink::Plain => style,
            Ink::Faint => style.dimmed(),
            Ink::Title => style.bold(),
            Ink::Heading => style.cyan(),
            Ink::Block(block) => {
                let colors: &[u8] = if is_standard { &BLOCK_COLORS } else { &OTHER_BLOCK_COLORS };
                style.color(XtermColors::from(colors[block % colors.len()])).bold()
            }
            Ink::Row(side) if !is_standard => style.color(XtermColors::from(ORANGE_AND_BLUE[side])),
            Ink::Row(Side::Old) => style.red(),
            Ink::Row(Side::New) => style.green(),
            Ink::Inline(Side::Old) => Ink::Row(Side::Old).style(palette).strikethrough(),
            Ink::Inline(Side::New) => Ink::Row(Side::New).style(palette).underline(),
            Ink::Emphasis(side) => Ink::Row(side).style(palette).reversed(),
        }
    }

    /// What starts and ends the style. Formatting them for each run would take as long as all its text.
    fn codes(self, palette: Palette) -> [&'static str; 2] {
        /// Both lists of colours repeat after this many blocks.
        const CYCLE: usize = BLOCK_COLORS.len() * OTHER_BLOCK_COLORS.len();
        const FIRST_BLOCK: usize = 10;
        static CODES: [[OnceLock<[String; 2]>; FIRST_BLOCK + CYCLE]; 2] =
            [const { [const { OnceLock::new() }; FIRST_BLOCK + CYCLE] }; 2];
        let slot = match self {
            Ink::Plain => 0,
            Ink::Faint => 1,
            Ink::Title => 2,
            Ink::Heading => 3,
            Ink::Row(side) => 4 + side as usize,
            Ink::Inline(side) => 6 + side as usize,
            Ink::Emphasis(side) => 8 + side as usize,
            Ink::Block(block) => FIRST_BLOCK + block % CYCLE,
        };
        let format = || {
            let style = self.style(palette);
            [style.prefix_formatter().to_string(), style.suffix_formatter().to_string()]
        };
        CODES[usize::from(palette == Palette::Standard)][slot].get_or_init(format).each_ref().map(String::as_str)
    }

    /// Without a palette, writes the bare text.
    #[inline]
    pub fn write(self, text: &str, colors: Option<Palette>, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        match colors.filter(|_| self != Ink::Plain && !text.is_empty()) {
            Some(palette) => {
                let [start, end] = self.codes(palette);
                [start, text, end].into_iter().try_for_each(|part| out.write_all(part.as_bytes()))
            }
            None => out.write_all(text.as_bytes()),
        }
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
    pub fn clear(&mut self) {
        self.text.clear();
        self.runs.clear();
        self.last_stop = 0;
    }

    /// Tabs become spaces, as the margin would otherwise shift them.
    pub fn push(&mut self, text: &str, ink: Ink) {
        let mut written = 0;
        chunk::for_each(
            text.as_bytes(),
            |chunk| chunk.among(b"\t"),
            |tab| {
                self.text.push_str(&text[written..tab]);
                let columns = self.text[self.last_stop..].width();
                self.text.extend(std::iter::repeat_n(' ', TAB_STOP - columns % TAB_STOP));
                (self.last_stop, written) = (self.text.len(), tab + 1);
            },
        );
        self.text.push_str(&text[written..]);
        match self.runs.last_mut() {
            Some((end, last)) if *last == ink => *end = self.text.len(),
            _ => self.runs.push((self.text.len(), ink)),
        }
    }

    pub fn write(
        &self,
        bytes: Range<usize>,
        colors: Option<Palette>,
        out: &mut (impl Write + ?Sized),
    ) -> io::Result<()> {
        let mut at = bytes.start;
        for &(end, ink) in &self.runs[self.runs.partition_point(|&(end, _)| end <= at)..] {
            if at == bytes.end {
                break;
            }
            ink.write(&self.text[at..end.min(bytes.end)], colors, out)?;
            at = end.min(bytes.end);
        }
        Ok(())
    }
}
