//! Git's ways of calling a diff program: as an external driver, and from `git difftool`.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::Path;

use anyhow::Result;
use blockdiff::printable;
use blockdiff::render::Patch;
use bstr::ByteSlice;
use clap::Parser;

use super::Status;
use super::args::{Args, Format};
use super::content::{Content, Loader};
use super::plan::{Job, Plan, Version};

/// Stands for the hash and the mode of a side that does not exist.
const ABSENT: &str = ".";
const NULL_DEVICE: &[u8] = b"/dev/null";
const SYMLINK: &str = "120000";
const SUBMODULE: &str = "160000";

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

fn is_called_by_git() -> bool {
    env::var_os("GIT_DIFF_PATH_COUNTER").is_some()
}

/// Whether the operands are the two trees that `git difftool --dir-diff` writes. Only their names tell.
pub fn is_dir_diff(args: &Args) -> bool {
    let is_tree = |operand: &OsString, side: &str| {
        let folder = Path::new(operand).parent().and_then(Path::file_name).unwrap_or_default();
        Path::new(operand).ends_with(side) && folder.as_encoded_bytes().starts_with(b"git-difftool.")
    };
    matches!(&args.operands[..], [old, new] if is_tree(old, "left") && is_tree(new, "right"))
}

fn is_field(field: &OsStr, lengths: &[usize], radix: u32) -> bool {
    field == ABSENT
        || (lengths.contains(&field.len())
            && field.as_encoded_bytes().iter().all(|&byte| char::from(byte).is_digit(radix)))
}

impl Call {
    /// Takes git's arguments off the end of `argv`. They are known by their shape, before any flag
    /// is parsed, as a path may be `-` or `--help`.
    pub fn take_from(argv: &mut Vec<OsString>) -> Option<Call> {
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
        let has_one_operand = || {
            Args::try_parse_from(&argv[..argv.len() - 1])
                .is_ok_and(|args| args.operands.is_empty() && args.apply.is_none())
        };
        if is_called_by_git() && argv.len() > 1 && has_one_operand() { argv.pop().map(Call::Unmerged) } else { None }
    }

    pub fn plan(self, args: &Args) -> Result<Plan> {
        let mut plan = Plan { is_git_driver: true, ..Plan::default() };
        match self {
            Call::Unmerged(path) => {
                plan.remark(format!("* Unmerged path {}", printable(path.as_encoded_bytes())), Status::Different)
            }
            // A patch can change a file's type only by deleting it and creating it again.
            Call::Pair { sides: [old, new], .. }
                if args.format() == Format::Unified && old.kind().zip(new.kind()).is_some_and(|(a, b)| a != b) =>
            {
                plan.push(job(&[old.clone(), GitSide { mode: None, ..old }], &[], args)?);
                plan.push(job(&[GitSide { mode: None, ..new.clone() }, new], &[], args)?);
            }
            Call::Pair { sides, header } => plan.push(job(&sides, &header, args)?),
        }
        Ok(plan)
    }
}

impl GitSide {
    fn kind(&self) -> Option<&'static str> {
        self.mode.as_deref().map(|mode| match mode {
            SYMLINK => "symbolic link",
            SUBMODULE => "submodule",
            _ => "file",
        })
    }
}

fn job(sides: &[GitSide; 2], header: &[u8], args: &Args) -> Result<Job> {
    // Under `--no-index` an absent side has no name of its own.
    let paths = [0, 1].map(|side| &sides[if sides[side].path == NULL_DEVICE { 1 - side } else { side }].path[..]);
    let loader = Loader::new(args.no_mmap);
    let [old, new] = [0, 1].map(|side| -> Result<Version> {
        let content = sides[side].mode.as_ref().map(|_| loader.file(Path::new(&sides[side].file))).transpose()?;
        Ok(version(paths[side], content, side))
    });
    let modes = match sides.each_ref().map(|side| side.mode.as_deref()) {
        [None, Some(new)] => format!("new file mode {new}\n"),
        [Some(old), None] => format!("deleted file mode {old}\n"),
        [Some(old), Some(new)] if old != new => format!("old mode {old}\nnew mode {new}\n"),
        _ => String::new(),
    };
    let relation = [("rename from ", "renamed"), ("copy from ", "copied")]
        .into_iter()
        .find(|(start, _)| header.lines().any(|line| line.starts_with_str(start)));
    Ok(Job {
        notes: relation.map(|(_, note)| note.to_owned()).into_iter().chain(mode_note(sides)).collect(),
        preamble: [
            b"diff --git ",
            &prefixed(paths[0], 0)[..],
            b" ",
            &prefixed(paths[1], 1),
            b"\n",
            modes.as_bytes(),
            header,
        ]
        .concat(),
        // Short hashes, as with whole ones `git apply` would take an unstaged file's zeros for "now empty".
        binary_preamble: if header.is_empty() {
            format!("index {:.7}..{:.7}\n", sides[0].hash, sides[1].hash)
        } else {
            String::new()
        },
        preamble_differs: relation.is_some() || !modes.is_empty(),
        ..Job::new(old?, new?)
    })
}

fn mode_note([old, new]: &[GitSide; 2]) -> Option<String> {
    match (old.kind(), new.kind(), &old.mode, &new.mode) {
        (Some(before), Some(after), ..) if before != after => Some(format!("{before} -> {after}")),
        (.., Some(before), Some(after)) if before != after => Some(format!("mode {before} -> {after}")),
        (.., None, Some(mode)) if mode == "100755" => Some("executable".into()),
        (before, after, ..) => before.or(after).filter(|&kind| kind != "file").map(String::from),
    }
}

fn prefixed(path: &[u8], side: usize) -> Vec<u8> {
    Patch::quoted(&[[b"a/", b"b/"][side], path.strip_prefix(b"/").unwrap_or(path)].concat())
}

/// A file that is shown by its path in the repository, wherever git has put it.
pub fn version(path: &[u8], content: Option<Content>, side: usize) -> Version {
    Version { name: path.into(), patch_header: content.as_ref().map(|_| prefixed(path, side)), content }
}

/// `git difftool` passes temporary files, and their path in the repository in a variable.
pub fn name_difftool_files(job: &mut Job) {
    let Some(path) = env::var_os("BASE").or_else(|| env::var_os("MERGED")).filter(|_| is_called_by_git()) else {
        return;
    };
    for (side, old) in job.versions.iter_mut().enumerate() {
        *old = version(path.as_encoded_bytes(), old.content.take().filter(|_| old.name != NULL_DEVICE), side);
    }
}

/// Whether git's own settings leave colour on for a terminal.
pub fn allows_color() -> bool {
    let mut config = std::process::Command::new("git");
    // The terminal's type has been judged already.
    let answer = config.args(["config", "--get-colorbool", "color.diff", "true"]).env("TERM", "xterm").output();
    !answer.is_ok_and(|answer| answer.stdout.starts_with(b"false"))
}
