use fastrand::Rng;

use super::{Lexer, Tokens, Words};
use crate::Ignore;
use crate::pair::{Pair, Side};

const PIECES: [&str; 20] = [
    "tide",
    "Harbour",
    "breakwaters",
    "é",
    " ",
    " ",
    " ",
    ". ",
    "\n",
    "\n",
    "\r\n",
    "\n\n",
    "\n  ",
    "\n// ",
    "\n/* ",
    "\n * ",
    "\n> >",
    "\n#",
    "\n12.",
    "\\",
];

#[test]
fn copied_tokens_are_those_that_the_lexer_finds() {
    let mut rng = Rng::with_seed(1);
    for round in 0..2000 {
        let old: Vec<&str> = (0..300).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
        let mut new = old.clone();
        new.rotate_left(rng.usize(..300));
        (0..3).for_each(|_| new[rng.usize(..300)] = PIECES[rng.usize(..PIECES.len())]);
        let (old, new) = (old.concat(), new.concat());
        let lexer = Lexer::Words(Words { margins: round % 4 > 0, max_word: [6, usize::MAX][round % 2] });
        let new_side = |old: Vec<&[u8]>| {
            let tokens = Tokens::new(Pair::new(old, vec![new.as_bytes()]), lexer, Ignore::default());
            let sequence = &tokens.sides.new;
            let first_like = |token: usize| sequence.ids.iter().position(|&id| id == sequence.ids[token]);
            (0..sequence.len())
                .map(|token| (tokens.start(Side::New, token), sequence.breaks[token], first_like(token)))
                .collect::<Vec<_>>()
        };
        let (first, second) = old.as_bytes().split_at(old.len() / 3);
        assert_eq!(new_side(vec![first, b"", second]), new_side(vec![]), "{old:?} {new:?}");
    }
}
