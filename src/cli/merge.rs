//! `--merge`: combines two versions of a base, on standard output or in a file.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use blockdiff::merge::{Request, Text};
use blockdiff::printable;

use super::content::{Loader, bytes_of, is_stdin, plain, shown};
use super::mode::{Merge, Mode};
use super::{Status, print, say};

pub fn run(merge: &Merge, mode: &Mode) -> Result<Status> {
    ensure!(
        merge.files.iter().filter(|file| is_stdin(file)).count() <= 1,
        "only one of the three can be standard input"
    );
    // The output may take the place of an input.
    let loader = Loader { may_map: false, ..mode.reading.loader };
    let [ours, base, theirs] = merge.files.each_ref().map(|file| loader.operand(file));
    let contents = [ours?, base?, theirs?];

    let path = merge.path.as_ref().map(|path| path.as_encoded_bytes());
    let [ours, base, theirs] = [0, 1, 2].map(|at| {
        let name = match (mode.labels.get(at), path) {
            (Some(label), _) => label.as_encoded_bytes(),
            // The names of git's temporary files would tell a reader nothing.
            (None, Some(_)) => ["ours", "base", "theirs"][at].as_bytes(),
            (None, None) => bytes_of(&merge.files[at]),
        };
        Text::new(name, &contents[at])
    });
    let mut request = Request::new(ours, base, theirs);
    request.path = path.or(Some(bytes_of(&merge.files[0])));
    request.marker_size = merge.marker_size;
    request.encoding = mode.reading.encodings.map(|[encoding, _]| encoding);
    let merged = match (blockdiff::merge::merge(&request), path) {
        (Err(error), Some(path)) => return Err(error).context(printable(path)),
        (merged, _) => merged?,
    };

    let status = Status::of(merged.conflicts > 0);
    match &merge.output {
        Some(output) => write_whole(output, &merged.bytes).map_err(plain).with_context(|| shown(output))?,
        None => _ = print(status, |out| out.write_all(&merged.bytes))?,
    }
    let place = path.or(merge.output.as_deref().map(bytes_of)).map_or("line ".to_owned(), |name| printable(name) + ":");
    for note in &merged.notes {
        say(&format!("{place}{}: {}", note.line, note.words));
    }
    Ok(status)
}

/// Writes a file beside the old one and then renames it, so that a failure leaves the old one as it was.
fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link stays a link, and a device such as /dev/null is not replaced.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    folder.metadata()?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.prefix(".blockdiff-").tempfile_in(folder)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
