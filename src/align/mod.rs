//! Which unit became which, for a reader. docs/design.md follows one comparison through the stages.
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
mod pairing;
mod passage;
mod runs;
mod score;
mod sources;
mod stop_words;
mod units;
mod word_dp;
mod words;

pub(crate) use arrange::heaviest_in_order;
pub(crate) use passage::{Alignment, Bytes, PackedBytes, Passage, packed, unpacked};
use runs::Lines;
use sources::Sources;
pub(crate) use stop_words::is_stop_word;

use crate::pair::{Pair, Side};
use crate::structure::Structure;
use crate::token::KeyHasher;
use crate::{Options, Unit, parallel};

/// The texts of one comparison, and how to compare them.
#[derive(Clone, Copy)]
struct Task<'a> {
    files: &'a [Pair<Structure<'a>>],
    options: &'a Options,
    hashers: Pair<&'a [KeyHasher]>,
}

impl Task<'_> {
    fn is_by_line(self) -> bool {
        self.options.unit == Unit::Line
    }

    fn size(self) -> usize {
        size(self.files)
    }
}

/// The bytes of all texts.
fn size(files: &[Pair<Structure>]) -> usize {
    files.iter().map(|file| file.old.text.len() + file.new.text.len()).sum()
}

pub(crate) fn align<'a>(files: &'a [Pair<Structure<'a>>], options: &'a Options) -> Alignment {
    let hashers: Pair<Vec<KeyHasher>> = parallel::both_sides(size(files), |side| {
        files.iter().map(|file| KeyHasher::of(file[side].text, options.ignore)).collect()
    });
    let task = Task { files, options, hashers: hashers.slices() };
    let lines = Lines::read(task);
    let runs = lines.runs();
    if crowded::is_crowded(&lines, &runs) {
        return crowded::align(lines, runs);
    }
    let mut board = anchor::anchor(lines, runs);
    let votes = evidence::gather(&mut board);
    let candidates = pairing::candidates(&board, &votes, pairing::rims(&board));
    let (sources, may_have_copies) = (Sources::default(), copies::are_likely(&board));
    let prepare = || {
        files.iter().for_each(|file| Side::BOTH.into_iter().for_each(|side| _ = file[side].outline()));
        may_have_copies.then(|| sources.prepare(task));
    };
    let pair_and_arrange = || {
        pairing::spread(&mut board, candidates);
        closers::follow_openers(&mut board);
        let mut arrangement = arrange::arrange(&mut board);
        fill::fill(&mut board, &mut arrangement);
        arrangement
    };
    let arrangement = parallel::meanwhile(task.size(), pair_and_arrange, prepare);
    let (mut alignment, copies) =
        parallel::join(task.size(), || mark::alignment(&board, &arrangement), || copies::find(&board, &sources));
    alignment.blocks.extend(copies);
    alignment
}
