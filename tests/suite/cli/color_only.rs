//! `--color-only`, alone and under `git add -p`.

use blockdiff::patch::without_colors;

use super::patches::repository;
use crate::support::assert_has;

/// The pieces of text whose escape sequence has this parameter.
fn pieces_with<'a>(shown: &'a str, parameter: &str) -> Vec<&'a str> {
    let pieces = shown.split("\x1b[").filter_map(|piece| piece.split_once('m'));
    pieces.filter(|(code, _)| code.split(';').any(|each| each == parameter)).map(|(_, text)| text).collect()
}

#[test]
fn every_line_stays_as_it_is() {
    let scratch = repository();
    let before = r"printf 'a\tb\nopen' > unended; printf '\0a' > binary; seq 30 > renamed; echo x > gone; git add -A; git commit -qm second";
    let after = r"printf 'a\tc \nstill open' > unended; printf '\0b' > binary; git mv renamed moved; rm gone; git add -A; git commit -qm third";
    scratch.shell(&format!("{before}; {after}")).exits(0);
    for flags in ["", "-U0", "--color", "--graph --stat", "-w"] {
        let patch = scratch.shell(&format!("git log -p {flags}")).exits(0);
        for variable in ["", "GIT_DIR=nowhere"] {
            let shown = scratch.shell(&format!("git log -p {flags} | {variable} blockdiff --color-only")).exits(0);
            assert!(shown.contains('\x1b'));
            let [ours, gits] = [&shown, &patch].map(|text| String::from_utf8(without_colors(text.as_bytes()).into()));
            assert_eq!(ours, gits, "{flags} {variable}");
        }
    }
    scratch.blockdiff("--color-only paper.md notes.md").fails_with("takes no operands");
}

#[test]
fn a_move_between_files_shows_the_word_that_changed() {
    const REVERSED: &str = "7";
    let scratch = repository();
    let shown = scratch.shell("git diff | blockdiff --color-only --background none").exits(0);
    assert_eq!(pieces_with(&shown, REVERSED), ["zebra", "the"]);
    let color_of = |sign: &str| {
        let line = shown.lines().find(|line| without_colors(line.as_bytes()) == format!("{sign}## Results").as_bytes());
        line.unwrap().split_once("\x1b[0m").unwrap().1
    };
    assert_eq!(color_of("-"), color_of("+"));
}

#[test]
fn git_stages_hunks_through_it() {
    let scratch = repository();
    let add = "git -c color.ui=always -c interactive.diffFilter='blockdiff --color-only' add -p";
    assert_has(&scratch.shell(&format!("printf 'y\\nn\\n' | {add}")).exits(0), &["zebra"]);
    assert_eq!(scratch.shell("git diff --cached --name-only").out, "notes.md\n");
}
