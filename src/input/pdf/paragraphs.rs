//! The text of a PDF, in the layout of the other documents: a paragraph on each line, and a blank line between them.

use foldhash::HashMap;

use super::block::starts_with_label;

/// So many words tell one paragraph from the others.
const OPENING_WORDS: usize = 5;
/// The cells of a row that wrap come as so many paragraphs at most.
const MAX_ROW_PARTS: usize = 24;
/// Paragraphs that start alike have no more different marks.
const MAX_MARKS: usize = 8;

pub(super) struct PdfParagraph {
    /// Only code has line ends.
    pub text: String,
    /// Where it starts, from 1.
    pub page: usize,
}

pub(crate) struct PdfText {
    pub text: String,
    /// The line on which each paragraph starts, and its page. Both count from 1.
    pub first_lines: Vec<usize>,
    pub pages: Vec<usize>,
}

impl PdfText {
    pub(super) fn of(paragraphs: &[PdfParagraph]) -> Self {
        let mut all = PdfText { text: String::new(), first_lines: Vec::new(), pages: Vec::new() };
        let mut line = 1;
        for paragraph in paragraphs {
            all.first_lines.push(line);
            all.pages.push(paragraph.page);
            all.text += &paragraph.text;
            all.text += "\n\n";
            line += paragraph.text.matches('\n').count() + 2;
        }
        all.text.pop();
        all
    }
}

/// Takes over the marks for headings, lists and tables from an `other` version that is no PDF, where the words agree.
///
/// Such a version states what a page only suggests. It also lacks the numbers that a word processor computes.
pub(super) fn mark_like(paragraphs: Vec<PdfParagraph>, other: &str) -> Vec<PdfParagraph> {
    // The marks, such as `## `, by the opening words that follow them; and each row of a table by its words.
    let mut marks: HashMap<Vec<&str>, Vec<&str>> = HashMap::default();
    let mut rows: HashMap<Vec<&str>, &str> = HashMap::default();
    for line in other.lines().filter(|line| !line.trim().is_empty()) {
        if line.starts_with('|') {
            rows.insert(line.split_whitespace().filter(|&word| word != "|").collect(), line);
        } else {
            let (mark, words) = split_marks(line);
            let known = marks.entry(opening(words)).or_default();
            if known.len() < MAX_MARKS && !known.contains(&mark) {
                known.push(mark);
            }
        }
    }
    let longest_row = rows.keys().map(Vec::len).max().unwrap_or(0);
    let mut marked = Vec::new();
    let mut rest = &paragraphs[..];
    while let Some(first) = rest.first() {
        let (text, parts) = row(rest, &rows, longest_row).unwrap_or_else(|| (with_marks(&first.text, &marks), 1));
        marked.push(PdfParagraph { text, page: first.page });
        rest = &rest[parts..];
    }
    marked
}

/// The row that has the words of the first few paragraphs, and how many those are.
fn row(paragraphs: &[PdfParagraph], rows: &HashMap<Vec<&str>, &str>, longest: usize) -> Option<(String, usize)> {
    let mut words = Vec::new();
    for (index, paragraph) in paragraphs.iter().take(MAX_ROW_PARTS).enumerate() {
        words.extend(split_marks(&paragraph.text).1.split_whitespace());
        if words.len() > longest {
            break;
        }
        if let Some(row) = rows.get(&words) {
            return Some((row.to_string(), index + 1));
        }
    }
    None
}

/// A paragraph with the marks that the other version has before the same words.
fn with_marks(paragraph: &str, marks: &HashMap<Vec<&str>, Vec<&str>>) -> String {
    let is_code = paragraph.contains('\n');
    if is_code {
        return paragraph.to_owned();
    }
    let (own, words) = split_marks(paragraph);
    match marks.get(&opening(words)) {
        Some(others) if others.contains(&own) => paragraph.to_owned(),
        Some(others) => format!("{}{words}", others[0]),
        None => with_mark_for_number(words, marks).unwrap_or_else(|| paragraph.to_owned()),
    }
}

/// `2.1 Sites` becomes `## Sites`, if the other version has that and so computes the number.
fn with_mark_for_number(words: &str, marks: &HashMap<Vec<&str>, Vec<&str>>) -> Option<String> {
    let (label, rest) = words.split_once(' ')?;
    let is_number = starts_with_label(words) || label.parse::<u8>().is_ok();
    let mark = marks.get(&opening(rest))?.iter().find(|mark| !mark.trim().is_empty())?;
    is_number.then(|| format!("{mark}{rest}"))
}

/// Parts the indentation and the marks of a heading or an item from the words.
fn split_marks(line: &str) -> (&str, &str) {
    let indented = line.trim_start();
    let after_marks = indented.strip_prefix(['-', '*']).unwrap_or(indented.trim_start_matches('#'));
    let words = if after_marks.starts_with(' ') { after_marks.trim_start() } else { indented };
    line.split_at(line.len() - words.len())
}

fn opening(words: &str) -> Vec<&str> {
    words.split_whitespace().take(OPENING_WORDS).collect()
}
