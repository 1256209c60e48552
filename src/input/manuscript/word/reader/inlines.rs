//! The content of a Word paragraph.

use std::borrow::Cow;
use std::mem;

use super::state::WordReader;
use super::{field_codes, graphics, symbols};
use crate::input::manuscript::equation;
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::model::{self, BoundKind, Composite, Inline, InlineKind, NoteKind};
use crate::input::manuscript::word::names::{self, name};
use crate::input::manuscript::word::properties;
use crate::input::manuscript::word::revisions::{is_revision, is_tracker};
use crate::input::manuscript::xml::{self, XmlNode};

impl<'a> WordReader<'a> {
    pub fn inlines(&mut self, parent: XmlNode<'a>, out: &mut Vec<Inline<'a>>) -> Result<(), ManuscriptFault> {
        for node in xml::elements(parent) {
            match name(node) {
                "r" => self.run(node, out)?,
                // A wrapper's properties belong to its start.
                "pPr" | "proofErr" | "smartTagPr" | "customXmlPr" | "fldData" => {}
                _ if is_tracker(node) && !self.pending.is_gone(node) => self.inlines(node, out)?,
                "" if names::is_math(node) => out.push(self.equation(node)?),
                _ => match names::content(node) {
                    Some(content) => {
                        let [start, end] = self.wrapper(node)?;
                        out.push(start);
                        self.inlines(content, out)?;
                        out.push(end);
                    }
                    None => out.push(self.marker(node)),
                },
            }
        }
        Ok(())
    }

    /// The two ends of a link, content control or the like.
    pub fn wrapper(&mut self, node: XmlNode<'a>) -> Result<[Inline<'a>; 2], ManuscriptFault> {
        let (kind, name) = match name(node) {
            "hyperlink" => {
                let related = xml::attribute(node, "id").and_then(|id| self.story.part.relationships.get(id));
                let target =
                    field_codes::target(related.map(|related| &*related.target), xml::attribute(node, "anchor"));
                (BoundKind::Link, target.unwrap_or_default())
            }
            "sdt" if !self.pending.loses_tags(node) => {
                let properties = names::child(node, "sdtPr");
                (
                    BoundKind::Control,
                    properties.map(|properties| self.fingerprint(properties)).unwrap_or_default().to_string(),
                )
            }
            "fldSimple" => (BoundKind::SimpleField, xml::attribute(node, "instr").unwrap_or_default().to_owned()),
            _ => (BoundKind::Wrapper, node.tag_name().name().to_owned()),
        };
        // Many links can share one long address.
        if kind == BoundKind::Link {
            self.allowance.spend_bytes(name.len() as u64)?;
        }
        let id = self.fresh_bound_id();
        Ok([Inline::start_of(kind, id, &name).at(node), Inline::end_of(kind, id, &name).at(node)])
    }

