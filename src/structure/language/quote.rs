//! The ways to write a string or a block comment.

use bstr::ByteSlice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) struct Quote {
    /// If there are any, one of them must stand right before the opening mark, as `r` does in `r"a"`.
    pub prefixes: &'static [&'static str],
    pub open: &'static str,
    pub close: &'static str,
    pub tag: Tag,
    pub place: Place,
    pub role: Role,
    pub spans_lines: bool,
    /// Whether each opening mark within it needs a closing mark of its own.
    pub nests: bool,
    pub escape: Escape,
    /// The mark that starts code within it, up to the matching bracket. Empty if there is none.
    pub interpolation: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) enum Role {
    String,
    Comment,
}

/// How the text around the opening mark decides where a literal ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) enum Tag {
    /// It does not.
    None,
    /// `r##"a"##`: the hashes before the opening mark follow the closing one.
    Hashes,
    /// `R"x(a)x"`, `[==[a]==]`, `$x$a$x$`: the name between the opening mark and this byte stands in the closing mark,
    /// after its first byte.
    NameUpTo(u8),
    /// `""""a""""`: as many quotes close it as open it.
    Run,
    /// `%q{a}`, `~s|a|`: the sign after the opening mark, or after one more letter, is closed by itself or its twin.
    Delimiter,
    /// `q'[a]'`: like a delimiter, with the closing mark after it.
    DelimiterAndMark,
    /// Perl's `q{a}` and `s/a/b/`, where the opening mark is the delimiter.
    Operator,
    /// `'a'` and `'\n'`, where `'` is otherwise no quote.
    Character,
    /// `\"`, `?"`, `$"`: the mark takes the meaning from one sign.
    Sign,
    /// JavaScript's `/[/]/`, which ends on its line.
    Pattern,
}

/// Where the opening mark counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) enum Place {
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
        tag: Tag::None,
        place: Place::Anywhere,
        role: Role::String,
        spans_lines: true,
        nests: false,
        escape: Escape::None,
        interpolation: "",
    }
}

pub(super) const fn doubled(open: &'static str, close: &'static str) -> Quote {
    raw(open, close).escaping(Escape::Doubled)
}

pub(super) const fn comment(open: &'static str, close: &'static str) -> Quote {
    Quote { role: Role::Comment, ..raw(open, close) }
}

pub(super) const fn sign(mark: &'static str) -> Quote {
    short(mark).tagged(Tag::Sign)
}

impl Quote {
    /// Text in which nothing counts but a closing mark that the scanner chooses, such as that of an attribute.
    pub const VERBATIM: &'static Quote = &raw("", "");

    pub(super) const fn after(self, prefixes: &'static [&'static str]) -> Self {
        Quote { prefixes, ..self }
    }

    pub(super) const fn tagged(self, tag: Tag) -> Self {
        Quote { tag, ..self }
    }

    pub(super) const fn at(self, place: Place) -> Self {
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

    /// Whether `line` would end such a literal, if it began within one. Rare tags are left out, or any line would.
    pub(super) fn may_close(&self, line: &[u8]) -> bool {
        let is_common = matches!(self.tag, Tag::None | Tag::Hashes | Tag::Run | Tag::NameUpTo(_))
            && !matches!(self.place, Place::Operand | Place::Unquoted);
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
