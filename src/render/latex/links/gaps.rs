//! The atoms that lie between two links of one lane, and which of those can be linked too.

use super::{AtomLinks, Lane};
use crate::engine::subsequence;
use crate::pair::{Pair, Side};
use crate::render::latex::atom::{Atoms, Class, TexAtom, TexScope};
use crate::slices::common_suffix;

/// Fewer words in a row are equal by chance, and leaving them unmarked would only shred a rewritten sentence.
const MIN_SHARED_WORDS: usize = 3;
/// Text that keeps one part in this many was reworded and not replaced.
const REWORDED_SHARE: usize = 4;
/// In reworded text a term is kept by itself, if it is longer than "of the" and "which".
const MIN_TERM_BYTES: usize = 7;
/// So few atoms are a title or a phrase, in which equal ends are no chance.
const MAX_SHORT: usize = 10;

pub(in crate::render::latex) struct LinkGap {
    pub lane: Lane,
    /// The links around it. At the ends of a lane there is none.
    pub before: Option<Pair<usize>>,
    pub after: Option<Pair<usize>>,
    /// In order. What moved out of the gap or into it is not among them.
    pub atoms: Pair<Vec<usize>>,
}

impl LinkGap {
    fn has(&self, side: Side, atom: usize) -> bool {
        self.atoms[side].binary_search(&atom).is_ok()
    }

    fn atoms_where(&self, atoms: &Pair<Atoms>, is_wanted: impl Fn(&TexAtom) -> bool) -> Pair<Vec<usize>> {
        Pair::from_fn(|side| self.atoms[side].iter().copied().filter(|&at| is_wanted(&atoms[side].list[at])).collect())
    }
}

impl AtomLinks {
    /// Every gap that holds an atom, lane by lane.
    pub fn gaps(&self) -> Vec<LinkGap> {
        let mut unmoved: Pair<Vec<usize>> = Pair::default();
        let mut moved: Vec<Pair<Vec<usize>>> = vec![Pair::default(); self.moves.len()];
        for side in Side::BOTH {
            for (atom, &lane) in self.lanes[side].iter().enumerate() {
                match lane {
                    Lane::Unmoved => unmoved[side].push(atom),
                    Lane::Move(index) => moved[index][side].push(atom),
                }
            }
        }
        let mut gaps = Vec::new();
        self.add_gaps(Lane::Unmoved, unmoved.slices(), &mut gaps);
        for (index, atoms) in moved.iter().enumerate() {
            self.add_gaps(Lane::Move(index), atoms.slices(), &mut gaps);
        }
        gaps
    }

    /// Adds the gaps among the `atoms` of one lane.
    fn add_gaps(&self, lane: Lane, mut atoms: Pair<&[usize]>, gaps: &mut Vec<LinkGap>) {
        let mut before = None;
        while atoms.any(|atoms| !atoms.is_empty()) {
            let unlinked =
                Pair::from_fn(|side| atoms[side].iter().take_while(|&&atom| !self.is_linked(side, atom)).count());
            let after = atoms.old.get(unlinked.old).and_then(|&old| Some(Pair::new(old, self.partners.old[old]?)));
            if unlinked.sum() > 0 {
                let atoms = Pair::from_fn(|side| atoms[side][..unlinked[side]].to_vec());
                gaps.push(LinkGap { lane, before, after, atoms });
            }
            atoms = Pair::from_fn(|side| atoms[side].get(unlinked[side] + 1..).unwrap_or_default());
            before = after;
        }
    }
}

/// Each step works in the gaps that the one before has left. Tables are linked already.
pub(super) fn fill(atoms: &Pair<Atoms>, links: &mut AtomLinks) {
    for step in [shared_text, shared_enclosures, shared_markup] {
        for mut gap in links.gaps() {
            for side in Side::BOTH {
                gap.atoms[side].retain(|&atom| !atoms[side].is_in_table(atom));
            }
            if gap.atoms.all(|atoms| !atoms.is_empty()) {
                for link in step(atoms, &gap) {
                    links.link(link, gap.lane);
                }
            }
        }
    }
}

