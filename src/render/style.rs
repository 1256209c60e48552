//! What a caller can choose about output for people.

use std::ops::RangeInclusive;

use super::colors::Colors;
use super::links::Hyperlinks;
use super::terminal::Theme;

/// How output for people looks. Start from [`Style::default`] and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    /// Whether to use a terminal's colours.
    pub color: bool,
    /// The columns at which lines wrap. Without it the view does not wrap, and side by side takes 130.
    pub width: Option<usize>,
    /// Unchanged lines to show around each change. Without it a patch has 3, and the others 2.
    pub context: Option<usize>,
    /// Whether to show every change, also those that are otherwise folded to one line.
    pub expand: bool,
    /// The colours of deletions and insertions.
    pub palette: Palette,
    /// When old and new words share a row.
    pub weave: Weave,
    /// What the terminal's background is like.
    pub background: Background,
    /// How many colours the terminal has.
    pub depth: ColorDepth,
    /// Colours that replace those of the palette.
    pub colors: Colors,
    /// How to make links of file names and line numbers. Without it there are none.
    pub hyperlinks: Option<Hyperlinks>,
    /// The columns from one tab stop to the next. Without it there are 4.
    pub tab_size: Option<usize>,
    /// Whether each file's header is set in a rule that starts with [`FILE_MARK`], and each hunk names its place.
    /// Both help a reader who scrolls.
    pub signposts: bool,
    /// Whether the file is generated, so that its view is one line. [`expand`](Style::expand) overrides that.
    pub is_generated: bool,
    /// Lines of the new file that the view shows whatever the context, by their numbers and in ascending order.
    pub shown_lines: Vec<RangeInclusive<usize>>,
}

/// With [`Style::signposts`], each file's header starts with this, and no other line of a view does.
pub const FILE_MARK: &str = "━━ ";

/// The colours of deletions and insertions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Palette {
    /// Red and green.
    #[default]
    Standard,
    /// Orange and blue, for readers who cannot tell red from green.
    ColorBlind,
}

/// When the old and new words of an edited line share one row. It never changes the comparison.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weave {
    /// Where the edit is light, but in colour only in prose.
    #[default]
    Auto,
    /// However heavy the edit.
    Always,
    /// Each edited line has a whole old row and a whole new one.
    Never,
}

/// What a terminal's background is like. Tinted rows and syntax colours need a known one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Background {
    /// It may be either, so the view uses colours that read on both.
    #[default]
    Unknown,
    /// Darker than the text.
    Dark,
    /// Lighter than the text.
    Light,
}

/// How many colours a terminal has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColorDepth {
    /// The 16 that have names. They look like those for an unknown background.
    Basic,
    /// The 256 of xterm.
    #[default]
    Indexed,
    /// Any mix of red, green and blue.
    Full,
}

impl Style {
    pub(super) fn colors(&self) -> Option<Theme<'_>> {
        self.color.then(|| Theme::of(self))
    }

    pub(super) fn context(&self) -> usize {
        /// Enough to recognise the place, as each hunk also names its heading.
        const DEFAULT_CONTEXT: usize = 2;
        self.context.unwrap_or(DEFAULT_CONTEXT)
    }

    pub(super) fn tab_size(&self) -> usize {
        /// Deep code then still fits beside the line numbers.
        const DEFAULT_TAB_SIZE: usize = 4;
        /// Wider than any screen, so that a mistaken size cannot fill the memory.
        const MAX_TAB_SIZE: usize = 1000;
        self.tab_size.unwrap_or(DEFAULT_TAB_SIZE).clamp(1, MAX_TAB_SIZE)
    }
}
