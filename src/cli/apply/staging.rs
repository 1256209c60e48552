//! A directory that appears whole or not at all.

use std::fs::{self, File, Permissions};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tempfile::TempDir;

use crate::cli::content::{plain, shown};
use crate::cli::folder_of;

/// It is built in a private directory beside its target, which is removed when this is dropped.
pub(super) struct Staging<'a> {
    scratch: TempDir,
    target: &'a Path,
}

impl<'a> Staging<'a> {
    pub fn new(target: &'a Path) -> Result<Self> {
        if target.symlink_metadata().is_ok() {
            bail!("{}: File exists", shown(target));
        }
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let scratch = folder_of(target).and_then(|folder| builder.prefix(".blockdiff-").tempdir_in(folder));
        Ok(Staging { scratch: scratch.map_err(plain).with_context(|| shown(target))?, target })
    }

    pub fn file(&self, path: &Path, mut content: impl Read, permissions: Option<Permissions>) -> Result<()> {
        self.create(path, |place| {
            let mut file = File::create_new(place)?;
            io::copy(&mut content, &mut file)?;
            permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))
        })
    }

    pub fn link(&self, path: &Path, target: &Path) -> Result<()> {
        #[cfg(unix)]
        use std::os::unix::fs::symlink;
        #[cfg(windows)]
        use std::os::windows::fs::symlink_file as symlink;
        self.create(path, |place| symlink(target, place))
    }

    fn create(&self, path: &Path, make: impl FnOnce(&Path) -> io::Result<()>) -> Result<()> {
        let place = self.scratch.path().join(path);
        let made = place.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| make(&place));
        made.map_err(plain).with_context(|| shown(&self.target.join(path)))
    }

    /// Gives those of the `directories` that exist their permissions, and moves the whole into place.
    /// Each must be listed before those within it.
    pub fn finish(mut self, directories: Vec<(PathBuf, Permissions)>) -> Result<()> {
        // From the inside out, as a directory's permissions may shut us out of it.
        for (path, permissions) in directories.into_iter().rev() {
            let place = self.scratch.path().join(&path);
            if place.symlink_metadata().is_ok_and(|metadata| metadata.is_dir()) {
                fs::set_permissions(place, permissions)
                    .map_err(plain)
                    .with_context(|| shown(&self.target.join(path)))?;
            }
        }
        fs::rename(self.scratch.path(), self.target).map_err(plain).with_context(|| shown(self.target))?;
        self.scratch.disable_cleanup(true);
        Ok(())
    }
}
