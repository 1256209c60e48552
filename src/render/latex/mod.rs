//! Writes the new version of a LaTeX paper with its changes marked.
//!
//! The result is the new text, byte for byte, with commands put in: so it keeps its numbers, and compiles as that did.
//! New text gets a switch of colour on each side. Old text is never copied, but written anew from what is safe in it.
//!
//! | Step | What it does |
//! |---|---|
//! | `cut` | Cuts both papers into atoms, the smallest things that can be marked |
//! | `links` | Finds which atom became which, from the usual comparison. `tables` does so by rows and cells |
//! | `marks` | Chooses the commands, and places where they may stand |
//! | `struck` | Writes deleted atoms |
//! | `unshown` | Names the changes that print nothing |

mod alphabet;
mod atom;
mod commands;
mod cut;
mod formula;
mod gaps;
mod inventory;
mod letter;
mod line;
mod links;
mod marks;
mod removals;
mod spelling;
mod struck;
mod tables;
mod unshown;
mod words;

use std::ops::Range;

use bstr::ByteSlice;

use crate::input::flatten::Paper;
use crate::pair::Pair;
use crate::structure::latex::{self, Kind, Role, Tree};
use crate::{Error, Options, Papers, text};
use atom::Atoms;
use links::Links;
use marks::{Marks, Stage};
use struck::Striker;

/// The macros that the marks use.
const LOOK: &str = include_str!("look.tex");

/// What a marked-up paper shows. Start from [`Marking::default`] and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Marking {
    /// Whether deleted text is left out, so that only what is new or moved is marked.
    pub hides_deleted: bool,
    /// Whether a first page says what happened to each section.
    pub adds_summary: bool,
}

/// The new paper as one file of LaTeX, with its changes marked. It compiles beside the new main file.
#[derive(Debug)]
pub struct MarkedPaper {
    bytes: Vec<u8>,
    unshown: Vec<String>,
}

impl MarkedPaper {
    /// Of the `options`, only those about moves count.
    ///
    /// # Errors
    /// If either paper has no `\begin{document}`, or braces that do not balance. An empty old paper will do.
    pub fn new(papers: &Papers, options: &Options, marking: &Marking) -> Result<Self, Error> {
        let sides = papers.sides.as_ref();
        let trees = sides.map(|paper| latex::parse(&paper.text, paper.package_macros.clone()));
        // A group that both versions leave open is an old slip that TeX has always let pass.
        let is_slip = trees.all(|tree| tree.imbalance.is_some_and(|imbalance| !imbalance.stops_tex));
        if !text::is_blank(&sides.old.text) {
            document_start(sides.old, &trees.old, is_slip)?;
        }
        let document = document_start(sides.new, &trees.new, is_slip)?;
        let atoms = cut::both(papers, &trees);
        let links = Links::find(&atoms, options)?;

        let mut striker = Striker::new(&atoms, &trees);
        let mut marks = Marks::new(&atoms, &links);
        marks.mark_additions();
        marks.mark_arrivals(&striker.alphabet);
        let unprinted = if marking.hides_deleted { Vec::new() } else { marks.mark_removals(&mut striker) };
        let unshown = unshown::list(papers, &atoms, &trees, &links, &unprinted);

        marks.insert(first_command(&atoms.new, &trees.new), Stage::Setup, LOOK);
        marks.insert(document.start, Stage::Setup, "\\BDsetup\n");
        marks.insert(document.end, Stage::Setup, striker.stand_ins());
        if marking.adds_summary {
            let page = letter::page(papers, &trees, options, marking, &striker.alphabet)?;
            marks.insert(document.end, Stage::Setup, page);
        }
        Ok(MarkedPaper { bytes: marks.into_text(), unshown })
    }

    /// The file, in the encoding of the new paper.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The changes that the typeset paper cannot show, such as that of a macro, each with its file and line.
    pub fn unshown(&self) -> &[String] {
        &self.unshown
    }
}

/// The bytes of `\begin{document}`.
fn document_start(paper: &Paper, tree: &Tree, excuses_braces: bool) -> Result<Range<usize>, Error> {
    let refusal = |offset: usize, cause: &str| Error::Unreadable { file: paper.place(offset), cause: cause.to_owned() };
    let is_start = |node: &&latex::Node| {
        node.kind == Kind::Command(Role::Document) && paper.text[node.bytes.start..].starts_with(b"\\begin")
    };
    let start = tree.nodes.iter().find(is_start);
    let is_latex = start.is_some() || paper.text.contains_str("\\begin{document}");
    match (start, tree.imbalance) {
        (_, Some(imbalance)) if is_latex && !excuses_braces => Err(refusal(imbalance.offset, imbalance.cause)),
        (Some(start), _) => Ok(start.bytes.clone()),
        (None, _) => Err(refusal(0, "not the main file of a LaTeX paper: it has no \\begin{document}")),
    }
}

/// The comments before this offset may tell an editor which engine to run, and must stay first.
fn first_command(atoms: &Atoms, tree: &Tree) -> usize {
    let first = tree.nodes.iter().find(|node| !matches!(node.kind, Kind::Comment | Kind::Break | Kind::Text));
    first.map_or(text::body_start(atoms.text), |node| node.bytes.start)
}

/// Both sides' atoms.
type Sides<'a> = Pair<Atoms<'a>>;
