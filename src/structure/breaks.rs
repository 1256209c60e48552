//! What a line break means: whether it may trade places with a space, and whether its writer chose it.

use std::ops::Range;

use super::code::{self, Joint};
use super::{Family, Region, Structure, margin};
use crate::text::{self, lines};

/// Nobody sets a margin at fewer bytes than this.
const NARROWEST_MARGIN: usize = 40;

/// Whether a `line` is long enough to have been ended by the margin. A shorter one was ended on purpose.
pub(crate) fn was_wrapped(line: &[u8]) -> bool {
    line.len() >= NARROWEST_MARGIN
}

impl Structure<'_> {
    /// What could stand in the place of the line break in `filler`, with the same meaning.
    ///
    /// Blank lines in `filler` are taken to mean nothing, so that it may join two paragraphs.
    pub fn joint(&self, filler: Range<usize>) -> Joint {
        if filler.start <= text::body_start(self.text) || filler.end == self.text.len() {
            return Joint::HARD;
        }
        let line = self.lines().line_of(filler.end);
        let shape = self.shape(line);
        if !(shape.is_soft || self.parts_paragraphs(&filler)) || (!self.is_prose() && code::is_in_doubt(self, line)) {
            return Joint::HARD;
        }
        match shape.region {
            Region::Code => code::joint(self, line, filler),
            // A folded scalar keeps the spaces that end its lines.
            Region::String if self.text.get(filler.start).copied().is_some_and(lines::is_newline) => Joint::ONE_SPACE,
            Region::String => Joint::HARD,
            Region::Comment if !self.is_prose() && !shape.continues && shape.is_soft => code::joint(self, line, filler),
            _ => {
                let before = bstr::decode_last_utf8(&self.text[..filler.start]).0;
                let after = bstr::decode_utf8(&self.text[filler.end..]).0;
                Joint::any_space(before.into_iter().chain(after).any(text::needs_no_space_beside))
            }
        }
    }

    /// Whether `filler` holds blank lines between two paragraphs of prose, or of comments.
    fn parts_paragraphs(&self, filler: &Range<usize>) -> bool {
        let line = self.lines().line_of(filler.end);
        let region = self.shape(line).region;
        matches!(region, Region::Prose | Region::Comment)
            && lines::count_newlines(&self.text[filler.clone()]) > 1
            && self.language.family != Family::Manuscript
            && self.shape_at(filler.start - 1).region == region
            && margin::item_len(self.line(line)) == 0
    }
}
