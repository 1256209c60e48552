//! Counts the work that reading a file takes, and remembers what went wrong on the way.
//!
//! pdfboss reads on past any error, so a failure that we hand it never comes back. It is recorded here instead.

use std::cell::Cell;

use crate::input::pdf::fault::Limit;

#[derive(Default)]
pub(super) struct WorkBudget {
    spent: Cell<usize>,
    passed: Cell<Option<Limit>>,
    is_damaged: Cell<bool>,
}

impl WorkBudget {
    /// Counts work that takes as long as unpacking and reading so many bytes.
    pub fn spend(&self, bytes: usize) -> Result<(), Limit> {
        self.spent.set(self.spent.get().saturating_add(bytes));
        if self.spent.get() > Limit::TOTAL_BYTES {
            self.refuse(Limit::TotalBytes);
        }
        self.check()
    }

    /// Records that a limit was passed, after which all work fails.
    pub fn refuse(&self, limit: Limit) -> Limit {
        let first = self.passed.get().unwrap_or(limit);
        self.passed.set(Some(first));
        first
    }

    pub fn check(&self) -> Result<(), Limit> {
        self.passed.get().map_or(Ok(()), Err)
    }

    pub fn note_damage(&self) {
        self.is_damaged.set(true);
    }

    /// Whether damage was met since the last call.
    pub fn take_damage(&self) -> bool {
        self.is_damaged.take()
    }
}
