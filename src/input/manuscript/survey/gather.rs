//! Takes the survey of a manuscript.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use super::record::{CommentEntry, Entry, Fact, LinkEntry, PictureEntry, SectionEntry, Survey};
use crate::input::manuscript::layout::Layout;
use crate::input::manuscript::look::Look;
use crate::input::manuscript::model::{
    Block, Bound, Composite, Extent, Form, Frame, Graphic, Inline, Kind, Manuscript, Paragraph, Story, Table, key,
};
use crate::input::manuscript::visit;

const EMPTY_PARAGRAPH: &str = "an empty paragraph";

pub(super) fn survey(manuscript: &Manuscript, layout: &Layout) -> Survey {
    let mut surveyor = Surveyor::default();
    surveyor.waiting.push_back(&manuscript.body);
    surveyor.waiting.extend(manuscript.margins.iter().map(|margin| &margin.story));
    while let Some(story) = surveyor.waiting.pop_front() {
        surveyor.story(story);
    }
    let Surveyor { mut survey, anchors, section_ends, .. } = surveyor;
    for comment in &manuscript.comments {
        survey.comments.push(CommentEntry { comment: comment.clone(), anchor: anchors.get(&*comment.name).cloned() });
    }
    let margins: Vec<String> = manuscript.margins.iter().map(|margin| visit::words(&margin.story.blocks)).collect();
    let mut body_end = 0;
    visit::paragraphs(&manuscript.body.blocks, &mut |paragraph| body_end = paragraph.span.start);
    for section in &manuscript.sections {
        let words = |slot: &Option<usize>| slot.map(|index| key(&margins[index])).filter(|&it| it != key(""));
        survey.sections.push(SectionEntry {
            at: section_ends.get(&section.node.range().start).copied().unwrap_or(body_end),
            look: section.look.clone(),
            margins: section.margins.each_ref().map(words),
        });
    }
    survey.holds_pictures = true;
    survey.starts = layout.starts.clone();
    survey.headings = layout.headings.clone();
    survey.note_places = layout.features.places.clone();
    survey
}

#[derive(Default)]
struct Surveyor<'m, 'a> {
    survey: Survey,
    /// The notes and boxes that were passed, which come after the story in hand.
    waiting: VecDeque<&'m Story<'a>>,
    /// The next entry so far.
    entry: Entry,
    /// The visible bytes of all entries before it, and of itself.
    visible: (usize, usize),
    frames: [Option<Arc<Look>>; 3],
    /// For each stretch that is open, by its id: where it starts in the words, and among the visible bytes.
    open: HashMap<usize, (usize, usize)>,
    /// The text that each comment is about, and its place.
    anchors: HashMap<&'m str, (Range<usize>, usize)>,
    /// The place of each paragraph that ends a section, by where the XML of that section starts.
    section_ends: HashMap<usize, usize>,
}

impl<'m, 'a> Surveyor<'m, 'a> {
    fn story(&mut self, story: &'m Story<'a>) {
        let first = self.survey.entries.len();
        self.blocks(&story.blocks);
        let mut left = std::mem::take(&mut self.entry.facts);
        // A header or box with only an empty paragraph is as good as none.
        if self.survey.entries.len() == first {
            left.retain(|fact| fact.noun != EMPTY_PARAGRAPH);
        }
        if self.survey.entries.is_empty() {
            self.survey.entries.push(Entry::default());
        }
        if let Some(last) = self.survey.entries.last_mut() {
            last.facts.extend(left.into_iter().map(|fact| Fact { offset: usize::MAX, ..fact }));
        }
    }

