//! The commands and environments that a document defines for itself.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::environments::Boundary;
use super::{Holds, NodeKind, Parser, TexMode, TexNode, TexRole, append, is_among, lexer, vocabulary};

/// One letter for each argument. [`vocabulary`] explains them.
pub(super) type ArgumentLetters = SmallVec<[u8; 8]>;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Macro {
    pub role: TexRole,
    pub signature: ArgumentLetters,
    /// Fewer than the signature has, if it ends in a command that reads the others.
    pub parameters: usize,
    /// What stands for its optional argument where that is left out.
    pub default: Option<Vec<u8>>,
    /// What it stands for, if that is simple: without conditions, definitions or LaTeX's inner commands.
    pub body: Option<Vec<u8>>,
    /// The environment that it begins or ends, if any.
    pub boundary: Option<Boundary>,
}

impl Macro {
    pub fn without_body(role: TexRole, signature: &[u8]) -> Self {
        Macro { role, signature: signature.into(), parameters: 0, default: None, body: None, boundary: None }
    }
}

/// The latest definition of each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Macros {
    pub(super) commands: HashMap<Vec<u8>, Macro>,
    pub(super) environments: HashMap<Vec<u8>, (NodeKind, ArgumentLetters)>,
    /// The signs that enclose verbatim text by themselves, as `|` does after `\MakeShortVerb{\|}`.
    pub(super) verbatim_signs: Vec<u8>,
    /// The state of each switch that `\newif` made, if that is known.
    pub(super) switches: HashMap<Vec<u8>, Option<bool>>,
}

impl Macros {
    pub(super) fn meaning(&self, name: &[u8]) -> (TexRole, ArgumentLetters) {
        if let Some(own) = self.commands.get(name) {
            return (own.role, own.signature.clone());
        }
        let (role, signature) = vocabulary::command(name).unwrap_or((TexRole::Unknown, b"+"));
        (role, signature.into())
    }

    pub(super) fn environment(&self, name: &[u8]) -> (NodeKind, ArgumentLetters) {
        if let Some(own) = self.environments.get(name) {
            return own.clone();
        }
        let (kind, signature) = vocabulary::environment(name).unwrap_or((NodeKind::Environment(Holds::Unknown), b""));
        (kind, signature.into())
    }

    pub(super) fn boundary(&self, name: &[u8]) -> Option<Boundary> {
        match self.commands.get(name) {
            Some(own) => own.boundary.clone(),
            None => vocabulary::boundary(name),
        }
    }

    /// The outermost nodes of `text`. What it defines is learnt.
    pub fn read<'t>(&mut self, text: &'t [u8], mode: TexMode) -> Vec<TexNode<'t>> {
        let mut parser = Parser::new(text, std::mem::take(self));
        let nodes = parser.in_mode(mode, |parser| parser.collect());
        *self = parser.macros;
        nodes
    }

    pub fn defines(&self, name: &[u8]) -> bool {
        self.commands.contains_key(name)
    }

    pub fn defines_environment(&self, name: &[u8]) -> bool {
        self.environments.contains_key(name)
    }

    /// What a simple macro stands for, with its parameters as `#1`.
    pub fn body(&self, name: &[u8]) -> Option<&[u8]> {
        self.commands.get(name)?.body.as_deref()
    }

    /// What one `call` in `text` stands for, if its macro is simple and it has all its arguments.
    pub fn substitute(&self, text: &[u8], call: &TexNode) -> Option<Vec<u8>> {
        let own = self.commands.get(call.name).filter(|_| matches!(call.kind, NodeKind::Command(_)))?;
        let body = own.body.as_ref()?;
        let mut values: Vec<&[u8]> = call.arguments().iter().map(|argument| &text[argument.inner.clone()]).collect();
        if let Some(default) = own.default.as_ref().filter(|_| values.len() < own.parameters) {
            values.insert(0, default);
        }
        if values.len() < own.parameters {
            return None;
        }
        let mut result = Vec::new();
        for (_, token) in lexer::tokens(body, 0) {
            match &body[token] {
                &[b'#', digit @ b'1'..=b'9'] => append(&mut result, values.get(usize::from(digit - b'1'))?),
                token => append(&mut result, token),
            }
        }
        // After `\def\bold{\mathbf}`, the argument of `\bold{a}` belongs to the body's command.
        if own.parameters == 0 {
            append(&mut result, &text[call.inner.clone()]);
        }
        Some(result)
    }

    /// The source of a formula with its simple macros replaced, as far as a bound on the work allows.
    pub fn expand(&mut self, source: &[u8]) -> Vec<u8> {
        self.expand_where(source, &|_| true)
    }

    /// Like `expand`, for only those macros whose name `is_wanted`.
    pub fn expand_where(&mut self, source: &[u8], is_wanted: &dyn Fn(&[u8]) -> bool) -> Vec<u8> {
        /// Macros that stand on more layers of others than this, or grow by more bytes, call themselves.
        const MAX_ROUNDS: usize = 12;
        const MAX_GROWTH: usize = 20_000;
        let mut text = source.to_vec();
        for _ in 0..MAX_ROUNDS {
            match self.expand_once(&text, is_wanted, source.len() + MAX_GROWTH) {
                Some(expanded) => text = expanded,
                None => break,
            }
        }
        text
    }

    /// Replaces the outermost calls, until the text is longer than `max_len`. `None` if it replaces none.
    fn expand_once(&mut self, text: &[u8], is_wanted: &dyn Fn(&[u8]) -> bool, max_len: usize) -> Option<Vec<u8>> {
        let mut expanded = Vec::new();
        let mut copied = 0;
        for outermost in self.read(text, TexMode::Math) {
            outermost.walk(&mut |node| {
                let has_room = expanded.len() + (text.len() - copied) <= max_len;
                let value = if has_room && is_wanted(node.name) { self.substitute(text, node) } else { None };
                let Some(mut value) = value else { return true };
                append(&mut expanded, &text[copied..node.bytes.start]);
                if needs_braces(&expanded, &value) {
                    value = [b"{", &value[..], b"}"].concat();
                }
                append(&mut expanded, &value);
                copied = node.bytes.end;
                false
            });
        }
        if copied == 0 {
            return None;
        }
        append(&mut expanded, &text[copied..]);
        Some(expanded)
    }
}

/// Whether the `value` of a macro needs braces to stay one argument of a command that ends `text`, as in `\hat\vx`.
fn needs_braces(text: &[u8], value: &[u8]) -> bool {
    /// The common commands that are written without braces around a macro.
    const TAKERS: &str =
        "frac dfrac tfrac sqrt hat widehat bar overline tilde widetilde vec dot ddot underline mathbf bm";
    let last_command = text.trim_ascii_end().rsplit(|&byte| byte == b'\\').next().unwrap_or_default();
    let is_one_token = value.first() == Some(&b'\\') && lexer::command_end(value, 0) == value.len();
    !is_one_token && is_among(last_command, TAKERS)
}
