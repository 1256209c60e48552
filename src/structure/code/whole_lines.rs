//! The strings that take whole lines: here-documents, and YAML's block scalars.

use bstr::ByteSlice;

use super::context::Enclosure;
use super::scanner::Scanner;
use super::{first_word, is_word};
use crate::structure::language::Quirk;

/// No terminator is longer, and searching a huge line from each `<<` would be quadratic.
const MAX_ANNOUNCEMENT: usize = 100;
/// No line announces more here-documents.
const MAX_TERMINATORS: usize = 16;

/// The line that ends a here-document.
#[derive(Clone, Debug)]
pub(super) struct Terminator {
    word: Box<[u8]>,
    may_be_indented: bool,
    /// PHP's may have code after it.
    may_go_on: bool,
}

/// The lines that are indented by more than a key.
#[derive(Clone, Copy, Debug)]
pub(super) struct BlockScalar {
    key_indent: usize,
    /// Whether a line end stands for a space.
    is_folded: bool,
    /// The indentation of its first line.
    text_indent: Option<usize>,
}

impl Terminator {
    fn ends(&self, line: &[u8]) -> bool {
        let line = if self.may_be_indented { line.trim_ascii_start() } else { line };
        match line.strip_prefix(&self.word[..]) {
            Some([]) => true,
            Some([next, ..]) => self.may_go_on && !is_word(*next),
            None => false,
        }
    }
}

impl BlockScalar {
    /// Whether the break between two of its lines stands for a space. It does not where one is indented further.
    pub fn folds(&self, lines: [&[u8]; 2]) -> bool {
        let is_flush = |line: &[u8]| {
            let spaces = line.iter().take_while(|&&byte| byte == b' ').count();
            self.text_indent == Some(spaces) && line.get(spaces) != Some(&b'\t')
        };
        self.is_folded && lines.into_iter().all(is_flush)
    }

    /// The scalar that a line announces, if its `code` ends in `|` or `>`.
    fn announced_by(code: &[u8]) -> Option<Self> {
        let unmodified = code.trim_end_with(|last| matches!(last, '+' | '-' | '1'..='9'));
        let (&style, mut head) = unmodified.split_last().filter(|(style, _)| b"|>".contains(style))?;
        if !head.last().is_none_or(u8::is_ascii_whitespace) {
            return None;
        }
        head = head.trim_ascii_end();
        while let Some(anchor_or_tag @ [b'&' | b'!', ..]) = head.rsplit_str(" ").next() {
            head = head[..head.len() - anchor_or_tag.len()].trim_ascii_end();
        }
        let key_indent = match head {
            // `--- |`
            [] | b"---" => 0,
            // `key: |` and `- key: |`
            [.., b':'] => head.iter().take_while(|byte| b" -".contains(byte)).count(),
            // `- |`
            [.., b'-' | b'?'] => head.len() - 1,
            _ => return None,
        };
        // With a digit, the text may start further left than its first line does.
        let has_digit = code[unmodified.len()..].iter().any(u8::is_ascii_digit);
        Some(BlockScalar { key_indent, is_folded: style == b'>' && !has_digit, text_indent: None })
    }
}

