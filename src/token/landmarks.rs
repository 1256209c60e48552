//! Spares the lexer the lines that did not change: their tokens are copied from the old side.
//!
//! A landmark is the first token of a line at which the lexer carries no state. Where the bytes
//! between two landmarks of the old text stand in the new text too, so do the tokens.

use foldhash::HashMap;

use super::scan::Scanned;
use super::spellings::MIXER;
use crate::engine::Break;
use crate::slices::common_prefix;

/// The lexer looks this many bytes past a token's start to tell where its margin ends.
const LOOKAHEAD: usize = 8;
/// One landmark in this many is indexed, chosen by its text so that both sides choose alike.
const SPACING: u64 = 4;

#[derive(Clone, Copy)]
struct Landmark {
    token: u32,
    line_start: u32,
}

#[derive(Default)]
pub(super) struct Landmarks<'a> {
    all: Vec<Landmark>,
    /// Each old file's text, and its first landmark.
    files: Vec<(&'a [u8], usize)>,
    by_hash: HashMap<u32, u32>,
}

/// A line of the text being scanned, at its first token.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub line_start: usize,
    pub start: usize,
    pub before: Break,
}

fn hash_if_chosen(line: &[u8]) -> Option<u32> {
    let words = line.first_chunk::<32>()?.as_chunks().0;
    let hash =
        words.iter().fold(0u64, |hash, &word| (hash.rotate_left(23) ^ u64::from_le_bytes(word)).wrapping_mul(MIXER));
    (hash < u64::MAX / SPACING).then_some((hash >> 24) as u32)
}

impl<'a> Landmarks<'a> {
    pub fn start_file(&mut self, text: &'a [u8]) {
        self.files.push((text, self.all.len()));
    }

    /// Notes that the next token of the old side is a landmark.
    pub fn note(&mut self, text: &[u8], line_start: usize, old: &Scanned) {
        if let Some(hash) = hash_if_chosen(&text[line_start..]) {
            self.by_hash.entry(hash).or_insert(self.all.len() as u32);
        }
        self.all.push(Landmark { token: old.starts.len() as u32, line_start: line_start as u32 });
    }

    /// Copies the tokens from the landmark `here` in the new `text` up to the last landmark that
    /// the old text shares, and returns the place of that one.
    pub fn copy(&self, text: &[u8], here: Place, old: &Scanned, new: &mut Scanned) -> Option<Place> {
        let index = *self.by_hash.get(&hash_if_chosen(&text[here.line_start..])?)? as usize;
        let file = self.files.partition_point(|&(_, first)| first <= index);
        let (first, past) = (self.all[index], self.files.get(file).map_or(self.all.len(), |&(_, first)| first));
        let old_start = first.line_start as usize;
        let shared_end = old_start + common_prefix(&self.files[file - 1].0[old_start..], &text[here.line_start..]);
        let is_shared = |landmark: &&Landmark| old.starts[landmark.token as usize] as usize + LOOKAHEAD <= shared_end;
        let last = self.all[index + 1..past].iter().take_while(is_shared).last()?;

        let shifted = |offset: u32| offset as usize - old_start + here.line_start;
        let tokens = first.token as usize..last.token as usize;
        new.sequence.ids.extend(&old.sequence.ids[tokens.clone()]);
        new.sequence.breaks.push(here.before);
        new.sequence.breaks.extend(&old.sequence.breaks[tokens.start + 1..tokens.end]);
        new.starts.extend(old.starts[tokens.clone()].iter().map(|&start| shifted(start) as u32));
        Some(Place {
            line_start: shifted(last.line_start),
            start: shifted(old.starts[tokens.end]),
            before: old.sequence.breaks[tokens.end],
        })
    }
}
