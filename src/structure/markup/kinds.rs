//! What a line is by itself, in each kind of markup.

use bstr::ByteSlice;

use super::{LineKind, MarkupReader, OpenBlock, marked_title};
use crate::structure::{Family, Region, ends_sentence, margin};

/// A longer line is a paragraph.
const MAX_TITLE: usize = 200;
const PLAIN_LEVELS: [(&str, usize); 8] = [
    ("volume ", 1),
    ("book ", 1),
    ("part ", 1),
    ("act ", 1),
    ("chapter ", 2),
    ("appendix ", 2),
    ("scene ", 2),
    ("section ", 3),
];

impl MarkupReader<'_> {
    pub fn kind(&mut self, family: Family, at: usize) -> LineKind {
        let line = self.line(at);
        let special = match family {
            // Most lines start with a small letter, and this spares those the rest.
            Family::Text if line[0].is_ascii_lowercase() && rule(self.line(at + 1)).is_none() => {
                return LineKind::Words(0);
            }
            Family::Rst => self.underlined(at).or_else(|| self.rst(line)),
            Family::AsciiDoc => self.asciidoc(line),
            Family::Org => self.org(line),
            Family::Manuscript => marked_title(line, b'#').map(|(level, text)| LineKind::Title(level, text.into())),
            _ => self.underlined(at).or_else(|| self.plain(at)),
        };
        special.unwrap_or(match margin::item_len(line) {
            0 => LineKind::Words(0),
            _ if self.only_looks_like_item(family, at) => LineKind::Words(0),
            item => LineKind::Item(item),
        })
    }

    /// Whether wrapping put a number or dash first on a line, in the middle of a sentence that is in no list.
    fn only_looks_like_item(&self, family: Family, at: usize) -> bool {
        let line = self.line(at);
        let before = self.line(at.wrapping_sub(1));
        let may_start_list =
            matches!(line.trim_ascii_start(), [b'-' | b'*' | b'+', ..] | [b'0' | b'1', b'.' | b')', ..]);
        (family == Family::Rst || (family == Family::Text && !may_start_list))
            && !self.in_list
            && self.reading.shapes.last().is_some_and(|above| above.region == Region::Prose)
            && margin::indent(line) == margin::indent(before)
            && !(before.ends_with(b":") || ends_sentence(before))
    }

    /// A title over a rule, or such a rule.
    fn underlined(&mut self, at: usize) -> Option<LineKind> {
        let line = self.line(at);
        let before = self.line(at.wrapping_sub(1));
        if rule(line).is_some() {
            let underlines = self.reading.titles.last().is_some_and(|title| title.line == at);
            return Some(if underlines { LineKind::Underline } else { LineKind::Verbatim });
        }
        let mark = rule(self.line(at + 1)).filter(|_| line.len() <= MAX_TITLE)?;
        let style = (mark, rule(before) == Some(mark) && self.line(at.wrapping_sub(2)).is_empty());
        if !before.is_empty() && !style.1 && self.reading.shapes[at - 1].region != Region::Heading {
            return None;
        }
        if !self.underlines.contains(&style) {
            self.underlines.push(style);
        }
        Some(LineKind::Title(1 + self.underlines.iter().position(|&known| known == style)?, line.into()))
    }

    fn plain(&self, at: usize) -> Option<LineKind> {
        let line = self.line(at);
        if line[0].is_ascii_uppercase() {
            let stands_alone = self.line(at.wrapping_sub(1)).is_empty() && self.line(at + 1).is_empty();
            return stands_alone.then(|| plain_level(line)).flatten().map(|level| LineKind::Title(level, line.into()));
        }
        match (margin::quotation_len(line), margin::any_comment_len(line)) {
            (0, 0) => is_row(line).then_some(LineKind::Verbatim),
            (0, comment) => Some(LineKind::Comment(comment)),
            (quotation, _) => Some(LineKind::Words(quotation)),
        }
    }

    fn rst(&mut self, line: &[u8]) -> Option<LineKind> {
        let text = line.trim_ascii_start();
        let is_directive = text.starts_with(b".. ");
        if text == b".." || (is_directive && !b"_[".contains(&text[3]) && !text.contains_str("::")) {
            self.block = OpenBlock::Comment(margin::indent(line));
            return Some(LineKind::Comment(0));
        }
        let is_literal = ["code", "source", "math", "raw", "test", "doctest", "toctree", "literal", "production"]
            .iter()
            .any(|name| is_directive && text[3..].starts_with(name.as_bytes()));
        if is_literal || (!is_directive && text.ends_with(b"::")) {
            let item = margin::item_len(line);
            self.block = OpenBlock::Indented(if item > 0 { item + 1 } else { margin::indent(line) });
        } else if text.starts_with(b">>>") {
            self.block = OpenBlock::Paragraph;
        }
        let is_border = text.starts_with(b"==") && text.iter().all(|byte| b"= ".contains(byte));
        let is_field =
            text[0] == b':' && text[1..].split_once_str(":").is_some_and(|(_, rest)| matches!(rest, [] | [b' ', ..]));
        match () {
            _ if is_literal || is_border || is_row(text) || text.starts_with(b">>>") || text.starts_with(b".. _") => {
                Some(LineKind::Verbatim)
            }
            _ if is_directive || is_field || text.starts_with(b"| ") => Some(LineKind::Item(0)),
            _ => None,
        }
    }

    fn asciidoc(&mut self, line: &[u8]) -> Option<LineKind> {
        if line.len() >= 4 && (matches!(rule(line), Some(b'-' | b'.' | b'+' | b'/')) || line.starts_with(b"|===")) {
            self.block = OpenBlock::Until(line.into());
            return Some(LineKind::Verbatim);
        }
        let bullet = marked_title(line, b'*').or_else(|| marked_title(line, b'.'));
        match line {
            _ if rule(line).is_some() => Some(LineKind::Verbatim),
            [b'[', .., b']'] | [b':', b'a'..=b'z', ..] | [b'.', b'A'..=b'Z', ..] | [b'+'] => Some(LineKind::Verbatim),
            [b'/', b'/', ..] => Some(LineKind::Comment(2)),
            _ if bullet.is_some() => bullet.map(|(depth, _)| LineKind::Item(depth)),
            _ => marked_title(line, b'=').map(|(level, text)| LineKind::Title(level, text.into())),
        }
    }

    fn org(&mut self, line: &[u8]) -> Option<LineKind> {
        let text = line.trim_ascii_start().to_ascii_lowercase();
        if ["#+begin_src", "#+begin_ex", "#+begin_comment"].iter().any(|start| text.starts_with_str(start)) {
            self.block = OpenBlock::Until(b"#+end_".into());
        }
        match text[..] {
            [b'#', b'+', ..] | [b'|' | b':', ..] => Some(LineKind::Verbatim),
            [b'#', b' ', ..] => Some(LineKind::Comment(line.len() - text.len() + 1)),
            _ => marked_title(line, b'*').map(|(level, text)| LineKind::Title(level, text.into())),
        }
    }
}

/// The one sign that a line repeats.
#[inline]
fn rule(line: &[u8]) -> Option<u8> {
    let &[mark, _, _, ..] = line else { return None };
    (mark.is_ascii_punctuation() && line.iter().all(|&byte| byte == mark)).then_some(mark)
}

fn is_row(text: &[u8]) -> bool {
    matches!(text.trim_ascii(), [b'|', .., b'|'] | [b'+', b'-' | b'=', .., b'+'])
}

fn plain_level(line: &[u8]) -> Option<usize> {
    const CAPITALS_LEVEL: usize = 2;
    let starts = |word: &str| line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()));
    let numbered = PLAIN_LEVELS.iter().find(|(word, _)| starts(word)).map(|&(_, level)| level);
    let capitals = (line.is_ascii() && !line.iter().any(u8::is_ascii_lowercase)).then_some(CAPITALS_LEVEL);
    numbered.or(capitals).filter(|_| line.len() <= MAX_TITLE && !line.ends_with(b"."))
}
