//! The changes of a file, grouped by the lines that they touch.

use std::ops::Range;

use super::{Change, Edit, FileScript};
use crate::align::{Bytes, unpacked};
use crate::engine::{End, between};
use crate::pair::{Pair, Side};
use crate::text::lines;

/// Some edits between two places where both sides start a line, or where a block comes or goes.
pub(crate) struct Stretch {
    /// From the first to the last that is no `Keep`. All lie in one block, or in none.
    pub edits: Range<usize>,
    pub bytes: Bytes,
    /// Whether `bytes` are whole lines on both sides.
    pub is_lines: bool,
}

impl<'a> FileScript<'a> {
    pub(crate) fn stretches(self) -> impl Iterator<Item = Stretch> + use<'a> {
        let edits = self.edits();
        let mut next = 0;
        std::iter::from_fn(move || {
            let first = next + edits[next..].iter().position(|edit| edit.change != Change::Keep)?;
            let start = self.stretch_start(first);
            let mut last = first;
            let mut end = End::Last.of(&edits[first].ranges());
            let block = edits[first].block();
            for index in first + 1..edits.len() {
                let edit = &edits[index];
                if self.is_line_edge(block, end) || !edits[index - 1].leads_to(edit) {
                    break;
                }
                end = End::Last.of(&edit.ranges());
                if edit.change != Change::Keep {
                    last = index;
                } else if let Some(newline) = lines::first_newline(self.text(edit, Side::New)) {
                    end = End::First.of(&edit.ranges()).map(|start| start + newline.end);
                    break;
                }
            }
            next = last + 1;
            let is_lines = self.is_line_edge(block, start) && self.is_line_edge(block, end);
            Some(Stretch { edits: first..next, bytes: between(start, end), is_lines })
        })
    }

    fn stretch_start(&self, first: usize) -> Pair<usize> {
        let edit = &self.edits()[first];
        let before = self.edits()[..first].last();
        let kept = before
            .filter(|before| before.change == Change::Keep && before.leads_to(edit))
            .map_or(&[][..], |before| self.text(before, Side::New));
        let within_line = kept.len() - lines::after_last_newline(kept).unwrap_or(crate::text::body_start(kept));
        End::First.of(&edit.ranges()).map(|start| start - within_line)
    }

    /// Whether both sides start a line here, or end without one.
    fn is_line_edge(&self, block: Option<usize>, at: Pair<usize>) -> bool {
        let texts = Pair::new(self.old_structure(block).text, self.structures().new.text);
        Side::BOTH.into_iter().all(|side| lines::is_line_start(texts[side], at[side])) || at == texts.map(<[u8]>::len)
    }
}

impl Edit {
    pub(crate) fn ranges(&self) -> Bytes {
        unpacked(&self.offsets)
    }

    /// Whether `next` goes on where this edit ends, with no block between.
    fn leads_to(&self, next: &Edit) -> bool {
        self.block_id == next.block_id
            && Side::BOTH.into_iter().all(|side| self.offsets[side].end == next.offsets[side].start)
    }
}
