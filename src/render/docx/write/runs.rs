//! Writes the content of paragraphs: runs, in the elements that track them.

use super::marks;
use super::story::Story;
use crate::input::manuscript::model::{Inline, Kind};
use crate::input::manuscript::word::names::{self, name};
use crate::input::manuscript::xml::{self, Node};
use crate::pair::{Pair, Side};
use crate::render::docx::markup::text_element;
use crate::render::docx::plan::{Piece, Step, Versions};

impl<'a> Story<'_, 'a> {
    pub(super) fn piece(&mut self, piece: &Piece<'a>, following: &[Step<'a>]) {
        let (inline, side) = (piece.inline.latest(), piece.inline.lone_side());
        let tag = side.map(|side| marks::tag(side, piece.moved.is_some()));
        match (&inline.kind, piece.inline) {
            (Kind::Field(parts), Versions::Both(fields)) => {
                let mut old_notes = fields.old.parts().iter().filter(|part| part.note().is_some());
                for new in parts {
                    let old = new.note().and_then(|_| old_notes.next()).unwrap_or(new);
                    self.inline(Versions::Both(Pair::new(old, new)), &new.text, None);
                }
            }
            (Kind::Field(parts), Versions::Only(side, _)) => {
                parts.iter().for_each(|part| self.inline(Versions::Only(side, part), &part.text, tag))
            }
            // Without the field's other parts, which lie in other paragraphs, it cannot be tracked.
            (Kind::FieldPart, Versions::Only(Side::Old, _)) => {}
            (Kind::FieldPart, _) => self.inline(piece.inline, "", None),
            (Kind::Open(_), Versions::Only(Side::Old, _)) if !is_wholly_deleted(inline, following) => {}
            _ => self.inline(piece.inline, &inline.text[piece.bytes.clone()], tag),
        }
    }

    fn inline(&mut self, versions: Versions<&'a Inline<'a>>, text: &str, tag: Option<&'static str>) {
        let (inline, side) = (versions.latest(), versions.lone_side());
        let Some(node) = inline.node else { return };
        let is_old = side == Some(Side::Old);
        if !is_old {
            self.resume_links();
        }
        let child = match inline.kind {
            Kind::Open(_) | Kind::Close(_) if is_old || (name(node) == "fldSimple" && side.is_some()) => {
                return self.as_field(inline, node, tag);
            }
            Kind::Open(content) => return self.open_wrapper(node, content),
            Kind::Close(_) => return self.close_wrapper(),
            Kind::Anchor if is_old => return,
            Kind::Anchor => return self.run(node, xml::source(node), false, None),
            Kind::Text => text_element(if tag == Some("del") { "delText" } else { "t" }, text),
            Kind::FieldPart if tag == Some("del") && matches!(name(node), "instrText" | "t") => text_element(
                if name(node) == "t" { "delText" } else { "delInstrText" },
                &String::from_iter(xml::texts(node)),
            ),
            Kind::Note(_) => self.writer.note(versions),
            _ if names::is_math(node) => {
                self.track(None);
                return self.writer.equation(node, side, &mut self.content);
            }
            _ if is_old => {
                let Some(child) = self.writer.old_object(inline, self.notes, tag == Some("del")) else { return };
                child
            }
            _ => xml::source(node).to_owned(),
        };
        self.run(node, &child, is_old, tag);
    }

    /// Writes `child` in a run like the one around `node`, if there is one.
    fn run(&mut self, node: Node<'a>, child: &str, is_old: bool, tag: Option<&'static str>) {
        self.track(tag);
        let Some(run) = node.parent().filter(|&parent| name(parent) == "r") else {
            return self.content.push_str(child);
        };
        if is_old {
            self.content.push_str("<w:r>");
            names::properties(run).inspect(|&properties| self.writer.carrier.element(properties, &mut self.content));
            self.content.extend([child, "</w:r>"]);
        } else {
            xml::open(run, &mut self.content);
            self.content.extend(names::properties(run).map(xml::source).into_iter().chain([child]));
            xml::close(run, &mut self.content);
        }
    }

    pub(super) fn track(&mut self, tag: Option<&'static str>) {
        if self.tracking != tag {
            self.content.extend(self.tracking.into_iter().flat_map(|open| ["</w:", open, ">"]));
            self.content.extend(tag.map(|tag| self.writer.marks.start(tag)));
            self.tracking = tag;
        }
    }

    /// Only runs can be tracked, so Word spells out a tracked link or simple field as a field's runs.
    fn as_field(&mut self, inline: &Inline, node: Node<'a>, tag: Option<&'static str>) {
        let boundary = |kind| format!(r#"<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>"#);
        if matches!(inline.kind, Kind::Close(_)) {
            if self.link_fields.pop_if(|open| *open == node).is_some() {
                self.track(tag);
                self.content.push_str(&boundary("end"));
            }
            return;
        }
        let code = match name(node) {
            "fldSimple" => xml::attribute(node, "instr").unwrap_or_default().to_owned(),
            "hyperlink" => {
                let address = xml::attribute(node, "id").and_then(|id| self.writer.graphics.old_target(self.notes, id));
                let address = address.map(|it| format!(" \"{}\"", it.replace('\\', "\\\\").replace('"', "%22")));
                let anchor = xml::attribute(node, "anchor").map(|anchor| format!(" \\l \"{anchor}\""));
                format!(" HYPERLINK{}{} ", address.unwrap_or_default(), anchor.unwrap_or_default())
            }
            _ => return,
        };
        self.track(tag);
        let code = text_element(if tag == Some("del") { "delInstrText" } else { "instrText" }, &code);
        self.content.extend([&boundary("begin"), "<w:r>", &code, "</w:r>", &boundary("separate")]);
        self.link_fields.push(node);
    }

    fn open_wrapper(&mut self, node: Node<'a>, content: Node<'a>) {
        self.track(None);
        self.content.push_str(&node.document().input_text()[node.range().start..xml::inside(content).start]);
        self.wrappers.push((node, content, true));
    }

    fn close_wrapper(&mut self) {
        if let Some((node, content, true)) = self.wrappers.pop() {
            self.track(None);
            self.content.push_str(wrapper_end(node, content));
        }
    }

    /// A deleted paragraph mark can lie within a link.
    pub(super) fn suspend_wrappers(&mut self) {
        self.track(None);
        for (node, content, is_open) in self.wrappers.iter_mut().rev() {
            self.content.extend(std::mem::take(is_open).then(|| wrapper_end(*node, *content)));
        }
    }

    /// Other wrappers stay closed, as a second one would repeat the first one's id.
    fn resume_links(&mut self) {
        if let Some((node, content, _)) = self.wrappers.pop_if(|(node, _, open)| !*open && name(*node) == "hyperlink") {
            self.open_wrapper(node, content);
        }
    }
}

fn wrapper_end<'a>(node: Node<'a>, content: Node<'a>) -> &'a str {
    &node.document().input_text()[xml::inside(content).end..node.range().end]
}

/// Whether nothing but deleted text follows the start of a wrapper, up to its end.
fn is_wholly_deleted(open: &Inline, following: &[Step]) -> bool {
    let rest = following.iter().filter(|step| !matches!(step, Step::MoveStart(..) | Step::MoveEnd(..)));
    let mut deleted = rest.map_while(|step| match step {
        Step::Piece(Piece { inline: Versions::Only(Side::Old, inline), .. }) => Some(inline),
        _ => None,
    });
    deleted.any(|inline| inline.node == open.node)
}
