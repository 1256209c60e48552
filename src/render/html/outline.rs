//! The outline beside a pane: the files and their sections, with a sign at those that changed.

use std::fmt::Write;

use foldhash::{HashMap, HashSet};

use super::anchors::Pane;
use super::markup::Escaped;
use super::names;
use super::page::PageContext;
use super::summary::sign;
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::places;
use crate::render::summary::{Digest, FileDigest, PlannedLine, SectionSign};
use crate::summary::{PartKind, Summary, latest_part};

/// Deeper indentation would leave no room for the names.
const MAX_DEPTH: usize = 4;
/// Nobody finds a section in a longer list. Beyond this, it has only the outermost ones, or the first of those.
const MAX_ITEMS: usize = 2000;

pub(super) struct PaneOutline<'s> {
    summary: &'s Summary<'s>,
    digest: &'s Digest<'s>,
    /// For each part that has a line in the digest, that line and its file.
    lines: Pair<HashMap<usize, (&'s FileDigest, &'s PlannedLine)>>,
}

impl<'s> PaneOutline<'s> {
    /// A section that both sides have gets a sign only if the `digest` has a line for it.
    pub fn new(summary: &'s Summary<'s>, digest: &'s Digest<'s>) -> Self {
        let mut lines: Pair<HashMap<_, _>> = Pair::default();
        for file in &digest.files {
            for line in &file.lines {
                for side in Side::BOTH {
                    if let Some(part) = line.parts()[side] {
                        lines[side].insert(part, (file, line));
                    }
                }
            }
        }
        PaneOutline { summary, digest, lines }
    }

    /// The items of a pane's list. Among several files, only the sections that changed are worth their room.
    pub fn items(&self, page: &PageContext, pane: Pane, files: &[FileScript]) -> String {
        let mut html = String::new();
        let lists_files = files.len() > 1;
        for &file in files {
            if lists_files {
                let id = page.id(pane.file_id(file.index));
                let title = Escaped(&names::title(file));
                let _ = writeln!(html, "<li class=\"file\"><a href=\"#{id}\"><bdi>{title}</bdi></a></li>");
                let came_or_went = file.pair().documents.any(|document| !document.is_present());
                if came_or_went {
                    continue;
                }
            }
            let (parts, left_out) = self.listed_parts(pane, file.index);
            let holds_change = self.around_changes(&parts);
            for (side, index) in parts {
                let part = self.summary.part(side, index);
                let is_wanted = holds_change[side].contains(&index) || (part.has_title() && !lists_files);
                if is_wanted && let Some(id) = page.line_id(pane, part.file, side, part.line) {
                    let _ = writeln!(html, "{}", self.item(page, side, index, &id));
                }
            }
            if left_out > 0 {
                let _ = writeln!(html, "<li class=\"note\">and {left_out} more</li>");
            }
        }
        html
    }

    /// The sections of a file that have room, in a pane's order, and how many outermost ones have none.
    fn listed_parts(&self, pane: Pane, file: usize) -> (Vec<(Side, usize)>, usize) {
        let mut parts: Vec<(Side, usize)> = match (self.summary.file(file), pane) {
            (None, _) => Vec::new(),
            (Some(summary), Pane::Changes) => summary.sections().map(latest_part).collect(),
            (Some(_), Pane::Text(side)) => self.summary.parts_of(side, file).map(|part| (side, part)).collect(),
        };
        if parts.len() > MAX_ITEMS {
            parts.retain(|&(side, part)| self.summary.enclosing_section(side, part).is_none());
        }
        let left_out = parts.len().saturating_sub(MAX_ITEMS);
        parts.truncate(MAX_ITEMS);
        (parts, left_out)
    }

    /// Those of some `parts` that have a sign, and the sections around them.
    fn around_changes(&self, parts: &[(Side, usize)]) -> Pair<HashSet<usize>> {
        let mut found: Pair<HashSet<usize>> = Pair::default();
        for &(side, part) in parts {
            if self.sign(side, part).is_some() {
                found[side].extend(self.outward(side, part));
            }
        }
        found
    }

    /// A section and those around it, as far as they are told apart by indentation.
    fn outward(&self, side: Side, part: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(part), move |&part| self.summary.enclosing_section(side, part)).take(MAX_DEPTH + 1)
    }

    fn sign(&self, side: Side, part: usize) -> Option<SectionSign> {
        if let Some((_, line)) = self.lines[side].get(&part) {
            return Some(line.sign);
        }
        let is_section = self.summary.part(side, part).kind != PartKind::File;
        (is_section && self.summary.partner(side, part).is_none()).then_some(SectionSign::only_on(side))
    }

    fn item(&self, page: &PageContext, side: Side, index: usize, id: &str) -> String {
        let line = self.lines[side].get(&index).map(|(file, line)| self.digest.line(file, line));
        let name = match &line {
            Some(line) if !self.summary.part(side, index).has_title() => line.name.clone(),
            _ => places::shortened(self.summary.title(side, index).as_bytes(), places::MAX_TITLE),
        };
        let name = Escaped(&page.without_document_marks(&name));
        let tooltip = match &line {
            Some(line) => format!(" title=\"{}\"", Escaped(&page.without_document_marks(&line.sentence()))),
            None => String::new(),
        };
        let depth = self.outward(side, index).count() - 1;
        let sign = self.sign(side, index).map(sign).unwrap_or_default();
        format!("<li style=\"--depth:{depth}\"><a href=\"#{id}\"{tooltip}>{sign}<bdi>{name}</bdi></a></li>")
    }
}
