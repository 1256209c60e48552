//! Goes into groups, arguments and environments.

use std::ops::Range;

use super::{Cutter, DOCUMENT};
use crate::render::latex::atom::{Class, Room, Scope};
use crate::render::latex::spelling;
use crate::structure::latex::{Content, Kind, Node, Role};
use crate::text;

impl<'a> Cutter<'a, '_> {
    /// Goes into a group or an environment.
    pub fn enter(&mut self, node: &Node<'a>, room: Room) {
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

    pub fn enter_rows(&mut self, display: &Node<'a>) {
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

    pub fn enter_command(&mut self, node: &Node<'a>) {
        self.enter_arguments(node, node.bytes.start);
    }

    /// Goes into a command's arguments of text. All else from `start` on opens or closes them.
    pub fn enter_arguments(&mut self, node: &Node<'a>, start: usize) {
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
