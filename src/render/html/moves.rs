//! The links between the two ends of a block, which name sections where there are any.

use super::markup::{Escaped, color_class};
use super::texts::{Setting, Texts, Version};
use crate::Place;
use crate::pair::{Pair, Side};
use crate::render::{phrases, places};
use crate::structure::Section;

fn ends<'a>(texts: &'a Texts<'a>, block: usize) -> Pair<(Version<'a>, Place)> {
    let places = texts.script.blocks.get(block).places();
    Pair::new((texts.source_of(block), places.old), (texts.get(places.new.file, Side::New), places.new))
}

/// Whether one end of a block is some words within a paragraph, which reads on around them.
pub(super) fn is_within_paragraph(texts: &Texts, block: usize, side: Side) -> bool {
    let (version, place) = &ends(texts, block)[side];
    let (text, first, last) = (version.structure, *place.lines.start(), *place.lines.end());
    let has_neighbours = || {
        version.continues(first)
            || version.continues(last + 1)
            || place.bytes.start > text.body(first).start
            || place.bytes.end < text.body(last).end
    };
    version.setting(first) == Setting::Paragraph
        && (first + 1..=last).all(|line| version.continues(line))
        && has_neighbours()
}

fn name(version: Version, section: &Section) -> String {
    let name = places::section_name(section);
    if version.structure.is_prose() { format!("“{name}”") } else { name }
}

/// Where one end lies among the sections, to follow "moved".
/// `file` is named if it is not the other end's.
fn section_words(ends: &Pair<(Version, Place)>, side: Side, file: Option<String>) -> Option<String> {
    let in_file = file.as_ref().map(|file| format!(" in {file}")).unwrap_or_default();
    let around = |side: Side| {
        let (version, ref place) = ends[side];
        version
            .structure
            .outline()
            .around(*place.lines.start())
            .find(|section| section.lines.start < *place.lines.start())
    };
    let (&(version, ref place), way) = (&ends[side], Pair::new("from", "to")[side]);
    let (sections, first) = (&version.structure.outline().sections, *place.lines.start());
    let later = sections.partition_point(|section| section.lines.start < first);
    if let Some(own) = sections.get(later).filter(|section| section.lines.start == first) {
        // A whole section has its place among its siblings.
        let mut before = std::iter::successors(later.checked_sub(1), |&index| sections[index].parent);
        if let Some(sibling) = before.find(|&index| sections[index].parent == own.parent) {
            return Some(format!("{way} after {}{in_file}", name(version, &sections[sibling])));
        }
        let outer = own.parent.map(|parent| name(version, &sections[parent]) + &in_file).or(file);
        return Some(format!("{way} the start of {}", outer.as_deref().unwrap_or("the file")));
    }
    let section = around(side)?;
    let is_same =
        ends.old.1.file == ends.new.1.file && around(side.other()).is_some_and(|other| other.title == section.title);
    Some(format!("{} {}{in_file}", if is_same { "within" } else { way }, name(version, section)))
}

/// What a link says of the end of a block on `side`.
fn far_end(texts: &Texts, block: usize, side: Side) -> String {
    let (script, ends) = (texts.script, ends(texts, block));
    let file = (ends.old.1.file != ends.new.1.file).then(|| phrases::short_title(script.file(ends[side].1.file)));
    let words = section_words(&ends, side, file)
        .filter(|_| !ends[side].0.is_partial() && !script.blocks.get(block).is_internal);
    let verb = places::verb(script.blocks.get(block).kind);
    words.map_or_else(|| by_line(texts, block, side), |words| format!("{verb} {words}"))
}

fn by_line(texts: &Texts, block: usize, side: Side) -> String {
    Pair::new(places::origin as fn(_, _) -> _, places::destination)[side](texts.script, block)
}

/// The block's number as a link from its end on `side` to the other, with or without words.
pub(super) fn link(texts: &Texts, block: usize, side: Side, has_words: bool) -> String {
    let (id, ends) = (block + 1, Pair::new("from", "to"));
    // A copy leaves no stub, so its link leads to the map.
    let has_stub = texts.script.blocks.get(block).hole.is_some();
    let target = if has_stub || side == Side::Old { format!("{}-{id}", ends[side.other()]) } else { "top".into() };
    let words = if has_words { far_end(texts, block, side.other()) } else { String::new() };
    let title = format!("{}: {}", by_line(texts, block, side.other()), places::quotation(texts.script, block));
    format!(
        "<a class=\"{here} {}\" id=\"{here}-{id}\" href=\"#{target}\" title=\"{}\"><b>{id}</b>{}</a>",
        color_class(block),
        Escaped(&title),
        Escaped(&words),
        here = ends[side]
    )
}

/// The block's number as a link to the place where the changes show it. It is no part of the text.
pub(super) fn badge(texts: &Texts, block: usize, side: Side) -> String {
    let (id, words) = (block + 1, far_end(texts, block, side.other()));
    format!(
        "<a class=\"badge {}\" href=\"#to-{id}\" data-number=\"{id}\" title=\"{}\"></a>",
        color_class(block),
        Escaped(&words)
    )
}