    fn blocks(&mut self, blocks: &'m [Block<'a>]) {
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => self.paragraph(paragraph),
                Block::Table(table) => self.table(table),
                Block::Marker(marker) => self.inline(marker),
            }
        }
    }

    fn table(&mut self, table: &'m Table<'a>) {
        let outer = self.frames.clone();
        self.enter(0, &table.frame, "a table's grid, or a content control around its rows");
        for row in &table.rows {
            self.enter(1, &row.frame, "a row of a table");
            for cell in &row.cells {
                self.enter(2, &cell.frame, "a cell of a table");
                self.blocks(&cell.blocks);
            }
        }
        self.frames = outer;
    }

    fn enter(&mut self, level: usize, frame: &Frame, noun: &'static str) {
        self.frames[level] = frame.look.clone();
        self.fact(noun, 0, frame.fingerprint);
    }

    fn paragraph(&mut self, paragraph: &'m Paragraph<'a>) {
        let start = self.survey.words.len();
        let first_picture = self.survey.pictures.len();
        self.entry.at = paragraph.span.start;
        for inline in &paragraph.inlines {
            self.inline(inline);
        }
        if let Some(node) = paragraph.section_break() {
            self.section_ends.insert(node.range().start, paragraph.span.start);
            self.fact("a section break", 0, 0);
        }
        let bytes = start..self.survey.words.len();
        self.survey.words.push('\n');
        if paragraph.is_blank() {
            self.entry.runs.clear();
            self.fact(EMPTY_PARAGRAPH, 0, key((paragraph.text(), &paragraph.look, &self.frames)));
            for picture in &mut self.survey.pictures[first_picture..] {
                picture.before = Some(self.survey.entries.len());
            }
            return;
        }
        self.visible = (self.visible.0 + self.visible.1, 0);
        self.survey.entries.push(Entry {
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
        let start = self.survey.words.len();
        match &inline.kind {
            Kind::Composite(composite) => {
                for part in &composite.parts {
                    self.beside_text(part);
                    if composite.form == Form::Field {
                        self.text(part);
                    }
                }
                if composite.form != Form::Field {
                    self.text(inline);
                }
                match &composite.link {
                    Some(target) => self.link(target, start),
                    None if composite.form == Form::Equation => {
                        self.fact("the formatting of an equation", key(&inline.text), composite.key);
                    }
                    None if composite.key == Composite::NO_KEY => {}
                    None => self.fact("the code or data of a field", key(&inline.text), composite.key),
                }
            }
            _ => {
                self.beside_text(inline);
                self.text(inline);
            }
        }
    }

    fn text(&mut self, inline: &Inline) {
        if inline.text.is_empty() {
            return;
        }
        self.survey.words.push_str(&inline.text);
        self.visible.1 += inline.text.bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
        let end = self.survey.words.len();
        match self.entry.runs.last_mut() {
            Some((last_end, look)) if look.as_ref().map(Arc::as_ptr) == inline.look.as_ref().map(Arc::as_ptr) => {
                *last_end = end;
            }
            _ => self.entry.runs.push((end, inline.look.clone())),
        }
    }

    fn beside_text(&mut self, inline: &'m Inline<'a>) {
        match &inline.kind {
            Kind::Note(note) => self.waiting.push_back(&note.story),
            Kind::Graphic(graphic) => self.graphic(graphic),
            Kind::Bound(bound) => self.bound(bound),
            Kind::Object(key) => self.fact("a break or special character", 0, *key),
            Kind::Anchor(Some(fingerprint)) => self.fact("markup of another kind", 0, *fingerprint),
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
                self.fact("the size or cropping of a picture", picture.fingerprint, graphic.key);
                self.fact("the position or look of a picture", 0, graphic.fingerprint);
            }
            None => self.fact("a shape or text box", 0, graphic.fingerprint),
        }
    }

    fn bound(&mut self, bound: &'m Bound<'a>) {
        let here = (self.survey.words.len(), self.visible.0 + self.visible.1);
        match bound.extent {
            Extent::Comment => {
                let (about, _) = self.anchors.entry(&bound.name).or_insert((here.0..here.0, self.entry.at));
                if about.start == about.end {
                    about.end = here.0;
                }
            }
            Extent::Control => self.fact("a content control", 0, key((bound.is_end, bound.key))),
            Extent::LongField => self.fact("a field over several paragraphs", 0, key((bound.is_end, &bound.name))),
            Extent::Link | Extent::Bookmark if !bound.is_end => drop(self.open.insert(bound.id, here)),
            Extent::Link | Extent::Bookmark => match self.open.remove(&bound.id) {
                Some(start) if bound.extent == Extent::Bookmark => {
                    self.survey.bookmarks.push((bound.name.clone(), start.1..here.1));
                }
                Some(start) if start.0 < here.0 && !bound.name.is_empty() => self.link(&bound.name, start.0),
                _ => {}
            },
            Extent::Wrapper | Extent::SimpleField => {}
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

    fn fact(&mut self, noun: &'static str, identity: u64, value: u64) {
        self.entry.facts.push(Fact { noun, offset: self.visible.1, identity, value });
    }
}
