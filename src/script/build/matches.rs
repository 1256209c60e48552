//! Writes matched tokens, which may still differ in spelling and in the filler between them.

use std::ops::Range;

use super::spacing::{Bytes, take};
use super::{Builder, Change, Owner};
use crate::engine::{Match, between};
use crate::pair::{Pair, Side};
use crate::slices::common_prefix;
use crate::text::lines;
use crate::token::composed;

impl<'a> Builder<'a> {
    /// Writes equal tokens and the filler between them. Returns where they end.
    pub(super) fn matched(&mut self, owner: Owner<'a>, mut rest: Match) -> Pair<usize> {
        let tokens = self.tokens;
        let end_of = |token: Pair<usize>| Pair::from_fn(|side| tokens.end(side, owner.texts[side], token[side]));
        let start_of = |token: Pair<usize>| Pair::from_fn(|side| tokens.start(side, token[side]));
        let end = end_of(rest.end().map(|end| end - 1));
        while rest.len > 0 {
            let mut bytes = between(start_of(rest.start), end);
            let texts = owner.bytes(&bytes);
            let equal = common_prefix(texts.old, texts.new);
            if equal == texts.old.len() && equal == texts.new.len() {
                self.push(owner, Change::Keep, bytes);
                break;
            }
            // The last token that starts before the first difference, on both sides.
            let skipped = tokens.token_at(Side::New, rest.range(Side::New), bytes.new.start + equal.saturating_sub(1))
                - rest.start.new;
            let mut token = rest.start.map(|start| start + skipped);
            let mut ahead = Pair::from_fn(|side| start_of(token)[side] - bytes[side].start);
            if ahead.old != ahead.new {
                (token, ahead) = (rest.start, Pair::default());
            }
            self.push(owner, Change::Keep, take(&mut bytes, ahead));
            let (token_end, next) = (end_of(token), token.map(|token| token + 1));
            self.equal_tokens(owner, between(start_of(token), token_end));
            rest = Match { start: next, len: rest.end().new - next.new };
            if rest.len > 0 {
                self.filler(owner, between(token_end, start_of(next)), false);
            }
        }
        end
    }

    /// Writes two tokens that the comparison takes to be equal, however they are spelled.
    fn equal_tokens(&mut self, owner: Owner, mut bytes: Bytes) {
        let texts = owner.bytes(&bytes);
        if texts.old == texts.new {
            return self.push(owner, Change::Keep, bytes);
        }
        let bodies = texts.map(lines::without_newline);
        let change = match () {
            _ if bodies.old == bodies.new => Change::Keep,
            _ if composed(bodies.old) == composed(bodies.new) => Change::Normalisation,
            _ => Change::Silent,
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
