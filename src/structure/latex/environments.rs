//! Reads environments, whether `\begin`, `\[` or one of the document's macros opens them.

use bstr::ByteSlice;

use super::parser::{Nesting, Parser};
use super::{Holds, NodeKind, TexMode, TexNode, TexRole, lexer};

/// What `\begin{x}`, `\end{x}` or a command that stands for one of them does.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Boundary {
    pub begins: bool,
    pub environment: Vec<u8>,
}

/// A command in the text that begins or ends an environment.
pub(super) struct BoundaryCommand<'a> {
    pub boundary: Boundary,
    /// The environment's name where it is spelt out, and otherwise the command's.
    name: &'a [u8],
    is_spelt_out: bool,
    end: usize,
}

impl<'a> Parser<'a> {
    /// The one that starts at `at`, if any.
    pub(super) fn boundary_at(&self, at: usize) -> Option<BoundaryCommand<'a>> {
        /// No name of an environment is longer.
        const MAX_NAME: usize = 64;
        if self.text.get(at) != Some(&b'\\') {
            return None;
        }
        let end = lexer::command_end(self.text, at);
        let command = &self.text[at + 1..end];
        if !matches!(command, b"begin" | b"end") {
            let boundary = self.macros.boundary(command)?;
            return Some(BoundaryCommand { boundary, name: command, is_spelt_out: false, end });
        }
        let brace = lexer::gap_end(self.text, end);
        let rest = self.text[brace..].strip_prefix(b"{")?;
        let name = &rest[..rest[..rest.len().min(MAX_NAME)].find_byte(b'}')?];
        if name.find_byteset(b"{%\\").is_some() {
            return None;
        }
        let boundary = Boundary { begins: command == b"begin", environment: name.into() };
        Some(BoundaryCommand { boundary, name, is_spelt_out: true, end: brace + name.len() + "{}".len() })
    }

    /// Whether the command here ends an environment that was begun within the same braces.
    pub(super) fn ends_open_environment(&self) -> bool {
        let Some(Boundary { begins: false, environment }) = self.boundary_at(self.at).map(|found| found.boundary)
        else {
            return false;
        };
        let is_argument = |nesting: &Nesting| matches!(nesting, Nesting::Argument | Nesting::Option);
        if environment == b"document" {
            return !self.nestings.iter().any(is_argument);
        }
        let mut open =
            self.nestings.iter().rev().take_while(|&nesting| !is_argument(nesting) && *nesting != Nesting::Group);
        open.any(|nesting| matches!(nesting, Nesting::Environment(name) if *name == environment))
    }

    /// The environment that starts here, if any. An end without a beginning is a command.
    pub(super) fn environment(&mut self) -> Option<TexNode<'a>> {
        let command = self.boundary_at(self.at)?;
        let node = if command.boundary.environment == b"document" && self.nestings.is_empty() {
            self.has_ended = !command.boundary.begins;
            self.leaf(NodeKind::Command(TexRole::Document), command.end)
        } else if command.boundary.begins {
            self.environment_from(&command)
        } else {
            self.leaf(NodeKind::Command(TexRole::Layout), command.end)
        };
        Some(TexNode { name: command.name.strip_suffix(b"*").unwrap_or(command.name), ..node })
    }

    fn environment_from(&mut self, opener: &BoundaryCommand) -> TexNode<'a> {
        let environment = &opener.boundary.environment;
        let start = std::mem::replace(&mut self.at, opener.end);
        let (kind, signature) = self.macros.environment(environment);
        if matches!(kind, NodeKind::Verbatim { .. } | NodeKind::Comment) {
            return self.verbatim_environment(kind, start, environment);
        }
        // The arguments count as a nesting too, so that environments within them count toward the depth.
        self.nestings.push(Nesting::Option);
        let mut children = match kind {
            NodeKind::Environment(Holds::Unknown) => self.arguments_on_line(),
            _ if opener.is_spelt_out => self.arguments(&signature),
            _ => self.known_arguments(opener.name),
        };
        self.nestings.pop();

        let body_start = self.at;
        let mode = match kind {
            NodeKind::Formula { .. } => TexMode::Math,
            NodeKind::Environment(Holds::Table | Holds::Text) => TexMode::Text,
            _ => self.mode,
        };
        children.extend(self.within(Nesting::Environment(environment.clone()), mode));
        let inner = body_start..self.at;
        if let Some(closer) = self.boundary_at(self.at).filter(|closer| closer.boundary.environment == *environment) {
            self.at = closer.end;
        }
        TexNode { kind, bytes: start..self.at, inner, name: &[], children }
    }

    /// Braces on a later line than `\begin` are more likely the start of what an unknown environment holds.
    fn arguments_on_line(&mut self) -> Vec<TexNode<'a>> {
        let is_followed = matches!(self.text.get(lexer::blanks_end(self.text, self.at)), Some(b'{' | b'['));
        if is_followed { self.arguments(b"o+") } else { Vec::new() }
    }

    /// Those of a command that stands for `\begin{...}`. None is guessed, as the braces in `\[{a}` are in the formula.
    fn known_arguments(&mut self, command: &[u8]) -> Vec<TexNode<'a>> {
        let (_, signature) = self.macros.meaning(command);
        if signature[..] == *b"+" { Vec::new() } else { self.arguments(&signature) }
    }
}
