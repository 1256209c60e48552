//! Chooses how to show one stretch of changed lines.

use std::ops::Range;

use super::brackets;
use super::file_view::{FileView, Weaving, changed_side, changes_words, is_flowing};
use super::weave::{MAX_FLATTENED_CODE, MAX_FLATTENED_PROSE};
use crate::pair::{Pair, Side};
use crate::script::{self, Change, Stretch};
use crate::structure::{self, Region, Shape};
use crate::text::{self, lines};
use crate::{Edit, Unit, token};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Treatment {
    /// Old and new text in one row.
    Woven,
    /// The old lines, and then the new ones. Among other such rows, brackets in some would make the rest look
    /// unchanged, so only a stretch that `is_alone` gets any.
    Apart { is_alone: bool },
    /// A note with these words stands for all its lines.
    Folded(String),
}

/// Where a stretch lies among lines that were mostly rewritten.
#[derive(Clone, Copy)]
pub(super) enum Rewrite {
    Outside,
    AtEdge,
    Inside,
}

/// Showing a longer stretch twice costs more than any weave.
const MAX_BYTES_APART: usize = 4000;
/// A longer line is data, of which only the words around its edits are worth showing.
const MAX_WHOLE_LINE: usize = 1000;
/// In longer text, an edit without brackets is harder to find than brackets that run into the text's own.
const MAX_BYTES_WITHOUT_BRACKETS: usize = 240;
/// This many spots close together cannot be read as either text: `[-a-]{+b+} of [-c-] the {+d+}`.
const MIN_CROWD: usize = 3;
const MAX_WORDS_WITHIN_CROWD: usize = 2;
/// A stretch is heavy if both sides changed by more than this. Too little is left to weave the changes into.
const HEAVY_PERCENT_OF_PROSE: usize = 60;
const HEAVY_PERCENT_OF_CODE: usize = 50;
/// Prose is patchy if either side changed by more than this, and a long deletion needs rows among the woven ones.
const PATCHY_PERCENT: usize = 40;
/// Code is busy if it changed at several spots, by more than this on both sides added up: `[-a-]{+b+}([-c-]{+d+})`.
const BUSY_PERCENT: usize = 80;
/// With more spots for each line, code can no longer be read as either version.
const MAX_SPOTS_PER_LINE: usize = 3;

/// Whether a stretch is better shown as old rows and new rows than woven.
pub(super) fn stands_apart(view: FileView, stretch: &Stretch, rewrite: Rewrite) -> bool {
    let has_lines_on_both_sides = stretch.is_lines && stretch.bytes.all(|bytes| !bytes.is_empty());
    if !has_lines_on_both_sides || !view.edits_of(stretch).iter().any(Edit::is_marked) {
        return false;
    }
    match view.options.weaving {
        Weaving::All => false,
        Weaving::Nothing => true,
        Weaving::LightProse if is_code_with_short_lines(view, stretch) => true,
        Weaving::Light | Weaving::LightProse => {
            view.file.script.options.unit != Unit::Char
                && stretch.bytes.all(|bytes| bytes.len() <= MAX_BYTES_APART)
                && !(view.options.flows && cuts_paragraph(view, stretch))
                && WeaveSurvey::of(view, stretch).is_hard_to_weave(rewrite)
        }
    }
}

/// Whether a stretch is lines of code that are short enough to be shown twice. A re-wrapped comment counts as prose.
fn is_code_with_short_lines(view: FileView, stretch: &Stretch) -> bool {
    let is_code = match view.structure().shape_at(stretch.bytes.new.start).region {
        Region::Verbatim => true,
        _ if view.structure().is_prose() => false,
        Region::Comment => view.edits_of(stretch).iter().all(|edit| edit.change != Change::Wrap),
        _ => true,
    };
    let has_short_lines =
        |text: &&[u8]| text.len() <= MAX_WHOLE_LINE || lines::split(text).all(|line| line.len() <= MAX_WHOLE_LINE);
    is_code && view.texts_of(stretch).all(has_short_lines)
}

