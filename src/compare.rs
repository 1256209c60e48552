//! The default comparison: from file pairs, through tokens and the engine, to a script.

use crate::engine::{self, Alignment, Settings};
use crate::pair::Pair;
use crate::script::{Script, build};
use crate::token::{Lexer, Tokens, Words};
use crate::{Error, FilePair, Options, Unit, input, text};

/// Compares each old file with its new version, and finds moves within and between them.
///
/// The result depends on the input alone, never on timing.
///
/// # Errors
/// If one side holds more than [`MAX_INPUT_BYTES`](crate::MAX_INPUT_BYTES) of text.
pub fn compare<'a>(pairs: &'a [FilePair<'a>], options: &Options) -> Result<Script<'a>, Error> {
    let lexer = match options.unit {
        Unit::Word => Lexer::Words(Words { margins: true, max_word: usize::MAX }),
        // Characters are compared within changed words. Only a word that could hold a move has to
        // be split beforehand.
        Unit::Char => Lexer::Words(Words { margins: true, max_word: usual_move(options) }),
        Unit::Line => Lexer::Lines,
    };
    let tokens = tokenize(pairs, lexer, options)?;
    let alignment = align(&tokens, options);
    Ok(build::script(pairs, &tokens, &alignment, options, build::Fidelity::Readable))
}

/// The tokens of all text files. A binary file has none.
pub(crate) fn tokenize<'a>(pairs: &'a [FilePair<'a>], lexer: Lexer, options: &Options) -> Result<Tokens<'a>, Error> {
    let text_of = |pair: &'a FilePair<'a>, side| match lexer {
        _ if pair.is_binary() => &[],
        Lexer::RawLines => pair.documents[side].bytes,
        _ => pair.texts()[side],
    };
    let texts = Pair::from_fn(|side| pairs.iter().map(|pair| text_of(pair, side)).collect());
    input::check_size(pairs, &texts)?;
    Ok(Tokens::new(texts, lexer, options.ignore))
}

/// Nine words in a row are seldom shared by chance, and a copy with edits still has such a run.
const COPY_SEED_WORDS: usize = 9;
const COPY_SEED_LINES: usize = 1;
/// A longer match is worth seeing even in the midst of a rewrite.
const MAX_WORD_ISLAND: usize = 40;
/// Among lines only a blank one is matched by chance.
const MAX_LINE_ISLAND: usize = 1;
/// A single word hints at nothing, unless moves as short as a word are asked for.
const WORD_SIZED_MOVE: usize = 8;

fn usual_move(options: &Options) -> usize {
    /// About one clause: shorter phrases recur by chance in any document.
    const USUAL_MOVE: usize = 40;
    options.min_move.map_or(USUAL_MOVE, |asked| asked.min(USUAL_MOVE))
}

pub(crate) fn align(tokens: &Tokens, options: &Options) -> Alignment {
    let lines_resemble = |at: Pair<usize>| {
        let lines = Pair::from_fn(|side| tokens.text(side, at[side]).trim_ascii());
        let shared: usize = text::shared_characters(lines).iter().map(|run| run.old.len()).sum();
        2 * shared > lines.map(<[u8]>::len).larger()
    };
    let words = Settings {
        find_moves: options.find_moves,
        min_move: usual_move(options),
        floor: options.min_move.unwrap_or(0),
        min_fragment: if usual_move(options) <= WORD_SIZED_MOVE { 1 } else { 2 },
        copy_seed: COPY_SEED_WORDS,
        max_island: MAX_WORD_ISLAND,
        nesting: &|id| tokens.nesting(id),
        resembles: &|_| false,
    };
    let settings = match tokens.lexer {
        Lexer::Lines => Settings {
            min_fragment: 1,
            copy_seed: COPY_SEED_LINES,
            max_island: MAX_LINE_ISLAND,
            resembles: &lines_resemble,
            ..words
        },
        // A patch should be short, and has no way to show a copy.
        Lexer::RawLines => Settings { min_fragment: 1, copy_seed: 0, max_island: 0, ..words },
        Lexer::Words(_) | Lexer::Graphemes => words,
    };
    engine::align(&tokens.sides, &settings)
}
