//! Reads the arguments of a command or environment, by its [signature](super::vocabulary).

use super::lexer::{self, TexToken};
use super::parser::{Nesting, Parser, UNCLOSED};
use super::quantity::{self, QuantityIs};
use super::{NodeKind, ReadAs, TexMode, TexNode, TexRole, is_among, is_phrase};

const DATA: NodeKind = NodeKind::Argument(ReadAs::Data);
const TEXT: NodeKind = NodeKind::Argument(ReadAs::Text);

impl<'a> Parser<'a> {
    /// As many of them as are there.
    pub(super) fn arguments(&mut self, signature: &[u8]) -> Vec<TexNode<'a>> {
        let mut arguments = Vec::new();
        for &letter in signature {
            match letter {
                b'o' => arguments.extend(self.optional(DATA, *b"[]")),
                b'O' => arguments.extend(self.optional(TEXT, *b"[]")),
                b'p' => arguments.extend(self.optional(DATA, *b"()")),
                b'm' => arguments.extend(self.required(DATA)),
                b't' => arguments.extend(self.in_mode(TexMode::Text, |parser| parser.required(TEXT))),
                b'?' => arguments.extend(self.required(DATA).map(|argument| self.as_text_if_phrase(argument))),
                b'v' => arguments.extend(self.address()),
                b'c' => arguments.extend(self.single_token()),
                b'd' => arguments.extend(self.quantity(QuantityIs::Expected)),
                b'+' if self.mode == TexMode::Text => arguments.extend(self.all_that_follow()),
                // In a formula, brackets and braces after an unknown command are as often its neighbours.
                _ => {}
            }
        }
        arguments
    }

    /// Where the brace stands that comes next, if one does.
    pub(super) fn next_brace(&self) -> Option<usize> {
        Some(lexer::gap_end(self.text, self.at)).filter(|&start| self.text.get(start) == Some(&b'{'))
    }

    fn optional(&mut self, kind: NodeKind, [opener, closer]: [u8; 2]) -> Option<TexNode<'a>> {
        // In a formula, a bracket after a space is rather a part of the formula.
        let start = if self.mode == TexMode::Math { self.at } else { lexer::gap_end(self.text, self.at) };
        if self.text.get(start) != Some(&opener) {
            return None;
        }
        let end = lexer::option_end(self.text, start, closer)?;
        let whole = self.text;
        self.text = &whole[..end - 1];
        self.at = start + 1;
        let children = self.within(Nesting::Option, TexMode::Text);
        self.text = whole;
        self.at = end;
        Some(TexNode { kind, bytes: start..end, inner: start + 1..end - 1, name: &[], children })
    }

    fn required(&mut self, kind: NodeKind) -> Option<TexNode<'a>> {
        self.braced(kind).or_else(|| self.single_token())
    }

    fn braced(&mut self, kind: NodeKind) -> Option<TexNode<'a>> {
        self.at = self.next_brace()?;
        Some(self.group(kind))
    }

    fn as_text_if_phrase(&self, argument: TexNode<'a>) -> TexNode<'a> {
        if is_phrase(self.text, &argument.children) { TexNode { kind: TEXT, ..argument } } else { argument }
    }

    /// An argument without braces, as the `o` of `\"o`.
    fn single_token(&mut self) -> Option<TexNode<'a>> {
        let start = lexer::gap_end(self.text, self.at);
        let token = match lexer::token(self.text, start)? {
            (TexToken::Text, _) => TexNode::leaf(NodeKind::Text, start..lexer::character_end(self.text, start)),
            (TexToken::Sign, end) if self.text[start] == b'#' => TexNode::leaf(NodeKind::Sign, start..end),
            (TexToken::Command, end) if !is_among(&self.text[start + 1..end], "begin end ] )") => TexNode {
                name: &self.text[start + 1..end],
                ..TexNode::leaf(NodeKind::Command(TexRole::Unknown), start..end)
            },
            _ => return None,
        };
        self.at = start;
        let argument = self.leaf(DATA, token.bytes.end);
        Some(TexNode { children: vec![token], ..argument })
    }

    /// Braces within which only braces mean anything.
    fn address(&mut self) -> Option<TexNode<'a>> {
        let start = self.next_brace()?;
        self.at = start;
        let mut depth = 0;
        for (at, byte) in (start..).zip(&self.text[start..]) {
            match byte {
                b'{' => depth += 1,
                b'}' => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                return Some(TexNode { inner: start + 1..at, ..self.leaf(DATA, at + 1) });
            }
        }
        self.note_imbalance(start, UNCLOSED);
        Some(self.leaf(DATA, self.text.len()))
    }

    /// The `intro` of `\input intro`.
    pub(super) fn file_name(&mut self) -> Option<TexNode<'a>> {
        let start = lexer::blanks_end(self.text, self.at);
        let is_in_name = |byte: &&u8| !byte.is_ascii_whitespace() && !b"{}\\%$".contains(byte);
        let len = self.text[start..].iter().take_while(is_in_name).count();
        self.bare_data(start, len)
    }

    fn quantity(&mut self, quantity: QuantityIs) -> Option<TexNode<'a>> {
        let start = lexer::blanks_end(self.text, self.at);
        self.bare_data(start, quantity::len(&self.text[start..], quantity))
    }

    /// An argument without delimiters, unless it is empty.
    fn bare_data(&mut self, start: usize, len: usize) -> Option<TexNode<'a>> {
        if len == 0 {
            return None;
        }
        self.at = start;
        Some(self.leaf(DATA, start + len))
    }

    /// What looks like the arguments of a command that nothing is known of.
    fn all_that_follow(&mut self) -> Vec<TexNode<'a>> {
        let mut arguments = Vec::from_iter(self.quantity(QuantityIs::Possible));
        loop {
            let argument = match self.text[self.at..] {
                [b'[', ..] => self.optional(DATA, *b"[]"),
                // The slides of a talk on which it acts, as in `\only<2->`.
                [b'<', b'0'..=b'9', ..] => self.optional(DATA, *b"<>"),
                _ => self.braced(DATA),
            };
            let Some(argument) = argument else { return arguments };
            arguments.push(self.as_text_if_phrase(argument));
        }
    }
}
