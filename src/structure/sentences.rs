//! Where units end within a line.
//!
//! Each end depends only on the bytes just around it, so that both versions of a text are cut alike.

use crate::text::chunk;

/// The bytes that may start a stop. The last three start the stops of other scripts.
const MAY_STOP: &[u8; 7] = b".!?:\xe3\xef\xe0";
const WIDE_STOPS: [&str; 4] = ["。", "！", "？", "।"];
const CLOSERS: [&str; 13] = ["\"", "'", ")", "]", "*", "_", "}", "”", "’", "»", "」", "』", "）"];

/// Their full stop seldom ends a sentence.
const ABBREVIATIONS: [&str; 21] = [
    "Fig", "Figs", "Eq", "Eqs", "Ref", "Refs", "Sec", "Tab", "No", "e.g", "i.e", "cf", "vs", "al", "resp", "Dr", "Mr",
    "Mrs", "Ms", "Prof", "St",
];

fn ends_in_abbreviation(text: &[u8]) -> bool {
    const LONGEST: usize = 4;
    let belongs = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'.' || !byte.is_ascii();
    let len = text.iter().rev().take(LONGEST + 1).take_while(belongs).count();
    let word = &text[text.len() - len..];
    len <= LONGEST && ABBREVIATIONS.iter().any(|known| known.len() == len && known.bytes().eq(word.iter().copied()))
}

fn len_among(text: &[u8], marks: &[&str]) -> Option<usize> {
    let first = *text.first().filter(|&&first| first != b' ')?;
    marks.iter().find(|mark| mark.as_bytes()[0] == first && text.starts_with(mark.as_bytes())).map(|mark| mark.len())
}

/// The offset just after each sentence that ends in `line`, with its closing quotes and brackets.
pub(crate) fn sentence_ends(line: &[u8]) -> impl Iterator<Item = usize> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            at += chunk::find(&line[at..], |chunk| chunk.among(MAY_STOP), |_| true)?;
            let stop = line[at];
            let wide = len_among(&line[at..], &WIDE_STOPS);
            let is_abbreviated = stop == b'.'
                && line.get(at + 1).is_none_or(u8::is_ascii_whitespace)
                && ends_in_abbreviation(&line[..at]);
            at += wide.unwrap_or(1);
            if is_abbreviated || (!stop.is_ascii() && wide.is_none()) {
                continue;
            }
            while let Some(len) = len_among(&line[at..], &CLOSERS) {
                at += len;
            }
            let ends = match line[at..] {
                _ if wide.is_some() => true,
                [b' ', next, ..] if stop == b':' => next.is_ascii_uppercase(),
                [] => stop != b':',
                [b' ' | b'\t', ..] => true,
                _ => false,
            };
            if ends {
                return Some(at);
            }
        }
    })
}

pub(crate) fn ends_sentence(line: &[u8]) -> bool {
    /// A stop and its closers take no more bytes than this.
    const TAIL: usize = 12;
    let tail = &line[line.len().saturating_sub(TAIL)..];
    tail.last().is_some_and(|&last| !last.is_ascii_alphanumeric() && last != b',')
        && sentence_ends(tail).last() == Some(tail.len())
}

/// Longer than any sentence or line that a person writes, and short enough for a quadratic comparison.
pub(crate) const MAX_UNIT: usize = 1200;

/// Where to cut a unit that is longer than that, such as a line of minified code. The last is its end.
/// If it `cuts_words`, then only those that reach far beyond the longest piece.
pub(crate) fn piece_ends(text: &[u8], cuts_words: bool) -> impl Iterator<Item = usize> {
    const MIN_PIECE: usize = 48;
    /// One sign or space in this many ends a piece.
    const ODDS: u64 = 24;
    const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;
    let ends_word = |at: usize| (text[at].is_ascii_punctuation() || text[at] == b' ') && text[at - 1] > b' ';
    let is_chosen = |at: usize| {
        text[..at].last_chunk().is_some_and(|&before| u64::from_le_bytes(before).wrapping_mul(MIXER) < u64::MAX / ODDS)
    };
    let is_clean = move |&at: &usize| {
        ends_word(at) && (text[at] == b' ' || b",;{}".contains(&text[at - 1]) || b",;".contains(&text[at]))
    };
    let mut at = 0;
    std::iter::from_fn(move || {
        if at == text.len() {
            return None;
        }
        let within = at + MIN_PIECE..text.len().min(at + MAX_UNIT);
        let chosen = || within.clone().filter(is_clean).find(|&at| is_chosen(at));
        // Without a sign or space, a piece ends before a Han character.
        let forced = || (at + MAX_UNIT..text.len()).find(|&at| ends_word(at) || matches!(text[at], 0xe4..=0xe9));
        let in_word = || {
            let end = Some(within.end + MIN_PIECE).filter(|&end| cuts_words && end < text.len())?;
            let start = (within.start..end).rfind(|&at| ends_word(at)).map_or(within.start, |word_end| word_end + 1);
            let mut cuts = (start..end).filter(|&at| text[at - 1].is_ascii_graphic() && text[at].is_ascii_graphic());
            (start < within.end).then(|| cuts.clone().find(|&at| is_chosen(at)).or_else(|| cuts.next_back()))?
        };
        at = chosen().or_else(in_word).or_else(forced).unwrap_or(text.len());
        Some(at)
    })
}
