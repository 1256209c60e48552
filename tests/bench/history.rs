//! blockdiff as the pager of a repository's log: its speed, and a check that it loses no change.

use std::collections::HashMap;
use std::process::Command;

use anyhow::{Result, ensure};
use bstr::ByteSlice;

use super::BLOCKDIFF;
use super::measure::measure;

const TIMED_LOG: &str = "git log -p -500 --color";
/// Each commit starts with this line, which no patch holds.
const MARK: &str = "\x01\x02\n";
const CHECKED_LOG: &str = "git log -p -2000 --format=%x01%x02%n%h";

fn shell(repository: &str, line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", line]).current_dir(repository).env("BLOCKDIFF", BLOCKDIFF);
    command
}

pub fn time(repositories: &[&str]) -> Result<()> {
    println!("| repository | git, s | blockdiff / git | without blobs / git | delta / git | peak MB |");
    println!("|---|--:|--:|--:|--:|--:|");
    let has_delta = Command::new("delta").arg("--version").output().is_ok();
    for repository in repositories {
        let delta = if has_delta { "| delta --paging never" } else { "" };
        let pagers = [
            "",
            "| $BLOCKDIFF --color always --background dark",
            "| GIT_DIR=none $BLOCKDIFF --color always --background dark",
            delta,
        ];
        let [git, ours, bare, delta] =
            measure(pagers.map(|pager| shell(repository, &format!("{TIMED_LOG} {pager} > /dev/null"))))?;
        let delta = if has_delta { delta.ratio(git) } else { "not installed".into() };
        println!(
            "| {repository} | {:.2} | {} | {} | {delta} | {:.0} |",
            git.seconds,
            ours.ratio(git),
            bare.ratio(git),
            ours.peak_megabytes
        );
    }
    Ok(())
}

type Counts<'a> = HashMap<&'a [u8], isize>;

/// Runs of letters and runs of digits, as a mark of the view may come between the two.
fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let class = |byte: &u8| (byte.is_ascii_alphabetic(), byte.is_ascii_digit());
    text.chunk_by(move |one, next| class(one) == class(next)).filter(|run| run[0].is_ascii_alphanumeric())
}

/// How many times more a patch adds each piece of a line than it removes it. This does not depend on the alignment.
fn balance<'a, P: Iterator<Item = &'a [u8]>>(patch: &'a [u8], pieces: impl Fn(&'a [u8]) -> P) -> Counts<'a> {
    let mut counts = Counts::new();
    let mut is_in_hunk = false;
    for line in patch.split_str("\n") {
        is_in_hunk = line.starts_with(b"@@") || (is_in_hunk && !line.starts_with(b"diff "));
        if let (true, [sign @ (b'+' | b'-'), text @ ..]) = (is_in_hunk, line) {
            for piece in pieces(text) {
                *counts.entry(piece).or_default() += if *sign == b'+' { 1 } else { -1 };
            }
        }
    }
    counts.retain(|_, count| *count != 0);
    counts
}

/// The words that a `patch` adds or removes more often than the `view` shows them.
fn lost_words(patch: &[u8], view: &[u8]) -> Vec<String> {
    let mut due = balance(patch, words);
    for count in due.values_mut() {
        *count = count.abs();
    }
    for word in words(view) {
        if let Some(count) = due.get_mut(word) {
            *count -= 1;
        }
    }
    due.into_iter().filter(|&(_, count)| count > 0).map(|(word, _)| word.to_str_lossy().into()).collect()
}

pub fn check(repositories: &[&str]) -> Result<()> {
    let mut faults = 0;
    for repository in repositories {
        let output = |rest: &str| -> Result<Vec<Vec<u8>>> {
            let output = shell(repository, &format!("{CHECKED_LOG} {rest}")).output()?;
            ensure!(matches!(output.status.code(), Some(0 | 1)), "{rest}: {}", output.stderr.as_bstr());
            Ok(output.stdout.split_str(MARK).skip(1).map(Vec::from).collect())
        };
        let (patches, rewritten) = (output("")?, output("--color | $BLOCKDIFF -u")?);
        let views = [output("--color | $BLOCKDIFF --expand")?, output("| GIT_DIR=none $BLOCKDIFF --expand")?];
        ensure!(views.iter().chain([&rewritten]).all(|commits| commits.len() == patches.len()), "a commit is lost");
        for (index, patch) in patches.iter().enumerate() {
            let has_all_lines = balance(patch, std::iter::once) == balance(&rewritten[index], std::iter::once);
            let lost = views.each_ref().map(|views| lost_words(patch, &views[index]));
            if !has_all_lines || lost.iter().any(|words| !words.is_empty()) {
                faults += 1;
                let id = patch.lines().next().unwrap_or_default().as_bstr();
                println!("{id}: -u has all lines: {has_all_lines}; words lost with and without blobs: {lost:?}");
            }
        }
        let lines: isize =
            patches.iter().flat_map(|patch| balance(patch, std::iter::once).into_values()).map(isize::abs).sum();
        println!("{repository}: {} commits, {lines} changed lines", patches.len());
    }
    ensure!(faults == 0, "{faults} commits lose a change");
    Ok(())
}
