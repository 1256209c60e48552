//! Text that does not run from left to right.

use unicode_segmentation::UnicodeSegmentation;

use super::run::{DOWNWARD, GlyphRun, is_same_size};
use crate::text::{self, needs_no_space_beside};

/// Whether a character is read from right to left. Numbers are read from the left in any script.
pub(super) fn is_read_from_right(sign: char) -> bool {
    text::is_right_to_left(sign) && !sign.is_numeric()
}

pub(super) fn reversed(text: &str) -> String {
    text.graphemes(true).rev().collect()
}

/// A line in the order in which it is read, given the order in which it stands from the left.
pub(super) fn in_reading_order(line: &str) -> String {
    let is_read_from_left = |sign: char| sign.is_alphanumeric() && !is_read_from_right(sign);
    let count = |holds: &dyn Fn(char) -> bool| line.chars().filter(|&sign| holds(sign)).count();
    if count(&is_read_from_right) > count(&is_read_from_left) {
        with_reversed(&reversed(line), is_read_from_left, is_read_from_right)
    } else {
        with_reversed(line, is_read_from_right, is_read_from_left)
    }
}

/// Reverses each stretch that starts and ends with an `inner` sign, and has no `outer` one.
fn with_reversed(text: &str, is_inner: impl Fn(char) -> bool, is_outer: impl Fn(char) -> bool) -> String {
    let mut result = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(start) = rest.find(&is_inner) {
        result += &rest[..start];
        rest = &rest[start..];
        let stretch = rest[..rest.find(&is_outer).unwrap_or(rest.len())].trim_end_matches(|sign| !is_inner(sign));
        result += &reversed(stretch);
        rest = &rest[stretch.len()..];
    }
    result + rest
}

/// Turns the characters of a page whose lines run downward, where the file only sets them one below the other.
pub(super) fn turn_columns(runs: &mut [GlyphRun]) {
    let is_character = |run: &GlyphRun| run.turns == 0 && run.text.chars().count() == 1;
    let is_stacked = |pair: &[GlyphRun]| {
        let [upper, lower] = pair else { return false };
        let drop = (lower.baseline - upper.baseline) / upper.size;
        let is_below = (lower.left - upper.left).abs() < upper.size / 4.0 && (0.8..1.3).contains(&drop);
        let is_ideograph = is_character(upper) && upper.text.starts_with(needs_no_space_beside);
        is_ideograph && is_character(lower) && is_below && is_same_size(upper.size, lower.size)
    };
    let are_most_stacked = 2 * runs.windows(2).filter(|pair| is_stacked(pair)).count() > runs.len();
    if !are_most_stacked {
        return;
    }
    /// In ems: where the baseline of an ideograph lies below its top, and that of turned Latin beside its left edge.
    const ASCENT: f32 = 0.88;
    const DESCENT: f32 = 1.0 - ASCENT;
    for run in runs.iter_mut().filter(|run| is_character(run) && !run.text.is_ascii()) {
        let top = run.baseline - ASCENT * run.size;
        run.baseline = -(run.left + DESCENT * run.size);
        run.left = top;
        run.right = top + run.size;
        run.turns = DOWNWARD;
    }
}
