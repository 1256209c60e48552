//! Names the pictures, link targets and comments that differ.

use std::hash::Hash;

use foldhash::{HashMap, HashSet};

use super::model::{Extras, Picture};
use crate::pair::Pair;

/// More of one kind are only counted, so that the text's changes stay in sight.
const MAX_NAMED: usize = 3;
/// Enough of a comment or link to find it by.
const MAX_QUOTED_CHARACTERS: usize = 60;

pub(crate) fn pictures(extras: Pair<&Extras>, counts: impl Fn(&Picture) -> bool) -> Vec<String> {
    let all = extras.map(|extras| extras.pictures.iter().filter(|picture| counts(picture)).collect::<Vec<_>>());
    let lone = unmatched(all.slices(), |picture| picture.fingerprint);
    if lone.all(Vec::is_empty) && all.old.iter().zip(&all.new).any(|(old, new)| old.fingerprint != new.fingerprint) {
        return vec!["pictures reordered".into()];
    }
    changes("picture", lone.map(|lone| lone.into_iter().map(|picture| quote(&picture.name)).collect()))
}

pub(crate) fn comments(extras: Pair<&Extras>) -> Vec<String> {
    let lone = unmatched(extras.map(|extras| &extras.comments[..]), String::as_str);
    changes("comment", lone.map(|lone| lone.into_iter().map(|text| quote(text)).collect()))
}

/// A link whose text alone changed is not named, as the text shows that.
pub(crate) fn links(extras: Pair<&Extras>) -> Vec<String> {
    let all = extras.map(|extras| &extras.links[..]);
    let targets = all.map(|links| links.iter().map(|(target, _)| target).collect::<HashSet<_>>());
    let lone = unmatched(all, |link| link);
    let mut former: HashMap<_, _> = lone.old.iter().map(|(target, text)| (text, target)).collect();
    let (mut notes, mut replaced) = (Vec::new(), HashSet::default());
    for (target, text) in lone.new {
        if let Some(old) = former.remove(text) {
            replaced.insert(old);
            notes.push(format!("link target changed: {old} -> {target}"));
        } else if !targets.old.contains(target) {
            notes.push(format!("link added: {target}"));
        }
    }
    let removed = lone.old.iter().filter(|(target, _)| !targets.new.contains(target) && replaced.insert(target));
    notes.extend(removed.map(|(target, _)| format!("link removed: {target}")));
    first_few("link", notes)
}

/// The items that have no equal on the other side, each equal serving once.
pub(crate) fn unmatched<'a, T, K: Hash + Eq>(items: Pair<&'a [T]>, key: impl Fn(&'a T) -> K) -> Pair<Vec<&'a T>> {
    Pair::from_fn(|side| {
        let mut others: HashMap<K, isize> = HashMap::default();
        items[side.other()].iter().for_each(|item| *others.entry(key(item)).or_default() += 1);
        let is_lone = |item: &&'a T| {
            let left = others.entry(key(item)).or_default();
            *left -= 1;
            *left < 0
        };
        items[side].iter().filter(is_lone).collect()
    })
}

pub(crate) fn changes(noun: &str, lone: Pair<Vec<String>>) -> Vec<String> {
    let changed = |(old, new): (&String, &String)| {
        if old == new { format!("{noun} changed: {new}") } else { format!("{noun} changed: {old} -> {new}") }
    };
    let notes = if lone.old.len() == lone.new.len() {
        lone.old.iter().zip(&lone.new).map(changed).collect()
    } else {
        let removed = lone.old.iter().map(|old| format!("{noun} removed: {old}"));
        removed.chain(lone.new.iter().map(|new| format!("{noun} added: {new}"))).collect()
    };
    first_few(noun, notes)
}

fn first_few(noun: &str, mut notes: Vec<String>) -> Vec<String> {
    if notes.len() > MAX_NAMED + 1 {
        let more = notes.split_off(MAX_NAMED).len();
        notes.push(format!("{more} more {noun} changes"));
    }
    notes
}

pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED_CHARACTERS) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}
