//! All that a document says beside its words, in a form that outlives its XML, and how two documents differ in that.
//!
//! `gather` fills the `record`. To compare two, `matching` finds the text that they share. Then `attachments` names the
//! pictures, links and comments that differ, `formatting` the looks, and `markup` all the rest, as `findings` words it.

mod attachments;
mod findings;
mod formatting;
mod gather;
mod markup;
mod matching;
mod record;

pub(crate) use findings::{DifferenceTopic, quote};
pub(crate) use record::ManuscriptSurvey;

use crate::pair::Pair;

/// How much of two documents can be compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// What every format has: emphasis, links, comments.
    Common,
    /// All that a reader of one format sees, but not what signs in the text show, or what follows from a new style.
    Seen,
    /// Also what follows from other changes, or does not show: numbers of items, bookmarks, empty paragraphs.
    Whole,
}

/// What differs, apart from the words.
pub(crate) fn differences(surveys: Pair<&ManuscriptSurvey>, depth: Depth) -> Vec<DifferenceTopic> {
    let matches = matching::matches(surveys);
    let mut topics = Vec::new();
    if surveys.all(|survey| survey.holds_pictures) {
        topics.extend(attachments::pictures(surveys));
    }
    topics.extend(attachments::links(surveys));
    topics.extend(attachments::comments(surveys));
    topics.extend(formatting::differences(surveys, &matches, depth));
    match depth {
        Depth::Common => {}
        Depth::Seen => topics.extend(markup::of_what_stays(surveys, &matches)),
        Depth::Whole => topics.extend(markup::of_equal_texts(surveys, &matches)),
    }
    topics
}
