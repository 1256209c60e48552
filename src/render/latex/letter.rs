//! The first page: what happened to each section, for the letter to the referees.

use super::Marking;
use super::alphabet::Alphabet;
use crate::pair::Pair;
use crate::render::summary::Digest;
use crate::structure::latex::{Kind, Role, Tree};
use crate::summary::Summary;
use crate::{Error, FilePair, Input, Options, Papers};

const START: &str = r"
\edef\BDfirstpage{\arabic{page}}\setcounter{page}{0}
\begingroup\thispagestyle{empty}\normalfont\normalsize\raggedright\parindent0pt\parskip.5ex
{\Large\bfseries Summary of changes\par}\medskip
";
const END: &str = r"\endgroup\clearpage\setcounter{page}{\BDfirstpage}
";

pub(super) fn page(
    papers: &Papers,
    trees: &Pair<Tree>,
    options: &Options,
    marking: &Marking,
    alphabet: &Alphabet,
) -> Result<Vec<u8>, Error> {
    let texts = Pair::from_fn(|side| printed_source(&papers.sides[side].text, &trees[side]));
    let Pair { old, new } = texts.as_ref().map(|text| Input::new("paper.tex", text).with_forced_text(true));
    let pairs = [FilePair::new(old, new)?];
    let options = Options { find_moves: options.find_moves, min_move: options.min_move, ..Options::default() };
    let script = crate::compare(&pairs, &options)?;
    let summary = Summary::of(&script);
    let digest = Digest::of(&summary, true);

    let mut page = START.as_bytes().to_vec();
    page.extend(r"\BDadd{}New text is blue.\BDend{} ".as_bytes());
    page.extend(
        if marking.hides_deleted { "Deleted text is not shown." } else { r"\BDdel{Deleted text is struck out.}" }
            .as_bytes(),
    );
    page.extend(" Moved text is set once, between two \\BDtag{[numbered labels]}.\\par\\medskip\n".as_bytes());
    if digest.files.is_empty() {
        page.extend(b"The text is unchanged.\\par\n");
    }
    for file in &digest.files {
        page.extend([&alphabet.plain(&file.headline)[..], b".\\par\\medskip\n"].concat());
        for line in digest.lines(file) {
            let (name, told) = (alphabet.plain(&line.name), alphabet.plain(&line.sentence()));
            page.extend([b"\\hangindent2em{\\bfseries ", &name[..], b":} ", &told, b"\\par\n"].concat());
        }
        if let Some(rest) = &file.rest {
            page.extend([b"\\medskip ", &alphabet.plain(rest)[..], b".\\par\n"].concat());
        }
    }
    page.extend(END.as_bytes());
    Ok(page)
}

/// A paper without its comments, and without the commands of its preamble, of which a referee sees nothing.
fn printed_source(text: &[u8], tree: &Tree) -> Vec<u8> {
    let mut source = Vec::new();
    let mut is_in_document = false;
    for node in &tree.nodes {
        is_in_document |= node.kind == Kind::Command(Role::Document);
        if !is_in_document && !matches!(node.kind, Kind::Command(Role::FrontMatter) | Kind::Environment(_)) {
            continue;
        }
        let mut copied = node.bytes.start;
        node.walk(&mut |inner| {
            if inner.kind == Kind::Comment {
                source.extend(&text[copied..inner.bytes.start]);
                copied = inner.bytes.end;
            }
            true
        });
        source.extend(&text[copied..node.bytes.end]);
        source.extend((!is_in_document).then_some(b'\n'));
    }
    source
}
