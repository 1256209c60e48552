//! Writes the ends of links, content controls, fields and bookmarks.

use std::ops::Range;

use super::state::{FileWriter, OpenWrapper, StoryWriter, Tracking};
use super::trackers::Tracker;
use crate::input::manuscript::model::{Bound, BoundKind, Inline, InlineKind};
use crate::input::manuscript::word::names::{self, name};
use crate::input::manuscript::word::reader::is_transient_bookmark;
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::{Pair, Side};
use crate::render::docx::markup::{escape, text_element};
use crate::render::docx::plan::{InlinePiece, Versions};

/// The start or the end of an element that holds others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TagKind {
    Start,
    End,
}

impl TagKind {
    fn of(bound: &Bound) -> Self {
        if bound.is_end { TagKind::End } else { TagKind::Start }
    }
}

impl<'a> StoryWriter<'_, 'a> {
    /// A bound in a paragraph. Without a `tracker`, a new one stays untracked and an old one goes.
    pub fn bound(&mut self, versions: Versions<&'a Inline<'a>>, tracker: Option<Tracker>) {
        let (Some(node), Some(bound)) = (versions.latest().node, versions.latest().bound()) else { return };
        let side = versions.lone_side();
        let is_old = side == Some(Side::Old);
        match (bound.kind, versions) {
            (BoundKind::Bookmark, _) if is_old => {
                let markup = self.old_bookmark(node, bound, tracker.is_some());
                if !markup.is_empty() {
                    self.track(Tracking::default());
                    self.tracked_before = None;
                    self.content.push_str(&markup);
                }
            }
            (BoundKind::Comment | BoundKind::Wrapper, _) if is_old => {}
            _ if is_old && tracker.is_none() => {}
            (BoundKind::Bookmark | BoundKind::Comment, _) => self.untracked(node),
            (BoundKind::LongField, Versions::Both(both)) => self.kept_field_end(both),
            (BoundKind::LongField, _) => self.parts(side, &bound.parts, tracker),
            (BoundKind::SimpleField, _) if tracker.is_some() => self.as_field(node, bound, tracker),
            (BoundKind::Link, _) if is_old => self.as_field(node, bound, tracker),
            (BoundKind::Control, Versions::Only(side, _)) if tracker.is_some() => {
                self.track(Tracking::default());
                self.content.push_str(&self.writer.control_tag(side, node, TagKind::of(bound)));
            }
            _ if bound.is_end => self.close_wrapper(node),
            _ => self.open_wrapper(node),
        }
    }

    /// What stands between paragraphs.
    pub fn marker(&mut self, marker: &InlinePiece<'a>) {
        let inline = marker.inline.latest();
        let Some(node) = inline.node else { return };
        let control = inline.bound().filter(|bound| bound.kind == BoundKind::Control && !marker.is_untracked);
        match (marker.inline.lone_side(), inline.bound(), control) {
            (Some(side), _, Some(control)) => self.control_between(side, node, TagKind::of(control)),
            (Some(Side::Old), Some(bound), _) if bound.kind == BoundKind::Bookmark => {
                let markup = self.old_bookmark(node, bound, !marker.is_untracked);
                self.between(&markup);
            }
            (Some(Side::Old), ..) => {}
            (_, bound, _) => self.copy_to(own_tag(node, bound.map_or(TagKind::End, TagKind::of)).end),
        }
    }

    /// Writes the start or end of a content control of one version, which stands outside any paragraph.
    pub fn control_between(&mut self, side: Side, control: XmlNode<'a>, which: TagKind) {
        let markup = self.writer.control_tag(side, control, which);
        match side {
            Side::Old => self.out.push_str(&markup),
            Side::New => self.replace(own_tag(control, which), &markup),
        }
    }

    /// Nothing if the new file has a bookmark of that name. One that Word makes by itself comes only with its text.
    fn old_bookmark(&mut self, node: XmlNode<'a>, bound: &Bound, is_deleted: bool) -> String {
        let former = xml::attribute(node, "id").unwrap_or_default();
        if bound.is_end {
            return self.bookmarks.remove(former).map(bookmark_end).unwrap_or_default();
        }
        let is_wanted = !is_transient_bookmark(&bound.name) || (is_deleted && bound.name.starts_with("_Toc"));
        let has_got_name = is_wanted && self.writer.importer.ids.claim_bookmark(node);
        if !has_got_name {
            return String::new();
        }
        let id = self.writer.importer.ids.fresh();
        self.bookmarks.insert(former, id);
        format!(r#"<w:bookmarkStart w:id="{id}" w:name="{}"/>"#, escape(&bound.name))
    }

    /// For old bookmarks whose end lay in something that was not written.
    pub fn end_bookmarks(&mut self) {
        self.content.extend(std::mem::take(&mut self.bookmarks).into_values().map(bookmark_end));
    }

    /// A new code is tracked within the field, which keeps its result.
    fn kept_field_end(&mut self, ends: Pair<&'a Inline<'a>>) {
        let Pair { old: Some(old), new: Some(new) } = ends.map(Inline::bound) else { return };
        let is_code = |part: &&Inline| matches!(part.kind, InlineKind::FieldPart);
        match (&old.parts[..], &new.parts[..]) {
            ([_, former @ .., _], [begin, code @ .., separator]) if old.name != new.name => {
                self.parts(None, std::slice::from_ref(begin), None);
                for part in former.iter().filter(is_code) {
                    self.inline(Versions::Only(Side::Old, part), "", Some(Tracker::Deletion));
                }
                self.parts(None, code, Some(Tracker::Insertion));
                self.parts(None, std::slice::from_ref(separator), None);
            }
            _ => self.parts(None, &new.parts, None),
        }
    }

    /// Only runs can be tracked, so Word spells out a tracked link or simple field as a field's runs.
    fn as_field(&mut self, node: XmlNode<'a>, bound: &Bound, tracker: Option<Tracker>) {
        let boundary = |kind, data: &str| format!(r#"<w:r><w:fldChar w:fldCharType="{kind}">{data}</w:fldChar></w:r>"#);
        self.track(Tracking { ours: tracker, ..Tracking::default() });
        if bound.is_end {
            return self.content.push_str(&boundary("end", ""));
        }
        let mut data = String::new();
        if let Some(node) = names::child(node, "fldData") {
            text_element("fldData", &xml::texts(node).collect::<String>(), &mut data);
        }
        let code = if bound.kind == BoundKind::Link { self.writer.link_code(node) } else { bound.name.clone() };
        self.content.extend([&boundary("begin", &data), "<w:r>"]);
        let tag = if tracker == Some(Tracker::Deletion) { "delInstrText" } else { "instrText" };
        text_element(tag, &code, &mut self.content);
        self.content.extend(["</w:r>", &boundary("separate", "")]);
    }

    fn open_wrapper(&mut self, node: XmlNode<'a>) {
        self.track(Tracking::default());
        self.content.push_str(&self.source[own_tag(node, TagKind::Start)]);
        self.wrappers.push(OpenWrapper { node, is_suspended: false });
    }

    fn close_wrapper(&mut self, node: XmlNode<'a>) {
        if let Some(wrapper) = self.wrappers.pop_if(|wrapper| wrapper.node == node)
            && !wrapper.is_suspended
        {
            self.track(Tracking::default());
            self.content.push_str(&self.source[own_tag(node, TagKind::End)]);
        }
    }

    /// A deleted paragraph mark can lie within a link.
    pub fn suspend_wrappers(&mut self) {
        self.track(Tracking::default());
        for wrapper in self.wrappers.iter_mut().rev().filter(|wrapper| !wrapper.is_suspended) {
            self.content.push_str(&self.source[own_tag(wrapper.node, TagKind::End)]);
            wrapper.is_suspended = true;
        }
    }

    /// Other wrappers stay closed, as a second one would repeat the first one's id.
    pub fn resume_links(&mut self) {
        if let Some(link) = self.wrappers.pop_if(|wrapper| wrapper.is_suspended && name(wrapper.node) == "hyperlink") {
            self.open_wrapper(link.node);
        }
    }
}

impl<'a> FileWriter<'a> {
    /// The markup that starts or ends a content control of one version. A range around it tracks it.
    fn control_tag(&mut self, side: Side, node: XmlNode<'a>, which: TagKind) -> String {
        let range = if side == Side::Old { "customXmlDelRange" } else { "customXmlInsRange" };
        let tag = match side {
            Side::New => node.document().input_text()[own_tag(node, which)].to_owned(),
            Side::Old if which == TagKind::End => "</w:sdtContent></w:sdt>".into(),
            Side::Old => format!("<w:sdt>{}<w:sdtContent>", self.importer.children(Some(node), &["sdtContent"])),
        };
        let (start, id) = self.signed(&format!("{range}Start"));
        format!(r#"<{start}/>{tag}<w:{range}End w:id="{id}"/>"#)
    }

    fn link_code(&self, link: XmlNode) -> String {
        let relationships = &self.importer.files.old.root_of(link).part.relationships;
        let address = xml::attribute(link, "id").and_then(|id| relationships.get(id));
        let quoted = |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "%22"));
        let mut code = " HYPERLINK ".to_owned();
        code.extend(address.map(|address| quoted(&address.target) + " "));
        for (attribute, switch) in [("anchor", "\\l"), ("tooltip", "\\o")] {
            code.extend(xml::attribute(link, attribute).map(|value| format!("{switch} {} ", quoted(value))));
        }
        code
    }
}

fn bookmark_end(id: u32) -> String {
    format!(r#"<w:bookmarkEnd w:id="{id}"/>"#)
}

/// The bytes that start a wrapper, with its properties, or that end it. An element without content is all start.
fn own_tag(node: XmlNode, which: TagKind) -> Range<usize> {
    let Some(content) = names::content(node).filter(|content| !xml::source(*content).ends_with("/>")) else {
        return if which == TagKind::End { node.range().end..node.range().end } else { node.range() };
    };
    let inside = xml::inside(content);
    if which == TagKind::End {
        return inside.end..node.range().end;
    }
    let properties =
        content.first_element_child().filter(|&child| matches!(name(child), "smartTagPr" | "customXmlPr" | "fldData"));
    node.range().start..properties.map_or(inside.start, |properties| properties.range().end)
}
