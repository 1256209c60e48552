//! An index that may be missing, in a quarter of the room.

use std::num::NonZeroU32;

/// An `Option<usize>` in 32 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct OptionalIndex(Option<NonZeroU32>);

impl OptionalIndex {
    pub const NONE: Self = OptionalIndex(None);

    pub fn new(index: Option<usize>) -> Self {
        OptionalIndex(index.and_then(|index| NonZeroU32::new(index as u32 + 1)))
    }

    pub fn get(self) -> Option<usize> {
        self.0.map(|number| number.get() as usize - 1)
    }
}
