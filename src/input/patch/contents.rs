//! As much of a file's two versions as its patch, and git's old blob, can give.

use super::FilePatch;
use crate::Input;
use crate::input::Excerpt;
use crate::pair::{Pair, Side};
use crate::text::lines::count_newlines;

const SUBMODULE: &str = "160000";

/// The old and the new version of a patched file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Contents {
    /// `None` where the file does not exist.
    pub bytes: [Option<Vec<u8>>; 2],
    /// What the bytes are.
    pub extent: Extent,
}

/// How much of a file [`Contents`] hold.
#[derive(Debug)]
#[non_exhaustive]
pub enum Extent {
    /// All of it.
    Whole,
    /// The lines of its hunks.
    Hunks([Excerpts; 2]),
    /// Nothing. The bytes are stand-ins, which are equal if the two versions are.
    Unknown,
}

/// Where the hunks of one side stand in their file.
#[derive(Debug)]
pub struct Excerpts(Vec<Excerpt>);

impl Excerpts {
    /// Makes an `input` of those hunks' lines show their true numbers.
    pub fn mark<'a>(&self, input: Input<'a>) -> Input<'a> {
        input.with_excerpts(self.0.clone())
    }
}

impl FilePatch {
    /// The two versions. `blob` is asked for git's blobs, by the ids that the patch claims for them.
    pub fn contents(&self, blob: &mut dyn FnMut(&str) -> Option<Vec<u8>>) -> Contents {
        let mut blob = |side: usize| self.ids.as_ref().and_then(|ids| blob(&ids[side]));
        let is_submodule = self.modes.iter().flatten().any(|mode| mode == SUBMODULE);
        let is_lone = self.is_absent.contains(&true);
        let (texts, extent) = if self.is_binary {
            let [old, new] = [0, 1].map(|side| if self.is_absent[side] { Some(Vec::new()) } else { blob(side) });
            match old.zip(new) {
                Some((old, new)) => (Pair::new(old, new), Extent::Whole),
                None => (self.stand_ins(), Extent::Unknown),
            }
        } else if is_lone || (is_submodule && !self.hunks.is_empty()) {
            (self.joined(), Extent::Whole)
        } else if self.hunks.is_empty() {
            (Pair::default(), Extent::Unknown)
        } else if let Some(texts) = blob(0).and_then(|old| Some(Pair { new: self.applied(&old)?, old })) {
            (texts, Extent::Whole)
        } else {
            (self.joined(), Extent::Hunks(Side::BOTH.map(|side| self.excerpts(side))))
        };
        let [has_old, has_new] = self.is_absent.map(|is_absent| !is_absent);
        Contents { bytes: [has_old.then_some(texts.old), has_new.then_some(texts.new)], extent }
    }

    fn stand_ins(&self) -> Pair<Vec<u8>> {
        match &self.ids {
            Some([old, new]) if old != new => Pair::new(old, new).map(|id| id.as_bytes().into()),
            _ => Pair::from_fn(|side| [&[side as u8], &self.bytes[..]].concat()),
        }
    }

    fn joined(&self) -> Pair<Vec<u8>> {
        Pair::from_fn(|side| self.hunks.iter().map(|hunk| &hunk.text[side][..]).collect::<Vec<_>>().concat())
    }

    fn excerpts(&self, side: Side) -> Excerpts {
        let mut next_line = 1;
        let excerpts = self.hunks.iter().map(|hunk| {
            let line = next_line;
            next_line += count_newlines(&hunk.text[side]);
            Excerpt { line, number: hunk.before[side] + 1, heading: hunk.heading.clone() }
        });
        Excerpts(excerpts.collect())
    }

    /// The new file, if every hunk fits the `old` one exactly where it says.
    fn applied(&self, old: &[u8]) -> Option<Vec<u8>> {
        let mut new = Vec::with_capacity(old.len());
        let mut rest = old;
        let mut lines_done = Pair::new(0, 0);
        for hunk in &self.hunks {
            let skipped = Pair::from_fn(|side| hunk.before[side] - lines_done[side]);
            if skipped.old != skipped.new {
                return None;
            }
            let (unchanged, from_hunk) = rest.split_at(length_of_lines(rest, skipped.old)?);
            new.extend_from_slice(unchanged);
            new.extend_from_slice(&hunk.text.new);
            rest = from_hunk.strip_prefix(&hunk.text.old[..])?;
            let ends_file = Side::BOTH.into_iter().any(|side| hunk.ends_file(side));
            if ends_file && !rest.is_empty() {
                return None;
            }
            lines_done = Pair::from_fn(|side| hunk.end(side));
        }
        new.extend_from_slice(rest);
        Some(new)
    }
}

/// The bytes that the first `count` lines of a text take, if it has so many.
fn length_of_lines(text: &[u8], count: usize) -> Option<usize> {
    match count {
        0 => Some(0),
        _ => memchr::memchr_iter(b'\n', text).nth(count - 1).map(|newline| newline + 1),
    }
}
