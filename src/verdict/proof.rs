//! The proof from the texts alone, without the script.
//!
//! Files that are unchanged, renamed, or only changed within themselves are accounted for first. The text of all
//! others must then be found among each other. Tables are keyed by the bytes themselves, so no hash is taken on trust.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::side_text::SideText;
use super::{moves, saving, wrap};
use crate::Options;
use crate::pair::{Pair, Side};
use crate::text::{self, lines};

pub(super) struct Proof<'a> {
    texts: &'a [Pair<SideText<'a>>],
    options: &'a Options,
    /// The files whose old bytes are the new bytes of another.
    renames: Vec<Pair<usize>>,
    /// For each file.
    standings: Vec<Pair<Standing>>,
}

/// How one side of a file is accounted for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// It is absent, or the other side of its file accounts for it.
    Settled,
    Renamed,
    /// Its text must be found in other files.
    Open,
}

const BOTH_OPEN: Pair<Standing> = Pair { old: Standing::Open, new: Standing::Open };

impl<'a> Proof<'a> {
    pub fn new(texts: &'a [Pair<SideText<'a>>], options: &'a Options) -> Self {
        let standings = texts.iter().map(standing_by_bytes).collect();
        let mut proof = Proof { texts, options, renames: Vec::new(), standings };
        if options.ignore.moves && texts.len() > 1 {
            proof.pair_renames();
        }
        for (file, standing) in texts.iter().zip(&mut proof.standings) {
            if *standing == BOTH_OPEN && !file.old.is_binary && is_same_text(file.as_ref(), options) {
                *standing = Pair::new(Standing::Settled, Standing::Settled);
            }
        }
        proof
    }

    fn pair_renames(&mut self) {
        let mut old_files: HashMap<&[u8], VecDeque<usize>> = HashMap::default();
        for (old, file) in self.texts.iter().enumerate() {
            if self.may_be_renamed(old, Side::Old) {
                old_files.entry(file.old.document.bytes).or_default().push_back(old);
            }
        }
        for (new, file) in self.texts.iter().enumerate() {
            if self.may_be_renamed(new, Side::New)
                && let Some(old) = old_files.get_mut(file.new.document.bytes).and_then(VecDeque::pop_front)
            {
                self.standings[old].old = Standing::Renamed;
                self.standings[new].new = Standing::Renamed;
                self.renames.push(Pair::new(old, new));
            }
        }
    }

    /// Equal hunks prove nothing if they may lie in a comment in one file, and in code in the other.
    fn may_be_renamed(&self, file: usize, side: Side) -> bool {
        let text = &self.texts[file][side];
        self.is_open(file, side) && text.zone(text.text.len()).is_none()
    }

    fn is_open(&self, file: usize, side: Side) -> bool {
        self.standings[file][side] == Standing::Open
    }

    pub fn renames(&self) -> &[Pair<usize>] {
        &self.renames
    }

    pub fn is_renamed(&self, file: usize) -> bool {
        self.standings[file].any(|&standing| standing == Standing::Renamed)
    }

    /// Whether some `files` differ only as the options allow. They must hold both ends of their renames.
    pub fn holds(&self, files: &[usize]) -> bool {
        let open = Pair::from_fn(|side| self.open_texts(files, side));
        if open.all(Vec::is_empty) {
            return true;
        }
        if !self.options.ignore.moves || files.iter().any(|&file| self.is_beyond_moves(file)) {
            return false;
        }
        let Pair { old: &[old], new: &[new] } = open.slices() else {
            return moves::are_reordered(open.slices(), self.options);
        };
        // One text is left on each side. If they belong to one file, `new` has found them to differ. Otherwise the
        // file may have been renamed, and also re-wrapped or reordered.
        let is_one_file = files.iter().any(|&file| self.standings[file] == BOTH_OPEN);
        let texts = Pair::new(old, new);
        !is_one_file && saving::is_alike(texts, self.options.ignore) && is_same_text(texts, self.options)
    }

    fn open_texts(&self, files: &[usize], side: Side) -> Vec<&'a SideText<'a>> {
        files.iter().filter(|&&file| self.is_open(file, side)).map(|&file| &self.texts[file][side]).collect()
    }

    /// Text that moved explains neither a binary file, nor one that came or went with no text in it.
    fn is_beyond_moves(&self, file: usize) -> bool {
        let came_or_went = self.standings[file] != BOTH_OPEN;
        let mut open_sides = Side::BOTH.into_iter().filter(|&side| self.is_open(file, side));
        open_sides.any(|side| {
            let text = &self.texts[file][side];
            text.is_binary || (came_or_went && !has_words(text, self.options))
        })
    }
}

fn standing_by_bytes(file: &Pair<SideText>) -> Pair<Standing> {
    let has_same_bytes = file.old.document.bytes == file.new.document.bytes && file.old.areas == file.new.areas;
    let is_unchanged = file.all(SideText::exists) && has_same_bytes;
    file.as_ref().map(|text| if is_unchanged || !text.exists() { Standing::Settled } else { Standing::Open })
}

/// Whether a text has a line that is neither blank nor matched by `-I`.
fn has_words(side: &SideText, options: &Options) -> bool {
    lines::split(&side.text[side.whole()]).any(|line| !text::is_blank(line) && !options.matches_ignore_pattern(line))
}

/// Whether two texts, taken by themselves, differ only as the options allow.
fn is_same_text(texts: Pair<&SideText>, options: &Options) -> bool {
    is_same_in_order(texts, options)
        || (options.ignore.moves && moves::are_reordered(Pair::new(&[texts.old], &[texts.new]), options))
}

fn is_same_in_order(texts: Pair<&SideText>, options: &Options) -> bool {
    let mut areas = texts.old.areas.iter().zip(&texts.new.areas);
    texts.old.areas.len() == texts.new.areas.len()
        && areas.all(|(old, new)| wrap::is_same(texts, Pair::new(old.clone(), new.clone()), options))
}
