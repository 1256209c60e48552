//! The heading of a hunk: the sections or definitions that hold its change, as in "class Hold > def load".

use std::ops::RangeInclusive;

use super::{note_at, section_name, shortened};
use crate::input::{Document, Excerpt, Numbering};
use crate::pair::Pair;
use crate::script::Change;
use crate::structure::{Region, Section, Structure};
use crate::text::{self, lines::LineIndex};
use crate::{Edit, FileScript, printable};

/// A path with more names than this keeps the innermost.
const MAX_PATH: usize = 3;
const PATH_JOINT: &str = " > ";

/// The sections that start above some lines and hold them all, from the innermost outward.
fn sections_around<'a>(
    document: &Document,
    text: &'a Structure,
    lines: RangeInclusive<usize>,
) -> impl Iterator<Item = Section<'a>> {
    let (first, last) = lines.into_inner();
    // A section that starts in an earlier hunk of a patch may have ended in the text between.
    let above = document.numbering.excerpt(first).map_or(0, |excerpt| excerpt.line)..first;
    let holds_all = move |section: &Section| above.contains(&section.line) && section.lines.contains(&last);
    text.outline().around(first).filter(holds_all).take(MAX_PATH)
}

/// The names of the [`sections_around`] some lines. If there are none, a patch may give one.
pub(super) fn names_around(document: &Document, text: &Structure, lines: RangeInclusive<usize>) -> Vec<String> {
    let mut names: Vec<String> =
        sections_around(document, text, lines.clone()).map(|section| section_name(&section)).collect();
    if names.is_empty()
        && let Some(excerpt) = document.numbering.excerpt(*lines.start())
        && let Some(name) = heading_from_patch(text, excerpt, *lines.end())
    {
        names.push(name);
    }
    names
}

/// The line that a patch gives as the heading of a hunk, if it is true of `line` too. It is only the last line above
/// the hunk that looked like a heading, so its section may have ended since.
fn heading_from_patch(text: &Structure, excerpt: &Excerpt, line: usize) -> Option<String> {
    /// What git keeps of a line, less room for the dots.
    const MAX_CHARACTERS: usize = 76;
    /// No definition is followed for more lines than these, as each is looked at for each heading.
    const MAX_LINES: usize = 500;
    if excerpt.heading.is_empty() || line - excerpt.line > MAX_LINES {
        return None;
    }
    let is_blank = |line: usize| text::is_blank(text.line(line));
    // A blank line belongs with what follows it.
    let last = (line..=text.lines().count()).take(MAX_LINES).find(|&line| !is_blank(line)).unwrap_or(line);
    let mut lines = excerpt.line..=last.min(text.lines().count());
    let is_still_open = if text.is_prose() {
        is_marked_as_heading(&excerpt.heading, text) && lines.all(|line| text.shape(line).region != Region::Heading)
    } else {
        let opens_body = |line: usize| line == excerpt.line && text.line(line) == b"{";
        lines.all(|line| is_blank(line) || text.indent(line) > 0 || opens_body(line))
    };
    is_still_open.then(|| shortened(&excerpt.heading, MAX_CHARACTERS))
}

/// Whether a lone `line` is a heading in the markup of `text`. Unless it is told the type, git takes any line for one.
fn is_marked_as_heading(line: &[u8], text: &Structure) -> bool {
    let index = LineIndex::new(line);
    let alone = Structure::new(line, &index, text.language);
    alone.outline().sections.get(0).is_some_and(|section| section.title.as_bytes() != line.trim_ascii())
}

/// The heading for some changed new `lines`: what is known to hold them all. It is empty if nothing is.
pub(in crate::render) fn heading(file: FileScript, lines: RangeInclusive<usize>) -> String {
    let document = &file.pair().documents.new;
    let text = &file.structures().new;
    heading_with(names_around(document, text, lines.clone()), document, text, *lines.start())
}

/// The heading for an old line that is gone, and whose place is just above a new line.
///
/// It names the sections that held the old line, but only those that are still there. The unchanged lines around it
/// now belong to another function if its own was deleted.
pub(in crate::render) fn heading_of_deletion(file: FileScript, lines: Pair<usize>) -> String {
    let document = &file.pair().documents.old;
    let text = &file.structures().old;
    let mut gone = 0;
    for old in sections_around(document, text, lines.old..=lines.old) {
        let candidates = || sections_at_boundary(&file.structures().new, lines.new);
        if candidates().any(|new| new.title == old.title) {
            break;
        }
        if candidates().any(|new| was_edited_into(file, Pair::new(old.line, new.line))) {
            // It was renamed.
            return heading(file, lines.new..=lines.new);
        }
        gone += 1;
    }
    let mut names = names_around(document, text, lines.old..=lines.old);
    names.drain(..gone);
    heading_with(names, document, text, lines.old)
}

/// The sections that hold a `line` or the last text above it. Some may come twice.
fn sections_at_boundary<'a>(text: &'a Structure, line: usize) -> impl Iterator<Item = Section<'a>> {
    /// More blank lines than these are rare within a section, and are not searched for each heading.
    const MAX_BLANK_LINES: usize = 8;
    let above = (1..line).rev().take(MAX_BLANK_LINES + 1).find(|&above| !text::is_blank(text.line(above)));
    above.into_iter().chain([line]).flat_map(|line| text.outline().around(line))
}

/// Whether a new line keeps some text of an old line.
fn was_edited_into(file: FileScript, lines: Pair<usize>) -> bool {
    let bytes = Pair::from_fn(|side| file.structures()[side].body(lines[side]));
    let is_in_old_line = |edit: &Edit| edit.old_bytes().start < bytes.old.end && bytes.old.start < edit.old_bytes().end;
    let stays = |edit: &Edit| edit.change == Change::Keep && edit.block().is_none();
    file.edits_in(bytes.new.clone()).iter().any(|edit| stays(edit) && is_in_old_line(edit))
}

/// The heading for a `line` that lies in the sections with these `names`, from the innermost outward.
fn heading_with(mut names: Vec<String>, document: &Document, text: &Structure, line: usize) -> String {
    if let Some(place) = note_at(document, line) {
        return printable(place.as_bytes());
    }
    // The title of a whole document says nothing that its name does not.
    let is_title = |section: &Section| text.is_prose() && section.lines.end > text.lines().count();
    let title = text.outline().sections.get(0).filter(is_title);
    if names.len() > 1 && title.is_some_and(|title| names.last() == Some(&section_name(&title))) {
        names.pop();
    }
    names.reverse();
    let path = names.join(PATH_JOINT);
    // The numbers beside the rows mean nothing without their file, and are no lines in a PDF.
    if let Some(file) = document.numbering.file(line) {
        prefixed(printable(file), ": ", &path)
    } else if matches!(document.numbering, Numbering::Pages { .. }) {
        prefixed(document.numbering.place(line), ", ", &path)
    } else {
        path
    }
}

fn prefixed(place: String, separator: &str, path: &str) -> String {
    if path.is_empty() { place } else { [&place, separator, path].concat() }
}

/// Whether what stands under the `inner` heading also stands under the `outer` one.
pub(in crate::render) fn lies_within(inner: &str, outer: &str) -> bool {
    outer.is_empty() || inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with(PATH_JOINT))
}
