//! Groups the files that moves and renames connect. An edit in one group then does not spoil the proof for another.

use std::collections::BTreeMap;

use crate::pair::Pair;
use crate::{BlockKind, Script};

/// The smallest sets of files that no move and no rename leaves.
pub(super) fn linked(script: &Script, renames: &[Pair<usize>]) -> Vec<Vec<usize>> {
    // A union-find forest, in which the root of a group is its first file.
    let mut parents: Vec<usize> = (0..script.pairs.len()).collect();
    let moves = script.blocks.iter().filter(|block| block.kind == BlockKind::Move);
    for files in moves.map(|block| Pair::new(block.old.file, block.new.file)).chain(renames.iter().copied()) {
        let roots = files.map(|file| find_root(&mut parents, file));
        parents[roots.larger()] = roots.smaller();
    }
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for file in 0..parents.len() {
        groups.entry(find_root(&mut parents, file)).or_default().push(file);
    }
    groups.into_values().collect()
}

/// Also shortens the path that it takes.
fn find_root(parents: &mut [usize], mut file: usize) -> usize {
    while parents[file] != file {
        parents[file] = parents[parents[file]];
        file = parents[file];
    }
    file
}
