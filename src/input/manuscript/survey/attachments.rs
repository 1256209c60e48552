//! Names the pictures, link targets and comments that differ, each with its place.

use foldhash::{HashMap, HashSet};

use super::findings::{DifferenceTopic, quote, quote_up_to, topic, unmatched};
use super::record::{CommentEntry, LinkEntry, ManuscriptSurvey, PictureEntry};
use crate::input::manuscript::look::STYLE;
use crate::pair::{Pair, Side};

/// A sentence or two of the text that a comment is about.
const MAX_ANCHOR_CHARACTERS: usize = 240;

pub(super) fn pictures(surveys: Pair<&ManuscriptSurvey>) -> Option<DifferenceTopic> {
    let all = surveys.map(|survey| survey.pictures.iter().collect::<Vec<_>>());
    let lone = unmatched(all.clone(), |_, entry| entry.picture.fingerprint);
    if lone.all(Vec::is_empty) {
        let mut in_order = all.old.iter().zip(&all.new);
        let (_, first) = in_order.find(|(old, new)| old.picture.fingerprint != new.picture.fingerprint)?;
        let details = vec![format!("pictures reordered, from {}", describe_picture(surveys.new, first))];
        return Some(DifferenceTopic { brief: "pictures reordered".into(), details, is_lengthy: false });
    }
    let verbs: &[(Side, &str)] = if lone.old.len() == lone.new.len() {
        &[(Side::New, "changed")]
    } else {
        &[(Side::Old, "removed"), (Side::New, "added")]
    };
    let mut changes = Vec::new();
    for &(side, verb) in verbs {
        for entry in &lone[side] {
            changes.push((verb, format!("picture {verb}: {}", describe_picture(surveys[side], entry))));
        }
    }
    topic("picture", changes)
}

/// By its caption, or else its file; and its place.
fn describe_picture(survey: &ManuscriptSurvey, entry: &PictureEntry) -> String {
    let next = entry.before.and_then(|index| survey.entries.get(index));
    let caption = next.filter(|next| {
        let style = next.look.as_ref().and_then(|look| look.value(STYLE));
        style.is_some_and(|style| style.contains("caption")) || survey.text(&next.bytes).starts_with("Fig")
    });
    match caption {
        Some(caption) => format!("{}, {}", quote(survey.text(&caption.bytes)), survey.place(caption.at)),
        None => {
            let file = entry.picture.part.rsplit('/').next().unwrap_or_default();
            let relation = if entry.before.is_some() && entry.at > 0 { "after" } else { "at" };
            format!("{}, {relation} {}", quote(file), survey.place(entry.at))
        }
    }
}

/// A link whose text alone changed is not named, as the text shows that.
pub(super) fn links(surveys: Pair<&ManuscriptSurvey>) -> Option<DifferenceTopic> {
    let targets = surveys.map(|survey| survey.links.iter().map(|link| &*link.target).collect::<HashSet<_>>());
    let text = |side: Side, link: &LinkEntry| surveys[side].text(&link.bytes).trim();
    let describe =
        |side: Side, link: &LinkEntry| format!("on {}, {}", quote(text(side, link)), surveys[side].place(link.at));
    let all = surveys.map(|survey| survey.links.iter().collect());
    let lone = unmatched(all, |side, link| (&link.target, text(side, link)));
    let mut former: HashMap<&str, &str> = lone.old.iter().map(|link| (text(Side::Old, link), &*link.target)).collect();
    let mut changes = Vec::new();
    // The old targets that a line has named.
    let mut told = HashSet::default();
    for link in lone.new {
        let target = &link.target;
        let place = describe(Side::New, link);
        if let Some(old) = former.remove(text(Side::New, link)) {
            told.insert(old);
            changes.push(("changed", format!("link target changed: {old} -> {target} {place}")));
        } else if !targets.old.contains(&**target) {
            changes.push(("added", format!("link added: {target} {place}")));
        }
    }
    for link in lone.old {
        if !targets.new.contains(&*link.target) && told.insert(&link.target) {
            changes.push(("removed", format!("link removed: {} {}", link.target, describe(Side::Old, link))));
        }
    }
    topic("link", changes)
}

pub(super) fn comments(surveys: Pair<&ManuscriptSurvey>) -> Option<DifferenceTopic> {
    let all = surveys.map(|survey| survey.comments.iter().collect());
    let lone = unmatched(all, |_, entry| (&entry.comment.author, &entry.comment.text, entry.comment.is_resolved));
    let mut removed = lone.old;
    let mut changes = Vec::new();
    for new in lone.new {
        let comment = &new.comment;
        let text = &comment.text;
        let is_same = |old: &&CommentEntry| old.comment.author == comment.author && old.comment.text == *text;
        let is_edited = |old: &&CommentEntry| {
            old.comment.author == comment.author && commented_text(surveys.old, old) == commented_text(surveys.new, new)
        };
        let former = removed.iter().position(is_same).or_else(|| removed.iter().position(is_edited));
        let (verb, texts) = match former.map(|index| &removed.remove(index).comment.text) {
            Some(old) if old != text => ("changed", format!("\"{old}\" -> \"{text}\"")),
            Some(_) => (if comment.is_resolved { "resolved" } else { "reopened" }, format!("\"{text}\"")),
            None => ("added", format!("\"{text}\"")),
        };
        changes.push((verb, format!("{}: {texts}", describe_comment(verb, surveys.new, new))));
    }
    for old in removed {
        let description = describe_comment("removed", surveys.old, old);
        changes.push(("removed", format!("{description}: \"{}\"", old.comment.text)));
    }
    Some(DifferenceTopic { is_lengthy: true, ..topic("comment", changes)? })
}

fn commented_text<'s>(survey: &'s ManuscriptSurvey, entry: &CommentEntry) -> Option<&'s str> {
    entry.anchor.as_ref().map(|anchor| survey.text(&anchor.bytes))
}

/// Such as `comment added (Bo) on "the tide", paragraph 9`.
fn describe_comment(verb: &str, survey: &ManuscriptSurvey, entry: &CommentEntry) -> String {
    let mut words = format!("comment {verb}");
    if !entry.comment.author.is_empty() {
        words += &format!(" ({})", entry.comment.author);
    }
    if let Some(about) = commented_text(survey, entry).filter(|about| !about.trim().is_empty()) {
        words += &format!(" on {}", quote_up_to(about, MAX_ANCHOR_CHARACTERS));
    }
    if let Some(anchor) = &entry.anchor {
        words += &format!(", {}", survey.place(anchor.at));
    }
    words
}
