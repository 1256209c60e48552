//! How every renderer says where a line or a block is, and which block it is. All results are safe to print.

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

use super::phrases::counted;
use crate::input::{Document, Excerpt, Numbering};
use crate::pair::Side;
use crate::structure::{Region, Section, Structure};
use crate::text::lines::LineIndex;
use crate::text::{self, Exposure, head_len, tail_len};
use crate::{BlockKind, FileScript, Place, Script, printable, token};

/// A path with more names than this keeps the innermost.
const MAX_PATH: usize = 3;
const PATH_JOINT: &str = " > ";
/// The characters of a title that fit beside other words.
pub(super) const MAX_TITLE: usize = 60;

pub(super) fn shortened(text: &[u8], characters: usize) -> String {
    let (shown, rest) = text.split_at(head_len(text, characters));
    text::exposed(shown, Exposure::Hazards).replace('\t', " ") + if rest.is_empty() { "" } else { " ..." }
}

/// A section's title, or a definition's keyword and name.
pub(super) fn section_name(section: &Section) -> String {
    let title = shortened(section.title.as_bytes(), MAX_TITLE);
    if section.keyword.is_empty() { title } else { format!("{} {title}", section.keyword) }
}

/// The names of the sections that start above some lines and hold them all, from the innermost outward.
fn names_around(document: &Document, text: &Structure, lines: RangeInclusive<usize>) -> Vec<String> {
    let excerpt = document.numbering.excerpt(*lines.start());
    // A section that starts in an earlier hunk of a patch may have ended in the text between.
    let above = excerpt.map_or(0, |excerpt| excerpt.line)..*lines.start();
    let holds_all = |section: &Section| above.contains(&section.line) && section.lines.contains(lines.end());
    let mut names: Vec<String> = text
        .outline()
        .around(*lines.start())
        .filter(holds_all)
        .take(MAX_PATH)
        .map(|section| section_name(&section))
        .collect();
    if names.is_empty() {
        names.extend(excerpt.and_then(|excerpt| given_heading(text, excerpt, *lines.end())));
    }
    names
}

/// The line that a patch gives as the heading of a hunk, if it is true of `line` too. It is only the last line above
/// the hunk that looked like a heading, so its section may have ended since.
fn given_heading(text: &Structure, excerpt: &Excerpt, line: usize) -> Option<String> {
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
    let holds = if text.is_prose() {
        is_marked_as_heading(&excerpt.heading, text) && lines.all(|line| text.shape(line).region != Region::Heading)
    } else {
        let opens_body = |line: usize| line == excerpt.line && text.line(line) == b"{";
        lines.all(|line| is_blank(line) || text.indent(line) > 0 || opens_body(line))
    };
    holds.then(|| shortened(&excerpt.heading, MAX_CHARACTERS))
}

/// Whether a lone `line` is a heading in the markup of `text`. Unless it is told the type, git takes any line for one.
fn is_marked_as_heading(line: &[u8], text: &Structure) -> bool {
    let index = LineIndex::new(line);
    let alone = Structure::new(line, &index, text.language);
    alone.outline().sections.get(0).is_some_and(|section| section.title.as_bytes() != line.trim_ascii())
}

/// The heading for some changed `lines`: what is known to hold them all. It is empty if nothing is.
pub(super) fn heading(file: FileScript, side: Side, lines: RangeInclusive<usize>) -> String {
    let document = &file.pair().documents[side];
    let text = &file.structures()[side];
    let line = *lines.start();
    if let Some(place) = note_at(document, line) {
        return printable(place.as_bytes());
    }
    let mut names = names_around(document, text, lines);
    // The title of a whole document says nothing that its name does not.
    let is_title = |section: &Section| text.is_prose() && section.lines.end > text.lines().count();
    let title = text.outline().sections.get(0).filter(is_title);
    if names.len() > 1 && title.is_some_and(|title| names.last() == Some(&section_name(&title))) {
        names.pop();
    }
    names.reverse();
    let path = names.join(PATH_JOINT);
    // The numbers beside the rows mean nothing without their file, and are no lines in a PDF.
    let (lead, joint) = match (document.numbering.file(line), &document.numbering) {
        (Some(file), _) => (printable(file), ": "),
        (None, Numbering::Pages { .. }) => (document.numbering.place(line), ", "),
        _ => return path,
    };
    if path.is_empty() { lead } else { [lead, path].join(joint) }
}

/// Whether what stands under the `inner` heading also stands under the `outer` one.
pub(super) fn lies_within(inner: &str, outer: &str) -> bool {
    outer.is_empty() || inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with(PATH_JOINT))
}

/// For a line of a note, a comment or the like, which a document's text holds at its end, where that really stands.
pub(super) fn note_at<'a>(document: &'a Document, line: usize) -> Option<&'a str> {
    let has_line = document.numbering.counts_paragraphs() && line <= document.lines().count();
    has_line.then(|| document.features.place(document.lines().range(line).start)).flatten()
}

/// A line with the name of its file: `notes.md:12`, as editors read it, or `draft.docx paragraph 3`.
pub(super) fn in_file(document: &Document, line: usize) -> String {
    let numbering = &document.numbering;
    if numbering.counts_paragraphs() {
        return format!("{} {}", document.printable_name(), numbering.place(line));
    }
    format!("{}:{}", printable(numbering.file(line).unwrap_or(&document.name)), numbering.number(line))
}

/// The end of a block that lies on `side`, as seen from its `other` end.
fn far_end(script: &Script, place: &Place, side: Side, other: (&Place, Side)) -> String {
    let document_of = |place: &Place, side: Side| &script.pairs[place.file].documents[side];
    let innermost = |place: &Place, side: Side| {
        let line = *place.lines.start();
        names_around(document_of(place, side), &script.structures[place.file][side], line..=line).into_iter().next()
    };
    let document = document_of(place, side);
    let line = *place.lines.start();
    let is_near = place.file == other.0.file
        && document.numbering.file(line) == document_of(other.0, other.1).numbering.file(*other.0.lines.start());
    let line = if is_near { document.numbering.place(line) } else { in_file(document, line) };
    match innermost(place, side).filter(|name| !is_near || Some(name) != innermost(other.0, other.1).as_ref()) {
        Some(name) if script.structures[place.file][side].is_prose() => format!("{line} in \"{name}\""),
        Some(name) => format!("{line} in {name}"),
        None => line,
    }
}

pub(super) fn verb(kind: BlockKind) -> &'static str {
    if kind == BlockKind::Move { "moved" } else { "copied" }
}

pub(super) fn destination(script: &Script, block: usize) -> String {
    let block = script.blocks.get(block);
    format!("moved to {}", far_end(script, &block.new, Side::New, (&block.old, Side::Old)))
}

pub(super) fn origin(script: &Script, block: usize) -> String {
    let block = script.blocks.get(block);
    let verb = verb(block.kind);
    let side = if block.is_internal { "new " } else { "" };
    format!("{verb} from {side}{}", far_end(script, &block.old, block.source_side(), (&block.new, Side::New)))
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
        squeezed.extend((is_spaced && !squeezed.is_empty()).then_some(b' '));
        squeezed.extend(word);
        bytes.start = start + word.len();
    }
}
