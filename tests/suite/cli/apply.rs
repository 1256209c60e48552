//! Saved scripts: they apply in every release, and damage never passes.

use std::fs;

use blockdiff::Options;
use proptest::prelude::*;

use crate::generate;
use crate::support::{Case, Scratch, fixtures, json};

#[test]
fn every_saved_format_still_applies() {
    let scratch = Scratch::new();
    scratch.shell(&format!("cp -r '{}'/. .", fixtures().join("scripts").display())).exits(0);
    for name in ["words", "utf-16", "binary", "model"] {
        let run = scratch.blockdiff(&format!("--apply format-1/{name}/script.json format-1/{name}/old"));
        assert_eq!((run.code, run.bytes), (0, scratch.read(&format!("format-1/{name}/new"))), "{name}: {}", run.err);
    }
    scratch.blockdiff("--apply format-1/tree/script.json format-1/tree/old --output rebuilt").exits(0);
    scratch.shell("diff -r rebuilt format-1/tree/new").exits(0);
}

#[test]
fn the_wrong_old_file_and_a_damaged_script_are_named() {
    let case = Case::named("manuscript");
    let (scratch, script) = (Scratch::of(&case), case.with_script(&Options::default(), json));
    scratch.write("script", &script).write("other", String::from_utf8_lossy(&case.old).replace("geese", "ducks"));
    scratch.blockdiff("--apply script new").fails_with("new: not the old file of this script");
    scratch.blockdiff("--apply script other").fails_with("checksum");
    let damaged = [
        (script[..script.len() / 2].to_owned(), "EOF"),
        (script.replace("ninety", "eighty"), "do not rebuild"),
        (script.replace("\"format\":1", "\"format\":99"), "format 99"),
        (script.replace("\"block\":1", "\"block\":7"), "names a block"),
        (script.replace("\"old\":[0,", "\"old\":[99999,"), "outside the old file"),
        (script.replace("new_content", "new_contents"), "missing field `new_content`"),
        ("[]".into(), "script: not a valid script"),
    ];
    for (script, cause) in damaged {
        scratch.write("script", script).blockdiff("--apply script old").fails_with(cause);
    }
}

#[test]
fn a_script_can_come_from_a_pipe_or_from_powershell() {
    let case = Case::named("japanese");
    let scratch = Scratch::of(&case);
    assert_eq!(scratch.shell("blockdiff --format json old new | blockdiff --apply - old").bytes, case.new);
    let script = format!("\u{feff}{}", case.with_script(&Options::default(), json));
    scratch.write("script", script.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(scratch.blockdiff("--apply script old").bytes, case.new);
}

#[test]
fn a_script_writes_only_within_a_new_directory() {
    let scratch = Scratch::new();
    scratch.write("a/kept", "same\n").write("b/kept", "same\n").write("b/added", "text\n");
    let script = scratch.blockdiff("-r --format json a b").exits(1);
    scratch.write("script", &script).blockdiff("--apply script a --output b").fails_with("b: File exists");
    for path in ["../escaped", scratch.path("escaped").to_str().unwrap(), ""] {
        scratch.write("script", script.replace("\"path\":\"added\"", &format!("\"path\":\"{path}\"")));
        scratch.blockdiff("--apply script a --output c").fails_with("leads out of the directory");
        assert!(!fs::exists(scratch.path("c")).unwrap() && !fs::exists(scratch.path("escaped")).unwrap());
    }
}

proptest! {
    #![proptest_config(generate::config(1000))]

    #[test]
    fn a_damaged_script_gives_an_error_or_the_right_file((old, new) in generate::anything(), seed: u64) {
        let mut script = Case::of(&old, &new).with_script(&Options::default(), json).into_bytes();
        generate::damage(&mut script, &mut fastrand::Rng::with_seed(seed));
        prop_assert!(blockdiff::apply(&script, &old).ok().is_none_or(|rebuilt| rebuilt == new));
    }
}

fn trees() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a/private/pay", "100\n").write("b/private/pay", "120\n").write("b/added", "text\n".repeat(9000));
    scratch
}

#[test]
fn a_tree_is_rebuilt_whole_or_not_at_all() {
    let scratch = trees();
    scratch.shell("blockdiff -r --format json a b > script").exits(1);
    let cut_short = scratch.shell("trap '' XFSZ; ulimit -f 16; blockdiff --apply script a --output c");
    cut_short.fails_with("c/added: File too large");
    scratch.write("a/added", "other\n").blockdiff("--apply script a --output c").fails_with("a/added: not the old");
    assert_eq!(scratch.shell("ls -A").out, "a\nb\nscript\n");
}

#[test]
fn a_script_that_left_a_file_out_does_not_apply() {
    for (fault, flags, status) in [
        ("printf '\\x81' > b/added", "--encoding shift_jis", 2),
        ("ln -s x a/link; ln -s y b/link", "", 2),
        ("ln -s y b/link", "--no-dereference", 1),
    ] {
        let scratch = trees();
        scratch.shell(&format!("{fault}; blockdiff -r {flags} --format json a b > script")).exits(status);
        scratch.blockdiff("--apply script a --output c").fails_with("incomplete");
    }
}

#[test]
fn permissions_and_dangling_links_are_carried_over() {
    let scratch = trees();
    scratch.shell("chmod 700 a/private; chmod 750 a; chmod 600 a/private/pay; ln -s nowhere a/latest").exits(0);
    scratch.shell("blockdiff -r -x latest --format json a b > script; blockdiff --apply script a --output c").exits(0);
    let listed = scratch.shell("ls -ld c c/private c/private/pay | cut -c 1-10; readlink c/latest").out;
    assert_eq!(listed, "drwxr-x---\ndrwx------\n-rw-------\nnowhere\n");
}
