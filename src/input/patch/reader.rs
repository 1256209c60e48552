//! Cuts the stream into commits and the text between them.

use std::collections::HashSet;
use std::io::{self, Read};

use bstr::ByteSlice;

use super::lines::Lines;
use super::{Evidence, FilePatch, Item, MAX_COMMIT_BYTES, Part, Text, graph, header, signs};

/// Text comes out in pieces of about this size, or sooner if the stream stalls.
const TEXT_PIECE: usize = 64 * 1024;

/// An iterator over the [`Item`]s of a stream. It holds one commit at a time, and buffers its source.
pub struct Reader<R> {
    lines: Lines<R>,
    /// A file that was read, and proved to start the next commit.
    early: Option<FilePatch>,
    /// Whether the rest of a commit that is too large is still to come.
    is_skipping: bool,
    is_idle: Option<fn() -> bool>,
}

impl<R: Read> Iterator for Reader<R> {
    type Item = io::Result<Item>;

    fn next(&mut self) -> Option<Self::Item> {
        self.lines.room = MAX_COMMIT_BYTES;
        self.lines.is_paused = false;
        if self.early.is_some() {
            return Some(Ok(self.commit()));
        }
        self.lines.margin.clear();
        if self.lines.raw(0).is_none() {
            return self.lines.error.take().map(Err);
        }
        self.is_skipping = self.is_skipping && self.lines.plain(0).is_some_and(|line| signs::is_within_commit(&line));
        if let Some(margin) = self.margin_of_next_commit() {
            self.lines.margin = margin;
            return Some(Ok(self.commit()));
        }
        // Only a log has text before a patch, and only a log pauses between commits.
        self.lines.is_idle = self.is_idle;
        Some(Ok(Item::Text(self.text())))
    }
}

impl<R: Read> Reader<R> {
    /// Reads from `source`.
    pub fn new(source: R) -> Self {
        Reader { lines: Lines::new(source), early: None, is_skipping: false, is_idle: None }
    }

    /// Gives a commit of a log without waiting for the next one, which `git log -S` may take minutes to find.
    ///
    /// `is_idle` is asked where the commit could end and all that came has been read. It should wait a moment for the
    /// source, and say whether nothing came. The items then depend on timing, so this is for display only.
    pub fn ending_commits_when(self, is_idle: fn() -> bool) -> Self {
        Reader { is_idle: Some(is_idle), ..self }
    }

    /// If a commit's patch starts at the next line, the graph's columns beside it. Without a graph they are empty.
    fn margin_of_next_commit(&mut self) -> Option<Vec<u8>> {
        if self.is_skipping {
            None
        } else if header::starts_file(&mut self.lines) {
            Some(Vec::new())
        } else {
            graph::margin_before_patch(self.lines.raw(0)?).map(Vec::from)
        }
    }

    fn take_text(&mut self, evidence: Evidence) -> Text {
        Text { bytes: self.lines.take(), margin: self.lines.margin.clone(), evidence }
    }

    fn text(&mut self) -> Text {
        let mut evidence = Evidence::None;
        while let Some(line) = self.lines.plain(0) {
            if self.is_skipping && !signs::is_within_commit(&line) {
                break;
            }
            evidence = evidence.max(if self.is_skipping { Evidence::Difference } else { signs::evidence(&line) });
            self.lines.pass();
            let is_due = self.lines.held() >= TEXT_PIECE || !self.lines.is_ready();
            if is_due || self.margin_of_next_commit().is_some() {
                break;
            }
        }
        self.take_text(evidence)
    }

    fn commit(&mut self) -> Item {
        let mut parts = Vec::new();
        let mut paths = HashSet::new();
        let mut size = 0;
        while let Some(part) = self.part(parts.first()) {
            size += part.bytes().len();
            let is_repeated = match &part {
                Part::File(file) => !paths.insert((file.names[1].clone(), file.is_absent[1])),
                Part::Text(_) => false,
            };
            match part {
                // A log may have nothing between its commits, but no commit changes a file twice.
                Part::File(file) if is_repeated => {
                    self.early = Some(*file);
                    break;
                }
                part => parts.push(part),
            }
            if size > MAX_COMMIT_BYTES {
                self.is_skipping = true;
                let bytes = parts.iter().map(Part::bytes).collect::<Vec<_>>().concat();
                return Item::Text(Text { bytes, margin: Vec::new(), evidence: Evidence::Difference });
            }
            self.lines.room = MAX_COMMIT_BYTES - size;
        }
        Item::Commit(parts)
    }

    /// The next part of the commit that has this `first` one, if it goes on.
    fn part(&mut self, first: Option<&Part>) -> Option<Part> {
        if let Some(file) = self.early.take() {
            return Some(Part::File(file.into()));
        }
        self.lines.pause_if_idle();
        let mut evidence = Evidence::Difference;
        if header::starts_file(&mut self.lines) {
            if let Some(file) = header::read_file(&mut self.lines) {
                let file = FilePatch { bytes: self.lines.take(), margin: self.lines.margin.clone(), ..file };
                return Some(Part::File(file.into()));
            }
            self.pass_rest_of_file();
        } else if first.is_some_and(is_subversions) && self.is_at_properties() {
            self.lines.pass_while(|line| !signs::ends_properties(line));
        } else {
            let differs = signs::remark(&self.lines.plain(0)?)?;
            if !differs {
                evidence = Evidence::None;
            }
            self.lines.pass();
            self.lines.pass_while(signs::continues_remark);
        }
        Some(Part::Text(self.take_text(evidence)))
    }

    /// Passes what is left of a file's patch that is not plain.
    fn pass_rest_of_file(&mut self) {
        let lines = &mut self.lines;
        // The labels of a file whose header was not understood are its own.
        let mut is_past_labels = lines.passed().contains_str("+++ ");
        while lines.plain(0).is_some_and(|line| signs::is_within_file(&line)) {
            if is_past_labels && header::starts_file(lines) {
                break;
            }
            is_past_labels |= lines.starts_with(0, "+++ ");
            lines.pass();
            lines.pause_if_idle();
        }
    }

    /// This looks beyond an empty line, which could keep the commit of any other program waiting.
    fn is_at_properties(&mut self) -> bool {
        self.lines.plain(0).is_some_and(|line| line.is_empty()) && self.lines.starts_with(1, "Property changes on: ")
    }
}

fn is_subversions(part: &Part) -> bool {
    part.bytes().starts_with(b"Index: ")
}
