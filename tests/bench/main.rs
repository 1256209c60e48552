//! Times the release binary beside GNU diff, git and the `similar` crate.
//!
//! `cargo bench` generates its inputs. `cargo bench -- DIR` takes the pairs `DIR/*/{old,new}.*`,
//! and `-- models`, `-- limits [DIR]`, `-- documents`, `-- latex`, `-- pdf` and `-- merge` run other parts.
//! `cargo bench -- log REPO...` times blockdiff as git's pager, and
//! `cargo bench -- history REPO...` checks that it loses no change there.

mod documents;
mod history;
mod inputs;
mod latex;
mod limits;
mod measure;
mod merge;
mod models;
mod pdf;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use measure::{command, measure};

const BLOCKDIFF: &str = env!("CARGO_BIN_EXE_blockdiff");
const MEGABYTE: f64 = 1e6;

fn main() -> Result<()> {
    let args: Vec<String> = env::args().skip(1).filter(|arg| arg != "--bench").collect();
    let scratch = tempfile::tempdir()?;
    // Inputs are made by another process, as a child's peak memory is never below its parent's.
    let generate = |set: &str| {
        std::process::Command::new(env::current_exe()?).arg("generate").arg(set).arg(scratch.path()).status()
    };
    match &args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["generate", "documents", folder] => documents::write(Path::new(folder)),
        ["generate", "latex", folder] => latex::write(Path::new(folder)),
        ["generate", "pdf", folder] => pdf::write(Path::new(folder)),
        ["generate", "merge", folder] => merge::write(Path::new(folder)),
        ["generate", "limits", folder] => limits::write(Path::new(folder)),
        ["generate", "usual", folder] => inputs::write(Path::new(folder)),
        ["similar", old, new] => similar_moves(old, new),
        ["log", repositories @ ..] => history::time(repositories),
        ["history", repositories @ ..] => history::check(repositories),
        ["documents"] => generate("documents").map_err(Into::into).and_then(|_| documents::run(scratch.path())),
        ["latex"] => generate("latex").map_err(Into::into).and_then(|_| latex::run(scratch.path())),
        ["pdf"] => generate("pdf").map_err(Into::into).and_then(|_| pdf::run(scratch.path())),
        ["merge"] => generate("merge").map_err(Into::into).and_then(|_| merge::run(scratch.path())),
        ["models"] => models::run(scratch.path()),
        ["limits", folder] => limits::run(Path::new(folder)),
        ["limits"] => generate("limits").map_err(Into::into).and_then(|_| limits::run(scratch.path())),
        [folder] => against_peers(Path::new(folder)),
        _ => generate("usual").map_err(Into::into).and_then(|_| against_peers(scratch.path())),
    }
}

/// The peer's whole job, as a process of its own like the others.
fn similar_moves(old: &str, new: &str) -> Result<()> {
    let (old, new) = (fs::read_to_string(old)?, fs::read_to_string(new)?);
    let script = similar::EditScript::from_lines(&old, &new);
    println!("{}", script.iter().count());
    Ok(())
}

/// The name and the two operands of each pair in `folder`.
fn pairs(folder: &Path) -> Result<Vec<(String, [OsString; 2])>> {
    let entries = |folder: &Path| -> Result<Vec<PathBuf>> {
        fs::read_dir(folder).with_context(|| folder.display().to_string())?.map(|entry| Ok(entry?.path())).collect()
    };
    let mut pairs = Vec::new();
    for pair in entries(folder)?.into_iter().filter(|path| path.is_dir()) {
        let paths = entries(&pair)?;
        if let [Some(old), Some(new)] =
            ["old", "new"].map(|side| paths.iter().find(|path| path.file_stem().is_some_and(|stem| stem == side)))
        {
            pairs.push((pair.file_name().unwrap_or_default().display().to_string(), [old.into(), new.into()]));
        }
    }
    pairs.sort();
    Ok(pairs)
}

fn megabytes(operands: &[OsString; 2]) -> f64 {
    let files = operands.iter().flat_map(walkdir::WalkDir::new).flatten().filter(|entry| entry.file_type().is_file());
    files.filter_map(|entry| entry.metadata().ok()).map(|metadata| metadata.len()).sum::<u64>() as f64 / MEGABYTE
}

fn against_peers(folder: &Path) -> Result<()> {
    println!(
        "| pair | MB | view, s | / git --word-diff | / git --color-moved | / similar | -u / diff -u | char / word | peak MB |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (name, operands) in pairs(folder)? {
        let [view, words, moved, similar, patch, gnu, by_char] = measure([
            command(BLOCKDIFF, "--color always", &operands),
            command("git", "diff --no-index --no-ext-diff --word-diff", &operands),
            command("git", "diff --no-index --no-ext-diff --color --color-moved", &operands),
            command(env::current_exe()?, "similar", &operands),
            command(BLOCKDIFF, "--by line -u", &operands),
            command("diff", "-u", &operands),
            command(BLOCKDIFF, "--color always --by char", &operands),
        ])?;
        let ratios = [(view, words), (view, moved), (view, similar), (patch, gnu), (by_char, view)]
            .map(|(ours, theirs)| ours.ratio(theirs));
        let peak = [view, patch, by_char].map(|run| run.peak_megabytes).into_iter().fold(0.0, f64::max);
        println!("| {name} | {:.1} | {:.3} | {} | {peak:.0} |", megabytes(&operands), view.seconds, ratios.join(" | "));
    }
    Ok(())
}
