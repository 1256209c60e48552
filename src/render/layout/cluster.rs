//! Looks at stretches that follow one another with no unchanged line between, as a reader takes them in together.

use std::collections::VecDeque;

use super::source::Source;
use super::treatment::{self, Rewrite, Treatment};
use crate::pair::{Pair, Side};
use crate::script::{Change, Stretch};

/// Fewer re-spaced lines than this are quicker to read with their marks than with a note.
const MIN_RESPACED: usize = 4;
/// No more stretches than fill a screen are judged together.
const MAX_STRETCHES: usize = 64;
/// Where whole lines went and more than this many hundredths of the old text, woven rows only interrupt both texts.
const REWRITE_PERCENT: usize = 42;

/// The stretches of a file with their treatments. Re-spaced ones that follow one another are joined.
pub(super) fn of_file(source: Source) -> impl Iterator<Item = (Stretch, Treatment)> {
    let (mut stretches, mut cluster) = (source.file.stretches().peekable(), VecDeque::new());
    let (mut size, mut in_rewrite) = (0, false);
    std::iter::from_fn(move || {
        if cluster.is_empty() {
            cluster.push_back(stretches.next()?);
            let is_table = is_respaced(source, &cluster[0]);
            while let Some(next) = stretches.next_if(|next| {
                let has_room = is_table || cluster.len() < MAX_STRETCHES;
                has_room && follows(source, &cluster[cluster.len() - 1], next) && is_respaced(source, next) == is_table
            }) {
                cluster.push_back(next);
            }
            if is_table && cluster.len() >= MIN_RESPACED {
                return cluster.drain(..).reduce(joined).map(|whole| (whole, Treatment::Respaced));
            }
            size = cluster.len();
            in_rewrite = size > 1 && is_rewrite(source, cluster.make_contiguous());
        }
        let stretch = cluster.pop_front()?;
        let rewrite = match () {
            _ if !in_rewrite => Rewrite::Outside,
            _ if cluster.is_empty() || cluster.len() + 1 == size => Rewrite::AtEdge,
            _ => Rewrite::Inside,
        };
        let treatment = match treatment::choose(source, &stretch, rewrite) {
            Treatment::Apart if size > 1 => Treatment::ApartAmongOthers,
            treatment => treatment,
        };
        Some((stretch, treatment))
    })
}

fn joined(first: Stretch, next: Stretch) -> Stretch {
    let bytes = Pair::from_fn(|side| first.bytes[side].start..next.bytes[side].end);
    Stretch { edits: first.edits.start..next.edits.end, bytes, is_lines: true }
}

fn follows(source: Source, last: &Stretch, next: &Stretch) -> bool {
    let edits = source.file.edits();
    Side::BOTH.into_iter().all(|side| last.bytes[side].end == next.bytes[side].start)
        && edits[last.edits.start].block() == edits[next.edits.start].block()
}

fn is_respaced(source: Source, stretch: &Stretch) -> bool {
    let edits = &source.file.edits()[stretch.edits.clone()];
    let changes = || edits.iter().filter(|edit| edit.is_marked() || edit.change == Change::Wrap);
    stretch.is_lines
        && !source.context.expand
        && changes().next().is_some()
        && changes().all(|edit| edit.change == Change::Spacing)
}

fn is_rewrite(source: Source, cluster: &[Stretch]) -> bool {
    let (file, [first, last]) = (source.file, [&cluster[0], &cluster[cluster.len() - 1]]);
    let edits = &file.edits()[first.edits.start..last.edits.end];
    let old = file.old_structure(edits[0].block()).text;
    let has_old_rows = |stretch: &Stretch| {
        let is_deleted = stretch.bytes.new.is_empty() && treatment::size(&old[stretch.bytes.old.clone()]) > 0;
        is_deleted || treatment::choose(source, stretch, Rewrite::Outside) == Treatment::Apart
    };
    let deletions = edits.iter().filter(|edit| edit.change == Change::Delete);
    let deleted: usize = deletions.map(|edit| treatment::size(file.text(edit, Side::Old))).sum();
    100 * deleted > REWRITE_PERCENT * treatment::size(&old[first.bytes.old.start..last.bytes.old.end])
        && cluster.iter().any(has_old_rows)
}
