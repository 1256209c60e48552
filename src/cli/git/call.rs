//! The calls that git makes to an external diff driver.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::Path;

use bstr::ByteSlice;

use super::config::Config;
use super::{file_mode, is_called_for_a_file};

/// Stands for the hash and the mode of a side that does not exist.
const ABSENT: &str = ".";

/// The arguments that git appends to a driver's command.
pub enum Call {
    Unmerged(OsString),
    Pair { sides: [GitSide; 2], header: Vec<u8> },
}

#[derive(Clone)]
pub struct GitSide {
    pub path: Vec<u8>,
    pub file: OsString,
    pub hash: String,
    pub mode: Option<String>,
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
}

impl GitSide {
    /// Stands for the content of a file that is not read. Git gives zeros as the hash of one that is not stored.
    pub fn identity(&self) -> Vec<u8> {
        let is_stored = self.hash.bytes().any(|digit| digit != b'0');
        if is_stored { self.hash.as_bytes() } else { self.file.as_encoded_bytes() }.into()
    }

    /// Whether it is a regular file or absent, and so neither a link nor a submodule.
    pub fn is_file(&self) -> bool {
        self.kind().is_none_or(|kind| kind == file_mode::FILE)
    }

    pub fn kind(&self) -> Option<&'static str> {
        self.mode.as_deref().map(file_mode::kind)
    }
}

/// Under `--relative`, git shortens the `path` that it gives a driver, without saying so. Attributes go by the whole one.
pub fn path_from_top(path: &[u8], sides: &[GitSide; 2]) -> Vec<u8> {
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
