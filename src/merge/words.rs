//! Refines a conflict of lines in prose, by the words that each side changed.

use std::ops::Range;

use bstr::ByteSlice;

use super::changes::{self, Alteration, Weight};
use super::exact::Texts;
use super::lines::Walk;
use super::three::{Author, Ranges, Three};
use super::{doubts, refill};
use crate::Error;
use crate::pair::Pair;
use crate::structure::{Region, Structure};
use crate::text::{self, lines};

/// So many unchanged words must stand between two sides' edits of one sentence: "not safe" and "unsafe" make no "not unsafe".
const MIN_WORDS_BETWEEN: usize = 2;
/// In a script without spaces, a word has about this many characters.
const UNSPACED_WORD: usize = 2;

/// Whole lines of a refined conflict.
pub(super) enum Part {
    /// With the words for what was combined, if anything was.
    Merged(Vec<u8>, Option<String>),
    Conflict(Ranges),
}

/// Changes of either side that lie too close to be taken one by one.
struct Knot {
    bytes: Ranges,
    changes: Vec<(Author, Alteration)>,
}

struct Refiner<'a> {
    structures: Three<&'a Structure<'a>>,
    texts: Three<&'a [u8]>,
}

pub(super) fn refine(structures: Three<&Structure>, region: &Ranges) -> Result<Vec<Part>, Error> {
    let texts = structures.map(|structure| structure.text);
    let unrefined = Ok(vec![Part::Conflict(region.clone())]);
    let mut changes = Vec::new();
    for author in Author::BOTH {
        let sides = Texts::new(region.of(texts).base, region.of(texts)[author])?;
        if !sides.are_verbatim() || region.of(texts).into_array().iter().any(|text| text.is_empty()) {
            return unrefined;
        }
        let script = sides.script(structures.base.language, false)?;
        let offsets = Pair::new(region.base.start, region[author].start);
        let found = changes::of_edits(script.file(0), script.file(0).edits(), offsets);
        changes.extend(found.into_iter().map(|change| (author, change)));
    }
    changes.sort_by_key(|(_, change)| (change.bytes.old.start, change.bytes.old.end));

    let refiner = Refiner { structures, texts };
    let knots = refiner.knots(region, changes);
    let own_changes = knots.iter().filter(|knot| !refiner.is_one_change(knot)).flat_map(|knot| &knot.changes);
    if doubts::may_clash(texts, &own_changes.collect::<Vec<_>>()) {
        return unrefined;
    }
    let parts = refiner.parts(region, &knots)?;
    if doubts::repeats_a_line(&clean_text(&parts), region.of(texts)) { unrefined } else { Ok(parts) }
}

/// The text of some parts, without their conflicts.
pub(super) fn clean_text(parts: &[Part]) -> Vec<u8> {
    let mut clean = Vec::new();
    for part in parts {
        if let Part::Merged(text, _) = part {
            clean.extend_from_slice(text);
        }
    }
    clean
}

