//! Which atom became which.
//!
//! The usual comparison runs on a text that holds only what is printed, so that comments and markup cannot mislead it.
//! What it leaves is linked between its neighbours.

use std::ops::Range;

use super::atom::{Atoms, Class};
use super::{Sides, gaps, tables};
use crate::pair::{Pair, Side};
use crate::structure::latex::{Kind, Role};
use crate::{BlockKind, Error, FilePair, Input, Op, Options};

/// Less text than this is not worth the two labels of a move. It is about five words.
const MIN_MOVED_BYTES: usize = 25;
/// Where a face or heading came, went or changed around so few atoms, they are shown as replaced.
const MAX_RESTYLED: usize = 12;

/// Atoms that keep their order among each other: those of one move, or all that did not move.
pub(super) type Flow = Option<usize>;

pub(super) struct Move {
    pub atoms: Pair<Range<usize>>,
    /// The flow that it left.
    pub source: Flow,
}

pub(super) struct Links {
    /// For each atom, the one on the other side.
    pub partners: Pair<Vec<Option<usize>>>,
    /// For each atom.
    pub flows: Pair<Vec<Flow>>,
    /// In the new order.
    pub moves: Vec<Move>,
    /// The tables that both sides have.
    pub tables: Vec<tables::Table>,
}

impl Links {
    pub fn find(atoms: &Sides, options: &Options) -> Result<Self, Error> {
        let counts = atoms.as_ref().map(|atoms| atoms.list.len());
        let mut links = Links {
            partners: counts.map(|count| vec![None; count]),
            flows: counts.map(|count| vec![None; count]),
            moves: Vec::new(),
            tables: Vec::new(),
        };
        links.compare(atoms, options)?;
        links.tables = tables::relink(atoms, &mut links);
        links.settle_moves(atoms);
        gaps::fill(atoms, &mut links);
        for side in Side::BOTH {
            links.unlink_restyled(&atoms[side], side);
        }
        Ok(links)
    }

    pub fn link(&mut self, atoms: Pair<usize>, flow: Flow) {
        for side in Side::BOTH {
            self.partners[side][atoms[side]] = Some(atoms[side.other()]);
            self.flows[side][atoms[side]] = flow;
        }
    }

    pub fn unlink(&mut self, side: Side, atom: usize) {
        if let Some(partner) = self.partners[side][atom].take() {
            self.partners[side.other()][partner] = None;
        }
    }

    pub fn is_linked(&self, side: Side, atom: usize) -> bool {
        self.partners[side][atom].is_some()
    }

    /// Links the printing atoms that the comparison keeps. Their flows are for now the script's blocks.
    fn compare(&mut self, atoms: &Sides, options: &Options) -> Result<(), Error> {
        let printed = atoms.as_ref().map(Printed::of);
        let Pair { old, new } =
            printed.as_ref().map(|printed| Input::new("paper.txt", &printed.text).with_forced_text(true));
        let pairs = [FilePair::new(old, new)?];
        let options = Options { find_moves: options.find_moves, min_move: options.min_move, ..Options::default() };
        let script = crate::compare(&pairs, &options)?;
        for edit in script.files().flat_map(|file| file.edits()).filter(|edit| edit.op() == Op::Keep) {
            if edit.block().is_some_and(|block| script.blocks()[block].kind != BlockKind::Move) {
                continue;
            }
            let kept = Pair::new(edit.old_bytes(), edit.new_bytes());
            let Pair { old: olds, new: news } = Pair::from_fn(|side| printed[side].starting_in(&kept[side]));
            for &(start, new) in news {
                let old_start = start - kept.new.start + kept.old.start;
                let Ok(found) = olds.binary_search_by_key(&old_start, |&(start, _)| start) else { continue };
                let (_, old) = olds[found];
                if atoms.new.list[new].key == atoms.old.list[old].key {
                    self.link(Pair::new(old, new), edit.block());
                }
            }
        }
        Ok(())
    }

    /// Turns the script's blocks into moves, and gives every atom within one its flow.
    fn settle_moves(&mut self, atoms: &Sides) {
        let mut blocks: Vec<Vec<Pair<usize>>> = Vec::new();
        for new in 0..atoms.new.list.len() {
            if let (Some(old), Some(block)) = (self.partners.new[new], self.flows.new[new]) {
                blocks.resize(blocks.len().max(block + 1), Vec::new());
                blocks[block].push(Pair::new(old, new));
            }
        }
        self.flows.old.fill(None);
        self.flows.new.fill(None);
        blocks.retain(|block| {
            let size: usize = block.iter().map(|link| atoms.new.list[link.new].bytes.len()).sum();
            if size < MIN_MOVED_BYTES {
                block.iter().for_each(|link| self.unlink(Side::New, link.new));
            }
            size >= MIN_MOVED_BYTES
        });
        blocks.sort_by_key(|block| block[0].new);
        for block in &mut blocks {
            self.take_along(atoms, block);
            let span = |side: Side| {
                let places = block.iter().map(|link| link[side]);
                places.clone().min().unwrap_or(0)..places.max().map_or(0, |last| last + 1)
            };
            self.moves.push(Move { atoms: Pair::from_fn(span), source: None });
        }
        for side in Side::BOTH {
            // A move that lies within another is painted after it.
            let mut order: Vec<usize> = (0..self.moves.len()).collect();
            order.sort_by_key(|&index| std::cmp::Reverse(self.moves[index].atoms[side].len()));
            for index in order {
                let span = self.moves[index].atoms[side].clone();
                if side == Side::Old {
                    self.moves[index].source = self.flows.old[span.start];
                }
                for atom in span.filter(|&atom| self.partners[side][atom].is_none()) {
                    self.flows[side][atom] = Some(index);
                }
            }
        }
        for (index, block) in blocks.iter().enumerate() {
            block.iter().for_each(|&link| self.link(link, Some(index)));
        }
    }

