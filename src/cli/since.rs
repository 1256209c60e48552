//! `--since`: the old side of a file, and of the files beside it, from git.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};
use blockdiff::{Folder, MAX_INPUT_BYTES, printable};
use bstr::ByteSlice;

use super::content::{FileContent, bytes_of, plain, shown};
use super::latex;
use super::mode::Mode;
use super::plan::{Job, SideFile};

/// The mode that git gives a symbolic link.
const LINK_MODE: &[u8] = b"120000";
/// More links in a row than this form a circle.
const MAX_LINKS: usize = 16;

/// A folder of the working tree, as it was in some revision.
struct Revision {
    folder: PathBuf,
    /// The id of the revision's tree.
    tree: String,
    /// The paths below the folder. They are listed when first needed.
    entries: OnceCell<HashMap<String, Stored>>,
}

/// What git holds under a path.
#[derive(Clone, Copy, PartialEq)]
enum Stored {
    File,
    Link,
}

/// The job that compares a file as it was in `revision` with what it is now.
pub fn job(revision: &OsStr, path: &Path, mode: &Mode) -> Result<Job> {
    let new = mode.reading.loader.file(path)?;
    let revision_name = printable(revision.as_encoded_bytes());
    // Git keeps a link as its target's name, so the file that it leads to is the one to look up.
    let real = path.canonicalize().map_err(plain).with_context(|| shown(path))?;
    let (Some(folder), Some(file_name)) = (real.parent(), real.file_name()) else {
        bail!("{}: not a file", shown(path))
    };
    let past = Revision::of(folder, revision).with_context(|| format!("--since {revision_name}"))?;
    let old = match past.checked_out(file_name) {
        Ok(bytes) => bytes,
        Err(error) if past.entries().contains_key(&*file_name.to_string_lossy()) => {
            bail!("{}: cannot be read from {revision_name}: {}", shown(path), plain(error))
        }
        Err(_) => bail!("{}: no such file in {revision_name}", shown(path)),
    };
    let mut old = SideFile::at(path, Some(FileContent::Read(old)), 0, mode);
    if mode.labels.is_empty() {
        old.name = [revision.as_encoded_bytes(), b":", bytes_of(path)].concat();
        old.patch_header = old.patch_header.map(|_| blockdiff::render::Patch::quoted(bytes_of(path)));
    }
    let mut job = Job::new(old, SideFile::at(path, Some(new), 1, mode));
    latex::follow_includes(&mut job, [&real, &real], Some(&past), mode)?;
    Ok(job)
}

impl Revision {
    fn of(folder: &Path, revision: &OsStr) -> Result<Self> {
        let mut past = Revision { folder: folder.into(), tree: String::new(), entries: OnceCell::new() };
        match past.git(&["rev-parse", "--git-dir"], None) {
            Err(error) if error.kind() == ErrorKind::NotFound => bail!("git is not installed"),
            Err(_) => bail!("{} is in no git repository", shown(folder)),
            Ok(_) => {}
        }
        // In two steps, as a search such as `:/submitted` takes all that follows for its pattern.
        let commit = past.id_of(revision)?;
        past.tree = past.id_of(format!("{commit}^{{tree}}").as_ref())?;
        Ok(past)
    }

    fn id_of(&self, name: &OsStr) -> Result<String> {
        let id = self.git(&["rev-parse", "--verify", "--quiet", "--end-of-options"], Some(name));
        Ok(id.ok().context("git knows no such revision")?.trim().to_str_lossy().into_owned())
    }

    fn git(&self, words: &[&str], operand: Option<&OsStr>) -> io::Result<Vec<u8>> {
        let mut command = Command::new("git");
        command.current_dir(&self.folder).args(words).args(operand).stdin(Stdio::null());
        let output = command.output()?;
        if !output.status.success() {
            return Err(io::Error::other(printable(output.stderr.lines().next().unwrap_or_default())));
        }
        if output.stdout.len() > MAX_INPUT_BYTES {
            return Err(ErrorKind::FileTooLarge.into());
        }
        Ok(output.stdout)
    }

    /// A file as a checkout would write it, so that its line ends compare with the working tree's.
    fn checked_out(&self, path: &OsStr) -> io::Result<Vec<u8>> {
        self.git(&["cat-file", "--filters"], Some(&self.object_name(path)))
    }

    fn link_target(&self, path: &str) -> io::Result<String> {
        let target = self.git(&["cat-file", "blob"], Some(&self.object_name(path.as_ref())))?;
        Ok(target.to_str_lossy().into_owned())
    }

    fn object_name(&self, path: &OsStr) -> OsString {
        let mut name = OsString::from(format!("{}:./", self.tree));
        name.push(path);
        name
    }

    fn entries(&self) -> &HashMap<String, Stored> {
        self.entries.get_or_init(|| {
            let listing = self.git(&["ls-tree", "-r", "-z", &self.tree], None).unwrap_or_default();
            let mut entries = HashMap::new();
            for (facts, path) in listing.split_str("\0").filter_map(|entry| entry.split_once_str("\t")) {
                let stored = if facts.starts_with(LINK_MODE) { Stored::Link } else { Stored::File };
                entries.insert(path.to_str_lossy().into_owned(), stored);
            }
            entries
        })
    }

    /// `path` with the first link in it replaced by its target, if it has one.
    /// If `fig` is a link to `art/v2`, then `fig/map.pdf` becomes `art/v2/map.pdf`.
    fn through_link(&self, path: &str) -> io::Result<Option<String>> {
        let mut ends = path.match_indices('/').map(|(end, _)| end).chain([path.len()]);
        let Some(end) = ends.find(|&end| self.entries().get(&path[..end]) == Some(&Stored::Link)) else {
            return Ok(None);
        };
        let target = self.link_target(&path[..end])?;
        if target.starts_with('/') {
            return Err(latex::leads_outside());
        }
        let mut parts: Vec<&str> = path[..end].split('/').collect();
        parts.pop();
        for part in target.split('/').chain(path[end..].split('/')) {
            match part {
                "" | "." => {}
                ".." => {
                    parts.pop().ok_or_else(latex::leads_outside)?;
                }
                _ => parts.push(part),
            }
        }
        Ok(Some(parts.join("/")))
    }
}

impl Folder for Revision {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            match self.through_link(&path)? {
                Some(target) => path = target,
                None if self.entries().contains_key(&path) => return self.checked_out(path.as_ref()),
                None => return Err(ErrorKind::NotFound.into()),
            }
        }
        Err(io::Error::other("its links form a circle"))
    }
}
