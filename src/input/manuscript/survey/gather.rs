//! Takes the survey of a manuscript.

use std::collections::VecDeque;

use std::sync::Arc;

use foldhash::HashMap;

use super::record::{
    CommentAnchor, CommentEntry, LinkEntry, LookRun, ManuscriptSurvey, MarkupEntry, PageSectionEntry, ParagraphEntry,
    PictureEntry,
};
use crate::input::manuscript::layout::Layout;
use crate::input::manuscript::look::ResolvedLook;
use crate::input::manuscript::model::{
    Bound, BoundKind, Composite, CompositeKind, DocumentStory, Graphic, Inline, InlineKind, Manuscript, StoryBlock,
    StoryParagraph, StoryTable, key,
};
use crate::input::manuscript::visit;

const EMPTY_PARAGRAPH: &str = "an empty paragraph";

impl ManuscriptSurvey {
    pub fn of(manuscript: &Manuscript, layout: &Layout) -> ManuscriptSurvey {
        let mut surveyor = Surveyor::default();
        surveyor.waiting.push_back(&manuscript.body);
        surveyor.waiting.extend(manuscript.margins.iter().map(|margin| &margin.story));
        while let Some(story) = surveyor.waiting.pop_front() {
            surveyor.story(story);
        }
        let Surveyor { mut survey, anchors, section_ends, .. } = surveyor;
        for comment in &manuscript.comments {
            survey
                .comments
                .push(CommentEntry { comment: comment.clone(), anchor: anchors.get(&*comment.name).cloned() });
        }
        let margins: Vec<String> = manuscript.margins.iter().map(|margin| visit::words(&margin.story.blocks)).collect();
        let mut body_end = 0;
        visit::paragraphs(&manuscript.body.blocks, &mut |paragraph| body_end = paragraph.span.start);
        for section in &manuscript.sections {
            let words = |slot: &Option<usize>| slot.map(|index| key(&margins[index])).filter(|&words| words != key(""));
            survey.sections.push(PageSectionEntry {
                at: section_ends.get(&section.node.range().start).copied().unwrap_or(body_end),
                look: section.look.clone(),
                margins: section.margins.each_ref().map(words),
            });
        }
        survey.holds_pictures = true;
        survey.positions = layout.positions.clone();
        survey.note_places = layout.features.places.clone();
        survey
    }
}

#[derive(Default)]
struct Surveyor<'m, 'a> {
    survey: ManuscriptSurvey,
    /// The notes and boxes that were passed, which come after the current story.
    waiting: VecDeque<&'m DocumentStory<'a>>,
    /// The next entry so far.
    entry: ParagraphEntry,
    /// How many bytes that are not white space the entries before it have, and how many it has itself.
    visible_before: usize,
    visible_in_entry: usize,
    /// The looks of the table, row and cell that are open.
    frames: [Option<Arc<ResolvedLook>>; 3],
    /// Where each link and bookmark starts that is open, by its id.
    open: HashMap<usize, BoundOffset>,
    /// By the comment's name.
    anchors: HashMap<&'m str, CommentAnchor>,
    /// The place of each paragraph that ends a section, by where the XML of that section starts.
    section_ends: HashMap<usize, usize>,
}

#[derive(Clone, Copy)]
struct BoundOffset {
    in_words: usize,
    /// It leaves out white space, which programs put on either side of a bookmark's end.
    visible: usize,
}

impl<'m, 'a> Surveyor<'m, 'a> {
    fn story(&mut self, story: &'m DocumentStory<'a>) {
        let first = self.survey.entries.len();
        self.blocks(&story.blocks);
        // What follows the last entry is added to that one.
        let mut left = std::mem::take(&mut self.entry.markup);
        // A header or box with only an empty paragraph is as good as none.
        if self.survey.entries.len() == first {
            left.retain(|markup| markup.noun != EMPTY_PARAGRAPH);
        }
        if self.survey.entries.is_empty() {
            self.survey.entries.push(ParagraphEntry::default());
        }
        if let Some(last) = self.survey.entries.last_mut() {
            last.markup.extend(left.into_iter().map(|markup| MarkupEntry { offset: usize::MAX, ..markup }));
        }
    }

