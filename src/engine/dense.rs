//! Symbols that can index a table.

use foldhash::HashMap;

use crate::pair::Pair;

/// Symbols renumbered from 0, so that they can index a table.
pub(crate) struct Dense {
    pub symbols: Pair<Vec<u32>>,
    pub alphabet: usize,
}

impl Dense {
    pub fn new(symbols: Pair<&[u32]>) -> Self {
        let mut numbers = HashMap::default();
        let symbols = symbols.map(|symbols| {
            let renumber = |&symbol| {
                let next = numbers.len() as u32;
                *numbers.entry(symbol).or_insert(next)
            };
            symbols.iter().map(renumber).collect()
        });
        Dense { symbols, alphabet: numbers.len() }
    }

    /// How many pairs of an old and a new position have the same symbol.
    pub fn equal_pairs(&self) -> usize {
        let mut old_counts = vec![0u32; self.alphabet];
        for &symbol in &self.symbols.old {
            old_counts[symbol as usize] += 1;
        }
        self.symbols.new.iter().map(|&symbol| old_counts[symbol as usize] as usize).sum()
    }

    /// How often each symbol occurs on each side.
    pub fn counts(&self) -> Pair<Vec<usize>> {
        self.symbols.as_ref().map(|symbols| {
            let mut counts = vec![0; self.alphabet];
            for &symbol in symbols {
                counts[symbol as usize] += 1;
            }
            counts
        })
    }
}
