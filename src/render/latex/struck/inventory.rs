//! What a paper defines and uses, and so what deleted text can count on.

use bstr::ByteSlice;
use foldhash::HashSet;

use crate::structure::latex::{Macros, NodeKind, TexNode, TexRole, TexTree, command_names};

pub(super) struct PaperInventory<'a> {
    pub macros: &'a Macros,
    /// Its class and packages.
    pub packages: HashSet<&'a [u8]>,
    pub labels: HashSet<Vec<u8>>,
    /// The keys of the works that it cites or lists.
    pub works: HashSet<&'a [u8]>,
    /// The commands and environments that it names anywhere.
    names: HashSet<&'a [u8]>,
    /// Those that it defines only after `\begin{document}`, and so perhaps too late.
    late: HashSet<&'a [u8]>,
}

impl<'a> PaperInventory<'a> {
    pub fn of(text: &'a [u8], tree: &'a TexTree<'a>) -> Self {
        let mut inventory = PaperInventory {
            macros: &tree.macros,
            packages: HashSet::default(),
            labels: HashSet::default(),
            works: HashSet::default(),
            names: HashSet::default(),
            late: HashSet::default(),
        };
        let mut is_in_document = false;
        for node in &tree.nodes {
            is_in_document |= node.kind == NodeKind::Command(TexRole::Document);
            node.for_each(&mut |node| inventory.add(text, node, is_in_document));
        }
        inventory
    }

    fn add(&mut self, text: &'a [u8], node: &TexNode<'a>, is_in_document: bool) {
        let last = node.last_argument(text);
        let listed = last.split_str(",").map(<[u8]>::trim_ascii);
        match node.kind {
            NodeKind::Comment | NodeKind::Verbatim { .. } => return,
            NodeKind::Command(TexRole::Label) => {
                self.labels.insert(last.into());
            }
            NodeKind::Command(TexRole::Citation | TexRole::Item) => self.works.extend(listed),
            NodeKind::Command(TexRole::Definition) if is_in_document => {
                self.late.extend(command_names(&text[node.inner.clone()]))
            }
            NodeKind::Command(_) if node.is_named("usepackage RequirePackage documentclass") => {
                self.packages.extend(listed)
            }
            NodeKind::Command(_) if self.macros.body(node.name).is_some_and(|body| body.contains_str("\\label{")) => {
                let expansion = self.macros.substitute(text, node).unwrap_or_default();
                let labels = expansion.split_str("\\label{").skip(1).filter_map(|rest| rest.split_str("}").next());
                self.labels.extend(labels.map(<[u8]>::to_vec));
            }
            _ => {}
        }
        self.names.insert(node.name);
    }

    /// Whether a command or environment is sure to be defined throughout the document.
    pub fn can_run(&self, name: &[u8]) -> bool {
        self.names.contains(name) && !self.late.contains(name)
    }

    pub fn has_all_commands(&self, source: &[u8]) -> bool {
        command_names(source).all(|name| self.can_run(name))
    }

    pub fn defines_late(&self, name: &[u8]) -> bool {
        self.late.contains(name)
    }
}
