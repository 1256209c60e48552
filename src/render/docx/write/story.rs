//! Writes the steps of a body, note, text box, header or footer.

use super::marks::Tracker;
use super::state::{Scribe, Tracking, Writer};
use crate::input::manuscript::model::Story;
use crate::input::manuscript::word::names::child;
use crate::input::manuscript::xml::{self, Node};
use crate::pair::{Pair, Side};
use crate::render::docx::plan::{self, Step, Versions};

impl<'a> Writer<'a> {
    /// The content of a story beside the body, for the current part.
    pub fn story(&mut self, stories: Versions<&'a Story<'a>>) -> String {
        let steps = plan::side_story(stories, self.links);
        let container = stories.get(Side::New).and_then(|story| story.node);
        let (source, inside) = container.map_or(("", 0..0), |node| (node.document().input_text(), xml::inside(node)));
        let mut out = String::new();
        let mut scribe = Scribe::new(self, &mut out, source, inside.start);
        scribe.steps(&steps);
        scribe.copy_to(inside.end);
        out
    }

    /// Writes the content of the body, which ends with its last section.
    pub fn body(&mut self, steps: &[Step<'a>], bodies: Pair<Node<'a>>, out: &mut String) {
        let inside = xml::inside(bodies.new);
        let sections = bodies.map(|body| child(body, "sectPr"));
        let mut scribe = Scribe::new(self, out, bodies.new.document().input_text(), inside.start);
        scribe.steps(steps);
        let replaced = sections.new.map_or(inside.end..inside.end, |section| section.range());
        // A section that is followed by paragraphs has been copied with them.
        if scribe.copied <= replaced.start {
            let section = scribe.writer.kept_section(sections);
            scribe.replace(replaced, &section);
        }
        scribe.copy_to(inside.end);
    }
}

impl<'a> Scribe<'_, 'a> {
    fn steps(&mut self, steps: &[Step<'a>]) {
        for step in steps {
            self.step(step);
        }
        // Only the markup of bookmarks is left, which may stand between paragraphs.
        self.end_bookmarks();
        self.out.push_str(&self.content);
    }

    fn step(&mut self, step: &Step<'a>) {
        match *step {
            Step::Same(paragraphs) => self.same(paragraphs),
            Step::Enter(paragraph) => self.enter(paragraph),
            Step::Piece(ref piece) => self.piece(piece),
            Step::Vacancy => self.tracked_before = None,
            Step::Mark(mark) => self.mark(mark),
            Step::Marker(ref marker) => self.marker(marker),
            Step::Open(frame) => self.open(frame),
            Step::Close(frame) => self.close(frame),
            Step::Grid(tables, ref columns) => self.grid(tables, columns),
            Step::Crossing(side) => self.crossing(side),
            Step::Divider => {
                let [inserted, deleted] = ["ins", "del"].map(|tag| self.writer.empty(tag));
                self.out.push_str(&format!("<w:p><w:pPr><w:rPr>{inserted}{deleted}</w:rPr></w:pPr></w:p>"));
            }
            Step::MoveStart(side, number) => {
                self.track(Tracking::default());
                let (start, id) = self.writer.signed(&format!("{}RangeStart", Tracker::of_move(side).tag()));
                self.moves[side].insert(number, id);
                let name = self.writer.carrier.ids.move_name(number);
                self.content.push_str(&format!(r#"<{start} w:name="{name}"/>"#));
            }
            Step::MoveEnd(side, number) => {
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
