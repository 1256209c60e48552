//! What the summary and the proofs make of LaTeX.

use std::ops::Range;

use blockdiff::Options;
use blockdiff::render::{self, Style};

use crate::support::{Case, Scratch, assert_has, written};

fn case(old: &str, new: &str) -> Case {
    Case { extension: "tex".into(), old: old.into(), new: new.into() }
}

fn summary(old: &str, new: &str) -> String {
    let summary = case(old, new)
        .with_script(&Options::default(), |script| written(|out| render::summary(script, &Style::default(), out)));
    summary.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

#[test]
fn text_after_a_run_in_heading_is_text() {
    let paper =
        |verb: &str| format!("\\section{{Trial}}\n\\paragraph{{Outcome.}} The dye {verb} the growth of the weed.\n");
    assert_has(&summary(&paper("slowed"), &paper("hastened")), &["* Outcome. +1 -1 words"]);
}

#[test]
fn a_heading_may_be_wrapped() {
    let paper = |gap: &str| format!("\\section{{Where the silt{gap}comes from}}\nIt comes down the river.\n");
    assert_has(&summary(&paper(" "), &paper("\n")), &["~ Where the silt comes from only re-wrapped"]);
    let mut options = Options::default();
    options.ignore.wrap = true;
    assert!(!case(&paper(" "), &paper("\n")).with_script(&options, |script| script.differs()));
    assert!(case(&paper(" "), &paper("%\n")).with_script(&options, |script| script.differs()));
}

#[test]
fn a_wrapper_belongs_to_its_heading() {
    let paper = |name: &str| {
        format!(
            "\\section{{Aim}}\nWe want to know.\n\n\\hypertarget{{{name}}}{{%\n\\section{{{name}}}\\label{{{name}}}}}\n\nWe laid tiles on the mud.\n"
        )
    };
    let summary = summary(&paper("Tiles"), &paper("Traps"));
    assert_has(&summary, &["Traps was \"Tiles\"", "1 section unchanged"]);
}

#[test]
fn the_title_and_abstract_are_sections_that_end_by_themselves() {
    let paper = |[title, claim, rest]: [&str; 3]| {
        format!(
            "\\title{{On {title} mud}}\n\\begin{{abstract}}\nThe mud is {claim}.\n\\end{{abstract}}\nWe thank the {rest} for boots.\n\\section{{Aim}}\nTo know.\n"
        )
    };
    let old = paper(["grey", "deep", "warden"]);
    assert_has(&summary(&old, &paper(["black", "deep", "warden"])), &["* Title +1 -1"]);
    assert_has(&summary(&old, &paper(["grey", "soft", "warden"])), &["* Abstract +1 -1"]);
    assert_has(&summary(&old, &paper(["grey", "deep", "farmer"])), &["* (opening) +1 -1"]);
}

#[test]
fn text_that_is_taken_out_has_left_the_paper() {
    let paper = |[before, after]: [&str; 2]| {
        format!(
            "\\section{{Aim}}\nWe want to know.\n\n{before}Nobody has ever measured it here.{after}\n\nSo we did.\n"
        )
    };
    let printed = paper(["", ""]);
    for marks in [["% ", ""], ["\\iffalse\n", "\n\\fi"], ["\\begin{comment}\n", "\n\\end{comment}"]] {
        assert_has(&summary(&printed, &paper(marks)), &["-6 words; 6 words commented out"]);
        assert_has(&summary(&paper(marks), &printed), &["+6 words; 6 words no longer a comment"]);
    }
    let noted = |note: &str| paper(["", &format!(" % {note}")]);
    assert_has(&summary(&noted("ask first"), &noted("checked")), &["only comments changed"]);
}

#[test]
fn includes_are_the_sections_of_a_main_file() {
    let main = |names: &[&str]| {
        super::document("", &names.iter().map(|name| format!("\\input{{{name}}}\n")).collect::<String>())
    };
    assert_has(&summary(&main(&["aim", "method", "end"]), &main(&["aim", "end"])), &["- \\input{method} deleted"]);
}

#[test]
fn a_patch_does_not_prove_a_move_out_of_a_condition() {
    let lines =
        |numbers: Range<usize>| numbers.map(|at| format!("This is line {at} of the text.\n")).collect::<String>();
    let paper = |[inside, outside]: [&str; 2]| {
        format!(
            "\\iffalse\n{}\n{inside}{}\\fi\n{}\n{outside}{}",
            lines(0..9),
            lines(9..12),
            lines(12..15),
            lines(15..20)
        )
    };
    let moved = "Nobody has ever measured the depth of the mud in this estuary.\n\n";
    let scratch = Scratch::new();
    scratch.write("old.tex", paper([moved, ""])).write("new.tex", paper(["", moved]));
    let run = scratch.shell("diff -U5 old.tex new.tex > patch; rm *.tex; blockdiff --ignore-moves < patch");
    assert_has(&run.exits(1), &["the hunks do not show whether"]);
}
