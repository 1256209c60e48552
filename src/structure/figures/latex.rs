//! The formulas, tables and symbols of LaTeX.

use std::ops::Range;

use bstr::ByteSlice;
use unicode_normalization::UnicodeNormalization;

use super::{Figures, Formula, ProseTable, TableSign};
use crate::structure::Structure;
use crate::structure::latex::{Holds, Macros, NodeKind, Parser, ReadAs, TexNode, TexRole};
use crate::text;

/// The longer stands first.
const LIGATURES: [(&str, &str); 5] = [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("~", "\u{a0}")];

pub(super) fn figures(structure: &Structure) -> Figures {
    let mut figures = Figures::default();
    let mut parser = Parser::new(structure.text, Macros::default());
    while let Some(node) = parser.next() {
        node.walk(&mut |node| add(structure, node, &mut parser.macros, &mut figures));
    }
    figures
}

/// Returns whether what the node holds may have figures of its own.
fn add(structure: &Structure, node: &TexNode, macros: &mut Macros, figures: &mut Figures) -> bool {
    let text = structure.text;
    match node.kind {
        NodeKind::Formula { is_display } if node.is_closed() => {
            let tex = standalone(node, &macros.expand(&text[node.inner.clone()]));
            figures.formulas.push(Formula { bytes: node.bytes.clone(), tex, is_display });
            false
        }
        NodeKind::Environment(Holds::Table) => {
            let is_apart =
                |table: &ProseTable| figures.tables.last().is_none_or(|last| last.lines.end <= table.lines.start);
            let table = table(structure, node).filter(is_apart);
            figures.tables.extend(table);
            true
        }
        NodeKind::Command(TexRole::Symbol | TexRole::Accent) => {
            figures.symbols.extend(symbol(text, node).map(|symbol| (text::trimmed(text, node.bytes.clone()), symbol)));
            false
        }
        NodeKind::Command(TexRole::Item) if node.is_named("item") && node.arguments().is_empty() => {
            figures.symbols.push((text::trimmed(text, node.bytes.clone()), "•".to_owned()));
            false
        }
        NodeKind::Command(TexRole::Space) if node.name == b" " => {
            figures.symbols.push((node.bytes.clone(), " ".to_owned()));
            false
        }
        NodeKind::Text => {
            add_ligatures(text, node.bytes.clone(), &mut figures.symbols);
            false
        }
        NodeKind::Command(TexRole::Definition | TexRole::Address) | NodeKind::Argument(ReadAs::Data) => false,
        NodeKind::Formula { .. } | NodeKind::Environment(Holds::Picture) => false,
        _ => true,
    }
}

/// What a command for a symbol or an accent prints, if it is one of the common ones.
fn symbol(text: &[u8], command: &TexNode) -> Option<String> {
    let name = command.name.to_str().ok()?;
    if let [argument] = command.arguments() {
        let accent = combining_accent(name)?;
        let &[letter] = &text[argument.inner.clone()] else { return None };
        return letter.is_ascii_alphabetic().then(|| [char::from(letter), accent].into_iter().nfc().collect());
    }
    let symbol = match name {
        "&" | "%" | "#" | "_" | "$" | "{" | "}" => name,
        "ldots" | "dots" => "…",
        "ss" => "ß",
        "S" => "§",
        _ => return None,
    };
    Some(symbol.to_owned())
}

fn combining_accent(command: &str) -> Option<char> {
    Some(match command {
        "`" => '\u{300}',
        "'" => '\u{301}',
        "^" => '\u{302}',
        "~" => '\u{303}',
        "u" => '\u{306}',
        "." => '\u{307}',
        "\"" => '\u{308}',
        "r" => '\u{30a}',
        "H" => '\u{30b}',
        "v" => '\u{30c}',
        "c" => '\u{327}',
        _ => return None,
    })
}

