//! Decides for each node whether it is one atom, and of which class, or holds text that can be marked by itself.

use super::{Cutter, DOCUMENT};
use crate::render::latex::atom::{Class, Room};
use crate::structure::latex::{self, Body, Content, Kind, Node, Role};
use crate::text;

impl<'a> Cutter<'a, '_> {
    pub fn add_to_preamble(&mut self, node: &Node<'a>) {
        match node.kind {
            Kind::Comment | Kind::Break => {}
            Kind::Text if text::is_blank(&self.atoms.text[node.bytes.clone()]) => {}
            Kind::Command(Role::Document) => {
                self.push_node(Class::Silent, node);
                self.scope = DOCUMENT;
                self.atoms.body_start = self.atoms.list.len();
            }
            Kind::Command(Role::FrontMatter | Role::Unknown) if node.text_argument().is_some() => {
                self.enter_command(node)
            }
            Kind::Environment(Body::Text) => self.enter(node, Room::Flow),
            _ => self.push_node(Class::Silent, node),
        }
    }

    pub fn add(&mut self, node: &Node<'a>) {
        match node.kind {
            Kind::Comment => {}
            Kind::Break => self.push_node(Class::Break, node),
            Kind::Sign => self.push_node(Class::CellEnd, node),
            Kind::Group if node.inner.is_empty() => {}
            Kind::Group if matches!(self.room(), Room::Flow | Room::List) => self.enter(node, Room::Flow),
            Kind::Group => self.enter(node, Room::Phrase),
            Kind::Formula { .. } if !node.is_closed() => self.push_node(Class::Silent, node),
            Kind::Formula { .. } if has_free_rows(node) => self.enter_rows(node),
            Kind::Verbatim { .. } if node.is_named("filecontents CCSXML") => self.push_node(Class::Silent, node),
            Kind::Formula { is_display } | Kind::Verbatim { is_display } => {
                self.push_node(if is_display { Class::Block } else { Class::Inline }, node);
            }
            Kind::Environment(body) => self.add_environment(node, body),
            Kind::Command(role) => self.add_command(node, role),
            Kind::Text | Kind::Argument(_) => self.add_all(&node.children),
        }
    }

    fn add_environment(&mut self, node: &Node<'a>, body: Body) {
        let holds = |is_wanted: &dyn Fn(&Node) -> bool| node.body().iter().any(is_wanted);
        let is_sign = |child: &Node, signs: &[u8]| {
            child.kind == Kind::Sign && signs.contains(&self.atoms.text[child.bytes.start])
        };
        let room = match body {
            Body::Picture if node.is_closed() => return self.push_node(Class::Picture, node),
            _ if self.macros.defines_environment(node.name) && holds(&|child| is_sign(child, b"_")) => {
                return self.push_node(Class::Block, node);
            }
            Body::Text if node.is_named("frontmatter") => Room::Guarded,
            Body::Text => Room::Flow,
            Body::List if node.is_named("algorithmic") => Room::Guarded,
            Body::List => Room::List,
            Body::Lines => Room::Lines,
            Body::Table => Room::Table,
            _ if holds(&|child| is_sign(child, b"^_")) => return self.push_node(Class::Block, node),
            _ if holds(&|child| is_sign(child, b"&")) || !node.is_closed() => Room::Guarded,
            _ if holds(&|child| child.kind == Kind::Command(Role::Item)) => Room::List,
            _ if latex::is_phrase(self.atoms.text, node.body()) || !holds(&|child| child.kind != Kind::Text) => {
                Room::Guarded
            }
            _ => return self.push_node(Class::Block, node),
        };
        self.enter(node, room);
    }

    fn add_command(&mut self, node: &Node<'a>, role: Role) {
        let is_in_grid = matches!(self.room(), Room::Table | Room::Guarded);
        let class = match role {
            Role::Layout if node.is_named("protect global long expandafter noexpand") => {
                self.prefix.get_or_insert(node.bytes.start);
                return;
            }
            Role::Space => return self.is_spaced = true,
            Role::Layout if node.name == b"par" => Class::Break,
            Role::Item if node.text_argument().is_some() => {
                self.push(Class::Item, node.bytes.start..node.inner.start, node.kind, node.name, node.name.into());
                return self.enter_arguments(node, node.inner.start);
            }
            Role::Item => Class::Item,
            Role::LineBreak if is_in_grid && !node.is_named("newline linebreak") => Class::RowEnd,
            Role::Macro | Role::Unknown if self.holds_phrase(node) => return self.enter_command(node),
            Role::Macro | Role::Reference | Role::Citation | Role::Address | Role::Symbol | Role::Accent => {
                Class::Inline
            }
            Role::Graphic => return self.add_figure(node),
            Role::Include if node.is_named("lstinputlisting verbatiminput VerbatimInput inputminted") => Class::Block,
            Role::Unknown if self.may_colour(node) => Class::Block,
            Role::Unknown => Class::Silent,
            _ if node.text_argument().is_some() => return self.enter_command(node),
            _ => Class::Silent,
        };
        self.push_node(class, node);
    }

    /// A figure is known by its content, if that is at hand. Its size and other options print nothing by themselves.
    fn add_figure(&mut self, node: &Node<'a>) {
        let text = self.atoms.text;
        let file = node.arguments().last().map_or(node.bytes.end..node.bytes.end, |file| file.inner.clone());
        let content = self.paper.hash_of_file(&text[file.clone()]);
        let spelling = content.map_or_else(|| text[file.clone()].into(), |hash| format!("{hash:048}").into_bytes());
        self.push(Class::Picture, node.bytes.clone(), node.kind, node.name, spelling);
        let options = text[node.bytes.start..file.start].iter().copied().filter(|byte| !byte.is_ascii_whitespace());
        self.push(Class::Silent, node.bytes.end..node.bytes.end, node.kind, node.name, options.collect());
    }

    fn holds_phrase(&self, command: &Node) -> bool {
        let is_phrase = |argument: &Node| {
            argument.kind == Kind::Argument(Content::Text) && latex::is_phrase(self.atoms.text, &argument.children)
        };
        command.arguments().iter().any(is_phrase)
    }

    /// An unknown command may be a condition, whose other branch skips the end of the colour, or a rule of a table.
    fn may_colour(&self, command: &Node) -> bool {
        let is_condition = command.name.starts_with(b"if") && command.children.is_empty();
        let is_within_row = self.atoms.list.last().is_some_and(|last| last.class == Class::CellEnd || last.prints());
        let ends_row = self.macros.body(command.name).is_some_and(|body| body.windows(2).any(|two| two == b"\\\\"));
        let is_in_grid =
            matches!(self.room(), Room::Table | Room::Guarded) && self.atoms.scopes[self.scope].name != b"algorithmic";
        !is_condition && (!is_in_grid || (is_within_row && !ends_row))
    }
}

/// Whether a display has several rows, each of which can be coloured by itself.
fn has_free_rows(display: &Node) -> bool {
    let must_come_first = |node: &Node| {
        matches!(node.kind, Kind::Command(Role::Rule | Role::Span)) || node.is_named("intertext shortintertext")
    };
    display.is_named("align flalign alignat eqnarray gather")
        && display.body().iter().any(|node| node.kind == Kind::Command(Role::LineBreak))
        && !display.body().iter().any(must_come_first)
}
