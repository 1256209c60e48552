//! The nested sections of prose, or definitions of code.

mod definitions;
mod names;
mod plain;
mod sections;
#[cfg(test)]
mod tests;

use std::ops::Range;

use bstr::ByteSlice;

pub(crate) use sections::Section;
use sections::Sections;

use super::{Family, Structure, Title, latex};

/// In the order of their first lines, so each section comes before those within it.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub sections: Sections,
}

impl<'a> Structure<'a> {
    /// What some lines without a title are known by: the rest of the line that their words start on.
    pub fn opening(&self, lines: Range<usize>) -> &'a [u8] {
        let bodies = lines.map(|line| &self.text[self.body(line)]);
        // Many paragraphs open with the same commands, such as `\begin{proof}`.
        let is_latex = self.language.family == Family::Latex;
        let past_commands = |body: &'a [u8]| if is_latex { latex::from_first_word(body) } else { body };
        let mut choices = bodies.clone().map(past_commands).chain(bodies.clone());
        choices.find(|body| body.chars().any(char::is_alphanumeric)).or(bodies.clone().next()).unwrap_or_default()
    }
}

impl Outline {
    pub(super) fn of_code(structure: &Structure) -> Self {
        Outline { sections: definitions::find(structure) }
    }

    /// `own_ends` has the end of each section that ends by itself and holds no others, as LaTeX's abstract does.
    pub(super) fn of_prose(structure: &Structure, titles: Vec<Title>, own_ends: &[Option<usize>]) -> Self {
        let end = structure.lines().count() + 1;
        let mut sections = Sections::default();
        let mut open: Vec<usize> = Vec::new();
        for (index, Title { line, level, text }) in titles.into_iter().enumerate() {
            while let Some(closed) = open.pop_if(|outer| sections.get(*outer).is_some_and(|outer| outer.level >= level))
            {
                sections.close(closed, line);
            }
            let parent = open.last().copied();
            let own_end = own_ends.get(index).copied().flatten();
            if own_end.is_none() {
                open.push(index);
            }
            let title = &plain::title(&text, structure.language.family);
            sections.push(Section { title, keyword: "", level, line, lines: line..own_end.unwrap_or(end), parent });
        }
        Outline { sections }
    }

    /// The sections around a line, from the innermost outward.
    pub fn around(&self, line: usize) -> impl Iterator<Item = Section<'_>> {
        let last = self.sections.partition_point(|section| section.lines.start <= line).checked_sub(1);
        let last = last.and_then(|last| self.sections.get(last));
        std::iter::successors(last, |section| self.sections.get(section.parent?))
            .filter(move |section| section.lines.contains(&line))
    }
}
