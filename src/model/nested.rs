//! Copies whose text may be edited: the least distance of each stretch of the new text from any source.

use super::costs::Prices;
use super::indel::{self, least};
use super::meter::Meter;
use crate::engine::Dense;
use crate::engine::{Kind, Track};
use crate::pair::{Pair, Side};

pub(super) struct Nested<'a> {
    symbols: Pair<&'a [u32]>,
    prices: Prices,
    /// For each end in the new text, the price of a copy from each start before it.
    pub by_end: Vec<Vec<f64>>,
}

impl<'a> Nested<'a> {
    /// O((n + m) m^2) time, of which the m^3 is for internal copies, and O(m^2) space.
    pub fn new(symbols: Pair<&'a [u32]>, prices: &Prices, meter: &Meter) -> Self {
        let mut nested = Nested { symbols, prices: *prices, by_end: Vec::new() };
        let mut by_end: Vec<Vec<f64>> = (0..=symbols.new.len()).map(|end| vec![f64::INFINITY; end]).collect();
        for start in 0..symbols.new.len() {
            for (_, source) in nested.sources(start) {
                let mut row = vec![0.0; source.len() + 1];
                for (prices_to_here, &symbol) in by_end[start + 1..].iter_mut().zip(&symbols.new[start..]) {
                    nested.advance(&mut row, symbol, source);
                    prices_to_here[start] =
                        least(prices_to_here[start], prices.copy + row.iter().copied().fold(f64::INFINITY, least));
                    meter.count(row.len());
                }
            }
        }
        nested.by_end = by_end;
        nested
    }

    fn sources(&self, start: usize) -> impl Iterator<Item = (Side, &'a [u32])> + use<'a> {
        let external = self.prices.copies.external.then_some((Side::Old, self.symbols.old));
        external.into_iter().chain(self.prices.copies.internal.then_some((Side::New, &self.symbols.new[..start])))
    }

    /// Rows are for the copy's tokens and columns for the source's.
    fn advance(&self, row: &mut [f64], symbol: u32, source: &[u32]) {
        indel::advance(row, symbol, source, [self.prices.insert, self.prices.delete, self.prices.substitute]);
    }

    /// The least distance of `copy` from a stretch of `source`, and where that stretch ends.
    /// `first_row` says what starting at each place costs.
    fn best_end(&self, copy: impl Iterator<Item = u32>, source: &[u32], mut first_row: Vec<f64>) -> (f64, usize) {
        for symbol in copy {
            self.advance(&mut first_row, symbol, source);
        }
        first_row.into_iter().zip(0..).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    /// The best copy of this stretch, unless that is a copy of nothing.
    pub fn copy(&self, start: usize, end: usize) -> Option<Track> {
        let copy = &self.symbols.new[start..end];
        let ends = self
            .sources(start)
            .map(|(side, text)| (self.best_end(copy.iter().copied(), text, vec![0.0; text.len() + 1]), side));
        let ((_, source_end), source) = ends.min_by(|a, b| a.0.0.total_cmp(&b.0.0))?;
        let backwards: Vec<u32> = self.symbols[source][..source_end].iter().rev().copied().collect();
        let from_the_end = (0..=source_end).map(|skipped| skipped as f64 * self.prices.delete).collect();
        let (_, len) = self.best_end(copy.iter().rev().copied(), &backwards, from_the_end);

        let span = Pair::new(source_end - len..source_end, start..end);
        let dense = Dense::new(Pair::new(&self.symbols[source][span.old.clone()], copy));
        let kept = indel::kept(&dense, &self.prices, &Meter::silent());
        let matches = kept.into_iter().map(|found| found.shifted(Pair::new(span.old.start, start))).collect();
        (len > 0).then_some(Track { kind: Kind::Copy { source, shift: 0 }, span, matches })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Copies, Model};

    #[test]
    fn figure_9_of_ann_et_al() {
        let texts = Pair::new("gattac", "gtaaca").map(|text| text.bytes().map(u32::from).collect::<Vec<_>>());
        let prices = Prices::new(Model::CopyNested, &"copy=0".parse().unwrap(), Copies::default()).unwrap();
        let nested = Nested::new(texts.slices(), &prices, &Meter::silent());
        assert_eq!([3, 4, 5, 6].map(|end| nested.by_end[end][2]), [0.0, 1.0, 1.0, 2.0]);
    }
}
