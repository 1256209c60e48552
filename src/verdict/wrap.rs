//! Proves that two texts differ only in where their lines break, and in what other flags ignore.
//!
//! It reads both in step. A word must be the same on both sides, and lie in the same regions. The gap after it, which
//! is white space and the margins of lines, must mean the same.

use bstr::ByteSlice;

use super::ignores_wrap;
use super::side_text::{SideText, loosened};
use crate::align::Bytes;
use crate::pair::{Pair, Side};
use crate::text::{self, lines};
use crate::{Ignore, Options};

struct Lockstep<'a> {
    texts: Pair<&'a SideText<'a>>,
    /// What has not been read yet.
    rest: Bytes,
    ignore: Ignore,
    may_wrap: bool,
}

/// How the two sides of a gap compare.
enum GapChange {
    /// They mean the same, and the paragraph or statement goes on after them.
    None,
    /// They mean the same, and end the paragraph or statement.
    NoneAtParagraphEnd,
    /// One side breaks the line where the other does not, and that has no meaning.
    Rewrapped,
    /// Both break the line, and indent the next one differently.
    Reindented,
    Meaningful,
}

/// What has changed in the paragraph or statement that is being read.
#[derive(Default)]
struct ParagraphChanges {
    is_rewrapped: bool,
    is_reindented: bool,
}

impl ParagraphChanges {
    /// Only a break that came or went excuses a change in how the other lines are indented.
    fn are_excused(&self) -> bool {
        self.is_rewrapped || !self.is_reindented
    }
}

/// Whether `bytes` have the same words in the same regions, and differ between them only as the options allow.
pub(super) fn is_same(texts: Pair<&SideText>, bytes: Bytes, options: &Options) -> bool {
    let mut reader = Lockstep { texts, rest: bytes, ignore: options.ignore, may_wrap: ignores_wrap(options) };
    let mut paragraph = ParagraphChanges::default();
    // At the very start, a margin needs no white space before it.
    let mut gap = reader.take(Pair::from_fn(|side| reader.filler_len(side)));
    loop {
        match reader.change_in(&gap) {
            GapChange::None => {}
            GapChange::NoneAtParagraphEnd if paragraph.are_excused() => paragraph = ParagraphChanges::default(),
            GapChange::Rewrapped => paragraph.is_rewrapped = true,
            GapChange::Reindented => paragraph.is_reindented = true,
            GapChange::NoneAtParagraphEnd | GapChange::Meaningful => return false,
        }
        if reader.rest.any(|rest| rest.is_empty()) {
            return reader.rest.all(|rest| rest.is_empty()) && paragraph.are_excused();
        }
        let word = reader.take(reader.equal_start());
        if word.old.is_empty() || !reader.has_same_regions(&word) {
            return false;
        }
        gap = reader.take(Pair::from_fn(|side| reader.gap_len(side)));
    }
}

