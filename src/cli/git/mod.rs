//! Git's ways of calling a diff program, and what only git can tell.

mod attributes;
mod blobs;
mod call;
mod config;
pub mod conflicts;
mod conversion;
mod dialogue;
pub mod difftool;
mod file_mode;

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub use attributes::{Attributes, GeneratedFiles};
pub use blobs::{Blobs, id_of};
use blockdiff::render::Patch;
use bstr::{ByteSlice, ByteVec};
pub use call::{Call, GitSide, path_from_top};
pub use config::{Coloring, Config};
pub use conversion::filtered;
pub use file_mode::mode_note;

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
    // A partial clone would download a missing blob. A git too old for the first variable is left no way to.
    command.env("GIT_NO_LAZY_FETCH", "1").env("GIT_ALLOW_PROTOCOL", "none");
    command
}

/// The line that git answers a question with.
fn answer(args: &[&str]) -> Option<Vec<u8>> {
    let output = command(args).output().ok().filter(|output| output.status.success())?;
    Some(output.stdout.trim_end_with(|character| character == '\n').into())
}

/// The folder that the names in git's diffs start from: the top of the work tree, unless `diff.relative` is set.
pub fn folder_of_names() -> Option<PathBuf> {
    if Config::get().switch(&["diff.relative"]) == Some(true) {
        // Git starts a pager or a driver at the top, and says in this variable where the user was.
        return Some(env::current_dir().ok()?.join(env::var_os("GIT_PREFIX").unwrap_or_default()));
    }
    answer(&["rev-parse", "--show-toplevel"])?.into_path_buf().ok()
}

/// A path as git's patches write it, for the old `side`, 0, or the new one.
pub fn prefixed(path: &[u8], side: usize) -> Vec<u8> {
    Patch::quoted(&[[b"a/", b"b/"][side], path.strip_prefix(b"/").unwrap_or(path)].concat())
}
