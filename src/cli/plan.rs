//! What a run compares: files that are loaded, and remarks on those that are not compared.
//!
//! Wherever the command line has an array of two, or a `side` that is a number, 0 is the old side and 1 the new.

use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use blockdiff::patch::Excerpts;
use blockdiff::render::Patch;
use blockdiff::{Error, FilePair, Input, Papers, printable};
use bstr::ByteSlice;

use super::content::{FileContent, bytes_of};
use super::mode::{Action, Format, InputSource, Mode};
use super::{Status, complain, git};

#[derive(Default)]
pub struct Plan {
    pub jobs: Vec<Job>,
    /// In the order of the output.
    pub entries: Vec<Entry>,
    /// `Trouble` if a file was left out for an error, which has been reported.
    pub status: Status,
    /// Whether a file differs in a way that a script cannot record.
    pub is_incomplete: bool,
    /// The lines of context that a patch on standard input has, where the view is to keep them.
    pub context: Option<usize>,
    /// The columns of the screen that a log's graph takes.
    pub graph_width: usize,
    /// Which comparison of a stream this is. They all share one page.
    pub number_in_stream: Option<usize>,
}

pub enum Entry {
    /// An index into the plan's jobs.
    Job(usize),
    /// One of GNU diff's sentences, such as `Symbolic links a and b differ`.
    Remark(String, Status),
    /// Lines that are written as they are.
    Verbatim(Vec<u8>, Status),
    /// A path on one side only. Its files are shown if text moved to or from them, and otherwise the remark is.
    Lone {
        remark: String,
        jobs: Range<usize>,
        /// Whether the jobs are all that the path holds.
        is_whole: bool,
    },
}

/// Two versions of one file, to be compared.
#[derive(Default)]
pub struct Job {
    /// Old, then new.
    pub versions: [SideFile; 2],
    /// Its path within two trees.
    pub path: Option<Vec<u8>>,
    /// What differs apart from the contents, such as `renamed`.
    pub notes: Vec<String>,
    /// The lines that stand before the file's headers in a patch.
    pub preamble: Vec<u8>,
    /// What a binary file adds to the preamble. Without it, `git apply` would give it the headers of the next file.
    pub binary_preamble: String,
    /// Whether the preamble says something even when there is no hunk.
    pub preamble_differs: bool,
    /// Whether the files are only to be found equal or different.
    pub is_opaque: bool,
    /// Whether they are text, whatever they look like.
    pub is_text: bool,
    /// Whether an empty file stands against a missing one, and that is no difference.
    pub is_void: bool,
    /// Where the contents stand in the files, if they are only a patch's hunks.
    pub excerpts: Option<[Excerpts; 2]>,
    /// What is compared in place of the contents, if they are the main files of a LaTeX paper.
    pub papers: Option<Papers>,
    /// Lines of the new file that are shown whatever the context.
    pub shown_lines: Vec<RangeInclusive<usize>>,
    /// Whether `.gitattributes` says that a program wrote the file.
    pub is_generated: bool,
}

#[derive(Default)]
pub struct SideFile {
    pub name: Vec<u8>,
    /// What follows `---` or `+++` in a patch, if that is not the name.
    pub patch_header: Option<Vec<u8>>,
    /// `None` if this side lacks the file.
    pub content: Option<FileContent>,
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

    pub fn complain(&mut self, error: &anyhow::Error) {
        self.status = complain(error);
    }

    pub fn remark(&mut self, remark: String, status: Status) {
        self.entries.push(Entry::Remark(remark, status));
    }
}

impl Job {
    pub fn new(old: SideFile, new: SideFile) -> Self {
        Job { versions: [old, new], ..Job::default() }
    }

    pub fn has_both_versions(&self) -> bool {
        self.versions.iter().all(|version| version.content.is_some())
    }

