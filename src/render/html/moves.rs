//! The links between the two ends of a block, which name sections where there are any.

use super::anchors::Pane;
use super::file_side::{FileSide, LineKind};
use super::markup::{Escaped, color_class};
use super::names;
use super::page::PageContext;
use crate::Place;
use crate::pair::{Pair, Side};
use crate::render::places;
use crate::structure::Section;

/// One end of a move or copy: its source, or where it stands now.
struct MoveEnd<'a> {
    file_side: FileSide<'a>,
    place: Place,
}

fn ends<'a>(page: &'a PageContext<'a>, block: usize) -> Pair<MoveEnd<'a>> {
    let Pair { old, new } = page.script.blocks.get(block).places();
    Pair::new(
        MoveEnd { file_side: page.source_of(block), place: old },
        MoveEnd { file_side: page.file_side(new.file, Side::New), place: new },
    )
}

/// Whether one end of a block is some words within a paragraph, which reads on around them.
pub(super) fn is_within_paragraph(page: &PageContext, block: usize, side: Side) -> bool {
    let MoveEnd { file_side, place } = &ends(page, block)[side];
    let (first, last) = place.lines.clone().into_inner();
    let is_one_paragraph =
        file_side.kind(first) == LineKind::Paragraph && (first + 1..=last).all(|line| file_side.continues(line));
    if !is_one_paragraph {
        return false;
    }
    let has_words_before = file_side.continues(first) || place.bytes.start > file_side.structure.body(first).start;
    let has_words_after = file_side.continues(last + 1) || place.bytes.end < file_side.structure.body(last).end;
    has_words_before || has_words_after
}

impl MoveEnd<'_> {
    fn name(&self, section: &Section) -> String {
        let name = places::section_name(section);
        if self.file_side.structure.is_prose() { format!("“{name}”") } else { name }
    }

    /// The innermost section that starts above it and holds it.
    fn enclosing_section(&self) -> Option<Section<'_>> {
        let first = *self.place.lines.start();
        self.file_side.structure.outline().around(first).find(|section| section.lines.start < first)
    }

    /// Such as "after “Methods”" or "the start of class Boat", if the block starts with a section of its own.
    fn place_among_siblings(&self, file: Option<&str>) -> Option<String> {
        let sections = &self.file_side.structure.outline().sections;
        let first = *self.place.lines.start();
        let index = sections.partition_point(|section| section.lines.start < first);
        let own = sections.get(index).filter(|section| section.lines.start == first)?;
        // The section before it is its parent, its previous sibling, or lies within that sibling.
        let previous = index.checked_sub(1).and_then(|previous| sections.get(previous));
        let mut outward = std::iter::successors(previous, |section| sections.get(section.parent?));
        if let Some(sibling) = outward.find(|section| section.parent == own.parent) {
            return Some(format!("after {}", in_file(self.name(&sibling), file)));
        }
        Some(match own.parent.and_then(|parent| sections.get(parent)) {
            Some(parent) => format!("the start of {}", in_file(self.name(&parent), file)),
            None => format!("the start of {}", file.unwrap_or("the file")),
        })
    }
}

fn in_file(name: String, file: Option<&str>) -> String {
    match file {
        Some(file) => format!("{name} in {file}"),
        None => name,
    }
}

/// Where the end on `side` lies among the sections, in words that follow "moved", such as "from “Methods”".
fn by_section(page: &PageContext, block: usize, side: Side) -> Option<String> {
    let ends = ends(page, block);
    let end = &ends[side];
    if end.file_side.is_partial() || page.script.blocks.get(block).is_internal {
        return None;
    }
    let changes_file = ends.old.place.file != ends.new.place.file;
    let file = changes_file.then(|| names::title(page.script.file(end.place.file)));
    let way = Pair::new("from", "to")[side];
    if let Some(place) = end.place_among_siblings(file.as_deref()) {
        return Some(format!("{way} {place}"));
    }
    let section = end.enclosing_section()?;
    let stays_in_section =
        !changes_file && ends[side.other()].enclosing_section().is_some_and(|other| other.title == section.title);
    Some(format!("{} {}", if stays_in_section { "within" } else { way }, in_file(end.name(&section), file.as_deref())))
}

/// What a link says of the end of a block on `side`: by its section if it has one, and else by its line.
fn describe_end(page: &PageContext, block: usize, side: Side) -> String {
    match by_section(page, block, side) {
        Some(words) => format!("{} {words}", places::verb(page.script.blocks.get(block).kind)),
        None => by_line(page, block, side),
    }
}

/// Such as "moved from line 12".
pub(super) fn by_line(page: &PageContext, block: usize, side: Side) -> String {
    let script = page.script;
    let words = if side == Side::Old { places::origin(script, block) } else { places::destination(script, block) };
    names::without_folders(script.file(script.blocks.get(block).places()[side].file), words)
}

/// The id of the place where the changes show a block's end on `side`.
pub(super) fn end_id(page: &PageContext, block: usize, side: Side) -> String {
    page.id(format_args!("{}-{}", Pair::new("from", "to")[side], block + 1))
}

/// Where the link from a block's end on `side` leads, if the page has that place.
fn target(page: &PageContext, block: usize, side: Side) -> Option<String> {
    let found = page.script.blocks.get(block);
    if found.hole.is_some() || side == Side::Old {
        return Some(end_id(page, block, side.other()));
    }
    // A copy leaves no stub, so its link leads to the text that it was made from.
    let source = found.source_side();
    page.line_id(Pane::Text(source), found.old.file, source, *found.old.lines.start())
}

/// The block's number and such words as "moved to “Methods”", as a link from its end on `side` to the other.
pub(super) fn link(page: &PageContext, block: usize, side: Side) -> String {
    link_with(page, block, side, &describe_end(page, block, side.other()))
}

/// A [`link`] without words, for a short move within a row.
pub(super) fn bare_link(page: &PageContext, block: usize, side: Side) -> String {
    link_with(page, block, side, "")
}

fn link_with(page: &PageContext, block: usize, side: Side, words: &str) -> String {
    let href = target(page, block, side).map(|id| format!(" href=\"#{id}\"")).unwrap_or_default();
    let title = format!("{}: {}", by_line(page, block, side.other()), page.quotation(block));
    format!(
        "<a class=\"{} {}\" id=\"{}\"{href} title=\"{}\"><b>{}</b>{}</a>",
        Pair::new("from", "to")[side],
        color_class(block),
        end_id(page, block, side),
        Escaped(&title),
        block + 1,
        Escaped(&page.without_document_marks(words)),
    )
}

/// The block's number as a link to the place where the changes show it. It is no part of the text.
pub(super) fn badge(page: &PageContext, block: usize, side: Side) -> String {
    format!(
        "<a class=\"badge {}\" href=\"#{}\" data-number=\"{}\" title=\"{}\"></a>",
        color_class(block),
        end_id(page, block, Side::New),
        block + 1,
        Escaped(&describe_end(page, block, side.other()))
    )
}
