//! The map: the old and the new text as two bars, with a ribbon for each move.
//!
//! Horizontal positions are percentages, so the map fills any width and its labels keep their size.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::ops::Range;

use super::anchors::{Anchors, Pane};
use super::labels::{self, Label};
use super::markup::{Escaped, color_class};
use super::texts::Texts;
use crate::pair::{Pair, Side};
use crate::render::{phrases, places};
use crate::script::Change;
use crate::{BlockKind, FileScript, Script};

const HEIGHT: usize = 120;
/// Without ribbons, the bars need no room between them.
const FLAT_HEIGHT: usize = 2 * BAR_HEIGHT + 4;
const BAR_HEIGHT: usize = 18;
/// Ticks take half of a bar, which leaves the ends of the ribbons in sight.
const TICK_HEIGHT: usize = BAR_HEIGHT / 2;
/// Where the bars lie if there are ribbons.
const BAR_TOP: Pair<usize> = Pair { old: 0, new: HEIGHT - BAR_HEIGHT };
/// Anything narrower than this percentage could be neither seen nor clicked.
const MIN_WIDTH: f64 = 0.5;
const MIN_TICK: f64 = 0.15;
/// The percentage that a block's number needs to itself, and that the start of a name needs.
const NUMBER_WIDTH: f64 = 3.0;
const NAME_WIDTH: f64 = 4.0;
/// The percentage that the start of a name needs on a phone.
const PHONE_NAME_WIDTH: f64 = 12.0;
/// More ribbons than this only make a haze, so the largest are drawn.
const MAX_RIBBONS: usize = 400;

/// Where each file lies along the two bars.
struct Scale {
    starts: Pair<Vec<usize>>,
    total: f64,
}

impl Scale {
    fn new(script: &Script, is_shown: &[bool]) -> Self {
        let starts = Pair::from_fn(|side| {
            let sizes = script
                .pairs
                .iter()
                .zip(is_shown)
                .map(|(pair, &is_shown)| if is_shown { pair.texts()[side].len() } else { 0 });
            sizes.fold(vec![0], |mut starts, size| {
                starts.push(starts[starts.len() - 1] + size);
                starts
            })
        });
        Scale { total: starts.as_ref().map(|starts| starts[is_shown.len()]).larger().max(1) as f64, starts }
    }

    fn place(&self, side: Side, file: usize, bytes: &Range<usize>, min_width: f64) -> Range<f64> {
        let [start, end] =
            [bytes.start, bytes.end].map(|offset| 100.0 * (self.starts[side][file] + offset) as f64 / self.total);
        let start = start.min(100.0 - min_width);
        start..end.max(start + min_width)
    }
}

pub(super) fn write<'a>(texts: &'a Texts<'a>, anchors: &mut Anchors, out: &mut dyn Write) -> io::Result<()> {
    let script = texts.script;
    let mut is_shown: Vec<bool> = script.files().map(|file| file.text_differs()).collect();
    script.blocks.iter().for_each(|block| is_shown[block.old.file] = true);
    let scale = Scale::new(script, &is_shown);
    let mut blocks: Vec<usize> = (0..script.blocks.len())
        .filter(|&block| script.shows(block) && !script.blocks.get(block).is_internal)
        .collect();
    blocks.sort_by_key(|&block| Reverse(script.blocks.get(block).new.bytes.len()));
    let left_out = blocks.split_off(blocks.len().min(MAX_RIBBONS)).len();
    let ends = |block: usize| {
        let places = script.blocks.get(block).places();
        Pair::from_fn(|side| scale.place(side, places[side].file, &places[side].bytes, MIN_WIDTH))
    };

    let files = || script.files().filter(|file| is_shown[file.index]);
    let names = Pair::from_fn(|side| names(texts, &files().collect::<Vec<_>>(), side, &scale, anchors));
    let is_partial = files().any(|file| texts.get(file.index, Side::New).is_partial());
    let captions = Pair::new("Old", "New").map(|age| format!("{age} {}", if is_partial { "excerpts" } else { "text" }));
    writeln!(out, "<figure class=\"map\" aria-label=\"Map of the changes\">\n<p>{}</p>", captions.old)?;
    write_names(&names.old, out)?;
    let height = if blocks.is_empty() { FLAT_HEIGHT } else { HEIGHT };
    writeln!(out, "<svg width=\"100%\" height=\"{height}\" style=\"--lower:{}px\">", height - BAR_HEIGHT)?;
    files().try_for_each(|file| write_bars(file, &scale, out))?;
    for side in Side::BOTH {
        for name in &names[side] {
            write_rect(
                "bar",
                side,
                name.place.clone(),
                BAR_HEIGHT,
                &format!("<title>{}</title>", Escaped(&name.words)),
                out,
            )?;
        }
    }
    writeln!(out, "<svg viewBox=\"0 0 100 {HEIGHT}\" preserveAspectRatio=\"none\">")?;
    blocks.iter().try_for_each(|&block| write_ribbon(script, block, ends(block), out))?;
    out.write_all(b"</svg>\n")?;
    files().try_for_each(|file| write_ticks(file, &scale, out))?;
    for side in Side::BOTH {
        let mut taken: Vec<f64> = Vec::new();
        for &block in &blocks {
            let Range { start, end } = ends(block)[side];
            let middle = ((start + end) / 2.0).clamp(NUMBER_WIDTH / 2.0, 100.0 - NUMBER_WIDTH / 2.0);
            if taken.iter().all(|other| (other - middle).abs() >= NUMBER_WIDTH) {
                taken.push(middle);
                let y = Pair::new(BAR_TOP.old + BAR_HEIGHT + 15, BAR_TOP.new - 6)[side];
                writeln!(out, "<text class=\"number\" x=\"{middle:.2}%\" y=\"{y}\">{}</text>", block + 1)?;
            }
        }
    }
    out.write_all(b"</svg>\n")?;
    write_names(&names.new, out)?;
    writeln!(out, "<p>{}</p>\n</figure>", captions.new)?;
    if left_out > 0 {
        writeln!(out, "<p class=\"note\">The map leaves out the {left_out} smallest moves.</p>")?;
    }
    Ok(())
}

