//! Checks a script's claim that some text only moved or was only re-wrapped, and finds the reasons to doubt it.
//!
//! This lets pass what `proof` cannot explain by whole portions, such as a clause that moved within its sentence.

use super::side_text::SideText;
use super::{ignores_wrap, saving, whole_line};
use crate::pair::{Pair, Side};
use crate::script::{Change, Hidden};
use crate::structure::{Family, Region, Structure};
use crate::{Edit, FileScript, Script, text};

/// Why something counts that the flags would hide.
pub(super) struct Doubt {
    pub file: usize,
    pub to_show: ToShow,
    pub reason: String,
}

/// What the view has to show, so that a reader can see why there is a doubt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ToShow {
    Move(usize),
    /// The cause is not known, so the file's wraps and all moves of its group.
    Everything,
    /// An edit that is shown anyway may be the cause, as one that opens a comment is.
    NothingMore,
}

struct Checker<'a> {
    script: &'a Script<'a>,
    texts: &'a [Pair<SideText<'a>>],
    hidden: &'a Hidden,
}

/// The doubts about a `group` of files that no move leaves. `hidden` already hides its moves.
pub(super) fn about(script: &Script, texts: &[Pair<SideText>], group: &[usize], hidden: &Hidden) -> Vec<Doubt> {
    let checker = Checker { script, texts, hidden };
    let mut doubts = Vec::new();
    for &file in group {
        doubts.extend(checker.doubts_about_file(script.file(file)));
    }
    let would_pass = doubts.is_empty() && !group.iter().any(|&file| checker.shows_something(script.file(file)));
    if would_pass {
        doubts.extend(checker.doubt_about_joined_lines(group));
    }
    doubts
}

impl<'a> Checker<'a> {
    fn doubts_about_file(&self, file: FileScript) -> Vec<Doubt> {
        let hidden_moves = file.arrivals().filter(|&block| self.hidden.blocks[block]);
        let mut doubts: Vec<Doubt> = hidden_moves.filter_map(|block| self.doubt_about_move(file, block)).collect();
        doubts.extend(self.doubt_about_wraps(file));
        if doubts.is_empty() {
            doubts.extend(self.doubt_about_unmoved_text(file));
        }
        doubts
    }

    /// All edits of a file, with those that `-I` matches hidden.
    fn edits(&self, file: FileScript) -> impl Iterator<Item = Edit> {
        self.hidden.shown_edits(file, 0..file.edits().len())
    }

    fn shows_something(&self, file: FileScript) -> bool {
        let hides_wraps = ignores_wrap(&self.script.options);
        self.edits(file).any(|edit| if hides_wraps { edit.is_marked() } else { edit.counts() })
            || file.arrivals().any(|block| !self.hidden.blocks[block])
    }

    /// The texts that the edits of a block lie in, or those of a file's edits outside all blocks.
    fn texts_of(&self, file: FileScript, block: Option<usize>) -> Pair<&'a SideText<'a>> {
        let mut texts = self.texts[file.index].as_ref();
        if let Some(block) = block {
            let block = self.script.blocks.get(block);
            texts.old = &self.texts[block.old.file][block.source_side()];
        }
        texts
    }

    /// Moved text must keep its regions, and the way in which it is saved.
    fn doubt_about_move(&self, file: FileScript, index: usize) -> Option<Doubt> {
        let block = self.script.blocks.get(index);
        let texts = self.texts_of(file, Some(index));
        let edits = || self.hidden.shown_edits(file, block.edits.clone()).filter(|edit| edit.block() == Some(index));
        let mut reason = edits().find_map(|edit| region_change(texts, &edit));
        if reason.is_none() && block.old.file != block.new.file {
            let bytes = Pair::new(block.old.bytes.clone(), block.new.bytes.clone());
            let change = saving::change_in_move(texts, &bytes, edits(), self.script.options.ignore)?;
            reason = Some(format!("the text at {} moved with {change}", texts.new.place(bytes.new.start)));
        }
        Some(Doubt { file: file.index, to_show: ToShow::Move(index), reason: reason? })
    }

    /// Text that stayed must keep its regions too: a `/*` that moves up makes a comment of the code that it passes.
    fn doubt_about_unmoved_text(&self, file: FileScript) -> Option<Doubt> {
        let shows_something = self.shows_something(file);
        let hides_move = file.arrivals().chain(file.departures()).any(|block| self.hidden.blocks[block]);
        let is_explained_by_view = shows_something && !hides_move;
        if is_explained_by_view || !file.pair().bytes_differ() {
            return None;
        }
        let texts = self.texts_of(file, None);
        let mut unmoved = self.edits(file).filter(|edit| edit.block().is_none());
        let reason = unmoved.find_map(|edit| region_change(texts, &edit))?;
        let to_show = if shows_something { ToShow::NothingMore } else { ToShow::Everything };
        Some(Doubt { file: file.index, to_show, reason })
    }

