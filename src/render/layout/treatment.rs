//! Chooses how to show one stretch of changed lines.

use std::ops::Range;

use super::source::Source;
use crate::pair::{Pair, Side};
use crate::script::{self, Change, Stretch};
use crate::structure::{self, Region, Shape, Structure};
use crate::text::{self, lines};
use crate::{Edit, Unit, token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Treatment {
    /// Old and new text in one row.
    Woven,
    /// The same, with every row shown, as a statement is read whole.
    WovenWhole,
    /// The old lines, and then the new ones.
    Apart,
    /// The same among other old and new rows, where brackets in some would make the rest look unchanged.
    ApartAmongOthers,
    /// One note for many lines in which only the spacing changed.
    Respaced,
}

/// A longer statement is a table.
const MAX_STATEMENT_LINES: usize = 16;
/// Showing a longer stretch twice costs more than any weave.
const MAX_APART: usize = 4000;
/// In prose, a deletion of up to this many bytes stays in the row that it interrupts, though it had line breaks.
pub(super) const MAX_FLATTENED: usize = 160;
/// In code, a deletion of up to this many bytes may lose its line breaks and stay in its row.
pub(super) const MAX_FLATTENED_CODE: usize = 60;
/// This many places in a row, with at most this many words between, cannot be read as either text.
const CROWD: usize = 3;
const CROWD_WORDS: usize = 2;
/// With more than this many hundredths changed on both sides, too little is left to weave the changes into.
const HEAVY_PERCENT_OF_PROSE: usize = 60;
const HEAVY_PERCENT_OF_CODE: usize = 50;
/// The same on either side, where a deletion needs rows of its own among the woven ones.
const PATCHY_PERCENT: usize = 40;
/// The same for the hundredths of both sides together, where code changed at several places.
const BUSY_PERCENT: usize = 80;
/// With more places for each line, code can no longer be read as either version.
const MAX_PLACES_PER_LINE: usize = 3;

/// One deletion, insertion or replacement.
struct Place {
    new: Range<usize>,
    /// The bytes that changed, if any did, without the white space around them.
    sizes: Pair<Option<usize>>,
    /// Whether it has a bracket without its partner.
    cuts_brackets: bool,
}

fn places(source: Source, edits: &[Edit]) -> Vec<Place> {
    let mut places: Vec<Place> = Vec::new();
    for edit in edits.iter().filter(|edit| edit.is_marked()) {
        let new = edit.new_bytes();
        if places.last().is_none_or(|last| !text::is_blank(&source.text[last.new.end..new.start])) {
            places.push(Place { new: new.clone(), sizes: Pair::default(), cuts_brackets: false });
        }
        let last = places.len() - 1;
        places[last].new.end = new.end;
        for side in Side::BOTH.into_iter().filter(|&side| !edit.range(side).is_empty()) {
            let changed = source.file.text(edit, side).trim_ascii();
            *places[last].sizes[side].get_or_insert(0) += changed.len();
            places[last].cuts_brackets |= !structure::is_balanced(changed);
        }
    }
    places
}

pub(super) fn count_words(text: &[u8]) -> usize {
    token::split(text, token::token_len)
        .filter(|token| token::is_word(&text[token.clone()]))
        .take(CROWD_WORDS + 1)
        .count()
}

fn is_crowded(source: Source, places: &[Place]) -> bool {
    let is_close = |before: &Place, after: &Place| {
        let between = &source.text[before.new.end..after.new.start];
        lines::first_newline(between).is_none() && count_words(between) <= CROWD_WORDS
    };
    places.chunk_by(is_close).any(|crowd| crowd.len() >= CROWD && replaces(crowd))
}

fn replaces(places: &[Place]) -> bool {
    Side::BOTH.into_iter().all(|side| places.iter().any(|place| place.sizes[side].is_some()))
}

/// Where a stretch lies among lines that were mostly rewritten.
#[derive(Clone, Copy)]
pub(super) enum Rewrite {
    Outside,
    AtEdge,
    Inside,
}

pub(super) fn choose(source: Source, stretch: &Stretch, rewrite: Rewrite) -> Treatment {
    let (file, edits) = (source.file, &source.file.edits()[stretch.edits.clone()]);
    if !stretch.is_lines || stretch.bytes.any(|bytes| bytes.is_empty() || bytes.len() > MAX_APART) {
        return Treatment::Woven;
    }
    let is_prose =
        matches!(file.structures().new.shape_at(stretch.bytes.new.start).region, Region::Prose | Region::Comment);
    let structures = Pair::new(file.old_structure(edits[0].block()), &file.structures().new);
    let cuts_paragraph = |side: Side| {
        let is_cut = |shape: Shape| shape.continues && matches!(shape.region, Region::Prose | Region::Comment);
        edges(structures[side], &stretch.bytes[side]).into_iter().any(is_cut)
    };
    if (is_prose && !edits.iter().any(Edit::is_marked))
        || (source.context.flows && Side::BOTH.into_iter().any(cuts_paragraph))
    {
        return Treatment::Woven;
    }
    let places = places(source, edits);
    let texts = Pair::new(
        &file.old_structure(edits[0].block()).text[stretch.bytes.old.clone()],
        &source.text[stretch.bytes.new.clone()],
    );
    let percent = Pair::from_fn(|side| {
        100 * places.iter().filter_map(|place| place.sizes[side]).sum::<usize>() / size(texts[side]).max(1)
    });
    let is_cut = |edit: &Edit| match edit.change {
        Change::Paragraph => true,
        Change::Delete => {
            edit.old_bytes().len() > MAX_FLATTENED_CODE
                && lines::first_newline(file.text(edit, Side::Old).trim_ascii()).is_some()
        }
        _ => false,
    };
    // Signs such as `++` and `[0]` would be lost among those of their marks.
    let is_like_brackets = |edit: &Edit| {
        let changed = file.text(edit, if edit.change == Change::Delete { Side::Old } else { Side::New }).trim_ascii();
        let is_signs = changed.len() > 1 && changed.iter().all(|byte| b"+-".contains(byte));
        let is_subscript = edit.change == Change::Delete && changed.starts_with(b"[") && changed.ends_with(b"]");
        edit.is_marked() && (is_signs || is_subscript)
    };
    let line_count = lines::split(texts.new).count();
    let is_heavy = match is_prose {
        true => {
            let is_torn = |edit: &Edit| edit.change == Change::Delete && edit.old_bytes().len() > MAX_FLATTENED;
            let is_patchy = replaces(&places) && line_count > 1 && edits.iter().any(is_torn);
            percent.smaller() > HEAVY_PERCENT_OF_PROSE || (is_patchy && percent.larger() > PATCHY_PERCENT)
        }
        false => {
            let is_several = replaces(&places) && places.len() > 1;
            let is_busy =
                is_several && (places.len() > MAX_PLACES_PER_LINE * line_count || percent.sum() > BUSY_PERCENT);
            // A name that is spelt anew reads well however long it is.
            let is_respelt = |change: &[Edit]| match change {
                [old, new] => {
                    let words = Pair::new(file.text(old, Side::Old), file.text(new, Side::New));
                    words.all(|word| count_words(word) == 1) && !text::shared_characters(words).is_empty()
                }
                _ => !change[0].is_marked(),
            };
            let is_renaming = || edits.chunk_by(script::replaces).all(is_respelt);
            // Woven rows follow the new lines, and would hide where the old ones broke.
            let old_count = lines::split(texts.old).count();
            let is_reflowed =
                (replaces(&places) && old_count.max(line_count) > 1) || (old_count > line_count && !places.is_empty());
            ((percent.smaller() > HEAVY_PERCENT_OF_CODE || is_busy) && !is_renaming())
                || is_reflowed
                || (is_several && places.iter().any(|place| place.cuts_brackets))
                || edits.iter().any(is_cut)
                || edits.iter().any(is_like_brackets)
        }
    };
    let interrupts = match rewrite {
        Rewrite::Outside => false,
        // One edit in a line of its own leaves both texts in one piece.
        Rewrite::AtEdge => {
            places.len() > 1 || edges(structures.old, &stretch.bytes.old).iter().any(|shape| shape.continues)
        }
        Rewrite::Inside => true,
    };
    let is_heavy =
        is_heavy || (interrupts && edits.iter().any(|edit| matches!(edit.change, Change::Delete | Change::Insert)));
    match () {
        _ if file.script.options.unit != Unit::Char && (is_heavy || is_crowded(source, &places)) => Treatment::Apart,
        _ if !is_prose && line_count <= MAX_STATEMENT_LINES && edits.iter().any(|edit| edit.change == Change::Wrap) => {
            Treatment::WovenWhole
        }
        _ => Treatment::Woven,
    }
}

/// The shapes of the first of some lines, and of the one after the last.
fn edges(text: &Structure, bytes: &Range<usize>) -> [Shape; 2] {
    let [first, last] = text.lines().lines_of(bytes);
    [first, last + 1].map(|line| text.shape(line))
}

/// The bytes of some lines without their indentation.
pub(super) fn size(text: &[u8]) -> usize {
    lines::split(text).map(|line| line.trim_ascii().len()).sum()
}
