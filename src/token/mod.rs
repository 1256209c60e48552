//! Turns texts into sequences of token ids for the engine, and token positions back into bytes.

mod breaks;
mod landmarks;
mod scan;
mod spellings;
#[cfg(test)]
mod tests;
mod vocabulary;
mod words;

use std::ops::Range;

use bstr::ByteSlice;
pub(crate) use vocabulary::composed;
pub(crate) use words::{Words, count_words, is_unspaced};

use crate::Ignore;
use crate::engine::{Break, Sides};
use crate::pair::{Pair, Side};
use crate::text::{self, lines};
use breaks::{LineStart, Role};
use landmarks::Landmarks;
use scan::{Scan, Scanned};
use spellings::Spellings;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Lexer {
    Words(Words),
    /// Lines, equal whatever their line ends.
    Lines,
    /// Lines as `patch` sees them: up to each LF, byte for byte.
    RawLines,
    /// Every grapheme cluster, white space included.
    Graphemes,
}

impl Lexer {
    pub fn is_lines(self) -> bool {
        matches!(self, Lexer::Lines | Lexer::RawLines)
    }

    /// A low estimate, as untouched capacity costs nothing and growing does.
    fn bytes_per_token(self) -> usize {
        match self {
            Lexer::Words(_) => 3,
            Lexer::Lines | Lexer::RawLines => 24,
            Lexer::Graphemes => 1,
        }
    }

    fn scan<'a>(self, text: &'a [u8], scan: &mut Scan<'a, '_>) {
        let mut at = text::body_start(text);
        match self {
            Lexer::Words(words) => words.scan(text, scan),
            Lexer::Lines => scan_lines(lines::split(&text[at..]), at, scan),
            Lexer::RawLines => scan_lines(text.lines_with_terminator(), 0, scan),
            Lexer::Graphemes => {
                for character in text::graphemes(&text[at..]) {
                    scan.push(character, character.len(), at, Break::new(0, false));
                    at += character.len();
                }
            }
        }
        scan.tokens.end_file(text.len());
    }
}

fn scan_lines<'a>(lines: impl Iterator<Item = &'a [u8]>, mut at: usize, scan: &mut Scan<'a, '_>) {
    let role = |byte: Option<&u8>| byte.map_or(Role::Other, |&byte| Role::of_ascii(byte));
    let mut previous: &[u8] = &[];
    for line in lines {
        let visible = line.trim_ascii();
        let start = LineStart {
            after_blank_line: previous.is_empty(),
            indent: breaks::indent_of(line).1,
            previous_line_len: 0,
        };
        scan.tokens.push(
            scan.spellings.number_anew(line),
            at,
            breaks::at_line_start(role(previous.last()), start, role(visible.first())),
        );
        at += line.len();
        previous = visible;
    }
}

/// The tokens of all files of both sides.
pub(crate) struct Tokens<'a> {
    pub sides: Sides,
    pub texts: Pair<Vec<&'a [u8]>>,
    pub lexer: Lexer,
    starts: Pair<Vec<u32>>,
    /// The id of each bracket, and what it adds to the depth.
    brackets: Vec<(u32, isize)>,
}

impl<'a> Tokens<'a> {
    pub fn new(texts: Pair<Vec<&'a [u8]>>, lexer: Lexer, ignore: Ignore) -> Self {
        let (mut spellings, mut landmarks) = (Spellings::new(), Landmarks::default());
        let mut scan = |side: Side, old: Option<&Scanned>| {
            let size: usize = texts[side].iter().map(|text| text.len() + 2).sum();
            let tokens = Scanned::new(side, size / lexer.bytes_per_token());
            let mut scan = Scan { tokens, spellings: &mut spellings, landmarks: &mut landmarks, old };
            texts[side].iter().for_each(|text| lexer.scan(text, &mut scan));
            (scan.tokens, spellings.len())
        };
        let (old, old_spellings) = scan(Side::Old, None);
        let (new, _) = scan(Side::New, Some(&old));
        let entries = vocabulary::number(&spellings, old_spellings, lexer, ignore);
        let (mut sides, starts) = (Pair::new(old.sequence, new.sequence), Pair::new(old.starts, new.starts));
        Side::BOTH.into_iter().for_each(|side| sides[side].renumber(&entries));
        let bracket = |(number, &(id, _)): (usize, &(u32, u16))| match spellings.bytes(number) {
            b"(" | b"[" | b"{" => Some((id, 1)),
            b")" | b"]" | b"}" => Some((id, -1)),
            _ => None,
        };
        let brackets =
            if lexer.is_lines() { Vec::new() } else { entries.iter().enumerate().filter_map(bracket).collect() };
        Tokens { sides, texts, lexer, starts, brackets }
    }

    pub fn nesting(&self, id: u32) -> isize {
        self.brackets.iter().find(|bracket| bracket.0 == id).map_or(0, |bracket| bracket.1)
    }

    /// The offset of a token in its file. The separator after a file stands at the file's end.
    pub fn start(&self, side: Side, token: usize) -> usize {
        self.starts[side][token] as usize
    }

    /// The end of a token, which lies in `text`.
    pub fn end(&self, side: Side, text: &[u8], token: usize) -> usize {
        let (start, next) = (self.start(side, token), self.start(side, token + 1));
        match self.lexer {
            Lexer::Words(_) => start + words::token_len(&text[start..next]),
            _ => next,
        }
    }

    /// The bytes from the first to the last of some tokens, which lie in `text`.
    pub fn bytes(&self, side: Side, text: &[u8], tokens: &Range<usize>) -> Range<usize> {
        self.start(side, tokens.start)..self.end(side, text, tokens.end - 1)
    }

    pub fn text(&self, side: Side, token: usize) -> &'a [u8] {
        let text = self.texts[side][self.sides[side].file_of(token)];
        &text[self.bytes(side, text, &(token..token + 1))]
    }

    /// The last of `tokens` that starts at or before `offset`; it is most often near the first.
    pub fn token_at(&self, side: Side, tokens: Range<usize>, offset: usize) -> usize {
        let starts = &self.starts[side][tokens.clone()];
        let mut bound = 16;
        while starts.get(bound).is_some_and(|&start| start as usize <= offset) {
            bound *= 4;
        }
        tokens.start + starts[..bound.min(starts.len())].partition_point(|&start| start as usize <= offset) - 1
    }
}
