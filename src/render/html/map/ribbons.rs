//! The ribbons of the map: one for each move, or where those are many, one for all between two sections.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;

use super::{BAR_HEIGHT, BarName, HEIGHT, Scale};
use crate::BlockKind;
use crate::pair::{Pair, Side};
use crate::render::html::markup::{Escaped, color_class};
use crate::render::html::moves;
use crate::render::html::page::PageContext;
use crate::render::phrases::counted;

/// More ribbons than this make a tangle.
const MAX_RIBBONS: usize = 24;
/// Anything narrower than this percentage could be neither seen nor clicked.
const MIN_WIDTH: f64 = 0.5;
/// The percentage that a block's number needs to itself, and that it needs on a phone.
const NUMBER_WIDTH: f64 = 3.0;
const PHONE_NUMBER_WIDTH: f64 = 9.0;
/// Where a bar has no names, it is cut into stretches of this percentage.
const NAMELESS_WIDTH: f64 = 10.0;

struct Ribbon {
    ends: Pair<Range<f64>>,
    /// Its largest block, which it leads to.
    block: usize,
    target: String,
    title: String,
    is_copy: bool,
}

/// The largest come first.
pub(super) struct Ribbons {
    all: Vec<Ribbon>,
    /// What to say if they stand for more than one move each.
    note: Option<String>,
}

/// The moves between two sections.
#[derive(Default)]
struct Bundle {
    /// As [`section_at`] gives them.
    sections: Pair<usize>,
    count: usize,
    /// The percentage that they take together.
    width: f64,
    /// The sum of their middles, each times its width. Divided by `width`, it is the middle of the ribbon.
    weighted_middles: Pair<f64>,
    largest_block: usize,
    largest_size: usize,
}

pub(super) fn of(page: &PageContext, scale: &Scale, names: Pair<&[BarName]>) -> Ribbons {
    let script = page.script;
    let is_drawn = |&block: &usize| script.shows(block) && !script.blocks.get(block).is_internal;
    let blocks = (0..script.blocks.len()).filter(is_drawn);
    let count = blocks.clone().count();
    if count <= MAX_RIBBONS {
        let mut blocks: Vec<usize> = blocks.collect();
        blocks.sort_by_key(|&block| Reverse(size(page, block)));
        return Ribbons { all: blocks.into_iter().map(|block| single(page, scale, block)).collect(), note: None };
    }
    let mut bundles = bundles(page, scale, names, blocks);
    let left_out: usize = bundles.iter().skip(MAX_RIBBONS).map(|bundle| bundle.count).sum();
    bundles.truncate(MAX_RIBBONS);
    let mut note =
        format!("The map draws the {count} moves by section. A ribbon leads to the largest that it stands for.");
    if left_out > 0 {
        note += &format!(" It leaves out the thinnest ribbons, with {}.", counted(left_out, "move"));
    }
    Ribbons { all: bundles.iter().map(|bundle| bundled(page, names, bundle)).collect(), note: Some(note) }
}

fn size(page: &PageContext, block: usize) -> usize {
    page.script.blocks.get(block).new.bytes.len()
}

/// Where a block lies on each bar.
fn ends(page: &PageContext, scale: &Scale, block: usize, min_width: f64) -> Pair<Range<f64>> {
    let places = page.script.blocks.get(block).places();
    Pair::from_fn(|side| scale.place(side, places[side].file, &places[side].bytes, min_width))
}

fn single(page: &PageContext, scale: &Scale, block: usize) -> Ribbon {
    Ribbon {
        ends: ends(page, scale, block, MIN_WIDTH),
        block,
        target: moves::end_id(page, block, Side::New),
        title: format!("{}: {}: {}", block + 1, moves::by_line(page, block, Side::Old), page.quotation(block)),
        is_copy: page.script.blocks.get(block).kind == BlockKind::Copy,
    }
}

