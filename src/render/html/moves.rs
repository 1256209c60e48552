//! The links between the two ends of a block, which name sections where there are any.

use super::anchors::Pane;
use super::edition::{Edition, Setting};
use super::markup::{Escaped, color_class};
use super::names;
use super::page::Page;
use crate::Place;
use crate::pair::{Pair, Side};
use crate::render::places;
use crate::structure::Section;

fn ends<'a>(page: &'a Page<'a>, block: usize) -> Pair<(Edition<'a>, Place)> {
    let places = page.script.blocks.get(block).places();
    Pair::new((page.source_of(block), places.old), (page.edition(places.new.file, Side::New), places.new))
}

/// Whether one end of a block is some words within a paragraph, which reads on around them.
pub(super) fn is_within_paragraph(page: &Page, block: usize, side: Side) -> bool {
    let (edition, place) = &ends(page, block)[side];
    let (text, first, last) = (edition.structure, *place.lines.start(), *place.lines.end());
    let has_neighbours = || {
        edition.continues(first)
            || edition.continues(last + 1)
            || place.bytes.start > text.body(first).start
            || place.bytes.end < text.body(last).end
    };
    edition.setting(first) == Setting::Paragraph
        && (first + 1..=last).all(|line| edition.continues(line))
        && has_neighbours()
}

fn name(edition: Edition, section: &Section) -> String {
    let name = places::section_name(section);
    if edition.structure.is_prose() { format!("“{name}”") } else { name }
}

/// Where one end lies among the sections, to follow "moved".
/// `file` is named if it is not the other end's.
fn section_words(ends: &Pair<(Edition, Place)>, side: Side, file: Option<String>) -> Option<String> {
    let in_file = file.as_ref().map(|file| format!(" in {file}")).unwrap_or_default();
    let around = |side: Side| {
        let (edition, ref place) = ends[side];
        edition
            .structure
            .outline()
            .around(*place.lines.start())
            .find(|section| section.lines.start < *place.lines.start())
    };
    let (&(edition, ref place), way) = (&ends[side], Pair::new("from", "to")[side]);
    let (sections, first) = (&edition.structure.outline().sections, *place.lines.start());
    let later = sections.partition_point(|section| section.lines.start < first);
    if let Some(own) = sections.get(later).filter(|section| section.lines.start == first) {
        // A whole section has its place among its siblings.
        let mut before = std::iter::successors(later.checked_sub(1), |&index| sections[index].parent);
        if let Some(sibling) = before.find(|&index| sections[index].parent == own.parent) {
            return Some(format!("{way} after {}{in_file}", name(edition, &sections[sibling])));
        }
        let outer = own.parent.map(|parent| name(edition, &sections[parent]) + &in_file).or(file);
        return Some(format!("{way} the start of {}", outer.as_deref().unwrap_or("the file")));
    }
    let section = around(side)?;
    let is_same =
        ends.old.1.file == ends.new.1.file && around(side.other()).is_some_and(|other| other.title == section.title);
    Some(format!("{} {}{in_file}", if is_same { "within" } else { way }, name(edition, section)))
}

/// What a link says of the end of a block on `side`.
fn far_end(page: &Page, block: usize, side: Side) -> String {
    let (script, ends) = (page.script, ends(page, block));
    let file = (ends.old.1.file != ends.new.1.file).then(|| names::title(script.file(ends[side].1.file)));
    let words = section_words(&ends, side, file)
        .filter(|_| !ends[side].0.is_partial() && !script.blocks.get(block).is_internal);
    let verb = places::verb(script.blocks.get(block).kind);
    words.map_or_else(|| by_line(page, block, side), |words| format!("{verb} {words}"))
}

pub(super) fn by_line(page: &Page, block: usize, side: Side) -> String {
    let script = page.script;
    let words = if side == Side::Old { places::origin(script, block) } else { places::destination(script, block) };
    names::without_folders(script.file(script.blocks.get(block).places()[side].file), words)
}

/// The id of the place where the changes show a block's end on `side`.
pub(super) fn end_id(page: &Page, block: usize, side: Side) -> String {
    page.id(format_args!("{}-{}", Pair::new("from", "to")[side], block + 1))
}

/// Where the link from a block's end on `side` leads, if the page has that place.
fn target(page: &Page, block: usize, side: Side) -> Option<String> {
    let found = page.script.blocks.get(block);
    if found.hole.is_some() || side == Side::Old {
        return Some(end_id(page, block, side.other()));
    }
    // A copy leaves no stub, so its link leads to the text that it was made from.
    let source = found.source_side();
    page.line_id(Pane::Text(source), found.old.file, source, *found.old.lines.start())
}

/// The block's number as a link from its end on `side` to the other, with or without words.
pub(super) fn link(page: &Page, block: usize, side: Side, has_words: bool) -> String {
    let href = target(page, block, side).map(|id| format!(" href=\"#{id}\"")).unwrap_or_default();
    let words = if has_words { far_end(page, block, side.other()) } else { String::new() };
    let title = format!("{}: {}", by_line(page, block, side.other()), page.quotation(block));
    format!(
        "<a class=\"{} {}\" id=\"{}\"{href} title=\"{}\"><b>{}</b>{}</a>",
        Pair::new("from", "to")[side],
        color_class(block),
        end_id(page, block, side),
        Escaped(&title),
        block + 1,
        Escaped(&page.unfurnished(&words)),
    )
}

/// The block's number as a link to the place where the changes show it. It is no part of the text.
pub(super) fn badge(page: &Page, block: usize, side: Side) -> String {
    format!(
        "<a class=\"badge {}\" href=\"#{}\" data-number=\"{}\" title=\"{}\"></a>",
        color_class(block),
        end_id(page, block, Side::New),
        block + 1,
        Escaped(&far_end(page, block, side.other()))
    )
}
