//! How natural a cut between two tokens is, from their kinds and the space between them.

use crate::engine::Break;

/// What a token does in its sentence or expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A word that starts with a small letter, and so starts no sentence.
    SmallWord,
    Word,
    Open,
    Close,
    /// May open or close.
    Quote,
    Comma,
    Stop,
    /// The comma and stop of Chinese and Japanese, which no space follows.
    WideComma,
    WideStop,
    Other,
}

const ROLES: [Role; 10] = {
    use Role::*;
    [SmallWord, Word, Open, Close, Quote, Comma, Stop, WideComma, WideStop, Other]
};

static ASCII_ROLES: [Role; 256] = {
    let mut roles = [Role::Other; 256];
    let mut byte = 0;
    while byte < 128 {
        roles[byte] = match byte as u8 {
            b'a'..=b'z' => Role::SmallWord,
            b'A'..=b'Z' | b'0'..=b'9' | b'_' => Role::Word,
            b'(' | b'[' | b'{' => Role::Open,
            b')' | b']' | b'}' => Role::Close,
            b'"' | b'\'' | b'`' | b'*' | b'$' => Role::Quote,
            b',' | b';' | b':' => Role::Comma,
            b'.' | b'!' | b'?' => Role::Stop,
            _ => Role::Other,
        };
        byte += 1;
    }
    roles
};

impl Role {
    #[inline]
    pub fn of_ascii(byte: u8) -> Role {
        ASCII_ROLES[usize::from(byte)]
    }

    /// The role of the token that starts `text`.
    #[inline]
    pub fn of(text: &[u8]) -> Role {
        text.first()
            .filter(|first| first.is_ascii())
            .map_or_else(|| Role::of_other(text), |&first| Role::of_ascii(first))
    }

    fn of_other(text: &[u8]) -> Role {
        match bstr::decode_utf8(text).0 {
            Some('“' | '‘' | '«' | '„' | '（' | '「' | '『' | '【' | '《') => Role::Open,
            Some('”' | '’' | '»' | '）' | '」' | '』' | '】' | '》') => Role::Close,
            Some('，' | '、' | '；' | '：') => Role::WideComma,
            Some('。' | '！' | '？') => Role::WideStop,
            Some('…' | '।' | '؟') => Role::Stop,
            Some('\u{3040}'..='\u{9fff}') => Role::Word,
            Some('\u{2000}'..='\u{303f}') | None => Role::Other,
            Some(first) if first.is_lowercase() => Role::SmallWord,
            Some(_) => Role::Word,
        }
    }
}

// Strengths below a sentence's. Only their order matters.
const INSIDE_BRACKET: u8 = 0;
const GLUED: u8 = 3;
const OUTSIDE_BRACKET: u8 = 5;
const SPACE: u8 = 12;
const CLAUSE: u8 = 24;
/// A line end that only wraps a sentence.
const WRAP: u8 = 44;
const BRACKET_LINE: u8 = 52;
const LINE: u8 = 60;
const LAST_ITEM: u8 = 2;
const SENTENCE_LINE: u8 = 68;
/// A line that is indented less starts something larger, and gains up to this much.
const OUTDENT: u8 = 24;
/// A line of this many bytes that ends in mid-sentence was ended by the margin, not by its writer.
const WRAPPED_LINE: usize = 48;

/// The break between two tokens on one line, and the role that the second then has.
const fn within_line(before: Role, spaced: bool, after: Role) -> (Break, Role) {
    use Role::*;
    let bracket = match (before, after) {
        (Open, _) | (_, Close) => INSIDE_BRACKET,
        (Close, _) | (_, Open) => OUTSIDE_BRACKET,
        _ => GLUED,
    };
    let strength = match (before, spaced, after) {
        (_, false, Close) => bracket,
        (WideStop, ..) | (Stop, true, Word | Open | Quote | Other) => Break::SENTENCE,
        (WideComma, ..) | (Comma | Stop, true, _) => CLAUSE,
        (_, true, _) => SPACE + bracket,
        _ => bracket,
    };
    // A sentence ends after the quotes and brackets that follow its stop.
    let still_stopped = matches!((before, spaced, after), (Stop | WideStop, false, Close | Quote));
    (Break::new(strength, false), if still_stopped { before } else { after })
}

static WITHIN_LINE: [[[(Break, Role); ROLES.len()]; 2]; ROLES.len()] = {
    let mut table = [[[(Break::EDGE, Role::Other); ROLES.len()]; 2]; ROLES.len()];
    let mut index = 0;
    while index < ROLES.len() * ROLES.len() {
        let (before, after) = (ROLES[index / ROLES.len()], ROLES[index % ROLES.len()]);
        table[before as usize][0][after as usize] = within_line(before, false, after);
        table[before as usize][1][after as usize] = within_line(before, true, after);
        index += 1;
    }
    table
};

#[inline]
pub(super) fn in_line(before: Role, spaced: bool, after: Role) -> (Break, Role) {
    WITHIN_LINE[before as usize][usize::from(spaced)][after as usize]
}

/// The space before the first token of a line.
#[derive(Clone, Copy, Default)]
pub(super) struct LineStart {
    pub after_blank_line: bool,
    /// In columns.
    pub indent: usize,
    pub previous_line_len: usize,
}

pub(super) fn at_line_start(before: Role, line: LineStart, after: Role) -> Break {
    use Role::*;
    let outdent = OUTDENT - line.indent.min(OUTDENT.into()) as u8;
    let strength = match (before, after) {
        // The last item of a body ends here: nearly as good a place as between two items.
        (Close, Close) => LINE + outdent - LAST_ITEM,
        (Open, _) | (_, Close) => BRACKET_LINE,
        _ if line.after_blank_line => Break::PARAGRAPH + outdent,
        (Stop | WideStop, _) => SENTENCE_LINE + outdent,
        (SmallWord | Word | Comma | Quote, SmallWord | Word | Quote | Open)
            if line.previous_line_len >= WRAPPED_LINE =>
        {
            WRAP
        }
        _ => LINE + outdent,
    };
    Break::new(strength, true)
}

/// The bytes and the columns of the indentation that starts `line`.
#[inline]
pub(super) fn indent_of(line: &[u8]) -> (usize, usize) {
    const TAB: usize = 4;
    let blanks = line.iter().take_while(|&&byte| byte == b' ' || byte == b'\t');
    blanks.fold((0, 0), |(len, width), &byte| (len + 1, width + if byte == b' ' { 1 } else { TAB }))
}