/// Whether a stretch starts or ends within a paragraph, on either side.
fn cuts_paragraph(view: FileView, stretch: &Stretch) -> bool {
    let is_cut = |shape: Shape| shape.continues && is_flowing(shape.region);
    Side::BOTH.into_iter().any(|side| edges(view, stretch, side).into_iter().any(is_cut))
}

/// The shapes of the first line of a stretch, and of the one after its last.
fn edges(view: FileView, stretch: &Stretch, side: Side) -> [Shape; 2] {
    let text = view.structures_of(view.block_of(stretch))[side];
    let lines = &view.lines_of(stretch)[side];
    [text.shape(lines.start), text.shape(lines.end)]
}

/// One deletion, insertion or replacement, as a reader sees it.
struct ChangedSpot {
    new: Range<usize>,
    /// How many bytes changed, if any did, without the white space around them.
    sizes: Pair<Option<usize>>,
    /// Whether it has a bracket without its partner.
    cuts_brackets: bool,
}

fn spots(view: FileView, edits: &[Edit]) -> Vec<ChangedSpot> {
    let mut spots: Vec<ChangedSpot> = Vec::new();
    for edit in edits.iter().filter(|edit| edit.is_marked()) {
        let new = edit.new_bytes();
        // Edits with only white space between them are one spot.
        let touched = spots.pop_if(|last| text::is_blank(&view.text[last.new.end..new.start]));
        let mut spot =
            touched.unwrap_or(ChangedSpot { new: new.clone(), sizes: Pair::default(), cuts_brackets: false });
        spot.new.end = new.end;
        for side in Side::BOTH.into_iter().filter(|&side| !edit.range(side).is_empty()) {
            let changed = view.file.text(edit, side).trim_ascii();
            *spot.sizes[side].get_or_insert(0) += changed.len();
            spot.cuts_brackets |= !structure::is_balanced(changed);
        }
        spots.push(spot);
    }
    spots
}

/// Whether something is deleted and something inserted among these spots.
fn delete_and_insert(spots: &[ChangedSpot]) -> bool {
    Side::BOTH.into_iter().all(|side| spots.iter().any(|spot| spot.sizes[side].is_some()))
}

/// What decides whether a stretch can be woven.
struct WeaveSurvey<'a, 's> {
    view: FileView<'a>,
    stretch: &'s Stretch,
    edits: &'a [Edit],
    texts: Pair<&'a [u8]>,
    line_counts: Pair<usize>,
    spots: Vec<ChangedSpot>,
    /// How many hundredths of each side changed.
    percent: Pair<usize>,
}

impl<'a, 's> WeaveSurvey<'a, 's> {
    fn of(view: FileView<'a>, stretch: &'s Stretch) -> Self {
        let edits = view.edits_of(stretch);
        let texts = view.texts_of(stretch);
        let spots = spots(view, edits);
        let changed = Pair::from_fn(|side| spots.iter().filter_map(|spot| spot.sizes[side]).sum::<usize>());
        let percent = Pair::from_fn(|side| 100 * changed[side] / trimmed_size(texts[side]).max(1));
        let line_counts = texts.map(|text| lines::split(text).count());
        WeaveSurvey { view, stretch, edits, texts, line_counts, spots, percent }
    }

    fn is_hard_to_weave(&self, rewrite: Rewrite) -> bool {
        let is_prose = is_flowing(self.view.structure().shape_at(self.stretch.bytes.new.start).region);
        let is_heavy = if is_prose { self.is_heavy_prose() } else { self.is_heavy_code() };
        is_heavy || self.is_crowded() || self.interrupts(rewrite) || self.confuses_brackets(is_prose)
    }

    fn is_heavy_prose(&self) -> bool {
        let needs_rows = |edit: &Edit| edit.change == Change::Delete && edit.old_bytes().len() > MAX_FLATTENED_PROSE;
        let is_patchy = delete_and_insert(&self.spots) && self.line_counts.new > 1 && self.edits.iter().any(needs_rows);
        self.percent.smaller() > HEAVY_PERCENT_OF_PROSE || (is_patchy && self.percent.larger() > PATCHY_PERCENT)
    }

