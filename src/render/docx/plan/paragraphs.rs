//! Merges the content of paragraphs that belong together.

use std::ops::Range;

use super::atoms::{self, Atom};
use super::links::Link;
use super::pairing::{self, Group};
use super::step::{Piece, Planner, Step, Versions};
use crate::input::manuscript::model::{Block, Inline, Kind, Paragraph};
use crate::input::manuscript::word::names;
use crate::input::manuscript::xml;
use crate::pair::{Pair, Side};

impl<'a> Planner<'_, 'a> {
    /// The blocks start and end with paragraphs, whose last marks are kept as one. Each other is in one version only.
    pub fn paragraphs(&mut self, blocks: Pair<&'a [Block<'a>]>) {
        let at_end = |end: fn(&'a [Block<'a>]) -> Option<&'a Block<'a>>| {
            Some(Pair::new(end(blocks.old)?.paragraph()?, end(blocks.new)?.paragraph()?))
        };
        let (Some(first), Some(last)) = (at_end(<[_]>::first), at_end(<[_]>::last)) else { return };
        let are_both_or_no_breaks = last.old.section_break().is_some() == last.new.section_break().is_some();
        if blocks.all(|blocks| blocks.len() == 1) && are_both_or_no_breaks && have_same_runs(last) {
            return self.steps.push(Step::Same(last));
        }
        let spans = Pair::from_fn(|side| first[side].span.start..last[side].span.end);
        let links = self.links_within(&spans);
        let cuts = cuts(blocks, &links, &spans, self.links.texts);
        let atoms = Pair::from_fn(|side| atoms::of_blocks(blocks[side], &cuts[side]));
        let atoms = atoms.slices().map(|atoms| &atoms[..atoms.len() - 1]);

        let mut entered = None;
        for (gap, kept) in pairing::with_gaps(kept(atoms, &links), atoms.map(<[_]>::len)) {
            // What was deleted after the end of something new does not belong in it.
            let is_end = |atom: &&Atom| atom.inline.and_then(Inline::bound).is_some_and(|bound| bound.is_end);
            let inserted = &atoms.new[gap.new];
            let (ends, inserted) = inserted.split_at(inserted.iter().take_while(is_end).count());
            for (side, lone) in [(Side::New, ends), (Side::Old, &atoms.old[gap.old]), (Side::New, inserted)] {
                for atom in lone {
                    self.atom(Versions::Only(side, atom), &mut entered);
                }
            }
            if let Some(kept) = kept {
                self.atom(Versions::Both(Pair::from_fn(|side| &atoms[side][kept[side].start])), &mut entered);
            }
        }
        self.enter(last.new, &mut entered);
        self.steps.push(Step::mark(Versions::Both(last)));
    }

    pub fn lone_paragraph(&mut self, side: Side, paragraph: &'a Paragraph<'a>) {
        let mut atoms = Vec::new();
        atoms::cut(paragraph, &[], &mut atoms);
        let mut entered = None;
        for atom in &atoms {
            self.atom(Versions::Only(side, atom), &mut entered);
        }
    }

    /// Equal texts are linked also where the script has paired them with others, as it may in cells and headers.
    fn links_within(&self, spans: &Pair<Range<usize>>) -> Vec<Link> {
        let texts = Pair::from_fn(|side| &self.links.texts[side][spans[side].clone()]);
        if texts.old == texts.new {
            return vec![Link { starts: Pair::new(spans.old.start, spans.new.start), len: texts.new.len() }];
        }
        self.links.kept(spans.new.clone()).filter_map(|link| link.within(Side::Old, &spans.old)).collect()
    }

    fn enter(&mut self, paragraph: &'a Paragraph<'a>, entered: &mut Option<&'a Paragraph<'a>>) {
        if !entered.is_some_and(|entered| std::ptr::eq(entered, paragraph)) {
            *entered = Some(paragraph);
            self.steps.push(Step::Enter(paragraph));
        }
    }

    fn atom(&mut self, versions: Versions<&Atom<'a>>, entered: &mut Option<&'a Paragraph<'a>>) {
        let atom = versions.latest();
        let inline = versions.try_map(|atom| atom.inline);
        let Some(paragraph) = atom.paragraph else {
            return self.steps.extend(inline.map(|inline| Step::Marker(Piece::whole(inline))));
        };
        if versions.lone_side() != Some(Side::Old) {
            self.enter(paragraph, entered);
        }
        let Some(inline) = inline else {
            return self.steps.extend(versions.try_map(|atom| atom.paragraph).map(Step::mark));
        };
        let addresses =
            |inline: Versions<&Inline>| Side::BOTH.map(|side| inline.get(side).map(|it| std::ptr::from_ref(it).addr()));
        match self.steps.last_mut() {
            Some(Step::Piece(last)) if addresses(last.inline) == addresses(inline) => last.bytes.end = atom.bytes.end,
            _ => self.steps.push(Step::Piece(Piece { bytes: atom.bytes.clone(), at: atom.at, ..Piece::whole(inline) })),
        }
    }
}

