//! Brings deleted pictures, charts and embedded files into the new file, so that rejecting restores them.

use foldhash::HashMap;

use super::importer::Importer;
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::package::Package;
use crate::input::manuscript::word::file::{CONTENT_TYPES, ParsedFile};
use crate::input::manuscript::word::names::{self, name};
use crate::input::manuscript::word::relationships::{self, Relationship};
use crate::input::manuscript::xml::{self, XmlNode};
use crate::render::docx::archive::ArchiveChanges;

impl<'a> Importer<'a> {
    /// Whether an element of a run can stand in the new file, with all that it refers to.
    ///
    /// A diagram's parts refer to each other by the ids of the part around them, which it cannot keep. And drawings
    /// differ too much between the two dialects.
    pub(super) fn can_import(&self, node: XmlNode) -> bool {
        let is_foreign = self.files.old.dialect() != self.files.new.dialect();
        if is_foreign && matches!(name(node), "drawing" | "pict" | "object" | "") {
            return false;
        }
        let package = &self.files.old.file.package;
        let is_at_hand = |id: &str| {
            self.files.old.root_of(node).part.relationships.get(id).is_some_and(|related| {
                related.is_external
                    || (package.index(&related.target).is_some() && !related.kind().starts_with("diagram"))
            })
        };
        let references = node.descendants().flat_map(|inner| inner.attributes()).filter(names::is_reference);
        references.map(|reference| reference.value()).all(is_at_hand)
    }

    /// The id in the current part for what `user` refers to in the old file.
    pub(super) fn relationship_id(&mut self, user: XmlNode, id: &str) -> Option<String> {
        let related = self.files.old.root_of(user).part.relationships.get(id)?;
        let related = self.in_result(related);
        Some(self.relate(&self.part.clone(), &related))
    }

    /// An old relationship as the result has it. Its part is noted for copying.
    fn in_result(&mut self, related: &Relationship) -> Relationship {
        let mut related = related.clone();
        if related.is_external {
            return related;
        }
        // A chart belongs to one drawing, but a picture that only moved need not be stored twice.
        if let Some(present) = self.same_picture(&related) {
            related.target = present.into();
        } else {
            if !self.copies.contains_key(&related.target) {
                let (stem, extension) = related.target.rsplit_once('.').unwrap_or((&related.target, "bin"));
                let name = self.unused_name(stem, extension);
                self.copies.insert(related.target.clone(), name);
            }
            related.target = self.copies[&related.target].clone();
        }
        related
    }

    fn same_picture(&self, old: &Relationship) -> Option<&'a str> {
        let content = self.files.old.file.package.fingerprint(&old.target).filter(|_| old.kind() == "image")?;
        let file = self.files.new.file;
        let pictures =
            file.parts.iter().flat_map(|part| part.relationships.values()).filter(|related| related.kind() == "image");
        pictures.map(|picture| &*picture.target).find(|target| file.package.fingerprint(target) == Some(content))
    }

    /// Copies the parts that are needed, and those that they need.
    pub fn finish_parts(&mut self) -> Result<(), ManuscriptFault> {
        if self.copies.is_empty() {
            return Ok(());
        }
        let mut package = self.files.old.file.package.clone();
        let types = ContentTypes::of(&mut package)?;
        let mut waiting: Vec<String> = self.copies.keys().cloned().collect();
        while let Some(former) = waiting.pop() {
            if package.index(&former).is_none() {
                continue;
            }
            let name = self.copies[&former].clone();
            for (id, related) in relationships::read(&mut package, &former)? {
                let known = self.copies.len();
                let imported = self.in_result(&related);
                self.changes.add_relationship(&name, &id, &imported);
                if self.copies.len() > known {
                    waiting.push(related.target);
                }
            }
            self.changes.set_type(&name, types.of_part(&former).unwrap_or("application/octet-stream"));
            self.changes.imported.push((former, name));
        }
        Ok(())
    }
}

/// By the name of a part, or by an extension. Both are in small letters.
struct ContentTypes(HashMap<String, String>);

impl ContentTypes {
    fn of(package: &mut Package) -> Result<Self, ManuscriptFault> {
        let mut types = HashMap::default();
        let Some(list) = package.text(CONTENT_TYPES)? else { return Ok(ContentTypes(types)) };
        for entry in xml::elements(package.allowance.parse(CONTENT_TYPES, &list)?.root_element()) {
            let key = entry.attribute("PartName").or(entry.attribute("Extension"));
            types.extend(key.map(str::to_lowercase).zip(entry.attribute("ContentType").map(str::to_owned)));
        }
        Ok(ContentTypes(types))
    }

    fn of_part(&self, name: &str) -> Option<&str> {
        let name = name.to_lowercase();
        self.0.get(&format!("/{name}")).or_else(|| self.0.get(name.rsplit_once('.')?.1)).map(String::as_str)
    }
}

/// Makes a .docx of a template or of a file with macros, as Word refuses a file whose type belies its extension.
/// Returns whether macros were left out.
pub fn as_plain_document(file: &ParsedFile, changes: &mut ArchiveChanges) -> Result<bool, ManuscriptFault> {
    let main = file.main().part;
    let mut package = file.file.package.clone();
    if ContentTypes::of(&mut package)?
        .of_part(&main.name)
        .is_none_or(|main_type| main_type.ends_with(".document.main+xml"))
    {
        return Ok(false);
    }
    changes.set_word_type(&main.name, "document.main");
    let mut had_macros = false;
    for (id, related) in &main.relationships {
        if !matches!(related.kind(), "vbaProject" | "keyMapCustomizations" | "attachedToolbars") {
            continue;
        }
        had_macros = true;
        changes.remove_relationship(&main.name, id);
        let further = relationships::read(&mut package, &related.target)?.into_values().map(|related| related.target);
        for part in further.chain([related.target.clone(), relationships::list_name(&related.target)]) {
            changes.remove_type(&part);
            changes.dropped.push(part);
        }
    }
    Ok(had_macros)
}
