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
