//! Settles what it can of a conflict of lines in prose, by the words that each side changed.

use bstr::ByteSlice;

use super::changes::{self, Affects, Alteration};
use super::clusters::{self, ChangeCluster};
use super::exact::ExactPair;
use super::markers::{MergePiece, clean_text};
use super::three::{Author, Ranges, Three};
use super::{doubts, refill};
use crate::Error;
use crate::pair::Pair;
use crate::structure::Structure;
use crate::text::lines;

struct WordMerger<'t> {
    structures: Three<&'t Structure<'t>>,
    texts: Three<&'t [u8]>,
}

/// Whose line breaks some merged lines get.
#[derive(Clone, Copy)]
struct LineBreaks {
    author: Author,
    /// Whether that side has changed any. If not, neither has.
    are_new: bool,
}

/// Cuts a `conflict` into the lines that can be merged, and those that remain in conflict.
pub(super) fn refine<'t>(
    structures: Three<&'t Structure<'t>>,
    conflict: &Ranges,
) -> Result<Vec<MergePiece<'t>>, Error> {
    let texts = structures.map(|structure| structure.text);
    let sides = conflict.of(texts);
    let unrefined = Ok(vec![MergePiece::Conflict(sides)]);
    if sides.any(<[u8]>::is_empty) {
        return unrefined;
    }
    let mut changes = Vec::new();
    for author in Author::BOTH {
        let pair = ExactPair::new(sides.base, sides[author])?;
        if !pair.is_read_as_given() {
            return unrefined;
        }
        let script = pair.script_without_moves(structures.base.language)?;
        let offsets = Pair::new(conflict.base.start, conflict[author].start);
        let whole = Pair::new(structures.base, structures[author]);
        changes.extend(changes::of_edits(author, whole, script.file(0).edits(), offsets));
    }
    changes.sort_by_key(|change| (change.bytes.old.start, change.bytes.old.end));

    let clusters = clusters::find(structures.base, conflict.start(), changes);
    let unshared = clusters.iter().filter(|cluster| !cluster.is_same_on_both_sides(structures));
    if doubts::may_clash(texts, unshared.flat_map(|cluster| &cluster.changes)) {
        return unrefined;
    }
    let pieces = WordMerger { structures, texts }.pieces(conflict, &clusters)?;
    if doubts::repeats_a_line(&clean_text(&pieces), sides) { unrefined } else { Ok(pieces) }
}

fn changes_of(author: Author, clusters: &[ChangeCluster]) -> impl Iterator<Item = &Alteration> {
    clusters.iter().flat_map(|cluster| &cluster.changes).filter(move |change| change.author == author)
}

