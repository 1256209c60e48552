//! Quotes a few words of a block, so that a reader knows which one is meant.

use std::cmp::Reverse;
use std::ops::Range;

use super::shortened;
use crate::render::phrases::counted;
use crate::structure::{Region, Structure};
use crate::text::{self, head_len, tail_len};
use crate::{Place, Script, token};

/// The words that tell a block from others, and its size.
pub(in crate::render) fn quotation(script: &Script, block: usize) -> String {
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
