//! The figures of small texts.

use super::{Figures, TableSign};
use crate::structure::{Language, Structure};
use crate::text::lines::LineIndex;

fn figures(name: &str, text: &str) -> Figures {
    let index = LineIndex::new(text.as_bytes());
    Structure::new(text.as_bytes(), &index, Language::of([name.as_bytes()], &[])).figures()
}

fn formulas(name: &str, text: &str) -> Vec<String> {
    figures(name, text).formulas.into_iter().map(|formula| formula.tex.trim().to_owned()).collect()
}

#[test]
fn prices_and_code_are_no_formulas() {
    let text = "From $5-$10, `$a$` and $b$.\n\n$$\nc\n$$\n\n```math\nd\n```\n";
    assert_eq!(formulas("a.md", text), ["b", "c", "d"]);
    assert_eq!(formulas("a.rst", "So :math:`a` and `b`."), ["a"]);
}

#[test]
fn a_formula_needs_none_of_its_document() {
    let text = "\\newcommand{\\h}[1]{h_{#1}}\n$\\h{2}$ % $a$\n\\begin{align}a&=b\\label{c}\\end{align}\n";
    assert_eq!(formulas("a.tex", text), ["h_{2}", "\\begin{align*}a&=b\\end{align*}"]);
}

#[test]
fn rows_take_whole_lines() {
    let text = "\\begin{tabular}{ll}\n\\hline\n\\multicolumn{2}{c}{a} \\\\ \\hline\nb &\n c\n\\end{tabular}\n";
    let table = &figures("a.tex", text).tables[0];
    assert_eq!((&table.lines, &table.rows[..]), (&(1..7), &[3..4, 4..6][..]));
    let signs = table.signs.iter().filter(|(_, sign)| *sign != TableSign::Frame);
    assert_eq!(signs.map(|(bytes, _)| &text[bytes.clone()]).collect::<Vec<_>>(), ["\\multicolumn{2}{c}{", "&"]);
    assert!(figures("a.tex", "\\begin{tabular}{l}\na \\\\ b\n\\end{tabular}\n").tables.is_empty());
}
