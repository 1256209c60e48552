//! Lists the repeated replacements once, and folds the hunks that hold nothing else.

use std::ops::Range;

use crate::input::Numbering;
use crate::pair::Pair;
use crate::render::Style;
use crate::render::layout::{Content, Row};
use crate::render::summary::replacements;
use crate::script::Replacement;
use crate::{FileScript, printable};

/// The lines that list the replacements which are first made in this file.
pub(super) fn list(file: FileScript, style: &Style) -> Vec<String> {
    let line = |replacement| {
        let account = replacements::plain_account(file.script, replacement, style.expand);
        format!("replaced: {}, {account}", replacements::name(replacement))
    };
    file.script
        .replacements()
        .list
        .iter()
        .filter(|replacement| replacement.made[0].file == file.index)
        .map(line)
        .collect()
}

/// What is left of a file's rows.
pub(super) enum Sifted<'a> {
    Row(Row<'a>),
    /// Says what some hunks in a row hold, and where.
    Folded(String),
}

pub(super) struct Sieve<'a> {
    file: FileScript<'a>,
    /// The new bytes of all that must be shown, in order. `None` if nothing can be folded.
    kept: Option<Vec<Range<usize>>>,
    /// The rows of the current hunk, as long as it may still be folded.
    waiting: Vec<Row<'a>>,
    /// The new bytes of the hunks that were folded since the last that was not, and the last heading among them.
    folded: Option<Range<usize>>,
    heading: Option<String>,
}

impl<'a> Sieve<'a> {
    pub fn new(file: FileScript<'a>, style: &Style) -> Self {
        let can_fold = !style.expand && file.script.replacements().edits_in(file.index).next().is_some();
        Sieve { file, kept: can_fold.then(|| must_show(file)), waiting: Vec::new(), folded: None, heading: None }
    }

    pub fn is_empty(&self) -> bool {
        self.kept.as_ref().is_some_and(Vec::is_empty) && !self.file.has_blocks()
    }

    /// What the whole file holds, if that is nothing to show.
    pub fn whole(&self) -> Option<String> {
        self.is_empty().then(|| self.describe(0..self.file.structures().new.text.len()))
    }

