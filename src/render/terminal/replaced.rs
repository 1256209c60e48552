//! Lists the repeated replacements once, and folds the hunks that hold nothing else.
//!
//! The rows of each hunk wait until one of them turns out to have another change. If none does, the hunk is dropped.
//! One line then stands for it and for the dropped hunks next to it: "(only `a` -> `b`, at lines 3, 7-9)".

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
    let mut lines = Vec::new();
    for replacement in &file.script.replacements().list {
        if replacement.made[0].file == file.index {
            let account = replacements::plain_account(file.script, replacement, style.expand);
            lines.push(format!("replaced: {}, {account}", replacements::name(replacement)));
        }
    }
    lines
}

pub(super) enum RowOrFold<'a> {
    Row(Row<'a>),
    /// Stands for some consecutive hunks. It says what they hold, and where.
    Fold(String),
}

pub(super) struct HunkFolder<'a> {
    file: FileScript<'a>,
    /// The new bytes of all that must be shown, in order. `None` if nothing can be folded.
    to_show: Option<Vec<Range<usize>>>,
    /// The rows of the current hunk, as long as it may still be folded.
    waiting: Vec<Row<'a>>,
    /// The new bytes of the hunks that were folded since the last that was not.
    folded: Option<Range<usize>>,
    /// The last heading among those hunks.
    folded_heading: Option<String>,
}

impl<'a> HunkFolder<'a> {
    pub fn new(file: FileScript<'a>, style: &Style) -> Self {
        let can_fold = !style.expand && file.script.replacements().edits_in(file.index).next().is_some();
        HunkFolder {
            file,
            to_show: can_fold.then(|| bytes_to_show(file)),
            waiting: Vec::new(),
            folded: None,
            folded_heading: None,
        }
    }

    pub fn folds_whole_file(&self) -> bool {
        self.to_show.as_ref().is_some_and(Vec::is_empty) && !self.file.has_blocks()
    }

    /// What the file holds, if all of it is folded.
    pub fn describe_whole_file(&self) -> Option<String> {
        self.folds_whole_file().then(|| self.describe(0..self.file.structures().new.text.len()))
    }

    /// Takes the next row of the layout, and hands to `emit` whatever is now known to be shown.
    pub fn take<E>(&mut self, row: Row<'a>, emit: &mut impl FnMut(RowOrFold<'a>) -> Result<(), E>) -> Result<(), E> {
        if self.to_show.is_none() {
            return emit(RowOrFold::Row(row));
        }
        match &row.content {
            Content::Hunk(_) if row.block.is_none() => {
                self.end_hunk(emit)?;
                self.waiting.push(row);
                return Ok(());
            }
            Content::Unchanged(lines) if row.block.is_none() => {
                self.end_hunk(emit)?;
                // Lines that were only re-wrapped get a note, which must keep its place. What only touches their
                // ends is a change of the hunks beside them.
                let bytes = self.bytes_of(lines.start, lines.end - 1);
                if self.folded.is_some() && self.must_show_any(bytes.start + 1..bytes.end - 1) {
                    self.flush(emit)?;
                }
            }
            Content::Text(_) if row.block.is_none() && !self.waiting.is_empty() && self.may_fold(&row) => {
                self.waiting.push(row);
                return Ok(());
            }
            _ => self.flush(emit)?,
        }
        emit(RowOrFold::Row(row))
    }

    pub fn finish<E>(mut self, emit: &mut impl FnMut(RowOrFold<'a>) -> Result<(), E>) -> Result<(), E> {
        self.try_to_fold();
        self.flush(emit)
    }

    fn end_hunk<E>(&mut self, emit: &mut impl FnMut(RowOrFold<'a>) -> Result<(), E>) -> Result<(), E> {
        self.try_to_fold();
        if self.waiting.is_empty() { Ok(()) } else { self.flush(emit) }
    }

    fn bytes_of(&self, first: usize, last: usize) -> Range<usize> {
        let lines = self.file.structures().new.lines();
        lines.range(first).start..lines.range(last).end
    }

    /// Whether anything that must be shown lies in some bytes, or at their ends.
    fn must_show_any(&self, bytes: Range<usize>) -> bool {
        let to_show = self.to_show.as_deref().unwrap_or_default();
        to_show
            .get(to_show.partition_point(|shown| shown.end < bytes.start))
            .is_some_and(|next| next.start <= bytes.end)
    }

    fn may_fold(&self, row: &Row) -> bool {
        match row.lines {
            Pair { new: Some(line), .. } => !self.must_show_any(self.bytes_of(line, line)),
            // An old row is judged by the new rows beside it. A hunk without any is not folded.
            _ => true,
        }
    }

    /// Drops the waiting rows, which are a whole hunk, if a repeated replacement was made in them.
    fn try_to_fold(&mut self) {
        let lines = self.waiting.iter().filter_map(|row| row.lines.new);
        let Some((first, last)) = lines.clone().min().zip(lines.max()) else { return };
        let bytes = self.bytes_of(first, last);
        if self.made_in(bytes.clone()).next().is_none() {
            return;
        }
        let start = self.folded.as_ref().map_or(bytes.start, |folded| folded.start);
        self.folded = Some(start..bytes.end);
        if let Content::Hunk(heading @ Some(_)) = &mut self.waiting[0].content {
            self.folded_heading = heading.take();
        }
        self.waiting.clear();
    }

    /// Hands over the line for the folded hunks, and then the waiting rows.
    fn flush<E>(&mut self, emit: &mut impl FnMut(RowOrFold<'a>) -> Result<(), E>) -> Result<(), E> {
        if let Some(bytes) = self.folded.take() {
            emit(RowOrFold::Fold(self.describe(bytes)))?;
        }
        // The layout gives a heading only once, and that may have been over a folded hunk.
        if let Some(Row { content: Content::Hunk(heading), .. }) = self.waiting.first_mut() {
            *heading = heading.take().or(self.folded_heading.take());
        }
        for row in self.waiting.drain(..) {
            emit(RowOrFold::Row(row))?;
        }
        Ok(())
    }

    /// The replacements within some new `bytes`, each with its offset, and ordered by kind.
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
        let places: Vec<String> = by_file.map(|lines| line_list(numbering, lines)).collect();
        format!("only {what}, at {}", places.join("; "))
    }
}

/// The new bytes of each change that is no repeated replacement, and of the first of each that is, as its example.
fn bytes_to_show(file: FileScript) -> Vec<Range<usize>> {
    let found = file.script.replacements();
    let mut replacing = found.edits_in(file.index).peekable();
    let mut shown = Vec::new();
    for (index, edit) in file.edits().iter().enumerate() {
        if replacing.peek() == Some(&index) {
            replacing.next();
        } else if edit.counts() {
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
fn line_list(numbering: &Numbering, lines: &[usize]) -> String {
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
