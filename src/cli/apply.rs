//! `--apply`: rebuilds a file on standard output, or a directory on disk.

use std::collections::HashSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use blockdiff::{Error, MAX_INPUT_BYTES, SavedFile, SavedScript, printable};
use bstr::ByteSlice;
use walkdir::WalkDir;

use super::args::Args;
use super::content::{Loader, is_stdin, plain, shown};
use super::{Status, print, tree};

/// A script spells out old and new text, with escapes and offsets, so it can be larger than both.
const MAX_SCRIPT_BYTES: usize = 4 * MAX_INPUT_BYTES;

pub fn run(script_path: &Path, args: &Args) -> Result<Status> {
    let [old] = &args.operands[..] else { bail!("--apply takes a script and one operand, the old file or directory") };
    let (old, loader) = (Path::new(old), Loader::new(args.no_mmap));
    ensure!(!(is_stdin(old) && is_stdin(script_path)), "the script and the old file cannot both be standard input");
    let json = Loader { limit: MAX_SCRIPT_BYTES, ..loader }.operand(script_path)?;
    let script = SavedScript::parse(&json).with_context(|| shown(script_path))?;
    let apply = |old_paths: &[PathBuf], old_files: &[&[u8]]| {
        script.apply(old_files).map_err(|error| {
            let culprit = if let Error::WrongOldFile { index, .. } = error { &old_paths[index] } else { script_path };
            anyhow::Error::new(error).context(shown(culprit))
        })
    };
    let Some(output) = &args.output else {
        ensure!(
            script.files().len() == 1 && !old.is_dir(),
            "{}: a directory's script needs the old directory, and --output with a new one",
            shown(script_path)
        );
        let new = apply(&[old.into()], &[&loader.operand(old)?])?;
        return print(Status::Same, |out| out.write_all(&new[0]));
    };

    ensure!(old.is_dir(), "{}: --output needs a directory to start from", shown(old));
    let paths = script.files().map(relative_path).collect::<Result<Vec<_>>>().with_context(|| shown(script_path))?;
    let old_paths: Vec<PathBuf> = paths.iter().map(|path| old.join(path)).collect();
    let load = |(file, path): (SavedFile, &PathBuf)| file.old_exists.then(|| loader.file(path)).transpose();
    let contents = script.files().zip(&old_paths).map(load).collect::<Result<Vec<_>>>()?;
    let rebuilt =
        apply(&old_paths, &contents.iter().map(|content| content.as_deref().unwrap_or_default()).collect::<Vec<_>>())?;
    let unchanged = files_not_among(old, &paths)?;

    fs::create_dir(output).map_err(plain).with_context(|| shown(output))?;
    for ((file, path), bytes) in script.files().zip(&paths).zip(rebuilt).filter(|((file, _), _)| file.new_exists) {
        let permissions =
            old.join(path).metadata().ok().filter(|_| file.old_exists).map(|metadata| metadata.permissions());
        create(&output.join(path), |new| {
            fs::write(new, bytes).and_then(|()| permissions.map_or(Ok(()), |kept| fs::set_permissions(new, kept)))
        })?;
    }
    unchanged.iter().try_for_each(|path| create(&output.join(path), |new| fs::copy(old.join(path), new).map(drop)))?;
    Ok(Status::Same)
}

/// A script may come from anyone, so its paths must stay within the directory.
fn relative_path(file: SavedFile<'_>) -> Result<&Path> {
    let bytes = file.path.context("the script is for one file, not for a directory")?;
    let is_inside =
        |path: &&Path| !bytes.is_empty() && path.components().all(|part| matches!(part, Component::Normal(_)));
    bytes
        .to_path()
        .ok()
        .filter(is_inside)
        .with_context(|| format!("the path \"{}\" leads out of the directory", printable(bytes)))
}

fn files_not_among(root: &Path, known: &[&Path]) -> Result<Vec<PathBuf>> {
    let known: HashSet<&Path> = known.iter().copied().collect();
    let mut others = Vec::new();
    for entry in WalkDir::new(root).follow_links(true) {
        let entry = entry.map_err(tree::describe)?;
        let path = entry.path().strip_prefix(root)?;
        others.extend((entry.file_type().is_file() && !known.contains(path)).then(|| path.to_owned()));
    }
    Ok(others)
}

fn create(path: &Path, write: impl FnOnce(&Path) -> std::io::Result<()>) -> Result<()> {
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| write(path))
        .map_err(plain)
        .with_context(|| shown(path))
}
