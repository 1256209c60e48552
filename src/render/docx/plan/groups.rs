//! Which blocks of a container belong together: a table with a table, or paragraphs with paragraphs.

use std::ops::Range;

use super::pairing::{self, Overlap, PairedItems};
use super::shared_text::SharedTexts;
use super::{atoms, columns};
use crate::input::manuscript::model::{Inline, ParagraphRole, StoryBlock, StoryParagraph};
use crate::pair::{Pair, Side};

/// Fewer shared bytes, about four words, do not show that a paragraph was split or joined.
const MIN_SPLIT_WEIGHT: usize = 20;

/// A group of several paragraphs also holds the markers between them. Any other marker pairs by itself.
pub fn of(all: Pair<&[StoryBlock]>, shared: &SharedTexts) -> Vec<PairedItems> {
    // Paragraphs and tables pair first, and then the markers in the gaps that they leave.
    let indices = all.map(|all| (0..all.len()).filter(|&at| marker(&all[at]).is_none()).collect::<Vec<_>>());
    let blocks = Pair::from_fn(|side| indices[side].iter().map(|&at| &all[side][at]).collect::<Vec<_>>());
    let blocks = blocks.slices();
    let alike = |at: Pair<usize>| match (blocks.old[at.old], blocks.new[at.new]) {
        (StoryBlock::Paragraph(old), StoryBlock::Paragraph(new)) => atoms::are_equal(Pair::new(old, new)),
        (StoryBlock::Table(old), StoryBlock::Table(new)) => columns::are_alike(Pair::new(old, new)),
        _ => false,
    };
    let stands_out = |new: usize| blocks.new[new].paragraph().is_none_or(is_only_objects);
    let mut groups = pairing::fill_gaps(by_shared_text(blocks, shared), blocks.map(<[_]>::len), alike, stands_out);
    keep_last_mark(&mut groups, blocks);

    let are_same_marker = |at: Pair<usize>| match (marker(&all.old[at.old]), marker(&all.new[at.new])) {
        (Some(old), Some(new)) => atoms::is_same_bound(old, new) || atoms::is_same_kind(old, new),
        _ => false,
    };
    let is_marker = |new: usize| marker(&all.new[new]).is_some();
    pairing::fill_gaps(pairing::among_all(groups, &indices), all.map(<[_]>::len), are_same_marker, is_marker)
}

fn marker<'m, 'a>(block: &'m StoryBlock<'a>) -> Option<&'m Inline<'a>> {
    if let StoryBlock::Marker(marker) = block { Some(marker) } else { None }
}

fn is_only_objects(paragraph: &StoryParagraph) -> bool {
    paragraph.span.is_empty() && paragraph.inlines.iter().any(atoms::is_unseen_object)
}

fn span(block: &StoryBlock) -> Range<usize> {
    match block {
        StoryBlock::Paragraph(paragraph) => paragraph.span.clone(),
        StoryBlock::Table(table) => {
            table.rows.first().map_or(0, |row| row.span.start)..table.rows.last().map_or(0, |row| row.span.end)
        }
        StoryBlock::Marker(_) => 0..0,
    }
}

/// The blocks that share kept text. Paragraphs that were split or joined form one group.
fn by_shared_text(blocks: Pair<&[&StoryBlock]>, shared: &SharedTexts) -> Vec<PairedItems> {
    let spans: Pair<Vec<Range<usize>>> = blocks.map(|blocks| blocks.iter().map(|block| span(block)).collect());
    let mut tables = Vec::new();
    let mut paragraphs = Vec::new();
    for overlap in shared.overlaps(spans.slices()) {
        match (blocks.old[overlap.at.old], blocks.new[overlap.at.new]) {
            (StoryBlock::Table(_), StoryBlock::Table(_)) => tables.push(overlap),
            (StoryBlock::Paragraph(_), StoryBlock::Paragraph(_)) => paragraphs.push(overlap),
            _ => {}
        }
    }
    let mut groups = Vec::<PairedItems>::new();
    for Overlap { at, .. } in without_slight_splits(paragraphs, blocks) {
        match groups.last_mut() {
            Some(last) if at.old < last.old.end || at.new < last.new.end => {
                let gained = Pair::from_fn(|side| &blocks[side][last[side].end - 1..at[side] + 1]);
                if gained.all(|gained| are_paragraphs(gained)) {
                    last.old.end = at.old + 1;
                    last.new.end = at.new + 1;
                }
            }
            _ => groups.push(pairing::single(at)),
        }
    }
    groups.extend(pairing::heaviest(tables));
    groups.sort_by_key(|group| group.new.start);
    groups
}

fn are_paragraphs(blocks: &[&StoryBlock]) -> bool {
    blocks.iter().all(|block| block.paragraph().is_some())
}

/// A paragraph keeps a second partner only for a fair part of its text, and only if they are of a kind: programs differ
/// in what is left when a heading or an item runs into a paragraph.
fn without_slight_splits(mut overlaps: Vec<Overlap>, blocks: Pair<&[&StoryBlock]>) -> Vec<Overlap> {
    let must_be_alone = |at: Pair<usize>| {
        let roles = Pair::from_fn(|side| blocks[side][at[side]].paragraph().map(|paragraph| paragraph.role));
        roles.old != roles.new || matches!(roles.new, Some(ParagraphRole::Heading(_)))
    };
    let mut heaviest = blocks.map(|blocks| vec![0; blocks.len()]);
    for &Overlap { at, weight } in &overlaps {
        for side in Side::BOTH {
            heaviest[side][at[side]] = weight.max(heaviest[side][at[side]]);
        }
    }
    overlaps.retain(|&Overlap { at, weight }| {
        let shorter = Pair::from_fn(|side| span(blocks[side][at[side]]).len()).smaller();
        let is_fair = weight >= MIN_SPLIT_WEIGHT || 2 * weight > shorter;
        let is_best_of_both = Side::BOTH.into_iter().all(|side| heaviest[side][at[side]] == weight);
        is_best_of_both || (is_fair && !must_be_alone(at))
    });

    // For each block, how many of its overlaps tolerate no other.
    let mut claims = blocks.map(|blocks| vec![0; blocks.len()]);
    for overlap in overlaps.iter().filter(|overlap| must_be_alone(overlap.at)) {
        for side in Side::BOTH {
            claims[side][overlap.at[side]] += 1;
        }
    }
    overlaps.retain(|&Overlap { at, .. }| {
        let own_claims = usize::from(must_be_alone(at));
        Side::BOTH.into_iter().all(|side| claims[side][at[side]] == own_claims)
    });
    overlaps
}

/// Word cannot remove the last paragraph mark of a container, so the two last paragraphs must share theirs.
fn keep_last_mark(groups: &mut Vec<PairedItems>, blocks: Pair<&[&StoryBlock]>) {
    let lens = blocks.map(<[_]>::len);
    let holds_paragraphs =
        |group: &PairedItems| Side::BOTH.into_iter().all(|side| are_paragraphs(&blocks[side][group[side].clone()]));
    let paired = groups.last().map_or(Pair::new(0, 0), |last| last.as_ref().map(|range| range.end));
    if paired.old < lens.old && paired.new < lens.new {
        let last = pairing::single(lens.map(|len| len - 1));
        if holds_paragraphs(&last) {
            groups.push(last);
        }
    } else if let Some(last) = groups.last_mut() {
        let extended = Pair::from_fn(|side| last[side].start..lens[side]);
        if holds_paragraphs(&extended) {
            *last = extended;
        }
    }
}
