//! Markdown as a manuscript, so that it can be compared with a Word file, or become one.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use super::equation;
use super::features::Effect;
use super::layout;
use super::look::{Emphasis, ON, ResolvedLook, STYLE, main_key};
use super::model::{
    BoundKind, DocumentStory, Inline, Manuscript, NoteKind, ParagraphRole, StoryBlock, StoryParagraph, StoryTable,
    TableCell, TableRow,
};
use super::xml::Allowance;
use crate::structure::markdown::content::{self, Dialect, MarkdownContent, MarkdownPart, MarkdownSpan, Type};
use crate::structure::markdown::setting;

/// The names of the styles that a paragraph of Markdown may have.
pub(crate) const QUOTATION_STYLE: &str = "block text";
pub(crate) const CODE_STYLE: &str = "source code";
/// A note is written out wherever it is called. Beyond so many calls, its label stands as text, to bound the size.
const MAX_CALLS: usize = 32;

/// With all that the text says, also its HTML and metadata.
pub(crate) fn read(text: &str) -> Manuscript<'static> {
    in_dialect(text, Dialect { is_pandoc: true, is_typographic: false, keeps_source: true }, &HashSet::default())
}

/// Reads the text in the dialect that comes closest to `converted`, the text of a document that was made from it.
pub(crate) fn read_like(text: &str, converted: &str) -> Manuscript<'static> {
    let words: HashSet<&str> = converted.split_whitespace().collect();
    // Pandoc puts a space that does not break after abbreviations.
    let tied = converted.split([' ', '\n', '(']).flat_map(|words| words.rsplit('\u{a0}').skip(1));
    let abbreviations: HashSet<&str> = tied.filter(|word| word.ends_with('.')).collect();
    let lines: HashSet<&str> = converted.lines().collect();
    let distance = |manuscript: &mut Manuscript| {
        let text = layout::text_of(manuscript);
        let strange_words = text.split_whitespace().filter(|word| !words.contains(word)).count();
        strange_words + text.lines().filter(|line| !lines.contains(line)).count()
    };
    let dialects = [(true, true), (true, false), (false, false), (false, true)]
        .map(|(is_pandoc, is_typographic)| Dialect { is_pandoc, is_typographic, keeps_source: false });
    let readings = dialects.into_iter().map(|dialect| in_dialect(text, dialect, &abbreviations));
    let measured = readings.map(|mut manuscript| (distance(&mut manuscript), manuscript));
    measured.min_by_key(|(distance, _)| *distance).map(|(_, manuscript)| manuscript).unwrap_or_default()
}

fn in_dialect(text: &str, dialect: Dialect, abbreviations: &HashSet<&str>) -> Manuscript<'static> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
    let content = setting::read(&text, dialect);
    let mut builder = MarkdownConverter {
        content: &content,
        abbreviations,
        looks: HashMap::default(),
        calls: HashMap::default(),
        links: 0,
    };
    let mut blocks = builder.blocks(&content.blocks, Within::Body);
    if dialect.keeps_source {
        // A note that nothing calls would be lost.
        for (label, note) in &content.notes {
            if !builder.calls.contains_key(label.as_str()) {
                blocks.push(StoryBlock::Paragraph(StoryParagraph::of_text(format!("[^{label}]:"))));
                blocks.extend(builder.blocks(note, Within::Note));
            }
        }
    }
    Manuscript { body: DocumentStory::new(blocks), ..Manuscript::default() }
}

/// Only the body can call a note.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Body,
    Note,
}

struct MarkdownConverter<'c> {
    content: &'c MarkdownContent,
    /// The words after which a space becomes one that does not break.
    abbreviations: &'c HashSet<&'c str>,
    looks: HashMap<Type, Arc<ResolvedLook>>,
    /// How often each note was called.
    calls: HashMap<&'c str, usize>,
    links: usize,
}

