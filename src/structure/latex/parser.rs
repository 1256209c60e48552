//! Nests tokens into nodes.
//!
//! Braces bind most strongly: an environment or formula that is still open at the end of its group ends there.

use super::conditions::OpenCondition;
use super::lexer::{self, TexToken};
use super::{Imbalance, Macros, NodeKind, TexMode, TexNode, TexRole};

/// TeX allows 255 groups within each other. Deeper ones are read as signs, which bounds every recursion over nodes.
const MAX_DEPTH: usize = 255;

pub(super) const UNCLOSED: &str = "this { is never closed";

/// Something that is open.
#[derive(PartialEq)]
pub(super) enum Nesting {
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
    pub(super) nestings: Vec<Nesting>,
    pub(super) conditions: Vec<OpenCondition>,
    pub(super) mode: TexMode,
    pub(super) is_in_definition: bool,
    /// Whether `\end{document}` has been read.
    pub(super) has_ended: bool,
    pub macros: Macros,
    /// The first that stops TeX, or else the first.
    pub imbalance: Option<Imbalance>,
}

impl<'a> Iterator for Parser<'a> {
    type Item = TexNode<'a>;

    fn next(&mut self) -> Option<TexNode<'a>> {
        let start = self.at;
        let (token, end) = lexer::token(self.text, start)?;
        if self.has_ended {
            return Some(self.leaf(NodeKind::Comment, self.text.len()));
        }
        if self.closes(token) {
            return None;
        }
        Some(match token {
            TexToken::Text => self.text_or_short_verb(end),
            TexToken::Break => self.leaf(NodeKind::Break, end),
            TexToken::Comment => self.leaf(NodeKind::Comment, end),
            TexToken::Sign => self.leaf(NodeKind::Sign, end),
            TexToken::Close => {
                self.note_imbalance(start, "this } closes no {");
                self.leaf(NodeKind::Sign, end)
            }
            _ if self.nestings.len() >= MAX_DEPTH => {
                self.note_imbalance(start, "groups and environments are nested too deeply");
                self.leaf(NodeKind::Sign, end)
            }
            TexToken::Open => self.group(NodeKind::Group),
            TexToken::Dollar => self.dollars(),
            TexToken::Command => self.command(end),
        })
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a [u8], macros: Macros) -> Self {
        Parser {
            text,
            at: 0,
            nestings: Vec::new(),
            conditions: Vec::new(),
            mode: TexMode::Text,
            is_in_definition: false,
            has_ended: false,
            macros,
            imbalance: None,
        }
    }

    /// A node without children from here to `end`.
    pub(super) fn leaf(&mut self, kind: NodeKind, end: usize) -> TexNode<'a> {
        let start = std::mem::replace(&mut self.at, end);
        TexNode::leaf(kind, start..end)
    }

    pub(super) fn note_imbalance(&mut self, offset: usize, cause: &'static str) {
        if !self.imbalance.is_some_and(|first| first.stops_tex) {
            self.imbalance = Some(Imbalance { offset, cause, stops_tex: true });
        }
    }

    /// Whether the token here ends something that is open.
    fn closes(&self, token: TexToken) -> bool {
        match (token, self.nestings.last()) {
            (_, None) => false,
            (TexToken::Close, _) => {
                self.nestings.iter().any(|nesting| matches!(nesting, Nesting::Group | Nesting::Argument))
            }
            (TexToken::Dollar, Some(Nesting::Dollars(closer))) => self.text[self.at..].starts_with(closer),
            // No formula holds a blank line.
            (TexToken::Break, Some(Nesting::Dollars(_) | Nesting::Environment(_))) => self.mode == TexMode::Math,
            (TexToken::Command, _) => self.ends_open_environment(),
            _ => false,
        }
    }

    pub(super) fn in_mode<T>(&mut self, mode: TexMode, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.mode, mode);
        let result = read(self);
        self.mode = outer;
        result
    }

    /// All nodes up to whatever closes `nesting` or something around it.
    pub(super) fn within(&mut self, nesting: Nesting, mode: TexMode) -> Vec<TexNode<'a>> {
        self.nestings.push(nesting);
        let nodes = self.in_mode(mode, |parser| parser.collect());
        self.nestings.pop();
        nodes
    }

    /// The braces here.
    pub(super) fn group(&mut self, kind: NodeKind) -> TexNode<'a> {
        let start = self.at;
        self.at += 1;
        let nesting = if kind == NodeKind::Group { Nesting::Group } else { Nesting::Argument };
        let children = self.within(nesting, self.mode);
        let inner = start + 1..self.at;
        match self.text.get(self.at) {
            Some(b'}') => self.at += 1,
            // `\end{document}` has ended it.
            Some(_) if kind == NodeKind::Group => {
                self.imbalance.get_or_insert(Imbalance { offset: start, cause: UNCLOSED, stops_tex: false });
            }
            _ => self.note_imbalance(start, UNCLOSED),
        }
        TexNode { kind, bytes: start..self.at, inner, name: &[], children }
    }

    fn dollars(&mut self) -> TexNode<'a> {
        let start = self.at;
        let is_display = self.text[start..].starts_with(b"$$");
        let marks: &[u8] = if is_display { b"$$" } else { b"$" };
        self.at += marks.len();
        let children = self.within(Nesting::Dollars(marks), TexMode::Math);
        let inner = start + marks.len()..self.at;
        if self.text[self.at..].starts_with(marks) {
            self.at += marks.len();
        }
        TexNode { kind: NodeKind::Formula { is_display }, bytes: start..self.at, inner, name: &[], children }
    }

    /// The command here, whose name ends at `end`.
    fn command(&mut self, end: usize) -> TexNode<'a> {
        let start = self.at;
        let name = &self.text[start + 1..end];
        let special = self
            .environment()
            .or_else(|| self.follow_conditions(name, end))
            .or_else(|| self.verbatim_command(name, end))
            .or_else(|| self.definition(name, end));
        if let Some(node) = special {
            return node;
        }
        self.at = end;
        if name == b"ensuremath" && self.text.get(end) == Some(&b'{') {
            let formula = self.in_mode(TexMode::Math, |parser| parser.group(NodeKind::Formula { is_display: false }));
            return TexNode { bytes: start..self.at, name, ..formula };
        }
        let (role, signature) = self.macros.meaning(name);
        // The star of `\section*` is part of the command, and that of `\alpha*x` is not.
        let may_be_factor = self.mode == TexMode::Math && role == TexRole::Unknown;
        let takes_star = !signature.is_empty() && role != TexRole::Accent && !may_be_factor;
        if takes_star && self.text.get(end) == Some(&b'*') {
            self.at += 1;
        }
        let name_end = self.at;
        let bare_file_name = if name == b"input" { self.file_name() } else { None };
        let children = match bare_file_name {
            Some(file_name) => vec![file_name],
            None => self.arguments(&signature),
        };
        TexNode { kind: NodeKind::Command(role), bytes: start..self.at, inner: name_end..self.at, name, children }
    }
}
