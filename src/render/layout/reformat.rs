//! Finds the lines that a formatter changed and whose meaning stayed, so that one note can stand for many.
//!
//! Lines are *re-spaced* if only their spacing changed, and *restyled* if their quotes or trailing commas did too.
//! Such a quote or comma is a *trifle*.

use super::source::{Source, changed_side};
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
pub(super) fn folds(source: Source) -> Vec<Fold> {
    if source.context.expand || !is_syntax_known(source, None) {
        return Vec::new();
    }
    let mut folds = restyled(source);
    let mut respaced = respaced(source);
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
fn is_syntax_known(source: Source, block: Option<usize>) -> bool {
    let is_whole =
        source.numbering().excerpts().is_empty() && source.file.old_document(block).numbering.excerpts().is_empty();
    is_whole || source.structures_of(block).all(|text| !text.is_prose() && !text.language.has_long_strings())
}

/// Whether `next` goes on where `last` ends, on both sides and with no wall between.
pub(super) fn touches(source: Source, last: &Stretch, next: &Stretch) -> bool {
    last.bytes.new.end == next.bytes.new.start && has_only_kept_text_between(source, last, next)
}

/// Whether only unchanged text lies between two stretches: no edit, no end of a move, and no wall.
fn has_only_kept_text_between(source: Source, last: &Stretch, next: &Stretch) -> bool {
    let edits = &source.file.edits()[last.edits.end - 1..=next.edits.start];
    let are_contiguous_in_old =
        |both: &[Edit]| both[0].block() == both[1].block() && both[0].old_bytes().end == both[1].old_bytes().start;
    let segment =
        |stretch: &Stretch| walls::segment_lines(source.numbering(), source.lines.line_of(stretch.bytes.new.start));
    let between = &source.file.edits()[last.edits.end..next.edits.start];
    between.iter().all(|edit| edit.change == Change::Keep)
        && edits.windows(2).all(are_contiguous_in_old)
        && segment(last) == segment(next)
}

fn joined(first: &Stretch, last: &Stretch) -> Stretch {
    let bytes = Pair::from_fn(|side| first.bytes[side].start..last.bytes[side].end);
    Stretch { edits: first.edits.start..last.edits.end, bytes, is_lines: first.is_lines && last.is_lines }
}

/// Whether an edit changes only white space that has no meaning, and adds none at the end of a line.
pub(super) fn is_layout(source: Source, edit: &Edit) -> bool {
    let is_plain_space = |side: Side| source.file.text(edit, side).iter().all(|byte| b" \t".contains(byte));
    let means_nothing = |side: Side| source.structures_of(edit.block())[side].is_layout_space(edit.range(side));
    let new = edit.new_bytes();
    let leaves_trailing_space =
        || !new.is_empty() && source.text.get(new.end).is_none_or(|&byte| lines::is_newline(byte));
    edit.change == Change::Spacing
        && Side::BOTH.into_iter().all(is_plain_space)
        && !leaves_trailing_space()
        && is_syntax_known(source, edit.block())
        && Side::BOTH.into_iter().all(means_nothing)
}

/// Runs of lines in each of which only the spacing changed, as in a table that was padded anew.
fn respaced(source: Source) -> Vec<Fold> {
    let spacings = source.file.edits().iter().filter(|edit| edit.change == Change::Spacing);
    if spacings.take(MIN_RESPACED).count() < MIN_RESPACED {
        return Vec::new();
    }
    let is_respaced = |stretch: &Stretch| {
        let mut changes = source.edits_of(stretch).iter().filter(|edit| edit.counts()).peekable();
        stretch.is_lines && changes.peek().is_some() && changes.all(|edit| is_layout(source, edit))
    };
    let mut folds = Vec::new();
    let mut stretches = source.file.stretches().filter(is_respaced).peekable();
    while let Some(mut run) = stretches.next() {
        while let Some(next) = stretches.next_if(|next| touches(source, &run, next)) {
            run = joined(&run, &next);
        }
        let count = source.lines_of(&run).new.len();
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
fn restyled(source: Source) -> Vec<Fold> {
    if source.structure().is_prose() || !has_enough_trifles(source) {
        return Vec::new();
    }
    let mut folds = Vec::new();
    let mut statements = restyled_statements(source).peekable();
    while let Some(mut run) = statements.next() {
        while let Some(next) =
            statements.next_if(|next| has_only_kept_text_between(source, &run.stretch, &next.stretch))
        {
            run = run.with(next);
        }
        if run.restyled >= MIN_RESTYLED {
            folds.push(run.into_fold(source));
        }
    }
    folds
}

/// Each smallest group of stretches that keeps its meaning, in order.
fn restyled_statements(source: Source) -> impl Iterator<Item = RestyledRun> {
    let mut stretches = source.file.stretches();
    let mut ahead: Vec<Stretch> = Vec::new();
    std::iter::from_fn(move || {
        loop {
            ahead.extend(stretches.by_ref().take(MAX_STRETCHES_OF_STATEMENT - ahead.len()));
            if ahead.is_empty() {
                return None;
            }
            if let Some((count, statement)) = first_restyled(source, &ahead) {
                ahead.drain(..count);
                return Some(statement);
            }
            ahead.remove(0);
        }
    })
}

/// The fewest of the first `stretches` that keep their meaning together, and how many they are.
fn first_restyled(source: Source, stretches: &[Stretch]) -> Option<(usize, RestyledRun)> {
    let touching = stretches.chunk_by(|last, next| touches(source, last, next)).next()?;
    let block = source.block_of(&touching[0]);
    for (index, last) in touching.iter().enumerate() {
        let stretch = joined(&touching[0], last);
        // Most stretches fail the first test at once, without being read as code.
        let texts = source.texts_of(&stretch);
        if stretch.is_lines
            && without_trifles(texts.old).eq(without_trifles(texts.new))
            && is_syntax_known(source, block)
            && let Some(Restyling { quotes, commas }) =
                structure::is_restyled(source.structures_of(block), source.lines_of(&stretch))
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

    fn into_fold(self, source: Source) -> Fold {
        let lines = source.lines_of(&self.stretch).new;
        let numbers = source.numbering().number(lines.start)..=source.numbering().number(lines.end - 1);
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
fn has_enough_trifles(source: Source) -> bool {
    let changes_only_trifles =
        |edit: &&Edit| changed_side(edit).is_some_and(|side| is_only_trifles(source.file.text(edit, side)));
    source.file.edits().iter().filter(changes_only_trifles).nth(MIN_RESTYLED - 1).is_some()
}

/// Whether a deletion, an insertion or a replacement changes only quotes or a trailing comma, which mean nothing there.
pub(super) fn is_trifle(source: Source, change: &[Edit]) -> bool {
    let texts = source.structures_of(change[0].block());
    let is_idle_comma = |edit: &Edit, side: Side| {
        let bytes = text::trimmed(texts[side].text, edit.range(side));
        &texts[side].text[bytes.clone()] == b"," && texts[side].is_idle_comma(bytes.start)
    };
    let has_only_trifles = |edit: &Edit, side: Side| is_only_trifles(source.file.text(edit, side));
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
    is_trifle && is_syntax_known(source, change[0].block())
}
