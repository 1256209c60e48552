//! The one reader of LaTeX. TeX is never run, so what a command takes and does comes from a table of the common ones,
//! from the document's own definitions, or else from how its arguments look.
//!
//! `lexer` cuts tokens and `parser` nests them into [`Node`]s. Any bytes can be read: what does not close is left open.

mod arguments;
mod behaviour;
mod conditions;
mod definitions;
mod environments;
mod faces;
mod lexer;
mod lines;
mod macros;
mod parser;
mod plain;
#[cfg(test)]
mod tests;
mod verbatim;
mod vocabulary;

use std::ops::Range;

pub(super) use faces::faces;
pub(crate) use lexer::is_letter;
pub(super) use lines::{Landmarks, read};
pub(crate) use macros::{Macros, append};
pub(crate) use parser::Parser;
pub(crate) use plain::plain;

/// What a command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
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
pub(crate) enum Body {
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
pub(crate) enum Content {
    /// It is typeset as words.
    Text,
    /// A name, a length, a formula, or anything else where a command may not be put.
    Data,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// Words and the space between them.
    Text,
    /// Blank lines.
    Break,
    /// From `%` to the next line, or what a condition, a comment environment or `\end{document}` takes out.
    Comment,
    /// `&`, `^`, `_`, a parameter such as `#1`, or a brace or `$` that pairs with none.
    Sign,
    Group,
    Command(Role),
    Argument(Content),
    Environment(Body),
    Formula {
        is_display: bool,
    },
    Verbatim {
        is_display: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Node<'a> {
    pub kind: Kind,
    pub bytes: Range<usize>,
    /// What stands between its delimiters. For an environment, that is after its arguments.
    pub inner: Range<usize>,
    /// A command's or environment's, without backslash or star.
    pub name: &'a [u8],
    /// Its arguments, and then what it holds.
    pub children: Vec<Node<'a>>,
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
pub(crate) struct Tree<'a> {
    /// They tile the text.
    pub nodes: Vec<Node<'a>>,
    pub macros: Macros,
    pub imbalance: Option<Imbalance>,
}

/// Reads `text`, in which the `macros` are defined already.
pub(crate) fn parse(text: &[u8], macros: Macros) -> Tree<'_> {
    let mut parser = Parser::new(text, macros);
    let nodes = parser.by_ref().collect();
    Tree { nodes, imbalance: parser.imbalance, macros: parser.macros }
}

impl<'a> Node<'a> {
    fn leaf(kind: Kind, bytes: Range<usize>) -> Self {
        Node { kind, inner: bytes.clone(), bytes, name: &[], children: Vec::new() }
    }

    pub fn arguments(&self) -> &[Node<'a>] {
        let count = self.children.iter().take_while(|child| matches!(child.kind, Kind::Argument(_))).count();
        &self.children[..count]
    }

    /// What it holds after its arguments.
    pub fn body(&self) -> &[Node<'a>] {
        &self.children[self.arguments().len()..]
    }

    /// The last argument that is typeset as words: a heading's title, and not its short form.
    pub fn text_argument(&self) -> Option<&Node<'a>> {
        self.arguments().iter().rfind(|argument| argument.kind == Kind::Argument(Content::Text))
    }

    /// Whether it is the command or environment of one of the `names`, which single spaces part.
    pub fn is_named(&self, names: &str) -> bool {
        is_among(self.name, names)
    }

    /// Whether an environment or formula has its end.
    pub fn is_closed(&self) -> bool {
        self.inner.end < self.bytes.end
    }

    /// Visits it and all within it in reading order, but not the children of a node for which `visit` gives false.
    pub fn walk<'n>(&'n self, visit: &mut impl FnMut(&'n Node<'a>) -> bool) {
        if visit(self) {
            for child in &self.children {
                child.walk(visit);
            }
        }
    }
}

fn is_among(name: &[u8], names: &str) -> bool {
    names.split(' ').any(|known| known.as_bytes() == name)
}

/// Whether some nodes of `text` read as a phrase, and so are typeset as words by a command that nothing is known of.
pub(crate) fn is_phrase(text: &[u8], nodes: &[Node]) -> bool {
    /// Names of labels, files and options have fewer words.
    const MIN_WORDS: usize = 4;
    let mut words = 0;
    for node in nodes {
        let source = &text[node.bytes.clone()];
        match node.kind {
            Kind::Sign => return false,
            Kind::Text => {
                let is_setting = source.windows(2).any(|two| two[0].is_ascii_alphabetic() && two[1] == b'=');
                if is_setting {
                    return false;
                }
                let is_word = |word: &&[u8]| word.len() > 1 && (word[0].is_ascii_alphabetic() || !word[0].is_ascii());
                words += source.split(u8::is_ascii_whitespace).filter(is_word).count();
            }
            Kind::Group if is_phrase(text, &node.children) => words += MIN_WORDS,
            Kind::Environment(Body::Text | Body::List | Body::Table) | Kind::Command(Role::Caption) => {
                words += MIN_WORDS
            }
            _ if node.text_argument().is_some_and(|argument| is_phrase(text, &argument.children)) => words += MIN_WORDS,
            _ => {}
        }
    }
    words >= MIN_WORDS
}
