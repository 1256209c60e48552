//! Tells the type of a text whose name does not.

use bstr::ByteSlice;

use super::language::{BRACES, LATEX, LINES, Language, MARKDOWN, PYTHON, RST, SHELL, TEXT, YAML};
use super::{margin, markup, sentence_ends};
use crate::text::lines;

/// Enough to get past a licence at the top.
const SAMPLE_BYTES: usize = 16 * 1024;
/// In code at least one line in this many ends as only code does.
const CODE_LINE_DIVISOR: usize = 10;
/// Prose has fewer signs of code than one in this many bytes, even with links and names in it.
const BYTES_PER_SIGN: usize = 30;

impl Language {
    /// The type that the first telling one of `names` gives, or else that `texts`, the versions of one file, look like.
    pub fn of<'n>(names: impl IntoIterator<Item = &'n [u8]>, texts: &[&[u8]]) -> &'static Language {
        let names: Vec<Vec<u8>> = names.into_iter().filter_map(file_name).collect();
        names.iter().find_map(|name| Language::named(name)).unwrap_or_else(|| language(&names, texts))
    }
}

/// The last part of a path, in small letters. A label may go on after it, with a tab and a date.
fn file_name(path: &[u8]) -> Option<Vec<u8>> {
    Some(path.split_str("\t").next()?.rsplit(|byte| b"/\\".contains(byte)).next()?.to_ascii_lowercase())
}

/// Plain text is the last resort and needs evidence too, since it is the type whose line ends mean least.
fn language(names: &[Vec<u8>], versions: &[&[u8]]) -> &'static Language {
    let is_named_text = names.iter().any(|name| name.ends_with(b".txt") || name.ends_with(b".text"));
    let has_extension = names.iter().all(|name| name.contains(&b'.'));
    let mut samples = versions.iter().map(|text| &text[..text.len().min(SAMPLE_BYTES)]).filter(|text| !text.is_empty());
    match samples.clone().find_map(marked_language) {
        Some(language) => language,
        None if is_named_text || samples.all(|sample| is_prose(sample, has_extension)) => &TEXT,
        None => &LINES,
    }
}

fn marked_language(sample: &[u8]) -> Option<&'static Language> {
    let all: Vec<&[u8]> = lines::split(sample).map(<[u8]>::trim_ascii).collect();
    let count = |holds: fn(&[u8]) -> bool| all.iter().filter(|line| !line.is_empty() && holds(line)).count();
    let total = count(|_| true);
    let is_common = |holds| count(holds) * CODE_LINE_DIVISOR >= total.max(1);
    // True of more than half of the lines. Most tests fail on most lines, so this stops once half have failed.
    let is_usual = |holds: fn(&[u8]) -> bool| {
        let mut others = all.iter().filter(|line| !line.is_empty() && !holds(line));
        total > 0 && others.nth((total - 1) / 2).is_none()
    };
    let stands_alone = |holds: fn(&[u8]) -> bool| all.windows(2).any(|two| holds(two[0]) && two[1].is_empty());
    Some(match () {
        _ if sample.starts_with(b"#!") && all[0].contains_str("python") => &PYTHON,
        _ if sample.starts_with(b"#!") => &SHELL,
        _ if count(|line| line.starts_with(b"\\begin{") || line.starts_with(b"\\section")) > 0 => &LATEX,
        _ if count(|line| line.starts_with(b"```")) > 1 && !is_usual(is_like_c) => &MARKDOWN,
        _ if is_common(is_like_c) => &BRACES,
        _ if is_common(|line| line.ends_with(b"):") && (line.starts_with(b"def ") || line.starts_with(b"class "))) => {
            &PYTHON
        }
        _ if is_usual(is_setting) => &YAML,
        _ if is_usual(is_record) || is_usual(is_statement) => &LINES,
        _ if stands_alone(|line| markup::marked_title(line, b'#').is_some()) => &MARKDOWN,
        _ if stands_alone(|line| line.starts_with(b".. ") && line.contains_str("::")) => &RST,
        _ => return None,
    })
}

/// Whether a text has few signs of code, and sentences. Without an extension that hints at a format, phrases will do.
fn is_prose(sample: &[u8], has_extension: bool) -> bool {
    let has_words = |line: &&[u8]| line.iter().any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii());
    let (comments, others): (Vec<_>, Vec<_>) =
        lines::split(sample).filter(has_words).partition(|line| margin::any_comment_len(line) > 0);
    let lines = if others.is_empty() { comments } else { others };
    let bodies = || lines.iter().map(|line| line[margin::any_comment_len(line)..].trim_ascii());
    let is_sign = |three: &&[u8]| match three {
        [_, b'=' | b'$' | b'_' | b'/' | b'\\' | b'{' | b'<' | b'|' | b'@' | b'#' | b'%' | b'\t', _] => true,
        [b' ', b'-', next] | [next, b'(', _] => next.is_ascii_alphabetic(),
        _ => false,
    };
    let signs = bodies().flat_map(|line| line.windows(3)).filter(is_sign).count();
    let has_phrases = || bodies().any(|line| line.contains(&b' ') || !line.is_ascii());
    signs * BYTES_PER_SIGN <= bodies().map(<[u8]>::len).sum()
        && (bodies().any(|line| sentence_ends(line).next().is_some()) || (!has_extension && has_phrases()))
}

fn is_like_c(line: &[u8]) -> bool {
    matches!(line, [.., b'{' | b'}'] | [.., b')' | b']', b';'] | [b'/', b'*', ..] | [b'*', b'*', b' ', ..])
        || (line.ends_with(b";") && line.contains(&b'='))
        || line.starts_with(b"#include")
        || line.starts_with(b"#define")
}

/// `key: value` or `key = value`.
fn is_setting(line: &[u8]) -> bool {
    let key = line.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(byte)).count();
    key > 0 && matches!(line[key..], [b':'] | [b':', b' ', ..] | [b'=', ..] | [b' ', b'=', ..])
}

/// An assignment or a call, in whatever language.
fn is_statement(line: &[u8]) -> bool {
    let is_call = line.ends_with(b")") && line.windows(2).any(|two| two[0].is_ascii_alphanumeric() && two[1] == b'(');
    let assigns = |at: usize| matches!(line[..at], [.., b' '] | [.., b' ', b':']) && line.get(at + 1) == Some(&b' ');
    is_call || (!line.ends_with(b".") && memchr::memchr_iter(b'=', line).any(assigns))
}

/// A row of a table or log: a third of it is digits and signs, which no sentence comes near.
fn is_record(line: &[u8]) -> bool {
    let line = line.trim_start_with(|mark| matches!(mark, '/' | '#' | '>' | '%' | ';' | '-' | '*' | ' '));
    3 * line.iter().filter(|byte| byte.is_ascii_digit() || byte.is_ascii_punctuation()).count() > line.len()
}
