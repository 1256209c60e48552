//! The content of a Word paragraph.

use std::borrow::Cow;

use super::names::{self, name};
use super::story::Reader;
use super::{Root, symbols};
use crate::input::manuscript::model::{self, Aside, Inline, Kind, NOTE_MARK, NoteKind, Picture};
use crate::input::manuscript::xml::{self, Node};
use crate::input::manuscript::{Fault, equation};

impl<'a> Reader<'a> {
    pub(super) fn inlines(&mut self, parent: Node<'a>, out: &mut Vec<Inline<'a>>) -> Result<(), Fault> {
        for node in xml::elements(parent) {
            let bare = |kind| Inline { kind, text: Cow::Borrowed(""), node: Some(node) };
            match name(node) {
                "r" => xml::elements(node).try_for_each(|child| self.run_child(child, out))?,
                "pPr" | "proofErr" => {}
                "" if names::is_math(node) => {
                    let text = equation::of_word(node).into();
                    out.push(Inline { text, ..bare(Kind::Object(model::key("equation"))) });
                }
                _ => match names::content(node) {
                    Some(content) => {
                        out.push(bare(Kind::Open(content)));
                        let start = out.len();
                        self.inlines(content, out)?;
                        self.link(node, &out[start..])?;
                        out.push(bare(Kind::Close(content)));
                    }
                    None => out.push(bare(Kind::Anchor)),
                },
            }
        }
        Ok(())
    }

    fn run_child(&mut self, node: Node<'a>, out: &mut Vec<Inline<'a>>) -> Result<(), Fault> {
        let character = |text: &'static str| (Kind::Object(Kind::CHARACTER), Cow::Borrowed(text));
        let unseen = |kind| (kind, Cow::Borrowed(""));
        let (kind, text) = match name(node) {
            "rPr" | "lastRenderedPageBreak" => return Ok(()),
            "instrText" => unseen(Kind::FieldPart),
            "fldChar" => {
                self.fields.pass(node);
                unseen(Kind::FieldPart)
            }
            _ if self.fields.hides_text() => unseen(Kind::FieldPart),
            "t" => match text(node) {
                text if text.is_empty() => return Ok(()),
                text => (Kind::Text, text),
            },
            "tab" | "ptab" => character("\t"),
            "br" if is_page_break(node) => (Kind::Object(model::key("page")), "\n".into()),
            "br" | "cr" => character("\n"),
            "noBreakHyphen" => character("\u{2011}"),
            "softHyphen" => character("\u{ad}"),
            "sym" => {
                let [font, code] = ["font", "char"].map(|name| xml::attribute(node, name).unwrap_or_default());
                (Kind::Object(Kind::CHARACTER), symbols::character(font, code).to_string().into())
            }
            "footnoteReference" => self.reference(NoteKind::Footnote, node)?,
            "endnoteReference" => self.reference(NoteKind::Endnote, node)?,
            "commentReference" | "annotationRef" => unseen(Kind::Anchor),
            "ruby" => {
                (Kind::Object(Kind::CHARACTER), names::child(node, "rubyBase").map(all_text).unwrap_or_default().into())
            }
            "drawing" | "pict" | "object" | "" => self.graphic(node)?,
            other => unseen(Kind::Object(model::key(other))),
        };
        out.push(Inline { kind, text, node: Some(node) });
        Ok(())
    }

    fn reference(&mut self, kind: NoteKind, node: Node<'a>) -> Result<(Kind<'a>, Cow<'a, str>), Fault> {
        Ok(match self.note(kind, xml::attribute(node, "id").unwrap_or_default())? {
            Some(note) => (Kind::Note(Box::new(note)), NOTE_MARK.into()),
            None => (Kind::Anchor, "".into()),
        })
    }

