//! Merges the content of paragraphs that belong together.

use std::ops::Range;

use super::atoms::{self, ContentAtom};
use super::pairing::{self, PairedItems};
use super::shared_text::SharedStretch;
use super::step::{InlinePiece, PlanStep, Planner, Versions};
use crate::input::manuscript::model::{Inline, InlineKind, StoryBlock, StoryParagraph};
use crate::input::manuscript::word::names;
use crate::input::manuscript::xml;
use crate::pair::{Pair, Side};

impl<'a> Planner<'_, 'a> {
    /// The blocks start and end with paragraphs, whose last marks are kept as one. Each other is in one version only.
    pub fn paragraphs(&mut self, blocks: Pair<&'a [StoryBlock<'a>]>) {
        let Pair { old: [StoryBlock::Paragraph(old), ..], new: [StoryBlock::Paragraph(new), ..] } = blocks else {
            return;
        };
        let first = Pair::new(old, new);
        let Pair { old: [.., StoryBlock::Paragraph(old)], new: [.., StoryBlock::Paragraph(new)] } = blocks else {
            return;
        };
        let last = Pair::new(old, new);
        let are_both_or_no_breaks = last.old.section_break().is_some() == last.new.section_break().is_some();
        if blocks.all(|blocks| blocks.len() == 1) && are_both_or_no_breaks && have_same_runs(last) {
            return self.steps.push(PlanStep::Same(last));
        }
        let spans = Pair::from_fn(|side| first[side].span.start..last[side].span.end);
        let shared = self.kept_within(&spans);
        let cuts = cuts(blocks, &shared, &spans, self.shared.texts);
        let atoms = Pair::from_fn(|side| atoms::of_blocks(blocks[side], &cuts[side]));
        // The last marks are kept, below.
        let atoms = atoms.slices().map(|atoms| &atoms[..atoms.len() - 1]);

        let mut entered = None;
        for (gap, kept) in pairing::with_gaps(kept(atoms, &shared), atoms.map(<[_]>::len)) {
            let ends_stretch = |atom: &ContentAtom| atom.inline.is_some_and(Inline::ends_stretch);
            for (side, lone) in pairing::in_written_order(atoms, gap, ends_stretch) {
                for atom in lone {
                    self.atom(Versions::Only(side, atom), &mut entered);
                }
            }
            if let Some(kept) = kept {
                self.atom(Versions::Both(Pair::from_fn(|side| &atoms[side][kept[side].start])), &mut entered);
            }
        }
        self.enter(last.new, &mut entered);
        self.steps.push(PlanStep::mark(Versions::Both(last)));
    }

    pub fn lone_paragraph(&mut self, side: Side, paragraph: &'a StoryParagraph<'a>) {
        let mut atoms = Vec::new();
        atoms::cut(paragraph, &[], &mut atoms);
        let mut entered = None;
        for atom in &atoms {
            self.atom(Versions::Only(side, atom), &mut entered);
        }
    }

    /// Equal texts are kept also where the script has paired them with others, as it may in cells and headers.
    fn kept_within(&self, spans: &Pair<Range<usize>>) -> Vec<SharedStretch> {
        let texts = Pair::from_fn(|side| &self.shared.texts[side][spans[side].clone()]);
        if texts.old == texts.new {
            return vec![SharedStretch { starts: Pair::new(spans.old.start, spans.new.start), len: texts.new.len() }];
        }
        self.shared.kept(spans.new.clone()).filter_map(|text| text.within(Side::Old, &spans.old)).collect()
    }

    fn enter(&mut self, paragraph: &'a StoryParagraph<'a>, entered: &mut Option<&'a StoryParagraph<'a>>) {
        if !entered.is_some_and(|entered| std::ptr::eq(entered, paragraph)) {
            *entered = Some(paragraph);
            self.steps.push(PlanStep::Enter(paragraph));
        }
    }

    fn atom(&mut self, versions: Versions<&ContentAtom<'a>>, entered: &mut Option<&'a StoryParagraph<'a>>) {
        let atom = versions.latest();
        let inline = versions.try_map(|atom| atom.inline);
        let Some(paragraph) = atom.paragraph else {
            return self.steps.extend(inline.map(|inline| PlanStep::Marker(InlinePiece::whole(inline))));
        };
        if versions.lone_side() != Some(Side::Old) {
            self.enter(paragraph, entered);
        }
        let Some(inline) = inline else {
            return self.steps.extend(versions.try_map(|atom| atom.paragraph).map(PlanStep::mark));
        };
        // Neighbouring atoms of the same inlines make one piece again.
        let addresses = |inline: Versions<&Inline>| {
            Side::BOTH.map(|side| inline.get(side).map(|inline| std::ptr::from_ref(inline).addr()))
        };
        match self.steps.last_mut() {
            Some(PlanStep::Piece(last)) if addresses(last.inline) == addresses(inline) => {
                last.bytes.end = atom.bytes.end
            }
            _ => self.steps.push(PlanStep::Piece(InlinePiece {
                bytes: atom.bytes.clone(),
                at: atom.at,
                ..InlinePiece::whole(inline)
            })),
        }
    }
}

