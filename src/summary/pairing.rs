//! Which old part became which new one. Text decides; a title only lowers the bar, or pairs what is left.

use std::cmp::Reverse;
use std::collections::VecDeque;

use foldhash::HashMap;

use super::ledger::Ledger;
use super::parts::{Kind, Part, Parts};
use super::titles;
use crate::Script;
use crate::pair::{Pair, Side};

/// For each part, what it is on the other side.
pub(super) type Partners = Pair<Vec<Option<usize>>>;

/// Under one title, a fifth of the smaller text is enough: the rest was reworded, or split off.
const MIN_SHARE_WITH_TITLE: f64 = 0.2;
/// Under two titles, the kept text must be this much of the two on average. A section that a much larger one
/// took in was not renamed.
const MIN_SHARE: f64 = 0.4;
/// A heading that was reworded, and not replaced, keeps this much of its words.
const MIN_TITLE_SHARE: f64 = 0.5;

struct Matcher<'m> {
    parts: &'m Pair<Parts<'m>>,
    partners: Partners,
}

pub(super) fn pair(script: &Script, parts: &Pair<Parts>, ledger: &Ledger) -> Partners {
    let mut matcher = Matcher { parts, partners: parts.as_ref().map(|parts| vec![None; parts.all.len()]) };
    let kept = || ledger.flows.iter().filter(|flow| !flow.is_copy).map(|flow| (flow.parts(), flow.size()));
    matcher.files(script, kept());
    let shared = totals(kept().filter(|&(pair, _)| matcher.of(pair).all(|part| part.kind != Kind::File)));
    let keeps_title = |parts: Pair<&Part>, size: f64| {
        has_one_title(parts) && size >= MIN_SHARE_WITH_TITLE * parts.map(|part| part.size).smaller() as f64
    };
    // A function that stays as a wrapper is still that function, though its namesake elsewhere took the body.
    matcher.accept(&shared, |pair, size| {
        let parents = Pair::from_fn(|side| pair[side].parent.map(|parent| name(&parts[side].all[parent])));
        pair.old.file == pair.new.file && parents.old == parents.new && keeps_title(pair, size)
    });
    matcher.accept(&shared, keeps_title);
    // A paragraph that went into a section did not become that section.
    let keeps_text = |parts: Pair<&Part>, size: f64| {
        parts.old.has_title() == parts.new.has_title() && size >= MIN_SHARE * mean_size(parts)
    };
    // A section that was renamed and got a subheading is the outer of the two, wherever most of its text is.
    matcher.accept(&shared, |parts, size| parts.old.level == parts.new.level && keeps_text(parts, size));
    matcher.accept(&shared, keeps_text);
    matcher.parents();
    matcher.namesakes(true);
    matcher.namesakes(false);
    matcher.accept(&shared, |parts, size| {
        let is_alike = match parts.new.kind {
            Kind::Heading => titles::likeness(parts.map(|part| part.title)) >= MIN_TITLE_SHARE,
            kind => kind != Kind::Definition,
        };
        is_alike && parts.old.file == parts.new.file && size >= MIN_SHARE_WITH_TITLE * mean_size(parts)
    });
    matcher.partners
}

fn mean_size(parts: Pair<&Part>) -> f64 {
    parts.map(|part| part.size).sum() as f64 / 2.0
}

fn has_one_title(parts: Pair<&Part>) -> bool {
    parts.old.has_title() && name(parts.old) == name(parts.new)
}

fn name<'a>(part: &Part<'a>) -> (&'static str, &'a str) {
    let rest = if part.kind == Kind::Heading { titles::unnumbered(part.title).1 } else { "" };
    (part.keyword, if rest.is_empty() { part.title } else { rest })
}

/// The sum for each pair, the largest first.
fn totals(sizes: impl Iterator<Item = (Pair<usize>, usize)>) -> Vec<(Pair<usize>, usize)> {
    let mut sums: HashMap<Pair<usize>, usize> = HashMap::default();
    sizes.for_each(|(pair, size)| *sums.entry(pair).or_default() += size);
    let mut totals: Vec<_> = sums.into_iter().collect();
    totals.sort_unstable_by_key(|&(pair, size)| (Reverse(size), pair));
    totals
}

impl<'m> Matcher<'m> {
    fn of(&self, pair: Pair<usize>) -> Pair<&'m Part<'m>> {
        Pair::from_fn(|side| &self.parts[side].all[pair[side]])
    }

