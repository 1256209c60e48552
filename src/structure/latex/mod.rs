//! The one reader of LaTeX. TeX is never run, so what a command takes and does comes from a table of the common ones,
//! from the document's own definitions, or else from how its arguments look.
//!
//! Any bytes can be read: what does not close is left open.
//!
//! `lexer` cuts tokens, and `parser` nests them into [`TexNode`]s, with one file for each construct: `arguments`,
//! `quantity`, `environments`, `verbatim`, `conditions` and `definitions`. It looks common names up in `vocabulary`,
//! and the document's own in `macros`, for which `behaviour` has worked out what each does.
//!
//! `lines`, `sections`, `faces`, `plain` and `lone_line` answer what `structure` is asked of any text.

mod arguments;
mod behaviour;
mod conditions;
mod definitions;
mod environments;
mod faces;
mod lexer;
mod lines;
mod lone_line;
mod macros;
mod parser;
mod plain;
mod quantity;
mod sections;
#[cfg(test)]
mod tests;
mod verbatim;
mod vocabulary;

use std::ops::Range;

pub(super) use faces::faces;
pub(crate) use lexer::{append, command_names, ends_in_command_name, is_letter};
pub(super) use lines::{TexLandmarks, read};
pub(super) use lone_line::{from_first_word, may_change_region, pads_cell};
pub(crate) use macros::Macros;
pub(crate) use parser::Parser;
use plain::plain;

/// What a command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TexRole {
    /// From 1 for `\part` to 7 for `\subparagraph`.
    Heading(u8),
    /// It sets its argument in some face, as `\emph` does.
    Style,
    /// It only holds its text, as `\parbox` does.
    Holder,
    /// Its text is set elsewhere on the page.
    Note,
    Caption,
    /// A title, an author and the like, which may stand in the preamble.
    FrontMatter,
    /// It prints a letter, a sign or a logo.
    Symbol,
    Accent,
    /// It changes the face of what follows, as `\bfseries` does.
    Font,
    Space,
    /// It prints no words, as `\vspace` and `\ifx` do.
    Layout,
    Label,
    Reference,
    Citation,
    Address,
    Item,
    LineBreak,
    /// It stands between the rows of a table, where no text may come before it.
    Rule,
    /// It must come first in its cell, as `\multicolumn` must.
    Span,
    Graphic,
    /// It reads another file.
    Include,
    /// The node's `inner` is the name that it defines.
    Definition,
    /// `\begin{document}` or `\end{document}`. Both stand alone, so that a long text can be read piece by piece.
    Document,
    /// One of the document's own, which prints something.
    Macro,
    Unknown,
}

/// What an environment holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Holds {
    Text,
    /// Text, none of which may stand before the first item.
    List,
    /// Text whose lines do not wrap.
    Lines,
    Table,
    /// The commands of a drawing.
    Picture,
    Unknown,
}

/// What an argument holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ReadAs {
    /// It is typeset as words.
    Text,
    /// A name, a length, a formula, or anything else where a command may not be put.
    Data,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum NodeKind {
    /// Words and the space between them.
    Text,
    /// Blank lines.
    Break,
    /// From `%` to the next line, or what a condition, a comment environment or `\end{document}` takes out.
    Comment,
    /// `&`, `^`, `_`, a parameter such as `#1`, or a brace or `$` that pairs with none.
    Sign,
    Group,
    Command(TexRole),
    Argument(ReadAs),
    Environment(Holds),
    Formula {
        is_display: bool,
    },
    Verbatim {
        is_display: bool,
    },
}

/// TeX's two ways to read: as words, or as a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TexMode {
    Text,
    Math,
}

#[derive(Clone, Debug)]
pub(crate) struct TexNode<'a> {
    pub kind: NodeKind,
    pub bytes: Range<usize>,
    /// What stands between its delimiters. For an environment, that is after its arguments.
    pub inner: Range<usize>,
    /// A command's or environment's, without backslash or star.
    pub name: &'a [u8],
    /// Its arguments, and then what it holds.
    pub children: Vec<TexNode<'a>>,
}

/// Where the braces of a text stop making sense.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Imbalance {
    pub offset: usize,
    pub cause: &'static str,
    /// TeX lets it pass that a group which is no argument is still open at the end of the document.
    pub stops_tex: bool,
}

/// A whole text.
pub(crate) struct TexTree<'a> {
    /// They tile the text.
    pub nodes: Vec<TexNode<'a>>,
    pub macros: Macros,
    pub imbalance: Option<Imbalance>,
}