/// The runs that two `lists` of atoms have in common, in order. Equal ends are taken first.
pub(super) fn common_runs(atoms: &Pair<Atoms>, lists: Pair<&[usize]>) -> Vec<Vec<Pair<usize>>> {
    let run = |start: Pair<usize>, len: usize| -> Vec<Pair<usize>> {
        (0..len).map(|step| Pair::from_fn(|side| lists[side][start[side] + step])).collect()
    };
    let keys: Pair<Vec<u32>> =
        Pair::from_fn(|side| lists[side].iter().map(|&atom| atoms[side].list[atom].key).collect());
    let tail = common_suffix(&keys.old, &keys.new);
    let heads = keys.slices().map(|keys| &keys[..keys.len() - tail]);
    let mut runs = Vec::new();
    if heads.all(|head| !head.is_empty()) {
        runs.extend(subsequence::bounded(heads).iter().map(|found| run(found.start, found.len)));
    }
    runs.push(run(heads.map(<[u32]>::len), tail));
    runs.retain(|run| !run.is_empty());
    runs
}

/// Text that the comparison gave up for the reader's sake, where there is enough of it or it touches a link.
fn shared_text(atoms: &Pair<Atoms>, gap: &LinkGap) -> Vec<Pair<usize>> {
    let printing = gap.atoms_where(atoms, |atom| atom.prints());
    let mut runs = common_runs(atoms, printing.slices());
    let size_of = |run: &[Pair<usize>]| run.iter().map(|link| atoms.new.list[link.new].size).sum::<usize>();
    let sizes = Pair::from_fn(|side| printing[side].iter().map(|&atom| atoms[side].list[atom].size).sum::<usize>());
    let is_reworded = REWORDED_SHARE * size_of(&runs.concat()) >= sizes.smaller();
    let is_short = printing.all(|printing| printing.len() <= MAX_SHORT);

    runs.retain(|run| {
        let (first, last) = (run[0], run[run.len() - 1]);
        let words = run.iter().filter(|link| !atoms.new.source(link.new).iter().all(u8::is_ascii_punctuation)).count();
        let is_term = is_reworded && size_of(run) >= MIN_TERM_BYTES;
        let holds_block = run.iter().any(|link| !atoms.new.list[link.new].is_inline());
        let touches_link = gap.before.map(next) == Some(first) || gap.after == Some(next(last));
        let is_at_edge = printing.slices().map(|atoms| atoms[0]) == first
            || printing.slices().map(|atoms| atoms[atoms.len() - 1]) == last;
        words >= MIN_SHARED_WORDS || is_term || holds_block || touches_link || (is_short && is_at_edge)
    });
    runs.concat()
}

fn next(link: Pair<usize>) -> Pair<usize> {
    link.map(|atom| atom + 1)
}

/// The ends of the scopes around the link before the gap, and the starts of those around the link after it.
fn shared_enclosures(atoms: &Pair<Atoms>, gap: &LinkGap) -> Vec<Pair<usize>> {
    let mut shared = Vec::new();
    if let Some(before) = gap.before {
        shared.extend(shared_edges(atoms, gap, before, |scope| scope.close()));
    }
    if let Some(after) = gap.after {
        shared.extend(shared_edges(atoms, gap, after, |scope| scope.open()));
    }
    shared
}

/// Of the scopes around a `link`, each `edge` that lies in the gap and that both sides have.
fn shared_edges(
    atoms: &Pair<Atoms>,
    gap: &LinkGap,
    link: Pair<usize>,
    edge: fn(&TexScope) -> usize,
) -> Vec<Pair<usize>> {
    let edges = Pair::from_fn(|side| {
        let scopes = atoms[side].around(link[side]).filter(|scope| scope.parent.is_some());
        let mut edges: Vec<usize> = scopes.map(edge).filter(|&edge| gap.has(side, edge)).collect();
        edges.sort_unstable();
        edges
    });
    common_runs(atoms, edges.slices()).concat()
}

/// All else that prints nothing. A scope that lies within the gap is linked at both ends or at neither.
fn shared_markup(atoms: &Pair<Atoms>, gap: &LinkGap) -> Vec<Pair<usize>> {
    let markup = gap.atoms_where(atoms, |atom| !atom.prints());
    let found = common_runs(atoms, markup.slices()).concat();
    let is_whole = |link: &Pair<usize>| {
        let other_end = match atoms.new.list[link.new].class {
            Class::Open => Pair::from_fn(|side| atoms[side].bounded_by(link[side]).close()),
            Class::Close => Pair::from_fn(|side| atoms[side].bounded_by(link[side]).open()),
            _ => return true,
        };
        let is_outside = !gap.has(Side::Old, other_end.old) && !gap.has(Side::New, other_end.new);
        is_outside || found.binary_search(&other_end).is_ok()
    };
    found.iter().copied().filter(is_whole).collect()
}
