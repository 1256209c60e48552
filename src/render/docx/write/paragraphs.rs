//! Writes the start and the properties of paragraphs.

use super::state::{FileWriter, StoryWriter};
use super::trackers::{self, Tracker};
use crate::input::manuscript::model::{InlineKind, ParagraphRole, StoryParagraph};
use crate::input::manuscript::word::names::{self, child, name, value};
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::{Pair, Side};
use crate::render::docx::markup::wrapped;
use crate::render::docx::plan::{ParagraphMark, Versions};

impl<'a> StoryWriter<'_, 'a> {
    pub fn same(&mut self, paragraphs: Pair<&'a StoryParagraph<'a>>) {
        let Some(node) = paragraphs.new.node else { return };
        self.copy_to(node.range().start);
        match self.writer.kept_properties(paragraphs) {
            None => self.copy_to(node.range().end),
            Some(properties) => {
                let inside = xml::inside(node);
                let start = names::properties(node).map_or(inside.start, |own| own.range().end);
                self.content.push_str(&self.source[start..inside.end]);
                self.finish(node, &properties);
            }
        }
    }

    pub fn enter(&mut self, paragraph: &'a StoryParagraph<'a>) {
        let held = paragraph.inlines.iter().find(|inline| matches!(inline.kind, InlineKind::HeldMark));
        if let Some(first) = held.map_or(paragraph.node, |held| held.node) {
            self.copy_to(first.range().start);
        }
        self.tracked_before = self.content.is_empty().then_some(self.writer.tracked);
    }

    pub fn mark(&mut self, mark: ParagraphMark<'a>) {
        self.suspend_wrappers();
        let paragraph = mark.paragraph.latest();
        let Some(node) = paragraph.node else { return };

        match mark.paragraph {
            Versions::Both(both) => match self.writer.kept_properties(both) {
                Some(properties) => self.finish(node, &properties),
                None => self.unchanged_mark(node),
            },
            Versions::Only(Side::New, _) => {
                let tracker = Tracker::of_step(Side::New, mark.moved);
                let properties = self.writer.inserted_properties(paragraph, tracker, mark.merges_into);
                self.finish(node, &properties);
            }
            Versions::Only(Side::Old, _) => {
                let tracker = Tracker::of_step(Side::Old, mark.moved);
                let properties = self.writer.deleted_properties(paragraph, tracker, mark.merges_into);
                self.out.extend(["<w:p>", &properties, &self.content, "</w:p>"]);
                self.content.clear();
                self.tracked_before = None;
            }
        }
    }

    /// Ends a new paragraph whose properties stay as they are. If its content does too, its bytes are copied.
    pub fn unchanged_mark(&mut self, node: XmlNode<'a>) {
        self.suspend_wrappers();
        if self.tracked_before == Some(self.writer.tracked) {
            self.content.clear();
            self.copy_to(node.range().end);
        } else {
            self.finish(node, names::properties(node).map_or("", xml::source));
        }
        self.tracked_before = Some(self.writer.tracked);
    }

    fn finish(&mut self, node: XmlNode<'a>, properties: &str) {
        self.copy_to(node.range().start);
        xml::open(node, self.out);
        self.out.extend([properties, &self.content]);
        xml::close(node, self.out);
        self.content.clear();
        self.copied = node.range().end;
        self.tracked_before = None;
    }
}

impl<'a> FileWriter<'a> {
    /// The `w:pPr` of a paragraph that stays, unless it is the new one as it stands.
    fn kept_properties(&mut self, paragraphs: Pair<&'a StoryParagraph<'a>>) -> Option<String> {
        let both = paragraphs.map(|paragraph| names::properties(paragraph.node?));
        let of_marks = both.map(|properties| child(properties?, "rPr"));
        let tracked = self.tracked;
        let mut mark = trackers::content(of_marks.new).to_owned();
        if !trackers::has_change(of_marks.new) && self.formatting.runs_differ(of_marks, paragraphs.old.node) {
            let former = self.importer.children(of_marks.old, &[]);
            mark += &self.change("rPr", &former);
        }
        let sections = paragraphs.map(StoryParagraph::section_break);
        let section =
            if sections.all(Option::is_some) { self.kept_section(sections) } else { self.new_section(sections.new) };
        let change = self.paragraph_change(paragraphs);
        let is_changed = self.tracked > tracked || section != sections.new.map_or("", xml::source);
        is_changed.then(|| assembled(&settings_of_new(both.new), &mark, &section, &change))
    }

