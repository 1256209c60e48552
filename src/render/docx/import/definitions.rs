//! Copies the styles and lists that old text has and the new file lacks, so that rejecting restores them.

use std::ops::Range;

use foldhash::HashMap;

use super::importer::Importer;
use crate::input::manuscript::word::names::{child, name};
use crate::input::manuscript::xml::{self, XmlNode};
use crate::render::docx::markup;

/// The XML to add.
#[derive(Default)]
struct Additions {
    styles: String,
    definitions: String,
    lists: String,
}

impl<'a> Importer<'a> {
    pub(super) fn has_style(&self, old: &str) -> bool {
        self.looks.new.styles.counterpart(&self.looks.old.styles, old).is_some()
    }

    /// The id of an old style in the result, unless the old file does not define it.
    pub(super) fn style_id(&mut self, old: &'a str) -> Option<String> {
        let styles = self.looks.map(|looks| &looks.styles);
        if let Some(id) = styles.new.counterpart(styles.old, old) {
            return Some(id.into());
        }
        if !self.styles.contains_key(old) {
            self.waiting.push_back(styles.old.definition(old)?);
            let mut id = old.to_owned();
            while styles.new.definition(&id).is_some() || (id != old && styles.old.definition(&id).is_some()) {
                id.push_str("Former");
            }
            self.styles.insert(old, id);
        }
        self.styles.get(old).cloned()
    }

    /// The id of an old list in the result, unless the old file does not define it.
    pub(super) fn list_id(&mut self, old: &'a str) -> Option<String> {
        if old == "0" {
            return Some(old.into());
        }
        if !self.lists.contains_key(old) {
            self.looks.old.lists.definition(old)?;
            self.waiting.push_back(self.looks.old.lists.list(old)?);
            self.last_list_id += 1;
            self.lists.insert(old, self.last_list_id.to_string());
        }
        self.lists.get(old).cloned()
    }

    /// Writes the parts of styles and of lists, if they change. `restyled` are further edits of the first,
    /// and `detached` are lists of the new file that get a definition of their own.
    pub fn finish_definitions(&mut self, restyled: &[(Range<usize>, String)], detached: &[&str]) {
        let mut definitions = self.staying_definitions();
        let mut additions = Additions::default();
        // A style may name further styles and lists, which then wait too.
        while let Some(node) = self.waiting.pop_front() {
            if name(node) == "style" {
                self.part = self.part_of_kind("styles");
                self.element(node, &mut additions.styles);
            } else {
                self.part = self.part_of_kind("numbering");
                self.copy_list(node, &mut definitions, &mut additions);
            }
        }
        if !additions.styles.is_empty() || !restyled.is_empty() {
            let content = self.edited_content("styles", restyled) + &additions.styles;
            self.store("styles", &content);
        }
        let mut edits = Vec::new();
        for list in detached {
            edits.extend(self.detach(list, &mut additions));
        }
        if !additions.lists.is_empty() || !edits.is_empty() {
            self.store_numbering(additions.definitions + &additions.lists, edits);
        }
    }

    /// The new id for the definition of each old list that stays. Lists with one definition share their count, so a
    /// list that is copied must join it.
    fn staying_definitions(&self) -> HashMap<&'a str, String> {
        let mut lists: Vec<_> = self.lists.iter().collect();
        lists.sort_unstable();
        let mut definitions = HashMap::default();
        for (old, new) in lists {
            let Some(old) = self.looks.old.lists.definition(old) else { continue };
            let Some(new) = self.looks.new.lists.definition(new) else { continue };
            definitions.entry(old.id).or_insert(new.id.into());
        }
        definitions
    }

    /// All definitions must come before all lists, so what is `added` goes between the two.
    fn store_numbering(&mut self, mut added: String, mut edits: Vec<(Range<usize>, String)>) {
        let root = self.files.new.root("numbering").map(|root| root.node);
        let is_list = |&node: &XmlNode| matches!(name(node), "num" | "numIdMacAtCleanup");
        if let Some(first) = root.and_then(|root| xml::elements(root).find(is_list)) {
            edits.push((first.range().start..first.range().start, std::mem::take(&mut added)));
        }
        edits.sort_by_key(|(bytes, _)| bytes.start);
        let content = self.edited_content("numbering", &edits) + &added;
        self.store("numbering", &content);
    }

    /// Copies the definition of a new list, and returns the edit that points the list to the copy.
    fn detach(&mut self, list: &str, out: &mut Additions) -> Option<(Range<usize>, String)> {
        let lists = &self.looks.new.lists;
        let reference = child(lists.list(list)?, "abstractNumId")?;
        let levels = xml::elements(lists.definition(list)?.node)
            .filter(|&child| matches!(name(child), "multiLevelType" | "lvl"));
        let levels: String = levels.map(xml::source).collect();
        self.last_list_id += 1;
        let id = self.last_list_id;
        out.definitions += &format!(r#"<w:abstractNum w:abstractNumId="{id}">{levels}</w:abstractNum>"#);
        Some((reference.range(), format!(r#"<w:abstractNumId w:val="{id}"/>"#)))
    }

    fn copy_list(&mut self, list: XmlNode<'a>, definitions: &mut HashMap<&'a str, String>, out: &mut Additions) {
        let old = xml::attribute(list, "numId").unwrap_or_default();
        let Some(id) = self.list_id(old) else { return };
        let Some(former) = self.looks.old.lists.definition(old) else { return };
        if !definitions.contains_key(former.id) {
            let levels = self.children(Some(former.node), &[]);
            out.definitions += &format!(r#"<w:abstractNum w:abstractNumId="{id}">{levels}</w:abstractNum>"#);
            definitions.insert(former.id, id.clone());
        }
        let definition = markup::escape(&definitions[former.id]);
        let overrides = self.children(Some(list), &["abstractNumId"]);
        out.lists += &format!(r#"<w:num w:numId="{id}"><w:abstractNumId w:val="{definition}"/>{overrides}</w:num>"#);
    }

    /// Makes the part of a `kind` the current one, and returns what its root holds.
    fn edited_content(&mut self, kind: &str, edits: &[(Range<usize>, String)]) -> String {
        self.part = self.part_of_kind(kind);
        let existing = self.files.new.root(kind);
        existing.map(|root| markup::edited(&root.part.xml, xml::inside(root.node), edits)).unwrap_or_default()
    }
}
