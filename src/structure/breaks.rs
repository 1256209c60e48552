//! Whether a line break may trade places with a space.

use std::ops::Range;

use super::language::Quirk;
use super::{Family, Region, Structure, margin};
use crate::text::{self, lines};

impl Structure<'_> {
    /// Whether the line break in `filler` could be a space, or else nothing, with the same meaning.
    ///
    /// Blank lines in `filler` are taken to mean nothing, so that it may join two paragraphs.
    pub fn is_soft_break(&self, filler: Range<usize>, as_space: bool) -> bool {
        if filler.start <= text::body_start(self.text) || filler.end == self.text.len() {
            return false;
        }
        let line = self.lines().line_of(filler.end);
        let shape = self.shape(line);
        let joins_paragraphs = || {
            lines::count_newlines(&self.text[filler.clone()]) > 1
                && matches!(shape.region, Region::Prose | Region::Comment)
                && self.language.family != Family::Manuscript
                && self.shape_at(filler.start - 1).region == shape.region
                && margin::item_len(self.line(line)) == 0
        };
        (shape.is_soft || joins_paragraphs()) && (as_space || self.needs_no_space(filler, shape.region))
    }

    fn needs_no_space(&self, filler: Range<usize>, region: Region) -> bool {
        let (Some(before), Some(after)) =
            (bstr::decode_last_utf8(&self.text[..filler.start]).0, bstr::decode_utf8(&self.text[filler.end..]).0)
        else {
            return false;
        };
        let is_beside = |signs: &str| signs.contains(before) || signs.contains(after);
        match region {
            Region::Code if self.language.has(Quirk::MeaningfulSpaces) => {
                !self.language.has_long_strings() && (is_beside("{};,") || before == '(' || after == ')')
            }
            Region::Code => {
                let is_member =
                    is_beside(".") && before != after && !before.is_ascii_digit() && !after.is_ascii_digit();
                is_beside("()[]{},;") || is_member
            }
            Region::String => false,
            _ => [before, after].into_iter().any(text::needs_no_space_beside),
        }
    }
}
