//! The patch of one file, from its first line to its last hunk.

use std::io::Read;

use bstr::ByteSlice;

use super::field::Field;
use super::lines::Lines;
use super::{FilePatch, hunk, names, signs, without_colors};
use crate::pair::Side;

const GIT_HEADER: &str = "diff --git ";
/// The ids of the empty blob, by SHA-1 and by SHA-256.
const EMPTY_BLOBS: [&str; 2] =
    ["e69de29bb2d1d6434b8b29ae775ad8c2e48c5391", "473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813"];

/// Whether the patch of a file starts at the next line, be it plain or not.
pub(super) fn starts_file(lines: &mut Lines<impl Read>) -> bool {
    let Some(line) = lines.plain(0) else { return false };
    let starts = |start: &str| line.starts_with(start.as_bytes());
    if signs::is_gits_first_line(&line) {
        true
    } else if starts("Index: ") {
        lines.starts_with(1, "====")
    } else if starts("diff ") {
        lines.has_labels(1)
    } else {
        starts("--- ") && lines.has_labels(0) && lines.starts_with(2, "@@ ")
    }
}

/// Passes at least one line. Gives `None` for what is not the whole and sound patch of a file.
pub(super) fn read_file(lines: &mut Lines<impl Read>) -> Option<FilePatch> {
    let mut file = FilePatch::default();
    if lines.starts_with(0, "Index: ") {
        lines.pass();
        lines.pass_while(|line| ["====", "RCS file: ", "retrieving "].iter().any(|start| line.starts_with_str(start)));
    }
    let command = lines.plain(0)?.into_owned();
    let git_names = command.strip_prefix(GIT_HEADER.as_bytes());
    if command.starts_with(b"diff ") {
        lines.pass();
    }
    let mut is_similar = false;
    while git_names.is_some()
        && let Some(line) = lines.plain(0)
        && let Some(field) = Field::of(&line, !file.conflict_notes.is_empty())
    {
        is_similar |= matches!(field, Field::Similarity { is_complete: false });
        let may_be_last = field.may_be_last();
        file.take_in(field);
        lines.pass();
        if may_be_last && !is_similar && file.needs_no_hunks() {
            lines.pause_if_idle();
        }
    }
    file.preamble = without_colors(&lines.passed()).into_owned();

    if lines.has_labels(0) {
        let is_crlf = without_colors(lines.raw(0)?).ends_with(b"\r\n");
        let [old, new] = [0, 1].map(|ahead| Some(lines.plain(ahead)?["--- ".len()..].to_vec()));
        file.labels = Some([old?, new?]);
        lines.pass();
        lines.pass();
        file.hunks = hunk::read_all(lines, is_crlf)?;
    } else {
        git_names?;
        file.is_binary = pass_binary(lines);
        lines.pause_if_idle();
        // A header without its line end, or with stray hunks, may have been anything.
        let has_strays = ["@@", "--- ", "+++ "].iter().any(|start| lines.starts_with(0, start));
        let is_whole = lines.passed().ends_with(b"\n") && !has_strays;
        let says_all = file.is_binary || (file.needs_no_hunks() && !is_similar);
        if !is_whole || !says_all {
            return None;
        }
    }
    if !file.settle_absence() {
        return None;
    }
    if !file.is_renamed && !file.is_copied {
        file.names = names::of(file.labels.as_ref(), git_names)?;
    }
    (!file.names.iter().any(Vec::is_empty)).then_some(file)
}

fn pass_binary(lines: &mut Lines<impl Read>) -> bool {
    if lines.starts_with(0, "Binary file") {
        lines.pass();
        return true;
    }
    if !lines.starts_with(0, "GIT binary patch") {
        return false;
    }
    lines.pass();
    while lines.starts_with(0, "literal ") || lines.starts_with(0, "delta ") {
        lines.pass();
        lines.pass_while(|line| line.first().is_some_and(u8::is_ascii_alphabetic) && !line.contains(&b' '));
        if lines.plain(0).is_some_and(|line| line.is_empty()) {
            lines.pass();
        }
    }
    true
}

impl FilePatch {
    fn take_in(&mut self, field: Field) {
        match field {
            Field::Index { ids, mode } => {
                self.ids = Some(ids);
                for unknown in self.modes.iter_mut().filter(|mode| mode.is_none()) {
                    unknown.clone_from(&mode);
                }
            }
            Field::Mode { side, mode, is_lone } => {
                self.modes[side] = Some(mode);
                self.is_absent[1 - side] |= is_lone;
            }
            Field::Name { side, name, is_copy } => {
                self.names[side] = name;
                self.is_copied |= is_copy;
                self.is_renamed |= !is_copy;
            }
            Field::Conflict(note) => self.conflict_notes.push(note),
            Field::Similarity { .. } => {}
        }
    }

    /// Whether the header says all that changed. If its blobs differ, their hunks were cut off.
    fn needs_no_hunks(&self) -> bool {
        let is_empty = |id: &String| {
            id.bytes().all(|digit| digit == b'0') || EMPTY_BLOBS.iter().any(|empty| empty.starts_with(id))
        };
        let has_news =
            self.is_renamed || self.is_copied || self.modes[0] != self.modes[1] || !self.conflict_notes.is_empty();
        has_news && self.ids.as_ref().is_none_or(|ids| ids[0] == ids[1] || ids.iter().all(is_empty))
    }

    /// Notes a side that its label calls absent. Returns whether the hunks agree.
    fn settle_absence(&mut self) -> bool {
        for (index, side) in Side::BOTH.into_iter().enumerate() {
            let is_empty = self.hunks.iter().all(|hunk| hunk.end(side) == 0);
            let label = self.labels.as_ref().map_or(&[][..], |labels| &labels[index]);
            self.is_absent[index] |= names::is_null(label) || (is_empty && names::is_dated_absent(label));
            let is_all_there = is_empty && self.hunks.iter().all(|hunk| hunk.before[side.other()] == 0);
            if self.is_absent[index] && !is_all_there {
                return false;
            }
        }
        self.is_absent != [true, true]
    }
}
