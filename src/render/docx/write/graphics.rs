//! Writes pictures and shapes, with the changes in their text boxes.

use super::state::FileWriter;
use crate::input::manuscript::model::{DocumentStory, Inline};
use crate::input::manuscript::word::names::name;
use crate::input::manuscript::word::revisions::is_revision;
use crate::input::manuscript::xml;
use crate::pair::Side;
use crate::render::docx::import::outermost_boxes;
use crate::render::docx::markup;
use crate::render::docx::plan::Versions;

impl<'a> FileWriter<'a> {
    /// The child of a run. It is empty for an old graphic that cannot be brought along.
    pub fn graphic(&mut self, graphics: Versions<&'a Inline<'a>>, is_deleted: bool) -> String {
        let Some(node) = graphics.latest().node else { return String::new() };
        let holders = outermost_boxes(node);
        let count = boxes(graphics.latest()).len();
        let tracked = self.tracked;
        // Word writes each box twice, for older programs too, and both copies get the same changes. The second stays as
        // it is in a nested box, as the copies would double at each level; and in one with tracked changes of its own,
        // as their ids would stand twice.
        let has_changes = node.descendants().any(|inner| is_revision(name(inner)));
        let copies = if self.is_in_box || has_changes { 1 } else { 2 };
        let was_in_box = std::mem::replace(&mut self.is_in_box, true);
        let mut contents = Vec::new();
        for index in (0..count).cycle().take(holders.len().min(copies * count)) {
            contents.extend(
                graphics.try_map(|graphic| boxes(graphic).get(index).copied()).map(|stories| self.story(stories)),
            );
        }
        self.is_in_box = was_in_box;
        if graphics.lone_side() == Some(Side::Old) {
            let mut out = String::new();
            self.importer.run_child(node, is_deleted, &contents, &mut out);
            if out.is_empty() && !graphics.latest().text.is_empty() {
                markup::run_text(if is_deleted { "delText" } else { "t" }, &graphics.latest().text, &mut out);
            }
            return out;
        }
        if self.tracked == tracked {
            return xml::source(node).into();
        }
        let filled = holders.into_iter().zip(contents).filter(|(holder, _)| holder.has_children());
        let edits: Vec<_> = filled.map(|(holder, content)| (xml::inside(holder), content)).collect();
        markup::edited(node.document().input_text(), node.range(), &edits)
    }
}

/// The text boxes of a graphic. WordArt is none, as its words are an attribute.
fn boxes<'a>(graphic: &'a Inline<'a>) -> Vec<&'a DocumentStory<'a>> {
    graphic.graphic().into_iter().flat_map(|graphic| &graphic.boxes).filter(|story| story.node.is_some()).collect()
}
