//! Merges the content of paragraphs that belong together, character by character.

use std::ops::Range;

use super::pairing::{self, Group};
use super::{Piece, Planner, Step, Versions};
use crate::input::manuscript::model::{Inline, Kind, Paragraph};
use crate::pair::{Pair, Side};

/// A character, an inline that cannot be split, or a paragraph mark.
struct Unit<'a> {
    paragraph: &'a Paragraph<'a>,
    /// `None` for the mark.
    inline: Option<&'a Inline<'a>>,
    /// Within the inline's text.
    bytes: Range<u32>,
    /// Within the paragraph's text.
    offset: u32,
}

impl<'a> Unit<'a> {
    fn range(&self) -> Range<usize> {
        self.bytes.start as usize..self.bytes.end as usize
    }

    fn text(&self) -> &'a str {
        self.inline.map_or("", |inline| &inline.text[self.range()])
    }

    /// Its place in the compared text.
    fn at(&self) -> Option<usize> {
        (!self.paragraph.span.is_empty()).then(|| self.paragraph.span.start + self.offset as usize)
    }

    fn equals(&self, other: &Unit) -> bool {
        self.text() == other.text() && self.inline.zip(other.inline).is_some_and(|(one, other)| same_kind(one, other))
    }

    fn is_in_word(&self) -> bool {
        self.inline.is_some_and(|inline| matches!(inline.kind, Kind::Text)) && !self.text().trim().is_empty()
    }
}

impl<'a> Planner<'a> {
    /// The last marks are kept as one. Each other mark is in one version only.
    pub(super) fn paragraphs(&mut self, paragraphs: Pair<&[&'a Paragraph<'a>]>) {
        let Some(last) = paragraphs.old.last().zip(paragraphs.new.last()).map(|(&old, &new)| Pair::new(old, new))
        else {
            return;
        };
        let is_one_to_one = paragraphs.all(|paragraphs| paragraphs.len() == 1);
        let is_restyled = self.formatting.compare_paragraphs(last, is_one_to_one);
        // Notes are numbered anew, so their references are always written anew.
        let may_be_untouched = is_one_to_one && !is_restyled && last.new.notes().next().is_none();
        if may_be_untouched && are_equal(last) {
            active(last.old).zip(active(last.new)).for_each(|(old, new)| self.formatting.compare(Pair::new(old, new)));
            return self.steps.push(Step::Untouched(last.new));
        }
        let units = paragraphs.map(|paragraphs| paragraphs.iter().flat_map(|&it| units(it, true)).collect::<Vec<_>>());
        let (start, mut entered, mut is_changed) = (self.steps.len(), None, false);
        for (mut gap, kept) in pairing::with_gaps(self.kept(units.slices()), units.as_ref().map(|it| it.len() - 1)) {
            // Text that was deleted after a link does not belong in the link.
            let closes = |unit: &&Unit| unit.inline.is_some_and(|inline| matches!(inline.kind, Kind::Close(_)));
            let closing = gap.new.start..gap.new.start + units.new[gap.new.clone()].iter().take_while(closes).count();
            gap.new.start = closing.end;
            for (side, range) in [(Side::New, closing), (Side::Old, gap.old), (Side::New, gap.new)] {
                for unit in &units[side][range] {
                    is_changed |= !unit.inline.is_some_and(is_passive);
                    self.unit(Versions::Only(side, unit), &mut entered);
                }
            }
            if let Some(kept) = kept {
                self.unit(Versions::Both(Pair::from_fn(|side| &units[side][kept[side].start])), &mut entered);
            }
        }
        if may_be_untouched && !is_changed {
            self.steps.truncate(start);
            return self.steps.push(Step::Untouched(last.new));
        }
        self.enter(last.new, &mut entered);
        self.steps.push(Step::Mark { paragraph: Versions::Both(last), is_restyled, moved: None });
    }

    pub(super) fn lone_paragraph(&mut self, side: Side, paragraph: &'a Paragraph<'a>) {
        let mut entered = None;
        units(paragraph, false).for_each(|unit| self.unit(Versions::Only(side, &unit), &mut entered));
    }

    /// The pairs of units that stay, the last marks aside.
    fn kept(&self, units: Pair<&[Unit]>) -> Vec<Group> {
        let is_active = |unit: &Unit| !unit.inline.is_some_and(is_passive);
        let active = units.map(|units| (0..units.len() - 1).filter(|&at| is_active(&units[at])).collect::<Vec<_>>());
        let unit = |side: Side, index: usize| &units[side][active[side][index]];
        let place = |side, index| unit(side, index).at().filter(|_| !unit(side, index).bytes.is_empty());
        let (mut linked, mut old) = (Vec::new(), 0);
        for new in 0..active.new.len() {
            let Some(source) = place(Side::New, new).and_then(|at| self.links.source(at)) else { continue };
            // White space may be kept loosely, with a paragraph that lies further on.
            if unit(Side::New, new).text().trim().is_empty() && units.old.last().and_then(Unit::at) < Some(source) {
                continue;
            }
            let found = (old..active.old.len()).find(|&old| place(Side::Old, old) >= Some(source));
            old = found.unwrap_or(active.old.len());
            if found.is_some()
                && place(Side::Old, old) == Some(source)
                && unit(Side::Old, old).equals(unit(Side::New, new))
            {
                linked.push(pairing::single(Pair::new(old, new)));
                old += 1;
            }
        }
        let alike = |at: Pair<usize>| {
            unit(Side::Old, at.old).equals(unit(Side::New, at.new)) && !unit(Side::New, at.new).is_in_word()
        };
        let stands_out = |new| unit(Side::New, new).inline.is_some_and(is_unseen_object);
        let mut kept = pairing::fill_gaps(linked, active.as_ref().map(Vec::len), alike, stands_out);
        kept.iter_mut().for_each(|it| *it = pairing::single(Pair::from_fn(|side| active[side][it[side].start])));
        kept
    }

