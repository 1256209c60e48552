//! Patches on standard input, as git's pager gets them. Each commit is one comparison.

mod commit;
mod page;
mod passage;
mod pipeline;
mod source;

use std::io::{self, Read};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use blockdiff::patch::{Evidence, Item, Reader, Text};
use commit::Commit;
use page::Page;
use passage::Passage;
use pipeline::{Next, Pipeline};

use super::content::plain;
use super::git::Blobs;
use super::mode::{Format, Mode};
use super::output::Output;
use super::report::Reporter;
use super::{Status, documents};

/// While the input stalls, the pager is looked after this often. To a person that is at once.
const GLANCE: Duration = Duration::from_millis(50);

enum Task {
    Pass(Text),
    Compare(Commit),
}

/// A stretch of the output.
enum Piece {
    /// Text of the input, as it came.
    Text(Vec<u8>, Evidence),
    /// The result of a comparison.
    Report(Vec<u8>, Status),
}

pub fn run(mode: &'static Mode, output: &mut Output) -> Result<Status> {
    ensure!(mode.measure.is_none(), "--distance, --exact and --within need two operands, and take no patch");
    ensure!(mode.format != Format::Docx, documents::ONE_PAIR_ONLY);
    let reporter = Reporter::new(mode);
    let passage = Passage::new(mode, reporter.style());
    let mut page = (mode.format == Format::Html).then(|| Page::start(&reporter, output)).transpose()?;
    let input = source::standard_input().map_err(plain).context("standard input")?;
    let pieces = pieces(input, mode, reporter, passage).context("no thread to read the patch with")?;

    let (mut status, mut is_announced, mut is_compared) = (Status::Same, false, false);
    loop {
        let pieces = match pieces.next(GLANCE) {
            Next::Ready(pieces) => pieces.map_err(plain).context("standard input")?,
            Next::Waiting => Vec::new(),
            Next::End => break,
        };
        for piece in &pieces {
            match *piece {
                Piece::Text(_, Evidence::None) => {}
                Piece::Text(_, Evidence::Announcement) => is_announced = true,
                Piece::Text(..) => status = status.max(Status::Different),
                Piece::Report(_, found) => (status, is_compared) = (status.max(found), true),
            }
        }
        output.send(|out| {
            pieces.iter().try_for_each(|piece| match &mut page {
                Some(page) => page.write(piece, out),
                None => passage.write(piece, out),
            })
        })?;
        if output.is_closed() {
            // What was not read cannot be called the same.
            return Ok(status.max(Status::Different));
        }
    }
    page.map_or(Ok(()), |page| output.send(|out| page.end(out)))?;
    // A list of changes is no proof that they can be ignored.
    Ok(status.max(Status::of(is_announced && !is_compared && mode.is_proof())))
}

fn pieces(
    input: impl Read + Send + 'static,
    mode: &'static Mode,
    reporter: Reporter<'static>,
    passage: Passage,
) -> io::Result<Pipeline<io::Result<Vec<Piece>>>> {
    let mut blobs = Blobs::default();
    let items = Reader::new(input).map(move |item| {
        item.map(|item| match item {
            Item::Text(text) => Task::Pass(text),
            Item::Commit(parts) => Task::Compare(Commit::new(parts, &mut blobs, mode, passage)),
        })
    });
    Pipeline::start(items, move |item| {
        item.map(|item| match item {
            Task::Pass(text) => vec![Piece::Text(text.bytes, text.evidence)],
            Task::Compare(commit) => commit.compare(&reporter, mode),
        })
    })
}
