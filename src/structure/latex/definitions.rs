//! Reads `\newcommand`, `\def` and their kin, and works out from each body what its macro takes and does.

use std::ops::Range;

use bstr::ByteSlice;

use super::environments::Boundary;
use super::lexer::{self, TexToken};
use super::macros::{ArgumentLetters, Macro};
use super::parser::{Nesting, Parser, UNCLOSED};
use super::{Holds, NodeKind, TexMode, TexNode, TexRole, behaviour, vocabulary};

/// What a definition says of the arguments.
#[derive(Default)]
struct Parameters {
    count: usize,
    /// What stands for the first where it is left out, if it is optional.
    default: Option<Range<usize>>,
}

/// Reads the rest of a definition and learns it, given the name that it defines. `None` if a part is missing, which
/// only ends the definition early.
type Learner<'a> = fn(&mut Parser<'a>, &[u8]) -> Option<()>;

fn learner<'a>(command: &[u8]) -> Option<Learner<'a>> {
    Some(match command {
        b"newcommand" | b"renewcommand" | b"providecommand" | b"DeclareRobustCommand" => Parser::new_command,
        b"def" | b"gdef" | b"edef" | b"xdef" => Parser::def,
        b"let" => Parser::alias,
        b"DeclareMathOperator" => Parser::operator,
        b"NewDocumentCommand" | b"RenewDocumentCommand" | b"DeclareDocumentCommand" => Parser::document_command,
        b"newenvironment" | b"renewenvironment" => Parser::new_environment,
        b"newtheorem" | b"spnewtheorem" | b"declaretheorem" => Parser::theorem,
        b"lstnewenvironment" | b"DefineVerbatimEnvironment" | b"newtcblisting" => Parser::listing,
        b"MakeShortVerb" | b"DefineShortVerb" | b"lstMakeShortInline" => |parser, sign| {
            parser.macros.verbatim_signs.extend(sign.first().filter(|sign| b"|!+\"".contains(sign)));
            Some(())
        },
        b"DeleteShortVerb" | b"UndefineShortVerb" | b"lstDeleteShortInline" => |parser, sign| {
            parser.macros.verbatim_signs.retain(|known| !sign.contains(known));
            Some(())
        },
        b"excludecomment" => |parser, name| parser.declare(name, NodeKind::Comment, b""),
        b"includecomment" => |parser, name| parser.declare(name, NodeKind::Environment(Holds::Text), b""),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    /// The definition that the command here starts, if any. Its `name` ends at `end`.
    pub(super) fn definition(&mut self, name: &'a [u8], end: usize) -> Option<TexNode<'a>> {
        let learn = learner(name)?;
        let start = self.at;
        self.at = end + usize::from(self.text.get(end) == Some(&b'*'));
        self.optional_operand();
        let inner = self.operand().unwrap_or(self.at..self.at);
        let defined = self.text[inner.clone()].trim_ascii();
        let defined = defined.strip_prefix(b"\\").unwrap_or(defined);
        let earlier = self.macros.commands.get(defined).cloned();
        learn(self, defined);
        // A definition within another holds only where that is called, and `\providecommand` replaces none.
        match earlier {
            Some(earlier) if self.is_in_definition || name == b"providecommand" => {
                self.macros.commands.insert(defined.into(), earlier);
            }
            None if self.is_in_definition => {
                self.macros.commands.remove(defined);
            }
            _ => {}
        }
        Some(TexNode {
            kind: NodeKind::Command(TexRole::Definition),
            bytes: start..self.at,
            inner,
            name,
            children: Vec::new(),
        })
    }

    /// What the next braces hold, or the next command or character.
    /// It is not parsed, as it need not make sense by itself.
    fn operand(&mut self) -> Option<Range<usize>> {
        let start = lexer::gap_end(self.text, self.at);
        let end = match lexer::token(self.text, start)? {
            (TexToken::Open, _) => {
                let Some(end) = lexer::group_end(self.text, start) else {
                    self.note_imbalance(start, UNCLOSED);
                    self.at = self.text.len();
                    return None;
                };
                self.at = end;
                return Some(start + 1..end - 1);
            }
            (TexToken::Command, end) => end,
            (TexToken::Close | TexToken::Break, _) => return None,
            _ => lexer::character_end(self.text, start),
        };
        self.at = end;
        Some(start..end)
    }

    fn optional_operand(&mut self) -> Option<Range<usize>> {
        let start = lexer::gap_end(self.text, self.at);
        if self.text.get(start) != Some(&b'[') {
            return None;
        }
        self.at = lexer::option_end(self.text, start, b']')?;
        Some(start + 1..self.at - 1)
    }

    /// As in `[2][default]`.
    fn parameters(&mut self) -> Parameters {
        let Some(count) = self.optional_operand() else { return Parameters::default() };
        let count = match self.text[count].trim_ascii() {
            &[digit @ b'0'..=b'9'] => usize::from(digit - b'0'),
            _ => 0,
        };
        Parameters { count, default: self.optional_operand() }
    }

    fn new_command(&mut self, name: &[u8]) -> Option<()> {
        let parameters = self.parameters();
        let body = self.operand()?;
        self.learn_command(name, &parameters, body);
        Some(())
    }

    fn def(&mut self, name: &[u8]) -> Option<()> {
        /// TeX allows nine parameters, and little stands between them.
        const MAX_PATTERN: usize = 100;
        let rest = &self.text[self.at..self.text.len().min(self.at + MAX_PATTERN)];
        let pattern = &rest[..rest.find_byteset(b"{}")?];
        self.at += pattern.len();
        let body = self.operand()?;
        let pattern = pattern.trim_ascii();
        // `#1#2` is plain, where `#1.#2` reads its arguments up to a sign.
        let is_plain = pattern.chunks(2).all(|two| matches!(two, [b'#', b'1'..=b'9']));
        if is_plain {
            self.learn_command(name, &Parameters { count: pattern.len() / 2, default: None }, body);
        } else {
            self.learn_as_unknown(name);
        }
        Some(())
    }

    /// As in `\let\name=\original`.
    fn alias(&mut self, name: &[u8]) -> Option<()> {
        let at = lexer::gap_end(self.text, self.at);
        if self.text.get(at) == Some(&b'=') {
            self.at = at + 1;
        }
        let text = self.text;
        let original = text[self.operand()?].strip_prefix(b"\\")?;
        let (role, signature) = self.macros.meaning(original);
        let copy = self.macros.commands.get(original).cloned().unwrap_or_else(|| Macro::without_body(role, &signature));
        if vocabulary::command(name).is_none() {
            self.macros.commands.insert(name.into(), copy);
        }
        Some(())
    }

    fn operator(&mut self, name: &[u8]) -> Option<()> {
        let text = self.text;
        let body = [b"\\operatorname{", &text[self.operand()?], b"}"].concat();
        let own = Macro { body: Some(body), ..Macro::without_body(TexRole::Macro, b"") };
        self.macros.commands.insert(name.into(), own);
        Some(())
    }

    fn document_command(&mut self, name: &[u8]) -> Option<()> {
        self.operand()?;
        self.operand()?;
        self.learn_as_unknown(name);
        Some(())
    }

    fn theorem(&mut self, name: &[u8]) -> Option<()> {
        self.arguments(b"+");
        self.declare(name, NodeKind::Environment(Holds::Text), b"O")
    }

    fn listing(&mut self, name: &[u8]) -> Option<()> {
        self.parameters();
        while self.next_brace().is_some() {
            self.operand()?;
        }
        self.declare(name, NodeKind::Verbatim { is_display: true }, b"")
    }

    fn declare(&mut self, name: &[u8], kind: NodeKind, signature: &[u8]) -> Option<()> {
        self.macros.environments.insert(name.into(), (kind, signature.into()));
        Some(())
    }

    fn new_environment(&mut self, name: &[u8]) -> Option<()> {
        let parameters = self.parameters();
        let opening = self.operand()?;
        self.operand()?;
        let nodes = self.nodes_of(opening);
        let signature = self.signature(&nodes, &parameters);
        self.declare(name, behaviour::environment_kind(&nodes), &signature)
    }

    /// Parses part of a definition. One within another is not looked into, which keeps the time linear.
    fn nodes_of(&mut self, body: Range<usize>) -> Vec<TexNode<'a>> {
        if self.is_in_definition {
            return Vec::new();
        }
        let mut parser = Parser::new(&self.text[..body.end], std::mem::take(&mut self.macros));
        parser.at = body.start;
        parser.is_in_definition = true;
        let nodes = parser.within(Nesting::Option, TexMode::Text);
        self.macros = parser.macros;
        nodes
    }

    fn learn_as_unknown(&mut self, name: &[u8]) {
        if vocabulary::command(name).is_none() {
            self.macros.commands.insert(name.into(), Macro::without_body(TexRole::Unknown, b"+"));
        }
    }

    fn learn_command(&mut self, name: &[u8], parameters: &Parameters, body: Range<usize>) {
        let nodes = self.nodes_of(body.clone());
        let source = &self.text[body];
        let is_simple = behaviour::is_simple(source);
        // A common command that is defined anew mostly keeps its use. But a short name such as `\v` or `\P` is often
        // taken over for something else.
        let is_taken_over =
            |role: TexRole| is_simple && matches!(role, TexRole::Symbol | TexRole::Accent | TexRole::Unknown);
        let keeps_meaning = vocabulary::command(name).is_some_and(|(role, _)| !is_taken_over(role));
        if keeps_meaning {
            return;
        }
        if !is_simple && parameters.count == 0 && source.contains(&b'@') {
            // It may hand on to a command that reads arguments.
            return self.learn_as_unknown(name);
        }
        let (role, signature) = match &nodes[..] {
            // It is another name for one command, as after `\newcommand{\see}{\ref}`.
            [only @ TexNode { kind: NodeKind::Command(_), .. }]
                if parameters.count == 0 && only.children.is_empty() =>
            {
                self.macros.meaning(only.name)
            }
            _ => (behaviour::role(self.text, &nodes), self.signature(&nodes, parameters)),
        };
        let own = Macro {
            role,
            signature,
            parameters: parameters.count,
            default: parameters.default.clone().map(|default| self.text[default].into()),
            body: is_simple.then(|| source.into()),
            boundary: self.boundary_in(&nodes),
        };
        self.macros.commands.insert(name.into(), own);
    }

    /// The last environment that a body leaves open, or closes without having begun it.
    fn boundary_in(&self, nodes: &[TexNode]) -> Option<Boundary> {
        let may_be_half = |node: &&TexNode| match node.kind {
            NodeKind::Environment(_) | NodeKind::Formula { .. } => !node.is_closed(),
            // An end without a beginning is such a command.
            kind => kind == NodeKind::Command(TexRole::Layout),
        };
        let command = nodes.iter().rev().filter(may_be_half).find_map(|node| self.boundary_at(node.bytes.start))?;
        Some(command.boundary)
    }

    fn signature(&self, nodes: &[TexNode], parameters: &Parameters) -> ArgumentLetters {
        let mut signature: ArgumentLetters = behaviour::parameter_letters(self.text, nodes)[..parameters.count].into();
        if let Some(first) = signature.first_mut().filter(|_| parameters.default.is_some()) {
            *first = if *first == b't' { b'O' } else { b'o' };
        }
        signature
    }
}
