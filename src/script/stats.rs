//! Counts of what changed in a file.

use super::{BlockKind, Change, Edit, FileScript};
use crate::pair::{Pair, Side};
use crate::text::{self, lines};
use crate::{Unit, parallel, token};

/// An insertion or deletion of this many bytes, about two lines, is a block rather than an edit.
const MIN_BLOCK_BYTES: usize = 120;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stats {
    /// Moves and copies that end in the file.
    pub moves: usize,
    pub copies: usize,
    /// Moves that go to other files.
    pub moves_out: usize,
    pub blocks_deleted: usize,
    pub blocks_inserted: usize,
    pub edits: usize,
    pub space_changes: usize,
    pub reindented: usize,
    pub rewrapped: bool,
    /// In the comparison's unit.
    pub inserted: usize,
    pub deleted: usize,
    /// The signs among them, if the unit is the word.
    pub signs: Pair<usize>,
}

impl std::ops::AddAssign for Stats {
    fn add_assign(&mut self, other: Stats) {
        self.moves += other.moves;
        self.copies += other.copies;
        self.blocks_deleted += other.blocks_deleted;
        self.blocks_inserted += other.blocks_inserted;
        self.edits += other.edits;
        self.space_changes += other.space_changes;
        self.reindented += other.reindented;
        self.rewrapped |= other.rewrapped;
        self.inserted += other.inserted;
        self.deleted += other.deleted;
        self.signs = Pair::from_fn(|side| self.signs[side] + other.signs[side]);
    }
}

/// Whether `second` is the insertion that replaces the deletion `first`.
pub(crate) fn replaces(first: &Edit, second: &Edit) -> bool {
    (first.change, second.change) == (Change::Delete, Change::Insert) && first.block_id == second.block_id
}

/// The units of `text`, and how many of them are only signs.
pub(crate) fn count_units(text: &[u8], unit: Unit) -> (usize, usize) {
    match unit {
        Unit::Word => token::count(text),
        Unit::Line => (lines::split(text).count(), 0),
        Unit::Char => (text::graphemes(text).count(), 0),
    }
}

impl FileScript<'_> {
    pub(crate) fn stats(&self) -> Stats {
        let unit = self.script.options.unit;
        let mut stats = Stats::default();
        for block in self.arrivals().filter(|&block| self.script.shows(block)) {
            match self.script.blocks.get(block).kind {
                BlockKind::Move => stats.moves += 1,
                BlockKind::Copy => stats.copies += 1,
            }
        }
        let leaves = |&block: &usize| self.script.shows(block) && self.script.blocks.get(block).new.file != self.index;
        stats.moves_out = self.departures().filter(leaves).count();
        for change in self.edits().chunk_by(replaces) {
            match change[0].change {
                Change::Insert
                    if change[0].block().is_some_and(|block| self.script.blocks.get(block).is_spelled_out()) => {}
                Change::Delete | Change::Insert => {
                    let deleted = self.text(&change[0], Side::Old);
                    let inserted = self.text(&change[change.len() - 1], Side::New);
                    let Pair { old, new } = parallel::both_sides(deleted.len().min(inserted.len()), |side| {
                        count_units(Pair::new(deleted, inserted)[side], unit)
                    });
                    stats +=
                        Stats { deleted: old.0, inserted: new.0, signs: Pair::new(old.1, new.1), ..Stats::default() };
                    let is_block = [deleted, inserted].map(|text| {
                        text.len() >= MIN_BLOCK_BYTES && text::visible(text).nth(MIN_BLOCK_BYTES * 2 / 3).is_some()
                    });
                    stats.blocks_deleted += usize::from(is_block[0]);
                    stats.blocks_inserted += usize::from(is_block[1]);
                    stats.edits += usize::from(is_block == [false; 2]);
                }
                Change::Indent => stats.reindented += 1,
                Change::Wrap => stats.rewrapped = true,
                _ => stats.space_changes += usize::from(change[0].is_marked()),
            }
        }
        stats
    }

    /// The units that arrived in the file by a move.
    pub(crate) fn moved(&self) -> usize {
        let is_moved = |edit: &&Edit| {
            let in_move = edit
                .block()
                .is_some_and(|block| self.script.blocks.get(block).kind == BlockKind::Move && self.script.shows(block));
            in_move && edit.change != Change::Insert
        };
        let mut moved = self.edits().iter().filter(is_moved).map(Edit::new_bytes).peekable();
        let mut total = 0;
        // Neighbours are counted as one text, as an edit may end in the middle of a line or word.
        while let Some(mut run) = moved.next() {
            while let Some(next) = moved.next_if(|next| next.start == run.end) {
                run.end = next.end;
            }
            total += count_units(&self.pair().texts().new[run], self.script.options.unit).0;
        }
        total
    }
}
