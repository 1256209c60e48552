//! The steps for paragraphs, tables and rows.

use std::ops::Range;

use super::{Links, Piece, Step, Versions, groups, pairing};
use crate::input::manuscript::model::{Block, Kind, Row, Table};
use crate::input::manuscript::word::names;
use crate::input::manuscript::xml::{self, Node};
use crate::pair::{Pair, Side};
use crate::render::docx::formatting::Formatting;

pub struct Planner<'a> {
    pub links: &'a Links<'a>,
    pub formatting: Formatting<'a>,
    pub(super) steps: Vec<Step<'a>>,
}

impl<'a> Planner<'a> {
    pub fn new(links: &'a Links<'a>, formatting: Formatting<'a>) -> Self {
        Planner { links, formatting, steps: Vec::new() }
    }

    /// The steps for a body or note.
    pub fn story(&mut self, blocks: Versions<&'a [Block<'a>]>) -> Vec<Step<'a>> {
        match blocks {
            Versions::Only(side, blocks) => self.lone_blocks(side, blocks),
            Versions::Both(blocks) => self.container(blocks),
        }
        part_insertions(std::mem::take(&mut self.steps))
    }

    fn container(&mut self, blocks: Pair<&'a [Block<'a>]>) {
        let lens = blocks.map(<[_]>::len);
        for (gap, group) in pairing::with_gaps(groups::of(blocks, self.links), lens) {
            Side::BOTH.into_iter().for_each(|side| self.lone_blocks(side, &blocks[side][gap[side].clone()]));
            let Some(group) = group else { break };
            match Pair::from_fn(|side| &blocks[side][group[side].clone()]) {
                Pair { old: [Block::Table(old)], new: [Block::Table(new)] } => self.table(Pair::new(old, new)),
                group => {
                    self.paragraphs(group.map(|blocks| blocks.iter().filter_map(Block::paragraph).collect()).slices())
                }
            }
        }
    }

    fn table(&mut self, tables: Pair<&'a Table<'a>>) {
        let rows = tables.map(|table| &table.rows[..]);
        let spans: Pair<Vec<Range<usize>>> = rows.map(|rows| rows.iter().map(|row| row.span.clone()).collect());
        let fit = |at: Pair<usize>| shape(&rows.old[at.old]).eq(shape(&rows.new[at.new]));
        let text = |side: Side, at: Pair<usize>| &self.links.texts[side][spans[side][at[side]].clone()];
        let alike = |at| text(Side::Old, at) == text(Side::New, at) && fit(at);
        let mut ties = self.links.ties(spans.slices());
        ties.retain(|&(tie, _)| fit(tie));
        let groups = pairing::fill_gaps(pairing::heaviest(ties), rows.map(<[_]>::len), alike, |_| false);
        self.within(both(tables.map(|table| table.node)), |planner| {
            for (gap, group) in pairing::with_gaps(groups, rows.map(<[_]>::len)) {
                Side::BOTH.into_iter().for_each(|side| planner.lone_rows(side, &rows[side][gap[side].clone()]));
                group.inspect(|group| planner.row(Pair::from_fn(|side| &rows[side][group[side].start])));
            }
        });
    }

    fn row(&mut self, rows: Pair<&'a Row<'a>>) {
        self.within(both(rows.map(|row| row.node)), |planner| {
            for (old, new) in rows.old.cells.iter().zip(&rows.new.cells) {
                let blocks = Pair::new(&old.blocks[..], &new.blocks[..]);
                planner.within(both(Pair::new(old.node, new.node)), |planner| planner.container(blocks));
            }
        });
    }

    fn lone_blocks(&mut self, side: Side, blocks: &'a [Block<'a>]) {
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => self.lone_paragraph(side, paragraph),
                Block::Table(table) => self.within(only(side, table.node), |it| it.lone_rows(side, &table.rows)),
            }
        }
    }

    fn lone_rows(&mut self, side: Side, rows: &'a [Row<'a>]) {
        for row in rows {
            self.within(only(side, row.node), |planner| {
                for cell in &row.cells {
                    planner.within(only(side, cell.node), |planner| planner.lone_blocks(side, &cell.blocks));
                }
            });
        }
    }

    fn within(&mut self, node: Option<Versions<Node<'a>>>, content: impl FnOnce(&mut Self)) {
        if let (Some(Step::Close(last)), Some(next)) = (self.steps.last(), node)
            && names::name(next.latest()) == "tbl"
            && last.lone_side() != next.lone_side()
        {
            self.steps.push(Step::Divider);
        }
        if let Some(Versions::Both(nodes)) = node {
            self.formatting.compare_frames(nodes);
        }
        self.steps.extend(node.map(Step::Open));
        content(self);
        self.steps.extend(node.map(Step::Close));
    }
}

/// LibreOffice takes two insertions with only a paragraph mark between them for one, and would reject that mark too.
/// So such a mark is inserted, and the old one deleted after it.
fn part_insertions(steps: Vec<Step<'_>>) -> Vec<Step<'_>> {
    let is_seen = |step: &&Step| match step {
        Step::Piece(piece) => !matches!(piece.inline.latest().kind, Kind::Anchor | Kind::Open(_) | Kind::Close(_)),
        _ => !matches!(step, Step::Enter(_)),
    };
    let is_inserted = |step: &Step| match step {
        Step::Piece(Piece { inline, .. }) => inline.lone_side() == Some(Side::New),
        Step::Mark { paragraph, .. } => paragraph.lone_side() == Some(Side::New),
        _ => false,
    };
    let mut parted = Vec::with_capacity(steps.len());
    for (index, step) in steps.iter().enumerate() {
        if let Step::Mark { paragraph: Versions::Both(both), .. } = *step
            && both.new.node.and_then(|node| names::child(names::properties(node)?, "sectPr")).is_none()
            && steps[..index].iter().rfind(is_seen).is_some_and(is_inserted)
            && steps[index + 1..].iter().find(is_seen).is_some_and(is_inserted)
        {
            parted.extend([Side::New, Side::Old].map(|side| Step::lone_mark(side, both[side])));
        } else {
            parted.push(step.clone());
        }
    }
    parted
}

fn both(nodes: Pair<Option<Node<'_>>>) -> Option<Versions<Node<'_>>> {
    Some(Versions::Both(Pair::new(nodes.old?, nodes.new?)))
}

fn only(side: Side, node: Option<Node<'_>>) -> Option<Versions<Node<'_>>> {
    node.map(|node| Versions::Only(side, node))
}

/// For each cell, the columns that it spans, and whether it continues the cell above.
fn shape<'a>(row: &'a Row<'a>) -> impl Iterator<Item = (&'a str, bool)> {
    row.cells.iter().map(|cell| {
        let property = |name| names::child(names::child(cell.node?, "tcPr")?, name);
        let span = property("gridSpan").and_then(|span| xml::attribute(span, "val")).unwrap_or("1");
        (span, property("vMerge").is_some_and(|merge| xml::attribute(merge, "val") != Some("restart")))
    })
}
