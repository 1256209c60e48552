//! Tells the type of a text whose name does not.

use bstr::ByteSlice;

use super::language::{BRACES, LATEX, LINES, Language, MARKDOWN, MATLAB, PROLOG, PYTHON, RST, TEXT, XML, YAML};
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
        let by_name =
            names.iter().find_map(|name| Some(by_shared_suffix(name, texts).unwrap_or(Language::named(name)?)));
        by_name.unwrap_or_else(|| language(&names, texts))
    }
}

/// Where languages share a suffix: the one that `texts` show, if it is not the one that the table lists.
fn by_shared_suffix(name: &[u8], texts: &[&[u8]]) -> Option<&'static Language> {
    let samples = || texts.iter().map(|text| &text[..text.len().min(SAMPLE_BYTES)]);
    let has_line = |holds: fn(&[u8]) -> bool| samples().flat_map(lines::split).map(<[u8]>::trim_ascii).any(holds);
    match name.rsplit_once_str(".")?.1 {
        b"m" if has_line(is_objective_c) => None,
        b"m" if has_line(is_matlab) => Some(&MATLAB),
        // It may also be Mathematica or Mercury, or too short to tell.
        b"m" => Some(&LINES),
        b"pl" if has_line(|line| line.starts_with(b":- ") || line.ends_with(b":-") || line.contains_str(") :- ")) => {
            Some(&PROLOG)
        }
        // Qt keeps its translations in these.
        b"ts" if samples().any(|sample| sample.starts_with(b"<?xml") || sample.starts_with(b"<!DOCTYPE")) => Some(&XML),
        _ => None,
    }
}

fn is_objective_c(line: &[u8]) -> bool {
    let starts =
        ["#import <", "#import \"", "#include <", "#include \"", "@import ", "@interface ", "@implementation "];
    starts.iter().any(|start| line.starts_with(start.as_bytes()))
}

fn is_matlab(line: &[u8]) -> bool {
    let is_comment = line.starts_with(b"% ") && line.ends_with(b".");
    is_comment
        || line == b"end"
        || ["function ", "classdef ", "%% "].iter().any(|start| line.starts_with(start.as_bytes()))
}

/// The language of the program that the first `line` of a script names.
fn by_interpreter(line: &[u8]) -> &'static Language {
    let is_named = |name: &str| line.split(|byte| !byte.is_ascii_alphabetic()).any(|word| word == name.as_bytes());
    let interpreters = [
        ("sh bash dash ksh zsh", "sh"),
        ("python", "py"),
        ("node", "js"),
        ("perl", "pl"),
        ("ruby", "rb"),
        ("php", "php"),
        ("lua", "lua"),
        ("awk gawk", "awk"),
        ("make", "mk"),
        ("fish", "fish"),
        ("Rscript", "r"),
    ];
    let found = interpreters.into_iter().find(|(names, _)| names.split(' ').any(is_named));
    found.and_then(|(_, suffix)| Language::listed_as(suffix.as_bytes())).unwrap_or(&BRACES)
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
        _ if sample.starts_with(b"#!") => by_interpreter(all[0]),
        _ if count(|line| line.starts_with(b"\\begin{") || line.starts_with(b"\\section")) > 0 => &LATEX,
        _ if count(|line| line.starts_with(b"```")) > 1 && !is_usual(is_like_c) => &MARKDOWN,
        _ if is_common(is_like_c) && !is_mostly_paragraphs(&all) => &BRACES,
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

/// Whether most of a text is in paragraphs of one line each. Its listings may still have most of its lines.
fn is_mostly_paragraphs(lines: &[&[u8]]) -> bool {
    const MIN_PARAGRAPH: usize = 120;
    let is_paragraph = |line: &&&[u8]| {
        line.len() >= MIN_PARAGRAPH && margin::any_comment_len(line) == 0 && !is_like_c(line) && is_prose(line, true)
    };
    let in_paragraphs: usize = lines.iter().filter(is_paragraph).map(|line| line.len()).sum();
    2 * in_paragraphs > lines.iter().map(|line| line.len()).sum()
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
