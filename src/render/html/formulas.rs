//! Chooses how the changes show each formula: as it stands, as an old and a new one, or as its marked source.
//!
//! A row has only a part of a formula, or a part of its changes. So the first row that touches a formula shows all
//! of it, and the later ones nothing.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::edition::Edition;
use super::math;
use super::page::Page;
use super::typeset::{Inset, InsetKind};
use super::words::Words;
use crate::pair::{Pair, Side};
use crate::script::Change;
use crate::{Edit, FileScript, text};

/// What the text that touches a formula is to its row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Touch {
    /// Unchanged text, in a row that stands for both sides.
    Both,
    /// Unchanged text, in a row of one side.
    Beside(Side),
    /// Deleted or inserted text.
    Within(Side),
}

/// A formula's file, side and first byte.
type Key = (usize, bool, usize);

fn key(edition: Edition, formula: &Inset) -> Key {
    (edition.file, edition.side == Side::New, formula.bytes.start)
}

pub(super) struct Formulas<'a> {
    file: FileScript<'a>,
    /// The MathML of the formulas that became one another, and for each old and new one its index there.
    pairs: Vec<Pair<String>>,
    paired: HashMap<Key, usize>,
    shown: HashSet<Key>,
    shown_halves: Vec<Pair<bool>>,
}

impl<'a> Formulas<'a> {
    pub fn new(page: &'a Page<'a>, file: FileScript<'a>) -> Self {
        let new = page.edition(file.index, Side::New);
        let mut pairs = Vec::new();
        let mut paired = HashMap::default();
        for formula in &new.typeset.insets {
            let InsetKind::Formula(new_html) = &formula.kind else { continue };
            let Some((old, earlier)) = earlier_formula(page, file, formula) else { continue };
            // A change that typesetting would hide, such as a new label, is shown in the source.
            if let InsetKind::Formula(old_html) = &earlier.kind
                && old_html != new_html
            {
                paired.extend([key(old, earlier), key(new, formula)].map(|key| (key, pairs.len())));
                pairs.push(math::contrasted(Pair::new(old_html, new_html)));
            }
        }
        Formulas { file, shown_halves: vec![Pair::default(); pairs.len()], pairs, paired, shown: HashSet::default() }
    }

    /// Writes what is due of a formula with this `html`. Returns false if its source must be shown instead.
    pub fn write(&mut self, edition: Edition, formula: &Inset, html: &str, touch: Touch, words: &mut Words) -> bool {
        let key = key(edition, formula);
        let Some(&pair) = self.paired.get(&key) else {
            let is_whole = self.is_whole(edition, &formula.bytes, touch);
            // The same formula may stand in an old and in a new row.
            if is_whole && self.shown.insert(key) {
                words.formula(html);
            }
            return is_whole;
        };
        for side in Side::BOTH {
            let is_due = matches!(touch, Touch::Both) || touch == Touch::Beside(side) || touch == Touch::Within(side);
            if !is_due || std::mem::replace(&mut self.shown_halves[pair][side], true) {
                continue;
            }
            match touch {
                Touch::Within(_) => words.formula(&self.pairs[pair][side]),
                _ => words.changed(side, |words| words.formula(&self.pairs[pair][side])),
            }
        }
        true
    }

    /// Whether all of a formula came, went or stayed as the text that touches it did.
    fn is_whole(&self, edition: Edition, bytes: &Range<usize>, touch: Touch) -> bool {
        let is_visible = |at: &usize| !text::is_ascii_space(edition.structure.text[*at]);
        let is_changed = matches!(touch, Touch::Within(_));
        if edition.side == Side::Old {
            let file = self.file.script.file(edition.file);
            let is_kept = |at: usize| file.counterpart(Side::Old, at).is_some_and(|other| other.is_kept);
            return bytes.clone().filter(is_visible).all(|at| is_kept(at) != is_changed);
        }
        let edits = within(self.file, bytes);
        if is_changed {
            !edits
                .iter()
                .any(|edit| edit.change == Change::Keep && overlap(&edit.new_bytes(), bytes).any(|at| is_visible(&at)))
        } else {
            edits.iter().all(|edit| !changes_formula(edit) && edit.block() == edits[0].block())
        }
    }
}

fn overlap(first: &Range<usize>, second: &Range<usize>) -> Range<usize> {
    first.start.max(second.start)..first.end.min(second.end)
}

/// The edits within some new `bytes`, and not those that only lie before them.
fn within<'a>(file: FileScript<'a>, bytes: &Range<usize>) -> &'a [Edit] {
    let edits = file.edits_in(bytes.clone());
    &edits[edits.partition_point(|edit| edit.new_bytes().end <= bytes.start)..]
}

fn changes_formula(edit: &Edit) -> bool {
    edit.is_marked() && edit.change != Change::Indent
}

/// The old formula that a `formula` of the new text was made from by some edits, if all that it kept is of that one,
/// and all that is left of that one is in it.
fn earlier_formula<'a>(page: &'a Page<'a>, file: FileScript<'a>, formula: &Inset) -> Option<(Edition<'a>, &'a Inset)> {
    let edits = within(file, &formula.bytes);
    let block = edits.first()?.block();
    let is_kept = |edit: &&Edit| edit.change == Change::Keep;
    if edits.len() == 1 || !edits.iter().any(changes_formula) || edits.iter().any(|edit| edit.block() != block) {
        return None;
    }
    let old = block.map_or(page.edition(file.index, Side::Old), |block| page.source_of(block));
    let kept_bytes = |edit: &Edit| {
        let new = text::trimmed(file.structures().new.text, overlap(&edit.new_bytes(), &formula.bytes));
        let start = edit.old_bytes().start + (new.start - edit.new_bytes().start);
        start..start + new.len()
    };
    let kept: Vec<Range<usize>> =
        edits.iter().filter(is_kept).map(kept_bytes).filter(|bytes| !bytes.is_empty()).collect();
    let span = kept.first()?.start..kept.last()?.end;
    let [earlier] = old.typeset.insets_in(&span) else { return None };
    let old_file = file.script.file(old.file);
    let is_accounted_for = |at: usize| {
        text::is_ascii_space(old.structure.text[at])
            || old_file.counterpart(Side::Old, at).is_some_and(|other| {
                other.file == file.index
                    && other.block == block
                    && (!other.is_kept || formula.bytes.contains(&other.offset))
            })
    };
    let holds_all = earlier.bytes.start <= span.start && span.end <= earlier.bytes.end;
    (old.side == Side::Old && holds_all && earlier.bytes.clone().all(is_accounted_for)).then_some((old, earlier))
}
