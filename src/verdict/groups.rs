//! Which files stand or fall together.

use std::collections::BTreeMap;

use crate::pair::Pair;
use crate::{BlockKind, Script};

/// The sets of files that no move and no rename leaves. Each can be judged by itself.
pub(super) fn linked(script: &Script, renames: &[Pair<usize>]) -> Vec<Vec<usize>> {
    let mut leaders: Vec<usize> = (0..script.pairs.len()).collect();
    let moves = script.blocks.iter().filter(|block| block.kind == BlockKind::Move);
    for files in moves.map(|block| Pair::new(block.old.file, block.new.file)).chain(renames.iter().copied()) {
        let Pair { old, new } = files.map(|file| leader(&mut leaders, file));
        leaders[old.max(new)] = old.min(new);
    }
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    (0..leaders.len()).for_each(|file| groups.entry(leader(&mut leaders, file)).or_default().push(file));
    groups.into_values().collect()
}

fn leader(leaders: &mut [usize], mut file: usize) -> usize {
    while leaders[file] != file {
        leaders[file] = leaders[leaders[file]];
        file = leaders[file];
    }
    file
}
