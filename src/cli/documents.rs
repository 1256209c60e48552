//! Documents: `--to-text` and `--format docx`.

use std::env;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use anyhow::{Result, bail, ensure};
use blockdiff::Input;
use blockdiff::render::docx::TrackedChanges;

use super::content::bytes_of;
use super::mode::Mode;
use super::output::Output;
use super::plan::Plan;
use super::{Status, print, safe_for_stdout, say};

const DEFAULT_AUTHOR: &str = "blockdiff";
pub const ONE_PAIR_ONLY: &str = "--format docx compares two files, and no trees or patches";

pub fn print_text(path: &Path, mode: &Mode, output: &mut Output) -> Result<Status> {
    let content = mode.reading.loader.operand(path)?;
    let input = Input::new(bytes_of(path), &content).with_encoding(mode.reading.encodings.map(|[old, _]| old));
    let (text, omissions) = input.with_forced_text(mode.reading.forces_text).into_text_and_omissions()?;
    for omission in &omissions {
        say(omission);
    }
    output.send(|out| out.write_all(&safe_for_stdout(&text)))?;
    Ok(Status::Same)
}

pub fn track_changes(plan: &Plan, mode: &Mode) -> Result<Status> {
    // Git would run this once for each file, into one output.
    let is_one_of_many = env::var("GIT_DIFF_PATH_TOTAL").is_ok_and(|total| total != "1");
    ensure!(!is_one_of_many, ONE_PAIR_ONLY);
    let [job] = &plan.jobs[..] else { bail!(ONE_PAIR_ONLY) };
    let author = mode.author.as_deref().unwrap_or(DEFAULT_AUTHOR);
    ensure!(!author.trim().is_empty(), "--author needs a name");
    let track = if mode.keeps_tracked { TrackedChanges::keeping_tracked } else { TrackedChanges::new };
    let changes =
        track(&job.pair(mode)?, &mode.options, author, Some(reproducible_date().unwrap_or_else(SystemTime::now)))?;
    for change in changes.untracked() {
        say(&format!("not tracked: {change}"));
    }
    print(Status::of(!job.is_identical()), |out| out.write_all(changes.bytes()))
}

/// The date that a reproducible build asks for.
fn reproducible_date() -> Option<SystemTime> {
    let seconds = env::var("SOURCE_DATE_EPOCH").ok()?.parse().ok()?;
    UNIX_EPOCH.checked_add(Duration::from_secs(seconds))
}
