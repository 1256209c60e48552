//! What text can look like in a terminal, and the escape sequences for it.

use std::io::{self, Write};
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::Theme;
use crate::pair::Side;
use crate::render::colors::{MOVE_COLORS, Role};
use crate::text::chunk;

const TAB_STOP: usize = 4;

const BOLD: &str = "1";
const DIM: &str = "2";
const UNDERLINED: &str = "4";
const REVERSED: &str = "7";
const STRUCK_OUT: &str = "9";
pub(super) const RESET: &str = "\x1b[0m";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::render) enum Ink {
    #[default]
    Plain,
    Faint,
    Title,
    Heading,
    Block(usize),
    /// Text in the colour of a deletion or an insertion, and on no background: a sign, a count, a line of a patch.
    Row(Side),
    /// The text of a whole deleted or inserted row.
    Tint(Side),
    /// The words that tell such a row from its counterpart.
    Emphasis(Side),
    /// Within those words, the letters that differ.
    Letters(Side),
    /// In such a row, a change that means nothing, such as that of a quote.
    Trifle(Side),
    /// A change that is woven into a row. It does not rest on colour alone: old words are struck out.
    Inline(Side),
    /// Within a woven change, the letters that differ, or all of it if it is so small that it could be missed.
    InlineLetters(Side),
    /// White space that ends an inserted line, or a space before a tab that indents it.
    SpaceError,
}

/// The parameters of an escape sequence.
#[derive(Default)]
pub(super) struct Look<'a> {
    foreground: Option<&'a str>,
    background: Option<&'a str>,
    effects: &'static [&'static str],
}

impl<'a> Look<'a> {
    fn of_text(foreground: Option<&'a str>, effects: &'static [&'static str]) -> Self {
        Look { foreground, background: None, effects }
    }

    fn is_plain(&self) -> bool {
        self.foreground.is_none() && self.background.is_none() && self.effects.is_empty()
    }

    fn start(&self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        let mut separator = "\x1b[";
        for parameter in self.foreground.iter().chain(&self.background).chain(self.effects) {
            out.write_all(separator.as_bytes())?;
            out.write_all(parameter.as_bytes())?;
            separator = ";";
        }
        out.write_all(b"m")
    }
}

impl Ink {
    fn look(self, theme: Theme<'_>) -> Look<'_> {
        // A change has a background if the theme has one for it, and else the colour of its side.
        let change = |side: Side, role: Role, on_background: &'static [&str], otherwise: &'static [&str]| match theme
            .code(role)
        {
            Some(background) => Look { foreground: None, background: Some(background), effects: on_background },
            None => Look::of_text(theme.code(Role::Change(side)), otherwise),
        };
        match self {
            Ink::Plain => Look::default(),
            Ink::Faint => match theme.code(Role::Faint) {
                None => Look::of_text(None, &[DIM]),
                color => Look::of_text(color, &[]),
            },
            Ink::Title => Look::of_text(theme.code(Role::File), &[BOLD]),
            Ink::Heading => Look::of_text(theme.code(Role::Heading), &[]),
            Ink::Block(block) => {
                let turn = (block % usize::from(MOVE_COLORS)) as u8;
                Look::of_text(theme.code(Role::Move(turn)), &[BOLD])
            }
            Ink::Row(side) => Look::of_text(theme.code(Role::Change(side)), &[]),
            Ink::Tint(side) => change(side, Role::Row(side), &[], &[]),
            Ink::Emphasis(side) => change(side, Role::Word(side), &[], &[REVERSED]),
            Ink::Letters(side) => change(side, Role::Word(side), &[BOLD, UNDERLINED], &[REVERSED, BOLD, UNDERLINED]),
            Ink::Trifle(side) => change(side, Role::Row(side), &[UNDERLINED], &[UNDERLINED]),
            Ink::Inline(side @ Side::Old) => change(side, Role::Word(side), &[STRUCK_OUT], &[STRUCK_OUT]),
            Ink::Inline(side @ Side::New) => change(side, Role::Word(side), &[], &[UNDERLINED]),
            Ink::InlineLetters(side @ Side::Old) => change(side, Role::Word(side), &[BOLD, STRUCK_OUT], &[REVERSED]),
            Ink::InlineLetters(side @ Side::New) => change(side, Role::Word(side), &[BOLD, UNDERLINED], &[REVERSED]),
            Ink::SpaceError => change(Side::Old, Role::SpaceError, &[], &[REVERSED]),
        }
    }

    /// Without a theme, writes the bare text.
    #[inline]
    pub fn write(self, text: &str, theme: Option<Theme>, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        let look = theme.map(|theme| self.look(theme)).unwrap_or_default();
        if look.is_plain() || text.is_empty() {
            return out.write_all(text.as_bytes());
        }
        look.start(out)?;
        out.write_all(text.as_bytes())?;
        out.write_all(RESET.as_bytes())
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

    pub fn write(&self, bytes: Range<usize>, colors: Option<Theme>, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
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
