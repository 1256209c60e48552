//! Brackets, in any language.

/// Whether `text` closes each bracket that it opens, and no other.
pub(crate) fn is_balanced(text: &[u8]) -> bool {
    let step = |depth: usize, byte: &u8| match byte {
        b'(' | b'[' | b'{' => Some(depth + 1),
        b')' | b']' | b'}' => depth.checked_sub(1),
        _ => Some(depth),
    };
    text.iter().try_fold(0, step) == Some(0)
}
