//! Gathers lines into blocks: the paragraphs, headings, rows and listings that stand within one column.

use super::junction::{self, Junction};
use super::line::PageLine;
use super::typography::Typography;

const BULLETS: &str = "•◦▪▫‣⁃●○■□∙·";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockRole {
    Paragraph,
    /// With its level, from 1.
    Heading(usize),
    /// Its lines end where the author ended them.
    Code,
    /// A line of a table, or any other with wide gaps.
    Row,
    /// It stands for a page that could not be read.
    Placeholder,
}

pub(super) struct PageBlock {
    /// Never empty.
    pub lines: Vec<PageLine>,
    pub role: BlockRole,
    /// Whether the last line has no room for another word.
    pub is_full: bool,
    pub junction: Junction,
}

impl PageBlock {
    /// A block that does not continue the one before it.
    pub fn apart(lines: Vec<PageLine>, role: BlockRole) -> Self {
        PageBlock { lines, role, is_full: false, junction: Junction::Apart }
    }

    pub fn first(&self) -> &PageLine {
        &self.lines[0]
    }

    pub fn last(&self) -> &PageLine {
        &self.lines[self.lines.len() - 1]
    }

    /// For telling what it is: words that are broken at a line's end stay so.
    pub fn text(&self) -> String {
        self.lines.iter().map(|line| &line.text[..]).collect::<Vec<_>>().join(" ")
    }

    pub fn starts_item(&self) -> bool {
        bullet_len(&self.first().text) > 0 || starts_with_label(&self.first().text)
    }
}

/// The blocks of one page.
pub(super) fn blocks(lines: Vec<PageLine>, typography: &Typography) -> Vec<PageBlock> {
    let rooms: Vec<f32> = (0..lines.len()).map(|index| typography.room(&lines, index)).collect();
    let mut blocks: Vec<PageBlock> = Vec::new();
    let mut last_room = 0.0;
    for (line, room) in lines.into_iter().zip(rooms) {
        let role = role(&line, room, typography);
        let mut junction = Junction::LikelyApart;
        if let Some(block) = blocks.last_mut() {
            block.is_full = is_full(last_room, &line);
            junction = junction::between(block, &line, role, typography);
        }
        match blocks.last_mut() {
            Some(block) if junction == Junction::Joined => {
                // A line of prose may consist of nothing but code, or be stretched like a row.
                block.role = if block.role == role { role } else { BlockRole::Paragraph };
                block.lines.push(line);
            }
            _ => blocks.push(PageBlock { lines: vec![line], role, is_full: false, junction }),
        }
        last_room = room;
    }
    // The word that comes next is on another page, so an average one stands in for it.
    const USUAL_WORD_EMS: f32 = 3.5;
    if let Some(block) = blocks.last_mut() {
        block.is_full = last_room < USUAL_WORD_EMS * block.last().size;
    }
    blocks
}

fn role(line: &PageLine, room: f32, typography: &Typography) -> BlockRole {
    /// The number of a heading or item is followed by a gap too.
    const MAX_LABEL: usize = 12;
    let follows_label = |cell: usize| cell <= MAX_LABEL && line.text[cell..].contains(char::is_alphabetic);
    let has_cells = line.cells.len() > 1 || line.cells.first().is_some_and(|&cell| !follows_label(cell));
    let is_stretched = line.is_evenly_spaced && room.abs() < line.size / 4.0;
    if typography.is_code(line) {
        BlockRole::Code
    } else if has_cells && !is_stretched {
        BlockRole::Row
    } else {
        BlockRole::Paragraph
    }
}

/// Whether the first word of the `next` line would not have fitted into so much `room`.
fn is_full(room: f32, next: &PageLine) -> bool {
    /// In ems: a space, and what the widths may be off by.
    const SLACK: f32 = 1.0;
    room < next.first_word + SLACK * next.size
}

/// The length of the bullet that a text starts with, and of the space after it.
pub(super) fn bullet_len(text: &str) -> usize {
    let rest = text.strip_prefix(|sign| BULLETS.contains(sign)).map(str::trim_start);
    rest.filter(|rest| !rest.is_empty()).map_or(0, |rest| text.len() - rest.len())
}

/// Whether a text starts as an item of a list may: with `3.`, `2.1`, `(a)`, `iv)`, `[12]` or a dash.
pub(super) fn starts_with_label(text: &str) -> bool {
    const MAX_LEN: usize = 9;
    let Some((word, _)) = text.split_once(' ').filter(|(word, _)| word.len() <= MAX_LEN) else { return false };
    let inner = word.trim_start_matches(['(', '[']).trim_end_matches([')', ']', '.']);
    // A year is longer.
    let is_count = |part: &str| (1..=3).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = inner.split('.').all(is_count);
    let is_letter = inner.chars().count() == 1 || (!inner.is_empty() && inner.chars().all(|sign| "ivx".contains(sign)));
    matches!(word, "-" | "–" | "*" | "∗")
        || (is_number && word.contains(['.', ')', ']']))
        || (is_letter && inner != word)
}
