//! The atoms that lie between two links of one flow, and which of those can be linked too.

use super::Sides;
use super::atom::Class;
use super::links::{Flow, Links};
use crate::engine::subsequence;
use crate::pair::{Pair, Side};

/// Fewer words in a row are equal by chance, and leaving them unmarked would only shred a rewritten sentence.
const MIN_SHARED_WORDS: usize = 3;

/// Text that keeps one part in this many was reworded and not replaced. There a term is kept by itself, if it is longer
/// than "of the" and "which".
const REWORDED_SHARE: usize = 4;
const MIN_TERM_BYTES: usize = 7;
/// So few atoms are a title or a phrase, in which equal ends are no chance.
const MAX_SHORT: usize = 10;

pub(super) struct Gap {
    pub flow: Flow,
    /// The links around it. At the ends of a flow there is none.
    pub before: Option<Pair<usize>>,
    pub after: Option<Pair<usize>>,
    /// In order. What moved out of the gap or into it is not among them.
    pub atoms: Pair<Vec<usize>>,
}

/// Every gap that holds an atom.
pub(super) fn all(links: &Links) -> Vec<Gap> {
    let members = Pair::from_fn(|side| {
        let mut members = vec![Vec::new(); links.moves.len() + 1];
        for (atom, flow) in links.flows[side].iter().enumerate() {
            members[flow.map_or(0, |index| index + 1)].push(atom);
        }
        members
    });
    let mut gaps = Vec::new();
    for (index, (old, new)) in members.old.iter().zip(&members.new).enumerate() {
        let mut rest = Pair::new(&old[..], &new[..]);
        let mut before = None;
        while rest.any(|rest| !rest.is_empty()) {
            let sizes =
                Pair::from_fn(|side| rest[side].iter().take_while(|&&atom| !links.is_linked(side, atom)).count());
            let after = rest.old.get(sizes.old).and_then(|&old| Some(Pair::new(old, links.partners.old[old]?)));
            if sizes.sum() > 0 {
                let atoms = Pair::from_fn(|side| rest[side][..sizes[side]].to_vec());
                gaps.push(Gap { flow: index.checked_sub(1), before, after, atoms });
            }
            rest = Pair::from_fn(|side| rest[side].get(sizes[side] + 1..).unwrap_or_default());
            before = after;
        }
    }
    gaps
}

/// Each step works in the gaps that the one before has left.
pub(super) fn fill(atoms: &Sides, links: &mut Links) {
    for step in [link_text, link_enclosures, link_markup] {
        for mut gap in all(links) {
            for side in Side::BOTH {
                gap.atoms[side].retain(|&atom| !super::tables::holds(&atoms[side], atom));
            }
            if gap.atoms.all(|atoms| !atoms.is_empty()) {
                for link in step(atoms, &gap) {
                    links.link(link, gap.flow);
                }
            }
        }
    }
}

/// The runs that some atoms of both sides have in common, in order. Equal ends are taken first.
pub(super) fn common_runs(atoms: &Sides, lists: Pair<&[usize]>) -> Vec<Vec<Pair<usize>>> {
    let keys: Pair<Vec<u32>> =
        Pair::from_fn(|side| lists[side].iter().map(|&atom| atoms[side].list[atom].key).collect());
    let tail = keys.old.iter().rev().zip(keys.new.iter().rev()).take_while(|(old, new)| old == new).count();
    let heads = keys.slices().map(|keys| &keys[..keys.len() - tail]);
    let mut runs: Vec<(Pair<usize>, usize)> = Vec::new();
    if heads.all(|head| !head.is_empty()) {
        runs.extend(subsequence::bounded(heads).iter().map(|found| (found.start, found.len)));
    }
    runs.push((heads.map(<[u32]>::len), tail));
    let links = |(start, len): (Pair<usize>, usize)| {
        (0..len).map(|at| Pair::from_fn(|side| lists[side][start[side] + at])).collect()
    };
    runs.into_iter().filter(|&(_, len)| len > 0).map(links).collect()
}

