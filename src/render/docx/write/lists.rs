//! Which list of the old file is which of the new. Any other is copied, so that it neither joins nor renumbers one.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use crate::input::manuscript::model::Role;
use crate::input::manuscript::word::looks::Looks;
use crate::input::manuscript::word::names;
use crate::pair::Pair;
use crate::render::docx::plan::{Mark, Step, Versions};

/// The new id for each old list that stays: the two share more items than either does with another, and mark them alike.
pub fn counterparts<'a>(steps: &[Step<'a>], looks: Pair<&'a Looks<'a>>) -> HashMap<&'a str, String> {
    // How many items two lists share, unless any of them is marked in another way.
    let mut shared: BTreeMap<Pair<&str>, Option<usize>> = BTreeMap::new();
    for step in steps {
        let (Step::Same(both) | Step::Mark(Mark { paragraph: Versions::Both(both), .. })) = step else { continue };
        let items =
            Pair::from_fn(|side| looks[side].styles.outline(both[side].node.and_then(names::properties)).item());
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
        if !counterparts.contains_key(lists.old) && taken.insert(lists.new) {
            counterparts.insert(lists.old, lists.new.to_owned());
        }
    }
    // A list that was moved whole, or stands in a note, shares no item that counts here.
    let levels = |looks: &'a Looks<'a>, id| (0..Role::LEVELS).map(move |depth| looks.lists.level(id, depth));
    for id in looks.old.lists.ids() {
        let definitions = looks.map(|looks| looks.lists.definition(id).map(|(definition, _)| definition));
        let is_same = definitions.old == definitions.new && levels(looks.old, id).eq(levels(looks.new, id));
        if is_same && definitions.new.is_some() && !taken.contains(id) {
            counterparts.entry(id).or_insert(id.to_owned());
        }
    }
    counterparts
}
