//! Cuts a paper into atoms. It goes into an argument or environment only where that is known to hold text.

use std::ops::Range;

use foldhash::HashMap;

use super::atom::{Atom, Atoms, Class, Room, Scope};
use super::{Sides, spelling, words};
use crate::input::flatten::Paper;
use crate::pair::Pair;
use crate::structure::latex::{self, Body, Content, Kind, Macros, Node, Role, Tree};
use crate::{Papers, text};

/// The scope of the preamble. That of the document follows.
const PREAMBLE: usize = 0;
const DOCUMENT: usize = 1;

struct Cutter<'a, 'k> {
    atoms: Atoms<'a>,
    paper: &'a Paper,
    macros: Macros,
    keys: &'k mut HashMap<(Class, Vec<u8>), u32>,
    scope: usize,
    is_spaced: bool,
    /// Where a command such as `\protect` starts, which belongs to the next atom.
    prefix: Option<usize>,
    /// Letters, accents and signs that have followed each other without a space.
    run: Option<Range<usize>>,
}

pub(super) fn both<'a>(papers: &'a Papers, trees: &Pair<Tree<'a>>) -> Sides<'a> {
    let mut keys = HashMap::default();
    Pair::from_fn(|side| {
        let root = |room| Scope { room, kind: Kind::Command(Role::Document), name: &[], parent: None, atoms: 0..0 };
        let scopes = vec![root(Room::Preamble), root(Room::Flow)];
        let atoms = Atoms { text: &papers.sides[side].text, list: Vec::new(), scopes, body_start: 0 };
        let macros = trees[side].macros.clone();
        let mut cutter = Cutter {
            atoms,
            paper: &papers.sides[side],
            macros,
            keys: &mut keys,
            scope: PREAMBLE,
            is_spaced: false,
            prefix: None,
            run: None,
        };
        cutter.add_all(&trees[side].nodes);
        cutter.finish()
    })
}

