//! Checks a script's claim that some text only moved or was only re-wrapped.
//!
//! This admits what no whole portions explain, such as a clause that moved within its sentence.

use super::version::Version;
use super::{ignores_wrap, whole_line};
use crate::align::Bytes;
use crate::pair::{Pair, Side};
use crate::script::{Change, Hidden};
use crate::structure::{Family, Region};
use crate::{Edit, FileScript, Script, text};

/// Why something counts that the flags would hide.
pub(super) struct Doubt {
    pub file: usize,
    pub cause: Cause,
    pub reason: String,
}

pub(super) enum Cause {
    /// This move, which is to be shown.
    Move(usize),
    /// All moves and wraps are to be shown.
    Unknown,
    /// An edit that is shown may be the cause, as one that opens a comment is. The reason is enough.
    MayBeShown,
}

struct Checker<'a> {
    script: &'a Script<'a>,
    versions: &'a [Pair<Version<'a>>],
    hidden: &'a Hidden,
}

/// The doubts about a `group` of files that no move leaves.
pub(super) fn check(script: &Script, versions: &[Pair<Version>], group: &[usize], hidden: &Hidden) -> Vec<Doubt> {
    let checker = Checker { script, versions, hidden };
    let (mut doubts, mut is_quiet) = (Vec::new(), true);
    for file in group.iter().map(|&file| script.file(file)) {
        let known = doubts.len();
        doubts.extend(
            file.arrivals().filter(|&block| hidden.blocks[block]).filter_map(|block| checker.block(file, block)),
        );
        doubts.extend(checker.wraps(file));
        let is_shown = doubts.len() > known || checker.shows_something(file);
        let hides_move = file.arrivals().chain(file.departures()).any(|block| hidden.blocks[block]);
        let cause = if is_shown { Cause::MayBeShown } else { Cause::Unknown };
        doubts.extend(
            (!is_shown || (hides_move && doubts.len() == known)).then(|| checker.unmoved(file, cause)).flatten(),
        );
        is_quiet &= !is_shown;
    }
    if is_quiet && doubts.is_empty() {
        doubts.extend(checker.seams(group));
    }
    doubts
}

impl<'a> Checker<'a> {
    /// All edits of a file, with those that `-I` matches hidden.
    fn edits(&self, file: FileScript) -> impl Iterator<Item = Edit> {
        self.hidden.shown_edits(file, 0..file.edits().len())
    }

    fn shows_something(&self, file: FileScript) -> bool {
        let hides_wraps = ignores_wrap(&self.script.options);
        self.edits(file).any(|edit| if hides_wraps { edit.is_marked() } else { edit.counts() })
            || file.arrivals().any(|block| !self.hidden.blocks[block])
    }

    /// The texts that the edits of a block, or the unmoved edits of a file, lie in.
    fn ends(&self, file: FileScript, block: Option<usize>) -> Pair<&'a Version<'a>> {
        let source = block.map(|block| self.script.blocks.get(block));
        let old =
            source.map_or(&self.versions[file.index].old, |block| &self.versions[block.old.file][block.source_side()]);
        Pair::new(old, &self.versions[file.index].new)
    }

    fn block(&self, file: FileScript, index: usize) -> Option<Doubt> {
        let (block, ends) = (&self.script.blocks.get(index), self.ends(file, Some(index)));
        let edits = || self.hidden.shown_edits(file, block.edits.clone()).filter(|edit| edit.block() == Some(index));
        let bytes = Pair::new(block.old.bytes.clone(), block.new.bytes.clone());
        // Within one file, its notes tell how it was saved.
        let form = || (block.old.file != block.new.file).then(|| self.form(ends, &bytes, edits())).flatten();
        let reason = edits().find_map(|edit| region_change(ends, &edit)).or_else(form)?;
        Some(Doubt { file: file.index, cause: Cause::Move(index), reason })
    }

    /// How the text of a move between files is saved differently.
    fn form(&self, ends: Pair<&Version>, bytes: &Bytes, edits: impl Iterator<Item = Edit>) -> Option<String> {
        let ignore = self.script.options.ignore;
        let contrast =
            |what: &str, Pair { old, new }: Pair<&str>| (old != new).then(|| format!("{what} {old} -> {new}"));
        let line_ends = |at: Pair<usize>| {
            let kind = |side: Side| ends[side].line_end(ends[side].structure.lines().line_of(at[side]), ignore);
            contrast("line ends", Pair::from_fn(kind))
        };
        let within = |edit: Edit| match edit.change {
            Change::LineEnd => line_ends(edit.ranges().map(|range| range.start)),
            Change::Normalisation => Some("another Unicode normalisation".into()),
            _ => None,
        };
        let is_whole = |side: Side| {
            let (text, whole) = (ends[side].text, ends[side].whole());
            text::is_blank(&text[whole.start.min(bytes[side].start)..bytes[side].start])
                && text::is_blank(&text[bytes[side].end..])
        };
        let oddity = |side: Side| {
            let lost = ends[side]
                .oddities(ignore)
                .find(|&oddity| ends[side.other()].oddities(ignore).all(|other| other != oddity));
            lost.filter(|_| Side::BOTH.into_iter().all(is_whole)).map(|oddity| format!("a change of the {oddity}"))
        };
        let encodings = Pair::from_fn(|side| ends[side].encoding(bytes[side].clone()));
        let is_recoded = ends.old.document.form.name() != ends.new.document.form.name();
        let change = (contrast("encoding", encodings).filter(|_| is_recoded))
            .or_else(|| line_ends(bytes.as_ref().map(|range| range.start)))
            .or_else(|| edits.filter_map(within).next())
            .or_else(|| Side::BOTH.into_iter().find_map(oddity))?;
        Some(format!("the text at {} moved with {change}", place(ends.new, bytes.new.start)))
    }

