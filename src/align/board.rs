//! What the stages work on: the units of both sides, and the links made between them so far.

use std::ops::Range;

use super::score::{self, Support};
use super::units::{Role, Unit};
use super::words::{self, Words};
use super::{Bytes, Task, word_dp};
use crate::engine::{End, Match, Span, gaps};
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::{Region, Structure};

/// Units that became each other: one for one, or a run of them on either side.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub units: Span,
    /// The words that both sides have. Settled units have none.
    pub kept: Vec<Match>,
    pub shared: usize,
    pub likeness: f32,
    /// For two closers, the new unit that holds their opener.
    pub opener: Option<u32>,
}

impl Link {
    pub fn settled(units: Span, weight: usize) -> Self {
        Link { units, kept: Vec::new(), shared: weight, likeness: 1.0, opener: None }
    }
}

/// About what a link takes through all the stages and as a block, and what an open unit with a word or two does.
pub(super) const BYTES_PER_LINK: usize = 400;
pub(super) const BYTES_PER_UNIT: usize = 70;

const FREE: u32 = u32::MAX;
/// Unpaired, but not to be paired any more.
const RETIRED: u32 = u32::MAX - 1;

pub(super) struct Board<'a> {
    pub task: Task<'a>,
    /// An edge stands first, last, and between any two files.
    pub units: Pair<Vec<Unit>>,
    pub words: Pair<Words>,
    pub links: Vec<Link>,
    pub coarse: bool,
    /// The link of each unit.
    owners: Pair<Vec<u32>>,
}

impl<'a> Board<'a> {
    /// Reads and weighs the words of the open units.
    pub fn new(task: Task<'a>, mut units: Pair<Vec<Unit>>, links: Vec<Link>) -> Self {
        let size =
            units.new.iter().chain(&units.old).filter(|unit| unit.is_open()).map(|unit| unit.bytes().len()).sum();
        let Pair { old, new } = parallel::both_sides(size, |side| Words::read(task, side, &units[side]));
        for (side, firsts) in [(Side::Old, old.1), (Side::New, new.1)] {
            units[side].iter_mut().zip(firsts).for_each(|(unit, first)| unit.first_word = first);
        }
        let mut words = Pair::new(old.0, new.0);
        words::weigh_by_rarity(&mut words);
        let mut board = Board { task, units, words, links, coarse: false, owners: Pair::default() };
        board.take_stock();
        board
    }

    /// Weighs the open units, and notes which are linked.
    pub fn take_stock(&mut self) {
        for side in Side::BOTH {
            for at in 0..self.units[side].len() - 1 {
                if self.units[side][at].is_open() {
                    self.units[side][at].weight = self.words[side].weight(self.words_of(side, at..at + 1)) as u32;
                }
            }
            self.owners[side] =
                self.units[side].iter().map(|unit| if unit.role == Role::Edge { RETIRED } else { FREE }).collect();
        }
        (0..self.links.len()).for_each(|link| self.set_owner(link, link as u32));
    }

    fn set_owner(&mut self, link: usize, owner: u32) {
        Side::BOTH.into_iter().for_each(|side| self.owners[side][self.links[link].units[side].clone()].fill(owner));
    }

    pub fn add(&mut self, link: Link) -> usize {
        self.links.push(link);
        self.set_owner(self.links.len() - 1, self.links.len() as u32 - 1);
        self.links.len() - 1
    }

    pub fn replace(&mut self, index: usize, link: Link) {
        self.links[index] = link;
        self.set_owner(index, index as u32);
    }

    /// Frees the units of a link.
    pub fn dissolve(&mut self, link: usize) {
        self.set_owner(link, FREE);
    }

    /// Keeps the free ones among some units from being paired.
    pub fn retire(&mut self, side: Side, units: Range<usize>) {
        self.owners[side][units].iter_mut().filter(|owner| **owner == FREE).for_each(|owner| *owner = RETIRED);
    }

    pub fn is_free(&self, side: Side, unit: usize) -> bool {
        self.owners[side][unit] == FREE
    }

    pub fn are_free(&self, at: Pair<usize>) -> bool {
        self.is_free(Side::Old, at.old) && self.is_free(Side::New, at.new)
    }

    pub fn link_of(&self, side: Side, unit: usize) -> Option<usize> {
        Some(self.owners[side][unit]).filter(|&owner| owner < RETIRED).map(|owner| owner as usize)
    }

    pub fn at(&self, at: Pair<usize>) -> Pair<&Unit> {
        Pair::from_fn(|side| &self.units[side][at[side]])
    }

    pub fn text(&self, side: Side, unit: usize) -> &'a Structure<'a> {
        &self.task.files[self.units[side][unit].file()][side]
    }

    /// The units of each file.
    pub fn files(&self) -> Vec<Span> {
        files_of(self.units.slices())
    }

    /// The line that a unit starts on.
    pub fn line(&self, side: Side, unit: usize) -> usize {
        self.text(side, unit).lines().line_of(self.units[side][unit].bytes().start)
    }

    pub fn words_of(&self, side: Side, units: Range<usize>) -> Range<usize> {
        self.units[side][units.start].first_word as usize..self.units[side][units.end].first_word as usize
    }

    pub fn words_in(&self, units: &Span) -> Span {
        Pair::from_fn(|side| self.words_of(side, units[side].clone()))
    }

    pub fn bytes(&self, units: &Span) -> Bytes {
        Pair::from_fn(|side| {
            self.units[side][units[side].start].bytes().start..self.units[side][units[side].end - 1].bytes().end
        })
    }

