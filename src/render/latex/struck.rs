//! Writes deleted text anew, from commands that are safe anywhere: it steps no counter, sets no label, and needs
//! no macro or figure that may be gone.

use std::collections::BTreeSet;
use std::ops::Range;

use bstr::ByteSlice;

use super::alphabet::Alphabet;
use super::atom::{Atoms, Class, Room, Scope};
use super::inventory::Inventory;
use super::line::{Face, Struck};
use super::{Sides, words};
use crate::pair::Pair;
use crate::structure::latex::{self, Body, Kind, Macros, Node, Role, Tree};
use crate::text::{self, lines};

/// A macro that grows by more bytes than this calls itself.
const MAX_GROWTH: usize = 20_000;
/// So does one that stands on more layers of others than this.
pub(super) const MAX_LAYERS: usize = 8;

pub(super) struct Striker<'s> {
    old: &'s Atoms<'s>,
    pub alphabet: Alphabet,
    pub new: Inventory<'s>,
    pub old_macros: Macros,
    /// The commands in deleted formulas that the new paper never names.
    pub gone: BTreeSet<Vec<u8>>,
    /// How many macros the text at hand lies within, and how many more bytes those of its atom may give.
    pub depth: usize,
    pub budget: usize,
}

impl<'s> Striker<'s> {
    pub fn new(atoms: &'s Sides<'s>, trees: &'s Pair<Tree<'s>>) -> Self {
        let Pair { old, new } = Pair::from_fn(|side| Inventory::of(atoms[side].text, &trees[side]));
        Striker {
            old: &atoms.old,
            alphabet: Alphabet::new(&atoms.new, old.packages.is_subset(&new.packages)),
            new,
            old_macros: trees.old.macros.clone(),
            gone: BTreeSet::new(),
            depth: 0,
            budget: 0,
        }
    }

    /// What defines the commands that are `gone`, unless a package does.
    pub fn stand_ins(&self) -> Vec<u8> {
        self.gone.iter().flat_map(|name| [b"\\BDgone{", &name[..], b"}"].concat()).collect()
    }

    pub fn add_atoms(&mut self, run: Range<usize>, out: &mut Struck) {
        let old = self.old;
        for index in run.clone() {
            let atom = &old.list[index];
            if index > run.start
                && lines::count_newlines(&old.text[old.list[index - 1].bytes.end..atom.bytes.start]) > 0
            {
                out.end_source_line();
            }
            if atom.is_spaced {
                out.space();
            }
            out.face = face_at(old, index);
            match atom.class {
                Class::Word => self.add_word(old.source(index), out),
                Class::Block if old.scope_of(index).room == Room::Rows => {
                    self.add_source(&[b"\\[", old.source(index), b"\\]"].concat(), out);
                }
                Class::Inline | Class::Block | Class::Picture => {
                    self.budget = MAX_GROWTH + MAX_LAYERS * atom.bytes.len();
                    self.add_source(old.source(index), out);
                }
                Class::Break | Class::RowEnd => out.end_paragraph(),
                Class::Item => out.start_item(),
                Class::CellEnd => out.separate("\\textbar{}"),
                Class::Open | Class::Close => add_edge(old.bounded_by(index), atom.class, out),
                Class::Silent if atom.kind == Kind::Command(Role::LineBreak) => out.end_source_line(),
                Class::Silent => {}
            }
        }
    }

    fn add_word(&self, source: &[u8], out: &mut Struck) {
        if source.contains(&b'\\') {
            return out.word(&self.alphabet.word(source));
        }
        for chunk in chunks(source) {
            out.word(&self.alphabet.word(chunk));
            out.allow_break(chunk.len() < source.len() || chunk.chars().any(text::needs_no_space_beside));
        }
    }

