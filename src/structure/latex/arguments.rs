//! Reads the arguments of a command or environment, by its [signature](super::vocabulary).

use super::lexer::{self, Token};
use super::parser::{Frame, Parser, UNCLOSED};
use super::{Content, Kind, Node, is_among, is_phrase};

const DATA: Kind = Kind::Argument(Content::Data);
const TEXT: Kind = Kind::Argument(Content::Text);
const UNITS: &str = "pt em ex cm mm in bp pc sp mu fil fill filll";
const KEYWORDS: &str = "plus minus to by spread width height depth";

impl<'a> Parser<'a> {
    /// As many of them as are there.
    pub(super) fn arguments(&mut self, signature: &[u8]) -> Vec<Node<'a>> {
        let mut arguments = Vec::new();
        for &letter in signature {
            match letter {
                b'o' => arguments.extend(self.option(DATA, *b"[]")),
                b'O' => arguments.extend(self.option(TEXT, *b"[]")),
                b'p' => arguments.extend(self.option(DATA, *b"()")),
                b'm' => arguments.extend(self.required(DATA)),
                b't' => arguments.extend(self.required(TEXT)),
                b'?' => arguments.extend(self.required(DATA).map(|argument| self.judged(argument))),
                b'v' => arguments.extend(self.address()),
                b'c' => arguments.extend(self.single_token()),
                b'd' => arguments.extend(self.quantity(true)),
                // In a formula, brackets and braces after an unknown command are as often its neighbours.
                _ if self.is_in_formula => {}
                _ => self.guessed(&mut arguments),
            }
        }
        arguments
    }

    /// Moves to the next argument, if it starts with `opener`.
    fn finds(&mut self, opener: u8) -> bool {
        let start = lexer::gap_end(self.text, self.at);
        let is_there = self.text.get(start) == Some(&opener);
        if is_there {
            self.at = start;
        }
        is_there
    }

    fn option(&mut self, kind: Kind, [opener, closer]: [u8; 2]) -> Option<Node<'a>> {
        let start = if self.is_in_formula { self.at } else { lexer::gap_end(self.text, self.at) };
        if self.text.get(start) != Some(&opener) {
            return None;
        }
        let end = lexer::option_end(self.text, start, closer)?;
        let whole = self.text;
        self.text = &whole[..end - 1];
        self.at = start + 1;
        let children = self.within(Frame::Option, false);
        self.text = whole;
        self.at = end;
        Some(Node { kind, bytes: start..end, inner: start + 1..end - 1, name: &[], children })
    }

    fn required(&mut self, kind: Kind) -> Option<Node<'a>> {
        if !self.finds(b'{') {
            return self.single_token();
        }
        let was_in_formula = self.is_in_formula;
        self.is_in_formula &= kind != TEXT;
        let argument = self.group(kind);
        self.is_in_formula = was_in_formula;
        Some(argument)
    }

    fn judged(&self, argument: Node<'a>) -> Node<'a> {
        if is_phrase(self.text, &argument.children) { Node { kind: TEXT, ..argument } } else { argument }
    }

    fn single_token(&mut self) -> Option<Node<'a>> {
        let start = lexer::gap_end(self.text, self.at);
        let (kind, end) = match lexer::token(self.text, start)? {
            (Token::Text, _) => (Kind::Text, lexer::character_end(self.text, start)),
            (Token::Sign, end) if self.text[start] == b'#' => (Kind::Sign, end),
            (Token::Command, end) if !is_among(&self.text[start + 1..end], "begin end ] )") => {
                (Kind::Command(super::Role::Unknown), end)
            }
            _ => return None,
        };
        self.at = end;
        let name = if matches!(kind, Kind::Command(_)) { &self.text[start + 1..end] } else { &[] };
        let token = Node { name, ..Node::leaf(kind, start..end) };
        Some(Node { children: vec![token], ..Node::leaf(DATA, start..end) })
    }

    fn address(&mut self) -> Option<Node<'a>> {
        if !self.finds(b'{') {
            return None;
        }
        let start = self.at;
        let mut depth = 0;
        for (at, byte) in (start..).zip(&self.text[start..]) {
            match byte {
                b'{' => depth += 1,
                b'}' => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                return Some(Node { inner: start + 1..at, ..self.leaf(DATA, at + 1) });
            }
        }
        self.complain(start, UNCLOSED);
        Some(self.leaf(DATA, self.text.len()))
    }

    /// The `intro` of `\input intro`.
    pub(super) fn file_name(&mut self) -> Option<Node<'a>> {
        let start = lexer::blanks_end(self.text, self.at);
        let is_in_name = |byte: &&u8| !byte.is_ascii_whitespace() && !b"{}\\%$".contains(byte);
        let len = self.text[start..].iter().take_while(is_in_name).count();
        if len == 0 {
            return None;
        }
        self.at = start;
        Some(self.leaf(DATA, start + len))
    }

    /// What follows a command that nothing is known of.
    fn guessed(&mut self, arguments: &mut Vec<Node<'a>>) {
        arguments.extend(self.quantity(false));
        loop {
            let argument = match self.text.get(self.at) {
                Some(b'[') => self.option(DATA, *b"[]"),
                Some(b'<') if self.text.get(self.at + 1).is_some_and(u8::is_ascii_digit) => self.option(DATA, *b"<>"),
                _ => self.finds(b'{').then(|| self.group(DATA)),
            };
            let Some(argument) = argument else { return };
            arguments.push(self.judged(argument));
        }
    }

    /// A number or length. Unless one `is_expected`, it takes a unit or `=` to tell it from the words that follow.
    fn quantity(&mut self, is_expected: bool) -> Option<Node<'a>> {
        let start = lexer::blanks_end(self.text, self.at);
        let mut end = start;
        let mut wants_value = is_expected;
        let mut has_number = false;
        loop {
            let at = lexer::blanks_end(self.text, end);
            let rest = &self.text[at..];
            let digits = rest.iter().take_while(|byte| byte.is_ascii_digit() || b"+-.".contains(byte)).count();
            let letters = rest[digits..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
            let word = &rest[digits..digits + letters];
            let is_begun = is_expected || end > start;
            let len = match rest {
                [b'=', ..] => 1,
                [b'<' | b'>', ..] if is_expected => 1,
                [b'`', b'\\', ..] if wants_value => lexer::command_end(rest, 1),
                [b'`', _, ..] if wants_value => lexer::character_end(rest, 1),
                [b'\\', ..] if wants_value || (has_number && at == end) => {
                    let len = lexer::command_end(rest, 0);
                    if is_among(&rest[1..len], "begin end item hbox vbox") { 0 } else { len }
                }
                _ if is_among(word, UNITS) && (digits > 0 || has_number) => digits + letters,
                _ if digits > 0 && wants_value => digits,
                _ if digits == 0 && is_begun && is_among(word, KEYWORDS) && starts_value(&rest[letters..]) => letters,
                _ => 0,
            };
            if len == 0 {
                break;
            }
            wants_value = matches!(rest[0], b'=' | b'<' | b'>') || (digits == 0 && is_among(word, KEYWORDS));
            has_number = len == digits;
            end = at + len;
        }
        if end == start {
            return None;
        }
        self.at = start;
        Some(self.leaf(DATA, end))
    }
}

fn starts_value(text: &[u8]) -> bool {
    text.get(lexer::blanks_end(text, 0)).is_some_and(|&first| first.is_ascii_digit() || b"+-.\\".contains(&first))
}