/// A rectangle along the outer edge of one side's bar.
fn write_rect(
    class: &str,
    side: Side,
    place: Range<f64>,
    height: usize,
    inner: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (x, y, width) = (place.start, Pair::new(0, BAR_HEIGHT - height)[side], place.end - place.start);
    let bar = Pair::new("", " lower")[side];
    writeln!(
        out,
        "<rect class=\"{class}{bar}\" x=\"{x:.2}%\" y=\"{y}\" width=\"{width:.2}%\" height=\"{height}\">{inner}</rect>"
    )
}

fn write_bars(file: FileScript, scale: &Scale, out: &mut dyn Write) -> io::Result<()> {
    for side in Side::BOTH {
        let document = &file.pair().documents[side];
        let (place, name) = (scale.place(side, file.index, &(0..document.text.len()), 0.0), document.printable_name());
        write_rect("bar", side, place, BAR_HEIGHT, &format!("<title>{}</title>", Escaped(&name)), out)?;
    }
    Ok(())
}

struct Name {
    place: Range<f64>,
    words: String,
    target: Option<String>,
}

/// Those that have room along one bar: of the sections of a lone file, or else of the files.
fn names<'a>(
    texts: &'a Texts<'a>,
    files: &[FileScript],
    side: Side,
    scale: &Scale,
    anchors: &mut Anchors,
) -> Vec<Name> {
    let mut names = Vec::new();
    for file in files {
        let version = texts.get(file.index, side);
        let labels = if files.len() == 1 {
            labels::of_text(version)
        } else {
            let name = phrases::short_title(*file).rsplit('/').next().unwrap_or_default().to_owned();
            vec![Label { bytes: 0..version.structure.text.len(), name, line: 1 }]
        };
        for Label { bytes, name, line } in labels {
            let place = scale.place(side, file.index, &bytes, 0.0);
            if place.end - place.start >= NAME_WIDTH {
                let target = file.text_differs().then(|| anchors.want(Pane::Changes, file.index, side, line));
                names.push(Name { place, words: name, target });
            }
        }
    }
    names
}

/// As markup and not as a drawing, so that a name too long for its place ends in an ellipsis.
fn write_names(names: &[Name], out: &mut dyn Write) -> io::Result<()> {
    if names.is_empty() {
        return Ok(());
    }
    out.write_all(b"<div class=\"names\">\n")?;
    for Name { place, words, target } in names {
        let (start, width, words) = (place.start, place.end - place.start, Escaped(words));
        let link = target.as_ref().map(|id| format!(" href=\"#{id}\"")).unwrap_or_default();
        let class = if width < PHONE_NAME_WIDTH { " class=\"tight\"" } else { "" };
        writeln!(
            out,
            "<a{link}{class} dir=\"auto\" style=\"--start:{start:.2}%;width:{width:.2}%\" title=\"{words}\">{words}</a>"
        )?;
    }
    out.write_all(b"</div>\n")
}

/// Marks deletions on the old bar and insertions on the new, joining those that would overlap.
fn write_ticks(file: FileScript, scale: &Scale, out: &mut dyn Write) -> io::Result<()> {
    for (side, change, class) in [(Side::Old, Change::Delete, "gone"), (Side::New, Change::Insert, "come")] {
        let mut ticks: Vec<Range<f64>> = Vec::new();
        for edit in file.edits().iter().filter(|edit| edit.change == change) {
            if let Some(home) = file.home_of(edit, side) {
                let tick = scale.place(side, home, &edit.range(side), MIN_TICK);
                match ticks.last_mut() {
                    Some(last) if (last.start..=last.end).contains(&tick.start) => last.end = last.end.max(tick.end),
                    _ => ticks.push(tick),
                }
            }
        }
        ticks.into_iter().try_for_each(|tick| write_rect(class, side, tick, TICK_HEIGHT, "", out))?;
    }
    Ok(())
}

fn write_ribbon(
    script: &Script,
    block: usize,
    Pair { old, new }: Pair<Range<f64>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (id, color) = (block + 1, color_class(block));
    let kind = if script.blocks.get(block).kind == BlockKind::Copy { " copy" } else { "" };
    let title = format!("{id}: {}: {}", places::origin(script, block), places::quotation(script, block));
    let (first, top, bottom, last) = (BAR_TOP.old, BAR_TOP.old + BAR_HEIGHT, BAR_TOP.new, BAR_TOP.new + BAR_HEIGHT);
    let middle = (top + bottom) / 2;
    let [a, b, c, d] = [old.start, old.end, new.start, new.end].map(|x| format!("{x:.2}"));
    let outline = format!(
        "M{a} {first}V{top}C{a} {middle} {c} {middle} {c} {bottom}V{last}H{d}V{bottom}C{d} {middle} {b} {middle} {b} {top}V{first}Z"
    );
    writeln!(
        out,
        "<a href=\"#to-{id}\" class=\"{color}{kind}\"><title>{}</title><path d=\"{outline}\"/></a>",
        Escaped(&title)
    )
}
