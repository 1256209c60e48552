//! Which old part became which new one. Text decides; a title only lowers the bar, or pairs what is left.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use super::ledger::TextFlow;
use super::parts::{PartKind, Parts, TextPart};
use super::{OptionalIndex, titles};
use crate::Script;
use crate::pair::{Pair, Side};

/// Under one title, a fifth of the smaller text is enough: the rest was reworded, or split off.
const MIN_SHARE_WITH_TITLE: f64 = 0.2;
/// Under two titles, the kept text must be this much of the two on average. A section that a much larger one
/// took in was not renamed.
const MIN_SHARE: f64 = 0.4;
/// A heading that was reworded, and not replaced, keeps this much of its words.
const MIN_TITLE_SHARE: f64 = 0.5;

/// For each part, its partner: the part of the other side that it became, or was.
pub(super) struct PartPairs(Pair<Vec<OptionalIndex>>);

impl PartPairs {
    pub fn partner(&self, side: Side, part: usize) -> Option<usize> {
        self.0[side][part].get()
    }

    pub fn are_free(&self, parts: Pair<usize>) -> bool {
        Side::BOTH.into_iter().all(|side| self.partner(side, parts[side]).is_none())
    }

    fn join(&mut self, parts: Pair<usize>) {
        self.0.old[parts.old] = OptionalIndex::new(Some(parts.new));
        self.0.new[parts.new] = OptionalIndex::new(Some(parts.old));
    }
}

/// The bytes that an old and a new part have in common.
struct CommonText {
    parts: Pair<u32>,
    size: u32,
}

impl CommonText {
    fn new(parts: Pair<usize>, size: usize) -> Self {
        CommonText { parts: parts.map(|part| part as u32), size: size as u32 }
    }

    fn parts(&self) -> Pair<usize> {
        self.parts.map(|part| part as usize)
    }
}

/// The sum for each pair of parts, the largest first.
fn totals(pieces: impl Iterator<Item = CommonText>) -> Vec<CommonText> {
    let mut pieces: Vec<CommonText> = pieces.collect();
    pieces.sort_unstable_by_key(|piece| piece.parts);
    let sum = |same: &[CommonText]| CommonText {
        parts: same[0].parts,
        size: same.iter().map(|piece| piece.size).fold(0, u32::saturating_add),
    };
    let mut totals: Vec<CommonText> = pieces.chunk_by(|first, second| first.parts == second.parts).map(sum).collect();
    totals.sort_unstable_by_key(|total| (Reverse(total.size), total.parts));
    totals
}

/// How far apart two parts may lie that pair by their title alone.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TitleScope {
    Parent,
    /// Only for headings, as many classes have a method of the same name.
    File,
}

struct PartMatcher<'m> {
    parts: &'m Pair<Parts<'m>>,
    pairs: PartPairs,
}

/// Each rule sees only the parts that the surer ones before it have left.
pub(super) fn pair(script: &Script, parts: &Pair<Parts>, flows: &[TextFlow]) -> PartPairs {
    let pairs = PartPairs(parts.as_ref().map(|parts| vec![OptionalIndex::NONE; parts.len()]));
    let mut matcher = PartMatcher { parts, pairs };
    let kept = flows.iter().filter(|flow| !flow.is_copy).map(|flow| CommonText::new(flow.parts(), flow.size()));
    matcher.pair_files(script, kept.clone());
    let shared = totals(kept.filter(|kept| matcher.get(kept.parts()).all(|part| part.kind != PartKind::File)));
    // A function that stays as a wrapper is still that function, though its namesake elsewhere took the body.
    matcher.pair_where(&shared, |pair, size| keeps_title(pair, size) && is_under_same_title(parts, pair));
    matcher.pair_where(&shared, keeps_title);
    // A section that was renamed and got a subheading is the outer of the two, wherever most of its text is.
    matcher.pair_where(&shared, |pair, size| pair.old.level == pair.new.level && keeps_text(pair, size));
    matcher.pair_where(&shared, keeps_text);
    matcher.pair_parents();
    matcher.pair_namesakes(TitleScope::Parent);
    matcher.pair_namesakes(TitleScope::File);
    matcher.pair_where(&shared, is_reworded);
    matcher.pairs
}