impl Refiner<'_> {
    fn knots(&self, region: &Ranges, changes: Vec<(Author, Alteration)>) -> Vec<Knot> {
        // A soft change lies in a knot if it touches one, or stands between two changes that are close.
        let mut reach: Vec<usize> = changes.iter().map(|(_, change)| change.bytes.old.end).collect();
        let mut firm: [Vec<usize>; 2] = Default::default();
        for (index, (author, change)) in changes.iter().enumerate().filter(|(_, (_, change))| !change.is_soft()) {
            let mut others = firm[author.other() as usize].iter().rev().copied();
            if let Some(earlier) = others.find(|&other| changes[other].1.bytes.old != change.bytes.old)
                && self.are_close(&changes[earlier].1, change)
            {
                reach[earlier] = reach[earlier].max(change.bytes.old.start);
            }
            firm[*author as usize].push(index);
        }

        let mut knots: Vec<Knot> = Vec::new();
        let mut walk = Walk { at: region.start() };
        let mut knot_end = 0;
        for ((author, change), reach) in changes.into_iter().zip(reach) {
            if knots.is_empty() || change.bytes.old.start > knot_end {
                let start = walk.advance_to(change.bytes.old.start);
                knots.push(Knot { bytes: Ranges::between(start, start), changes: Vec::new() });
            }
            walk.pass(author, &change.bytes);
            knot_end = knot_end.max(reach);
            if let Some(knot) = knots.last_mut() {
                knot.bytes = Ranges::between(knot.bytes.start(), walk.at);
                knot.changes.push((author, change));
            }
        }
        knots
    }

    /// Whether too little stands between a change of one side and a `later` one of the other.
    fn are_close(&self, earlier: &Alteration, later: &Alteration) -> bool {
        let between = earlier.bytes.old.end..later.bytes.old.start;
        if between.is_empty() {
            return true;
        }
        // Code and tables are merged by their lines, and so need an unchanged one between.
        let is_verbatim = |offset: usize| self.structures.base.shape_at(offset).region == Region::Verbatim;
        if is_verbatim(between.start) && is_verbatim(between.end) {
            return lines::after_newlines(&self.texts.base[between]).nth(1).is_none();
        }
        let is_one_sentence = !doubts::holds_sentence_end(&self.texts.base[between.clone()]);
        let are_words = earlier.weight.min(later.weight) == Weight::Words;
        let needed = if are_words && is_one_sentence { MIN_WORDS_BETWEEN } else { 1 };
        !self.has_whole_words(between, [earlier, later], needed)
    }

    /// Whether some bytes of the base hold so many words that are not glued to the changes at their ends.
    fn has_whole_words(&self, between: Range<usize>, [earlier, later]: [&Alteration; 2], needed: usize) -> bool {
        let mut text = &self.texts.base[between];
        let is_in_word = |character: char| !character.is_whitespace() && !text::is_unspaced(character);
        let ends_in_space =
            |change: &Alteration| self.texts.base[change.bytes.old.clone()].last().is_some_and(u8::is_ascii_whitespace);
        if !ends_in_space(earlier) && !lines::is_line_start(self.texts.base, earlier.bytes.old.end) {
            text = text.trim_start_with(is_in_word);
        }
        if !self.texts.base.get(later.bytes.old.start).is_some_and(u8::is_ascii_whitespace) {
            text = text.trim_end_with(is_in_word);
        }
        let count = |word: &[u8]| match word.chars().filter(|&character| text::is_unspaced(character)).count() {
            0 => usize::from(word.chars().any(char::is_alphanumeric)),
            unspaced => unspaced / UNSPACED_WORD,
        };
        text::spaced_words(text).map(count).filter(|&count| count > 0).take(needed).sum::<usize>() >= needed
    }

    /// Whether both sides made a knot into the same words and paragraphs.
    fn is_one_change(&self, knot: &Knot) -> bool {
        let texts = knot.bytes.of(self.texts);
        let is_changed_by = |author: Author| knot.changes.iter().any(|(by, change)| *by == author && !change.is_soft());
        Author::BOTH.into_iter().all(is_changed_by) && refill::squeezed(texts.ours) == refill::squeezed(texts.theirs)
    }

    /// Groups the knots by the lines that they lie on, and merges each group or none of it.
    fn parts(&self, region: &Ranges, knots: &[Knot]) -> Result<Vec<Part>, Error> {
        let mut parts = Vec::new();
        let mut done = region.start();
        let mut first = 0;
        while first < knots.len() {
            let unchanged = &self.texts.base[done.base..knots[first].bytes.base.start];
            let whole_lines = unchanged.rfind_byte(b'\n').map_or(0, |newline| newline + 1);
            parts.push(Part::Merged(unchanged[..whole_lines].to_vec(), None));
            let start = done.map(|at| at + whole_lines);

            let mut last = first;
            done = loop {
                let limit = knots.get(last + 1).map_or(region.base.end, |next| next.bytes.base.start);
                match self.line_end(knots[last].bytes.end(), limit) {
                    Some(end) => break end,
                    None if last + 1 == knots.len() => break region.end(),
                    None => last += 1,
                }
            };
            parts.push(self.merge(Ranges::between(start, done), &knots[first..=last])?);
            first = last + 1;
        }
        parts.push(Part::Merged(self.texts.base[done.base..region.base.end].to_vec(), None));
        Ok(parts)
    }

    /// The first place from `at` on where all three texts start a line, if the base has it by `limit`.
    fn line_end(&self, at: Three<usize>, limit: usize) -> Option<Three<usize>> {
        if self.texts.zip(at).into_array().into_iter().all(|(text, at)| lines::is_line_start(text, at)) {
            return Some(at);
        }
        let newline = self.texts.base[at.base..limit].find_byte(b'\n')?;
        Some(at.map(|at| at + newline + 1))
    }

    fn merge(&self, lines: Ranges, knots: &[Knot]) -> Result<Part, Error> {
        let changes_of = |author: Author| {
            knots.iter().flat_map(|knot| &knot.changes).filter(move |(by, _)| *by == author).map(|(_, change)| change)
        };
        // The line breaks are those of the side that set more of them.
        let wraps = |author: Author| changes_of(author).filter(|change| change.weight == Weight::Wrap).count();
        let lead = Author::BOTH.into_iter().max_by_key(|&author| (wraps(author), lines.of(self.texts)[author]));
        let lead = lead.unwrap_or(Author::Ours);
        let is_rewrapped = wraps(lead) > 0;

        let mut text = Vec::new();
        let mut done = lines.base.start;
        for knot in knots {
            let Some(winner) = self.winner(knot, lead, is_rewrapped) else { return Ok(Part::Conflict(lines)) };
            text.extend_from_slice(&self.texts.base[done..knot.bytes.base.start]);
            match is_rewrapped && winner != lead {
                true => refill::append_unwrapped(self.structures[winner], knot.bytes[winner].clone(), &mut text),
                false => text.extend_from_slice(knot.bytes.of(self.texts)[winner]),
            }
            done = knot.bytes.base.end;
        }
        text.extend_from_slice(&self.texts.base[done..lines.base.end]);

        let width = |author: Author| refill::width_around(self.structures[author], &lines[author]);
        let width = if is_rewrapped { width(lead) } else { width(lead).max(width(lead.other())) };
        if let Some(width) = width {
            text = refill::refilled(text, width, lines.of(self.texts), self.structures.base.language)?;
        }
        let told = Author::BOTH.into_iter().filter(|&author| changes_of(author).next().is_some()).map(|author| {
            format!(
                "{}: {}",
                author.name(),
                changes::tell(changes_of(author), Pair::new(self.texts.base, self.texts[author]))
            )
        });
        Ok(Part::Merged(text, Some(told.collect::<Vec<_>>().join("; "))))
    }

    /// Whose text a knot gets, unless it is a conflict.
    fn winner(&self, knot: &Knot, lead: Author, is_rewrapped: bool) -> Option<Author> {
        let firm = |author: Author| -> Vec<_> {
            let own = knot.changes.iter().filter(|(by, change)| *by == author && !change.is_soft());
            own.map(|(_, change)| (&change.bytes.old, &self.texts[author][change.bytes.new.clone()])).collect()
        };
        let (leading, following) = (firm(lead), firm(lead.other()));
        if leading.is_empty() && following.is_empty() {
            let is_overruled =
                |(by, change): &(Author, Alteration)| *by == lead || (is_rewrapped && change.weight == Weight::Wrap);
            return Some(if knot.changes.iter().any(is_overruled) { lead } else { lead.other() });
        }
        if self.is_one_change(knot) {
            return Some(lead);
        }
        let winner = match () {
            _ if following.iter().all(|change| leading.contains(change)) => lead,
            _ if leading.iter().all(|change| following.contains(change)) => lead.other(),
            _ => return None,
        };
        // An edit in text that the other side commented out, or made an example of, is an edit of deleted text.
        let region_in = |structure: &Structure, offset: usize| structure.regions().get(offset).copied();
        let regions = self.structures.zip(knot.bytes.start()).map(|(structure, offset)| region_in(structure, offset));
        let is_recast = regions.base != regions[winner.other()] && regions[winner] != regions[winner.other()];
        (!is_recast).then_some(winner)
    }
}