    pub fn take<E>(&mut self, row: Row<'a>, emit: &mut impl FnMut(Sifted<'a>) -> Result<(), E>) -> Result<(), E> {
        if self.kept.is_none() {
            return emit(Sifted::Row(row));
        }
        match &row.content {
            Content::Hunk(_) if row.block.is_none() => {
                self.end_hunk(emit)?;
                self.waiting.push(row);
                return Ok(());
            }
            Content::Unchanged(lines) if row.block.is_none() => {
                self.end_hunk(emit)?;
                // Lines that were only re-wrapped get a note, which must keep its place.
                let bytes = self.bytes_of(lines.start, lines.end - 1);
                if self.folded.is_some() && self.shows_any(bytes.start + 1..bytes.end - 1) {
                    self.flush(emit)?;
                }
            }
            Content::Text(_) if row.block.is_none() && !self.waiting.is_empty() && self.may_fold(&row) => {
                self.waiting.push(row);
                return Ok(());
            }
            _ => self.flush(emit)?,
        }
        emit(Sifted::Row(row))
    }

    pub fn finish<E>(mut self, emit: &mut impl FnMut(Sifted<'a>) -> Result<(), E>) -> Result<(), E> {
        self.fold();
        self.flush(emit)
    }

    fn end_hunk<E>(&mut self, emit: &mut impl FnMut(Sifted<'a>) -> Result<(), E>) -> Result<(), E> {
        self.fold();
        if self.waiting.is_empty() { Ok(()) } else { self.flush(emit) }
    }

    fn bytes_of(&self, first: usize, last: usize) -> Range<usize> {
        let lines = self.file.structures().new.lines();
        lines.range(first).start..lines.range(last).end
    }

    /// Whether anything that must be shown lies in some bytes, or at their ends.
    fn shows_any(&self, bytes: Range<usize>) -> bool {
        let kept = self.kept.as_deref().unwrap_or_default();
        kept.get(kept.partition_point(|kept| kept.end < bytes.start)).is_some_and(|next| next.start <= bytes.end)
    }

    fn may_fold(&self, row: &Row) -> bool {
        match row.lines {
            Pair { new: Some(line), .. } => !self.shows_any(self.bytes_of(line, line)),
            // An old row is judged by the new rows beside it. A hunk without any is not folded.
            _ => true,
        }
    }

    /// Folds the waiting rows, which are a whole hunk.
    fn fold(&mut self) {
        let lines = self.waiting.iter().filter_map(|row| row.lines.new);
        let Some((first, last)) = lines.clone().min().zip(lines.max()) else { return };
        let bytes = self.bytes_of(first, last);
        if self.made_in(bytes.clone()).next().is_none() {
            return;
        }
        self.folded.get_or_insert(bytes.clone()).end = bytes.end;
        if let Some(Content::Hunk(Some(heading))) = self.waiting.drain(..).next().map(|row| row.content) {
            self.heading = Some(heading);
        }
    }

    fn flush<E>(&mut self, emit: &mut impl FnMut(Sifted<'a>) -> Result<(), E>) -> Result<(), E> {
        if let Some(bytes) = self.folded.take() {
            emit(Sifted::Folded(self.describe(bytes)))?;
        }
        // The layout gives a heading only once, and that may have been over a folded hunk.
        if let Some(Row { content: Content::Hunk(heading), .. }) = self.waiting.first_mut() {
            *heading = heading.take().or(self.heading.take());
        }
        self.waiting.drain(..).try_for_each(|row| emit(Sifted::Row(row)))
    }

    fn made_in(&self, bytes: Range<usize>) -> impl Iterator<Item = (&'a Replacement, usize)> {
        let file = self.file;
        file.script.replacements().list.iter().flat_map(move |replacement| {
            replacement.made_in(file.index, bytes.clone()).iter().map(move |spot| (replacement, spot.offset))
        })
    }

    fn describe(&self, bytes: Range<usize>) -> String {
        /// More are in the lists, and would bury the line numbers here.
        const MAX_NAMES: usize = 2;
        let (mut kinds, mut offsets): (Vec<&Replacement>, Vec<usize>) = self.made_in(bytes).unzip();
        kinds.dedup_by(|first, second| std::ptr::eq(*first, *second));
        let what = match kinds.len() {
            ..=MAX_NAMES => kinds.into_iter().map(replacements::name).collect::<Vec<_>>().join(" and "),
            _ => "replacements".to_owned(),
        };
        offsets.sort_unstable();
        let document = &self.file.pair().documents.new;
        let lines: Vec<usize> = offsets.into_iter().map(|offset| document.lines().line_of(offset)).collect();
        let numbering = &document.numbering;
        let by_file = lines.chunk_by(|&first, &second| numbering.file(first) == numbering.file(second));
        let places: Vec<String> = by_file.map(|lines| listed(numbering, lines)).collect();
        format!("only {what}, at {}", places.join("; "))
    }
}

/// The new bytes of each change that is no repeated replacement, and of the first of each that is, as its example.
fn must_show(file: FileScript) -> Vec<Range<usize>> {
    let found = file.script.replacements();
    let mut replacing = found.edits_in(file.index).peekable();
    let mut shown = Vec::new();
    for (index, edit) in file.edits().iter().enumerate() {
        if replacing.next_if_eq(&index).is_none() && edit.counts() {
            shown.push(edit.new_bytes());
        }
    }
    for example in found.list.iter().map(|replacement| replacement.made[0]).filter(|spot| spot.file == file.index) {
        let at = shown.partition_point(|bytes| bytes.end <= example.offset);
        if shown.get(at).is_none_or(|next| next.start > example.offset) {
            shown.insert(at, example.offset..example.offset);
        }
    }
    shown
}

/// Some `lines` of one file, such as "lines 3, 7-9".
fn listed(numbering: &Numbering, lines: &[usize]) -> String {
    /// More numbers would not fit on a line. The last is always given.
    const MAX_RUNS: usize = 10;
    let mut numbers: Vec<usize> = lines.iter().map(|&line| numbering.number(line)).collect();
    numbers.sort_unstable();
    numbers.dedup();
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let mut runs: Vec<String> = numbers.chunk_by(|&first, &second| first + 1 == second).map(run).collect();
    if runs.len() > MAX_RUNS {
        runs.splice(MAX_RUNS - 2..runs.len() - 1, ["...".to_owned()]);
    }
    let file = numbering.file(lines[0]).map(|name| printable(name) + " ").unwrap_or_default();
    format!("{file}{}{} {}", numbering.noun(), if numbers.len() > 1 { "s" } else { "" }, runs.join(", "))
}
