//! The comments, strings, keywords and numbers of one line, for colour.

use std::ops::Range;

use super::{CodePart, MAX_LINE, first_word, is_word};
use crate::structure::Structure;
use crate::structure::language::{Keywords, Language};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Comment,
    String,
    /// Also the name of a tag or a directive.
    Keyword,
    Number,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Highlight {
    /// In the whole text.
    pub bytes: Range<usize>,
    pub kind: Syntax,
}

impl Structure<'_> {
    /// Those of one line, in order and apart. Prose has none, nor has a text of unknown syntax.
    pub fn highlights(&self, line: usize) -> Vec<Highlight> {
        let is_known = !(self.language.quotes.is_empty() && self.language.line_comments.is_empty());
        if !is_known || !(1..=self.lines().count()).contains(&line) || self.line(line).len() > MAX_LINE {
            return Vec::new();
        }
        let mut scanner = self.scanner_at(line);
        let mut found = Highlights { text: self.text, language: scanner.context.language, all: Vec::new() };
        let start = scanner.line.start;
        scanner.scan_line(|bytes, part| found.add_part(start + bytes.start..start + bytes.end, part));
        found.all
    }
}

struct Highlights<'t> {
    text: &'t [u8],
    language: &'static Language,
    all: Vec<Highlight>,
}

impl Highlights<'_> {
    fn add_part(&mut self, bytes: Range<usize>, part: CodePart) {
        match part {
            CodePart::Comment => self.add(bytes, Syntax::Comment),
            CodePart::String | CodePart::Docstring => self.add(bytes, Syntax::String),
            CodePart::Code | CodePart::Directive | CodePart::Tag => self.add_words(bytes, part),
            CodePart::Text => {}
        }
    }

    fn add(&mut self, bytes: Range<usize>, kind: Syntax) {
        match self.all.last_mut() {
            Some(last) if last.kind == kind && last.bytes.end == bytes.start => last.bytes.end = bytes.end,
            _ if bytes.is_empty() => {}
            _ => self.all.push(Highlight { bytes, kind }),
        }
    }

    fn add_words(&mut self, bytes: Range<usize>, part: CodePart) {
        let mut at = bytes.start;
        while at < bytes.end {
            let (before, rest) = self.text[..bytes.end].split_at(at);
            if !is_word(rest[0]) {
                at += 1;
                continue;
            }
            let is_number = rest[0].is_ascii_digit();
            let len = if is_number { number_len(rest) } else { first_word(rest).len() };
            if is_number && part != CodePart::Tag && !digits_continue_name(before) {
                self.add(at..at + len, Syntax::Number);
            } else if self.is_keyword(before, &rest[..len], part) {
                self.add(at..at + len, Syntax::Keyword);
            }
            at += len;
        }
    }

    /// Whether a `word` is reserved where it stands, after the text `before` it.
    fn is_keyword(&self, before: &[u8], word: &[u8], part: CodePart) -> bool {
        let after = self.text.get(before.len() + word.len());
        match (part, before) {
            (CodePart::Tag, _) => before.ends_with(b"<") || before.ends_with(b"</"),
            (CodePart::Directive, [.., b'#']) => true,
            // A member, a variable or a flag, as in `map.delete`, `$class` and `--continue`
            (_, [.., b'$' | b'@'] | [.., b'-', b'>' | b'-']) => false,
            // Rust's `.await` is a keyword after a dot.
            (_, [.., owner, b'.']) if *owner != b'.' && word != b"await" => false,
            (_, [.., b'-' | b'/']) if self.has_bare_words() => false,
            _ if self.has_bare_words() && matches!(after, Some(b'-' | b'/' | b'.')) => false,
            _ => self.language.keywords.contains(word),
        }
    }

    /// Whether file names and the like stand without quotes, as `set-up/done.txt` does.
    fn has_bare_words(&self) -> bool {
        use Keywords::{CMake, Data, Docker, Lisp, Make, PowerShell, Shell, Tcl};
        matches!(self.language.keywords, CMake | Data | Docker | Lisp | Make | PowerShell | Shell | Tcl)
    }
}

/// Whether digits after `before` are a part of a name, as in `$1`, `#333` and `pair.0`.
fn digits_continue_name(before: &[u8]) -> bool {
    matches!(before, [.., b'$' | b'#']) || matches!(before, [.., owner, b'.'] if is_word(*owner))
}

/// The length of `12`, `0xff`, `1.5e-3` or `4px`.
fn number_len(text: &[u8]) -> usize {
    let mut len = first_word(text).len();
    while let [joint, digit, ..] = text[len..] {
        let is_exponent = b"+-".contains(&joint) && b"eE".contains(&text[len - 1]) && !text.starts_with(b"0x");
        if !(digit.is_ascii_digit() && (joint == b'.' || is_exponent)) {
            break;
        }
        len += 1 + first_word(&text[len + 1..]).len();
    }
    len
}
