//! Says in one line what happened alike to many sections, such as the methods that went to a new class.

use foldhash::HashMap;

use super::clauses::word_counts;
use super::{Clause, Line};
use crate::Unit;
use crate::pair::Pair;
use crate::render::phrases::counted;

/// Fewer lines are read at a glance.
const MIN_MEMBERS: usize = 4;
/// The names that follow this many characters are left out.
const MAX_NAME_CHARACTERS: usize = 60;

/// Each group stands where its first member did.
pub(super) fn gather(lines: Vec<Line>, noun: &str, unit: Unit) -> Vec<Line> {
    let mut members: HashMap<Vec<&str>, Vec<usize>> = HashMap::default();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| line.shareable > 0) {
        let fate = line.clauses[..line.shareable].iter().map(|clause| clause.words.as_str());
        members.entry(fate.collect()).or_default().push(index);
    }
    let groups: Vec<Vec<usize>> = members.into_values().filter(|group| group.len() >= MIN_MEMBERS).collect();
    let mut places: Vec<Option<Line>> = lines.into_iter().map(Some).collect();
    for group in groups {
        let members = group.iter().filter_map(|&index| places[index].take()).collect();
        places[group[0]] = Some(merge(members, noun, unit));
    }
    places.into_iter().flatten().collect()
}

fn merge(mut members: Vec<Line>, noun: &str, unit: Unit) -> Line {
    let words = Pair::from_fn(|side| members.iter().map(|line| line.words[side]).sum());
    let (sections, weight) = (members.len(), members.iter().map(|line| line.weight).sum());
    let mut names = members[0].short_name.clone();
    for Line { short_name: name, .. } in &members[1..] {
        if names.chars().count() + name.chars().count() > MAX_NAME_CHARACTERS {
            names += ", ...";
            break;
        }
        names += &format!(", {name}");
    }
    let mut first = members.swap_remove(0);
    first.clauses.truncate(first.shareable);
    first.clauses.extend((words.sum() > 0).then(|| Clause::from(word_counts(words, unit))));
    first.clauses.push(format!("they are {names}").into());
    Line { name: counted(sections, noun), weight, sections, words, ..first }
}
