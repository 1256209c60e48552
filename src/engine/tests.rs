//! Holds stages 1 to 3 to naive versions.

use fastrand::Rng;

use super::bit_parallel::{BitRows, Indel, Levenshtein};
use super::greedy::{Greedy, Ties};
use super::hirschberg::Rows;
use super::scan::LARGE;
use super::{Claims, Dense, Match, bit_parallel, recover_moves, sparse, subsequence};
use crate::pair::{Pair, Side};

/// Random symbols, and a version of them with some blocks moved and some symbols changed.
fn related(rng: &mut Rng, max_len: usize, alphabet: u32) -> Pair<Vec<u32>> {
    let old: Vec<u32> = (0..rng.usize(..=max_len)).map(|_| rng.u32(..alphabet)).collect();
    let mut new = old.clone();
    for _ in 0..rng.usize(..6) {
        let start = rng.usize(..=new.len());
        let len = rng.usize(..=new.len() - start);
        new[start..start + len].rotate_left(rng.usize(..=len));
        let at = rng.usize(..=new.len());
        let replaced = at..new.len().min(at + rng.usize(..3));
        new.splice(replaced, (0..rng.usize(..3)).map(|_| rng.u32(..alphabet)).collect::<Vec<_>>());
    }
    Pair::new(old, new)
}

/// The table of the heaviest common subsequence of all pairs of prefixes.
fn subsequence_table(symbols: Pair<&[u32]>, weight: impl Fn(u32) -> usize) -> Vec<Vec<usize>> {
    let mut table = vec![vec![0; symbols.new.len() + 1]; symbols.old.len() + 1];
    for (i, &old) in symbols.old.iter().enumerate() {
        for (j, &new) in symbols.new.iter().enumerate() {
            let paired = if old == new { table[i][j] + weight(old) } else { 0 };
            table[i + 1][j + 1] = paired.max(table[i][j + 1]).max(table[i + 1][j]);
        }
    }
    table
}

/// The symbols of `kept`, which must be equal on both sides and ascend.
fn checked(symbols: Pair<&[u32]>, kept: &[Match]) -> Vec<u32> {
    assert!(kept.windows(2).all(|two| Side::BOTH.iter().all(|&side| two[0].end()[side] <= two[1].start[side])));
    let taken = Pair::from_fn(|side| {
        kept.iter().flat_map(|found| symbols[side][found.range(side)].to_vec()).collect::<Vec<_>>()
    });
    assert_eq!(taken.old, taken.new);
    taken.old
}

fn longest_free_substring(symbols: Pair<&[u32]>, free: &Pair<Vec<bool>>) -> usize {
    let (mut row, mut longest) = (vec![0; symbols.new.len() + 1], 0);
    for i in 0..symbols.old.len() {
        for j in (0..symbols.new.len()).rev() {
            row[j + 1] = if free.old[i] && free.new[j] && symbols.old[i] == symbols.new[j] { row[j] + 1 } else { 0 };
            longest = longest.max(row[j + 1]);
        }
    }
    longest
}

#[test]
fn greedy_always_takes_a_longest_common_substring() {
    let mut rng = Rng::with_seed(1);
    for round in 0..1500 {
        let (max_len, alphabet) = [(12, 2), (50, 3), (60, 1), (60, 8), (300, 30)][round % 5];
        let pair = related(&mut rng, max_len, alphabet);
        let (symbols, ties, shortest) = (pair.slices(), [Ties::Nearest, Ties::Leftmost][round % 2], 1 + round % 3);
        let mut greedy = Greedy::new(symbols, symbols.map(|symbols| Claims::none(symbols.len())), ties);
        [128, 24, 12, 6, 3, shortest].into_iter().for_each(|length| greedy.take_all(length));

        let mut free = symbols.map(|symbols| vec![true; symbols.len()]);
        for &found in greedy.in_order_taken() {
            assert_eq!(found.len, longest_free_substring(symbols, &free), "{symbols:?}");
            checked(symbols, &[found]);
            for side in Side::BOTH {
                assert!(free[side][found.range(side)].iter().all(|&free| free));
                free[side][found.range(side)].fill(false);
            }
        }
        assert!(longest_free_substring(symbols, &free) < shortest, "{symbols:?}");
    }
}

