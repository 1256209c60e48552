//! `--ignore-moves` on two files.

use super::files;
use crate::support::Scratch;

const MOVES: &str = "--ignore-moves";
const GUARD: &str = "    refuse_unless_the_harbour_master_agrees(ship, berth);\n";
const STAYS: &str =
    "    measure_the_draught_of_the_ship(ship, gauge);\n    enter_the_ship_in_the_register(ship, book);\n";

#[test]
fn whole_units_of_any_size_may_change_places() {
    let cases = [
        ("txt", "tern\ngull\nauk\n", "auk\ngull\ntern\n"),
        ("txt", "tern\ngull", "gull\ntern"),
        ("py", "import sys\n\nimport os\nimport re\n", "import os\nimport re\n\n\nimport sys\n"),
        ("md", "Go. Stop. Wait\nhere.\n\nRun.\n", "Wait\nhere. Go.\n\nRun. Stop.\n"),
        ("md", "1. Reef\n2. Bail\n", "1. Bail\n2. Reef\n"),
        (
            "rs",
            "impl A {\n    fn a() {\n    }\n\n    fn b() {\n    }\n}\n\nimpl B {\n    fn c() {\n    }\n}\n",
            "impl A {\n    fn a() {\n    }\n}\n\nimpl B {\n    fn c() {\n    }\n\n    fn b() {\n    }\n}\n",
        ),
    ];
    for (extension, old, new) in cases {
        for flags in ["", "--by char", "--min-move 500", "--ignore-wrap", "-w"] {
            files(extension, old, new).pass(&format!("{MOVES} {flags}"));
        }
        files(extension, old, new).view("--ignore-wrap", 1);
    }
}

#[test]
fn the_verdict_is_the_same_by_line_and_under_a_model() {
    let (old, new) = (format!("{GUARD}{STAYS}x;\n"), format!("x;\n{STAYS}{GUARD}"));
    files("c", &old, &new).pass("--ignore-moves --by line");
    let scratch = Scratch::new();
    scratch.write("old.c", &old).write("new.c", &new).write("other.c", new.replace('x', "y"));
    assert_eq!(scratch.blockdiff("--ignore-moves --model block-move old.c new.c").exits(0), "");
    scratch.blockdiff("--ignore-moves --model block-move old.c other.c").exits(1);
}

#[test]
fn a_clause_may_move_within_its_sentence() {
    let (first, second) = (
        "after the last of the fishing boats had come home to the harbour",
        "the keeper of the northern light climbed the stairs and lit his lamp",
    );
    files(
        "md",
        &format!("{first}, {second}, as he did each night of that winter.\n"),
        &format!("{second}, {first}, as he did each night of that winter.\n"),
    )
    .pass(MOVES);
}

#[test]
fn text_that_changes_its_region_counts_and_the_view_says_so() {
    let cases = [
        ("c", "/*\n", "*/\n", "was code and is now in a comment"),
        ("js", "help = `\n", "`;\n", "was code and is now in a string"),
        ("sh", "cat <<END\n", "END\n", "was code and is now in a string"),
        ("yml", "  help: |\n", "  steps:\n", "was code and is now in a string"),
        ("c", "#define OFF \\\n", "\n", "was code and is now in a block, directive or continued line"),
        ("sh", "echo \\\n", "\n", "was code and is now in a block, directive or continued line"),
        ("c", "#if 0\n", "#endif\n", "was code and is now in a comment"),
        ("js", "help = `${wide ? `\n", "` : ''}`;\n", "was code and is now in a string"),
        ("csv", "7,\"a note\n", "ends\",8\n", "was code and is now in a string"),
        ("yml", "help: 'a note\n", "  ends'\n", "was code and is now in a string"),
        ("rb", "help = \"\n", "\"\n", "was code and is now in a string"),
        ("pl", "=head1 Notes\n", "=cut\n", "was code and is now in a string"),
        ("ps1", "<#\n", "#>\n", "was code and is now in a comment"),
    ];
    for (extension, open, close, reason) in cases {
        let (old, new) = (format!("{open}{close}{STAYS}{GUARD}"), format!("{open}{GUARD}{close}{STAYS}"));
        files(extension, &old, &new).view(MOVES, 1);
        files(extension, &old, &new).fail("--ignore-moves --by line", reason);
    }
}

