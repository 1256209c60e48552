//! The steps for the blocks of a container.

use super::step::{Piece, Planner, Step, Versions};
use super::{groups, pairing};
use crate::input::manuscript::model::{Block, Frame};
use crate::input::manuscript::word::names;
use crate::pair::{Pair, Side};

impl<'a> Planner<'_, 'a> {
    pub fn container(&mut self, blocks: Pair<&'a [Block<'a>]>) {
        for (gap, group) in pairing::with_gaps(groups::of(blocks, self.links), blocks.map(<[_]>::len)) {
            // What was deleted after the end of something new does not belong in it.
            let is_end = |block: &&Block| matches!(block, Block::Marker(it) if it.bound().is_some_and(|it| it.is_end));
            let inserted = &blocks.new[gap.new];
            let (ends, inserted) = inserted.split_at(inserted.iter().take_while(is_end).count());
            self.lone_blocks(Side::New, ends);
            self.lone_blocks(Side::Old, &blocks.old[gap.old]);
            self.lone_blocks(Side::New, inserted);
            let Some(group) = group else { break };
            match Pair::from_fn(|side| &blocks[side][group[side].clone()]) {
                Pair { old: [Block::Table(old)], new: [Block::Table(new)] } => self.table(Pair::new(old, new)),
                Pair { old: [Block::Marker(old)], new: [Block::Marker(new)] } => {
                    self.steps.push(Step::Marker(Piece::whole(Versions::Both(Pair::new(old, new)))));
                }
                paragraphs => self.paragraphs(paragraphs),
            }
        }
    }

    pub fn lone_blocks(&mut self, side: Side, blocks: &'a [Block<'a>]) {
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => self.lone_paragraph(side, paragraph),
                Block::Table(table) => self.lone_table(side, table),
                Block::Marker(marker) => self.steps.push(Step::Marker(Piece::whole(Versions::Only(side, marker)))),
            }
        }
    }

    pub fn within(&mut self, frames: Versions<&'a Frame<'a>>, content: impl FnOnce(&mut Self)) {
        let Some(nodes) = frames.try_map(|frame| frame.node) else { return };
        let last = self.steps.iter().rfind(|step| !matches!(step, Step::Marker(_)));
        if let Some(Step::Close(last)) = last
            && names::name(nodes.latest()) == "tbl"
            && last.lone_side() != nodes.lone_side()
        {
            self.steps.push(Step::Divider);
        }
        self.steps.push(Step::Open(nodes));
        content(self);
        self.steps.push(Step::Close(nodes));
    }
}
