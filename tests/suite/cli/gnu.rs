//! GNU diff's flags, against the real program.

use fastrand::Rng;

use crate::support::{Case, Scratch, assert_has};

#[track_caller]
fn assert_agree(scratch: &Scratch, args: &str) {
    let [ours, theirs] =
        ["blockdiff", "diff"].map(|program| scratch.shell(&format!("LC_ALL=C.UTF-8 {program} {args}")));
    assert_eq!((ours.code, ours.out, ours.err.is_empty()), (theirs.code, theirs.out, theirs.err.is_empty()), "{args}");
}

/// Shell commands that make up to two levels of files, links, FIFOs and directories.
fn tree(root: &str, depth: usize, rng: &mut Rng) -> String {
    let entry = |name: &str| {
        let path = format!("'{root}/{name}'");
        match rng.usize(..12) {
            0..4 => format!("echo {} > {path};", rng.usize(..2)),
            4 => format!(": > {path};"),
            5 => format!("ln -s {} {path};", ["nowhere", "a.c"][rng.usize(..2)]),
            6 => format!("mkfifo {path};"),
            7..10 if depth < 2 => tree(&format!("{root}/{name}"), depth + 1, rng),
            _ => String::new(),
        }
    };
    format!("mkdir '{root}';{}", [".hidden", "a.c", "b]", "d", "é.h"].map(entry).concat())
}

#[test]
fn generated_trees_get_the_same_sentences_and_status() {
    for seed in 0..25 {
        let (scratch, mut rng) = (Scratch::new(), Rng::with_seed(seed));
        scratch.write("list", "*.c\n\nd \n").shell(&(tree("a", 0, &mut rng) + &tree("b", 0, &mut rng))).exits(0);
        for flags in ["", "-r", "-rs", "-rN", "-N", "-rP", "-rs --no-dereference", "-r -x '?.[ch]'", "-r -X list"] {
            assert_agree(&scratch, &format!("-q {flags} a b"));
        }
    }
}

#[test]
fn wildcards_skip_the_same_names() {
    let scratch = Scratch::new();
    for name in ["é.txt", "a1", "a]", "x{y", "-n", "b\\c", ".dot"] {
        scratch.write(format!("a/{name}"), "1\n").write(format!("b/{name}"), "2\n");
    }
    for pattern in ["?.txt", "[é].txt", "a[\\]]", "x\\{y", "**/a1", "-n", "b\\\\c", "[!a]*", "a[[:digit:]]", "*", "a["]
    {
        assert_agree(&scratch, &format!("-rq -x '{pattern}' a b"));
    }
}

#[test]
fn patches_are_the_same_in_every_format() {
    let old = "# built on Monday\nint fill(void)\n{\n\ta;\n\tb;\n\tc;\n\td;\n\te;\n\tf;\n\tg;\n\th;\n\ti;\n\tj;\n}\n";
    let versions = [
        old.replace("Monday", "Friday"),
        old.replace("Monday", "Friday").replace("\ti;", "\tI;"),
        old.replace("\tf;\n", "\tf; \t\n"),
        old.replace("\te;\n", "").replace("\ti;\n", "\ti;\n\tk;\n"),
        old.trim_end().to_owned(),
        String::new(),
    ];
    let formats = ["-u", "-c", "-C1", "--normal", "-up", "-p", "-du", "--unified", "--context", "-U1 -F '^{'"];
    for new in versions {
        let scratch = Scratch::of(&Case::of(old, new));
        formats.iter().for_each(|format| assert_agree(&scratch, &format!("{format} -L x -L y old new")));
        for flags in ["-Z", "-I '^# built'", r"-I '\(Mon\|Fri\)day$' -I '[ik];'", "-I 'a+'"] {
            assert_agree(&scratch, &format!("-u {flags} -L x -L y old new"));
        }
    }
}

#[test]
fn a_minimal_patch_changes_as_few_lines() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let [old, new] = [0, 1].map(|_| (0..60).map(|_| format!("{}\n", rng.usize(..5))).collect::<String>());
        let scratch = Scratch::of(&Case::of(old, &new));
        let [ours, theirs] =
            ["blockdiff", "diff"].map(|program| scratch.shell(&format!("{program} -du old new | grep -c '^[-+]'")).out);
        assert_eq!(ours, theirs);
        assert_eq!(scratch.shell("blockdiff -dc old new | patch -s -o - old").out, new);
    }
}

