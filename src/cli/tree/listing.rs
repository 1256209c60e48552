//! What a directory holds.

use std::ffi::OsString;
use std::fs::{self, Metadata};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use blockdiff::LinePattern;

use crate::cli::content::{plain, shown};

#[derive(Clone, PartialEq)]
pub enum Kind {
    File(u64),
    Directory,
    /// A symbolic link that is not followed, and its target.
    Link(PathBuf),
    /// A FIFO, socket or device, which is never opened.
    Special(&'static str),
    /// Why it cannot be looked at. That is trouble only if it has to be compared.
    Unreadable(String),
}

impl Kind {
    pub fn of(path: &Path, follows_links: bool) -> Kind {
        let metadata = if follows_links { path.metadata() } else { path.symlink_metadata() };
        let kind = metadata.and_then(|metadata| match metadata.file_type() {
            kind if kind.is_file() => Ok(Kind::File(metadata.len())),
            kind if kind.is_dir() => Ok(Kind::Directory),
            kind if kind.is_symlink() => path.read_link().map(Kind::Link),
            _ => Ok(Kind::Special(special_name(&metadata).unwrap_or("weird file"))),
        });
        kind.unwrap_or_else(|error| Kind::Unreadable(plain(error).to_string()))
    }

    /// GNU diff's word for it.
    fn name(&self) -> &'static str {
        match self {
            Kind::File(0) => "regular empty file",
            Kind::File(_) => "regular file",
            Kind::Directory => "directory",
            Kind::Link(_) => "symbolic link",
            Kind::Special(name) => name,
            Kind::Unreadable(_) => "weird file",
        }
    }
}

/// GNU diff's sentence about two things whose content is not compared, and whether they differ.
pub fn contrast(paths: [&Path; 2], kinds: [&Kind; 2]) -> (String, bool) {
    let [old, new] = paths.map(shown);
    match kinds {
        [Kind::Link(before), Kind::Link(after)] if before.as_os_str() == after.as_os_str() => {
            (format!("Files {old} and {new} are identical"), false)
        }
        [Kind::Link(_), Kind::Link(_)] => (format!("Symbolic links {old} and {new} differ"), true),
        [before, after] => (format!("File {old} is a {} while file {new} is a {}", before.name(), after.name()), true),
    }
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
    pub fn list(&self, directory: &Path) -> Result<Vec<(OsString, Kind)>> {
        let names = fs::read_dir(directory).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let mut names: Vec<OsString> = names.map_err(plain).with_context(|| shown(directory))?;
        names.retain(|name| !self.excluded.as_ref().is_some_and(|excluded| excluded.matches(name.as_encoded_bytes())));
        names.sort();
        let entry = |name: OsString| {
            let path = directory.join(&name);
            match Kind::of(&path, self.follows_links) {
                Kind::Directory if leads_back(&path) => {
                    (name, Kind::Unreadable("a symbolic link leads back to a directory above it".into()))
                }
                kind => (name, kind),
            }
        };
        Ok(names.into_iter().map(entry).collect())
    }

    /// Visits `path` within `root` and all below it, each directory before its entries, until `visit` breaks off.
    pub fn walk(
        &self,
        root: &Path,
        path: &Path,
        kind: Kind,
        visit: &mut dyn FnMut(&Path, &Kind) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if kind != Kind::Directory {
            return visit(path, &kind);
        }
        let entries = match self.list(&root.join(path)) {
            Ok(entries) => entries,
            Err(error) => return visit(path, &Kind::Unreadable(error.root_cause().to_string())),
        };
        visit(path, &kind)?;
        for (name, kind) in entries {
            self.walk(root, &path.join(name), kind, visit)?;
        }
        ControlFlow::Continue(())
    }
}

fn leads_back(directory: &Path) -> bool {
    let is_on_the_way = |target: PathBuf| {
        directory.ancestors().skip(1).any(|above| above.canonicalize().is_ok_and(|above| above == target))
    };
    directory.is_symlink() && directory.canonicalize().is_ok_and(is_on_the_way)
}
