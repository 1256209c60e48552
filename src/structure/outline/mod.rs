//! The nested sections of prose, or definitions of code.

mod definitions;

use std::ops::Range;

use super::Structure;

/// A heading of prose.
#[derive(Debug)]
pub(super) struct Title {
    pub line: usize,
    pub level: usize,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Section {
    /// Its heading without markup, or the name that it defines.
    pub title: String,
    /// The word that defines it in code, such as `class`, if there is one.
    pub keyword: &'static str,
    /// A heading's level, from 1; in code, the depth.
    pub level: usize,
    /// The line of its heading or definition.
    pub line: usize,
    /// All its lines, with its subsections and with the comments above a definition.
    pub lines: Range<usize>,
    pub parent: Option<usize>,
}

/// In the order of their first lines, so each section comes before those within it.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub sections: Vec<Section>,
}

impl Outline {
    pub(super) fn of(structure: &Structure) -> Self {
        if !structure.is_prose() {
            return Outline { sections: definitions::find(structure) };
        }
        let end = structure.lines().count() + 1;
        let (mut sections, mut open): (Vec<Section>, Vec<usize>) = (Vec::new(), Vec::new());
        for &Title { line, level, ref text } in &structure.reading().titles {
            while let Some(closed) = open.pop_if(|&mut outer| sections[outer].level >= level) {
                sections[closed].lines.end = line;
            }
            let parent = open.last().copied();
            open.push(sections.len());
            sections.push(Section { title: text.clone(), keyword: "", level, line, lines: line..end, parent });
        }
        Outline { sections }
    }

    /// The sections around a line, from the innermost outward.
    pub fn around(&self, line: usize) -> impl Iterator<Item = &Section> {
        let last = self.sections.partition_point(|section| section.lines.start <= line).checked_sub(1);
        std::iter::successors(last, |&index| self.sections[index].parent)
            .map(|index| &self.sections[index])
            .filter(move |section| section.lines.contains(&line))
    }
}