    fn blocks(&mut self, blocks: &'m [StoryBlock<'a>]) {
        for block in blocks {
            match block {
                StoryBlock::Paragraph(paragraph) => self.paragraph(paragraph),
                StoryBlock::Table(table) => self.table(table),
                StoryBlock::Marker(marker) => self.inline(marker),
            }
        }
    }

    fn table(&mut self, table: &'m StoryTable<'a>) {
        let outer = self.frames.clone();
        self.add_markup("a table's grid, or a content control around its rows", table.frame.fingerprint);
        for row in &table.rows {
            self.add_markup("a row of a table", row.frame.fingerprint);
            for cell in &row.cells {
                self.add_markup("a cell of a table", cell.frame.fingerprint);
                self.frames = [&table.frame, &row.frame, &cell.frame].map(|frame| frame.look.clone());
                self.blocks(&cell.blocks);
            }
        }
        self.frames = outer;
    }

    fn paragraph(&mut self, paragraph: &'m StoryParagraph<'a>) {
        let start = self.survey.words.len();
        let first_picture = self.survey.pictures.len();
        self.entry.at = paragraph.span.start;
        for inline in &paragraph.inlines {
            self.inline(inline);
        }
        if let Some(node) = paragraph.section_break() {
            self.section_ends.insert(node.range().start, paragraph.span.start);
            self.add_markup("a section break", 0);
        }
        let bytes = start..self.survey.words.len();
        self.survey.words.push('\n');
        if paragraph.is_blank() {
            self.entry.runs.clear();
            self.add_markup(EMPTY_PARAGRAPH, key((paragraph.text(), &paragraph.look, &self.frames)));
            for picture in &mut self.survey.pictures[first_picture..] {
                picture.before = Some(self.survey.entries.len());
            }
            return;
        }
        self.visible_before += std::mem::take(&mut self.visible_in_entry);
        self.survey.entries.push(ParagraphEntry {
            bytes,
            number: paragraph.number,
            look: paragraph.look.clone(),
            mark_look: paragraph.mark_look.clone(),
            frames: self.frames.clone(),
            ..std::mem::take(&mut self.entry)
        });
        self.entry.at = paragraph.span.start;
    }

    fn inline(&mut self, inline: &'m Inline<'a>) {
        let InlineKind::Composite(composite) = &inline.kind else {
            self.beside_text(inline);
            return self.text(inline);
        };
        let start = self.survey.words.len();
        let has_text_of_parts = composite.kind == CompositeKind::Field;
        for part in &composite.parts {
            self.beside_text(part);
            if has_text_of_parts {
                self.text(part);
            }
        }
        if !has_text_of_parts {
            self.text(inline);
        }
        if let Some(target) = &composite.link {
            self.link(target, start);
        } else if composite.kind == CompositeKind::Equation {
            self.add_markup_about(key(&inline.text), "the formatting of an equation", composite.key);
        } else if composite.key != Composite::NO_KEY {
            self.add_markup_about(key(&inline.text), "the code or data of a field", composite.key);
        }
    }

    fn text(&mut self, inline: &Inline) {
        if inline.text.is_empty() {
            return;
        }
        self.survey.words.push_str(&inline.text);
        self.visible_in_entry += inline.text.bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
        let end = self.survey.words.len();
        match self.entry.runs.last_mut() {
            Some(last) if last.look.as_ref().map(Arc::as_ptr) == inline.look.as_ref().map(Arc::as_ptr) => {
                last.end = end
            }
            _ => self.entry.runs.push(LookRun { end, look: inline.look.clone() }),
        }
    }

    fn beside_text(&mut self, inline: &'m Inline<'a>) {
        match &inline.kind {
            InlineKind::Note(note) => self.waiting.push_back(&note.story),
            InlineKind::Graphic(graphic) => self.graphic(graphic),
            InlineKind::Bound(bound) => self.bound(bound),
            InlineKind::Object(key) => self.add_markup("a break or special character", *key),
            InlineKind::Anchor(Some(fingerprint)) => self.add_markup("markup of another kind", *fingerprint),
            _ => {}
        }
    }

    fn graphic(&mut self, graphic: &'m Graphic<'a>) {
        self.waiting.extend(&graphic.boxes);
        for target in &graphic.links {
            self.link(target, self.survey.words.len());
        }
        match &graphic.picture {
            Some(picture) => {
                self.survey.pictures.push(PictureEntry { picture: picture.clone(), at: self.entry.at, before: None });
                self.add_markup_about(picture.fingerprint, "the size or cropping of a picture", graphic.key);
                self.add_markup("the position or look of a picture", graphic.fingerprint);
            }
            None => self.add_markup("a shape or text box", graphic.fingerprint),
        }
    }

    fn bound(&mut self, bound: &'m Bound<'a>) {
        let here =
            BoundOffset { in_words: self.survey.words.len(), visible: self.visible_before + self.visible_in_entry };
        match bound.kind {
            BoundKind::Comment => {
                let empty = CommentAnchor { bytes: here.in_words..here.in_words, at: self.entry.at };
                let anchor = self.anchors.entry(&bound.name).or_insert(empty);
                // Word has a third bound, the reference, which may stand further on.
                if anchor.bytes.is_empty() {
                    anchor.bytes.end = here.in_words;
                }
            }
            BoundKind::Control => self.add_markup("a content control", key((bound.is_end, bound.key))),
            BoundKind::LongField => {
                self.add_markup("a field over several paragraphs", key((bound.is_end, &bound.name)))
            }
            BoundKind::Link | BoundKind::Bookmark if !bound.is_end => {
                self.open.insert(bound.id, here);
            }
            BoundKind::Bookmark => {
                if let Some(start) = self.open.remove(&bound.id) {
                    self.survey.bookmarks.push((bound.name.clone(), start.visible..here.visible));
                }
            }
            BoundKind::Link => {
                if let Some(start) = self.open.remove(&bound.id)
                    && start.in_words < here.in_words
                    && !bound.name.is_empty()
                {
                    self.link(&bound.name, start.in_words);
                }
            }
            BoundKind::Wrapper | BoundKind::SimpleField => {}
        }
    }

    /// Programs cut a link in two where its formatting changes.
    fn link(&mut self, target: &str, start: usize) {
        let end = self.survey.words.len();
        match self.survey.links.last_mut() {
            Some(last) if last.bytes.end == start && last.target == target => last.bytes.end = end,
            _ => self.survey.links.push(LinkEntry { target: target.into(), bytes: start..end, at: self.entry.at }),
        }
    }

    fn add_markup(&mut self, noun: &'static str, value: u64) {
        self.add_markup_about(MarkupEntry::NO_IDENTITY, noun, value);
    }

    fn add_markup_about(&mut self, identity: u64, noun: &'static str, value: u64) {
        self.entry.markup.push(MarkupEntry { noun, offset: self.visible_in_entry, identity, value });
    }
}
