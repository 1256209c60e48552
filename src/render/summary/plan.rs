//! Plans the lines for one file's sections.
//!
//! A file may have 100,000 of them, and a screen has room for 30. So a line's story is measured and then dropped, and
//! is told again only if the line is shown.

use super::groups::{self, GroupCandidates};
use super::story::{Narrator, SectionStory};
use super::{SectionSign, SummaryLine};
use crate::pair::{Pair, Side};
use crate::render::phrases::counted;
use crate::summary::{FileSummary, OptionalIndex, PartKind, Summary, latest_part};

/// The columns beside a section's name in a wide terminal.
const COLUMNS: usize = 80;

#[derive(Clone, Copy)]
enum LineTopic {
    /// A section that the file has, or had.
    Section,
    /// A section that is now in another file.
    Departure,
    /// Many sections that fared alike, with their index in `FilePlan::groups`.
    Group(u32),
}

/// What it takes to choose among lines, to count those that are left out, and to word the others.
#[derive(Clone, Copy)]
pub(in crate::render) struct PlannedLine {
    topic: LineTopic,
    parts: Pair<OptionalIndex>,
    pub sign: SectionSign,
    /// The rows of a terminal that it takes.
    pub(super) rows: u32,
    /// As in [`SectionStory`].
    pub(super) weight: u32,
    pub(super) sections: u32,
    pub(super) words: Pair<u32>,
}

impl PlannedLine {
    fn new(topic: LineTopic, parts: Pair<Option<usize>>, story: &SectionStory) -> Self {
        let narrow = |number: usize| u32::try_from(number).unwrap_or(u32::MAX);
        let characters: usize = story.clauses.iter().map(|clause| clause.words.chars().count()).sum();
        PlannedLine {
            topic,
            parts: parts.map(OptionalIndex::new),
            sign: story.sign,
            rows: narrow(1 + characters / COLUMNS),
            weight: narrow(story.weight),
            sections: narrow(story.sections),
            words: story.words.map(narrow),
        }
    }

    /// The indices of its section, or of the first of many, for `Summary::part`.
    pub fn parts(&self) -> Pair<Option<usize>> {
        self.parts.map(OptionalIndex::get)
    }

    /// The part that gives it its name.
    pub(super) fn named_part(&self) -> (Side, usize) {
        match (self.topic, self.parts().old) {
            (LineTopic::Departure, Some(old)) => (Side::Old, old),
            _ => latest_part(self.parts()),
        }
    }
}

/// A new or deleted part within another such, and the outermost one, whose line speaks for both.
struct Subsection {
    outermost: u32,
    part: u32,
}

#[derive(Default)]
pub(super) struct FilePlan {
    /// What the file's sections are called, such as "definition".
    pub noun: &'static str,
    /// How many sections need no line.
    pub unchanged: usize,
    /// Ordered by their outermost part.
    subsections: Pair<Vec<Subsection>>,
    /// The members of each group.
    groups: Vec<Vec<PlannedLine>>,
}

impl FilePlan {
    /// Also returns the lines, in reading order, with the departures last.
    pub fn of(narrator: &Narrator, file: &FileSummary) -> (Self, Vec<PlannedLine>) {
        let summary = narrator.summary;
        let mut plan = FilePlan { noun: noun(summary, file.file), ..FilePlan::default() };
        let is_subsection = Pair::from_fn(|side| plan.find_subsections(summary, file, side));
        let mut lines = Vec::new();
        let mut candidates = GroupCandidates::default();
        let sections = file.sections().enumerate().filter(|&(index, _)| !is_subsection.any(|all| all[index]));
        let sections = sections.map(|(_, parts)| (LineTopic::Section, parts));
        let departures = departures(summary, file.file).map(|parts| (LineTopic::Departure, parts.map(Some)));
        for (topic, parts) in sections.chain(departures) {
            let (side, part) = latest_part(parts);
            let is_file = summary.part(side, part).kind == PartKind::File;
            // The headline speaks of a file that came or went.
            if is_file && parts.any(Option::is_none) {
                continue;
            }
            let story = plan.story(narrator, topic, parts);
            if story.clauses.is_empty() {
                plan.unchanged += usize::from(!is_file);
                continue;
            }
            if !narrator.tells_all {
                candidates.offer(lines.len(), &story);
            }
            lines.push(PlannedLine::new(topic, parts, &story));
        }
        plan.join_groups(narrator, candidates.into_groups(), &mut lines);
        (plan, lines)
    }

