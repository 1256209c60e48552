//! What text can look like in a terminal, and the escape sequences for it.

use std::io::{self, Write};

use owo_colors::Effect::{self, Bold, Dimmed, Reversed, Strikethrough, Underline};
use owo_colors::{DynColors, Style};

use super::Theme;
use crate::pair::Side;
use crate::render::colors::{Color, ColorRole, MOVE_COLORS};
use crate::structure::Syntax;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::render) enum Ink {
    #[default]
    Plain,
    Faint,
    Bold,
    /// The name of a file.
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

#[derive(Default)]
struct TextStyle {
    foreground: Option<Color>,
    background: Option<Color>,
    effects: &'static [Effect],
}

impl TextStyle {
    fn of_text(foreground: Option<Color>, effects: &'static [Effect]) -> Self {
        TextStyle { foreground, background: None, effects }
    }

    /// A change has a background if the theme has one for its `role`, and else the colour of its `side`.
    /// Each of the two cases has effects of its own.
    fn of_change(
        theme: Theme,
        side: Side,
        role: ColorRole,
        with_background: &'static [Effect],
        without_background: &'static [Effect],
    ) -> Self {
        match theme.color(role) {
            Some(color) => TextStyle { foreground: None, background: Some(color), effects: with_background },
            None => TextStyle::of_text(theme.color(ColorRole::Change(side)), without_background),
        }
    }

    /// Gives this style to what `write` writes.
    fn around<W: Write + ?Sized>(&self, out: &mut W, write: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        let mut style = Style::new().effects(self.effects);
        if let Some(color) = self.foreground {
            style = style.color(DynColors::from(color));
        }
        if let Some(color) = self.background {
            style = style.on_color(DynColors::from(color));
        }
        if style.is_plain() {
            return write(out);
        }
        write!(out, "{}", style.prefix_formatter())?;
        write(out)?;
        write!(out, "{}", style.suffix_formatter())
    }
}

impl Ink {
    fn text_style(self, theme: Theme<'_>) -> TextStyle {
        let change = |side, role, with_background, without_background| {
            TextStyle::of_change(theme, side, role, with_background, without_background)
        };
        match self {
            Ink::Plain => TextStyle::default(),
            Ink::Faint => match theme.color(ColorRole::Faint) {
                None => TextStyle::of_text(None, &[Dimmed]),
                color => TextStyle::of_text(color, &[]),
            },
            Ink::Bold => TextStyle::of_text(None, &[Bold]),
            Ink::Title => TextStyle::of_text(theme.color(ColorRole::File), &[Bold]),
            Ink::Heading => TextStyle::of_text(theme.color(ColorRole::Heading), &[]),
            Ink::Block(block) => {
                let turn = (block % usize::from(MOVE_COLORS)) as u8;
                TextStyle::of_text(theme.color(ColorRole::Move(turn)), &[Bold])
            }
            Ink::Row(side) => TextStyle::of_text(theme.color(ColorRole::Change(side)), &[]),
            Ink::Tint(side) => change(side, ColorRole::Row(side), &[], &[]),
            Ink::Emphasis(side) => change(side, ColorRole::Word(side), &[], &[Reversed]),
            Ink::Letters(side) => change(side, ColorRole::Word(side), &[Bold, Underline], &[Reversed, Bold, Underline]),
            Ink::Trifle(side) => change(side, ColorRole::Row(side), &[Underline], &[Underline]),
            Ink::Inline(side @ Side::Old) => change(side, ColorRole::Word(side), &[Strikethrough], &[Strikethrough]),
            Ink::Inline(side @ Side::New) => change(side, ColorRole::Word(side), &[], &[Underline]),
            Ink::InlineLetters(side @ Side::Old) => {
                change(side, ColorRole::Word(side), &[Bold, Strikethrough], &[Reversed])
            }
            Ink::InlineLetters(side @ Side::New) => {
                change(side, ColorRole::Word(side), &[Bold, Underline], &[Reversed])
            }
            Ink::SpaceError => change(Side::Old, ColorRole::SpaceError, &[], &[Reversed]),
        }
    }

    /// Without a theme, writes the bare text.
    pub fn write(self, text: &str, theme: Option<Theme>, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        self.write_code(text, None, theme, out)
    }

    /// Writes a piece of code, in the colour of its `syntax` where the ink leaves the foreground free.
    pub fn write_code(
        self,
        text: &str,
        syntax: Option<Syntax>,
        theme: Option<Theme>,
        out: &mut (impl Write + ?Sized),
    ) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        let Some(theme) = theme else { return out.write_all(text.as_bytes()) };
        let mut text_style = self.text_style(theme);
        // Comments are set in a pale colour, which would be hard to read on a strong background.
        let syntax = syntax.filter(|&syntax| syntax != Syntax::Comment || matches!(self, Ink::Plain | Ink::Tint(_)));
        text_style.foreground = text_style.foreground.or_else(|| theme.color(role_of(syntax?)));
        text_style.around(out, |out| out.write_all(text.as_bytes()))
    }

    pub(super) fn has_background(self, theme: Option<Theme>) -> bool {
        theme.is_some_and(|theme| self.text_style(theme).background.is_some())
    }

    /// Carries the ink's background on for some `columns`, if it has one.
    ///
    /// Spaces do that in every pager and terminal, where the sequence that erases the rest of a line does not.
    pub fn fill(self, columns: usize, theme: Option<Theme>, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        let Some(theme) = theme else { return Ok(()) };
        let text_style = self.text_style(theme);
        if text_style.background.is_none() || columns == 0 {
            return Ok(());
        }
        text_style.around(out, |out| write_spaces(columns, out))
    }
}

fn role_of(syntax: Syntax) -> ColorRole {
    match syntax {
        Syntax::Comment => ColorRole::Comment,
        Syntax::String => ColorRole::String,
        Syntax::Keyword => ColorRole::Keyword,
        Syntax::Number => ColorRole::Number,
    }
}

pub(super) fn write_spaces(mut count: usize, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    const SPACES: [u8; 128] = [b' '; 128];
    while count > 0 {
        let some = count.min(SPACES.len());
        out.write_all(&SPACES[..some])?;
        count -= some;
    }
    Ok(())
}

/// Makes what `write` writes a link, if there is an `address`.
pub(super) fn link<W: Write + ?Sized>(
    address: Option<&str>,
    out: &mut W,
    write: impl FnOnce(&mut W) -> io::Result<()>,
) -> io::Result<()> {
    let Some(address) = address else { return write(out) };
    write!(out, "\x1b]8;;{address}\x1b\\")?;
    write(out)?;
    out.write_all(b"\x1b]8;;\x1b\\")
}