#[test]
fn a_text_that_is_scanned_in_halves_gives_up_each_of_its_blocks_whole() {
    let mut rng = Rng::with_seed(2);
    for shortest in [1, 3, 24] {
        let old: Vec<u32> = (0..3 * LARGE as u32).collect();
        let (mut blocks, mut rest) = (Vec::new(), &old[..]);
        while let Some(block) = rest.split_off(..rng.usize(shortest..2 * shortest + 1)) {
            blocks.push(block);
        }
        blocks.reverse();
        let new = blocks.concat();
        let symbols = Pair::new(&old[..], &new[..]);
        let greedy = Greedy::new(symbols, symbols.map(|symbols| Claims::none(symbols.len())), Ties::Nearest);
        let mut found = greedy.run(|_| shortest);
        found.sort_by_key(|found| found.start.new);
        assert!(found.iter().map(|found| &old[found.range(Side::Old)]).eq(blocks), "{shortest}");
    }
}

#[test]
fn every_subsequence_dp_agrees_with_the_table() {
    let mut rng = Rng::with_seed(2);
    for round in 0..300 {
        let pair = related(&mut rng, [8, 70, 700][round % 3], [2, 5, 26, 2000][round % 4]);
        let (symbols, dense) = (pair.slices(), Dense::new(pair.slices()));
        let best =
            |weight: &dyn Fn(u32) -> usize| subsequence_table(symbols, weight)[symbols.old.len()][symbols.new.len()];
        let longest = best(&|_| 1);
        assert_eq!(checked(symbols, &bit_parallel::longest(&dense)).len(), longest);
        assert_eq!(checked(symbols, &subsequence::longest(symbols, usize::MAX).unwrap()).len(), longest);
        assert!(checked(symbols, &subsequence::by_occurrence(symbols)).len() <= longest);
        assert!(checked(symbols, &subsequence::windowed(symbols)).len() >= if round % 3 < 2 { longest } else { 0 });

        let weights: Vec<usize> = (0..2000).map(|_| rng.usize(..9)).collect();
        let weight = |symbol: u32| weights[symbol as usize];
        assert_eq!(
            checked(symbols, &sparse::heaviest(symbols, &weights)).into_iter().map(weight).sum::<usize>(),
            best(&weight)
        );
    }
}

#[test]
fn bit_parallel_rows_agree_with_plain_ones() {
    let mut rng = Rng::with_seed(3);
    for round in 0..100 {
        let dense = Dense::new(related(&mut rng, 600, [2, 4, 40][round % 3]).slices());
        let symbols = dense.symbols.slices();
        let plain = |substitution: f64| {
            symbols.old.iter().fold((0..=symbols.new.len()).map(|len| len as f64).collect(), |above: Vec<f64>, old| {
                let mut row = vec![above[0] + 1.0];
                for (j, new) in symbols.new.iter().enumerate() {
                    row.push(
                        (above[j] + if old == new { 0.0 } else { substitution })
                            .min(above[j + 1] + 1.0)
                            .min(row[j] + 1.0),
                    );
                }
                row
            })
        };
        assert_eq!(BitRows::<Indel>::new(dense.alphabet, &|_| {}).last_row(symbols), plain(2.0));
        assert_eq!(BitRows::<Levenshtein>::new(dense.alphabet, &|_| {}).last_row(symbols), plain(1.0));
    }
}

fn optimal_paths(symbols: Pair<&[u32]>, table: &[Vec<usize>], i: usize, j: usize) -> Vec<Vec<Match>> {
    if table[i][j] == 0 {
        return vec![Vec::new()];
    }
    let places = (0..i).flat_map(|old| (0..j).map(move |new| (old, new)));
    let last_steps =
        places.filter(|&(old, new)| symbols.old[old] == symbols.new[new] && table[old][new] + 1 == table[i][j]);
    let extended = |(old, new)| {
        optimal_paths(symbols, table, old, new)
            .into_iter()
            .map(move |path| [path, vec![Match::new(old, new, 1)]].concat())
    };
    last_steps.flat_map(extended).collect()
}

#[test]
fn move_recovery_costs_the_same_on_every_optimal_path() {
    let (mut rng, mut with_a_choice) = (Rng::with_seed(4), 0);
    for _ in 0..500 {
        let pair = related(&mut rng, 7, 3);
        let (symbols, lengths) = (pair.slices(), pair.as_ref().map(Vec::len));
        let paths = optimal_paths(symbols, &subsequence_table(symbols, |_| 1), lengths.old, lengths.new);
        let count = |side: Side, symbol: u32| symbols[side].iter().filter(|&&other| other == symbol).count();
        let shared: usize = (0..3).map(|symbol| count(Side::Old, symbol).min(count(Side::New, symbol))).sum();
        for path in &paths {
            let moves = recover_moves(symbols, path);
            assert!(moves.iter().all(|at| symbols.old[at.old] == symbols.new[at.new]));
            assert_eq!(moves.len(), shared - paths[0].len(), "{symbols:?}");
        }
        with_a_choice += usize::from(paths.len() > 1);
    }
    assert!(with_a_choice > 100);
}
