//! The paths that a paper may read. Its marked-up form is sent to others, so none leads out of its folder.

use std::io::{self, ErrorKind};

use super::Folder;

#[derive(Clone)]
pub(super) struct FoundFile {
    /// From the paper's folder.
    pub path: String,
    pub bytes: Vec<u8>,
}

/// `written` as seen from the folder `base`, both within the paper's folder.
pub(super) fn within(base: &str, written: &str) -> io::Result<String> {
    let outside = || io::Error::other("it is outside the paper's folder");
    if written.starts_with(['/', '~', '|']) || written.contains([':', '\\']) {
        return Err(outside());
    }
    let mut parts = Vec::new();
    for part in base.split('/').chain(written.split('/')) {
        match part {
            "" | "." => {}
            ".." => {
                parts.pop().ok_or_else(outside)?;
            }
            _ if part.starts_with('.') => return Err(io::Error::other("it is a hidden file")),
            _ => parts.push(part),
        }
    }
    Ok(parts.join("/"))
}

pub(super) fn read(folder: &dyn Folder, base: &str, written: &str) -> io::Result<FoundFile> {
    let path = within(base, written)?;
    Ok(FoundFile { bytes: folder.read(&path)?, path })
}

/// The first file that `written` names in one of the `bases` with one of the `suffixes`.
pub(super) fn find(folder: &dyn Folder, bases: &[&str], written: &str, suffixes: &[&str]) -> io::Result<FoundFile> {
    let mut refusal = None;
    for base in bases {
        for suffix in suffixes {
            match read(folder, base, &format!("{written}{suffix}")) {
                Ok(found) => return Ok(found),
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => refusal = refusal.or(Some(error)),
            }
        }
    }
    Err(refusal.unwrap_or_else(|| io::Error::new(ErrorKind::NotFound, "there is no such file in the paper's folder")))
}

/// The folder that a path lies in.
pub(super) fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(parent, _)| parent)
}
