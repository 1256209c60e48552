//! Cuts lines into tiles: what a reader takes in whole.

use std::ops::Range;

use super::{Task, keys};
use crate::Options;
use crate::pair::Side;
use crate::structure::{self, Family, Region, Structure};
use crate::text::{self, lines};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It stands before and after each area, and has no text.
    Edge,
    /// Text that is known to be equal to its partner, and so needs no words.
    Settled,
    Line,
    /// A line that only closes what an earlier one opened.
    Closer,
    Sentence,
    /// A part of a sentence, or of a very long line.
    Piece,
}

#[derive(Clone, Debug)]
pub(super) struct Tile {
    pub area: u32,
    pub bytes: Range<u32>,
    /// The id of its text, once the tiles are numbered.
    pub key: u32,
    pub first_word: u32,
    pub weight: u32,
    pub role: Role,
    pub region: Region,
    /// It goes on with the paragraph or statement of the tile before.
    pub continues: bool,
    pub after_blank_line: bool,
    /// It was cut off the tile before, so that either clause could move alone.
    pub is_later_clause: bool,
    /// Its file has this line or sentence several times.
    pub is_boilerplate: bool,
    /// The unsettled text has it as often on one side as on the other.
    pub has_same_count: bool,
    /// The unsettled text of the other side has it at all.
    pub is_on_other_side: bool,
}

impl Tile {
    pub fn new(role: Role, area: usize, bytes: Range<usize>) -> Self {
        Tile {
            area: area as u32,
            bytes: bytes.start as u32..bytes.end as u32,
            key: 0,
            first_word: 0,
            weight: 0,
            role,
            region: Region::Blank,
            continues: false,
            after_blank_line: false,
            is_later_clause: false,
            is_boilerplate: false,
            has_same_count: false,
            is_on_other_side: false,
        }
    }

    pub fn edge(area: usize) -> Self {
        Tile::new(Role::Edge, area, 0..0)
    }

    /// The tile that starts in `line`.
    pub fn at_line(role: Role, area: usize, bytes: Range<usize>, text: &Structure, line: usize) -> Self {
        let shape = text.shape(line);
        let after_blank_line = text.shape(line - 1).region == Region::Blank;
        Tile { region: shape.region, continues: shape.continues, after_blank_line, ..Tile::new(role, area, bytes) }
    }

    pub fn area(&self) -> usize {
        self.area as usize
    }

    pub fn bytes(&self) -> Range<usize> {
        self.bytes.start as usize..self.bytes.end as usize
    }

    /// A part of this tile.
    pub fn piece(&self, bytes: Range<usize>) -> Tile {
        let is_first = bytes.start == self.bytes().start;
        Tile {
            bytes: bytes.start as u32..bytes.end as u32,
            role: Role::Piece,
            continues: self.continues || !is_first,
            after_blank_line: self.after_blank_line && is_first,
            ..self.clone()
        }
    }

    /// Whether its words are read. That says nothing of its link: an unsettled tile may have one, and a settled one lose it.
    pub fn is_unsettled(&self) -> bool {
        !matches!(self.role, Role::Edge | Role::Settled)
    }

    /// A comment in a file of code does, and a fenced line in a file of prose does not.
    pub fn holds_prose(&self) -> bool {
        matches!(self.region, Region::Prose | Region::Heading | Region::Comment)
    }

    /// Hands over the tile's text on each of its lines, without margins, and where that starts.
    #[inline]
    pub fn for_each_line(&self, text: &Structure, mut visit: impl FnMut(usize, &[u8])) {
        let mut rest = self.bytes();
        if self.role == Role::Line {
            return visit(rest.start, lines::without_newline(&text.text[rest]));
        }
        while !rest.is_empty() {
            rest.start = text.skip_filler(rest.clone());
            let end =
                lines::first_newline(&text.text[rest.clone()]).map_or(rest.end, |newline| rest.start + newline.start);
            let part = &text.text[rest.start..end];
            visit(rest.start, &part[..part.len() - text::trailing_space(part)]);
            rest.start = end;
        }
    }

    /// The hash of the tile's text, however it is wrapped. `scratch` spares an allocation.
    pub fn hash(&self, task: Task, side: Side, scratch: &mut Vec<u8>) -> u64 {
        let text = task.text(self.area(), side);
        let hasher = task.hasher(self.area(), side);
        if task.is_by_line() {
            return hasher.hash(lines::without_newline(&text.text[self.bytes()]));
        }
        if self.role == Role::Line {
            return hasher.hash(without_comma(&text.text[self.bytes()]));
        }
        scratch.clear();
        self.for_each_line(text, |_, part| {
            scratch.extend_from_slice(part);
            scratch.push(b' ');
        });
        hasher.hash(without_comma(scratch.trim_ascii_end()))
    }
}

