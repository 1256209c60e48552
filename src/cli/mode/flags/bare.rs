//! Flags that GNU diff takes without a value, and blockdiff also with one after a space.
//!
//! In `--color old new` the flag is bare, and in `--color always old new` it is not. Only the count of operands tells.

use std::ffi::{OsStr, OsString};

use clap::{Parser, ValueEnum};

use super::Flags;
use crate::cli::mode::values::When;

/// Which of those flags are taken for bare.
#[derive(Clone, Copy, PartialEq)]
enum Bare {
    UnlessValueFollows,
    /// This is for a file whose name could be a value, as in `--context 1 2`.
    Always,
}

impl Flags {
    /// Parses `argv` as it stands if that makes sense, and otherwise with its bare flags spelled out.
    pub fn read(argv: &[OsString]) -> Result<Flags, clap::Error> {
        let as_typed = Flags::try_parse_from(argv);
        if as_typed.as_ref().is_ok_and(Flags::has_fitting_operands) {
            return as_typed;
        }
        for bare in [Bare::UnlessValueFollows, Bare::Always] {
            let reading = Flags::try_parse_from(spelled_out(argv, bare));
            if reading.as_ref().is_ok_and(Flags::has_fitting_operands) {
                return reading;
            }
        }
        as_typed
    }

    fn has_fitting_operands(&self) -> bool {
        matches!(self.operands.len(), 0 | 2) || !self.takes_two_operands()
    }

    pub fn takes_two_operands(&self) -> bool {
        self.apply.is_none() && self.files.since.is_none() && !self.merging.merge
    }
}

/// `argv` with each bare flag replaced by one that takes no value after it.
fn spelled_out(argv: &[OsString], bare: Bare) -> Vec<&OsStr> {
    let mut words: Vec<&OsStr> = argv.iter().map(OsString::as_os_str).collect();
    let end_of_flags = argv.iter().position(|word| word == "--").unwrap_or(argv.len());
    for at in 0..end_of_flags {
        let value = match argv.get(at + 1) {
            Some(next) if bare == Bare::UnlessValueFollows => next.to_str().unwrap_or_default(),
            _ => "",
        };
        let is_number = value.parse::<usize>().is_ok();
        let spelling = match argv[at].to_str() {
            Some("--color" | "--colour") if When::from_str(value, false).is_err() => "--color=auto",
            Some("--unified") if !is_number => "-u",
            Some("--context") if !is_number => "-c",
            _ => continue,
        };
        words[at] = OsStr::new(spelling);
    }
    words
}
