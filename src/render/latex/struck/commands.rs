//! Writes deleted commands and drawings: as what they printed where that is safe, and otherwise as their source.

use bstr::ByteSlice;
use foldhash::HashSet;

use super::{MAX_LAYERS, Striker, StruckRun};
use crate::structure::latex::{NodeKind, TexNode, TexRole};

/// Commands of packages that only print their arguments, and can be run again if the new paper uses them too.
const HARMLESS: &str = "SI si num qty unit ang SIrange numrange ce ding checkmark euro";

impl Striker<'_> {
    /// A drawing is not drawn again, but the words in it are given: `[drawing: inlet, outlet]`.
    pub(super) fn add_drawing(&self, text: &[u8], drawing: &TexNode, out: &mut StruckRun) {
        out.word(b"[drawing");
        let mut seen = HashSet::default();
        drawing.for_each(&mut |node| {
            let is_braced =
                matches!(node.kind, NodeKind::Group | NodeKind::Argument(_)) && text[node.bytes.start] == b'{';
            let label = &text[node.inner.clone()];
            if is_braced && is_plain_words(label) && seen.insert(label) {
                out.word(if seen.len() == 1 { b":" } else { b"," });
                out.space();
                self.add_text(label.trim_ascii(), out);
            }
        });
        out.word(b"]");
    }

    pub(super) fn add_command(&mut self, text: &[u8], command: &TexNode, role: TexRole, out: &mut StruckRun) {
        if let Some(expansion) = self.old_macros.substitute(text, command)
            && self.layers < MAX_LAYERS
            && expansion.len() < self.bytes_left
        {
            self.bytes_left -= expansion.len() + 1;
            self.layers += 1;
            self.add_source(&expansion, out);
            self.layers -= 1;
            return;
        }
        let source = command.source(text);
        // The author wrote it just here. The name of a command within a macro would tell a reader nothing.
        let is_outermost = self.layers == 0;
        match role {
            TexRole::Symbol | TexRole::Accent => out.word(&self.alphabet.word(source)),
            TexRole::Space | TexRole::LineBreak => out.space(),
            TexRole::Item => out.end_paragraph(),
            TexRole::Font => out.face = out.face.with(command.name),
            TexRole::Layout | TexRole::Label | TexRole::Definition | TexRole::Rule | TexRole::Document => {}
            _ if self.can_run_again(text, command, role) => out.word(&[b"\\protect", source].concat()),
            TexRole::Citation => self.add_citation(text, command, out),
            TexRole::Reference => self.add_bracketed("", command.last_argument(text), out),
            TexRole::Graphic => self.add_bracketed("old figure: ", command.last_argument(text), out),
            TexRole::Address => self.add_typed(command.last_argument(text), out),
            TexRole::Unknown | TexRole::Include if is_outermost && !self.old_macros.defines(command.name) => {
                self.add_typed(source, out);
            }
            TexRole::Macro | TexRole::Unknown if is_outermost && command.children.is_empty() => {
                self.add_typed(source, out)
            }
            TexRole::Macro | TexRole::Unknown if is_outermost => {
                self.add_arguments(text, command, command.arguments(), out)
            }
            _ => self.add_arguments(text, command, command.text_arguments(), out),
        }
    }

    /// Whether a command is sure to print in the new paper, and to do nothing else.
    fn can_run_again(&self, text: &[u8], command: &TexNode, role: TexRole) -> bool {
        let source = command.source(text);
        let is_harmless = match role {
            TexRole::Reference => self.new.labels.contains(command.last_argument(text)),
            TexRole::Unknown => command.is_named(HARMLESS) && self.new.has_all_commands(source),
            _ => false,
        };
        is_harmless && self.new.can_run(command.name) && source.find_byteset(b"%#\n\r").is_none()
    }

    /// Adds some `arguments` of a command, in the face that it sets.
    fn add_arguments<'n>(
        &mut self,
        text: &[u8],
        command: &TexNode,
        arguments: impl IntoIterator<Item = &'n TexNode<'n>>,
        out: &mut StruckRun,
    ) {
        let outer_face = out.face;
        out.face = outer_face.with(command.name);
        for (index, argument) in arguments.into_iter().enumerate() {
            if index > 0 || command.kind == NodeKind::Command(TexRole::Note) {
                out.space();
            }
            self.add_nodes(text, &argument.children, out);
        }
        out.face = outer_face;
    }

    /// A citation is set again if the new paper still has all its works. Otherwise their keys are given.
    fn add_citation(&mut self, text: &[u8], command: &TexNode, out: &mut StruckRun) {
        let source = command.source(text);
        let keys = command.last_argument(text);
        let are_known = keys.split_str(",").all(|key| self.new.works.contains(key.trim_ascii()));
        let is_safe = source.find_byteset(b"%#").is_none() && self.new.has_all_commands(source);
        if are_known && is_safe && self.new.can_run(command.name) {
            out.citation(&source.replace("\r", "").replace("\n", " "));
            return;
        }
        out.word(b"[");
        // As the `p. 3` of `\cite[p. 3]{key}`.
        let notes = command.arguments().split_last().map_or(&[][..], |(_keys, notes)| notes);
        for note in notes.iter().filter(|note| !note.inner.is_empty()) {
            self.add_nodes(text, &note.children, out);
            out.space();
        }
        self.add_typed(keys, out);
        out.word(b"]");
    }

    fn add_bracketed(&self, lead: &str, name: &[u8], out: &mut StruckRun) {
        self.add_text(format!("[{lead}").as_bytes(), out);
        self.add_typed(name, out);
        out.word(b"]");
    }
}

/// Whether some source has letters, and no command, setting or formula.
fn is_plain_words(source: &[u8]) -> bool {
    source.find_byteset(b"\\{=;%$").is_none() && source.iter().any(u8::is_ascii_alphabetic)
}
