//! Makes each side's moves in the base and in the other side. An edit then stands where its text went, and the
//! lines can be merged as if nothing had moved.
//!
//! With the base `A B`, ours `B A` and theirs `A' B`, the base becomes `B A` and theirs `B A'`.

use std::cmp::Reverse;
use std::ops::Range;

use foldhash::HashSet;

use super::changes;
use super::exact::ExactPair;
use super::seams::{self, Seam, SeamsAround, SideEdits, seam_at};
use super::splice::{MoveSpaces, Splice, Spliced};
use super::three::{Author, Three};
use crate::pair::Pair;
use crate::script::Change;
use crate::structure::Language;
use crate::{Block, BlockKind, Error, parallel};

/// Text of which a side left less than one part in this many in place is gone from there.
const GONE_BELOW_DIVISOR: usize = 4;

/// The three texts with the moves made in all of them.
pub(super) struct Relocation {
    texts: Three<Vec<u8>>,
    /// In order.
    pub notes: Vec<MoveNote>,
}

/// Tells of a move that took the other side's edits along.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct MoveNote {
    /// Where the passage now stands in the base.
    pub offset: usize,
    pub words: String,
}

/// One side's move, as it is to be made in the two texts that lack it.
struct CarriedMove<'a> {
    author: Author,
    in_base: Splice<'a>,
    in_other: Splice<'a>,
    /// There is one if the other side edited the passage.
    note: Option<String>,
}

/// `None` if no move can be made.
pub(super) fn relocate(texts: Three<&[u8]>, language: &'static Language) -> Result<Option<Relocation>, Error> {
    let ours = ExactPair::new(texts.base, texts.ours)?;
    let theirs = ExactPair::new(texts.base, texts.theirs)?;
    if !ours.is_read_as_given() || !theirs.is_read_as_given() {
        return Ok(None);
    }
    let (ours, theirs) = parallel::join(texts.base.len(), || ours.script(language), || theirs.script(language));
    let scripts = [ours?, theirs?];
    let [ours, theirs] = scripts.each_ref().map(|script| SideEdits::new(script.file(0)));

    // A move that takes no edit along is made too, as a merge of lines may take the text that it passed for moved.
    let mut moves = Vec::new();
    for (author, own, other) in [(Author::Ours, &ours, &theirs), (Author::Theirs, &theirs, &ours)] {
        for block in outermost_moves(own) {
            moves.extend(CarriedMove::of(&block, author, own, other, texts));
        }
    }
    drop_rivals_for_one_place(&mut moves);
    Ok(Relocation::of(texts, moves))
}

impl Relocation {
    /// `None` if there are no moves, or if some cross.
    fn of(texts: Three<&[u8]>, moves: Vec<CarriedMove>) -> Option<Self> {
        if moves.is_empty() {
            return None;
        }
        let base = Spliced::new(texts.base, moves.iter().map(|carried| &carried.in_base))?;
        let [ours, theirs] = Author::BOTH.map(|author| {
            let by_the_other = moves.iter().filter(|carried| carried.author != author);
            Spliced::new(texts[author], by_the_other.map(|carried| &carried.in_other))
        });
        let mut notes = Vec::new();
        for carried in moves {
            if let Some(words) = carried.note {
                notes.push(MoveNote { offset: base.offset_of(carried.in_base.source.words().start), words });
            }
        }
        notes.sort();
        Some(Relocation { texts: Three { ours: ours?.text, base: base.text, theirs: theirs?.text }, notes })
    }

    pub fn texts(&self) -> Three<&[u8]> {
        self.texts.as_ref().map(Vec::as_slice)
    }
}

/// A side's moves in new order, but for those that lie within another at either end.
fn outermost_moves(side: &SideEdits) -> Vec<Block> {
    let mut moves: Vec<Block> = side.file.script.blocks.iter().filter(|block| block.kind == BlockKind::Move).collect();
    drop_nested(&mut moves, |block| &block.old.bytes);
    drop_nested(&mut moves, |block| &block.new.bytes);
    moves
}

/// Sorts the `moves` by their `place`, and drops each that starts within an earlier one.
fn drop_nested(moves: &mut Vec<Block>, place: fn(&Block) -> &Range<usize>) {
    moves.sort_by_key(|block| (place(block).start, Reverse(place(block).end)));
    moves.dedup_by(|inner, outer| place(inner).start < place(outer).end);
}

