//! Where a string or a block comment ends, once its opening mark has been found.

use bstr::ByteSlice;
use smallvec::SmallVec;

use super::{CodePart, is_word};
use crate::structure::language::{Delimiting, Escape, Quote, QuoteRole};
use crate::text::chunk;

type MarkBytes = SmallVec<[u8; 16]>;

/// No delimiter or pattern is longer, and searching a huge line from each of its marks would be quadratic.
const MAX_DELIMITER: usize = 256;
const MAX_PATTERN: usize = 2000;

/// A string or comment whose end has not come yet.
#[derive(Clone, Debug)]
pub(super) struct Literal {
    pub quote: &'static Quote,
    pub part: CodePart,
    /// If it starts with a line end, the rest must start a line.
    close: MarkBytes,
    /// The mark that takes one more closing mark. Empty if there is none.
    nested_open: MarkBytes,
    /// How many closing marks are due.
    depth: u32,
    /// Whether it is the first half of Perl's `s{a}{b}`, whose second has delimiters of its own.
    pub awaits_replacement: bool,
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
pub(super) enum Pause {
    LineEnd,
    Close(usize),
    Interpolation(usize),
}

impl Literal {
    fn new(quote: &'static Quote, close: &[u8]) -> Self {
        let part = if quote.role == QuoteRole::Comment { CodePart::Comment } else { CodePart::String };
        let nested_open = if quote.nests { MarkBytes::from_slice(quote.open.as_bytes()) } else { MarkBytes::new() };
        Literal { quote, part, close: MarkBytes::from_slice(close), nested_open, depth: 1, awaits_replacement: false }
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
        let opened = |close: &[u8], more: usize| Opened::Literal(Literal::new(quote, close), open_len + more);
        let hashes_follow_prefix = quote.delimiting == Delimiting::Hashes;
        let prefix = if quote.prefixes.is_empty() || hashes_follow_prefix { "" } else { prefix(quote, before)? };
        match quote.delimiting {
            // F#'s `(*)`
            Delimiting::Fixed if close.is_empty() => Some(Opened::Whole(open_len)),
            Delimiting::Fixed => Some(opened(close, 0)),
            // `r#"` is closed by `"#`.
            Delimiting::Hashes => Some(opened(&[close, opening_hashes(quote, before)?].concat(), 0)),
            // `[==[` is closed by `]==]`, and `R"x(` by `)x"`.
            Delimiting::NameUpTo(end) => {
                let name = name_up_to(end, rest)?;
                let (before_name, after_name) = close.split_at(1);
                Some(opened(&[before_name, name, after_name].concat(), name.len() + 1))
            }
            // `""""` is closed by `""""`.
            Delimiting::Run => {
                let more = run_len(rest.iter(), close[0]);
                Some(opened(&from[..open_len + more], more))
            }
            // `%w[` is closed by `]`.
            Delimiting::Delimiter => {
                let at = delimiter_offset(quote, rest)?;
                Some(Opened::Literal(Literal::delimited(quote, rest[at]), open_len + at + 1))
            }
            // `q'[` is closed by `]'`.
            Delimiting::DelimiterAndMark => Some(opened(&[&[closing_delimiter(*rest.first()?)], close].concat(), 1)),
            Delimiting::Operator => {
                // `$s/2` divides a variable.
                let is_name =
                    before[..before.len() - prefix.len()].last().is_some_and(|sigil| b"$@%&*>-:#".contains(sigil));
                (!is_name).then(|| Opened::Literal(Literal::of_operator(quote, prefix, from[0]), open_len))
            }
            Delimiting::Character => character_len(from).map(Opened::Whole),
            Delimiting::Sign => sign_len(from).map(Opened::Whole),
            Delimiting::Pattern => Some(pattern_len(from).map_or(Opened::Broken, Opened::Whole)),
        }
    }

    /// What follows one of Perl's quoting operators, such as `q` or `s`.
    fn of_operator(quote: &'static Quote, operator: &str, delimiter: u8) -> Self {
        let literal = Literal::delimited(quote, delimiter);
        let is_bracket = closing_delimiter(delimiter) != delimiter;
        match operator {
            "s" | "tr" | "y" if is_bracket => Literal { awaits_replacement: true, ..literal },
            // `s/a/b/` ends at the second closing mark.
            "s" | "tr" | "y" => Literal { depth: 2, ..literal },
            _ => literal,
        }
    }

    /// Text up to the same `delimiter`, or up to the bracket that matches it.
    pub fn delimited(quote: &'static Quote, delimiter: u8) -> Self {
        let mut literal = Literal::new(quote, &[closing_delimiter(delimiter)]);
        if closing_delimiter(delimiter) != delimiter {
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
        if self.quote.ignores_case { start.eq_ignore_ascii_case(&self.close) } else { start.iter().eq(&self.close) }
    }

    /// Goes through its text in `line`, starting at `at`, and counts the marks that nest on the way.
    #[inline]
    pub fn scan(&mut self, line: &[u8], mut at: usize) -> Pause {
        if let [b'\n', close @ ..] = &self.close[..] {
            let closes = at == 0 && !close.is_empty() && line.starts_with(close);
            return if closes { Pause::Close(close.len()) } else { Pause::LineEnd };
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
                let is_escaped_brace = interpolation == b"{" && rest.starts_with(b"{{");
                if !is_escaped_brace {
                    return Pause::Interpolation(at + interpolation.len());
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
                    return Pause::Close(at);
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
        Pause::LineEnd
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
    bytes.take(MAX_DELIMITER).take_while(|&&other| other == byte).count()
}

/// The hashes that end `before`, if they make a raw string: after a prefix as in Rust's `r#"`,
/// or alone as in Swift's `#"`.
fn opening_hashes<'t>(quote: &Quote, before: &'t [u8]) -> Option<&'t [u8]> {
    let (before, hashes) = before.split_at(before.len() - run_len(before.iter().rev(), b'#'));
    let is_raw = if quote.prefixes.is_empty() { !hashes.is_empty() } else { prefix(quote, before).is_some() };
    is_raw.then_some(hashes)
}

/// The prefix of `quote` that ends `before`, and is not the end of a longer word.
fn prefix(quote: &Quote, before: &[u8]) -> Option<&'static str> {
    let last = *before.last()?;
    quote.prefixes.iter().copied().find(|prefix| {
        let prefix = prefix.as_bytes();
        // Most prefixes differ in their last byte, which is quicker to compare.
        if prefix.last() != Some(&last) {
            return false;
        }
        let Some(rest) = before.strip_suffix(prefix) else { return false };
        !(is_word(prefix[0]) && rest.last().copied().is_some_and(is_word))
    })
}

fn closing_delimiter(delimiter: u8) -> u8 {
    match delimiter {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        other => other,
    }
}

/// The name that starts `text`, if the byte `end` follows it.
fn name_up_to(end: u8, text: &[u8]) -> Option<&[u8]> {
    let belongs = |&&byte: &&u8| match end {
        b'[' => byte == b'=',
        b'(' => byte.is_ascii_graphic() && !b"()\\".contains(&byte),
        _ => is_word(byte),
    };
    let len = text.iter().take(MAX_DELIMITER).take_while(belongs).count();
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

/// The length of an escaped sign such as the shell's `\"`, a variable such as Perl's `$"`, or a character such as
/// Ruby's `?"`.
fn sign_len(text: &[u8]) -> Option<usize> {
    match *text {
        // `${a}`, `$$a` and `$_a` go on with a name.
        [b'$', b'{' | b'$' | b'_', ..] => None,
        // Ruby's `?\n`, and Erlang's `$\"`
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
