//! How every renderer says where a line or a block is, and which block it is. All results are safe to print.

use std::ops::Range;

use super::phrases::counted;
use crate::input::Document;
use crate::pair::Side;
use crate::structure::{Region, Section, Structure};
use crate::text::{self, Exposure, head_len, tail_len};
use crate::{BlockKind, FileScript, Place, Script, token};

/// A path with more names than this keeps the innermost.
const MAX_PATH: usize = 3;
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

/// The names of the sections that start above a line and hold it, from the innermost outward.
fn names_around(document: &Document, text: &Structure, line: usize) -> Vec<String> {
    let excerpt = document.numbering.excerpt(line);
    let above = |section: &&Section| (excerpt.map_or(0, |excerpt| excerpt.line)..line).contains(&section.line);
    let mut names: Vec<String> = text.outline().around(line).filter(above).take(MAX_PATH).map(section_name).collect();
    if let Some(excerpt) = excerpt.filter(|excerpt| names.is_empty() && !excerpt.heading.is_empty()) {
        const MAX_LINE: usize = 76;
        names.push(shortened(&excerpt.heading, MAX_LINE));
    }
    names
}

/// The heading of a hunk whose first changed line this is.
pub(super) fn path(file: FileScript, side: Side, line: usize) -> Option<String> {
    let text = &file.structures()[side];
    let mut names = names_around(&file.pair().documents[side], text, line);
    // The title of a whole document says nothing that its name does not.
    let has_title =
        text.is_prose() && text.outline().sections.first().is_some_and(|first| first.lines.end > text.lines().count());
    if has_title
        && names.len() > 1
        && names.len() == text.outline().around(line).filter(|section| section.line < line).count()
    {
        names.pop();
    }
    names.reverse();
    (!names.is_empty()).then(|| names.join(" > "))
}

/// The end of a block that lies on `side`, as seen from its `other` end.
fn far_end(script: &Script, place: &Place, side: Side, other: (&Place, Side)) -> String {
    let innermost = |place: &Place, side: Side| {
        let (document, text) = (&script.pairs[place.file].documents[side], &script.structures[place.file][side]);
        names_around(document, text, *place.lines.start()).into_iter().next()
    };
    let document = &script.pairs[place.file].documents[side];
    let is_near = place.file == other.0.file;
    let file = if is_near { String::new() } else { document.printable_name() + " " };
    let line = format!("{file}{} {}", document.numbering.noun(), document.numbering.number(*place.lines.start()));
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
    const HEAD: usize = 36;
    const TAIL: usize = 20;
    /// No more of a block is looked at than could fill the quotation, margins and all.
    const SAMPLE: usize = 8 * HEAD;
    let block = script.blocks.get(block);
    let (place, text) = (&block.old, script.structure_of_source(&block));
    let line = telling_line(text, *place.lines.start()..place.lines.end() + 1);
    let start = place.bytes.start.max(text.lines().range(line).start);
    let flows = matches!(text.shape(line).region, Region::Prose | Region::Comment);
    let bytes = start..if flows { place.bytes.end } else { text.body(line).end.clamp(start, place.bytes.end) };
    let sample = &text.text[bytes.clone()];
    let head = squeezed(text, start..start + head_len(sample, SAMPLE));
    let words = if !flows || (head_len(&head, HEAD + TAIL) == head.len() && sample.len() <= SAMPLE) {
        shortened(&head, HEAD + TAIL)
    } else {
        let tail = squeezed(text, bytes.end - tail_len(sample, SAMPLE)..bytes.end);
        let ends = [&head[..head_len(&head, HEAD)], &tail[tail.len() - tail_len(&tail, TAIL)..]];
        ends.map(|end| shortened(end, usize::MAX)).join(" ... ")
    };
    let quoted = if words.starts_with('"') && words.ends_with('"') { words } else { format!("\"{words}\"") };
    let numbering = &script.source_of(&block).numbering;
    match numbering.number(*place.lines.end()).saturating_sub(numbering.number(*place.lines.start())) {
        0 => quoted,
        more => format!("{quoted} ({})", counted(more + 1, numbering.noun())),
    }
}

/// The heading or definition that some lines start with, or else their first line with more than boilerplate.
fn telling_line(text: &Structure, lines: Range<usize>) -> usize {
    const MAX_LINES: usize = 12;
    // Two names tell a line of code from others; markup has more that is the same everywhere.
    let enough_words = if text.is_prose() { 3 } else { 2 };
    let sections = &text.outline().sections;
    let headed = sections.get(sections.partition_point(|section| section.line < lines.start));
    let words = |&line: &usize| {
        let body = &text.text[text.body(line)];
        let plain = token::split(body, token::token_len)
            .filter(|word| body[word.start] != b'\\' && token::is_word(&body[word.clone()]));
        (
            if text.shape(line).region == Region::Prose { enough_words } else { plain.take(enough_words).count() },
            std::cmp::Reverse(line),
        )
    };
    let heading = headed.filter(|section| section.lines.start <= lines.start && lines.contains(&section.line));
    heading
        .map(|section| section.line)
        .or_else(|| lines.clone().take(MAX_LINES).max_by_key(words))
        .unwrap_or(lines.start)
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
