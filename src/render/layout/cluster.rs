//! Gives each stretch its treatment. A *cluster* is stretches that follow one another with no unchanged line between.
//! A reader takes those in together, so they are judged together.

use std::collections::VecDeque;
use std::iter::Peekable;

use super::file_view::FileView;
use super::reformat::{self, Fold};
use super::treatment::{self, Rewrite, Treatment};
use crate::pair::Side;
use crate::script::{Change, Stretch};

/// No more stretches than fill a screen are judged together.
const MAX_STRETCHES: usize = 64;
/// A cluster is a rewrite if it has old rows and lost more than this share of its old text. A woven row in a rewrite
/// would only interrupt both texts.
const REWRITE_PERCENT: usize = 42;

/// The stretches of a file with their treatments, in order. Those that one note stands for are joined.
pub(super) fn of_file(view: FileView) -> impl Iterator<Item = (Stretch, Treatment)> {
    let folds = reformat::folds(view).into_iter().peekable();
    Clusters { view, stretches: view.file.stretches().peekable(), folds, pending: VecDeque::new() }
}

struct Clusters<'a, Stretches: Iterator> {
    view: FileView<'a>,
    stretches: Peekable<Stretches>,
    folds: Peekable<std::vec::IntoIter<Fold>>,
    /// The stretches of the current cluster that are still to be handed out.
    pending: VecDeque<(Stretch, Treatment)>,
}

impl<Stretches: Iterator<Item = Stretch>> Iterator for Clusters<'_, Stretches> {
    type Item = (Stretch, Treatment);

    fn next(&mut self) -> Option<Self::Item> {
        if self.pending.is_empty() {
            let first = self.stretches.next()?;
            if let Some(Fold { stretch, words }) =
                self.folds.next_if(|fold| fold.stretch.edits.start == first.edits.start)
            {
                self.skip_until(stretch.edits.end);
                return Some((stretch, Treatment::Folded(words)));
            }
            self.gather(first);
            self.judge();
        }
        self.pending.pop_front()
    }
}

impl<Stretches: Iterator<Item = Stretch>> Clusters<'_, Stretches> {
    /// Drops the stretches before an edit, as a fold stands for them.
    fn skip_until(&mut self, edit: usize) {
        while self.stretches.peek().is_some_and(|next| next.edits.end <= edit) {
            self.stretches.next();
        }
    }

    /// Queues the cluster that starts with `first`, all of it as woven.
    fn gather(&mut self, first: Stretch) {
        let next_fold = self.folds.peek().map(|fold| fold.stretch.edits.start);
        let mut next = Some(first);
        while let Some(stretch) = next {
            let has_room = self.pending.len() + 1 < MAX_STRETCHES;
            next = self.stretches.next_if(|next| {
                has_room && Some(next.edits.start) != next_fold && reformat::touches(self.view, &stretch, next)
            });
            self.pending.push_back((stretch, Treatment::Woven));
        }
    }

    /// Sets apart those of the queued stretches that cannot be woven.
    fn judge(&mut self) {
        let cluster = self.pending.make_contiguous();
        let last = cluster.len() - 1;
        let is_alone = last == 0;
        for (stretch, treatment) in cluster.iter_mut() {
            if treatment::stands_apart(self.view, stretch, Rewrite::Outside) {
                *treatment = Treatment::Apart { is_alone };
            }
        }
        if is_alone || !is_rewrite(self.view, cluster) {
            return;
        }
        for (index, (stretch, treatment)) in cluster.iter_mut().enumerate() {
            let rewrite = if index == 0 || index == last { Rewrite::AtEdge } else { Rewrite::Inside };
            if *treatment == Treatment::Woven && treatment::stands_apart(self.view, stretch, rewrite) {
                *treatment = Treatment::Apart { is_alone };
            }
        }
    }
}

fn is_rewrite(view: FileView, cluster: &[(Stretch, Treatment)]) -> bool {
    let mut has_old_rows = false;
    let mut old_size = 0;
    let mut deleted = 0;
    for (stretch, treatment) in cluster {
        let size = treatment::trimmed_size(view.texts_of(stretch).old);
        has_old_rows |= *treatment != Treatment::Woven || (stretch.bytes.new.is_empty() && size > 0);
        old_size += size;
        for edit in view.edits_of(stretch).iter().filter(|edit| edit.change == Change::Delete) {
            deleted += treatment::trimmed_size(view.file.text(edit, Side::Old));
        }
    }
    has_old_rows && 100 * deleted > REWRITE_PERCENT * old_size
}
