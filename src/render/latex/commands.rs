//! Writes deleted commands and drawings: as what they printed where that is safe, and otherwise as their source.

use bstr::ByteSlice;
use foldhash::HashSet;

use super::line::Struck;
use super::struck::{MAX_LAYERS, Striker};
use crate::structure::latex::{Content, Kind, Node, Role};

/// Commands of packages that only print their arguments, and can be run again if the new paper uses them too.
const HARMLESS: &str = "SI si num qty unit ang SIrange numrange ce ding checkmark euro";

impl Striker<'_> {
    /// A drawing is not drawn again, but the words in it are given.
    pub fn add_drawing(&mut self, text: &[u8], drawing: &Node, out: &mut Struck) {
        out.word(b"[drawing");
        let mut seen = HashSet::default();
        drawing.walk(&mut |node| {
            let is_label = matches!(node.kind, Kind::Group | Kind::Argument(_)) && text[node.bytes.start] == b'{';
            let label = &text[node.inner.clone()];
            let is_plain =
                is_label && label.find_byteset(b"\\{=;%$").is_none() && label.iter().any(u8::is_ascii_alphabetic);
            if is_plain && seen.insert(label) {
                out.word(if seen.len() == 1 { b":" } else { b"," });
                out.space();
                self.add_text(label.trim_ascii(), out);
            }
            true
        });
        out.word(b"]");
    }

    pub fn add_command(&mut self, text: &[u8], node: &Node, role: Role, out: &mut Struck) {
        let source = &text[node.bytes.clone()];
        let last = node.arguments().last().map_or(&[][..], |last| &text[last.inner.clone()]);
        if let Some(expansion) = self
            .old_macros
            .substitute(text, node)
            .filter(|expansion| self.depth < MAX_LAYERS && expansion.len() < self.budget)
        {
            self.budget -= expansion.len() + 1;
            self.depth += 1;
            self.add_source(&expansion, out);
            self.depth -= 1;
            return;
        }
        let is_plain = source.find_byteset(b"%#\n\r").is_none();
        match role {
            Role::Symbol | Role::Accent => out.word(&self.alphabet.word(source)),
            Role::Space | Role::LineBreak => out.space(),
            Role::Item => out.end_paragraph(),
            Role::Font => out.face = out.face.with(node.name),
            Role::Layout | Role::Label | Role::Definition | Role::Rule | Role::Document => {}
            Role::Reference if is_plain && self.new.can_run(node.name) && self.new.labels.contains(last) => {
                out.word(&[b"\\protect", source].concat())
            }
            Role::Citation => self.add_citation(text, node, last, out),
            Role::Reference => self.add_bracketed("", last, out),
            Role::Graphic => self.add_bracketed("old figure: ", last, out),
            Role::Address => self.add_typed(last, out),
            Role::Unknown
                if is_plain
                    && node.is_named(HARMLESS)
                    && self.new.can_run(node.name)
                    && self.new.has_all_commands(source) =>
            {
                out.word(&[b"\\protect", source].concat());
            }
            // The name of a command within a macro would tell its reader nothing.
            Role::Unknown | Role::Include if self.depth == 0 && !self.old_macros.defines(node.name) => {
                self.add_typed(source, out)
            }
            Role::Macro | Role::Unknown if self.depth == 0 && node.children.is_empty() => self.add_typed(source, out),
            _ => {
                let shows_data = self.depth == 0 && matches!(role, Role::Macro | Role::Unknown);
                let outer_face = out.face;
                out.face = outer_face.with(node.name);
                let shown = node
                    .arguments()
                    .iter()
                    .filter(|argument| shows_data || argument.kind == Kind::Argument(Content::Text));
                for (index, argument) in shown.enumerate() {
                    if index > 0 || role == Role::Note {
                        out.space();
                    }
                    self.add_nodes(text, &argument.children, out);
                }
                out.face = outer_face;
            }
        }
    }

    /// A citation is set again if the new paper still has all its works. Otherwise their keys are given.
    fn add_citation(&mut self, text: &[u8], node: &Node, keys: &[u8], out: &mut Struck) {
        let source = &text[node.bytes.clone()];
        let are_known = keys.split_str(",").all(|key| self.new.works.contains(key.trim_ascii()));
        let is_safe = source.find_byteset(b"%#").is_none() && self.new.has_all_commands(source);
        if are_known && is_safe && self.new.can_run(node.name) {
            return out.citation(&source.replace("\r", "").replace("\n", " "));
        }
        let notes = node.arguments().iter().rev().skip(1).rev();
        out.word(b"[");
        for note in notes.filter(|note| !note.inner.is_empty()) {
            self.add_nodes(text, &note.children, out);
            out.space();
        }
        self.add_typed(keys, out);
        out.word(b"]");
    }

    fn add_bracketed(&self, lead: &str, name: &[u8], out: &mut Struck) {
        self.add_text(format!("[{lead}").as_bytes(), out);
        self.add_typed(name, out);
        out.word(b"]");
    }
}
