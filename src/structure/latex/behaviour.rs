//! What a macro does, going by its body.

use super::lexer::{self, TexToken};
use super::{Holds, NodeKind, ReadAs, TexNode, TexRole, is_among};
use crate::text;

/// A body with one of these computes, and cannot be put in the place of its call.
const PROGRAMMING: &str = "def gdef edef xdef let newcommand renewcommand csname expandafter futurelet write catcode";
const MAX_PARAMETERS: usize = 9;

/// Whether a body has no conditions, definitions or inner commands of LaTeX.
pub(super) fn is_simple(body: &[u8]) -> bool {
    let commands = lexer::tokens(body, 0).filter(|(token, _)| *token == TexToken::Command);
    let mut names = commands.map(|(_, command)| &body[command.start + 1..command.end]);
    let is_inner = |name: &[u8]| name.len() > 1 && name.contains(&b'@');
    !names.any(|name| is_inner(name) || lexer::is_condition(name) || is_among(name, PROGRAMMING))
}

/// The role of a macro with this `body`.
///
/// It is `Layout` if the body prints nothing, `Macro` if it prints words within a line, and `Unknown` if it may do
/// more. Some commands hand their own role on: `\section{#1}` makes a heading.
pub(super) fn role(text: &[u8], body: &[TexNode]) -> TexRole {
    let mut role = TexRole::Layout;
    for node in body {
        let is_first_to_print = role == TexRole::Layout;
        let has_parameter = node.text_argument().is_some_and(|argument| text[argument.inner.clone()].contains(&b'#'));
        match node.kind {
            NodeKind::Comment | NodeKind::Break => {}
            NodeKind::Text if text::is_blank(node.source(text)) => {}
            NodeKind::Command(
                TexRole::Layout | TexRole::Label | TexRole::Font | TexRole::Space | TexRole::Definition,
            ) => {}

            NodeKind::Command(own @ (TexRole::Item | TexRole::Span | TexRole::LineBreak)) if is_first_to_print => {
                return own;
            }
            NodeKind::Command(own @ (TexRole::Rule | TexRole::Include)) => return own,
            NodeKind::Command(own @ (TexRole::Heading(_) | TexRole::Caption)) if has_parameter => return own,
            NodeKind::Command(TexRole::Note) if is_first_to_print && has_parameter => role = TexRole::Note,

            NodeKind::Sign if node.source(text) == b"&" => role = TexRole::Unknown,
            NodeKind::Environment(_)
            | NodeKind::Formula { is_display: true }
            | NodeKind::Command(TexRole::Heading(_) | TexRole::Item | TexRole::LineBreak | TexRole::Graphic) => {
                role = TexRole::Unknown
            }
            NodeKind::Command(TexRole::Unknown) if body.len() == 1 => role = TexRole::Unknown,

            _ if is_first_to_print => role = TexRole::Macro,
            _ => {}
        }
    }
    role
}

/// For each parameter, its letter in a signature: text only if every use of it is.
pub(super) fn parameter_letters(text: &[u8], body: &[TexNode]) -> [u8; MAX_PARAMETERS] {
    let mut uses = [None; MAX_PARAMETERS];
    note_uses(text, body, ParameterUse::Text, &mut uses);
    uses.map(|strictest| match strictest {
        Some(ParameterUse::Text) => b't',
        Some(ParameterUse::Unknown) => b'?',
        Some(ParameterUse::Data) | None => b'm',
    })
}

/// How a body uses a parameter. The later, the fewer marks may stand in its argument.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ParameterUse {
    Text,
    Unknown,
    Data,
}

/// Raises each parameter's entry of `uses` to its strictest use among some `nodes`, which stand in the use `around`.
fn note_uses(text: &[u8], nodes: &[TexNode], around: ParameterUse, uses: &mut [Option<ParameterUse>; MAX_PARAMETERS]) {
    for node in nodes {
        let within = match node.kind {
            NodeKind::Formula { .. } | NodeKind::Environment(Holds::Picture) => ParameterUse::Data,
            // Old words beside the new ones would burst a box that cannot wrap.
            NodeKind::Command(TexRole::Holder) if node.is_named("hbox mbox") => ParameterUse::Data,
            NodeKind::Command(TexRole::Unknown) | NodeKind::Environment(Holds::Unknown) => ParameterUse::Unknown,
            NodeKind::Argument(ReadAs::Data) if around != ParameterUse::Unknown => ParameterUse::Data,
            _ => ParameterUse::Text,
        };
        if !node.children.is_empty() {
            note_uses(text, &node.children, around.max(within), uses);
            continue;
        }
        // Addresses, lengths and definitions are not parsed, and may hold parameters too.
        let usage = if node.kind == NodeKind::Sign { around } else { ParameterUse::Data };
        let source = if node.kind == NodeKind::Comment { &[] } else { node.source(text) };
        for two in source.windows(2) {
            if let &[b'#', digit @ b'1'..=b'9'] = two {
                let known = &mut uses[usize::from(digit - b'1')];
                *known = Some(usage).max(*known);
            }
        }
    }
}

/// The kind of an environment whose definition opens with these nodes: that of what they leave open.
pub(super) fn environment_kind(opening: &[TexNode]) -> NodeKind {
    let mut kind = NodeKind::Environment(Holds::Text);
    for node in opening {
        kind = match node.kind {
            NodeKind::Environment(_) if !node.is_closed() => match environment_kind(node.body()) {
                NodeKind::Environment(Holds::Text) => node.kind,
                inner => inner,
            },
            NodeKind::Formula { .. } if !node.is_closed() => NodeKind::Formula { is_display: true },
            NodeKind::Verbatim { .. } if !node.is_closed() => node.kind,
            NodeKind::Command(_) if node.is_named("verbatim Verbatim alltt") => NodeKind::Verbatim { is_display: true },
            NodeKind::Command(_) if node.is_named("comment") => NodeKind::Comment,
            NodeKind::Command(_) if node.is_named("equation align eqnarray") => NodeKind::Formula { is_display: true },
            NodeKind::Command(_) if node.is_named("tabular halign") => NodeKind::Environment(Holds::Unknown),
            NodeKind::Command(_) if node.is_named("list trivlist itemize enumerate") => {
                NodeKind::Environment(Holds::List)
            }
            _ => kind,
        };
    }
    kind
}
