//! `-u`, against the real `patch`, `git apply` and `diff`.

use proptest::prelude::*;

use crate::generate;
use crate::support::{Case, Scratch, assert_has};

proptest! {
    #![proptest_config(generate::config(80))]

    #[test]
    fn patch_and_git_rebuild_the_new_file((old, new) in generate::anything(), context in 0..4) {
        prop_assume!(old != new);
        let scratch = Scratch::of(&Case::of(&old, &new));
        scratch.shell(&format!("blockdiff -a -U{context} -L a/file -L b/file old new > patch")).exits(1);
        for program in ["patch --binary -s -F0 -p1 -i patch", "git apply --unidiff-zero --whitespace=nowarn patch"] {
            scratch.write("file", &old).shell(program).exits(0);
            prop_assert_eq!(&scratch.read("file"), &new, "{}", program);
        }
    }
}

#[test]
fn a_patch_of_two_trees_applies() {
    let (scratch, case) = (Scratch::new(), Case::named("manuscript"));
    scratch
        .write("a/with space \"é\"", &case.old)
        .write("b/with space \"é\"", &case.new)
        .write("a/gone", "x\n")
        .write("b/sub/come", &case.old);
    scratch.shell("blockdiff -ruN a b > patch").exits(1);
    for program in ["patch -s -p1 -i", "git apply"] {
        scratch.shell(&format!("rm -rf c && cp -r a c && (cd c && {program} ../patch) && diff -r b c")).exits(0);
    }
}

#[test]
fn hunks_and_verdicts_are_those_of_gnu_diff() {
    let texts = [
        "a b\nc\n",
        "a  b \nc\n",
        "ab\nc\n",
        " a b\nc\n",
        "A b\nc\n",
        "a b\n\nc\n",
        "a b\n \nc\n",
        "a b\r\nc\r\n",
        "a b\nc",
        "a b\nd\n",
        "",
    ];
    for (flags, new) in ["", "-i", "-b", "-w", "-B", "-bB", "--strip-trailing-cr"]
        .into_iter()
        .flat_map(|flags| texts.map(|new| (flags, new)))
    {
        let scratch = Scratch::of(&Case::of(texts[0], new));
        let [ours, theirs] =
            ["blockdiff", "diff"].map(|program| scratch.shell(&format!("{program} -u {flags} -L x -L y old new")));
        assert_eq!((ours.code, ours.out), (theirs.code, theirs.out), "{flags} {new:?}");
        for unit in ["word", "line", "char"] {
            assert_eq!(
                scratch.blockdiff(&format!("--by {unit} {flags} old new")).code,
                theirs.code,
                "--by {unit} {flags} {new:?}"
            );
        }
    }
}

#[test]
fn a_patch_can_ignore_wrapping_and_pure_moves() {
    let scratch = Scratch::of(&Case::of("one two\nthree\n\n1\n2\n3\nlast\n", "one\ntwo three\n\n1\n2\n3\nfinal\n"));
    assert_eq!(
        scratch.blockdiff("-U0 --ignore-wrap -L x -L y old new").exits(1),
        "--- x\n+++ y\n@@ -7 +7 @@\n-last\n+final\n"
    );
    assert_eq!(Scratch::of(&Case::named("pure-move")).blockdiff("-u --ignore-moves old new").exits(0), "");
    assert_has(
        &Scratch::of(&Case::named("edited-move")).blockdiff("-u --ignore-moves old new").exits(1),
        &["\n-four bunks", "\n+four bunks"],
    );
}
