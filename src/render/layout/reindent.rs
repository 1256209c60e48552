//! Finds runs of lines that were all re-indented, so that one note can stand for their marks.

use std::ops::Range;

use super::source::Source;
use crate::pair::{Pair, Side};
use crate::render::phrases::counted;
use crate::script::Change;
use crate::slices::common_ends;
use crate::text::{self, Exposure, lines};
use crate::{Edit, FileScript};

/// One line is quicker to read with its mark than with a note.
const MIN_LINES: usize = 2;
/// The rest of a statement needs no marks, and a note only if it is long.
const MIN_ALIGNED_LINES: usize = 8;

pub(super) struct Reindent {
    pub edits: Range<usize>,
    pub lines: usize,
    /// Such as "indented by 4 spaces".
    pub how: String,
    pub is_whole_block: bool,
    /// Whether its note is written.
    pub is_told: bool,
}

/// The indentation that was removed and added.
type Shift<'a> = Pair<&'a [u8]>;

pub(super) fn find(source: Source) -> Vec<Reindent> {
    let (file, edits) = (source.file, source.file.edits());
    // Where indentation means nothing, it is no matter that some lines went further than others.
    let is_free_form = file.structures().new.language.ignores_indentation();
    let (mut runs, mut at) = (Vec::new(), 0);
    while let Some(first) = (at..edits.len()).find(|&index| edits[index].change == Change::Indent) {
        let (shift, block) = (shift_of(file, &edits[first]), edits[first].block());
        let fits = |&index: &usize| match edits[index].change {
            _ if edits[index].block() != block => false,
            Change::Indent => is_free_form || shift_of(file, &edits[index]) == shift,
            Change::Keep => !keeps_an_indent(file, index),
            _ => true,
        };
        let reach = first + (first..edits.len()).take_while(fits).count();
        let indents = || (first..reach).filter(|&index| edits[index].change == Change::Indent);
        let is_whole_block = block.map(|block| file.script.blocks.get(block).edits).is_some_and(|whole| {
            reach == whole.end
                && (whole.start..first).rev().all(|index| edits[index].change != Change::Indent && fits(&index))
        });
        let only_aligns = indents().all(|index| source.only_aligns(&edits[index]));
        if is_whole_block || indents().count() >= if only_aligns { MIN_ALIGNED_LINES } else { MIN_LINES } {
            let (last, index) = (indents().next_back().unwrap_or(first), file.pair().documents.new.lines());
            let lines =
                index.line_of(edits[last].new_bytes().start) - index.line_of(edits[first].new_bytes().start) + 1;
            let is_even = indents().all(|index| shift_of(file, &edits[index]) == shift);
            let how = if is_even { describe(shift) } else { "re-indented".to_owned() };
            runs.push(Reindent { edits: first..last + 1, lines, how, is_whole_block, is_told: false });
        }
        at = reach;
    }
    runs
}

fn shift_of<'a>(file: FileScript<'a>, edit: &Edit) -> Shift<'a> {
    let texts = Pair::from_fn(|side| file.text(edit, side));
    let (prefix, suffix) = if texts.all(|text| text.is_ascii()) { common_ends(texts.old, texts.new) } else { (0, 0) };
    texts.map(|text| &text[prefix..text.len() - suffix])
}

/// Whether kept text holds the start of a line that is not blank, which was therefore not shifted.
fn keeps_an_indent(file: FileScript, index: usize) -> bool {
    let edit = &file.edits()[index];
    let starts_line = lines::is_line_start(file.pair().texts().new, edit.new_bytes().start);
    let was_shifted = index > 0 && file.edits()[index - 1].change == Change::Indent;
    lines::split(file.text(edit, Side::New))
        .skip(usize::from(!starts_line || was_shifted))
        .any(|line| !text::is_blank(line))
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
