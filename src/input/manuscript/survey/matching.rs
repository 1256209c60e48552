//! Which text of one survey is which of another, so that its formatting can be compared.
//!
//! This is Heckel's method: what occurs once on each side is the same, and so are its equal neighbours. It finds less
//! than the alignment does, which comes later, but it is linear and makes no guess that formatting could hang on.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use unicode_segmentation::UnicodeSegmentation;

use super::record::ManuscriptSurvey;
use crate::input::manuscript::model::key;
use crate::pair::{Pair, Side};

/// A word is known by itself and those after it, so many in all.
const WORDS_PER_ANCHOR: usize = 3;
/// Two paragraphs that share less than one part in so many of the shorter do so by chance.
const MIN_SHARE: usize = 3;

/// Two entries, and the text that they share.
pub(super) struct ParagraphMatch {
    pub entries: Pair<usize>,
    /// Each with the same bytes on both sides.
    pub shared: Vec<Pair<Range<usize>>>,
}

/// A paragraph that the other side has too, or else a word or the end of a paragraph.
struct MatchToken {
    key: u64,
    entry: usize,
    bytes: Range<usize>,
    is_paragraph: bool,
}

/// How often an anchor occurs in one version, and the index of the token where it last did.
#[derive(Default)]
struct AnchorCount {
    count: usize,
    last: usize,
}

/// In the order of the new text.
pub(super) fn matches(surveys: Pair<&ManuscriptSurvey>) -> Vec<ParagraphMatch> {
    let texts =
        surveys.map(|survey| survey.entries.iter().map(|entry| key(survey.text(&entry.bytes))).collect::<Vec<_>>());
    let tokens = Pair::from_fn(|side| tokens(surveys[side], &texts[side], &texts[side.other()]));
    let mut matches: Vec<ParagraphMatch> = Vec::new();
    for (new, old) in partners(tokens.slices()).into_iter().enumerate() {
        let Some(old) = old else { continue };
        let both = Pair::new(&tokens.old[old], &tokens.new[new]);
        let entries = both.map(|token| token.entry);
        if matches.last().is_none_or(|last| last.entries != entries) {
            matches.push(ParagraphMatch { entries, shared: Vec::new() });
        }
        if let Some(last) = matches.last_mut() {
            share(&mut last.shared, both.map(|token| token.bytes.clone()), surveys);
        }
    }
    matches.retain(|found| {
        let shorter = Pair::from_fn(|side| surveys[side].entries[found.entries[side]].bytes.len()).smaller();
        MIN_SHARE * found.shared.iter().map(|bytes| bytes.new.len()).sum::<usize>() >= shorter
    });
    matches
}

/// Adds some text, with the white space before it if that is the same too.
fn share(shared: &mut Vec<Pair<Range<usize>>>, next: Pair<Range<usize>>, surveys: Pair<&ManuscriptSurvey>) {
    if surveys.old.text(&next.old) != surveys.new.text(&next.new) {
        return;
    }
    if let Some(last) = shared.last_mut() {
        let between = Pair::from_fn(|side| surveys[side].words.get(last[side].end..next[side].start));
        if between.old == between.new && between.new.is_some_and(|between| between.trim().is_empty()) {
            last.old.end = next.old.end;
            last.new.end = next.new.end;
            return;
        }
    }
    shared.push(next);
}

/// `texts` has a hash of each entry of the survey, and `others` of each in the other version.
fn tokens(survey: &ManuscriptSurvey, texts: &[u64], others: &[u64]) -> Vec<MatchToken> {
    let others: HashSet<u64> = others.iter().copied().collect();
    let mut tokens = Vec::new();
    for (entry, &text) in texts.iter().enumerate() {
        let bytes = survey.entries[entry].bytes.clone();
        if others.contains(&text) {
            tokens.push(MatchToken { key: text, entry, bytes, is_paragraph: true });
            continue;
        }
        for (at, word) in survey.text(&bytes).split_word_bound_indices().filter(|(_, word)| !word.trim().is_empty()) {
            let start = bytes.start + at;
            tokens.push(MatchToken {
                key: key((word, "word")),
                entry,
                bytes: start..start + word.len(),
                is_paragraph: false,
            });
        }
        tokens.push(MatchToken { key: 0, entry, bytes: bytes.end..bytes.end, is_paragraph: false });
    }
    tokens
}

/// For each new token, the old one that it is.
fn partners(tokens: Pair<&[MatchToken]>) -> Vec<Option<usize>> {
    let mut sightings: HashMap<u64, Pair<AnchorCount>> = HashMap::default();
    for side in Side::BOTH {
        for (index, token) in tokens[side].iter().enumerate() {
            let width = if token.is_paragraph { 1 } else { WORDS_PER_ANCHOR };
            let anchor = tokens[side][index..].iter().take(width).fold(0, |all, next| key((all, next.key)));
            let seen = &mut sightings.entry(anchor).or_default()[side];
            seen.count += 1;
            seen.last = index;
        }
    }
    let mut partners =
        TokenPartners { tokens, of_new: vec![None; tokens.new.len()], is_taken: vec![false; tokens.old.len()] };
    for seen in sightings.values().filter(|seen| seen.all(|seen| seen.count == 1)) {
        partners.join(seen.old.last, seen.new.last);
    }
    // Each pair grows forward, as the start of the texts does, and then backward.
    partners.join(0, 0);
    for new in 0..tokens.new.len() {
        if let Some(old) = partners.of_new[new] {
            partners.join(old + 1, new + 1);
        }
    }
    partners.join(tokens.old.len().wrapping_sub(1), tokens.new.len().wrapping_sub(1));
    for new in (1..tokens.new.len()).rev() {
        if let Some(old) = partners.of_new[new] {
            partners.join(old.wrapping_sub(1), new - 1);
        }
    }
    partners.of_new
}

struct TokenPartners<'t> {
    tokens: Pair<&'t [MatchToken]>,
    of_new: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl TokenPartners<'_> {
    /// Does nothing unless both tokens exist, are equal and are free.
    fn join(&mut self, old: usize, new: usize) {
        let (Some(one), Some(other)) = (self.tokens.old.get(old), self.tokens.new.get(new)) else { return };
        if one.key == other.key && !self.is_taken[old] && self.of_new[new].is_none() {
            self.of_new[new] = Some(old);
            self.is_taken[old] = true;
        }
    }
}