/// Reads `text`, in which the `macros` are defined already.
pub(crate) fn parse(text: &[u8], macros: Macros) -> TexTree<'_> {
    let mut parser = Parser::new(text, macros);
    let nodes = parser.by_ref().collect();
    TexTree { nodes, imbalance: parser.imbalance, macros: parser.macros }
}

impl<'a> TexNode<'a> {
    fn leaf(kind: NodeKind, bytes: Range<usize>) -> Self {
        TexNode { kind, inner: bytes.clone(), bytes, name: &[], children: Vec::new() }
    }

    /// Its bytes, in the `text` that it was read from.
    pub fn source<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        &text[self.bytes.clone()]
    }

    /// The pieces of its source that lie between its comments.
    pub fn uncommented<'t>(&self, text: &'t [u8]) -> Vec<&'t [u8]> {
        let mut pieces = Vec::new();
        let mut start = self.bytes.start;
        self.for_each(&mut |node| {
            if node.kind == NodeKind::Comment {
                pieces.push(&text[start..node.bytes.start]);
                start = node.bytes.end;
            }
        });
        pieces.push(&text[start..self.bytes.end]);
        pieces
    }

    pub fn arguments(&self) -> &[TexNode<'a>] {
        let count = self.children.iter().take_while(|child| matches!(child.kind, NodeKind::Argument(_))).count();
        &self.children[..count]
    }

    /// What it holds after its arguments.
    pub fn body(&self) -> &[TexNode<'a>] {
        &self.children[self.arguments().len()..]
    }

    /// What its last argument holds, if it has any: the key of a `\ref`, or the file of an `\includegraphics`.
    pub fn last_argument<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        self.arguments().last().map_or(&[], |last| &text[last.inner.clone()])
    }

    /// The arguments that are typeset as words.
    pub fn text_arguments(&self) -> impl Iterator<Item = &TexNode<'a>> {
        self.arguments().iter().filter(|argument| argument.kind == NodeKind::Argument(ReadAs::Text))
    }

    /// The last argument that is typeset as words: a heading's title, and not its short form.
    pub fn text_argument(&self) -> Option<&TexNode<'a>> {
        self.text_arguments().last()
    }

    /// Whether it is `\begin{document}`.
    pub fn begins_document(&self, text: &[u8]) -> bool {
        self.kind == NodeKind::Command(TexRole::Document) && self.source(text).starts_with(b"\\begin")
    }

    /// Whether it is the command or environment of one of the `names`, which single spaces part.
    pub fn is_named(&self, names: &str) -> bool {
        is_among(self.name, names)
    }

    /// Whether an environment or formula has its end.
    pub fn is_closed(&self) -> bool {
        self.inner.end < self.bytes.end
    }

    /// Visits it and all within it, in reading order.
    pub fn for_each<'n>(&'n self, visit: &mut impl FnMut(&'n TexNode<'a>)) {
        visit(self);
        for child in &self.children {
            child.for_each(visit);
        }
    }

    /// Like `for_each`, but it goes into a node's children only if `visit` gives true for it.
    pub fn walk<'n>(&'n self, visit: &mut impl FnMut(&'n TexNode<'a>) -> bool) {
        if visit(self) {
            for child in &self.children {
                child.walk(visit);
            }
        }
    }
}

/// Whether `name` is one of the `names`, which single spaces part.
pub(crate) fn is_among(name: &[u8], names: &str) -> bool {
    names.split(' ').any(|known| known.as_bytes() == name)
}

/// Whether some nodes of `text` read as a phrase, and so are typeset as words by a command that nothing is known of.
pub(crate) fn is_phrase(text: &[u8], nodes: &[TexNode]) -> bool {
    /// Names of labels, files and options have fewer words.
    const MIN_WORDS: usize = 4;
    let is_word = |word: &&[u8]| word.len() > 1 && (word[0].is_ascii_alphabetic() || !word[0].is_ascii());
    let has_setting = |source: &[u8]| source.windows(2).any(|two| two[0].is_ascii_alphabetic() && two[1] == b'=');
    let mut words = 0;
    let mut holds_phrase = false;
    for node in nodes {
        match node.kind {
            NodeKind::Sign => return false,
            // As in `width=3cm`.
            NodeKind::Text if has_setting(node.source(text)) => return false,
            NodeKind::Text => words += node.source(text).split(u8::is_ascii_whitespace).filter(is_word).count(),
            NodeKind::Group => holds_phrase |= is_phrase(text, &node.children),
            NodeKind::Environment(Holds::Text | Holds::List | Holds::Table) | NodeKind::Command(TexRole::Caption) => {
                holds_phrase = true;
            }
            _ => holds_phrase |= node.text_argument().is_some_and(|argument| is_phrase(text, &argument.children)),
        }
    }
    holds_phrase || words >= MIN_WORDS
}
