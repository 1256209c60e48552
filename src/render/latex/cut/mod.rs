//! Cuts a paper into atoms. It goes into an argument or environment only where that is known to hold text.

mod classes;
mod scopes;

use std::ops::Range;

use foldhash::HashMap;

use super::atom::{Atom, Atoms, Class, Room, Scope};
use super::{Sides, spelling, words};
use crate::Papers;
use crate::input::flatten::Paper;
use crate::pair::Pair;
use crate::structure::latex::{Kind, Macros, Node, Role, Tree};

/// The scope of the preamble. That of the document follows.
const PREAMBLE: usize = 0;
const DOCUMENT: usize = 1;

struct Cutter<'a, 'k> {
    atoms: Atoms<'a>,
    paper: &'a Paper,
    macros: Macros,
    keys: &'k mut HashMap<(Class, Vec<u8>), u32>,
    scope: usize,
    is_spaced: bool,
    /// Whether the first heading has been met.
    has_begun: bool,
    /// Where a command such as `\protect` starts, which belongs to the next atom.
    prefix: Option<usize>,
    /// Letters, accents and signs that have followed each other without a space.
    run: Option<Range<usize>>,
}

pub(super) fn both<'a>(papers: &'a Papers, trees: &Pair<Tree<'a>>) -> Sides<'a> {
    let mut keys = HashMap::default();
    Pair::from_fn(|side| {
        let root = |room| Scope { room, kind: Kind::Command(Role::Document), name: &[], parent: None, atoms: 0..0 };
        let scopes = vec![root(Room::Preamble), root(Room::Flow)];
        let atoms = Atoms { text: &papers.sides[side].text, list: Vec::new(), scopes, body_start: 0 };
        let macros = trees[side].macros.clone();
        let mut cutter = Cutter {
            atoms,
            paper: &papers.sides[side],
            macros,
            keys: &mut keys,
            scope: PREAMBLE,
            is_spaced: false,
            has_begun: false,
            prefix: None,
            run: None,
        };
        cutter.add_all(&trees[side].nodes);
        cutter.finish()
    })
}

impl<'a> Cutter<'a, '_> {
    /// Every paper ends with an atom, so that there is a place after all its text.
    fn finish(mut self) -> Atoms<'a> {
        let is_end = |last: &Atom| last.kind == Kind::Command(Role::Document) && last.scope == DOCUMENT;
        if !self.atoms.list.last().is_some_and(is_end) {
            let end = self.atoms.text.len();
            self.push(Class::Silent, end..end, Kind::Command(Role::Document), b"document", b"\\end{document}".into());
        }
        self.atoms
    }

    fn room(&self) -> Room {
        self.atoms.scopes[self.scope].room
    }

    fn push(&mut self, class: Class, bytes: Range<usize>, kind: Kind, name: &'a [u8], spelling: Vec<u8>) {
        let bytes = self.prefix.take().unwrap_or(bytes.start)..bytes.end;
        let size = spelling.len();
        let fresh = self.keys.len() as u32;
        let key = *self.keys.entry((class, spelling)).or_insert(fresh);
        let is_spaced = std::mem::take(&mut self.is_spaced);
        self.atoms.list.push(Atom {
            bytes,
            class,
            key,
            size,
            scope: self.scope,
            kind,
            name,
            is_spaced,
            is_bound: false,
        });
    }

    fn push_node(&mut self, class: Class, node: &Node<'a>) {
        let mut spelling = Vec::new();
        if class != Class::Break {
            spelling::spell(self.atoms.text, node.bytes.clone(), std::slice::from_ref(node), false, &mut spelling);
        }
        if node.kind == Kind::Command(Role::Macro) {
            // A number or name that a macro gives may have changed in its definition alone.
            let expansion = self.macros.expand(&self.atoms.text[node.bytes.clone()]);
            spelling.extend(spelling::printed_letters(&expansion));
        }
        self.push(class, node.bytes.clone(), node.kind, node.name, spelling);
    }

    fn add_all(&mut self, nodes: &[Node<'a>]) {
        let mut follows_script_sign = false;
        for node in nodes {
            let source = &self.atoms.text[node.bytes.clone()];
            let is_letter = match node.kind {
                Kind::Command(Role::Accent | Role::Symbol) => true,
                Kind::Sign => source != b"&",
                Kind::Group => follows_script_sign || (node.inner.is_empty() && self.run.is_some()),
                Kind::Command(_) => follows_script_sign,
                _ => false,
            };
            follows_script_sign = matches!(source, b"^" | b"_");
            match node.kind {
                _ if self.room() == Room::Preamble => self.add_to_preamble(node),
                _ if is_letter => self.extend_run(node.bytes.clone()),
                Kind::Text => self.add_text(node.bytes.clone()),
                _ => {
                    self.end_run();
                    self.add(node);
                    self.pass_front_matter(node);
                }
            }
        }
        self.end_run();
    }

    /// Text among the title, authors and abstract would upset a class that sets them as one page.
    fn pass_front_matter(&mut self, node: &Node) {
        if self.scope != DOCUMENT {
            return;
        }
        self.has_begun |= matches!(node.kind, Kind::Command(Role::Heading(_)));
        let is_front_matter = node.kind == Kind::Command(Role::FrontMatter) || node.is_named("abstract frontmatter");
        if (is_front_matter || node.name == b"maketitle") && !self.has_begun {
            self.atoms.body_start = self.atoms.list.len();
        }
    }

    fn add_text(&mut self, bytes: Range<usize>) {
        let mut at = bytes.start;
        for (index, run) in self.atoms.text[bytes].split(|&byte| words::is_space(byte)).enumerate() {
            if index > 0 {
                self.end_run();
                self.is_spaced = true;
            }
            if !run.is_empty() {
                self.extend_run(at..at + run.len());
            }
            at += run.len() + 1;
        }
    }

    fn extend_run(&mut self, bytes: Range<usize>) {
        self.run.get_or_insert(bytes.clone()).end = bytes.end;
    }

    fn end_run(&mut self) {
        let Some(run) = self.run.take() else { return };
        for piece in words::pieces(self.atoms.text, run) {
            self.push(Class::Word, piece.clone(), Kind::Text, &[], self.atoms.text[piece].into());
        }
    }
}
