//! Puts together what is known of each section, and lists the sections of each file.

use std::cmp::Reverse;

use super::ledger::{Flow, Ledger};
use super::pairing::Partners;
use super::parts::{Kind, Parts};
use super::{Changes, Entry, FileSummary, Passage, Retitling, order, passages, titles};
use crate::Script;
use crate::pair::{Pair, Side};

/// A section is rewritten if what it kept is less than this part of its text, on either side.
const REWRITTEN_BELOW: usize = 5;

struct Facts<'f> {
    script: &'f Script<'f>,
    parts: &'f Pair<Parts<'f>>,
    ledger: Ledger,
    /// For each new part.
    is_moved: Vec<bool>,
    leaders: Vec<Option<usize>>,
    kept: Vec<usize>,
    reorderings: Vec<usize>,
    /// For each part.
    passages: Pair<Vec<Vec<Passage>>>,
}

pub(super) fn of_files(script: &Script, parts: &Pair<Parts>, ledger: Ledger, partners: &Partners) -> Vec<FileSummary> {
    let is_moved = order::moved(parts, &ledger, partners);
    let mut facts = Facts {
        script,
        parts,
        leaders: order::leaders(parts, partners, &is_moved),
        is_moved,
        ledger,
        kept: vec![0; parts.new.all.len()],
        reorderings: vec![0; parts.new.all.len()],
        passages: parts.as_ref().map(|parts| vec![Vec::new(); parts.all.len()]),
    };
    let mut flows = std::mem::take(&mut facts.ledger.flows);
    flows.sort_unstable_by_key(|flow| (flow.parts(), flow.is_copy, flow.bytes(Side::New).start));
    for flows in flows.chunk_by(|first, second| (first.parts(), first.is_copy) == (second.parts(), second.is_copy)) {
        let (parts, is_copy) = (flows[0].parts(), flows[0].is_copy);
        if partners.new[parts.new] == Some(parts.old) && !is_copy { facts.stayed(flows) } else { facts.left(flows) }
    }
    let differing = script.files().filter(|file| file.text_differs()).map(|file| file.index);
    let summary = |file: usize| FileSummary {
        file,
        entries: in_reading_order(parts, partners, file).into_iter().map(|pair| facts.entry(pair)).collect(),
        old_size: script.structures[file].old.text.len(),
        lost: facts.ledger.lost[file],
    };
    differing.map(summary).collect()
}

fn in_reading_order(parts: &Pair<Parts>, partners: &Partners, file: usize) -> Vec<Pair<Option<usize>>> {
    let roots = parts.as_ref().map(|parts| parts.root(file));
    let mut places: Vec<_> =
        parts.new.of_file(file).map(|new| (new, Pair::new(partners.new[new], Some(new)))).collect();
    if partners.new[roots.new].is_none() && partners.old[roots.old].is_none() {
        places[0].1.old = Some(roots.old);
    }
    let mut after = roots.new;
    for old in parts.old.of_file(file).skip(1) {
        match partners.old[old] {
            Some(new) if parts.new.all[new].file == file => after = new,
            Some(_) => {}
            None => places.push((after, Pair::new(Some(old), None))),
        }
    }
    places.sort_by_key(|&(after, _)| after);
    places.into_iter().map(|(_, pair)| pair).collect()
}

impl Facts<'_> {
    fn shows(&self, flow: &Flow) -> bool {
        flow.block().is_none_or(|block| self.script.shows(block))
    }

    /// Takes the flows from a part to its partner.
    fn stayed(&mut self, flows: &[Flow]) {
        let new = flows[0].parts().new;
        self.kept[new] = flows.iter().map(Flow::size).sum();
        if !flows.is_sorted_by_key(|flow| flow.bytes(Side::Old).start) && flows.iter().all(|flow| self.shows(flow)) {
            let mut blocks: Vec<_> = flows.iter().map(Flow::block).collect();
            blocks.sort_unstable();
            blocks.dedup();
            self.reorderings[new] = (blocks.len() - 1).max(1);
        }
    }

    /// Takes the flows from a part to some other.
    fn left(&mut self, flows: &[Flow]) {
        if !flows.iter().any(|flow| self.shows(flow)) {
            return;
        }
        let (parts, is_copy) = (flows[0].parts(), flows[0].is_copy);
        let files = Pair::from_fn(|side| self.parts[side].all[parts[side]].file);
        let edits = self.script.file(files.new).edits();
        let passage = passages::of(flows, edits, Pair::from_fn(|side| &self.script.structures[files[side]][side]));
        for side in Side::BOTH.into_iter().filter(|&side| side == Side::New || !is_copy) {
            self.passages[side][parts[side]].extend(passage.clone());
            let strays = flows.iter().filter(|_| passage.is_none()).flat_map(|flow| flow.pieces(edits));
            for segment in strays.flat_map(|bytes| self.parts[side].split(files[side], bytes[side].clone())) {
                self.ledger.count(self.script, side, files[side], &segment, true);
            }
        }
    }

    fn entry(&mut self, pair: Pair<Option<usize>>) -> Entry {
        let mut entry = Entry {
            parts: pair,
            is_moved: pair.new.is_some_and(|new| self.is_moved[new]) && !self.script.options.ignore.moves,
            leader: pair.new.and_then(|new| self.leaders[new]),
            retitling: None,
            changes: Changes::default(),
            reorderings: pair.new.map_or(0, |new| self.reorderings[new]),
            is_rewritten: false,
            passages: Pair::default(),
        };
        for (side, part) in Side::BOTH.into_iter().filter_map(|side| Some((side, pair[side]?))) {
            entry.changes += self.ledger.changes[side][part];
            entry.passages[side] = std::mem::take(&mut self.passages[side][part]);
            entry.passages[side].sort_by_key(|passage| Reverse(passage.size));
        }
        let Pair { old: Some(old), new: Some(new) } = pair else { return entry };
        let parts = Pair::new(&self.parts.old.all[old], &self.parts.new.all[new]);
        entry.is_rewritten = self.script.options.find_moves
            && entry.changes.words.smaller() > 0
            && entry.passages.all(Vec::is_empty)
            && self.kept[new] * REWRITTEN_BELOW < parts.map(|part| part.size).smaller();
        if parts.new.kind == Kind::Heading {
            entry.retitling = titles::retitling(parts.map(|part| part.title));
        } else if parts.old.title != parts.new.title {
            entry.retitling = Some(Retitling::Renamed);
            // A name stands within the definition's text, but is told as its title.
            entry.changes.words = entry.changes.words.map(|words| words.saturating_sub(1));
        }
        entry
    }
}