#[test]
fn a_flag_may_be_bare_or_have_its_value_after_a_space() {
    let scratch = Scratch::of(&Case::of("1\n2\n3\n4\n5\n", "1\n2\nthree\n4\n5\n"));
    let shown = |args: &str| scratch.blockdiff(args).exits(1);
    assert_eq!(shown("--color old new"), shown("old new --color"));
    assert!(shown("--color always old new").contains('\x1b'));
    assert_eq!(shown("--color --unified 1 old new"), shown("-U1 old new"));
    assert_eq!(shown("-y --suppress-common-lines old new"), shown("-y --context 0 old new"));
    scratch.shell("cp old 1; cp new 2").exits(0);
    assert_has(&shown("--unified 1 2"), &["--- 1\t", "@@ -1,5 +1,5 @@"]);
    scratch.blockdiff("--color allways old new").fails_with("invalid value 'allways'");
    scratch.blockdiff("-u -c old new").fails_with("no other format");
    scratch.blockdiff(r"-I \( old new").fails_with("is not closed");
}

#[test]
fn an_absent_file_is_no_different_from_an_empty_one() {
    let scratch = Scratch::new();
    scratch.write("a/same", "1\n").write("b/same", "1\n").write("b/marker", "");
    for format in ["", "-q", "-u", "--stat", "--format html"] {
        scratch.blockdiff(&format!("-rN {format} a b")).exits(0);
        scratch.blockdiff(&format!("-N {format} absent b/marker")).exits(0);
        scratch.blockdiff(&format!("-r --ignore-moves {format} a b")).exits(1);
    }
    scratch
        .shell("blockdiff -rN --format json a b > script && blockdiff --apply script a --output c && diff -r b c")
        .exits(0);
    assert_has(&scratch.blockdiff("-rN /dev/null b").exits(1), &["b/same: new file"]);
}

#[test]
fn links_as_operands_need_not_be_followed() {
    let scratch = Scratch::of(&Case::of("1\n", "1\n"));
    scratch.shell("ln -s old one; ln -s new two; ln -s old again").exits(0);
    for operands in ["one two", "one again", "-s one again", "one old", "one missing"] {
        assert_agree(&scratch, &format!("--no-dereference {operands}"));
    }
}

#[test]
fn other_callers_are_understood() {
    let scratch = Scratch::new();
    scratch.write("a/sub/x", "1\n").write("b/sub/x", "2\n");
    assert_has(&scratch.blockdiff("a b").err, &["-r compares them"]);
    let labelled = scratch.shell("blockdiff -L $'x\\t(revision 1)' -L $'x\\t(working copy)' a/sub/x b/sub/x");
    assert_has(&labelled.exits(1), &["x (revision 1) -> x (working copy)"]);
}

#[test]
fn classes_of_characters_reach_beyond_ascii() {
    let classes = ["upper", "lower", "alpha", "alnum", "digit", "punct", "blank", "space", "graph", "print", "cntrl"];
    for first in ["Ж", "ß", "語", "«", "€", "_", "7", "\u{2003}", "\u{a0}"] {
        let scratch = Scratch::of(&Case::of(format!("{first}1\n"), format!("{first}2\n")));
        for class in classes {
            assert_agree(&scratch, &format!("-q -I '^[[:{class}:]]' old new"));
        }
    }
}

#[test]
fn directories_are_named_as_they_were_given() {
    let scratch = Scratch::new();
    scratch.write("a/lone", "1\n").write("a/sub/x", "1\n").write("a/sub/y", "1\n").write("b/sub/x", "2\n");
    for operands in ["a/ b/", "./a b/.", "b a/"] {
        assert_agree(&scratch, &format!("-rq {operands}"));
    }
}

#[test]
fn to_a_pattern_a_carriage_return_is_part_of_the_line() {
    let scratch = Scratch::of(&Case::of("run 7\r\nsame\r\n", "run 8\r\nsame\r\n"));
    for flags in
        ["-I '^run .$'", "-I '^run ..$'", "--strip-trailing-cr -I '^run .$'", "--strip-trailing-cr -I '^run ..$'"]
    {
        assert_agree(&scratch, &format!("-q {flags} old new"));
        assert_agree(&scratch, &format!("-q -u {flags} old new"));
    }
}
