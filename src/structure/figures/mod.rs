//! The formulas and tables within prose, for a renderer that typesets them. Pictures are not among these "figures".

mod latex;
mod markdown;
#[cfg(test)]
mod tests;

use std::ops::Range;

use bstr::ByteSlice;

use super::{Family, Structure};

/// Each list is in reading order.
#[derive(Debug, Default)]
pub(crate) struct Figures {
    pub formulas: Vec<Formula>,
    pub tables: Vec<ProseTable>,
    /// The commands and ligatures of LaTeX that print a character, such as `\"o` and `---`.
    pub symbols: Vec<(Range<usize>, String)>,
}

#[derive(Debug)]
pub(crate) struct Formula {
    /// With its delimiters.
    pub bytes: Range<usize>,
    /// What it typesets, in LaTeX that needs none of the document's macros, labels or numbers.
    pub tex: String,
    pub is_display: bool,
}

/// A table that takes whole lines, and whose rows do.
#[derive(Debug, Default)]
pub(crate) struct ProseTable {
    /// Its lines. Those that lie in no row hold rules and the like.
    pub lines: Range<usize>,
    /// The lines of each row.
    pub rows: Vec<Range<usize>>,
    /// Whether the first row names the columns.
    pub has_head: bool,
    /// The bytes of its rows that are no part of a cell's text.
    pub signs: Vec<(Range<usize>, TableSign)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TableSign {
    /// It stands between two cells.
    Border,
    /// It makes its cell take this many columns.
    Span(usize),
    /// Any other, such as the end of a row.
    Frame,
}

impl Structure<'_> {
    pub fn figures(&self) -> Figures {
        match self.language.family {
            Family::Markdown => markdown::figures(self),
            Family::Latex => latex::figures(self),
            Family::Rst => Figures { formulas: math_roles(self.text), ..Figures::default() },
            _ => Figures::default(),
        }
    }
}

/// reStructuredText's ``:math:`x` ``.
fn math_roles(text: &[u8]) -> Vec<Formula> {
    const ROLE: &str = ":math:`";
    let mut formulas: Vec<Formula> = Vec::new();
    for start in text.find_iter(ROLE) {
        let rest = &text[start + ROLE.len()..];
        let Some(len) = rest.find_byte(b'`') else { break };
        let tex = &rest[..len];
        let overlaps_last = formulas.last().is_some_and(|last| start < last.bytes.end);
        if !overlaps_last && !tex.contains_str("\n\n") {
            let bytes = start..start + ROLE.len() + len + 1;
            formulas.push(Formula { bytes, tex: tex.to_str_lossy().into_owned(), is_display: false });
        }
    }
    formulas
}
