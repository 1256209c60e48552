//! Packs a Word file: a copy of another, with some parts replaced, added or left out.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

use super::markup::escape;
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::package::Package;
use crate::input::manuscript::word::file::CONTENT_TYPES;
use crate::input::manuscript::word::relationships::{self, Relationship};
use crate::input::manuscript::xml;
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

/// What makes the new file into the result.
#[derive(Default)]
pub struct ArchiveChanges {
    /// The XML of each part that is written anew.
    pub parts: BTreeMap<String, String>,
    /// The parts to take from the old file, and their new names.
    pub imported: Vec<(String, String)>,
    /// The new file's parts to leave out.
    pub dropped: Vec<String>,
    /// For the lists of relationships and of content types, by their names.
    lists: BTreeMap<String, ListChanges>,
}

#[derive(Default)]
struct ListChanges {
    /// The name of each element to add, and its attributes.
    added: Vec<(&'static str, String)>,
    /// The `Id` or `PartName` of each to remove.
    removed: Vec<String>,
}

/// The folder of a part, with its last slash.
pub fn folder(part: &str) -> &str {
    &part[..part.rfind('/').map_or(0, |slash| slash + 1)]
}

impl ArchiveChanges {
    pub fn add_relationship(&mut self, part: &str, id: &str, related: &Relationship) {
        let (target, mode) = match related.target.strip_prefix(folder(part)) {
            _ if related.is_external => (related.target.clone(), r#" TargetMode="External""#),
            Some(relative) => (relative.to_owned(), ""),
            None => (format!("/{}", related.target), ""),
        };
        let [id, uri, target] = [id, &related.uri, &target].map(escape);
        let attributes = format!(r#"Id="{id}" Type="{uri}" Target="{target}"{mode}"#);
        self.lists.entry(relationships::list_name(part)).or_default().added.push(("Relationship", attributes));
    }

    pub fn remove_relationship(&mut self, part: &str, id: &str) {
        self.lists.entry(relationships::list_name(part)).or_default().removed.push(id.into());
    }

    /// Replaces the type that the part has, if it has one.
    pub fn set_type(&mut self, part: &str, content_type: &str) {
        self.remove_type(part);
        let attributes = format!(r#"PartName="/{}" ContentType="{}""#, escape(part), escape(content_type));
        self.lists.entry(CONTENT_TYPES.into()).or_default().added.push(("Override", attributes));
    }

    pub fn set_word_type(&mut self, part: &str, kind: &str) {
        self.set_type(part, &format!("application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}+xml"));
    }

    pub fn remove_type(&mut self, part: &str) {
        self.lists.entry(CONTENT_TYPES.into()).or_default().removed.push(format!("/{part}"));
    }

    /// Without `packages`, the file consists of the changes alone.
    pub fn pack(mut self, mut packages: Option<Pair<Package>>) -> Result<Vec<u8>, ManuscriptFault> {
        for (name, changes) in std::mem::take(&mut self.lists) {
            let existing = match &mut packages {
                Some(packages) => packages.new.text(&name)?,
                None => None,
            };
            let list = existing.as_deref().unwrap_or(if name == CONTENT_TYPES { NO_TYPES } else { NO_RELATIONSHIPS });
            let changed = changes.applied_to(&name, list)?;
            self.parts.insert(name, changed);
        }
        self.zip(packages).map_err(|error| ManuscriptFault::damaged("archive", error))
    }

    fn zip(self, packages: Option<Pair<Package>>) -> ZipResult<Vec<u8>> {
        let mut out = ZipWriter::new(Cursor::new(Vec::new()));
        let write = |out: &mut ZipWriter<_>, name: &str, xml: &str| -> ZipResult<()> {
            out.start_file(name, SimpleFileOptions::default().compression_level(Some(COMPRESSION_LEVEL)))?;
            Ok(out.write_all(xml.as_bytes())?)
        };
        let index = |name: &str| packages.as_ref().and_then(|packages| packages.new.index(name));
        let mut replaced = BTreeMap::new();
        let mut added = Vec::new();
        for part @ (name, _) in &self.parts {
            match index(name) {
                Some(index) => drop(replaced.insert(index, part)),
                None => added.push(part),
            }
        }
        let dropped: Vec<usize> = self.dropped.iter().filter_map(|name| index(name)).collect();
        if let Some(Pair { mut old, mut new }) = packages {
            for index in (0..new.archive.len()).filter(|index| !dropped.contains(index)) {
                match replaced.get(&index) {
                    Some((name, xml)) => write(&mut out, name, xml)?,
                    None => out.raw_copy_file(new.archive.by_index_raw(index)?)?,
                }
            }
            for (former, name) in &self.imported {
                let Some(index) = old.index(former) else { continue };
                out.raw_copy_file_rename(old.archive.by_index_raw(index)?, name)?;
            }
        }
        for (name, xml) in added {
            write(&mut out, name, xml)?;
        }
        Ok(out.finish()?.into_inner())
    }
}

impl ListChanges {
    fn applied_to(&self, name: &str, list: &str) -> Result<String, ManuscriptFault> {
        let tree = xml::Allowance::default().parse(name, list)?;
        let root = tree.root_element();
        let prefix = xml::written_prefix(root);
        let removed: foldhash::HashSet<String> = self.removed.iter().map(|key| key.to_lowercase()).collect();
        let mut changed = xml::DECLARATION.to_owned();
        xml::open(root, &mut changed);
        for entry in xml::elements(root) {
            let key = entry.attribute("Id").or(entry.attribute("PartName")).unwrap_or_default();
            if !removed.contains(&key.to_lowercase()) {
                changed.push_str(xml::source(entry));
            }
        }
        changed.extend(self.added.iter().map(|(tag, attributes)| format!("<{prefix}{tag} {attributes}/>")));
        xml::close(root, &mut changed);
        Ok(changed)
    }
}
