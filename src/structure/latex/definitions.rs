//! Reads `\newcommand`, `\def` and their kin, and works out from each body what its macro takes and does.

use std::ops::Range;

use bstr::ByteSlice;

use super::lexer::{self, Token};
use super::macros::{Macro, Signature};
use super::parser::{Frame, Parser, UNCLOSED};
use super::{Body, Kind, Node, Role, behaviour, vocabulary};

/// What a definition says of the arguments.
#[derive(Default)]
struct Parameters {
    count: usize,
    default: Option<Range<usize>>,
}

impl<'a> Parser<'a> {
    /// The definition that the command here starts, if any. Its `name` ends at `end`.
    pub(super) fn definition(&mut self, name: &'a [u8], end: usize) -> Option<Node<'a>> {
        let learn: fn(&mut Self, &[u8]) -> Option<()> = match name {
            b"newcommand" | b"renewcommand" | b"providecommand" | b"DeclareRobustCommand" => Self::new_command,
            b"def" | b"gdef" | b"edef" | b"xdef" => Self::def,
            b"let" => Self::alias,
            b"DeclareMathOperator" => Self::operator,
            b"NewDocumentCommand" | b"RenewDocumentCommand" | b"DeclareDocumentCommand" => Self::document_command,
            b"newenvironment" | b"renewenvironment" => Self::new_environment,
            b"newtheorem" | b"spnewtheorem" | b"declaretheorem" => Self::theorem,
            b"lstnewenvironment" | b"DefineVerbatimEnvironment" | b"newtcblisting" => Self::listing,
            b"MakeShortVerb" | b"DefineShortVerb" | b"lstMakeShortInline" => |parser, sign| {
                parser.macros.verbatim_signs.extend(sign.first().filter(|sign| b"|!+\"".contains(sign)));
                Some(())
            },
            b"DeleteShortVerb" | b"UndefineShortVerb" | b"lstDeleteShortInline" => |parser, sign| {
                parser.macros.verbatim_signs.retain(|known| !sign.contains(known));
                Some(())
            },
            b"excludecomment" => |parser, name| parser.declare(name, Kind::Comment, b""),
            b"includecomment" => |parser, name| parser.declare(name, Kind::Environment(Body::Text), b""),
            _ => return None,
        };
        let start = self.at;
        self.at = end + usize::from(self.text.get(end) == Some(&b'*'));
        self.optional_operand();
        let inner = self.operand().unwrap_or(self.at..self.at);
        let defined = self.text[inner.clone()].trim_ascii();
        let defined = defined.strip_prefix(b"\\").unwrap_or(defined);
        let earlier = self.macros.commands.get(defined).cloned();
        learn(self, defined);
        // A definition within another holds only where that is called.
        match earlier {
            Some(earlier) if self.is_in_definition || name == b"providecommand" => {
                self.macros.commands.insert(defined.into(), earlier);
            }
            None if self.is_in_definition => {
                self.macros.commands.remove(defined);
            }
            _ => {}
        }
        Some(Node { kind: Kind::Command(Role::Definition), bytes: start..self.at, inner, name, children: Vec::new() })
    }

    /// What the next braces hold, or the next command or character.
    /// It is not parsed, as it need not make sense by itself.
    fn operand(&mut self) -> Option<Range<usize>> {
        let start = lexer::gap_end(self.text, self.at);
        let end = match lexer::token(self.text, start)? {
            (Token::Open, _) => {
                let Some(end) = lexer::group_end(self.text, start) else {
                    self.complain(start, UNCLOSED);
                    self.at = self.text.len();
                    return None;
                };
                self.at = end;
                return Some(start + 1..end - 1);
            }
            (Token::Command, end) => end,
            (Token::Close | Token::Break, _) => return None,
            _ => lexer::character_end(self.text, start),
        };
        self.at = end;
        Some(start..end)
    }

    fn optional_operand(&mut self) -> Option<Range<usize>> {
        let start = lexer::gap_end(self.text, self.at);
        self.text.get(start).filter(|&&byte| byte == b'[')?;
        self.at = lexer::option_end(self.text, start, b']')?;
        Some(start + 1..self.at - 1)
    }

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
        let is_plain = pattern.chunks(2).all(|two| matches!(two, [b'#', b'1'..=b'9']));
        if is_plain {
            self.learn_command(name, &Parameters { count: pattern.len() / 2, default: None }, body);
        } else {
            self.learn_opaque(name);
        }
        Some(())
    }