impl<'c> MarkdownConverter<'c> {
    fn blocks(&mut self, blocks: &'c [content::MarkdownBlock], within: Within) -> Vec<StoryBlock<'static>> {
        let mut built = Vec::new();
        for block in blocks {
            built.push(match block {
                content::MarkdownBlock::Paragraph(part, spans) => {
                    StoryBlock::Paragraph(self.paragraph(*part, spans, within))
                }
                content::MarkdownBlock::Table(rows) => StoryBlock::Table(self.table(rows, within)),
            });
        }
        built
    }

    fn table(&mut self, rows: &'c [Vec<Vec<MarkdownSpan>>], within: Within) -> StoryTable<'static> {
        let mut table = StoryTable::default();
        for (index, cells) in rows.iter().enumerate() {
            // A table without a head is written with an empty one.
            if index == 0 && rows.len() > 1 && cells.iter().all(Vec::is_empty) {
                continue;
            }
            let mut row = TableRow::default();
            for spans in cells {
                let blocks = vec![StoryBlock::Paragraph(self.paragraph(MarkdownPart::Body, spans, within))];
                row.cells.push(TableCell { blocks, ..TableCell::default() });
            }
            table.rows.push(row);
        }
        table
    }

    fn paragraph(&mut self, part: MarkdownPart, spans: &'c [MarkdownSpan], within: Within) -> StoryParagraph<'static> {
        let mut paragraph = StoryParagraph::default();
        match part {
            MarkdownPart::Body => {}
            MarkdownPart::Heading(level) => paragraph.role = ParagraphRole::Heading(level),
            MarkdownPart::Item(depth, number) => {
                paragraph.role = ParagraphRole::ListItem(depth.min(usize::from(ParagraphRole::LEVELS - 1)) as u8);
                paragraph.number = number;
            }
            MarkdownPart::Quotation => paragraph.look = Some(styled(QUOTATION_STYLE)),
            MarkdownPart::Code => paragraph.look = Some(styled(CODE_STYLE)),
        }
        let mut open_links = Vec::new();
        for span in spans {
            let inline = match span {
                MarkdownSpan::Text(text, set_as) => self.text(text, *set_as),
                MarkdownSpan::Formula(tex) => Inline::of_equation(linear(tex).unwrap_or_else(|| tex.clone())),
                MarkdownSpan::LinkStart(target) => {
                    self.links += 1;
                    open_links.push((self.links, target));
                    Inline::start_of(BoundKind::Link, self.links, target)
                }
                MarkdownSpan::LinkEnd => {
                    let Some((id, target)) = open_links.pop() else { continue };
                    Inline::end_of(BoundKind::Link, id, target)
                }
                MarkdownSpan::Note(label) => self.note(label, within),
            };
            paragraph.inlines.push(inline);
        }
        paragraph
    }

    fn note(&mut self, label: &'c str, within: Within) -> Inline<'static> {
        let may_call = within == Within::Body && self.calls.get(label).is_none_or(|&calls| calls < MAX_CALLS);
        let Some(note) = self.content.notes.get(label).filter(|_| may_call) else {
            return Inline::text(format!("[^{label}]"));
        };
        *self.calls.entry(label).or_default() += 1;
        Inline::of_note(NoteKind::Footnote, DocumentStory::new(self.blocks(note, Within::Note)))
    }

    fn text(&mut self, text: &str, set_as: Type) -> Inline<'static> {
        let mut tied = String::with_capacity(text.len());
        for word in text.split_inclusive(' ') {
            match word.strip_suffix(' ').filter(|_| !set_as.is_code) {
                Some(word) if self.abbreviations.contains(word.rsplit('(').next().unwrap_or(word)) => {
                    tied.extend([word, "\u{a0}"]);
                }
                _ => tied.push_str(word),
            }
        }
        let look = self.looks.entry(set_as).or_insert_with(|| look_of(set_as)).clone();
        Inline { look: Some(look), ..Inline::text(tied) }
    }
}

fn styled(style: &str) -> Arc<ResolvedLook> {
    ResolvedLook::shared([(main_key(STYLE), style.into())].into())
}

fn look_of(set_as: Type) -> Arc<ResolvedLook> {
    let emphasis = Emphasis { is_bold: set_as.is_strong, is_italic: set_as.is_emphasized, is_code: set_as.is_code };
    let mut look = ResolvedLook { emphasis, ..ResolvedLook::default() };
    look.effects.set(Effect::Struck, set_as.is_struck);
    look.effects.set(Effect::Raised, set_as.is_raised);
    look.effects.set(Effect::Lowered, set_as.is_lowered && !set_as.is_raised);
    if set_as.is_strong {
        look.settings.insert(main_key("bold"), ON.into());
    }
    Arc::new(look)
}

/// A formula in the form that an equation of a Word file has in the text.
fn linear(tex: &str) -> Option<String> {
    /// The converter recurses, and no formula of a manuscript comes near this length.
    const MAX_BYTES: usize = 2000;
    let converter = LatexToMathML::new(MathCoreConfig::default()).ok().filter(|_| tex.len() <= MAX_BYTES)?;
    let math_ml = converter.convert_with_local_state(tex, MathDisplay::Inline).ok()?.mathml;
    let tree = Allowance::default().parse("formula", &math_ml).ok()?;
    Some(equation::of_math_ml(tree.root_element()))
}
