//! Follows the conditions whose outcome can be known without running TeX: `\iffalse`, and switches made by `\newif`.

use super::lexer::{self, Token};
use super::parser::Parser;
use super::{Kind, Node};

impl<'a> Parser<'a> {
    /// The branch that the command here takes out, if any. Its `name` ends at `end`.
    pub(super) fn skipped_branch(&mut self, name: &'a [u8], end: usize) -> Option<Node<'a>> {
        match name {
            b"newif" => {
                let start = lexer::gap_end(self.text, end);
                if self.text[start..].starts_with(b"\\if") {
                    let switch = &self.text[start + "\\if".len()..lexer::command_end(self.text, start)];
                    self.macros.switches.insert(switch.into(), Some(false));
                }
                return None;
            }
            b"fi" => {
                self.conditions.pop();
                return None;
            }
            b"else" if self.conditions.last() == Some(&true) => {}
            _ if !opens_condition(self.text, name, end) => {
                self.set_switch(name);
                return None;
            }
            _ => {
                let outcome = self.outcome(name, end);
                self.conditions.push(outcome.is_some());
                if outcome != Some(false) {
                    return None;
                }
            }
        }
        let branch_end = branch_end(self.text, end);
        if self.text[..branch_end].ends_with(b"\\fi") {
            self.conditions.pop();
        }
        Some(Node { name, ..self.leaf(Kind::Comment, branch_end) })
    }

    fn outcome(&self, name: &[u8], end: usize) -> Option<bool> {
        match name {
            _ if self.text[..self.at].ends_with(b"\\unless") => None,
            b"iffalse" => Some(false),
            b"iftrue" => Some(true),
            b"if" => matches!(self.text[end..], [b'0', b' ' | b'\r' | b'\n', ..]).then_some(false),
            _ if self.is_in_definition => None,
            _ => *self.macros.switches.get(&name["if".len()..])?,
        }
    }

    /// Acts on a command such as `\drafttrue`. Where it may or may not be run, its switch is unknown from then on.
    fn set_switch(&mut self, name: &[u8]) {
        let setting = name.strip_suffix(b"true").zip(Some(true)).or(name.strip_suffix(b"false").zip(Some(false)));
        let Some((switch, value)) = setting else { return };
        let is_sure_to_run = self.frames.is_empty() && self.conditions.iter().all(|&is_known| is_known);
        if let Some(state) = self.macros.switches.get_mut(switch) {
            *state = state.and(is_sure_to_run.then_some(value));
        }
    }
}

/// Commands such as `\ifthenelse` take their branches in braces, and have no `\fi`.
fn opens_condition(text: &[u8], name: &[u8], end: usize) -> bool {
    name.starts_with(b"if") && name != b"iff" && (name == b"iffalse" || text.get(end) != Some(&b'{'))
}

/// Just after the `\else` or `\fi` of a condition that was begun before `at`.
fn branch_end(text: &[u8], mut at: usize) -> usize {
    let mut depth = 0;
    while let Some((token, end)) = lexer::token(text, at) {
        if token == Token::Command {
            match &text[at + 1..end] {
                b"fi" | b"else" if depth == 0 => return end,
                b"fi" => depth -= 1,
                name if opens_condition(text, name, end) => depth += 1,
                _ => {}
            }
        }
        at = end;
    }
    text.len()
}
