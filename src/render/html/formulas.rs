//! Chooses how the changes show each formula: as it stands, as an old and a new one, or as its marked source.
//!
//! A row has only a part of a formula, or a part of its changes. So the first row that touches a formula shows all
//! of it, and the later ones nothing.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::file_side::FileSide;
use super::formatting::{Substitute, SubstituteKind};
use super::math;
use super::page::PageContext;
use super::words::WordsHtml;
use crate::pair::{Pair, Side};
use crate::script::Change;
use crate::{Edit, FileScript, text};

/// What the text that touches a formula is to its row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TouchingText {
    /// Unchanged text, in a row that stands for both sides.
    Unchanged,
    /// Unchanged text, in a row of one side.
    UnchangedOn(Side),
    /// Deleted or inserted text.
    Changed(Side),
}

/// Where a formula starts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FormulaKey {
    file: usize,
    is_new: bool,
    start: usize,
}

fn key(file_side: FileSide, formula: &Substitute) -> FormulaKey {
    FormulaKey { file: file_side.file, is_new: file_side.side == Side::New, start: formula.bytes.start }
}

/// An old formula and the new one that it became.
struct EditedFormula {
    html: Pair<String>,
    is_shown: Pair<bool>,
}

pub(super) struct Formulas<'a> {
    file: FileScript<'a>,
    edited: Vec<EditedFormula>,
    /// For the old and the new formula of each of those, its index there.
    edited_indices: HashMap<FormulaKey, usize>,
    /// Those of the others that have been written.
    shown: HashSet<FormulaKey>,
}

impl<'a> Formulas<'a> {
    pub fn new(page: &'a PageContext<'a>, file: FileScript<'a>) -> Self {
        let new = page.file_side(file.index, Side::New);
        let mut edited = Vec::new();
        let mut edited_indices = HashMap::default();
        for formula in &new.formatting.substitutes {
            let SubstituteKind::Formula(new_html) = &formula.kind else { continue };
            let Some((old, earlier)) = earlier_formula(page, file, formula) else { continue };
            // A change that typesetting would hide, such as a new label, is shown in the source.
            if let SubstituteKind::Formula(old_html) = &earlier.kind
                && old_html != new_html
            {
                edited_indices.insert(key(old, earlier), edited.len());
                edited_indices.insert(key(new, formula), edited.len());
                let html = math::with_differences_marked(Pair::new(old_html, new_html));
                edited.push(EditedFormula { html, is_shown: Pair::default() });
            }
        }
        Formulas { file, edited, edited_indices, shown: HashSet::default() }
    }

    /// Writes what is due of a formula with this `html`. Returns false if its source must be shown instead.
    pub fn write(
        &mut self,
        file_side: FileSide,
        formula: &Substitute,
        html: &str,
        touch: TouchingText,
        words: &mut WordsHtml,
    ) -> bool {
        let key = key(file_side, formula);
        let Some(&index) = self.edited_indices.get(&key) else {
            let is_whole = self.is_whole(file_side, &formula.bytes, touch);
            // The same formula may stand in an old and in a new row.
            if is_whole && self.shown.insert(key) {
                words.formula(html);
            }
            return is_whole;
        };
        let EditedFormula { html, is_shown } = &mut self.edited[index];
        for side in Side::BOTH {
            let is_in_row = [TouchingText::Unchanged, TouchingText::UnchangedOn(side), TouchingText::Changed(side)]
                .contains(&touch);
            if !is_in_row || is_shown[side] {
                continue;
            }
            is_shown[side] = true;
            match touch {
                // Changed text has its tint already.
                TouchingText::Changed(_) => words.formula(&html[side]),
                _ => words.changed(side, |words| words.formula(&html[side])),
            }
        }
        true
    }

    /// Whether all of a formula came, went or stayed as the text that touches it did.
    fn is_whole(&self, file_side: FileSide, bytes: &Range<usize>, touch: TouchingText) -> bool {
        let is_visible = |at: &usize| !text::is_ascii_space(file_side.structure.text[*at]);
        let is_changed = matches!(touch, TouchingText::Changed(_));
        if file_side.side == Side::Old {
            let file = self.file.script.file(file_side.file);
            let is_kept = |at: usize| file.counterpart(Side::Old, at).is_some_and(|other| other.is_kept);
            return bytes.clone().filter(is_visible).all(|at| is_kept(at) != is_changed);
        }
        let edits = within(self.file, bytes);
        if is_changed {
            let mut kept = edits.iter().filter(|edit| edit.change == Change::Keep);
            kept.all(|edit| !overlap(&edit.new_bytes(), bytes).any(|at| is_visible(&at)))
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

/// The old formula that some edits made into a `formula` of the new text. There is none if the new one also has text
/// from elsewhere, or if text of the old one went elsewhere.
fn earlier_formula<'a>(
    page: &'a PageContext<'a>,
    file: FileScript<'a>,
    formula: &Substitute,
) -> Option<(FileSide<'a>, &'a Substitute)> {
    let edits = within(file, &formula.bytes);
    let block = edits.first()?.block();
    let is_kept = |edit: &&Edit| edit.change == Change::Keep;
    if edits.len() == 1 || !edits.iter().any(changes_formula) || edits.iter().any(|edit| edit.block() != block) {
        return None;
    }
    let old = block.map_or(page.file_side(file.index, Side::Old), |block| page.source_of(block));
    let kept_bytes = |edit: &Edit| {
        let new = text::trimmed(file.structures().new.text, overlap(&edit.new_bytes(), &formula.bytes));
        let start = edit.old_bytes().start + (new.start - edit.new_bytes().start);
        start..start + new.len()
    };
    let kept: Vec<Range<usize>> =
        edits.iter().filter(is_kept).map(kept_bytes).filter(|bytes| !bytes.is_empty()).collect();
    let span = kept.first()?.start..kept.last()?.end;
    let [earlier] = old.formatting.substitutes_in(&span) else { return None };
    let old_file = file.script.file(old.file);
    let stays_or_is_deleted = |at: usize| {
        text::is_ascii_space(old.structure.text[at])
            || old_file.counterpart(Side::Old, at).is_some_and(|other| {
                other.file == file.index
                    && other.block == block
                    && (!other.is_kept || formula.bytes.contains(&other.offset))
            })
    };
    let holds_all = earlier.bytes.start <= span.start && span.end <= earlier.bytes.end;
    (old.side == Side::Old && holds_all && earlier.bytes.clone().all(stays_or_is_deleted)).then_some((old, earlier))
}