impl<'a> Lockstep<'a> {
    fn slices(&self, bytes: &Bytes) -> Pair<&'a [u8]> {
        Pair::from_fn(|side| &self.texts[side].text[bytes[side].clone()])
    }

    /// Reads so many bytes on each side, and says where they lie.
    fn take(&mut self, lengths: Pair<usize>) -> Bytes {
        let taken = Pair::from_fn(|side| self.rest[side].start..self.rest[side].start + lengths[side]);
        self.rest.old.start = taken.old.end;
        self.rest.new.start = taken.new.end;
        taken
    }

    /// The length of the white space and margins that come next.
    fn filler_len(&self, side: Side) -> usize {
        self.texts[side].structure.skip_filler(self.rest[side].clone()) - self.rest[side].start
    }

    /// It is 0 where only the other side has white space, as between `f(` and `a` if the other side breaks there.
    fn gap_len(&self, side: Side) -> usize {
        let next = self.slices(&self.rest)[side].first().copied();
        if next.is_some_and(text::is_ascii_space) { self.filler_len(side) } else { 0 }
    }

    /// The lengths of the equal text that comes next, up to white space on either side.
    fn equal_start(&self) -> Pair<usize> {
        let rest = self.slices(&self.rest);
        if self.ignore.case {
            return equal_start_but_for_case(rest);
        }
        let len =
            rest.old.iter().zip(rest.new).take_while(|&(old, new)| old == new && !text::is_ascii_space(*old)).count();
        Pair::new(len, len)
    }

    fn has_same_regions(&self, word: &Bytes) -> bool {
        self.texts.old.regions(word.old.clone()).eq(self.texts.new.regions(word.new.clone()))
    }

    fn change_in(&self, gap: &Bytes) -> GapChange {
        let spaces = self.slices(gap);
        let breaks = spaces.map(lines::count_newlines);
        let is_equal = spaces.old == spaces.new || self.loose_gap(gap, Side::Old) == self.loose_gap(gap, Side::New);
        if breaks.sum() == 0 {
            return if is_equal { GapChange::None } else { GapChange::Meaningful };
        }
        if is_equal {
            return if self.paragraph_goes_on(gap) { GapChange::None } else { GapChange::NoneAtParagraphEnd };
        }
        let breaks_softly = Side::BOTH.into_iter().all(|side| breaks[side] == 0 || self.breaks_softly(gap, side));
        if !self.may_wrap || !breaks_softly || !spaces.all(|space| space.is_ascii()) {
            return GapChange::Meaningful;
        }
        if breaks.smaller() == 0 {
            return GapChange::Rewrapped;
        }
        let line_ends = Pair::from_fn(|side| self.texts[side].line_end_at(gap[side].start, self.ignore));
        if self.paragraph_goes_on(gap) && line_ends.old == line_ends.new {
            GapChange::Reindented
        } else {
            GapChange::Meaningful
        }
    }

    fn paragraph_goes_on(&self, gap: &Bytes) -> bool {
        Side::BOTH.into_iter().any(|side| self.texts[side].structure.shape_at(gap[side].end).continues)
    }

    /// Whether the line break on one `side` of a gap means what the other side has there.
    fn breaks_softly(&self, gap: &Bytes, side: Side) -> bool {
        let text = self.texts[side];
        let spaces = self.slices(gap);
        let has_blank_line = lines::count_newlines(spaces[side]) > 1;
        if (has_blank_line && !self.ignore.blank_lines) || text.may_be_quoted(gap[side].end) {
            return false;
        }
        let joint = text.structure.joint(gap[side].clone());
        let other = spaces[side.other()];
        if self.ignore.all_space || lines::count_newlines(other) > 0 {
            joint.is_soft()
        } else if self.ignore.space_change && !other.is_empty() {
            joint.allows(b" ")
        } else {
            joint.allows(other)
        }
    }

    /// One side of a gap without what the flags overlook.
    ///
    /// The flags work on lines, so a `.` stands in for the word on either side: `-Z` makes `.\n  .` of `. \n  .`.
    fn loose_gap(&self, gap: &Bytes, side: Side) -> Vec<u8> {
        let text = self.texts[side];
        let gap = gap[side].clone();
        let before: &[u8] = if gap.start == text.whole().start { b"" } else { b"." };
        let after: &[u8] = if gap.end == text.text.len() { b"" } else { b"." };
        let framed = [before, &text.text[gap], after].concat();
        let mut loose = Vec::new();
        for line in lines::split(&loosened(&framed, self.ignore)) {
            if !(self.ignore.blank_lines && lines::without_newline(line).is_empty()) {
                loose.extend_from_slice(line);
            }
        }
        loose
    }
}

/// The lengths may differ, as the two cases of a letter can take different numbers of bytes.
fn equal_start_but_for_case(texts: Pair<&[u8]>) -> Pair<usize> {
    let mut lengths = Pair::default();
    for ((old_start, old_end, old), (new_start, new_end, new)) in texts.old.char_indices().zip(texts.new.char_indices())
    {
        let has_same_bytes = texts.old[old_start..old_end] == texts.new[new_start..new_end];
        // All bytes that are not UTF-8 read as the replacement character.
        let is_same_letter = old != char::REPLACEMENT_CHARACTER && old.to_lowercase().eq(new.to_lowercase());
        if !(has_same_bytes || is_same_letter) || text::is_ascii_space(texts.old[old_start]) {
            break;
        }
        lengths = Pair::new(old_end, new_end);
    }
    lengths
}
