//! Writes a deleted formula as short formulas in a line, which have no number and can be struck out and wrapped.

use bstr::ByteSlice;
use foldhash::HashSet;

use super::inventory::command_names;
use super::line::Struck;
use super::struck::Striker;
use crate::structure::latex::{self, Kind, Node, Role, append};

/// A piece of a formula ends at the next relation or operator once it has this much source.
const MIN_PIECE: usize = 24;
const OPERATORS: &str = "le leq ge geq ne neq approx equiv sim propto to in times cdot quad qquad wedge vee land lor";
/// Commands that only make sense in a display, and print nothing of the formula.
const DROPPED: &str = "tag nonumber notag displaybreak allowdisplaybreaks qedhere eqno leqno noalign vspace numberthis";
/// Environments that only arrange the rows of a display.
const ARRANGEMENTS: &str = "split aligned gathered multlined";
/// What these do reaches to the end of the formula, so it cannot be cut.
const FAR_REACHING: &str = "over choose atop rm bf it cal sf tt color begingroup bgroup";

struct Pieces<'p> {
    out: &'p mut Struck,
    is_display: bool,
    may_cut: bool,
    piece: Vec<u8>,
    /// How many `\left` are open.
    depth: isize,
    /// Whether the last thing may be waiting for an argument.
    awaits: bool,
}

impl Striker<'_> {
    pub fn add_formula(&mut self, text: &[u8], formula: &Node, is_display: bool, out: &mut Struck) {
        let inner = &text[formula.inner.clone()];
        let wanted = self.macros_to_expand(inner);
        let source = [b"\\[", &self.old_macros.expand_where(inner, &|name| wanted.contains(name))[..], b"\\]"].concat();
        let tree = latex::parse(&source, std::mem::take(&mut self.old_macros));
        self.old_macros = tree.macros;
        if is_display {
            out.start_display();
        }
        match &tree.nodes[..] {
            [whole] if whole.is_closed() && self.is_safe(&source, whole) => {
                let face = std::mem::take(&mut out.face);
                let may_cut = !whole.children.iter().any(|node| node.is_named(FAR_REACHING));
                let mut pieces = Pieces { out, is_display, may_cut, piece: Vec::new(), depth: 0, awaits: false };
                self.add_terms(&source, &whole.children, &mut pieces);
                pieces.flush();
                out.face = face;
            }
            _ => self.add_typed(inner.trim_ascii(), out),
        }
        if is_display {
            out.end_display();
        }
    }

    /// The old macros under a formula that the new paper lacks or defines otherwise, or that hide its structure.
    fn macros_to_expand(&self, source: &[u8]) -> HashSet<Vec<u8>> {
        let mut wanted = HashSet::default();
        let mut seen = HashSet::default();
        let mut unseen: Vec<&[u8]> = command_names(source).collect();
        while let Some(name) = unseen.pop() {
            let Some(body) = self.old_macros.body(name).filter(|_| seen.insert(name)) else { continue };
            unseen.extend(command_names(body));
            let is_balanced = body.find_iter("\\left").count() == body.find_iter("\\right").count();
            let hides_structure =
                body.contains(&b'&') || body.contains_str("\\\\") || body.contains_str("\\label") || !is_balanced;
            if hides_structure || self.new.macros.body(name) != Some(body) || self.new.defines_late(name) {
                wanted.insert(name.to_vec());
            }
        }
        wanted
    }

    /// Whether a formula can be set within an argument in the new paper. Notes the commands that need a stand-in.
    fn is_safe(&mut self, source: &[u8], formula: &Node) -> bool {
        let mut is_safe = source.is_ascii() || self.alphabet.has_old_packages;
        for child in &formula.children {
            // A formula directly within another means that an environment went in and out of them.
            is_safe &= !matches!(child.kind, Kind::Formula { .. }) || child.name == b"ensuremath";
            child.walk(&mut |node| {
                is_safe &= match node.kind {
                    Kind::Verbatim { .. } | Kind::Break | Kind::Formula { is_display: true } => false,
                    Kind::Command(Role::Definition | Role::Graphic | Role::Include) => false,
                    Kind::Command(_) if node.is_named("= < + kill") => false,
                    Kind::Sign => !b"#{}".contains(&source[node.bytes.start]),
                    Kind::Environment(_) => {
                        let is_from_package =
                            self.alphabet.has_old_packages && !self.old_macros.defines_environment(node.name);
                        node.is_closed() && (is_from_package || node.name == b"array" || self.new.can_run(node.name))
                    }
                    Kind::Command(_) => {
                        !self.new.defines_late(node.name) && !source[node.bytes.start..].starts_with(b"\\end{")
                    }
                    _ => true,
                };
                true
            });
        }
        let is_gone = |name: &&[u8]| {
            !self.new.can_run(name) && !self.new.macros.defines(name) && !matches!(*name, b"begin" | b"end")
        };
        if is_safe {
            self.gone.extend(command_names(source).filter(is_gone).map(<[u8]>::to_vec));
        }
        is_safe
    }

    fn add_terms(&mut self, text: &[u8], nodes: &[Node], pieces: &mut Pieces) {
        let mut is_number = false;
        for node in nodes {
            let source = &text[node.bytes.clone()];
            is_number |= node.is_named("eqno leqno");
            match node.kind {
                _ if is_number || node.is_named(DROPPED) => {}
                Kind::Comment | Kind::Command(Role::Label | Role::Rule) => {}
                Kind::Sign if source == b"&" => {}
                Kind::Command(Role::LineBreak) => pieces.end_row(),
                Kind::Command(_) if node.is_named("intertext shortintertext") => {
                    pieces.end_row();
                    self.add_nodes(text, &node.children, pieces.out);
                    pieces.end_row();
                }
                Kind::Environment(_) if node.is_named(ARRANGEMENTS) && pieces.depth == 0 && !pieces.awaits => {
                    self.add_terms(text, node.body(), pieces);
                }
                Kind::Text => pieces.add_text(source),
                _ => {
                    if node.is_named(OPERATORS) {
                        pieces.offer_cut();
                    }
                    pieces.depth += isize::from(node.name == b"left") - isize::from(node.name == b"right");
                    append(&mut pieces.piece, &without_comments(text, node));
                    pieces.awaits = matches!(source, b"^" | b"_")
                        || node.is_named("not frac stackrel overset underset mathrel mathbin");
                }
            }
        }
    }
}