fn add_ligatures(text: &[u8], bytes: Range<usize>, symbols: &mut Vec<(Range<usize>, String)>) {
    let mut at = bytes.start;
    while let Some(skipped) = text[at..bytes.end].find_byteset(b"-`'~") {
        at += skipped;
        match LIGATURES.into_iter().find(|(source, _)| text[at..bytes.end].starts_with(source.as_bytes())) {
            Some((source, symbol)) => {
                symbols.push((at..at + source.len(), symbol.to_owned()));
                at += source.len();
            }
            None => at += 1,
        }
    }
}

/// The `body` of a formula in an environment that sets its rows and gives them no numbers, which only TeX knows.
fn standalone(formula: &TexNode, body: &[u8]) -> String {
    let body = without_labels(&body.to_str_lossy());
    let tex = match formula.name {
        b"align" | b"flalign" | b"alignat" => format!("\\begin{{align*}}{body}\\end{{align*}}"),
        b"gather" | b"multline" => format!("\\begin{{gather*}}{body}\\end{{gather*}}"),
        b"eqnarray" | b"IEEEeqnarray" => format!("\\begin{{darray}}{{rcl}}{body}\\end{{darray}}"),
        _ => body,
    };
    tex.replace("{split}", "{aligned}")
}

fn without_labels(mut tex: &str) -> String {
    let mut plain = String::new();
    while let Some((before, label)) = tex.split_once("\\label{")
        && let Some((_, after)) = label.split_once('}')
    {
        plain += before;
        tex = after;
    }
    (plain + tex).replace("\\nonumber", " ").replace("\\notag", " ")
}

/// `None` unless it stands on lines of its own, and each row ends its last line.
fn table(structure: &Structure, node: &TexNode) -> Option<ProseTable> {
    let text = structure.text;
    let index = structure.lines();
    let [first, last] = index.lines_of(&node.bytes);
    let mut table = ProseTable { lines: first..last + 1, ..ProseTable::default() };
    // The lines of the row so far.
    let mut row: Option<Range<usize>> = None;
    // No row may start on the line of `\begin`, or on the one where the last row ended.
    let mut first_free_line = first + 1;
    for child in node.body() {
        let bytes = text::trimmed(text, child.bytes.clone());
        if bytes.is_empty() {
            continue;
        }
        if matches!(child.kind, NodeKind::Comment | NodeKind::Command(TexRole::Rule)) {
            table.signs.push((bytes, TableSign::Frame));
            continue;
        }
        let [from, to] = index.lines_of(&bytes);
        if from < first_free_line {
            return None;
        }
        row = Some(row.map_or(from, |row| row.start)..to + 1);
        if child.kind == NodeKind::Command(TexRole::LineBreak) {
            table.signs.push((bytes, TableSign::Frame));
            table.rows.extend(row.take());
            first_free_line = to + 1;
        } else {
            add_cell_signs(text, child, &mut table.signs);
        }
    }
    table.rows.extend(row);

    let starts_line = text::is_blank(&text[index.range(first).start..node.bytes.start]);
    let ends_line = matches!(text[node.bytes.end..index.range(last).end].trim_ascii(), [] | [b'%' | b'}', ..]);
    let has_no_row_beside_end = table.rows.last()?.end <= last;
    (starts_line && ends_line && has_no_row_beside_end).then_some(table)
}

fn add_cell_signs(text: &[u8], node: &TexNode, signs: &mut Vec<(Range<usize>, TableSign)>) {
    match (node.kind, node.text_argument()) {
        (NodeKind::Sign, _) if text[node.bytes.start] == b'&' => signs.push((node.bytes.clone(), TableSign::Border)),
        (NodeKind::Command(TexRole::Span), Some(cell)) => {
            let columns = text[node.arguments()[0].inner.clone()].to_str_lossy().trim().parse().unwrap_or(1);
            signs.push((node.bytes.start..cell.inner.start, TableSign::Span(columns)));
            signs.push((cell.inner.end..node.bytes.end, TableSign::Frame));
        }
        _ => {}
    }
}
