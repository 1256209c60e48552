//! What git knows of the merge, rebase or cherry-pick that has stopped at conflicts.

use std::collections::HashMap;
use std::io::Read;
use std::process::Stdio;
use std::sync::OnceLock;

use bstr::ByteSlice;

/// A side whose patch is larger than this would keep the reader waiting for a note.
const MAX_PATCH_BYTES: u64 = 8 << 20;

/// The ids of the base, ours and theirs. A side that deleted the file has none, nor has the base of a new file.
pub type StageIds = [Option<String>; 3];

/// The versions that the index holds of a file, if it is in conflict.
pub fn stage_ids(path: &[u8]) -> Option<&'static StageIds> {
    static UNMERGED: OnceLock<HashMap<Vec<u8>, StageIds>> = OnceLock::new();
    UNMERGED.get_or_init(|| unmerged_files().unwrap_or_default()).get(path)
}

fn unmerged_files() -> Option<HashMap<Vec<u8>, StageIds>> {
    let listing =
        super::command(&["ls-files", "--unmerged", "-z"]).current_dir(super::folder_of_names()?).output().ok()?;
    let mut files: HashMap<Vec<u8>, StageIds> = HashMap::new();
    for entry in listing.stdout.split_str("\0") {
        let Some((fields, path)) = entry.split_once_str("\t") else { continue };
        let [_mode, id, stage] = fields.to_str().ok()?.split(' ').collect::<Vec<_>>()[..] else { return None };
        let stage = stage.parse::<usize>().ok()?.checked_sub(1)?;
        *files.entry(path.into()).or_default().get_mut(stage)? = Some(id.into());
    }
    Some(files)
}

/// All that one side has changed since the base. `side` is 0 for ours, and 1 for theirs.
pub fn patch_of_side(side: usize) -> Option<Vec<u8>> {
    let [base, theirs] = base_and_theirs()?;
    let tip = if side == 0 { "HEAD" } else { &theirs };
    let mut command = super::command(&["diff-tree", "-r", "-p", "-M", "--full-index", &base, tip]);
    let mut process = command.stdout(Stdio::piped()).spawn().ok()?;
    let mut patch = Vec::new();
    let length = process.stdout.take()?.take(MAX_PATCH_BYTES).read_to_end(&mut patch);
    // Its output is closed by now, which ends it.
    let has_succeeded = process.wait().ok()?.success();
    (has_succeeded && length.ok()? < MAX_PATCH_BYTES as usize).then_some(patch)
}

fn base_and_theirs() -> Option<[String; 2]> {
    let commit = |args: &[&str]| String::from_utf8(super::answer(args)?).ok();
    let named = |name: &str| commit(&["rev-parse", "--quiet", "--verify", name]);
    if let Some(theirs) = named("MERGE_HEAD") {
        return Some([commit(&["merge-base", "HEAD", &theirs])?, theirs]);
    }
    if let Some(reverted) = named("REVERT_HEAD") {
        let parent = named(&format!("{reverted}^"))?;
        return Some([reverted, parent]);
    }
    let picked = named("CHERRY_PICK_HEAD").or_else(|| named("REBASE_HEAD"))?;
    Some([named(&format!("{picked}^"))?, picked])
}
