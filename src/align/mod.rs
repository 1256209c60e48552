//! Which tile and which word became which, exactly. docs/design.md follows one comparison through the stages.
//!
//! | Word | Meaning |
//! |---|---|
//! | Area | Old and new lines that stand for each other: a file, or a hunk of a patch |
//! | Run | Equal lines or sentences in a row |
//! | Tile | What a reader takes in whole: a line of code, a sentence of prose, or a settled run |
//! | Settled | A tile whose partner is equal, so that its words are never read. The others are *unsettled* |
//! | Link | Tiles that became each other. A tile without one is *free* |
//! | Chain | Links that follow one another on both sides. It stays in place, moves, or is dissolved |
//! | Strand | The result in bytes: what stays in a file, or one block |
//!
//! The stages run in order, though `recover` and `copies` call earlier ones for the tiles that they add. The weights
//! that they share stand in `score`.

mod anchor;
mod arrange;
mod board;
mod by_name;
mod chain;
mod clauses;
mod closers;
mod copies;
mod crowded;
mod evidence;
mod fill;
mod grow;
mod judge;
mod keys;
mod likeness;
pub(crate) mod lines;
mod one_way;
mod order;
mod pairing;
mod recover;
mod runs;
mod score;
mod slide;
mod sources;
mod stop_words;
mod strand;
mod task;
mod tiles;
mod to_bytes;
mod twins;
mod word_dp;
mod words;

use arrange::Arrangement;
use board::Board;
pub(crate) use order::heaviest_in_order;
use pairing::Proposals;
use runs::ComparedLines;
use sources::Sources;
pub(crate) use stop_words::is_stop_word;
pub(crate) use strand::{Alignment, Bytes, PackedBytes, Reworded, Strand, packed, unpacked};
pub(crate) use task::Area;
use task::Task;

use crate::pair::{Pair, Side};
use crate::structure::Structure;
use crate::token::KeyHasher;
use crate::{FilePair, Options, parallel};

/// `texts` has the structures of the `pairs`.
pub(crate) fn align<'a>(pairs: &[FilePair], texts: &'a [Pair<Structure<'a>>], options: &'a Options) -> Alignment {
    let size = texts.iter().map(|file| file.old.text.len() + file.new.text.len()).sum();
    let areas: Vec<Area> = (0..pairs.len()).flat_map(|file| Area::all(file, &pairs[file], &texts[file])).collect();
    let hashers: Pair<Vec<KeyHasher>> = parallel::both_sides(size, |side| {
        texts.iter().map(|file| KeyHasher::of(file[side].text, options.ignore)).collect()
    });
    let task = Task { areas: &areas, options, hashers: hashers.slices(), size };

    let lines = ComparedLines::read(task);
    let runs = lines.runs();
    if crowded::is_crowded(&lines, &runs) {
        return crowded::align(lines, runs);
    }
    let mut board = anchor::anchor(lines, runs);
    let fragments = evidence::fragments(&board);
    clauses::split_sentences(&mut board, &fragments);
    let votes = evidence::votes(&board, fragments);
    board.near_twins = twins::near_twins(&board);
    twins::link_unique_lines(&mut board);
    let proposals = pairing::proposals(&board, &votes, pairing::ends_of_areas(&board));

    let sources = Sources::new(task);
    let likely_sources = copies::are_likely(&board).then_some(&sources);
    let arrangement =
        parallel::meanwhile(size, || pair_and_arrange(&mut board, proposals), || read_ahead(texts, likely_sources));

    let (mut alignment, copies) =
        parallel::join(size, || to_bytes::alignment(&board, &arrangement), || copies::find(&board, &sources));
    alignment.blocks.extend(copies.blocks);
    alignment.reworded.extend(copies.reworded);
    alignment
}

/// The stages in which each choice depends on those before it, and which therefore take one thread.
fn pair_and_arrange(board: &mut Board, proposals: Proposals) -> Arrangement {
    pairing::pair_surest_first(board, proposals);
    closers::follow_openers(board, &board.all_tiles());
    let mut arrangement = arrange::arrange(board);
    fill::fill(board, &mut arrangement);
    recover::among_the_rest(board, &mut arrangement);
    by_name::pair_settings(board, &mut arrangement);
    arrangement
}

/// Reads what would otherwise be read when it is first asked for: the outlines, and the `sources` of copies.
fn read_ahead(texts: &[Pair<Structure>], sources: Option<&Sources>) {
    for file in texts {
        for side in Side::BOTH {
            file[side].outline();
        }
    }
    if let Some(sources) = sources {
        sources.read_ahead();
    }
}
