//! Writes the steps of a body, note, text box, header or footer.

use super::state::{FileWriter, StoryWriter, Tracking};
use super::trackers::Tracker;
use crate::input::manuscript::model::DocumentStory;
use crate::input::manuscript::word::names::child;
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::{Pair, Side};
use crate::render::docx::plan::{self, PlanStep, Versions};

impl<'a> FileWriter<'a> {
    /// The content of a story beside the body, for the current part.
    pub fn story(&mut self, stories: Versions<&'a DocumentStory<'a>>) -> String {
        let steps = plan::side_story(stories, self.shared);
        let container = stories.get(Side::New).and_then(|story| story.node);
        let (source, inside) = container.map_or(("", 0..0), |node| (node.document().input_text(), xml::inside(node)));
        let mut out = String::new();
        let mut story_writer = StoryWriter::new(self, &mut out, source, inside.start);
        story_writer.steps(&steps);
        story_writer.copy_to(inside.end);
        out
    }

    /// Writes the content of the body, which ends with its last section.
    pub fn body(&mut self, steps: &[PlanStep<'a>], bodies: Pair<XmlNode<'a>>, out: &mut String) {
        let inside = xml::inside(bodies.new);
        let sections = bodies.map(|body| child(body, "sectPr"));
        let mut story_writer = StoryWriter::new(self, out, bodies.new.document().input_text(), inside.start);
        story_writer.steps(steps);
        let replaced = sections.new.map_or(inside.end..inside.end, |section| section.range());
        // A section that is followed by paragraphs has been copied with them.
        if story_writer.copied <= replaced.start {
            let section = story_writer.writer.kept_section(sections);
            story_writer.replace(replaced, &section);
        }
        story_writer.copy_to(inside.end);
    }
}

impl<'a> StoryWriter<'_, 'a> {
    fn steps(&mut self, steps: &[PlanStep<'a>]) {
        for step in steps {
            self.step(step);
        }
        // Only the markup of bookmarks is left, which may stand between paragraphs.
        self.end_bookmarks();
        self.out.push_str(&self.content);
    }

    fn step(&mut self, step: &PlanStep<'a>) {
        match *step {
            PlanStep::Same(paragraphs) => self.same(paragraphs),
            PlanStep::Enter(paragraph) => self.enter(paragraph),
            PlanStep::Piece(ref piece) => self.piece(piece),
            PlanStep::Vacancy => self.tracked_before = None,
            PlanStep::Mark(mark) => self.mark(mark),
            PlanStep::Marker(ref marker) => self.marker(marker),
            PlanStep::Open(frame) => self.open(frame),
            PlanStep::Close(frame) => self.close(frame),
            PlanStep::Grid(tables, ref columns) => self.grid(tables, columns),
            PlanStep::Crossing(side) => self.crossing(side),
            PlanStep::Divider => {
                let [inserted, deleted] = ["ins", "del"].map(|tag| self.writer.empty(tag));
                self.out.push_str(&format!("<w:p><w:pPr><w:rPr>{inserted}{deleted}</w:rPr></w:pPr></w:p>"));
            }
            PlanStep::MoveStart(side, number) => {
                self.track(Tracking::default());
                let (start, id) = self.writer.signed(&format!("{}RangeStart", Tracker::of_move(side).tag()));
                self.moves[side].insert(number, id);
                let name = self.writer.importer.ids.move_name(number);
                self.content.push_str(&format!(r#"<{start} w:name="{name}"/>"#));
            }
            PlanStep::MoveEnd(side, number) => {
                self.track(Tracking::default());
                let id = self.moves[side].remove(&number).unwrap_or_default();
                self.between(&format!(r#"<w:{}RangeEnd w:id="{id}"/>"#, Tracker::of_move(side).tag()));
            }
        }
    }

    /// Writes markup that may stand in a paragraph or between two.
    pub fn between(&mut self, markup: &str) {
        if self.content.is_empty() {
            self.out.push_str(markup);
        } else {
            self.track(Tracking::default());
            self.tracked_before = None;
            self.content.push_str(markup);
        }
    }
}