impl<'t> WordMerger<'t> {
    /// A conflict is made of whole lines, so clusters that share a line are merged together or not at all.
    fn pieces(&self, conflict: &Ranges, mut clusters: &[ChangeCluster]) -> Result<Vec<MergePiece<'t>>, Error> {
        let mut pieces = Vec::new();
        let mut done = conflict.start();
        while let Some(first) = clusters.first() {
            let unchanged = &self.texts.base[done.base..first.bytes.base.start];
            let whole_lines = unchanged.rfind_byte(b'\n').map_or(0, |newline| newline + 1);
            pieces.push(MergePiece::Clean(unchanged[..whole_lines].into()));

            let start = done.map(|offset| offset + whole_lines);
            let (count, end) = self.first_line_start_between(clusters, conflict);
            let lines = Ranges::between(start, end);
            match self.merged_lines(&lines, &clusters[..count])? {
                Some(text) => {
                    pieces.push(MergePiece::note(format!("merged by word: {}", self.describe(&clusters[..count]))));
                    pieces.push(MergePiece::Clean(text.into()));
                }
                None => pieces.push(MergePiece::Conflict(lines.of(self.texts))),
            }
            clusters = &clusters[count..];
            done = end;
        }
        pieces.push(MergePiece::Clean(self.texts.base[done.base..conflict.base.end].into()));
        Ok(pieces)
    }

    /// The first place between two `clusters` where all three texts start a line, and how many stand before it.
    fn first_line_start_between(&self, clusters: &[ChangeCluster], conflict: &Ranges) -> (usize, Three<usize>) {
        for (index, cluster) in clusters.iter().enumerate() {
            let end = cluster.bytes.end();
            let ends_within_line = self.texts.zip(end).any(|(text, end)| !lines::is_line_start(text, end));
            if !ends_within_line {
                return (index + 1, end);
            }
            let next_start = clusters.get(index + 1).map_or(conflict.base.end, |next| next.bytes.base.start);
            if let Some(newline) = self.texts.base[end.base..next_start].find_byte(b'\n') {
                return (index + 1, end.map(|end| end + newline + 1));
            }
        }
        (clusters.len(), conflict.end())
    }

    /// `None` if any of the `clusters` on these lines is a conflict.
    fn merged_lines(&self, lines: &Ranges, clusters: &[ChangeCluster]) -> Result<Option<Vec<u8>>, Error> {
        let sides = lines.of(self.texts);
        let breaks = line_breaks(sides, clusters);
        let mut text = Vec::new();
        let mut done = lines.base.start;
        for cluster in clusters {
            let Some(winner) = self.winner(cluster, breaks) else { return Ok(None) };
            text.extend_from_slice(&self.texts.base[done..cluster.bytes.base.start]);
            if breaks.are_new && winner != breaks.author {
                refill::append_unwrapped(self.structures[winner], cluster.bytes[winner].clone(), &mut text);
            } else {
                text.extend_from_slice(cluster.bytes.of(self.texts)[winner]);
            }
            done = cluster.bytes.base.end;
        }
        text.extend_from_slice(&self.texts.base[done..lines.base.end]);

        let width_of = |author: Author| refill::width_around(self.structures[author], &lines[author]);
        let width =
            if breaks.are_new { width_of(breaks.author) } else { width_of(Author::Ours).max(width_of(Author::Theirs)) };
        if let Some(width) = width {
            text = refill::refilled(text, width, sides, self.structures.base.language)?;
        }
        Ok(Some(text))
    }

    /// Whose text a cluster gets, unless it is a conflict. A side wins if it has made all the other's major changes.
    fn winner(&self, cluster: &ChangeCluster, breaks: LineBreaks) -> Option<Author> {
        let (preferred, other) = (breaks.author, breaks.author.other());
        if cluster.changes.iter().all(Alteration::is_minor) {
            let favours_preferred =
                |change: &Alteration| change.author == preferred || (breaks.are_new && change.affects == Affects::Wrap);
            return Some(if cluster.changes.iter().any(favours_preferred) { preferred } else { other });
        }
        if cluster.is_same_on_both_sides(self.structures) {
            return Some(preferred);
        }
        let winner = [preferred, other].into_iter().find(|&author| self.has_all_changes(author, cluster))?;
        (!self.is_in_other_region(winner.other(), cluster)).then_some(winner)
    }

    fn has_all_changes(&self, author: Author, cluster: &ChangeCluster) -> bool {
        let are_equal = |first: &Alteration, second: &Alteration| {
            first.bytes.old == second.bytes.old && first.texts(self.texts).new == second.texts(self.texts).new
        };
        cluster
            .major_changes(author.other())
            .all(|other| cluster.major_changes(author).any(|own| are_equal(own, other)))
    }

    /// Whether this side alone has put the cluster into a comment or an example, or taken it out of one.
    /// The other side's edit of it is then like an edit of deleted text.
    fn is_in_other_region(&self, author: Author, cluster: &ChangeCluster) -> bool {
        let places = self.structures.zip(cluster.bytes.start());
        let regions = places.map(|(structure, offset)| structure.regions().get(offset).copied());
        regions[author] != regions.base && regions[author] != regions[author.other()]
    }

    /// Such as `ours: "four" -> "five"; theirs: -"and punts"`.
    fn describe(&self, clusters: &[ChangeCluster]) -> String {
        let mut sides = Vec::new();
        for author in Author::BOTH {
            if changes_of(author, clusters).next().is_some() {
                sides.push(format!(
                    "{}: {}",
                    author.name(),
                    changes::describe(changes_of(author, clusters), self.texts)
                ));
            }
        }
        sides.join("; ")
    }
}

/// Those of the side that changed more of them. A tie goes by the text, so that swapping the sides changes nothing.
fn line_breaks(sides: Three<&[u8]>, clusters: &[ChangeCluster]) -> LineBreaks {
    let changed = |author| changes_of(author, clusters).filter(|change| change.affects == Affects::Wrap).count();
    let rank = |author| (changed(author), sides[author]);
    let author = if rank(Author::Ours) > rank(Author::Theirs) { Author::Ours } else { Author::Theirs };
    LineBreaks { author, are_new: changed(author) > 0 }
}
