//! What a script says of two texts: which bytes stayed, and which moved. The plan takes it as advice.

use std::ops::Range;

use crate::input::manuscript::Layout;
use crate::pair::Pair;
use crate::{BlockKind, Op, Script};

const UNLINKED: u32 = u32::MAX;

pub struct Links<'a> {
    pub texts: Pair<&'a str>,
    /// For each new byte, the old one that stayed in place as it. These ascend.
    kept: Vec<u32>,
    /// In the order of the new text.
    pub moved: Vec<Moved>,
}

/// Text that is the same at both ends of a move.
pub struct Moved {
    pub block: usize,
    pub starts: Pair<usize>,
    pub len: usize,
}

impl<'a> Links<'a> {
    pub fn new(script: &Script, layouts: Pair<&'a Layout>) -> Self {
        let (mut kept, mut moved) = (vec![UNLINKED; layouts.new.text.len()], Vec::new());
        for edit in script.files().flat_map(|file| file.edits()).filter(|edit| edit.op() == Op::Keep) {
            let (old, new) = (edit.old_bytes(), edit.new_bytes());
            match edit.block() {
                None => kept[new].iter_mut().zip(old).for_each(|(link, old)| *link = old as u32),
                Some(block) if script.blocks.get(block).kind == BlockKind::Move => {
                    moved.push(Moved { block, starts: Pair::new(old.start, new.start), len: new.len() })
                }
                // Word has no way to show a copy.
                Some(_) => {}
            }
        }
        layouts.new.features.furniture.iter().for_each(|(marks, _)| kept[marks.clone()].fill(UNLINKED));
        Links { texts: layouts.map(|layout| &*layout.text), kept, moved }
    }

    pub fn source(&self, new: usize) -> Option<usize> {
        Some(self.kept[new]).filter(|&old| old != UNLINKED).map(|old| old as usize)
    }

    /// Which old and new spans share visible text, and how many bytes of it. Both indices ascend.
    pub fn ties(&self, spans: Pair<&[Range<usize>]>) -> Vec<(Pair<usize>, usize)> {
        let (mut ties, mut old) = (Vec::<(Pair<usize>, usize)>::new(), 0);
        for (new, span) in spans.new.iter().enumerate() {
            let visible = span.clone().filter(|&at| !self.texts.new.as_bytes()[at].is_ascii_whitespace());
            for source in visible.filter_map(|at| self.source(at)) {
                old += spans.old[old..].iter().take_while(|span| span.end <= source).count();
                match ties.last_mut() {
                    _ if !spans.old.get(old).is_some_and(|span| span.contains(&source)) => {}
                    Some((tie, weight)) if *tie == Pair::new(old, new) => *weight += 1,
                    _ => ties.push((Pair::new(old, new), 1)),
                }
            }
        }
        ties
    }
}
