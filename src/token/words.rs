//! Splits text into words. White space, and comment markers in the margin, lie between tokens.

use unicode_normalization::char::is_combining_mark;

use super::breaks::{self, LineStart, Role};
use super::landmarks::Place;
use super::scan::Scan;
use super::spellings::MAX_PACKED;
use crate::engine::Break;
use crate::text::{self, lines, margin};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Words {
    /// Whether comment markers and the numbers of list items are skipped like indentation.
    pub margins: bool,
    /// A word of more bytes than this is split into its characters.
    pub max_word: usize,
}

/// What lies before a token.
enum Space {
    None,
    InLine,
    Lines(LineStart),
}

struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
    line_start: usize,
    margins: bool,
    in_block_comment: bool,
}

impl Words {
    pub(super) fn scan<'a>(self, text: &'a [u8], scan: &mut Scan<'a, '_>) {
        let at = text::body_start(text);
        let mut cursor = Cursor { text, at, line_start: at, margins: self.margins, in_block_comment: false };
        cursor.skip_margin();
        if scan.old.is_none() {
            scan.landmarks.start_file(text);
        }
        let mut role = Role::Other;
        while cursor.at < text.len() {
            (cursor.at, role) = self.scan_ascii(text, cursor.at, role, scan);
            let space = cursor.skip_space();
            if cursor.at == text.len() {
                break;
            }
            let before;
            if let Space::Lines(line) = space {
                before = cursor.pass_known_lines(breaks::at_line_start(role, line, Role::of(&text[cursor.at..])), scan);
                role = Role::of(&text[cursor.at..]);
            } else {
                (before, role) = breaks::in_line(role, matches!(space, Space::InLine), Role::of(&text[cursor.at..]));
            }
            let (start, rest) = (cursor.at, &text[cursor.at..]);
            let word = &rest[..token_len(rest)];
            cursor.at += word.len();
            if word.len() <= self.max_word {
                scan.push(rest, word.len(), start, before);
            } else {
                let mut at = start;
                for character in text::graphemes(word) {
                    scan.push(character, character.len(), at, if at == start { before } else { Break::new(0, false) });
                    at += character.len();
                }
            }
        }
    }

    /// The usual case, with few branches: ASCII tokens with at most one space between them.
    /// Returns where that ends, and the role of the last token.
    #[inline(never)]
    fn scan_ascii<'a>(self, text: &'a [u8], mut at: usize, mut role: Role, scan: &mut Scan<'a, '_>) -> (usize, Role) {
        while let Some(ahead) = text[at..].first_chunk::<9>() {
            let spaced = ahead[0] == b' ';
            let Some(bytes) = ahead[usize::from(spaced)..].first_chunk::<8>() else { break };
            let (packed, start) = (u64::from_le_bytes(*bytes), at + usize::from(spaced));
            let mut len = ascii_word_len(packed).max(1);
            if len == 8 {
                len += ascii_run(&text[start + 8..]);
            }
            if !bytes[0].is_ascii_graphic()
                || bytes[0] == b'\\'
                || len > self.max_word
                || text.get(start + len).is_none_or(|next| !next.is_ascii())
            {
                break;
            }
            let before;
            (before, role) = breaks::in_line(role, spaced, Role::of_ascii(bytes[0]));
            let id = if len <= MAX_PACKED {
                scan.spellings.number_packed(packed, len)
            } else {
                scan.spellings.number(&text[start..], len)
            };
            scan.tokens.push(id, start, before);
            at = start + len;
        }
        (at, role)
    }
}

/// How many of eight bytes, from the lowest, are ASCII letters, digits or underscores.
#[inline]
fn ascii_word_len(bytes: u64) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    const HIGH_BITS: u64 = ONES * 0x80;
    // Adding makes a byte's high bit say whether it reaches a bound; seven-bit bytes cannot carry.
    let within = |bytes: u64, low: u8, high: u8| {
        (bytes + ONES * u64::from(0x80 - low)) & !(bytes + ONES * u64::from(0x7f - high))
    };
    let ascii = bytes & !HIGH_BITS;
    let is_word = within(ascii | (ONES * 0x20), b'a', b'z') | within(ascii, b'0', b'9') | within(ascii, b'_', b'_');
    ((!is_word | bytes) & HIGH_BITS).trailing_zeros() as usize / 8
}

