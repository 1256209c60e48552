//! The outline beside a pane: the files and their sections, with a sign at those that changed.

use std::fmt::Write;

use foldhash::{HashMap, HashSet};

use super::anchors::Pane;
use super::markup::Escaped;
use super::names;
use super::page::Page;
use super::summary::sign;
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::places;
use crate::render::summary::{Digest, Line, Sign};
use crate::summary::{Entry, Kind, Summary};

/// Deeper indentation would leave no room for the names.
const MAX_DEPTH: usize = 4;
/// Nobody finds a section in a longer list. Beyond this, it has only the outermost ones, or the first of those.
pub(super) const MAX_ITEMS: usize = 2000;

pub(super) struct Outline<'s> {
    summary: &'s Summary<'s>,
    /// What the summary says of the parts that changed.
    lines: Pair<HashMap<usize, &'s Line>>,
}

impl<'s> Outline<'s> {
    /// `digest` has a line for every section that changed.
    pub fn new(summary: &'s Summary<'s>, digest: &'s Digest) -> Self {
        let lines = Pair::from_fn(|side| {
            let lines = digest.files.iter().flat_map(|file| &file.lines);
            lines.filter_map(|line| line.parts[side].map(|part| (part, line))).collect()
        });
        Outline { summary, lines }
    }

    /// The items of a pane's list. Among several files, only the sections that changed are worth their room.
    pub fn items(&self, page: &Page, pane: Pane, files: &[FileScript]) -> String {
        let (mut html, has_files) = (String::new(), files.len() > 1);
        for &file in files {
            if has_files {
                let (id, title) = (page.id(pane.file_id(file.index)), names::title(file));
                let _ = writeln!(html, "<li class=\"file\"><a href=\"#{id}\"><bdi>{}</bdi></a></li>", Escaped(&title));
            }
            let is_lone = file.pair().documents.any(|document| !document.is_present());
            let mut parts = if has_files && is_lone { Vec::new() } else { self.parts(pane, file.index) };
            if parts.len() > MAX_ITEMS {
                parts.retain(|&(side, part)| self.outward(side, part).count() == 1);
            }
            let left_out = parts.split_off(parts.len().min(MAX_ITEMS)).len();
            let around_changes: HashSet<(bool, usize)> = (parts.iter())
                .filter(|&&(side, part)| self.sign(side, part).is_some())
                .flat_map(|&(side, part)| self.outward(side, part).map(move |part| (side == Side::New, part)))
                .collect();
            for (side, index) in parts {
                let part = self.summary.part(side, index);
                let is_wanted = around_changes.contains(&(side == Side::New, index));
                if (is_wanted || (part.has_title() && !has_files))
                    && let Some(id) = page.line_id(pane, part.file, side, part.line)
                {
                    let _ = writeln!(html, "{}", self.item(page, side, index, &id));
                }
            }
            if left_out > 0 {
                let _ = writeln!(html, "<li class=\"note\">and {left_out} more</li>");
            }
        }
        html
    }

    /// The sections of a file in a pane's order.
    fn parts(&self, pane: Pane, file: usize) -> Vec<(Side, usize)> {
        let files = &self.summary.files;
        let Ok(at) = files.binary_search_by_key(&file, |summary| summary.file) else { return Vec::new() };
        match pane {
            Pane::Changes => files[at].entries.iter().map(Entry::latest).collect(),
            Pane::Text(side) => self.summary.parts_of(side, file).map(|(part, _)| (side, part)).collect(),
        }
    }

    /// A section and those around it, as far as they are told apart by indentation.
    fn outward(&self, side: Side, part: usize) -> impl Iterator<Item = usize> {
        let is_section = move |&part: &usize| self.summary.part(side, part).kind != Kind::File;
        std::iter::successors(Some(part), move |&part| self.summary.part(side, part).parent.filter(is_section))
            .take(MAX_DEPTH + 1)
    }

    fn sign(&self, side: Side, part: usize) -> Option<Sign> {
        let is_lone = self.summary.partner(side, part).is_none() && self.summary.part(side, part).kind != Kind::File;
        let lone = is_lone.then_some(Pair::new(Sign::Deleted, Sign::New)[side]);
        self.lines[side].get(&part).map(|line| line.sign).or(lone)
    }

    fn item(&self, page: &Page, side: Side, index: usize, id: &str) -> String {
        let (part, depth) = (self.summary.part(side, index), self.outward(side, index).count() - 1);
        let line = self.lines[side].get(&index);
        let name = match line {
            Some(line) if !part.has_title() => line.name.clone(),
            _ => places::shortened(self.summary.title(side, index).as_bytes(), places::MAX_TITLE),
        };
        let name = page.unfurnished(&name);
        let clauses = line.iter().flat_map(|line| &line.clauses).map(|clause| clause.words.as_str());
        let story = page.unfurnished(&clauses.collect::<Vec<_>>().join("; "));
        let title = if story.is_empty() { story } else { format!(" title=\"{}\"", Escaped(&story)) };
        let sign = self.sign(side, index).map(sign).unwrap_or_default();
        format!("<li style=\"--depth:{depth}\"><a href=\"#{id}\"{title}>{sign}<bdi>{}</bdi></a></li>", Escaped(&name))
    }
}
