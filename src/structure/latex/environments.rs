//! Reads environments, whether `\begin`, `\[` or one of the document's macros opens them.

use bstr::ByteSlice;

use super::parser::{Frame, Parser};
use super::{Body, Kind, Node, Role, lexer};

/// A command that begins or ends an environment.
pub(super) struct Boundary<'a> {
    pub begins: bool,
    pub environment: Vec<u8>,
    /// The environment's name where it is spelt out, and otherwise the command's.
    name: &'a [u8],
    is_spelt_out: bool,
    pub end: usize,
}

impl<'a> Parser<'a> {
    /// The one whose backslash stands at `at`, if any.
    pub(super) fn boundary(&self, at: usize) -> Option<Boundary<'a>> {
        /// No name of an environment is longer.
        const MAX_NAME: usize = 64;
        let end = lexer::command_end(self.text, at);
        let command = &self.text[at + 1..end];
        if !matches!(command, b"begin" | b"end") {
            let (begins, environment) = self.macros.boundary(command)?;
            return Some(Boundary { begins, environment: environment.into(), name: command, is_spelt_out: false, end });
        }
        let start = lexer::gap_end(self.text, end) + 1;
        let rest = self.text[start - 1..].strip_prefix(b"{")?;
        let name = &rest[..rest[..rest.len().min(MAX_NAME)].find_byte(b'}')?];
        if name.find_byteset(b"{%\\").is_some() {
            return None;
        }
        let begins = command == b"begin";
        Some(Boundary { begins, environment: name.into(), name, is_spelt_out: true, end: start + name.len() + 1 })
    }

    /// Whether the command here ends an environment that was begun within the same braces.
    pub(super) fn ends_open_environment(&self) -> bool {
        let Some(boundary) = self.boundary(self.at).filter(|boundary| !boundary.begins) else { return false };
        let is_argument = |frame: &Frame| matches!(frame, Frame::Argument | Frame::Option);
        if boundary.environment == b"document" {
            return !self.frames.iter().any(is_argument);
        }
        let mut open = self.frames.iter().rev().take_while(|&frame| !is_argument(frame) && *frame != Frame::Group);
        open.any(|frame| matches!(frame, Frame::Environment(name) if *name == boundary.environment))
    }

    /// The environment that starts here, if any. An end without a beginning is a command.
    pub(super) fn environment(&mut self) -> Option<Node<'a>> {
        let start = self.at;
        let boundary = self.boundary(start)?;
        let name = boundary.name.strip_suffix(b"*").unwrap_or(boundary.name);
        if boundary.environment == b"document" && self.frames.is_empty() {
            self.has_ended = !boundary.begins;
            return Some(Node { name, ..self.leaf(Kind::Command(Role::Document), boundary.end) });
        }
        if !boundary.begins {
            return Some(Node { name, ..self.leaf(Kind::Command(Role::Layout), boundary.end) });
        }
        self.at = boundary.end;
        let (kind, signature) = self.macros.environment(&boundary.environment);
        if matches!(kind, Kind::Verbatim { .. } | Kind::Comment) {
            return Some(Node { name, ..self.unread_environment(kind, start, &boundary.environment) });
        }
        // The arguments have a frame too, so that environments within them count toward the depth.
        self.frames.push(Frame::Option);
        let mut children = match kind {
            Kind::Environment(Body::Unknown) => self.arguments_on_line(),
            _ if boundary.is_spelt_out => self.arguments(&signature),
            _ => {
                let (_, signature) = self.macros.meaning(boundary.name);
                if signature[..] == *b"+" { Vec::new() } else { self.arguments(&signature) }
            }
        };
        self.frames.pop();
        let body_start = self.at;
        let stays_formula = self.is_in_formula && !matches!(kind, Kind::Environment(Body::Table | Body::Text));
        let is_formula = stays_formula || matches!(kind, Kind::Formula { .. });
        children.extend(self.within(Frame::Environment(boundary.environment.clone()), is_formula));
        let inner = body_start..self.at;
        if self.text.get(self.at) == Some(&b'\\')
            && let Some(closer) = self.boundary(self.at).filter(|closer| closer.environment == boundary.environment)
        {
            self.at = closer.end;
        }
        Some(Node { kind, bytes: start..self.at, inner, name, children })
    }

    /// Braces on a later line than `\begin` are more likely the start of what an unknown environment holds.
    fn arguments_on_line(&mut self) -> Vec<Node<'a>> {
        let is_followed = matches!(self.text.get(lexer::blanks_end(self.text, self.at)), Some(b'{' | b'['));
        if !is_followed {
            return Vec::new();
        }
        self.arguments(b"o+")
    }
}
