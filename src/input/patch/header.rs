//! The patch of one file, from its first line to its last hunk.

use std::io::Read;

use bstr::ByteSlice;

use super::lines::Lines;
use super::{FilePatch, hunk, names, without_colors};
use crate::pair::Side;

const GIT_HEADER: &str = "diff --git ";
/// The ids of the empty blob, by SHA-1 and by SHA-256.
const EMPTY_BLOBS: [&str; 2] =
    ["e69de29bb2d1d6434b8b29ae775ad8c2e48c5391", "473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813"];

/// Whether the patch of a file starts at the next line, be it plain or not.
pub(super) fn starts_file(lines: &mut Lines<impl Read>) -> bool {
    let Some(line) = lines.plain(0) else { return false };
    let starts = |start: &str| line.starts_with(start.as_bytes());
    if [GIT_HEADER, "diff --cc ", "diff --combined "].into_iter().any(starts) {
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
    if git_names.is_some() {
        lines.pass_while(|line| file.note(line).is_some());
    }
    file.preamble = without_colors(lines.passed()).into_owned();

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
        // A header without its line end, or with stray hunks, may have been anything.
        let is_whole =
            lines.passed().ends_with(b"\n") && !["@@", "--- ", "+++ "].iter().any(|start| lines.starts_with(0, start));
        (is_whole && (file.is_binary || file.needs_no_hunks())).then_some(())?;
    }
    file.find_absence()?;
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
    /// Takes in one of the lines that follow `diff --git`, if this is one.
    fn note(&mut self, line: &[u8]) -> Option<()> {
        let after = |start: &str| line.strip_prefix(start.as_bytes());
        let mode = |start: &str| after(start).and_then(mode);
        if let Some(ids) = after("index ") {
            let (ids, both) = ids.split_once_str(" ").unwrap_or((ids, b""));
            let (old, new) = ids.to_str().ok()?.split_once("..")?;
            self.ids = Some([old.into(), new.into()]);
            self.modes.iter_mut().filter(|mode| mode.is_none()).for_each(|each| *each = self::mode(both));
            return Some(());
        }
        for (side, [changed, lone, renamed, copied]) in [
            ["old mode ", "deleted file mode ", "rename from ", "copy from "],
            ["new mode ", "new file mode ", "rename to ", "copy to "],
        ]
        .into_iter()
        .enumerate()
        {
            if let Some(found) = mode(changed).or(mode(lone)) {
                self.modes[side] = Some(found);
                self.is_absent[1 - side] |= after(lone).is_some();
                return Some(());
            }
            if let Some(name) = after(renamed).or(after(copied)) {
                self.names[side] = names::unquoted(name);
                *(if after(renamed).is_some() { &mut self.is_renamed } else { &mut self.is_copied }) = true;
                return Some(());
            }
        }
        after("similarity index ").or(after("dissimilarity index ")).map(drop)
    }

    /// Whether the header says all that changed. If its blobs differ, their hunks were cut off.
    fn needs_no_hunks(&self) -> bool {
        let is_empty = |id: &String| {
            id.bytes().all(|digit| digit == b'0') || EMPTY_BLOBS.iter().any(|empty| empty.starts_with(id))
        };
        let has_changed = self.is_renamed || self.is_copied || self.modes[0] != self.modes[1];
        let is_edited =
            self.preamble.contains_str("similarity index ") && !self.preamble.contains_str("similarity index 100%");
        has_changed && !is_edited && self.ids.as_ref().is_none_or(|ids| ids[0] == ids[1] || ids.iter().all(is_empty))
    }

    /// Notes a side that its label calls absent. Gives `None` if the hunks say otherwise.
    fn find_absence(&mut self) -> Option<()> {
        for (index, side) in Side::BOTH.into_iter().enumerate() {
            let is_empty = self.hunks.iter().all(|hunk| hunk.end(side) == 0);
            let label = self.labels.as_ref().map_or(&[][..], |labels| &labels[index]);
            self.is_absent[index] |= names::is_null(label) || (is_empty && names::is_dated_absent(label));
            let is_all_there = is_empty && self.hunks.iter().all(|hunk| hunk.before[side.other()] == 0);
            (!self.is_absent[index] || is_all_there).then_some(())?;
        }
        (self.is_absent != [true, true]).then_some(())
    }
}

fn mode(digits: &[u8]) -> Option<String> {
    (digits.len() == "100644".len() && digits.iter().all(u8::is_ascii_digit)).then(|| digits.to_str_lossy().into())
}
