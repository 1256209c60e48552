//! The region of every byte. Only a proof needs more than the region of each line.

use std::ops::Range;

use super::{Family, Region, Structure, code};

impl Structure<'_> {
    /// One for each byte of the text. The marks of a comment or string belong to it, and a directive is verbatim.
    pub fn regions(&self) -> &[Region] {
        self.regions.get_or_init(|| {
            let mut regions = vec![Region::Blank; self.text.len()];
            if self.is_prose() {
                self.paint_prose(&mut regions)
            } else {
                code::paint(self, &mut regions)
            }
            regions
        })
    }

    fn paint_prose(&self, regions: &mut [Region]) {
        let family = self.language.family;
        for (line, shape) in (1..).zip(self.shapes()) {
            let regions = &mut regions[self.lines().range(line)];
            regions.fill(match shape.region {
                Region::Blank => Region::Prose,
                // In plain text a heading is a guess, which a short paragraph may fit or not as it is wrapped.
                Region::Heading if family == Family::Text => Region::Prose,
                region => region,
            });
        }
        for (bytes, region) in self.reading().html.iter() {
            regions[bytes.clone()].fill(*region);
        }
        let latex = &self.reading().latex;
        let layers = [
            (&latex.headings, Region::Heading),
            (&latex.literals, Region::Verbatim),
            (&latex.comments, Region::Comment),
        ];
        for (layer, region) in layers {
            for bytes in layer {
                regions[bytes.clone()].fill(region);
            }
        }
    }

    /// Cuts `bytes` into runs, each with whether it is printed. In LaTeX a comment is not, nor what `\iffalse` takes out.
    pub fn printed_runs(&self, mut bytes: Range<usize>) -> impl Iterator<Item = (Range<usize>, bool)> {
        let is_latex = self.language.family == Family::Latex;
        let comments = if is_latex { &self.reading().latex.comments[..] } else { &[] };
        std::iter::from_fn(move || {
            let (end, is_printed) = match comments.get(comments.partition_point(|comment| comment.end <= bytes.start)) {
                _ if bytes.is_empty() => return None,
                Some(comment) if comment.start <= bytes.start => (comment.end, false),
                Some(comment) => (comment.start, true),
                None => (bytes.end, true),
            };
            let run = bytes.start..end.min(bytes.end);
            bytes.start = run.end;
            Some((run, is_printed))
        })
    }

    /// Whether an offset lies within verbatim text of LaTeX that stands in a line, such as `\verb|a b|`.
    pub fn is_in_tex_literal(&self, offset: usize) -> bool {
        let literals = &self.reading().latex.literals;
        literals
            .get(literals.partition_point(|literal| literal.end <= offset))
            .is_some_and(|literal| literal.start < offset)
    }

    /// Where the heading of a section of the outline ends, if that is known more closely than by its lines.
    /// Text may follow a heading of LaTeX on its line, and the abstract has no heading at all.
    pub fn heading_end(&self, section: usize) -> Option<usize> {
        self.reading().latex.headings.get(section).map(|heading| heading.end)
    }
}
