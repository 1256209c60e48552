//! Writes matched text, which may still differ in spelling and in the filler between its tokens.

use std::ops::Range;

use super::spacing::take;
use super::{Builder, Change, Owner};
use crate::align::Bytes;
use crate::pair::{Pair, Side};
use crate::slices::common_prefix;
use crate::text::{self, lines};
use crate::token::{Lexer, composed};

impl<'a> Builder<'a> {
    /// Nothing is taken on trust: tokens that prove to be unequal are replaced.
    pub(super) fn matched(&mut self, owner: Owner<'a>, mut rest: Bytes) {
        while !rest.all(Range::is_empty) {
            let texts = owner.bytes(&rest);
            let equal = common_prefix(texts.old, texts.new);
            if texts.all(|text| text.len() == equal) {
                return self.push(owner, Change::Keep, rest);
            }
            if self.lexer == Lexer::Words && is_plain_wrap(texts, equal) {
                self.push(owner, Change::Keep, take(&mut rest, Pair::new(equal, equal)));
                self.filler(owner, take(&mut rest, Pair::new(1, 1)), false);
                continue;
            }
            let difference = rest.new.start + equal;
            let sure = self.before_difference(owner, &rest, equal);
            self.push(owner, Change::Keep, take(&mut rest, Pair::new(sure, sure)));
            loop {
                self.step(owner, &mut rest);
                if rest.new.start >= difference || rest.new.is_empty() {
                    break;
                }
            }
        }
    }

    /// How many of the `equal` bytes that start `bytes` come before the token or filler that differs.
    fn before_difference(&self, owner: Owner, bytes: &Bytes, equal: usize) -> usize {
        let same = &owner.texts.new[bytes.new.start..][..equal];
        let token_start = match self.lexer {
            Lexer::Lines | Lexer::RawLines => lines::after_last_newline(same.strip_suffix(b"\r").unwrap_or(same)),
            Lexer::Words | Lexer::Graphemes => same.iter().rposition(|&byte| byte == b' ' || byte == b'\n'),
        };
        let filler_start = |side: Side| {
            let start = bytes[side].start;
            self.skip_filler_back(owner.structures[side], start..start + token_start.unwrap_or(0)) - start
        };
        let start = Pair::from_fn(filler_start).smaller();
        start - usize::from(same[..start].ends_with(b"\r") && self.lexer == Lexer::Graphemes)
    }

    /// Writes the filler or else the token that starts `rest`.
    fn step(&mut self, owner: Owner<'a>, rest: &mut Bytes) {
        let filler =
            Pair::from_fn(|side| self.skip_filler(owner.structures[side], rest[side].clone()) - rest[side].start);
        // A mark that both sides have here may be a margin on only one.
        let space = owner.bytes(rest).map(text::leading_space);
        let next = Pair::from_fn(|side| owner.bytes(rest)[side].get(space[side]));
        let filler =
            if (filler.old == space.old) != (filler.new == space.new) && next.old == next.new { space } else { filler };
        if self.lexer == Lexer::Words && filler.sum() > 0 {
            return self.filler(owner, take(rest, filler), false);
        }
        // Where all white space is ignored, one word may stand for two.
        let lexer =
            if self.lexer == Lexer::Words && self.options.ignore.all_space { Lexer::Graphemes } else { self.lexer };
        let lengths = owner.bytes(rest).map(|text| if text.is_empty() { 0 } else { lexer.token_len(text) });
        self.equal_tokens(owner, take(rest, lengths));
    }

    /// Writes two tokens that the comparison takes to be equal, however they are spelled.
    fn equal_tokens(&mut self, owner: Owner<'a>, mut bytes: Bytes) {
        let texts = owner.bytes(&bytes);
        let ignore = self.options.ignore;
        if texts.old == texts.new {
            return self.push(owner, Change::Keep, bytes);
        }
        let bodies = texts.map(lines::without_newline);
        let change = match () {
            _ if texts.any(|text| text.is_empty()) => return self.replacement(owner, bytes),
            _ if bodies.old == bodies.new => Change::Keep,
            _ if composed(bodies.old) == composed(bodies.new) => Change::Normalisation,
            _ if self.lexer.key(texts.old, ignore) == self.lexer.key(texts.new, ignore) => Change::Silent,
            _ => return self.replacement(owner, bytes),
        };
        self.push(owner, change, take(&mut bytes, bodies.map(<[u8]>::len)));
        let line_ends = owner.bytes(&bytes);
        let change = match () {
            _ if line_ends.old == line_ends.new => Change::Keep,
            _ if bytes.any(Range::is_empty) => Change::Silent,
            _ => Change::LineEnd,
        };
        self.push(owner, change, bytes);
    }
}

/// The usual difference in re-wrapped text: a lone space for a lone line end, between two words.
fn is_plain_wrap(texts: Pair<&[u8]>, at: usize) -> bool {
    let is_visible = |byte: u8| byte.is_ascii() && !text::is_ascii_space(byte);
    match texts.map(|text| at.checked_sub(1).and_then(|before| text[before..].first_chunk::<3>())) {
        Pair { old: Some(&[before, old, after_old]), new: Some(&[_, new, after_new]) } => {
            matches!((old, new), (b' ', b'\n') | (b'\n', b' '))
                && is_visible(before)
                && after_old == after_new
                && after_new.is_ascii_alphabetic()
        }
        _ => false,
    }
}
