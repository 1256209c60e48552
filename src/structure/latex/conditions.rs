//! Follows the conditions whose outcome can be known without running TeX: `\iffalse`, and switches made by `\newif`.

use super::lexer::{self, TexToken};
use super::parser::Parser;
use super::{NodeKind, TexNode};

/// A condition whose `\fi` has not been read yet.
pub(super) struct OpenCondition {
    is_outcome_known: bool,
}

impl<'a> Parser<'a> {
    /// Notes what the command here does to conditions and switches. Its `name` ends at `end`.
    /// If it starts a branch that TeX skips, returns that as a comment.
    pub(super) fn follow_conditions(&mut self, name: &'a [u8], end: usize) -> Option<TexNode<'a>> {
        let mut starts_skipped_branch = false;
        match name {
            b"newif" => self.declare_switch(end),
            b"fi" => _ = self.conditions.pop(),
            // A condition that is known to fail was skipped up to and with its `\else`. So this one held.
            b"else" => starts_skipped_branch = self.conditions.last().is_some_and(|open| open.is_outcome_known),
            _ if opens_condition(self.text, name, end) => {
                let outcome = self.outcome(name, end);
                self.conditions.push(OpenCondition { is_outcome_known: outcome.is_some() });
                starts_skipped_branch = outcome == Some(false);
            }
            _ => self.set_switch(name),
        }
        if !starts_skipped_branch {
            return None;
        }
        let branch_end = branch_end(self.text, end);
        if self.text[..branch_end].ends_with(b"\\fi") {
            self.conditions.pop();
        }
        Some(TexNode { name, ..self.leaf(NodeKind::Comment, branch_end) })
    }

    /// Whether the condition here holds, if that is known.
    fn outcome(&self, name: &[u8], end: usize) -> Option<bool> {
        match name {
            _ if self.text[..self.at].ends_with(b"\\unless") => None,
            b"iffalse" => Some(false),
            b"iftrue" => Some(true),
            // `\if0` is a customary way to comment text out.
            b"if" => matches!(self.text[end..], [b'0', b' ' | b'\r' | b'\n', ..]).then_some(false),
            _ if self.is_in_definition => None,
            _ => *self.macros.switches.get(&name["if".len()..])?,
        }
    }

    /// Acts on `\newif\ifdraft`, whose first command ends at `end`.
    fn declare_switch(&mut self, end: usize) {
        let start = lexer::gap_end(self.text, end);
        if self.text[start..].starts_with(b"\\if") {
            let switch = &lexer::command_name(self.text, start)["if".len()..];
            self.macros.switches.insert(switch.into(), Some(false));
        }
    }

    /// Acts on a command such as `\drafttrue`. Where it may or may not be run, its switch is unknown from then on.
    fn set_switch(&mut self, name: &[u8]) {
        let Some(switch) = name.strip_suffix(b"true").or(name.strip_suffix(b"false")) else { return };
        let is_sure_to_run = self.nestings.is_empty() && self.conditions.iter().all(|open| open.is_outcome_known);
        if let Some(state @ Some(_)) = self.macros.switches.get_mut(switch) {
            *state = is_sure_to_run.then_some(name.ends_with(b"true"));
        }
    }
}

/// Commands such as `\ifthenelse` take their branches in braces, and have no `\fi`.
fn opens_condition(text: &[u8], name: &[u8], end: usize) -> bool {
    lexer::is_condition(name) && (name == b"iffalse" || text.get(end) != Some(&b'{'))
}

/// Just after the `\else` or `\fi` of a condition that was begun before `at`.
fn branch_end(text: &[u8], at: usize) -> usize {
    let mut depth = 0;
    for (_, command) in lexer::tokens(text, at).filter(|(token, _)| *token == TexToken::Command) {
        match &text[command.start + 1..command.end] {
            b"fi" | b"else" if depth == 0 => return command.end,
            b"fi" => depth -= 1,
            name if opens_condition(text, name, command.end) => depth += 1,
            _ => {}
        }
    }
    text.len()
}