    /// Adds to a move the markup at its edges, such as the `\section{` before its first word.
    fn take_along(&mut self, atoms: &Sides, block: &mut Vec<Pair<usize>>) {
        for (edge, step, stop) in [(block[0], -1, Class::Close), (block[block.len() - 1], 1, Class::Open)] {
            let mut at = edge;
            loop {
                at = at.map(|at| at.wrapping_add_signed(step));
                let Pair { old: Some(old), new: Some(new) } = Pair::from_fn(|side| atoms[side].list.get(at[side]))
                else {
                    break;
                };
                let is_free = Side::BOTH.iter().all(|&side| !self.is_linked(side, at[side]));
                let belongs = matches!(old.class, Class::Open | Class::Close | Class::Silent)
                    || (old.class == Class::Item && step < 0);
                if !is_free
                    || old.key != new.key
                    || !belongs
                    || old.class == stop
                    || old.kind == Kind::Command(Role::Document)
                {
                    break;
                }
                self.link(at, None);
                block.push(at);
            }
        }
    }

    /// A face that came or went around words that stayed would not show otherwise.
    fn unlink_restyled(&mut self, atoms: &Atoms, side: Side) {
        for scope in atoms.scopes.iter().filter(|scope| scope.parent.is_some() && scope.atoms.len() <= MAX_RESTYLED) {
            let is_style = matches!(scope.kind, Kind::Command(Role::Style | Role::Heading(_))) || scope.name == b"href";
            let is_new_font =
                |atom: usize| atoms.list[atom].kind == Kind::Command(Role::Font) && !self.is_linked(side, atom);
            if (is_style && !self.is_linked(side, scope.atoms.start - 1))
                || scope.atoms.clone().take(1).any(is_new_font)
            {
                for atom in scope.atoms.clone().filter(|&atom| atoms.list[atom].prints()) {
                    self.unlink(side, atom);
                }
            }
        }
    }
}

/// A paper as plain text: its words as they are, one made-up word for each other thing that prints, and no markup.
struct Printed {
    text: Vec<u8>,
    /// For each atom that prints, where it starts in `text` and its index.
    starts: Vec<(usize, usize)>,
}

impl Printed {
    fn starting_in(&self, bytes: &Range<usize>) -> &[(usize, usize)] {
        let [first, end] = [bytes.start, bytes.end].map(|at| self.starts.partition_point(|&(start, _)| start < at));
        &self.starts[first..end]
    }

    fn of(atoms: &Atoms) -> Self {
        /// A made-up word weighs by its length, up to enough for a move.
        const LENGTHS: std::ops::RangeInclusive<usize> = 7..=48;
        let mut text = Vec::with_capacity(atoms.text.len());
        let mut starts = Vec::with_capacity(atoms.list.len());
        for (index, atom) in atoms.list.iter().enumerate() {
            if !atom.prints() {
                let ends_line = !atoms.is_in_line(index) && atom.class != Class::CellEnd && atom.class != Class::Silent;
                if ends_line && !text.is_empty() && !text.ends_with(b"\n\n") {
                    text.extend(b"\n\n");
                }
                continue;
            }
            let source = atoms.source(index);
            let is_punctuation = source.iter().all(u8::is_ascii_punctuation) && atom.class == Class::Word;
            if text.last().is_some_and(|&last| last != b'\n') && (atom.is_spaced || !is_punctuation) {
                text.push(b' ');
            }
            starts.push((text.len(), index));
            if atom.class == Class::Word && !source.contains(&b'\\') && str::from_utf8(source).is_ok() {
                text.extend(source);
            } else {
                let digits = (0..*LENGTHS.start()).map(|place| b'a' + (atom.key / 26u32.pow(place as u32) % 26) as u8);
                text.extend(
                    digits.chain(std::iter::repeat(b'q')).take(atom.size.clamp(*LENGTHS.start(), *LENGTHS.end())),
                );
            }
        }
        Printed { text, starts }
    }
}
