//! What can be told of regions when a text is only the hunks of a patch, each of which may begin within anything.

use super::{Family, Region, Structure, ends_sentence, latex};

impl Structure<'_> {
    /// Whether a line's region can depend on the lines above it: through a long comment, a long string or a fence.
    pub fn has_long_regions(&self) -> bool {
        match self.language.family {
            Family::Code => self.language.has_long_regions(),
            Family::Text | Family::Manuscript => false,
            _ => true,
        }
    }

    /// Whether `line` would end a comment, a string or a block of code, if it began within one.
    pub fn may_close_region(&self, line: usize) -> bool {
        let marks: &[&str] = match self.language.family {
            Family::Code => return self.language.may_close(self.line(line)),
            Family::Markdown => &["```", "~~~", "-->"],
            Family::Latex => return latex::may_change_region(self.line(line)),
            Family::AsciiDoc => &["----", "....", "////"],
            Family::Org => &["#+end", "#+END"],
            Family::Rst | Family::Text | Family::Manuscript => &[],
        };
        let text = self.line(line).trim_ascii();
        marks.iter().any(|mark| text.starts_with(mark.as_bytes()) || text.ends_with(mark.as_bytes()))
    }

    /// Whether `line` ends a sentence at the left edge, as no line within a fence is likely to.
    pub fn reads_as_prose(&self, line: usize) -> bool {
        self.shape(line).region == Region::Prose && self.indent(line) == 0 && ends_sentence(&self.text[self.body(line)])
    }
}
