//! Cuts passages out of a text, and puts them in elsewhere.

use std::collections::BTreeMap;
use std::ops::Range;

use super::seams::{Seam, seam_at};

/// One move within one text.
pub(super) struct Splice<'a> {
    /// The seams before and after the text that moves.
    pub source: [Seam; 2],
    pub target: Seam,
    /// The white space before and after it at its new place, and that which closes the hole.
    spaces: [&'a [u8]; 2],
    filling: &'a [u8],
}

impl<'a> Splice<'a> {
    /// `None` unless there is text between the source's seams, and the target lies apart from it.
    pub fn new(source: [Seam; 2], target: Seam, spaces: [&'a [u8]; 2], filling: &'a [u8]) -> Option<Self> {
        let is_apart = target.end < source[0].start || source[1].end < target.start;
        (source[0].end < source[1].start && is_apart).then_some(Splice { source, target, spaces, filling })
    }

    fn words(&self) -> Range<usize> {
        self.source[0].end..self.source[1].start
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
struct Stop<'s> {
    seam_end: usize,
    arrivals: Vec<&'s Splice<'s>>,
    departure: Option<&'s Splice<'s>>,
}

impl Spliced {
    /// Splices to one place arrive in the order given. `None` if a seam lies within a source.
    pub fn new<'s>(text: &[u8], splices: impl Iterator<Item = &'s Splice<'s>>) -> Option<Self> {
        let mut stops: BTreeMap<usize, Stop> = BTreeMap::new();
        for splice in splices {
            for seam in splice.source.iter().chain([&splice.target]) {
                stops.entry(seam.start).or_default().seam_end = seam.end;
            }
            if stops.entry(splice.source[0].start).or_default().departure.replace(splice).is_some() {
                return None;
            }
            stops.entry(splice.target.start).or_default().arrivals.push(splice);
        }

        let mut spliced = Spliced { text: Vec::with_capacity(text.len()), starts: BTreeMap::new() };
        let mut done = 0;
        // The white space that is due before the next words, if a splice has set it.
        let mut due: Option<&[u8]> = None;
        let mut space: &[u8] = b"";
        for (&start, stop) in &stops {
            if start < done {
                return None;
            }
            if done < start {
                spliced.append(text, due.take().unwrap_or(space), done..start);
            }
            space = &text[start..stop.seam_end];
            for arrival in &stop.arrivals {
                spliced.append(text, arrival.spaces[0], arrival.words());
                due = Some(arrival.spaces[1]);
            }
            done = stop.seam_end;
            if let Some(departure) = stop.departure {
                due = due.or(Some(departure.filling));
                done = departure.words().end;
            }
        }
        if done < text.len() {
            spliced.append(text, due.unwrap_or(space), done..text.len());
        } else {
            spliced.text.extend_from_slice(space);
        }
        Some(spliced)
    }

    /// The text starts with its own white space, whichever words come first.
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