    fn enter(&mut self, paragraph: &'a Paragraph<'a>, entered: &mut Option<&'a Paragraph<'a>>) {
        if !entered.replace(paragraph).is_some_and(|entered| std::ptr::eq(entered, paragraph)) {
            self.steps.push(Step::Enter(paragraph));
        }
    }

    fn unit(&mut self, versions: Versions<&Unit<'a>>, entered: &mut Option<&'a Paragraph<'a>>) {
        let (unit, side) = (versions.latest(), versions.lone_side());
        if side != Some(Side::Old) {
            self.enter(unit.paragraph, entered);
        }
        let inline = match (versions, unit.inline) {
            (Versions::Only(side, _), None) => return self.steps.push(Step::lone_mark(side, unit.paragraph)),
            (Versions::Only(side, _), Some(inline)) => Versions::Only(side, inline),
            (Versions::Both(Pair { old: &Unit { inline: Some(old), .. }, .. }), Some(new)) => {
                Versions::Both(Pair::new(old, new))
            }
            _ => return,
        };
        if let Versions::Both(inlines) = inline {
            self.formatting.compare(inlines);
        }
        match self.steps.last_mut() {
            Some(Step::Piece(last))
                if std::ptr::eq(last.inline.latest(), inline.latest()) && last.inline.lone_side() == side =>
            {
                last.bytes.end = unit.range().end
            }
            _ => self.steps.push(Step::Piece(Piece { inline, bytes: unit.range(), at: unit.at(), moved: None })),
        }
    }
}

fn units<'a>(paragraph: &'a Paragraph<'a>, splits_text: bool) -> impl Iterator<Item = Unit<'a>> {
    let mut units = Vec::new();
    let mut offset = 0;
    for inline in &paragraph.inlines {
        let mut push = |bytes: Range<usize>| {
            let bytes = bytes.start as u32..bytes.end as u32;
            units.push(Unit { paragraph, inline: Some(inline), offset: offset + bytes.start, bytes });
        };
        match inline.kind {
            Kind::Text if splits_text => inline.text.char_indices().for_each(|(at, it)| push(at..at + it.len_utf8())),
            _ => push(0..inline.text.len()),
        }
        offset += inline.text.len() as u32;
    }
    units.into_iter().chain([Unit { paragraph, inline: None, bytes: 0..0, offset }])
}

/// Such an inline stays if it is new, and goes if it is old, without being tracked.
fn is_passive(inline: &Inline) -> bool {
    matches!(inline.kind, Kind::Anchor | Kind::FieldPart)
}

fn active<'a>(paragraph: &'a Paragraph<'a>) -> impl Iterator<Item = &'a Inline<'a>> {
    paragraph.inlines.iter().filter(|inline| !is_passive(inline))
}

fn is_unseen_object(inline: &Inline) -> bool {
    matches!(inline.kind, Kind::Object(_) | Kind::Field(_)) && inline.text.is_empty()
}

pub(super) fn is_only_objects(paragraph: &Paragraph) -> bool {
    paragraph.span.is_empty() && paragraph.inlines.iter().any(is_unseen_object)
}

/// Whether both have the same inlines, split alike.
pub(super) fn are_equal(paragraphs: Pair<&Paragraph>) -> bool {
    let mut new = active(paragraphs.new);
    active(paragraphs.old).all(|old| new.next().is_some_and(|new| old.text == new.text && same_kind(old, new)))
        && new.next().is_none()
}

/// Whether one can stand for the other, given equal text.
fn same_kind(one: &Inline, other: &Inline) -> bool {
    match (&one.kind, &other.kind) {
        (Kind::Text | Kind::Object(Kind::CHARACTER), Kind::Text | Kind::Object(Kind::CHARACTER)) => true,
        (Kind::Object(one), Kind::Object(other)) => one == other,
        (Kind::Note(one), Kind::Note(other)) => one.kind == other.kind,
        (Kind::Field(one), Kind::Field(other)) => {
            let is_hidden = |part: &&Inline| part.note().is_some() || is_unseen_object(part);
            let [one, other] = [one, other].map(|parts| parts.iter().filter(is_hidden).collect::<Vec<_>>());
            one.len() == other.len() && one.iter().zip(other).all(|(one, other)| same_kind(one, other))
        }
        (Kind::Open(one), Kind::Open(other)) | (Kind::Close(one), Kind::Close(other)) => {
            one.tag_name().name() == other.tag_name().name()
        }
        _ => false,
    }
}
