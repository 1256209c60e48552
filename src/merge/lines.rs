//! The merge of lines, as git makes it: changes of the two sides that touch are one region.

use super::three::{Author, Ranges, Three};
use crate::align::{self, Bytes};
use crate::engine::{End, Span, between, gaps};
use crate::pair::{Pair, Side};
use crate::token::{Lexer, Tokens};
use crate::{Options, parallel};

/// Whole lines that stand for each other in the three texts.
#[derive(Clone)]
pub(super) struct Region {
    pub bytes: Ranges,
    /// How many of the two sides changed it.
    pub changers: usize,
}

impl Region {
    /// Its text, unless it is a conflict.
    pub fn agreed<'t>(&self, texts: Three<&'t [u8]>) -> Option<&'t [u8]> {
        self.bytes.of(texts).agreed()
    }
}

/// The regions that tile the texts, changed and unchanged ones in turn.
pub(super) fn regions(texts: Three<&[u8]>) -> Vec<Region> {
    let (ours, theirs) =
        parallel::join(texts.base.len(), || hunks(texts.base, texts.ours), || hunks(texts.base, texts.theirs));
    let mut all: Vec<(Author, Bytes)> = ours.into_iter().map(|hunk| (Author::Ours, hunk)).collect();
    all.extend(theirs.into_iter().map(|hunk| (Author::Theirs, hunk)));
    all.sort_by_key(|(_, hunk)| hunk.old.start);

    let mut regions = Vec::new();
    let mut walk = Walk::default();
    let mut hunks = all.into_iter().peekable();
    while let Some((first_author, first)) = hunks.next() {
        let unchanged = walk.at;
        let start = walk.advance_to(first.old.start);
        regions.push(Region { bytes: Ranges::between(unchanged, start), changers: 0 });
        walk.pass(first_author, &first);
        let mut is_changed_by_both = false;
        while let Some((author, hunk)) = hunks.next_if(|(_, hunk)| hunk.old.start <= walk.at.base) {
            is_changed_by_both |= author != first_author;
            walk.pass(author, &hunk);
        }
        regions.push(Region { bytes: Ranges::between(start, walk.at), changers: 1 + usize::from(is_changed_by_both) });
    }
    regions.push(Region { bytes: Ranges::between(walk.at, texts.map(<[u8]>::len)), changers: 0 });
    regions
}

/// A place in the base, and what it is in each side, as both sides' changes are passed in the order of their starts.
#[derive(Default)]
pub(super) struct Walk {
    pub at: Three<usize>,
}

impl Walk {
    /// Passes text that neither side changed.
    pub fn advance_to(&mut self, base: usize) -> Three<usize> {
        let by = base.saturating_sub(self.at.base);
        self.at = self.at.map(|at| at + by);
        self.at
    }

    /// Goes at least to the end of a change, whose old side is the base.
    pub fn pass(&mut self, author: Author, change: &Bytes) {
        self.advance_to(change.old.end);
        self.at[author] = change.new.end + (self.at.base - change.old.end);
    }
}

/// The bytes of each run of changed lines.
fn hunks(old: &[u8], new: &[u8]) -> Vec<Bytes> {
    let options = Options { find_moves: false, ..Options::default() };
    let tokens = Tokens::new(Pair::new(vec![old], vec![new]), Lexer::RawLines, options.ignore);
    let kept = &align::lines::align(&tokens, &options).stays[0];
    let changed = gaps(&kept.span, &kept.matches).filter(|gap| gap.any(|lines| !lines.is_empty()));
    let ids = Pair::from_fn(|side| &tokens.sides[side].ids[kept.span[side].clone()]);
    let bytes =
        |lines: Span| Pair::from_fn(|side| tokens.start(side, lines[side].start)..tokens.start(side, lines[side].end));
    slid(ids, changed.collect()).into_iter().map(bytes).collect()
}

/// Lines that were only inserted or deleted could often stand a line higher or lower. Where they can join another
/// hunk they do, and otherwise they go as low as they can. So the same change is the same hunk on both sides.
fn slid(ids: Pair<&[u32]>, hunks: Vec<Span>) -> Vec<Span> {
    let mut done: Vec<Span> = Vec::with_capacity(hunks.len());
    let mut later = hunks.into_iter().peekable();
    while let Some(mut hunk) = later.next() {
        while let Some(side) = Side::BOTH.into_iter().find(|&side| hunk[side.other()].is_empty()) {
            let (ids, lines) = (ids[side], hunk[side].clone());
            let above = lines.start - done.last().map_or(0, |before| before[side].end);
            let below = later.peek().map_or(ids.len(), |next| next[side].start) - lines.end;
            let up = (1..=above).take_while(|by| ids[lines.start - by] == ids[lines.end - by]).count();
            if let Some(before) = done.pop_if(|_| up == above) {
                hunk = between(End::First.of(&before), End::Last.of(&hunk).map(|end| end - up));
                continue;
            }
            let down = (0..below).take_while(|by| ids[lines.start + by] == ids[lines.end + by]).count();
            hunk = hunk.map(|lines| lines.start + down..lines.end + down);
            let Some(next) = later.next_if(|_| down == below) else { break };
            hunk = between(End::First.of(&hunk), End::Last.of(&next));
        }
        done.push(hunk);
    }
    done
}