fn keeps_title(parts: &Pair<TextPart>, shared: f64) -> bool {
    shared >= MIN_SHARE_WITH_TITLE * parts.old.size.min(parts.new.size) as f64 && have_one_title(parts)
}

/// A paragraph that went into a section did not become that section, so both or neither must have a title.
fn keeps_text(parts: &Pair<TextPart>, shared: f64) -> bool {
    parts.old.has_title() == parts.new.has_title() && shared >= MIN_SHARE * mean_size(parts)
}

/// Whether little text is enough, as the two lie in one file and have like titles or none.
fn is_reworded(parts: &Pair<TextPart>, shared: f64) -> bool {
    let is_alike = match parts.new.kind {
        PartKind::Heading => titles::likeness(parts.as_ref().map(|part| part.title)) >= MIN_TITLE_SHARE,
        PartKind::Definition => false,
        _ => true,
    };
    is_alike && parts.old.file == parts.new.file && shared >= MIN_SHARE_WITH_TITLE * mean_size(parts)
}

fn is_under_same_title(all: &Pair<Parts>, parts: &Pair<TextPart>) -> bool {
    let parents = Pair::from_fn(|side| parts[side].parent.map(|parent| bare_name(&all[side].get(parent))));
    parts.old.file == parts.new.file && parents.old == parents.new
}

fn mean_size(parts: &Pair<TextPart>) -> f64 {
    (parts.old.size + parts.new.size) as f64 / 2.0
}

fn have_one_title(parts: &Pair<TextPart>) -> bool {
    parts.old.has_title() && bare_name(&parts.old) == bare_name(&parts.new)
}

/// A part's keyword, and its title without a number: "2.1 Tides" has the name of "3. Tides".
fn bare_name<'a>(part: &TextPart<'a>) -> (&'a str, &'a str) {
    let words = if part.kind == PartKind::Heading { titles::unnumbered(part.title).words } else { "" };
    (part.keyword, if words.is_empty() { part.title } else { words })
}

/// For each part, the bytes of its own text and of its subsections'.
fn sizes_with_subsections(parts: &Parts) -> Vec<u32> {
    let mut sizes = vec![0; parts.len()];
    for index in (0..parts.len()).rev() {
        let part = parts.get(index);
        sizes[index] += part.size as u32;
        if let Some(parent) = part.parent {
            sizes[parent] += sizes[index];
        }
    }
    sizes
}

