//! Works on several items of a slow stream at once, and gives the results in order.
//!
//! Its threads are never joined, so that a program can end while one of them waits for input.

use std::io;
use std::num::NonZero;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread::{Builder, available_parallelism};
use std::time::Duration;

/// More workers than this wait for git.
const MAX_WORKERS: usize = 4;
/// Results that may wait for a slow one before them. This bounds the memory.
const MAX_AHEAD: usize = 32;
/// As much as the main thread has.
const STACK_BYTES: usize = 8 << 20;

pub(super) struct Pipeline<T> {
    /// One slot for each item, in order. `None` marks the end.
    slots: Receiver<Option<Receiver<T>>>,
    /// The slot whose result is the next to be given.
    awaited: Option<Receiver<T>>,
}

pub(super) enum Next<T> {
    Ready(T),
    Waiting,
    End,
}

/// An item, and the slot for its result.
type Order<I, T> = (I, SyncSender<T>);

impl<T: Send + 'static> Pipeline<T> {
    pub fn start<I: Send + 'static>(
        items: impl Iterator<Item = I> + Send + 'static,
        work: impl Fn(I) -> T + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let workers = available_parallelism().map_or(1, NonZero::get).min(MAX_WORKERS);
        let (post, orders) = sync_channel(workers);
        let shared = Arc::new((Mutex::new(orders), work));
        for shared in std::iter::repeat_n(shared, workers) {
            Builder::new().stack_size(STACK_BYTES).spawn(move || fill_orders(&shared.0, &shared.1))?;
        }
        let (announce, slots) = sync_channel(MAX_AHEAD);
        Builder::new().spawn(move || {
            for item in items {
                let (slot, result) = sync_channel(1);
                announce.send(Some(result)).ok()?;
                post.send((item, slot)).ok()?;
            }
            announce.send(None).ok()
        })?;
        Ok(Pipeline { slots, awaited: None })
    }

    /// The next result, if it comes within about `patience`.
    pub fn next(&mut self, patience: Duration) -> Next<T> {
        match self.receive(patience) {
            Ok(Some(result)) => Next::Ready(result),
            Ok(None) => Next::End,
            Err(RecvTimeoutError::Timeout) => Next::Waiting,
            Err(RecvTimeoutError::Disconnected) => panic!("a thread of the pipeline has panicked"),
        }
    }

    fn receive(&mut self, patience: Duration) -> Result<Option<T>, RecvTimeoutError> {
        if self.awaited.is_none() {
            self.awaited = self.slots.recv_timeout(patience)?;
        }
        let Some(slot) = &self.awaited else { return Ok(None) };
        let result = slot.recv_timeout(patience)?;
        self.awaited = None;
        Ok(Some(result))
    }
}

/// Ends when there are no more orders, or nobody waits for a result.
fn fill_orders<I, T>(orders: &Mutex<Receiver<Order<I, T>>>, work: &impl Fn(I) -> T) -> Option<()> {
    loop {
        // The lock is given up at the end of this statement, before the work begins.
        let (item, slot) = orders.lock().ok()?.recv().ok()?;
        slot.send(work(item)).ok()?;
    }
}
