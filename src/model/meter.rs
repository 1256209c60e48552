//! Counts a model's work, to report its progress.

use std::cell::Cell;

/// A byte of table counts as this many steps, so that one limit bounds both time and memory.
pub(super) const STEPS_PER_BYTE: f64 = 8.0;

pub(super) struct Meter<'a> {
    total: f64,
    done: Cell<f64>,
    report: Option<&'a dyn Fn(f64)>,
}

impl<'a> Meter<'a> {
    pub fn new(total: f64, report: Option<&'a dyn Fn(f64)>) -> Self {
        Meter { total, done: Cell::new(0.0), report }
    }

    pub fn silent() -> Self {
        Meter::new(f64::INFINITY, None)
    }

    pub fn count(&self, steps: usize) {
        /// Some milliseconds of work.
        const STEPS_PER_REPORT: f64 = 1e6;
        let before = self.done.replace(self.done.get() + steps as f64);
        if let Some(report) = self.report
            && (before / STEPS_PER_REPORT) as u64 != (self.done.get() / STEPS_PER_REPORT) as u64
        {
            report((self.done.get() / self.total).min(1.0));
        }
    }

    pub fn is_spent(&self) -> bool {
        self.done.get() > self.total
    }
}