    fn is_free(&self, pair: Pair<usize>) -> bool {
        Side::BOTH.into_iter().all(|side| self.partners[side][pair[side]].is_none())
    }

    fn join(&mut self, pair: Pair<usize>) {
        Side::BOTH.into_iter().for_each(|side| self.partners[side][pair[side]] = Some(pair[side.other()]));
    }

    fn accept(&mut self, shared: &[(Pair<usize>, usize)], is_enough: impl Fn(Pair<&Part>, f64) -> bool) {
        for &(pair, size) in shared {
            if self.is_free(pair) && is_enough(self.of(pair), size as f64) {
                self.join(pair);
            }
        }
    }

    /// A file is its own partner. One that is gone pairs with a new one that holds its text.
    fn files(&mut self, script: &Script, kept: impl Iterator<Item = (Pair<usize>, usize)>) {
        let parts = self.parts;
        for (file, pair) in script.pairs.iter().enumerate() {
            if pair.documents.all(|document| document.is_present()) {
                self.join(parts.as_ref().map(|parts| parts.root(file)));
            }
        }
        let roots = |pair: Pair<usize>| Pair::from_fn(|side| parts[side].root(parts[side].all[pair[side]].file));
        let between = totals(kept.map(|(pair, size)| (roots(pair), size)).filter(|&(roots, _)| self.is_free(roots)));
        self.accept(&between, |roots, size| {
            size >= Pair::from_fn(|side| script.structures[roots[side].file][side].text.len()).larger() as f64 / 2.0
        });
    }

    /// A chapter or class has little text of its own, and is known by what it holds.
    fn parents(&mut self) {
        let held = self.parts.as_ref().map(|parts| {
            let mut held: Vec<usize> = parts.all.iter().map(|part| part.size).collect();
            for (index, part) in parts.all.iter().enumerate().rev() {
                part.parent.into_iter().for_each(|parent| held[parent] += held[index]);
            }
            held
        });
        let mut children: Vec<Pair<usize>> =
            (0..).zip(&self.partners.new).filter_map(|(new, &old)| Some(Pair::new(old?, new))).collect();
        while !children.is_empty() {
            let votes = totals(children.drain(..).filter_map(|pair| {
                let parts = self.of(pair);
                let size = Pair::from_fn(|side| held[side][pair[side]]).smaller();
                Some((Pair::new(parts.old.parent?, parts.new.parent?), size))
            }));
            for (pair, size) in votes {
                let whole = Pair::from_fn(|side| held[side][pair[side]]);
                let is_enough =
                    has_one_title(self.of(pair)) || (2 * size >= whole.larger() && !self.skips_a_level(pair));
                if is_enough && self.is_free(pair) && self.of(pair).all(|part| part.has_title()) {
                    self.join(pair);
                    children.push(pair);
                }
            }
        }
    }

    /// Whether one has the title of the other's parent, so that a heading between them came or went.
    fn skips_a_level(&self, pair: Pair<usize>) -> bool {
        Side::BOTH.into_iter().any(|side| {
            let mut outer = pair;
            outer[side] = self.of(pair)[side].parent.unwrap_or(pair[side]);
            self.is_free(outer) && has_one_title(self.of(outer))
        })
    }

    /// Pairs what is left by title: within one parent, or else, for headings, within one file.
    fn namesakes(&mut self, within_parent: bool) {
        let parts = self.parts;
        let scope = |side: Side, part: &Part| match part.kind {
            Kind::Heading | Kind::Definition if within_parent => part.parent,
            Kind::Heading => Some(parts[side].root(part.file)),
            _ => None,
        };
        let mut waiting: HashMap<_, VecDeque<usize>> = HashMap::default();
        for (old, part) in parts.old.all.iter().enumerate().filter(|&(old, _)| self.partners.old[old].is_none()) {
            waiting.entry((scope(Side::Old, part), name(part))).or_default().push_back(old);
        }
        for (new, part) in parts.new.all.iter().enumerate() {
            let scope = scope(Side::New, part).and_then(|scope| self.partners.new[scope]);
            if scope.is_some()
                && self.partners.new[new].is_none()
                && let Some(old) = waiting.get_mut(&(scope, name(part))).and_then(VecDeque::pop_front)
            {
                self.join(Pair::new(old, new));
            }
        }
    }
}
