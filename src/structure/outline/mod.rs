//! The nested sections of prose, or definitions of code.

mod definitions;
mod names;
mod plain;
#[cfg(test)]
mod tests;

use std::ops::Range;

use bstr::ByteSlice;

use super::{Family, Structure, Title};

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

impl<'a> Structure<'a> {
    /// What some lines without a title are known by: the rest of the line that their words start on.
    pub fn opening(&self, lines: Range<usize>) -> &'a [u8] {
        let bodies = lines.map(|line| &self.text[self.body(line)]);
        // Many paragraphs open with the same commands, such as `\begin{proof}`.
        let past_commands = |mut body: &'a [u8]| {
            while self.language.family == Family::Latex && body.starts_with(b"\\") {
                body = body.split_once_str(" ").map_or(&[], |(_, rest)| rest.trim_ascii_start());
            }
            body
        };
        let mut choices = bodies.clone().map(past_commands).chain(bodies.clone());
        choices.find(|body| body.chars().any(char::is_alphanumeric)).or(bodies.clone().next()).unwrap_or_default()
    }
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
            // LaTeX's abstract ends by itself, and holds no sections.
            let own_end = structure.reading().latex.ends.get(sections.len()).copied().flatten();
            if own_end.is_none() {
                open.push(sections.len());
            }
            let title = plain::title(text, structure.language.family);
            sections.push(Section { title, keyword: "", level, line, lines: line..own_end.unwrap_or(end), parent });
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
