//! Finds the functions and types of code, and the keys of data, by their first lines and their indentation.

use bstr::ByteSlice;

use super::Section;
use crate::structure::language::Landmarks;
use crate::structure::markup::is_among;
use crate::structure::{Region, Structure, code, margin};
use crate::text::chunk;
use crate::text::lines::without_newline;

const FUNCTIONS: [&str; 8] = ["fn", "def", "function", "func", "fun", "sub", "defp", "macro_rules"];
const TYPES: [&str; 14] = [
    "class",
    "struct",
    "enum",
    "trait",
    "impl",
    "mod",
    "module",
    "interface",
    "namespace",
    "object",
    "record",
    "type",
    "union",
    "defmodule",
];
const MODIFIERS: &str = "pub crate super async unsafe const export default static public private protected extern \
    abstract final sealed open override internal local data partial typedef inline";
const STATEMENTS: &str = "if else elif for while switch match catch return do let with try loop where new throw \
    await yield assert case synchronized when unless except raise go defer using foreach";
/// Functions that name a test by their first argument.
const TESTS: &str = "describe it test context suite";
/// A longer line is data or minified code.
const MAX_LINE: usize = 300;
/// The lines that a signature may take before its body starts.
const MAX_SIGNATURE: usize = 16;

struct Definition<'a> {
    name: &'a [u8],
    keyword: &'static str,
}

/// A definition whose end has not come yet.
struct Open {
    section: usize,
    indent: usize,
    is_function: bool,
}

pub(super) fn find(structure: &Structure) -> Vec<Section> {
    let landmarks = structure.language.landmarks;
    let (mut sections, mut open): (Vec<Section>, Vec<Open>) = (Vec::new(), Vec::new());
    // Where the comments and attributes that may introduce a definition start, and the line after the last code.
    let (mut preamble, mut code_end) = (None, 1);
    let lines = structure.shapes().iter().zip(structure.lines().ranges());
    for (line, (shape, bytes)) in (1..).zip(lines).take_while(|_| landmarks != Landmarks::None) {
        if shape.region != Region::Code {
            let is_empty = shape.region == Region::Blank && shape.margin == 0;
            preamble = preamble.or(Some(line)).filter(|_| !is_empty && shape.region != Region::String);
            continue;
        }
        let onward = &structure.text[bytes.start..];
        let text = without_newline(&onward[margin::indent_len(onward)..bytes.len()]).trim_ascii();
        let indent = margin::indent(onward);
        let is_inside = open.last().is_some_and(|inner| inner.indent < indent);
        let definition = match landmarks {
            _ if text.len() > MAX_LINE => None,
            Landmarks::Tables => text
                .strip_prefix(b"[")
                .filter(|_| indent == 0)
                .map(|name| Definition::plain(name.trim_with(|mark| "[]".contains(mark)))),
            Landmarks::Keys => key(text),
            _ => {
                let in_function = is_inside && open.last().is_some_and(|inner| inner.is_function);
                may_define(text, in_function).then(|| definition(structure, line, text, in_function)).flatten()
            }
        };
        let stays_inside = is_inside
            || match landmarks {
                Landmarks::Tables => definition.is_none(),
                Landmarks::Keys => text.starts_with(b"- ") && open.last().is_some_and(|inner| inner.indent == indent),
                _ => {
                    code::is_aside(text)
                        || matches!(text, [b'{', ..] | [b')', .., b'{' | b':'] | b")")
                        || text.starts_with(b"where")
                }
            };
        while let Some(closed) = open.pop_if(|inner| !stays_inside && inner.indent >= indent) {
            let is_its_closer = closed.indent == indent && (text.starts_with(b"}") || code::is_closer(text));
            sections[closed.section].lines.end = if is_its_closer { line + 1 } else { code_end };
        }
        if let Some(Definition { name, keyword }) = definition.filter(|found| !found.name.is_empty()) {
            let (level, parent) = (open.len() + 1, open.last().map(|outer| outer.section));
            open.push(Open { section: sections.len(), indent, is_function: !TYPES.contains(&keyword) });
            let lines = preamble.unwrap_or(line)..usize::MAX;
            sections.push(Section { title: name.to_str_lossy().into(), keyword, level, line, lines, parent });
            preamble = None;
        }
        if text.starts_with(b"@") || text.starts_with(b"#[") {
            preamble = preamble.or(Some(line));
        } else {
            (preamble, code_end) = (None, line + 1);
        }
    }
    open.iter().for_each(|last| sections[last.section].lines.end = structure.lines().count() + 1);
    sections
}

impl<'a> Definition<'a> {
    fn plain(name: &'a [u8]) -> Self {
        Definition { name, keyword: "" }
    }
}

fn is_name_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$') || !byte.is_ascii()
}

/// In one line, a general search takes longer to prepare than to run.
fn holds(text: &[u8], part: &str) -> bool {
    let part = part.as_bytes();
    chunk::find(text, |chunk| chunk.among(&[part[0]]), |at| text[at..].starts_with(part)).is_some()
}

fn first_name(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|byte| is_name_byte(byte)).count()]
}

/// The name that ends `text`, with what qualifies it, as in `Pool::take`.
fn last_name(text: &[u8]) -> &[u8] {
    let text = text.trim_ascii_end();
    &text[text.len() - text.iter().rev().take_while(|byte| is_name_byte(byte) || b":.~".contains(byte)).count()..]
}

