//! Lets paragraphs run on from one column or page to the next.

use super::block::{Block, Role, Start, bullet_len};
use super::run::{is_same_size, is_smaller};

/// What cuts a sentence in two without having a caption, such as the labels of a plot, has no more blocks than this.
const MAX_INTERRUPTION: usize = 200;

pub(super) fn join(blocks: &mut [Block]) {
    for index in 1..blocks.len() {
        let (before, block) = (&blocks[index - 1], &blocks[index]);
        if before.last().is_above(block.first()) && !is_cut(before) {
            continue;
        }
        if let Some(start) = continuation(before, block) {
            blocks[index].start = start;
        } else if let Some(distance) = resumption(before, &blocks[index..]) {
            blocks[index..=index + distance].rotate_right(1);
            blocks[index].start = Start::LikelyJoined;
        }
    }
}

/// Whether a paragraph breaks off in the middle of a sentence.
fn is_cut(block: &Block) -> bool {
    block.role == Role::Paragraph && block.is_full && !block.last().ends_sentence()
}

/// How a block follows the one before it, if it seems to continue that.
fn continuation(before: &Block, block: &Block) -> Option<Start> {
    let (last, first) = (before.last(), block.first());
    let is_alike =
        before.role == block.role && is_same_size(before.first().size, first.size) && last.turns == first.turns;
    if !is_alike || bullet_len(&first.text) > 0 {
        return None;
    }
    let runs_on = !last.ends_sentence() && first.starts_in_lower_case() && !block.starts_item();
    if last.is_above(first) {
        // A float was taken from between them.
        return (runs_on && block.role == Role::Paragraph).then_some(Start::LikelyJoined);
    }
    let is_indented = block.lines.get(1).is_some_and(|second| (first.left - second.left).abs() > first.size / 2.0);
    let continues = match block.role {
        Role::Code => true,
        Role::Paragraph => {
            runs_on || (before.is_full && !is_indented && (!block.starts_item() || !last.ends_sentence()))
        }
        _ => false,
    };
    continues.then_some(Start::LikelyJoined)
}

/// How far ahead a sentence that was cut at the foot of a column goes on, if only other matter stands between.
fn resumption(before: &Block, blocks: &[Block]) -> Option<usize> {
    let last = before.last();
    let next = blocks[0].first();
    // Small print at the foot of the column may be a note that has no mark.
    let ends_column = !last.is_above(next) || is_smaller(next.size, last.size);
    if !is_cut(before) || before.lines.len() < 2 || !ends_column {
        return None;
    }
    let is_text = |block: &Block| {
        let is_prose = block.role == Role::Paragraph && (block.lines.len() > 1 || block.last().ends_sentence());
        is_prose && is_same_size(block.first().size, last.size) && block.first().turns == last.turns
    };
    let distance = blocks.iter().take(MAX_INTERRUPTION).position(is_text)?;
    let first = blocks[distance].first();
    let is_in_next_column = !last.is_above(first) && first.page <= last.page + 2;
    (first.starts_in_lower_case() && is_in_next_column).then_some(distance)
}
