//! Any bytes, in any encoding, are read in a way that loses none of them.
#![no_main]

use blockdiff::{FilePair, Input, Options, Unit};
use blockdiff_fuzz::{Case, assert_rebuilds};

const ENCODINGS: [&str; 8] = ["", "", "utf-8", "utf-16le", "utf-16be", "shift_jis", "iso-2022-jp", "gb18030"];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(case) = Case::of(data) else { return };
    let encodings = [0, 3].map(|shift| ENCODINGS[usize::from(case.switches >> shift) % ENCODINGS.len()].parse().ok());
    let input =
        |side: usize, bytes| Input::new("a", bytes).with_encoding(encodings[side]).with_forced_text(case.has(6));
    let mut options = Options::default();
    (options.unit, options.find_moves) = (Unit::Line, false);
    match FilePair::new(input(0, case.old), input(1, case.new)) {
        // One sequence of bytes is two texts if it is read in two ways.
        Ok(_) if case.old == case.new && encodings[0] != encodings[1] => {}
        Ok(pair) => assert_rebuilds(&case, pair, &options),
        Err(error) => assert!(encodings != [None, None], "{error}"),
    }
});
