//! The ways to write a string or a block comment.

use bstr::ByteSlice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) struct Quote {
    /// If there are any, one of them must stand right before the opening mark, as `r` does in `r"a"`.
    pub prefixes: &'static [&'static str],
    pub open: &'static str,
    pub close: &'static str,
    pub delimiting: Delimiting,
    pub place: Placement,
    pub role: QuoteRole,
    pub spans_lines: bool,
    /// Whether each opening mark within it needs a closing mark of its own.
    pub nests: bool,
    /// Whether the closing mark counts in small and capital letters alike, as `</pre` does.
    pub ignores_case: bool,
    pub escape: Escape,
    /// The mark that starts code within it, up to the matching bracket. Empty if there is none.
    pub interpolation: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) enum QuoteRole {
    String,
    Comment,
}

/// How the text around the opening mark decides where a literal ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) enum Delimiting {
    /// `"a"`: the closing mark is always the same.
    Fixed,
    /// `r##"a"##`: the hashes before the opening mark follow the closing one.
    Hashes,
    /// `R"x(a)x"`, `[==[a]==]`, `$x$a$x$`: the name between the opening mark and this byte stands in the closing mark,
    /// after its first byte.
    NameUpTo(u8),
    /// `""""a""""`: as many quotes close it as open it.
    Run,
    /// `%q{a}`, `~s|a|`: the sign after the opening mark, or after one more letter, is the delimiter.
    Delimiter,
    /// `q'[a]'`: like a delimiter, with the closing mark after it.
    DelimiterAndMark,
    /// Perl's `q{a}` and `s/a/b/`, where the opening mark is the delimiter.
    Operator,
    /// `'a'` and `'\n'`, where `'` is otherwise no quote.
    Character,
    /// `\"`, `?"`, `$"`: the mark makes a plain character of the sign after it.
    Sign,
    /// JavaScript's `/[/]/`, which ends on its line.
    Pattern,
}

/// Where the opening mark counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) enum Placement {
    Anywhere,
    /// In the first column.
    LineStart,
    /// Not right after a letter or digit.
    WordStart,
    /// Not within a number, as in `1'000`.
    OutsideNumbers,
    /// Where an operand may start and an operator may not.
    Operand,
    /// Where a value of data starts.
    Value,
    /// Not before a quote, as in `url("a")`.
    Unquoted,
}

/// How the closing mark is kept from closing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) enum Escape {
    None,
    /// By this byte before it.
    After(u8),
    /// By writing it twice.
    Doubled,
    /// By one of these bytes after it.
    Before(&'static str),
}

/// A string on one line, with backslashes.
pub(super) const fn short(mark: &'static str) -> Quote {
    Quote { spans_lines: false, ..long(mark) }
}

/// A string on any number of lines, with backslashes.
pub(super) const fn long(mark: &'static str) -> Quote {
    raw(mark, mark).escaping(Escape::After(b'\\'))
}

/// A string on any number of lines, in which only the closing mark counts.
pub(super) const fn raw(open: &'static str, close: &'static str) -> Quote {
    Quote {
        prefixes: &[],
        open,
        close,
        delimiting: Delimiting::Fixed,
        place: Placement::Anywhere,
        role: QuoteRole::String,
        spans_lines: true,
        nests: false,
        ignores_case: false,
        escape: Escape::None,
        interpolation: "",
    }
}

pub(super) const fn doubled(open: &'static str, close: &'static str) -> Quote {
    raw(open, close).escaping(Escape::Doubled)
}

pub(super) const fn comment(open: &'static str, close: &'static str) -> Quote {
    Quote { role: QuoteRole::Comment, ..raw(open, close) }
}

pub(super) const fn sign(mark: &'static str) -> Quote {
    short(mark).delimited(Delimiting::Sign)
}

impl Quote {
    /// Text in which nothing counts but a closing mark that the scanner chooses, such as that of an attribute.
    pub const VERBATIM: &'static Quote = &Quote { ignores_case: true, ..raw("", "") };

    pub(super) const fn after(self, prefixes: &'static [&'static str]) -> Self {
        Quote { prefixes, ..self }
    }

    pub(super) const fn delimited(self, delimiting: Delimiting) -> Self {
        Quote { delimiting, ..self }
    }

    pub(super) const fn at(self, place: Placement) -> Self {
        Quote { place, ..self }
    }

    pub(super) const fn nesting(self) -> Self {
        Quote { nests: true, ..self }
    }

    pub(super) const fn on_one_line(self) -> Self {
        Quote { spans_lines: false, ..self }
    }

    pub(super) const fn escaping(self, escape: Escape) -> Self {
        Quote { escape, ..self }
    }

    pub(super) const fn interpolating(self, interpolation: &'static str) -> Self {
        Quote { interpolation, ..self }
    }

    /// Whether `line` would end such a literal, if it began within one. Those that any sign may close are left out,
    /// or every line would.
    pub(super) fn may_close(&self, line: &[u8]) -> bool {
        let is_common = matches!(
            self.delimiting,
            Delimiting::Fixed | Delimiting::Hashes | Delimiting::Run | Delimiting::NameUpTo(_)
        ) && !matches!(self.place, Placement::Operand | Placement::Unquoted);
        if !self.spans_lines || !is_common {
            return false;
        }
        if self.open.ends_with(self.close) {
            // The second of two such marks opens the string again.
            return line.find_iter(self.close).count() % 2 == 1;
        }
        line.contains_str(self.close)
    }
}
