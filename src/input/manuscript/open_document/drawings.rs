//! The frames of an OpenDocument file: pictures, shapes, text boxes and equations.

use super::names::{CONTENT, is_drawing};
use super::reader::OpenDocumentReader;
use crate::input::manuscript::equation;
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::model::{self, Graphic, Inline, PictureFile};
use crate::input::manuscript::package::Package;
use crate::input::manuscript::xml::{self, XmlNode};

impl<'a> OpenDocumentReader<'_, 'a> {
    pub fn drawing(&mut self, node: XmlNode<'a>, out: &mut Vec<Inline<'a>>) -> Result<(), ManuscriptFault> {
        let address = xml::attribute(node, "href").unwrap_or_default().trim_start_matches("./").trim_end_matches('/');
        let mut drawings = xml::elements(node).filter(|&child| is_drawing(child));
        let mut graphic = Graphic::default();
        match node.tag_name().name() {
            // What follows the first in a frame are stand-ins for it.
            "frame" => return drawings.next().map_or(Ok(()), |first| self.drawing(first, out)),
            // A link, or a group.
            "a" | "g" => {
                graphic.links.extend(xml::attribute(node, "href").map(str::to_owned));
                for child in drawings {
                    self.drawing(child, out)?;
                }
            }
            "object" => match self.equation(node, address)? {
                Some(text) => {
                    out.push(Inline::of_equation(text));
                    return Ok(());
                }
                None => graphic.picture = Some(self.picture(node, &format!("{address}/{CONTENT}"))),
            },
            kind => {
                if matches!(kind, "image" | "object-ole") {
                    graphic.picture = Some(self.picture(node, address));
                }
                graphic.boxes.push(self.story(node)?);
            }
        }
        out.push(Inline::of_graphic(graphic, ""));
        Ok(())
    }

    fn equation(&mut self, object: XmlNode, folder: &'a str) -> Result<Option<String>, ManuscriptFault> {
        if let Some(math) = xml::child(object, "math") {
            return Ok(Some(equation::of_math_ml(math)));
        }
        if !self.equations.contains_key(folder) {
            self.equations.insert(folder, embedded_equation(&mut self.package, folder)?);
        }
        let text = self.equations[folder].clone();
        self.package.allowance.spend_bytes(text.as_ref().map_or(0, String::len) as u64)?;
        Ok(text)
    }

    fn picture(&self, node: XmlNode, part: &str) -> PictureFile {
        let written_out = || model::key((part, xml::elements(node).flat_map(xml::texts).collect::<Vec<_>>()));
        PictureFile { fingerprint: self.package.fingerprint(part).unwrap_or_else(written_out), part: part.into() }
    }
}

/// The text of the embedded object in `folder`, if that is an equation.
fn embedded_equation(package: &mut Package, folder: &str) -> Result<Option<String>, ManuscriptFault> {
    let part = format!("{folder}/{CONTENT}");
    let Some(content) = package.text(&part)? else { return Ok(None) };
    // Old versions of OpenOffice name MathML's DTD here, and use nothing of it.
    let content = match content.split_once("<!DOCTYPE").and_then(|(_, rest)| rest.split_once('>')) {
        Some((_, rest)) => rest,
        None => &content,
    };
    let tree = package.allowance.parse(&part, content)?;
    Ok(Some(tree.root_element()).filter(|root| root.tag_name().name() == "math").map(equation::of_math_ml))
}
