//! Names the changes that leave no mark on the page, so that none is silent.

use foldhash::{HashMap, HashSet};

use super::atom::{Atoms, Class, Room};
use super::links::AtomLinks;
use crate::pair::{Pair, Side};
use crate::structure::latex::{Macros, NodeKind, Parser, TexRole, TexTree};
use crate::text::{self, lines};
use crate::{Papers, printable};

/// Enough to know a piece of source by.
const MAX_QUOTED: usize = 40;

/// The changes to one thing, such as all `\vspace` commands or the definition of one macro.
struct Subject {
    name: String,
    /// The atoms that only one side has.
    atoms: Pair<Vec<usize>>,
}

/// `unprinted` are deleted atoms for which no text or no place was found.
pub(super) fn list(
    papers: &Papers,
    atoms: &Pair<Atoms>,
    trees: &Pair<TexTree>,
    links: &AtomLinks,
    unprinted: &[usize],
) -> Vec<String> {
    let mut found = Pair::from_fn(|side| unmarked(&atoms[side], links, side));
    found.old.extend(unprinted.iter().filter(|&&atom| atoms.old.list[atom].prints()));
    cancel_reordered(atoms, &mut found);
    let mut subjects: Vec<Subject> = Vec::new();
    let mut indices: HashMap<String, usize> = HashMap::default();
    for side in [Side::New, Side::Old] {
        for &atom in &found[side] {
            let name = subject(&atoms[side], atom);
            let index = *indices.entry(name.clone()).or_insert(subjects.len());
            if index == subjects.len() {
                subjects.push(Subject { name, atoms: Pair::default() });
            }
            subjects[index].atoms[side].push(atom);
        }
    }
    let mut lines: Vec<String> = subjects.iter().map(|subject| subject.line(papers, atoms)).collect();
    lines.extend(papers.differences());
    if comments(atoms.old.text, &trees.old) != comments(atoms.new.text, &trees.new) {
        lines.push("comments differ".to_owned());
    }
    lines
}

/// Atoms in a row that only one side has.
struct ChangedRun<'r> {
    indices: &'r [usize],
    side: Side,
    /// Whether any of them prints, and so gets a mark.
    is_marked: bool,
}

/// The changed atoms that print nothing, unless they came or went with text that is marked.
fn unmarked(atoms: &Atoms, links: &AtomLinks, side: Side) -> Vec<usize> {
    let changed: Vec<usize> = (0..atoms.list.len()).filter(|&atom| !links.is_linked(side, atom)).collect();
    let mut unmarked = Vec::new();
    for indices in changed.chunk_by(|&first, &second| first + 1 == second) {
        let run = ChangedRun { indices, side, is_marked: indices.iter().any(|&atom| atoms.list[atom].prints()) };
        unmarked.extend(indices.iter().filter(|&&atom| needs_naming(atoms, links, atom, &run)));
    }
    unmarked
}

/// Whether a reader could miss the change of one atom of a `run`.
fn needs_naming(atoms: &Atoms, links: &AtomLinks, index: usize, run: &ChangedRun) -> bool {
    let atom = &atoms.list[index];
    let is_linked = |atom: usize| links.is_linked(run.side, atom);
    match atom.class {
        _ if atom.kind == NodeKind::Command(TexRole::Document) => false,
        Class::Break | Class::CellEnd => false,
        Class::Open | Class::Close if may_print_data(atoms, index) => true,
        Class::Open => {
            let mut held = atoms.bounded_by(index).atoms.clone();
            let holds_kept_text = held.any(|atom| atoms.list[atom].prints() && is_linked(atom));
            atom.kind != NodeKind::Group && (!run.is_marked || holds_kept_text)
        }
        // A scope that came or went is named by its start. This is one that both sides open, and that ends elsewhere.
        Class::Close => !run.is_marked && is_linked(atoms.bounded_by(index).open()),
        // An unknown command is coloured, but may print nothing.
        Class::Block => {
            run.side == Side::New && atom.kind == NodeKind::Command(TexRole::Unknown) && run.indices.len() == 1
        }
        Class::Silent => {
            let may_act_elsewhere = atoms.scope_of(index).room == Room::Preamble
                || matches!(atom.kind, NodeKind::Command(TexRole::Definition | TexRole::Unknown | TexRole::Include));
            let is_unclosed_formula = matches!(atom.kind, NodeKind::Formula { .. });
            !run.is_marked || may_act_elsewhere || is_unclosed_formula
        }
        _ => !run.is_marked,
    }
}

