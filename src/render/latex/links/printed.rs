//! Links the atoms that print, by the usual comparison of a plain text that is made of them.

use std::ops::{Range, RangeInclusive};

use super::{AtomLinks, Lane};
use crate::pair::Pair;
use crate::render::latex::atom::{Atoms, Class, TexAtom};
use crate::render::latex::text_pair;
use crate::{BlockKind, Error, Op, Options};

/// Seven letters spell any key. A longer word weighs more, up to enough for a move by itself.
const MADE_UP_LENGTHS: RangeInclusive<usize> = 7..=48;

/// A paper as plain text: its words as they are, one made-up word for each other thing that prints, and no markup.
struct PrintedText {
    text: Vec<u8>,
    /// In order.
    atoms: Vec<PrintedAtom>,
}

struct PrintedAtom {
    index: usize,
    /// Where it starts in the plain text.
    offset: usize,
}

pub(super) fn link(atoms: &Pair<Atoms>, options: &Options, links: &mut AtomLinks) -> Result<(), Error> {
    let printed = atoms.as_ref().map(PrintedText::of);
    let pairs = [text_pair("paper.txt", printed.as_ref().map(|printed| &printed.text[..]))?];
    let script = crate::compare(&pairs, options)?;
    for edit in script.file(0).edits().iter().filter(|edit| edit.op() == Op::Keep) {
        let lane = match edit.block() {
            None => Lane::Unmoved,
            Some(block) if script.blocks()[block].kind == BlockKind::Move => Lane::Move(block),
            // A copy is marked as new text.
            Some(_) => continue,
        };
        let kept = Pair::new(edit.old_bytes(), edit.new_bytes());
        let olds = printed.old.starting_in(&kept.old);
        for new in printed.new.starting_in(&kept.new) {
            let old_offset = new.offset - kept.new.start + kept.old.start;
            let Ok(found) = olds.binary_search_by_key(&old_offset, |old| old.offset) else { continue };
            let link = Pair::new(olds[found].index, new.index);
            if atoms.old.list[link.old].key == atoms.new.list[link.new].key {
                links.link(link, lane);
            }
        }
    }
    Ok(())
}

impl PrintedText {
    fn of(atoms: &Atoms) -> Self {
        let mut text = Vec::with_capacity(atoms.text.len());
        let mut printed = Vec::with_capacity(atoms.list.len());
        for (index, atom) in atoms.list.iter().enumerate() {
            let is_within_paragraph = text.last().is_some_and(|&last| last != b'\n');
            if !atom.prints() {
                let ends_paragraph = !atoms.is_in_line(index) && !matches!(atom.class, Class::CellEnd | Class::Silent);
                if ends_paragraph && is_within_paragraph {
                    text.extend(b"\n\n");
                }
                continue;
            }
            if is_within_paragraph && (atom.is_spaced || !atoms.is_punctuation(index)) {
                text.push(b' ');
            }
            printed.push(PrintedAtom { index, offset: text.len() });
            let source = atoms.source(index);
            let is_plain_word = atom.class == Class::Word && !source.contains(&b'\\') && str::from_utf8(source).is_ok();
            if is_plain_word {
                text.extend(source);
            } else {
                add_made_up_word(atom, &mut text);
            }
        }
        PrintedText { text, atoms: printed }
    }

    fn starting_in(&self, bytes: &Range<usize>) -> &[PrintedAtom] {
        let [first, end] = [bytes.start, bytes.end].map(|at| self.atoms.partition_point(|atom| atom.offset < at));
        &self.atoms[first..end]
    }
}

/// The atom's key in letters, filled up to about the atom's size.
fn add_made_up_word(atom: &TexAtom, text: &mut Vec<u8>) {
    let (&shortest, &longest) = (MADE_UP_LENGTHS.start(), MADE_UP_LENGTHS.end());
    let end = text.len() + atom.size.clamp(shortest, longest);
    let mut rest = atom.key;
    for _ in 0..shortest {
        text.push(b'a' + (rest % 26) as u8);
        rest /= 26;
    }
    text.resize(end, b'q');
}