    fn inserted_properties(
        &mut self,
        paragraph: &'a StoryParagraph<'a>,
        tracker: Tracker,
        merges_into: Option<&'a StoryParagraph<'a>>,
    ) -> String {
        let own = paragraph.node.and_then(names::properties);
        let own_mark = own.and_then(|own| child(own, "rPr"));
        // Only an insertion can stand beside a deletion of theirs, and a move cannot.
        let was_deleted = own_mark.is_some_and(|mark| child(mark, "del").or(child(mark, "moveFrom")).is_some());
        let tracker = if was_deleted { Tracker::Insertion } else { tracker };
        let mark = self.flag(tracker.tag(), own_mark) + trackers::content(own_mark);
        let section = self.new_section(paragraph.section_break());
        let change = match merges_into {
            Some(merges_into) => self.paragraph_change(Pair::new(merges_into, paragraph)),
            None => own_change(own).into(),
        };
        assembled(&settings_of_new(own), &mark, &section, &change)
    }

    fn deleted_properties(
        &mut self,
        paragraph: &'a StoryParagraph<'a>,
        tracker: Tracker,
        merges_into: Option<&'a StoryParagraph<'a>>,
    ) -> String {
        let own_mark = paragraph.node.and_then(|node| child(names::properties(node)?, "rPr"));
        let mark = self.empty(tracker.tag()) + &self.importer.children(own_mark, &[]);
        let section = paragraph.section_break().map(|section| self.old_section(section)).unwrap_or_default();
        let former = self.settings_of_old(paragraph);
        match merges_into.filter(|&merges_into| {
            self.formatting.paragraphs_differ(Pair::new(paragraph, merges_into), &self.importer.lists)
        }) {
            Some(merges_into) => {
                let change = self.change("pPr", &former);
                assembled(&settings_of_new(merges_into.node.and_then(names::properties)), &mark, &section, &change)
            }
            None => assembled(&former, &mark, &section, ""),
        }
    }

    /// The `w:pPrChange` for the new of two paragraphs: its own, or else one for what differs, or else nothing.
    fn paragraph_change(&mut self, paragraphs: Pair<&'a StoryParagraph<'a>>) -> String {
        let own = own_change(paragraphs.new.node.and_then(names::properties));
        if !own.is_empty() || !self.formatting.paragraphs_differ(paragraphs, &self.importer.lists) {
            return own.into();
        }
        let former = self.settings_of_old(paragraphs.old);
        self.change("pPr", &former)
    }

    /// The children of an old paragraph's `w:pPr` that a tracked change can hold.
    fn settings_of_old(&mut self, paragraph: &StoryParagraph<'a>) -> String {
        let own = paragraph.node.and_then(names::properties);
        let mut settings = self.importer.children(own, &["rPr", "sectPr", "cnfStyle"]);
        // A heading stays one, also where its style has another level in the new file.
        let styles = self.importer.looks.map(|looks| &looks.styles);
        let style = own.and_then(|own| styles.new.counterpart(styles.old, value(own, "pStyle")?));
        let level = paragraph.role.heading_level();
        let states_level = own.is_some_and(|own| child(own, "outlineLvl").is_some());
        if style.is_some() && !states_level && styles.new.role(style).heading_level() != level {
            settings +=
                &format!(r#"<w:outlineLvl w:val="{}"/>"#, level.map_or(ParagraphRole::LEVELS, |level| level - 1));
        }
        settings
    }
}

fn settings_of_new(properties: Option<XmlNode>) -> String {
    let children = properties.into_iter().flat_map(xml::elements);
    children.filter(|&child| !matches!(name(child), "rPr" | "sectPr" | "pPrChange")).map(xml::source).collect()
}

fn own_change(properties: Option<XmlNode<'_>>) -> &str {
    properties.and_then(|properties| child(properties, "pPrChange")).map_or("", xml::source)
}

fn assembled(settings: &str, mark: &str, section: &str, change: &str) -> String {
    wrapped("pPr", &[settings, &wrapped("rPr", mark), section, change].concat())
}
