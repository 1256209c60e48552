//! Makes each side's moves in the base and in the other side. An edit then stands where its text went, and the
//! lines can be merged as if nothing had moved.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use super::changes;
use super::exact::Texts;
use super::seams::{self, Fates, Seam, seam_at};
use super::splice::{Splice, Spliced};
use super::three::{Author, Three};
use crate::pair::Pair;
use crate::script::Change;
use crate::structure::Language;
use crate::{Block, BlockKind, Error, parallel, text};

/// Text of which a side left less than this fraction in place is gone from there.
const GONE_BELOW_DIVISOR: usize = 4;

/// The three texts with the moves made in all of them.
pub(super) struct Relocation<'a> {
    texts: Three<Cow<'a, [u8]>>,
    /// Moves that took the other side's edits along: where each stands in the base, and the words for it. In order.
    pub carried: Vec<(usize, String)>,
}

impl<'a> Relocation<'a> {
    pub fn none(texts: Three<&'a [u8]>) -> Self {
        Relocation { texts: texts.map(Cow::Borrowed), carried: Vec::new() }
    }

    pub fn texts(&self) -> Three<&[u8]> {
        self.texts.as_ref().map(|text| &**text)
    }

    pub fn has_moved_text(&self) -> bool {
        matches!(self.texts.base, Cow::Owned(_))
    }
}

/// A move that can be made in the two texts that lack it.
struct Move<'a> {
    author: Author,
    in_base: Splice<'a>,
    in_other: Splice<'a>,
    /// What the other side changed within it, if anything.
    note: Option<String>,
}

pub(super) fn relocate<'a>(texts: Three<&'a [u8]>, language: &'static Language) -> Result<Relocation<'a>, Error> {
    let (ours, theirs) = (Texts::new(texts.base, texts.ours)?, Texts::new(texts.base, texts.theirs)?);
    if !ours.are_verbatim() || !theirs.are_verbatim() {
        return Ok(Relocation::none(texts));
    }
    let (ours, theirs) =
        parallel::join(texts.base.len(), || ours.script(language, true), || theirs.script(language, true));
    let scripts = [ours?, theirs?];
    let fates = scripts.each_ref().map(|script| Fates::new(script.file(0)));

    // A move that takes no edit along is made too, as a merge of lines may take the text that it passed for moved.
    let mut moves = Vec::new();
    for author in Author::BOTH {
        let (own, other) = (&fates[author as usize], &fates[author.other() as usize]);
        for block in outermost_moves(own).iter().filter(|block| is_left_in_place(block, other)) {
            moves.extend(Move::of(author, block, [own, other], texts));
        }
    }
    drop_rivals_for_one_place(&mut moves);
    Ok(make(texts, moves).unwrap_or(Relocation::none(texts)))
}

/// `None` if there are no moves, or if some cross.
fn make<'a>(texts: Three<&'a [u8]>, moves: Vec<Move>) -> Option<Relocation<'a>> {
    if moves.is_empty() {
        return None;
    }
    let base = Spliced::new(texts.base, moves.iter().map(|made| &made.in_base))?;
    let [ours, theirs] = Author::BOTH.map(|author| {
        let by_the_other = moves.iter().filter(|made| made.author != author);
        Spliced::new(texts[author], by_the_other.map(|made| &made.in_other))
    });
    let carried = moves.into_iter().filter_map(|made| Some((base.offset_of(made.in_base.source[0].end), made.note?)));
    let mut carried: Vec<(usize, String)> = carried.collect();
    carried.sort();
    let texts = Three { ours: ours?, base, theirs: theirs? }.map(|spliced| spliced.text.into());
    Some(Relocation { texts, carried })
}

/// A side's moves in new order, but for those that lie within another at either end.
fn outermost_moves(fates: &Fates) -> Vec<Block> {
    let mut moves: Vec<Block> = fates.file.script.blocks.iter().filter(|block| block.kind == BlockKind::Move).collect();
    for place in [(|block| &block.old.bytes) as fn(&Block) -> &Range<usize>, |block| &block.new.bytes] {
        moves.sort_by_key(|block| (place(block).start, std::cmp::Reverse(place(block).end)));
        moves.dedup_by(|inner, outer| place(inner).start < place(outer).end);
    }
    moves
}

