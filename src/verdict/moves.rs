//! Proves that some texts hold the same whole portions as others, in another order.

use std::collections::VecDeque;
use std::ops::Range;

use foldhash::HashMap;

use super::portions::{self, Cut, Portion};
use super::version::{Version, loosened};
use super::{ignores_wrap, wrap};
use crate::pair::{Pair, Side};
use crate::structure::Family;
use crate::{Options, text};

/// The portions of the texts of one side, with what each must keep.
#[derive(Default)]
struct Inventory<'a> {
    entries: Vec<Entry<'a>>,
    keys: Vec<u8>,
}

struct Entry<'a> {
    version: &'a Version<'a>,
    bytes: Range<usize>,
    /// Its key ends here. The part before `text_start` says where it stands and how it is saved.
    text_start: usize,
    key: Range<usize>,
}

pub(super) fn are_reordered(versions: Pair<&[&Version]>, options: &Options) -> bool {
    let oddities = versions.map(|versions| {
        let mut oddities: Vec<_> = versions.iter().flat_map(|version| version.oddities(options.ignore)).collect();
        oddities.sort_unstable();
        oddities
    });
    let has_plain_text = versions.old.iter().any(|version| version.structure.language.family == Family::Text);
    let cuts =
        [Some(Cut::Sentences), has_plain_text.then_some(Cut::Lines), ignores_wrap(options).then_some(Cut::Unwrapped)];
    oddities.old == oddities.new && cuts.into_iter().flatten().any(|cut| holds(versions, cut, options))
}

fn holds(versions: Pair<&[&Version]>, cut: Cut, options: &Options) -> bool {
    let inventories = versions.map(|versions| Inventory::of(versions, cut, options));
    let Some(left) = unmatched(&inventories) else { return false };
    let is_balanced = left.old.is_empty() || (cut == Cut::Unwrapped && are_rewrapped(&inventories, left, options));
    // Where nothing moved, no move explains a change in the space between the portions.
    let stands_still = || versions.all(|versions| versions.len() == 1) && is_in_order(&inventories);
    is_balanced && (cut == Cut::EveryLine || !stands_still() || holds(versions, Cut::EveryLine, options))
}

/// The entries that have no equal on the other side, unless there are more on one side.
fn unmatched<'i, 'a>(inventories: &'i Pair<Inventory<'a>>) -> Option<Pair<Vec<&'i Entry<'a>>>> {
    if inventories.old.entries.len() != inventories.new.entries.len() {
        return None;
    }
    let mut surplus: HashMap<&[u8], Pair<u32>> = HashMap::default();
    for side in Side::BOTH {
        inventories[side]
            .entries
            .iter()
            .for_each(|entry| surplus.entry(inventories[side].key(entry)).or_default()[side] += 1);
    }
    Some(Pair::from_fn(|side| {
        let is_left = |entry: &&Entry| {
            surplus.get_mut(inventories[side].key(entry)).is_some_and(|counts| {
                let is_left = counts[side] > counts[side.other()];
                counts[side] -= u32::from(is_left);
                is_left
            })
        };
        inventories[side].entries.iter().filter(is_left).collect()
    }))
}

/// Whether each of the `left` entries is one of the other side, wrapped anew.
fn are_rewrapped(inventories: &Pair<Inventory>, left: Pair<Vec<&Entry>>, options: &Options) -> bool {
    let mut sources: HashMap<Vec<u8>, VecDeque<&Entry>> = HashMap::default();
    for entry in left.old {
        sources.entry(inventories.old.unwrapped_key(entry)).or_default().push_back(entry);
    }
    left.new.into_iter().all(|new| {
        sources.get_mut(&inventories.new.unwrapped_key(new)).and_then(VecDeque::pop_front).is_some_and(|old| {
            let bytes = Pair::new(old.bytes.clone(), new.bytes.clone());
            wrap::is_same(Pair::new(old.version, new.version), bytes, options.ignore, true)
        })
    })
}

fn is_in_order(Pair { old, new }: &Pair<Inventory>) -> bool {
    let is_same = |(before, after): (&Entry, &Entry)| {
        old.key(before) == new.key(after) || old.unwrapped_key(before) == new.unwrapped_key(after)
    };
    old.entries.iter().zip(&new.entries).all(is_same)
}

impl<'a> Inventory<'a> {
    fn of(versions: &[&'a Version<'a>], cut: Cut, options: &Options) -> Self {
        let mut inventory = Inventory::default();
        for version in versions {
            portions::cut(version, cut, options)
                .into_iter()
                .for_each(|portion| inventory.add(version, portion, options));
        }
        inventory
    }

    fn add(&mut self, version: &'a Version<'a>, Portion { lead, bytes }: Portion, options: &Options) {
        let (keys, ignore) = (&mut self.keys, options.ignore);
        let (start, text) = (keys.len(), loosened(&version.text[bytes.clone()], ignore));
        if text.is_empty() && !bytes.is_empty() && !text::lines::is_line_start(version.text, bytes.start) {
            return;
        }
        let index = version.structure.lines();
        let line_end = if index.has_cr { version.line_end(index.line_of(bytes.start), ignore) } else { "LF" };
        // The number of an item is a portion of its own, which stays where it is when the items are sorted.
        let lead: Vec<u8> =
            version.text[lead].iter().filter(|byte| !byte.is_ascii_digit()).chain(b".").copied().collect();
        keys.extend(version.regions(bytes.clone()).map(|region| b'a' + region as u8));
        for field in [b"", version.encoding(bytes.clone()).as_bytes(), line_end.as_bytes(), &loosened(&lead, ignore)] {
            keys.extend_from_slice(field);
            keys.push(b'\n');
        }
        let zone = version.zone(bytes.start);
        keys.push(u8::from(zone.is_some()));
        keys.extend(zone.into_iter().flatten().flat_map(u32::to_le_bytes));
        let text_start = keys.len();
        keys.extend_from_slice(&text);
        self.entries.push(Entry { version, bytes, text_start, key: start..keys.len() });
    }

    fn key(&self, entry: &Entry) -> &[u8] {
        &self.keys[entry.key.clone()]
    }

    /// The key with only the letters and digits of the text, which no margin has. It finds partners, and proves nothing.
    fn unwrapped_key(&self, entry: &Entry) -> Vec<u8> {
        let letters = self.keys[entry.text_start..entry.key.end]
            .iter()
            .filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
        self.keys[entry.key.start..entry.text_start].iter().chain(letters).copied().collect()
    }
}
