//! Deleted or inserted text within one row, and how to show it.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::SmallVec;

use super::file_view::FileView;
use super::opaque;
use crate::pair::{Pair, Side};
use crate::script::{Change, replaces};
use crate::structure::{Region, Structure};
use crate::text::{self, Exposure, lines};

#[derive(Clone)]
pub(in crate::render) struct Mark<'a> {
    pub side: Side,
    pub text: Cow<'a, [u8]>,
    /// Where it lies in its side's text, unless it `is_space`.
    pub bytes: Range<usize>,
    /// The text on the other side that this replaces; empty if there is none.
    pub counterpart: &'a [u8],
    /// Whether both are whole lines, whose words were not compared.
    pub is_line: bool,
    /// Nothing but white space changed, so that is what must be seen.
    pub is_space: bool,
    pub is_prose: bool,
    /// Colour can point it out, but brackets would hide more than they show.
    pub needs_no_brackets: bool,
    /// It means nothing, as a formatter's quote does, and stands beside a change that does.
    pub is_trifle: bool,
}

/// Some bytes of a mark's text, and whether they are what differs from its counterpart.
pub(in crate::render) type Letters = (Range<usize>, bool);

impl<'a> Mark<'a> {
    fn new(side: Side, text: Cow<'a, [u8]>, bytes: Range<usize>) -> Self {
        Mark {
            side,
            text,
            bytes,
            counterpart: &[],
            is_line: false,
            is_space: false,
            is_prose: false,
            needs_no_brackets: false,
            is_trifle: false,
        }
    }

    /// Some changed `bytes` of one side's `text`.
    pub(super) fn of_text(view: FileView, side: Side, text: &'a Structure<'a>, bytes: Range<usize>) -> Self {
        // In a comment that is written in Russian, say, letters that look like Latin ones are no cause for alarm.
        let is_comment_beyond_ascii =
            || !text.text[bytes.clone()].is_ascii() && text.shape_at(bytes.start).region == Region::Comment;
        let is_prose = text.is_prose() || is_comment_beyond_ascii();
        let joined = in_one_line(text, bytes.clone());
        let shown = if view.options.expand { joined } else { opaque::shortened(joined) };
        Mark { is_line: view.is_by_line(), is_prose, ..Mark::new(side, shown, bytes) }
    }

    pub(super) fn of_space(side: Side, text: &'a [u8]) -> Self {
        Mark { is_space: true, ..Mark::new(side, text.into(), 0..0) }
    }

    /// How much of what is invisible must be shown, for the mark to look other than its counterpart.
    pub fn exposure(&self) -> Exposure {
        let usual = if self.is_prose { Exposure::Unusual } else { Exposure::Lookalikes };
        if self.is_space {
            Exposure::Spaces
        } else if self.counterpart.is_empty() && !text::differ_invisibly(&self.text, b"") {
            usual
        } else if text::visible(&self.text).eq(text::visible(self.counterpart)) {
            Exposure::Spaces
        } else if text::are_doubles(&self.text, self.counterpart) {
            Exposure::CodePoints
        } else if text::differ_invisibly(&self.text, self.counterpart) {
            Exposure::Lookalikes
        } else {
            usual
        }
    }

    /// Whether it is prose of which no character needs to be pointed out.
    pub fn is_plain(&self) -> bool {
        matches!(self.exposure(), Exposure::Unusual) && self.shared().is_empty()
    }

    /// Whether it is just its `bytes` of this very `text`: not joined from several lines, cut short or from elsewhere.
    pub fn is_part_of(&self, text: &[u8]) -> bool {
        !self.is_space && text.get(self.bytes.clone()).is_some_and(|part| std::ptr::eq(part, &*self.text))
    }

    /// All its text in order. If it is much like its counterpart, the letters that differ are told from the others.
    pub fn letters(&self, wants_emphasis: bool) -> SmallVec<[Letters; 3]> {
        let shared = if wants_emphasis { self.shared() } else { Vec::new() };
        let mut letters = SmallVec::new();
        let mut at = 0;
        for run in &shared {
            letters.extend([(at..run.start, true), (run.clone(), false)]);
            at = run.end;
        }
        letters.push((at..self.text.len(), !shared.is_empty()));
        letters
    }

    /// Hands over the [`letters`](Self::letters) as printable text.
    pub fn parts(&self, wants_emphasis: bool, mut emit: impl FnMut(&str, bool)) {
        let exposure = self.exposure();
        for (bytes, differs) in self.letters(wants_emphasis) {
            emit(&with_pilcrows(&self.text[bytes], exposure), differs);
        }
    }

    /// The runs of its text that its counterpart has too.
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

/// The text that an edit replaces or is replaced by, if the two pair up line by line.
pub(super) fn counterpart<'a>(view: FileView<'a>, edit: usize) -> &'a [u8] {
    let file = view.file;
    let edits = file.edits();
    // A replacement is a deletion and the insertion after it.
    let (deletion, insertion, other_side) = if edits[edit].change == Change::Insert {
        (edits[..edit].last(), edits.get(edit), Side::Old)
    } else {
        (edits.get(edit), edits.get(edit + 1), Side::New)
    };
    let (Some(deletion), Some(insertion)) = (deletion, insertion) else { return &[] };
    let texts = Pair::new(file.text(deletion, Side::Old), file.text(insertion, Side::New));
    let is_one_line = |text: &&[u8]| lines::split(text).nth(1).is_none();
    let pairs_up = replaces(deletion, insertion) && (view.is_by_line() || texts.all(is_one_line));
    if pairs_up { texts[other_side] } else { &[] }
}

/// Some `bytes` of a text, with a space for each line break and the margin after it.
fn in_one_line<'a>(text: &Structure<'a>, mut bytes: Range<usize>) -> Cow<'a, [u8]> {
    let mut joined = Vec::new();
    while let Some(newline) = lines::first_newline(&text.text[bytes.clone()]) {
        joined.extend(&text.text[bytes.start..bytes.start + newline.start]);
        joined.push(b' ');
        bytes.start += newline.end;
        if text.shape_at(bytes.start).continues {
            bytes.start = text.skip_filler(bytes.clone());
        } else {
            bytes.start += text::leading_space(&text.text[bytes.clone()]);
        }
    }
    if joined.is_empty() { text.text[bytes].into() } else { [&joined, &text.text[bytes]].concat().into() }
}

fn with_pilcrows(bytes: &[u8], exposure: Exposure) -> Cow<'_, str> {
    if lines::first_newline(bytes).is_none() {
        return text::exposed(bytes, exposure);
    }
    let mut shown = String::new();
    for line in lines::split(bytes) {
        shown += &text::exposed(lines::without_newline(line), exposure);
        if lines::ends_line(line) {
            shown.push('¶');
        }
    }
    shown.into()
}
