//! Compares tiles: which words they share, and whether that makes them a pair. Nothing here changes the board.

use super::board::{Board, Link};
use super::score::{self, Support};
use super::tiles::Role;
use super::word_dp::{self, KeptWords};
use crate::engine::{End, Match, Span, gaps, single};
use crate::pair::{Pair, Side};
use crate::structure::Region;

impl Board<'_> {
    /// A bit for each word of a tile. Two tiles with no bit in common share no word.
    pub fn signature(&self, side: Side, tile: usize) -> u128 {
        let words = &self.words[side];
        let floor = if self.tiles[side][tile].role == Role::Sentence { score::TELLING_WORD } else { score::STOP_WORD };
        let mut bits = 0;
        for word in self.words_of(side, tile..tile + 1).filter(|&word| words.weights[word] >= floor) {
            bits |= 1 << (words.ids[word] % u128::BITS);
        }
        bits
    }

    /// The weight of some matches of words.
    pub fn shared(&self, kept: &[Match]) -> usize {
        kept.iter().map(|found| self.words.new.weight(found.range(Side::New))).sum()
    }

    /// The heaviest that both sides of some `words` have in the same order.
    pub fn common_words(&self, words: &Span) -> KeptWords {
        let ids = Pair::from_fn(|side| &self.words[side].ids[words[side].clone()]);
        let mut kept = word_dp::heaviest(ids, &self.words.new.weights[words.new.clone()]);
        for found in &mut kept {
            *found = found.shifted(End::First.of(words));
        }
        kept
    }

    /// The weight that some `words` of two `tiles` share: that of the `kept` ones, and the spelling that the heaviest
    /// word of each short edit shares with the one that it replaces.
    pub fn shared_with_spelling(&self, tiles: &Span, words: &Span, kept: &[Match]) -> usize {
        let mut shared = self.shared(kept);
        for edit in gaps(words, kept) {
            if !edit.all(|words| (1..=score::MAX_RESPELT_WORDS).contains(&words.len())) {
                continue;
            }
            let heaviest = Pair::from_fn(|side| {
                edit[side].clone().max_by_key(|&word| self.words[side].weights[word]).unwrap_or(edit[side].start)
            });
            let bytes = Pair::from_fn(|side| self.words[side].bytes(heaviest[side]..heaviest[side] + 1));
            let spellings = Pair::from_fn(|side| &self.text(side, tiles[side].start).text[bytes[side].clone()]);
            let weights = Pair::from_fn(|side| self.words[side].weights[heaviest[side]].into());
            shared += score::shared_spelling(spellings, weights);
        }
        shared
    }

    pub fn scored_link(&self, tiles: Span, kept: KeptWords) -> Link {
        let shared = self.shared_with_spelling(&tiles, &self.words_in(&tiles), &kept);
        let weights = self.weights(&tiles);
        let likeness = if weights.sum() == 0 { 1.0 } else { score::likeness(shared, weights) };
        Link { tiles, kept, shared, likeness, opener: None }
    }

    /// The link that two tiles would have, unless they must not pair whatever they share.
    pub fn compare(&self, at: Pair<usize>) -> Option<Link> {
        let may_pair = self.at(at).all(|tile| tile.is_unsettled()) && (self.are_equal(at) || self.may_be_edit(at));
        may_pair.then(|| self.scored_link(single(at), self.common_words(&self.words_in(&single(at)))))
    }

    fn are_equal(&self, at: Pair<usize>) -> bool {
        self.tiles.old[at.old].key == self.tiles.new[at.new].key
    }

    /// Whether one of two unequal tiles can have become the other.
    fn may_be_edit(&self, at: Pair<usize>) -> bool {
        let tiles = self.at(at);
        let is_code = !self.is_in_prose_file(Side::New, at.new);
        let is_comment = tiles.map(|tile| is_code && tile.region == Region::Comment);
        // Tiles that both stand elsewhere unchanged were reordered, not renamed.
        let are_reordered = tiles.all(|tile| tile.has_same_count);
        if is_comment.old != is_comment.new || are_reordered || self.is_either_spoken_for(at) {
            return false;
        }
        // Lines of signs alone pair only if they start alike, as `}` and `},` do.
        let first_byte = |side: Side| self.text(side, at[side]).text[tiles[side].bytes()].trim_ascii_start().first();
        Side::BOTH.into_iter().all(|side| self.has_words(side, at[side]))
            || first_byte(Side::Old) == first_byte(Side::New)
    }

    pub fn link_if_alike(&self, at: Pair<usize>, support: Support) -> Option<Link> {
        self.compare(at).filter(|link| self.is_alike(link, support))
    }

    /// Whether the tiles of a link are alike enough for their `support`.
    pub fn is_alike(&self, link: &Link, support: Support) -> bool {
        let at = End::First.of(&link.tiles);
        let first = self.at(at);
        let reads_as_prose = first.new.holds_prose() || self.is_in_prose_file(Side::New, at.new);
        if reads_as_prose {
            return link.likeness >= support.threshold_for_prose();
        }
        // Its place says nothing for a line that goes on with a statement, if the other starts one.
        let is_misplaced = first.old.continues != first.new.continues;
        let counted_support = if is_misplaced { Support::Voted } else { support };
        if link.likeness < counted_support.threshold_for_code() {
            return false;
        }
        // A `return -1;` at another depth, with no pair next to it, is most likely another one.
        let touches_pair = matches!(support, Support::Beside | Support::OnlyOneLeft);
        let is_short_boilerplate = first.any(|tile| tile.is_boilerplate) && link.shared < score::MIN_SHARED_IF_SHIFTED;
        if is_short_boilerplate && !touches_pair && self.is_shifted(&link.tiles) {
            return false;
        }
        !self.has_equal_at_own_depth(at)
    }

    /// Whether two lines differ only in depth, while one of them has a free equal of its own depth close by.
    /// Of two `break;` that could be the old one, that is the one to pair.
    fn has_equal_at_own_depth(&self, at: Pair<usize>) -> bool {
        if !self.are_equal(at) || !self.is_shifted(&single(at)) {
            return false;
        }
        for side in Side::BOTH {
            let near_twin = self.near_twins[side.other()].get(&(at[side.other()] as u32)).map(|&twin| twin as usize);
            for tile in [at[side] - 1, at[side] + 1].into_iter().chain(near_twin) {
                let mut rival = at;
                rival[side] = tile;
                if self.are_free(rival) && self.are_equal(rival) && !self.is_shifted(&single(rival)) {
                    return true;
                }
            }
        }
        false
    }
}
