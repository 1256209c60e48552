//! The one map between old and new text, through moves.

use std::ops::Range;
use std::sync::OnceLock;

use super::{Change, Edit, FileScript, Script};
use crate::pair::Side;

/// The new text is indexed in pages of this many bytes: a few lines, which have few edits.
const PAGE: usize = 256;

/// Each half is made when it is first asked for.
#[derive(Debug)]
pub(super) struct Map {
    /// For each file and each page of its new text, how many edits lie wholly before it.
    before_page: Vec<OnceLock<Vec<u32>>>,
    /// For each file, the edits that account for its old text, in old order: the file that holds each, and its index there.
    old_order: OnceLock<Vec<Vec<[u32; 2]>>>,
}

/// What a byte of one side is on the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Counterpart {
    pub file: usize,
    /// The same byte if it was kept, and otherwise the place of its edit.
    pub offset: usize,
    pub is_kept: bool,
    /// The move or copy that took it there.
    pub block: Option<usize>,
}

impl Map {
    pub fn new(files: usize) -> Self {
        Map { before_page: vec![OnceLock::new(); files], old_order: OnceLock::new() }
    }
}

impl Script<'_> {
    fn old_order(&self) -> &[Vec<[u32; 2]>] {
        self.map.old_order.get_or_init(|| {
            let mut orders = vec![Vec::new(); self.pairs.len()];
            for file in self.files() {
                for (index, edit) in file.edits().iter().enumerate().filter(|(_, edit)| !edit.offsets.old.is_empty()) {
                    if let Some(home) = file.home_of(edit, Side::Old) {
                        orders[home].push([file.index as u32, index as u32]);
                    }
                }
            }
            for order in &mut orders {
                order.sort_by_key(|&at| self.edit_at(at).1.offsets.old.start);
            }
            orders
        })
    }

    fn edit_at(&self, [file, index]: [u32; 2]) -> (FileScript<'_>, &Edit) {
        let file = self.file(file as usize);
        (file, &file.edits()[index as usize])
    }
}

impl<'a> FileScript<'a> {
    /// The edits that touch some `bytes` of the new text, or have no new text and lie at their start or within.
    pub(crate) fn edits_in(&self, bytes: Range<usize>) -> &'a [Edit] {
        let edits = self.edits();
        let is_before = |edit: &Edit, offset: usize| edit.new_bytes().end <= offset && edit.new_bytes().start < offset;
        let before_page = self.script.map.before_page[self.index].get_or_init(|| {
            let mut counts = Vec::new();
            let mut count = 0;
            for page in 0..self.structures().new.text.len() / PAGE + 2 {
                count += edits[count..].iter().take_while(|edit| is_before(edit, page * PAGE)).count();
                counts.push(count as u32);
            }
            counts
        });
        let [first, end] = [bytes.start / PAGE, bytes.end / PAGE + 1].map(|page| before_page[page] as usize);
        let near = &edits[first..edits.len().min(end + 1)];
        let near = &near[near.partition_point(|edit| is_before(edit, bytes.start))..];
        &near[..near.partition_point(|edit| edit.new_bytes().start < bytes.end)]
    }

    /// The edits that account for the old text, in its order, each with the file whose new text it makes.
    pub(crate) fn old_edits(&self) -> impl Iterator<Item = (FileScript<'a>, &'a Edit)> + use<'a> {
        let script = self.script;
        script.old_order()[self.index].iter().map(move |&at| script.edit_at(at))
    }

    /// Where the byte at `offset` of this file's text on `side` came from, or went to. Old text leads to no copy of it.
    pub(crate) fn counterpart(&self, side: Side, offset: usize) -> Option<Counterpart> {
        let (file, edit) = match side {
            Side::New => {
                let len = self.structures().new.text.len();
                let offset = offset.min(len);
                let edit = self.edits_in(offset..len.min(offset + 1)).last()?;
                (edit.block().map_or(self.index, |block| self.script.blocks.get(block).old.file), edit)
            }
            Side::Old => {
                let order = &self.script.old_order()[self.index];
                let next = order.partition_point(|&at| self.script.edit_at(at).1.old_bytes().end <= offset);
                let (file, edit) = self.script.edit_at(*order.get(next)?);
                (file.index, edit)
            }
        };
        let here = edit.range(side);
        let is_kept = edit.change == Change::Keep;
        let within = if is_kept { offset - here.start } else { 0 };
        let offset = edit.range(side.other()).start + within;
        here.contains(&(here.start + within)).then_some(Counterpart { file, offset, is_kept, block: edit.block() })
    }
}
