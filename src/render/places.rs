//! How every renderer says where a line or a block is, and which block it is. All results are safe to print.

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

use super::phrases::counted;
use crate::input::{Document, Excerpt, Numbering};
use crate::pair::{Pair, Side};
use crate::script::Change;
use crate::structure::{Region, Section, Structure};
use crate::text::lines::LineIndex;
use crate::text::{self, Exposure, head_len, tail_len};
use crate::{BlockKind, Edit, FileScript, Place, Script, printable, token};

/// A path with more names than this keeps the innermost.
const MAX_PATH: usize = 3;
const PATH_JOINT: &str = " > ";
/// The characters of a title that fit beside other words.
pub(super) const MAX_TITLE: usize = 60;

/// The start of a text, with dots if more follows.
pub(super) fn shortened(text: &[u8], characters: usize) -> String {
    let (shown, rest) = text.split_at(head_len(text, characters));
    text::exposed(shown, Exposure::Hazards).replace('\t', " ") + if rest.is_empty() { "" } else { " ..." }
}

/// A section's title, or a definition's keyword and name.
pub(super) fn section_name(section: &Section) -> String {
    let title = shortened(section.title.as_bytes(), MAX_TITLE);
    if section.keyword.is_empty() { title } else { format!("{} {title}", section.keyword) }
}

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
fn names_around(document: &Document, text: &Structure, lines: RangeInclusive<usize>) -> Vec<String> {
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
pub(super) fn heading(file: FileScript, lines: RangeInclusive<usize>) -> String {
    let document = &file.pair().documents.new;
    let text = &file.structures().new;
    heading_with(names_around(document, text, lines.clone()), document, text, *lines.start())
}

/// The heading for an old line that is gone, and whose place is just above a new line.
///
/// It names the sections that held the old line, but only those that are still there. The unchanged lines around it
/// now belong to another function if its own was deleted.
pub(super) fn heading_of_deletion(file: FileScript, lines: Pair<usize>) -> String {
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
pub(super) fn lies_within(inner: &str, outer: &str) -> bool {
    outer.is_empty() || inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with(PATH_JOINT))
}

/// For a line of a note, a comment or the like, which a document's text holds at its end, where that really stands.
pub(super) fn note_at<'a>(document: &'a Document, line: usize) -> Option<&'a str> {
    let has_line = document.numbering.counts_paragraphs() && line <= document.lines().count();
    if has_line { document.features.place(document.lines().range(line).start) } else { None }
}

/// A line with the name of its file: `notes.md:12`, as editors read it, or `draft.docx paragraph 3`.
pub(super) fn in_file(document: &Document, line: usize) -> String {
    let numbering = &document.numbering;
    if numbering.counts_paragraphs() {
        return format!("{} {}", document.printable_name(), numbering.place(line));
    }
    format!("{}:{}", printable(numbering.file(line).unwrap_or(&document.name)), numbering.number(line))
}

/// Where one end of a block starts.
struct BlockEnd<'a> {
    file: usize,
    document: &'a Document<'a>,
    text: &'a Structure<'a>,
    line: usize,
}

impl<'a> BlockEnd<'a> {
    fn of(script: &'a Script, place: &Place, side: Side) -> Self {
        BlockEnd {
            file: place.file,
            document: &script.pairs[place.file].documents[side],
            text: &script.structures[place.file][side],
            line: *place.lines.start(),
        }
    }

    fn section(&self) -> Option<String> {
        names_around(self.document, self.text, self.line..=self.line).into_iter().next()
    }

    /// Such as "line 12 in def moor". It names its file and its section only if the `other` end lies elsewhere.
    fn describe_from(&self, other: &BlockEnd) -> String {
        let numbering = &self.document.numbering;
        let is_same_file =
            self.file == other.file && numbering.file(self.line) == other.document.numbering.file(other.line);
        let place = if is_same_file { numbering.place(self.line) } else { in_file(self.document, self.line) };
        let Some(section) = self.section() else { return place };
        if is_same_file && other.section().as_ref() == Some(&section) {
            place
        } else if self.text.is_prose() {
            format!("{place} in \"{section}\"")
        } else {
            format!("{place} in {section}")
        }
    }
}

pub(super) fn verb(kind: BlockKind) -> &'static str {
    if kind == BlockKind::Move { "moved" } else { "copied" }
}

