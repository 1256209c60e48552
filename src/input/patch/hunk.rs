//! The hunks of a unified patch.

use std::io::Read;

use bstr::ByteSlice;

use super::color::PatchColoring;
use super::lines::Lines;
use super::signs;
use crate::pair::{Pair, Side};

#[derive(Debug)]
pub(crate) struct Hunk {
    /// How many lines of the file stand before it.
    pub before: Pair<usize>,
    pub count: Pair<usize>,
    pub heading: Vec<u8>,
    pub text: Pair<Vec<u8>>,
    /// The first byte of each line: a space, `-` or `+`.
    pub signs: Vec<u8>,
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
        let has_sign = matches!(line.first(), Some(b' ' | b'+' | b'-' | b'\\'));
        // In a log without headers, the counts of the next commit follow at once.
        has_sign && !signs::is_rule(line) && !signs::lists_change(line)
    };
    lines.plain(0).is_some_and(|line| is_surplus(&line)) && !lines.has_labels(0) && !lines.is_at_bare_graph()
}

/// The sides that a line with this sign belongs to.
pub(crate) fn sides_of(sign: u8) -> Option<&'static [Side]> {
    match sign {
        b' ' => Some(&Side::BOTH),
        b'-' => Some(&[Side::Old]),
        b'+' => Some(&[Side::New]),
        _ => None,
    }
}

fn read(lines: &mut Lines<impl Read>, is_crlf: bool) -> Option<Hunk> {
    let coloring = PatchColoring::of(lines.raw(0)?);
    let mut hunk = Hunk::from_header(&lines.plain(0)?)?;
    lines.pass();
    let mut left = hunk.count;
    while left.sum() > 0 {
        let line = coloring.strip(lines.raw(0)?);
        let line = line.strip_suffix(b"\n")?;
        let line = line.strip_suffix(b"\r").filter(|_| is_crlf).unwrap_or(line);
        // Some programs leave out the space before an empty line of context.
        let (&sign, text) = line.split_first().unwrap_or((&b' ', &[]));
        let sides = sides_of(sign)?;
        hunk.signs.push(sign);
        for &side in sides {
            left[side] = left[side].checked_sub(1)?;
            hunk.text[side].extend_from_slice(text);
            hunk.text[side].push(b'\n');
        }
        lines.pass();
        if left.sum() == 0 {
            lines.pause_if_idle();
        }
        if is_at_missing_newline(lines) {
            for &side in sides {
                if left[side] > 0 {
                    return None;
                }
                hunk.text[side].pop();
            }
            lines.pass();
        }
    }
    lines.pause_if_idle();
    // A word diff of indented lines looks like nothing but context.
    (hunk.text.old != hunk.text.new).then_some(hunk)
}

/// Whether the next line is `\ No newline at end of file`, in whatever language.
fn is_at_missing_newline(lines: &mut Lines<impl Read>) -> bool {
    let has_backslash = lines.raw(0).is_some_and(|next| memchr::memchr(b'\\', next).is_some());
    has_backslash && lines.starts_with(0, "\\ ") && !lines.is_at_bare_graph()
}

/// From a range such as `7,3`: how many lines stand before it, and how many it has.
pub(super) fn parse_range(range: &str) -> Option<(usize, usize)> {
    let (start, count) = range.split_once(',').unwrap_or((range, "1"));
    let start = start.parse::<u32>().ok()? as usize;
    let count = count.parse::<u32>().ok()? as usize;
    // An empty range names the line before it.
    let before = if count == 0 { start } else { start.checked_sub(1)? };
    Some((before, count))
}

impl Hunk {
    fn from_header(line: &[u8]) -> Option<Hunk> {
        let (ranges, heading) = line.strip_prefix(b"@@ -")?.split_once_str(" @@")?;
        let (old, new) = ranges.to_str().ok()?.split_once(" +")?;
        let ranges = Pair::new(parse_range(old)?, parse_range(new)?);
        Some(Hunk {
            before: ranges.map(|(before, _)| before),
            count: ranges.map(|(_, count)| count),
            heading: heading.trim_ascii().into(),
            text: Pair::default(),
            signs: Vec::new(),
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
