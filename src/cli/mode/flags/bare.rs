//! Flags that GNU diff takes without a value, and blockdiff also with one after a space.

use std::ffi::{OsStr, OsString};

use clap::{Parser, ValueEnum};

use super::Flags;
use crate::cli::mode::values::When;

impl Flags {
    /// Parses `argv` as it stands if that makes sense, and otherwise with its bare flags spelled out.
    pub fn read(argv: &[OsString]) -> Result<Flags, clap::Error> {
        let as_typed = Flags::try_parse_from(argv);
        if as_typed.as_ref().is_ok_and(Flags::has_fitting_operands) {
            return as_typed;
        }
        for keeps_values in [true, false] {
            let reading = Flags::try_parse_from(spelled_out(argv, keeps_values));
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

/// With `keeps_values`, a flag before a word that could be its value is left as it is.
fn spelled_out(argv: &[OsString], keeps_values: bool) -> impl Iterator<Item = &OsStr> {
    let flags = argv.iter().position(|word| word == "--").unwrap_or(argv.len());
    argv.iter().enumerate().map(move |(at, word)| {
        let next = argv.get(at + 1).and_then(|next| next.to_str()).filter(|_| keeps_values).unwrap_or_default();
        match word.to_str().filter(|_| at < flags) {
            Some("--color" | "--colour") if When::from_str(next, false).is_err() => "--color=auto".as_ref(),
            Some("--unified") if next.parse::<usize>().is_err() => "-u".as_ref(),
            Some("--context") if next.parse::<usize>().is_err() => "-c".as_ref(),
            _ => word.as_os_str(),
        }
    })
}
