//! A paper as a flat list of the smallest things that can be marked, and the scopes that they stand in.

use std::ops::Range;

use crate::structure::latex::{NodeKind, TexRole, is_among};
use crate::text::lines;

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
pub(super) struct TexAtom<'a> {
    pub bytes: Range<usize>,
    pub class: Class,
    /// Equal for atoms that print alike, on both sides.
    pub key: u32,
    /// The length of its spelling, which the key stands for.
    pub size: usize,
    /// The scope that the place just before it lies in.
    pub scope: usize,
    /// The kind and name of its node.
    pub kind: NodeKind,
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
    Paragraphs,
    /// Paragraphs, but before the first item only further items.
    List,
    /// Text that does not wrap.
    Lines,
    /// Words, as in a heading.
    Phrase,
    /// Words within the cells, and further rows.
    Table,
    /// Nothing but colour. It is a display, and each of its rows is one atom.
    DisplayRows,
    /// Words next to other words. It is an environment of which too little is known.
    Unknown,
}

/// The preamble, the document, or what a group, environment or argument holds.
#[derive(Clone, Debug)]
pub(super) struct TexScope<'a> {
    pub room: Room,
    /// The kind and name of the command, environment or group that makes it.
    pub kind: NodeKind,
    pub name: &'a [u8],
    pub parent: Option<usize>,
    /// What it holds. If it has a parent, its `Open` stands just before these and its `Close` just after.
    pub atoms: Range<usize>,
}

pub(super) struct Atoms<'a> {
    pub text: &'a [u8],
    pub list: Vec<TexAtom<'a>>,
    /// In the order of their starts.
    pub scopes: Vec<TexScope<'a>>,
    /// The first atom that may have text before it: the one after the title, authors and abstract.
    pub body_start: usize,
}

impl TexAtom<'_> {
    pub fn is_inline(&self) -> bool {
        matches!(self.class, Class::Word | Class::Inline)
    }

    pub fn prints(&self) -> bool {
        matches!(self.class, Class::Word | Class::Inline | Class::Block | Class::Picture)
    }
}

impl TexScope<'_> {
    /// The atom that opens it, if it has a parent.
    pub fn open(&self) -> usize {
        self.atoms.start - 1
    }

    /// The atom that closes it, if it has a parent.
    pub fn close(&self) -> usize {
        self.atoms.end
    }

    pub fn is_heading(&self) -> bool {
        matches!(self.kind, NodeKind::Command(TexRole::Heading(_)))
    }

    /// Whether its text runs on from the text around it.
    pub fn is_in_line(&self) -> bool {
        matches!(
            self.kind,
            NodeKind::Group
                | NodeKind::Command(
                    TexRole::Style | TexRole::Holder | TexRole::Note | TexRole::Macro | TexRole::Unknown
                )
        )
    }
}

impl<'a> Atoms<'a> {
    pub fn source(&self, atom: usize) -> &'a [u8] {
        &self.text[self.list[atom].bytes.clone()]
    }

    pub fn scope_of(&self, atom: usize) -> &TexScope<'a> {
        &self.scopes[self.list[atom].scope]
    }

    /// The scope that an `Open` opens or a `Close` closes.
    pub fn bounded_by(&self, atom: usize) -> &TexScope<'a> {
        self.scope_of(atom + usize::from(self.list[atom].class == Class::Open))
    }

    /// The scopes around the place before an atom, from the innermost outward.
    pub fn around(&self, atom: usize) -> impl Iterator<Item = &TexScope<'a>> {
        std::iter::successors(Some(self.scope_of(atom)), |scope| scope.parent.map(|parent| &self.scopes[parent]))
    }

    /// Whether an atom is part of a running line: a word, or the edge of something like `\emph{...}`.
    pub fn is_in_line(&self, atom: usize) -> bool {
        self.list.get(atom).is_some_and(|found| match found.class {
            Class::Open | Class::Close => self.bounded_by(atom).is_in_line(),
            _ => found.is_inline(),
        })
    }

    /// Whether the atom before this one is part of a running line.
    pub fn follows_words(&self, atom: usize) -> bool {
        atom > 0 && self.is_in_line(atom - 1)
    }

    /// Whether a line of the source ends between an atom and the one before it.
    pub fn starts_source_line(&self, atom: usize) -> bool {
        lines::first_newline(&self.text[self.list[atom - 1].bytes.end..self.list[atom].bytes.start]).is_some()
    }

    pub fn is_punctuation(&self, atom: usize) -> bool {
        self.list[atom].class == Class::Word && self.source(atom).iter().all(u8::is_ascii_punctuation)
    }

    /// Whether an atom lies within a table. Its `\begin` and `\end` do not.
    pub fn is_in_table(&self, atom: usize) -> bool {
        self.around(atom).any(|scope| scope.room == Room::Table && atom < scope.close())
    }

    /// Whether the place before an atom lies in a box that cannot be broken across lines, such as an item's label.
    pub fn is_boxed(&self, atom: usize) -> bool {
        const BOXES: &str = "underline mbox hbox fbox makebox framebox centerline";
        let is_box = |scope: &TexScope| scope.kind == NodeKind::Command(TexRole::Item) || is_among(scope.name, BOXES);
        self.around(atom).take_while(|scope| scope.room == Room::Phrase).any(is_box)
    }

    /// Whether text may be put just before an atom.
    pub fn takes_text_before(&self, atom: usize) -> bool {
        let next = &self.list[atom];
        let scope = self.scope_of(atom);
        if atom == 0 || next.is_bound || matches!(scope.room, Room::Preamble | Room::DisplayRows) {
            return false;
        }
        let before = &self.list[atom - 1];
        if before.is_inline() || next.is_inline() {
            return true;
        }
        // A command that nothing is known of may be about to read what follows.
        let may_read_on = before.class == Class::Block && before.kind == NodeKind::Command(TexRole::Unknown);
        if may_read_on && !matches!(next.class, Class::Break | Class::Close | Class::Open | Class::Item) {
            return false;
        }
        let follows_styled_text = before.class == Class::Close && self.follows_words(atom);
        let precedes_styled_text = next.class == Class::Open && next.kind == NodeKind::Command(TexRole::Style);
        let touches_text = follows_styled_text || precedes_styled_text;
        match scope.room {
            Room::Paragraphs => atom >= self.body_start || scope.parent.is_some(),
            Room::Phrase | Room::Lines => true,
            Room::List => self.list[scope.atoms.start..atom].iter().any(|earlier| earlier.class == Class::Item),
            Room::Table => {
                // Elsewhere in a row, text could come before a rule or `\multicolumn`, or after the latter's cell.
                let ends_cell = matches!(next.class, Class::CellEnd | Class::RowEnd) && before.class != Class::Close;
                touches_text || ends_cell || next.class == Class::Block
            }
            Room::Unknown | Room::Preamble | Room::DisplayRows => touches_text,
        }
    }
}