/// Whether both are only text, in runs that are split and formatted alike. Most paragraphs of a long document are.
fn have_same_runs(paragraphs: Pair<&StoryParagraph>) -> bool {
    fn properties<'a>(inline: &Inline<'a>) -> Option<&'a str> {
        names::properties(inline.node?.parent()?).map(xml::source)
    }
    let is_same = |(old, new): (&Inline, &Inline)| {
        matches!((&old.kind, &new.kind), (InlineKind::Text, InlineKind::Text))
            && old.text == new.text
            && properties(old) == properties(new)
    };
    let Pair { old, new } = paragraphs.map(|paragraph| &paragraph.inlines);
    old.len() == new.len() && old.iter().zip(new).all(is_same)
}

/// Where to cut each text, so that every atom of kept text has a partner of its own extent.
fn cuts(
    blocks: Pair<&[StoryBlock]>,
    shared: &[SharedStretch],
    spans: &Pair<Range<usize>>,
    texts: Pair<&str>,
) -> Pair<Vec<usize>> {
    Pair::from_fn(|side| {
        let mut cuts = counterparts_of_edges(blocks[side.other()], side.other(), shared);
        let mut start = spans[side].start;
        let end = spans[side].end..spans[side].end;
        for kept in shared.iter().map(|text| text.range(side)).chain([end]) {
            // A space at the edge of a change can be kept, though the script has not kept it.
            let changed = texts[side].as_bytes().get(start..kept.start).unwrap_or_default();
            let leading = changed.iter().take_while(|&&byte| byte == b' ').count();
            let trailing = changed.iter().rev().take_while(|&&byte| byte == b' ').count();
            cuts.extend(start..=start + leading);
            cuts.extend(kept.start - trailing..=kept.start);
            start = kept.end;
        }
        cuts.sort_unstable();
        cuts.dedup();
        cuts
    })
}

/// Where the edges of the inlines of one `side` fall in the other side's text, as far as they lie in kept text.
fn counterparts_of_edges(blocks: &[StoryBlock], side: Side, shared: &[SharedStretch]) -> Vec<usize> {
    let mut offsets = Vec::new();
    for paragraph in blocks.iter().filter_map(StoryBlock::paragraph).filter(|paragraph| !paragraph.span.is_empty()) {
        let mut edge = paragraph.span.start;
        offsets.extend(counterpart(edge, side, shared));
        for inline in &paragraph.inlines {
            edge += inline.text.len();
            offsets.extend(counterpart(edge, side, shared));
        }
    }
    offsets
}

/// The offset in the other version for one in the kept text of a `side`.
fn counterpart(offset: usize, side: Side, shared: &[SharedStretch]) -> Option<usize> {
    let text = shared.get(shared.partition_point(|text| text.range(side).end <= offset))?;
    Some(text.starts[side.other()] + offset.checked_sub(text.starts[side])?)
}

/// The pairs of atoms that stay: first text and objects, and then the bounds among them.
fn kept(atoms: Pair<&[ContentAtom]>, shared: &[SharedStretch]) -> Vec<PairedItems> {
    let content = atoms.map(|atoms| (0..atoms.len()).filter(|&at| atoms[at].is_content()).collect::<Vec<_>>());
    let atom = |side: Side, index: usize| &atoms[side][content[side][index]];
    let place = |side, index| atom(side, index).at.filter(|_| !atom(side, index).bytes.is_empty());
    let mut by_script = Vec::new();
    let mut old = 0;
    for new in 0..content.new.len() {
        let Some(source) = place(Side::New, new).and_then(|at| counterpart(at, Side::New, shared)) else { continue };
        while old < content.old.len() && place(Side::Old, old) < Some(source) {
            old += 1;
        }
        let is_there = old < content.old.len() && place(Side::Old, old) == Some(source);
        if is_there && atom(Side::Old, old).equals(atom(Side::New, new)) {
            by_script.push(pairing::single(Pair::new(old, new)));
            old += 1;
        }
    }
    // Spaces and objects may stay beyond that. Words do not, as the script has decided on those.
    let alike = |at: Pair<usize>| {
        let new = atom(Side::New, at.new);
        atom(Side::Old, at.old).equals(new) && !new.is_in_word()
    };
    let stands_out = |new| atom(Side::New, new).inline.is_some_and(atoms::is_unseen_object);
    let paired = pairing::fill_gaps(by_script, content.as_ref().map(Vec::len), alike, stands_out);

    let is_bound = |new: usize| atoms.new[new].inline.is_some_and(|inline| inline.bound().is_some());
    let are_same_bound = |at: Pair<usize>| is_bound(at.new) && atoms.old[at.old].equals(&atoms.new[at.new]);
    pairing::fill_gaps(pairing::among_all(paired, &content), atoms.map(<[_]>::len), are_same_bound, is_bound)
}