#[test]
fn prose_has_regions_too() {
    let (line, stays) =
        ("The harbour master refused us a berth.", "We sailed on to the north.\n\nThe wind dropped at dusk.\n");
    let cases = [
        ("rst", ".. notes\n", "   ", ""),
        ("tex", "\\iffalse\n", "", "\\fi\n"),
        ("org", "#+begin_comment\n", "", "#+end_comment\n"),
    ];
    for (extension, open, indent, close) in cases {
        let (old, new) =
            (format!("{open}{close}\n{stays}\n{indent}{line}\n"), format!("{open}{indent}{line}\n{close}\n{stays}"));
        files(extension, &old, &new).fail(MOVES, "refused us a berth");
    }
    files("md", "```\n<hr>\n```\n\n<div>\n", "```\n```\n\n<div>\n<hr>\n").fail(MOVES, "<hr>");
}

#[test]
fn a_clause_that_went_into_a_trailing_comment_counts() {
    let [select, join, filter] = [
        "SELECT name, tonnage, flag FROM ships -- every one",
        "JOIN berths ON berths.id = ships.berth_id AND berths.harbour = ships.harbour",
        "WHERE ships.sunk_at IS NULL AND berths.dredged = 1",
    ];
    let (old, new) = (format!("{select}\n{join}\n{filter}\n;\n"), format!("{select} {filter}\n{join}\n;\n"));
    files("sql", &old, &new).fail(MOVES, "ships.sunk_at");
}

#[test]
fn a_mark_that_moved_takes_other_text_with_it() {
    let end = "the end of the notes that the last harbour master left */\n";
    files("c", &format!("/*\n{end}{STAYS}"), &format!("/*\n{STAYS}{end}"))
        .fail(MOVES, "was code and is now in a comment");
}

#[test]
fn a_move_joins_no_statements() {
    let (guard, stays) = (GUARD.replace(';', ""), STAYS.replace(';', ""));
    files("py", &format!("{guard}{stays}"), &format!("{} {}", stays.trim_end(), guard.trim_start()))
        .fail(MOVES, "harbour_master");
}

#[test]
fn all_else_counts_unless_its_own_flag_is_given() {
    let cases = [
        ("a = 1\nb = 2\n", "b = 2\nA = 1\n", "-i"),
        ("a = 1\nb = 2\n", "b  = 2\na = 1\n", "-b"),
        ("a = 1\nb = 2\n", "  b=2\na = 1\n", "-w"),
        ("a = 1\nb = 2\n", "b = 2 \na = 1\n", "-Z"),
        ("a = 1\nb = 2\n", "b = 2\r\na = 1\r\n", "--strip-trailing-cr"),
        ("a = 1\r\nb = 2\n", "b = 2\r\na = 1\n", "--strip-trailing-cr"),
        ("a = 1\nb = 2\n", "a = 1\n\nb = 2\n", "-B"),
        ("a = 1\nb = 2\n# 1 May\n", "b = 2\na = 1\n# 2 May\n", "-I May"),
        ("a = f(1, 2)\nb = 2\n", "b = 2\na = f(1,\n      2)\n", "--ignore-wrap"),
    ];
    for (old, new, flag) in cases {
        files("py", old, new).view(MOVES, 1);
        files("py", old, new).pass(&format!("{MOVES} {flag}"));
    }
    files("md", "Go on. Stop.\n", "Go on.\n\nStop.\n").fail(MOVES, "¶");
    files("md", "The dose is\nlow. The risk is\nhigh.\n", "The dose is\nhigh. The risk is\nlow.\n").fail(MOVES, "high");
    files("txt", "tern\ngull\n", "gull\ntern\ngull\n").fail(MOVES, "gull");
}
