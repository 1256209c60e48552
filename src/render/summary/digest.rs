//! Chooses the files and lines that fit on a screen, and accounts for the rest.

use std::cmp::Reverse;

use super::clauses::word_counts;
use super::file::kept_share;
use super::story::Narrator;
use super::{FileDigest, PlannedLine, SummaryLine};
use crate::pair::Pair;
use crate::render::phrases::counted;
use crate::summary::Summary;
use crate::{FileScript, Unit};

/// What a tall terminal shows, less the headline and the line for the other files, each with its blank line.
const ROWS: usize = 36;
/// A file takes a blank line, its headline and a count of what is not listed.
const ROWS_PER_FILE: usize = 3;
/// More lines than this about mere form and replacements would bury the rest, so they are only counted.
const MAX_SLIGHT_LINES: usize = 3;

pub(in crate::render) struct Digest<'s> {
    /// Only if more than one file differs.
    pub headline: Option<String>,
    /// Those to which most happened come first.
    pub files: Vec<FileDigest>,
    /// The files that found no room, in one line.
    pub other_files: Option<String>,
    narrator: Narrator<'s>,
}

impl<'s> Digest<'s> {
    /// With `expand`, every section that changed has a line.
    pub fn of(summary: &'s Summary<'s>, expand: bool) -> Self {
        let script = summary.script;
        let narrator = Narrator::new(summary, expand);
        let differing = script.files().filter(FileScript::differs);
        let mut files: Vec<FileDigest> = differing.map(|file| FileDigest::of(&narrator, file)).collect();
        files.sort_by_key(|file| Reverse(file.weight));
        let headline = (files.len() > 1).then(|| headline(summary, files.len()));

        let chosen = if expand {
            files.iter().map(|file| (0..file.lines.len()).collect()).collect()
        } else {
            // The replacements follow, after a blank line.
            choose(&files, ROWS - script.replacements().list.len() - 1)
        };
        let other_files = describe_others(&files[chosen.len()..], !chosen.is_empty(), narrator.unit());
        files.truncate(chosen.len());
        files.shrink_to_fit();
        for (file, lines) in files.iter_mut().zip(chosen) {
            file.keep_only(&lines, narrator.unit());
        }
        Digest { headline, files, other_files, narrator }
    }

    pub fn line(&self, file: &FileDigest, line: &PlannedLine) -> SummaryLine {
        file.plan.word(&self.narrator, line)
    }

    pub fn lines(&self, file: &FileDigest) -> impl Iterator<Item = SummaryLine> + Clone {
        file.lines.iter().map(move |line| self.line(file, line))
    }
}

fn headline(summary: &Summary, file_count: usize) -> String {
    let files = counted(file_count, "file");
    match kept_share(summary, &summary.files) {
        Some(share) => format!("{files} differ: {share} of their old text is still there"),
        None => format!("{files} differ"),
    }
}

/// A file's headline, or one of its lines, that asks for room.
struct RoomRequest {
    weight: usize,
    file: usize,
    line: Option<usize>,
    rows: usize,
}

/// For each of the first `files` that get a share of the `room`, the indices of its lines that do, in order.
fn choose(files: &[FileDigest], mut room: usize) -> Vec<Vec<usize>> {
    let mut requests: Vec<RoomRequest> = Vec::new();
    let mut slight_lines = 0;
    for (index, file) in files.iter().enumerate() {
        requests.push(RoomRequest {
            weight: file.weight,
            file: index,
            line: None,
            rows: ROWS_PER_FILE + file.notes.len(),
        });
        slight_lines += file.lines.iter().filter(|line| line.weight == 0).count();
        let mut heaviest: Vec<usize> = (0..file.lines.len()).collect();
        heaviest.sort_by_key(|&line| Reverse(file.lines[line].weight));
        for (rank, &line) in heaviest.iter().take(room).enumerate() {
            let PlannedLine { weight, rows, .. } = file.lines[line];
            // A file comes with its heaviest line, as a headline alone says little.
            let weight = if rank == 0 && weight > 0 { file.weight } else { weight as usize };
            requests.push(RoomRequest { weight, file: index, line: Some(line), rows: rows as usize });
        }
    }
    // A file weighs no less than its lines and the files after it, so its headline comes before them all.
    requests.sort_by_key(|request| Reverse(request.weight));

    let mut chosen: Vec<Vec<usize>> = Vec::new();
    for request in requests {
        let is_the_only_file = files.len() == 1 && request.line.is_none();
        let is_one_of_many_slight = request.weight == 0 && slight_lines > MAX_SLIGHT_LINES;
        if !is_the_only_file && (request.rows > room || is_one_of_many_slight) {
            break;
        }
        room = room.saturating_sub(request.rows);
        match request.line {
            None => chosen.push(Vec::new()),
            Some(line) => chosen[request.file].push(line),
        }
    }
    for lines in &mut chosen {
        lines.sort_unstable();
    }
    chosen
}

/// Such as "7 more files with smaller changes (+14 -18 words): a.rs, b.rs, c.rs, d.rs, ...".
fn describe_others(files: &[FileDigest], follows_some: bool, unit: Unit) -> Option<String> {
    /// More would not fit on the line.
    const MAX_NAMES: usize = 4;
    if files.is_empty() {
        return None;
    }
    let number = counted(files.len(), if follows_some { "more file" } else { "file" });
    let how = if files.iter().all(|file| file.weight == 0) { "only replacements or form" } else { "smaller changes" };
    let words: Pair<usize> = Pair::from_fn(|side| files.iter().map(|file| file.words[side]).sum());
    let counts = if words.sum() > 0 { format!(" ({})", word_counts(words, unit)) } else { String::new() };
    let mut names: Vec<&str> = files.iter().take(MAX_NAMES).map(|file| file.title.as_str()).collect();
    if files.len() > MAX_NAMES {
        names.push("...");
    }
    Some(format!("{number} with {how}{counts}: {}", names.join(", ")))
}
