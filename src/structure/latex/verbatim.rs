//! Reads what TeX does not read as LaTeX: verbatim text and comment environments.

use bstr::ByteSlice;

use super::parser::{Frame, Parser};
use super::{Kind, Node, Role, lexer};
use crate::text::lines;

impl<'a> Parser<'a> {
    /// What the command here starts, if it is of that sort. Its `name` ends at `end`.
    pub(super) fn unread(&mut self, name: &'a [u8], end: usize) -> Option<Node<'a>> {
        let node = match name {
            b"verb" | b"Verb" | b"lstinline" | b"mintinline" => self.literal(name, end)?,
            b"csname" => {
                let end = self.closing_command(end, b"\\endcsname")?;
                self.leaf(Kind::Command(Role::Unknown), end)
            }
            _ => return None,
        };
        Some(Node { name, ..node })
    }

    /// The text from here to `end`, or only up to a sign that opens verbatim text, or that text.
    pub(super) fn words(&mut self, end: usize) -> Node<'a> {
        let start = self.at;
        // In an argument, such as the columns of a table, the signs are ordinary.
        if self.macros.verbatim_signs.is_empty() || self.is_in_formula || self.frames.last() == Some(&Frame::Argument) {
            return self.leaf(Kind::Text, end);
        }
        match self.text[start..end].find_byteset(&self.macros.verbatim_signs) {
            Some(0) => self.delimited(start, self.text[start]),
            Some(distance) => self.leaf(Kind::Text, start + distance),
            None => self.leaf(Kind::Text, end),
        }
    }

    /// The end of a `command` that follows soon after `at`, in the same braces.
    fn closing_command(&self, at: usize, command: &[u8]) -> Option<usize> {
        const MAX_DISTANCE: usize = 100;
        let near = &self.text[at..self.text.len().min(at + MAX_DISTANCE)];
        let distance = near.find(command).filter(|&distance| near[..distance].find_byteset(b"{}%").is_none())?;
        Some(at + distance + command.len())
    }

    /// As `\verb|...|`. One that is not closed lasts to the end of its line.
    fn literal(&mut self, name: &[u8], mut at: usize) -> Option<Node<'a>> {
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

    /// Verbatim text whose opening sign stands at `at`.
    fn delimited(&mut self, at: usize, closer: u8) -> Node<'a> {
        let opener = self.text[at];
        let mut depth = 0;
        let mut end = at + 1;
        while let Some(&byte) = self.text.get(end).filter(|&&byte| !lines::is_newline(byte)) {
            if byte == closer && depth == 0 {
                return Node { inner: at + 1..end, ..self.leaf(Kind::Verbatim { is_display: false }, end + 1) };
            }
            if opener != closer {
                depth += i32::from(byte == opener) - i32::from(byte == closer);
            }
            end += 1;
        }
        Node { inner: at + 1..end, ..self.leaf(Kind::Verbatim { is_display: false }, end) }
    }

    /// The rest of an environment that was begun at `start`, up to the first place where its end is spelt out.
    pub(super) fn unread_environment(&mut self, kind: Kind, start: usize, name: &[u8]) -> Node<'a> {
        let closer = [b"\\end{", name, b"}"].concat();
        let inner = self.at..self.text[self.at..].find(&closer).map_or(self.text.len(), |distance| self.at + distance);
        self.at = self.text.len().min(inner.end + closer.len());
        Node { inner, ..Node::leaf(kind, start..self.at) }
    }
}
