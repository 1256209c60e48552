//! What is said of PDFs beside their text.

use foldhash::HashSet;

use super::pages::Flaw;
use super::{PdfReading, headings};
use crate::pair::Pair;

/// The running heads whose words changed. One that only repeats a heading changes with the layout, and is left out.
pub(in crate::input) fn changed_heads(readings: Pair<&PdfReading>) -> Option<String> {
    let lone = Pair::from_fn(|side| {
        let others: HashSet<&String> = readings[side.other()].heads.iter().collect();
        let is_heading = |head: &str| readings[side].headings.contains(&headings::key(head));
        let heads = readings[side].heads.iter().filter(|head| !others.contains(head) && !is_heading(head));
        heads.map(|head| format!("\"{head}\"")).collect::<Vec<_>>()
    });
    let Pair { old, new } = lone.map(first_few);
    match (old.is_empty(), new.is_empty()) {
        (true, true) => None,
        (true, false) => Some(format!("running head added: {new}")),
        (false, true) => Some(format!("running head removed: {old}")),
        (false, false) => Some(format!("running head changed: {old} -> {new}")),
    }
}

/// A dictionary has another head on every page.
fn first_few(heads: Vec<String>) -> String {
    const MAX_NAMED: usize = 6;
    match heads.split_at_checked(MAX_NAMED) {
        Some((named, rest)) if !rest.is_empty() => format!("{} and {} more", named.join(", "), rest.len()),
        _ => heads.join(", "),
    }
}

pub(super) fn flaws(flaws: &[(usize, Flaw)], name: &str) -> Vec<String> {
    let kinds = [
        (Flaw::Damaged, "damaged, so text may be missing", "get another copy"),
        (Flaw::NoText, "skipped, for having no text", "if it is a scan, run OCR on it"),
        (Flaw::Unmapped, "skipped, as the text cannot be mapped to letters", "run OCR on it"),
        (Flaw::PartlyUnmapped, "some signs cannot be mapped to letters", "a change among those is not seen"),
    ];
    let remark = |(wanted, what, advice): (Flaw, &str, &str)| {
        let pages: Vec<usize> = flaws.iter().filter(|(_, flaw)| *flaw == wanted).map(|(page, _)| *page).collect();
        (!pages.is_empty()).then(|| format!("{name}, {}: {what}; {advice}", listed(&pages)))
    };
    kinds.into_iter().filter_map(remark).collect()
}

/// Such as `pages 2, 5-7`.
fn listed(pages: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let ranges: Vec<String> = pages.chunk_by(|one, next| one + 1 == *next).map(range).collect();
    format!("page{} {}", if pages.len() > 1 { "s" } else { "" }, ranges.join(", "))
}
