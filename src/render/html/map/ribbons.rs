//! The ribbons of the map: one for each move, or where those are many, one for all between two sections.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;

use super::{BAR_HEIGHT, HEIGHT, Name, Scale};
use crate::BlockKind;
use crate::pair::{Pair, Side};
use crate::render::html::markup::{Escaped, color_class};
use crate::render::html::moves;
use crate::render::html::page::Page;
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
    count: usize,
    /// The percentage that they take together, and the sum of their middles, each weighed by its width.
    width: f64,
    moments: Pair<f64>,
    /// The bytes and the index of the largest.
    largest: (usize, usize),
}

pub(super) fn of(page: &Page, scale: &Scale, names: Pair<&[Name]>) -> Ribbons {
    let script = page.script;
    let is_drawn = |&block: &usize| script.shows(block) && !script.blocks.get(block).is_internal;
    let blocks = || (0..script.blocks.len()).filter(is_drawn);
    let ends = |block: usize, min_width: f64| {
        let places = script.blocks.get(block).places();
        Pair::from_fn(|side| scale.place(side, places[side].file, &places[side].bytes, min_width))
    };
    let size = |block: usize| script.blocks.get(block).new.bytes.len();
    let count = blocks().count();
    if count <= MAX_RIBBONS {
        let mut blocks: Vec<usize> = blocks().collect();
        blocks.sort_by_key(|&block| Reverse(size(block)));
        let ribbon = |block: usize| Ribbon {
            ends: ends(block, MIN_WIDTH),
            block,
            target: moves::end_id(page, block, Side::New),
            title: format!("{}: {}: {}", block + 1, moves::by_line(page, block, Side::Old), page.quotation(block)),
            is_copy: script.blocks.get(block).kind == BlockKind::Copy,
        };
        return Ribbons { all: blocks.into_iter().map(ribbon).collect(), note: None };
    }
    let mut bundles: BTreeMap<[usize; 2], Bundle> = BTreeMap::new();
    for block in blocks() {
        let ends = ends(block, f64::EPSILON.sqrt());
        let middles = ends.as_ref().map(|end| end.start.midpoint(end.end));
        let bundle = bundles.entry(Side::BOTH.map(|side| section_at(names[side], middles[side]))).or_default();
        let width = ends.new.end - ends.new.start;
        bundle.count += 1;
        bundle.width += width;
        bundle.moments = Pair::from_fn(|side| bundle.moments[side] + width * middles[side]);
        bundle.largest = bundle.largest.max((size(block), block));
    }
    let mut bundles: Vec<([usize; 2], Bundle)> = bundles.into_iter().collect();
    bundles.sort_by(|(_, first), (_, second)| second.width.total_cmp(&first.width));
    let left_out: usize =
        bundles.split_off(bundles.len().min(MAX_RIBBONS)).iter().map(|(_, bundle)| bundle.count).sum();
    let mut note =
        format!("The map draws the {count} moves by section. A ribbon leads to the largest that it stands for.");
    if left_out > 0 {
        note += &format!(" It leaves out the thinnest ribbons, with {}.", counted(left_out, "move"));
    }
    let all = bundles.into_iter().map(|(sections, bundle)| bundled(page, names, sections, &bundle)).collect();
    Ribbons { all, note: Some(note) }
}

/// The index of the name at this `place` on a bar. A stretch without a name gets a number beyond the last.
fn section_at(names: &[Name], place: f64) -> usize {
    let named = names.iter().position(|name| name.place.contains(&place));
    named.unwrap_or(names.len() + (place / NAMELESS_WIDTH) as usize)
}

fn bundled(page: &Page, names: Pair<&[Name]>, [old, new]: [usize; 2], bundle: &Bundle) -> Ribbon {
    let width = bundle.width.clamp(MIN_WIDTH, 100.0);
    let ends = bundle.moments.map(|moment| {
        let start = (moment / bundle.width - width / 2.0).clamp(0.0, 100.0 - width);
        start..start + width
    });
    let mut title = counted(bundle.count, "move");
    for (way, name) in [("from", names.old.get(old)), ("to", names.new.get(new))] {
        title.extend(name.map(|name| format!(" {way} {}", name.words)));
    }
    let block = bundle.largest.1;
    Ribbon { ends, block, target: moves::end_id(page, block, Side::New), title, is_copy: false }
}

impl Ribbons {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (top, bottom, middle) = (BAR_HEIGHT, HEIGHT - BAR_HEIGHT, HEIGHT / 2);
        writeln!(out, "<svg viewBox=\"0 0 100 {HEIGHT}\" preserveAspectRatio=\"none\">")?;
        for Ribbon { ends: Pair { old, new }, block, target, title, is_copy } in &self.all {
            let [a, b, c, d] = [old.start, old.end, new.start, new.end].map(|x| format!("{x:.2}"));
            let left = format!("M{a} 0V{top}C{a} {middle} {c} {middle} {c} {bottom}V{HEIGHT}");
            let right = format!("H{d}V{bottom}C{d} {middle} {b} {middle} {b} {top}V0Z");
            let (color, kind) = (color_class(*block), if *is_copy { " copy" } else { "" });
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
                taken_on_phone.extend(fits_phone.then_some(middle));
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