/// Text that the comparison gave up for the reader's sake, where there is enough of it or it touches a link.
fn link_text(atoms: &Sides, gap: &Gap) -> Vec<Pair<usize>> {
    let printing: Pair<Vec<usize>> =
        Pair::from_fn(|side| gap.atoms[side].iter().copied().filter(|&atom| atoms[side].list[atom].prints()).collect());
    let mut runs = common_runs(atoms, printing.slices());
    let size_of = |run: &[Pair<usize>]| run.iter().map(|link| atoms.new.list[link.new].size).sum::<usize>();
    let sizes = Pair::from_fn(|side| printing[side].iter().map(|&atom| atoms[side].list[atom].size).sum::<usize>());
    let is_reworded = REWORDED_SHARE * runs.iter().map(|run| size_of(run)).sum::<usize>() >= sizes.smaller();
    runs.retain(|run| {
        let is_word = |link: &&Pair<usize>| atoms.new.source(link.new).iter().any(|byte| !byte.is_ascii_punctuation());
        let follows = |first: Pair<usize>, second: Pair<usize>| first.map(|at| at + 1) == second;
        let is_at_edge = printing.as_ref().map(|printing| printing[0]) == run[0]
            || printing.as_ref().map(|printing| printing[printing.len() - 1]) == run[run.len() - 1];
        run.iter().filter(is_word).count() >= MIN_SHARED_WORDS
            || (is_reworded && size_of(run) >= MIN_TERM_BYTES)
            || run.iter().any(|link| !atoms.new.list[link.new].is_inline())
            || gap.before.is_some_and(|before| follows(before, run[0]))
            || gap.after.is_some_and(|after| follows(run[run.len() - 1], after))
            || (printing.all(|printing| printing.len() <= MAX_SHORT) && is_at_edge)
    });
    runs.concat()
}

/// The ends of the scopes around the link before the gap, and the starts of those around the link after it.
fn link_enclosures(atoms: &Sides, gap: &Gap) -> Vec<Pair<usize>> {
    let edges = |link: Option<Pair<usize>>, class: Class| {
        let of_side = |side: Side| -> Vec<usize> {
            let scopes =
                link.into_iter().flat_map(|link| atoms[side].around(link[side])).filter(|scope| scope.parent.is_some());
            let edges = scopes.map(|scope| if class == Class::Open { scope.atoms.start - 1 } else { scope.atoms.end });
            let mut edges: Vec<usize> = edges.filter(|edge| gap.atoms[side].binary_search(edge).is_ok()).collect();
            edges.sort_unstable();
            edges
        };
        common_runs(atoms, Pair::from_fn(of_side).slices()).concat()
    };
    [edges(gap.before, Class::Close), edges(gap.after, Class::Open)].concat()
}

/// All else that prints nothing. A scope that lies within the gap is linked at both ends or at neither.
fn link_markup(atoms: &Sides, gap: &Gap) -> Vec<Pair<usize>> {
    let markup: Pair<Vec<usize>> = Pair::from_fn(|side| {
        gap.atoms[side].iter().copied().filter(|&atom| !atoms[side].list[atom].prints()).collect()
    });
    let found = common_runs(atoms, markup.slices()).concat();
    let is_whole = |link: &Pair<usize>| {
        let class = atoms.new.list[link.new].class;
        if !matches!(class, Class::Open | Class::Close) {
            return true;
        }
        let held = Pair::from_fn(|side| atoms[side].bounded_by(link[side]).atoms.clone());
        let other_end = held.map(|held| if class == Class::Open { held.end } else { held.start - 1 });
        let is_outside = |side: Side| gap.atoms[side].binary_search(&other_end[side]).is_err();
        found.binary_search(&other_end).is_ok() || Side::BOTH.into_iter().all(is_outside)
    };
    found.iter().copied().filter(is_whole).collect()
}
