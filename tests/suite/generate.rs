//! Seeded inputs for the property tests.
//!
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` turn any of those tests into a longer fuzzing run.

use bstr::BString;
use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn config(cases: u32) -> ProptestConfig {
    let given = ProptestConfig::default();
    let is_set = |name| std::env::var_os(name).is_some();
    ProptestConfig {
        cases: if is_set("PROPTEST_CASES") { given.cases } else { cases },
        rng_seed: if is_set("PROPTEST_RNG_SEED") { given.rng_seed } else { RngSeed::Fixed(1) },
        failure_persistence: None,
        ..given
    }
}

pub type Texts = (BString, BString);

const TAME: &[&str] =
    &[" ", " ", " ", " ", " ", " ", " ", ", ", ". ", ".\n", "\n", "\n\n", "\n    ", "\n// ", "(", ") ", "  "];
const WILD: &[&str] = &[
    " ",
    " ",
    "\n",
    "\n",
    "\n\n",
    "\r\n",
    "\r",
    "\t",
    ". ",
    "\n// ",
    "\n# ",
    "\n> ",
    "\n> > ",
    "\n/* ",
    "\n * ",
    "\n-- ",
    "\n1. ",
    "\n23) ",
    "4",
    "\n- ",
    "{",
    "\n}",
    "/",
    "#",
    ">",
    "\\",
    "\u{a0}",
    "\u{2028}",
    "\u{200b}",
    "\u{feff}",
    "é",
    "e\u{301}",
    "\u{301}",
    "É",
    "海",
    "。",
    "👩‍🔬",
    "🇫🇮",
    "\x1b[2J",
    "\u{9b}",
    "\u{202e}",
    "\x0c",
    "<b>",
    "&",
    "\"",
    "a",
    "A",
];

pub fn word(rng: &mut Rng) -> String {
    (0..rng.usize(2..9)).map(|_| rng.lowercase()).collect()
}

/// A document and a revision of it, with blocks moved, copied and deleted, and small edits.
fn revised(seed: u64, size: usize, separators: &[&str]) -> Texts {
    let mut rng = Rng::with_seed(seed);
    let words: Vec<String> = (0..rng.usize(2..200)).map(|_| word(&mut rng)).collect();
    let piece = |rng: &mut Rng, is_word: bool| {
        if is_word { &*words[rng.usize(..words.len())] } else { separators[rng.usize(..separators.len())] }
    };
    let old: Vec<&str> = (0..size).map(|at| piece(&mut rng, at % 2 == 0 && !seed.is_multiple_of(7))).collect();
    let mut new = old.clone();
    for _ in 0..rng.usize(..12) {
        let start = rng.usize(..=new.len());
        let [long, short] = [120, 3].map(|most| start..new.len().min(start + rng.usize(..most)));
        let block: Vec<&str> = match rng.usize(..8) {
            0..=2 => new.drain(long).collect(),
            3 => new[long].to_vec(),
            _ => {
                let replacement: Vec<&str> =
                    (0..rng.usize(..3)).map(|at| piece(&mut rng, (start + at).is_multiple_of(2))).collect();
                new.splice(short, replacement);
                continue;
            }
        };
        let at = rng.usize(..=new.len());
        new.splice(at..at, block.into_iter().filter(|_| !seed.is_multiple_of(5) || rng.usize(..20) > 0));
    }
    (old.concat().into(), new.concat().into())
}

/// Plain ASCII prose and comments.
pub fn tame() -> impl Strategy<Value = Texts> {
    (any::<u64>(), 0..500usize).prop_map(|(seed, size)| revised(seed, size, TAME))
}

/// Valid UTF-8, with everything that tokens, lines and terminals find awkward.
pub fn wild() -> impl Strategy<Value = Texts> {
    (any::<u64>(), prop_oneof![0..12usize, 0..400usize]).prop_map(|(seed, size)| revised(seed, size, WILD))
}

/// Overwrites, inserts and removes a few bytes.
pub fn damage(bytes: &mut Vec<u8>, rng: &mut Rng) {
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=bytes.len());
        let replacement = [vec![], vec![rng.u8(..)], vec![rng.u8(b'0'..=b'9'); rng.usize(1..3)], vec![0xff, 0xfe]];
        bytes.splice(at..bytes.len().min(at + rng.usize(..2)), replacement[rng.usize(..4)].clone());
    }
}

/// Any bytes: text, damaged text, UTF-16 and noise.
pub fn anything() -> impl Strategy<Value = Texts> {
    let damaged = (wild(), any::<u64>()).prop_map(|((old, new), seed)| {
        let mut rng = Rng::with_seed(seed);
        let [old, new] = [old, new].map(|mut bytes| {
            if rng.usize(..4) == 0 {
                bytes = String::from_utf8_lossy(&bytes).encode_utf16().flat_map(u16::to_le_bytes).collect();
            }
            if rng.bool() {
                damage(&mut bytes, &mut rng);
            }
            bytes
        });
        (old, new)
    });
    let noise = || prop::collection::vec(any::<u8>(), 0..40).prop_map(BString::from);
    prop_oneof![2 => tame(), 3 => wild(), 2 => damaged, 1 => (noise(), noise())]
}