    fn unmoved(&self, file: FileScript, cause: Cause) -> Option<Doubt> {
        let (ends, mut edits) = (self.ends(file, None), self.edits(file).filter(|edit| edit.block().is_none()));
        let reason = file.pair().bytes_differ().then(|| edits.find_map(|edit| region_change(ends, &edit)))??;
        Some(Doubt { file: file.index, cause, reason })
    }

    fn wraps(&self, file: FileScript) -> Option<Doubt> {
        let is_in_doubt = |edit: &Edit| {
            let ends = self.ends(file, edit.block());
            let breaks = |side: Side| text::lines::first_newline(file.text(edit, side)).is_some();
            edit.change == Change::Wrap
                && Side::BOTH.into_iter().any(|side| breaks(side) && ends[side].may_be_quoted(edit.range(side).end))
        };
        let edit = ignores_wrap(&self.script.options).then(|| self.edits(file).find(is_in_doubt))??;
        let place = place(&self.versions[file.index].new, edit.new_bytes().end);
        let reason = format!("the hunks do not show whether {place} lies in a string or a block of code");
        Some(Doubt { file: file.index, cause: Cause::Unknown, reason })
    }

    /// The space around a move is not compared, so it could hide that two statements or rows became one.
    fn seams(&self, group: &[usize]) -> Option<Doubt> {
        let file = *group.iter().find(|&&file| self.script.file(file).arrivals().next().is_some())?;
        let counts = Pair::from_fn(|side| {
            let (mut all, mut hard) = (0, 0);
            for text in group.iter().map(|&file| self.versions[file][side].structure) {
                for (line, shape) in (1..).zip(text.shapes()) {
                    let is_whole = match shape.region {
                        Region::Code => !text.language.is_free_form(),
                        Region::Heading => text.language.family != Family::Text,
                        region => matches!(region, Region::String | Region::Verbatim),
                    };
                    if is_whole && !self.script.options.filters(whole_line(text, line)) {
                        (all, hard) = (all + 1, hard + usize::from(!shape.is_soft));
                    }
                }
            }
            (all, hard)
        });
        let reason = if counts.old.0 < counts.new.0 { "a move split a line" } else { "a move joined two lines" }.into();
        (counts.old.0 != counts.new.0 && counts.old.1 != counts.new.1).then_some(Doubt {
            file,
            cause: Cause::Unknown,
            reason,
        })
    }
}

/// Says so if some text that an edit keeps lies in another region now, or may.
fn region_change(ends: Pair<&Version>, edit: &Edit) -> Option<String> {
    let bytes = Pair::from_fn(|side| match edit.change {
        Change::Keep | Change::Silent | Change::Normalisation => {
            let (text, range) = (ends[side].structure, edit.range(side));
            let start = text.skip_filler(range.clone());
            start..text.skip_filler_back(start..range.end)
        }
        _ => 0..0,
    });
    if bytes.any(|range| range.is_empty()) {
        return None;
    }
    let zones = Pair::from_fn(|side| [bytes[side].start, bytes[side].end - 1].map(|at| ends[side].zone(at)));
    if zones.old != zones.new {
        let place = place(ends.new, bytes.new.start);
        return Some(format!(
            "the hunks do not show whether {place} went into or out of a comment, string or block of code"
        ));
    }
    let regions = Pair::from_fn(|side| {
        let (text, regions) = (ends[side].text, ends[side].structure.regions());
        let kept = if edit.change == Change::Keep { edit.range(side) } else { bytes[side].clone() };
        kept.filter(|&at| !text::is_ascii_space(text[at])).map(|at| (at, regions[at]))
    });
    let ((_, old), (at, new)) = regions.old.zip(regions.new).find(|(old, new)| old.1 != new.1)?;
    Some(format!("the text at {} was {} and is now {}", place(ends.new, at), name(old), name(new)))
}

fn place(version: &Version, offset: usize) -> String {
    version.document.numbering.place(version.structure.lines().line_of(offset))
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
