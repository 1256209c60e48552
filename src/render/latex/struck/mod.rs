//! Writes deleted text anew, from commands that are safe anywhere: it steps no counter, sets no label, and needs
//! no macro or figure that may be gone.
//!
//! This file writes words and goes through nodes, `commands` and `formula` write those two kinds of node, and `run`
//! gathers the result. `inventory` knows what the new paper still defines.

mod commands;
mod formula;
mod inventory;
mod run;

use std::collections::BTreeSet;
use std::ops::Range;

use bstr::ByteSlice;
use inventory::PaperInventory;
use run::StruckFace;
pub(super) use run::{StruckRun, Surroundings};

use super::alphabet::Alphabet;
use super::atom::{Atoms, Class, Room, TexScope};
use super::cut;
use crate::pair::Pair;
use crate::structure::latex::{Holds, Macros, NodeKind, TexMode, TexNode, TexRole, TexTree};
use crate::text::{self, lines};

/// A macro that grows by more bytes than this calls itself.
const MAX_GROWTH: usize = 20_000;
/// A macro that stands on more layers of others than this calls itself.
const MAX_LAYERS: usize = 8;

pub(super) struct Striker<'s> {
    pub alphabet: Alphabet,
    old: &'s Atoms<'s>,
    new: PaperInventory<'s>,
    old_macros: Macros,
    /// The commands in deleted formulas that the new paper never names.
    gone: BTreeSet<Vec<u8>>,
    /// How many macros the text at hand lies within.
    layers: usize,
    /// How many more bytes the macros of the atom at hand may expand to.
    bytes_left: usize,
}

impl<'s> Striker<'s> {
    pub fn new(atoms: &'s Pair<Atoms<'s>>, trees: &'s Pair<TexTree<'s>>) -> Self {
        let Pair { old, new } = Pair::from_fn(|side| PaperInventory::of(atoms[side].text, &trees[side]));
        Striker {
            old: &atoms.old,
            alphabet: Alphabet::new(&atoms.new, old.packages.is_subset(&new.packages)),
            new,
            old_macros: trees.old.macros.clone(),
            gone: BTreeSet::new(),
            layers: 0,
            bytes_left: 0,
        }
    }

    /// What defines the commands that are `gone`, unless a package does.
    pub fn stand_ins(&self) -> Vec<u8> {
        self.gone.iter().flat_map(|name| [b"\\BDgone{", &name[..], b"}"].concat()).collect()
    }

    pub fn add_atoms(&mut self, run: Range<usize>, out: &mut StruckRun) {
        let old = self.old;
        for index in run.clone() {
            let atom = &old.list[index];
            if index > run.start && old.starts_source_line(index) {
                out.end_source_line();
            }
            if atom.is_spaced {
                out.space();
            }
            out.face = face_at(old, index);
            self.bytes_left = MAX_GROWTH + MAX_LAYERS * atom.bytes.len();
            match atom.class {
                Class::Word => self.add_word(old.source(index), out),
                Class::Block if old.scope_of(index).room == Room::DisplayRows => {
                    self.add_source(&[b"\\[", old.source(index), b"\\]"].concat(), out);
                }
                Class::Inline | Class::Block | Class::Picture => self.add_source(old.source(index), out),
                Class::Break | Class::RowEnd => out.end_paragraph(),
                Class::Item => out.start_item(),
                Class::CellEnd => out.end_cell(),
                Class::Open | Class::Close => add_edge(old.bounded_by(index), atom.class, out),
                Class::Silent if atom.kind == NodeKind::Command(TexRole::LineBreak) => out.end_source_line(),
                Class::Silent => {}
            }
        }
    }

    fn add_word(&self, source: &[u8], out: &mut StruckRun) {
        if source.contains(&b'\\') {
            return out.word(&self.alphabet.word(source));
        }
        for chunk in chunks(source) {
            out.word(&self.alphabet.word(chunk));
            if chunk.len() < source.len() || chunk.chars().any(text::needs_no_space_beside) {
                out.allow_break();
            }
        }
    }

