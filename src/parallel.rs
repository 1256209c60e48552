//! Work on the two sides at once.

use crate::pair::{Pair, Side};

/// Starting a thread takes about as long as reading a tenth of this many bytes.
const MIN_BYTES: usize = 256 * 1024;

/// Like [`Pair::from_fn`], on two threads if there are enough `bytes` to work through.
pub(crate) fn both_sides<T: Send>(bytes: usize, make: impl Fn(Side) -> T + Sync) -> Pair<T> {
    if bytes < MIN_BYTES {
        return Pair::from_fn(make);
    }
    std::thread::scope(|scope| {
        let old = std::thread::Builder::new().spawn_scoped(scope, || make(Side::Old));
        let new = make(Side::New);
        match old.map(|old| old.join()) {
            Ok(Ok(old)) => Pair::new(old, new),
            Ok(Err(panic)) => std::panic::resume_unwind(panic),
            // The system has no thread to spare.
            Err(_) => Pair::new(make(Side::Old), new),
        }
    })
}