    fn doubt_about_wraps(&self, file: FileScript) -> Option<Doubt> {
        if !ignores_wrap(&self.script.options) {
            return None;
        }
        let edit = self.edits(file).find(|edit| edit.change == Change::Wrap && self.may_break_a_string(file, edit))?;
        let place = self.texts[file.index].new.place(edit.new_bytes().end);
        let reason = format!("the hunks do not show whether {place} lies in a string or a block of code");
        Some(Doubt { file: file.index, to_show: ToShow::Everything, reason })
    }

    fn may_break_a_string(&self, file: FileScript, edit: &Edit) -> bool {
        let texts = self.texts_of(file, edit.block());
        Side::BOTH.into_iter().any(|side| {
            let has_break = text::lines::first_newline(file.text(edit, side)).is_some();
            has_break && texts[side].may_be_quoted(edit.range(side).end)
        })
    }

    /// The space around a move is not compared, so it could hide that two statements or rows became one.
    fn doubt_about_joined_lines(&self, group: &[usize]) -> Option<Doubt> {
        let file = *group.iter().find(|&&file| self.script.file(file).arrivals().next().is_some())?;
        let Pair { old, new } = Pair::from_fn(|side| self.count_rigid_lines(group, side));
        // Both counts must change: re-wrapping changes only the first, and a move into brackets only the second.
        if old.all == new.all || old.after_hard_break == new.after_hard_break {
            return None;
        }
        let reason = if old.all < new.all { "a move split a line" } else { "a move joined two lines" };
        Some(Doubt { file, to_show: ToShow::Everything, reason: reason.into() })
    }

    fn count_rigid_lines(&self, group: &[usize], side: Side) -> RigidLines {
        let mut count = RigidLines::default();
        for &file in group {
            let text = self.texts[file][side].structure;
            for (line, shape) in (1..).zip(text.shapes()) {
                if has_rigid_lines(text, shape.region)
                    && !self.script.options.matches_ignore_pattern(whole_line(text, line))
                {
                    count.all += 1;
                    count.after_hard_break += usize::from(!shape.is_soft);
                }
            }
        }
        count
    }
}

/// A count of the lines in regions where a line end can have a meaning, such as Python code or a table.
#[derive(Default)]
struct RigidLines {
    all: usize,
    after_hard_break: usize,
}

fn has_rigid_lines(text: &Structure, region: Region) -> bool {
    match region {
        Region::Code => !text.language.is_free_form(),
        Region::Heading => text.language.family != Family::Text,
        Region::String | Region::Verbatim => true,
        Region::Blank | Region::Prose | Region::Comment => false,
    }
}

/// Says so if some text that an edit keeps lies in another region now, or may.
fn region_change(texts: Pair<&SideText>, edit: &Edit) -> Option<String> {
    if !matches!(edit.change, Change::Keep | Change::Silent | Change::Normalisation) {
        return None;
    }
    let trimmed = Pair::from_fn(|side| {
        let range = edit.range(side);
        let start = texts[side].structure.skip_filler(range.clone());
        start..texts[side].structure.skip_filler_back(start..range.end)
    });
    if trimmed.any(|range| range.is_empty()) {
        return None;
    }
    let zones = Pair::from_fn(|side| [trimmed[side].start, trimmed[side].end - 1].map(|at| texts[side].zone(at)));
    if zones.old != zones.new {
        let place = texts.new.place(trimmed.new.start);
        return Some(format!(
            "the hunks do not show whether {place} went into or out of a comment, string or block of code"
        ));
    }
    // Only text that is kept as it is has the same margins on both sides.
    let compared = if edit.change == Change::Keep { edit.ranges() } else { trimmed };
    let visible = Pair::from_fn(|side| {
        let text = texts[side].text;
        compared[side].clone().filter(|&at| !text::is_ascii_space(text[at]))
    });
    let regions = texts.map(|text| text.structure.regions());
    let (old, new) = visible.old.zip(visible.new).find(|&(old, new)| regions.old[old] != regions.new[new])?;
    let place = texts.new.place(new);
    Some(format!("the text at {place} was {} and is now {}", name(regions.old[old]), name(regions.new[new])))
}

fn name(region: Region) -> &'static str {
    match region {
        Region::Blank | Region::Prose => "prose",
        Region::Heading => "a heading",
        Region::Code => "code",
        Region::Comment => "in a comment",
        Region::String => "in a string",
        Region::Verbatim => "in a block, directive or continued line",
    }
}
