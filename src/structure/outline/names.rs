//! What one line of code or data defines, and by which name.

use bstr::ByteSlice;

use crate::structure::Structure;
use crate::structure::code::{is_one_of, is_one_of_in_any_case};
use crate::structure::language::{Keywords, Landmarks};
use crate::text::chunk;

const FUNCTIONS: [&str; 9] = ["proc", "fn", "def", "function", "func", "fun", "sub", "defp", "macro_rules"];
#[rustfmt::skip]
const TYPES: [&str; 16] = [
    "class", "struct", "enum", "trait", "impl", "mod", "module", "interface", "namespace", "object", "record", "type",
    "union", "defmodule", "contract", "extension",
];
#[rustfmt::skip]
const MODIFIERS: &[&str] = &[
    "pub", "crate", "super", "async", "unsafe", "const", "export", "default", "static", "public", "private",
    "protected", "extern", "abstract", "final", "sealed", "open", "override", "internal", "local", "data", "partial",
    "typedef", "inline",
];
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "if", "else", "elif", "for", "while", "switch", "match", "catch", "return", "do", "let", "with", "try", "loop",
    "where", "new", "throw", "await", "yield", "assert", "case", "synchronized", "when", "unless", "except", "raise",
    "go", "defer", "using", "foreach",
];
/// Functions that name a test by their first argument.
const TESTS: &[&str] = &["describe", "it", "test", "context", "suite"];
/// What SQL may say between `CREATE` and the name.
#[rustfmt::skip]
const SQL_KINDS: &[&str] = &[
    "or", "replace", "temp", "temporary", "unique", "materialized", "virtual", "table", "view", "index", "function",
    "procedure", "trigger", "type", "if", "not", "exists",
];
/// A longer line is data or minified code.
const MAX_LINE: usize = 300;
/// The lines that a signature may take before its body starts.
const MAX_SIGNATURE: usize = 16;

pub(super) struct Definition<'a> {
    pub name: &'a [u8],
    pub keyword: &'static str,
}

impl<'a> Definition<'a> {
    /// What a `line` with this `text` defines, if anything.
    #[inline]
    pub fn on(structure: &Structure, line: usize, text: &'a [u8], in_function: bool) -> Option<Self> {
        let language = structure.language;
        let found = match language.landmarks {
            _ if text.len() > MAX_LINE => None,
            Landmarks::None => None,
            Landmarks::Tables => table(text).filter(|_| !structure.shape(line).continues),
            Landmarks::Entries => entry(text),
            Landmarks::Keys => key(text),
            Landmarks::Definitions => match language.keywords {
                Keywords::Lisp => lisp_definition(text),
                Keywords::Sql => sql_definition(text),
                _ if may_define(text, in_function) => definition(structure, line, text, in_function),
                _ => None,
            },
        };
        found.filter(|found| !found.name.is_empty())
    }

    fn plain(name: &'a [u8]) -> Self {
        Definition { name, keyword: "" }
    }

    pub fn is_function(&self) -> bool {
        !TYPES.contains(&self.keyword)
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

/// The name that starts `text`, with its owner, as in `Pool.take` and Lua's `Pool:take`.
fn qualified_name(text: &[u8]) -> &[u8] {
    let mut len = first_name(text).len();
    while matches!(&text[len..], [b'.' | b':', next, ..] if len > 0 && is_name_byte(next)) {
        len += 1 + first_name(&text[len + 1..]).len();
    }
    &text[..len]
}

/// The name that ends `text`, with what qualifies it, as in `Pool::take`.
fn last_name(text: &[u8]) -> &[u8] {
    let text = text.trim_ascii_end();
    &text[text.len() - text.iter().rev().take_while(|byte| is_name_byte(byte) || b":.~".contains(byte)).count()..]
}

/// `[server]` or `[[bin]]`.
fn table(text: &[u8]) -> Option<Definition<'_>> {
    let name = text.strip_prefix(b"[")?.trim_start_with(|mark| mark == '[');
    Some(Definition::plain(&name[..name.find_byte(b']')?]))
}

/// `@article{reed2011,`
fn entry(text: &[u8]) -> Option<Definition<'_>> {
    let text = text.strip_prefix(b"@")?;
    let key = text[text.find_byteset(b"{(")? + 1..].trim_ascii_start();
    Some(Definition::plain(&key[..key.find_byteset(b", =})").unwrap_or(key.len())]))
}

/// A key or selector with nothing after it but the start of its value.
fn key(text: &[u8]) -> Option<Definition<'_>> {
    let opens_value = matches!(text, [.., b'{' | b'[' | b':']) && !matches!(text, [b'}' | b']', ..]);
    let name = text.trim_end_with(|mark| "{[:= ".contains(mark)).trim_start_with(|mark| "- ".contains(mark));
    let unquoted = match name {
        [b'"' | b'\'', inner @ .., b'"' | b'\''] => inner,
        _ => name,
    };
    opens_value.then_some(Definition::plain(unquoted))
}

