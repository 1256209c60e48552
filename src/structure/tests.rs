//! Small texts of each family, line by line and byte by byte.

use super::{Family, Language, Region, Structure, language};
use crate::text::lines::LineIndex;

fn letter(region: Region) -> char {
    match region {
        Region::Blank => '_',
        Region::Prose => 'p',
        Region::Heading => 'h',
        Region::Code => 'c',
        Region::Comment => '#',
        Region::String => 's',
        Region::Verbatim => 'v',
    }
}

fn read<T>(name: &str, text: &str, look: impl FnOnce(&Structure) -> T) -> T {
    let (text, index) = (text.as_bytes(), LineIndex::new(text.as_bytes()));
    look(&Structure::new(text, &index, Language::of([name.as_bytes()], &[text])))
}

/// Each line starts with the letter of its region, and then `~` if the break before it is soft, or else a space.
#[track_caller]
fn assert_shapes(name: &str, lines: &[&str]) {
    let text: String = lines.iter().flat_map(|line| [line.get(2..).unwrap_or(""), "\n"]).collect();
    let found: Vec<String> = read(name, &text, |structure| {
        let marks =
            structure.shapes().iter().map(|shape| (letter(shape.region), if shape.is_soft { '~' } else { ' ' }));
        marks
            .zip(text.lines())
            .map(|((region, soft), line)| format!("{region}{soft}{line}").trim_end().into())
            .collect()
    });
    assert_eq!(found, lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>());
}

#[test]
fn markdown() {
    assert_shapes(
        "a.md",
        &[
            "h # Tides",
            "_",
            "p The sea",
            "p~rose by 40",
            "p~% today,  ",
            "p and fell.",
            "p - one",
            "p~  more",
            "p 2. two",
        ],
    );
    assert_shapes(
        "a.md",
        &[
            "v ```sh",
            "v cd build",
            "v ```",
            "_",
            "v | a |",
            "v |---|",
            "_",
            "v     indented",
            "_",
            "p > said",
            "p~> twice",
        ],
    );
    assert_shapes(
        "a.md",
        &[
            "# <!-- a",
            "#~note -->",
            "_",
            "v <p>free",
            "v~form</p>",
            "_",
            "v <pre>",
            "v kept</pre>",
            "_",
            "p ::: tip",
            "p Duck.",
        ],
    );
}

#[test]
fn other_markup() {
    assert_shapes(
        "a.rst",
        &[
            "h Tides",
            "h =====",
            "_",
            "p term",
            "p   meaning",
            "p~  and more::",
            "_",
            "v     code",
            "_",
            "v >>> 1",
            "v 1",
        ],
    );
    assert_shapes(
        "a.tex",
        &["h \\section{Tides}", "p The sea", "p~rose. % why", "p It fell.", "# % note", "v \\begin{verbatim}", "v x"],
    );
    assert_shapes(
        "a.adoc",
        &["h == Tides", "p The sea", "p~rose. +", "p It fell.", "p * item", "v ----", "v code", "v ----"],
    );
    assert_shapes(
        "a.org",
        &["h * Tides", "p The sea", "p~rose.", "v #+begin_src", "v code", "v #+end_src", "# # note"],
    );
    assert_shapes("a.txt", &["h CHAPTER ONE", "_", "p The sea", "p~rose.", "p - one", "p > said", "p~> twice"]);
}

#[test]
fn free_form_code() {
    assert_shapes("a.c", &["c f(a,", "c~  b); // why", "c g();", "#~/* one", "#~ * two */", "c~h();"]);
    assert_shapes("a.c", &["c #define A \\", "c   1", "c int a;", "c #endif", "_", "c int b;"]);
    assert_shapes(
        "a.rs",
        &["# /// One", "#~/// two", "# /// ```", "# /// a();", "# /// b();", "# /// ```", "c let s = \"a", "s b\";"],
    );
}

#[test]
fn code_whose_line_ends_end_statements() {
    assert_shapes(
        "a.py",
        &["c f(a,", "c~  b)", "c g()", "# r\"\"\"One", "#~:func:`two`", "# :param x: y\"\"\"", "c s = '''a", "s b'''"],
    );
    assert_shapes(
        "a.js",
        &["c return", "c a +", "c~b", "c~.c()", "c (d)", "c i++", "c if (a)", "c~b();", "c~if (a) b()", "c c"],
    );
    assert_shapes("a.go", &["c a.", "c~b(c,", "c~d", "c )", "c x", "c .y"]);
}

