//! Goes into groups, arguments and environments.

use std::ops::Range;

use super::{Cutter, DOCUMENT, spelling};
use crate::render::latex::atom::{Class, Room, TexScope};
use crate::structure::latex::{NodeKind, TexMode, TexNode, TexRole};
use crate::text;

impl<'a> Cutter<'a, '_> {
    /// Goes into a group or an environment.
    pub fn enter(&mut self, node: &TexNode<'a>, room: Room) {
        let start = node.bytes.start;
        if node.text_argument().is_none() {
            self.open(node, room, start..node.inner.start);
        } else {
            // In `\begin{proof}[Title]`, all before the title opens the title's scope, and nothing the outer one.
            self.open(node, room, start..start);
            let end = self.enter_each(node, start);
            if end < node.inner.start {
                self.push_edge(Class::Silent, node, end..node.inner.start);
                self.bind_last();
            }
        }
        self.add_all(node.body());
        self.close(node, node.inner.end..node.bytes.end);
    }

    /// Makes one atom of each row of a display.
    pub fn enter_rows(&mut self, display: &TexNode<'a>) {
        self.open(display, Room::DisplayRows, display.bytes.start..display.inner.start);
        let text = self.atoms.text;
        let prints = |node: &&TexNode| node.kind != NodeKind::Comment && !text::is_blank(node.source(text));
        for row in display.body().split(|node| node.kind == NodeKind::Command(TexRole::LineBreak)) {
            let (Some(first), Some(last)) = (row.iter().find(prints), row.iter().rfind(prints)) else { continue };
            let end =
                if last.kind == NodeKind::Text { text::trimmed(text, last.bytes.clone()).end } else { last.bytes.end };
            let mut spelling = Vec::new();
            spelling::spell(text, first.bytes.start..last.bytes.end, row, TexMode::Math, &mut spelling);
            self.push(Class::Block, first.bytes.start..end, display.kind, &[], spelling);
        }
        self.close(display, display.inner.end..display.bytes.end);
    }

    pub fn enter_command(&mut self, node: &TexNode<'a>) {
        self.enter_arguments(node, node.bytes.start);
    }

    /// Goes into a command's arguments of text. All else from `start` on opens or closes them.
    pub fn enter_arguments(&mut self, node: &TexNode<'a>, start: usize) {
        let end = self.enter_each(node, start);
        if end < node.bytes.end {
            // The arguments that follow belong to the last `Close`, or a mark could come between.
            let last = self.atoms.list.pop().expect("an argument was closed");
            let outer = std::mem::replace(&mut self.scope, last.scope);
            self.push_edge(Class::Close, node, last.bytes.start..node.bytes.end);
            self.scope = outer;
        }
    }

    /// Makes a scope of each argument of text, the first of which opens at `start`. Returns the end of the last.
    fn enter_each(&mut self, node: &TexNode<'a>, mut start: usize) -> usize {
        for argument in node.text_arguments() {
            self.open(node, Room::Phrase, start..argument.inner.start);
            let continues_command = start > node.bytes.start || matches!(node.kind, NodeKind::Environment(_));
            if continues_command {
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

    fn open(&mut self, node: &TexNode<'a>, room: Room, bytes: Range<usize>) {
        self.push_edge(Class::Open, node, bytes);
        let first = self.atoms.list.len();
        let scope = TexScope { room, kind: node.kind, name: node.name, parent: Some(self.scope), atoms: first..first };
        self.scope = self.atoms.scopes.len();
        self.atoms.scopes.push(scope);
    }

    fn close(&mut self, node: &TexNode<'a>, bytes: Range<usize>) {
        self.atoms.scopes[self.scope].atoms.end = self.atoms.list.len();
        self.push_edge(Class::Close, node, bytes);
        self.scope = self.atoms.scopes[self.scope].parent.unwrap_or(DOCUMENT);
    }

    fn push_edge(&mut self, class: Class, node: &TexNode<'a>, bytes: Range<usize>) {
        let mut spelling = node.name.to_vec();
        spelling::spell(self.atoms.text, bytes.clone(), &node.children, TexMode::Text, &mut spelling);
        self.push(class, bytes, node.kind, node.name, spelling);
    }
}
