//! The system's allocator, with a bound on the freed memory that it keeps, and a clean end when memory runs out.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::collections::TryReserveError;
use std::io::{self, Write};
use std::sync::OnceLock;

use super::Status;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// What the run works on. It is made beforehand, as there will be no memory to make it with.
static SUBJECT: OnceLock<String> = OnceLock::new();

thread_local! {
    static MAY_FAIL: Cell<bool> = const { Cell::new(false) };
}

/// Has large blocks go back to the system when they are freed. It is to be called before any thread starts.
///
/// Left to itself, glibc keeps ever larger ones for the thread that freed them. Each thread then holds on to its own
/// peak, and together they can take twice what is ever in use.
pub fn return_large_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        /// Most files of a commit are smaller, so that a log reuses its memory.
        const LARGE_BYTES: i32 = 512 << 10;
        const MAX_KEPT_BYTES: i32 = 8 * LARGE_BYTES;
        // SAFETY: the calls only set two numbers, and no other thread is reading those.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE_BYTES);
            libc::mallopt(libc::M_TRIM_THRESHOLD, MAX_KEPT_BYTES);
        }
    }
}

/// Names the input, for the message that memory has run out.
pub fn set_subject(subject: String) {
    SUBJECT.get_or_init(|| subject);
}

/// Reserves room without ending the run if there is none.
pub fn try_reserve(bytes: &mut Vec<u8>, room: usize) -> Result<(), TryReserveError> {
    MAY_FAIL.set(true);
    let outcome = bytes.try_reserve_exact(room);
    MAY_FAIL.set(false);
    outcome
}

/// Rust would abort on a null block, and a script takes a signal for a crash.
#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() && !MAY_FAIL.get() {
        out_of_memory();
    }
    block
}

#[cold]
fn out_of_memory() -> ! {
    // Should the way out need memory too, it must not come back here.
    MAY_FAIL.set(true);
    let subject = SUBJECT.get().map_or("the input", String::as_str);
    let _ = writeln!(io::stderr(), "blockdiff: {subject}: out of memory");
    std::process::exit(Status::Trouble as i32)
}

// SAFETY: every method hands its arguments to the system's allocator and returns that one's result,
// or ends the process without unwinding.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
