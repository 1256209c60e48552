//! Git's ways of calling a diff program, and what only git can tell.

mod blobs;
mod config;
mod conversion;
pub mod difftool;
mod driver;
mod file_mode;

use std::env;
use std::process::{Command, Stdio};

pub use blobs::Blobs;
use blockdiff::render::Patch;
pub use config::Config;
pub use driver::Call;
pub use file_mode::mode_note;

use super::content::Content;
use super::plan::SideFile;

/// Whether git runs this process for one file of several, as its driver or from `git difftool`.
pub fn is_called_for_a_file() -> bool {
    env::var_os("GIT_DIFF_PATH_COUNTER").is_some()
}

/// Whether git has started this process, in whatever role.
pub fn is_ancestor() -> bool {
    env::var_os("GIT_EXEC_PATH").is_some()
}

/// A question to git. Without an answer blockdiff does what it can, so git's complaints are not shown.
fn command(args: &[&str]) -> Command {
    let mut command = Command::new("git");
    command.args(args).stdin(Stdio::null()).stderr(Stdio::null());
    command
}

fn prefixed(path: &[u8], side: usize) -> Vec<u8> {
    Patch::quoted(&[[b"a/", b"b/"][side], path.strip_prefix(b"/").unwrap_or(path)].concat())
}

/// A file that is shown by its path in the repository, wherever git has put it.
pub fn version(path: &[u8], content: Option<Content>, side: usize) -> SideFile {
    SideFile { name: path.into(), patch_header: content.as_ref().map(|_| prefixed(path, side)), content }
}
