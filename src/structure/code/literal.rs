//! Where a string or a block comment ends, once its opening mark has been found.

use bstr::ByteSlice;
use smallvec::SmallVec;

use super::{Part, is_word};
use crate::structure::language::{Escape, Quote, Role, Tag};
use crate::text::chunk;

type Mark = SmallVec<[u8; 16]>;

/// No tag or pattern is longer, and searching a huge line from each of its marks would be quadratic.
const MAX_TAG: usize = 256;
const MAX_PATTERN: usize = 2000;

/// A string or comment whose end has not come yet.
#[derive(Clone, Debug)]
pub(super) struct Literal {
    pub quote: &'static Quote,
    pub part: Part,
    /// If it starts with a line end, the rest must start a line.
    close: Mark,
    /// The mark that takes one more closing mark. Empty if there is none.
    nested_open: Mark,
    /// How many closing marks are due.
    depth: u32,
}

/// What an opening mark starts.
pub(super) enum Opened {
    /// A literal, whose opening mark has this length.
    Literal(Literal, usize),
    /// A whole literal of this length.
    Whole(usize),
    /// A literal that should end on its line, and does not.
    Broken,
}

/// What ends the text of a literal on one line. Each offset lies past the mark.
pub(super) enum Stop {
    LineEnd,
    Close(usize),
    Interpolation(usize),
}

impl Literal {
    fn new(quote: &'static Quote, close: &[u8]) -> Self {
        let part = if quote.role == Role::Comment { Part::Comment } else { Part::String };
        let nested_open = if quote.nests { Mark::from_slice(quote.open.as_bytes()) } else { Mark::new() };
        Literal { quote, part, close: Mark::from_slice(close), nested_open, depth: 1 }
    }

    /// Text that is taken as it stands, up to `close` in letters of either case.
    pub fn verbatim_until(close: &[u8]) -> Self {
        Literal::new(Quote::VERBATIM, close)
    }

    /// What `quote` makes of the text `from` its opening mark on, after the text `before` it on the line.
    #[inline]
    pub fn open(quote: &'static Quote, before: &[u8], from: &[u8]) -> Option<Opened> {
        let open_len = quote.open.len();
        let close = quote.close.as_bytes();
        let rest = &from[open_len..];
        let opened = |close: &[u8], tag_len: usize| Opened::Literal(Literal::new(quote, close), open_len + tag_len);
        if quote.tag == Tag::Hashes {
            let (before, hashes) = before.split_at(before.len() - run_len(before.iter().rev(), b'#'));
            let is_marked =
                if quote.prefixes.is_empty() { !hashes.is_empty() } else { prefix(quote, before).is_some() };
            return is_marked.then(|| opened(&[close, hashes].concat(), 0));
        }
        let prefix = if quote.prefixes.is_empty() { "" } else { prefix(quote, before)? };
        match quote.tag {
            Tag::None if close.is_empty() => Some(Opened::Whole(open_len)),
            Tag::None | Tag::Hashes => Some(opened(close, 0)),
            Tag::NameUpTo(end) => {
                let name = name_up_to(end, rest)?;
                Some(opened(&[&close[..1], name, &close[1..]].concat(), name.len() + 1))
            }
            Tag::Run => {
                let more = run_len(rest.iter(), close[0]);
                Some(opened(&from[..open_len + more], more))
            }
            Tag::Delimiter => {
                let at = delimiter_offset(quote, rest)?;
                Some(Opened::Literal(Literal::delimited(quote, rest[at]), open_len + at + 1))
            }
            Tag::DelimiterAndMark => Some(opened(&[&[twin(*rest.first()?)], close].concat(), 1)),
            Tag::Operator => {
                // `$s/2` divides a variable.
                let sigil = before[..before.len() - prefix.len()].last();
                if sigil.is_some_and(|sigil| b"$@%&*>-:".contains(sigil)) {
                    return None;
                }
                let mut literal = Literal::delimited(quote, from[0]);
                let has_replacement = matches!(prefix, "s" | "tr" | "y") && literal.nested_open.is_empty();
                literal.depth += u32::from(has_replacement);
                Some(Opened::Literal(literal, open_len))
            }
            Tag::Character => character_len(from).map(Opened::Whole),
            Tag::Sign => sign_len(from).map(Opened::Whole),
            Tag::Pattern => Some(pattern_len(from).map_or(Opened::Broken, Opened::Whole)),
        }
    }

    fn delimited(quote: &'static Quote, delimiter: u8) -> Self {
        let mut literal = Literal::new(quote, &[twin(delimiter)]);
        if twin(delimiter) != delimiter {
            literal.nested_open.push(delimiter);
        }
        literal
    }

    /// Whether its line end is what closes it.
    pub fn ends_with_line(&self) -> bool {
        self.close[..] == *b"\n"
    }

    pub fn is_closed_within(&self, line: &[u8]) -> bool {
        memchr::memchr_iter(self.close[0], line).any(|at| self.closes(&line[at..]))
    }

    #[inline]
    fn closes(&self, text: &[u8]) -> bool {
        let Some(start) = text.get(..self.close.len()) else { return false };
        let is_verbatim = self.quote.open.is_empty();
        if is_verbatim { start.eq_ignore_ascii_case(&self.close) } else { start.iter().eq(&self.close) }
    }

