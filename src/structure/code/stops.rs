//! Skips the code in which nothing opens, 64 bytes at a time.

use std::ops::Range;

use smallvec::SmallVec;

use super::brackets::BracketStack;
use crate::structure::language::{Directives, Language, Markup, Quirk, SoftEnds};
use crate::text::chunk::{Chunk, Lanes, Seeker, among};

/// The one bit in which `[` differs from `{`, and `]` from `}`.
const SQUARE_TO_CURLY: u8 = b'[' ^ b'{';

/// The bytes of one language at which more may happen than that a bracket opens or closes.
pub(super) struct Stops<'t> {
    text: &'t [u8],
    seeker: Seeker<'t>,
    /// A bit for each stop, as all are ASCII.
    bits: u128,
    lanes: SmallVec<[Lanes; 8]>,
    /// Whether a line break means something else within brackets. If not, they are not followed.
    pub heeds_brackets: bool,
    braces_join_lines: bool,
}

impl<'t> Stops<'t> {
    pub fn new(language: &Language, text: &'t [u8]) -> Self {
        let others = [
            ("<", language.has(Quirk::HereDocuments) || language.markup == Markup::Jsx),
            ("?", language.markup == Markup::Php),
            ("#", language.directives == Directives::Preprocessor),
            ("\\", language.directives == Directives::Client),
        ];
        let others = others.into_iter().filter_map(|(mark, counts)| counts.then_some(mark));
        let openers = language.quotes.iter().map(|quote| quote.open).chain(language.line_comments.iter().copied());
        let mut stops = Stops {
            text,
            seeker: Seeker::new(text),
            bits: 0,
            lanes: SmallVec::new(),
            heeds_brackets: !matches!(language.soft_ends, SoftEnds::Everywhere | SoftEnds::Nowhere),
            braces_join_lines: language.braces_join_lines(),
        };
        for mark in openers.chain(others) {
            let byte = mark.as_bytes()[0];
            if !stops.contains(byte) {
                stops.bits |= 1 << byte;
                stops.lanes.push(Lanes::splat(byte));
            }
        }
        stops
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        has_bit(self.bits, byte)
    }

    /// The first stop among some `bytes` of the text. It opens and closes the `brackets` on the way.
    #[inline]
    pub fn advance_to_stop(&mut self, bytes: Range<usize>, brackets: &mut BracketStack) -> Option<usize> {
        let Stops { text, bits, ref lanes, heeds_brackets, braces_join_lines, .. } = *self;
        let any_bracket = |lanes| among(lanes, b"()") | among(lanes | Lanes::splat(SQUARE_TO_CURLY), b"{}");
        let select =
            |chunk: &Chunk| chunk.among_any(lanes) | if heeds_brackets { chunk.select(any_bracket) } else { 0 };
        let mut at = bytes.start;
        loop {
            at = self.seeker.find(at..bytes.end, select, |_| true)?;
            let byte = text[at];
            if has_bit(bits, byte) {
                return Some(at);
            }
            let opens = (byte == b'(') | (byte | SQUARE_TO_CURLY == b'{');
            brackets.push_or_pop(opens, braces_join_lines | (byte != b'{'));
            at += 1;
        }
    }
}

#[inline]
fn has_bit(bits: u128, byte: u8) -> bool {
    byte.is_ascii() && bits >> byte & 1 == 1
}
