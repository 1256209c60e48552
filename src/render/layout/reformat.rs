//! Finds the lines that a formatter changed and whose meaning stayed, so that one note can stand for many.
//!
//! Lines are *re-spaced* if only their spacing changed, and *restyled* if their quotes or trailing commas did too.
//! Such a quote or comma is a *trifle*.

use super::file_view::{FileView, changed_side};
use super::walls;
use crate::Edit;
use crate::pair::{Pair, Side};
use crate::render::phrases::{self, counted};
use crate::script::{self, Change, Stretch};
use crate::structure::{self, Restyling};
use crate::text::{self, lines};

/// Fewer re-spaced lines than this are quicker to read with their marks than with a note.
const MIN_RESPACED: usize = 4;
/// So are fewer stretches in which a quote or a trailing comma changed.
const MIN_RESTYLED: usize = 3;
/// A statement that was broken into lines may be matched as up to this many stretches.
const MAX_STRETCHES_OF_STATEMENT: usize = 8;

/// A note, and all the lines that it stands for as one stretch.
pub(super) struct Fold {
    pub stretch: Stretch,
    pub words: String,
}

/// In order.
pub(super) fn folds(view: FileView) -> Vec<Fold> {
    if view.options.expand || !is_syntax_known(view, None) {
        return Vec::new();
    }
    let mut folds = restyled(view);
    let mut respaced = respaced(view);
    // Where the two kinds overlap, the restyled fold wins.
    respaced.retain(|Fold { stretch, .. }| {
        let next = folds.partition_point(|fold| fold.stretch.edits.end <= stretch.edits.start);
        folds.get(next).is_none_or(|fold| stretch.edits.end <= fold.stretch.edits.start)
    });
    folds.append(&mut respaced);
    folds.sort_by_key(|fold| fold.stretch.edits.start);
    folds
}

/// A hunk of a patch may lie in a string or a listing that starts above it, where every space and quote is content.
fn is_syntax_known(view: FileView, block: Option<usize>) -> bool {
    let is_whole =
        view.numbering().excerpts().is_empty() && view.file.old_document(block).numbering.excerpts().is_empty();
    is_whole || view.structures_of(block).all(|text| !text.is_prose() && !text.language.has_long_strings())
}

/// Whether `next` goes on where `last` ends, on both sides and with no wall between.
pub(super) fn touches(view: FileView, last: &Stretch, next: &Stretch) -> bool {
    last.bytes.new.end == next.bytes.new.start && has_only_kept_text_between(view, last, next)
}

/// Whether only unchanged text lies between two stretches: no edit, no end of a move, and no wall.
fn has_only_kept_text_between(view: FileView, last: &Stretch, next: &Stretch) -> bool {
    let edits = &view.file.edits()[last.edits.end - 1..=next.edits.start];
    let are_contiguous_in_old =
        |both: &[Edit]| both[0].block() == both[1].block() && both[0].old_bytes().end == both[1].old_bytes().start;
    let segment =
        |stretch: &Stretch| walls::segment_lines(view.numbering(), view.lines.line_of(stretch.bytes.new.start));
    let between = &view.file.edits()[last.edits.end..next.edits.start];
    between.iter().all(|edit| edit.change == Change::Keep)
        && edits.windows(2).all(are_contiguous_in_old)
        && segment(last) == segment(next)
}

fn joined(first: &Stretch, last: &Stretch) -> Stretch {
    let bytes = Pair::from_fn(|side| first.bytes[side].start..last.bytes[side].end);
    Stretch { edits: first.edits.start..last.edits.end, bytes, is_lines: first.is_lines && last.is_lines }
}

/// Whether an edit changes only white space that has no meaning, and adds none at the end of a line.
pub(super) fn is_layout(view: FileView, edit: &Edit) -> bool {
    let is_plain_space = |side: Side| view.file.text(edit, side).iter().all(|byte| b" \t".contains(byte));
    let means_nothing = |side: Side| view.structures_of(edit.block())[side].is_layout_space(edit.range(side));
    let new = edit.new_bytes();
    let leaves_trailing_space =
        || !new.is_empty() && view.text.get(new.end).is_none_or(|&byte| lines::is_newline(byte));
    edit.change == Change::Spacing
        && Side::BOTH.into_iter().all(is_plain_space)
        && !leaves_trailing_space()
        && is_syntax_known(view, edit.block())
        && Side::BOTH.into_iter().all(means_nothing)
}

/// Runs of lines in each of which only the spacing changed, as in a table that was padded anew.
fn respaced(view: FileView) -> Vec<Fold> {
    let spacings = view.file.edits().iter().filter(|edit| edit.change == Change::Spacing);
    if spacings.take(MIN_RESPACED).count() < MIN_RESPACED {
        return Vec::new();
    }
    let is_respaced = |stretch: &Stretch| {
        let mut changes = view.edits_of(stretch).iter().filter(|edit| edit.counts()).peekable();
        stretch.is_lines && changes.peek().is_some() && changes.all(|edit| is_layout(view, edit))
    };
    let mut folds = Vec::new();
    let mut stretches = view.file.stretches().filter(is_respaced).peekable();
    while let Some(mut run) = stretches.next() {
        while let Some(next) = stretches.next_if(|next| touches(view, &run, next)) {
            run = joined(&run, &next);
        }
        let count = view.lines_of(&run).new.len();
        if count >= MIN_RESPACED {
            folds.push(Fold { stretch: run, words: format!("{} re-spaced", counted(count, "line")) });
        }
    }
    folds
}