pub(super) fn destination(script: &Script, block: usize) -> String {
    let block = script.blocks.get(block);
    let old = BlockEnd::of(script, &block.old, Side::Old);
    let new = BlockEnd::of(script, &block.new, Side::New);
    format!("moved to {}", new.describe_from(&old))
}

pub(super) fn origin(script: &Script, block: usize) -> String {
    let block = script.blocks.get(block);
    let verb = verb(block.kind);
    let side = if block.is_internal { "new " } else { "" };
    let old = BlockEnd::of(script, &block.old, block.source_side());
    let new = BlockEnd::of(script, &block.new, Side::New);
    format!("{verb} from {side}{}", old.describe_from(&new))
}

/// The words that tell a block from others, and its size.
pub(super) fn quotation(script: &Script, block: usize) -> String {
    let block = script.blocks.get(block);
    let words = telling_words(script.structure_of_source(&block), &block.old);
    let quoted = if words.starts_with('"') && words.ends_with('"') { words } else { format!("\"{words}\"") };
    match script.source_of(&block).numbering.extent(&block.old.lines) {
        (..=1, _) => quoted,
        (count, noun) => format!("{quoted} ({})", counted(count, noun)),
    }
}

/// One line of code, or the first and last words of prose.
fn telling_words(text: &Structure, place: &Place) -> String {
    const HEAD: usize = 36;
    const TAIL: usize = 20;
    /// No more of a block is looked at than could fill the quotation, margins and all.
    const SAMPLE: usize = 8 * HEAD;
    let line = telling_line(text, *place.lines.start()..place.lines.end() + 1);
    let flows = matches!(text.shape(line).region, Region::Prose | Region::Comment);
    let start = place.bytes.start.max(text.lines().range(line).start);
    let end = if flows { place.bytes.end } else { text.body(line).end.clamp(start, place.bytes.end) };
    let all = &text.text[start..end];
    let head = squeezed(text, start..start + head_len(all, SAMPLE));
    let fits = all.len() <= SAMPLE && head_len(&head, HEAD + TAIL) == head.len();
    if fits || !flows {
        return shortened(&head, HEAD + TAIL);
    }
    let tail = squeezed(text, end - tail_len(all, SAMPLE)..end);
    let ends = [&head[..head_len(&head, HEAD)], &tail[tail.len() - tail_len(&tail, TAIL)..]];
    ends.map(|end| shortened(end, usize::MAX)).join(" ... ")
}

/// The heading or definition that some lines start with, or else their first line with more than boilerplate.
fn telling_line(text: &Structure, lines: Range<usize>) -> usize {
    const MAX_LINES: usize = 12;
    let sections = &text.outline().sections;
    let next_section = sections.get(sections.partition_point(|section| section.line < lines.start));
    if let Some(section) = next_section.filter(|next| next.lines.start <= lines.start && lines.contains(&next.line)) {
        return section.line;
    }
    // Two names tell a line of code from others; markup has more that is the same everywhere.
    let enough_words = if text.is_prose() { 3 } else { 2 };
    let words = |line: usize| {
        if text.shape(line).region == Region::Prose {
            return enough_words;
        }
        let body = &text.text[text.body(line)];
        let tokens = token::split(body, token::token_len).map(|bytes| &body[bytes]);
        tokens.filter(|token| !token.starts_with(b"\\") && token::is_word(token)).take(enough_words).count()
    };
    lines.clone().take(MAX_LINES).max_by_key(|&line| (words(line), Reverse(line))).unwrap_or(lines.start)
}

/// Some words in one line, without margins.
fn squeezed(text: &Structure, mut bytes: Range<usize>) -> Vec<u8> {
    let mut squeezed: Vec<u8> = Vec::with_capacity(bytes.len());
    loop {
        let start = text.skip_filler(bytes.clone());
        let word = text.text[start..bytes.end].split(|&byte| text::is_ascii_space(byte)).next().unwrap_or_default();
        if word.is_empty() {
            return squeezed;
        }
        // In a script without spaces, a line break stands for none.
        let is_spaced = text.text[bytes.start] == b' ' || !bstr::decode_utf8(word).0.is_some_and(text::is_unspaced);
        if is_spaced && !squeezed.is_empty() {
            squeezed.push(b' ');
        }
        squeezed.extend(word);
        bytes.start = start + word.len();
    }
}
