//! Under any options, the script of two texts rebuilds the new one.
#![no_main]

use blockdiff_fuzz::{Case, assert_rebuilds};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(case) = Case::of(data) else { return };
    assert_rebuilds(&case, case.pair(), &case.options());
});