#[test]
fn strings_of_whole_lines() {
    assert_shapes(
        "a.sh",
        &["c cat <<-'EOF' # why", "s # text", "c EOF", "c echo it\\'s $((a << b))", "c read <<< word", "c ls"],
    );
    assert_shapes("a.yml", &["c - run: |", "s     # text", "_", "s     more", "c   name: a # b: |", "c     c"]);
}

#[test]
fn every_byte_has_a_region() {
    let cases = [
        ("a.c", "f(\"//\", '\"'); /* a */ g // b", "ccssssccsssccc#######ccc####"),
        ("a.c", "#if A // b", "vvvvvv####"),
        ("a.rs", "/* /* */ */r#\"a\"b\"#;", "###########ccssssssc"),
        ("a.js", "a=/[/]\"/;`b`", "ccsssssscsss"),
        ("a.js", "`a${f(`b`)}c`", "ssssccsssccss"),
        ("a.c", "#if 0\n#if A\n#endif\na\n#else\nb", "#####################vvvvvvc"),
        ("a.mk", "a \\\nb\nc", "cccvvcc"),
        ("a.csv", "5\" a,\"b\"\"\n\",c", "cccccsssssscc"),
        ("a.yml", "- it's: 'a\n b'", "ccccccccssssss"),
        ("a.yml", "if: a != ''\nb", "ccccccccccccc"),
        ("a.sh", "a#b '#' #c", "ccccsssc##"),
        ("a.tex", "5\\% a % b", "pppppp###"),
        ("a.md", "a <!-- b --> c", "pp##########pp"),
    ];
    for (name, text, expected) in cases {
        assert_eq!(
            read(name, text, |text| text.regions().iter().copied().map(letter).collect::<String>()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn the_name_gives_the_type_or_else_the_text() {
    let of = |name: &str, text: &str| Language::of([name.as_bytes()], &[text.as_bytes()]);
    assert_eq!(of("dir.c/NOTES.MD\t2024-05-01", "int a;").family, Family::Markdown);
    assert_eq!(of("src\\Makefile", "").family, Family::Code);
    let samples = [
        ("#!/usr/bin/env python3\n", &language::PYTHON),
        ("#!/bin/sh\n", Language::listed_as(b"sh").unwrap()),
        ("\\section{Tides}\n", &language::LATEX),
        ("int main() {\n  run();\n}\n", &language::BRACES),
        ("def run():\n    pass\n", &language::PYTHON),
        ("name: gateway\nport: 80\n", &language::YAML),
        ("1,2.5,3\n4,5.5,6\n", &language::LINES),
        ("let depth = sound(line)\nreport(depth)\n", &language::LINES),
        ("cd logs\nrm -r old\n", &language::LINES),
        ("tern\ngull\n", &language::LINES),
        ("# Tides\n\nThe sea rose.\n", &language::MARKDOWN),
        (".. note:: Tides\n\nThe sea rose.\n", &language::RST),
        ("The sea rose (twice)\nand fell.\n", &language::TEXT),
    ];
    for (text, expected) in samples {
        assert_eq!(of("c", text), expected, "{text}");
    }
}

#[test]
fn only_a_huge_word_is_cut_into_pieces() {
    let mut rng = fastrand::Rng::with_seed(6);
    let mut word = |len: usize| (0..len).map(|_| rng.lowercase()).collect::<String>();
    let ends = |text: &str, cuts_words| super::piece_ends(text.as_bytes(), cuts_words).collect::<Vec<_>>();
    for count in 150..200 {
        let words = (0..count).map(|_| word(9) + " ").collect::<String>();
        assert_eq!(ends(&words, true), ends(&words, false));
        let huge = ends(&(words + &word(5 * super::MAX_UNIT)), true);
        assert!(huge.windows(2).all(|two| two[1] - two[0] < 2 * super::MAX_UNIT), "{huge:?}");
    }
}

#[test]
fn an_abbreviation_ends_no_sentence() {
    let text = b"See Fig. 3, e.g. here. It is final. She said \"No.\" Ask Dr.";
    assert_eq!(super::sentence_ends(text).collect::<Vec<_>>(), [22, 35, 50]);
    assert!(!super::ends_sentence(text));
}
