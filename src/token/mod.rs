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
use crate::text::{self, lines};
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
    fn starts(self, text: &[u8], starts: &mut Vec<u32>) {
        let from = if self == Lexer::RawLines { 0 } else { text::body_start(text) };
        let mut at = from;
        let start_of = |token: &[u8]| {
            at += token.len();
            (at - token.len()) as u32
        };
        match self {
            Lexer::Words => starts.extend(split(&text[from..], token_len).map(|word| (from + word.start) as u32)),
            Lexer::Lines => starts.extend(lines::split(&text[from..]).map(start_of)),
            Lexer::RawLines => starts.extend(text.lines_with_terminator().map(start_of)),
            Lexer::Graphemes => starts.extend(text::graphemes(&text[from..]).map(start_of)),
        }
    }

    /// Where each token of some `texts` starts, with each text's end after its own, and the tokens of each.
    pub fn locate(self, texts: &[&[u8]]) -> (Vec<u32>, Vec<Range<usize>>) {
        let mut starts = Vec::new();
        let tokens_of = |text: &&[u8]| {
            let first = starts.len();
            self.starts(text, &mut starts);
            starts.push(text.len() as u32);
            first..starts.len() - 1
        };
        let files = texts.iter().map(tokens_of).collect();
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

/// The ids of all files of one side. A separator follows each file, and matches nothing.
pub(crate) struct Sequence {
    pub ids: Vec<u32>,
    pub files: Vec<Range<usize>>,
}

impl Sequence {
    pub fn file_of(&self, token: usize) -> usize {
        self.files.partition_point(|file| file.end < token)
    }
}

/// Every token of all files of both sides, for the models and for patches. Equal ids mean equal keys.
pub(crate) struct Tokens<'a> {
    pub sides: Pair<Sequence>,
    pub texts: Pair<Vec<&'a [u8]>>,
    pub lexer: Lexer,
    starts: Pair<Vec<u32>>,
}

impl<'a> Tokens<'a> {
    pub fn new(texts: Pair<Vec<&'a [u8]>>, lexer: Lexer, ignore: Ignore) -> Self {
        let size = texts.as_ref().map(|texts| texts.iter().map(|text| text.len()).sum()).sum();
        let Pair { old, new } = parallel::both_sides(size, |side| {
            let (starts, files) = lexer.locate(&texts[side]);
            let mut hashes = Vec::with_capacity(starts.len());
            for (text, file) in texts[side].iter().zip(&files) {
                let bounds = starts[file.start..=file.end].windows(2);
                let tokens = bounds.map(|two| token_in(lexer, &text[two[0] as usize..two[1] as usize]));
                hashes.extend(tokens.map(|token| hash(&lexer.key(token, ignore))));
                hashes.push(side as u64);
            }
            (starts, Sequence { ids: Vec::new(), files }, hashes)
        });
        let mut tokens = Tokens { sides: Pair::new(old.1, new.1), texts, lexer, starts: Pair::new(old.0, new.0) };
        let text_of = |token: usize| match token.checked_sub(old.2.len()) {
            Some(token) => tokens.text(Side::New, token),
            None => tokens.text(Side::Old, token),
        };
        let are_equal = |first, second| {
            let (first, second) = (text_of(first), text_of(second));
            first == second || lexer.key(first, ignore) == lexer.key(second, ignore)
        };
        let ids = number(Pair::new(&old.2, &new.2), are_equal).0;
        (tokens.sides.old.ids, tokens.sides.new.ids) = (ids.old, ids.new);
        tokens
    }

    /// The offset of a token in its file. The separator after a file stands at the file's end.
    pub fn start(&self, side: Side, token: usize) -> usize {
        self.starts[side][token] as usize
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