    /// Goes through its text in `line`, starting at `at`.
    #[inline]
    pub fn scan(&mut self, line: &[u8], mut at: usize) -> Stop {
        if let [b'\n', close @ ..] = &self.close[..] {
            let closes = at == 0 && !close.is_empty() && line.starts_with(close);
            return if closes { Stop::Close(close.len()) } else { Stop::LineEnd };
        }
        let interpolation = self.quote.interpolation.as_bytes();
        let escape = if let Escape::After(byte) = self.quote.escape { Some(byte) } else { None };
        let opener = interpolation.first().or(self.nested_open.first()).copied();
        let marks = [self.close[0], escape.unwrap_or(self.close[0]), opener.unwrap_or(self.close[0])];
        while at < line.len() {
            let Some(skipped) = chunk::find(&line[at..], |chunk| chunk.among(&marks), |_| true) else { break };
            at += skipped;
            let rest = &line[at..];
            if !interpolation.is_empty() && rest.starts_with(interpolation) {
                if interpolation != b"{" || !rest.starts_with(b"{{") {
                    return Stop::Interpolation(at + interpolation.len());
                }
                at += "{{".len();
            } else if Some(rest[0]) == escape {
                // Where a brace is escaped by doubling it, a backslash does not escape it.
                let is_before_brace = interpolation == b"{" && rest.get(1) == Some(&b'{');
                at += if is_before_brace { 1 } else { 2 };
            } else if self.closes(rest) {
                at += self.close.len();
                if self.is_escaped_by(&line[at..]) {
                    at += 1;
                } else if self.depth == 1 {
                    return Stop::Close(at);
                } else {
                    self.depth -= 1;
                }
            } else if !self.nested_open.is_empty() && rest.starts_with(&self.nested_open) {
                self.depth += 1;
                at += self.nested_open.len();
            } else {
                at += 1;
            }
        }
        Stop::LineEnd
    }

    /// Whether the text `after` a closing mark keeps it from closing.
    fn is_escaped_by(&self, after: &[u8]) -> bool {
        match self.quote.escape {
            Escape::Doubled => after.starts_with(&self.close),
            Escape::Before(signs) => after.first().is_some_and(|sign| signs.as_bytes().contains(sign)),
            Escape::None | Escape::After(_) => false,
        }
    }
}

fn run_len<'t>(bytes: impl Iterator<Item = &'t u8>, byte: u8) -> usize {
    bytes.take(MAX_TAG).take_while(|&&other| other == byte).count()
}

/// The prefix of `quote` that ends `before`, and is not the end of a longer word.
fn prefix(quote: &Quote, before: &[u8]) -> Option<&'static str> {
    let last = *before.last()?;
    quote.prefixes.iter().copied().find(|prefix| {
        let prefix = prefix.as_bytes();
        let Some(rest) = (prefix.last() == Some(&last)).then(|| before.strip_suffix(prefix)).flatten() else {
            return false;
        };
        !(is_word(prefix[0]) && rest.last().copied().is_some_and(is_word))
    })
}

fn twin(delimiter: u8) -> u8 {
    match delimiter {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        other => other,
    }
}

/// The tag that starts `text`, if the byte `end` follows it.
fn name_up_to(end: u8, text: &[u8]) -> Option<&[u8]> {
    let belongs = |&&byte: &&u8| match end {
        b'[' => byte == b'=',
        b'(' => byte.is_ascii_graphic() && !b"()\\".contains(&byte),
        _ => is_word(byte),
    };
    let len = text.iter().take(MAX_TAG).take_while(belongs).count();
    (text.get(len) == Some(&end)).then_some(&text[..len])
}

/// Where the delimiter stands in what follows the `%` of `%w[a]` or the `~` of `~r/a/`.
fn delimiter_offset(quote: &Quote, text: &[u8]) -> Option<usize> {
    let letters = usize::from(text.first()?.is_ascii_alphabetic());
    let is_sigil = quote.open == "~";
    let is_kind = if letters == 0 { !is_sigil && text[0] != b'=' } else { is_sigil || b"qQwWiIrsx".contains(&text[0]) };
    let is_heredoc = is_sigil && (text[letters..].starts_with(b"\"\"\"") || text[letters..].starts_with(b"'''"));
    let delimiter = *text.get(letters)?;
    (is_kind && !is_heredoc && delimiter.is_ascii_punctuation() && delimiter != b'_').then_some(letters)
}

fn character_len(text: &[u8]) -> Option<usize> {
    const LONGEST: usize = r"'\u{10FFFF}'".len();
    if text.get(1) == Some(&b'\\') {
        let escaped = r"'\n".len();
        return Some(escaped + text.get(escaped..text.len().min(LONGEST))?.find_byte(b'\'')? + 1);
    }
    let close = 1 + bstr::decode_utf8(&text[1..]).1;
    (text.get(close) == Some(&b'\'')).then_some(close + 1)
}

/// The length of `\"`, `$"` or `?\"`. After `$`, a brace, dollar or underscore starts a variable's name.
fn sign_len(text: &[u8]) -> Option<usize> {
    match *text {
        [b'$', b'{' | b'$' | b'_', ..] => None,
        [b'?' | b'$', b'\\', sign, ..] if text[0] == b'?' || b"\"'".contains(&sign) => Some(3),
        [_, sign, ..] if sign.is_ascii_punctuation() => Some(2),
        _ => None,
    }
}

fn pattern_len(text: &[u8]) -> Option<usize> {
    let mut in_class = false;
    let mut at = 1;
    while at < MAX_PATTERN {
        match text.get(at)? {
            b'\\' => at += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
    None
}
