//! Nests tokens into nodes.
//!
//! Braces bind most strongly: an environment or formula that is still open at the end of its group ends there.

use super::lexer::{self, Token};
use super::{Imbalance, Kind, Macros, Node, Role};

/// TeX allows 255 groups within each other. Deeper ones are read as signs, which bounds every recursion over nodes.
const MAX_DEPTH: usize = 255;

pub(super) const UNCLOSED: &str = "this { is never closed";

/// Something that is open.
#[derive(PartialEq)]
pub(super) enum Frame {
    Group,
    /// In braces.
    Argument,
    /// An optional argument, whose end is known beforehand.
    Option,
    Environment(Vec<u8>),
    /// With the dollars that will close it.
    Dollars(&'static [u8]),
}

/// Yields the outermost nodes of a text, and learns its definitions on the way.
pub(crate) struct Parser<'a> {
    /// Up to the end of the optional argument or definition that is being read, if any.
    pub(super) text: &'a [u8],
    pub(super) at: usize,
    pub(super) frames: Vec<Frame>,
    /// For each open condition, whether its outcome is known.
    pub(super) conditions: Vec<bool>,
    pub(super) is_in_formula: bool,
    pub(super) is_in_definition: bool,
    /// Whether `\end{document}` has been read.
    pub(super) has_ended: bool,
    pub macros: Macros,
    /// The first that was met.
    pub imbalance: Option<Imbalance>,
}

impl<'a> Iterator for Parser<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        let start = self.at;
        let (token, end) = lexer::token(self.text, start)?;
        if self.has_ended {
            return Some(self.leaf(Kind::Comment, self.text.len()));
        }
        if self.closes(token) {
            return None;
        }
        Some(match token {
            Token::Text => self.words(end),
            Token::Break => self.leaf(Kind::Break, end),
            Token::Comment => self.leaf(Kind::Comment, end),
            Token::Sign => self.leaf(Kind::Sign, end),
            Token::Close => {
                self.complain(start, "this } closes no {");
                self.leaf(Kind::Sign, end)
            }
            _ if self.frames.len() >= MAX_DEPTH => {
                self.complain(start, "groups and environments are nested too deeply");
                self.leaf(Kind::Sign, end)
            }
            Token::Open => self.group(Kind::Group),
            Token::Dollar => self.dollars(),
            Token::Command => self.command(end),
        })
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a [u8], macros: Macros) -> Self {
        Parser {
            text,
            at: 0,
            frames: Vec::new(),
            conditions: Vec::new(),
            is_in_formula: false,
            is_in_definition: false,
            has_ended: false,
            macros,
            imbalance: None,
        }
    }

    /// A node without children from here to `end`.
    pub(super) fn leaf(&mut self, kind: Kind, end: usize) -> Node<'a> {
        let start = std::mem::replace(&mut self.at, end);
        Node::leaf(kind, start..end)
    }

    pub(super) fn complain(&mut self, offset: usize, cause: &'static str) {
        if !self.imbalance.is_some_and(|first| first.stops_tex) {
            self.imbalance = Some(Imbalance { offset, cause, stops_tex: true });
        }
    }

    /// Whether the token here ends something that is open.
    fn closes(&self, token: Token) -> bool {
        match (token, self.frames.last()) {
            (_, None) => false,
            (Token::Close, _) => self.frames.iter().any(|frame| matches!(frame, Frame::Group | Frame::Argument)),
            (Token::Dollar, Some(Frame::Dollars(closer))) => self.text[self.at..].starts_with(closer),
            (Token::Break, Some(Frame::Dollars(_) | Frame::Environment(_))) => self.is_in_formula,
            (Token::Command, _) => self.ends_open_environment(),
            _ => false,
        }
    }

    /// All nodes up to whatever closes `frame` or something around it.
    pub(super) fn within(&mut self, frame: Frame, is_formula: bool) -> Vec<Node<'a>> {
        let was_in_formula = std::mem::replace(&mut self.is_in_formula, is_formula);
        self.frames.push(frame);
        let nodes = self.by_ref().collect();
        self.frames.pop();
        self.is_in_formula = was_in_formula;
        nodes
    }

    /// The braces here.
    pub(super) fn group(&mut self, kind: Kind) -> Node<'a> {
        let start = self.at;
        self.at += 1;
        let frame = if kind == Kind::Group { Frame::Group } else { Frame::Argument };
        let children = self.within(frame, self.is_in_formula);
        let inner = start + 1..self.at;
        match self.text.get(self.at) {
            Some(b'}') => self.at += 1,
            Some(_) if kind == Kind::Group => {
                self.imbalance.get_or_insert(Imbalance { offset: start, cause: UNCLOSED, stops_tex: false });
            }
            _ => self.complain(start, UNCLOSED),
        }
        Node { kind, bytes: start..self.at, inner, name: &[], children }
    }

    fn dollars(&mut self) -> Node<'a> {
        let start = self.at;
        let is_display = self.text[start..].starts_with(b"$$");
        let marks: &[u8] = if is_display { b"$$" } else { b"$" };
        self.at += marks.len();
        let children = self.within(Frame::Dollars(marks), true);
        let inner = start + marks.len()..self.at;
        if self.text[self.at..].starts_with(marks) {
            self.at += marks.len();
        }
        Node { kind: Kind::Formula { is_display }, bytes: start..self.at, inner, name: &[], children }
    }

    /// The command here, whose name ends at `end`.
    fn command(&mut self, end: usize) -> Node<'a> {
        let start = self.at;
        let name = &self.text[start + 1..end];
        if let Some(node) = self
            .environment()
            .or_else(|| self.skipped_branch(name, end))
            .or_else(|| self.unread(name, end))
            .or_else(|| self.definition(name, end))
        {
            return node;
        }
        self.at = end;
        if name == b"ensuremath" && self.text.get(end) == Some(&b'{') {
            let was_in_formula = std::mem::replace(&mut self.is_in_formula, true);
            let formula = self.group(Kind::Formula { is_display: false });
            self.is_in_formula = was_in_formula;
            return Node { bytes: start..self.at, name, ..formula };
        }
        let (role, signature) = self.macros.meaning(name);
        let is_star_a_sign =
            signature.is_empty() || role == Role::Accent || (self.is_in_formula && role == Role::Unknown);
        if !is_star_a_sign && self.text.get(end) == Some(&b'*') {
            self.at += 1;
        }
        let name_end = self.at;
        let children = match name {
            b"input" => self.file_name().map_or_else(|| self.arguments(&signature), |file| vec![file]),
            _ => self.arguments(&signature),
        };
        Node { kind: Kind::Command(role), bytes: start..self.at, inner: name_end..self.at, name, children }
    }
}
