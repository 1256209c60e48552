//! Writes a deleted formula as short formulas in a line, which have no number and can be struck out and wrapped.

use bstr::ByteSlice;
use foldhash::HashSet;

use super::{Striker, StruckRun};
use crate::structure::latex::{NodeKind, TexMode, TexNode, TexRole, append, command_names};
use crate::text::lines;

/// A piece of a formula ends at the next relation or operator once it has this much source.
const MIN_PIECE: usize = 24;
const OPERATORS: &str = "le leq ge geq ne neq approx equiv sim propto to in times cdot quad qquad wedge vee land lor";
/// Commands that only make sense in a display, and print nothing of the formula.
const DROPPED: &str = "tag nonumber notag displaybreak allowdisplaybreaks qedhere noalign vspace numberthis";
/// Environments that only arrange the rows of a display.
const ARRANGEMENTS: &str = "split aligned gathered multlined";
/// What these do reaches to the end of the formula, so it cannot be cut.
const FAR_REACHING: &str = "over choose atop rm bf it cal sf tt color begingroup bgroup";
/// Commands whose argument may follow them without braces, so that no cut may come after them.
const TAKING_NEXT: &str = "not frac stackrel overset underset mathrel mathbin";

/// Cuts a formula into pieces, each of which is struck out as one word.
struct FormulaCutter<'p> {
    out: &'p mut StruckRun,
    is_display: bool,
    may_cut: bool,
    piece: Vec<u8>,
    /// How many `\left` are open.
    open_lefts: isize,
    /// Whether the last thing may be waiting for an argument or operand.
    awaits_operand: bool,
}

