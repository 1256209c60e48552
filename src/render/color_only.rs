//! Colours a patch line for line, as `git add -p` needs it.
//!
//! Each line of the patch is found in the script's texts, and the edits on it give its colours.

use std::io::{self, Write};
use std::ops::Range;

use bstr::ByteSlice;

use super::Style;
use super::terminal::Ink;
use crate::pair::{Pair, Side};
use crate::patch::hunk::{Hunk, sides_of};
use crate::patch::{FilePatch, harmless, without_colors};
use crate::script::Change;
use crate::text::lines::without_newline;
use crate::text::{self, Exposure};
use crate::{Edit, FileScript};

/// Writes `patch` with each of its lines in place, and with colours for moves and changed words.
///
/// `file` must be the script for the patch's [contents](FilePatch::contents). Where it is not, as for a document
/// that was read as text, the patch keeps the colours that it came with.
pub fn color_only(patch: &FilePatch, file: FileScript, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let source = patch.without_margin();
    let Some(lines) = locate_lines(&patch.hunks, file) else {
        return out.write_all(harmless(&source, style.color).as_bytes());
    };
    let painter = PatchPainter::new(file, &lines, style);
    let mut lines = lines.iter();
    let mut is_in_hunks = false;
    for raw in source.lines_with_terminator() {
        let raw = without_colors(raw);
        let plain = text::exposed(without_newline(&raw), Exposure::Hazards);
        if let Some(end) = plain.strip_prefix("@@").and_then(|rest| rest.find("@@")) {
            // Git finds the heading by what follows the ranges, so no colour may be open there.
            let (ranges, heading) = plain.split_at(end + "@@@@".len());
            Ink::Heading.write(ranges, style.colors(), out)?;
            out.write_all(heading.as_bytes())?;
            is_in_hunks = true;
        } else if !is_in_hunks {
            Ink::Title.write(&plain, style.colors(), out)?;
        } else if plain.starts_with('\\') {
            Ink::Faint.write(&plain, style.colors(), out)?;
        } else if let Some(line) = lines.next() {
            painter.write(line, out)?;
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}

/// A line of a hunk, and where the script's text has it.
struct PatchLine {
    sign: u8,
    /// The new side, for a line of context.
    side: Side,
    /// Without the final `\n`.
    bytes: Range<usize>,
    /// Changed lines with no context between them share this number.
    run: usize,
}

/// All lines of the `hunks`, in order. `None` if the script's texts are not those of the patch.
fn locate_lines(hunks: &[Hunk], file: FileScript) -> Option<Vec<PatchLine>> {
    let pair = file.pair();
    if pair.is_binary() || pair.documents.any(|document| document.numbering.counts_paragraphs()) {
        return None;
    }
    let has_only_hunks = pair.documents.any(|document| !document.numbering.excerpts().is_empty());
    let line_ranges = pair.texts().map(line_ranges);
    let mut lines = Vec::new();
    // For each side, the index of its next line.
    let mut next = Pair::new(0, 0);
    let mut run = 0;
    for hunk in hunks {
        if !has_only_hunks {
            next = hunk.before;
        }
        run += 1;
        for &sign in &hunk.signs {
            let side = if sign == b'-' { Side::Old } else { Side::New };
            if sign == b' ' {
                run += 1;
            }
            lines.push(PatchLine { sign, side, bytes: line_ranges[side].get(next[side])?.clone(), run });
            for &side in sides_of(sign)? {
                next[side] += 1;
            }
        }
    }
    Some(lines)
}

/// The bytes of each line without its `\n`. To a patch, nothing else ends a line.
fn line_ranges(text: &[u8]) -> Vec<Range<usize>> {
    let mut start = 0;
    let mut ranges = Vec::new();
    for line in text.lines_with_terminator() {
        ranges.push(start..start + line.strip_suffix(b"\n").unwrap_or(line).len());
        start += line.len();
    }
    ranges
}

struct InkedBytes {
    bytes: Range<usize>,
    ink: Ink,
}

struct PatchPainter<'a> {
    file: FileScript<'a>,
    style: &'a Style,
    /// For each side, the edits that have text there, in its order.
    edits: Pair<Vec<&'a Edit>>,
    /// For each side, the lines that the patch removes or adds.
    changed: Pair<Vec<&'a PatchLine>>,
}

impl<'a> PatchPainter<'a> {
    fn new(file: FileScript<'a>, lines: &'a [PatchLine], style: &'a Style) -> Self {
        let old = file.old_edits().map(|(_, edit)| edit).collect();
        let new = file.edits().iter().filter(|edit| !edit.new_bytes().is_empty()).collect();
        let changed =
            Pair::from_fn(|side| lines.iter().filter(|line| line.side == side && line.sign != b' ').collect());
        PatchPainter { file, style, edits: Pair::new(old, new), changed }
    }

    fn write(&self, line: &PatchLine, out: &mut dyn Write) -> io::Result<()> {
        let text = &self.file.structures()[line.side];
        let colors = self.style.colors();
        let pieces = if line.sign == b' ' {
            out.write_all(b" ")?;
            vec![InkedBytes { bytes: line.bytes.start..self.end_of_body(line), ink: Ink::Plain }]
        } else {
            Ink::Row(line.side).write(if line.side == Side::Old { "-" } else { "+" }, colors, out)?;
            self.pieces_of(line)
        };
        let highlights = text.highlights(text.lines().line_of(line.bytes.start));
        for InkedBytes { mut bytes, ink } in pieces {
            let is_marked = matches!(ink, Ink::Emphasis(_) | Ink::SpaceError);
            let exposure = if is_marked { Exposure::Unusual } else { Exposure::Hazards };
            // A piece is cut where its syntax changes.
            while !bytes.is_empty() {
                let (end, syntax) = match highlights.iter().find(|highlight| highlight.bytes.end > bytes.start) {
                    Some(next) if next.bytes.start <= bytes.start => (next.bytes.end, Some(next.kind)),
                    Some(next) => (next.bytes.start, None),
                    None => (bytes.end, None),
                };
                let piece = bytes.start..end.min(bytes.end);
                bytes.start = piece.end;
                ink.write_code(&text::exposed(&text.text[piece], exposure), syntax, colors, out)?;
            }
        }
        Ok(())
    }

    /// Where a line ends, without any CR.
    fn end_of_body(&self, line: &PatchLine) -> usize {
        line.bytes.start + without_newline(&self.file.pair().texts()[line.side][line.bytes.clone()]).len()
    }

    /// The pieces of a removed or added line, in order.
    fn pieces_of(&self, line: &PatchLine) -> Vec<InkedBytes> {
        let side = line.side;
        let text = self.file.pair().texts()[side];
        let edits = self.edits_on(line);
        let on_line = |edit: &Edit| {
            // A CR is spelled out only if it is what changed.
            let end = if edit.change == Change::LineEnd { line.bytes.end } else { self.end_of_body(line) };
            let bytes = edit.range(side);
            bytes.start.clamp(line.bytes.start, end)..bytes.end.min(end)
        };
        // In a line that is new as a whole, no word stands out.
        let keeps_words =
            edits.iter().any(|edit| edit.change == Change::Keep && !text[on_line(edit)].trim_ascii().is_empty());
        let unmarked = self.number_of_patch_move(line, edits).map_or(Ink::Tint(side), Ink::Block);
        let end_of_words = line.bytes.start + text[line.bytes.clone()].trim_ascii_end().len();

        let mut pieces = Vec::new();
        for edit in edits {
            let is_changed = edit.is_marked() || matches!(edit.change, Change::LineEnd | Change::Normalisation);
            let ink = match edit.block() {
                // Moved code is often indented anew, which must not drown its edits.
                Some(_) if edit.change == Change::Indent => Ink::Tint(side),
                _ if is_changed && keeps_words => Ink::Emphasis(side),
                Some(block) if !is_changed => Ink::Block(block),
                _ => unmarked,
            };
            let bytes = on_line(edit);
            // White space at the end of an added line is an error.
            let error_start = if side == Side::New { end_of_words.clamp(bytes.start, bytes.end) } else { bytes.end };
            append(&mut pieces, bytes.start..error_start, ink);
            append(&mut pieces, error_start..bytes.end, Ink::SpaceError);
        }
        pieces
    }

    fn edits_on(&self, line: &PatchLine) -> &[&'a Edit] {
        let edits = &self.edits[line.side];
        let first = edits.partition_point(|edit| edit.range(line.side).end <= line.bytes.start);
        let count = edits[first..].partition_point(|edit| edit.range(line.side).start < line.bytes.end);
        &edits[first..first + count]
    }

    /// When two passages swap, the patch may move the one that the script lets stay. This gives such a move a number,
    /// which picks its colour.
    fn number_of_patch_move(&self, line: &PatchLine, edits: &[&Edit]) -> Option<usize> {
        let side = line.side;
        let text = self.file.pair().texts()[side];
        let word = line.bytes.clone().find(|&at| text[at].is_ascii_alphanumeric() || !text[at].is_ascii())?;
        let stays = |edit: &&&Edit| edit.change == Change::Keep && edit.block().is_none();
        let edit = edits.iter().filter(stays).find(|edit| edit.range(side).contains(&word))?;
        let counterpart = edit.range(side.other()).start + (word - edit.range(side).start);
        let others = &self.changed[side.other()];
        let other = others.get(others.partition_point(|other| other.bytes.end <= counterpart))?;
        let has_moved = other.bytes.contains(&counterpart) && other.run != line.run;
        // The sum is the same from either end.
        has_moved.then_some(other.run + line.run)
    }
}

fn append(pieces: &mut Vec<InkedBytes>, bytes: Range<usize>, ink: Ink) {
    match pieces.last_mut() {
        _ if bytes.is_empty() => {}
        Some(last) if last.ink == ink => last.bytes.end = bytes.end,
        _ => pieces.push(InkedBytes { bytes, ink }),
    }
}
