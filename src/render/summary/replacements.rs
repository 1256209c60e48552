//! The words for a repeated replacement.

use super::{Clause, LinkTarget};
use crate::Script;
use crate::pair::Side;
use crate::render::phrases::{self, counted};
use crate::render::places::shortened;
use crate::script::Replacement;

/// Further places where the old words are left are only counted.
const MAX_PLACES: usize = 5;
/// Where this many are left for each that was replaced, they were not forgotten, and their places are of no use.
const MEANT_TO_STAY: usize = 10;

/// Such as "colour -> color".
pub(in crate::render) fn name(replacement: &Replacement) -> String {
    let words = replacement.words.as_ref().map(|words| shortened(words, usize::MAX));
    format!("{} -> {}", words.old, words.new)
}

/// Such as "14 times; 2 left, at lines 88, 90", in pieces to be written one after the other. Each place is a link.
pub(in crate::render) fn account(script: &Script, replacement: &Replacement, expand: bool) -> Vec<Clause> {
    let Replacement { made, left, .. } = replacement;
    let mut words = counted(made.len(), "time");
    if let files @ 2.. = made.chunk_by(|first, second| first.file == second.file).count() {
        words += &format!(" in {files} files");
    }
    if left.is_empty() {
        return vec![words.into()];
    }
    if left.len() > MEANT_TO_STAY * made.len() && !expand {
        return vec![format!("{words}; {} left", left.len()).into()];
    }
    let mut places: Vec<LinkTarget> =
        left.iter().map(|spot| LinkTarget { file: spot.file, side: Side::New, line: spot.line(script) }).collect();
    places.dedup();
    let listed = if expand { places.len() } else { places.len().min(MAX_PLACES) };
    let mut pieces = vec![Clause::from(format!("{words}; {} left, at ", left.len()))];
    for in_file in places[..listed].chunk_by(|first, second| first.file == second.file) {
        let file = script.file(in_file[0].file);
        let numbering = &file.pair().documents.new.numbering;
        let title = if script.pairs.len() > 1 { phrases::short_title(file) + " " } else { String::new() };
        let label = format!("{title}{}{} ", numbering.noun(), if in_file.len() > 1 { "s" } else { "" });
        for (index, &place) in in_file.iter().enumerate() {
            if pieces.len() > 1 {
                pieces.push(", ".into());
            }
            let words = format!("{}{}", if index == 0 { &label } else { "" }, numbering.number(place.line));
            pieces.push(Clause { words, link: Some(place) });
        }
    }
    if listed < places.len() {
        pieces.push(", ...".into());
    }
    pieces
}

/// The account in one piece.
pub(in crate::render) fn plain_account(script: &Script, replacement: &Replacement, expand: bool) -> String {
    account(script, replacement, expand).into_iter().map(|piece| piece.words).collect()
}
