//! Keeps some unchanged lines around each change, folds the rest, and starts the hunks.

use super::{Content, Headings, Row, Source};
use crate::pair::Pair;

/// A fold takes a row itself, and a new hunk two, so hiding fewer lines than this gains nothing.
const MIN_FOLDED: usize = 3;

pub(super) fn fold<'a, E>(
    source: Source<'a>,
    rows: Vec<Row<'a>>,
    context: usize,
    emit: &mut impl FnMut(Row<'a>) -> Result<(), E>,
) -> Result<(), E> {
    let mut headings = Headings::new(&source.file.pair().documents.new);
    let mut hunk =
        |line: usize| Row { lines: Pair::default(), block: None, content: Content::Hunk(headings.above(line)) };
    let count = rows.len();
    for (index, row) in rows.into_iter().enumerate() {
        let (is_first, is_last) = (index == 0, index + 1 == count);
        let Content::Unchanged(lines) = row.content else {
            if is_first {
                emit(hunk(1))?;
            }
            emit(row)?;
            continue;
        };
        // Moved text always shows how it starts and ends.
        let context = context.max(row.block.is_some().into()).min(lines.len());
        let mut hidden =
            lines.start + if is_first { 0 } else { context }..lines.end - if is_last { 0 } else { context };
        let may_hide_any = is_first || is_last || context == 0;
        if hidden.len() < if may_hide_any { 1 } else { MIN_FOLDED } {
            hidden = if is_first { lines.start..lines.start } else { lines.end..lines.end };
        }
        (lines.start..hidden.start).try_for_each(|line| emit(source.unchanged_row(line, row.block)))?;
        if !hidden.is_empty() {
            emit(Row {
                lines: source.numbers(hidden.start),
                block: row.block,
                content: Content::Unchanged(hidden.clone()),
            })?;
        }
        if row.block.is_none() && !is_last && (is_first || !hidden.is_empty()) {
            emit(hunk(lines.end))?;
        }
        (hidden.end..lines.end).try_for_each(|line| emit(source.unchanged_row(line, row.block)))?;
    }
    Ok(())
}
