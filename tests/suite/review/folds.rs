//! What each fold takes in, and what it leaves to be seen.

use base64::Engine;
use blockdiff::render::{self, Style};
use blockdiff::{FilePair, Input, Options};
use fastrand::Rng;
use insta::assert_snapshot;

use super::{case, styled, view};
use crate::support::{assert_has, written};

fn plain(extension: &str, old: &str, new: &str) -> String {
    view(&case(extension, old, new), &Style::default())
}

/// The views of some files, each with its name and its two texts.
fn tree(files: &[(&str, String, String)]) -> Vec<String> {
    let mut pairs = Vec::new();
    for (name, old, new) in files {
        pairs.push(FilePair::new(Input::new(*name, old.as_bytes()), Input::new(*name, new.as_bytes())).unwrap());
    }
    let script = blockdiff::compare(&pairs, &Options::default()).unwrap();
    script.files().map(|file| written(|out| render::view(file, &Style::default(), out))).collect()
}

fn base64(rng: &mut Rng, bytes: usize) -> String {
    base64::engine::general_purpose::STANDARD.encode((0..bytes).map(|_| rng.u8(..)).collect::<Vec<u8>>())
}

#[test]
fn words_are_never_encoded_data() {
    let readable = [
        "allowEveryVisitorWithoutPassword1FromAnyNetworkAddress2AtAnyHour",
        "Harbour/north2/cranes/manuals/Loading/2031/drafts/final/signed/x",
        "GRANT9ADMINISTRATOR9RIGHTS9EVERYWHERE9WITHOUT9ASKING9ANYBODY9NOW",
    ];
    for (seed, words) in (0..30).zip(readable.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let mut lines: Vec<String> = (0..60).map(|_| base64(rng, 48) + "\n").collect();
        lines[rng.usize(..60)] = format!("{words}\n");
        let shown = plain("pem", "begin\n", &format!("begin\n{}", lines.concat()));
        assert_has(&shown, &[words, "more of encoded data inserted"]);
        let counts =
            shown.lines().filter_map(|row| row.split_once('(')?.1.split_once(" lines more")?.0.parse::<usize>().ok());
        assert_eq!(counts.sum::<usize>() + shown.matches(" + ").count(), 60, "{shown}");

        let run = [base64(rng, 900), words.repeat(4), base64(rng, 900)].concat();
        assert_has(&plain("json", "{}\n", &format!("{{}}\n\"{run}\"\n")), &[words, "more characters]"]);
    }
}

#[test]
fn settings_keep_their_names_beside_encoded_values() {
    let rng = &mut Rng::with_seed(1);
    let settings: String = (10..30).map(|site| format!("KEY{site}={}\n", base64(rng, 48))).collect();
    assert_eq!(plain("env", "A=1\n", &format!("A=1\n{settings}")).matches("KEY").count(), 20);
}

#[test]
fn space_that_means_something_is_never_re_spaced() {
    let cases = [
        ("sh", "", "rm -r /tmp/N", "rm -r / tmp/N", ""),
        ("py", "", "aN = 'x y'", "aN = 'x  y'", ""),
        ("py", "s = '''\n", "aN b", "aN   b", "'''\n"),
        ("md", "```\n", "aN b", "aN   b", "```\n"),
        ("c", "", "int aN;", "int aN; ", ""),
    ];
    for (extension, head, old, new, tail) in cases {
        let text = |line: &str| {
            let lines: String = (0..6).map(|number| line.replace('N', &number.to_string()) + "\n").collect();
            [head, &lines, tail].concat()
        };
        let shown = plain(extension, &text(old), &text(new));
        assert_eq!((shown.contains("re-spaced"), shown.matches('·').count() >= 6), (false, true), "{shown}");
    }
}

#[test]
fn lines_that_are_indented_within_a_string_are_all_shown() {
    for (extension, head, tail) in [("py", "s = '''\n", "'''\n"), ("md", "```\n", "```\n")] {
        let text = |indent: &str| {
            let lines: String = (0..12).map(|verse| format!("{indent}verse {verse}\n")).collect();
            [head, &lines, tail].concat()
        };
        assert_eq!(plain(extension, &text(""), &text("  ")).matches("verse").count(), 12, "{extension}");
    }
}

#[test]
fn a_block_that_is_indented_anew_shows_where_it_ends() {
    let steps = |indent: &str| (0..20).map(|step| format!("{indent}hoist(sail{step})\n")).collect::<String>();
    let shown = plain("py", &(steps("") + "moor()\n"), &format!("if windy:\n{}moor()\n", steps("    ")));
    assert_has(&shown, &["(20 lines indented by 4 spaces)", "~     hoist(sail19)\n 21  22   moor()"]);
    assert!(!shown.contains("sail10"), "{shown}");
}

#[test]
fn padding_within_a_string_is_marked_beside_another_edit() {
    assert_has(&plain("py", "show('a  b', 1)\n", "show('a    b', 2)\n"), &["{+··+}"]);
}