/// The widest come first.
fn bundles(
    page: &PageContext,
    scale: &Scale,
    names: Pair<&[BarName]>,
    blocks: impl Iterator<Item = usize>,
) -> Vec<Bundle> {
    let mut bundles: BTreeMap<Pair<usize>, Bundle> = BTreeMap::new();
    for block in blocks {
        // A bundle's width is divided by, so it must not be 0.
        let ends = ends(page, scale, block, f64::EPSILON.sqrt());
        let middles = ends.as_ref().map(|end| end.start.midpoint(end.end));
        let sections = Pair::from_fn(|side| section_at(names[side], middles[side]));
        let bundle = bundles.entry(sections).or_insert(Bundle { sections, ..Bundle::default() });
        let width = ends.new.end - ends.new.start;
        bundle.count += 1;
        bundle.width += width;
        bundle.weighted_middles = Pair::from_fn(|side| bundle.weighted_middles[side] + width * middles[side]);
        let size = size(page, block);
        if size >= bundle.largest_size {
            bundle.largest_block = block;
            bundle.largest_size = size;
        }
    }
    let mut bundles: Vec<Bundle> = bundles.into_values().collect();
    bundles.sort_by(|first, second| second.width.total_cmp(&first.width));
    bundles
}

/// The index of the name at this `place` on a bar. A stretch without a name gets a number beyond the last.
fn section_at(names: &[BarName], place: f64) -> usize {
    let named = names.iter().position(|name| name.place.contains(&place));
    named.unwrap_or(names.len() + (place / NAMELESS_WIDTH) as usize)
}

fn bundled(page: &PageContext, names: Pair<&[BarName]>, bundle: &Bundle) -> Ribbon {
    let width = bundle.width.clamp(MIN_WIDTH, 100.0);
    let ends = bundle.weighted_middles.map(|middles| {
        let start = (middles / bundle.width - width / 2.0).clamp(0.0, 100.0 - width);
        start..start + width
    });
    let mut title = counted(bundle.count, "move");
    for (way, name) in [("from", names.old.get(bundle.sections.old)), ("to", names.new.get(bundle.sections.new))] {
        title.extend(name.map(|name| format!(" {way} {}", name.words)));
    }
    let block = bundle.largest_block;
    Ribbon { ends, block, target: moves::end_id(page, block, Side::New), title, is_copy: false }
}

impl Ribbons {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let top = BAR_HEIGHT;
        let middle = HEIGHT / 2;
        let bottom = HEIGHT - BAR_HEIGHT;
        writeln!(out, "<svg viewBox=\"0 0 100 {HEIGHT}\" preserveAspectRatio=\"none\">")?;
        for Ribbon { ends: Pair { old, new }, block, target, title, is_copy } in &self.all {
            // The outline runs down from `a` on the old bar to `c` on the new, across to `d`, and up to `b`.
            let [a, b, c, d] = [old.start, old.end, new.start, new.end].map(|x| format!("{x:.2}"));
            let left = format!("M{a} 0V{top}C{a} {middle} {c} {middle} {c} {bottom}V{HEIGHT}");
            let right = format!("H{d}V{bottom}C{d} {middle} {b} {middle} {b} {top}V0Z");
            let color = color_class(*block);
            let kind = if *is_copy { " copy" } else { "" };
            let title = Escaped(title);
            writeln!(
                out,
                "<a href=\"#{target}\" class=\"{color}{kind}\"><title>{title}</title><path d=\"{left}{right}\"/></a>"
            )?;
        }
        out.write_all(b"</svg>\n")
    }

    /// The number of each move at both its ends, where there is room. A phone has room for fewer.
    pub fn write_numbers(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.note.is_some() {
            return Ok(());
        }
        for (side, y) in [(Side::Old, BAR_HEIGHT + 15), (Side::New, HEIGHT - BAR_HEIGHT - 6)] {
            let mut taken: Vec<f64> = Vec::new();
            let mut taken_on_phone: Vec<f64> = Vec::new();
            for ribbon in &self.all {
                let Range { start, end } = ribbon.ends[side];
                let middle = start.midpoint(end).clamp(NUMBER_WIDTH, 100.0 - NUMBER_WIDTH);
                let has_room = |taken: &[f64], width: f64| taken.iter().all(|other| (other - middle).abs() >= width);
                if !has_room(&taken, NUMBER_WIDTH) {
                    continue;
                }
                taken.push(middle);
                let fits_phone = has_room(&taken_on_phone, PHONE_NUMBER_WIDTH);
                if fits_phone {
                    taken_on_phone.push(middle);
                }
                let class = if fits_phone { "number" } else { "number tight" };
                writeln!(out, "<text class=\"{class}\" x=\"{middle:.2}%\" y=\"{y}\">{}</text>", ribbon.block + 1)?;
            }
        }
        Ok(())
    }

    pub fn write_note(&self, out: &mut dyn Write) -> io::Result<()> {
        self.note.as_ref().map_or(Ok(()), |note| writeln!(out, "<p class=\"note\">{note}</p>"))
    }
}