    fn alias(&mut self, name: &[u8]) -> Option<()> {
        let at = lexer::gap_end(self.text, self.at);
        if self.text.get(at) == Some(&b'=') {
            self.at = at + 1;
        }
        let text = self.text;
        let original = text[self.operand()?].strip_prefix(b"\\")?;
        let (role, signature) = self.macros.meaning(original);
        let copy = self.macros.commands.get(original).cloned().unwrap_or_else(|| Macro::like(role, &signature));
        if vocabulary::command(name).is_none() {
            self.macros.commands.insert(name.into(), copy);
        }
        Some(())
    }

    fn operator(&mut self, name: &[u8]) -> Option<()> {
        let text = self.text;
        let body = [b"\\operatorname{", &text[self.operand()?], b"}"].concat();
        let own = Macro { body: Some(body), ..Macro::like(Role::Macro, b"") };
        self.macros.commands.insert(name.into(), own);
        Some(())
    }

    fn document_command(&mut self, name: &[u8]) -> Option<()> {
        self.operand()?;
        self.operand()?;
        self.learn_opaque(name);
        Some(())
    }

    fn theorem(&mut self, name: &[u8]) -> Option<()> {
        self.arguments(b"+");
        self.declare(name, Kind::Environment(Body::Text), b"O")
    }

    fn listing(&mut self, name: &[u8]) -> Option<()> {
        self.parameters();
        while self.text.get(lexer::gap_end(self.text, self.at)) == Some(&b'{') {
            self.operand()?;
        }
        self.declare(name, Kind::Verbatim { is_display: true }, b"")
    }

    fn declare(&mut self, name: &[u8], kind: Kind, signature: &[u8]) -> Option<()> {
        self.macros.environments.insert(name.into(), (kind, signature.into()));
        Some(())
    }

    fn new_environment(&mut self, name: &[u8]) -> Option<()> {
        let parameters = self.parameters();
        let opening = self.operand()?;
        self.operand()?;
        let nodes = self.nodes_of(opening);
        let signature = self.signature(&nodes, &parameters);
        self.declare(name, behaviour::kind_after(&nodes), &signature)
    }

    /// Parses part of a definition. One within another is not looked into, which keeps the time linear.
    fn nodes_of(&mut self, body: Range<usize>) -> Vec<Node<'a>> {
        if self.is_in_definition {
            return Vec::new();
        }
        let mut parser = Parser::new(&self.text[..body.end], std::mem::take(&mut self.macros));
        parser.at = body.start;
        parser.is_in_definition = true;
        let nodes = parser.within(Frame::Option, false);
        self.macros = parser.macros;
        nodes
    }

    fn learn_opaque(&mut self, name: &[u8]) {
        if vocabulary::command(name).is_none() {
            self.macros.commands.insert(name.into(), Macro::like(Role::Unknown, b"+"));
        }
    }

    fn learn_command(&mut self, name: &[u8], parameters: &Parameters, body: Range<usize>) {
        let nodes = self.nodes_of(body.clone());
        let source = &self.text[body];
        let is_simple = behaviour::is_simple(source);
        // A common command that is defined anew mostly keeps its use. Short names are taken over for something else.
        let keeps_meaning = vocabulary::command(name)
            .is_some_and(|(role, _)| !is_simple || !matches!(role, Role::Symbol | Role::Accent | Role::Unknown));
        if keeps_meaning {
            return;
        }
        if !is_simple && parameters.count == 0 && source.contains(&b'@') {
            // It may hand on to a command that reads arguments.
            return self.learn_opaque(name);
        }
        let (role, signature) = match &nodes[..] {
            [only @ Node { kind: Kind::Command(_), .. }] if parameters.count == 0 && only.children.is_empty() => {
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

    /// The first environment that a body leaves open, or else the last that it closes without having begun it.
    fn boundary_in(&self, nodes: &[Node]) -> Option<(bool, Vec<u8>)> {
        let is_half = |node: &&Node| match node.kind {
            Kind::Environment(_) | Kind::Formula { .. } => !node.is_closed(),
            kind => kind == Kind::Command(Role::Layout),
        };
        let mut halves = nodes.iter().rev().filter(is_half).filter(|node| self.text[node.bytes.start] == b'\\');
        halves.find_map(|node| self.boundary(node.bytes.start)).map(|boundary| (boundary.begins, boundary.environment))
    }

    fn signature(&self, nodes: &[Node], parameters: &Parameters) -> Signature {
        let mut signature: Signature = behaviour::parameter_letters(self.text, nodes)[..parameters.count].into();
        if let Some(first) = signature.first_mut().filter(|_| parameters.default.is_some()) {
            *first = if *first == b't' { b'O' } else { b'o' };
        }
        signature
    }
}
