//! Finds where the functions and types of code, and the keys of data, start and end. It goes by their indentation.

use bstr::ByteSlice;

use super::names::Definition;
use super::{Section, Sections};
use crate::structure::code::{self, first_word, is_one_of};
use crate::structure::language::{Landmarks, Quirk, SoftEnds};
use crate::structure::{Region, Structure, is_balanced};

/// The words that go on with a definition at its own indentation.
const CLAUSES: &[&str] = &["where", "rescue", "ensure"];
/// The words that end one.
const ENDS: &[&str] = &["end", "END", "endfunction"];

/// A definition whose end has not come yet.
struct Open {
    section: usize,
    indent: usize,
    is_function: bool,
}

struct Finder<'s> {
    structure: &'s Structure<'s>,
    sections: Sections,
    open: Vec<Open>,
    /// Where the comments and attributes start that may introduce a definition.
    preamble: Option<usize>,
    /// The line after the last code that could end a definition.
    code_end: usize,
}

pub(super) fn find(structure: &Structure) -> Sections {
    if structure.language.landmarks == Landmarks::None {
        return Sections::default();
    }
    let has_docstrings = structure.language.has(Quirk::Docstrings);
    let mut finder = Finder { structure, sections: Sections::default(), open: Vec::new(), preamble: None, code_end: 1 };
    for (line, shape) in (1..).zip(structure.shapes()) {
        match shape.region {
            Region::Code => finder.read_code(line),
            Region::Blank if shape.margin == 0 => finder.preamble = None,
            Region::String => finder.extend_to(line),
            Region::Comment if has_docstrings && shape.margin == 0 => finder.extend_to(line),
            _ => finder.introduce(line),
        }
    }
    for open in &finder.open {
        finder.sections.close(open.section, finder.code_end);
    }
    finder.sections
}

impl Finder<'_> {
    /// Notes a line that belongs to whatever is open.
    fn extend_to(&mut self, line: usize) {
        self.preamble = None;
        self.code_end = line + 1;
    }

    /// Notes a line that belongs to the next definition, if one follows at once.
    fn introduce(&mut self, line: usize) {
        self.preamble.get_or_insert(line);
    }

    #[inline]
    fn read_code(&mut self, line: usize) {
        let landmarks = self.structure.language.landmarks;
        let text = self.structure.line(line).trim_ascii();
        let indent = match landmarks {
            // In YAML, the key of `- name:` lies where it starts, and not where its item does.
            Landmarks::Keys => self.structure.indent(line) + bullets_len(text),
            _ => self.structure.indent(line),
        };
        let is_inside = self.open.last().is_some_and(|inner| inner.indent < indent);
        let in_function = is_inside && self.open.last().is_some_and(|inner| inner.is_function);
        let definition = Definition::on(self.structure, line, text, in_function);
        match landmarks {
            Landmarks::Tables | Landmarks::Entries if definition.is_some() => self.close(0, None),
            Landmarks::Tables | Landmarks::Entries => {}
            _ if is_inside || self.goes_on(line, text) => {}
            Landmarks::Definitions if code::is_aside(text) => {
                self.preamble = None;
                return;
            }
            _ => self.close(indent, is_closing(text).then_some(line)),
        }
        let is_attribute = landmarks == Landmarks::Definitions && (text.starts_with(b"@") || text.starts_with(b"#["));
        match definition {
            Some(definition) => self.open(definition, line, indent),
            None if is_attribute => return self.introduce(line),
            None => {}
        }
        self.extend_to(line);
    }

    /// Whether a line that is indented no further than the innermost definition still belongs to it.
    fn goes_on(&self, line: usize, text: &[u8]) -> bool {
        let language = self.structure.language;
        if language.landmarks != Landmarks::Definitions {
            return false;
        }
        let ends_here_document = language.has(Quirk::HereDocuments)
            && self.structure.shape(line - 1).region == Region::String
            && first_word(text) == text
            && !is_closing(text);
        // Brackets suspend the indentation, as in Python.
        let lies_in_brackets = language.soft_ends == SoftEnds::InBrackets && self.structure.shape(line).is_soft;
        matches!(text, [b'{', ..] | [b')' | b'>', .., b'{' | b':'] | b")")
            || is_one_of(first_word(text), CLAUSES)
            || ends_here_document
            || lies_in_brackets
    }

    /// Ends the definitions that are indented by `indent` or more. The one at `indent` takes the `closing` line.
    fn close(&mut self, indent: usize, closing: Option<usize>) {
        while let Some(closed) = self.open.pop_if(|inner| inner.indent >= indent) {
            let closing = closing.filter(|_| closed.indent == indent);
            self.sections.close(closed.section, closing.map_or(self.code_end, |line| line + 1));
        }
    }

    fn open(&mut self, definition: Definition, line: usize, indent: usize) {
        let text = self.structure.line(line).trim_ascii();
        let is_whole = matches!(text, [.., b'}'] | [.., b'}', b';' | b',']) && is_balanced(text);
        let section = self.sections.push(Section {
            title: &definition.name.to_str_lossy(),
            keyword: definition.keyword,
            level: self.open.len() + 1,
            line,
            lines: self.preamble.unwrap_or(line)..line + 1,
            parent: self.open.last().map(|outer| outer.section),
        });
        if !is_whole {
            self.open.push(Open { section, indent, is_function: definition.is_function() });
        }
    }
}

fn bullets_len(text: &[u8]) -> usize {
    text.chunks(2).take_while(|two| matches!(*two, b"- " | b"-")).count() * "- ".len()
}

fn is_closing(text: &[u8]) -> bool {
    matches!(text, [b'}' | b')' | b']', ..]) || is_one_of(first_word(text), ENDS)
}
