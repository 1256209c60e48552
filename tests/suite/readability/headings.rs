//! A heading names what encloses the change, once.

use blockdiff::Options;

use super::case;
use crate::support::assert_has;

/// The headings of the view in which each `OLD` of `text` is replaced. Each `...` stands for many lines.
fn headings(extension: &str, text: &str) -> Vec<String> {
    let widened = |line: &str| match line.strip_suffix("...") {
        Some(margin) => (0..8).map(|count| format!("{margin}step{count}\n")).collect(),
        None => format!("{line}\n"),
    };
    let old: String = text.lines().map(widened).collect();
    let view =
        case(extension, &old, &old.replacen("OLD", "fresh", 1).replace("OLD", "novel")).view(&Options::default());
    view.lines().filter_map(|line| line.strip_prefix("@ ")).map(String::from).collect()
}

#[test]
fn code_stands_under_its_definitions() {
    let cases = [
        ("c", "int drain(void) {\n  FOR_EACH(pump, pumps) {\n    ...\n    run(OLD);\n  }\n}", "drain"),
        (
            "java",
            "class Lock {\n  void fill(int a,\n      int b) {\n    ...\n    go(OLD);\n  }\n}",
            "class Lock > fill",
        ),
        (
            "rs",
            "fn steer() {\n    match wind {\n        Gale(x) => {\n            ...\n            go(OLD);\n        }\n    }\n}",
            "fn steer",
        ),
        (
            "py",
            "class A:\n  def shut(s):\n    ...\nclass B:\n  def shut(s):\n    ...\n    go(OLD)",
            "class B > def shut",
        ),
        ("py", "def load():\n    ...\n\ndef stow():\n    go(OLD)", "def stow"),
        ("py", "def load():\n    \"\"\"\nSee the notes (below):\n    ...\n    \"\"\"\n    go(OLD)", "def load"),
        ("yml", "ports:\n  north:\n    ...\n    depth: OLD", "ports > north"),
    ];
    for (extension, text, heading) in cases {
        assert_eq!(headings(extension, text), [heading], "{text}");
    }
}

#[test]
fn prose_stands_under_its_section() {
    let cases = [
        ("md", "## Ropes\n\n````\n```\n# no heading\n```\n````\n\n...\n\nCoil the OLD line.", "Ropes"),
        ("rst", "Gulls\n^^^^^\n\nText.\n\nTerns\n^^^^^\n\n...\n\nThey dive for OLD fish.", "Terns"),
        ("rst", "Fees\n----\n\n===== =====\nboat  cost\n===== =====\n...\nyawl  OLD\n===== =====", "Fees"),
    ];
    for (extension, text, heading) in cases {
        assert_eq!(headings(extension, text), [heading], "{text}");
    }
}

#[test]
fn two_hunks_in_one_function_share_a_heading() {
    assert_eq!(headings("py", "def load():\n    go(OLD)\n    ...\n    stop(OLD)"), ["def load"]);
}

/// The headings above the changes of a Python class, whose method `load` loses a line far from its start.
fn headings_after_load_becomes(head: &str) -> Vec<String> {
    let steps: String = (0..8).map(|count| format!("        stow(crate{count})\n")).collect();
    let start = "class Hold:\n    def open(self):\n        lift(hatch)\n";
    let old = format!("{start}    def load(self):\n{steps}        ring(bell)\n        wait()\n");
    let new = format!("{start}{head}{steps}        wait()\n");
    let view = case("py", &old, &new).view(&Options::default());
    view.lines().filter_map(|line| line.strip_prefix("@ ")).map(String::from).collect()
}

#[test]
fn a_deletion_stands_only_under_definitions_that_are_still_there() {
    assert_eq!(headings_after_load_becomes("    def load(self):\n"), ["class Hold > def load"]);
    assert_eq!(headings_after_load_becomes("    def fill(self):\n"), ["class Hold", "class Hold > def fill"]);
    assert_eq!(headings_after_load_becomes(""), ["class Hold"]);
}

#[test]
fn a_move_names_the_section_that_it_came_from() {
    let moved = "Pilots board at the outer buoy in all weathers.\n\n";
    let arrival = "## Arrival\n\nCall the harbour office an hour before you reach the bar.\n\n";
    let fees = "## Fees\n\nDues are paid by the metre, and double in the regatta week.\n\n";
    let view = case("md", &[arrival, moved, fees].concat(), &[arrival, fees, moved].concat()).view(&Options::default());
    assert_has(&view, &["in \"Arrival\"", "in \"Fees\""]);
}
