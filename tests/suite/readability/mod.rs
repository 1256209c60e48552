//! What a reader is shown: one test for each kind of fault that makes a view harder to read than a line diff.

mod code;
mod data;
mod headings;
mod prose;

use blockdiff::Options;

use crate::support::Case;

fn case(extension: &str, old: &str, new: &str) -> Case {
    Case { extension: extension.into(), ..Case::of(old, new) }
}

/// The rows of the view that have a sign, from that sign on.
fn signed_rows(extension: &str, old: &str, new: &str) -> String {
    const NUMBERS: usize = "123 123 ".len();
    let view = case(extension, old, new).view(&Options::default());
    let rows = view.lines().skip(1).filter(|row| !row.starts_with('@')).filter_map(|row| row.get(NUMBERS..));
    rows.filter(|row| !row.is_empty() && !row.starts_with(' ')).flat_map(|row| [row, "\n"]).collect()
}
