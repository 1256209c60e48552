//! Finds what the page formats in one text of prose.
//!
//! Some bytes get a style, such as bold. Others are shown as something else, such as a formula or a table's border.

use std::ops::Range;

use super::file_side::has_right_to_left;
use super::math;
use super::pictures::{self, PagePicture};
use crate::input::Document;
use crate::input::manuscript::{AddedSign, Effect};
use crate::structure::{Face, Figures, ProseTable, Structure, TableSign};

/// A table with no more lines than this is folded whole or not at all, so that it keeps its head.
const MAX_SHORT_TABLE: usize = 60;

/// Each list is in reading order, and its entries lie apart.
#[derive(Default)]
pub(super) struct Formatting {
    pub runs: Vec<StyledRun>,
    pub substitutes: Vec<Substitute>,
    pub pictures: Vec<PagePicture>,
    pub has_right_to_left: bool,
    figures: Vec<(Range<usize>, FigurePart)>,
    short_tables: Vec<Range<usize>>,
}

/// Bytes that get some classes of the style sheet.
pub(super) struct StyledRun {
    pub bytes: Range<usize>,
    /// A bit for each of [`CLASSES`].
    classes: u16,
}

const CLASSES: [&str; 10] =
    ["markup", "em", "strong", "tt", "link", "formula", "hidden", "struck", "raised", "lowered"];

pub(super) struct Substitute {
    pub bytes: Range<usize>,
    pub kind: SubstituteKind,
}

pub(super) enum SubstituteKind {
    /// With its MathML.
    Formula(Box<str>),
    /// The text that it prints.
    Symbol(Box<str>),
    Table(TableSign),
    /// The number of a note, at its reference or at its start.
    Note(usize),
    /// A sign that the author did not type, and what to call it if nothing else changed.
    DocumentMark(&'static str),
}

/// What some whole lines are a part of.
pub(super) enum FigurePart {
    /// A displayed formula that starts on the line `first`.
    Formula { first: usize },
    /// A row that starts on the line `first`, in a table that starts on the line `table`.
    Row { first: usize, table: usize, is_head: bool },
    /// The lines of a table between its rows, such as `|---|` or `\hline`.
    Rule,
}

impl StyledRun {
    pub fn classes(&self) -> impl Iterator<Item = &'static str> {
        (0..).zip(CLASSES).filter_map(|(bit, class)| (self.classes >> bit & 1 == 1).then_some(class))
    }

    pub fn is_markup(&self) -> bool {
        self.classes & bit("markup") != 0
    }
}

/// Those of some `items` that share a byte with `bytes`. The items are in order, and lie apart.
pub(super) fn overlapping<'i, T>(items: &'i [T], bytes: &Range<usize>, range: impl Fn(&T) -> Range<usize>) -> &'i [T] {
    if bytes.is_empty() {
        return &[];
    }
    let later = &items[items.partition_point(|item| range(item).end <= bytes.start)..];
    &later[..later.iter().take_while(|item| range(item).start < bytes.end).count()]
}

fn bit(class: &str) -> u16 {
    CLASSES.iter().position(|&known| known == class).map_or(0, |bit| 1 << bit)
}

fn face_class(face: Face) -> &'static str {
    match face {
        Face::Markup => "markup",
        Face::Emphasis => "em",
        Face::Strong => "strong",
        Face::Code => "tt",
        Face::Link => "link",
        Face::Formula => "formula",
    }
}

fn effect_class(effect: Effect) -> &'static str {
    match effect {
        Effect::Hidden => "hidden",
        Effect::Struck => "struck",
        Effect::Raised => "raised",
        Effect::Lowered => "lowered",
    }
}

fn effect_name(effect: Effect) -> &'static str {
    match effect {
        Effect::Hidden => "hidden",
        Effect::Struck => "struck out",
        Effect::Raised => "superscript",
        Effect::Lowered => "subscript",
    }
}

impl Formatting {
    pub fn of(structure: &Structure, document: &Document) -> Self {
        let mut formatting = Formatting::default();
        if !structure.is_prose() || structure.text.len() != document.text.len() {
            return formatting;
        }
        formatting.has_right_to_left = has_right_to_left(structure.text);
        formatting.pictures = pictures::of(document);
        if document.features.added_signs.is_empty() {
            formatting.add_markup(structure);
        } else {
            formatting.add_document_tables(structure, document);
            formatting.add_document_marks(structure, document);
        }
        // Of two that overlap, such as a symbol within a formula, the one that starts first is kept.
        formatting.substitutes.sort_by_key(|substitute| substitute.bytes.start);
        formatting.substitutes.dedup_by(|next, last| next.bytes.start < last.bytes.end);
        formatting.figures.sort_by_key(|(lines, _)| lines.start);
        formatting.figures.dedup_by(|(next, _), (last, _)| next.start < last.end);
        formatting
    }

    pub fn figure(&self, line: usize) -> Option<&FigurePart> {
        let next = self.figures.partition_point(|(lines, _)| lines.end <= line);
        self.figures.get(next).filter(|(lines, _)| lines.contains(&line)).map(|(_, figure)| figure)
    }

    /// Whether a line lies in a short table, and is not its first.
    pub fn is_within_short_table(&self, line: usize) -> bool {
        let next = self.short_tables.partition_point(|lines| lines.end <= line);
        self.short_tables.get(next).is_some_and(|lines| lines.start < line)
    }

