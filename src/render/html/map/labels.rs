//! Chooses the names that the map gives to the stretches of a bar.

use std::ops::Range;

use crate::input::Excerpt;
use crate::render::html::edition::Edition;
use crate::render::places;
use crate::structure::Section;

/// A section that takes more than this share of the bar gives way to its subsections.
const MAX_SHARE: f64 = 0.45;

pub(super) struct Label {
    pub bytes: Range<usize>,
    pub name: String,
    /// The line that it leads to.
    pub line: usize,
}

/// The outermost sections of a text that are no larger than a reader can find their way in; or a patch's hunks.
pub(super) fn of_text(edition: Edition) -> Vec<Label> {
    let (text, index) = (edition.structure, edition.structure.lines());
    let start_of = |line: usize| if line > index.count() { text.text.len() } else { index.range(line).start };
    if edition.is_partial() {
        let excerpts = edition.numbering().excerpts();
        let ends = excerpts.iter().skip(1).map(|next| next.line).chain([usize::MAX]);
        let label = |(excerpt, end): (&Excerpt, usize)| Label {
            bytes: start_of(excerpt.line)..start_of(end),
            name: format!("line {}", excerpt.number),
            line: excerpt.line,
        };
        return excerpts.iter().zip(ends).map(label).collect();
    }
    let (sections, mut labels) = (&text.outline().sections, Vec::<Label>::new());
    for (at, section) in sections.iter().enumerate() {
        let mut bytes = start_of(section.lines.start)..start_of(section.lines.end);
        if labels.last().is_some_and(|outer| bytes.start < outer.bytes.end) {
            continue;
        }
        let first_child = sections.get(at + 1).filter(|next| next.parent == Some(at));
        if let Some(child) = first_child.filter(|_| bytes.len() as f64 > MAX_SHARE * text.text.len() as f64) {
            bytes.end = start_of(child.lines.start);
        }
        let name = places::section_name(&Section { keyword: "", ..section.clone() });
        labels.push(Label { bytes, name, line: section.line });
    }
    labels
}