/// Stretches with nothing but unchanged lines between them, in none of which the meaning changed.
struct RestyledRun {
    stretch: Stretch,
    quotes: usize,
    commas: usize,
    /// The stretches in which a quote or a comma changed.
    restyled: usize,
}

/// Runs of lines in which only quotes, trailing commas, line breaks and spacing changed.
fn restyled(view: FileView) -> Vec<Fold> {
    if view.structure().is_prose() || !has_enough_trifles(view) {
        return Vec::new();
    }
    let mut folds = Vec::new();
    let mut statements = restyled_statements(view).peekable();
    while let Some(mut run) = statements.next() {
        while let Some(next) = statements.next_if(|next| has_only_kept_text_between(view, &run.stretch, &next.stretch))
        {
            run = run.with(next);
        }
        if run.restyled >= MIN_RESTYLED {
            folds.push(run.into_fold(view));
        }
    }
    folds
}

/// Each smallest group of stretches that keeps its meaning, in order.
fn restyled_statements(view: FileView) -> impl Iterator<Item = RestyledRun> {
    let mut stretches = view.file.stretches();
    let mut ahead: Vec<Stretch> = Vec::new();
    std::iter::from_fn(move || {
        loop {
            ahead.extend(stretches.by_ref().take(MAX_STRETCHES_OF_STATEMENT - ahead.len()));
            if ahead.is_empty() {
                return None;
            }
            if let Some((count, statement)) = first_restyled(view, &ahead) {
                ahead.drain(..count);
                return Some(statement);
            }
            ahead.remove(0);
        }
    })
}

/// The fewest of the first `stretches` that keep their meaning together, and how many they are.
fn first_restyled(view: FileView, stretches: &[Stretch]) -> Option<(usize, RestyledRun)> {
    let touching = stretches.chunk_by(|last, next| touches(view, last, next)).next()?;
    let block = view.block_of(&touching[0]);
    for (index, last) in touching.iter().enumerate() {
        let stretch = joined(&touching[0], last);
        // Most stretches fail the first test at once, without being read as code.
        let texts = view.texts_of(&stretch);
        if stretch.is_lines
            && without_trifles(texts.old).eq(without_trifles(texts.new))
            && is_syntax_known(view, block)
            && let Some(Restyling { quotes, commas }) =
                structure::restyling(view.structures_of(block), view.lines_of(&stretch))
        {
            return Some((
                index + 1,
                RestyledRun { stretch, quotes, commas, restyled: usize::from(quotes + commas > 0) },
            ));
        }
    }
    None
}

impl RestyledRun {
    fn with(self, next: RestyledRun) -> RestyledRun {
        RestyledRun {
            stretch: joined(&self.stretch, &next.stretch),
            quotes: self.quotes + next.quotes,
            commas: self.commas + next.commas,
            restyled: self.restyled + next.restyled,
        }
    }

    fn into_fold(self, view: FileView) -> Fold {
        let lines = view.lines_of(&self.stretch).new;
        let numbers = view.numbering().number(lines.start)..=view.numbering().number(lines.end - 1);
        let quotes = (self.quotes > 0).then(|| format!("the quotes of {}", counted(self.quotes, "string")));
        let commas = (self.commas > 0).then(|| counted(self.commas, "trailing comma"));
        let counts: Vec<String> = quotes.into_iter().chain(commas).collect();
        let words = format!("{} only reformatted, with {}", phrases::line_range(&numbers), counts.join(" and "));
        Fold { stretch: self.stretch, words }
    }
}

/// The bytes of a text that no formatter touches.
fn without_trifles(text: &[u8]) -> impl Iterator<Item = &u8> {
    text.iter().filter(|&&byte| !matches!(byte, b'"' | b'\'' | b',') && !text::is_ascii_space(byte))
}

fn is_only_trifles(text: &[u8]) -> bool {
    without_trifles(text).next().is_none()
}

/// Whether enough deletions and insertions hold only quotes and commas for there to be a fold. Most files fail here.
fn has_enough_trifles(view: FileView) -> bool {
    let changes_only_trifles =
        |edit: &&Edit| changed_side(edit).is_some_and(|side| is_only_trifles(view.file.text(edit, side)));
    view.file.edits().iter().filter(changes_only_trifles).nth(MIN_RESTYLED - 1).is_some()
}

/// Whether a deletion, an insertion or a replacement changes only quotes or a trailing comma, which mean nothing there.
pub(super) fn is_trifle(view: FileView, change: &[Edit]) -> bool {
    let texts = view.structures_of(change[0].block());
    let is_idle_comma = |edit: &Edit, side: Side| {
        let bytes = text::trimmed(texts[side].text, edit.range(side));
        &texts[side].text[bytes.clone()] == b"," && texts[side].is_idle_comma(bytes.start)
    };
    let has_only_trifles = |edit: &Edit, side: Side| is_only_trifles(view.file.text(edit, side));
    let is_trifle = match change {
        [edit] if edit.change == Change::Delete => is_idle_comma(edit, Side::Old),
        [edit] if edit.change == Change::Insert => is_idle_comma(edit, Side::New),
        [old, new]
            if script::replaces(old, new) && has_only_trifles(old, Side::Old) && has_only_trifles(new, Side::New) =>
        {
            let quotes = Pair::new(old.old_bytes(), new.new_bytes());
            let quotes = Pair::from_fn(|side| text::trimmed(texts[side].text, quotes[side].clone()));
            quotes.all(|quote| quote.len() == 1) && structure::is_requoted(texts, quotes.map(|quote| quote.start))
        }
        _ => false,
    };
    is_trifle && is_syntax_known(view, change[0].block())
}
