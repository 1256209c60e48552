//! Which blocks of a container belong together: a table with a table, or paragraphs with paragraphs.

use std::ops::Range;

use super::pairing::{self, Group};
use super::{Links, paragraphs};
use crate::input::manuscript::model::{Block, Table};
use crate::input::manuscript::word::names;
use crate::input::manuscript::xml;
use crate::pair::{Pair, Side};

/// Fewer shared bytes, about four words, do not show that a paragraph was split or joined.
const MIN_SPLIT_WEIGHT: usize = 20;

type Tie = (Pair<usize>, usize);

pub fn of(blocks: Pair<&[Block]>, links: &Links) -> Vec<Group> {
    let alike = |at: Pair<usize>| match (&blocks.old[at.old], &blocks.new[at.new]) {
        (Block::Paragraph(old), Block::Paragraph(new)) => paragraphs::are_equal(Pair::new(old, new)),
        (Block::Table(old), Block::Table(new)) => columns(old) == columns(new),
        _ => false,
    };
    let stands_out = |new: usize| blocks.new[new].paragraph().is_none_or(paragraphs::is_only_objects);
    let mut groups = pairing::fill_gaps(tied(blocks, links), blocks.map(<[_]>::len), alike, stands_out);
    keep_last_mark(&mut groups, blocks);
    groups
}

/// The blocks that kept text ties together. Paragraphs that were split or joined form one group.
fn tied(blocks: Pair<&[Block]>, links: &Links) -> Vec<Group> {
    let spans: Pair<Vec<Range<usize>>> = blocks.map(|blocks| blocks.iter().map(Block::span).collect());
    let (mut tables, mut paragraphs) = (Vec::new(), Vec::new());
    for tie @ (at, _) in links.ties(spans.slices()) {
        match (&blocks.old[at.old], &blocks.new[at.new]) {
            (Block::Table(old), Block::Table(new)) if columns(old) == columns(new) => tables.push(tie),
            (Block::Paragraph(_), Block::Paragraph(_)) => paragraphs.push(tie),
            _ => {}
        }
    }
    let tables_before = blocks.map(|blocks| {
        let count = |count: &mut usize, block: &Block| {
            *count += usize::from(block.paragraph().is_none());
            Some(*count)
        };
        blocks.iter().scan(0, count).collect::<Vec<_>>()
    });
    let mut groups = Vec::<Group>::new();
    for (at, _) in without_slight_splits(paragraphs, blocks) {
        match groups.last_mut() {
            Some(last) if at.old < last.old.end || at.new < last.new.end => {
                let is_clear = |side: Side| tables_before[side][last[side].start] == tables_before[side][at[side]];
                if Side::BOTH.into_iter().all(is_clear) {
                    (last.old.end, last.new.end) = (at.old + 1, at.new + 1);
                }
            }
            _ => groups.push(pairing::single(at)),
        }
    }
    groups.extend(pairing::heaviest(tables));
    groups.sort_by_key(|group| group.new.start);
    groups
}

/// A paragraph keeps a second partner only for a fair part of its text, and a heading never does: programs differ in
/// which style is left when a heading runs into a paragraph.
fn without_slight_splits(mut ties: Vec<Tie>, blocks: Pair<&[Block]>) -> Vec<Tie> {
    let has_heading = |at: Pair<usize>| {
        Side::BOTH
            .into_iter()
            .any(|side| blocks[side][at[side]].paragraph().is_some_and(|it| it.role.heading_level().is_some()))
    };
    let per_block = |ties: &[Tie], add: fn(usize, usize) -> usize| {
        Pair::from_fn(|side| {
            let mut values = vec![0; blocks[side].len()];
            ties.iter().for_each(|&(at, weight)| values[at[side]] = add(values[at[side]], weight));
            values
        })
    };
    let heaviest = per_block(&ties, usize::max);
    ties.retain(|&(at, weight)| {
        let shorter = Pair::from_fn(|side| blocks[side][at[side]].span().len()).smaller();
        let is_fair = !has_heading(at) && (weight >= MIN_SPLIT_WEIGHT || 2 * weight > shorter);
        is_fair || Side::BOTH.into_iter().all(|side| heaviest[side][at[side]] == weight)
    });
    let partners = per_block(&ties, |count, _| count + 1);
    ties.retain(|&(at, _)| !has_heading(at) || Side::BOTH.into_iter().all(|side| partners[side][at[side]] == 1));
    ties
}

/// Word cannot remove the last paragraph mark of a container, so the two last paragraphs must share theirs.
fn keep_last_mark(groups: &mut Vec<Group>, blocks: Pair<&[Block]>) {
    let lens = blocks.map(<[_]>::len);
    let are_paragraphs = |group: &Group| {
        Side::BOTH.into_iter().all(|side| blocks[side][group[side].clone()].iter().all(|it| it.paragraph().is_some()))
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

/// The columns of the table's grid, or else the cells of its first row.
fn columns(table: &Table) -> usize {
    let grid = table.node.and_then(|table| names::child(table, "tblGrid")).map(|grid| xml::elements(grid).count());
    grid.filter(|&columns| columns > 0).unwrap_or(table.rows.first().map_or(0, |row| row.cells.len()))
}
