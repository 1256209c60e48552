//! The steps for the blocks of a container.

use super::step::{Piece, Planner, Step, Versions};
use super::{groups, pairing};
use crate::input::manuscript::model::{Block, Frame};
use crate::input::manuscript::word::names;
use crate::pair::{Pair, Side};

impl<'a> Planner<'_, 'a> {
    /// For the blocks of a story or a cell that both versions have.
    pub fn container(&mut self, blocks: Pair<&'a [Block<'a>]>) {
        for (gap, group) in pairing::with_gaps(groups::of(blocks, self.links), blocks.map(<[_]>::len)) {
            let ends_stretch = |block: &Block| matches!(block, Block::Marker(marker) if marker.ends_stretch());
            for (side, lone) in pairing::in_written_order(blocks, gap, ends_stretch) {
                self.lone_blocks(side, lone);
            }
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

    /// Adds the start and the end of a table, row or cell, and between them what `content` adds.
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