impl Striker<'_> {
    /// `body` is what stands between the formula's delimiters.
    pub(super) fn add_formula(&mut self, body: &[u8], is_display: bool, out: &mut StruckRun) {
        let wanted = self.macros_to_expand(body);
        let expanded = self.old_macros.expand_where(body, &|name| wanted.contains(name));
        let source = [b"\\[", &expanded[..], b"\\]"].concat();
        if is_display {
            out.start_display();
        }
        match &self.old_macros.read(&source, TexMode::Text)[..] {
            [formula] if formula.is_closed() && self.is_safe(&source, formula) => {
                self.note_gone_commands(&source);
                let face = std::mem::take(&mut out.face);
                let may_cut = !formula.children.iter().any(|node| node.is_named(FAR_REACHING));
                let mut cutter =
                    FormulaCutter { out, is_display, may_cut, piece: Vec::new(), open_lefts: 0, awaits_operand: false };
                self.add_terms(&source, &formula.children, &mut cutter);
                cutter.flush();
                out.face = face;
            }
            _ => self.add_typed(body.trim_ascii(), out),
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
            let Some(body) = self.old_macros.body(name) else { continue };
            if !seen.insert(name) {
                continue;
            }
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

    /// Whether a formula can be set within an argument in the new paper.
    fn is_safe(&self, source: &[u8], formula: &TexNode) -> bool {
        let mut is_safe = source.is_ascii() || self.alphabet.has_old_packages;
        for child in &formula.children {
            // A formula directly within another means that an environment went in and out of them.
            is_safe &= !matches!(child.kind, NodeKind::Formula { .. }) || child.name == b"ensuremath";
            child.for_each(&mut |node| is_safe &= self.is_safe_node(source, node));
        }
        is_safe
    }

    /// It does not look at the node's children.
    fn is_safe_node(&self, text: &[u8], node: &TexNode) -> bool {
        match node.kind {
            NodeKind::Verbatim { .. } | NodeKind::Break | NodeKind::Formula { is_display: true } => false,
            NodeKind::Command(TexRole::Definition | TexRole::Graphic | TexRole::Include) => false,
            // These belong to `tabbing`.
            NodeKind::Command(_) if node.is_named("= < + kill") => false,
            NodeKind::Command(_) => !self.new.defines_late(node.name) && !node.source(text).starts_with(b"\\end{"),
            NodeKind::Sign => !b"#{}".contains(&text[node.bytes.start]),
            NodeKind::Environment(_) => {
                let is_from_package = self.alphabet.has_old_packages && !self.old_macros.defines_environment(node.name);
                node.is_closed() && (is_from_package || node.name == b"array" || self.new.can_run(node.name))
            }
            _ => true,
        }
    }

    /// Notes the commands in some `source` that may need a stand-in.
    fn note_gone_commands(&mut self, source: &[u8]) {
        for name in command_names(source) {
            let is_defined = self.new.can_run(name) || self.new.macros.defines(name);
            if !is_defined && !matches!(name, b"begin" | b"end") {
                self.gone.insert(name.to_vec());
            }
        }
    }

    fn add_terms(&mut self, text: &[u8], nodes: &[TexNode], cutter: &mut FormulaCutter) {
        // What follows `\eqno` is the formula's number.
        for node in nodes.iter().take_while(|node| !node.is_named("eqno leqno")) {
            let source = node.source(text);
            match node.kind {
                _ if node.is_named(DROPPED) => {}
                NodeKind::Comment | NodeKind::Command(TexRole::Label | TexRole::Rule) => {}
                NodeKind::Sign if source == b"&" => {}
                NodeKind::Command(TexRole::LineBreak) => cutter.end_row(),
                NodeKind::Command(_) if node.is_named("intertext shortintertext") => {
                    cutter.end_row();
                    self.add_nodes(text, &node.children, cutter.out);
                    cutter.end_row();
                }
                NodeKind::Environment(_)
                    if node.is_named(ARRANGEMENTS) && cutter.open_lefts == 0 && !cutter.awaits_operand =>
                {
                    self.add_terms(text, node.body(), cutter);
                }
                NodeKind::Text => cutter.add_text(source),
                _ => cutter.add_node(text, node),
            }
        }
    }
}

impl FormulaCutter<'_> {
    fn add_node(&mut self, text: &[u8], node: &TexNode) {
        if node.is_named(OPERATORS) {
            self.offer_cut();
        }
        match node.name {
            b"left" => self.open_lefts += 1,
            b"right" => self.open_lefts -= 1,
            _ => {}
        }
        append(&mut self.piece, &on_one_line(text, node));
        self.awaits_operand = matches!(node.source(text), b"^" | b"_") || node.is_named(TAKING_NEXT);
    }

    fn add_text(&mut self, source: &[u8]) {
        for (at, &byte) in source.iter().enumerate() {
            if byte.is_ascii_whitespace() {
                if self.piece.last().is_some_and(|&last| last != b' ') {
                    self.piece.push(b' ');
                }
                continue;
            }
            let is_operator = b"=+-<>".contains(&byte);
            if is_operator {
                self.offer_cut();
            }
            if at == 0 {
                append(&mut self.piece, &[byte]);
            } else {
                self.piece.push(byte);
            }
            self.awaits_operand = is_operator || b"(:".contains(&byte);
        }
    }

    /// Ends the piece before an operator, if it may end and is long enough.
    fn offer_cut(&mut self) {
        if self.may_cut && self.open_lefts == 0 && !self.awaits_operand && self.piece.len() >= MIN_PIECE {
            self.flush();
            self.out.allow_break();
            // With something before it, the operator keeps its spacing.
            self.piece.extend(b"{}");
        }
    }

    fn end_row(&mut self) {
        if self.open_lefts == 0 {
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

/// A node's source without comments, and with a space for each line end.
fn on_one_line(text: &[u8], node: &TexNode) -> Vec<u8> {
    let mut source = Vec::new();
    for piece in node.uncommented(text) {
        append(&mut source, piece);
    }
    // A comment between a command and its argument is no node, and is still there.
    let uncommented = source.lines().map(|line| {
        let comment = (0..line.len()).find(|&at| line[at] == b'%' && !line[..at].ends_with(b"\\"));
        &line[..comment.unwrap_or(line.len())]
    });
    let mut line = bstr::join(" ", uncommented);
    if lines::ends_line(&source) {
        line.push(b' ');
    }
    line
}
