//! Cuts running text into words and runs of punctuation.

use std::ops::Range;

use crate::text;

/// Signs that a word sheds. Hyphens and `"` stay on it, as they may form a letter or a ligature with their neighbour.
const LEADING: &[u8] = b"([`";
const TRAILING: &[u8] = b".,;:!?)]'";

pub(in crate::render::latex) fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == b'~'
}

/// The pieces of a run of `bytes` that holds no space. In a script without spaces, each character is one.
pub(super) fn pieces(text: &[u8], bytes: Range<usize>) -> Vec<Range<usize>> {
    let run = &text[bytes.clone()];
    let leading = run.iter().take_while(|byte| LEADING.contains(byte)).count();
    let mut trailing = run[leading..].iter().rev().take_while(|byte| TRAILING.contains(byte)).count();
    // A sign after a backslash or `^` belongs to it.
    if trailing > 0 && matches!(run[..run.len() - trailing].last(), Some(b'\\' | b'^' | b'_' | b'"')) {
        trailing -= 1;
    }
    let core = leading..run.len() - trailing;
    let mut cuts = vec![0, core.start];
    let has_markup = run.iter().any(|byte| b"\\^_{".contains(byte));
    if !has_markup {
        cuts.extend(inner_cuts(run, core.clone()));
    }
    cuts.extend([core.end, run.len()]);
    cuts.dedup();
    cuts.windows(2).map(|two| bytes.start + two[0]..bytes.start + two[1]).collect()
}

/// The places around dashes, and around the characters of scripts without spaces.
fn inner_cuts(run: &[u8], core: Range<usize>) -> Vec<usize> {
    let mut cuts = Vec::new();
    let mut at = core.start;
    while at < core.end {
        let rest = &run[at..core.end];
        let dashes = rest.iter().take_while(|&&byte| byte == b'-').count();
        let (character, len) = bstr::decode_utf8(rest);
        let len = len.max(dashes);
        if dashes > 1 || character.is_some_and(text::needs_no_space_beside) {
            cuts.extend([at, at + len]);
        }
        at += len;
    }
    cuts
}
