//! Packs a Word file: a copy of another, with some parts replaced or added.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

use super::markup::escape;
use crate::input::manuscript::word::CONTENT_TYPES;
use crate::input::manuscript::word::relationships::{self, Relationship};
use crate::input::manuscript::{Fault, Package, xml};
use crate::pair::Pair;

/// Higher levels take twice as long, for a file that is a twentieth smaller.
const COMPRESSION_LEVEL: i64 = 3;
const NO_RELATIONSHIPS: &str =
    r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>"#;
const NO_TYPES: &str = concat!(
    r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">"#,
    r#"<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#,
    r#"<Default Extension="xml" ContentType="application/xml"/></Types>"#,
);

#[derive(Default)]
pub struct Changes {
    /// The XML of each part that is written anew.
    pub parts: BTreeMap<String, String>,
    /// The parts to take from the old file, and their new names.
    pub carried: Vec<(String, String)>,
    /// For the lists of relationships and of content types, the entries to add: a name, and its attributes.
    entries: BTreeMap<String, Vec<(&'static str, String)>>,
}

impl Changes {
    pub fn add_relationship(&mut self, part: &str, id: &str, related: &Relationship) {
        let folder = &part[..part.rfind('/').map_or(0, |slash| slash + 1)];
        let (target, mode) = match related.target.strip_prefix(folder) {
            _ if related.is_external => (related.target.clone(), r#" TargetMode="External""#),
            Some(relative) => (relative.to_owned(), ""),
            None => (format!("/{}", related.target), ""),
        };
        let attributes = format!(r#"Id="{id}" Type="{}" Target="{}"{mode}"#, escape(&related.uri), escape(&target));
        self.entries.entry(relationships::list_name(part)).or_default().push(("Relationship", attributes));
    }

    pub fn add_type(&mut self, part: &str, content_type: &str) {
        let attributes = format!(r#"PartName="/{}" ContentType="{}""#, escape(part), escape(content_type));
        self.entries.entry(CONTENT_TYPES.into()).or_default().push(("Override", attributes));
    }

    pub fn add_word_type(&mut self, part: &str, kind: &str) {
        self.add_type(part, &format!("application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}+xml"));
    }

    /// Without `packages`, the file consists of the changes alone.
    pub fn pack(mut self, mut packages: Option<Pair<Package>>) -> Result<Vec<u8>, Fault> {
        for (name, entries) in std::mem::take(&mut self.entries) {
            let existing = packages.as_mut().map(|packages| packages.new.text(&name)).transpose()?.flatten();
            let list = existing.as_deref().unwrap_or(if name == CONTENT_TYPES { NO_TYPES } else { NO_RELATIONSHIPS });
            xml::Allowance::default().admit(&name, list, |_| {})?;
            let tree = xml::parse(&name, list)?;
            let (root, mut extended) = (tree.root_element(), xml::DECLARATION.to_owned());
            let prefix = xml::written_name(root).strip_suffix(root.tag_name().name()).unwrap_or_default();
            xml::open(root, &mut extended);
            extended.push_str(&list[xml::inside(root)]);
            extended.extend(entries.iter().map(|(tag, attributes)| format!("<{prefix}{tag} {attributes}/>")));
            xml::close(root, &mut extended);
            self.parts.insert(name, extended);
        }
        self.zip(packages).map_err(|error| Fault::damaged("archive", error))
    }

    fn zip(self, packages: Option<Pair<Package>>) -> ZipResult<Vec<u8>> {
        let mut out = ZipWriter::new(Cursor::new(Vec::new()));
        let write = |out: &mut ZipWriter<_>, name: &str, xml: &str| -> ZipResult<()> {
            out.start_file(name, SimpleFileOptions::default().compression_level(Some(COMPRESSION_LEVEL)))?;
            Ok(out.write_all(xml.as_bytes())?)
        };
        let index = |name: &str| packages.as_ref().and_then(|packages| packages.new.index(name));
        let (replaced, added): (Vec<_>, Vec<_>) = self.parts.iter().partition(|(name, _)| index(name).is_some());
        let replaced: BTreeMap<_, _> = replaced.into_iter().map(|part| (index(part.0), part)).collect();
        if let Some(Pair { mut old, mut new }) = packages {
            for index in 0..new.archive.len() {
                match replaced.get(&Some(index)) {
                    Some((name, xml)) => write(&mut out, name, xml)?,
                    None => out.raw_copy_file(new.archive.by_index_raw(index)?)?,
                }
            }
            for (former, name) in &self.carried {
                let Some(index) = old.index(former) else { continue };
                out.raw_copy_file_rename(old.archive.by_index_raw(index)?, name)?;
            }
        }
        added.into_iter().try_for_each(|(name, xml)| write(&mut out, name, xml))?;
        Ok(out.finish()?.into_inner())
    }
}
