//! A paper as a flat list of the smallest things that can be marked, and the scopes that they stand in.

use std::ops::Range;

use crate::structure::latex::{Kind, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Class {
    /// A word or a run of punctuation.
    Word,
    /// Something else that stands in a line, and is marked whole: a formula, a citation, a macro.
    Inline,
    /// A display, a listing, or a command that may print anything or nothing.
    Block,
    /// It takes no colour.
    Picture,
    /// It prints no text, or no mark may stand before it.
    Silent,
    /// The end of a paragraph.
    Break,
    Item,
    /// What opens a scope, such as `\section{` or `\begin{table}[t]`, and what closes it.
    Open,
    Close,
    CellEnd,
    RowEnd,
}

#[derive(Clone, Debug)]
pub(super) struct Atom<'a> {
    pub bytes: Range<usize>,
    pub class: Class,
    /// Equal for atoms that print alike, on both sides.
    pub key: u32,
    /// The length of what the key stands for.
    pub size: usize,
    /// The scope that the place just before it lies in.
    pub scope: usize,
    /// Those of its node.
    pub kind: Kind,
    pub name: &'a [u8],
    /// Whether space stands before it.
    pub is_spaced: bool,
    /// Whether it goes on with the command of the atom before, so that nothing may come between them.
    pub is_bound: bool,
}

/// What may be put into a scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Room {
    /// Nothing.
    Preamble,
    /// Paragraphs.
    Flow,
    /// Paragraphs, but before the first item only further items.
    List,
    /// Text that does not wrap.
    Lines,
    /// Words, as in a heading.
    Phrase,
    /// Words within the cells, and further rows.
    Table,
    /// Nothing but colour. It is a display, and each of its rows is one atom.
    Rows,
    /// Words next to other words. It is an environment of which too little is known.
    Guarded,
}

#[derive(Clone, Debug)]
pub(super) struct Scope<'a> {
    pub room: Room,
    /// Those of the command, environment or group that makes it.
    pub kind: Kind,
    pub name: &'a [u8],
    pub parent: Option<usize>,
    /// What it holds. If it has a parent, its `Open` stands just before these and its `Close` just after.
    pub atoms: Range<usize>,
}

pub(super) struct Atoms<'a> {
    pub text: &'a [u8],
    pub list: Vec<Atom<'a>>,
    pub scopes: Vec<Scope<'a>>,
    /// The first atom that may have text before it: the one after the title, authors and abstract.
    pub body_start: usize,
}

impl Atom<'_> {
    pub fn is_inline(&self) -> bool {
        matches!(self.class, Class::Word | Class::Inline)
    }

    pub fn prints(&self) -> bool {
        matches!(self.class, Class::Word | Class::Inline | Class::Block | Class::Picture)
    }
}

impl Scope<'_> {
    pub fn is_heading(&self) -> bool {
        matches!(self.kind, Kind::Command(Role::Heading(_)))
    }

    /// Whether its text runs on from the text around it.
    pub fn is_in_line(&self) -> bool {
        matches!(
            self.kind,
            Kind::Group | Kind::Command(Role::Style | Role::Holder | Role::Note | Role::Macro | Role::Unknown)
        )
    }
}

impl<'a> Atoms<'a> {
    pub fn source(&self, atom: usize) -> &'a [u8] {
        &self.text[self.list[atom].bytes.clone()]
    }

    pub fn scope_of(&self, atom: usize) -> &Scope<'a> {
        &self.scopes[self.list[atom].scope]
    }

    /// The scope that an `Open` opens or a `Close` closes.
    pub fn bounded_by(&self, atom: usize) -> &Scope<'a> {
        self.scope_of(atom + usize::from(self.list[atom].class == Class::Open))
    }

    /// The scopes around the place before an atom, from the innermost outward.
    pub fn around(&self, atom: usize) -> impl Iterator<Item = &Scope<'a>> {
        std::iter::successors(Some(self.scope_of(atom)), |scope| scope.parent.map(|parent| &self.scopes[parent]))
    }

    /// Whether an atom is part of a running line: a word, or the edge of something like `\emph{...}`.
    pub fn is_in_line(&self, atom: usize) -> bool {
        self.list.get(atom).is_some_and(|found| match found.class {
            Class::Open | Class::Close => self.bounded_by(atom).is_in_line(),
            _ => found.is_inline(),
        })
    }

    /// Whether the place before an atom lies in a box that cannot be broken across lines, such as an item's label.
    pub fn is_boxed(&self, atom: usize) -> bool {
        let is_box = |scope: &Scope| {
            scope.kind == Kind::Command(Role::Item)
                || matches!(
                    scope.name,
                    b"underline" | b"mbox" | b"hbox" | b"fbox" | b"makebox" | b"framebox" | b"centerline"
                )
        };
        self.around(atom).take_while(|scope| scope.room == Room::Phrase).any(is_box)
    }

    /// Whether text may be put just before an atom.
    pub fn takes_text_before(&self, atom: usize) -> bool {
        let next = &self.list[atom];
        let Some(before) = atom.checked_sub(1).map(|before| &self.list[before]) else { return false };
        let scope = self.scope_of(atom);
        if next.is_bound || matches!(scope.room, Room::Preamble | Room::Rows) {
            return false;
        }
        if before.is_inline() || next.is_inline() {
            return true;
        }
        // A command that nothing is known of may be about to read what follows.
        let may_read_on = before.class == Class::Block && before.kind == Kind::Command(Role::Unknown);
        if may_read_on && !matches!(next.class, Class::Break | Class::Close | Class::Open | Class::Item) {
            return false;
        }
        let follows_text = before.class == Class::Close && self.is_in_line(atom - 1);
        let precedes_text = next.class == Class::Open && next.kind == Kind::Command(Role::Style);
        match scope.room {
            Room::Flow => atom >= self.body_start || scope.parent.is_some(),
            Room::Phrase | Room::Lines => true,
            Room::List => self.list[scope.atoms.start..atom].iter().any(|earlier| earlier.class == Class::Item),
            Room::Table => {
                let ends_cell = matches!(next.class, Class::CellEnd | Class::RowEnd);
                follows_text
                    || precedes_text
                    || (ends_cell && before.class != Class::Close)
                    || next.class == Class::Block
            }
            _ => follows_text || precedes_text,
        }
    }
}
