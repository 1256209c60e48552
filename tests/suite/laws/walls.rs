//! The text between two hunks is unknown, and nothing is said of it.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::{size, statement};
use crate::support::Scratch;

/// A file, and the same with a few lines moved further down than a hunk's context reaches. The second is what moved.
fn with_move(seed: u64) -> (Scratch, Vec<String>, RangeInclusive<usize>) {
    const MIN_DISTANCE: usize = 8;
    let mut rng = Rng::with_seed(seed);
    let old: Vec<String> = (0..30 + size(seed, &mut rng)).map(|_| statement(&mut rng)).collect();
    let start = rng.usize(..old.len() / 3);
    // The large file moves so much that its patch is large too.
    let len = if seed == 0 { old.len() / 3 } else { rng.usize(1..5) };
    let mut new = old.clone();
    let moved: Vec<String> = new.drain(start..start + len).collect();
    let at = rng.usize(start + len.max(MIN_DISTANCE)..=new.len());
    new.splice(at..at, moved.clone());
    let scratch = Scratch::new();
    scratch.write("old.c", old.concat()).write("new.c", new.concat() + "done();\n");
    (scratch, moved, start + 1..=start + len)
}

#[test]
fn what_one_hunk_removes_and_a_later_one_adds_is_what_moved() {
    for seed in 0..24 {
        let (scratch, moved, lines) = with_move(seed);
        let view = scratch.shell(&format!("diff -U{} old.c new.c | blockdiff --expand", seed % 4)).exits(1);
        let headers: Vec<&str> = view.lines().filter(|row| row.contains("moved from")).collect();
        assert_eq!(headers.len(), 1, "seed {seed}:\n{view}");
        let place = headers[0].split("moved from").nth(1).unwrap();
        let first_number = place.split(|sign: char| !sign.is_ascii_digit()).find(|digits| !digits.is_empty());
        assert_eq!(first_number, Some(&*lines.start().to_string()), "seed {seed}:\n{view}");
        assert!(view.contains(moved[0].trim()), "seed {seed}:\n{view}");
    }
}

#[test]
fn no_flag_but_that_for_moves_overlooks_a_line_that_crossed_unknown_text() {
    for seed in 1..12 {
        let (scratch, ..) = with_move(seed);
        for flags in ["-I done", "-I done --ignore-wrap", "-I done -w"] {
            scratch.shell(&format!("diff -U0 old.c new.c | blockdiff {flags}")).exits(1);
        }
    }
}

#[test]
fn a_re_wrap_does_not_excuse_a_move_between_hunks() {
    let mut rng = Rng::with_seed(1);
    let between: String = (0..9).map(|_| statement(&mut rng)).collect();
    let scratch = Scratch::new();
    scratch.write("old.c", format!("moor(bow,\n     stern);\ncast_off();\n{between}"));
    scratch.write("new.c", format!("moor(bow, stern);\n{between}cast_off();\n"));
    scratch.shell("diff -U0 old.c new.c | blockdiff --ignore-wrap").exits(1);
}
