//! Flags that GNU diff takes without a value, and blockdiff also with one after a space.

use std::ffi::{OsStr, OsString};

use clap::{Parser, ValueEnum};

use super::{Args, When};

impl Args {
    /// Parses `argv` as it stands if that makes sense, and otherwise with its bare flags spelled out.
    pub fn read(argv: &[OsString]) -> Result<Args, clap::Error> {
        let makes_sense = |reading: &Result<Args, clap::Error>| {
            reading.as_ref().is_ok_and(|args| matches!(args.operands.len(), 0 | 2) || args.apply.is_some())
        };
        let as_typed = Args::try_parse_from(argv);
        if makes_sense(&as_typed) {
            return as_typed;
        }
        let mut readings = [true, false].into_iter().map(|keeps| Args::try_parse_from(spelled_out(argv, keeps)));
        readings.find(makes_sense).unwrap_or(as_typed)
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
