//! Which tile and which word became which, exactly. A tile is a line of code or a sentence of prose.
//! docs/design.md follows one comparison through the stages.
//!
//! Each stage runs once, and none undoes another. All their weights stand in `score`.

mod anchor;
mod arrange;
mod board;
mod chain;
mod closers;
mod copies;
mod crowded;
mod evidence;
mod fill;
mod grow;
mod judge;
mod keys;
pub(crate) mod lines;
mod mark;
mod one_way;
mod pairing;
mod recover;
mod runs;
mod score;
mod settings;
mod slide;
mod sources;
mod stop_words;
mod strand;
mod task;
mod tiles;
mod twins;
mod word_dp;
mod words;

pub(crate) use arrange::heaviest_in_order;
use runs::Lines;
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

    let lines = Lines::read(task);
    let runs = lines.runs();
    if crowded::is_crowded(&lines, &runs) {
        return crowded::align(lines, runs);
    }
    let mut board = anchor::anchor(lines, runs);
    let votes = evidence::gather(&mut board);
    twins::claim(&mut board);
    let candidates = pairing::candidates(&board, &votes, pairing::rims(&board));

    let sources = Sources::default();
    let may_have_copies = copies::are_likely(&board);
    let prepare = || {
        for file in texts {
            for side in Side::BOTH {
                file[side].outline();
            }
        }
        if may_have_copies {
            sources.prepare(task);
        }
    };
    let pair_and_arrange = || {
        pairing::spread(&mut board, candidates);
        let all = board.all_tiles();
        closers::follow_openers(&mut board, &all);
        let mut arrangement = arrange::arrange(&mut board);
        fill::fill(&mut board, &mut arrangement);
        recover::among_the_rest(&mut board, &mut arrangement);
        settings::pair_by_name(&mut board, &mut arrangement);
        arrangement
    };
    let arrangement = parallel::meanwhile(size, pair_and_arrange, prepare);

    let (mut alignment, copies) =
        parallel::join(size, || mark::alignment(&board, &arrangement), || copies::find(&board, &sources));
    alignment.blocks.extend(copies.blocks);
    alignment.reworded.extend(copies.reworded);
    alignment
}