    /// An element beside runs or paragraphs that holds no text of the story.
    pub fn marker(&mut self, node: XmlNode<'a>) -> Inline<'a> {
        let file_id = xml::attribute(node, "id").unwrap_or_default();
        let marker = match name(node) {
            "bookmarkStart" => {
                let id = self.fresh_bound_id();
                let name = xml::attribute(node, "name").unwrap_or_default();
                self.bookmark_ends.insert(file_id, Inline::end_of(BoundKind::Bookmark, id, name));
                Inline::start_of(BoundKind::Bookmark, id, name)
            }
            "bookmarkEnd" => self.bookmark_ends.remove(file_id).unwrap_or_else(Inline::anchor),
            "commentRangeStart" => Inline::start_of(BoundKind::Comment, 0, file_id),
            "commentRangeEnd" | "commentReference" => Inline::end_of(BoundKind::Comment, 0, file_id),
            "altChunk" => Inline::of_graphic(self.graphic_without_boxes(node), ""),
            other if is_revision(other) || other == "annotationRef" => Inline::anchor(),
            _ => Inline::new(InlineKind::Anchor(Some(self.fingerprint(node))), ""),
        };
        marker.at(node)
    }

    fn run(&mut self, run: XmlNode<'a>, out: &mut Vec<Inline<'a>>) -> Result<(), ManuscriptFault> {
        let look = self.looks.run(self.story.style, names::properties(run));
        let first = out.len();
        for node in xml::elements(run) {
            let Some(inline) = self.run_child(node)? else { continue };
            match (&inline.kind, out[first..].last_mut()) {
                (InlineKind::Text, Some(Inline { kind: InlineKind::Text, text, .. })) => {
                    text.to_mut().push_str(&inline.text)
                }
                _ => out.push(Inline { look: Some(look.clone()), ..inline.at(node) }),
            }
        }
        Ok(())
    }

    fn run_child(&mut self, node: XmlNode<'a>) -> Result<Option<Inline<'a>>, ManuscriptFault> {
        let character = |text: Cow<'a, str>| Inline::new(InlineKind::Character, text);
        let is_plain = || node.attributes().all(|attribute| matches!(attribute.value(), "textWrapping" | "none"));
        Ok(Some(match name(node) {
            "rPr" | "lastRenderedPageBreak" => return Ok(None),
            "instrText" | "delInstrText" => Inline::new(InlineKind::FieldPart, ""),
            "fldChar" => {
                self.story.fields.pass(node);
                Inline::new(InlineKind::FieldPart, "")
            }
            _ if self.story.fields.hides_text() => Inline::new(InlineKind::FieldPart, ""),
            "t" | "delText" => match graphics::text(node) {
                text if text.is_empty() => return Ok(None),
                text => Inline::text(text),
            },
            "tab" => Inline::text("\t"),
            "br" | "cr" if is_plain() => Inline::text("\n"),
            "br" => match xml::attribute(node, "type") {
                Some(kind @ ("page" | "column")) => Inline::new(InlineKind::Object(model::key(kind)), "\n"),
                _ => character("\n".into()),
            },
            "ptab" => character("\t".into()),
            "noBreakHyphen" => character("\u{2011}".into()),
            "softHyphen" => character("\u{ad}".into()),
            "sym" => {
                let [font, code] = ["font", "char"].map(|name| xml::attribute(node, name).unwrap_or_default());
                character(symbols::character(font, code).to_string().into())
            }
            "footnoteReference" => self.note(NoteKind::Footnote, node)?,
            "endnoteReference" => self.note(NoteKind::Endnote, node)?,
            "commentReference" | "annotationRef" => self.marker(node),
            "ruby" => {
                let mut graphic = self.graphic_without_boxes(node);
                graphic.key = graphic.fingerprint;
                let base = names::child(node, "rubyBase").map(graphics::all_text).unwrap_or_default();
                Inline::of_graphic(graphic, base)
            }
            "drawing" | "pict" | "object" | "contentPart" | "" => self.graphic(node)?,
            other => Inline::new(InlineKind::Object(model::key(other)), ""),
        }))
    }

    fn equation(&mut self, node: XmlNode<'a>) -> Result<Inline<'a>, ManuscriptFault> {
        let mut notes = Vec::new();
        for reference in node.descendants() {
            let is_for = |kind: &NoteKind| name(reference).strip_suffix("Reference") == Some(kind.name());
            let Some(kind) = NoteKind::ALL.into_iter().find(is_for) else { continue };
            if self.stays_in(node, reference) && self.story.is_body {
                notes.push(self.note(kind, reference)?.at(reference));
            }
        }
        let text = equation::of_word(node, &|inner| self.pending.is_gone(inner));
        // Resolving its tracked changes leaves the shell of an equation.
        if text.trim().is_empty() && notes.is_empty() {
            return Ok(Inline::anchor().at(node));
        }
        Ok(Inline::of_formatted_equation(text, self.formatting_of(node), notes).at(node))
    }

    /// Whether no tracked change within an `equation` takes `node` away.
    fn stays_in(&self, equation: XmlNode, node: XmlNode) -> bool {
        !node.ancestors().take_while(|&outer| outer != equation).any(|outer| self.pending.is_gone(outer))
    }

    /// A key for the characters of an equation that are coloured, struck out or the like. Programs differ in its fonts.
    fn formatting_of(&self, equation: XmlNode<'a>) -> u64 {
        let mut key = Composite::NO_KEY;
        let is_staying_text = |&node: &XmlNode| node.tag_name().name() == "t" && self.stays_in(equation, node);
        for text in equation.descendants().filter(is_staying_text) {
            let own = text.parent().and_then(|run| names::child(run, "rPr")).map(|own| self.pending.in_force(own));
            let mut settings = properties::without_defaults(properties::own(own));
            settings.retain(|(aspect, _), _| !matches!(aspect.as_str(), "font" | "italic"));
            if settings.is_empty() {
                continue;
            }
            for character in xml::texts(text).flat_map(str::chars) {
                key = model::key((key, character, &settings));
            }
        }
        key
    }

    fn note(&mut self, kind: NoteKind, reference: XmlNode<'a>) -> Result<Inline<'a>, ManuscriptFault> {
        // Word allows no reference outside the body, where one could lead round in a circle.
        if !self.story.is_body {
            return Ok(Inline::anchor());
        }
        let id = xml::attribute(reference, "id").unwrap_or_default();
        let missing =
            || ManuscriptFault::damaged(&self.story.part.name, format_args!("{} {id} is missing", kind.name()));
        let (root, was_read) = self.notes.get_mut(&(kind, id)).ok_or_else(missing)?;
        let root = *root;
        // A note that is called again is read again, which counts against the limits.
        if mem::replace(was_read, true) {
            self.allowance.spend_bytes(root.node.range().len() as u64)?;
            self.allowance.spend_markup(root.node.descendants().len())?;
        }
        Ok(Inline::of_note(kind, self.side_story(root)?))
    }
}