/// The hash of each unsettled tile, and a barrier for each other one.
pub(super) fn hashes(task: Task, side: Side, tiles: &[Tile]) -> Vec<u64> {
    let mut scratch = Vec::new();
    let hash =
        |tile: &Tile| if tile.is_unsettled() { tile.hash(task, side, &mut scratch) } else { keys::barrier(side) };
    tiles.iter().map(hash).collect()
}

/// The last item of a list gains a comma when it moves up, and is still the same item.
fn without_comma(text: &[u8]) -> &[u8] {
    text.strip_suffix(b",").unwrap_or(text)
}

/// Whether the text of a line is cut into sentences.
fn has_sentences(text: &Structure, line: usize) -> bool {
    text.is_prose() && matches!(text.shape(line).region, Region::Prose | Region::Comment)
}

/// Whether the break before `line` falls within a sentence.
pub(super) fn wraps_sentence(text: &Structure, line: usize) -> bool {
    if !text.shape(line).continues || !has_sentences(text, line) {
        return false;
    }
    let before = &text.text[text.body(line - 1)];
    let was_broken_by_hand = text.language.family == Family::Text && !structure::was_wrapped(before);
    !was_broken_by_hand && !structure::ends_sentence(before)
}

pub(super) fn holds_sentence_end(text: &Structure, line: usize) -> bool {
    structure::sentence_ends(&text.text[text.body(line)]).next().is_some()
}

/// Adds the tiles of some `lines` of an area.
pub(super) fn cut(text: &Structure, area: usize, lines: Range<usize>, options: &Options, tiles: &mut Vec<Tile>) {
    let mut unfinished: Option<Tile> = None;
    for line in lines.clone() {
        let body = text.body(line);
        let role = if text.shape(line).closes(&text.text[body.clone()]) { Role::Closer } else { Role::Line };
        if options.unit == crate::Unit::Line {
            tiles.push(Tile::at_line(role, area, text.lines().range(line), text, line));
            continue;
        }
        if body.is_empty() {
            continue;
        }
        if !has_sentences(text, line) {
            push(Tile::at_line(role, area, body, text, line), text, options, tiles);
            continue;
        }
        let wraps = line + 1 < lines.end && wraps_sentence(text, line + 1);
        // Dots before the first word, such as those that start a directive, end nothing.
        let earliest_end = body.start + text.text[body.clone()].iter().take_while(|&&byte| byte == b'.').count() + 1;
        let inner_ends = structure::sentence_ends(&text.text[body.clone()])
            .map(|end| body.start + end)
            .filter(|end| (earliest_end..body.end).contains(end));
        let mut start = body.start;
        for end in inner_ends.chain([body.end]) {
            let mut tile =
                unfinished.take().unwrap_or_else(|| Tile::at_line(Role::Sentence, area, start..end, text, line));
            if start > body.start {
                tile.continues = true;
                tile.after_blank_line = false;
            }
            tile.bytes.end = end as u32;
            if end == body.end && wraps {
                unfinished = Some(tile);
            } else {
                push(tile, text, options, tiles);
            }
            start = end + text::leading_space(&text.text[end..body.end]);
        }
    }
}

/// Adds a tile, in pieces if it is too long to be compared whole.
#[inline]
fn push(tile: Tile, text: &Structure, options: &Options, tiles: &mut Vec<Tile>) {
    if tile.bytes().len() <= structure::MAX_UNIT {
        tiles.push(tile);
    } else {
        push_pieces(tile, text, options, tiles);
    }
}

#[cold]
fn push_pieces(tile: Tile, text: &Structure, options: &Options, tiles: &mut Vec<Tile>) {
    let whole = tile.bytes();
    let cuts_words = options.unit == crate::Unit::Char;
    let mut start = whole.start;
    for end in structure::piece_ends(&text.text[whole.clone()], cuts_words).map(|end| whole.start + end) {
        if (start..end) == whole {
            return tiles.push(tile);
        }
        start = text.skip_filler(start..end);
        if start < end {
            tiles.push(tile.piece(start..text.skip_filler_back(start..end)));
        }
        start = end;
    }
}
