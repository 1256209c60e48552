//! What the summary says, in snapshots, and what holds for any input.

use blockdiff::Options;
use blockdiff::render::{self, Style};
use fastrand::Rng;
use insta::assert_snapshot;
use proptest::prelude::*;

use super::writer::{self, RUST};
use super::{expanded, summary};
use crate::generate;
use crate::properties::ignoring;
use crate::support::{Case, assert_has, json, style, written};

fn of_case(case: &Case, options: &Options, style: &Style) -> String {
    case.with_script(options, |script| written(|out| render::summary(script, style, out)))
}

/// Markdown with these headings. Each is followed by the text that its number stands for.
fn outline(headings: &[(&str, u64)]) -> String {
    let text = |seed| writer::UNTITLED.write(&writer::sections(&mut Rng::with_seed(seed), 1));
    headings.iter().map(|&(heading, seed)| format!("{heading}\n\n{}", text(seed))).collect::<Vec<_>>().join("\n")
}

fn of_outlines(old: &[(&str, u64)], new: &[(&str, u64)]) -> String {
    summary(&[("a.md", &outline(old), &outline(new))], &Style::default())
}

#[test]
fn of_the_fixtures() {
    let names =
        "manuscript latex sections-renumbered block-extracted forty-methods copy rewrapped-move total-rewrite chinese";
    let told = names.split(' ').map(|name| of_case(&Case::named(name), &Options::default(), &Style::default()));
    assert_snapshot!(told.collect::<Vec<_>>().join("\n"));
}

#[test]
fn in_colour_and_narrow() {
    let told = of_case(&Case::named("manuscript"), &Options::default(), &style(true, Some(44), None));
    assert_snapshot!(told.replace('\x1b', "␛"));
}

#[test]
fn numbers_and_levels() {
    let old = [("# 1 Aims", 1), ("# 2 Data", 2), ("# Option 1: Wait", 3), ("## Costs", 4), ("# Python 2", 5)];
    let new = [("# 2 Aims", 1), ("## 2 Data", 2), ("# Option 2: Wait", 3), ("# Costs", 4), ("# Python 3", 5)];
    assert_snapshot!(of_outlines(&old, &new));
}

#[test]
fn subsections_share_the_fate_of_their_parent() {
    let [moved, stayed] = [[("# Ports", 1), ("## North", 2)], [("# Tides", 3), ("## Neap", 4)]];
    let end = [("# Winds", 5), ("# Rain", 6)];
    let old = [&moved[..], &stayed, &end, &[("# Fog", 7), ("## Mist", 8)]].concat();
    let new = [&[("# Ice", 9), ("## Floes", 10), ("## Bergs", 11)][..], &stayed, &end, &moved].concat();
    assert_snapshot!(of_outlines(&old, &new));
}

#[test]
fn namesakes_are_told_apart() {
    let old = [("# Ports", 1), ("## Notes", 2), ("# Tides", 3), ("## Notes", 4), ("## Notes", 5)];
    assert_snapshot!(of_outlines(&old, &[old[0], old[2], old[3]]));
}

#[test]
fn a_heading_that_went_does_not_take_its_parents_name() {
    let told = of_outlines(
        &[("# Tides", 1), ("## Kinds", 2), ("### Neap", 3), ("### Spring", 4)],
        &[("# Tides", 5), ("### Neap", 3), ("### Spring", 4)],
    );
    assert_has(&told, &["* Tides   rewritten", "- Kinds   deleted, 96 words"]);
}

#[test]
fn a_passage_is_measured_by_what_it_kept() {
    let [mut old, mut new] = [(); 2].map(|()| outline(&[("# Ports", 1), ("# Tides", 2)]));
    let halves = [
        "The harbour master wrote down every ship that came in before dawn",
        "and sent the list to the customs house by noon.",
    ];
    old = old.replace("# Tides", &format!("{} {}\n\n# Tides", halves[0], halves[1]));
    new = format!("{} {}, with its flag and cargo, {}\n", new.trim_end(), halves[0], halves[1]);
    let told = summary(&[("a.md", &old.replacen(".\n\nThe harbour", ". The harbour", 1), &new)], &Style::default());
    assert_has(&told, &["+5 words; 22 words came from Ports"]);
}

#[test]
fn what_happened_to_many_is_said_once() {
    let functions = writer::sections(&mut Rng::with_seed(1), 16);
    let rest = [&functions[8..], &functions[6..8]].concat();
    let texts = [&functions[..], &rest, &functions[..6]].map(|functions| RUST.write(functions));
    let files = [("all.rs", &*texts[0], &*texts[1]), ("some.rs", "", &texts[2])];
    assert_snapshot!([Style::default(), expanded()].map(|style| summary(&files, &style)).join("\n"));
}

proptest! {
    #![proptest_config(generate::config(300))]

    #[test]
    fn any_difference_is_told_safely(
        (old, new) in generate::anything(),
        options in ignoring(),
        extension in prop::sample::select(&["md", "tex", "rst", "adoc", "org", "rs", "py", "yaml", "txt"][..]),
    ) {
        let case = Case { extension: extension.into(), ..Case::of(&old, &new) };
        let told = of_case(&case, &options, &Style::default());
        prop_assert_eq!(told.is_empty(), case.with_script(&options, |script| !script.differs()));
        prop_assert!(told.chars().all(|character| character == '\n' || !character.is_control()), "{:?}", told);

        // The summary's fields are all that it adds to a script.
        let parse = |text: String| serde_json::from_str::<serde_json::Value>(&text).unwrap();
        let mut full = parse(case.with_script(&options, |script| written(|out| render::json_with_summary(script, out))));
        prop_assert!(full.as_object_mut().unwrap().remove("replacements").is_some());
        prop_assert!(full["files"][0].as_object_mut().unwrap().remove("sections").is_some());
        prop_assert_eq!(full, parse(case.with_script(&options, json)));
    }
}
