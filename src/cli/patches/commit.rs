//! Turns the patches of one commit into a plan, and that into output.

use anyhow::anyhow;
use blockdiff::patch::{Contents, Evidence, Extent, FilePatch, MAX_COMMIT_BYTES, Part};
use blockdiff::printable;

use super::{Passage, Piece};
use crate::cli::content::Content;
use crate::cli::git::{self, Blobs};
use crate::cli::mode::{Format, Mode};
use crate::cli::plan::{Entry, Job, Plan, SideFile};
use crate::cli::report::Reporter;
use crate::cli::{Status, complain};

const LACKING: &str = "this output needs whole files, which the patch does not hold; give the two files as operands";
const UNSTORED: &str = "its text is not in the patch; in its repository, git add it and use git diff --cached";

pub(super) struct Commit {
    /// As they came, for when they cannot be compared.
    parts: Vec<Part>,
    plan: Plan,
    /// What is not compared, where the format has no place for it among the files.
    aside: Vec<Piece>,
    /// A file that the format needs whole, and that is not.
    lacking: Option<String>,
}

impl Commit {
    pub fn new(parts: Vec<Part>, blobs: &mut Blobs, mode: &Mode, passage: Passage) -> Self {
        let (mut plan, mut aside, mut lacking) = (Plan::default(), Vec::new(), None);
        let mut budget = MAX_COMMIT_BYTES;
        let mut blob = |id: &str| blobs.get(id, budget).inspect(|blob| budget -= blob.len());
        for part in &parts {
            let evidence = match part {
                Part::Text(text) => text.evidence,
                Part::File(file) => {
                    let contents = file.contents(&mut blob);
                    if !suffices(&contents.extent, mode) {
                        lacking.get_or_insert_with(|| printable(&file.names[1]));
                    }
                    // Hunks without context can be equal as a whole, and then only they show what moved.
                    if !matches!(contents.extent, Extent::Hunks(_)) || contents.bytes[0] != contents.bytes[1] {
                        plan.push(job(file, contents, mode));
                        continue;
                    }
                    Evidence::Difference
                }
            };
            plan.is_incomplete |= evidence == Evidence::Difference;
            if mode.format.is_document() {
                aside.push(Piece::Text(part.bytes().into(), evidence));
            } else {
                let status = Status::of(evidence == Evidence::Difference);
                plan.entries.push(Entry::Verbatim(passage.text(part.bytes()).into(), status));
            }
        }
        Commit { parts, plan, aside, lacking }
    }

    /// If that fails, people get the commit as it came.
    pub fn compare(mut self, reporter: &Reporter, mode: &Mode) -> Vec<Piece> {
        let outcome = match self.lacking {
            Some(file) => Err(anyhow!("{file}: {LACKING}")),
            None if self.plan.entries.is_empty() => return self.aside,
            None => reporter.render(&self.plan),
        };
        let (report, status) = outcome.unwrap_or_else(|error| (Vec::new(), complain(&error)));
        if status != Status::Trouble {
            self.aside.push(Piece::Report(report, status));
            return self.aside;
        }
        let bytes = || self.parts.iter().map(Part::bytes).collect::<Vec<_>>().concat();
        let patch = (!mode.format.is_exact()).then(|| Piece::Text(bytes(), Evidence::Difference));
        patch.into_iter().chain([Piece::Report(Vec::new(), status)]).collect()
    }
}

fn suffices(extent: &Extent, mode: &Mode) -> bool {
    match extent {
        Extent::Whole => true,
        Extent::Hunks(_) => !mode.format.is_exact() && mode.model.is_none(),
        _ => mode.format != Format::Json,
    }
}

fn job(file: &FilePatch, contents: Contents, mode: &Mode) -> Job {
    // Git also calls a file binary that its attributes say is not to be shown.
    let looks_binary = contents.bytes.iter().flatten().any(|bytes| bytes.contains(&0));
    let is_known = !matches!(contents.extent, Extent::Unknown);
    let is_opaque =
        file.is_binary && !(is_known && (looks_binary || mode.reading.forces_text) && !mode.format.is_patch());

    let modes = [0, 1].map(|side| contents.bytes[side].as_ref().and(file.modes[side].as_deref()));
    let relation = [(file.is_renamed && !mode.options.ignore.moves, "renamed"), (file.is_copied, "copied")];
    let relation = relation.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.to_owned());
    let is_document = || [".docx", ".odt"].iter().any(|extension| file.names[1].ends_with(extension.as_bytes()));
    let advice = (file.is_binary && !is_known && is_document()).then(|| UNSTORED.to_owned());
    let notes: Vec<String> = relation.chain(git::mode_note(modes)).chain(advice).collect();
    let preamble_differs = file.labels.is_none() || !notes.is_empty();

    let mut sides = contents.bytes.into_iter().enumerate().map(|(side, bytes)| SideFile {
        name: file.names[side].clone(),
        patch_header: file.labels.as_ref().map(|labels| labels[side].clone()),
        content: bytes.map(Content::Read),
    });
    Job {
        versions: [(); 2].map(|()| sides.next().unwrap_or_default()),
        path: (file.names[0] == file.names[1]).then(|| file.names[1].clone()),
        notes,
        preamble: file.preamble.clone(),
        preamble_differs,
        is_opaque,
        is_text: !file.is_binary,
        excerpts: if let Extent::Hunks(excerpts) = contents.extent { Some(excerpts) } else { None },
        ..Job::default()
    }
}
