//! The bytes of prose that the page shows as something else than their characters.

use std::ops::Range;

use super::edition::may_lean_right;
use super::math;
use super::pictures::{self, Picture};
use crate::input::Document;
use crate::input::manuscript::{Effect, Furniture};
use crate::structure::{Face, Figures, Structure, Table, TableSign};

/// A table with no more lines than this is folded whole or not at all, so that it keeps its head.
const MAX_SHORT_TABLE: usize = 60;

/// Each list is in reading order, and its entries lie apart.
#[derive(Default)]
pub(super) struct Typeset {
    pub runs: Vec<Run>,
    pub insets: Vec<Inset>,
    pub pictures: Vec<Picture>,
    pub may_lean_right: bool,
    displays: Vec<(Range<usize>, Display)>,
    short_tables: Vec<Range<usize>>,
}

/// Bytes that are set in some classes of the style sheet.
pub(super) struct Run {
    pub bytes: Range<usize>,
    /// A bit for each of [`CLASSES`].
    classes: u16,
}

const CLASSES: [&str; 10] =
    ["markup", "em", "strong", "tt", "link", "formula", "hidden", "struck", "raised", "lowered"];

pub(super) struct Inset {
    pub bytes: Range<usize>,
    pub kind: InsetKind,
}

pub(super) enum InsetKind {
    /// With its MathML.
    Formula(Box<str>),
    /// The text that it prints.
    Symbol(Box<str>),
    Table(TableSign),
    /// The number of a note, at its reference or at its start.
    Note(usize),
    /// A sign that the author did not type, and what to call it if nothing else changed.
    Furniture(&'static str),
}

/// What some whole lines are a part of.
pub(super) enum Display {
    Formula { first: usize },
    Row { first: usize, table: usize, is_head: bool },
    Rule,
}

impl Run {
    pub fn classes(&self) -> impl Iterator<Item = &'static str> {
        (0..).zip(CLASSES).filter_map(|(bit, class)| (self.classes >> bit & 1 == 1).then_some(class))
    }

    pub fn is_markup(&self) -> bool {
        self.classes & bit("markup") != 0
    }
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

/// Its class, and its name for a reader.
fn effect_names(effect: Effect) -> (&'static str, &'static str) {
    match effect {
        Effect::Hidden => ("hidden", "hidden"),
        Effect::Struck => ("struck", "struck out"),
        Effect::Raised => ("raised", "superscript"),
        Effect::Lowered => ("lowered", "subscript"),
    }
}

impl Typeset {
    pub fn of(structure: &Structure, document: &Document) -> Self {
        let mut typeset = Typeset::default();
        if !structure.is_prose() || structure.text.len() != document.text.len() {
            return typeset;
        }
        typeset.may_lean_right = may_lean_right(structure.text);
        typeset.pictures = pictures::of(document);
        if document.features.furniture.is_empty() {
            typeset.add_markup(structure);
        } else {
            typeset.add_furniture(structure, document);
        }
        typeset.insets.sort_by_key(|inset| inset.bytes.start);
        typeset.insets.dedup_by(|next, last| next.bytes.start < last.bytes.end);
        typeset.displays.sort_by_key(|(lines, _)| lines.start);
        typeset.displays.dedup_by(|(next, _), (last, _)| next.start < last.end);
        typeset
    }

    pub fn display(&self, line: usize) -> Option<&Display> {
        let next = self.displays.partition_point(|(lines, _)| lines.end <= line);
        self.displays.get(next).filter(|(lines, _)| lines.contains(&line)).map(|(_, display)| display)
    }

    /// Whether a line lies in a short table, and is not its first.
    pub fn is_within_short_table(&self, line: usize) -> bool {
        let next = self.short_tables.partition_point(|lines| lines.end <= line);
        self.short_tables.get(next).is_some_and(|lines| lines.start < line)
    }

    /// Those that some `bytes` touch.
    pub fn insets_in(&self, bytes: &Range<usize>) -> &[Inset] {
        let later = &self.insets[self.insets.partition_point(|inset| inset.bytes.end <= bytes.start)..];
        &later[..later.iter().take_while(|inset| inset.bytes.start < bytes.end && !bytes.is_empty()).count()]
    }

