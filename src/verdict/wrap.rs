//! Proves that two texts differ only in where their lines break, by reading them side by side.

use bstr::ByteSlice;

use super::version::{Version, loosened};
use crate::Ignore;
use crate::align::Bytes;
use crate::pair::{Pair, Side};
use crate::text::{self, lines};

struct Reader<'a> {
    versions: Pair<&'a Version<'a>>,
    rest: Bytes,
    ignore: Ignore,
    may_wrap: bool,
    /// Whether the current paragraph or statement breaks elsewhere, and whether its lines are aligned anew.
    is_rewrapped: bool,
    is_realigned: bool,
}

/// Whether `bytes` have the same words in the same regions, and differ between them only as the flags allow.
pub(super) fn is_same(versions: Pair<&Version>, bytes: Bytes, ignore: Ignore, may_wrap: bool) -> bool {
    let mut reader = Reader { versions, rest: bytes, ignore, may_wrap, is_rewrapped: false, is_realigned: false };
    let mut is_first = true;
    loop {
        if !reader.gap(std::mem::take(&mut is_first)) {
            return false;
        }
        if reader.rest.any(|rest| rest.is_empty()) {
            return reader.rest.all(|rest| rest.is_empty()) && reader.end_paragraph();
        }
        if !reader.word() {
            return false;
        }
    }
}

impl<'a> Reader<'a> {
    fn bytes(&self, ranges: &Bytes) -> Pair<&'a [u8]> {
        Pair::from_fn(|side| &self.versions[side].text[ranges[side].clone()])
    }

    /// Passes equal text up to the next white space on either side. Returns whether there was any.
    fn word(&mut self) -> bool {
        let texts = self.bytes(&self.rest);
        let is_equal = |&(old, new): &(&u8, &u8)| old == new && !text::is_ascii_space(*old);
        let len = texts.old.iter().zip(texts.new).take_while(is_equal).count();
        let lengths = match self.ignore.case {
            true => same_letters(texts),
            false => Pair::new(len, len),
        };
        let word = Pair::from_fn(|side| self.rest[side].start..self.rest[side].start + lengths[side]);
        self.rest = Pair::from_fn(|side| word[side].end..self.rest[side].end);
        let regions = Pair::from_fn(|side| self.versions[side].regions(word[side].clone()));
        lengths.old > 0 && regions.old.eq(regions.new)
    }

    /// Passes the white space and margins on both sides. Returns whether they mean the same.
    fn gap(&mut self, is_first: bool) -> bool {
        let gap = Pair::from_fn(|side| {
            let (version, rest) = (self.versions[side], self.rest[side].clone());
            let is_gap = is_first || version.text[rest.clone()].first().copied().is_some_and(text::is_ascii_space);
            rest.start..if is_gap { version.structure.skip_filler(rest) } else { rest.start }
        });
        self.rest = Pair::from_fn(|side| gap[side].end..self.rest[side].end);
        let (texts, ignore) = (self.bytes(&gap), self.ignore);
        let breaks = texts.map(lines::count_newlines);
        let is_same = texts.old == texts.new || self.normal_form(&gap, Side::Old) == self.normal_form(&gap, Side::New);
        if breaks.sum() == 0 {
            return is_same;
        }
        let goes_on = |side: Side| self.versions[side].structure.shape_at(gap[side].end).continues;
        if is_same {
            return Side::BOTH.into_iter().any(goes_on) || self.end_paragraph();
        }
        let breaks_softly = Side::BOTH.into_iter().all(|side| breaks[side] == 0 || self.breaks_softly(&gap, side));
        if !self.may_wrap || !breaks_softly || !texts.all(|text| text.is_ascii()) {
            return false;
        }
        if breaks.smaller() == 0 {
            self.is_rewrapped = true;
            return true;
        }
        let line_ends = Pair::from_fn(|side| {
            self.versions[side].line_end(self.versions[side].structure.lines().line_of(gap[side].start), ignore)
        });
        let is_realigned = Side::BOTH.into_iter().any(goes_on) && line_ends.old == line_ends.new;
        self.is_realigned |= is_realigned;
        is_realigned
    }

    /// Whether the line break on one `side` of a gap means what the other side has there.
    fn breaks_softly(&self, gap: &Bytes, side: Side) -> bool {
        let version = self.versions[side];
        let spaces = self.bytes(gap);
        let has_blank_line = lines::count_newlines(spaces[side]) > 1;
        if (has_blank_line && !self.ignore.blank_lines) || version.may_be_quoted(gap[side].end) {
            return false;
        }
        let joint = version.structure.joint(gap[side].clone());
        match spaces[side.other()] {
            other if self.ignore.all_space || lines::count_newlines(other) > 0 => joint.is_soft(),
            [_, ..] if self.ignore.space_change => joint.allows(b" "),
            other => joint.allows(other),
        }
    }

    /// Only a new break excuses a change in how the other lines are indented.
    fn end_paragraph(&mut self) -> bool {
        let is_excused = self.is_rewrapped || !self.is_realigned;
        (self.is_rewrapped, self.is_realigned) = (false, false);
        is_excused
    }

    /// One side of a gap without what the flags overlook. Stops stand for the words around it.
    fn normal_form(&self, gap: &Bytes, side: Side) -> Vec<u8> {
        let version = self.versions[side];
        let stop = |is_edge: bool| if is_edge { &b""[..] } else { b"." };
        let (before, after) =
            (stop(gap[side].start == version.whole().start), stop(gap[side].end == version.text.len()));
        let text = [before, &version.text[gap[side].clone()], after].concat();
        let counts = |line: &&[u8]| !(self.ignore.blank_lines && lines::without_newline(line).is_empty());
        lines::split(&loosened(&text, self.ignore)).filter(counts).flatten().copied().collect()
    }
}

/// The bytes that start both texts with the same characters but for case, up to any white space.
fn same_letters(texts: Pair<&[u8]>) -> Pair<usize> {
    let is_equal = |(old, new): &((usize, usize, char), (usize, usize, char))| {
        let is_same = texts.old[old.0..old.1] == texts.new[new.0..new.1]
            || (old.2 != char::REPLACEMENT_CHARACTER && old.2.to_lowercase().eq(new.2.to_lowercase()));
        is_same && !text::is_ascii_space(texts.old[old.0])
    };
    let last = texts.old.char_indices().zip(texts.new.char_indices()).take_while(is_equal).last();
    last.map_or(Pair::default(), |(old, new)| Pair::new(old.1, new.1))
}
