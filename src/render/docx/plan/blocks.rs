//! The steps for the blocks of a container.

use super::step::{InlinePiece, PlanStep, Planner, Versions};
use super::{groups, pairing};
use crate::input::manuscript::model::{StoryBlock, TableFrame};
use crate::input::manuscript::word::names;
use crate::pair::{Pair, Side};

impl<'a> Planner<'_, 'a> {
    /// For the blocks of a story or a cell that both versions have.
    pub fn container(&mut self, blocks: Pair<&'a [StoryBlock<'a>]>) {
        for (gap, group) in pairing::with_gaps(groups::of(blocks, self.shared), blocks.map(<[_]>::len)) {
            let ends_stretch =
                |block: &StoryBlock| matches!(block, StoryBlock::Marker(marker) if marker.ends_stretch());
            for (side, lone) in pairing::in_written_order(blocks, gap, ends_stretch) {
                self.lone_blocks(side, lone);
            }
            let Some(group) = group else { break };
            match Pair::from_fn(|side| &blocks[side][group[side].clone()]) {
                Pair { old: [StoryBlock::Table(old)], new: [StoryBlock::Table(new)] } => {
                    self.table(Pair::new(old, new))
                }
                Pair { old: [StoryBlock::Marker(old)], new: [StoryBlock::Marker(new)] } => {
                    self.steps.push(PlanStep::Marker(InlinePiece::whole(Versions::Both(Pair::new(old, new)))));
                }
                paragraphs => self.paragraphs(paragraphs),
            }
        }
    }

    pub fn lone_blocks(&mut self, side: Side, blocks: &'a [StoryBlock<'a>]) {
        for block in blocks {
            match block {
                StoryBlock::Paragraph(paragraph) => self.lone_paragraph(side, paragraph),
                StoryBlock::Table(table) => self.lone_table(side, table),
                StoryBlock::Marker(marker) => {
                    self.steps.push(PlanStep::Marker(InlinePiece::whole(Versions::Only(side, marker))))
                }
            }
        }
    }

    /// Adds the start and the end of a table, row or cell, and between them what `content` adds.
    pub fn within(&mut self, frames: Versions<&'a TableFrame<'a>>, content: impl FnOnce(&mut Self)) {
        let Some(nodes) = frames.try_map(|frame| frame.node) else { return };
        let last = self.steps.iter().rfind(|step| !matches!(step, PlanStep::Marker(_)));
        if let Some(PlanStep::Close(last)) = last
            && names::name(nodes.latest()) == "tbl"
            && last.lone_side() != nodes.lone_side()
        {
            self.steps.push(PlanStep::Divider);
        }
        self.steps.push(PlanStep::Open(nodes));
        content(self);
        self.steps.push(PlanStep::Close(nodes));
    }
}