    pub fn runs_in(&self, bytes: &Range<usize>) -> &[Run] {
        let later = &self.runs[self.runs.partition_point(|run| run.bytes.end <= bytes.start)..];
        &later[..later.iter().take_while(|run| run.bytes.start < bytes.end && !bytes.is_empty()).count()]
    }

    /// For a text that was typed.
    fn add_markup(&mut self, structure: &Structure) {
        for run in structure.face_runs() {
            let classes = run.faces().fold(0, |classes, face| classes | bit(face_class(face)));
            self.runs.push(Run { bytes: run.bytes, classes });
        }
        let Figures { formulas, tables, symbols } = structure.figures();
        for table in tables {
            self.add_table(table);
        }
        for (bytes, symbol) in symbols {
            self.insets.push(Inset { bytes, kind: InsetKind::Symbol(symbol.into()) });
        }
        for (formula, html) in formulas.iter().zip(math::convert_all(&formulas)) {
            let Some(html) = html else { continue };
            let [first, last] = structure.lines().lines_of(&formula.bytes);
            if formula.is_display && (first < last || structure.body(first).start == formula.bytes.start) {
                self.displays.push((first..last + 1, Display::Formula { first }));
            }
            self.insets.push(Inset { bytes: formula.bytes.clone(), kind: InsetKind::Formula(html) });
        }
    }

    fn add_table(&mut self, table: Table) {
        let mut next_line = table.lines.start;
        for (index, row) in table.rows.into_iter().enumerate() {
            if next_line < row.start {
                self.displays.push((next_line..row.start, Display::Rule));
            }
            next_line = row.end;
            let is_head = table.has_head && index == 0;
            self.displays.push((row.clone(), Display::Row { first: row.start, table: table.lines.start, is_head }));
        }
        if next_line < table.lines.end {
            self.displays.push((next_line..table.lines.end, Display::Rule));
        }
        if table.lines.len() <= MAX_SHORT_TABLE {
            self.short_tables.push(table.lines);
        }
        self.insets.extend(table.signs.into_iter().map(|(bytes, sign)| Inset { bytes, kind: InsetKind::Table(sign) }));
    }

    /// For the text of a word processor's document.
    fn add_furniture(&mut self, structure: &Structure, document: &Document) {
        let features = &document.features;
        for rows in features.rows.chunk_by(|_, next| !next.starts_table) {
            let mut table = Table::default();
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
        let (mut references, mut notes) = (0, 0);
        let mut effects: Vec<Effect> = Vec::new();
        let mut at = 0;
        for (bytes, furniture) in &features.furniture {
            let classes = effects.iter().fold(0, |classes, &effect| classes | bit(effect_names(effect).0));
            if classes != 0 && at < bytes.start {
                self.runs.push(Run { bytes: at..bytes.start, classes });
            }
            at = bytes.end;
            let kind = match *furniture {
                Furniture::Border => continue,
                Furniture::Heading => InsetKind::Furniture(heading_name(&structure.text[bytes.clone()])),
                Furniture::Bullet => InsetKind::Furniture("list item"),
                Furniture::Title => {
                    let title = String::from_utf8_lossy(&structure.text[bytes.clone()]);
                    InsetKind::Symbol(title.trim_matches(['#', ' ', '[', ']']).into())
                }
                Furniture::NoteReference => {
                    references += 1;
                    InsetKind::Note(references)
                }
                Furniture::NoteStart => {
                    notes += 1;
                    InsetKind::Note(notes)
                }
                Furniture::Begin(effect) => {
                    effects.push(effect);
                    InsetKind::Furniture(effect_names(effect).1)
                }
                Furniture::End(_) => {
                    effects.pop();
                    InsetKind::Furniture("")
                }
            };
            self.insets.push(Inset { bytes: bytes.clone(), kind });
        }
    }
}

fn heading_name(marks: &[u8]) -> &'static str {
    const NAMES: [&str; 6] = ["heading 1", "heading 2", "heading 3", "heading 4", "heading 5", "heading 6"];
    NAMES[marks.trim_ascii().len().clamp(1, NAMES.len()) - 1]
}
