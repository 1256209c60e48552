//! The first page: what happened to each section, for the letter to the referees.

use super::alphabet::Alphabet;
use super::{Marking, text_pair};
use crate::pair::Pair;
use crate::render::summary::Digest;
use crate::structure::latex::{NodeKind, TexRole, TexTree};
use crate::summary::Summary;
use crate::{Error, Options, Papers};

const START: &str = r"
\edef\BDfirstpage{\arabic{page}}\setcounter{page}{0}
\begingroup\thispagestyle{empty}\normalfont\normalsize\raggedright\parindent0pt\parskip.5ex
{\Large\bfseries Summary of changes\par}\medskip
";
const END: &str = r"\endgroup\clearpage\setcounter{page}{\BDfirstpage}
";

pub(super) fn write(
    papers: &Papers,
    trees: &Pair<TexTree>,
    options: &Options,
    marking: &Marking,
    alphabet: &Alphabet,
) -> Result<Vec<u8>, Error> {
    let texts = Pair::from_fn(|side| printed_source(&papers.sides[side].text, &trees[side]));
    let pairs = [text_pair("paper.tex", texts.slices())?];
    let script = crate::compare(&pairs, options)?;
    let summary = Summary::of(&script);
    let digest = Digest::of(&summary, true);

    let mut page = START.as_bytes().to_vec();
    let deleted =
        if marking.hides_deleted { "Deleted text is not shown." } else { r"\BDdel{Deleted text is struck out.}" };
    let moved = r"Moved text is set once, between two \BDtag{[numbered labels]}.";
    page.extend(format!("\\BDadd{{}}New text is blue.\\BDend{{}} {deleted} {moved}\\par\\medskip\n").as_bytes());
    if digest.files.is_empty() {
        page.extend(b"The text is unchanged.\\par\n");
    }
    for file in &digest.files {
        page.extend([&alphabet.plain(&file.headline)[..], b".\\par\\medskip\n"].concat());
        for line in digest.lines(file) {
            let name = alphabet.plain(&line.name);
            let sentence = alphabet.plain(&line.sentence());
            page.extend([b"\\hangindent2em{\\bfseries ", &name[..], b":} ", &sentence, b"\\par\n"].concat());
        }
        if let Some(rest) = &file.rest {
            page.extend([b"\\medskip ", &alphabet.plain(rest)[..], b".\\par\n"].concat());
        }
    }
    page.extend(END.as_bytes());
    Ok(page)
}

/// A paper without its comments, and without the commands of its preamble, of which a referee sees nothing.
fn printed_source(text: &[u8], tree: &TexTree) -> Vec<u8> {
    let mut source = Vec::new();
    let mut is_in_document = false;
    for node in &tree.nodes {
        is_in_document |= node.kind == NodeKind::Command(TexRole::Document);
        if is_in_document {
            source.extend(node.uncommented(text).concat());
        } else if matches!(node.kind, NodeKind::Command(TexRole::FrontMatter) | NodeKind::Environment(_)) {
            source.extend(node.uncommented(text).concat());
            source.push(b'\n');
        }
    }
    source
}
