//! Tells distinctive text from boilerplate, by whether it occurs more than once.

use super::Sequence;

/// Comparisons allowed for each token; only text with hardly any distinct tokens needs more.
const WORK_PER_TOKEN: usize = 16;

/// Tokens that are counted to tell the rare from the common.
const SAMPLE: usize = 128 * 1024;

/// Whether each of the `passages` occurs at most once in `sequence`.
///
/// With `whole_lines`, only occurrences that fill whole lines count. When the work runs out,
/// nothing is taken to be unique.
pub(super) fn are_unique(sequence: &Sequence, passages: &[&[u32]], whole_lines: bool) -> Vec<bool> {
    if passages.is_empty() {
        return Vec::new();
    }
    let ids = &sequence.ids;
    let alphabet = passages.iter().copied().flatten().max().map_or(0, |&id| id as usize + 1);
    let mut frequency = vec![0u32; alphabet + 1];
    ids.iter().step_by((ids.len() / SAMPLE) | 1).for_each(|&id| frequency[alphabet.min(id as usize)] += 1);

    // Each passage is looked for only where its rarest token stands.
    let mut watchers: Vec<(u32, usize, usize)> = (passages.iter().enumerate())
        .filter_map(|(passage, tokens)| {
            let (offset, &id) = tokens.iter().enumerate().min_by_key(|&(_, &id)| frequency[id as usize])?;
            Some((id, offset, passage))
        })
        .collect();
    watchers.sort_unstable();
    let mut first_watcher = vec![u32::MAX; alphabet + 1];
    watchers.iter().enumerate().rev().for_each(|(index, &(id, ..))| first_watcher[id as usize] = index as u32);

    let mut counts = vec![0usize; passages.len()];
    let mut work_left = WORK_PER_TOKEN * ids.len().max(1 << 16);
    for (at, &id) in ids.iter().enumerate() {
        let Some(watching) = watchers.get(first_watcher[alphabet.min(id as usize)] as usize..) else { continue };
        for &(_, offset, passage) in watching.iter().take_while(|watcher| watcher.0 == id) {
            if work_left == 0 {
                return vec![false; passages.len()];
            }
            work_left -= 1;
            let start = at.saturating_sub(offset);
            let place = start..start + passages[passage].len();
            let is_there = counts[passage] < 2
                && place.end < ids.len()
                && ids[start] == passages[passage][0]
                && ids[place.clone()] == *passages[passage];
            counts[passage] += usize::from(is_there && (!whole_lines || sequence.is_whole_lines(&place)));
        }
    }
    counts.into_iter().map(|count| count < 2).collect()
}
