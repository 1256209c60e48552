//! OpenDocument's .odt: the text is in `content.xml`, and headers and footers are in `styles.xml`.
//!
//! `reader` walks through the XML, with `looks` for the styles, `spacing` for white space, and `drawings` for frames.

mod drawings;
mod looks;
mod names;
mod reader;
mod spacing;

use names::{CONTENT, name};
use reader::OpenDocumentReader;

use super::fault::ManuscriptFault;
use super::model::{Manuscript, Margin};
use super::package::Package;
use super::xml;

/// Also the start of the types of templates and master documents.
pub(super) const MEDIA_TYPE: &str = "application/vnd.oasis.opendocument.text";
const STYLES: &str = "styles.xml";
const MANIFEST: &str = "META-INF/manifest.xml";

pub(super) fn is_text(package: &mut Package) -> bool {
    let part = if package.index("mimetype").is_some() { "mimetype" } else { MANIFEST };
    matches!(package.text(part), Ok(Some(text)) if text.contains(MEDIA_TYPE))
}

pub(super) fn read<T>(mut package: Package, consume: impl FnOnce(Manuscript) -> T) -> Result<T, ManuscriptFault> {
    if package.text(MANIFEST)?.is_some_and(|manifest| manifest.contains("encryption-data")) {
        return Err(ManuscriptFault::Encrypted);
    }
    let content = package.required_text(CONTENT)?;
    let styles = package.text(STYLES)?.unwrap_or_else(|| "<none/>".into());
    package.allowance.admit(CONTENT, &content, |_| {})?;
    let styles = package.allowance.parse(STYLES, &styles)?;
    let content = xml::parse(CONTENT, &content)?;
    let body = content.descendants().find(|&node| name(node) == ("office", "text"));
    let body = body.ok_or_else(|| ManuscriptFault::damaged(CONTENT, "it has no body"))?;

    let mut reader = OpenDocumentReader::new(package);
    reader.looks.learn(styles.root_element());
    let pages = styles.descendants().filter(|&node| name(node) == ("style", "master-page"));
    for node in pages.flat_map(xml::elements).filter(|&node| xml::attribute(node, "display") != Some("false")) {
        if let Some(kind @ ("header" | "footer")) = node.tag_name().name().split('-').next() {
            let story = reader.story(node)?;
            reader.manuscript.margins.push(Margin { is_header: kind == "header", story });
        }
    }
    reader.looks.learn(content.root_element());
    reader.manuscript.body = reader.story(body)?;
    Ok(consume(reader.manuscript))
}
