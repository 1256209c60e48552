//! Takes figures and tables out of the text, with their captions. A typesetter puts them wherever there is room.

use super::block::{Block, Role, Start};
use super::gauge::Gauge;
use super::run::is_same_size;

/// In small letters.
const CAPTION_WORDS: [&str; 21] = [
    "figure",
    "fig",
    "table",
    "tab",
    "algorithm",
    "listing",
    "abbildung",
    "abb",
    "tabelle",
    "figura",
    "tabla",
    "tableau",
    "tabella",
    "рис",
    "рисунок",
    "таблица",
    "табл",
    "図",
    "图",
    "圖",
    "表",
];
/// These leave a figure where the author put it, so that one that moved was moved by the author.
const WORD_PROCESSORS: [&str; 8] = ["Word", "Writer", "Office", "Skia", "Pages", "Google", "WPS", "Firefox"];

pub(super) fn are_placed_by(makers: &str) -> bool {
    !WORD_PROCESSORS.iter().any(|name| makers.contains(name))
}

/// Removes the floats from the blocks of a page, and returns their blocks.
pub(super) fn take(blocks: &mut Vec<Block>, gauge: &Gauge) -> Vec<Block> {
    let column_starts: Vec<f32> =
        blocks.iter().filter(|block| is_running_text(block, gauge)).map(|block| block.last().left).take(64).collect();
    let may_float: Vec<bool> = blocks.iter().map(|block| !is_body(block, &column_starts, gauge)).collect();
    let mut floats = vec![false; blocks.len()];
    for index in 0..blocks.len() {
        if !is_caption(&blocks[index]) {
            continue;
        }
        floats[index] = true;
        // A figure has its caption below it. A table may have it on either side.
        let is_free = |other: &usize| may_float[*other] && !floats[*other] && !is_caption(&blocks[*other]);
        let before = (0..index).rev().take_while(is_free).count();
        let rest = blocks[index + 1..].iter().take_while(|block| block.start == Start::LikelyJoined).count();
        let after = if before == 0 || !is_figure(&blocks[index]) {
            (index + 1 + rest..blocks.len()).take_while(is_free).count()
        } else {
            0
        };
        floats[index - before..=index + rest + after].fill(true);
    }
    let mut floats = floats.into_iter();
    blocks.extract_if(.., |_| floats.next() == Some(true)).collect()
}

/// Whether it starts with `Figure 3:` or the like. A sentence that starts with `Figure 3 shows` is none.
fn is_caption(block: &Block) -> bool {
    let text = &block.first().text;
    let rest = text.trim_start_matches(char::is_alphabetic);
    if !CAPTION_WORDS.contains(&&text[..text.len() - rest.len()].to_lowercase()[..]) {
        return false;
    }
    let rest = rest.trim_start_matches(['.', ' ']);
    let is_of_number = |sign: char| sign.is_numeric() || "IVXSA.".contains(sign);
    let number = rest.split([' ', ':']).next().unwrap_or_default();
    let after = rest[number.len()..].trim_start();
    let is_number =
        number.contains(|sign: char| sign.is_numeric() || "IVX".contains(sign)) && number.chars().all(is_of_number);
    is_number && !after.starts_with(char::is_lowercase) && !after.starts_with(['(', ','])
}

fn is_figure(caption: &Block) -> bool {
    let text = caption.first().text.to_lowercase();
    ["fig", "abb", "рис", "図", "图", "圖"].iter().any(|word| text.starts_with(word))
}

fn is_running_text(block: &Block, gauge: &Gauge) -> bool {
    const MIN_EMS: f32 = 15.0;
    let first = block.first();
    let is_wide = first.right - first.left > MIN_EMS * first.size;
    block.role == Role::Paragraph && is_same_size(first.size, gauge.body_size) && is_wide && block.lines.len() > 1
}

/// Whether a block belongs to the text around the floats: it is a heading, running text, or starts where that does.
fn is_body(block: &Block, column_starts: &[f32], gauge: &Gauge) -> bool {
    const MAX_INDENT: f32 = 2.6;
    const MIN_SMALL_LINES: usize = 2;
    let first = block.first();
    let is_at_start = |start: &f32| (-0.1..MAX_INDENT).contains(&((first.left - start) / gauge.body_size));
    let is_aligned = column_starts.is_empty() || column_starts.iter().any(is_at_start);
    let is_prose = block.role == Role::Paragraph && first.turns == 0;
    // References are set smaller than the body.
    let is_reference = block.lines.len() >= MIN_SMALL_LINES && block.last().ends_sentence();
    match block.role {
        Role::Gap => true,
        Role::Heading(_) => is_aligned || first.is_bold,
        _ if is_same_size(first.size, gauge.body_size) => {
            is_running_text(block, gauge) || (is_prose && is_aligned && (block.last().ends_sentence() || block.is_full))
        }
        _ => is_prose && is_aligned && (is_reference || first.text.starts_with('[')),
    }
}
