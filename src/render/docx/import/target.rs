//! A part that is being written, and the namespaces that it has to declare for what is brought into it.

use std::collections::{BTreeMap, BTreeSet};

use crate::input::manuscript::word::names;
use crate::input::manuscript::xml::{self, XmlNode};
use crate::render::docx::markup::escape;

const COMPATIBILITY: &str = "http://schemas.openxmlformats.org/markup-compatibility/2006";

pub struct OutputPart<'a> {
    /// Its root in the new file. A part that the new file lacks takes the declarations of the main part.
    root: XmlNode<'a>,
    /// Further namespaces, by their prefixes.
    declared: BTreeMap<String, String>,
    /// Further prefixes that a reader may pass over.
    ignorable: BTreeSet<String>,
}

impl<'a> OutputPart<'a> {
    /// All that is written here uses the prefix `w`.
    pub fn new(root: XmlNode<'a>, dialect: usize) -> Self {
        let mut target = OutputPart { root, declared: BTreeMap::new(), ignorable: BTreeSet::new() };
        if root.lookup_namespace_uri(Some("w")).is_none() {
            target.declared.insert("w".into(), names::WORD[dialect].into());
        }
        target
    }

    /// The prefix here for a namespace, which is called `usual` unless that is taken.
    pub fn prefix(&mut self, uri: &str, usual: &str) -> String {
        let inherited =
            self.root.namespaces().filter(|namespace| namespace.uri() == uri).find_map(|namespace| namespace.name());
        let declared = self.declared.iter().find(|(_, known)| *known == uri).map(|(prefix, _)| prefix.as_str());
        if let Some(prefix) = inherited.or(declared) {
            return prefix.into();
        }
        let mut prefix = usual.to_owned();
        while self.root.lookup_namespace_uri(Some(&prefix)).is_some() || self.declared.contains_key(&prefix) {
            prefix.push('_');
        }
        self.declared.insert(prefix.clone(), uri.into());
        prefix
    }

    /// The prefix here for a namespace that `user` has in the old file. It is ignorable if it is so there.
    pub fn prefix_like(&mut self, uri: &str, user: XmlNode) -> String {
        let former = user.lookup_prefix(uri).unwrap_or("n");
        let prefix = self.prefix(uri, former);
        if is_ignorable(user.document().root_element(), former) && !is_ignorable(self.root, &prefix) {
            self.prefix(COMPATIBILITY, "mc");
            self.ignorable.insert(prefix.clone());
        }
        prefix
    }

    /// The XML declaration and the start tag of the part. With a `name`, the root is a new element of Word's.
    pub fn start(&mut self, name: Option<&str>) -> String {
        let mut out = xml::DECLARATION.to_owned();
        if name.is_none() && self.declared.is_empty() && self.ignorable.is_empty() {
            xml::open(self.root, &mut out);
            return out;
        }
        out.push('<');
        out.push_str(&name.map_or_else(|| xml::written_name(self.root).to_owned(), |name| format!("w:{name}")));
        let own = self.root.namespaces().map(|namespace| (namespace.name(), namespace.uri()));
        let further = self.declared.iter().map(|(prefix, uri)| (Some(prefix.as_str()), uri.as_str()));
        for (prefix, uri) in own.chain(further) {
            let colon = if prefix.is_some() { ":" } else { "" };
            out.push_str(&format!(r#" xmlns{colon}{}="{}""#, prefix.unwrap_or_default(), escape(uri)));
        }
        for attribute in self.root.attributes().filter(|attribute| name.is_none() && attribute.name() != "Ignorable") {
            out.extend([" ", &self.root.document().input_text()[attribute.range()]]);
        }
        let mut ignorable: Vec<String> = self.ignorable.iter().cloned().collect();
        ignorable.extend(self.root.attribute((COMPATIBILITY, "Ignorable")).map(str::to_owned));
        if !ignorable.is_empty() {
            let prefix = self.prefix(COMPATIBILITY, "mc");
            out.push_str(&format!(r#" {prefix}:Ignorable="{}""#, escape(&ignorable.join(" "))));
        }
        out + ">"
    }
}

fn is_ignorable(root: XmlNode, prefix: &str) -> bool {
    root.attribute((COMPATIBILITY, "Ignorable"))
        .is_some_and(|all| all.split_whitespace().any(|listed| listed == prefix))
}
