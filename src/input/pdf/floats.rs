//! Takes figures and tables out of the text, with their captions. A typesetter puts them wherever there is room.

use std::ops::Range;

use super::block::{BlockRole, PageBlock};
use super::junction::Junction;
use super::run::{is_same_size, is_smaller};
use super::typography::Typography;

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

/// Whether the programs that made a file, its `makers`, move figures and tables to where there is room.
pub(super) fn are_placed_by(makers: &str) -> bool {
    !WORD_PROCESSORS.iter().any(|name| makers.contains(name))
}

/// Removes the floats from the blocks of a page, and returns their blocks.
pub(super) fn take(blocks: &mut Vec<PageBlock>, typography: &Typography) -> Vec<PageBlock> {
    let mut owners: Vec<BelongsTo> = blocks.iter().map(|block| owner_of(block, typography)).collect();
    for caption in 0..blocks.len() {
        if owners[caption] == BelongsTo::Caption {
            let extent = extent(caption, blocks, &owners);
            owners[extent].fill(BelongsTo::Float);
        }
    }
    let mut floats = Vec::new();
    for (block, owner) in std::mem::take(blocks).into_iter().zip(owners) {
        if owner == BelongsTo::Float { floats.push(block) } else { blocks.push(block) }
    }
    floats
}

/// What a block belongs to, as far as it shows that by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BelongsTo {
    Text,
    /// A short line in the type of the text. Beside the text it belongs to that, and otherwise to the float.
    TextIfBeside,
    Unknown,
    Caption,
    Float,
}

impl BelongsTo {
    fn may_float(self) -> bool {
        matches!(self, BelongsTo::Unknown | BelongsTo::TextIfBeside)
    }
}

fn owner_of(block: &PageBlock, typography: &Typography) -> BelongsTo {
    if is_caption(block) {
        return BelongsTo::Caption;
    }
    let first = block.first();
    // Headings are marked later. A numbered one may look like a row so far.
    if first.is_bold && is_smaller(typography.body_size, first.size) && typography.starts_column(first) {
        return BelongsTo::Text;
    }
    if block.role != BlockRole::Paragraph {
        return BelongsTo::Unknown;
    }
    let ends_sentence = block.last().ends_sentence();
    let is_in_body_type = is_same_size(first.size, typography.body_size) && first.turns == typography.turns;
    let starts_column = typography.starts_column(first);
    let full_lines = block.lines.iter().take_while(|line| typography.fills_column(line)).count();
    // A line of a listing may be full by chance.
    let is_wrapped = block.lines.len() > 1 && full_lines >= if ends_sentence { 1 } else { 2 };
    let is_label = first.is_narrow() && !first.is_bold && !first.ends_sentence();
    let is_small = is_smaller(first.size, typography.body_size);
    if is_wrapped && starts_column && (is_in_body_type || ends_sentence) {
        BelongsTo::Text
    } else if !is_label && !is_small && (starts_column || first.is_bold) {
        BelongsTo::TextIfBeside
    } else {
        BelongsTo::Unknown
    }
}

/// The blocks of the float that has a caption. A figure stands above its caption, and a table on either side.
fn extent(caption: usize, blocks: &[PageBlock], owners: &[BelongsTo]) -> Range<usize> {
    let start = start_above(caption, blocks, owners);
    let rest_of_caption =
        blocks[caption + 1..].iter().take_while(|block| block.junction == Junction::LikelyJoined).count();
    let caption_end = caption + 1 + rest_of_caption;
    let is_figure_above = start < caption && is_figure(&blocks[caption]);
    if is_figure_above {
        return start..caption_end;
    }
    let height = blocks[caption].first().baseline;
    start..caption_end + count_below(height, &blocks[caption_end..], &owners[caption_end..])
}

/// The first of the blocks above a caption that belong to it, or else the caption itself.
fn start_above(caption: usize, blocks: &[PageBlock], owners: &[BelongsTo]) -> usize {
    let caption_line = blocks[caption].first();
    let belongs = |&index: &usize| {
        let line = blocks[index].first();
        owners[index].may_float() && (line.turns != caption_line.turns || line.baseline < caption_line.baseline)
    };
    let mut start = caption - (0..caption).rev().take_while(belongs).count();
    let follows_text =
        start > 0 && owners[start - 1] == BelongsTo::Text && blocks[start - 1].last().is_above(blocks[start].first());
    if follows_text {
        start += owners[start..caption].iter().take_while(|&&owner| owner == BelongsTo::TextIfBeside).count();
    }
    start
}

/// How many of the `blocks` after a caption, whose baseline is at `height`, belong to it.
fn count_below(height: f32, blocks: &[PageBlock], owners: &[BelongsTo]) -> usize {
    let below = blocks
        .iter()
        .zip(owners)
        .take_while(|(block, owner)| owner.may_float() && block.first().baseline > height)
        .count();
    // A table ends with its last row. What follows may be a heading or a formula.
    let last_row =
        blocks[..below].iter().rposition(|block| block.role == BlockRole::Row && block.first().cells.len() > 1);
    let unknown = owners[..below].iter().take_while(|&&owner| owner == BelongsTo::Unknown).count();
    last_row.map_or(0, |last| last + 1).max(unknown)
}

/// Whether it starts with `Figure 3:` or the like. A sentence that starts with `Figure 3 shows` is none.
fn is_caption(block: &PageBlock) -> bool {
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

fn is_figure(caption: &PageBlock) -> bool {
    let text = caption.first().text.to_lowercase();
    ["fig", "abb", "рис", "図", "图", "圖"].iter().any(|word| text.starts_with(word))
}
