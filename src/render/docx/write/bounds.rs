//! Writes the ends of links, content controls, fields and bookmarks.

use std::ops::Range;

use super::state::{Scribe, Tracking, Writer};
use crate::input::manuscript::model::{Bound, Extent, Inline, Kind};
use crate::input::manuscript::word::names::{self, name};
use crate::input::manuscript::word::reader::is_transient_bookmark;
use crate::input::manuscript::xml::{self, Node};
use crate::pair::{Pair, Side};
use crate::render::docx::markup::{escape, text_element};
use crate::render::docx::plan::{Piece, Versions};

impl<'a> Scribe<'_, 'a> {
    /// A bound in a paragraph. Without a `tag`, a new one stays untracked and an old one goes.
    pub fn bound(&mut self, versions: Versions<&'a Inline<'a>>, tag: Option<&'static str>) {
        let (Some(node), Some(bound)) = (versions.latest().node, versions.latest().bound()) else { return };
        let side = versions.lone_side();
        let is_old = side == Some(Side::Old);
        match (bound.extent, versions) {
            (Extent::Bookmark, _) if is_old => {
                let markup = self.old_bookmark(node, bound, tag.is_some());
                if !markup.is_empty() {
                    self.track(Tracking::default());
                    self.tracked_before = None;
                    self.content.push_str(&markup);
                }
            }
            (Extent::Comment | Extent::Wrapper, _) if is_old => {}
            _ if is_old && tag.is_none() => {}
            (Extent::Bookmark | Extent::Comment, _) => self.untracked(node),
            (Extent::LongField, Versions::Both(both)) => self.kept_field_end(both),
            (Extent::LongField, _) => self.parts(side, &bound.parts, tag),
            (Extent::SimpleField, _) if tag.is_some() => self.as_field(node, bound, tag),
            (Extent::Link, _) if is_old => self.as_field(node, bound, tag),
            (Extent::Control, Versions::Only(side, _)) if tag.is_some() => {
                self.track(Tracking::default());
                self.content.push_str(&self.writer.control_tag(side, node, bound.is_end));
            }
            _ if bound.is_end => self.close_wrapper(node),
            _ => self.open_wrapper(node),
        }
    }

    /// What stands between paragraphs.
    pub fn marker(&mut self, marker: &Piece<'a>) {
        let inline = marker.inline.latest();
        let Some(node) = inline.node else { return };
        let control = inline.bound().filter(|bound| bound.extent == Extent::Control && !marker.is_passive);
        match (marker.inline.lone_side(), inline.bound(), control) {
            (Some(side), _, Some(control)) => self.control_between(side, node, control.is_end),
            (Some(Side::Old), Some(bound), _) if bound.extent == Extent::Bookmark => {
                let markup = self.old_bookmark(node, bound, !marker.is_passive);
                self.between(&markup);
            }
            (Some(Side::Old), ..) => {}
            (_, bound, _) => self.copy_to(own_tag(node, bound.is_none_or(|bound| bound.is_end)).end),
        }
    }

    /// Writes the start or end of a content control of one version, which stands outside any paragraph.
    pub fn control_between(&mut self, side: Side, control: Node<'a>, is_end: bool) {
        if side == Side::New {
            let tag = own_tag(control, is_end);
            self.copy_to(tag.start);
            self.copied = self.copied.max(tag.end);
        }
        self.out.push_str(&self.writer.control_tag(side, control, is_end));
    }

    /// Nothing if the new file has a bookmark of that name. One that Word makes by itself comes only with its text.
    fn old_bookmark(&mut self, node: Node<'a>, bound: &Bound, is_deleted: bool) -> String {
        let former = xml::attribute(node, "id").unwrap_or_default();
        if bound.is_end {
            return self.bookmarks.remove(former).map(bookmark_end).unwrap_or_default();
        }
        let is_wanted = !is_transient_bookmark(&bound.name) || (is_deleted && bound.name.starts_with("_Toc"));
        if !is_wanted || !self.writer.carrier.ids.claim_bookmark(node) {
            return String::new();
        }
        let id = self.writer.carrier.ids.fresh();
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
        let is_code = |part: &&Inline| matches!(part.kind, Kind::FieldPart);
        match (&old.parts[..], &new.parts[..]) {
            ([_, former @ .., _], [begin, code @ .., separator]) if old.name != new.name => {
                self.parts(None, std::slice::from_ref(begin), None);
                for part in former.iter().filter(is_code) {
                    self.inline(Versions::Only(Side::Old, part), "", Some("del"));
                }
                self.parts(None, code, Some("ins"));
                self.parts(None, std::slice::from_ref(separator), None);
            }
            _ => self.parts(None, &new.parts, None),
        }
    }

    /// Only runs can be tracked, so Word spells out a tracked link or simple field as a field's runs.
    fn as_field(&mut self, node: Node<'a>, bound: &Bound, tag: Option<&'static str>) {
        let boundary = |kind, data: &str| format!(r#"<w:r><w:fldChar w:fldCharType="{kind}">{data}</w:fldChar></w:r>"#);
        self.track(Tracking { ours: tag, theirs: Vec::new() });
        if bound.is_end {
            return self.content.push_str(&boundary("end", ""));
        }
        let mut data = String::new();
        if let Some(node) = names::child(node, "fldData") {
            text_element("fldData", &xml::texts(node).collect::<String>(), &mut data);
        }
        let code = if bound.extent == Extent::Link { self.writer.link_code(node) } else { bound.name.clone() };
        self.content.extend([&boundary("begin", &data), "<w:r>"]);
        text_element(if tag == Some("del") { "delInstrText" } else { "instrText" }, &code, &mut self.content);
        self.content.extend(["</w:r>", &boundary("separate", "")]);
    }

    fn open_wrapper(&mut self, node: Node<'a>) {
        self.track(Tracking::default());
        self.content.push_str(&self.source[own_tag(node, false)]);
        self.wrappers.push((node, true));
    }

    fn close_wrapper(&mut self, node: Node<'a>) {
        if let Some((_, true)) = self.wrappers.pop_if(|(open, _)| *open == node) {
            self.track(Tracking::default());
            self.content.push_str(&self.source[own_tag(node, true)]);
        }
    }

    /// A deleted paragraph mark can lie within a link.
    pub fn suspend_wrappers(&mut self) {
        self.track(Tracking::default());
        for (node, is_open) in self.wrappers.iter_mut().rev().filter(|(_, is_open)| *is_open) {
            self.content.push_str(&self.source[own_tag(*node, true)]);
            *is_open = false;
        }
    }

    /// Other wrappers stay closed, as a second one would repeat the first one's id.
    pub fn resume_links(&mut self) {
        if let Some((node, _)) = self.wrappers.pop_if(|(node, is_open)| !*is_open && name(*node) == "hyperlink") {
            self.open_wrapper(node);
        }
    }
}

