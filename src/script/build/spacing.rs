//! Names the differences between two runs of filler: the white space and margins between tokens.

use super::Change;
use crate::Ignore;
use crate::align::Bytes;
use crate::pair::{Pair, Side};
use crate::slices::{common_ends, common_suffix};
use crate::structure::Structure;
use crate::text::{self, lines};

/// Compares filler within one pair of texts, and reports each part to `emit`, in order.
pub(super) struct Spacing<'a, F> {
    pub structures: Pair<&'a Structure<'a>>,
    pub texts: Pair<&'a [u8]>,
    pub ignore: Ignore,
    pub emit: F,
}

impl<'a, F: FnMut(Change, Bytes)> Spacing<'a, F> {
    pub fn compare(&mut self, mut filler: Bytes) {
        let bytes = self.bytes(&filler);
        if bytes.old == bytes.new {
            return (self.emit)(Change::Keep, filler);
        }
        if matches!((bytes.old, bytes.new), (b" ", b"\n") | (b"\n", b" ")) && !self.at_either_end(&filler) {
            return self.wrap(filler);
        }
        if let tail @ 1.. = self.shared_tail(&filler) {
            self.compare(take(&mut filler, bytes.map(|bytes| bytes.len() - tail)));
            return (self.emit)(Change::Keep, filler);
        }
        let mut at_line_start =
            Side::BOTH.iter().all(|&side| lines::is_line_start(self.texts[side], filler[side].start));
        loop {
            let newlines = self.bytes(&filler).map(lines::first_newline);
            let Pair { old: Some(old), new: Some(new) } = newlines else { break };
            let newlines = Pair::new(old, new);
            self.within_line(take(&mut filler, newlines.as_ref().map(|newline| newline.start)), Change::Spacing, true);
            let line_end = take(&mut filler, newlines.map(|newline| newline.len()));
            let line_ends = self.bytes(&line_end);
            (self.emit)(if line_ends.old == line_ends.new { Change::Keep } else { Change::LineEnd }, line_end);
            at_line_start = true;
        }

        let newlines = self.bytes(&filler).map(lines::count_newlines);
        let at_end = Side::BOTH.iter().all(|&side| filler[side].end == self.texts[side].len());
        if newlines.sum() == 0 {
            let change = if at_line_start && !at_end { Change::Indent } else { Change::Spacing };
            self.within_line(filler, change, at_end);
        } else if at_line_start {
            let whole_lines = self.bytes(&filler).map(|bytes| lines::after_last_newline(bytes).unwrap_or(0));
            self.blank_lines(take(&mut filler, whole_lines));
            self.compare(filler);
        } else if at_end {
            // The file's note reports the final newline.
            let line = self.bytes(&filler).map(|bytes| lines::first_newline(bytes).unwrap_or(bytes.len()..bytes.len()));
            self.within_line(take(&mut filler, line.as_ref().map(|newline| newline.start)), Change::Spacing, true);
            (self.emit)(Change::Silent, take(&mut filler, line.map(|newline| newline.len())));
            self.blank_lines(filler);
        } else {
            self.line_break(filler, newlines.sum());
        }
    }

