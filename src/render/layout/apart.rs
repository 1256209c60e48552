//! An edit as old rows and new rows, each whole, with the differing words emphasised.
//!
//! What the old rows leave without emphasis is what the new rows do, but for white space.

use std::ops::Range;

use super::file_view::{self, FileView, changes_words};
use super::mark::{self, Mark};
use super::row::{Content, Piece, Row, RowPieces, RowText, Sign};
use super::{brackets, reformat, treatment, weave};
use crate::pair::{Pair, Side};
use crate::script::{self, Change, Stretch};
use crate::structure::{self, Structure};
use crate::text::{self, lines};

/// Emphasis on more than this many hundredths of both sides points out nothing.
const MAX_EMPHASISED: usize = 55;
/// Without colour, more brackets than these in one row hide the text that they point into.
const MAX_BRACKETED: usize = 2;

/// What is emphasised at one place, on both sides.
struct Difference<'a> {
    bytes: Pair<Range<usize>>,
    /// For each side, the text that it replaces or is replaced by, if that is one edit.
    counterparts: Pair<&'a [u8]>,
    is_trifle: bool,
}

struct Apart<'a, 's> {
    view: FileView<'a>,
    stretch: &'s Stretch,
    texts: Pair<&'a Structure<'a>>,
    lines: Pair<Range<usize>>,
    /// In order.
    differences: Vec<Difference<'a>>,
}

/// The rows of a stretch within `block`. `needs_mark` says which edits of white space a reader must see.
pub(super) fn rows<'a>(
    view: FileView<'a>,
    stretch: &Stretch,
    block: Option<usize>,
    is_alone: bool,
    needs_mark: impl Fn(usize) -> bool,
) -> Vec<Row<'a>> {
    let texts = view.structures_of(view.block_of(stretch));
    let differences = differences(view, stretch, needs_mark);
    let apart = Apart { view, stretch, texts, lines: view.lines_of(stretch), differences };
    let is_mostly_changed = Pair::from_fn(|side| apart.is_mostly_changed(side));
    let has_emphasis = !(is_mostly_changed.old && is_mostly_changed.new);
    let has_brackets = view.options.has_brackets
        && is_alone
        && !(is_mostly_changed.old || is_mostly_changed.new)
        && Side::BOTH.into_iter().all(|side| apart.can_take_brackets(side));

    let mut rows = Vec::with_capacity(apart.lines.old.len() + apart.lines.new.len());
    for side in Side::BOTH {
        for line in apart.lines[side].clone() {
            let pieces =
                if has_emphasis { apart.emphasised(side, line, has_brackets) } else { apart.whole(side, line) };
            let content = Content::Text(RowText { pieces, sign: Sign::Only(side), has_partner: true });
            let lines = Pair::from_fn(|column| (column == side).then_some(line));
            rows.push(Row { lines, old_block: view.block_of(stretch), block, content });
        }
    }
    rows
}

fn differences<'a>(view: FileView<'a>, stretch: &Stretch, needs_mark: impl Fn(usize) -> bool) -> Vec<Difference<'a>> {
    let edits = view.edits_of(stretch);
    let has_new_words = edits.iter().any(changes_words);
    let mut differences: Vec<Difference> = Vec::new();
    let mut index = stretch.edits.start;
    for change in edits.chunk_by(script::replaces) {
        let first = index;
        index += change.len();
        let is_emphasised = match change[0].change {
            Change::Delete | Change::Insert => true,
            Change::Spacing => needs_mark(first),
            // Rows show their indentation and their line breaks by themselves.
            Change::Indent => !has_new_words && needs_mark(first),
            _ => false,
        };
        if !is_emphasised {
            continue;
        }
        let bytes = Pair::new(
            weave::marked_bytes(view.file, &change[0]).old,
            weave::marked_bytes(view.file, &change[change.len() - 1]).new,
        );
        let counterparts = Pair::new(mark::counterpart(view, first), mark::counterpart(view, index - 1));
        let next = Difference { bytes, counterparts, is_trifle: reformat::is_trifle(view, change) };
        match differences.last_mut() {
            Some(last) if last.reads_as_one_with(&next, view) => {
                last.bytes = Pair::from_fn(|side| last.bytes[side].start..next.bytes[side].end);
                last.counterparts = Pair::default();
            }
            _ => differences.push(next),
        }
    }
    // With nothing else to see, a trifle is the change.
    if differences.iter().all(|difference| difference.is_trifle) {
        for difference in &mut differences {
            difference.is_trifle = false;
        }
    }
    differences
}

