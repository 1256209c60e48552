//! Finds runs of lines that were all re-indented, so that one note can stand for their marks.

use std::ops::Range;

use super::file_view::{FileView, changed_side};
use super::walls;
use crate::pair::{Pair, Side};
use crate::render::phrases::counted;
use crate::script::Change;
use crate::slices::common_ends;
use crate::structure::Region;
use crate::text::{self, Exposure, lines};
use crate::{Edit, FileScript};

/// One line is quicker to read with its mark than with a note.
const MIN_LINES: usize = 2;
/// The rest of a statement needs no marks, and a note only if it is long.
const MIN_ALIGNED_LINES: usize = 8;

pub(super) struct Reindent {
    /// From its first change of indentation to its last.
    pub edits: Range<usize>,
    /// Such as "indented by 4 spaces".
    pub how: String,
    /// Whether it is all the lines of a block, whose header can then tell of it.
    pub is_whole_block: bool,
}

/// The indentation that was removed and added.
type Shift<'a> = Pair<&'a [u8]>;

/// The runs of one file, in order.
pub(super) struct Reindents(Vec<Reindent>);

impl Reindents {
    pub fn find(view: FileView) -> Self {
        let edits = view.file.edits();
        let mut runs = Vec::new();
        let mut end = 0;
        while let Some(first) = (end..edits.len()).find(|&index| is_indent(&edits[index])) {
            let rule = Rule::of(view, &edits[first]);
            end = (first + 1..edits.len()).find(|&index| !rule.admits(index)).unwrap_or(edits.len());
            if let Some(run) = rule.run_worth_a_note(first..end) {
                runs.push(run);
            }
        }
        Reindents(runs)
    }

    /// The run that holds an edit, or else the next one.
    pub fn at_or_after(&self, edit: usize) -> Option<&Reindent> {
        self.0.get(self.0.partition_point(|run| run.edits.end <= edit))
    }

    pub fn around(&self, edit: usize) -> Option<&Reindent> {
        self.at_or_after(edit).filter(|run| run.edits.contains(&edit))
    }
}

fn is_indent(edit: &Edit) -> bool {
    edit.change == Change::Indent
}

/// What the edits of a run have in common with its first.
struct Rule<'a> {
    view: FileView<'a>,
    shift: Shift<'a>,
    block: Option<usize>,
    /// The new lines between the walls around it.
    segment: Range<usize>,
}

impl<'a> Rule<'a> {
    fn of(view: FileView<'a>, first: &Edit) -> Self {
        let segment = walls::segment_lines(view.numbering(), view.lines.line_of(first.new_bytes().start));
        Rule { view, shift: shift_of(view.file, first), block: first.block(), segment }
    }

    fn admits(&self, index: usize) -> bool {
        let FileView { file, lines, .. } = self.view;
        let edit = &file.edits()[index];
        // Where indentation means nothing, it is no matter that some lines went further than others.
        let may_differ = || self.view.structure().language.ignores_indentation() && !is_content(self.view, edit);
        match edit.change {
            _ if edit.block() != self.block => false,
            Change::Indent if !self.segment.contains(&lines.line_of(edit.new_bytes().start)) => false,
            Change::Indent => shift_of(file, edit) == self.shift || may_differ(),
            Change::Keep => !holds_unshifted_line(file, index),
            _ => true,
        }
    }

    /// The run of all the `admitted` edits, of which the first is a change of indentation, unless it is too short.
    fn run_worth_a_note(&self, admitted: Range<usize>) -> Option<Reindent> {
        let view = self.view;
        let edits = &view.file.edits()[admitted.clone()];
        let indents = || edits.iter().filter(|edit| is_indent(edit));
        let is_whole_block = self.covers_block(&admitted);
        let min_lines = if indents().all(|edit| only_aligns(view, edit)) { MIN_ALIGNED_LINES } else { MIN_LINES };
        if !is_whole_block && indents().count() < min_lines {
            return None;
        }
        let last = admitted.start + edits.iter().rposition(is_indent)?;
        let is_even = indents().all(|edit| shift_of(view.file, edit) == self.shift);
        let how = if is_even { describe(self.shift) } else { "re-indented".to_owned() };
        Some(Reindent { edits: admitted.start..last + 1, how, is_whole_block })
    }

