//! What a formatter changes without changing the program: quotes, trailing commas, and the space between tokens.

use std::ops::Range;

use super::{CodePart, MAX_LINE, first_word};
use crate::pair::{Pair, Side};
use crate::structure::Structure;
use crate::structure::language::Quirk;
use crate::text::{self, lines};

/// How many strings are in other quotes, and how many trailing commas came or went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Restyling {
    pub quotes: usize,
    pub commas: usize,
}

/// A word or sign of code, or all that one line has of a string, a comment or the text between tags.
#[derive(Clone)]
pub(super) struct CodeToken {
    pub bytes: Range<usize>,
    pub part: CodePart,
}

/// `Some` if some `lines` hold the same tokens, but for quotes, commas and space that have no meaning in the language.
pub(crate) fn restyling(texts: Pair<&Structure>, lines: Pair<Range<usize>>) -> Option<Restyling> {
    let language = texts.new.language;
    if texts.new.is_prose() || !std::ptr::eq(language, texts.old.language) {
        return None;
    }
    let tokens = Pair::from_fn(|side| texts[side].tokens(lines[side].clone()));
    let mut rest = Pair::from_fn(|side| &tokens[side][..]);
    let mut restyling = Restyling::default();
    // Where the last token ended.
    let mut ends = Pair::from_fn(|side| texts[side].start_of(lines[side].start));
    loop {
        if let Some(side) = side_of_lone_comma(texts, rest) {
            let comma = &rest[side].split_off_first()?.bytes;
            if comma.start != ends[side] || !texts[side].is_idle_comma(comma.start) {
                return None;
            }
            restyling.commas += 1;
            ends[side] = comma.end;
            continue;
        }
        let is_first = rest.old.len() == tokens.old.len();
        let token = match (rest.old.split_off_first(), rest.new.split_off_first()) {
            (Some(old), Some(new)) if old.part == new.part => Pair::new(old, new),
            (None, None) => return Some(restyling),
            _ => return None,
        };
        let gaps = Pair::from_fn(|side| ends[side]..token[side].bytes.start);
        if !is_same_gap(texts, gaps, is_first) {
            return None;
        }
        if texts.old.text_of(token.old) != texts.new.text_of(token.new) {
            if !is_one_value(texts, token) {
                return None;
            }
            restyling.quotes += 1;
        }
        ends = token.map(|token| token.bytes.end);
    }
}

/// The side whose `tokens` start with a comma, if the other's do not.
fn side_of_lone_comma(texts: Pair<&Structure>, tokens: Pair<&[CodeToken]>) -> Option<Side> {
    let has_comma =
        |side: Side| tokens[side].first().and_then(|token| texts[side].first_code_byte(token)) == Some(b',');
    Side::BOTH.into_iter().find(|&side| has_comma(side) && !has_comma(side.other()))
}

/// Whether the space before a token means the same on both sides. Before the first, it is the indentation.
fn is_same_gap(texts: Pair<&Structure>, gaps: Pair<Range<usize>>, is_first: bool) -> bool {
    let spaces = Pair::from_fn(|side| &texts[side].text[gaps[side].clone()]);
    if spaces.old == spaces.new {
        return true;
    }
    let breaks = spaces.map(lines::count_newlines);
    let joint = |side: Side| texts[side].joint(gaps[side].clone());
    let indents = spaces.map(|space| &space[lines::after_last_newline(space).unwrap_or(0)..]);
    // The first line may go on with a statement above it.
    let follows_soft_break = |side: Side| {
        let text = texts[side];
        text.joint(text.skip_filler_back(0..gaps[side].end)..gaps[side].end).is_soft()
    };
    match (breaks.old, breaks.new) {
        _ if is_first => indents.old == indents.new || Side::BOTH.into_iter().all(follows_soft_break),
        (0, 0) => Side::BOTH.into_iter().all(|side| texts[side].is_layout_space(gaps[side].clone())),
        (_, 0) => joint(Side::Old).allows(spaces.new),
        (0, _) => joint(Side::New).allows(spaces.old),
        _ if Side::BOTH.into_iter().all(|side| joint(side).is_soft()) => true,
        // Blank lines came or went.
        _ => indents.old == indents.new && !texts.new.starts_line_outside_plain_code(gaps.new.end - indents.new.len()),
    }
}

/// Whether the strings that hold the offsets `at` are one value in other quotes.
pub(crate) fn is_requoted(texts: Pair<&Structure>, at: Pair<usize>) -> bool {
    let is_readable = |side: Side| texts[side].line(texts[side].lines().line_of(at[side])).len() <= MAX_LINE;
    if texts.any(|text| text.is_prose()) || !Side::BOTH.into_iter().all(is_readable) {
        return false;
    }
    let tokens = Pair::from_fn(|side| {
        let line = texts[side].lines().line_of(at[side]);
        texts[side].tokens(line..line + 1).into_iter().find(|token| token.bytes.contains(&at[side]))
    });
    matches!(&tokens, Pair { old: Some(old), new: Some(new) } if is_one_value(texts, Pair::new(old, new)))
}

