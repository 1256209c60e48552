//! Decides for each node whether it is one atom, and of which class, or holds text that can be marked by itself.

use bstr::ByteSlice;

use super::{Cutter, DOCUMENT};
use crate::render::latex::atom::{Class, Room};
use crate::structure::latex::{self, Holds, NodeKind, TexNode, TexRole};
use crate::text;

impl<'a> Cutter<'a, '_> {
    pub fn add_to_preamble(&mut self, node: &TexNode<'a>) {
        match node.kind {
            NodeKind::Comment | NodeKind::Break => {}
            NodeKind::Text if text::is_blank(node.source(self.atoms.text)) => {}
            NodeKind::Command(TexRole::Document) => {
                self.push_node(Class::Silent, node);
                self.scope = DOCUMENT;
                self.atoms.body_start = self.atoms.list.len();
            }
            NodeKind::Command(TexRole::FrontMatter | TexRole::Unknown) if node.text_argument().is_some() => {
                self.enter_command(node)
            }
            NodeKind::Environment(Holds::Text) => self.enter(node, Room::Paragraphs),
            _ => self.push_node(Class::Silent, node),
        }
    }

    pub fn add(&mut self, node: &TexNode<'a>) {
        match node.kind {
            NodeKind::Comment => {}
            NodeKind::Break => self.push_node(Class::Break, node),
            // Every sign but `&` has been taken as part of a word.
            NodeKind::Sign => self.push_node(Class::CellEnd, node),
            NodeKind::Group if node.inner.is_empty() => {}
            NodeKind::Group if matches!(self.room(), Room::Paragraphs | Room::List) => {
                self.enter(node, Room::Paragraphs)
            }
            NodeKind::Group => self.enter(node, Room::Phrase),
            NodeKind::Formula { .. } if !node.is_closed() => self.push_node(Class::Silent, node),
            NodeKind::Formula { .. } if has_free_rows(node) => self.enter_rows(node),
            NodeKind::Verbatim { .. } if node.is_named("filecontents CCSXML") => self.push_node(Class::Silent, node),
            NodeKind::Formula { is_display } | NodeKind::Verbatim { is_display } => {
                self.push_node(if is_display { Class::Block } else { Class::Inline }, node);
            }
            NodeKind::Environment(body) => self.add_environment(node, body),
            NodeKind::Command(role) => self.add_command(node, role),
            NodeKind::Text | NodeKind::Argument(_) => self.add_all(&node.children),
        }
    }

    fn add_environment(&mut self, node: &TexNode<'a>, body: Holds) {
        if body == Holds::Picture && node.is_closed() {
            self.push_node(Class::Picture, node);
        } else if let Some(room) = self.room_in(node, body) {
            self.enter(node, room);
        } else {
            self.push_node(Class::Block, node);
        }
    }

    /// What an environment takes, going by its name or else by what it holds. `None` if it must be marked whole.
    fn room_in(&self, environment: &TexNode, body: Holds) -> Option<Room> {
        let text = self.atoms.text;
        let held = environment.body();
        let has_sign = |sign: &[u8]| held.iter().any(|node| node.kind == NodeKind::Sign && node.source(text) == sign);
        // It is a formula, whatever its definition seemed to say.
        if self.macros.defines_environment(environment.name) && has_sign(b"_") {
            return None;
        }
        let is_words = || held.iter().all(|node| node.kind == NodeKind::Text) || latex::is_phrase(text, held);
        match body {
            Holds::Text if environment.is_named("frontmatter") => Some(Room::Unknown),
            Holds::Text => Some(Room::Paragraphs),
            Holds::List if environment.is_named("algorithmic") => Some(Room::Unknown),
            Holds::List => Some(Room::List),
            Holds::Lines => Some(Room::Lines),
            Holds::Table => Some(Room::Table),
            _ if has_sign(b"^") || has_sign(b"_") => None,
            _ if has_sign(b"&") || !environment.is_closed() => Some(Room::Unknown),
            _ if held.iter().any(|node| node.kind == NodeKind::Command(TexRole::Item)) => Some(Room::List),
            _ => is_words().then_some(Room::Unknown),
        }
    }

    /// Whether `\\` may end a row here.
    fn may_be_in_table(&self) -> bool {
        matches!(self.room(), Room::Table | Room::Unknown)
    }

    fn add_command(&mut self, node: &TexNode<'a>, role: TexRole) {
        let class = match role {
            TexRole::Layout if node.is_named("protect global long expandafter noexpand") => {
                self.prefix.get_or_insert(node.bytes.start);
                return;
            }
            TexRole::Space => {
                self.is_spaced = true;
                return;
            }
            TexRole::Layout if node.name == b"par" => Class::Break,
            TexRole::Item if node.text_argument().is_some() => {
                self.push(Class::Item, node.bytes.start..node.inner.start, node.kind, node.name, node.name.into());
                return self.enter_arguments(node, node.inner.start);
            }
            TexRole::Item => Class::Item,
            TexRole::LineBreak if self.may_be_in_table() && !node.is_named("newline linebreak") => Class::RowEnd,
            TexRole::Macro | TexRole::Unknown if self.holds_phrase(node) => return self.enter_command(node),
            TexRole::Macro
            | TexRole::Reference
            | TexRole::Citation
            | TexRole::Address
            | TexRole::Symbol
            | TexRole::Accent => Class::Inline,
            TexRole::Graphic => return self.add_figure(node),
            TexRole::Include if node.is_named("lstinputlisting verbatiminput VerbatimInput inputminted") => {
                Class::Block
            }
            TexRole::Unknown if self.may_colour(node) => Class::Block,
            TexRole::Unknown => Class::Silent,
            _ if node.text_argument().is_some() => return self.enter_command(node),
            _ => Class::Silent,
        };
        self.push_node(class, node);
    }

    /// A figure is known by its content, if that is at hand. Its size and other options print nothing by themselves.
    fn add_figure(&mut self, node: &TexNode<'a>) {
        let text = self.atoms.text;
        let file = node.arguments().last().map_or(node.bytes.end..node.bytes.end, |file| file.inner.clone());
        let spelling = match self.paper.hash_of_file(&text[file.clone()]) {
            // It is padded, so that it weighs enough to be a move by itself.
            Some(hash) => format!("{hash:048}").into_bytes(),
            None => text[file.clone()].into(),
        };
        self.push(Class::Picture, node.bytes.clone(), node.kind, node.name, spelling);
        let options = text[node.bytes.start..file.start].iter().copied().filter(|byte| !byte.is_ascii_whitespace());
        self.push(Class::Silent, node.bytes.end..node.bytes.end, node.kind, node.name, options.collect());
    }

    fn holds_phrase(&self, command: &TexNode) -> bool {
        command.text_arguments().any(|argument| latex::is_phrase(self.atoms.text, &argument.children))
    }

    /// An unknown command may be a condition, whose other branch skips the end of the colour, or a rule of a table.
    fn may_colour(&self, command: &TexNode) -> bool {
        let is_condition = command.name.starts_with(b"if") && command.children.is_empty();
        let is_within_row = self.atoms.list.last().is_some_and(|last| last.class == Class::CellEnd || last.prints());
        let ends_row = self.macros.body(command.name).is_some_and(|body| body.contains_str("\\\\"));
        let has_rows = self.may_be_in_table() && self.atoms.scopes[self.scope].name != b"algorithmic";
        let may_stand_between_rows = has_rows && (!is_within_row || ends_row);
        !is_condition && !may_stand_between_rows
    }
}

/// Whether a display has several rows, each of which can be coloured by itself.
fn has_free_rows(display: &TexNode) -> bool {
    let must_come_first = |node: &TexNode| {
        matches!(node.kind, NodeKind::Command(TexRole::Rule | TexRole::Span))
            || node.is_named("intertext shortintertext")
    };
    display.is_named("align flalign alignat eqnarray gather")
        && display.body().iter().any(|node| node.kind == NodeKind::Command(TexRole::LineBreak))
        && !display.body().iter().any(must_come_first)
}