impl<'m> PartMatcher<'m> {
    fn get(&self, pair: Pair<usize>) -> Pair<TextPart<'m>> {
        Pair::from_fn(|side| self.parts[side].get(pair[side]))
    }

    fn pair_where(&mut self, shared: &[CommonText], is_enough: impl Fn(&Pair<TextPart>, f64) -> bool) {
        for text in shared {
            if self.pairs.are_free(text.parts()) && is_enough(&self.get(text.parts()), f64::from(text.size)) {
                self.pairs.join(text.parts());
            }
        }
    }

    /// A file is its own partner. One that is gone pairs with a new one if half of the larger is their common text.
    fn pair_files(&mut self, script: &Script, kept: impl Iterator<Item = CommonText>) {
        let parts = self.parts;
        for (file, pair) in script.pairs.iter().enumerate() {
            if pair.documents.all(|document| document.is_present()) {
                self.pairs.join(parts.as_ref().map(|parts| parts.root(file)));
            }
        }
        let between_files = kept.map(|kept| {
            let ends = self.get(kept.parts());
            CommonText::new(Pair::from_fn(|side| parts[side].root(ends[side].file)), kept.size as usize)
        });
        let shared = totals(between_files.filter(|text| self.pairs.are_free(text.parts())));
        self.pair_where(&shared, |roots, size| {
            let sizes = Pair::from_fn(|side| parts[side].structure(roots[side].file).text.len());
            2.0 * size >= sizes.larger() as f64
        });
    }

    /// A chapter or class has little text of its own, and is known by what it holds. Each round goes one level outward.
    fn pair_parents(&mut self) {
        let all_sizes = self.parts.as_ref().map(sizes_with_subsections);
        let sizes = |pair: Pair<usize>| Pair::from_fn(|side| all_sizes[side][pair[side]] as usize);
        let paired =
            (0..self.parts.new.len()).filter_map(|new| Some(Pair::new(self.pairs.partner(Side::New, new)?, new)));
        let mut children: Vec<Pair<usize>> = paired.collect();
        while !children.is_empty() {
            let shared = totals(children.drain(..).filter_map(|pair| {
                let Pair { old, new } = self.get(pair);
                Some(CommonText::new(Pair::new(old.parent?, new.parent?), sizes(pair).smaller()))
            }));
            for text in shared {
                let pair = text.parts();
                let parents = self.get(pair);
                if !self.pairs.are_free(pair) || !parents.all(TextPart::has_title) {
                    continue;
                }
                let shares_half = 2 * text.size as usize >= sizes(pair).larger();
                if have_one_title(&parents) || (shares_half && !self.skips_a_level(pair)) {
                    self.pairs.join(pair);
                    children.push(pair);
                }
            }
        }
    }

    /// Whether one has the title of the other's parent, so that a heading between them came or went.
    fn skips_a_level(&self, pair: Pair<usize>) -> bool {
        Side::BOTH.into_iter().any(|side| {
            let mut outer = pair;
            outer[side] = self.parts[side].get(pair[side]).parent.unwrap_or(pair[side]);
            self.pairs.are_free(outer) && have_one_title(&self.get(outer))
        })
    }

    /// Pairs each new part that is left with the first old one of its name that is left within the same `scope`.
    fn pair_namesakes(&mut self, scope: TitleScope) {
        let parts = self.parts;
        let hasher = FixedState::default();
        let old_key = |old: usize| {
            let part = parts.old.get(old);
            Some((scope.around(&parts.old, &part)?, bare_name(&part)))
        };
        // The hash of each one's key, and its index. A map of the keys would take ten times the room.
        let free = (0..parts.old.len()).filter(|&old| self.pairs.partner(Side::Old, old).is_none());
        let mut waiting: BTreeSet<(u64, usize)> =
            free.filter_map(|old| Some((hasher.hash_one(old_key(old)?), old))).collect();
        for new in 0..parts.new.len() {
            if self.pairs.partner(Side::New, new).is_some() {
                continue;
            }
            let part = parts.new.get(new);
            let Some(outer) = scope.around(&parts.new, &part) else { continue };
            let Some(old_outer) = self.pairs.partner(Side::New, outer) else { continue };
            let key = (old_outer, bare_name(&part));
            let hash = hasher.hash_one(key);
            let mut candidates = waiting.range((hash, 0)..=(hash, usize::MAX));
            if let Some(&(_, old)) = candidates.find(|&&(_, old)| old_key(old) == Some(key)) {
                waiting.remove(&(hash, old));
                self.pairs.join(Pair::new(old, new));
            }
        }
    }
}

impl TitleScope {
    /// The part within which a namesake of `part` is looked for, if any is.
    fn around(self, parts: &Parts, part: &TextPart) -> Option<usize> {
        match (self, part.kind) {
            (TitleScope::Parent, PartKind::Heading | PartKind::Definition) => part.parent,
            (TitleScope::File, PartKind::Heading) => Some(parts.root(part.file)),
            _ => None,
        }
    }
}
