//! What can be known of regions when a text is only the hunks of a patch.
//!
//! A hunk may begin within a comment or string. But the lines between two marks that could close one all lie in one
//! region, whichever it is. They form a zone, within which text may still move.

use crate::input::Excerpt;
use crate::structure::Structure;

/// A file, an excerpt of it, and a count of the lines so far that may have changed the region.
pub(super) type Zone = [u32; 3];

/// For each line, its zone, unless its region is known. A whole file has none.
pub(super) struct Zones(Vec<Option<Zone>>);

impl Zones {
    pub fn of(file: usize, excerpts: &[Excerpt], text: &Structure) -> Self {
        let (mut zones, count) = (Vec::new(), text.lines().count());
        let mut has_met_block = false;
        for (index, excerpt) in excerpts.iter().enumerate() {
            let lines = excerpt.line..excerpts.get(index + 1).map_or(count + 1, |next| next.line.min(count + 1));
            has_met_block |= text.is_prose() && lines.clone().any(|line| text.may_close_region(line));
            let shows_prose = !has_met_block && lines.clone().any(|line| text.reads_as_prose(line));
            let is_known = excerpt.number <= 1 || !text.has_long_regions() || shows_prose;
            let mut edges = 0;
            for line in lines {
                let is_edge = text.may_close_region(line);
                edges += u32::from(is_edge);
                zones.push((!is_known).then_some([file as u32, index as u32, edges]));
                edges += u32::from(is_edge);
            }
        }
        Zones(zones)
    }

    pub fn at(&self, text: &Structure, offset: usize) -> Option<Zone> {
        if self.0.is_empty() { None } else { *self.0.get(text.lines().line_of(offset) - 1)? }
    }
}
