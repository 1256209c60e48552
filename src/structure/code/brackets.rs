//! The brackets that are open at a point of the code.

use std::hint::select_unpredictable;

/// A bit for each open bracket, the innermost lowest. It is set if the bracket joins lines: no statement ends within
/// `(` or `[`, while most languages have statements within `{`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BracketStack(u64);

impl BracketStack {
    #[inline]
    pub fn push(&mut self, joins_lines: bool) {
        self.0 = self.0 << 1 | u64::from(joins_lines);
    }

    #[inline]
    pub fn pop(&mut self) {
        self.0 >>= 1;
    }

    /// Pushes if a bracket `opens`, and pops otherwise. A branch on each bracket would be guessed wrong.
    #[inline]
    pub fn push_or_pop(&mut self, opens: bool, joins_lines: bool) {
        self.0 = select_unpredictable(opens, self.0 << 1 | u64::from(joins_lines), self.0 >> 1);
    }

    #[inline]
    pub fn innermost_joins_lines(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn any_joins_lines(self) -> bool {
        self.0 != 0
    }

    /// The innermost eight, which is plenty to scan a few lines.
    #[inline]
    pub fn packed(self) -> u8 {
        self.0 as u8
    }

    pub fn from_packed(packed: u8) -> Self {
        BracketStack(packed.into())
    }
}