    /// Adds source as it was typed, in a typewriter's face.
    fn add_typed(&self, source: &[u8], out: &mut StruckRun) {
        for (index, word) in source.split(u8::is_ascii_whitespace).enumerate() {
            if index > 0 {
                out.space();
            }
            for chunk in chunks(word) {
                out.word(&self.alphabet.typed(chunk));
                if chunk.len() < word.len() {
                    out.allow_break();
                }
            }
        }
    }

    /// Adds what some LaTeX prints.
    fn add_source(&mut self, source: &[u8], out: &mut StruckRun) {
        let nodes = self.old_macros.read(source, TexMode::Text);
        self.add_nodes(source, &nodes, out);
    }

    fn add_nodes(&mut self, text: &[u8], nodes: &[TexNode], out: &mut StruckRun) {
        let outer_face = out.face;
        for node in nodes {
            let source = node.source(text);
            match node.kind {
                NodeKind::Comment => {}
                NodeKind::Text => self.add_text(source, out),
                NodeKind::Break => out.end_paragraph(),
                NodeKind::Sign if source == b"&" => out.end_cell(),
                NodeKind::Sign => self.add_typed(source, out),
                NodeKind::Group | NodeKind::Argument(_) => self.add_nodes(text, &node.children, out),
                NodeKind::Formula { is_display } => self.add_formula(&text[node.inner.clone()], is_display, out),
                NodeKind::Verbatim { is_display: false } => self.add_typed(&text[node.inner.clone()], out),
                NodeKind::Verbatim { is_display: true } => self.add_lines(&text[node.inner.clone()], out),
                NodeKind::Environment(Holds::Picture) => self.add_drawing(text, node, out),
                NodeKind::Environment(Holds::Unknown) => self.add_lines(&text[node.inner.clone()], out),
                NodeKind::Environment(_) => {
                    out.end_paragraph();
                    self.add_nodes(text, node.body(), out);
                    out.end_paragraph();
                }
                NodeKind::Command(role) => self.add_command(text, node, role, out),
            }
        }
        out.face = outer_face;
    }

    fn add_text(&self, source: &[u8], out: &mut StruckRun) {
        for (index, word) in source.split(|&byte| cut::is_space(byte)).enumerate() {
            if index > 0 {
                out.space();
            }
            self.add_word(word, out);
        }
    }

    fn add_lines(&self, source: &[u8], out: &mut StruckRun) {
        for line in lines::split(source) {
            out.end_paragraph();
            self.add_typed(line.trim_ascii(), out);
        }
        out.end_paragraph();
    }
}

fn add_edge(scope: &TexScope, edge: Class, out: &mut StruckRun) {
    match (scope.kind, edge) {
        (NodeKind::Command(TexRole::Note), Class::Open) => {
            out.space();
            out.word(b"[note:");
            out.space();
        }
        (NodeKind::Command(TexRole::Note), _) => out.word(b"]"),
        (NodeKind::Command(TexRole::Heading(_)), Class::Open) => out.start_heading(),
        (NodeKind::Command(TexRole::Item | TexRole::Span), _) => out.space(),
        _ if scope.is_in_line() => {}
        _ => out.end_paragraph(),
    }
}

/// The face that the scopes around an old atom give it.
fn face_at(atoms: &Atoms, atom: usize) -> StruckFace {
    let mut face = StruckFace::default();
    for scope in atoms.around(atom).filter(|scope| scope.parent.is_some()) {
        let first = &atoms.list[scope.atoms.start];
        face = face.with(if scope.is_heading() { b"textbf" } else { scope.name });
        if first.kind == NodeKind::Command(TexRole::Font) {
            face = face.with(first.name);
        }
    }
    face
}

/// A struck word cannot be hyphenated, so a long one is cut, after punctuation where it has some.
fn chunks(mut word: &[u8]) -> Vec<&[u8]> {
    const MAX_CHARACTERS: usize = 20;
    let mut chunks = Vec::new();
    while !word.is_empty() {
        let mut len = text::head_len(word, MAX_CHARACTERS).max(1);
        if len < word.len()
            && let Some(sign @ 1..) = word[..len].rfind_byteset(b"-/.,:_")
        {
            len = sign + 1;
        }
        chunks.push(&word[..len]);
        word = &word[len..];
    }
    chunks
}