    fn bytes(&self, range: &Bytes) -> Pair<&'a [u8]> {
        Pair::from_fn(|side| &self.texts[side][range[side].clone()])
    }

    fn at_either_end(&self, filler: &Bytes) -> bool {
        filler.new.start <= text::BOM.len()
            || filler.new.end == self.texts.new.len()
            || lines::ends_line(&self.texts.new[..filler.new.start])
    }

    /// Whether the line break that only one side of `filler` has means no more than what the other side has there.
    fn is_soft(&self, filler: &Bytes) -> bool {
        let side = if lines::first_newline(self.bytes(filler).old).is_some() { Side::Old } else { Side::New };
        self.structures[side].joint(filler[side].clone()).allows(self.bytes(filler)[side.other()])
    }

    fn wrap(&mut self, filler: Bytes) {
        let change = if self.is_soft(&filler) { Change::Wrap } else { Change::Paragraph };
        (self.emit)(change, filler);
    }

    /// The bytes of the last lines that both sides of `filler` share, if one has more lines before them.
    fn shared_tail(&self, filler: &Bytes) -> usize {
        let bytes = self.bytes(filler);
        let tail = &bytes.new[bytes.new.len() - common_suffix(bytes.old, bytes.new)..];
        let lengths = bytes.map(lines::count_newlines);
        lines::first_newline(tail).filter(|_| lengths.old != lengths.new).map_or(0, |newline| tail.len() - newline.end)
    }

    /// One side breaks the line where the other does not.
    fn line_break(&mut self, filler: Bytes, newlines: usize) {
        let bytes = self.bytes(&filler);
        let same_markers = text::visible(bytes.old).eq(text::visible(bytes.new));
        if !same_markers && !Side::BOTH.iter().all(|&side| self.structures[side].only_carries_on(filler[side].clone()))
        {
            self.replace(filler);
        } else if newlines > 1 {
            let is_wrap = self.ignore.blank_lines && self.ignore.wrap && self.is_soft(&filler);
            (self.emit)(if is_wrap { Change::Wrap } else { Change::Paragraph }, filler);
        } else if Side::BOTH.iter().any(|&side| filler[side].end == self.texts[side].len())
            && bytes.all(|bytes| bytes.iter().copied().all(lines::is_newline))
        {
            // One text ends here, with or without a newline, and the other goes on.
            (self.emit)(Change::Silent, filler);
        } else if bytes.all(|bytes| bytes.is_ascii()) {
            self.wrap(filler);
        } else {
            (self.emit)(Change::Spacing, filler);
        }
    }

    pub fn blank_lines(&mut self, filler: Bytes) {
        let bytes = self.bytes(&filler);
        if !bytes.all(|bytes| text::is_blank(bytes)) {
            return self.replace(filler);
        }
        let ignored = bytes.all(|bytes| is_ignored_blank(bytes, self.ignore));
        (self.emit)(if ignored { Change::Silent } else { Change::BlankLines }, filler);
    }

    fn within_line(&mut self, mut filler: Bytes, change: Change, is_trailing: bool) {
        let bytes = self.bytes(&filler);
        if bytes.old == bytes.new {
            return (self.emit)(Change::Keep, filler);
        }
        if text::visible(bytes.old).eq(text::visible(bytes.new)) {
            if bytes.all(|bytes| text::is_blank(bytes)) {
                let is_amount = is_trailing || bytes.all(|bytes| !bytes.is_empty());
                let ignored = bytes.all(|bytes| bytes.is_ascii())
                    && (self.ignore.all_space
                        || (self.ignore.space_change && is_amount)
                        || (self.ignore.trailing_space && is_trailing));
                return (self.emit)(if ignored { Change::Silent } else { change }, filler);
            }
            // The same marker, with other space before or after it.
            let is_marker = |byte: &u8| byte.is_ascii_graphic();
            let before = bytes.map(|bytes| bytes.iter().position(is_marker).unwrap_or(0));
            self.within_line(take(&mut filler, before), change, false);
            let marker =
                self.bytes(&filler).map(|bytes| bytes.iter().take_while(|byte| is_marker(byte)).count()).smaller();
            (self.emit)(Change::Keep, take(&mut filler, Pair::new(marker, marker)));
            return self.within_line(filler, Change::Spacing, is_trailing);
        }
        self.replace(filler);
    }

    /// A marker came, went or changed, which is an edit like any other.
    fn replace(&mut self, mut filler: Bytes) {
        let bytes = self.bytes(&filler);
        let (prefix, suffix) =
            if bytes.all(|bytes| bytes.is_ascii()) { common_ends(bytes.old, bytes.new) } else { (0, 0) };
        let is_plain = |byte: &&u8| matches!(byte, b' ' | b'\t');
        let prefix = bytes.old[..prefix].iter().take_while(is_plain).count();
        let is_renumbered = bytes.all(|bytes| bytes.iter().any(u8::is_ascii_digit));
        let suffix = bytes
            .old
            .iter()
            .rev()
            .take(suffix)
            .take_while(|byte| is_plain(byte) || (is_renumbered && b".)".contains(byte)))
            .count();
        let changed = bytes.map(|bytes| bytes.len() - prefix - suffix);
        (self.emit)(Change::Keep, take(&mut filler, Pair::new(prefix, prefix)));
        (self.emit)(Change::Delete, take(&mut filler, Pair::new(changed.old, 0)));
        (self.emit)(Change::Insert, take(&mut filler, Pair::new(0, changed.new)));
        (self.emit)(Change::Keep, filler);
    }
}

/// Whether `diff -B` overlooks these lines: empty ones, and with `-b`, `-w` or `-Z` any blank ones.
pub(crate) fn is_ignored_blank(text: &[u8], ignore: Ignore) -> bool {
    ignore.blank_lines
        && text.iter().all(|&byte| lines::is_newline(byte) || (ignore.line_ends() && text::is_ascii_space(byte)))
}

/// Splits the first `lengths` bytes off `ranges`.
pub(super) fn take(ranges: &mut Bytes, lengths: Pair<usize>) -> Bytes {
    Pair::from_fn(|side| {
        let start = ranges[side].start;
        ranges[side].start += lengths[side];
        start..ranges[side].start
    })
}
