//! The formulas and tables of Markdown.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

use super::{Figures, Formula, ProseTable, TableSign};
use crate::structure::markdown::EXTENSIONS;
use crate::structure::{Structure, margin};
use crate::text;

pub(super) fn figures(structure: &Structure) -> Figures {
    let mut figures = Figures::default();
    let start = text::body_start(structure.text);
    let body = &structure.text[start..];
    let may_have_any = memchr::memchr2(b'$', b'|', body).is_some() || memchr::memmem::find(body, b"```math").is_some();
    if !may_have_any {
        return figures;
    }
    let Ok(source) = str::from_utf8(body) else { return figures };
    let mut is_in_math_fence = false;
    for (event, bytes) in Parser::new_ext(source, EXTENSIONS | Options::ENABLE_MATH).into_offset_iter() {
        let bytes = start + bytes.start..start + bytes.end;
        let formula = |tex: &str, is_display: bool| Formula { bytes: bytes.clone(), tex: tex.to_owned(), is_display };
        match event {
            // `$5-$10` are prices, and `$HOME/$USER` are variables.
            Event::InlineMath(_) if structure.text.get(bytes.end).is_some_and(u8::is_ascii_alphanumeric) => {}
            Event::InlineMath(tex) => figures.formulas.push(formula(&tex, false)),
            Event::DisplayMath(tex) => figures.formulas.push(formula(&tex, true)),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(kind))) if &*kind == "math" => {
                figures.formulas.push(formula("", true));
                is_in_math_fence = true;
            }
            Event::Text(tex) if is_in_math_fence => {
                if let Some(formula) = figures.formulas.last_mut() {
                    formula.tex += &tex;
                }
            }
            Event::End(_) => is_in_math_fence = false,
            Event::Start(Tag::Table(_)) => figures.tables.push(table(structure, bytes)),
            _ => {}
        }
    }
    figures
}

fn table(structure: &Structure, bytes: Range<usize>) -> ProseTable {
    let [head, last] = structure.lines().lines_of(&text::trimmed(structure.text, bytes));
    let mut table = ProseTable { lines: head..last + 1, has_head: true, ..ProseTable::default() };
    // The second line is the rule below the head.
    for line in (head..=last).filter(|&line| line != head + 1) {
        table.rows.push(line..line + 1);
        let start = structure.lines().range(line).start;
        let row = structure.line(line).trim_ascii_end();
        let quotation = margin::quotation_len(row);
        if quotation > 0 {
            table.signs.push((start..start + quotation, TableSign::Frame));
        }
        for at in memchr::memchr_iter(b'|', row).filter(|&at| !row[..at].ends_with(b"\\")) {
            let is_outer = at + 1 == row.len() || row[quotation..at].trim_ascii().is_empty();
            table.signs.push((start + at..start + at + 1, if is_outer { TableSign::Frame } else { TableSign::Border }));
        }
    }
    table
}