    fn is_heavy_code(&self) -> bool {
        let replaces_at_several_spots = delete_and_insert(&self.spots) && self.spots.len() > 1;
        let has_many_spots = self.spots.len() > MAX_SPOTS_PER_LINE * self.line_counts.new;
        let is_busy = replaces_at_several_spots && (has_many_spots || self.percent.sum() > BUSY_PERCENT);
        let is_mostly_new = self.percent.smaller() > HEAVY_PERCENT_OF_CODE;
        let cuts_brackets = replaces_at_several_spots && self.spots.iter().any(|spot| spot.cuts_brackets);
        ((is_mostly_new || is_busy) && !self.only_respells()) || cuts_brackets || self.loses_line_breaks()
    }

    /// Whether each edit only spells a name anew, as `maxLen` for `max_len`, which reads well however long the name is.
    fn only_respells(&self) -> bool {
        self.edits.chunk_by(script::replaces).all(|change| match change {
            [old, new] => {
                let words = Pair::new(self.view.file.text(old, Side::Old), self.view.file.text(new, Side::New));
                words.all(|word| count_words(word, 2) == 1) && !text::shared_characters(words).is_empty()
            }
            _ => !change[0].is_marked(),
        })
    }

    /// Woven rows follow the new lines, and would hide where the old ones broke.
    fn loses_line_breaks(&self) -> bool {
        let cuts_lines = |edit: &Edit| {
            let deleted = self.view.file.text(edit, Side::Old);
            let is_long = edit.change == Change::Delete && deleted.len() > MAX_FLATTENED_CODE;
            edit.change == Change::Paragraph || (is_long && lines::first_newline(deleted.trim_ascii()).is_some())
        };
        self.line_counts.old > self.line_counts.new
            || (delete_and_insert(&self.spots) && self.line_counts.larger() > 1)
            || self.edits.iter().any(cuts_lines)
    }

    fn is_crowded(&self) -> bool {
        let are_close = |before: &ChangedSpot, after: &ChangedSpot| {
            let between = &self.view.text[before.new.end..after.new.start];
            lines::first_newline(between).is_none()
                && count_words(between, MAX_WORDS_WITHIN_CROWD + 1) <= MAX_WORDS_WITHIN_CROWD
        };
        self.spots.chunk_by(are_close).any(|crowd| crowd.len() >= MIN_CROWD && delete_and_insert(crowd))
    }

    /// Whether a woven row would interrupt the old rows and the new rows around it.
    fn interrupts(&self, rewrite: Rewrite) -> bool {
        let is_in_the_way = match rewrite {
            Rewrite::Outside => false,
            // One edit in a line of its own leaves both texts in one piece.
            Rewrite::AtEdge => {
                self.spots.len() > 1 || edges(self.view, self.stretch, Side::Old).iter().any(|shape| shape.continues)
            }
            Rewrite::Inside => true,
        };
        is_in_the_way && self.edits.iter().any(changes_words)
    }

    /// Whether the brackets of marks could be mistaken for the text's own, or those for marks. Those of prose may
    /// touch, as in `\emph{{+new+}}`, since a word is hard to find in a paragraph without them.
    fn confuses_brackets(&self, is_prose: bool) -> bool {
        if !self.view.options.has_brackets || self.texts.any(|text| text.len() > MAX_BYTES_WITHOUT_BRACKETS) {
            return false;
        }
        let structures = self.view.structures_of(self.view.block_of(self.stretch));
        let collides = |edit: &Edit| {
            changed_side(edit).is_some_and(|side| brackets::collide(side, structures[side].text, edit.range(side)))
        };
        self.texts.any(|text| brackets::looks_marked(text)) || (!is_prose && self.edits.iter().any(collides))
    }
}

/// The number of words in `text`, or `limit` if there are more. Signs are no words.
pub(super) fn count_words(text: &[u8], limit: usize) -> usize {
    let tokens = token::split(text, token::token_len);
    tokens.filter(|token| token::is_word(&text[token.clone()])).take(limit).count()
}

/// How many bytes some lines have, without the white space at their ends.
pub(super) fn trimmed_size(text: &[u8]) -> usize {
    lines::split(text).map(|line| line.trim_ascii().len()).sum()
}
