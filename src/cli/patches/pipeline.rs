//! Works on several items of a slow stream at once, and gives the results in order.
//!
//! Its threads are never joined, so that a program can end while one of them waits for input.

use std::cell::Cell;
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
    awaited: Cell<Option<Receiver<T>>>,
}

pub(super) enum Next<T> {
    Ready(T),
    Waiting,
    End,
}

impl<T: Send + 'static> Pipeline<T> {
    pub fn start<I: Send + 'static>(
        items: impl Iterator<Item = I> + Send + 'static,
        work: impl Fn(I) -> T + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let workers = available_parallelism().map_or(1, NonZero::get).min(MAX_WORKERS);
        let (post, tasks) = sync_channel::<(I, SyncSender<T>)>(workers);
        let shared = Arc::new((Mutex::new(tasks), work));
        for shared in std::iter::repeat_n(shared, workers) {
            Builder::new().stack_size(STACK_BYTES).spawn(move || {
                let (tasks, work) = &*shared;
                let next_task = || tasks.lock().ok()?.recv().ok();
                std::iter::from_fn(next_task).try_for_each(|(item, slot)| slot.send(work(item)).ok())
            })?;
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
        Ok(Pipeline { slots, awaited: Cell::new(None) })
    }

    /// The next result, if it comes within about `patience`.
    pub fn next(&self, patience: Duration) -> Next<T> {
        let outcome = match self.awaited.take().map_or_else(|| self.slots.recv_timeout(patience), |slot| Ok(Some(slot)))
        {
            Ok(None) => return Next::End,
            Ok(Some(slot)) => slot.recv_timeout(patience).inspect_err(|_| self.awaited.set(Some(slot))),
            Err(error) => Err(error),
        };
        match outcome {
            Ok(result) => Next::Ready(result),
            Err(RecvTimeoutError::Timeout) => Next::Waiting,
            Err(RecvTimeoutError::Disconnected) => panic!("a thread of the pipeline has panicked"),
        }
    }
}
