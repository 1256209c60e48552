//! What differs and is neither words, formatting, a picture, a link nor a comment.

use foldhash::{HashMap, HashSet};

use super::findings::{ChangeList, DifferenceTopic, quote, unmatched};
use super::matching::ParagraphMatch;
use super::record::{ManuscriptSurvey, MarkupEntry};
use crate::input::manuscript::model::PageSection;
use crate::input::manuscript::word::reader::is_transient_bookmark;
use crate::pair::{Pair, Side};

/// For what a reader would take for the same in both versions, such as a citation that shows the same number.
pub(super) fn of_what_stays(surveys: Pair<&ManuscriptSurvey>, matches: &[ParagraphMatch]) -> Option<DifferenceTopic> {
    let mut found_changes = ChangeList::default();
    for found in matches {
        let entries = Pair::from_fn(|side| &surveys[side].entries[found.entries[side]]);
        let known = entries
            .map(|entry| entry.markup.iter().filter(|markup| markup.identity != MarkupEntry::NO_IDENTITY).collect());
        let lone = unmatched(known, |_, markup| (markup.noun, markup.identity, markup.value));
        let formerly: HashMap<_, _> = lone.old.iter().map(|markup| (markup.identity, markup.noun)).collect();
        for markup in lone.new.iter().filter(|markup| formerly.get(&markup.identity) == Some(&markup.noun)) {
            found_changes.add(&format!("{} changed", markup.noun), || surveys.new.place(entries.new.at));
        }
    }
    found_changes.into_topic("fields or objects changed", usize::MAX)
}

/// For two versions that should be the same in everything.
pub(super) fn of_equal_texts(surveys: Pair<&ManuscriptSurvey>, matches: &[ParagraphMatch]) -> Option<DifferenceTopic> {
    let mut found_changes = ChangeList::default();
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
            found_changes.add("the number of an item", place);
        }
        let lone = unmatched(entries.map(|entry| entry.markup.iter().collect()), |_, &markup| markup);
        let mut nouns: Vec<&str> = lone.old.iter().chain(&lone.new).map(|markup| markup.noun).collect();
        nouns.sort_unstable();
        nouns.dedup();
        for noun in nouns {
            found_changes.add(noun, || format!("at or before {}", place()));
        }
    }
    for (side, change) in [(Side::Old, "text removed"), (Side::New, "text added")] {
        let survey = surveys[side];
        let other = surveys[side.other()];
        let others: HashSet<&str> = other.entries.iter().map(|entry| other.text(&entry.bytes)).collect();
        for (entry, &is_same) in survey.entries.iter().zip(&is_same[side]) {
            let text = survey.text(&entry.bytes);
            if !is_same && !text.is_empty() && !others.contains(text) {
                found_changes.add(change, || format!("{}, {}", quote(text), survey.place(entry.at)));
            }
        }
    }
    margins(surveys, &mut found_changes);
    bookmarks(surveys, &mut found_changes);
    found_changes.into_topic("markup changed", usize::MAX)
}

fn margins(surveys: Pair<&ManuscriptSurvey>, found_changes: &mut ChangeList) {
    for (number, (old, new)) in surveys.old.sections.iter().zip(&surveys.new.sections).enumerate() {
        for (slot, (kind, _)) in PageSection::SLOTS.into_iter().enumerate() {
            if old.margins[slot] != new.margins[slot] {
                found_changes.add(&format!("a {kind}"), || format!("section {}", number + 1));
            }
        }
    }
}

/// Word drops a bookmark with the last of its text, so one that only the second version has, empty, does not count.
fn bookmarks(surveys: Pair<&ManuscriptSurvey>, found_changes: &mut ChangeList) {
    let lasting =
        surveys.map(|survey| survey.bookmarks.iter().filter(|(name, _)| !is_transient_bookmark(name)).collect());
    let lone = unmatched(lasting, |_, bookmark| bookmark);
    let names = lone.as_ref().map(|lone| lone.iter().map(|(name, _)| name).collect::<HashSet<_>>());
    for (name, _) in &lone.old {
        let change = if names.new.contains(name) { "bookmark around other text" } else { "bookmark removed" };
        found_changes.add(change, || quote(name));
    }
    for (name, _) in lone.new.iter().filter(|(name, bytes)| !names.old.contains(name) && !bytes.is_empty()) {
        found_changes.add("bookmark added", || quote(name));
    }
}
