//! Cuts paragraphs into the smallest parts that are kept, deleted or inserted, and says which can stand for which.

use std::ops::Range;

use crate::input::manuscript::model::{BoundKind, Inline, InlineKind, StoryBlock, StoryParagraph, key};
use crate::pair::Pair;

/// Some text, an inline that cannot be split, a paragraph mark or a marker between paragraphs.
pub struct ContentAtom<'a> {
    /// `None` for a marker.
    pub paragraph: Option<&'a StoryParagraph<'a>>,
    /// `None` for a mark.
    pub inline: Option<&'a Inline<'a>>,
    /// Within the inline's text.
    pub bytes: Range<usize>,
    /// Its place in the compared text, unless its paragraph is blank.
    pub at: Option<usize>,
    /// Stands for the links and content controls around it. Word tracks these with their text, so none that is kept
    /// may enter or leave one.
    pub surroundings: u64,
}

impl<'a> ContentAtom<'a> {
    pub fn text(&self) -> &'a str {
        self.inline.map_or("", |inline| &inline.text[self.bytes.clone()])
    }

    /// Whether it is neither a mark, a bound nor an anchor.
    pub fn is_content(&self) -> bool {
        self.paragraph.is_some() && self.inline.is_some_and(is_content)
    }

    pub fn is_in_word(&self) -> bool {
        self.inline.is_some_and(|inline| matches!(inline.kind, InlineKind::Text)) && !self.text().trim().is_empty()
    }

    pub fn equals(&self, other: &ContentAtom) -> bool {
        let Some((one, another)) = self.inline.zip(other.inline) else { return false };
        self.surroundings == other.surroundings
            && self.text() == other.text()
            && (is_same_kind(one, another) || is_same_bound(one, another))
    }
}

/// The atoms of some paragraphs and the markers between them. Text is cut at the offsets in `cuts`, which ascend.
pub fn of_blocks<'a>(blocks: &'a [StoryBlock<'a>], cuts: &[usize]) -> Vec<ContentAtom<'a>> {
    let mut atoms = Vec::new();
    for block in blocks {
        match block {
            StoryBlock::Paragraph(paragraph) => cut(paragraph, cuts, &mut atoms),
            StoryBlock::Marker(marker) => {
                atoms.push(ContentAtom {
                    paragraph: None,
                    inline: Some(marker),
                    bytes: 0..0,
                    at: None,
                    surroundings: 0,
                });
            }
            StoryBlock::Table(_) => {}
        }
    }
    atoms
}

pub fn cut<'a>(paragraph: &'a StoryParagraph<'a>, cuts: &[usize], out: &mut Vec<ContentAtom<'a>>) {
    let has_place = !paragraph.span.is_empty();
    let mut start = paragraph.span.start;
    // A hash for each link and control that is open, of itself and those around it.
    let mut around = vec![0];
    for inline in &paragraph.inlines {
        let enclosing = inline.bound().filter(|bound| matches!(bound.kind, BoundKind::Link | BoundKind::Control));
        if enclosing.is_some_and(|bound| bound.is_end) && around.len() > 1 {
            around.pop();
        }
        let surroundings = around[around.len() - 1];
        if let Some(bound) = enclosing
            && !bound.is_end
        {
            around.push(key((surroundings, bound.key)));
        }

        let end = start + inline.text.len();
        let may_cut = has_place && matches!(inline.kind, InlineKind::Text);
        let inner = cuts[cuts.partition_point(|&cut| cut <= start)..].iter().take_while(|&&cut| may_cut && cut < end);
        let mut done = 0;
        for cut in inner.map(|cut| cut - start).chain([inline.text.len()]) {
            if inline.text.is_char_boundary(cut) {
                let at = has_place.then_some(start + done);
                out.push(ContentAtom {
                    paragraph: Some(paragraph),
                    inline: Some(inline),
                    bytes: done..cut,
                    at,
                    surroundings,
                });
                done = cut;
            }
        }
        start = end;
    }
    out.push(ContentAtom { paragraph: Some(paragraph), inline: None, bytes: 0..0, at: None, surroundings: 0 });
}

pub fn is_content(inline: &Inline) -> bool {
    !matches!(inline.kind, InlineKind::Anchor(_) | InlineKind::FieldPart | InlineKind::HeldMark | InlineKind::Bound(_))
}

/// Whether the compared text lacks it, as it lacks a picture.
pub fn is_unseen_object(inline: &Inline) -> bool {
    matches!(inline.kind, InlineKind::Object(_) | InlineKind::Graphic(_) | InlineKind::Composite(_))
        && inline.text.is_empty()
}

/// Whether both have the same text and the same objects, however their runs are split.
pub fn are_equal(paragraphs: Pair<&StoryParagraph>) -> bool {
    let bytes = paragraphs.map(|paragraph| paragraph.inlines.iter().flat_map(|inline| inline.text.bytes()));
    let objects = paragraphs.map(|paragraph| paragraph.inlines.iter().filter(|inline| is_unseen_object(inline)));
    bytes.old.eq(bytes.new) && are_same_kinds(objects)
}

fn are_same_kinds<'m, 'a: 'm>(mut inlines: Pair<impl Iterator<Item = &'m Inline<'a>>>) -> bool {
    loop {
        match (inlines.old.next(), inlines.new.next()) {
            (None, None) => return true,
            (Some(old), Some(new)) if is_same_kind(old, new) => {}
            _ => return false,
        }
    }
}

/// Whether one can stand for the other, given equal text.
pub fn is_same_kind(one: &Inline, other: &Inline) -> bool {
    match (&one.kind, &other.kind) {
        (InlineKind::Text | InlineKind::Character, InlineKind::Text | InlineKind::Character) => true,
        (InlineKind::Object(one), InlineKind::Object(other)) => one == other,
        (InlineKind::Graphic(one), InlineKind::Graphic(other)) => one.key == other.key,
        (InlineKind::Note(one), InlineKind::Note(other)) => one.kind == other.kind,
        (InlineKind::Composite(one), InlineKind::Composite(other)) => {
            let hidden =
                Pair::new(one, other).map(|composite| composite.parts.iter().filter(|part| has_story_or_picture(part)));
            one.kind == other.kind && one.key == other.key && are_same_kinds(hidden)
        }
        _ => false,
    }
}

pub fn has_story_or_picture(inline: &Inline) -> bool {
    matches!(inline.kind, InlineKind::Note(_) | InlineKind::Graphic(_))
}

/// Comments are numbered anew with every save, so any two of their bounds may be the same.
pub fn is_same_bound(one: &Inline, other: &Inline) -> bool {
    let Some((one, other)) = one.bound().zip(other.bound()) else { return false };
    one.is_end == other.is_end && one.kind == other.kind && (one.key == other.key || one.kind == BoundKind::Comment)
}
