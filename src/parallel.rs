//! Work on two threads. No result depends on which comes first, and all of it also works with one.

use std::sync::{LazyLock, mpsc};
use std::thread;

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::pair::{Pair, Side};

/// Starting a thread takes about as long as reading a tenth of this many bytes.
const MIN_BYTES: usize = 256 * 1024;
/// Handing over one item takes longer than making it, so they go this many at a time.
const BATCH: usize = 256;
/// Enough for the maker to run ahead, and few enough to stay in the cache.
const MAX_WAITING_BATCHES: usize = 32;

/// One thread serves all jobs, as the system leaves a new one on its parent's core for longer than most take.
/// There is none if the system has none to spare.
fn helper() -> Option<&'static ThreadPool> {
    static HELPER: LazyLock<Option<ThreadPool>> =
        LazyLock::new(|| ThreadPoolBuilder::new().num_threads(1).build().ok());
    HELPER.as_ref()
}

/// Does two jobs, at once if there are enough `bytes` to work through.
pub(crate) fn join<A, B: Send>(bytes: usize, here: impl FnOnce() -> A, aside: impl Fn() -> B + Sync) -> (A, B) {
    let Some(helper) = (bytes >= MIN_BYTES).then(helper).flatten() else { return (here(), aside()) };
    let mut second = None;
    let first = helper.in_place_scope(|scope| {
        scope.spawn(|_| second = Some(aside()));
        here()
    });
    (first, second.unwrap_or_else(aside))
}

/// Does one job, and if a second thread pays, `prepares` for later ones meanwhile.
pub(crate) fn meanwhile<T>(bytes: usize, job: impl FnOnce() -> T, prepare: impl Fn() + Sync) -> T {
    if bytes < MIN_BYTES { job() } else { join(bytes, job, prepare).0 }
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
