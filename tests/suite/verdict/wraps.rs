//! `--ignore-wrap`.

mod languages;
mod parsers;

use blockdiff::Options;

use super::files;
use crate::support::{Case, Scratch};

const WRAP: &str = "--ignore-wrap";

/// Whether the library proves that two texts differ only in their wrapping.
fn is_rewrap(extension: &str, old: &str, new: &str) -> bool {
    let mut options = Options::default();
    options.ignore.wrap = true;
    Case { extension: extension.into(), ..Case::of(old, new) }.with_script(&options, |script| !script.differs())
}

#[test]
fn a_space_may_trade_places_with_a_soft_break() {
    let cases = [
        ("md", "We sail and\nwe sail\nand we sail\nuntil dawn.\n", "We sail and we sail and\nwe sail\nuntil dawn.\n"),
        ("md", "Rents fell by 9 % over the\nwinter.\n", "Rents fell by 9\n% over the winter.\n"),
        ("md", "Dial # and hold\nthe line.\n", "Dial # and\nhold the line.\n"),
        ("md", "- one two\n  three\n\n> four five\n> six\n", "- one\n  two three\n\n> four\n> five six\n"),
        ("md", "<!-- one two\nthree -->\n", "<!-- one\ntwo three -->\n"),
        ("md", "潮が満ちて\nきた。\n", "潮が\n満ちてきた。\n"),
        ("rst", "* one two\n  three\n\n.. four five\n", "* one\n  two three\n\n.. four\n   five\n"),
        ("yaml", "motto: >-\n  one two\n  three\n", "motto: >-\n  one\n  two three\n"),
        ("tex", "Type \\verb|cd logs| and\n\\verbose text.\n", "Type \\verb|cd logs|\nand \\verbose\ntext.\n"),
        ("toml", "sails = [1, 2]\n", "sails = [\n  1,\n  2\n]\n"),
        ("txt", "We sail on May 18. Be\nready.\n", "We sail on May\n18. Be ready.\n"),
        ("rst", "We sail - if\nwe can.\n", "We sail\n- if we can.\n"),
        ("txt", "one two three four five\n", "one two \nthree four \nfive\n"),
        ("txt", "one two\r\nthree\r\n", "one\r\ntwo three\r\n"),
        ("c", "draw(left, top,\n     wide, high);\n", "draw(\n  left, top,\n  wide, high);\n"),
        ("c", "/* one two\n * three */\n", "/* one\n * two three\n */\n"),
        ("py", "draw(left, top)\n# one two\n", "draw(left,\n     top)\n# one\n# two\n"),
        ("js", "if (ready) boats.map(launch).sort()\n", "if (ready)\n  boats\n    .map(launch)\n    .sort()\n"),
    ];
    for (extension, old, new) in cases {
        files(extension, old, new).pass(WRAP);
        files(extension, new, old).pass("--ignore-wrap --by char --no-moves");
        files(extension, old, new).view("--ignore-moves", 1);
    }
}