fn lines_of(block: &Block) -> String {
    match (block.old.lines.start(), block.old.lines.end()) {
        (first, last) if first == last => format!("line {first} of the base"),
        (first, last) => format!("lines {first}-{last} of the base"),
    }
}

/// Whether the `other` side neither deleted the text of a move, nor moved it too.
fn is_left_in_place(block: &Block, other: &Fates) -> bool {
    let source = &block.old.bytes;
    let in_place = other.within(source).iter().filter(|edit| edit.change == Change::Keep && edit.block().is_none());
    let shared = in_place.map(|edit| edit.old_bytes().end.min(source.end) - edit.old_bytes().start.max(source.start));
    shared.sum::<usize>() * GONE_BELOW_DIVISOR >= source.len()
}

impl<'a> Move<'a> {
    /// `None` if the other side has changed the text at one of its three seams, so that nobody knows where they lie.
    /// Nor is a piece of a sentence moved, as that would leave a text that nobody wrote.
    fn of(author: Author, block: &Block, [own, other]: [&Fates; 2], texts: Three<&'a [u8]>) -> Option<Self> {
        let ends = Pair::new((texts.base, &block.old), (texts[author], &block.new));
        let Pair { old: source, new: around } = ends.map(|(text, place)| {
            let words = text::trimmed(text, place.bytes.clone());
            [seam_at(text, words.start), seam_at(text, words.end)]
        });
        if !source.iter().all(|seam| seams::parts_sentences(texts.base, seam)) {
            return None;
        }
        let unmoved_before = own.file.edits()[..block.edits.start].iter().rev().find(|edit| edit.block().is_none());
        let target = seam_at(texts.base, unmoved_before.map_or(0, |edit| edit.old_bytes().end));
        let hole = own.anchor_before(source[0].start).map(|anchor| seam_at(texts[author], anchor.new));
        // No space stands before a text's first word, but in the base some text may come before it.
        let before = if around[0].start == 0 { &around[1] } else { &around[0] };
        let spaces = [before, &around[1]].map(|seam| &texts[author][seam.clone()]);
        // Where whole lines leave, those around them stay apart.
        let is_whole_lines = source.iter().all(|seam| seams::parts_lines(texts.base, seam));
        let hole = hole.filter(|seam| !is_whole_lines || seams::parts_lines(texts[author], seam));
        let filling = hole.map_or(&texts.base[source[0].clone()], |seam| &texts[author][seam]);
        let in_base = Splice::new(source.clone(), target.clone(), spaces, filling)?;

        let other_seams = [other.seam_for(&source[0])?, other.seam_for(&source[1])?];
        let in_other = Splice::new(other_seams, other.seam_for(&target)?, spaces, filling)?;
        let edited = in_other.source[0].end..in_other.source[1].start;
        let is_edited = texts[author.other()][edited.clone()] != texts.base[source[0].end..source[1].start];
        let note = is_edited.then(|| {
            let changes = changes::of_edits(other.file, other.file.edits_in(edited), Pair::new(0, 0));
            let edits = changes::tell(&changes, Pair::new(texts.base, texts[author.other()]));
            format!(
                "{} moved {} here, and the edit of {} came along: {edits}",
                author.name(),
                lines_of(block),
                author.other().name()
            )
        });
        Some(Move { author, in_base, in_other, note })
    }
}

/// Where both sides put something, nobody knows which comes first.
fn drop_rivals_for_one_place(moves: &mut Vec<Move>) {
    let mut authors: BTreeMap<usize, Vec<Author>> = BTreeMap::new();
    for made in moves.iter() {
        authors.entry(made.in_base.target.start).or_default().push(made.author);
    }
    let is_rivalled = |target: &Seam, author: Author| authors[&target.start].contains(&author.other());
    moves.retain(|made| !is_rivalled(&made.in_base.target, made.author));
}
