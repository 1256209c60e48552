//! The hunks of a unified patch.

use std::io::Read;

use bstr::ByteSlice;

use super::color::Coloring;
use super::lines::Lines;
use crate::pair::{Pair, Side};

#[derive(Debug)]
pub(super) struct Hunk {
    /// How many lines of the file stand before it, and how many it has.
    pub before: Pair<usize>,
    pub count: Pair<usize>,
    pub heading: Vec<u8>,
    pub text: Pair<Vec<u8>>,
}

/// All hunks of a file, or `None` if anything is amiss with them. If the patch `is_crlf`, each line has gained a CR.
pub(super) fn read_all(lines: &mut Lines<impl Read>, is_crlf: bool) -> Option<Vec<Hunk>> {
    let mut hunks: Vec<Hunk> = Vec::new();
    while lines.starts_with(0, "@@") {
        let hunk = read(lines, is_crlf)?;
        if hunks.last().is_some_and(|last| !last.can_precede(&hunk)) {
            return None;
        }
        hunks.push(hunk);
    }
    (!hunks.is_empty() && !has_surplus(lines)).then_some(hunks)
}

/// Whether the last hunk goes on beyond the lines that its header counts.
fn has_surplus(lines: &mut Lines<impl Read>) -> bool {
    let is_surplus = |line: &[u8]| {
        // A mail's signature and a log's rule are dashes too.
        let is_rule = line == b"-- " || (line.len() > 1 && line.iter().all(|&byte| byte == b'-'));
        matches!(line.first(), Some(b' ' | b'+' | b'-' | b'\\')) && !is_rule
    };
    lines.plain(0).is_some_and(|line| is_surplus(&line)) && !lines.has_labels(0)
}

fn read(lines: &mut Lines<impl Read>, is_crlf: bool) -> Option<Hunk> {
    let coloring = Coloring::of(lines.raw(0)?);
    let mut hunk = Hunk::from_header(&lines.plain(0)?)?;
    lines.pass();
    let mut left = hunk.count;
    while left.sum() > 0 {
        let line = coloring.strip(lines.raw(0)?);
        let line = line.strip_suffix(b"\n")?;
        let line = line.strip_suffix(b"\r").filter(|_| is_crlf).unwrap_or(line);
        // Some programs leave out the space before an empty line of context.
        let (sign, text) = line.split_first().unwrap_or((&b' ', &[]));
        let sides: &[Side] = match sign {
            b' ' => &Side::BOTH,
            b'-' => &[Side::Old],
            b'+' => &[Side::New],
            _ => return None,
        };
        for &side in sides {
            left[side] = left[side].checked_sub(1)?;
            hunk.text[side].extend_from_slice(text);
            hunk.text[side].push(b'\n');
        }
        lines.pass();
        if lines.raw(0).is_some_and(|next| next.contains(&b'\\')) && lines.starts_with(0, "\\ ") {
            // No newline at the end of the file.
            sides.iter().try_for_each(|&side| hunk.text[side].pop().filter(|_| left[side] == 0).map(drop))?;
            lines.pass();
        }
    }
    // A word diff of indented lines looks like nothing but context.
    (hunk.text.old != hunk.text.new).then_some(hunk)
}

impl Hunk {
    fn from_header(line: &[u8]) -> Option<Hunk> {
        let (ranges, heading) = line.strip_prefix(b"@@ -")?.split_once_str(" @@")?;
        let (old, new) = ranges.to_str().ok()?.split_once(" +")?;
        let range = |range: &str| {
            let (start, count) = range.split_once(',').unwrap_or((range, "1"));
            let [start, count] = [start, count].map(|number| Some(number.parse::<u32>().ok()? as usize));
            // An empty range names the line before it.
            Some((start?.checked_sub(count?.min(1))?, count?))
        };
        let ranges = Pair::new(range(old)?, range(new)?);
        Some(Hunk {
            before: ranges.map(|range| range.0),
            count: ranges.map(|range| range.1),
            heading: heading.trim_ascii().into(),
            text: Pair::default(),
        })
    }

    pub fn end(&self, side: Side) -> usize {
        self.before[side].saturating_add(self.count[side])
    }

    /// Whether its last line on this side has no line end, and so is the file's last.
    pub fn ends_file(&self, side: Side) -> bool {
        self.count[side] > 0 && !self.text[side].ends_with(b"\n")
    }

    fn can_precede(&self, next: &Hunk) -> bool {
        Side::BOTH.into_iter().all(|side| self.end(side) <= next.before[side] && !self.ends_file(side))
    }
}