impl Scanner<'_> {
    /// Notes a here-document if `<<-'END'` or the like starts at `at`. Returns the length of that.
    #[inline]
    pub fn announce_here_document(&mut self, at: usize) -> Option<usize> {
        let language = self.context.language;
        let (before, from) = self.line.text.split_at(at);
        if !language.has(Quirk::HereDocuments) || before.ends_with(b"<") {
            return None;
        }
        let from = &from[..from.len().min(MAX_ANNOUNCEMENT)];
        let mut rest = from.strip_prefix(b"<<")?;
        let is_shell = language.has(Quirk::ShellHereDocuments);
        // The third sign of `<<-`, `<<~` or `<<<`
        let kind = rest.first().copied().filter(|sign| b"<-~".contains(sign));
        // The shell's `<<<` takes one word, and PHP's whole lines.
        let is_triple = kind == Some(b'<');
        if (is_shell && (is_triple || is_shift(before, rest))) || self.context.terminators.len() == MAX_TERMINATORS {
            return None;
        }
        rest = &rest[usize::from(kind.is_some())..];
        let is_quoted = matches!(rest.trim_ascii_start(), [b'"' | b'\'', ..]);
        if is_shell || is_triple || (is_quoted && language.has(Quirk::SpaceBeforeQuotedTerminator)) {
            rest = rest.trim_ascii_start();
        }
        let (word, len) = terminating_word(rest, is_shell)?;
        self.context.terminators.push(Terminator {
            word: word.into(),
            may_be_indented: kind.is_some(),
            may_go_on: is_triple,
        });
        Some(from.len() - rest.len() + len)
    }

    /// Starts the string that the line announced, if it did.
    pub fn enter_whole_lines(&mut self) {
        if self.context.terminators.is_empty() {
            let code = self.code().get(self.line.start..).unwrap_or_default();
            self.context.enclosure = BlockScalar::announced_by(code).map(Enclosure::BlockScalar);
        } else if !self.context.is_spliced {
            self.context.enclosure = Some(Enclosure::HereDocument);
        }
        self.needs_line_end |= self.context.enclosure.is_some();
    }

    /// Leaves such a string, if the line is the first that is no part of it.
    /// The first line of a scalar sets its indentation.
    #[inline]
    pub fn leave_whole_lines(&mut self) {
        let line = self.line;
        match &mut self.context.enclosure {
            Some(Enclosure::BlockScalar(scalar)) if !line.trimmed().is_empty() => {
                scalar.text_indent.get_or_insert(line.indent);
                if line.indent <= scalar.key_indent {
                    self.context.enclosure = None;
                }
            }
            Some(Enclosure::HereDocument) if self.context.terminators[0].ends(line.text) => {
                self.context.terminators.remove(0);
                self.context.enclosure = None;
                self.context.line_stands_alone = true;
            }
            _ => {}
        }
    }
}

/// Whether a `<<` of the shell lies within `((` and `))`, by the text `before` and `after` it. In doubt it does not,
/// as a here-document that is taken for code would have its spaces taken for layout.
fn is_shift(before: &[u8], after: &[u8]) -> bool {
    let may_be_operand = after.contains_str("))") || after.trim_ascii_start().first().is_some_and(u8::is_ascii_digit);
    if !may_be_operand {
        return false;
    }
    let mut before = &before[before.len().saturating_sub(MAX_ANNOUNCEMENT)..];
    let mut closed = 0;
    while let [earlier @ .., last] = before {
        match last {
            b')' => closed += 1,
            b'(' if closed > 0 => closed -= 1,
            b'(' if earlier.ends_with(b"(") => return true,
            // `$(` holds commands, even within arithmetic.
            b'(' if earlier.ends_with(b"$") => return false,
            _ => {}
        }
        before = earlier;
    }
    false
}

/// The word that starts `text`, with or without quotes, and its length with them.
fn terminating_word(text: &[u8], is_shell: bool) -> Option<(&[u8], usize)> {
    match text {
        [quote @ (b'\'' | b'"' | b'`'), rest @ ..] => {
            let word = &rest[..rest.find_byte(*quote)?];
            Some((word, word.len() + 2))
        }
        [b'\\', rest @ ..] if is_shell => terminating_word(rest, is_shell).map(|(word, len)| (word, len + 1)),
        _ if is_shell => {
            let len = text.find_byteset(b" \t;&|<>()").unwrap_or(text.len());
            (len > 0).then_some((&text[..len], len))
        }
        // A number or a variable is the operand of a shift.
        [first, ..] if first.is_ascii_alphabetic() || *first == b'_' => {
            Some((first_word(text), first_word(text).len()))
        }
        _ => None,
    }
}
