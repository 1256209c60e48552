//! Tells how the formatting of what stays has changed: of words, paragraphs, tables and sections.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use super::Depth;
use super::findings::{ChangeList, DifferenceTopic, quote};
use super::matching::ParagraphMatch;
use super::record::{FRAME_NOUNS, ManuscriptSurvey, ParagraphEntry};
use crate::input::manuscript::look::{EFFECT_ASPECTS, ON, ResolvedLook, STYLE};
use crate::pair::Pair;

/// More kinds of change are only named, so that the text's changes stay in sight.
const MAX_CHANGES: usize = 6;
/// The aspects whose values mean something to a reader as they stand.
const READABLE: [&str; 8] = [STYLE, "size", "font", "colour", "highlight", "alignment", "list", "raised or lowered"];

pub(super) fn differences(
    surveys: Pair<&ManuscriptSurvey>,
    matches: &[ParagraphMatch],
    depth: Depth,
) -> Option<DifferenceTopic> {
    let mut comparer = LookComparer { surveys, depth, found_changes: ChangeList::default(), known: HashMap::default() };
    let mut last_frames = [None; 3];
    for found in matches {
        let entries = Pair::from_fn(|side| &surveys[side].entries[found.entries[side]]);
        let is_restyled = depth != Depth::Common && comparer.paragraph(entries);
        // A new style changes the look of all the words, which is not told again for each.
        let depth = if is_restyled && depth == Depth::Seen { Depth::Common } else { depth };
        comparer.words(entries, &found.shared, depth);
        comparer.frames(entries, &mut last_frames);
    }
    comparer.sections();
    comparer.found_changes.into_topic("formatting changed", MAX_CHANGES)
}

/// The addresses of two looks. Equal looks of one document mostly share theirs.
type LookIds = (*const ResolvedLook, *const ResolvedLook);

fn ids(looks: Pair<&ResolvedLook>) -> LookIds {
    (std::ptr::from_ref(looks.old), std::ptr::from_ref(looks.new))
}

/// A change that neighbouring words share.
struct ChangedWords {
    change: String,
    /// In the new version, from the first of them to the last.
    bytes: Range<usize>,
}

struct LookComparer<'s> {
    surveys: Pair<&'s ManuscriptSurvey>,
    depth: Depth,
    found_changes: ChangeList,
    /// The changes between two looks of text, and whether only emphasis was compared. Few looks meet very often.
    known: HashMap<(LookIds, bool), Arc<[String]>>,
}

impl LookComparer<'_> {
    /// Returns whether the paragraph has another style.
    fn paragraph(&mut self, entries: Pair<&ParagraphEntry>) -> bool {
        let Some(looks) = both(entries.map(|entry| entry.look.as_ref())) else { return false };
        let mut aspects = looks.old.differing_aspects(looks.new);
        let is_restyled = aspects.contains(&STYLE);
        if is_restyled && self.depth == Depth::Seen {
            // Two styles that look the same are no change for a reader.
            let first_words = both(entries.map(|entry| entry.mark_look.as_ref()));
            let is_seen = aspects.len() > 1 || first_words.is_some_and(|looks| looks.old != looks.new);
            aspects.retain(|&aspect| aspect == STYLE && is_seen);
        }
        let mut changes: Vec<String> = aspects.into_iter().map(|aspect| describe(aspect, looks)).collect();
        if self.depth == Depth::Whole && !is_restyled && entries.old.mark_look != entries.new.mark_look {
            changes.push("formatting of a paragraph's mark changed".into());
        }
        for change in changes {
            self.found_changes.add(&change, || self.surveys.new.place(entries.new.at));
        }
        is_restyled
    }

    fn words(&mut self, entries: Pair<&ParagraphEntry>, shared: &[Pair<Range<usize>>], depth: Depth) {
        let survey = self.surveys.new;
        let mut changed: Vec<ChangedWords> = Vec::new();
        // The indices of those that reach to the last word, and so can grow.
        let mut open: Vec<usize> = Vec::new();
        for (bytes, looks) in stretches(entries, shared) {
            if depth != Depth::Whole && survey.text(&bytes).trim().is_empty() {
                continue;
            }
            let before = std::mem::take(&mut open);
            for change in self.changes_of_text(looks, depth).iter() {
                if let Some(&index) = before.iter().find(|&&index| changed[index].change == *change) {
                    changed[index].bytes.end = bytes.end;
                    open.push(index);
                } else {
                    open.push(changed.len());
                    changed.push(ChangedWords { change: change.clone(), bytes: bytes.clone() });
                }
            }
        }
        for ChangedWords { change, bytes } in changed {
            self.found_changes
                .add(&change, || format!("{}, {}", quote(survey.text(&bytes)), survey.place(entries.new.at)));
        }
    }

    fn changes_of_text(&mut self, looks: Option<Pair<&ResolvedLook>>, depth: Depth) -> Arc<[String]> {
        let Some(looks) = looks else { return Arc::default() };
        let key = (ids(looks), depth == Depth::Common);
        let changes = || match depth {
            Depth::Common => changes_of_emphasis(looks),
            _ => {
                let has_signs = depth == Depth::Seen && looks.old.effects != looks.new.effects;
                let aspects = looks.old.differing_aspects(looks.new).into_iter();
                let untold = aspects.filter(|aspect| !(has_signs && EFFECT_ASPECTS.contains(aspect)));
                untold.map(|aspect| describe(aspect, looks)).collect()
            }
        };
        self.known.entry(key).or_insert_with(|| changes().into()).clone()
    }

    /// A change of a table, row or cell is told once for the paragraphs that follow each other in it.
    fn frames(&mut self, entries: Pair<&ParagraphEntry>, last: &mut [Option<LookIds>; 3]) {
        for (level, noun) in FRAME_NOUNS.into_iter().enumerate() {
            let looks = both(entries.map(|entry| entry.frames[level].as_ref()));
            let is_told = last[level] == looks.map(ids);
            last[level] = looks.map(ids);
            let Some(looks) = looks.filter(|_| !is_told && self.depth != Depth::Common) else { continue };
            for aspect in looks.old.differing_aspects(looks.new) {
                let change = format!("{noun} {}", describe(aspect, looks));
                self.found_changes.add(&change, || self.surveys.new.place(entries.new.at));
            }
        }
    }

    fn sections(&mut self) {
        let Pair { old, new } = self.surveys.map(|survey| &survey.sections);
        if self.depth == Depth::Common || old.is_empty() || new.is_empty() {
            return;
        }
        let leading = old.iter().zip(new).take_while(|(old, new)| old.look == new.look).count();
        if old.len() != new.len() {
            let (survey, verb) =
                if old.len() < new.len() { (self.surveys.new, "added") } else { (self.surveys.old, "removed") };
            let at = survey.sections[leading.min(old.len().min(new.len()) - 1)].at;
            return self.found_changes.add(&format!("section break {verb}"), || format!("after {}", survey.place(at)));
        }
        for (old, new) in old.iter().zip(new) {
            let looks = Pair::new(&*old.look, &*new.look);
            for aspect in looks.old.differing_aspects(looks.new) {
                let place = || format!("the section that ends with {}", self.surveys.new.place(new.at));
                self.found_changes.add(&describe(aspect, looks), place);
            }
        }
    }
}

