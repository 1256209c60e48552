//! Chooses the lines that fit on a screen, and accounts for the rest.

use std::cmp::Reverse;

use super::Line;
use super::clauses::word_counts;
use super::file::{FileDigest, still_there};
use super::names::Names;
use crate::FileScript;
use crate::pair::Pair;
use crate::render::phrases::counted;
use crate::summary::Summary;

/// What a tall terminal shows, less the headline and the line for the other files, each with its blank line.
const ROWS: usize = 36;
/// The columns beside a section's name in a wide terminal.
const COLUMNS: usize = 80;
/// A file takes a blank line, its headline and a count of what is not listed.
const ROWS_PER_FILE: usize = 3;
/// More lines than this about mere form and replacements would bury the rest, so they are only counted.
const MAX_SLIGHT_LINES: usize = 3;

pub(in crate::render) struct Digest {
    /// Only if more than one file differs.
    pub headline: Option<String>,
    /// Those to which most happened come first.
    pub files: Vec<FileDigest>,
    /// The files that found no room, in one line.
    pub rest: Option<String>,
}

impl Digest {
    /// With `expand`, every section that changed has a line.
    pub fn of(summary: &Summary, expand: bool) -> Self {
        let (script, names) = (summary.script, Names::new(summary, expand));
        let mut summaries = summary.files.iter().peekable();
        let digest = |file: FileScript| FileDigest::of(&names, file, summaries.next_if(|next| next.file == file.index));
        let mut files: Vec<FileDigest> = script.files().filter(FileScript::differs).map(digest).collect();
        files.sort_by_key(|file| Reverse(file.weight));
        let headline = (files.len() > 1).then(|| {
            let kept = still_there(summary, &summary.files.iter().collect::<Vec<_>>(), "their");
            format!("{} differ{}", counted(files.len(), "file"), kept.map_or(String::new(), |kept| format!(": {kept}")))
        });
        let mut choices = match expand {
            true => files.iter().map(|file| Some(vec![true; file.lines.len()])).collect(),
            false => choose(&files, ROWS - script.replacements().list.len() - 1),
        }
        .into_iter();
        let has_no_room = |file: &mut FileDigest| {
            let Some(mut is_shown) = choices.next().flatten().map(Vec::into_iter) else { return true };
            let left_out: Vec<Line> = file.lines.extract_if(.., |_| is_shown.next() == Some(false)).collect();
            file.rest = file.account_for(summary, &left_out);
            false
        };
        let hidden: Vec<FileDigest> = files.extract_if(.., has_no_room).collect();
        files.shrink_to_fit();
        Digest { headline, rest: other_files(summary, &hidden, !files.is_empty()), files }
    }

    pub fn lines<'d>(&'d self, file: &'d FileDigest) -> impl Iterator<Item = &'d Line> {
        file.lines.iter()
    }
}

/// For each file that gets room, which of its lines do. The heaviest come first.
fn choose(files: &[FileDigest], mut room: usize) -> Vec<Option<Vec<bool>>> {
    let mut wishes: Vec<(usize, usize, Option<usize>)> = Vec::new();
    for (index, file) in files.iter().enumerate() {
        wishes.push((file.weight, index, None));
        // A file comes with its heaviest line, as a headline alone says little.
        let heaviest = (0..file.lines.len()).rev().max_by_key(|&at| file.lines[at].weight);
        let weight = |at: usize| match file.lines[at].weight {
            1.. if Some(at) == heaviest => file.weight,
            own => own,
        };
        wishes.extend((0..file.lines.len()).map(|at| (weight(at), index, Some(at))));
    }
    wishes.sort_by_key(|&(weight, ..)| Reverse(weight));
    let slight = wishes.iter().filter(|&&(weight, _, line)| weight == 0 && line.is_some()).count();
    let mut shown = vec![None; files.len()];
    for (weight, file, line) in wishes {
        let cost = line.map_or(ROWS_PER_FILE + files[file].notes.len(), |line| rows(&files[file].lines[line]));
        let is_the_only_file = files.len() == 1 && line.is_none();
        if !is_the_only_file && (cost > room || (weight == 0 && slight > MAX_SLIGHT_LINES)) {
            break;
        }
        room = room.saturating_sub(cost);
        let lines = shown[file].get_or_insert_with(|| vec![false; files[file].lines.len()]);
        line.into_iter().for_each(|line| lines[line] = true);
    }
    shown
}

fn rows(line: &Line) -> usize {
    1 + line.clauses.iter().map(|clause| clause.words.chars().count()).sum::<usize>() / COLUMNS
}

fn other_files(summary: &Summary, files: &[FileDigest], follows_some: bool) -> Option<String> {
    const MAX_NAMES: usize = 4;
    let words = Pair::from_fn(|side| files.iter().map(|file| file.words[side]).sum());
    let mut names: Vec<&str> = files.iter().take(MAX_NAMES).map(|file| file.title.as_str()).collect();
    names.extend((files.len() > MAX_NAMES).then_some("..."));
    let how = if files.iter().all(|file| file.weight == 0) { "only replacements or form" } else { "smaller changes" };
    let counts =
        Some(words).filter(|words| words.sum() > 0).map(|words| word_counts(words, summary.script.options.unit));
    let counts = counts.map_or(String::new(), |counts| format!(" ({counts})"));
    let number = counted(files.len(), if follows_some { "more file" } else { "file" });
    (!files.is_empty()).then(|| format!("{number} with {how}{counts}: {}", names.join(", ")))
}