    pub fn is_identical(&self) -> bool {
        let [old, new] = self.versions.each_ref().map(|version| version.content.as_deref());
        // Hunks without context can be equal as a whole, and still stand at other places.
        let is_all_there = self.excerpts.is_none();
        let includes_differ = self.papers.as_ref().is_some_and(Papers::differ);
        self.is_void || (self.notes.is_empty() && old == new && is_all_there && !includes_differ)
    }

    /// Takes an absent file for an empty one, as `-N` asks.
    pub fn fill_absence(&mut self, mode: &Mode) {
        let is_empty = |side: usize| match &self.versions[side].content {
            Some(content) => content.is_empty(),
            None => mode.trees.takes_absent_for_empty[side],
        };
        self.is_void = !self.has_both_versions() && is_empty(0) && is_empty(1);
    }

    /// GNU diff's sentence about both files.
    pub fn sentence(&self, differs: bool) -> String {
        let [old, new] = self.versions.each_ref().map(|version| printable(&version.name));
        format!("Files {old} and {new} {}", if differs { "differ" } else { "are identical" })
    }

    pub fn pair(&self, mode: &Mode) -> Result<FilePair<'_>, Error> {
        let mut pair = FilePair::new(self.input(0, mode), self.input(1, mode))?;
        for note in &self.notes {
            pair = pair.with_note(note);
        }
        if let Some(path) = &self.path {
            pair = pair.with_path(&path[..]);
        }
        Ok(pair)
    }

    fn input(&self, side: usize, mode: &Mode) -> Input<'_> {
        let SideFile { name, patch_header, content } = &self.versions[side];
        let input = match (content, &self.papers) {
            (Some(_), Some(papers)) => papers.inputs()[side].clone(),
            (Some(content), None) => Input::new(&name[..], content),
            (None, _) if self.is_void => Input::absent_as_empty(&name[..]),
            (None, _) => Input::absent(&name[..]),
        };
        // Whoever names a figure on the command line wants its text compared.
        let is_one_of_many =
            self.path.is_some() || matches!(mode.action, Action::Compare(InputSource::Git(_) | InputSource::Patches));
        let mut input = input
            .with_encoding(mode.reading.encodings.map(|encodings| encodings[side]))
            .with_forced_text(mode.reading.forces_text || self.is_text)
            .with_documents_read(mode.format.is_for_people() && !self.is_opaque)
            .with_figures_skipped(is_one_of_many)
            .with_forced_binary(self.is_opaque);
        if let Some(excerpts) = &self.excerpts {
            input = excerpts[side].mark(input);
        }
        if let Some(header) = patch_header {
            input = input.with_patch_header(&header[..]);
        }
        input
    }
}

impl SideFile {
    pub fn named(name: impl Into<Vec<u8>>, content: Option<FileContent>) -> Self {
        SideFile { name: name.into(), patch_header: None, content }
    }

    /// A file that is shown by its path in the repository, wherever git has put it.
    pub fn in_repository(path: &[u8], content: Option<FileContent>, side: usize) -> Self {
        SideFile { name: path.into(), patch_header: content.as_ref().map(|_| git::prefixed(path, side)), content }
    }

    /// A file on disk, named by `--label` if that is given for this `side`, and otherwise by its path.
    pub fn at(path: &Path, content: Option<FileContent>, side: usize, mode: &Mode) -> Self {
        if let Some(label) = mode.labels.get(side).map(|label| label.as_encoded_bytes()) {
            // Subversion puts a tab before the revision.
            let name = if mode.format == Format::Json { label.into() } else { label.replace("\t", " ") };
            return SideFile { name, patch_header: Some(label.into()), content };
        }
        let patch_header = (mode.format.is_patch() && content.is_some()).then(|| dated_header(path));
        SideFile { name: bytes_of(path).into(), patch_header, content }
    }
}

fn dated_header(path: &Path) -> Vec<u8> {
    let modified = path.metadata().and_then(|metadata| metadata.modified()).unwrap_or_else(|_| SystemTime::now());
    [Patch::quoted(bytes_of(path)), timestamp(modified).into_bytes()].concat()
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
