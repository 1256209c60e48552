//! Pictures, shapes, text boxes and embedded files, and the fingerprints of elements that are not read further.

use std::borrow::Cow;

use super::state::WordReader;
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::model::{self, DocumentStory, Graphic, Inline, PictureFile, StoryBlock, StoryParagraph};
use crate::input::manuscript::package::Package;
use crate::input::manuscript::word::file::{PartRoot, WordPart};
use crate::input::manuscript::word::names::{self, name};
use crate::input::manuscript::word::relationships::Relationship;
use crate::input::manuscript::word::revisions::is_revision;
use crate::input::manuscript::xml::{self, XmlNode};

/// DrawingML's unit of length, in a point. Programs round sizes differently, by less than that.
const UNITS_PER_POINT: f64 = 12_700.0;

/// What a graphic holds, outside its text boxes.
#[derive(Default)]
struct GraphicContents<'a> {
    boxes: Vec<XmlNode<'a>>,
    references: Vec<&'a str>,
    word_art: Vec<&'a str>,
    /// Its size and its cropping.
    measures: Vec<i64>,
}

impl<'a> WordReader<'a> {
    /// A picture, shape, embedded object or text box; or an emoji, which Word writes with a fallback.
    pub fn graphic(&mut self, node: XmlNode<'a>) -> Result<Inline<'a>, ManuscriptFault> {
        let contents = GraphicContents::of(node);
        let mut graphic = self.graphic_without_boxes(node);
        for &node in &contents.boxes {
            graphic.boxes.push(self.side_story(PartRoot { part: self.story.part, node })?);
        }
        for &words in &contents.word_art {
            graphic.boxes.push(DocumentStory::new(vec![StoryBlock::Paragraph(StoryParagraph::of_text(words))]));
        }
        let text = if contents.boxes.is_empty() { all_text(node) } else { String::new() };
        Ok(Inline::of_graphic(graphic, text))
    }

    pub fn graphic_without_boxes(&self, node: XmlNode<'a>) -> Graphic<'a> {
        let contents = GraphicContents::of(node);
        let related = contents.references.iter().filter_map(|&id| self.story.part.relationships.get(id));
        let (links, files): (Vec<_>, Vec<_>) = related.partition(|related| related.kind() == "hyperlink");
        let links: Vec<String> = links.into_iter().map(|link| link.target.clone()).collect();
        let content =
            files.iter().map(|file| content_of(self.package, file)).reduce(|all, next| model::key((all, next)));
        // A box grows with its text, so its size does not tell it from another.
        let measures = contents.boxes.is_empty().then_some(&contents.measures);
        Graphic {
            key: model::key((content, &links, measures, &contents.word_art, contents.boxes.len())),
            fingerprint: self.fingerprint(node),
            picture: content.map(|fingerprint| PictureFile { fingerprint, part: files[0].target.clone() }),
            links,
            boxes: Vec::new(),
        }
    }

    pub fn fingerprint(&self, node: XmlNode) -> u64 {
        fingerprint(node, self.story.part, self.package)
    }
}

impl<'a> GraphicContents<'a> {
    fn of(node: XmlNode<'a>) -> Self {
        let mut contents = GraphicContents::default();
        contents.search(node);
        contents
    }

    fn search(&mut self, node: XmlNode<'a>) {
        let numbers = node.attributes().filter_map(|attribute| attribute.value().parse::<f64>().ok());
        match node.tag_name().name() {
            "txbxContent" => return self.boxes.push(node),
            "textpath" => self.word_art.extend(xml::attribute(node, "string")),
            "extent" => self.measures.extend(numbers.map(|length| (length / UNITS_PER_POINT).round() as i64)),
            "srcRect" | "xfrm" => {
                self.measures.extend(numbers.map(|number| number as i64).filter(|&number| number != 0))
            }
            _ => {}
        }
        self.references.extend(node.attributes().filter(names::is_reference).map(|attribute| attribute.value()));
        for child in xml::elements(names::content(node).unwrap_or(node)) {
            self.search(child);
        }
    }
}

fn content_of(package: &Package, related: &Relationship) -> u64 {
    let stored = package.fingerprint(&related.target).filter(|_| !related.is_external);
    stored.unwrap_or_else(|| model::key(&related.target))
}

/// A hash of all that an element of a `part` says, apart from text boxes and what programs renew when they save.
pub(crate) fn fingerprint(node: XmlNode, part: &WordPart, package: &Package) -> u64 {
    let tag = node.tag_name().name();
    let mut attributes = 0_u64;
    for attribute in node.attributes() {
        let value = if names::is_reference(&attribute) {
            part.relationships.get(attribute.value()).map_or(0, |related| content_of(package, related))
        } else if is_renewed(tag, attribute.name()) {
            continue;
        } else {
            model::key(attribute.value())
        };
        attributes = attributes.wrapping_add(model::key((attribute.name(), value)));
    }
    let counts =
        |&child: &XmlNode| !is_bookkeeping(child, tag) && name(child) != "txbxContent" && !is_revision(name(child));
    let children: Vec<u64> =
        xml::elements(node).filter(counts).map(|child| fingerprint(child, part, package)).collect();
    let text: Vec<&str> = xml::texts(node).map(str::trim).filter(|text| !text.is_empty()).collect();
    model::key((if tag == "delText" { "t" } else { tag }, attributes, children, text))
}

fn is_bookkeeping(element: XmlNode, parent: &str) -> bool {
    const NAMES: [&str; 9] =
        ["Fallback", "extLst", "id", "placeholder", "shapetype", "lang", "noProof", "rsids", "rStyle"];
    let is_control_formatting = parent == "sdtPr" && name(element) == "rPr";
    NAMES.contains(&element.tag_name().name()) || is_control_formatting
}

/// Whether programs give an attribute a new value when they save.
fn is_renewed(element: &str, attribute: &str) -> bool {
    matches!(attribute, "id" | "spid" | "anchorId" | "editId" | "gfxdata" | "space" | "ShapeID" | "ObjectID")
        || matches!(
            (element, attribute),
            ("docPr" | "cNvPr", "name") | ("Choice", "Requires") | ("shape", "type") | (_, "relativeHeight")
        )
        || attribute.starts_with("rsid")
}

/// The text of a `w:t`. A line end in the XML is a space on the page.
pub(super) fn text(node: XmlNode<'_>) -> Cow<'_, str> {
    let mut texts = xml::texts(node);
    let mut text = Cow::Borrowed(texts.next().unwrap_or_default());
    for more in texts {
        text.to_mut().push_str(more);
    }
    if memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some() { text.replace(['\n', '\r'], " ").into() } else { text }
}

pub(super) fn all_text(node: XmlNode) -> String {
    node.descendants().filter(|&node| matches!(name(node), "t" | "delText")).map(text).collect()
}