/// Whether two `tokens` are strings that differ only in their quotes.
fn is_one_value(texts: Pair<&Structure>, tokens: Pair<&CodeToken>) -> bool {
    let language = texts.new.language;
    let contents = Pair::from_fn(|side| texts[side].string_content(tokens[side]));
    let Pair { old: Some(old), new: Some(new) } = contents else { return false };
    let prefix = super::last_word(&texts.new.text[..tokens.new.bytes.start]);
    if language.has(Quirk::EqualPlainQuotes) {
        return old == new && !old.iter().any(|byte| b"\\$#@{'\"".contains(byte));
    }
    let is_raw = prefix.iter().any(|letter| b"rR".contains(letter));
    language.has(Quirk::EqualQuotes) && (old == new || (!is_raw && unescaped(old) == unescaped(new)))
}

/// What stands between the quotes of one whole string.
fn content(string: &[u8]) -> Option<&[u8]> {
    ["\"\"\"", "'''", "\"", "'"].into_iter().map(str::as_bytes).find_map(|mark| {
        let content = string.strip_prefix(mark)?.strip_suffix(mark)?;
        let is_bare_mark = |at: usize| content[at..].starts_with(mark) && !content[..at].ends_with(b"\\");
        (!(0..content.len()).any(is_bare_mark)).then_some(content)
    })
}

/// Without the backslashes before quotes.
fn unescaped(mut content: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(content.len());
    loop {
        let (kept, rest) = match content {
            [] => return plain,
            [b'\\', b'"' | b'\'', rest @ ..] => (&content[1..2], rest),
            [b'\\', _, ..] => content.split_at(2),
            _ => content.split_at(1),
        };
        plain.extend(kept);
        content = rest;
    }
}

impl Structure<'_> {
    fn start_of(&self, line: usize) -> usize {
        if line > self.lines().count() { self.text.len() } else { self.lines().range(line).start }
    }

    /// Whether a line starts at `offset`, within a string, a comment or a tag.
    fn starts_line_outside_plain_code(&self, offset: usize) -> bool {
        let line = self.lines().line_of(offset);
        offset == self.start_of(line) && !self.scanner_at(line).context.is_plain_code()
    }

    /// What stands between the quotes of a token that is one whole string.
    fn string_content(&self, token: &CodeToken) -> Option<&[u8]> {
        // A line within a long string may look like a whole one.
        let is_string = matches!(token.part, CodePart::String | CodePart::Docstring)
            && !self.starts_line_outside_plain_code(token.bytes.start);
        if is_string { content(self.text_of(token)) } else { None }
    }

    pub(super) fn text_of(&self, token: &CodeToken) -> &[u8] {
        &self.text[token.bytes.clone()]
    }

    /// `None` for a token of a string, a comment, a tag or the text between tags.
    pub(super) fn first_code_byte(&self, token: &CodeToken) -> Option<u8> {
        matches!(token.part, CodePart::Code | CodePart::Directive).then(|| self.text[token.bytes.start])
    }

    pub(super) fn tokens(&self, lines: Range<usize>) -> Vec<CodeToken> {
        let mut tokens: Vec<CodeToken> = Vec::new();
        for line in lines.filter(|&line| line <= self.lines().count()) {
            let mut scanner = self.scanner_at(line);
            let start = scanner.line.start;
            scanner.scan_line(|bytes, part| {
                let bytes = start + bytes.start..start + bytes.end;
                match (part, tokens.last_mut()) {
                    (CodePart::Code | CodePart::Directive | CodePart::Tag, _) => {
                        split_code(self.text, bytes, part, &mut tokens)
                    }
                    (_, Some(last)) if last.part == part && last.bytes.end == bytes.start => last.bytes.end = bytes.end,
                    _ => tokens.push(CodeToken { bytes, part }),
                }
            });
        }
        tokens
    }
}

fn split_code(text: &[u8], mut bytes: Range<usize>, part: CodePart, tokens: &mut Vec<CodeToken>) {
    loop {
        bytes.start += text[bytes.clone()].iter().take_while(|&&byte| text::is_ascii_space(byte)).count();
        if bytes.is_empty() {
            return;
        }
        let end = bytes.start + first_word(&text[bytes.clone()]).len().max(1);
        tokens.push(CodeToken { bytes: bytes.start..end, part });
        bytes.start = end;
    }
}