#[test]
fn a_break_that_means_something_counts() {
    // Each text is compared with itself after the break at `¦` became a space.
    let cases = [
        ("md", "1. Reef the sail¦2. Bail the boat\n"),
        ("md", "| Boat |\n|---|\n| Tern |¦| Gull |\n"),
        ("md", "```sh\ncd logs¦rm -r old\n```\n"),
        ("txt", "1. Reef the sail¦2. Bail the boat\n"),
        ("txt", "Things to do¦- Reef the sail\n"),
        ("md", "# Tides¦The sea rose.\n"),
        ("md", "Roses are red,  ¦violets are blue.\n"),
        ("md", "Roses are red,\\¦violets are blue.\n"),
        ("rst", "term¦ its meaning\n"),
        ("rst", "* Reef the¦sail\n"),
        ("rst", ".. note:: Reef the¦sail\n"),
        ("rst", "..¦note:: Reef the sail\n"),
        ("tex", "The sea rose. % why¦It fell.\n"),
        ("tex", "Type \\verb|ls| or \\verb*+cd¦logs+ first.\n"),
        ("tex", "Type \\lstinline[style=sh]{cd¦logs} first.\n"),
        ("tex", "Type \\mintinline{sh}|cd¦logs| first.\n"),
        ("yaml", "host: quay¦port: 22\n"),
        ("c", "tries = 0; //once more¦close(file);\n"),
        ("c", "#define LIMIT \\\n  40¦int depth;\n"),
        ("scss", "// colours¦a { top: 0; }\n"),
        ("rs", "let motto = \"slow and¦steady\";\n"),
        ("js", "words = /slow,¦steady/;\n"),
        ("c", "gap = '¦';\n"),
        ("yaml", "motto: |\n  slow and¦  steady\n"),
        ("yaml", "motto: >\n  slow\n    and¦    steady\n"),
        ("py", "left = 1¦top = 2\n"),
        ("js", "function f() {\n  return¦depth;\n}\n"),
        ("js", "count++¦total\n"),
        ("go", "depth := sound(line¦)\n"),
        ("sh", "cd logs¦rm -r old\n"),
        ("bat", "echo off¦del old\n"),
        ("gn", "config() {\n  depth = 3 # fathoms¦sound()\n}\n"),
        ("zig", "const motto =\n  \\\\slow and¦steady\n;\n"),
        ("md", "+++\ntitle = 'Tides'¦draft = true\n+++\n"),
        ("nim", "let depth = sound(line)¦report(depth)\n"),
    ];
    for (extension, text) in cases {
        let (broken, joined) = (text.replace('¦', "\n"), text.replace('¦', " "));
        files(extension, &broken, &joined).view(WRAP, 1);
        files(extension, &joined, &broken).view("--ignore-wrap --ignore-moves", 1);
    }
}

#[test]
fn only_space_that_was_there_may_become_a_break() {
    files("md", "It is 7.5 m deep.\n", "It is 7.\n5 m deep.\n").fail(WRAP, "m deep");
    files("css", "nav.open { top: 0; }\n", "nav\n.open { top: 0; }\n").fail(WRAP, "nav");
    files("html", "<p>depth(s)</p>\n", "<p>depth\n(s)</p>\n").fail(WRAP, "depth");
}

#[test]
fn other_white_space_needs_its_own_flag() {
    let cases = [
        ("md", "one two\nthree four\n", "one\ntwo three  four\n", "-b"),
        ("md", "one two\nthree\n\nfour\n", "one\ntwo three\n\n\nfour\n", "-B"),
        ("md", "one two\nthree\n\nfour\n", "one\ntwo three four\n", "-B"),
        ("md", "one two\nthree\n", "One\ntwo THREE\n", "-i"),
        ("md", "one two\nthree\n", "one\r\ntwo three\r\n", "--strip-trailing-cr"),
        ("c", "f(a, b);\ng();\n", "f(a,\n  b);\n    g();\n", "-w"),
    ];
    for (extension, old, new, flag) in cases {
        files(extension, old, new).view(WRAP, 1);
        files(extension, old, new).pass(&format!("{WRAP} {flag}"));
    }
    files("yaml", "host: quay\n\nport: 22\n", "host: quay port: 22\n").view("--ignore-wrap -B", 1);
}

#[test]
fn a_patch_drops_only_the_hunks_that_are_rewraps_in_the_whole_file() {
    let text = |prose: &str, commands: &str, last: &str| {
        let padding = "true\n".repeat(9);
        format!("{prose}\n\n```\n{padding}{commands}\n{padding}```\n\n{last}\n")
    };
    let (old, new) =
        (text("The tide\nturned.", "cd logs\nrm old", "Ebb."), text("The\ntide turned.", "cd logs rm old", "Flood."));
    let scratch = Scratch::new();
    scratch.write("old.md", old).write("new.md", new);
    let patch = scratch.blockdiff("-u --ignore-wrap old.md new.md").exits(1);
    assert!(patch.contains("+cd logs rm old") && patch.contains("+Flood.") && !patch.contains("tide"), "{patch}");
}
