//! What holds for every input.

use blockdiff::{FilePair, Input, Op, Options, Unit, render};
use proptest::prelude::*;
use unicode_width::UnicodeWidthStr;

use crate::support::{Case, UNITS, by, first, json, style, view, written};
use crate::{generate, invariants};

fn options() -> impl Strategy<Value = Options> {
    (0..3usize, prop::option::of(0..60usize)).prop_map(|(unit, min_move)| {
        let mut options = by(UNITS[unit]);
        options.min_move = min_move;
        options
    })
}

pub fn ignoring() -> impl Strategy<Value = Options> {
    (options(), prop::array::uniform8(prop::bool::weighted(0.25))).prop_map(|(mut options, flags)| {
        let ignore = &mut options.ignore;
        [
            ignore.case,
            ignore.space_change,
            ignore.all_space,
            ignore.blank_lines,
            ignore.trailing_cr,
            ignore.wrap,
            ignore.moves,
            _,
        ] = flags;
        options.find_moves = !flags[7];
        options
    })
}

fn is_safe_to_print(text: &str) -> bool {
    text.chars().all(|character| character == '\n' || !(character.is_control() || character == '\u{202e}'))
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<String>().replace(['·', '¶'], "")
}

proptest! {
    #![proptest_config(generate::config(600))]

    #[test]
    fn a_script_is_valid_and_always_the_same((old, new) in generate::anything(), options in ignoring()) {
        let case = Case::of(&old, &new);
        let script = case.with_script(&options, json);
        invariants::check(&script, &old, &new);
        prop_assert!(is_safe_to_print(&script));
        prop_assert_eq!(script, case.with_script(&options, json));
    }

    #[test]
    fn any_bytes_can_be_compared_as_text((old, new) in generate::anything(), options in options()) {
        let [old_input, new_input] = [&old, &new].map(|bytes| Input::new("", bytes).with_forced_text(true));
        let pairs = [FilePair::new(old_input, new_input).unwrap()];
        let script = blockdiff::compare(&pairs, &options).unwrap();
        invariants::check(&json(&script), &old, &new);
        let shown = view(&script, &style(false, None, None));
prop_assert!(is_safe_to_print(&shown), "{:?}", shown);
    }

    #[test]
    fn no_difference_is_silent((old, new) in generate::anything(), options in options()) {
        let (differs, shown) = Case::of(&old, &new).with_script(&options, |script| (script.differs(), view(script, &style(false, None, None))));
        prop_assert_eq!(differs, old != new);
        prop_assert_eq!(shown.is_empty(), old == new);
        prop_assert!(!shown.lines().next().is_some_and(|summary| summary.trim_end().ends_with(':')), "{}", shown);
    }

    #[test]
    fn the_view_holds_all_new_and_all_deleted_text((old, new) in generate::tame(), options in options()) {
        let (shown, deleted) = Case::of(&old, &new).with_script(&options, |script| {
            let deletions = first(script).edits().iter().filter(|edit| edit.op() == Op::Delete);
            let mut style = style(false, None, Some(usize::MAX));
            style.expand = true;
            (view(script, &style), deletions.flat_map(|edit| old[edit.old_bytes()].to_vec()).collect::<Vec<u8>>())
        });
        if shown.is_empty() || shown.contains("same text") || shown.starts_with("old.txt -> new.txt: re-wrapped") {
            return Ok(());
        }
        let is_text = |row: &&str| row.len() > 10 && !row[8..].starts_with("< [") && !row[8..].starts_with("> [") && !row.contains("dented ");
        let mut sides = [String::new(), String::new()];
        for row in shown.lines().skip_while(|line| !line.is_empty()).filter(is_text) {
            for (index, part) in row[10..].replace("-]", "[-").split("[-").enumerate() {
                let side = usize::from(index % 2 == 1 || row[8..10].contains('-'));
                sides[side].extend(part.chars().filter(|character| !character.is_ascii_digit() && !"{+}[<>]".contains(*character)));
            }
        }
        prop_assert_eq!(squeezed(&sides[0]), squeezed(str::from_utf8(&new).unwrap()), "{}", shown);
        // An old row holds more than was deleted, and the margins of a deletion are left out.
        let mut old_rows = sides[1].chars();
        let deleted = squeezed(str::from_utf8(&deleted).unwrap()).replace('/', "");
        prop_assert!(deleted.chars().all(|character| old_rows.any(|shown| shown == character)), "{}", shown);
    }

    #[test]
    fn no_column_overflows((old, new) in generate::wild(), options in ignoring(), width in 20..140usize, context in 0..4usize) {
        let style = style(false, Some(width), Some(context));
        let shown = Case::of(&old, &new).with_script(&options, |script| written(|out| render::side_by_side(first(script), &style, out)));
        prop_assert!(is_safe_to_print(&shown));
        for line in shown.lines() {
            prop_assert!(line.width() <= width, "{:?}", line);
            prop_assert!(line.split_once('│').is_none_or(|(left, _)| left.width() == (width - 3) / 2 + 1), "{:?}", line);
        }
    }

    #[test]
    fn rewrapping_is_ignored_on_request(seed: u64, margin in prop::sample::select(vec!["", "// ", "> ", "    # "])) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let words: Vec<String> = (0..60).map(|_| generate::word(&mut rng)).collect();
        let wrapped = |count: usize| words.chunks(count).map(|line| format!("{margin}{}\n", line.join(" "))).collect::<String>();
        let (case, mut options) = (Case::of(wrapped(11), wrapped(rng.usize(1..11))), by(Unit::Word));
        prop_assert!(case.view(&options).starts_with("old.txt -> new.txt: re-wrapped\n"), "{}", case.view(&options));
        options.ignore.wrap = true;
        prop_assert_eq!(case.view(&options), "");
    }
}
