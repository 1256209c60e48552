//! Combined diffs and unmerged paths, with what the repository can add to them.

use std::collections::HashMap;
use std::io::{self, Write};
use std::sync::OnceLock;

use blockdiff::patch::{CombinedPatch, Extent, Item, MAX_COMMIT_BYTES, Part, Reader, without_colors};
use blockdiff::render::{self, Departure, Stages, Style};
use blockdiff::{BlockKind, FilePair, Input, Options, printable};
use bstr::ByteSlice;

use crate::cli::git::Blobs;
use crate::cli::git::conflicts::{patch_of_side, stage_ids};

/// The view of a combined diff.
pub(super) fn write(patch: &CombinedPatch, options: &Options, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let Some((base_id, [base, ours, theirs])) = versions(patch) else {
        return render::combined(patch, None, options, style, out);
    };
    let stages = Stages { base: &base, sides: [&ours, &theirs], departures: &|side| departures(side, base_id) };
    render::combined(patch, Some(&stages), options, style, out)
}

/// The id of the base, and the three versions, if the patch shows a conflict that the index still holds.
fn versions(patch: &CombinedPatch) -> Option<(&'static str, [Vec<u8>; 3])> {
    if !patch.has_conflicts() {
        return None;
    }
    let [Some(base), Some(ours), Some(theirs)] = stage_ids(&patch.name)? else { return None };
    let [our_start, their_start] = &patch.parent_ids[..] else { return None };
    if !ours.starts_with(our_start) || !theirs.starts_with(their_start) {
        return None;
    }
    let mut blobs = Blobs::default();
    let mut blob = |id| blobs.get(id, MAX_COMMIT_BYTES);
    Some((base, [blob(base)?, blob(ours)?, blob(theirs)?]))
}

/// Git only names a path that one side deleted and the other edited. This adds the files that took its text.
pub(super) fn with_notes_on_unmerged(text: &[u8]) -> Vec<u8> {
    let mut annotated = Vec::with_capacity(text.len());
    for line in text.lines_with_terminator() {
        annotated.extend_from_slice(line);
        let plain = without_colors(line);
        let path = plain.strip_prefix(b"* Unmerged path ").and_then(|rest| rest.strip_suffix(b"\n"));
        if let Some(note) = path.and_then(note_on_unmerged) {
            annotated.extend_from_slice(note.as_bytes());
        }
    }
    annotated
}

fn note_on_unmerged(path: &[u8]) -> Option<String> {
    let (base, side, who) = match stage_ids(path)? {
        [Some(base), None, Some(_)] => (base, 0, "our side"),
        [Some(base), Some(_), None] => (base, 1, "their side"),
        _ => return None,
    };
    let mut files: Vec<String> = departures(side, base).iter().map(|departure| printable(&departure.to_file)).collect();
    files.sort();
    files.dedup();
    (!files.is_empty()).then(|| format!("({who} moved text from it to {})\n", files.join(", ")))
}

/// What a side moved out of the file whose base is this blob.
fn departures(side: usize, base_id: &str) -> Vec<Departure> {
    static BY_BASE: [OnceLock<HashMap<String, Vec<Departure>>>; 2] = [const { OnceLock::new() }; 2];
    let by_base = BY_BASE[side].get_or_init(|| all_departures(side).unwrap_or_default());
    by_base.get(base_id).cloned().unwrap_or_default()
}

/// Compares all that a side changed, as one commit. The result is by the ids of the base's blobs.
fn all_departures(side: usize) -> Option<HashMap<String, Vec<Departure>>> {
    let patch = patch_of_side(side)?;
    let Item::Commit(parts) = Reader::new(&patch[..]).next()?.ok()? else { return None };
    let mut blobs = Blobs::default();
    let mut budget = MAX_COMMIT_BYTES;
    let mut files = Vec::new();
    for part in &parts {
        let Part::File(file) = part else { continue };
        if file.is_binary {
            continue;
        }
        let contents = file.contents(&mut |id| blobs.get_within(id, &mut budget));
        if matches!(contents.extent, Extent::Whole) {
            files.push((file, contents.bytes));
        }
    }
    let mut pairs = Vec::new();
    for (file, [old, new]) in &files {
        let input = |side: usize, bytes| Input::new(&file.names[side][..], bytes).with_forced_text(true);
        let [old, new] = [old, new].map(|bytes| bytes.as_deref().unwrap_or_default());
        pairs.push(FilePair::new(input(0, old), input(1, new)).ok()?);
    }
    let script = blockdiff::compare(&pairs, &Options::default()).ok()?;
    let mut by_base: HashMap<String, Vec<Departure>> = HashMap::new();
    for block in script.blocks().iter().filter(|block| block.kind == BlockKind::Move) {
        let [Some(base_id), _] = files[block.old.file].0.blob_ids() else { continue };
        let to_file = files[block.new.file].0.names[1].clone();
        let departure = Departure { lines: block.old.lines.clone(), to_file, to_line: *block.new.lines.start() };
        by_base.entry(base_id.into()).or_default().push(departure);
    }
    Some(by_base)
}
