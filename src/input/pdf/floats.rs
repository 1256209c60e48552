//! Takes figures and tables out of the text, with their captions. A typesetter puts them wherever there is room.

use std::ops::Range;

use super::block::{Block, Role, Start};
use super::gauge::Gauge;
use super::run::{is_same_size, is_smaller};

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
    let mut ties: Vec<Tie> = blocks.iter().map(|block| tie(block, gauge)).collect();
    for caption in 0..blocks.len() {
        if ties[caption] == Tie::Caption {
            let extent = extent(caption, blocks, &ties);
            ties[extent].fill(Tie::Float);
        }
    }
    let mut ties = ties.into_iter();
    blocks.extract_if(.., |_| ties.next() == Some(Tie::Float)).collect()
}

/// What a block belongs to, as far as it shows that by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tie {
    Text,
    /// A short line in the type of the text. Beside the text it belongs to that, and otherwise to the float.
    TextIfBeside,
    Unknown,
    Caption,
    Float,
}

fn tie(block: &Block, gauge: &Gauge) -> Tie {
    let first = block.first();
    let is_in_body_type = is_same_size(first.size, gauge.body_size) && first.turns == gauge.turns;
    let starts_column = gauge.starts_column(first);
    let filled = block.lines.iter().take_while(|line| gauge.fills_column(line)).count();
    // A line of a listing may be full by chance.
    let is_wrapped = block.lines.len() > 1 && filled >= if block.last().ends_sentence() { 1 } else { 2 };
    match block.role {
        _ if is_caption(block) => Tie::Caption,
        Role::Paragraph if is_wrapped && starts_column && (is_in_body_type || block.last().ends_sentence()) => {
            Tie::Text
        }
        Role::Paragraph if first.is_scrap() && !first.is_bold && !first.ends_sentence() => Tie::Unknown,
        Role::Paragraph if starts_column && is_in_body_type => Tie::TextIfBeside,
        Role::Paragraph if (starts_column || first.is_bold) && !is_smaller(first.size, gauge.body_size) => {
            Tie::TextIfBeside
        }
        _ => Tie::Unknown,
    }
}

/// The blocks of the float that has a caption. A figure stands above its own, and a table on either side.
fn extent(caption: usize, blocks: &[Block], ties: &[Tie]) -> Range<usize> {
    let is_loose = |index: usize| matches!(ties[index], Tie::Unknown | Tie::TextIfBeside);
    let height = blocks[caption].first().baseline;
    let is_turned = |index: usize| blocks[index].first().turns != blocks[caption].first().turns;

    let is_above = |&index: &usize| is_loose(index) && (is_turned(index) || blocks[index].first().baseline < height);
    let mut start = caption - (0..caption).rev().take_while(is_above).count();
    let follows_text =
        start > 0 && ties[start - 1] == Tie::Text && blocks[start - 1].last().is_above(blocks[start].first());
    if follows_text {
        start += ties[start..caption].iter().take_while(|&&tie| tie == Tie::TextIfBeside).count();
    }

    let rest = blocks[caption + 1..].iter().take_while(|block| block.start == Start::LikelyJoined).count();
    let mut end = caption + 1 + rest;
    if start == caption || !is_figure(&blocks[caption]) {
        let is_below = |&index: &usize| is_loose(index) && blocks[index].first().baseline > height;
        let below = end..end + (end..blocks.len()).take_while(is_below).count();
        // A table ends with its last row. What follows may be a heading or a formula.
        let last_row =
            below.clone().rfind(|&index| blocks[index].role == Role::Row && blocks[index].first().cells.len() > 1);
        let unknown = below.take_while(|&index| ties[index] == Tie::Unknown).count();
        end = last_row.map_or(0, |last| last + 1).max(end + unknown);
    }
    start..end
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