impl<'a> Cutter<'a, '_> {
    /// Every paper ends with an atom, so that there is a place after all its text.
    fn finish(mut self) -> Atoms<'a> {
        let is_ended = self.atoms.list.last().is_some_and(|last| last.kind == Kind::Command(Role::Document));
        if !is_ended || self.atoms.list.len() == self.atoms.body_start {
            let end = self.atoms.text.len();
            self.push(Class::Silent, end..end, Kind::Command(Role::Document), b"document", b"\\end{document}".into());
        }
        self.atoms
    }

    fn room(&self) -> Room {
        self.atoms.scopes[self.scope].room
    }

    fn push(&mut self, class: Class, bytes: Range<usize>, kind: Kind, name: &'a [u8], spelling: Vec<u8>) {
        let bytes = self.prefix.take().unwrap_or(bytes.start)..bytes.end;
        let size = spelling.len();
        let fresh = self.keys.len() as u32;
        let key = *self.keys.entry((class, spelling)).or_insert(fresh);
        let is_spaced = std::mem::take(&mut self.is_spaced);
        self.atoms.list.push(Atom {
            bytes,
            class,
            key,
            size,
            scope: self.scope,
            kind,
            name,
            is_spaced,
            is_bound: false,
        });
    }

    fn push_node(&mut self, class: Class, node: &Node<'a>) {
        let mut spelling = Vec::new();
        if class != Class::Break {
            spelling::spell(self.atoms.text, node.bytes.clone(), std::slice::from_ref(node), false, &mut spelling);
        }
        if node.kind == Kind::Command(Role::Macro) {
            // A number or name that a macro gives may have changed in its definition alone.
            let expansion = self.macros.expand(&self.atoms.text[node.bytes.clone()]);
            spelling.extend(spelling::printed_letters(&expansion));
        }
        self.push(class, node.bytes.clone(), node.kind, node.name, spelling);
    }

    fn add_all(&mut self, nodes: &[Node<'a>]) {
        let mut follows_script_sign = false;
        for node in nodes {
            let source = &self.atoms.text[node.bytes.clone()];
            let is_letter = match node.kind {
                Kind::Command(Role::Accent | Role::Symbol) => true,
                Kind::Sign => source != b"&",
                Kind::Group => follows_script_sign || (node.inner.is_empty() && self.run.is_some()),
                Kind::Command(_) => follows_script_sign,
                _ => false,
            };
            follows_script_sign = matches!(source, b"^" | b"_");
            match node.kind {
                _ if self.room() == Room::Preamble => self.add_to_preamble(node),
                _ if is_letter => self.extend_run(node.bytes.clone()),
                Kind::Text => self.add_text(node.bytes.clone()),
                _ => {
                    self.end_run();
                    self.add(node);
                }
            }
        }
        self.end_run();
    }

    fn add_text(&mut self, bytes: Range<usize>) {
        let mut at = bytes.start;
        for (index, run) in self.atoms.text[bytes].split(|&byte| words::is_space(byte)).enumerate() {
            if index > 0 {
                self.end_run();
                self.is_spaced = true;
            }
            if !run.is_empty() {
                self.extend_run(at..at + run.len());
            }
            at += run.len() + 1;
        }
    }

    fn extend_run(&mut self, bytes: Range<usize>) {
        self.run.get_or_insert(bytes.clone()).end = bytes.end;
    }

    fn end_run(&mut self) {
        let Some(run) = self.run.take() else { return };
        for piece in words::pieces(self.atoms.text, run) {
            self.push(Class::Word, piece.clone(), Kind::Text, &[], self.atoms.text[piece].into());
        }
    }

    fn add_to_preamble(&mut self, node: &Node<'a>) {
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

    fn add(&mut self, node: &Node<'a>) {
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
            _ if latex::is_phrase(self.atoms.text, node.body()) => Room::Guarded,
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
        if node.name == b"maketitle" && self.scope == DOCUMENT {
            self.atoms.body_start = self.atoms.list.len();
        }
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

    /// Goes into a group or an environment.
    fn enter(&mut self, node: &Node<'a>, room: Room) {
        let mut opener = node.bytes.start..node.inner.start;
        let title = node.arguments().iter().rposition(|argument| argument.kind == Kind::Argument(Content::Text));
        self.open(node, room, if title.is_some() { opener.start..opener.start } else { opener.clone() });
        if title.is_some() {
            opener.start = self.enter_each(node, opener.start);
            if !opener.is_empty() {
                self.push_edge(Class::Silent, node, opener);
                self.bind_last();
            }
        }
        self.add_all(node.body());
        self.close(node, node.inner.end..node.bytes.end);
    }

    fn enter_rows(&mut self, display: &Node<'a>) {
        self.open(display, Room::Rows, display.bytes.start..display.inner.start);
        let text = self.atoms.text;
        let is_filler = |node: &Node| node.kind == Kind::Comment || text::is_blank(&text[node.bytes.clone()]);
        for row in display.body().split(|node| node.kind == Kind::Command(Role::LineBreak)) {
            let (Some(first), Some(last)) =
                (row.iter().find(|node| !is_filler(node)), row.iter().rfind(|node| !is_filler(node)))
            else {
                continue;
            };
            let end =
                if last.kind == Kind::Text { text::trimmed(text, last.bytes.clone()).end } else { last.bytes.end };
            let mut spelling = Vec::new();
            spelling::spell(text, first.bytes.start..last.bytes.end, row, true, &mut spelling);
            self.push(Class::Block, first.bytes.start..end, display.kind, &[], spelling);
        }
        self.close(display, display.inner.end..display.bytes.end);
    }

    fn enter_command(&mut self, node: &Node<'a>) {
        self.enter_arguments(node, node.bytes.start);
    }

    /// Goes into a command's arguments of text. All else from `start` on opens or closes them.
    fn enter_arguments(&mut self, node: &Node<'a>, start: usize) {
        let end = self.enter_each(node, start);
        if end < node.bytes.end {
            // The arguments that follow belong to the last `Close`, or a mark could come between.
            let last = self.atoms.list.pop().expect("an argument was closed");
            let outer = std::mem::replace(&mut self.scope, last.scope);
            self.push_edge(Class::Close, node, last.bytes.start..node.bytes.end);
            self.scope = outer;
        }
    }

    /// Returns the end of the last.
    fn enter_each(&mut self, node: &Node<'a>, mut start: usize) -> usize {
        for argument in node.arguments().iter().filter(|argument| argument.kind == Kind::Argument(Content::Text)) {
            self.open(node, Room::Phrase, start..argument.inner.start);
            if start > node.bytes.start || matches!(node.kind, Kind::Environment(_)) {
                self.bind_last();
            }
            self.add_all(&argument.children);
            self.close(node, argument.inner.end..argument.bytes.end);
            start = argument.bytes.end;
        }
        start
    }

    fn bind_last(&mut self) {
        if let Some(last) = self.atoms.list.last_mut() {
            last.is_bound = true;
        }
    }

    fn open(&mut self, node: &Node<'a>, room: Room, bytes: Range<usize>) {
        self.push_edge(Class::Open, node, bytes);
        let first = self.atoms.list.len();
        let scope = Scope { room, kind: node.kind, name: node.name, parent: Some(self.scope), atoms: first..first };
        self.scope = self.atoms.scopes.len();
        self.atoms.scopes.push(scope);
    }

    fn close(&mut self, node: &Node<'a>, bytes: Range<usize>) {
        self.atoms.scopes[self.scope].atoms.end = self.atoms.list.len();
        self.push_edge(Class::Close, node, bytes);
        self.scope = self.atoms.scopes[self.scope].parent.unwrap_or(DOCUMENT);
    }

    fn push_edge(&mut self, class: Class, node: &Node<'a>, bytes: Range<usize>) {
        let mut spelling = node.name.to_vec();
        spelling::spell(self.atoms.text, bytes.clone(), &node.children, false, &mut spelling);
        self.push(class, bytes, node.kind, node.name, spelling);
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
