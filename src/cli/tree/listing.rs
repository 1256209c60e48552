//! What a directory holds.

use std::ffi::OsString;
use std::fs::{self, Metadata};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use blockdiff::LinePattern;

use crate::cli::Status;
use crate::cli::content::{plain, shown};
use crate::cli::mode::Mode;
use crate::cli::plan::Plan;

#[derive(Clone, PartialEq)]
pub enum PathKind {
    /// A regular file, and its size.
    File(u64),
    Directory,
    /// A symbolic link that is not followed, and its target.
    Link(PathBuf),
    /// A FIFO, socket or device, which is never opened.
    Special(&'static str),
    /// Why it cannot be looked at. That is trouble only if it has to be compared.
    Unreadable(String),
}

impl PathKind {
    pub fn of(path: &Path, follows_links: bool) -> PathKind {
        let metadata = if follows_links { path.metadata() } else { path.symlink_metadata() };
        let kind = metadata.and_then(|metadata| match metadata.file_type() {
            kind if kind.is_file() => Ok(PathKind::File(metadata.len())),
            kind if kind.is_dir() => Ok(PathKind::Directory),
            kind if kind.is_symlink() => path.read_link().map(PathKind::Link),
            _ => Ok(PathKind::Special(special_name(&metadata).unwrap_or("weird file"))),
        });
        kind.unwrap_or_else(|error| PathKind::Unreadable(plain(error).to_string()))
    }

    /// GNU diff's word for it.
    fn name(&self) -> &'static str {
        match self {
            PathKind::File(0) => "regular empty file",
            PathKind::File(_) => "regular file",
            PathKind::Directory => "directory",
            PathKind::Link(_) => "symbolic link",
            PathKind::Special(name) => name,
            PathKind::Unreadable(_) => "weird file",
        }
    }
}

/// What there is to say of two things whose content is not compared.
pub struct Contrast {
    /// In GNU diff's words.
    sentence: String,
    pub differs: bool,
}

impl Contrast {
    pub fn add_to(self, plan: &mut Plan, mode: &Mode) {
        if self.differs || mode.reports_identical_files {
            plan.remark(self.sentence, Status::of(self.differs));
        }
    }
}

pub fn contrast(paths: [&Path; 2], kinds: [&PathKind; 2]) -> Contrast {
    let [old, new] = paths.map(shown);
    let sentence = match kinds {
        [PathKind::Link(before), PathKind::Link(after)] if before.as_os_str() == after.as_os_str() => {
            return Contrast { sentence: format!("Files {old} and {new} are identical"), differs: false };
        }
        [PathKind::Link(_), PathKind::Link(_)] => format!("Symbolic links {old} and {new} differ"),
        [before, after] => format!("File {old} is a {} while file {new} is a {}", before.name(), after.name()),
    };
    Contrast { sentence, differs: true }
}

#[cfg(unix)]
fn special_name(metadata: &Metadata) -> Option<&'static str> {
    use std::os::unix::fs::FileTypeExt;
    let kind = metadata.file_type();
    let names = [
        (kind.is_fifo(), "fifo"),
        (kind.is_socket(), "socket"),
        (kind.is_char_device(), "character special file"),
        (kind.is_block_device(), "block special file"),
    ];
    names.into_iter().find_map(|(fits, name)| fits.then_some(name))
}

#[cfg(not(unix))]
fn special_name(_: &Metadata) -> Option<&'static str> {
    None
}

pub struct Lister {
    pub excluded: Option<LinePattern>,
    pub follows_links: bool,
}

impl Lister {
    /// The entries of `directory`, sorted by name.
    pub fn list(&self, directory: &Path) -> Result<Vec<(OsString, PathKind)>> {
        let names = fs::read_dir(directory).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let mut names: Vec<OsString> = names.map_err(plain).with_context(|| shown(directory))?;
        names.retain(|name| !self.excluded.as_ref().is_some_and(|excluded| excluded.matches(name.as_encoded_bytes())));
        names.sort();
        let mut entries = Vec::new();
        for name in names {
            let path = directory.join(&name);
            let mut kind = PathKind::of(&path, self.follows_links);
            if kind == PathKind::Directory && leads_back(&path) {
                kind = PathKind::Unreadable("a symbolic link leads back to a directory above it".into());
            }
            entries.push((name, kind));
        }
        Ok(entries)
    }

    /// Visits `path` within `root` and all below it, each directory before its entries, until `visit` breaks off.
    pub fn walk(
        &self,
        root: &Path,
        path: &Path,
        kind: PathKind,
        visit: &mut dyn FnMut(&Path, &PathKind) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if kind != PathKind::Directory {
            return visit(path, &kind);
        }
        let entries = match self.list(&root.join(path)) {
            Ok(entries) => entries,
            Err(error) => return visit(path, &PathKind::Unreadable(error.root_cause().to_string())),
        };
        visit(path, &kind)?;
        for (name, kind) in entries {
            self.walk(root, &path.join(name), kind, visit)?;
        }
        ControlFlow::Continue(())
    }
}

/// Whether `directory` is a link to one of the directories on the way to it, so that a walk would never end.
fn leads_back(directory: &Path) -> bool {
    if !directory.is_symlink() {
        return false;
    }
    let Ok(target) = directory.canonicalize() else { return false };
    directory.ancestors().skip(1).any(|above| above.canonicalize().is_ok_and(|above| above == target))
}