impl<'a> Writer<'a> {
    /// The markup that starts or ends a content control of one version. A range around it tracks it.
    fn control_tag(&mut self, side: Side, node: Node<'a>, is_end: bool) -> String {
        let range = if side == Side::Old { "customXmlDelRange" } else { "customXmlInsRange" };
        let tag = match side {
            Side::New => node.document().input_text()[own_tag(node, is_end)].to_owned(),
            Side::Old if is_end => "</w:sdtContent></w:sdt>".into(),
            Side::Old => format!("<w:sdt>{}<w:sdtContent>", self.carrier.children(Some(node), &["sdtContent"])),
        };
        let (start, id) = self.signed(&format!("{range}Start"));
        format!(r#"<{start}/>{tag}<w:{range}End w:id="{id}"/>"#)
    }

    fn link_code(&self, link: Node) -> String {
        let relationships = &self.carrier.files.old.root_of(link).part.relationships;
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
fn own_tag(node: Node, is_end: bool) -> Range<usize> {
    let Some(content) = names::content(node).filter(|content| !xml::source(*content).ends_with("/>")) else {
        return if is_end { node.range().end..node.range().end } else { node.range() };
    };
    let inside = xml::inside(content);
    if is_end {
        return inside.end..node.range().end;
    }
    let properties =
        content.first_element_child().filter(|&it| matches!(name(it), "smartTagPr" | "customXmlPr" | "fldData"));
    node.range().start..properties.map_or(inside.start, |properties| properties.range().end)
}
