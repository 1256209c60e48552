//! What a paper defines and uses, and so what deleted text can count on.

use bstr::ByteSlice;
use foldhash::HashSet;

use crate::structure::latex::{Kind, Macros, Node, Role, Tree, is_letter};

pub(super) struct Inventory<'a> {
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

impl<'a> Inventory<'a> {
    pub fn of(text: &'a [u8], tree: &'a Tree<'a>) -> Self {
        let mut inventory = Inventory {
            macros: &tree.macros,
            packages: HashSet::default(),
            labels: HashSet::default(),
            works: HashSet::default(),
            names: HashSet::default(),
            late: HashSet::default(),
        };
        let mut is_in_document = false;
        let mut macros = tree.macros.clone();
        for node in &tree.nodes {
            is_in_document |= node.kind == Kind::Command(Role::Document);
            node.walk(&mut |node| {
                inventory.add(text, node, is_in_document, &mut macros);
                true
            });
        }
        inventory
    }

    fn add(&mut self, text: &'a [u8], node: &Node<'a>, is_in_document: bool, macros: &mut Macros) {
        let last = node.arguments().last().map_or(&[][..], |last| &text[last.inner.clone()]);
        let listed = last.split_str(",").map(<[u8]>::trim_ascii);
        match node.kind {
            Kind::Comment | Kind::Verbatim { .. } => return,
            Kind::Command(Role::Label) => {
                self.labels.insert(last.into());
            }
            Kind::Command(Role::Citation | Role::Item) => self.works.extend(listed),
            Kind::Command(Role::Definition) if is_in_document => {
                self.late.extend(command_names(&text[node.inner.clone()]))
            }
            Kind::Command(_) if node.is_named("usepackage RequirePackage documentclass") => {
                self.packages.extend(listed)
            }
            Kind::Command(_) if macros.body(node.name).is_some_and(|body| body.contains_str("\\label{")) => {
                let expansion = macros.substitute(text, node).unwrap_or_default();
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

/// The names of the commands in some source that are spelt with letters.
pub(super) fn command_names(source: &[u8]) -> impl Iterator<Item = &[u8]> {
    let names =
        source.split_str("\\").skip(1).map(|rest| &rest[..rest.iter().take_while(|&&byte| is_letter(byte)).count()]);
    names.filter(|name| !name.is_empty())
}
