//! `--merge`: combines two versions of a base, on standard output or in a file.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use blockdiff::merge::{Request, Text};
use blockdiff::printable;

use super::content::{Loader, bytes_of, is_stdin, plain, shown};
use super::mode::{Merge, Mode};
use super::output::Output;
use super::{Status, folder_of, safe_for_stdout, say};

pub fn run(merge: &Merge, mode: &Mode) -> Result<Status> {
    let streams = merge.files.iter().filter(|file| is_stdin(file)).count();
    ensure!(streams <= 1, "only one of the three can be standard input");
    // A mapped file must not change, and the output may take the place of an input.
    let loader = Loader { may_map: false, ..mode.reading.loader };
    let [ours, base, theirs] = merge.files.each_ref().map(|file| loader.operand(file));
    let contents = [ours?, base?, theirs?];

    let path = merge.path.as_ref().map(|path| path.as_encoded_bytes());
    let [ours, base, theirs] = [0, 1, 2].map(|operand| Text::new(name_of(operand, merge, mode), &contents[operand]));
    let mut request = Request::new(ours, base, theirs);
    request.path = path.or(Some(bytes_of(&merge.files[0])));
    request.marker_size = merge.marker_size;
    request.encoding = mode.reading.encodings.map(|[encoding, _]| encoding);
    let merged = match (blockdiff::merge::merge(&request), path) {
        (Err(error), Some(path)) => return Err(error).context(printable(path)),
        (merged, _) => merged?,
    };

    match &merge.output {
        Some(output) => write_whole(output, &merged.bytes).map_err(plain).with_context(|| shown(output))?,
        None => Output::direct().send(|out| out.write_all(&safe_for_stdout(&merged.bytes)))?,
    }
    let result_name = path.or(merge.output.as_deref().map(bytes_of));
    for note in &merged.notes {
        match result_name {
            Some(name) => say(&format!("{}:{}: {}", printable(name), note.line, note.words)),
            None => say(&format!("line {}: {}", note.line, note.words)),
        }
    }
    Ok(Status::of(merged.conflicts > 0))
}

/// What the markers and notes call one of the three operands.
fn name_of<'a>(operand: usize, merge: &'a Merge, mode: &'a Mode) -> &'a [u8] {
    if let Some(label) = mode.labels.get(operand) {
        label.as_encoded_bytes()
    } else if merge.path.is_some() {
        // The names of git's temporary files would tell a reader nothing.
        ["ours", "base", "theirs"][operand].as_bytes()
    } else {
        bytes_of(&merge.files[operand])
    }
}

/// Writes a file beside the old one and then renames it, so that a failure leaves the old one as it was.
fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link stays a link, and a device such as /dev/null is not replaced.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let folder = folder_of(path)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.prefix(".blockdiff-").tempfile_in(folder)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
