//! Any bytes as a script give an error or some files, and a true script with damage never gives a wrong file.
#![no_main]

use blockdiff::{Options, SavedScript};
use blockdiff_fuzz::{Case, json};

/// Bytes of damage: two for a place in the script, and one to put there.
const DAMAGE: usize = 3;
const MAX_DAMAGES: usize = 4;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(script) = SavedScript::parse(data) {
        let _ = script.apply(&vec![&b""[..]; script.files().len()]);
        return;
    }
    let Some((damages, data)) = data.split_at_checked(DAMAGE * MAX_DAMAGES) else { return };
    let Some(case) = Case::of(data) else { return };
    let mut script = json(&blockdiff::compare(&[case.pair()], &Options::default()).unwrap());
    for damage in damages.chunks(DAMAGE).take(1 + usize::from(case.switches) % MAX_DAMAGES) {
        let at = usize::from(u16::from_le_bytes([damage[0], damage[1]])) % script.len();
        if case.has(8) { script.insert(at, damage[2]) } else { script[at] = damage[2] }
    }
    if let Ok(rebuilt) = blockdiff::apply(&script, case.old) {
        assert_eq!(rebuilt, case.new);
    }
});