/// Where both sides put something, nobody knows which comes first.
fn drop_rivals_for_one_place(moves: &mut Vec<CarriedMove>) {
    let targets: HashSet<(usize, Author)> =
        moves.iter().map(|carried| (carried.in_base.target.start, carried.author)).collect();
    moves.retain(|carried| !targets.contains(&(carried.in_base.target.start, carried.author.other())));
}

impl<'a> CarriedMove<'a> {
    /// The move `block` of `author`, who made the `own` edits.
    ///
    /// `None` if the `other` side has changed the text at one of its three seams, so that nobody knows where they lie.
    /// Nor is a piece of a sentence moved, as that would leave a text that nobody wrote.
    fn of(block: &Block, author: Author, own: &SideEdits, other: &SideEdits, texts: Three<&'a [u8]>) -> Option<Self> {
        let source = SeamsAround::of(texts.base, &block.old.bytes);
        let is_whole_sentences = source.all(|seam| seams::parts_sentences(texts.base, seam));
        if !is_whole_sentences || !is_left_in_place(&block.old.bytes, other) {
            return None;
        }
        let target = target_in_base(block, own, texts.base);
        let spaces = spaces(block, &source, own, Pair::new(texts.base, texts[author]));
        let in_base = Splice::new(source.clone(), target.clone(), spaces)?;
        let other_source =
            SeamsAround { before: other.seam_for(&source.before)?, after: other.seam_for(&source.after)? };
        let in_other = Splice::new(other_source, other.seam_for(&target)?, spaces)?;

        let other_words = in_other.source.words();
        let is_edited = texts[author.other()][other_words.clone()] != texts.base[source.words()];
        let note = is_edited.then(|| {
            let edits = other.file.edits_in(other_words);
            let changes = changes::of_edits(author.other(), other.file.structures().as_ref(), edits, Pair::new(0, 0));
            note(block, author, &changes::describe(&changes, texts))
        });
        Some(CarriedMove { author, in_base, in_other, note })
    }
}

/// Whether a `side` neither deleted some bytes of the base, nor moved them.
fn is_left_in_place(bytes: &Range<usize>, side: &SideEdits) -> bool {
    let mut kept = 0;
    for edit in side.within(bytes) {
        if edit.change == Change::Keep && edit.block().is_none() {
            kept += edit.old_bytes().end.min(bytes.end) - edit.old_bytes().start.max(bytes.start);
        }
    }
    kept * GONE_BELOW_DIVISOR >= bytes.len()
}

/// The seam after the last text that stayed in place before the move's new place.
fn target_in_base(block: &Block, own: &SideEdits, base: &[u8]) -> Seam {
    let unmoved_before = own.file.edits()[..block.edits.start].iter().rfind(|edit| edit.block().is_none());
    seam_at(base, unmoved_before.map_or(0, |edit| edit.old_bytes().end))
}

/// `texts` are the base, and the text of the move's author.
fn spaces<'a>(block: &Block, source: &SeamsAround, own: &SideEdits, texts: Pair<&'a [u8]>) -> MoveSpaces<'a> {
    let arrived = SeamsAround::of(texts.new, &block.new.bytes);
    let after = &texts.new[arrived.after];
    // No space stands before a text's first word, but in the base some text may come before it.
    let before = if arrived.before.start == 0 { after } else { &texts.new[arrived.before] };

    // Where whole lines leave, those around them stay apart.
    let is_whole_lines = source.all(|seam| seams::parts_lines(texts.old, seam));
    let at_source = match own.kept_end_before(source.before.start).map(|end| seam_at(texts.new, end.new)) {
        Some(seam) if !is_whole_lines || seams::parts_lines(texts.new, &seam) => &texts.new[seam],
        _ => &texts.old[source.before.clone()],
    };
    MoveSpaces { before, after, at_source }
}

fn note(block: &Block, author: Author, edits: &str) -> String {
    let lines = match (block.old.lines.start(), block.old.lines.end()) {
        (first, last) if first == last => format!("line {first}"),
        (first, last) => format!("lines {first}-{last}"),
    };
    let [mover, editor] = [author, author.other()].map(Author::name);
    format!("{mover} moved {lines} of the base here, and the edit of {editor} came along: {edits}")
}
