//! Turns text into ids for the engine, and their positions back into bytes.

mod key;
mod vocabulary;
mod words;

use std::borrow::Cow;
use std::ops::Range;

use bstr::ByteSlice;
pub(crate) use key::{KeyHasher, composed, hash, key, loosened};
pub(crate) use vocabulary::number;
pub(crate) use words::{count, for_each_value, is_word, split, token_len, value_len};

use crate::pair::{Pair, Side};
use crate::text::{self, chunk, lines};
use crate::{Ignore, parallel};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lexer {
    /// Runs of letters, digits and underscores, and each other visible character.
    Words,
    /// Lines, equal whatever their line ends.
    Lines,
    /// Lines as `patch` sees them: up to each LF, byte for byte.
    RawLines,
    /// Every grapheme cluster, white space included.
    Graphemes,
}

impl Lexer {
    fn add_starts(self, text: &[u8], starts: &mut Vec<u32>) {
        let from = text::body_start(text);
        match self {
            Lexer::Words => starts.extend(split(&text[from..], token_len).map(|word| (from + word.start) as u32)),
            Lexer::Lines => add_consecutive(from, lines::split(&text[from..]), starts),
            Lexer::RawLines => add_raw_line_starts(text, starts),
            Lexer::Graphemes => add_consecutive(from, text::graphemes(&text[from..]), starts),
        }
    }

    /// Where each token of some `texts` starts, with each text's end after its own, and the tokens of each.
    pub fn locate(self, texts: &[&[u8]]) -> (Vec<u32>, Vec<Range<usize>>) {
        let mut starts = Vec::new();
        let mut files = Vec::with_capacity(texts.len());
        for text in texts {
            let first = starts.len();
            self.add_starts(text, &mut starts);
            files.push(first..starts.len());
            starts.push(text.len() as u32);
        }
        (starts, files)
    }

    /// The length of the token that starts non-empty `text`.
    pub fn token_len(self, text: &[u8]) -> usize {
        match self {
            Lexer::Words => token_len(text),
            Lexer::Lines => lines::first_newline(text).map_or(text.len(), |newline| newline.end),
            Lexer::RawLines => text.find_byte(b'\n').map_or(text.len(), |at| at + 1),
            Lexer::Graphemes => text::grapheme_len(text),
        }
    }

    /// What two tokens must share to be equal.
    pub fn key(self, token: &[u8], ignore: Ignore) -> Cow<'_, [u8]> {
        match self {
            Lexer::Words => key(token, ignore),
            Lexer::Lines => key(lines::without_newline(token), ignore),
            Lexer::RawLines if ignore.trailing_cr && token.ends_with(b"\r\n") => {
                key::loosened([lines::without_newline(token), b"\n"].concat().into(), ignore)
            }
            Lexer::RawLines => key::loosened(token.into(), ignore),
            Lexer::Graphemes if ignore.case => token.to_lowercase().into(),
            Lexer::Graphemes => token.into(),
        }
    }
}

/// Adds the starts of some `tokens` that follow one another from the offset `at` on.
fn add_consecutive<'a>(mut at: usize, tokens: impl Iterator<Item = &'a [u8]>, starts: &mut Vec<u32>) {
    for token in tokens {
        starts.push(at as u32);
        at += token.len();
    }
}

fn add_raw_line_starts(text: &[u8], starts: &mut Vec<u32>) {
    // No line starts after the last byte.
    let Some((_, body)) = text.split_last() else { return };
    starts.push(0);
    chunk::for_each(body, |chunk| chunk.among(b"\n"), |newline| starts.push(newline as u32 + 1));
}

/// The ids of all files of one side. A separator follows each file, and matches nothing.
pub(crate) struct Sequence {
    pub ids: Vec<u32>,
    pub files: Vec<Range<usize>>,
    starts: Vec<u32>,
}

impl Sequence {
    /// One that has no ids yet, and the hash of each of its tokens.
    fn read(texts: &[&[u8]], side: Side, lexer: Lexer, ignore: Ignore) -> (Self, Vec<u64>) {
        let (starts, files) = lexer.locate(texts);
        let is_own_key = lexer == Lexer::RawLines && ignore == Ignore::default();
        let mut hashes = Vec::with_capacity(starts.len());
        for (text, file) in texts.iter().zip(&files) {
            let bounds = starts[file.start..=file.end].windows(2);
            let tokens = bounds.map(|two| token_in(lexer, &text[two[0] as usize..two[1] as usize]));
            hashes.extend(tokens.map(|token| if is_own_key { hash(token) } else { hash(&lexer.key(token, ignore)) }));
            let separator = side as u64;
            hashes.push(separator);
        }
        (Sequence { ids: Vec::new(), files, starts }, hashes)
    }

    pub fn file_of(&self, token: usize) -> usize {
        self.files.partition_point(|file| file.end < token)
    }
}

/// Every token of all files of both sides, for the models and for patches. Equal ids mean equal keys.
pub(crate) struct Tokens<'a> {
    pub sides: Pair<Sequence>,
    pub texts: Pair<Vec<&'a [u8]>>,
    pub lexer: Lexer,
}

impl<'a> Tokens<'a> {
    pub fn new(texts: Pair<Vec<&'a [u8]>>, lexer: Lexer, ignore: Ignore) -> Self {
        let size = texts.as_ref().map(|texts| texts.iter().map(|text| text.len()).sum()).sum();
        let Pair { old: (old, old_hashes), new: (new, new_hashes) } =
            parallel::both_sides(size, |side| Sequence::read(&texts[side], side, lexer, ignore));
        let mut tokens = Tokens { sides: Pair::new(old, new), texts, lexer };
        let text_of = |token: usize| match token.checked_sub(old_hashes.len()) {
            Some(token) => tokens.text(Side::New, token),
            None => tokens.text(Side::Old, token),
        };
        let are_equal = |first, second| {
            let [first, second] = [first, second].map(text_of);
            first == second || lexer.key(first, ignore) == lexer.key(second, ignore)
        };
        let (ids, _) = number(Pair::new(&old_hashes, &new_hashes), are_equal);
        tokens.sides.old.ids = ids.old;
        tokens.sides.new.ids = ids.new;
        tokens
    }

    /// The offset of a token in its file. The separator after a file stands at the file's end.
    pub fn start(&self, side: Side, token: usize) -> usize {
        self.sides[side].starts[token] as usize
    }

    /// The bytes from the first to the last of some tokens of one file.
    pub fn bytes(&self, side: Side, tokens: &Range<usize>) -> Range<usize> {
        self.start(side, tokens.start)..self.start(side, tokens.end - 1) + self.text(side, tokens.end - 1).len()
    }

    pub fn text(&self, side: Side, token: usize) -> &'a [u8] {
        let file = self.sides[side].file_of(token);
        if token == self.sides[side].files[file].end {
            return &[];
        }
        token_in(self.lexer, &self.texts[side][file][self.start(side, token)..self.start(side, token + 1)])
    }
}

/// The token that starts `text`, which ends where the next one starts.
fn token_in(lexer: Lexer, text: &[u8]) -> &[u8] {
    if lexer == Lexer::Words { &text[..token_len(text)] } else { text }
}
