//! `git difftool`, which passes temporary copies of files or trees.

use std::env;
use std::path::Path;

use crate::cli::content::{NULL_DEVICE, bytes_of};

fn lies_in(path: &Path, folder_prefix: &str) -> bool {
    let folder = path.parent().and_then(Path::file_name).unwrap_or_default();
    folder.as_encoded_bytes().starts_with(folder_prefix.as_bytes())
}

/// Whether the operands are the two trees that `git difftool --dir-diff` writes. Only their names tell.
pub fn is_dir_diff([old, new]: [&Path; 2]) -> bool {
    let is_tree = |tree: &Path, side: &str| tree.ends_with(side) && lies_in(tree, "git-difftool.");
    is_tree(old, "left") && is_tree(new, "right")
}

/// The path of two files in the repository, if they come from `git difftool`.
///
/// `-x` gives it in a variable. `-t` gives only the operands: a file of the work tree, or a copy with its last name.
pub fn path_in_repository(paths: [&Path; 2]) -> Option<Vec<u8>> {
    if !super::is_called_for_a_file() {
        return None;
    }
    if let Some(path) = env::var_os("BASE").or_else(|| env::var_os("MERGED")) {
        return Some(path.into_encoded_bytes());
    }
    let is_copy = |path: &&Path| lies_in(path, "git-blob-");
    let copy = paths.into_iter().rfind(is_copy)?;
    let in_work_tree = paths.into_iter().find(|path| !is_copy(path) && *path != Path::new(NULL_DEVICE));
    Some(bytes_of(in_work_tree.or(copy.file_name().map(Path::new))?).into())
}
