//! Turns the patch of one file into a job, with what git can add to it.

use blockdiff::DocumentKind;
use blockdiff::patch::{Contents, Extent, FilePatch};
use bstr::ByteSlice;

use crate::cli::content::FileContent;
use crate::cli::git::{self, Blobs, GeneratedFiles};
use crate::cli::mode::{Format, Mode};
use crate::cli::plan::{Job, SideFile};

const LACKING: &str = "this output needs whole files, which the patch does not hold; give the two files as operands";
const PARTIAL: &str = "the hunks do not make the file that the patch names, as after git diff -w or a textconv filter; \
    give the two files as operands";
const UNSTORED: &str = "its text is not in the patch; in its repository, git add it and use git diff --cached";
const SUBMODULE: &str = "160000";

/// The repository that a patch may have come from. Git is started when it is first needed.
#[derive(Default)]
pub(super) struct Repository {
    pub blobs: Blobs,
    pub generated: GeneratedFiles,
}

/// Why the output cannot be made from these contents, if that is so.
pub(super) fn shortfall(file: &FilePatch, contents: &Contents, blobs: &mut Blobs, mode: &Mode) -> Option<&'static str> {
    let is_script = mode.format == Format::Json;
    match contents.extent {
        Extent::Whole if is_script && !are_as_named(file, contents, blobs) => Some(PARTIAL),
        Extent::Whole => None,
        Extent::Hunks(_) => (mode.format.is_exact() || mode.model.is_some()).then_some(LACKING),
        _ => is_script.then_some(LACKING),
    }
}

/// Whether nothing speaks against the contents being the blobs that the patch names.
fn are_as_named(file: &FilePatch, contents: &Contents, blobs: &mut Blobs) -> bool {
    if file.modes.iter().flatten().any(|mode| mode == SUBMODULE) {
        return true;
    }
    for (id, bytes) in file.blob_ids().into_iter().zip(&contents.bytes) {
        let (Some(id), Some(bytes)) = (id, bytes) else { continue };
        let is_unnamed = id.bytes().all(|digit| digit == b'0');
        let fits = match blobs.get(id, bytes.len()) {
            Some(blob) => blob == *bytes,
            None => is_unnamed || git::id_of(bytes).is_none_or(|found| found.starts_with(id)),
        };
        if !fits {
            return false;
        }
    }
    true
}

/// `keeps_mode` says that the file was only renamed, though the patch deletes it and creates it again.
pub(super) fn job(file: &FilePatch, contents: Contents, keeps_mode: bool, mode: &Mode) -> Job {
    let is_known = !matches!(contents.extent, Extent::Unknown);
    let is_whole = matches!(contents.extent, Extent::Whole);
    let versions = || contents.bytes.iter().flatten();
    let is_document = is_whole && versions().any(|bytes| DocumentKind::of(&file.names[1], bytes).is_some());
    // Git also calls a file binary that its attributes say is not to be shown.
    let can_be_read = || is_document || mode.reading.forces_text || versions().any(|bytes| bytes.contains(&0));
    let is_opaque = file.is_binary && !(is_known && can_be_read() && !mode.format.is_patch());
    let is_text = !(file.is_binary || (is_document && mode.format.is_for_people()));

    let mut notes = Vec::new();
    if file.is_renamed && !mode.options.ignore.moves {
        notes.push("renamed".into());
    }
    if file.is_copied {
        notes.push("copied".into());
    }
    if !keeps_mode {
        notes.extend(git::mode_note([0, 1].map(|side| contents.bytes[side].as_ref().and(file.modes[side].as_deref()))));
    }
    notes.extend(file.conflict_notes.iter().map(|note| blockdiff::printable(note.trim())));
    if file.is_binary && !is_known && DocumentKind::named(&file.names[1]).is_some() {
        notes.push(UNSTORED.into());
    }

    let side_file = |side: usize, bytes: Option<Vec<u8>>| SideFile {
        name: file.names[side].clone(),
        patch_header: file.labels.as_ref().map(|labels| labels[side].clone()),
        content: bytes.map(FileContent::Read),
    };
    let [old, new] = contents.bytes;
    Job {
        versions: [side_file(0, old), side_file(1, new)],
        path: (file.names[0] == file.names[1]).then(|| file.names[1].clone()),
        preamble: file.preamble.clone(),
        preamble_differs: file.labels.is_none() || !notes.is_empty(),
        notes,
        is_opaque,
        is_text,
        excerpts: if let Extent::Hunks(excerpts) = contents.extent { Some(excerpts) } else { None },
        ..Job::default()
    }
}
