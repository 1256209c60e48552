//! The default comparison: from file pairs, through their structure and an alignment, to a script.

use std::sync::LazyLock;

use crate::pair::{Pair, Side};
use crate::script::{Script, build, readable};
use crate::structure::{Language, Structure};
use crate::text::lines::LineIndex;
use crate::token::{Lexer, Tokens};
use crate::{Error, FilePair, Options, align, input, parallel, verdict};

/// Compares each old file with its new version, and finds moves within and between them.
///
/// The result depends on the input alone, never on timing.
///
/// # Errors
/// If one side holds more than [`MAX_INPUT_BYTES`](crate::MAX_INPUT_BYTES) of text.
pub fn compare<'a>(pairs: &'a [FilePair<'a>], options: &Options) -> Result<Script<'a>, Error> {
    texts(pairs, Lexer::Words)?;
    Ok(parallel::run(size(pairs), || {
        let structures = structures(pairs);
        let alignment = align::align(pairs, &structures, options);
        let alignment = readable::simplified(alignment, &structures, options);
        judged(build::script(pairs, structures, alignment, options, build::Fidelity::Aligned))
    }))
}

/// The comparison without the reader's choices: every word that was matched is kept, and nothing is hidden.
pub(crate) fn exact<'a>(pairs: &'a [FilePair<'a>], options: &Options) -> Result<Script<'a>, Error> {
    exact_as(pairs, None, options)
}

/// An exact comparison of texts whose `language` may be known already.
pub(crate) fn exact_as<'a>(
    pairs: &'a [FilePair<'a>],
    language: Option<&'static Language>,
    options: &Options,
) -> Result<Script<'a>, Error> {
    texts(pairs, Lexer::Words)?;
    Ok(parallel::run(size(pairs), || {
        let structures = structures_as(pairs, language);
        let alignment = align::align(pairs, &structures, options);
        build::script(pairs, structures, alignment, options, build::Fidelity::Aligned)
    }))
}

/// The bytes of all texts.
fn size(pairs: &[FilePair]) -> usize {
    pairs.iter().map(|pair| pair.texts().map(<[u8]>::len).sum()).sum()
}

/// A script without what its options ignore.
pub(crate) fn judged(script: Script) -> Script {
    let hidden = verdict::judge(&script);
    script.hiding(hidden)
}

/// What `lexer` reads of each file, unless that is too much. Of a binary file it reads nothing.
pub(crate) fn texts<'a>(pairs: &'a [FilePair<'a>], lexer: Lexer) -> Result<Pair<Vec<&'a [u8]>>, Error> {
    let text_of = |pair: &'a FilePair<'a>, side| match lexer {
        _ if pair.is_binary() => &[],
        Lexer::RawLines => pair.documents[side].bytes,
        _ => pair.texts()[side],
    };
    let texts = Pair::from_fn(|side| pairs.iter().map(|pair| text_of(pair, side)).collect());
    input::check_size(pairs, &texts)?;
    Ok(texts)
}

pub(crate) fn tokenize<'a>(pairs: &'a [FilePair<'a>], lexer: Lexer, options: &Options) -> Result<Tokens<'a>, Error> {
    Ok(Tokens::new(texts(pairs, lexer)?, lexer, options.ignore))
}

/// The structure of each text. A binary file has none.
pub(crate) fn structures<'a>(pairs: &'a [FilePair<'a>]) -> Vec<Pair<Structure<'a>>> {
    structures_as(pairs, None)
}

fn structures_as<'a>(pairs: &'a [FilePair<'a>], known: Option<&'static Language>) -> Vec<Pair<Structure<'a>>> {
    static NO_LINES: LazyLock<LineIndex> = LazyLock::new(|| LineIndex::new(&[]));
    let languages: Vec<&Language> = pairs.iter().map(|pair| known.unwrap_or_else(|| language(pair))).collect();
    let Pair { old, new } = parallel::both_sides(size(pairs), |side| {
        let structure = |(pair, &language): (&'a FilePair<'a>, _)| match pair.is_binary() {
            true => Structure::new(&[], &NO_LINES, language),
            false => Structure::new(pair.texts()[side], pair.documents[side].lines(), language),
        };
        pairs.iter().zip(&languages).map(structure).collect::<Vec<_>>()
    });
    old.into_iter().zip(new).map(|(old, new)| Pair::new(old, new)).collect()
}

/// Both versions are read as one type, or equal text would be cut differently.
fn language(pair: &FilePair) -> &'static Language {
    let documents = &pair.documents;
    let is_manuscript = |side: Side| documents[side].numbering.counts_paragraphs();
    match Side::BOTH.map(is_manuscript) {
        [false, false] => {
            let names = pair.path.iter().chain([&documents.new.name, &documents.old.name]);
            Language::of(names.map(Vec::as_slice), &[&documents.new.text, &documents.old.text])
        }
        // The text of a manuscript reads well as Markdown, which the other side may need.
        _ if Side::BOTH.iter().any(|&side| !is_manuscript(side) && documents[side].exists) => Language::MARKDOWN,
        _ => Language::MANUSCRIPT,
    }
}
