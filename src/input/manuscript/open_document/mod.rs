//! OpenDocument's .odt: the text is in `content.xml`, and headers and footers are in `styles.xml`.

mod story;

use foldhash::HashMap;

use super::model::{Aside, Manuscript};
use super::xml::{self, Node};
use super::{Fault, Package, equation};
use story::Reader;

/// Also the start of the types of templates and master documents.
pub(super) const MEDIA_TYPE: &str = "application/vnd.oasis.opendocument.text";
const NAMESPACE_START: &str = "urn:oasis:names:tc:opendocument:xmlns:";
const CONTENT: &str = "content.xml";
const STYLES: &str = "styles.xml";
const MANIFEST: &str = "META-INF/manifest.xml";

pub(super) fn is_text(package: &mut Package) -> bool {
    let part = if package.index("mimetype").is_some() { "mimetype" } else { MANIFEST };
    matches!(package.text(part), Ok(Some(text)) if text.contains(MEDIA_TYPE))
}

pub(super) fn read<T>(mut package: Package, look: impl FnOnce(Manuscript) -> T) -> Result<T, Fault> {
    if package.text(MANIFEST)?.is_some_and(|manifest| manifest.contains("encryption-data")) {
        return Err(Fault::Encrypted);
    }
    let (content, styles) = (package.required_text(CONTENT)?, package.text(STYLES)?);
    package.allowance.admit(CONTENT, &content, |_| {})?;
    styles.iter().try_for_each(|styles| package.allowance.admit(STYLES, styles, |_| {}))?;
    let (content, styles) = (xml::parse(CONTENT, &content)?, styles.as_ref().map(|it| xml::parse(STYLES, it)));
    let styles = styles.transpose()?;

    let body = content.descendants().find(|&node| name(node) == ("office", "text"));
    let body = body.ok_or_else(|| Fault::damaged(CONTENT, "it has no body"))?;
    let mut reader = Reader { package, manuscript: Manuscript::default(), equations: HashMap::default() };
    reader.manuscript.body = reader.story(body)?;
    let pages =
        styles.iter().flat_map(|styles| styles.descendants()).filter(|&it| name(it) == ("style", "master-page"));
    for node in pages.flat_map(xml::elements).filter(|&node| xml::attribute(node, "display") != Some("false")) {
        let aside = match node.tag_name().name().split('-').next() {
            Some("header") => Aside::Header,
            Some("footer") => Aside::Footer,
            _ => continue,
        };
        let blocks = reader.story(node)?;
        reader.manuscript.asides.push((aside, blocks));
    }
    Ok(look(reader.manuscript))
}

/// An element's usual prefix, such as `text` or `table`, and its local name.
fn name(node: Node<'_>) -> (&str, &str) {
    let tag = node.tag_name();
    let family = tag.namespace().and_then(|namespace| namespace.strip_prefix(NAMESPACE_START)?.split(':').next());
    (family.unwrap_or_default(), tag.name())
}

/// The text of the embedded object in `folder`, if that is an equation.
fn embedded_equation(package: &mut Package, folder: &str) -> Result<Option<String>, Fault> {
    let part = format!("{folder}/{CONTENT}");
    let Some(content) = package.text(&part)? else { return Ok(None) };
    // Old versions of OpenOffice name MathML's DTD here, and use nothing of it.
    let content = match content.split_once("<!DOCTYPE").and_then(|(_, rest)| rest.split_once('>')) {
        Some((_, rest)) => rest,
        None => &content,
    };
    package.allowance.admit(&part, content, |_| {})?;
    let tree = xml::parse(&part, content)?;
    Ok(Some(tree.root_element()).filter(|root| root.tag_name().name() == "math").map(equation::of_math_ml))
}
