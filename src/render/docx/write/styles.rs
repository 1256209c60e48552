//! Tracks the changes in the definitions of styles, as Word does: within their properties.

use std::collections::BTreeSet;
use std::ops::Range;

use super::state::FileWriter;
use super::trackers;
use crate::input::manuscript::word::names::{child, name};
use crate::input::manuscript::word::properties;
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::Pair;
use crate::render::docx::markup::wrapped;

/// The properties of a style, in the schema's order.
const ORDER: [&str; 6] = ["pPr", "rPr", "tblPr", "trPr", "tcPr", "tblStylePr"];

impl<'a> FileWriter<'a> {
    /// The edits of the new file's styles, for those that the old file uses and defines otherwise.
    pub fn restyled(&mut self) -> Vec<(Range<usize>, String)> {
        let Pair { old: Some(old_root), new: Some(new_root) } = self.importer.files.map(|file| file.root("styles"))
        else {
            return Vec::new();
        };
        if !self.formatting.compares_all_formatting || old_root.part.xml == new_root.part.xml {
            return Vec::new();
        }
        self.importer.part = new_root.part.name.clone();
        let styles = self.importer.looks.map(|looks| &looks.styles);
        let mut edits = Vec::new();
        let mut done = BTreeSet::new();
        for id in self.used_styles() {
            let Some(new_id) = styles.new.counterpart(styles.old, id) else { continue };
            let is_first = done.insert(new_id);
            if is_first && let Some((old, new)) = styles.old.definition(id).zip(styles.new.definition(new_id)) {
                for tag in ["pPr", "rPr"] {
                    edits.extend(self.redefined(Pair::new(old, new), tag));
                }
            }
        }
        edits.sort_by_key(|(bytes, _)| bytes.start);
        edits
    }

    fn used_styles(&self) -> BTreeSet<&'a str> {
        let styles = &self.importer.looks.old.styles;
        let stories =
            self.importer.files.old.roots().filter(|root| !matches!(&*root.part.kind, "styles" | "numbering"));
        let uses = stories
            .flat_map(|root| root.node.descendants())
            .filter(|element| matches!(element.tag_name().name(), "pStyle" | "rStyle"));
        let named: BTreeSet<&str> =
            uses.filter_map(|element| xml::attribute(element, "val")).chain(styles.of_paragraph(None)).collect();
        named.into_iter().flat_map(|id| styles.lineage(Some(id))).collect()
    }

    /// The edit of the new style that tracks the change in its properties with this `tag`, if there is one.
    fn redefined(&mut self, styles: Pair<XmlNode<'a>>, tag: &str) -> Option<(Range<usize>, String)> {
        let both = styles.map(|style| child(style, tag));
        if trackers::has_change(both.new)
            || properties::own(both.old) == properties::own(both.new)
            || !styles.new.has_children()
        {
            return None;
        }
        let former = self.importer.children(both.old, &["rPr", "sectPr"]);
        let content = trackers::content(both.new).to_owned() + &self.change(tag, &former);
        let later: Vec<&str> = ORDER.into_iter().skip_while(|&known| known != tag).collect();
        let next = xml::elements(styles.new).find(|&child| later.contains(&name(child)));
        let at = next.map_or(xml::inside(styles.new).end, |next| next.range().start);
        Some((both.new.map_or(at..at, |own| own.range()), wrapped(tag, &content)))
    }
}
