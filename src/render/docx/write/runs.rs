//! Writes the content of paragraphs: runs, in the elements that track them.

use super::state::{StoryWriter, Tracking, run_of, trackers_around};
use super::trackers::{self, Tracker};
use crate::input::manuscript::model::{Composite, CompositeKind, Inline, InlineKind};
use crate::input::manuscript::word::names::{self, name};
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::{Pair, Side};
use crate::render::docx::markup::{self, wrapped};
use crate::render::docx::plan::{InlinePiece, Versions, has_story_or_picture};

impl<'a> StoryWriter<'_, 'a> {
    pub fn piece(&mut self, piece: &InlinePiece<'a>) {
        let inline = piece.inline.latest();
        let side = piece.inline.lone_side();
        let tracker = side.map(|side| Tracker::of_step(side, piece.moved));
        // A table that is not compared may lie between a held mark and the text that goes on after it.
        if self.follows_held_mark && side != Some(Side::Old) {
            let first = inline.node.or(inline.parts().first().and_then(|part| part.node));
            let paragraph = first.and_then(|node| node.ancestors().find(|&outer| name(outer) == "p"));
            self.copy_to(paragraph.map_or(0, |paragraph| paragraph.range().start));
            self.follows_held_mark = false;
        }
        match &inline.kind {
            InlineKind::Bound(_) => self.bound(piece.inline, tracker.filter(|_| !piece.is_untracked)),
            InlineKind::Composite(equation) if equation.kind == CompositeKind::Equation => self.equation(piece.inline),
            InlineKind::Composite(field) => self.field(piece.inline, field, tracker),
            // Without the field's other parts it cannot be tracked.
            InlineKind::FieldPart if side == Some(Side::Old) => {}
            InlineKind::FieldPart => self.inline(piece.inline, "", None),
            _ => self.inline(piece.inline, &inline.text[piece.bytes.clone()], tracker),
        }
    }

    fn field(&mut self, fields: Versions<&'a Inline<'a>>, latest: &'a Composite<'a>, tracker: Option<Tracker>) {
        let Versions::Both(both) = fields else {
            return self.parts(fields.lone_side(), &latest.parts, tracker);
        };
        // Notes and pictures pair in their order, and text by its offset.

        let mut old_stories = both.old.parts().iter().filter(|part| has_story_or_picture(part));
        let mut old_parts = both.old.parts().iter().peekable();
        let mut ends = Pair::new(0, 0);
        for new in &latest.parts {
            while let Some(passed) = old_parts.next_if(|old| ends.old + old.text.len() <= ends.new) {
                ends.old += passed.text.len();
            }
            ends.new += new.text.len();
            let old = match &new.kind {
                InlineKind::Note(_) | InlineKind::Graphic(_) => old_stories.next(),
                InlineKind::Text => old_parts.peek().copied(),
                _ => None,
            };
            let versions = old.map_or(Versions::Only(Side::New, new), |old| Versions::Both(Pair::new(old, new)));
            self.inline(versions, &new.text, None);
        }
    }

    /// The parts of a field, of one `side` or else of the new one.
    pub fn parts(&mut self, side: Option<Side>, parts: &'a [Inline<'a>], tracker: Option<Tracker>) {
        for part in parts {
            self.inline(Versions::Only(side.unwrap_or(Side::New), part), &part.text, tracker);
        }
    }

    /// Without a `tracker` it is written untracked, also if only the new version has it.
    pub fn inline(&mut self, versions: Versions<&'a Inline<'a>>, text: &str, tracker: Option<Tracker>) {
        let inline = versions.latest();
        let Some(node) = inline.node else { return };
        let is_old = versions.lone_side() == Some(Side::Old);
        if !is_old {
            self.resume_links();
        }
        let is_deleted = tracker == Some(Tracker::Deletion);
        let mut child = String::new();
        match &inline.kind {
            InlineKind::Bound(_) => return self.bound(versions, tracker),
            InlineKind::HeldMark => {
                self.follows_held_mark = true;
                return self.unchanged_mark(node);
            }
            InlineKind::Anchor(_) if is_old => return,
            InlineKind::Anchor(_) => return self.untracked(node),
            InlineKind::Composite(_) if tracker.is_none() => return self.untracked(node),
            InlineKind::Composite(_) => return self.equation(versions),
            InlineKind::Text => {
                let was_deleted_earlier = trackers_around(node).iter().any(|&theirs| name(theirs) == "del");
                markup::run_text(if is_deleted || was_deleted_earlier { "delText" } else { "t" }, text, &mut child);
            }
            InlineKind::Note(_) => child = self.writer.note(versions),
            InlineKind::Graphic(_) => child = self.writer.graphic(versions, is_deleted),
            _ if is_old => self.writer.importer.run_child(node, is_deleted, &[], &mut child),
            _ => child.push_str(xml::source(node)),
        }
        if !child.is_empty() {
            self.run(versions, node, &child, tracker);
        }
    }

    /// Copies an element of the new file, in a run if it has one.
    pub fn untracked(&mut self, node: XmlNode<'a>) {
        self.track(Tracking::around(node));
        match run_of(node) {
            Some(run) => self.new_run(run, names::properties(run).map_or("", xml::source), xml::source(node)),
            None => self.content.push_str(xml::source(node)),
        }
    }

    /// Writes `child` in a run like the one around `node`.
    fn run(&mut self, versions: Versions<&'a Inline<'a>>, node: XmlNode<'a>, child: &str, tracker: Option<Tracker>) {
        let mut tracking = Tracking::around(node);
        if tracker.is_none() || tracking.theirs.is_empty() {
            tracking.ours = tracker;
        } else if tracking.has_their_insertion() {
            self.tracked_before = None;
            tracking.is_inserted_otherwise = true;
        } else {
            // Only an insertion can hold a deletion of theirs, and a move cannot.
            tracking.ours = Some(Tracker::Insertion);
        }
        self.track(tracking);
        let Some(run) = run_of(node) else { return self.content.push_str(child) };
        let own = names::properties(run);
        match versions {
            Versions::Only(Side::Old, _) => {
                let properties = wrapped("rPr", &self.writer.importer.children(own, &[]));
                self.content.extend(["<w:r>", &properties, child, "</w:r>"]);
            }
            Versions::Both(both) if !trackers::has_change(own) && self.writer.formatting.inlines_differ(both) => {
                let former =
                    self.writer.importer.children(both.old.node.and_then(run_of).and_then(names::properties), &[]);
                let properties = trackers::content(own).to_owned() + &self.writer.change("rPr", &former);
                self.new_run(run, &wrapped("rPr", &properties), child);
            }
            _ => {
                let properties = self.writer.own_properties(own);
                self.new_run(run, &properties, child);
            }
        }
    }

    fn new_run(&mut self, run: XmlNode, properties: &str, child: &str) {
        xml::open(run, &mut self.content);
        self.content.extend([properties, child]);
        xml::close(run, &mut self.content);
    }

    /// Closes the elements that are open around runs, and opens those that are `wanted`, unless they are the same.
    pub fn track(&mut self, wanted: Tracking<'a>) {
        if self.tracking == wanted {
            return;
        }
        for &theirs in self.tracking.theirs.iter().rev() {
            xml::close(theirs, &mut self.content);
        }
        if let Some(ours) = self.tracking.ours {
            self.content.extend(["</w:", ours.tag(), ">"]);
        }
        if let Some(ours) = wanted.ours {
            self.content.push_str(&self.writer.start(ours.tag()));
        }
        for &theirs in &wanted.theirs {
            let is_new = wanted.is_inserted_otherwise && trackers::is_insertion(theirs);
            self.content.push_str(&self.writer.resume(theirs, is_new));
        }
        self.tracking = wanted;
    }
}