    /// Whether the `admitted` edits reach the end of their block, and none of its lines starts before them.
    fn covers_block(&self, admitted: &Range<usize>) -> bool {
        let Some(block) = self.block else { return false };
        let of_block = self.view.block(block).edits;
        let starts_no_line = |index: usize| !is_indent(&self.view.file.edits()[index]) && self.admits(index);
        admitted.end == of_block.end && (of_block.start..admitted.start).rev().all(starts_no_line)
    }
}

/// Whether a change of indentation changes the content of a string or a listing, so that its line must be shown.
pub(super) fn is_content(view: FileView, edit: &Edit) -> bool {
    let region = view.structure().shape_at(edit.new_bytes().start).region;
    // A line that only opens a string is indented like any other.
    matches!(region, Region::String | Region::Verbatim) && !view.structure().is_layout_space(edit.new_bytes())
}

/// Whether a change of indentation is that of a line which goes on with a statement or paragraph.
pub(super) fn only_aligns(view: FileView, edit: &Edit) -> bool {
    let text = view.structure();
    let shape = text.shape_at(edit.new_bytes().start);
    // `continues` is a guess from how the line above ends. Where depth has a meaning, that is not enough.
    let is_depth_idle = text.is_prose() || text.language.ignores_indentation() || shape.is_soft;
    shape.continues && is_depth_idle && !is_content(view, edit)
}

/// Whether a change of indentation only follows a line that came or went just above, such as an `if`.
pub(super) fn follows_its_head(file: FileScript, index: usize) -> bool {
    let edits = file.edits();
    let indents = Pair::from_fn(|side| file.text(&edits[index], side));
    let deeper = if indents.new.starts_with(indents.old) { Side::New } else { Side::Old };
    let is_head = |above: &Edit| changed_side(above) == Some(deeper) && lines::ends_line(file.text(above, deeper));
    indents[deeper].starts_with(indents[deeper.other()]) && edits[..index].last().is_some_and(is_head)
}

fn shift_of<'a>(file: FileScript<'a>, edit: &Edit) -> Shift<'a> {
    let texts = Pair::from_fn(|side| file.text(edit, side));
    let (prefix, suffix) = if texts.all(|text| text.is_ascii()) { common_ends(texts.old, texts.new) } else { (0, 0) };
    texts.map(|text| &text[prefix..text.len() - suffix])
}

/// Whether kept text holds the start of a line that is not blank, which was therefore not shifted.
fn holds_unshifted_line(file: FileScript, index: usize) -> bool {
    let edit = &file.edits()[index];
    let starts_line = lines::is_line_start(file.pair().texts().new, edit.new_bytes().start);
    let was_shifted = index > 0 && file.edits()[index - 1].change == Change::Indent;
    let skipped_lines = if starts_line && !was_shifted { 0 } else { 1 };
    lines::split(file.text(edit, Side::New)).skip(skipped_lines).any(|line| !text::is_blank(line))
}

fn describe(shift: Shift) -> String {
    let amounts = shift.map(|space| match space {
        _ if space.iter().all(|&byte| byte == b' ') => counted(space.len(), "space"),
        _ if space.iter().all(|&byte| byte == b'\t') => counted(space.len(), "tab"),
        _ => text::exposed(space, Exposure::Spaces).into_owned(),
    });
    match (shift.old, shift.new) {
        ([], _) => format!("indented by {}", amounts.new),
        (_, []) => format!("outdented by {}", amounts.old),
        _ => format!("indented with {} for {}", amounts.new, amounts.old),
    }
}
