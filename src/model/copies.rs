//! Which stretches of the new text can be copied whole, and from where.

use bstr::ByteSlice;
use foldhash::HashMap;

use super::automaton::{Automaton, Suffix};
use super::costs::Prices;
use crate::engine::{Kind, Match, Track};
use crate::pair::{Pair, Side};

/// A token as shifting sees it: its first code point, and the others relative to that.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct ShiftShape {
    first: i32,
    rest: Vec<i32>,
}

impl ShiftShape {
    pub fn of(token: &[u8]) -> Self {
        match token.to_str().map(|text| (text.chars().next().map_or(0, |first| first as i32), text)) {
            Ok((first, text)) => {
                ShiftShape { first, rest: text.chars().skip(1).map(|next| next as i32 - first).collect() }
            }
            // Stray bytes have no code points, so they are a shape that only they have, unshifted.
            Err(_) => ShiftShape { first: 0, rest: token.iter().map(|&byte| i32::MIN + i32::from(byte)).collect() },
        }
    }
}

/// The copies of one price.
pub(super) struct CopySources<'a> {
    pub price: f64,
    /// For each prefix of the new text, its longest suffix that can be copied, and the source's side.
    longest: Vec<(Suffix, Side)>,
    shapes: Option<Pair<&'a [ShiftShape]>>,
}

impl<'a> CopySources<'a> {
    /// The plain and the shifted copies, as far as `prices` allows them.
    pub fn all(symbols: Pair<&[u32]>, shapes: Pair<&'a [ShiftShape]>, prices: &Prices) -> Vec<Self> {
        let copies = prices.copies;
        let mut allowed = Pair::new(copies.external, copies.internal);
        let mut all = Vec::new();
        if allowed.any(|&allowed| allowed) {
            all.push(CopySources { price: prices.copy, longest: longest(symbols, allowed), shapes: None });
        } else {
            allowed = Pair::new(true, true);
        }
        if copies.shifted {
            let in_tokens = |(suffix, side): (Suffix, Side)| {
                (Suffix { len: suffix.len.div_ceil(2), source_end: suffix.source_end / 2 }, side)
            };
            let longest =
                longest(differences(shapes).slices(), allowed).into_iter().step_by(2).map(in_tokens).collect();
            all.push(CopySources { price: prices.shift, longest, shapes: Some(shapes) });
        }
        all
    }

    /// The earliest start of a copy that ends at `end`. It never falls as `end` rises.
    #[inline]
    pub fn earliest_start(&self, end: usize) -> usize {
        end - self.longest[end].0.len
    }

    pub fn copy(&self, start: usize, end: usize) -> Track {
        let (Suffix { source_end, .. }, source) = self.longest[end];
        let found = Match::new(source_end - (end - start), start, end - start);
        let shift = self.shapes.map_or(0, |shapes| shapes.new[start].first - shapes[source][found.start.old].first);
        Track::block(Kind::Copy { source, shift }, vec![found])
    }
}

fn longest(symbols: Pair<&[u32]>, allowed: Pair<bool>) -> Vec<(Suffix, Side)> {
    let mut best = vec![(Suffix::default(), Side::Old); symbols.new.len() + 1];
    for side in Side::BOTH.into_iter().filter(|&side| allowed[side]) {
        for (best, suffix) in
            best.iter_mut().zip(Automaton::new(symbols[side]).suffixes(symbols.new, side == Side::New))
        {
            if suffix.len > best.0.len {
                *best = (suffix, side);
            }
        }
    }
    best
}

/// Two symbols for each token: the step from the token before, then its shape. Two texts are
/// shifts of each other when these agree from the first shape on.
fn differences(shapes: Pair<&[ShiftShape]>) -> Pair<Vec<u32>> {
    let mut numbers: HashMap<(Option<i32>, &[i32]), u32> = HashMap::default();
    shapes.map(|shapes| {
        let before = std::iter::once(0).chain(shapes.iter().map(|shape| shape.first));
        let keys = shapes
            .iter()
            .zip(before)
            .flat_map(|(shape, before)| [(Some(shape.first - before), &[][..]), (None, &shape.rest[..])]);
        keys.map(|key| {
            let next = numbers.len() as u32;
            *numbers.entry(key).or_insert(next)
        })
        .collect()
    })
}