/// The new bytes of some text, and its look in both versions.
type LookStretch<'s> = (Range<usize>, Option<Pair<&'s ResolvedLook>>);

/// Cuts the `shared` text of two paragraphs wherever its look changes in either.
fn stretches<'s>(entries: Pair<&'s ParagraphEntry>, shared: &[Pair<Range<usize>>]) -> Vec<LookStretch<'s>> {
    let mut stretches = Vec::new();
    for bytes in shared {
        let mut done = 0;
        while done < bytes.new.len() {
            let runs = Pair::from_fn(|side| entries[side].run_at(bytes[side].start + done));
            let ends = Pair::from_fn(|side| runs[side].map_or(usize::MAX, |run| run.end).min(bytes[side].end));
            let end = Pair::from_fn(|side| ends[side] - bytes[side].start).smaller();
            stretches.push((bytes.new.start + done..bytes.new.start + end, both(runs.map(|run| run?.look.as_ref()))));
            done = end;
        }
    }
    stretches
}

fn both(looks: Pair<Option<&Arc<ResolvedLook>>>) -> Option<Pair<&ResolvedLook>> {
    Some(Pair::new(looks.old?, looks.new?))
}

/// Code is coloured by whoever converts it, so it has no emphasis to compare.
fn changes_of_emphasis(looks: Pair<&ResolvedLook>) -> Vec<String> {
    let Pair { old, new } = looks.map(|look| look.emphasis);
    if old.is_code || new.is_code {
        return Vec::new();
    }
    let kinds = [("bold", old.is_bold, new.is_bold), ("italic", old.is_italic, new.is_italic)];
    let changed = kinds.into_iter().filter(|(_, was, is)| was != is);
    changed.map(|(aspect, _, is)| format!("{aspect} {}", if is { "added" } else { "removed" })).collect()
}

/// Such as `bold added` or `size 11 -> 14`.
fn describe(aspect: &str, looks: Pair<&ResolvedLook>) -> String {
    let is_set = looks.map(|look| look.settings.keys().any(|(set, _)| set == aspect));
    let values = looks.map(|look| look.value(aspect));
    if READABLE.contains(&aspect) && values.old != values.new {
        let Pair { old, new } = values.map(|value| value.unwrap_or("default"));
        return format!("{aspect} {old} -> {new}");
    }
    let is_on =
        Pair::from_fn(
            |side| if values.any(|&value| value == Some(ON)) { values[side].is_some() } else { is_set[side] },
        );
    match is_on {
        Pair { old: false, new: true } => format!("{aspect} added"),
        Pair { old: true, new: false } => format!("{aspect} removed"),
        _ => format!("{aspect} changed"),
    }
}
