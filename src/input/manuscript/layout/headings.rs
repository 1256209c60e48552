//! Headings that have no heading's style: a short line in bold.

use crate::input::manuscript::model::{Inline, ParagraphRole, StoryBlock, StoryParagraph};

/// A heading fits on a line of the page.
const MAX_CHARACTERS: usize = 100;

/// Whether the body has such headings, and no others.
pub(crate) fn has_only_bold_headings(body: &[StoryBlock]) -> bool {
    let paragraphs = || body.iter().filter_map(StoryBlock::paragraph).filter(|paragraph| !paragraph.is_blank());
    paragraphs().all(|paragraph| paragraph.role.heading_level().is_none())
        && paragraphs().any(|paragraph| made_by_hand(paragraph).is_some())
        && paragraphs().any(|paragraph| !is_bold(paragraph))
}

/// The role that a paragraph has for a reader, if it is such a heading. `2.1 Sites` is on the second level.
pub(super) fn made_by_hand(paragraph: &StoryParagraph) -> Option<ParagraphRole> {
    if paragraph.role.heading_level().is_some() || !is_bold(paragraph) {
        return None;
    }
    let text = paragraph.text();
    let text = text.trim();
    let is_sentence = text.ends_with(['.', ',', ';', '!', '。']);
    if is_sentence || text.contains('\n') || text.chars().count() > MAX_CHARACTERS {
        return None;
    }
    match paragraph.role {
        ParagraphRole::ListItem(depth) => paragraph.number.map(|_| ParagraphRole::Heading(depth + 1)),
        _ => {
            let number = text.split(|sign: char| !sign.is_ascii_digit() && sign != '.').next().unwrap_or_default();
            let level = number.split_terminator('.').count().clamp(1, ParagraphRole::LEVELS.into());
            Some(ParagraphRole::Heading(level as u8))
        }
    }
}

fn is_bold(paragraph: &StoryParagraph) -> bool {
    let has_words = |inline: &&Inline| inline.text.chars().any(char::is_alphanumeric);
    let mut words = paragraph.inlines.iter().flat_map(Inline::shown).filter(has_words).peekable();
    words.peek().is_some() && words.all(|inline| inline.look.as_ref().is_some_and(|look| look.is_bold()))
}