impl Pieces<'_> {
    fn add_text(&mut self, source: &[u8]) {
        for (at, &byte) in source.iter().enumerate() {
            if b"=+-<>".contains(&byte) {
                self.offer_cut();
            }
            if byte.is_ascii_whitespace() {
                self.piece.extend(self.piece.last().is_some_and(|&last| last != b' ').then_some(b' '));
                continue;
            }
            if at == 0 {
                append(&mut self.piece, &[byte])
            } else {
                self.piece.push(byte)
            }
            self.awaits = b"=+-<>(:".contains(&byte);
        }
    }

    fn offer_cut(&mut self) {
        if self.may_cut && self.depth == 0 && !self.awaits && self.piece.len() >= MIN_PIECE {
            self.flush();
            self.out.allow_break(true);
            self.piece.extend(b"{}");
        }
    }

    fn end_row(&mut self) {
        if self.depth == 0 {
            self.flush();
            if self.is_display { self.out.start_display() } else { self.out.space() }
        }
    }

    fn flush(&mut self) {
        let piece = std::mem::take(&mut self.piece);
        if !piece.trim_ascii().is_empty() {
            let style = if self.is_display { "\\displaystyle " } else { "" };
            self.out.word(&[b"$", style.as_bytes(), &piece, b"$"].concat());
        }
    }
}

/// A node's source on one line.
fn without_comments(text: &[u8], node: &Node) -> Vec<u8> {
    let mut source = Vec::new();
    let mut copied = node.bytes.start;
    node.walk(&mut |inner| {
        if inner.kind == Kind::Comment {
            append(&mut source, &text[copied..inner.bytes.start]);
            copied = inner.bytes.end;
        }
        true
    });
    append(&mut source, &text[copied..node.bytes.end]);
    // A comment between a command and its argument is no node.
    let lines = source.lines().map(|line| {
        let comment = (0..line.len()).find(|&at| line[at] == b'%' && !line[..at].ends_with(b"\\"));
        &line[..comment.unwrap_or(line.len())]
    });
    let ending = if crate::text::lines::ends_line(&source) { " " } else { "" };
    [&bstr::join(" ", lines)[..], ending.as_bytes()].concat()
}
