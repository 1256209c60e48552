//! What a macro does, going by its body.

use super::lexer::{self, Token};
use super::{Body, Content, Kind, Node, Role, is_among};
use crate::text;

/// A body with one of these computes, and cannot be put in the place of its call.
const PROGRAMMING: &str = "def gdef edef xdef let newcommand renewcommand csname expandafter futurelet write catcode";
const MAX_PARAMETERS: usize = 9;

/// Whether a body has no conditions, definitions or inner commands of LaTeX.
pub(super) fn is_simple(body: &[u8]) -> bool {
    let mut at = 0;
    while let Some((token, end)) = lexer::token(body, at) {
        let name = &body[at + 1..end];
        let is_inner = name.len() > 1 && name.contains(&b'@');
        let is_condition = name.starts_with(b"if") && name != b"iff";
        if token == Token::Command && (is_inner || is_condition || is_among(name, PROGRAMMING)) {
            return false;
        }
        at = end;
    }
    true
}

pub(super) fn role(text: &[u8], body: &[Node]) -> Role {
    let mut role = Role::Layout;
    for node in body {
        let source = &text[node.bytes.clone()];
        let has_parameter =
            || node.text_argument().is_some_and(|argument| text[argument.inner.clone()].contains(&b'#'));
        match node.kind {
            Kind::Comment | Kind::Break => {}
            Kind::Text if text::is_blank(source) => {}
            Kind::Command(Role::Layout | Role::Label | Role::Font | Role::Space | Role::Definition) => {}
            Kind::Command(first @ (Role::Item | Role::Span | Role::LineBreak)) if role == Role::Layout => return first,
            Kind::Command(decisive @ (Role::Rule | Role::Include)) => return decisive,
            Kind::Command(holder @ (Role::Heading(_) | Role::Caption)) if has_parameter() => return holder,
            Kind::Command(Role::Note) if role == Role::Layout && has_parameter() => role = Role::Note,
            Kind::Sign if source == b"&" => role = Role::Unknown,
            Kind::Environment(_)
            | Kind::Formula { is_display: true }
            | Kind::Command(Role::Heading(_) | Role::Item | Role::LineBreak | Role::Graphic) => role = Role::Unknown,
            Kind::Command(Role::Unknown) if role == Role::Layout && body.len() == 1 => role = Role::Unknown,
            _ if role == Role::Layout => role = Role::Macro,
            _ => {}
        }
    }
    role
}

/// For each parameter, its letter in a signature: text only if every use of it is.
pub(super) fn parameter_letters(text: &[u8], body: &[Node]) -> [u8; MAX_PARAMETERS] {
    let mut uses = [None; MAX_PARAMETERS];
    note_uses(text, body, Use::Text, &mut uses);
    uses.map(|strictest| match strictest {
        Some(Use::Text) => b't',
        Some(Use::Unknown) => b'?',
        Some(Use::Data) | None => b'm',
    })
}

/// From the most to the least free.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Text,
    Unknown,
    Data,
}

fn note_uses(text: &[u8], nodes: &[Node], around: Use, uses: &mut [Option<Use>; MAX_PARAMETERS]) {
    for node in nodes {
        let within = match node.kind {
            Kind::Formula { .. } | Kind::Environment(Body::Picture) => Use::Data,
            // Old words beside the new ones would burst a box that cannot wrap.
            Kind::Command(Role::Holder) if node.is_named("hbox mbox") => Use::Data,
            Kind::Command(Role::Unknown) | Kind::Environment(Body::Unknown) => Use::Unknown,
            Kind::Argument(Content::Data) if around != Use::Unknown => Use::Data,
            _ => Use::Text,
        };
        if !node.children.is_empty() {
            note_uses(text, &node.children, around.max(within), uses);
            continue;
        }
        // Addresses, lengths and definitions are not parsed, and may hold parameters too.
        let usage = if node.kind == Kind::Sign { around } else { Use::Data };
        let source = if node.kind == Kind::Comment { &[] } else { &text[node.bytes.clone()] };
        for two in source.windows(2) {
            if let &[b'#', digit @ b'1'..=b'9'] = two {
                let known = &mut uses[usize::from(digit - b'1')];
                *known = Some(usage).max(*known);
            }
        }
    }
}

/// What an environment holds whose definition opens with these nodes.
pub(super) fn kind_after(opening: &[Node]) -> Kind {
    let mut kind = Kind::Environment(Body::Text);
    for node in opening {
        kind = match node.kind {
            Kind::Environment(_) if !node.is_closed() => match kind_after(node.body()) {
                Kind::Environment(Body::Text) => node.kind,
                inner => inner,
            },
            Kind::Formula { .. } if !node.is_closed() => Kind::Formula { is_display: true },
            Kind::Verbatim { .. } if !node.is_closed() => node.kind,
            Kind::Command(_) if node.is_named("verbatim Verbatim alltt") => Kind::Verbatim { is_display: true },
            Kind::Command(_) if node.is_named("comment") => Kind::Comment,
            Kind::Command(_) if node.is_named("equation align eqnarray") => Kind::Formula { is_display: true },
            Kind::Command(_) if node.is_named("tabular halign") => Kind::Environment(Body::Unknown),
            Kind::Command(_) if node.is_named("list trivlist itemize enumerate") => Kind::Environment(Body::List),
            _ => kind,
        };
    }
    kind
}
