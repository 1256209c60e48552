//! How one part of a Word file names others.

use std::collections::BTreeMap;

use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::package::Package;
use crate::input::manuscript::xml;

#[derive(Clone)]
pub(crate) struct Relationship {
    /// A URI, of which the last segment is the kind.
    pub uri: String,
    /// A part's full name, or an address outside, which is never followed.
    pub target: String,
    pub is_external: bool,
}

impl Relationship {
    pub fn kind(&self) -> &str {
        self.uri.rsplit('/').next().unwrap_or_default()
    }
}

/// By their ids.
pub(crate) type Relationships = BTreeMap<String, Relationship>;

/// The name of the part that lists the relationships of `part`.
pub(crate) fn list_name(part: &str) -> String {
    let (folder, file) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    format!("{folder}_rels/{file}.rels")
}

pub(crate) fn read(package: &mut Package, part: &str) -> Result<Relationships, ManuscriptFault> {
    let name = list_name(part);
    let Some(list) = package.text(&name)? else { return Ok(Relationships::new()) };
    let tree = package.allowance.parse(&name, &list)?;
    let mut relationships = Relationships::new();
    for node in xml::elements(tree.root_element()) {
        let [Some(id), Some(uri), Some(target)] = ["Id", "Type", "Target"].map(|name| node.attribute(name)) else {
            continue;
        };
        let is_external = node.attribute("TargetMode") == Some("External");
        let target = if is_external { target.to_owned() } else { full_name(part, target) };
        relationships.insert(id.to_owned(), Relationship { uri: uri.into(), target, is_external });
    }
    Ok(relationships)
}

/// From `word/document.xml`, the target `media/a.png` is `word/media/a.png`.
fn full_name(from: &str, target: &str) -> String {
    let mut segments: Vec<&str> = if target.starts_with('/') { Vec::new() } else { from.split('/').collect() };
    segments.pop();
    for segment in target.split(['/', '\\']) {
        match segment {
            "" | "." => {}
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    segments.join("/")
}
