//! Which list of the old file is which of the new. Any other is copied, so that it neither joins nor renumbers one.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use crate::input::manuscript::model::{ParagraphRole, StoryParagraph};
use crate::input::manuscript::word::looks::WordLooks;
use crate::input::manuscript::word::names;
use crate::input::manuscript::xml;
use crate::pair::{Pair, Side};
use crate::render::docx::import::Importer;
use crate::render::docx::plan::{PlanStep, Versions};

/// The new id for each old list that stays: the two share more items than either does with another, and mark them
/// alike.
pub fn counterparts<'a>(steps: &[PlanStep<'a>], looks: Pair<&'a WordLooks<'a>>) -> HashMap<&'a str, String> {
    // How many items two lists share, unless any of them is marked in another way.
    let mut shared: BTreeMap<Pair<&str>, Option<usize>> = BTreeMap::new();
    for step in steps {
        let Some(Versions::Both(both)) = step.ended_paragraph() else { continue };
        let items = Pair::from_fn(|side| item_of(both[side], looks[side]));
        let Pair { old: Some((old, depth)), new: Some((new, _)) } = items else { continue };
        let levels = Pair::new(looks.old.lists.level(old, depth), looks.new.lists.level(new, depth));
        let marking = levels.map(|level| (level.format, level.label, level.start));
        let count = shared.entry(Pair::new(old, new)).or_insert(Some(0));
        *count = count.filter(|_| marking.old == marking.new).map(|count| count + 1);
    }
    let mut candidates: Vec<_> = shared.into_iter().filter_map(|(lists, count)| Some((count?, lists))).collect();
    candidates.sort_by_key(|&(count, _)| Reverse(count));
    let mut counterparts = HashMap::default();
    let mut taken = HashSet::default();
    for (_, lists) in candidates {
        if !counterparts.contains_key(lists.old) && !taken.contains(lists.new) {
            taken.insert(lists.new);
            counterparts.insert(lists.old, lists.new.to_owned());
        }
    }
    // A list that was moved whole, or stands in a note, shares no item that counts here.
    let levels =
        |looks: &'a WordLooks<'a>, id| (0..ParagraphRole::LEVELS).map(move |depth| looks.lists.level(id, depth));
    for id in looks.old.lists.ids() {
        let definitions = looks.map(|looks| looks.lists.definition(id).map(|definition| definition.id));
        let is_same = definitions.old == definitions.new && levels(looks.old, id).eq(levels(looks.new, id));
        if is_same && definitions.new.is_some() && !taken.contains(id) {
            counterparts.entry(id).or_insert(id.to_owned());
        }
    }
    counterparts
}

/// The lists of the new file that restart their count at an item which the other version lacks.
///
/// LibreOffice hangs the restart on that item, and loses it when the item goes. With a definition of its own, such a
/// list needs none. That changes no number if all lists with its definition restart.
pub fn restarting_in_a_change<'a>(steps: &[PlanStep<'a>], importer: &Importer<'a>) -> Vec<&'a str> {
    let looks = importer.looks;
    let lists = &looks.new.lists;
    let definition = |list: &str| lists.definition(list).map(|definition| definition.id);
    let continued: HashSet<_> = lists.ids().filter(|list| !lists.level(list, 0).restarts).map(definition).collect();
    let mut begun = HashSet::default();
    let mut found = Vec::new();
    for paragraphs in steps.iter().filter_map(PlanStep::ended_paragraph) {
        let side = paragraphs.lone_side().unwrap_or(Side::New);
        let Some((list, _)) = item_of(paragraphs.latest(), looks[side]) else {
            continue;
        };
        let id = if side == Side::Old { importer.lists.get(list).map(String::as_str) } else { Some(list) };
        let Some(id) = id.and_then(|id| xml::attribute(lists.list(id)?, "numId")) else { continue };
        let is_first_item = begun.insert(id);
        if is_first_item && paragraphs.lone_side().is_some() && !continued.contains(&definition(id)) {
            found.push(id);
        }
    }
    let staying: HashSet<&str> = importer.lists.values().map(String::as_str).collect();
    found.retain(|id| staying.contains(id));
    found
}

/// The id of a paragraph's list, and its depth there.
fn item_of<'a>(paragraph: &StoryParagraph<'a>, looks: &WordLooks<'a>) -> Option<(&'a str, u8)> {
    looks.styles.outline(paragraph.node.and_then(names::properties)).item()
}
