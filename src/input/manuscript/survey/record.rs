//! What a survey holds.

use std::ops::Range;
use std::sync::Arc;

use super::findings::quote;
use crate::input::manuscript::features::note_place;
use crate::input::manuscript::layout::ParagraphPositions;
use crate::input::manuscript::look::ResolvedLook;
use crate::input::manuscript::model::{Comment, PictureFile};

/// What a paragraph may stand in, from the outermost.
pub(super) const FRAME_NOUNS: [&str; 3] = ["table", "row", "cell"];

/// Ranges are into `words`. Each `at` is an offset into the text that was laid out, and serves to name a place.
#[derive(Default)]
pub(crate) struct ManuscriptSurvey {
    /// False for a format that only refers to its pictures.
    pub holds_pictures: bool,
    /// The text of all paragraphs, without the signs of any layout. Each ends with a line break.
    pub(super) words: String,
    /// The paragraphs that are not blank.
    pub(super) entries: Vec<ParagraphEntry>,
    pub(super) sections: Vec<PageSectionEntry>,
    pub(super) pictures: Vec<PictureEntry>,
    pub(super) links: Vec<LinkEntry>,
    pub(super) comments: Vec<CommentEntry>,
    /// Each name, and how many visible bytes lie before its two ends.
    pub(super) bookmarks: Vec<(String, Range<usize>)>,
    pub(super) positions: ParagraphPositions,
    pub(super) note_places: Vec<(Range<usize>, String)>,
}

/// A paragraph that is not blank.
#[derive(Default)]
pub(super) struct ParagraphEntry {
    pub bytes: Range<usize>,
    pub at: usize,
    pub number: Option<u64>,
    pub look: Option<Arc<ResolvedLook>>,
    pub mark_look: Option<Arc<ResolvedLook>>,
    /// The looks of the table, row and cell that it stands in.
    pub frames: [Option<Arc<ResolvedLook>>; 3],
    pub runs: Vec<LookRun>,
    /// Also those between it and the entry before.
    pub markup: Vec<MarkupEntry>,
}

/// Text in one look. It starts where the run before it ends.
pub(super) struct LookRun {
    pub end: usize,
    pub look: Option<Arc<ResolvedLook>>,
}

/// Something that is neither words nor formatting, such as the code of a field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct MarkupEntry {
    pub noun: &'static str,
    /// How many visible bytes of its entry lie before it.
    pub offset: usize,
    /// A hash of what a reader knows it by, such as a field's result.
    pub identity: u64,
    pub value: u64,
}

impl MarkupEntry {
    /// For one that a reader does not see.
    pub const NO_IDENTITY: u64 = 0;
}

pub(super) struct PageSectionEntry {
    /// Where it ends.
    pub at: usize,
    pub look: Arc<ResolvedLook>,
    /// A hash of the words of each header and footer that has any.
    pub margins: [Option<u64>; 6],
}

pub(super) struct PictureEntry {
    pub picture: PictureFile,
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
    pub anchor: Option<CommentAnchor>,
}

/// The text that a comment is about.
#[derive(Clone)]
pub(super) struct CommentAnchor {
    pub bytes: Range<usize>,
    pub at: usize,
}

impl ManuscriptSurvey {
    /// Such as `paragraph 9 in "Results"`.
    pub(super) fn place(&self, at: usize) -> String {
        if let Some(place) = note_place(&self.note_places, at) {
            return place.to_owned();
        }
        let paragraph = self.positions.paragraph_at(at);
        match self.positions.heading_above(at) {
            Some(heading) => format!("paragraph {paragraph} in {}", quote(heading)),
            None => format!("paragraph {paragraph}"),
        }
    }

    pub(super) fn text(&self, bytes: &Range<usize>) -> &str {
        &self.words[bytes.clone()]
    }
}

impl ParagraphEntry {
    pub fn run_at(&self, offset: usize) -> Option<&LookRun> {
        self.runs.get(self.runs.partition_point(|run| run.end <= offset))
    }
}
