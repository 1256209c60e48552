//! Gathers lines into blocks: the paragraphs, headings, rows and listings that stand within one column.

use super::gauge::Gauge;
use super::line::Line;
use super::run::{is_same_size, is_smaller};

const BULLETS: &str = "•◦▪▫‣⁃●○■□∙·";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Paragraph,
    /// With its level, from 1.
    Heading(usize),
    /// Its lines end where the author ended them.
    Code,
    /// A line of a table, or any other with wide gaps.
    Row,
    /// A mark for a page that could not be read.
    Gap,
}

pub(super) struct Block {
    /// Never empty.
    pub lines: Vec<Line>,
    pub role: Role,
    /// Whether the last line has no room for another word.
    pub is_full: bool,
    pub start: Start,
}

/// How a block follows the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    Apart,
    /// The page does not show for sure whether it continues that one.
    LikelyApart,
    LikelyJoined,
    Joined,
}

impl Block {
    pub fn first(&self) -> &Line {
        &self.lines[0]
    }

    pub fn last(&self) -> &Line {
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
pub(super) fn blocks(lines: Vec<Line>, gauge: &Gauge) -> Vec<Block> {
    let rooms: Vec<f32> = (0..lines.len()).map(|index| gauge.room(&lines, index)).collect();
    let mut blocks: Vec<Block> = Vec::new();
    let mut last_room = 0.0;
    for (line, room) in lines.into_iter().zip(rooms) {
        let role = role(&line, room, gauge);
        let start = blocks.last_mut().map_or(Start::LikelyApart, |block| {
            block.is_full = is_full(last_room, &line);
            junction(block, &line, role, gauge)
        });
        match blocks.last_mut() {
            Some(block) if start == Start::Joined => {
                // A line of prose may consist of nothing but code, or be stretched like a row.
                block.role = if block.role == role { role } else { Role::Paragraph };
                block.lines.push(line);
            }
            _ => blocks.push(Block { lines: vec![line], role, is_full: false, start }),
        }
        last_room = room;
    }
    // The word that comes next is on another page, so an average one stands in for it.
    const USUAL_WORD: f32 = 3.5;
    if let Some(block) = blocks.last_mut() {
        block.is_full = last_room < USUAL_WORD * block.last().size;
    }
    blocks
}

fn role(line: &Line, room: f32, gauge: &Gauge) -> Role {
    /// The number of a heading or item is followed by a gap too.
    const MAX_LABEL: usize = 12;
    let follows_label = |cell: usize| cell <= MAX_LABEL && line.text[cell..].contains(char::is_alphabetic);
    let has_cells = line.cells.len() > 1 || line.cells.first().is_some_and(|&cell| !follows_label(cell));
    let is_stretched = line.is_evenly_spaced && room.abs() < line.size / 4.0;
    if gauge.is_code(line) {
        Role::Code
    } else if has_cells && !is_stretched {
        Role::Row
    } else {
        Role::Paragraph
    }
}

/// Whether the first word of the `next` line would not have fitted into so much `room`.
fn is_full(room: f32, next: &Line) -> bool {
    /// In ems: a space, and what the widths may be off by.
    const SLACK: f32 = 1.0;
    room < next.first_word + SLACK * next.size
}

/// How a line follows the block before it.
fn junction(block: &Block, line: &Line, role: Role, gauge: &Gauge) -> Start {
    /// In leadings. The space between paragraphs is larger, but that around a tall formula in the text may be too.
    const MAX_DISTANCE: f32 = 1.17;
    const MAX_TALL_DISTANCE: f32 = 1.7;
    /// A line is as high as its tallest font, and those for ideographs are tall.
    const MAX_MIXED_DISTANCE: f32 = 1.35;
    let last = block.last();
    if !last.is_above(line) {
        return Start::LikelyApart;
    }
    let is_code = [block.role, role].map(|role| role == Role::Code);
    let size = if is_code[0] && !is_code[1] { line.size } else { block.first().size };
    let distance = (line.baseline - last.baseline) / gauge.leading(size);
    if is_code == [true, true] {
        return if distance < MAX_TALL_DISTANCE { Start::Joined } else { Start::LikelyApart };
    }
    let is_alike = is_same_size(size, line.size) || gauge.is_code(line);
    if !is_alike || bullet_len(&line.text) > 0 || line.run_in.is_some() {
        return if last.ends_sentence() || is_alike { Start::Apart } else { Start::LikelyApart };
    }
    let is_close = distance < MAX_DISTANCE;
    let is_wrapped = (is_close && last.is_bold == line.is_bold) || (block.is_full && distance < MAX_MIXED_DISTANCE);
    if is_smaller(gauge.body_size, size) && is_wrapped && !starts_with_label(&line.text) {
        return Start::Joined;
    }
    let is_row = block.role == Role::Row || role == Role::Row;
    let runs_on = !last.ends_sentence() && !starts_with_label(&line.text) && distance < MAX_TALL_DISTANCE;
    let may_continue = line.starts_in_lower_case() || (line.starts_without_capital() && distance < MAX_MIXED_DISTANCE);
    if runs_on && may_continue && block.is_full && (!is_row || last.text.ends_with('-')) {
        return Start::Joined;
    }
    // The first line may be indented, or hang out. All later ones start at one place.
    let is_aligned = (line.left - last.left).abs() < size / 2.0;
    let is_second = block.lines.len() == 1 && block.start != Start::LikelyJoined;
    let is_next_item = block.starts_item() && line.left < block.first().left + size;
    let starts_item = starts_with_label(&line.text) && (is_next_item || last.ends_sentence());
    if block.is_full && is_close && !is_row && (is_aligned || is_second) {
        let is_in_doubt = is_second && last.ends_sentence();
        return match (starts_item && (is_second || !is_aligned), is_in_doubt) {
            (true, _) => Start::LikelyApart,
            (_, true) => Start::LikelyJoined,
            _ => Start::Joined,
        };
    }
    if last.ends_sentence() && !is_row && (!is_close || !block.is_full) && !line.starts_in_lower_case() {
        Start::Apart
    } else if runs_on
        && is_close
        && !is_row
        && ((line.starts_in_lower_case() && !last.is_scrap()) || last.text.ends_with('-'))
    {
        Start::LikelyJoined
    } else {
        Start::LikelyApart
    }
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