    pub fn weights(&self, units: &Span) -> Pair<usize> {
        Pair::from_fn(|side| self.units[side][units[side].clone()].iter().map(|unit| unit.weight as usize).sum())
    }

    pub fn has_words(&self, side: Side, unit: usize) -> bool {
        !self.units[side][unit].is_open() || self.words[side].count_words(self.words_of(side, unit..unit + 1)) > 0
    }

    /// A bit for each word of a unit. Two units with no bit in common share no word.
    pub fn signature(&self, side: Side, unit: usize) -> u128 {
        let (words, within) = (&self.words[side], self.words_of(side, unit..unit + 1));
        let floor = if self.units[side][unit].role == Role::Sentence { score::TELLING_WORD } else { score::STOP_WORD };
        within
            .filter(|&word| words.weights[word] >= floor)
            .fold(0, |bits, word| bits | 1 << (words.ids[word] % u128::BITS))
    }

    /// Whether the unit just outside the `end` of some units goes on with them.
    pub fn is_continued(&self, side: Side, end: End, edge: usize, steps: usize) -> bool {
        self.units[side][end.outward(edge, steps)].continues
    }

    pub fn shared(&self, kept: &[Match]) -> usize {
        kept.iter().map(|found| self.words.new.weight(found.range(Side::New))).sum()
    }

    /// The words to keep within some `words`.
    pub fn keep(&self, words: &Span) -> Vec<Match> {
        let ids = Pair::from_fn(|side| &self.words[side].ids[words[side].clone()]);
        let mut kept = word_dp::heaviest(ids, &self.words.new.weights[words.new.clone()]);
        kept.iter_mut().for_each(|found| *found = found.shifted(End::First.of(words)));
        kept
    }

    /// What the words that replace one another have in common, going by the heaviest of each edit.
    pub fn kinship(&self, units: &Span, words: &Span, kept: &[Match]) -> usize {
        /// In a longer edit no word replaces another.
        const MAX_TOKENS: usize = 4;
        let of_edit = |gap: Span| {
            let at =
                Pair::from_fn(|side| gap[side].clone().max_by_key(|&word| self.words[side].weights[word]).unwrap_or(0));
            let word =
                |side: Side| &self.text(side, units[side].start).text[self.words[side].bytes(at[side]..at[side] + 1)];
            score::kinship(Pair::from_fn(word), Pair::from_fn(|side| self.words[side].weights[at[side]].into()))
        };
        gaps(words, kept).filter(|gap| gap.all(|words| (1..=MAX_TOKENS).contains(&words.len()))).map(of_edit).sum()
    }

    pub fn link(&self, units: Span, kept: Vec<Match>) -> Link {
        let shared = self.shared(&kept) + self.kinship(&units, &self.words_in(&units), &kept);
        let weights = self.weights(&units);
        let likeness = if weights.sum() == 0 { 1.0 } else { score::likeness(shared, weights) };
        Link { units, kept, shared, likeness, opener: None }
    }

    /// The link that two units would have, unless they must not pair whatever they share.
    pub fn compare(&self, at: Pair<usize>) -> Option<Link> {
        let units = self.at(at);
        if !units.all(|unit| unit.is_open()) {
            return None;
        }
        if units.old.key != units.new.key {
            // Units that both stand elsewhere unchanged were reordered, not renamed.
            let is_comment =
                units.map(|unit| unit.region == Region::Comment && !self.text(Side::New, at.new).is_prose());
            let is_wordless = Side::BOTH.iter().any(|&side| !self.has_words(side, at[side]));
            let start_alike = || {
                let first = |side: Side| self.text(side, at[side]).text[units[side].bytes()].trim_ascii_start().first();
                first(Side::Old) == first(Side::New)
            };
            if is_comment.old != is_comment.new || units.all(|unit| unit.has_twin) || (is_wordless && !start_alike()) {
                return None;
            }
        }
        let span = at.map(|at| at..at + 1);
        let kept = self.keep(&self.words_in(&span));
        Some(self.link(span, kept))
    }

    /// The same, if they are alike enough for their `support`.
    pub fn pair(&self, at: Pair<usize>, support: Support) -> Option<Link> {
        self.compare(at).filter(|link| self.is_alike(link, support))
    }

    pub fn is_alike(&self, link: &Link, support: Support) -> bool {
        let is_prose =
            self.units.new[link.units.new.start].is_prose() || self.text(Side::New, link.units.new.start).is_prose();
        // Its place says nothing for a line that goes on with a statement, if the other starts one.
        let first = self.at(End::First.of(&link.units));
        let is_misplaced = !is_prose && first.old.continues != first.new.continues;
        let is_stray = || {
            let stands_alone = !matches!(support, Support::Beside | Support::Last);
            !is_prose
                && stands_alone
                && first.any(|unit| unit.is_boilerplate)
                && link.shared < score::MIN_SHARED_IF_SHIFTED
                && self.is_shifted(&link.units)
        };
        link.likeness >= if is_misplaced { Support::None } else { support }.threshold(is_prose) && !is_stray()
    }

    /// Whether the first of some units changed its indentation.
    pub fn is_shifted(&self, units: &Span) -> bool {
        let indents =
            Pair::from_fn(|side| self.text(side, units[side].start).indent(self.line(side, units[side].start)));
        indents.old != indents.new
    }
}

pub(super) fn files_of(units: Pair<&[Unit]>) -> Vec<Span> {
    let edges: Pair<Vec<usize>> =
        units.map(|units| (0..units.len()).filter(|&at| units[at].role == Role::Edge).collect());
    (1..edges.new.len()).map(|next| edges.as_ref().map(|edges| edges[next - 1] + 1..edges[next])).collect()
}
