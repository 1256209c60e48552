//! blockdiff as git's external diff driver: the plan for one of git's calls.

use std::path::Path;

use anyhow::{Context, Result};
use blockdiff::{DocumentKind, MAX_INPUT_BYTES, printable};
use bstr::ByteSlice;

use super::Status;
use super::content::{Content, NULL_DEVICE};
use super::git::{Attributes, Call, GitSide, filtered, is_called_for_a_file, mode_note, path_from_top, prefixed};
use super::mode::{Format, Mode};
use super::plan::{Job, Plan, SideFile};

pub fn plan(call: &Call, mode: &Mode) -> Result<Plan> {
    let mut plan = Plan::default();
    match call {
        Call::Unmerged(path) => {
            plan.remark(format!("* Unmerged path {}", printable(path.as_encoded_bytes())), Status::Different)
        }
        // A patch can change a file's type only by deleting it and creating it again.
        Call::Pair { sides: [old, new], .. }
            if mode.format.is_patch() && old.kind().zip(new.kind()).is_some_and(|(a, b)| a != b) =>
        {
            plan.push(job(&[old.clone(), GitSide { mode: None, ..old.clone() }], &[], mode)?);
            plan.push(job(&[GitSide { mode: None, ..new.clone() }, new.clone()], &[], mode)?);
        }
        Call::Pair { sides, header } => plan.push(job(sides, header, mode)?),
    }
    Ok(plan)
}

/// The two files as git's own diff would read them. A patch or a script keeps to their bytes.
fn load(sides: &[GitSide; 2], paths: [&[u8]; 2], mode: &Mode) -> Result<Job> {
    let job = |[old, new]: [Option<Content>; 2]| {
        Job::new(SideFile::in_repository(paths[0], old, 0), SideFile::in_repository(paths[1], new, 1))
    };
    let attributes = (is_called_for_a_file() && sides.iter().all(GitSide::is_file))
        .then(|| Attributes::of(&path_from_top(paths[1], sides)));
    let for_people = attributes.as_ref().filter(|_| !mode.format.is_exact());
    let filter = for_people.filter(|_| mode.reading.runs_textconv).and_then(Attributes::textconv);

    let is_oversized =
        |side: &GitSide| Path::new(&side.file).metadata().is_ok_and(|file| file.len() > MAX_INPUT_BYTES as u64);
    if filter.is_none() && !matches!(mode.format, Format::Json | Format::Docx) && sides.iter().any(is_oversized) {
        let stand_ins = sides.each_ref().map(|side| side.mode.as_ref().map(|_| Content::Read(side.identity())));
        let notes = vec![format!("not compared, as it is larger than {} MiB", MAX_INPUT_BYTES >> 20)];
        return Ok(Job { notes, is_opaque: true, ..job(stand_ins) });
    }

    let loader = mode.reading.loader;
    let read = |side: &GitSide| match filter {
        Some(filter) => filtered(filter, Path::new(&side.file), &loader).with_context(|| printable(&side.path)),
        None => loader.file(Path::new(&side.file)),
    };
    let [old, new] = sides.each_ref().map(|side| side.mode.as_ref().map(|_| read(side)).transpose());
    let mut contents = [old?, new?];
    if let (Some(attributes), None) = (&attributes, filter) {
        attributes.restore_line_ends(contents.each_mut(), sides.each_ref().map(|side| side.hash.as_str()));
    }
    // Documents are marked binary to keep git's hands off them, not to hide their changes.
    let is_document = contents.iter().flatten().any(|content| DocumentKind::of(paths[1], content).is_some());
    let marked = || for_people.filter(|_| !is_document).and_then(Attributes::is_binary);
    let is_binary = if filter.is_some() { Some(false) } else { marked() };
    Ok(Job {
        is_generated: for_people.is_some_and(|attributes| attributes.is_generated),
        is_opaque: is_binary == Some(true) && !mode.reading.forces_text,
        is_text: is_binary == Some(false),
        ..job(contents)
    })
}

fn job(sides: &[GitSide; 2], header: &[u8], mode: &Mode) -> Result<Job> {
    // Under `--no-index` an absent side has no name of its own.
    let is_nameless = |side: usize| sides[side].path == NULL_DEVICE.as_bytes();
    let paths = [0, 1].map(|side| &sides[if is_nameless(side) { 1 - side } else { side }].path[..]);
    let loaded = load(sides, paths, mode)?;
    let modes = match sides.each_ref().map(|side| side.mode.as_deref()) {
        [None, Some(new)] => format!("new file mode {new}\n"),
        [Some(old), None] => format!("deleted file mode {old}\n"),
        [Some(old), Some(new)] if old != new => format!("old mode {old}\nnew mode {new}\n"),
        _ => String::new(),
    };
    let says = |start: &str| header.lines().any(|line| line.starts_with_str(start));
    let mut notes = Vec::new();
    if says("rename from ") {
        notes.push("renamed".to_owned());
    } else if says("copy from ") {
        notes.push("copied".to_owned());
    }
    let preamble_differs = !notes.is_empty() || !modes.is_empty();
    notes.extend(mode_note(sides.each_ref().map(|side| side.mode.as_deref())));
    notes.extend_from_slice(&loaded.notes);

    let [old, new] = [0, 1].map(|side| prefixed(paths[side], side));
    let preamble = [b"diff --git ", &old[..], b" ", &new, b"\n", modes.as_bytes(), header].concat();
    let mut binary_preamble = String::new();
    if header.is_empty() {
        // Short hashes, as with whole ones `git apply` would take an unstaged file's zeros for "now empty".
        binary_preamble = format!("index {:.7}..{:.7}\n", sides[0].hash, sides[1].hash);
    }
    Ok(Job { notes, preamble, binary_preamble, preamble_differs, ..loaded })
}
