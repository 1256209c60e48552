//! Where to cut a text short.

/// How far a cut may give way, in bytes, to fall between words.
const WORD_REACH: usize = 24;

/// The bytes of about the first `characters` of `text`, ending with a word where one is near.
pub(crate) fn head_len(text: &[u8], characters: usize) -> usize {
    let len: usize = super::graphemes(text).take(characters).map(<[u8]>::len).sum();
    let space = (len.saturating_sub(WORD_REACH)..=len).rev().find(|&at| is_plain_space(text, at));
    if len == text.len() { len } else { space.unwrap_or(len) }
}

/// Like `head_len`, from the end.
pub(crate) fn tail_len(text: &[u8], characters: usize) -> usize {
    // Mostly ASCII text is measured in bytes, as a cluster never goes on with ASCII after ASCII.
    let roughly = text.len().saturating_sub(characters);
    let is_boundary = roughly == 0 || characters == 0 || text[roughly - 1..=roughly].is_ascii();
    let start = if is_boundary { roughly } else { super::start_of_last(text, characters) };
    let space = (start.max(1) - 1..text.len().min(start + WORD_REACH)).find(|&at| is_plain_space(text, at));
    text.len() - if start == 0 { 0 } else { space.map_or(start, |space| space + 1) }
}

/// A space that carries no combining mark.
fn is_plain_space(text: &[u8], at: usize) -> bool {
    text.get(at) == Some(&b' ') && super::grapheme_len(&text[at..]) == 1
}
