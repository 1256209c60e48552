//! LaTeX papers: `--flatten` and `--format latex`.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use blockdiff::render::latex::{MarkedPaper, Marking};
use blockdiff::{Folder, MainFile, Papers};

use super::content::{Loader, is_stdin};
use super::mode::Mode;
use super::plan::{Job, Plan};
use super::{Status, print, safe_for_stdout, say};

pub const ONE_PAPER_ONLY: &str = "--flatten and --format latex need the main file of each version, and no directories";

/// The folder of a file on disk.
struct DiskFolder {
    /// Its path with all links resolved. A pipe or standard input lies in no folder.
    root: Option<PathBuf>,
    loader: Loader,
}

impl DiskFolder {
    fn of(file: &Path, mode: &Mode) -> Self {
        let parent = file.parent().filter(|_| !is_stdin(file) && file.is_file());
        let root = parent.and_then(|parent| Path::new(".").join(parent).canonicalize().ok());
        DiskFolder { root, loader: mode.reading.loader }
    }
}

impl Folder for DiskFolder {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let root = self.root.as_ref().ok_or(ErrorKind::NotFound)?;
        let real = root.join(path).canonicalize().map_err(|_| ErrorKind::NotFound)?;
        if !real.starts_with(root) {
            return Err(leads_outside());
        }
        if !real.is_file() {
            return Err(ErrorKind::NotFound.into());
        }
        let content = self.loader.file(&real).map_err(|error| io::Error::other(error.root_cause().to_string()))?;
        Ok(content.to_vec())
    }
}

pub fn leads_outside() -> io::Error {
    io::Error::other("it is a link that leads out of the paper's folder")
}

/// Joins each side of a job with the files that it includes, if the mode asks for that, and otherwise says that
/// they are left out. `old_folder` replaces the folder on disk, for a version from git.
pub fn follow_includes(job: &mut Job, paths: [&Path; 2], old_folder: Option<&dyn Folder>, mode: &Mode) -> Result<()> {
    let texts = job.versions.each_ref().map(|side| side.content.as_deref().unwrap_or_default());
    if !mode.reading.flattens {
        let is_latex = |path: &&Path| path.extension().is_some_and(|suffix| suffix == "tex" || suffix == "ltx");
        if mode.format.is_for_people() && paths.iter().any(is_latex) && texts.into_iter().any(Papers::has_includes) {
            say("note: included files were not compared; --flatten follows \\input and \\include");
        }
        return Ok(());
    }
    let on_disk = paths.map(|path| DiskFolder::of(path, mode));
    let folders = [old_folder.unwrap_or(&on_disk[0]), &on_disk[1]];
    let file_names = paths.map(|path| path.file_name().unwrap_or_default().to_string_lossy());
    let [old, new] =
        [0, 1].map(|side| MainFile::new(&job.versions[side].name, &file_names[side], texts[side], folders[side]));
    let papers = Papers::flatten(old, new)?;
    for remark in papers.remarks() {
        say(&format!("note: {remark}"));
    }
    job.notes.extend(papers.differences());
    job.papers = Some(papers);
    Ok(())
}

/// Writes the new paper with its changes marked.
pub fn mark_up(plan: &Plan, mode: &Mode) -> Result<Status> {
    let [Job { papers: Some(papers), .. }] = &plan.jobs[..] else { bail!(ONE_PAPER_ONLY) };
    let mut marking = Marking::default();
    marking.hides_deleted = mode.hides_deleted;
    marking.adds_summary = mode.adds_summary;
    let marked = MarkedPaper::new(papers, &mode.options, &marking)?;
    for change in marked.unshown() {
        say(&format!("not shown: {change}"));
    }
    print(Status::of(papers.differ()), |out| out.write_all(&safe_for_stdout(marked.bytes())))
}