/// `(defun fee (boat)` or `(define (fee boat)`.
fn lisp_definition(text: &[u8]) -> Option<Definition<'_>> {
    let mut words = text.strip_prefix(b"(def")?.split(|byte| b" ()[".contains(byte)).skip(1);
    let name = words.find(|word| !word.is_empty() && !word.starts_with(b"^"))?;
    (!text.starts_with(b"(default")).then_some(Definition::plain(name))
}

/// `CREATE TABLE IF NOT EXISTS boats (`
fn sql_definition(text: &[u8]) -> Option<Definition<'_>> {
    let mut words = text.split(|byte| b" (;".contains(byte)).filter(|word| !word.is_empty());
    words.next().filter(|first| first.eq_ignore_ascii_case(b"create"))?;
    words.find(|word| !is_one_of_in_any_case(word, SQL_KINDS)).map(Definition::plain)
}

/// Nearly every line is a statement, and this spares those the rest.
#[inline]
fn may_define(text: &[u8], in_function: bool) -> bool {
    let opens = matches!(text, [.., b'{' | b':']) || text.starts_with(b"def ");
    (opens || !in_function)
        && !text.ends_with(b";")
        && is_name_byte(&text[0])
        && !matches!(first_name(text), b"if" | b"else" | b"for" | b"while" | b"switch" | b"case")
}

fn definition<'a>(structure: &Structure, line: usize, text: &'a [u8], in_function: bool) -> Option<Definition<'a>> {
    if let Some(found) = by_keyword(text) {
        return Some(found);
    }
    let opens_function = text.ends_with(b"{") && (holds(text, "function") || holds(text, "=>"));
    if opens_function && let Some(found) = assigned_function(text) {
        return Some(found);
    }
    let may_be_signature = !in_function && structure.language.keywords != Keywords::Python;
    if may_be_signature { by_signature(structure, line, text) } else { None }
}

fn by_keyword(mut text: &[u8]) -> Option<Definition<'_>> {
    let keyword = loop {
        let word = first_name(text);
        text = &text[word.len()..];
        if let Some(&keyword) = FUNCTIONS.iter().chain(&TYPES).find(|keyword| keyword.as_bytes() == word) {
            break keyword;
        }
        if !is_one_of(word, MODIFIERS) {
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
    // MATLAB names the results first: `function depth = sound(line)`.
    let results = rest.find_byteset(b"=(").filter(|&at| keyword == "function" && rest[at] == b'=');
    if let Some(at) = results {
        rest = rest[at + 1..].trim_ascii_start();
    }
    let name = qualified_name(rest);
    // In C, `struct entry *find(...)` defines a function, and `struct entry first` a variable or parameter.
    let after = rest[name.len()..].trim_ascii_start();
    let is_use_of_type = ["struct", "enum", "union"].contains(&keyword)
        && !matches!(after, [] | [b'{' | b'<' | b'(' | b':' | b'/', ..])
        && !is_one_of(first_name(after), &["final", "implements", "where"]);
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
        return is_one_of(callee, TESTS).then(|| Definition::plain(&rest[..rest.find_byte(*quote).unwrap_or(0)]));
    }
    let (target, value) = [" = ", " <- ", ": "].into_iter().find_map(|sign| text.split_once_str(sign))?;
    let is_function = ["function", "async", "("].iter().any(|start| value.starts_with(start.as_bytes()));
    (is_function && !target.contains(&b'(')).then(|| Definition::plain(last_name(target)))
}

/// A name and parameters that a body follows, as in C and Java.
fn by_signature<'a>(structure: &Structure, line: usize, text: &'a [u8]) -> Option<Definition<'a>> {
    let head = &text[..text.find_byte(b'(')?];
    let name = last_name(head);
    if head.contains(&b'=')
        || name.contains(&b'.')
        || is_one_of(name, &FUNCTIONS)
        || is_one_of(first_name(text), STATEMENTS)
        || structure.shape(line).continues
    {
        return None;
    }
    let is_callback = || holds(text, "=>") || text.ends_with(b"-> {") || holds(text, "function");
    // A macro such as `TEST(pool, takes)` defines what its arguments name.
    let is_macro = name.len() == head.len() && !name.iter().any(u8::is_ascii_lowercase);
    let name = text.find_byte(b')').filter(|_| is_macro && !name.is_empty()).map_or(name, |end| &text[..=end]);
    (has_body(structure, line) && !is_callback()).then_some(Definition::plain(name))
}

/// Whether a brace opens a body after the parameters that start on the line `first`, and before any other statement.
fn has_body(structure: &Structure, first: usize) -> bool {
    let mut depth = 0;
    for line in (first..=structure.lines().count()).take(MAX_SIGNATURE) {
        let text = structure.line(line).trim_ascii();
        let goes_on = depth > 0 || text.starts_with(b"{") || structure.indent(line) > structure.indent(first);
        if text.is_empty() || (line > first && !goes_on) {
            return false;
        }
        for (at, byte) in text.iter().enumerate() {
            match byte {
                b'(' => depth += 1,
                b')' => depth -= 1,
                // `${` starts a variable, in shells and build files.
                b'{' if depth <= 0 && !text[..at].ends_with(b"$") => return true,
                b';' => return false,
                _ => {}
            }
        }
    }
    false
}
