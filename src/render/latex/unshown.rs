//! Names the changes that leave no mark on the page, so that none is silent.

use foldhash::HashMap;

use super::Sides;
use super::atom::{Atoms, Class, Room};
use super::links::Links;
use crate::pair::{Pair, Side};
use crate::structure::latex::{Kind, Role, Tree};
use crate::{Papers, printable, text};

/// The changes to one thing, such as all `\vspace` commands or the definition of one macro.
struct Subject {
    name: String,
    /// The atoms that only one side has.
    atoms: Pair<Vec<usize>>,
}

/// `unprinted` are deleted atoms for which no text or no place was found.
pub(super) fn list(
    papers: &Papers,
    atoms: &Sides,
    trees: &Pair<Tree>,
    links: &Links,
    unprinted: &[usize],
) -> Vec<String> {
    let mut found = Pair::from_fn(|side| unmarked(&atoms[side], links, side));
    found.old.extend(unprinted.iter().filter(|&&atom| atoms.old.list[atom].prints()));
    cancel_reordered(atoms, &mut found);
    let mut subjects: Vec<Subject> = Vec::new();
    let mut places: HashMap<String, usize> = HashMap::default();
    for side in [Side::New, Side::Old] {
        for &atom in &found[side] {
            let name = subject(&atoms[side], atom);
            let place = *places.entry(name.clone()).or_insert(subjects.len());
            if place == subjects.len() {
                subjects.push(Subject { name, atoms: Pair::default() });
            }
            subjects[place].atoms[side].push(atom);
        }
    }
    let mut lines: Vec<String> = subjects.iter().map(|subject| subject.line(papers, atoms)).collect();
    lines.extend(papers.differences());
    if comments(atoms.old.text, &trees.old) != comments(atoms.new.text, &trees.new) {
        lines.push("comments differ".to_owned());
    }
    lines
}

/// The changed atoms that print nothing, unless they came or went with text that is marked.
fn unmarked(atoms: &Atoms, links: &Links, side: Side) -> Vec<usize> {
    let changed: Vec<usize> = (0..atoms.list.len()).filter(|&atom| !links.is_linked(side, atom)).collect();
    let mut unmarked = Vec::new();
    for run in changed.chunk_by(|first, second| first + 1 == *second) {
        let is_marked = run.iter().any(|&atom| atoms.list[atom].prints());
        for &index in run {
            let atom = &atoms.list[index];
            let is_far_reaching =
                atom.kind == Kind::Command(Role::Definition) || atoms.scope_of(index).room == Room::Preamble;
            let is_unmarked = match atom.class {
                Class::Open | Class::Close if may_print_data(atoms, index) => true,
                Class::Break | Class::CellEnd | Class::Close => false,
                _ if atom.kind == Kind::Command(Role::Document) => false,
                // It is coloured, but may print nothing.
                Class::Block => side == Side::New && atom.kind == Kind::Command(Role::Unknown) && run.len() == 1,
                Class::Silent => {
                    is_far_reaching
                        || !is_marked
                        || matches!(atom.kind, Kind::Command(Role::Unknown | Role::Include) | Kind::Formula { .. })
                }
                Class::Open => {
                    let close = atoms.bounded_by(index).atoms.end;
                    let holds_kept_text =
                        (index..close).any(|held| atoms.list[held].prints() && links.is_linked(side, held));
                    (!is_marked || holds_kept_text) && atom.kind != Kind::Group
                }
                _ => !is_marked,
            };
            if is_unmarked || is_shifted_end(atoms, links, side, index, is_marked) {
                unmarked.push(index);
            }
        }
    }
    unmarked
}

/// Whether the edge of a macro holds further arguments, which take no colour and yet may be printed.
fn may_print_data(atoms: &Atoms, edge: usize) -> bool {
    let braces = atoms.source(edge).iter().filter(|byte| b"{}".contains(byte)).count();
    braces > 1 && matches!(atoms.list[edge].kind, Kind::Command(Role::Macro | Role::Unknown))
}

/// Whether a scope that both sides open now ends elsewhere, with no mark nearby.
fn is_shifted_end(atoms: &Atoms, links: &Links, side: Side, atom: usize, is_marked: bool) -> bool {
    atoms.list[atom].class == Class::Close && !is_marked && links.is_linked(side, atoms.scope_of(atom).atoms.start - 1)
}

/// Lines of the preamble that only changed places mean what they did.
fn cancel_reordered(atoms: &Sides, found: &mut Pair<Vec<usize>>) {
    let key_in_preamble = |side: Side, atom: usize| {
        (atoms[side].scope_of(atom).room == Room::Preamble).then_some(atoms[side].list[atom].key)
    };
    let keys: Pair<foldhash::HashSet<u32>> =
        Pair::from_fn(|side| found[side].iter().filter_map(|&atom| key_in_preamble(side, atom)).collect());
    for side in Side::BOTH {
        found[side].retain(|&atom| key_in_preamble(side, atom).is_none_or(|key| !keys[side.other()].contains(&key)));
    }
}

fn subject(atoms: &Atoms, index: usize) -> String {
    const MAX_QUOTED: usize = 40;
    let atom = &atoms.list[index];
    let source = atoms.source(index);
    let name = printable(atom.name);
    let first_operand = || {
        let rest = source[1 + atom.name.len()..]
            .trim_ascii_start()
            .strip_prefix(b"*")
            .unwrap_or(&source[1 + atom.name.len()..]);
        let rest = rest.trim_ascii_start().strip_prefix(b"{").unwrap_or(rest.trim_ascii_start());
        let len = 1
            + usize::from(rest.starts_with(b"\\"))
            + rest
                .iter()
                .skip(1 + usize::from(rest.starts_with(b"\\")))
                .take_while(|&&byte| byte.is_ascii_alphabetic() || byte == b'@')
                .count();
        printable(&rest[..len.min(rest.len())])
    };
    match atom.kind {
        Kind::Command(Role::Definition) => format!("the definition of {}", first_operand()),
        Kind::Command(_) if matches!(atom.name, b"usepackage" | b"RequirePackage") => {
            let package = source.rsplit(|&byte| byte == b'{').next().unwrap_or_default();
            format!("\\{name}{{{}", printable(package))
        }
        Kind::Command(_) => format!("\\{name}"),
        Kind::Environment(_) => format!("\\begin{{{name}}}"),
        _ => {
            let line = text::lines::without_newline(text::lines::split(source.trim_ascii()).next().unwrap_or_default());
            format!("\"{}\"", printable(&line[..text::head_len(line, MAX_QUOTED)]))
        }
    }
}

impl Subject {
    fn line(&self, papers: &Papers, atoms: &Sides) -> String {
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
fn comments<'t>(text: &'t [u8], tree: &Tree) -> Vec<&'t [u8]> {
    let mut words = Vec::new();
    for node in &tree.nodes {
        node.walk(&mut |node| {
            if node.kind == Kind::Comment {
                let pieces = text[node.bytes.clone()].split(|&byte| byte.is_ascii_whitespace() || byte == b'%');
                words.extend(pieces.filter(|word| !word.is_empty()));
            }
            true
        });
    }
    words
}
