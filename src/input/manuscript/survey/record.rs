//! What a survey holds.

use std::ops::Range;
use std::sync::Arc;

use super::findings::quote;
use crate::input::manuscript::look::Look;
use crate::input::manuscript::model::{Comment, Picture};

/// Ranges are into `words`. Each `at` is an offset into the text that was laid out, and serves to name a place.
#[derive(Default)]
pub(crate) struct Survey {
    /// False for a format that only refers to its pictures.
    pub holds_pictures: bool,
    /// The text of all paragraphs, without the signs of any layout. Each ends with a line break.
    pub(super) words: String,
    /// The paragraphs that are not blank.
    pub(super) entries: Vec<Entry>,
    pub(super) sections: Vec<SectionEntry>,
    pub(super) pictures: Vec<PictureEntry>,
    pub(super) links: Vec<LinkEntry>,
    pub(super) comments: Vec<CommentEntry>,
    /// Each name, and how many visible bytes lie before its two ends.
    pub(super) bookmarks: Vec<(String, Range<usize>)>,
    pub(super) starts: Vec<usize>,
    pub(super) headings: Vec<(usize, String)>,
    pub(super) note_places: Vec<(Range<usize>, String)>,
}

#[derive(Default)]
pub(super) struct Entry {
    pub bytes: Range<usize>,
    pub at: usize,
    pub number: Option<u64>,
    pub look: Option<Arc<Look>>,
    pub mark_look: Option<Arc<Look>>,
    /// Those of the table, row and cell that it stands in.
    pub frames: [Option<Arc<Look>>; 3],
    /// The end of each stretch of one look.
    pub runs: Vec<(usize, Option<Arc<Look>>)>,
    /// Also those between it and the entry before.
    pub facts: Vec<Fact>,
}

/// Something that is neither words nor formatting, such as the code of a field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fact {
    pub noun: &'static str,
    /// How many visible bytes of its entry lie before it.
    pub offset: usize,
    /// What a reader knows it by, such as a field's result. 0 if there is nothing of the kind.
    pub identity: u64,
    pub value: u64,
}

pub(super) struct SectionEntry {
    /// Where it ends.
    pub at: usize,
    pub look: Arc<Look>,
    /// A hash of the words of each header and footer that has any.
    pub margins: [Option<u64>; 6],
}

pub(super) struct PictureEntry {
    pub picture: Picture,
    pub at: usize,
    /// The entry that follows it, if it stands alone.
    pub before: Option<usize>,
}

pub(super) struct LinkEntry {
    pub target: String,
    pub bytes: Range<usize>,
    pub at: usize,
}

pub(super) struct CommentEntry {
    pub comment: Comment,
    /// The text that it is about, and its place.
    pub anchor: Option<(Range<usize>, usize)>,
}

impl Survey {
    /// Such as `paragraph 9 in "Results"`.
    pub(super) fn place(&self, at: usize) -> String {
        let next_note = self.note_places.partition_point(|(bytes, _)| bytes.end < at);
        if let Some((_, place)) = self.note_places.get(next_note).filter(|(bytes, _)| bytes.start <= at) {
            return place.clone();
        }
        let paragraph = self.starts.partition_point(|&start| start <= at).max(1);
        match self.headings[..self.headings.partition_point(|(start, _)| *start <= at)].last() {
            Some((_, heading)) => format!("paragraph {paragraph} in {}", quote(heading)),
            None => format!("paragraph {paragraph}"),
        }
    }

    pub(super) fn text(&self, bytes: &Range<usize>) -> &str {
        &self.words[bytes.clone()]
    }
}

impl Entry {
    /// The look at an offset, and where that look ends.
    pub fn run_at(&self, offset: usize) -> (usize, Option<&Arc<Look>>) {
        let run = self.runs.get(self.runs.partition_point(|(end, _)| *end <= offset));
        run.map_or((usize::MAX, None), |(end, look)| (*end, look.as_ref()))
    }
}