/// A key or selector with nothing after it but the start of its value.
fn key(text: &[u8]) -> Option<Definition<'_>> {
    let name = text.strip_suffix(b"{").or(text.strip_suffix(b"[")).or(text.ends_with(b":").then_some(text))?;
    Some(Definition::plain(name.trim_with(|mark| "-:=\"' ".contains(mark))))
}

/// Nearly every line is a statement, and this spares those the rest.
#[inline]
fn may_define(text: &[u8], in_function: bool) -> bool {
    let opens = text.ends_with(b"{") | text.ends_with(b":") | text.starts_with(b"def ");
    ((opens | !in_function) & !text.ends_with(b";"))
        && is_name_byte(&text[0])
        && !matches!(first_name(text), b"if" | b"else" | b"for" | b"while" | b"switch" | b"case")
}

fn definition<'a>(structure: &Structure, line: usize, text: &'a [u8], in_function: bool) -> Option<Definition<'a>> {
    let opens_function = text.ends_with(b"{") && (holds(text, "function") || holds(text, "=>"));
    by_keyword(text)
        .or_else(|| opens_function.then(|| assigned_function(text)).flatten())
        .or_else(|| (!in_function).then(|| by_signature(structure, line, text)).flatten())
}

fn by_keyword(mut text: &[u8]) -> Option<Definition<'_>> {
    let keyword = loop {
        let word = first_name(text);
        text = &text[word.len()..];
        if let Some(&keyword) = FUNCTIONS.iter().chain(&TYPES).find(|keyword| keyword.as_bytes() == word) {
            break keyword;
        }
        if !is_among(word, MODIFIERS) {
            return None;
        }
        text = text.trim_start_with(|mark| "() \t".contains(mark));
    };
    if keyword == "impl" {
        let subject = if text.starts_with(b"<") { text.split_once_str("> ")?.1 } else { text };
        return Some(Definition { name: without_parameters(subject.trim_with(|mark| "{ ".contains(mark))), keyword });
    }
    let mut rest = text.strip_prefix(b" ").or(text.strip_prefix(b"! ")).or(text.strip_prefix(b"* "))?;
    if keyword == "func" && rest.starts_with(b"(") {
        rest = rest.split_once_str(") ")?.1;
    }
    let name = &rest[..rest.iter().take_while(|byte| is_name_byte(byte) || **byte == b'.').count()];
    // In C, `struct entry *find(...)` defines a function, and `struct entry first` a variable or parameter.
    let after = rest[name.len()..].trim_ascii_start();
    let is_use_of_type = ["struct", "enum", "union"].contains(&keyword)
        && !matches!(after, [] | [b'{' | b'<' | b'(' | b':' | b'/', ..])
        && !is_among(first_name(after), "final implements where");
    (!is_use_of_type).then_some(Definition { name, keyword })
}

/// `From<u8> for Pool<T>` without its last brackets, which tell no two apart.
fn without_parameters(subject: &[u8]) -> &[u8] {
    let start = subject.find(" for ").unwrap_or(0);
    &subject[..subject[start..].find_byte(b'<').map_or(subject.len(), |at| start + at)]
}

/// `name = function`, `name: () =>`, or a test with its description.
fn assigned_function(text: &[u8]) -> Option<Definition<'_>> {
    let callee = first_name(text);
    if let [b'(', quote @ (b'\'' | b'"' | b'`'), rest @ ..] = &text[callee.len()..] {
        return is_among(callee, TESTS).then(|| Definition::plain(&rest[..rest.find_byte(*quote).unwrap_or(0)]));
    }
    let (target, value) = text.split_once_str(" = ").or_else(|| text.split_once_str(": "))?;
    let is_function = ["function", "async", "("].iter().any(|start| value.starts_with(start.as_bytes()));
    (is_function && !target.contains(&b'(')).then(|| Definition::plain(last_name(target)))
}

/// A name and parameters that a body follows, as in C and Java.
fn by_signature<'a>(structure: &Structure, line: usize, text: &'a [u8]) -> Option<Definition<'a>> {
    let head = &text[..text.find_byte(b'(')?];
    let name = last_name(head);
    if head.contains(&b'=')
        || name.contains(&b'.')
        || FUNCTIONS.iter().any(|keyword| keyword.as_bytes() == name)
        || is_among(first_name(text), STATEMENTS)
        || structure.shape(line).continues
    {
        return None;
    }
    let signature = (line..=structure.lines().count()).take(MAX_SIGNATURE).map(|line| structure.line(line));
    // `${` starts a variable, in shells and build files.
    let mark = |line: &[u8]| {
        chunk::find(line, |chunk| chunk.among(b"{;"), |_| true)
            .filter(|&at| !line[..at].ends_with(b"$"))
            .map(|at| line[at])
    };
    let mut marks = signature.map_while(|line| (!line.is_empty()).then(|| mark(line))).flatten();
    let is_callback = || holds(text, "=>") || text.ends_with(b"-> {") || holds(text, "function");
    // A macro such as `TEST(pool, takes)` defines what its arguments name.
    let is_macro = name.len() == head.len() && !name.iter().any(u8::is_ascii_lowercase);
    let name = text.find_byte(b')').filter(|_| is_macro && !name.is_empty()).map_or(name, |end| &text[..=end]);
    (marks.next() == Some(b'{') && !is_callback()).then_some(Definition::plain(name))
}
