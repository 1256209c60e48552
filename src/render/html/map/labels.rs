//! Chooses the names that the map gives to the stretches of a bar.

use std::ops::Range;

use crate::render::html::file_side::FileSide;
use crate::render::places;

/// A section that takes more than this share of the bar gives way to its subsections.
const MAX_SHARE: f64 = 0.45;

pub(super) struct Label {
    pub bytes: Range<usize>,
    pub name: String,
    /// The line that it leads to.
    pub line: usize,
}

/// A label for each outermost section of a text, or for each hunk of a patch, whose bytes are `is_wide` enough.
pub(super) fn of_text(file_side: FileSide, is_wide: impl Fn(&Range<usize>) -> bool) -> Vec<Label> {
    let text = file_side.structure;
    let start_of =
        |line: usize| if line > text.lines().count() { text.text.len() } else { text.lines().range(line).start };
    let mut labels = Vec::new();
    if file_side.is_partial() {
        let excerpts = file_side.numbering().excerpts();
        for (index, excerpt) in excerpts.iter().enumerate() {
            let end = excerpts.get(index + 1).map_or(text.text.len(), |next| start_of(next.line));
            let bytes = start_of(excerpt.line)..end;
            if is_wide(&bytes) {
                labels.push(Label { bytes, name: format!("line {}", excerpt.number), line: excerpt.line });
            }
        }
        return labels;
    }
    let sections = &text.outline().sections;
    let mut covered = 0;
    for (index, section) in sections.iter().enumerate() {
        let mut bytes = start_of(section.lines.start)..start_of(section.lines.end);
        if bytes.start < covered {
            continue;
        }
        let is_too_large = bytes.len() as f64 > MAX_SHARE * text.text.len() as f64;
        if is_too_large && let Some(first_child) = sections.get(index + 1).filter(|next| next.parent == Some(index)) {
            bytes.end = start_of(first_child.lines.start);
        }
        covered = bytes.end;
        if is_wide(&bytes) {
            let name = places::shortened(section.title.as_bytes(), places::MAX_TITLE);
            labels.push(Label { bytes, name, line: section.line });
        }
    }
    labels
}