    pub fn add_typed(&self, source: &[u8], out: &mut Struck) {
        for (index, word) in source.split(u8::is_ascii_whitespace).enumerate() {
            if index > 0 {
                out.space();
            }
            for chunk in chunks(word) {
                out.word(&self.alphabet.typed(chunk));
                out.allow_break(chunk.len() < word.len());
            }
        }
    }

    pub fn add_source(&mut self, source: &[u8], out: &mut Struck) {
        let tree = latex::parse(source, std::mem::take(&mut self.old_macros));
        self.old_macros = tree.macros;
        self.add_nodes(source, &tree.nodes, out);
    }

    pub fn add_nodes(&mut self, text: &[u8], nodes: &[Node], out: &mut Struck) {
        let outer_face = out.face;
        for node in nodes {
            let source = &text[node.bytes.clone()];
            match node.kind {
                Kind::Comment => {}
                Kind::Text => self.add_text(source, out),
                Kind::Break => out.end_paragraph(),
                Kind::Sign if source == b"&" => out.separate("\\textbar{}"),
                Kind::Sign => self.add_typed(source, out),
                Kind::Group | Kind::Argument(_) => self.add_nodes(text, &node.children, out),
                Kind::Formula { is_display } => self.add_formula(text, node, is_display, out),
                Kind::Verbatim { is_display: false } => self.add_typed(&text[node.inner.clone()], out),
                Kind::Verbatim { is_display: true } => self.add_lines(&text[node.inner.clone()], out),
                Kind::Environment(Body::Picture) => self.add_drawing(text, node, out),
                Kind::Environment(Body::Unknown) => self.add_lines(&text[node.inner.clone()], out),
                Kind::Environment(_) => {
                    out.end_paragraph();
                    self.add_nodes(text, node.body(), out);
                    out.end_paragraph();
                }
                Kind::Command(role) => self.add_command(text, node, role, out),
            }
        }
        out.face = outer_face;
    }

    pub fn add_text(&self, source: &[u8], out: &mut Struck) {
        for (index, word) in source.split(|&byte| words::is_space(byte)).enumerate() {
            if index > 0 {
                out.space();
            }
            self.add_word(word, out);
        }
    }

    fn add_lines(&self, source: &[u8], out: &mut Struck) {
        for line in lines::split(source) {
            out.end_paragraph();
            self.add_typed(line.trim_ascii(), out);
        }
        out.end_paragraph();
    }
}

fn add_edge(scope: &Scope, edge: Class, out: &mut Struck) {
    match (scope.kind, edge) {
        (Kind::Command(Role::Note), Class::Open) => {
            out.space();
            out.word(b"[note:");
            out.space();
        }
        (Kind::Command(Role::Note), _) => out.word(b"]"),
        (Kind::Command(Role::Heading(_)), Class::Open) => out.start_heading(),
        (Kind::Command(Role::Item | Role::Span), _) => out.space(),
        _ if scope.is_in_line() => {}
        _ => out.end_paragraph(),
    }
}

/// The face that the scopes around an old atom give it.
fn face_at(atoms: &Atoms, atom: usize) -> Face {
    let mut face = Face::default();
    for scope in atoms.around(atom).filter(|scope| scope.parent.is_some()) {
        let first = &atoms.list[scope.atoms.start];
        face = face.with(if scope.is_heading() { b"textbf" } else { scope.name });
        if first.kind == Kind::Command(Role::Font) {
            face = face.with(first.name);
        }
    }
    face
}

/// A struck word cannot be hyphenated, so a long one is cut, after punctuation where it has some.
fn chunks(mut word: &[u8]) -> impl Iterator<Item = &[u8]> {
    const MAX_CHARACTERS: usize = 20;
    std::iter::from_fn(move || {
        let mut len = text::head_len(word, MAX_CHARACTERS).max(word.len().min(1));
        if len < word.len() {
            len = word[..len].rfind_byteset(b"-/.,:_").filter(|&sign| sign > 0).map_or(len, |sign| sign + 1);
        }
        word.split_off(..len).filter(|chunk| !chunk.is_empty())
    })
}
