//! What can be known of regions when a text is only the hunks of a patch.
//!
//! A hunk may begin within a comment or string. But the lines between two marks that could close one, such as `*/`,
//! all lie in one region, whichever it is. They form a zone, within which text may still move.

use crate::input::Excerpt;
use crate::structure::Structure;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Zone {
    pub file: u32,
    pub hunk: u32,
    /// Counts the zones of the hunk.
    pub number: u32,
}

/// For each line, its zone, unless its region is known. It is empty for a whole file.
pub(super) struct Zones(Vec<Option<Zone>>);

impl Zones {
    pub fn of(file: usize, hunks: &[Excerpt], text: &Structure) -> Self {
        let past_last_line = text.lines().count() + 1;
        let mut zones = Vec::new();
        let mut has_met_fence = false;
        for (index, hunk) in hunks.iter().enumerate() {
            let lines = hunk.line..hunks.get(index + 1).map_or(past_last_line, |next| next.line.min(past_last_line));
            has_met_fence |= text.is_prose() && lines.clone().any(|line| text.may_close_region(line));
            let is_plainly_prose = !has_met_fence && lines.clone().any(|line| text.reads_as_prose(line));
            let starts_file = hunk.number <= 1;
            let are_regions_known = starts_file || !text.has_long_regions() || is_plainly_prose;

            let mut zone = Zone { file: file as u32, hunk: index as u32, number: 0 };
            for line in lines {
                // A line with a closing mark is a zone of its own, so a new one starts both at it and after it.
                let step = u32::from(text.may_close_region(line));
                zone.number += step;
                zones.push((!are_regions_known).then_some(zone));
                zone.number += step;
            }
        }
        Zones(zones)
    }

    pub fn at(&self, text: &Structure, offset: usize) -> Option<Zone> {
        if self.0.is_empty() {
            return None;
        }
        *self.0.get(text.lines().line_of(offset) - 1)?
    }
}
