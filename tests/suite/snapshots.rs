//! What each renderer prints.

use blockdiff::render::{self, Patch, Style};
use blockdiff::{Options, Unit};
use insta::assert_snapshot;

use crate::support::{Case, by, first, fixtures, json, style, view, written};

fn readable(colored: String) -> String {
    colored.replace('\x1b', "␛")
}

#[test]
fn view_of_each_fixture() {
    let cases = std::fs::read_dir(fixtures().join("cases"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    for name in cases.chain(["manuscript".into()]) {
        assert_snapshot!(name.clone(), Case::named(&name).view(&Options::default()));
    }
}

#[test]
fn view_with_an_empty_side() {
    let text = "One line.\n\nAnd another.\n";
    assert_snapshot!([Case::of("", text), Case::of(text, "")].map(|case| case.view(&Options::default())).join("\n"));
}

#[test]
fn view_by_line_and_by_char() {
    assert_snapshot!("by-line", Case::named("edited-move").view(&by(Unit::Line)));
    let case = Case::of(
        "We recieve the colour samples on Monday.\nlet foo_bar = 1;\n",
        "We receive the color swatches by Friday.\nlet foo_baz = 1;\n",
    );
    assert_snapshot!("by-char", case.view(&by(Unit::Char)));
}

#[test]
fn view_in_colour_and_wrapped() {
    let colored = |case: Case| {
        readable(case.with_script(&Options::default(), |script| view(script, &style(true, Some(60), Some(0)))))
    };
    assert_snapshot!("colour", colored(Case::named("edited-move")));
    assert_snapshot!("emphasis", colored(Case::of("let foo_bar = 1;\n", "let foo_baz = 1;\n")));
}

#[test]
fn view_of_invisible_differences() {
    let old = "\tindent\ntrailing\nno break\nzerowidth\ntwo words\npayment\nsplit here\nsafe\n";
    let new = "    indent\ntrailing \nno\u{a0}break\nzero\u{200b}width\ntwo  words\npаyment\nsplit\n\nhere\nsafe\x1b[2J\u{202e}\n";
    assert_snapshot!([Unit::Word, Unit::Line].map(|unit| Case::of(old, new).view(&by(unit))).join("\n"));
}

#[test]
fn view_without_moves() {
    let mut options = Options::default();
    options.ignore.moves = true;
    assert_snapshot!(Case::named("edited-move").view(&options));
}

#[test]
fn side_by_side() {
    let columns = |name: &str, width| {
        Case::named(name).with_script(&Options::default(), |script| {
            written(|out| render::side_by_side(first(script), &style(false, Some(width), None), out))
        })
    };
    assert_snapshot!("columns", columns("manuscript", 120));
    assert_snapshot!("columns-wide-characters", columns("japanese", 70));
    assert_snapshot!("columns-code", columns("function-reindented", 140));
    assert_snapshot!("columns-too-narrow", columns("edited-move", 36));
}

#[test]
fn script_counts_and_patch() {
    let case = Case::named("edited-move");
    assert_snapshot!("json", case.with_script(&Options::default(), json));
    assert_snapshot!(
        "stat",
        case.with_script(&Options::default(), |script| written(|out| render::stat(script, &Style::default(), out)))
    );
    let case = Case::named("pure-move");
    assert_snapshot!(
        "patch",
        written(|out| Patch::new(&case.pairs(), &Options::default()).unwrap().write(0, &Style::default(), out))
    );
}