/// How many ASCII letters, digits and underscores start `text`.
#[inline]
fn ascii_run(text: &[u8]) -> usize {
    let (words, rest) = text.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        if let len @ ..8 = ascii_word_len(u64::from_le_bytes(word)) {
            return 8 * index + len;
        }
    }
    8 * words.len() + rest.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
}

impl Cursor<'_> {
    /// At the first token of a line, skips the lines that the old side has scanned already.
    /// Returns the break before the token that is then next.
    fn pass_known_lines(&mut self, before: Break, scan: &mut Scan) -> Break {
        let mut place = Place { line_start: self.line_start, start: self.at, before };
        match scan.old {
            _ if self.in_block_comment => {}
            None => scan.landmarks.note(self.text, self.line_start, &scan.tokens),
            Some(old) => place = scan.landmarks.copy(self.text, place, old, &mut scan.tokens).unwrap_or(place),
        }
        (self.line_start, self.at) = (place.line_start, place.start);
        place.before
    }

    fn skip_space(&mut self) -> Space {
        let start = self.at;
        let mut line: Option<LineStart> = None;
        while let Some(&byte) = self.text.get(self.at) {
            if lines::is_newline(byte) {
                let previous_line_len = self.at - self.line_start;
                self.at += if self.text[self.at..].starts_with(b"\r\n") { 2 } else { 1 };
                self.line_start = self.at;
                line =
                    Some(LineStart { after_blank_line: line.is_some(), indent: self.skip_margin(), previous_line_len });
            } else if text::is_ascii_space(byte) {
                self.at += 1;
            } else if !byte.is_ascii()
                && let (Some(character), len) = bstr::decode_utf8(&self.text[self.at..])
                && character.is_whitespace()
            {
                self.at += len;
            } else {
                break;
            }
        }
        line.map_or(if self.at == start { Space::None } else { Space::InLine }, Space::Lines)
    }

    /// Returns the width of the indentation.
    fn skip_margin(&mut self) -> usize {
        let (len, indent) = breaks::indent_of(&self.text[self.at..]);
        self.at += len;
        let line = &self.text[self.at..];
        let is_marked = self.margins && line.first().is_some_and(|&first| margin::is_marker_byte(first));
        let marker = if is_marked { margin::marker_len(line, self.in_block_comment) } else { 0 };
        self.in_block_comment = is_marked && (line.starts_with(b"/*") || (marker == 1 && line[0] == b'*'));
        self.at += if is_marked || !self.margins { marker } else { margin::number_len(line) };
        indent
    }
}

/// The length of the token that starts non-empty `text`.
pub(crate) fn token_len(text: &[u8]) -> usize {
    // A TeX command is one word, or its backslash would be matched with that of any other.
    if let [b'\\', name @ ..] = text
        && let len @ 2.. = name.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()
    {
        return 1 + len;
    }
    let mut len = 0;
    loop {
        len += ascii_run(&text[len..]);
        if len > 0 && text.get(len).is_none_or(u8::is_ascii) {
            return len;
        }
        match bstr::decode_utf8(&text[len..]) {
            (Some(next), size) if !next.is_ascii() && (is_letter(next) || (len > 0 && continues_word(next))) => {
                len += size
            }
            _ if len == 0 => return text::grapheme_len(text),
            _ => return len,
        }
    }
}

fn is_letter(character: char) -> bool {
    match character {
        '\u{410}'..='\u{44f}' => true,
        '\u{2000}'..='\u{206f}' => false,
        _ => !is_unspaced(character) && character.is_alphanumeric(),
    }
}

fn continues_word(character: char) -> bool {
    matches!(character, '\u{200c}' | '\u{200d}') || is_combining_mark(character)
}

/// Scripts written without spaces, where each character is a word: Thai, Lao, Tibetan, Myanmar,
/// Khmer, kana and Han.
pub(crate) fn is_unspaced(character: char) -> bool {
    matches!(character,
        '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{3005}'..='\u{30ff}' | '\u{31f0}'..='\u{9fff}'
        | '\u{f900}'..='\u{faff}' | '\u{ff66}'..='\u{ff9f}' | '\u{20000}'..='\u{3ffff}')
}

pub(crate) fn count_words(mut text: &[u8]) -> usize {
    let mut count = 0;
    while let (first, len @ 1..) = bstr::decode_utf8(text) {
        let is_space = first.is_some_and(char::is_whitespace);
        count += usize::from(!is_space);
        text = &text[if is_space { len } else { token_len(text) }..];
    }
    count
}
