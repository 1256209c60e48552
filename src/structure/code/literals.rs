//! Where the marks and literals within one line end.

use bstr::ByteSlice;

use super::is_word;

/// Looks for the mark's last byte, as comments are full of the stars that come before it.
pub(super) fn find_mark(text: &[u8], mark: &[u8]) -> Option<usize> {
    let mut ends = memchr::memchr_iter(*mark.last()?, text);
    ends.find(|&end| text[..=end].ends_with(mark)).map(|end| end + 1 - mark.len())
}

/// Where the first of two marks starts.
pub(super) fn find_either(text: &[u8], marks: [&[u8]; 2]) -> Option<usize> {
    let mut starts = memchr::memchr2_iter(*marks[0].first()?, *marks[1].first()?, text);
    starts.find(|&at| marks.iter().any(|mark| text[at..].starts_with(mark)))
}

pub(super) fn char_literal_len(text: &[u8]) -> Option<usize> {
    let len = 1 + if text.get(1) == Some(&b'\\') { 2 } else { bstr::decode_utf8(&text[1..]).1 };
    (text.get(len) == Some(&b'\'')).then_some(len + 1)
}

pub(super) fn regex_len(text: &[u8]) -> Option<usize> {
    /// Searching a huge line from each slash would be quadratic.
    const MAX_REGEX: usize = 500;
    let (mut at, mut in_class) = (1, false);
    while at < MAX_REGEX {
        match text.get(at)? {
            b'\\' => at += 1,
            &bracket @ (b'[' | b']') => in_class = bracket == b'[',
            b'/' if !in_class => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
    None
}

/// The word that ends the here-document which `text` announces, as `<<-'EOF'` does.
pub(super) fn terminator(text: &[u8]) -> Option<&[u8]> {
    /// No word is longer, and searching a huge line from each `<<` would be quadratic.
    const MAX_ANNOUNCEMENT: usize = 100;
    let name = text[..text.len().min(MAX_ANNOUNCEMENT)]
        .strip_prefix(b"<<")?
        .trim_start_with(|sign| matches!(sign, '<' | '-' | '~' | ' ' | '\\'));
    let name = name.strip_prefix(b"'").or(name.strip_prefix(b"\"")).unwrap_or(name);
    let len = name.iter().take_while(|&&byte| is_word(byte)).count();
    // After a space or a third `<`, only capitals tell a terminator from the operand of a shift.
    let is_set_off = matches!(text[2..], [b' ' | b'<', ..]);
    let is_name = name.first().is_some_and(|first| !first.is_ascii_digit()) && len > 0;
    (is_name && !(is_set_off && name[..len].iter().any(u8::is_ascii_lowercase))).then_some(&name[..len])
}

/// The column of the key or bullet, if `code` ends in YAML's `|` or `>`, and whether it is `>`.
pub(super) fn block_scalar(code: &[u8]) -> Option<(usize, bool)> {
    let head = code.trim_end_with(|last| matches!(last, ' ' | '+' | '-' | '1'..='9'));
    let is_folded = head.ends_with(b">");
    let head = head.strip_suffix(b" |").or(head.strip_suffix(b" >"))?.trim_ascii_end();
    match head.last()? {
        b':' => Some((head.iter().take_while(|byte| b" -".contains(byte)).count(), is_folded)),
        b'-' => Some((head.len() - 1, is_folded)),
        _ => None,
    }
}
