//! The formulas, tables and symbols of LaTeX.

use std::ops::Range;

use bstr::ByteSlice;
use unicode_normalization::UnicodeNormalization;

use super::{Figures, Formula, Table, TableSign};
use crate::structure::Structure;
use crate::structure::latex::{Body, Content, Kind, Macros, Node, Parser, Role};
use crate::text;

/// The longer stands first.
const LIGATURES: [(&str, &str); 5] = [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("~", "\u{a0}")];
/// The names of the commands that set an accent, and the combining character of each.
const ACCENTS: [&str; 2] =
    ["'`^\"~.cvuHr", "\u{301}\u{300}\u{302}\u{308}\u{303}\u{307}\u{327}\u{30c}\u{306}\u{30b}\u{30a}"];

pub(super) fn figures(structure: &Structure) -> Figures {
    let mut figures = Figures::default();
    let mut parser = Parser::new(structure.text, Macros::default());
    while let Some(node) = parser.next() {
        node.walk(&mut |node| add(structure, node, &mut parser.macros, &mut figures));
    }
    figures
}

/// Returns whether what the node holds may have figures of its own.
fn add(structure: &Structure, node: &Node, macros: &mut Macros, figures: &mut Figures) -> bool {
    let text = structure.text;
    match node.kind {
        Kind::Formula { is_display } if node.is_closed() => {
            let tex = standalone(node, &macros.expand(&text[node.inner.clone()]));
            figures.formulas.push(Formula { bytes: node.bytes.clone(), tex, is_display });
            false
        }
        Kind::Environment(Body::Table) => {
            let is_apart = |table: &Table| figures.tables.last().is_none_or(|last| last.lines.end <= table.lines.start);
            let table = table(structure, node).filter(is_apart);
            figures.tables.extend(table);
            true
        }
        Kind::Command(Role::Symbol | Role::Accent) => {
            figures.symbols.extend(symbol(text, node).map(|symbol| (text::trimmed(text, node.bytes.clone()), symbol)));
            false
        }
        Kind::Command(Role::Item) if node.is_named("item") && node.arguments().is_empty() => {
            figures.symbols.push((text::trimmed(text, node.bytes.clone()), "•".to_owned()));
            false
        }
        Kind::Command(Role::Space) if node.name == b" " => {
            figures.symbols.push((node.bytes.clone(), " ".to_owned()));
            false
        }
        Kind::Text => {
            add_ligatures(text, node.bytes.clone(), &mut figures.symbols);
            false
        }
        Kind::Command(Role::Definition | Role::Address) | Kind::Argument(Content::Data) => false,
        Kind::Formula { .. } | Kind::Environment(Body::Picture) => false,
        _ => true,
    }
}

/// What a command for a symbol or an accent prints, if it is one of the common ones.
fn symbol(text: &[u8], command: &Node) -> Option<String> {
    let name = command.name.to_str().ok()?;
    if let [argument] = command.arguments() {
        let [names, marks] = ACCENTS;
        let mark = marks.chars().nth(names.find(name).filter(|_| name.len() == 1)?)?;
        let &[letter] = &text[argument.inner.clone()] else { return None };
        return letter.is_ascii_alphabetic().then(|| [char::from(letter), mark].into_iter().nfc().collect());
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

fn add_ligatures(text: &[u8], mut bytes: Range<usize>, symbols: &mut Vec<(Range<usize>, String)>) {
    while let Some(skipped) = text[bytes.clone()].find_byteset(b"-`'~") {
        bytes.start += skipped;
        let found = LIGATURES.into_iter().find(|(source, _)| text[bytes.clone()].starts_with(source.as_bytes()));
        let len = found.map_or(1, |(source, _)| source.len());
        symbols.extend(found.map(|(_, symbol)| (bytes.start..bytes.start + len, symbol.to_owned())));
        bytes.start += len;
    }
}

/// The `body` of a formula in an environment that sets its rows and gives them no numbers, which only TeX knows.
fn standalone(formula: &Node, body: &[u8]) -> String {
    let body = without_labels(&body.to_str_lossy());
    let environment = match formula.name {
        b"align" | b"flalign" | b"alignat" => ["\\begin{align*}", "\\end{align*}"],
        b"gather" | b"multline" => ["\\begin{gather*}", "\\end{gather*}"],
        b"eqnarray" | b"IEEEeqnarray" => ["\\begin{darray}{rcl}", "\\end{darray}"],
        _ => ["", ""],
    };
    environment.join(&body).replace("{split}", "{aligned}")
}

fn without_labels(mut tex: &str) -> String {
    let mut plain = String::new();
    while let Some((before, (_, after))) =
        tex.split_once("\\label{").and_then(|(before, label)| Some((before, label.split_once('}')?)))
    {
        plain += before;
        tex = after;
    }
    (plain + tex).replace("\\nonumber", " ").replace("\\notag", " ")
}

/// `None` unless it stands on lines of its own, and each row ends its last line.
fn table(structure: &Structure, node: &Node) -> Option<Table> {
    let (text, index) = (structure.text, structure.lines());
    let [first, last] = index.lines_of(&node.bytes);
    let mut table = Table { lines: first..last + 1, ..Table::default() };
    // The lines of the row so far, and the last line that a row may not start on.
    let mut row: Option<Range<usize>> = None;
    let mut taken = first;
    for child in node.body() {
        let bytes = text::trimmed(text, child.bytes.clone());
        if bytes.is_empty() {
            continue;
        }
        let [from, to] = index.lines_of(&bytes);
        let is_aside = matches!(child.kind, Kind::Comment | Kind::Command(Role::Rule));
        if !is_aside && from <= taken {
            return None;
        }
        match child.kind {
            _ if is_aside => table.signs.push((bytes, TableSign::Frame)),
            Kind::Command(Role::LineBreak) => {
                table.signs.push((bytes, TableSign::Frame));
                table.rows.push(row.take().map_or(from, |row| row.start)..to + 1);
                taken = to;
            }
            _ => {
                add_cell_signs(text, child, &mut table.signs);
                row = Some(row.map_or(from, |row| row.start)..to + 1);
            }
        }
    }
    table.rows.extend(row);
    let stands_alone = text::is_blank(&text[index.range(first).start..node.bytes.start])
        && matches!(text[node.bytes.end..index.range(last).end].trim_ascii(), [] | [b'%' | b'}', ..]);
    (stands_alone && table.rows.last()?.end <= last).then_some(table)
}

fn add_cell_signs(text: &[u8], node: &Node, signs: &mut Vec<(Range<usize>, TableSign)>) {
    match (node.kind, node.text_argument()) {
        (Kind::Sign, _) if text[node.bytes.start] == b'&' => signs.push((node.bytes.clone(), TableSign::Border)),
        (Kind::Command(Role::Span), Some(cell)) => {
            let columns = text[node.arguments()[0].inner.clone()].to_str_lossy().trim().parse().unwrap_or(1);
            signs.push((node.bytes.start..cell.inner.start, TableSign::Span(columns)));
            signs.push((cell.inner.end..node.bytes.end, TableSign::Frame));
        }
        _ => {}
    }
}
