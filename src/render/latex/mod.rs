//! Writes the new version of a LaTeX paper with its changes marked.
//!
//! The result is the new text, byte for byte, with commands put in: so it keeps its numbers, and compiles as that did.
//! New text gets a switch of colour on each side. Old text is never copied, but written anew from what is safe in it.
//!
//! Marks go only into what is known to be text. None may stand before a rule or `\multicolumn`, or in a length, a
//! label, a formula or verbatim text, so all such things are marked whole.

// The steps, in order:
//
// 1. `cut` cuts both papers into atoms, the smallest things that can be marked.
// 2. `links` finds which atom became which.
// 3. `marks` chooses the commands, and places where they may stand. `struck` writes the deleted atoms for it, in the
//    new paper's `alphabet`.
// 4. `unshown` names the changes that print nothing, and `summary_page` writes the first page.

mod alphabet;
mod atom;
mod cut;
mod links;
mod marks;
mod struck;
mod summary_page;
mod unshown;

use std::ops::Range;

use bstr::ByteSlice;

use crate::input::flatten::Paper;
use crate::pair::Pair;
use crate::structure::latex::{self, Imbalance, NodeKind, TexTree};
use crate::{Error, FilePair, Input, Options, Papers, text};
use links::AtomLinks;
use marks::{MarkOrder, MarkPlacer};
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
        let is_old_slip = trees.all(|tree| tree.imbalance.is_some_and(|imbalance| !imbalance.stops_tex));
        let imbalances = trees.as_ref().map(|tree| if is_old_slip { None } else { tree.imbalance });
        if !text::is_blank(&sides.old.text) {
            document_start(sides.old, &trees.old, imbalances.old)?;
        }
        let document = document_start(sides.new, &trees.new, imbalances.new)?;

        let options = Options { find_moves: options.find_moves, min_move: options.min_move, ..Options::default() };
        let atoms = cut::both(papers, &trees);
        let links = AtomLinks::find(&atoms, &options)?;

        let mut striker = Striker::new(&atoms, &trees);
        let mut marks = MarkPlacer::new(&atoms, &links);
        marks.mark_additions();
        marks.mark_arrivals(&striker.alphabet);
        let mut unprinted = Vec::new();
        if !marking.hides_deleted {
            unprinted = marks.mark_removals(&mut striker);
            marks.mark_departures(&striker.alphabet);
        }
        let unshown = unshown::list(papers, &atoms, &trees, &links, &unprinted);

        marks.insert(first_command(sides.new, &trees.new), MarkOrder::Setup, LOOK);
        marks.insert(document.start, MarkOrder::Setup, "\\BDsetup\n");
        marks.insert(document.end, MarkOrder::Setup, striker.stand_ins());
        if marking.adds_summary {
            let page = summary_page::write(papers, &trees, &options, marking, &striker.alphabet)?;
            marks.insert(document.end, MarkOrder::Setup, page);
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

/// The bytes of `\begin{document}`. A paper without it, or with an `imbalance`, is refused.
fn document_start(paper: &Paper, tree: &TexTree, imbalance: Option<Imbalance>) -> Result<Range<usize>, Error> {
    let refusal = |offset: usize, cause: &str| Error::Unreadable { file: paper.place(offset), cause: cause.to_owned() };
    let start = tree.nodes.iter().find(|node| node.begins_document(&paper.text));
    // An open brace in the preamble hides the command from the parser.
    let is_latex = start.is_some() || paper.text.contains_str("\\begin{document}");
    match (start, imbalance) {
        (_, Some(imbalance)) if is_latex => Err(refusal(imbalance.offset, imbalance.cause)),
        (Some(start), _) => Ok(start.bytes.clone()),
        (None, _) => Err(refusal(0, "not the main file of a LaTeX paper: it has no \\begin{document}")),
    }
}

/// The comments before this offset may tell an editor which engine to run, and must stay first.
fn first_command(paper: &Paper, tree: &TexTree) -> usize {
    let first =
        tree.nodes.iter().find(|node| !matches!(node.kind, NodeKind::Comment | NodeKind::Break | NodeKind::Text));
    first.map_or(text::body_start(&paper.text), |node| node.bytes.start)
}

/// Two `texts` that were made from the papers, to be compared as files of this `name`.
fn text_pair<'t>(name: &str, texts: Pair<&'t [u8]>) -> Result<FilePair<'t>, Error> {
    let Pair { old, new } = texts.map(|text| Input::new(name, text).with_forced_text(true));
    FilePair::new(old, new)
}
