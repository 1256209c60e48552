//! Gathers the sections of LaTeX: its headings, and parts such as the abstract that have none.

use std::ops::Range;

use super::{TexLandmarks, TexNode, lexer, plain};
use crate::structure::Title;
use crate::text::lines::LineIndex;

/// The level of `\section`, for the parts of a paper that has no headings.
const DEFAULT_LEVEL: usize = 3;

struct FoundSection {
    /// Empty, at its start, if it has no heading.
    heading: Range<usize>,
    /// A part that has no heading has no level either. It stands beside the outermost sections.
    level: Option<usize>,
    title: String,
    /// The line after its last, unless it lasts to the next heading.
    end: Option<usize>,
}

pub(super) struct SectionFinder<'a> {
    text: &'a [u8],
    index: &'a LineIndex,
    sections: Vec<FoundSection>,
    /// The outermost `\input` commands, which are the sections of a main file that has no headings.
    includes: Vec<FoundSection>,
}

impl<'a> SectionFinder<'a> {
    pub fn new(text: &'a [u8], index: &'a LineIndex) -> Self {
        SectionFinder { text, index, sections: Vec::new(), includes: Vec::new() }
    }

    /// `bytes` hold the heading's `command`, and whatever wraps it. Returns them with the label that follows, unless
    /// the heading has no title or was added with its wrapper already.
    pub fn add_heading(&mut self, command: &TexNode, level: u8, mut bytes: Range<usize>) -> Option<Range<usize>> {
        let title = plain(self.text, &command.text_argument()?.children);
        if self.sections.last().is_some_and(|last| last.heading.contains(&command.bytes.start)) {
            return None;
        }
        let label = lexer::blanks_end(self.text, bytes.end);
        if self.text[label..].starts_with(b"\\label{") {
            bytes.end = lexer::option_end(self.text, label + "\\label".len(), b'}').unwrap_or(bytes.end);
        }
        self.sections.push(FoundSection { heading: bytes.clone(), level: Some(level.into()), title, end: None });
        Some(bytes)
    }

    pub fn add_part(&mut self, node: &TexNode, title: &str) {
        self.sections.push(self.part(node, title));
    }

    pub fn add_include(&mut self, command: &TexNode) {
        self.includes.push(self.part(command, &String::from_utf8_lossy(command.source(self.text))));
    }

    fn part(&self, node: &TexNode, title: &str) -> FoundSection {
        let start = node.bytes.start;
        let [_, last] = self.index.lines_of(&node.bytes);
        FoundSection { heading: start..start, level: None, title: title.to_owned(), end: Some(last + 1) }
    }

    /// Returns the titles, and adds the heading and end of each to the `landmarks`.
    pub fn finish(mut self, landmarks: &mut TexLandmarks) -> Vec<Title> {
        let outermost = self.sections.iter().filter_map(|section| section.level).min();
        if outermost.is_none() {
            self.sections.append(&mut self.includes);
            self.sections.sort_by_key(|section| section.heading.start);
        }
        let mut titles: Vec<Title> = Vec::new();
        for FoundSection { heading, level, title, end } in self.sections {
            // Sections are made of whole lines, and one within the abstract would cut that short.
            let line = self.index.line_of(heading.start);
            let shares_line = titles.last().is_some_and(|last| last.line == line);
            let is_within_part = matches!(landmarks.ends.last(), Some(&Some(end)) if line < end);
            if !shares_line && !is_within_part {
                titles.push(Title { line, level: level.or(outermost).unwrap_or(DEFAULT_LEVEL), text: title });
                landmarks.headings.push(heading);
                landmarks.ends.push(end);
            }
        }
        titles
    }
}
