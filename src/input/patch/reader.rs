//! Cuts the stream into commits and the text between them.

use std::collections::HashSet;
use std::io::{self, Read};

use bstr::ByteSlice;

use super::lines::Lines;
use super::{Evidence, FilePatch, Item, MAX_COMMIT_BYTES, Part, Text, header, signs};

/// Text comes out in pieces of about this size, or sooner if the stream stalls.
const TEXT_PIECE: usize = 64 * 1024;

/// An iterator over the [`Item`]s of a stream. It holds one commit at a time, and buffers its source.
pub struct Reader<R> {
    lines: Lines<R>,
    /// A file that was read, and proved to start the next commit.
    early: Option<FilePatch>,
    /// Whether the rest of a commit that is too large is still to come.
    is_skipping: bool,
}

impl<R: Read> Iterator for Reader<R> {
    type Item = io::Result<Item>;

    fn next(&mut self) -> Option<Self::Item> {
        self.lines.room = MAX_COMMIT_BYTES;
        self.is_skipping = self.is_skipping && self.lines.plain(0).is_some_and(|line| signs::is_within_commit(&line));
        if self.early.is_some() || (!self.is_skipping && header::starts_file(&mut self.lines)) {
            Some(Ok(self.commit()))
        } else if self.lines.raw(0).is_some() {
            Some(Ok(Item::Text(self.text())))
        } else {
            self.lines.error.take().map(Err)
        }
    }
}

impl<R: Read> Reader<R> {
    /// Reads from `source`.
    pub fn new(source: R) -> Self {
        Reader { lines: Lines::new(source), early: None, is_skipping: false }
    }

    fn taken(&mut self, evidence: Evidence) -> Text {
        Text { bytes: self.lines.take(), evidence }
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
            if is_due || (!self.is_skipping && header::starts_file(&mut self.lines)) {
                break;
            }
        }
        self.taken(evidence)
    }

    fn commit(&mut self) -> Item {
        let (mut parts, mut paths, mut size) = (Vec::new(), HashSet::new(), 0);
        while let Some(part) =
            self.early.take().map(|file| Part::File(file.into())).or_else(|| self.part(parts.first()))
        {
            size += part.bytes().len();
            match part {
                // A log may have nothing between its commits, but no commit changes a file twice.
                Part::File(file) if !paths.insert((file.names[1].clone(), file.is_absent[1])) => {
                    self.early = Some(*file);
                    break;
                }
                part => parts.push(part),
            }
            let Some(room) = MAX_COMMIT_BYTES.checked_sub(size) else {
                self.is_skipping = true;
                let bytes = parts.iter().map(Part::bytes).collect::<Vec<_>>().concat();
                return Item::Text(Text { bytes, evidence: Evidence::Difference });
            };
            self.lines.room = room;
        }
        Item::Commit(parts)
    }

    /// The next part of the commit that has this `first` one, if it goes on.
    fn part(&mut self, first: Option<&Part>) -> Option<Part> {
        let lines = &mut self.lines;
        // Looking beyond an empty line could keep any other commit waiting.
        let starts_properties = |lines: &mut Lines<R>| {
            first.is_some_and(|part| part.bytes().starts_with(b"Index: "))
                && lines.plain(0).is_some_and(|line| line.is_empty())
                && lines.starts_with(1, "Property changes on: ")
        };
        let differs = if header::starts_file(lines) {
            if let Some(file) = header::read_file(lines) {
                return Some(Part::File(FilePatch { bytes: lines.take(), ..file }.into()));
            }
            // The labels of a file whose header was not understood are its own.
            let mut is_past_labels = lines.passed().contains_str("+++ ");
            while lines.plain(0).is_some_and(|line| signs::is_within_file(&line))
                && !(is_past_labels && header::starts_file(lines))
            {
                is_past_labels |= lines.starts_with(0, "+++ ");
                lines.pass();
            }
            true
        } else if starts_properties(lines) {
            lines.pass_while(|line| !signs::ends_properties(line));
            true
        } else {
            let differs = signs::remark(&lines.plain(0)?)?;
            lines.pass();
            lines.pass_while(signs::continues_remark);
            differs
        };
        Some(Part::Text(self.taken(if differs { Evidence::Difference } else { Evidence::None })))
    }
}

impl Part {
    /// The part as it came.
    pub fn bytes(&self) -> &[u8] {
        match self {
            Part::File(file) => &file.bytes,
            Part::Text(text) => &text.bytes,
        }
    }
}
