//! Reads what TeX does not read as LaTeX: verbatim text and comment environments.

use bstr::ByteSlice;

use super::parser::{Nesting, Parser};
use super::{NodeKind, TexMode, TexNode, TexRole, lexer};
use crate::text::lines;

impl<'a> Parser<'a> {
    /// The verbatim text or `\csname` that the command here starts, if any. Its `name` ends at `end`.
    pub(super) fn verbatim_command(&mut self, name: &'a [u8], end: usize) -> Option<TexNode<'a>> {
        let node = match name {
            b"verb" | b"Verb" | b"lstinline" | b"mintinline" => self.verb(name, end)?,
            b"csname" => self.leaf(NodeKind::Command(TexRole::Unknown), self.csname_end(end)?),
            _ => return None,
        };
        Some(TexNode { name, ..node })
    }

    /// The next node of a text token that ends at `end`. After `\MakeShortVerb{\|}`, the token `a |b| c` has three.
    pub(super) fn text_or_short_verb(&mut self, end: usize) -> TexNode<'a> {
        let start = self.at;
        // In an argument, such as the columns of a table, the signs are ordinary.
        let are_signs_ordinary = self.mode == TexMode::Math || self.nestings.last() == Some(&Nesting::Argument);
        if self.macros.verbatim_signs.is_empty() || are_signs_ordinary {
            return self.leaf(NodeKind::Text, end);
        }
        match self.text[start..end].find_byteset(&self.macros.verbatim_signs) {
            Some(0) => self.delimited(start, self.text[start]),
            Some(distance) => self.leaf(NodeKind::Text, start + distance),
            None => self.leaf(NodeKind::Text, end),
        }
    }

    /// The end of an `\endcsname` that follows soon after `at`, in the same braces.
    fn csname_end(&self, at: usize) -> Option<usize> {
        const CLOSER: &str = "\\endcsname";
        /// Enough for any name, and it keeps a text of open ones from taking quadratic time.
        const MAX_DISTANCE: usize = 100;
        let near = &self.text[at..self.text.len().min(at + MAX_DISTANCE)];
        let distance = near.find(CLOSER).filter(|&distance| near[..distance].find_byteset(b"{}%").is_none())?;
        Some(at + distance + CLOSER.len())
    }

    /// As `\verb|...|`. One that is not closed lasts to the end of its line.
    fn verb(&mut self, name: &[u8], mut at: usize) -> Option<TexNode<'a>> {
        let text = self.text;
        if text.get(at) == Some(&b'*') {
            at += 1;
        }
        if name != b"verb" && text.get(at) == Some(&b'[') {
            at = lexer::option_end(text, at, b']')?;
        }
        if name == b"mintinline" && text.get(at) == Some(&b'{') {
            at = lexer::option_end(text, at, b'}')?;
        }
        let opener = *text.get(at).filter(|&&opener| !matches!(opener, b'}' | b'\n' | b'\r'))?;
        let closer = if opener == b'{' && name != b"verb" { b'}' } else { opener };
        Some(self.delimited(at, closer))
    }

    /// Verbatim text whose opening sign stands at `at`. Braces may nest in it, if it is in braces.
    fn delimited(&mut self, at: usize, closer: u8) -> TexNode<'a> {
        let opener = self.text[at];
        let mut depth = 0;
        let mut end = at + 1;
        while let Some(&byte) = self.text.get(end).filter(|&&byte| !lines::is_newline(byte)) {
            if byte == closer && depth == 0 {
                return TexNode { inner: at + 1..end, ..self.leaf(NodeKind::Verbatim { is_display: false }, end + 1) };
            }
            if opener != closer {
                depth += i32::from(byte == opener) - i32::from(byte == closer);
            }
            end += 1;
        }
        TexNode { inner: at + 1..end, ..self.leaf(NodeKind::Verbatim { is_display: false }, end) }
    }

    /// The rest of an environment that was begun at `start`, up to the first place where its end is spelt out.
    pub(super) fn verbatim_environment(&mut self, kind: NodeKind, start: usize, name: &[u8]) -> TexNode<'a> {
        let closer = [b"\\end{", name, b"}"].concat();
        let inner = self.at..self.text[self.at..].find(&closer).map_or(self.text.len(), |distance| self.at + distance);
        self.at = self.text.len().min(inner.end + closer.len());
        TexNode { inner, ..TexNode::leaf(kind, start..self.at) }
    }
}
