//! blockdiff as git's external diff driver: the plan for one of git's calls.

use std::path::Path;

use anyhow::{Context, Result};
use blockdiff::{DocumentKind, MAX_INPUT_BYTES, printable};
use bstr::ByteSlice;

use super::Status;
use super::content::{FileContent, NULL_DEVICE};
use super::git::{Attributes, Call, GitSide, filtered, is_called_for_a_file, mode_note, path_from_top, prefixed};
use super::mode::{Format, Mode};
use super::plan::{Job, Plan, SideFile};

pub fn plan(call: &Call, mode: &Mode) -> Result<Plan> {
    let mut plan = Plan::default();
    match call {
        Call::Unmerged(path) => {
            plan.remark(format!("* Unmerged path {}", printable(path.as_encoded_bytes())), Status::Different)
        }
        // A patch can turn a file into a link only by deleting the one and creating the other.
        Call::Pair { sides: [old, new], .. } if mode.format.is_patch() && changes_kind(old, new) => {
            plan.push(job(&[old.clone(), absent(old)], &[], mode)?);
            plan.push(job(&[absent(new), new.clone()], &[], mode)?);
        }
        Call::Pair { sides, header } => plan.push(job(sides, header, mode)?),
    }
    Ok(plan)
}

fn changes_kind(old: &GitSide, new: &GitSide) -> bool {
    matches!((old.kind(), new.kind()), (Some(before), Some(after)) if before != after)
}

fn absent(side: &GitSide) -> GitSide {
    GitSide { mode: None, ..side.clone() }
}

/// `header` holds the lines that git would write above the file's patch, such as `rename from`.
fn job(sides: &[GitSide; 2], header: &[u8], mode: &Mode) -> Result<Job> {
    // Under `--no-index` an absent side has no name of its own.
    let is_nameless = |side: usize| sides[side].path == NULL_DEVICE.as_bytes();
    let paths = [0, 1].map(|side| &sides[if is_nameless(side) { 1 - side } else { side }].path[..]);
    let mut job = load(sides, paths, mode)?;

    let file_modes = sides.each_ref().map(|side| side.mode.as_deref());
    let origin = origin_note(header);
    job.notes.splice(0..0, origin.map(String::from).into_iter().chain(mode_note(file_modes)));

    let mode_lines = mode_lines(file_modes);
    let [old, new] = [0, 1].map(|side| prefixed(paths[side], side));
    job.preamble = [b"diff --git ", &old[..], b" ", &new, b"\n", mode_lines.as_bytes(), header].concat();
    job.preamble_differs = origin.is_some() || !mode_lines.is_empty();
    if header.is_empty() {
        // Short hashes, as with whole ones `git apply` would take an unstaged file's zeros for "now empty".
        job.binary_preamble = format!("index {:.7}..{:.7}\n", sides[0].hash, sides[1].hash);
    }
    Ok(job)
}

fn origin_note(header: &[u8]) -> Option<&'static str> {
    let says = |start: &str| header.lines().any(|line| line.starts_with_str(start));
    if says("rename from ") { Some("renamed") } else { says("copy from ").then_some("copied") }
}

/// What git's patches say of a file's old and new mode.
fn mode_lines(file_modes: [Option<&str>; 2]) -> String {
    match file_modes {
        [None, Some(new)] => format!("new file mode {new}\n"),
        [Some(old), None] => format!("deleted file mode {old}\n"),
        [Some(old), Some(new)] if old != new => format!("old mode {old}\nnew mode {new}\n"),
        _ => String::new(),
    }
}

/// The two files as git's own diff would read them.
fn load(sides: &[GitSide; 2], paths: [&[u8]; 2], mode: &Mode) -> Result<Job> {
    let has_attributes = is_called_for_a_file() && sides.iter().all(GitSide::is_file);
    let attributes = has_attributes.then(|| Attributes::of(&path_from_top(paths[1], sides)));
    // A patch or a script must apply, so it heeds no attribute but those for line ends.
    let heeded = attributes.as_ref().filter(|_| !mode.format.is_exact());
    let textconv = heeded.filter(|_| mode.reading.runs_textconv).and_then(Attributes::textconv);

    let needs_contents = textconv.is_some() || matches!(mode.format, Format::Json | Format::Docx);
    if !needs_contents && sides.iter().any(is_too_large) {
        return Ok(job_without_contents(sides, paths));
    }

    let mut contents = [read(&sides[0], textconv, mode)?, read(&sides[1], textconv, mode)?];
    if textconv.is_none()
        && let Some(attributes) = &attributes
    {
        attributes.restore_line_ends(contents.each_mut(), sides.each_ref().map(|side| side.hash.as_str()));
    }
    // Documents are marked binary to keep git's hands off them, not to hide their changes.
    let is_document = contents.iter().flatten().any(|content| DocumentKind::of(paths[1], content).is_some());

    let mut job = job_of(paths, contents);
    job.is_generated = heeded.is_some_and(|attributes| attributes.is_generated);
    if textconv.is_some() {
        job.is_text = true;
    } else if !is_document && let Some(is_marked_binary) = heeded.and_then(Attributes::is_binary) {
        job.is_text = !is_marked_binary;
        job.is_opaque = is_marked_binary && !mode.reading.forces_text;
    }
    Ok(job)
}

fn is_too_large(side: &GitSide) -> bool {
    Path::new(&side.file).metadata().is_ok_and(|file| file.len() > MAX_INPUT_BYTES as u64)
}

/// The hashes stand in for files that are too large to read, so that the diff can name them and go on.
fn job_without_contents(sides: &[GitSide; 2], paths: [&[u8]; 2]) -> Job {
    let hashes = sides.each_ref().map(|side| side.mode.is_some().then(|| FileContent::Read(side.identity())));
    let notes = vec![format!("not compared, as it is larger than {} MiB", MAX_INPUT_BYTES >> 20)];
    Job { notes, is_opaque: true, ..job_of(paths, hashes) }
}

fn read(side: &GitSide, textconv: Option<&str>, mode: &Mode) -> Result<Option<FileContent>> {
    if side.mode.is_none() {
        return Ok(None);
    }
    let file = Path::new(&side.file);
    let content = match textconv {
        Some(filter) => filtered(filter, file, &mode.reading.loader).with_context(|| printable(&side.path))?,
        None => mode.reading.loader.file(file)?,
    };
    Ok(Some(content))
}

fn job_of(paths: [&[u8]; 2], [old, new]: [Option<FileContent>; 2]) -> Job {
    Job::new(SideFile::in_repository(paths[0], old, 0), SideFile::in_repository(paths[1], new, 1))
}
