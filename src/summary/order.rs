//! Which of the paired parts moved.

use foldhash::HashMap;

use super::ledger::Ledger;
use super::pairing::Partners;
use super::parts::{Kind, Parts};
use crate::align::heaviest_in_order;
use crate::pair::Pair;

/// For each new part, whether it moved, other than along with its parent.
pub(super) fn moved(parts: &Pair<Parts>, ledger: &Ledger, partners: &Partners) -> Vec<bool> {
    let new_parts = &parts.new.all;
    let keeps_parent = |new: usize| {
        let old_parent = partners.new[new].and_then(|old| parts.old.all[old].parent);
        old_parent.is_some() && old_parent == new_parts[new].parent.and_then(|parent| partners.new[parent])
    };
    // Of two that changed places, the one stays whose text the script leaves in place, so that the view agrees.
    let mut weights = vec![1; new_parts.len()];
    for flow in ledger.flows.iter().filter(|flow| partners.new[flow.parts().new] == Some(flow.parts().old)) {
        if flow.block().is_none() && keeps_parent(flow.parts().new) {
            weights[flow.parts().new] += flow.size();
        }
    }
    (0..new_parts.len()).filter(|&new| keeps_parent(new)).for_each(|new| weights[new] += 1);

    let paired = (0..new_parts.len()).filter_map(|new| Some(Pair::new(partners.new[new]?, new)));
    let stays_in_file = |pair: &Pair<usize>| parts.old.all[pair.old].file == new_parts[pair.new].file;
    let mut is_displaced: Vec<bool> = partners.new.iter().map(Option::is_some).collect();
    let within_files: Vec<_> = paired.clone().filter(stays_in_file).collect();
    in_order(&within_files, &weights).for_each(|new| is_displaced[new] = false);

    let mut travellers: HashMap<usize, Vec<Pair<usize>>> = HashMap::default();
    for pair in paired.filter(|pair| is_displaced[pair.new] && keeps_parent(pair.new)) {
        if let Some(parent) = new_parts[pair.new].parent.filter(|&parent| is_displaced[parent]) {
            travellers.entry(parent).or_default().push(pair);
        }
    }
    let sizes: Vec<usize> = new_parts.iter().map(|part| part.size + 1).collect();
    travellers.values().flat_map(|siblings| in_order(siblings, &sizes)).for_each(|new| is_displaced[new] = false);
    // The hunks of a patch are no sections, and stay where they are.
    is_displaced.iter().zip(new_parts).map(|(&is_moved, part)| is_moved && part.kind != Kind::Excerpt).collect()
}

/// For each new part that moved right behind its elder, the first of that run.
pub(super) fn leaders(parts: &Pair<Parts>, partners: &Partners, is_moved: &[bool]) -> Vec<Option<usize>> {
    let mut leaders: Vec<Option<usize>> = Vec::with_capacity(is_moved.len());
    for (new, part) in parts.new.all.iter().enumerate() {
        let old_elder = partners.new[new].and_then(|old| parts.old.all[old].elder);
        let followed = part.elder.filter(|&elder| is_moved[new] && is_moved[elder] && partners.new[elder] == old_elder);
        leaders.push(followed.map(|elder| leaders[elder].unwrap_or(elder)));
    }
    leaders
}

/// Of some pairs in new order, the new parts of the heaviest choice that is in old order too.
fn in_order(pairs: &[Pair<usize>], weights: &[usize]) -> impl Iterator<Item = usize> {
    let olds: Vec<usize> = pairs.iter().map(|pair| pair.old).collect();
    let stays = heaviest_in_order(&olds, |index| weights[pairs[index].new]);
    pairs.iter().zip(stays).filter(|&(_, stays)| stays).map(|(pair, _)| pair.new)
}
