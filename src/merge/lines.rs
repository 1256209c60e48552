//! The merge of lines, as git makes it: changes of the two sides that touch form one group.

use super::three::{Author, Ranges, SharedPlace, Three};
use crate::align::{self, Bytes};
use crate::engine::{End, Span, between, gaps};
use crate::pair::{Pair, Side};
use crate::token::{Lexer, Tokens};
use crate::{Options, parallel};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ChangedBy {
    Neither,
    One,
    Both,
}

/// Whole lines that stand for each other in the three texts.
#[derive(Clone)]
pub(super) struct LineGroup {
    pub bytes: Ranges,
    pub changed_by: ChangedBy,
}

impl LineGroup {
    pub fn is_changed(&self) -> bool {
        self.changed_by != ChangedBy::Neither
    }

    /// Its merged text, unless it is a conflict.
    pub fn agreed<'t>(&self, texts: Three<&'t [u8]>) -> Option<&'t [u8]> {
        let sides = self.bytes.of(texts);
        if self.is_changed() { sides.agreed() } else { Some(sides.base) }
    }
}

/// Cuts the texts into groups, unchanged and changed ones in turn.
pub(super) fn groups(texts: Three<&[u8]>) -> Vec<LineGroup> {
    let (ours, theirs) =
        parallel::join(texts.base.len(), || hunks(texts.base, texts.ours), || hunks(texts.base, texts.theirs));
    let mut all: Vec<(Author, Bytes)> = ours.into_iter().map(|hunk| (Author::Ours, hunk)).collect();
    all.extend(theirs.into_iter().map(|hunk| (Author::Theirs, hunk)));
    all.sort_by_key(|(_, hunk)| hunk.old.start);

    let unchanged = |start, end| LineGroup { bytes: Ranges::between(start, end), changed_by: ChangedBy::Neither };
    let mut groups = Vec::new();
    let mut place = SharedPlace::default();
    let mut hunks = all.into_iter().peekable();
    while let Some((first_author, first)) = hunks.next() {
        let last_end = place.offsets;
        place.advance_to(first.old.start);
        let start = place.offsets;
        groups.push(unchanged(last_end, start));

        place.pass(first_author, &first);
        let mut changed_by = ChangedBy::One;
        while let Some((author, touching)) = hunks.next_if(|(_, hunk)| hunk.old.start <= place.offsets.base) {
            if author != first_author {
                changed_by = ChangedBy::Both;
            }
            place.pass(author, &touching);
        }
        groups.push(LineGroup { bytes: Ranges::between(start, place.offsets), changed_by });
    }
    groups.push(unchanged(place.offsets, texts.map(<[u8]>::len)));
    groups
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
    slide(ids, changed.collect()).into_iter().map(bytes).collect()
}

/// Gives each hunk one fixed place, so that the same change is the same hunk on both sides.
///
/// From the lines `a b` to `a b b`, either `b` may be the new one. A hunk that only inserts or only deletes joins
/// the one above or below it if it can slide that far, and otherwise goes as low as it can.
fn slide(ids: Pair<&[u32]>, hunks: Vec<Span>) -> Vec<Span> {
    let mut done: Vec<Span> = Vec::with_capacity(hunks.len());
    let mut later = hunks.into_iter().peekable();
    while let Some(mut hunk) = later.next() {
        while let Some(side) = only_side_with_lines(&hunk) {
            let ids = ids[side];
            let lines = hunk[side].clone();

            let kept_above = lines.start - done.last().map_or(0, |above| above[side].end);
            let reaches_above = (1..=kept_above).all(|by| ids[lines.start - by] == ids[lines.end - by]);
            if let Some(above) = done.pop_if(|_| reaches_above) {
                hunk = between(End::First.of(&above), End::Last.of(&hunk).map(|end| end - kept_above));
                continue;
            }

            let kept_below = later.peek().map_or(ids.len(), |below| below[side].start) - lines.end;
            let down = (0..kept_below).take_while(|by| ids[lines.start + by] == ids[lines.end + by]).count();
            hunk = hunk.map(|lines| lines.start + down..lines.end + down);
            let Some(below) = later.next_if(|_| down == kept_below) else { break };
            hunk = between(End::First.of(&hunk), End::Last.of(&below));
        }
        done.push(hunk);
    }
    done
}

fn only_side_with_lines(hunk: &Span) -> Option<Side> {
    Side::BOTH.into_iter().find(|&side| hunk[side.other()].is_empty())
}
