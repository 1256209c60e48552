//! Deleted or inserted text within one row, and how to show it.

use std::borrow::Cow;
use std::ops::Range;

use crate::pair::{Pair, Side};
use crate::text::{self, Exposure, lines};

#[derive(Clone)]
pub(in crate::render) struct Mark<'a> {
    pub side: Side,
    pub text: Cow<'a, [u8]>,
    /// Where it lies in its side's text, unless it `is_space`.
    pub bytes: Range<usize>,
    /// The text on the other side that this replaces; empty if there is none.
    pub counterpart: &'a [u8],
    /// Whether that is a whole line, compared by line.
    pub is_line: bool,
    /// Nothing but white space changed, so that is what must be seen.
    pub is_space: bool,
    pub is_prose: bool,
    /// Colour can point it out, but brackets would hide more than they show.
    pub is_subtle: bool,
}

impl<'a> Mark<'a> {
    pub(super) fn of_space(side: Side, text: &'a [u8]) -> Self {
        Mark {
            side,
            text: text.into(),
            bytes: 0..0,
            counterpart: &[],
            is_line: false,
            is_space: true,
            is_prose: false,
            is_subtle: false,
        }
    }

    fn exposure(&self) -> Exposure {
        let usual = if self.is_prose { Exposure::Unusual } else { Exposure::Lookalikes };
        match () {
            _ if self.is_space => Exposure::Spaces,
            _ if self.counterpart.is_empty() && !text::differ_invisibly(&self.text, b"") => usual,
            _ if text::visible(&self.text).eq(text::visible(self.counterpart)) => Exposure::Spaces,
            _ if text::are_doubles(&self.text, self.counterpart) => Exposure::CodePoints,
            _ if text::differ_invisibly(&self.text, self.counterpart) => Exposure::Lookalikes,
            _ => usual,
        }
    }

    /// Whether it is prose of which no character needs to be pointed out.
    pub fn is_plain(&self) -> bool {
        matches!(self.exposure(), Exposure::Unusual) && self.shared().is_empty()
    }

    /// Hands over the printable parts of the text, and whether each is emphasised.
    pub fn parts(&self, wants_emphasis: bool, mut emit: impl FnMut(&str, bool)) {
        let (exposure, shared) = (self.exposure(), if wants_emphasis { self.shared() } else { Vec::new() });
        let mut show =
            |bytes: Range<usize>, is_emphasised| emit(&flattened(&self.text[bytes], exposure), is_emphasised);
        let mut at = 0;
        for run in &shared {
            show(at..run.start, true);
            show(run.clone(), false);
            at = run.end;
        }
        show(at..self.text.len(), !shared.is_empty());
    }

    fn shared(&self) -> Vec<Range<usize>> {
        // Among several changed words, the letters that they share are chance.
        let is_word = |text: &[u8]| !text.trim_ascii().contains(&b' ');
        if self.counterpart.is_empty() || !(self.is_line || (is_word(&self.text) && is_word(self.counterpart))) {
            return Vec::new();
        }
        let texts = Pair::from_fn(|side| if side == self.side { &self.text } else { self.counterpart });
        text::shared_characters(texts).into_iter().map(|run| run[self.side].clone()).collect()
    }
}

fn flattened(bytes: &[u8], exposure: Exposure) -> Cow<'_, str> {
    if lines::first_newline(bytes).is_none() {
        return text::exposed(bytes, exposure);
    }
    let shown = |line| {
        [text::exposed(lines::without_newline(line), exposure), if lines::ends_line(line) { "¶" } else { "" }.into()]
    };
    lines::split(bytes).flat_map(shown).collect::<String>().into()
}
