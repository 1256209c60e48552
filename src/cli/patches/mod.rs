//! Patches on standard input, as git's pager gets them. Each commit is one comparison.

mod color_only;
mod commit;
mod conflict;
mod file;
mod pipeline;
mod relay;
mod source;

use std::io::{self, IsTerminal, Read};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use blockdiff::patch::{Audit, Evidence, Item, Reader, without_colors};
use blockdiff::render::LogPage;
use commit::Commit;
use file::Repository;
use pipeline::{Next, Pipeline};
use relay::Relay;

use super::content::plain;
use super::mode::{Format, Mode};
use super::output::Output;
use super::report::Reporter;
use super::{Status, documents, git};

/// While the input stalls, the pager is looked after this often. To a person that is at once.
const GLANCE: Duration = Duration::from_millis(50);

/// A stretch of the output.
enum OutputPiece {
    /// Text of the input, as it came.
    Text(Vec<u8>),
    /// The result of a comparison.
    Report(Vec<u8>),
}

/// What became of a stretch of the input.
#[derive(Default)]
struct Outcome {
    pieces: Vec<OutputPiece>,
    status: Status,
    /// Why the input proves nothing, beside what its patches show.
    gap: Option<String>,
}

enum Work {
    Done(Outcome),
    Compare(Box<Commit>),
}

pub fn run(mode: &'static Mode, output: &mut Output) -> Result<Status> {
    ensure!(mode.format != Format::Docx, documents::ONE_PAIR_ONLY);
    // The input comes first: until it does, the program that writes it may be asking the terminal for a password.
    let reader = source::reader(mode).map_err(plain).context("standard input")?;
    let reporter = Reporter::new(mode);
    let relay = Relay::new(mode, reporter.style());
    let mut page = None;
    if mode.format == Format::Html {
        output.send(|out| LogPage::begin(out).map(|begun| page = Some(begun)))?;
    }
    let audit = mode.is_proof().then(Audit::default);
    let stream = Stream { reader, commits: 0, audit, repository: Repository::default(), mode, relay };
    let finish = move |work: io::Result<Work>| match work? {
        Work::Done(outcome) => Ok(outcome),
        Work::Compare(commit) => Ok(commit.compare(&reporter, mode)),
    };
    let mut outcomes = Pipeline::start(stream, finish).context("no thread to read the patch with")?;

    let mut status = Status::Same;
    loop {
        let outcome = match outcomes.next(GLANCE) {
            Next::Ready(outcome) => outcome.map_err(plain).context("standard input")?,
            Next::Waiting => Outcome::default(),
            Next::End => break,
        };
        // A difference that was shown explains the status already, and git does not look at its pager's.
        let is_gits_pager = git::is_ancestor() && io::stdout().is_terminal();
        if let Some(gap) = outcome.gap.filter(|_| status == Status::Same && !is_gits_pager) {
            output.say_at_end(format!("the input proves nothing: {gap}"));
        }
        status = status.max(outcome.status);
        output.send(|out| {
            for piece in &outcome.pieces {
                match (&mut page, piece) {
                    (Some(page), OutputPiece::Text(text)) => page.text(&without_colors(text), out)?,
                    (Some(page), OutputPiece::Report(part)) => page.part(part, out)?,
                    (None, piece) => relay.write(piece, out)?,
                }
            }
            Ok(())
        })?;
        if output.is_closed() {
            // What was not read cannot be called the same.
            return Ok(status.max(Status::Different));
        }
    }
    if let Some(page) = page {
        output.send(|out| page.end(out))?;
    }
    Ok(status)
}

/// Reads the input, and fetches from git what each commit needs.
struct Stream {
    reader: Reader<Box<dyn Read + Send>>,
    /// How many have been read.
    commits: usize,
    /// Only a proof has one.
    audit: Option<Audit>,
    repository: Repository,
    mode: &'static Mode,
    relay: Relay,
}

impl Iterator for Stream {
    type Item = io::Result<Work>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some(item) = self.reader.next() else {
            let gap = self.audit.take()?.finish()?;
            return Some(Ok(Work::Done(Outcome { pieces: Vec::new(), status: Status::Different, gap: Some(gap) })));
        };
        Some(item.map(|item| self.prepare(item)))
    }
}

impl Stream {
    fn prepare(&mut self, item: Item) -> Work {
        if let Some(audit) = &mut self.audit {
            audit.follow(&item);
        }
        match item {
            Item::Text(mut text) => {
                let status = Status::of(text.evidence == Evidence::Difference);
                if status == Status::Different && self.mode.format.is_view() {
                    text.bytes = conflict::with_notes_on_unmerged(&text.bytes);
                }
                Work::Done(Outcome { pieces: vec![OutputPiece::Text(text.bytes)], status, gap: None })
            }
            Item::Commit(parts) => {
                self.commits += 1;
                Work::Compare(Commit::new(parts, self.commits, &mut self.repository, self.mode, self.relay).into())
            }
        }
    }
}
