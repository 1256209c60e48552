//! The old or the new text of a file, in its own order, with a tint on what changed and on what moved.

use std::io;
use std::ops::Range;

use super::line::{Line, Spot};
use super::markup::color_class;
use super::moves;
use super::sheet::Sheet;
use super::texts::Texts;
use super::words::CHANGE_TAGS;
use crate::Script;
use crate::pair::{Pair, Side};
use crate::render::layout::Sign;
use crate::script::Change;
use crate::text::{self, Exposure};

/// Bytes that only this side has, or that lie in a block, or both.
pub(super) struct Tint {
    bytes: Range<u32>,
    is_changed: bool,
    block: Option<u32>,
}

/// The tints of each file on one side, in order.
pub(super) fn tints(script: &Script, side: Side) -> Vec<Vec<Tint>> {
    let mut tints: Vec<Vec<Tint>> = script.files().map(|_| Vec::new()).collect();
    for (file, edit) in script.files().flat_map(|file| file.edits().iter().map(move |edit| (file, edit))) {
        let tint = Tint {
            bytes: edit.offsets[side].clone(),
            is_changed: matches!(edit.change, Change::Delete | Change::Insert),
            block: edit.block().filter(|&block| script.shows(block)).map(|block| block as u32),
        };
        let is_seen = !tint.bytes.is_empty() && (tint.is_changed || tint.block.is_some());
        if let Some(home) = file.home_of(edit, side).filter(|_| is_seen) {
            tints[home].push(tint);
        }
    }
    for tints in &mut tints {
        tints.sort_by_key(|tint| tint.bytes.start);
        tints.dedup_by(|next, last| {
            let goes_on =
                (last.bytes.end, last.is_changed, last.block) == (next.bytes.start, next.is_changed, next.block);
            last.bytes.end = if goes_on { next.bytes.end } else { last.bytes.end };
            goes_on
        });
    }
    tints
}

pub(super) fn write<'a>(
    texts: &'a Texts<'a>,
    file: usize,
    side: Side,
    mut tints: &[Tint],
    sheet: &mut Sheet<'a, '_>,
) -> io::Result<()> {
    let (version, mut last_block) = (texts.get(file, side), None);
    let structure = version.structure;
    for number in 1..=structure.lines().count() {
        let spots = Pair::from_fn(|column| (column == side).then_some(Spot { version, line: number }));
        let (mut line, start) = (Line::new(spots, Sign::Same), structure.lines().range(number).start);
        let Range { start: mut at, end } = line.without_margin(side, start..start + structure.line(number).len());
        tints = &tints[tints.iter().take_while(|tint| tint.bytes.end as usize <= at).count()..];
        for tint in tints.iter().take_while(|tint| (tint.bytes.start as usize) < end) {
            let bytes = at.max(tint.bytes.start as usize)..end.min(tint.bytes.end as usize);
            if text::is_blank(&structure.text[bytes.clone()]) {
                continue;
            }
            line.push(version, at..bytes.start, Exposure::Hazards);
            at = bytes.end;
            if let Some(block) = tint.block.map(|block| block as usize) {
                if last_block.replace(block) != Some(block) {
                    line.words.markup(moves::badge(texts, block, side));
                }
                line.words.markup(format_args!("<mark class=\"{}\">", color_class(block)));
            }
            let tag = tint.is_changed.then_some(CHANGE_TAGS[side]);
            tag.iter().for_each(|tag| line.words.markup(format_args!("<{tag}>")));
            line.push(version, bytes, Exposure::Hazards);
            tag.iter().for_each(|tag| line.words.markup(format_args!("</{tag}>")));
            line.words.markup(tint.block.map_or("", |_| "</mark>"));
        }
        line.push(version, at..end, Exposure::Hazards);
        sheet.line(line)?;
    }
    Ok(())
}