impl Difference<'_> {
    fn is_replacement(&self) -> bool {
        self.bytes.all(|bytes| !bytes.is_empty())
    }

    /// Whether only space parts it from the `next`, or only signs and both are replacements, as in `a.b` for `c.d`.
    fn reads_as_one_with(&self, next: &Difference, view: FileView) -> bool {
        let between = &view.text[self.bytes.new.end..next.bytes.new.start];
        let are_replacements = self.is_replacement() && next.is_replacement();
        let is_one_sided = |side: Side| self.bytes[side].is_empty() && next.bytes[side].is_empty();
        // One pair of brackets takes less room than two, so any signs join. In colour only a single sign does, as
        // the `.` of `a.b` would be a speck between two patches of emphasis.
        let is_only_signs = treatment::count_words(between, 1) == 0;
        let signs_join = is_only_signs && (view.options.has_brackets || between.len() == 1);
        let is_close = text::is_blank(between) || (are_replacements && signs_join);
        // The space between two deletions would be all that the new side has to emphasise.
        let marks_only_space = !between.is_empty() && Side::BOTH.into_iter().any(is_one_sided);
        is_close && !marks_only_space && self.is_trifle == next.is_trifle
    }
}

impl<'a> Apart<'a, '_> {
    /// The differences in one line, each with its bytes there.
    fn changed_in(&self, side: Side, line: usize) -> impl Iterator<Item = (Range<usize>, &Difference<'a>)> {
        let text = self.texts[side];
        let whole = file_view::line_bytes(text, line);
        let first = self.differences.partition_point(|difference| difference.bytes[side].end <= whole.start);
        let within =
            self.differences[first..].iter().take_while(move |difference| difference.bytes[side].start < whole.end);
        within.filter_map(move |difference| {
            let all = &difference.bytes[side];
            // The margin that carries a comment or a statement on is no part of a change that runs through it.
            let is_carried = all.start < whole.start && text.shape(line).continues;
            let start = if is_carried { text.body(line).start } else { whole.start };
            let bytes = all.start.max(start)..all.end.min(whole.end);
            if bytes.is_empty() {
                return None;
            }
            // Emphasis is trimmed to the words, unless the change is only white space that starts on this line.
            let is_space = text::is_blank(&text.text[all.clone()]) && all.start >= whole.start;
            let bytes = if is_space { bytes } else { text::trimmed(text.text, bytes) };
            (!bytes.is_empty()).then_some((bytes, difference))
        })
    }

    fn is_mostly_changed(&self, side: Side) -> bool {
        let size = |bytes: &Range<usize>| treatment::trimmed_size(&self.texts[side].text[bytes.clone()]);
        let changed: usize = self.differences.iter().map(|difference| size(&difference.bytes[side])).sum();
        100 * changed > MAX_EMPHASISED * size(&self.stretch.bytes[side])
    }

    /// Whether the brackets of marks would point out parts of rows, and could be told from the text's own signs.
    fn can_take_brackets(&self, side: Side) -> bool {
        let text = self.texts[side];
        let is_clear = |line: usize, bytes: Range<usize>| {
            let is_all = bytes.len() >= text.body(line).len();
            !is_all && structure::is_balanced(&text.text[bytes.clone()]) && !brackets::collide(side, text.text, bytes)
        };
        self.lines[side].clone().all(|line| {
            let bracketed = || self.changed_in(side, line).filter(|(_, difference)| !difference.is_trifle);
            bracketed().count() <= MAX_BRACKETED
                && bracketed().all(|(bytes, _)| is_clear(line, bytes))
                && !brackets::looks_marked(text.line(line))
        })
    }

    fn emphasised(&self, side: Side, line: usize, has_brackets: bool) -> RowPieces<'a> {
        let text = self.texts[side];
        let mut rest = file_view::line_bytes(text, line);
        let mut pieces = RowPieces::new();
        for (bytes, difference) in self.changed_in(side, line) {
            pieces.push(Piece::Shared(&text.text[rest.start..bytes.start]));
            rest.start = bytes.end;
            pieces.push(Piece::Changed(Mark {
                counterpart: difference.counterparts[side].trim_ascii(),
                needs_no_brackets: !has_brackets || difference.is_trifle,
                is_trifle: difference.is_trifle,
                ..Mark::of_text(self.view, side, text, bytes)
            }));
        }
        pieces.push(Piece::Shared(&text.text[rest]));
        pieces
    }

    /// A line as one mark.
    fn whole(&self, side: Side, line: usize) -> RowPieces<'a> {
        let other = self.view.texts_of(self.stretch)[side.other()];
        let counterpart = if self.lines[side.other()].len() == 1 { lines::without_newline(other) } else { &[] };
        let mark = Mark::of_text(self.view, side, self.texts[side], file_view::line_bytes(self.texts[side], line));
        [Piece::Changed(Mark { counterpart, needs_no_brackets: true, ..mark })].into()
    }
}