    pub fn word(&self, narrator: &Narrator, line: &PlannedLine) -> SummaryLine {
        let story = self.story(narrator, line.topic, line.parts());
        let name = if matches!(line.topic, LineTopic::Group(_)) {
            counted(story.sections, self.noun)
        } else {
            let (side, part) = line.named_part();
            narrator.names.full(side, part)
        };
        let (side, part) = latest_part(line.parts());
        SummaryLine { sign: story.sign, name, heading: narrator.names.heading(side, part), clauses: story.clauses }
    }

    fn story(&self, narrator: &Narrator, topic: LineTopic, parts: Pair<Option<usize>>) -> SectionStory {
        match (topic, parts.old.zip(parts.new)) {
            (LineTopic::Group(group), _) => {
                let members = &self.groups[group as usize];
                groups::story(narrator, self.story(narrator, members[0].topic, parts), members)
            }
            (LineTopic::Departure, Some((old, new))) => narrator.of_departure(Pair::new(old, new)),
            (_, Some((old, new))) => narrator.of_paired(Pair::new(old, new)),
            (_, None) => {
                let (side, part) = latest_part(parts);
                let all = &self.subsections[side];
                let start = all.partition_point(|subsection| (subsection.outermost as usize) < part);
                let end = all.partition_point(|subsection| subsection.outermost as usize <= part);
                narrator.of_unpaired(parts, all[start..end].iter().map(|subsection| subsection.part as usize))
            }
        }
    }

    /// Fills one side of `subsections`. Returns for each of the file's sections whether it is among them.
    fn find_subsections(&mut self, summary: &Summary, file: &FileSummary, side: Side) -> Vec<bool> {
        let parts = summary.parts_of(side, file.file);
        // For each part of the file that only this side has, once it was met.
        let mut outermost = vec![OptionalIndex::NONE; parts.len()];
        let mut is_subsection = vec![false; file.sections().len()];
        for (index, section) in file.sections().enumerate() {
            let (Some(part), None) = (section[side], section[side.other()]) else { continue };
            let Some(parent) = summary.part(side, part).parent else { continue };
            let outer = outermost[parent - parts.start].get();
            outermost[part - parts.start] = OptionalIndex::new(outer.or(Some(part)));
            if let Some(outer) = outer {
                self.subsections[side].push(Subsection { outermost: outer as u32, part: part as u32 });
                is_subsection[index] = true;
            }
        }
        self.subsections[side].sort_by_key(|subsection| subsection.outermost);
        is_subsection
    }

    /// Replaces each of the `groups` of indices into `lines` by one line, where its first member stood.
    fn join_groups(&mut self, narrator: &Narrator, groups: Vec<Vec<usize>>, lines: &mut Vec<PlannedLine>) {
        let mut is_joined = vec![false; lines.len()];
        for members in groups {
            let topic = LineTopic::Group(self.groups.len() as u32);
            self.groups.push(members.iter().map(|&index| lines[index]).collect());
            let parts = lines[members[0]].parts();
            lines[members[0]] = PlannedLine::new(topic, parts, &self.story(narrator, topic, parts));
            for &index in &members[1..] {
                is_joined[index] = true;
            }
        }
        let mut is_joined = is_joined.into_iter();
        lines.retain(|_| is_joined.next() == Some(false));
    }
}

/// The sections that went from a file to another, other than along with their parent.
fn departures(summary: &Summary, file: usize) -> impl Iterator<Item = Pair<usize>> {
    let partner_elsewhere =
        move |old: usize| summary.partner(Side::Old, old).filter(|&new| summary.part(Side::New, new).file != file);
    summary.parts_of(Side::Old, file).skip(1).filter_map(move |old| {
        let new = partner_elsewhere(old)?;
        let old_parent_now = summary.part(Side::Old, old).parent.and_then(partner_elsewhere);
        (old_parent_now != summary.part(Side::New, new).parent).then_some(Pair::new(old, new))
    })
}

fn noun(summary: &Summary, file: usize) -> &'static str {
    for side in Side::BOTH {
        let Some(first) = summary.parts_of(side, file).nth(1) else { continue };
        return match summary.part(side, first).kind {
            PartKind::Definition => "definition",
            PartKind::Paragraph if summary.script.structures[file][side].is_prose() => "paragraph",
            PartKind::Paragraph => "block",
            PartKind::Excerpt => "hunk",
            PartKind::Heading | PartKind::File => "section",
        };
    }
    "section"
}
