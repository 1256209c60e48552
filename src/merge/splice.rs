//! Cuts passages out of a text, and puts them in elsewhere.

use std::collections::BTreeMap;
use std::ops::Range;

use super::seams::{Seam, SeamsAround, seam_at};

/// One move within one text.
pub(super) struct Splice<'a> {
    pub source: SeamsAround,
    pub target: Seam,
    spaces: MoveSpaces<'a>,
}

/// The white space that a move's author left at its three cuts.
#[derive(Clone, Copy)]
pub(super) struct MoveSpaces<'a> {
    /// Around the passage, at its new place.
    pub before: &'a [u8],
    pub after: &'a [u8],
    /// Between the words that it used to part.
    pub at_source: &'a [u8],
}

impl<'a> Splice<'a> {
    /// `None` unless there are words between the source's seams, and the target lies apart from those.
    pub fn new(source: SeamsAround, target: Seam, spaces: MoveSpaces<'a>) -> Option<Self> {
        let is_apart = target.end < source.before.start || source.after.end < target.start;
        (is_apart && !source.words().is_empty()).then_some(Splice { source, target, spaces })
    }
}

/// A text with some splices made.
pub(super) struct Spliced {
    pub text: Vec<u8>,
    /// For the start of each stretch that was copied whole, where it starts now.
    starts: BTreeMap<usize, usize>,
}

/// What happens at one seam.
#[derive(Default)]
struct SeamTraffic<'s> {
    seam_end: usize,
    arrivals: Vec<&'s Splice<'s>>,
    /// It takes away the words after the seam.
    departure: Option<&'s Splice<'s>>,
}

/// Each seam that the `splices` use, by its start. `None` if two of them take away the same words.
fn traffic<'s>(splices: impl Iterator<Item = &'s Splice<'s>>) -> Option<BTreeMap<usize, SeamTraffic<'s>>> {
    let mut seams: BTreeMap<usize, SeamTraffic> = BTreeMap::new();
    for splice in splices {
        for seam in [&splice.source.before, &splice.source.after, &splice.target] {
            seams.entry(seam.start).or_default().seam_end = seam.end;
        }
        let source = seams.entry(splice.source.before.start).or_default();
        if source.departure.is_some() {
            return None;
        }
        source.departure = Some(splice);
        seams.entry(splice.target.start).or_default().arrivals.push(splice);
    }
    Some(seams)
}

impl Spliced {
    /// Splices to one place arrive in the order given. `None` if a seam lies within words that move.
    pub fn new<'s>(text: &[u8], splices: impl Iterator<Item = &'s Splice<'s>>) -> Option<Self> {
        let mut spliced = Spliced { text: Vec::with_capacity(text.len()), starts: BTreeMap::new() };
        let mut done = 0;
        // The next words get the white space that a splice has set for them, or else what they had before them.
        let mut set_space: Option<&[u8]> = None;
        let mut own_space: &[u8] = b"";
        for (seam_start, seam) in traffic(splices)? {
            if seam_start < done {
                return None;
            }
            if done < seam_start {
                spliced.append(text, set_space.take().unwrap_or(own_space), done..seam_start);
            }
            own_space = &text[seam_start..seam.seam_end];
            done = seam.seam_end;
            for arrival in seam.arrivals {
                spliced.append(text, arrival.spaces.before, arrival.source.words());
                set_space = Some(arrival.spaces.after);
            }
            if let Some(departure) = seam.departure {
                set_space.get_or_insert(departure.spaces.at_source);
                done = departure.source.words().end;
            }
        }
        if done < text.len() {
            spliced.append(text, set_space.unwrap_or(own_space), done..text.len());
        } else {
            spliced.text.extend_from_slice(own_space);
        }
        Some(spliced)
    }

    /// Adds `space` and some `words`. The first words get the blank lines that the text began with instead.
    fn append(&mut self, text: &[u8], space: &[u8], words: Range<usize>) {
        if !self.starts.is_empty() {
            self.text.extend_from_slice(space);
        } else if words.start > 0 {
            self.text.extend_from_slice(&text[seam_at(text, 0)]);
        }
        self.starts.insert(words.start, self.text.len());
        self.text.extend_from_slice(&text[words]);
    }

    /// Where an offset of the original text now lies.
    pub fn offset_of(&self, offset: usize) -> usize {
        self.starts.range(..=offset).next_back().map_or(0, |(start, now)| now + offset - start)
    }
}
