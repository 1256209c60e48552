//! The region of every byte. Only a proof needs more than the region of each line.

use super::{Family, Region, Structure, code, markup};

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
            if let Some(start) = (family == Family::Latex).then(|| markup::tex_comment(self.line(line))).flatten() {
                regions[start..].fill(Region::Comment);
            }
        }
        self.reading().html.iter().for_each(|(bytes, region)| regions[bytes.clone()].fill(*region));
    }
}