    /// A picture, shape, embedded object or text box; or an emoji, which Word writes with a fallback.
    fn graphic(&mut self, node: Node<'a>) -> Result<(Kind<'a>, Cow<'a, str>), Fault> {
        let (mut boxes, mut references) = (Vec::new(), Vec::new());
        search(node, &mut boxes, &mut references);
        let key = self.pictures(&references, self.is_aside || !boxes.is_empty());
        if boxes.is_empty() {
            return Ok((Kind::Object(key), all_text(node).into()));
        }
        for node in boxes {
            self.aside(Aside::TextBox, Root { part: self.part, node })?;
        }
        Ok((Kind::Anchor, "".into()))
    }

    /// Another file that stands in the body as it is.
    pub(super) fn embedded(&mut self, node: Node<'a>) {
        self.pictures(xml::attribute(node, "id").as_slice(), true);
    }

    /// Records what one graphic refers to, and returns a key for it.
    fn pictures(&mut self, references: &[&str], is_aside: bool) -> u64 {
        let related = references.iter().filter_map(|&id| self.part.relationships.get(id));
        let (links, pictures): (Vec<_>, Vec<_>) = related.partition(|related| related.kind() == "hyperlink");
        let fingerprint = |target: &str| self.package.fingerprint(target).unwrap_or_else(|| model::key(target));
        let key = pictures.iter().map(|picture| fingerprint(&picture.target)).reduce(|a, b| model::key((a, b)));
        let extras = &mut self.manuscript.extras;
        extras.links.extend(links.iter().map(|link| (link.target.clone(), String::new())));
        let name = pictures.first().and_then(|picture| picture.target.rsplit('/').next());
        extras.pictures.extend(key.zip(name).map(|(fingerprint, name)| Picture {
            fingerprint,
            name: name.into(),
            is_aside,
        }));
        key.unwrap_or(Kind::CHARACTER)
    }

    fn link(&mut self, node: Node<'a>, content: &[Inline]) -> Result<(), Fault> {
        if name(node) != "hyperlink" {
            return Ok(());
        }
        let address = xml::attribute(node, "id").and_then(|id| self.part.relationships.get(id));
        let target = super::fields::target(address.map(|it| &*it.target), xml::attribute(node, "anchor"));
        let text = model::text_of(content);
        if let Some(target) = target.filter(|_| !text.is_empty()) {
            // Many links can share one long address, and links can nest.
            self.allowance.spend_bytes((target.len() + text.len()) as u64)?;
            self.manuscript.extras.links.push((target, text));
        }
        Ok(())
    }
}

/// Finds the outermost text boxes, and the ids of relationships outside them.
fn search<'a>(node: Node<'a>, boxes: &mut Vec<Node<'a>>, references: &mut Vec<&'a str>) {
    if name(node) == "txbxContent" {
        return boxes.push(node);
    }
    references.extend(node.attributes().filter(names::is_reference).map(|attribute| attribute.value()));
    xml::elements(names::content(node).unwrap_or(node)).for_each(|child| search(child, boxes, references));
}

/// A line end in the XML is a space on the page.
fn text(node: Node<'_>) -> Cow<'_, str> {
    let mut texts = xml::texts(node);
    let mut text = Cow::Borrowed(texts.next().unwrap_or_default());
    texts.for_each(|more| text.to_mut().push_str(more));
    if memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some() { text.replace(['\n', '\r'], " ").into() } else { text }
}

fn all_text(node: Node) -> String {
    node.descendants().filter(|&node| name(node) == "t").map(text).collect()
}

fn is_page_break(node: Node) -> bool {
    name(node) == "br" && matches!(xml::attribute(node, "type"), Some("page" | "column"))
}

/// A page break parts two words. At either end of a paragraph it is only layout.
pub(super) fn hide_outer_page_breaks(inlines: &mut [Inline]) {
    let is_hidden = |inline: &mut Inline| {
        if inline.node.is_some_and(is_page_break) {
            inline.text = Cow::Borrowed("");
        }
        inline.text.is_empty()
    };
    inlines.iter_mut().all(is_hidden);
    inlines.iter_mut().rev().all(is_hidden);
}
