//! What differs and is neither words, formatting, a picture, a link nor a comment.

use foldhash::{HashMap, HashSet};

use super::findings::{Tally, Topic, quote, unmatched};
use super::matching::Match;
use super::record::{Fact, Survey};
use crate::input::manuscript::model::Section;
use crate::input::manuscript::word::reader::is_transient_bookmark;
use crate::pair::{Pair, Side};

/// For what a reader would take for the same in both versions, such as a citation that shows the same number.
pub(super) fn of_what_stays(surveys: Pair<&Survey>, matches: &[Match]) -> Option<Topic> {
    let mut tally = Tally::default();
    for found in matches {
        let entries = Pair::from_fn(|side| &surveys[side].entries[found.entries[side]]);
        let known = entries.map(|entry| entry.facts.iter().filter(|fact| fact.identity != Fact::NO_IDENTITY).collect());
        let lone = unmatched(known, |_, fact| (fact.noun, fact.identity, fact.value));
        let formerly: HashMap<_, _> = lone.old.iter().map(|fact| (fact.identity, fact.noun)).collect();
        for fact in lone.new.iter().filter(|fact| formerly.get(&fact.identity) == Some(&fact.noun)) {
            tally.add(&format!("{} changed", fact.noun), || surveys.new.place(entries.new.at));
        }
    }
    tally.into_topic("fields or objects changed", usize::MAX)
}

/// For two versions that should be the same in everything.
pub(super) fn of_equal_texts(surveys: Pair<&Survey>, matches: &[Match]) -> Option<Topic> {
    let mut tally = Tally::default();
    let mut is_same = surveys.map(|survey| vec![false; survey.entries.len()]);
    for found in matches {
        let entries = Pair::from_fn(|side| &surveys[side].entries[found.entries[side]]);
        if surveys.old.text(&entries.old.bytes) != surveys.new.text(&entries.new.bytes) {
            continue;
        }
        for side in Side::BOTH {
            is_same[side][found.entries[side]] = true;
        }
        let place = || surveys.new.place(entries.new.at);
        if entries.old.number != entries.new.number {
            tally.add("the number of an item", place);
        }
        let lone = unmatched(entries.map(|entry| entry.facts.iter().collect()), |_, &fact| fact);
        let mut nouns: Vec<&str> = lone.old.iter().chain(&lone.new).map(|fact| fact.noun).collect();
        nouns.sort_unstable();
        nouns.dedup();
        for noun in nouns {
            tally.add(noun, || format!("at or before {}", place()));
        }
    }
    for (side, change) in [(Side::Old, "text removed"), (Side::New, "text added")] {
        let survey = surveys[side];
        let other = surveys[side.other()];
        let others: HashSet<&str> = other.entries.iter().map(|entry| other.text(&entry.bytes)).collect();
        for (entry, &is_same) in survey.entries.iter().zip(&is_same[side]) {
            let text = survey.text(&entry.bytes);
            if !is_same && !text.is_empty() && !others.contains(text) {
                tally.add(change, || format!("{}, {}", quote(text), survey.place(entry.at)));
            }
        }
    }
    margins(surveys, &mut tally);
    bookmarks(surveys, &mut tally);
    tally.into_topic("markup changed", usize::MAX)
}

fn margins(surveys: Pair<&Survey>, tally: &mut Tally) {
    for (number, (old, new)) in surveys.old.sections.iter().zip(&surveys.new.sections).enumerate() {
        for (slot, (kind, _)) in Section::SLOTS.into_iter().enumerate() {
            if old.margins[slot] != new.margins[slot] {
                tally.add(&format!("a {kind}"), || format!("section {}", number + 1));
            }
        }
    }
}

/// Word drops a bookmark with the last of its text, so one that only the second version has, empty, does not count.
fn bookmarks(surveys: Pair<&Survey>, tally: &mut Tally) {
    let lasting =
        surveys.map(|survey| survey.bookmarks.iter().filter(|(name, _)| !is_transient_bookmark(name)).collect());
    let lone = unmatched(lasting, |_, bookmark| bookmark);
    let names = lone.as_ref().map(|lone| lone.iter().map(|(name, _)| name).collect::<HashSet<_>>());
    for (name, _) in &lone.old {
        let change = if names.new.contains(name) { "bookmark around other text" } else { "bookmark removed" };
        tally.add(change, || quote(name));
    }
    for (name, _) in lone.new.iter().filter(|(name, bytes)| !names.old.contains(name) && !bytes.is_empty()) {
        tally.add("bookmark added", || quote(name));
    }
}
