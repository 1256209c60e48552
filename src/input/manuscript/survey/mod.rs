//! All that a document says beside its words, in a form that outlives its XML, and how two documents differ in that.

mod attachments;
mod findings;
mod formatting;
mod gather;
mod matching;
mod record;
mod residue;

pub(crate) use findings::{Topic, quote};
pub(crate) use record::Survey;

use super::layout::Layout;
use super::model::Manuscript;
use crate::pair::Pair;

/// How much of two documents can be compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// What every format has: emphasis, links, comments.
    Common,
    /// All that a reader of one format sees.
    Seen,
    /// Also what follows from other changes, or does not show: numbers of items, bookmarks, empty paragraphs.
    Whole,
}

pub(crate) fn of(manuscript: &Manuscript, layout: &Layout) -> Survey {
    gather::survey(manuscript, layout)
}

/// What differs, apart from the words.
pub(crate) fn differences(surveys: Pair<&Survey>, depth: Depth) -> Vec<Topic> {
    let matches = matching::matches(surveys);
    let mut topics = Vec::new();
    if surveys.all(|survey| survey.holds_pictures) {
        topics.extend(attachments::pictures(surveys));
    }
    topics.extend(attachments::links(surveys));
    topics.extend(attachments::comments(surveys));
    let scope = match depth {
        Depth::Common => formatting::Scope::Emphasis,
        Depth::Seen => formatting::Scope::Seen,
        Depth::Whole => formatting::Scope::All,
    };
    topics.extend(formatting::differences(surveys, &matches, scope));
    match depth {
        Depth::Common => {}
        Depth::Seen => topics.extend(residue::of_what_stays(surveys, &matches)),
        Depth::Whole => topics.extend(residue::of_equal_texts(surveys, &matches)),
    }
    topics
}