    /// Those that some `bytes` touch.
    pub fn substitutes_in(&self, bytes: &Range<usize>) -> &[Substitute] {
        overlapping(&self.substitutes, bytes, |substitute| substitute.bytes.clone())
    }

    pub fn runs_in(&self, bytes: &Range<usize>) -> &[StyledRun] {
        overlapping(&self.runs, bytes, |run| run.bytes.clone())
    }

    /// Adds the styles, tables, symbols and formulas of a text with markup, such as Markdown.
    fn add_markup(&mut self, structure: &Structure) {
        for run in structure.face_runs() {
            let classes = run.faces().fold(0, |classes, face| classes | bit(face_class(face)));
            self.runs.push(StyledRun { bytes: run.bytes, classes });
        }
        let Figures { formulas, tables, symbols } = structure.figures();
        for table in tables {
            self.add_table(table);
        }
        for (bytes, symbol) in symbols {
            self.substitutes.push(Substitute { bytes, kind: SubstituteKind::Symbol(symbol.into()) });
        }
        for (formula, html) in formulas.iter().zip(math::convert_all(&formulas)) {
            let Some(html) = html else { continue };
            let [first, last] = structure.lines().lines_of(&formula.bytes);
            if formula.is_display && (first < last || structure.body(first).start == formula.bytes.start) {
                self.figures.push((first..last + 1, FigurePart::Formula { first }));
            }
            self.substitutes.push(Substitute { bytes: formula.bytes.clone(), kind: SubstituteKind::Formula(html) });
        }
    }

    fn add_table(&mut self, table: ProseTable) {
        let mut next_line = table.lines.start;
        for (index, row) in table.rows.into_iter().enumerate() {
            if next_line < row.start {
                self.figures.push((next_line..row.start, FigurePart::Rule));
            }
            next_line = row.end;
            let is_head = table.has_head && index == 0;
            self.figures.push((row.clone(), FigurePart::Row { first: row.start, table: table.lines.start, is_head }));
        }
        if next_line < table.lines.end {
            self.figures.push((next_line..table.lines.end, FigurePart::Rule));
        }
        if table.lines.len() <= MAX_SHORT_TABLE {
            self.short_tables.push(table.lines);
        }
        self.substitutes.extend(
            table.signs.into_iter().map(|(bytes, sign)| Substitute { bytes, kind: SubstituteKind::Table(sign) }),
        );
    }

    /// Adds the tables of a word processor's document.
    fn add_document_tables(&mut self, structure: &Structure, document: &Document) {
        for rows in document.features.rows.chunk_by(|_, next| !next.starts_table) {
            let mut table = ProseTable::default();
            for row in rows {
                let [first, last] = structure.lines().lines_of(&row.bytes);
                table.rows.push(first..last + 1);
                table.lines = table.rows[0].start..last + 1;
                let mut at = row.bytes.start;
                for (index, cell) in row.cells.iter().enumerate() {
                    table.signs.push((at..cell.start, if index == 0 { TableSign::Frame } else { TableSign::Border }));
                    at = cell.end;
                }
                table.signs.push((at..row.bytes.end, TableSign::Frame));
            }
            table.signs.retain(|(bytes, _)| !bytes.is_empty());
            self.add_table(table);
        }
    }

    /// Adds the marks that stand for a word processor's headings, bullets, notes and effects in its text.
    fn add_document_marks(&mut self, structure: &Structure, document: &Document) {
        let mut references = 0;
        let mut notes = 0;
        let mut effects: Vec<Effect> = Vec::new();
        let mut at = 0;
        for (bytes, sign) in &document.features.added_signs {
            let classes = effects.iter().fold(0, |classes, &effect| classes | bit(effect_class(effect)));
            if classes != 0 && at < bytes.start {
                self.runs.push(StyledRun { bytes: at..bytes.start, classes });
            }
            at = bytes.end;
            let kind = match *sign {
                AddedSign::Border => continue,
                AddedSign::Heading => SubstituteKind::DocumentMark(heading_name(&structure.text[bytes.clone()])),
                AddedSign::Bullet => SubstituteKind::DocumentMark("list item"),
                AddedSign::Title => {
                    let title = String::from_utf8_lossy(&structure.text[bytes.clone()]);
                    SubstituteKind::Symbol(title.trim_matches(['#', ' ', '[', ']']).into())
                }
                AddedSign::NoteReference => {
                    references += 1;
                    SubstituteKind::Note(references)
                }
                AddedSign::NoteStart => {
                    notes += 1;
                    SubstituteKind::Note(notes)
                }
                AddedSign::Begin(effect) => {
                    effects.push(effect);
                    SubstituteKind::DocumentMark(effect_name(effect))
                }
                AddedSign::End(_) => {
                    effects.pop();
                    SubstituteKind::DocumentMark("")
                }
            };
            self.substitutes.push(Substitute { bytes: bytes.clone(), kind });
        }
    }
}

fn heading_name(marks: &[u8]) -> &'static str {
    const NAMES: [&str; 6] = ["heading 1", "heading 2", "heading 3", "heading 4", "heading 5", "heading 6"];
    NAMES[marks.trim_ascii().len().clamp(1, NAMES.len()) - 1]
}
