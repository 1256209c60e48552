//! Groups the changes of the two sides that stand too close to be taken one by one.

use std::ops::Range;

use bstr::ByteSlice;

use super::changes::{Affects, Alteration};
use super::three::{Author, Ranges, SharedPlace, Three};
use super::{doubts, refill};
use crate::structure::{Region, Structure};
use crate::text::{self, lines};

/// So many unchanged words must stand between the two sides' edits of one sentence. Otherwise "not safe" and "unsafe"
/// would make "not unsafe".
const MIN_WORDS_BETWEEN: usize = 2;
/// In a script without spaces, a word has about this many characters.
const CHARACTERS_PER_WORD: usize = 2;

/// Changes of which the result gets one side's and not the other's, or which are a conflict.
pub(super) struct ChangeCluster {
    pub bytes: Ranges,
    pub changes: Vec<Alteration>,
}

impl ChangeCluster {
    pub fn major_changes(&self, author: Author) -> impl Iterator<Item = &Alteration> {
        self.changes.iter().filter(move |change| change.author == author && !change.is_minor())
    }

    /// Whether both sides made it into the same words and paragraphs, at the same depth.
    pub fn is_same_on_both_sides(&self, structures: Three<&Structure>) -> bool {
        if Author::BOTH.into_iter().any(|author| self.major_changes(author).next().is_none()) {
            return false;
        }
        let sides = self.bytes.of(structures.map(|structure| structure.text));
        let is_verbatim = |author| structures[author].shape_at(self.bytes[author].start).region == Region::Verbatim;
        if Author::BOTH.into_iter().any(is_verbatim) {
            return sides.ours == sides.theirs;
        }
        let [ours, theirs] = Author::BOTH.map(|author| chosen_indents(structures[author], &self.bytes[author]));
        ours == theirs && refill::squeezed(sides.ours) == refill::squeezed(sides.theirs)
    }
}

/// The indentation of each line that starts among some `bytes`, unless it only goes on with a wrapped paragraph.
fn chosen_indents(text: &Structure, bytes: &Range<usize>) -> Vec<usize> {
    let [first, last] = text.lines().lines_of(bytes);
    let is_chosen = |&line: &usize| {
        let shape = text.shape(line);
        let is_wrapped = shape.continues && shape.region != Region::Verbatim;
        shape.region != Region::Blank && !is_wrapped && text.lines().range(line).start >= bytes.start
    };
    (first..=last).filter(is_chosen).map(|line| text.indent(line)).collect()
}

/// The `changes` are in the order of the base, and lie after `start`. Those that touch are always in one cluster.
pub(super) fn find(base: &Structure, start: Three<usize>, changes: Vec<Alteration>) -> Vec<ChangeCluster> {
    let extents = extents(base, &changes);
    let mut clusters: Vec<ChangeCluster> = Vec::new();
    let mut place = SharedPlace { offsets: start };
    let mut last_extent = 0;
    for (change, extent) in changes.into_iter().zip(extents) {
        place.advance_to(change.bytes.old.start);
        let mut cluster = match clusters.pop_if(|_| change.bytes.old.start <= last_extent) {
            Some(last) => last,
            None => ChangeCluster { bytes: Ranges::between(place.offsets, place.offsets), changes: Vec::new() },
        };
        place.pass(change.author, &change.bytes);
        cluster.bytes = Ranges::between(cluster.bytes.start(), place.offsets);
        cluster.changes.push(change);
        clusters.push(cluster);
        last_extent = last_extent.max(extent);
    }
    clusters
}

/// For each change, the offset of the base up to which its cluster must extend. That is its own end, or the start of
/// a later change of the other side that is too close to it. Minor changes are never too close.
fn extents(base: &Structure, changes: &[Alteration]) -> Vec<usize> {
    let mut extents: Vec<usize> = changes.iter().map(|change| change.bytes.old.end).collect();
    let mut passed_by_author: [Vec<usize>; 2] = Default::default();
    for (index, change) in changes.iter().enumerate().filter(|(_, change)| !change.is_minor()) {
        let others = &passed_by_author[change.author.other() as usize];
        // A change of the very same bytes touches this one, and must not hide the one before it.
        let nearest = others.iter().rfind(|&&other| changes[other].bytes.old != change.bytes.old);
        if let Some(&earlier) = nearest
            && are_close(base, &changes[earlier], change)
        {
            extents[earlier] = extents[earlier].max(change.bytes.old.start);
        }
        passed_by_author[change.author as usize].push(index);
    }
    extents
}

fn are_close(base: &Structure, earlier: &Alteration, later: &Alteration) -> bool {
    let between = earlier.bytes.old.end..later.bytes.old.start;
    if between.is_empty() {
        return true;
    }
    // Code and tables are merged by their lines, and so need a whole unchanged one between.
    let is_verbatim = |offset: usize| base.shape_at(offset).region == Region::Verbatim;
    if is_verbatim(between.start) && is_verbatim(between.end) {
        return lines::after_newlines(&base.text[between]).nth(1).is_none();
    }
    let is_one_sentence = !doubts::holds_sentence_end(&base.text[between]);
    let both_change_words = earlier.affects == Affects::Words && later.affects == Affects::Words;
    let needed = if both_change_words && is_one_sentence { MIN_WORDS_BETWEEN } else { 1 };
    !has_words(untouched_between(base.text, earlier, later), needed)
}

/// The text between two changes, without the rest of a word that either one changes a part of.
fn untouched_between<'t>(base: &'t [u8], earlier: &Alteration, later: &Alteration) -> &'t [u8] {
    let (start, end) = (earlier.bytes.old.end, later.bytes.old.start);
    let is_in_word = |character: char| !character.is_whitespace() && !text::is_unspaced(character);
    let mut between = &base[start..end];
    let follows_space = base[earlier.bytes.old.clone()].last().is_some_and(u8::is_ascii_whitespace);
    if !follows_space && !lines::is_line_start(base, start) {
        between = between.trim_start_with(is_in_word);
    }
    let precedes_space = base.get(end).is_some_and(u8::is_ascii_whitespace);
    if !precedes_space {
        between = between.trim_end_with(is_in_word);
    }
    between
}

fn has_words(text: &[u8], needed: usize) -> bool {
    let mut count = 0;
    for word in text::spaced_words(text) {
        count += match word.chars().filter(|&character| text::is_unspaced(character)).count() {
            0 => usize::from(word.chars().any(char::is_alphanumeric)),
            unspaced => unspaced / CHARACTERS_PER_WORD,
        };
        if count >= needed {
            return true;
        }
    }
    false
}