/// Whether both are only text, in runs that are split and formatted alike. Most paragraphs of a long document are.
fn have_same_runs(paragraphs: Pair<&Paragraph>) -> bool {
    fn properties<'a>(inline: &Inline<'a>) -> Option<&'a str> {
        names::properties(inline.node?.parent()?).map(xml::source)
    }
    let is_same = |(old, new): (&Inline, &Inline)| {
        matches!((&old.kind, &new.kind), (Kind::Text, Kind::Text))
            && old.text == new.text
            && properties(old) == properties(new)
    };
    let Pair { old, new } = paragraphs.map(|paragraph| &paragraph.inlines);
    old.len() == new.len() && old.iter().zip(new).all(is_same)
}

/// Where to cut each text, so that every atom within a link has a partner of its own extent.
fn cuts(blocks: Pair<&[Block]>, links: &[Link], spans: &Pair<Range<usize>>, texts: Pair<&str>) -> Pair<Vec<usize>> {
    let mut cuts = Pair::<Vec<usize>>::default();
    for side in Side::BOTH {
        for paragraph in blocks[side].iter().filter_map(Block::paragraph).filter(|it| !it.span.is_empty()) {
            let mut offset = paragraph.span.start;
            for len in paragraph.inlines.iter().map(|inline| inline.text.len()).chain([0]) {
                let next = links.get(links.partition_point(|link| link.range(side).end <= offset));
                if let Some(link) = next.filter(|link| link.starts[side] <= offset) {
                    cuts[side.other()].push(link.starts[side.other()] + offset - link.starts[side]);
                }
                offset += len;
            }
        }
        // A space at the edge of a change can be kept, though the script has not linked it.
        let mut start = spans[side].start;
        for linked in links.iter().map(|link| link.range(side)).chain(Some(spans[side].end..spans[side].end)) {
            let changed = texts[side].as_bytes().get(start..linked.start).unwrap_or_default();
            let leading = changed.iter().take_while(|&&byte| byte == b' ').count();
            let trailing = changed.iter().rev().take_while(|&&byte| byte == b' ').count();
            cuts[side].extend((start..=start + leading).chain(linked.start - trailing..=linked.start));
            start = linked.end;
        }
    }
    for side in Side::BOTH {
        cuts[side].sort_unstable();
        cuts[side].dedup();
    }
    cuts
}

/// The pairs of atoms that stay: first text and objects, and then the bounds among them.
fn kept(atoms: Pair<&[Atom]>, links: &[Link]) -> Vec<Group> {
    let content = atoms.map(|atoms| (0..atoms.len()).filter(|&at| atoms[at].is_content()).collect::<Vec<_>>());
    let atom = |side: Side, index: usize| &atoms[side][content[side][index]];
    let place = |side, index| atom(side, index).at.filter(|_| !atom(side, index).bytes.is_empty());
    let mut linked = Vec::new();
    let mut old = 0;
    for new in 0..content.new.len() {
        let Some(at) = place(Side::New, new) else { continue };
        let link = links.get(links.partition_point(|link| link.range(Side::New).end <= at));
        let Some(source) = link.and_then(|link| Some(link.starts.old + at.checked_sub(link.starts.new)?)) else {
            continue;
        };
        while old < content.old.len() && place(Side::Old, old) < Some(source) {
            old += 1;
        }
        let is_there = old < content.old.len() && place(Side::Old, old) == Some(source);
        if is_there && atom(Side::Old, old).equals(atom(Side::New, new)) {
            linked.push(pairing::single(Pair::new(old, new)));
            old += 1;
        }
    }
    let alike = |at: Pair<usize>| {
        let new = atom(Side::New, at.new);
        atom(Side::Old, at.old).equals(new) && !new.is_in_word()
    };
    let stands_out = |new| atom(Side::New, new).inline.is_some_and(atoms::is_unseen_object);
    let paired = pairing::fill_gaps(linked, content.as_ref().map(Vec::len), alike, stands_out);

    let is_bound = |new: usize| atoms.new[new].inline.is_some_and(|inline| inline.bound().is_some());
    let are_same_bound = |at: Pair<usize>| is_bound(at.new) && atoms.old[at.old].equals(&atoms.new[at.new]);
    pairing::fill_gaps(pairing::among_all(paired, &content), atoms.map(<[_]>::len), are_same_bound, is_bound)
}
