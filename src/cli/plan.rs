//! What a run compares: files that are loaded, and remarks on those that are not compared.

use std::ops::Range;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use blockdiff::render::Patch;
use blockdiff::{Error, FilePair, Input, printable};

use super::Status;
use super::args::{Args, Format};
use super::content::{Content, bytes_of};

#[derive(Default)]
pub struct Plan {
    pub jobs: Vec<Job>,
    /// In the order of the output.
    pub entries: Vec<Entry>,
    /// `Trouble` if a file was left out for an error, which has been reported.
    pub status: Status,
    pub is_git_driver: bool,
}

pub enum Entry {
    Job(usize),
    Remark(String, Status),
    /// A path on one side only. Its files are shown if text moved to or from them, and otherwise the remark is.
    Lone(String, Range<usize>),
}

#[derive(Default)]
pub struct Job {
    /// Old, then new.
    pub versions: [Version; 2],
    pub path: Option<Vec<u8>>,
    pub notes: Vec<String>,
    /// The lines that stand before the file's headers in a patch.
    pub preamble: Vec<u8>,
    /// What a binary file adds to them. Without it, `git apply` would give it the headers of the next file.
    pub binary_preamble: String,
    /// Whether the preamble says something even when there is no hunk.
    pub preamble_differs: bool,
}

#[derive(Default)]
pub struct Version {
    pub name: Vec<u8>,
    pub patch_header: Option<Vec<u8>>,
    pub content: Option<Content>,
}

impl Plan {
    pub fn of(job: Job) -> Self {
        let mut plan = Plan::default();
        plan.push(job);
        plan
    }

    pub fn push(&mut self, job: Job) {
        self.entries.push(Entry::Job(self.jobs.len()));
        self.jobs.push(job);
    }

    pub fn remark(&mut self, remark: String, status: Status) {
        self.entries.push(Entry::Remark(remark, status));
    }
}

impl Job {
    pub fn new(old: Version, new: Version) -> Self {
        Job { versions: [old, new], ..Job::default() }
    }

    pub fn has_both_versions(&self) -> bool {
        self.versions.iter().all(|version| version.content.is_some())
    }

    pub fn is_identical(&self) -> bool {
        self.notes.is_empty() && self.versions[0].content.as_deref() == self.versions[1].content.as_deref()
    }

    /// GNU diff's sentence about both files.
    pub fn sentence(&self, differs: bool) -> String {
        let [old, new] = self.versions.each_ref().map(|version| printable(&version.name));
        format!("Files {old} and {new} {}", if differs { "differ" } else { "are identical" })
    }

    pub fn pair(&self, args: &Args) -> Result<FilePair<'_>, Error> {
        let [old, new] = [0, 1].map(|side| {
            let Version { name, patch_header, content } = &self.versions[side];
            let input =
                content.as_deref().map_or_else(|| Input::absent(&name[..]), |bytes| Input::new(&name[..], bytes));
            let input = input.with_encoding(args.encoding.map(|encodings| encodings[side])).with_forced_text(args.text);
            patch_header.iter().fold(input, |input, header| input.with_patch_header(&header[..]))
        });
        let pair = self.notes.iter().fold(FilePair::new(old, new)?, FilePair::with_note);
        Ok(self.path.iter().fold(pair, |pair, path| pair.with_path(&path[..])))
    }
}

impl Version {
    pub fn named(name: impl Into<Vec<u8>>, content: Option<Content>) -> Self {
        Version { name: name.into(), patch_header: None, content }
    }

    /// A file on disk, named by `--label` if that is given for this `side`, and otherwise by its path.
    pub fn at(path: &Path, content: Option<Content>, side: usize, args: &Args) -> Self {
        if let Some(label) = args.label.get(side).map(|label| label.as_encoded_bytes()) {
            return Version { name: label.into(), patch_header: Some(label.into()), content };
        }
        let patch_header = (args.format() == Format::Unified && content.is_some()).then(|| {
            let modified =
                path.metadata().and_then(|metadata| metadata.modified()).unwrap_or_else(|_| SystemTime::now());
            [Patch::quoted(bytes_of(path)), timestamp(modified).into_bytes()].concat()
        });
        Version { name: bytes_of(path).into(), patch_header, content }
    }
}

/// A tab and the time, as in GNU diff. `patch` takes a time near the epoch for an absent file, so those are left out.
fn timestamp(time: SystemTime) -> String {
    const DAY: u64 = 24 * 60 * 60;
    const YEAR_10000: u64 = 253_402_300_800;
    match time.duration_since(UNIX_EPOCH).map(|since| since.as_secs()) {
        Ok(seconds) if (2 * DAY..YEAR_10000).contains(&seconds) => {
            format!("\t{}", humantime::format_rfc3339_nanos(time)).replace('T', " ").replace('Z', " +0000")
        }
        _ => String::new(),
    }
}
