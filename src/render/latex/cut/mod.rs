//! Cuts a paper into atoms. It goes into an argument or environment only where that is known to hold text.
//!
//! `classes` decides what each node becomes, and `scopes` goes into it. `words` cuts running text, and `spelling` tells
//! which atoms print alike.

mod classes;
mod scopes;
mod spelling;
mod words;

use std::ops::Range;

use foldhash::HashMap;

pub(super) use words::is_space;

use super::atom::{Atoms, Class, Room, TexAtom, TexScope};
use crate::Papers;
use crate::input::flatten::Paper;
use crate::pair::Pair;
use crate::structure::latex::{Macros, NodeKind, TexMode, TexNode, TexRole, TexTree};

/// The scope of the preamble. That of the document follows.
const PREAMBLE: usize = 0;
const DOCUMENT: usize = 1;

struct Cutter<'a, 'k> {
    atoms: Atoms<'a>,
    paper: &'a Paper,
    macros: Macros,
    /// The key of each class and spelling so far, on either side.
    keys: &'k mut HashMap<(Class, Vec<u8>), u32>,
    scope: usize,
    /// Whether space has come since the last atom.
    is_spaced: bool,
    has_met_heading: bool,
    /// Where a command such as `\protect` starts, which belongs to the next atom.
    prefix: Option<usize>,
    /// Letters, accents and signs that have followed each other without a space, and are no atoms yet.
    run: Option<Range<usize>>,
}

pub(super) fn both<'a>(papers: &'a Papers, trees: &Pair<TexTree<'a>>) -> Pair<Atoms<'a>> {
    let mut keys = HashMap::default();
    Pair::from_fn(|side| {
        let root =
            |room| TexScope { room, kind: NodeKind::Command(TexRole::Document), name: &[], parent: None, atoms: 0..0 };
        let scopes = vec![root(Room::Preamble), root(Room::Paragraphs)];
        let atoms = Atoms { text: &papers.sides[side].text, list: Vec::new(), scopes, body_start: 0 };
        let macros = trees[side].macros.clone();
        let mut cutter = Cutter {
            atoms,
            paper: &papers.sides[side],
            macros,
            keys: &mut keys,
            scope: PREAMBLE,
            is_spaced: false,
            has_met_heading: false,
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
        let is_end = |last: &TexAtom| last.kind == NodeKind::Command(TexRole::Document) && last.scope == DOCUMENT;
        if !self.atoms.list.last().is_some_and(is_end) {
            let end = self.atoms.text.len();
            self.push(
                Class::Silent,
                end..end,
                NodeKind::Command(TexRole::Document),
                b"document",
                b"\\end{document}".into(),
            );
        }
        self.atoms
    }

    fn room(&self) -> Room {
        self.atoms.scopes[self.scope].room
    }

    fn push(&mut self, class: Class, bytes: Range<usize>, kind: NodeKind, name: &'a [u8], spelling: Vec<u8>) {
        let bytes = self.prefix.take().unwrap_or(bytes.start)..bytes.end;
        let size = spelling.len();
        let fresh = self.keys.len() as u32;
        let key = *self.keys.entry((class, spelling)).or_insert(fresh);
        let is_spaced = std::mem::take(&mut self.is_spaced);
        self.atoms.list.push(TexAtom {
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

    fn push_node(&mut self, class: Class, node: &TexNode<'a>) {
        let mut spelling = Vec::new();
        if class != Class::Break {
            spelling::spell(
                self.atoms.text,
                node.bytes.clone(),
                std::slice::from_ref(node),
                TexMode::Text,
                &mut spelling,
            );
        }
        if node.kind == NodeKind::Command(TexRole::Macro) {
            // A number or name that a macro gives may have changed in its definition alone.
            let expansion = self.macros.expand(node.source(self.atoms.text));
            spelling.extend(spelling::printed_letters(&expansion));
        }
        self.push(class, node.bytes.clone(), node.kind, node.name, spelling);
    }

    fn add_all(&mut self, nodes: &[TexNode<'a>]) {
        let mut follows_script_sign = false;
        for node in nodes {
            let source = node.source(self.atoms.text);
            // A word goes on through `\"o`, the `{}` of `\ss{}`, and the `^{2}` that an unknown environment may allow.
            let is_part_of_word = match node.kind {
                NodeKind::Command(TexRole::Accent | TexRole::Symbol) => true,
                NodeKind::Sign => source != b"&",
                NodeKind::Group => follows_script_sign || (node.inner.is_empty() && self.run.is_some()),
                NodeKind::Command(_) => follows_script_sign,
                _ => false,
            };
            follows_script_sign = matches!(source, b"^" | b"_");
            match node.kind {
                _ if self.room() == Room::Preamble => self.add_to_preamble(node),
                _ if is_part_of_word => self.extend_run(node.bytes.clone()),
                NodeKind::Text => self.add_text(node.bytes.clone()),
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
    fn pass_front_matter(&mut self, node: &TexNode) {
        if self.scope != DOCUMENT {
            return;
        }
        self.has_met_heading |= matches!(node.kind, NodeKind::Command(TexRole::Heading(_)));
        let is_front_matter =
            node.kind == NodeKind::Command(TexRole::FrontMatter) || node.is_named("abstract frontmatter");
        if (is_front_matter || node.name == b"maketitle") && !self.has_met_heading {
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
            self.push(Class::Word, piece.clone(), NodeKind::Text, &[], self.atoms.text[piece].into());
        }
    }
}
