//! The commands and environments that a document defines for itself.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::{Body, Kind, Node, Parser, Role, lexer, vocabulary};

/// The letters of [`vocabulary`].
pub(super) type Signature = SmallVec<[u8; 8]>;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Macro {
    pub role: Role,
    pub signature: Signature,
    /// Fewer than the signature has, if it ends in a command that reads the others.
    pub parameters: usize,
    /// What stands for its optional argument where that is left out.
    pub default: Option<Vec<u8>>,
    /// What it stands for, if that is simple: without conditions, definitions or LaTeX's inner commands.
    pub body: Option<Vec<u8>>,
    /// The environment that it begins (true) or ends.
    pub boundary: Option<(bool, Vec<u8>)>,
}

impl Macro {
    /// One whose body is not known.
    pub fn like(role: Role, signature: &[u8]) -> Self {
        Macro { role, signature: signature.into(), parameters: 0, default: None, body: None, boundary: None }
    }
}

/// The latest definition of each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Macros {
    pub(super) commands: HashMap<Vec<u8>, Macro>,
    pub(super) environments: HashMap<Vec<u8>, (Kind, Signature)>,
    /// The signs that enclose verbatim text by themselves, as `|` does after `\MakeShortVerb{\|}`.
    pub(super) verbatim_signs: Vec<u8>,
    /// The state of each switch that `\newif` made, if that is known.
    pub(super) switches: HashMap<Vec<u8>, Option<bool>>,
}

impl Macros {
    pub(super) fn meaning(&self, name: &[u8]) -> (Role, Signature) {
        if let Some(own) = self.commands.get(name) {
            return (own.role, own.signature.clone());
        }
        let (role, signature) = vocabulary::command(name).unwrap_or((Role::Unknown, b"+"));
        (role, signature.into())
    }

    pub(super) fn environment(&self, name: &[u8]) -> (Kind, Signature) {
        let known = || vocabulary::environment(name).map(|(kind, signature)| (kind, signature.into()));
        self.environments
            .get(name)
            .cloned()
            .or_else(known)
            .unwrap_or((Kind::Environment(Body::Unknown), Signature::new()))
    }

    pub(super) fn boundary(&self, name: &[u8]) -> Option<(bool, &[u8])> {
        match self.commands.get(name) {
            Some(own) => own.boundary.as_ref().map(|(begins, environment)| (*begins, &environment[..])),
            None => vocabulary::boundary(name),
        }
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
    pub fn substitute(&self, text: &[u8], call: &Node) -> Option<Vec<u8>> {
        let own = self.commands.get(call.name).filter(|_| matches!(call.kind, Kind::Command(_)))?;
        let body = own.body.as_ref()?;
        let mut values: Vec<&[u8]> = call.arguments().iter().map(|argument| &text[argument.inner.clone()]).collect();
        if let Some(default) = own.default.as_ref().filter(|_| values.len() < own.parameters) {
            values.insert(0, default);
        }
        if values.len() < own.parameters {
            return None;
        }
        let mut result = Vec::new();
        let mut at = 0;
        while let Some((_, end)) = lexer::token(body, at) {
            match body[at..end] {
                [b'#', digit @ b'1'..=b'9'] => append(&mut result, values.get(usize::from(digit - b'1'))?),
                _ => append(&mut result, &body[at..end]),
            }
            at = end;
        }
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
        /// Macros that stand on more layers of others than this call themselves.
        const MAX_ROUNDS: usize = 12;
        const MAX_GROWTH: usize = 20_000;
        let mut text = source.to_vec();
        for _ in 0..MAX_ROUNDS {
            let mut parser = Parser::new(&text, std::mem::take(self));
            parser.is_in_formula = true;
            let nodes: Vec<Node> = parser.by_ref().collect();
            *self = parser.macros;
            let mut next = Vec::new();
            let mut copied = 0;
            for node in &nodes {
                node.walk(&mut |node| {
                    let has_room = next.len() + text.len() - copied <= source.len() + MAX_GROWTH;
                    let Some(value) =
                        (has_room && is_wanted(node.name)).then(|| self.substitute(&text, node)).flatten()
                    else {
                        return true;
                    };
                    append(&mut next, &text[copied..node.bytes.start]);
                    let value = if is_argument(&next, &value) { [b"{", &value[..], b"}"].concat() } else { value };
                    append(&mut next, &value);
                    copied = node.bytes.end;
                    false
                });
            }
            if copied == 0 {
                break;
            }
            append(&mut next, &text[copied..]);
            text = next;
        }
        text
    }
}

/// Whether the `value` of a macro needs braces to stay one argument of a command that ends `text`, as in `\hat\vx`.
fn is_argument(text: &[u8], value: &[u8]) -> bool {
    /// The common commands that are written without braces around a macro.
    const TAKERS: &str =
        "frac dfrac tfrac sqrt hat widehat bar overline tilde widetilde vec dot ddot underline mathbf bm";
    let text = text.trim_ascii_end();
    let name = text.rsplit(|&byte| byte == b'\\').next().unwrap_or_default();
    let is_one_token = value.first() == Some(&b'\\') && lexer::command_end(value, 0) == value.len();
    !is_one_token && super::is_among(name, TAKERS)
}

/// Keeps a command at the end of `text` from running into the letters of `more`.
pub(crate) fn append(text: &mut Vec<u8>, more: &[u8]) {
    if more.first().copied().is_some_and(lexer::is_letter) {
        let letters = text.iter().rev().take_while(|&&byte| lexer::is_letter(byte)).count();
        if letters > 0 && text[..text.len() - letters].ends_with(b"\\") {
            text.push(b' ');
        }
    }
    text.extend_from_slice(more);
}