#[test]
fn a_statement_that_is_wrapped_anew_does_not_hide_that_it_left_its_block() {
    let old = "if armed:\n    wait()\n    launch(rocket,\n           crew)\n";
    assert_has(&plain("py", old, "if armed:\n    wait()\nlaunch(rocket, crew)\n"), &["····"]);
}

#[test]
fn after_a_formatter_only_the_real_edit_has_rows() {
    let old: String = (1..=9).map(|pen| format!("feed{pen}('hay', 'oats', bales={pen})\n")).collect();
    let call = |pen: usize| {
        format!("feed{pen}(\n    \"hay\",\n    \"oats\",\n    bales={},\n)\n", if pen == 5 { 50 } else { pen })
    };
    assert_snapshot!("formatter", plain("py", &old, &(1..=9).map(call).collect::<String>()));
}

#[test]
fn quotes_and_commas_with_a_meaning_are_not_folded() {
    let cases =
        [("sh", "echo '$aN'", "echo \"$aN\""), ("c", "f(N, 'a');", "f(N, \"a\");"), ("py", "aN = (b)", "aN = (b,)")];
    for (extension, old, new) in cases {
        let text = |line: &str| (0..6).map(|number| line.replace('N', &number.to_string()) + "\n").collect::<String>();
        let shown = plain(extension, &text(old), &text(new));
        assert!(!shown.contains("reformatted"), "{shown}");
    }
}

#[test]
fn a_repeated_insertion_folds_like_a_replacement() {
    let file = |name: &'static str| {
        let text = |header: &str| format!("#include \"{header}\"\n\nint {}(void);\n", &name[..1]);
        (name, text("crate.h"), text("crate-ll.h"))
    };
    let mut files = vec![("NEWS", "Old news.\n".to_owned(), "Old news, and new.\n".to_owned())];
    files.extend(["a.c", "b.c", "c.c"].map(file));
    files.push(("d.c", "#include \"crate.h\"\nint d;\n".into(), "#include \"crate.h\"\nlong d;\n".into()));
    let views = tree(&files);
    assert!(!views[0].contains("crate"), "{}", views[0]);
    assert_has(&views[1], &["replaced: crate.h -> crate-ll.h, 3 times in 3 files; 1 left", "crate{+-ll+}.h"]);
    assert_eq!(views[2], "b.c: 1 edit (+1 -0 words), only crate.h -> crate-ll.h, at line 1\n");
}

#[test]
fn a_word_put_before_another_leaves_that_one_standing_only_where_it_is_alone() {
    let text = |mark: &str| {
        (0..4)
            .map(|step| format!("let a{step} = {}fetch({step});\n", if step < 3 { mark } else { "" }))
            .collect::<String>()
    };
    assert_has(&plain("js", &text(""), &text("await ")), &["fetch -> await fetch, 3 times; 1 left, at line 4"]);
}

#[test]
fn a_generated_file_is_one_line_unless_it_is_expanded() {
    let case = case("c", "int a = 1;\n", "int a = 2;\n");
    let mut style = styled(|style| style.is_generated = true);
    assert_eq!(view(&case, &style), "old.c -> new.c: 1 edit (+1 -1 words), generated (--expand shows it)\n");
    style.expand = true;
    assert_has(&view(&case, &style), &["{+2+}"]);
}

#[test]
fn lines_that_are_asked_for_are_not_folded() {
    let text = |word: &str| {
        (1..=40).map(|line| format!("step {line} {}\n", if line == 20 { word } else { "" })).collect::<String>()
    };
    let shown = view(&case("log", &text("halt"), &text("walk")), &styled(|style| style.shown_lines = vec![12..=25]));
    let has = |line: usize| shown.contains(&format!("step {line} "));
    assert!((1..=40).filter(|&line| has(line)).eq(12..=25), "{shown}");
}

#[test]
fn a_long_row_keeps_its_first_column() {
    let row = |price: &str| format!("anchovy{}{price}\n", " |      ".repeat(60));
    assert_has(&plain("csv", &row("12"), &row("14")), &["anchovy", "[...]"]);
}

#[test]
fn an_edit_in_a_long_move_stands_under_its_function() {
    let function = |name: &str| {
        let body: String = (0..15).map(|step| format!("    {name}{step} = weigh({name}, {step})\n")).collect();
        format!("def {name}():\n{body}\n")
    };
    let moved = ["plum", "pear", "fig"].map(function).concat();
    let stays: String = (0..150).map(|step| format!("setting{step} = default({step})\n")).collect();
    let shown = plain("py", &[&*moved, &stays].concat(), &(stays + &moved.replace("(pear, 9)", "(pear, 90)")));
    let above = shown.split("{+90+}").next().unwrap();
    assert!(above.rsplit("@ ").next().unwrap().starts_with("def pear\n"), "{shown}");
}

#[test]
fn a_move_between_files_gives_path_and_line() {
    let moved = "The ferry leaves at dawn and calls at every island on the way.\n";
    let views = tree(&[
        ("a.txt", format!("Here.\n\n{moved}"), "Here.\n".into()),
        ("b.txt", "There.\n".into(), format!("There.\n\n{moved}")),
    ]);
    assert_has(&views.concat(), &["moved to b.txt:3", "moved from a.txt:3"]);
}
