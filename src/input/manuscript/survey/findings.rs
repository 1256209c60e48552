//! The words in which differences beside the text are told.

use std::hash::Hash;

use foldhash::HashMap;

use crate::pair::{Pair, Side};

/// Enough of some text to find it by.
const MAX_QUOTED_CHARACTERS: usize = 60;
/// More places of one change are only counted.
const MAX_PLACES: usize = 3;

/// The differences of one kind.
pub(crate) struct DifferenceTopic {
    /// A few words, such as `2 comments added`.
    pub brief: String,
    /// A line for each, with its place.
    pub details: Vec<String>,
    /// Whether the details quote whole texts, as those of comments do.
    pub is_lengthy: bool,
}

/// Changes, each with the places where it was made, in the order of their first places.
#[derive(Default)]
pub(super) struct ChangeList {
    changes: Vec<RepeatedChange>,
    indices: HashMap<String, usize>,
}

struct RepeatedChange {
    /// Such as `bold added`.
    name: String,
    first_places: Vec<String>,
    count: usize,
}

impl ChangeList {
    pub fn add(&mut self, name: &str, place: impl FnOnce() -> String) {
        if !self.indices.contains_key(name) {
            self.indices.insert(name.to_owned(), self.changes.len());
            self.changes.push(RepeatedChange { name: name.to_owned(), first_places: Vec::new(), count: 0 });
        }
        let change = &mut self.changes[self.indices[name]];
        change.count += 1;
        if change.first_places.len() < MAX_PLACES {
            change.first_places.push(place());
        }
    }

    /// Tells the first `most` changes with their places, and the others by name.
    pub fn into_topic(self, brief: &str, most: usize) -> Option<DifferenceTopic> {
        // A single further change would take a line either way.
        let has_several_more = self.changes.len().saturating_sub(most) > 1;
        let (in_full, others) = self.changes.split_at(if has_several_more { most } else { self.changes.len() });
        let mut details = Vec::new();
        for RepeatedChange { name, first_places, count } in in_full {
            let mut line = format!("{name}: {}", first_places.join("; "));
            if *count > first_places.len() {
                line += &format!("; and {} more", count - first_places.len());
            }
            details.push(line);
        }
        if !others.is_empty() {
            let names: Vec<String> =
                others.iter().map(|change| format!("{} ({})", change.name, change.count)).collect();
            details.push(format!("also {}", names.join(", ")));
        }
        (!details.is_empty()).then(|| DifferenceTopic { brief: brief.to_owned(), details, is_lengthy: false })
    }
}

/// Each change is a verb such as `added`, and its details.
pub(super) fn topic(noun: &str, changes: Vec<(&'static str, String)>) -> Option<DifferenceTopic> {
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for (verb, _) in &changes {
        match counts.iter_mut().find(|(counted, _)| counted == verb) {
            Some((_, count)) => *count += 1,
            None => counts.push((verb, 1)),
        }
    }
    let brief = |&(verb, count): &(&str, usize)| format!("{count} {noun}{} {verb}", if count == 1 { "" } else { "s" });
    let brief = counts.iter().map(brief).collect::<Vec<_>>().join(", ");
    let details: Vec<String> = changes.into_iter().map(|(_, details)| details).collect();
    (!details.is_empty()).then_some(DifferenceTopic { brief, details, is_lengthy: false })
}

/// The items that have no equal on the other side, each equal serving once.
pub(super) fn unmatched<'a, T, K: Hash + Eq>(
    items: Pair<Vec<&'a T>>,
    key: impl Fn(Side, &'a T) -> K,
) -> Pair<Vec<&'a T>> {
    Pair::from_fn(|side| {
        let mut others: HashMap<K, usize> = HashMap::default();
        for &item in &items[side.other()] {
            *others.entry(key(side.other(), item)).or_default() += 1;
        }
        let mut lone = Vec::new();
        for &item in &items[side] {
            match others.get_mut(&key(side, item)) {
                Some(left) if *left > 0 => *left -= 1,
                _ => lone.push(item),
            }
        }
        lone
    })
}

/// Some text on one line and in quotation marks, without its middle if it is long.
pub(crate) fn quote(text: &str) -> String {
    quote_up_to(text, MAX_QUOTED_CHARACTERS)
}

pub(super) fn quote_up_to(text: &str, characters: usize) -> String {
    let text = text.trim();
    let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    if text.chars().nth(characters).is_none() {
        return format!("\"{}\"", one_line(text));
    }
    let head: String = text.chars().take(characters * 2 / 3).collect();
    let tail = text.char_indices().nth_back(characters / 3).map_or("", |(at, _)| &text[at..]);
    let head = head.rsplit_once(' ').map_or(&*head, |(whole_words, _)| whole_words);
    let tail = tail.split_once(' ').map_or(tail, |(_, whole_words)| whole_words);
    format!("\"{} ... {}\"", one_line(head), one_line(tail))
}
