//! Pairs paragraphs with paragraphs, tables with tables and rows with rows.

use std::ops::Range;

use super::pairing::{self, Group};
use super::{Links, Step, Versions, paragraphs};
use crate::input::manuscript::model::{Block, Paragraph, Row, Table};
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
        std::mem::take(&mut self.steps)
    }

    fn container(&mut self, blocks: Pair<&'a [Block<'a>]>) {
        let lens = blocks.map(<[_]>::len);
        let alike = |at: Pair<usize>| match (&blocks.old[at.old], &blocks.new[at.new]) {
            (Block::Paragraph(old), Block::Paragraph(new)) => paragraphs::are_equal(Pair::new(old, new)),
            (Block::Table(old), Block::Table(new)) => columns(old) == columns(new),
            _ => false,
        };
        let stands_out = |new: usize| paragraph(&blocks.new[new]).is_none_or(paragraphs::is_only_objects);
        let mut groups = pairing::fill_gaps(self.tied(blocks), lens, alike, stands_out);
        keep_last_mark(&mut groups, blocks);
        for (gap, group) in pairing::with_gaps(groups, lens) {
            Side::BOTH.into_iter().for_each(|side| self.lone_blocks(side, &blocks[side][gap[side].clone()]));
            let Some(group) = group else { break };
            match Pair::from_fn(|side| &blocks[side][group[side].clone()]) {
                Pair { old: [Block::Table(old)], new: [Block::Table(new)] } => self.table(Pair::new(old, new)),
                group => self.paragraphs(group.map(|blocks| blocks.iter().filter_map(paragraph).collect()).slices()),
            }
        }
    }

    /// The blocks that kept text ties together. Paragraphs that were split or joined form one group.
    fn tied(&self, blocks: Pair<&[Block]>) -> Vec<Group> {
        let spans = blocks.map(|blocks| blocks.iter().map(Block::span).collect());
        let tables_before = blocks.map(|blocks| {
            let count = |count: &mut usize, block| {
                *count += usize::from(paragraph(block).is_none());
                Some(*count)
            };
            blocks.iter().scan(0, count).collect::<Vec<_>>()
        });
        let (mut groups, mut tables) = (Vec::<Group>::new(), Vec::new());
        for (tie, weight) in self.links.ties(spans.slices()) {
            match (&blocks.old[tie.old], &blocks.new[tie.new]) {
                (Block::Table(old), Block::Table(new)) if columns(old) == columns(new) => tables.push((tie, weight)),
                (Block::Paragraph(_), Block::Paragraph(_)) => match groups.last_mut() {
                    Some(last) if tie.old < last.old.end || tie.new < last.new.end => {
                        let is_clear =
                            |side: Side| tables_before[side][last[side].start] == tables_before[side][tie[side]];
                        if Side::BOTH.into_iter().all(is_clear) {
                            (last.old.end, last.new.end) = (tie.old + 1, tie.new + 1);
                        }
                    }
                    _ => groups.push(pairing::single(tie)),
                },
                _ => {}
            }
        }
        groups.extend(pairing::heaviest(tables));
        groups.sort_by_key(|group| group.new.start);
        groups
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

/// Word cannot remove the last paragraph mark of a container, so the two last paragraphs must share theirs.
fn keep_last_mark(groups: &mut Vec<Group>, blocks: Pair<&[Block]>) {
    let lens = blocks.map(<[_]>::len);
    let are_paragraphs = |group: &Group| {
        Side::BOTH.into_iter().all(|side| blocks[side][group[side].clone()].iter().all(|it| paragraph(it).is_some()))
    };
    let paired = groups.last().map_or(Pair::new(0, 0), |last| last.as_ref().map(|range| range.end));
    if paired.old < lens.old && paired.new < lens.new {
        groups.extend(Some(pairing::single(lens.map(|len| len - 1))).filter(are_paragraphs));
    } else if let Some(last) = groups.last_mut() {
        let extended = Pair::from_fn(|side| last[side].start..lens[side]);
        if are_paragraphs(&extended) {
            *last = extended;
        }
    }
}

fn paragraph<'a>(block: &'a Block<'a>) -> Option<&'a Paragraph<'a>> {
    if let Block::Paragraph(paragraph) = block { Some(paragraph) } else { None }
}

fn both(nodes: Pair<Option<Node<'_>>>) -> Option<Versions<Node<'_>>> {
    Some(Versions::Both(Pair::new(nodes.old?, nodes.new?)))
}

fn only(side: Side, node: Option<Node<'_>>) -> Option<Versions<Node<'_>>> {
    node.map(|node| Versions::Only(side, node))
}

/// The columns of the table's grid, or else the cells of its first row.
fn columns(table: &Table) -> usize {
    let grid = table.node.and_then(|table| names::child(table, "tblGrid")).map(|grid| xml::elements(grid).count());
    grid.filter(|&columns| columns > 0).unwrap_or(table.rows.first().map_or(0, |row| row.cells.len()))
}

/// For each cell, the columns that it spans, and whether it continues the cell above.
fn shape<'a>(row: &'a Row<'a>) -> impl Iterator<Item = (&'a str, bool)> {
    row.cells.iter().map(|cell| {
        let property = |name| names::child(names::child(cell.node?, "tcPr")?, name);
        let span = property("gridSpan").and_then(|span| xml::attribute(span, "val")).unwrap_or("1");
        (span, property("vMerge").is_some_and(|merge| xml::attribute(merge, "val") != Some("restart")))
    })
}
