//! The calls that git makes to an external diff driver.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::Path;

use anyhow::{Context, Result};
use blockdiff::{DocumentKind, MAX_INPUT_BYTES, printable};
use bstr::ByteSlice;

use super::attributes::Attributes;
use super::config::Config;
use super::conversion::filtered;
use super::{file_mode, is_called_for_a_file, mode_note, prefixed, side_file};
use crate::cli::Status;
use crate::cli::content::{Content, NULL_DEVICE};
use crate::cli::mode::{Format, Mode};
use crate::cli::plan::{Job, Plan};

/// Stands for the hash and the mode of a side that does not exist.
const ABSENT: &str = ".";

/// The arguments that git appends to a driver's command.
pub enum Call {
    Unmerged(OsString),
    Pair { sides: [GitSide; 2], header: Vec<u8> },
}

#[derive(Clone)]
pub struct GitSide {
    path: Vec<u8>,
    file: OsString,
    hash: String,
    mode: Option<String>,
}

fn is_field(field: &OsStr, lengths: &[usize], radix: u32) -> bool {
    field == ABSENT
        || (lengths.contains(&field.len())
            && field.as_encoded_bytes().iter().all(|&byte| char::from(byte).is_digit(radix)))
}

impl Call {
    /// Takes git's arguments off the end of `argv`. They are known by their shape, before any flag
    /// is parsed, as a path may be `-` or `--help`.
    pub fn take_from(argv: &mut Vec<OsString>, lacks_operands: fn(&[OsString]) -> bool) -> Option<Call> {
        let is_side = |fields: &[OsString]| is_field(&fields[1], &[40, 64], 16) && is_field(&fields[2], &[6], 8);
        let mut starts =
            [9, 8, 7].into_iter().filter_map(|count| argv.len().checked_sub(count)).filter(|&start| start > 0);
        if let Some(start) = starts.find(|&start| is_side(&argv[start + 1..]) && is_side(&argv[start + 4..])) {
            let fields = argv.split_off(start);
            let side = |path: &OsString, at: usize| GitSide {
                path: path.as_encoded_bytes().into(),
                file: fields[at].clone(),
                hash: fields[at + 1].to_string_lossy().replace(ABSENT, "0000000"),
                mode: fields[at + 2].to_str().filter(|&mode| mode != ABSENT).map(String::from),
            };
            let header = fields.get(8).map(|header| header.as_encoded_bytes().into()).unwrap_or_default();
            return Some(Call::Pair {
                sides: [side(&fields[0], 1), side(fields.get(7).unwrap_or(&fields[0]), 4)],
                header,
            });
        }
        if is_called_for_a_file() && argv.len() > 1 && lacks_operands(&argv[..argv.len() - 1]) {
            argv.pop().map(Call::Unmerged)
        } else {
            None
        }
    }

    pub fn plan(&self, mode: &Mode) -> Result<Plan> {
        let mut plan = Plan::default();
        match self {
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
}

impl GitSide {
    /// Stands for the content of a file that is not read. Git gives zeros as the hash of one that is not stored.
    fn identity(&self) -> Vec<u8> {
        let is_stored = self.hash.bytes().any(|digit| digit != b'0');
        if is_stored { self.hash.as_bytes() } else { self.file.as_encoded_bytes() }.into()
    }

    fn kind(&self) -> Option<&'static str> {
        self.mode.as_deref().map(file_mode::kind)
    }
}

/// Under `--relative`, git shortens the `path` that it gives a driver, without saying so. Attributes go by the whole one.
fn path_from_top(path: &[u8], sides: &[GitSide; 2]) -> Vec<u8> {
    // A file of the work tree is named in full.
    let in_work_tree = |file: &&OsString| Path::new(file).is_relative() && file.as_encoded_bytes().ends_with(path);
    if let Some(file) = sides.iter().map(|side| &side.file).find(in_work_tree) {
        return file.as_encoded_bytes().into();
    }
    let Some(folder) = env::var_os("GIT_PREFIX").filter(|folder| !folder.is_empty()) else { return path.into() };
    let longer = [folder.as_encoded_bytes(), path].concat();
    let exists = |path: &[u8]| path.to_path().is_ok_and(Path::exists);
    let is_shortened = match (exists(&longer), exists(path)) {
        (true, false) => true,
        (false, true) => false,
        _ => Config::get().switch(&["diff.relative"]) == Some(true),
    };
    if is_shortened { longer } else { path.into() }
}

/// The two files as git's own diff would read them. A patch or a script keeps to their bytes.
fn load(sides: &[GitSide; 2], paths: [&[u8]; 2], mode: &Mode) -> Result<Job> {
    let job = |[old, new]: [Option<Content>; 2]| Job::new(side_file(paths[0], old, 0), side_file(paths[1], new, 1));
    let is_file = |side: &GitSide| side.kind().is_none_or(|kind| kind == file_mode::FILE);
    let attributes =
        (is_called_for_a_file() && sides.iter().all(is_file)).then(|| Attributes::of(&path_from_top(paths[1], sides)));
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
