//! Lets paragraphs run on from one column or page to the next.

use super::block::{BlockRole, PageBlock, bullet_len};
use super::junction::Junction;
use super::run::{is_same_size, is_smaller};

/// What cuts a sentence in two without having a caption, such as the labels of a plot, has no more blocks than this.
const MAX_INTERRUPTION: usize = 200;

pub(super) fn join(blocks: &mut [PageBlock]) {
    for index in 1..blocks.len() {
        let before = &blocks[index - 1];
        let block = &blocks[index];
        if before.last().is_above(block.first()) && !is_cut(before) {
            continue;
        }
        if continues(before, block) {
            blocks[index].junction = Junction::LikelyJoined;
        } else if let Some(distance) = resumption(before, &blocks[index..]) {
            blocks[index..=index + distance].rotate_right(1);
            blocks[index].junction = Junction::LikelyJoined;
        }
    }
}

/// Whether a paragraph breaks off in the middle of a sentence.
fn is_cut(block: &PageBlock) -> bool {
    block.role == BlockRole::Paragraph && block.is_full && !block.last().ends_sentence()
}

/// Whether a block seems to continue the one before it.
fn continues(before: &PageBlock, block: &PageBlock) -> bool {
    let last = before.last();
    let first = block.first();
    let is_alike =
        before.role == block.role && is_same_size(before.first().size, first.size) && last.turns == first.turns;
    if !is_alike || bullet_len(&first.text) > 0 {
        return false;
    }
    let runs_on = !last.ends_sentence() && first.starts_in_lower_case() && !block.starts_item();
    if last.is_above(first) {
        // A float was taken from between them.
        return runs_on && block.role == BlockRole::Paragraph;
    }
    let is_indented = block.lines.get(1).is_some_and(|second| (first.left - second.left).abs() > first.size / 2.0);
    let is_new_item = block.starts_item() && last.ends_sentence();
    match block.role {
        BlockRole::Code => true,
        BlockRole::Paragraph => runs_on || (before.is_full && !is_indented && !is_new_item),
        _ => false,
    }
}

/// How far ahead a sentence that was cut at the foot of a column goes on, if only other matter stands between.
fn resumption(before: &PageBlock, blocks: &[PageBlock]) -> Option<usize> {
    let last = before.last();
    let next = blocks[0].first();
    // Small print at the foot of the column may be a note that has no mark.
    let ends_column = !last.is_above(next) || is_smaller(next.size, last.size);
    if !is_cut(before) || before.lines.len() < 2 || !ends_column {
        return None;
    }
    let is_text = |block: &PageBlock| {
        let is_prose = block.role == BlockRole::Paragraph && (block.lines.len() > 1 || block.last().ends_sentence());
        is_prose && is_same_size(block.first().size, last.size) && block.first().turns == last.turns
    };
    let distance = blocks.iter().take(MAX_INTERRUPTION).position(is_text)?;
    let first = blocks[distance].first();
    let is_in_next_column = !last.is_above(first) && first.page <= last.page + 2;
    (first.starts_in_lower_case() && is_in_next_column).then_some(distance)
}