/// Whether the edge of a macro holds further arguments, which take no colour and yet may be printed.
fn may_print_data(atoms: &Atoms, edge: usize) -> bool {
    let braces = atoms.source(edge).iter().filter(|byte| b"{}".contains(byte)).count();
    braces > 1 && matches!(atoms.list[edge].kind, NodeKind::Command(TexRole::Macro | TexRole::Unknown))
}

/// Lines of the preamble that only changed places mean what they did.
fn cancel_reordered(atoms: &Pair<Atoms>, found: &mut Pair<Vec<usize>>) {
    let key_in_preamble = |side: Side, atom: usize| {
        (atoms[side].scope_of(atom).room == Room::Preamble).then_some(atoms[side].list[atom].key)
    };
    let keys: Pair<HashSet<u32>> =
        Pair::from_fn(|side| found[side].iter().filter_map(|&atom| key_in_preamble(side, atom)).collect());
    for side in Side::BOTH {
        found[side].retain(|&atom| key_in_preamble(side, atom).is_none_or(|key| !keys[side.other()].contains(&key)));
    }
}

/// What an atom is called in a message.
fn subject(atoms: &Atoms, index: usize) -> String {
    let atom = &atoms.list[index];
    let source = atoms.source(index);
    let name = printable(atom.name);
    match atom.kind {
        NodeKind::Command(TexRole::Definition) => format!("the definition of {}", head(defined_name(source))),
        NodeKind::Command(_) if matches!(atom.name, b"usepackage" | b"RequirePackage") => {
            let package = source.rsplit(|&byte| byte == b'{').next().unwrap_or_default();
            format!("\\{name}{{{}", printable(package))
        }
        NodeKind::Command(_) => format!("\\{name}"),
        NodeKind::Environment(_) => format!("\\begin{{{name}}}"),
        _ => format!("\"{}\"", head(source)),
    }
}

/// The `\R` of `\global\def\R{...}`.
fn defined_name(source: &[u8]) -> &[u8] {
    let definition =
        Parser::new(source, Macros::default()).find(|node| node.kind == NodeKind::Command(TexRole::Definition));
    definition.map_or(source, |definition| &source[definition.inner])
}

/// The start of some source's first line, safe to print.
fn head(source: &[u8]) -> String {
    let line = lines::without_newline(lines::split(source.trim_ascii()).next().unwrap_or_default());
    printable(&line[..text::head_len(line, MAX_QUOTED)])
}

impl Subject {
    fn line(&self, papers: &Papers, atoms: &Pair<Atoms>) -> String {
        let (side, verb) = match self.atoms.as_ref().map(Vec::is_empty) {
            Pair { old: true, .. } => (Side::New, "added"),
            Pair { new: true, .. } => (Side::Old, "removed"),
            _ => (Side::New, "changed"),
        };
        let place = papers.sides[side].place(atoms[side].list[self.atoms[side][0]].bytes.start);
        match self.atoms.as_ref().map(Vec::len).larger() {
            1 => format!("{place}: {} was {verb}", self.name),
            count => format!("{place}: {} was {verb}, in {count} places", self.name),
        }
    }
}

/// The words of all comments.
fn comments<'t>(text: &'t [u8], tree: &TexTree) -> Vec<&'t [u8]> {
    let mut words = Vec::new();
    for node in &tree.nodes {
        node.for_each(&mut |node| {
            if node.kind == NodeKind::Comment {
                let pieces = node.source(text).split(|&byte| byte.is_ascii_whitespace() || byte == b'%');
                words.extend(pieces.filter(|word| !word.is_empty()));
            }
        });
    }
    words
}
