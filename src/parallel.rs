//! Work on several threads. No result depends on which comes first, and all of it also works with one.
//!
//! A thread that waits here takes on other jobs meanwhile. So nothing here may be called while a lock is held or a
//! `OnceLock` is being filled: one of those jobs could need it.

use std::num::NonZero;
use std::sync::{LazyLock, mpsc};
use std::thread;

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::pair::{Pair, Side};

/// Starting a thread takes about as long as reading a tenth of this many bytes.
const MIN_BYTES: usize = 256 * 1024;
/// Much of a comparison is two jobs, one for each side. More threads than this would mostly wait.
const MAX_THREADS: usize = 4;
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;
/// Handing over one item takes longer than making it, so they go this many at a time.
const BATCH: usize = 256;
/// Enough for the maker to run ahead, and few enough to stay in the cache.
const MAX_WAITING_BATCHES: usize = 32;

/// The threads for work on so many `bytes`. There are none if they would not pay, or the system has none to spare.
fn pool(bytes: usize) -> Option<&'static ThreadPool> {
    static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS);
        if threads > 1 {
            ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build().ok()
        } else {
            None
        }
    });
    if bytes >= MIN_BYTES { POOL.as_ref() } else { None }
}

/// Does a job that forks many times. It is handed to the threads once, and not at each fork.
pub(crate) fn run<T: Send>(bytes: usize, job: impl FnOnce() -> T + Send) -> T {
    match pool(bytes) {
        Some(pool) => pool.install(job),
        None => job(),
    }
}

/// Does two jobs, at once if there are enough `bytes` to work through.
pub(crate) fn join<A, B: Send>(bytes: usize, here: impl FnOnce() -> A, aside: impl FnOnce() -> B + Send) -> (A, B) {
    let Some(pool) = pool(bytes) else { return (here(), aside()) };
    let mut second = None;
    let first = pool.in_place_scope(|scope| {
        scope.spawn(|_| second = Some(aside()));
        here()
    });
    (first, second.expect("a scope ends after its jobs"))
}

/// Does one job. If a thread is idle meanwhile, it does the work that will `prepare` for later ones.
pub(crate) fn meanwhile<T: Send>(bytes: usize, job: impl FnOnce() -> T + Send, prepare: impl FnOnce() + Send) -> T {
    let Some(pool) = pool(bytes) else { return job() };
    let prepare_if_idle = |context: rayon_core::FnContext| {
        if context.migrated() {
            prepare();
        }
    };
    pool.install(|| rayon_core::join_context(|_| job(), prepare_if_idle)).0
}

/// Like [`Pair::from_fn`].
pub(crate) fn both_sides<T: Send>(bytes: usize, make: impl Fn(Side) -> T + Sync) -> Pair<T> {
    let (old, new) = join(bytes, || make(Side::Old), || make(Side::New));
    Pair::new(old, new)
}

/// All that some `items` give, in order. Each takes as long as reading so many bytes.
pub(crate) fn flat_map<T: Sync, I: IntoIterator<Item: Send>>(
    bytes_each: usize,
    items: &[T],
    convert: impl Fn(&T) -> I + Sync,
) -> Vec<I::Item> {
    let (first, second) = items.split_at(items.len() / 2);
    let of = |items: &[T]| items.iter().flat_map(&convert).collect::<Vec<_>>();
    let (mut first, second) = join(bytes_each * items.len(), || of(first), || of(second));
    first.extend(second);
    first
}

/// Lets `take` go through the items that `make` hands over, in order, while the later ones are made.
/// That has a thread of its own, as it waits for `take`, which may need the helper.
pub(crate) fn stream<T: Clone + Send, R>(
    bytes: usize,
    make: impl Fn(&mut dyn FnMut(T)) + Sync,
    take: impl FnOnce(&mut dyn Iterator<Item = T>) -> R,
) -> R {
    thread::scope(|scope| {
        let (sender, batches) = mpsc::sync_channel(MAX_WAITING_BATCHES);
        // The allocator takes a lock to free what another thread made, so `take` gets copies and the batches go back.
        let (returner, returned) = mpsc::channel::<Vec<T>>();
        let make = &make;
        let send_all = move || {
            let mut batch = Vec::with_capacity(BATCH);
            make(&mut |item| {
                batch.push(item);
                if batch.len() == BATCH {
                    let next = returned.try_recv().unwrap_or_default();
                    // The taker may have seen enough.
                    let _ = sender.send(std::mem::replace(&mut batch, next));
                    batch.clear();
                }
            });
            let _ = sender.send(batch);
        };
        if bytes >= MIN_BYTES && thread::Builder::new().spawn_scoped(scope, send_all).is_ok() {
            let copied = |batch: Vec<T>| {
                let copy = batch.clone();
                let _ = returner.send(batch);
                copy
            };
            return take(&mut batches.into_iter().flat_map(copied));
        }
        let mut items = Vec::new();
        make(&mut |item| items.push(item));
        take(&mut items.into_iter())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_keeps_its_order_and_may_be_left_early() {
        let count = 3 * BATCH * MAX_WAITING_BATCHES + 1;
        for (bytes, wanted) in [(0, count), (MIN_BYTES, count), (MIN_BYTES, 5)] {
            let taken: Vec<usize> =
                stream(bytes, |give| (0..count).for_each(give), |items| items.take(wanted).collect());
            assert_eq!(taken, (0..wanted).collect::<Vec<_>>());
        }
    }
}
