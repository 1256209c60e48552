//! Marks what is new.
//!
//! New text stands between two switches of colour. A group around it would end its declarations early.

use std::ops::Range;

use super::{MarkOrder, MarkPlacer};
use crate::render::latex::atom::{Class, Room};
use crate::structure::latex::{self, NodeKind};

impl MarkPlacer<'_> {
    pub fn mark_additions(&mut self) {
        let list = &self.atoms.new.list;
        let added: Vec<usize> = (0..list.len()).filter(|&atom| list[atom].prints() && self.is_new(atom)).collect();
        let is_picture = |atom: usize| list[atom].class == Class::Picture;
        for run in added.chunk_by(|&first, &second| first + 1 == second && !is_picture(first) && !is_picture(second)) {
            let first = run[0];
            if is_picture(first) {
                self.insert(list[first].bytes.start, MarkOrder::StartOfAddition, "\\BDframe");
                self.insert(list[first].bytes.end, MarkOrder::EndOfAddition, "\\BDendframe{}");
            } else {
                self.colour(first..first + run.len());
            }
        }
        self.mark_split_paragraphs();
    }

    fn colour(&mut self, run: Range<usize>) {
        let new = &self.atoms.new;
        let (first, last) = (&new.list[run.start], &new.list[run.end - 1]);
        // In a formula, `{}` would change the spacing.
        if new.scope_of(run.start).room == Room::DisplayRows {
            self.insert(first.bytes.start, MarkOrder::StartOfAddition, "\\BDaddblock ");
            self.insert(last.bytes.end, MarkOrder::EndOfAddition, "\\BDend ");
            return;
        }
        let start = if first.is_inline() { "\\BDadd{}" } else { "\\BDaddblock{}" };
        self.insert(first.bytes.start, MarkOrder::StartOfAddition, start);

        let ends_in_display = matches!(
            last.kind,
            NodeKind::Formula { is_display: true } | NodeKind::Verbatim { is_display: true } | NodeKind::Environment(_)
        );
        if ends_in_display {
            // Right after a display, a command would start an empty line. After a listing, it would be dropped.
            let place = if new.list[run.end].class == Class::Break { run.end + 1 } else { run.end };
            self.insert_before(place, MarkOrder::EndOfAddition, "\\BDend{}");
        } else if latex::ends_in_command_name(new.source(run.end - 1)) {
            // The space after a command's name is not printed, and must not be now.
            self.insert(last.bytes.end, MarkOrder::EndOfAddition, "\\BDend");
        } else {
            self.insert(last.bytes.end, MarkOrder::EndOfAddition, "\\BDend{}");
        }
    }

    /// A paragraph that was cut in two gets a sign at the cut.
    fn mark_split_paragraphs(&mut self) {
        let (old, new) = (&self.atoms.old, &self.atoms.new);
        let ends_paragraph = |atom: usize| new.list[atom].class == Class::Break && new.is_in_line(atom - 1);
        for gap in self.links.gaps() {
            let (Some(before), Some(after)) = (gap.before, gap.after) else { continue };
            let was_one_paragraph = (before.old..=after.old).all(|atom| old.is_in_line(atom));
            if was_one_paragraph && let Some(cut) = gap.atoms.new.into_iter().find(|&atom| ends_paragraph(atom)) {
                self.insert(new.list[cut - 1].bytes.end, MarkOrder::EndOfMove, "\\BDadd{}\\P\\BDend{}");
            }
        }
    }
}
