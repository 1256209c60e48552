//! On a terminal: as git's pager, through the user's, and with the settings file.

use blockdiff::render::FILE_MARK;

use super::patches::{MOVED, repository};
use crate::support::{Case, Scratch, assert_has};

fn without_colors(shown: &str) -> String {
    blockdiff::patch::harmless(shown.as_bytes(), false)
}

#[test]
fn git_shows_moves_between_files_through_its_pager() {
    let scratch = repository();
    scratch.shell("git config core.pager blockdiff").exits(0);
    for line in [
        "git diff HEAD",
        "git stash -q; git stash show -p",
        "git stash pop -q; git commit -qam second; git show",
        "git log -p",
    ] {
        let shown = scratch.on_terminal(&format!("export BLOCKDIFF_PAGER=cat; {line}")).exits(0);
        assert!(shown.contains('\x1b') && !shown.contains("diff --git"), "{line}: {shown}");
        assert_has(&without_colors(&shown), &MOVED);
    }
    for line in ["git log --stat", "git blame HEAD -- notes.md", "git show --word-diff"] {
        let [ours, gits] = ["blockdiff", "'cat -'"]
            .map(|pager| scratch.on_terminal(&format!("PAGER=cat GIT_PAGER={pager} {line}")).out);
        assert_eq!(ours, gits, "{line}");
    }
    for config in ["color.ui=never", "color.pager=false"] {
        assert!(!scratch.on_terminal(&format!("PAGER=cat git -c {config} show")).out.contains('\x1b'), "{config}");
    }
}

#[test]
fn only_colours_reach_the_terminal() {
    let scratch = Scratch::new();
    let hostile = "\x1b]0;title\x07\x1b[2J\x1b[8m\u{9b}\rover";
    let patch = format!(
        "\x1b[33mcommit\x1b[m {hostile}\n\x1b[31mopen\n--- a/{hostile}\n+++ b/{hostile}\n@@ -1 +1 @@ {hostile}\n-a\n+{hostile}\n@@@ {hostile}"
    );
    scratch.write("damaged", &patch).write("sound", patch.rsplit_once("@@@").unwrap().0);
    for line in ["< damaged", "< sound", "-y < sound", "--stat < sound", "-q < sound"] {
        let shown = scratch.on_terminal(&format!("blockdiff --no-pager {line}")).exits(1);
        assert_has(
            &shown,
            &["\x1b[33mcommit\x1b[m <U+001B>]0;title<U+0007><U+001B>[2J<U+009B><U+000D>over\n\x1b[31mopen\x1b[m\n"],
        );
        let plain = blockdiff::patch::without_colors(shown.as_bytes());
        assert!(!shown.contains("\x1b[8m") && !plain.iter().any(|&byte| byte < b' ' && byte != b'\n'), "{shown:?}");
    }
}

/// `old` and `new` differ by more than a screen, and `old` and `near` by less.
fn long() -> Scratch {
    let scratch = Scratch::of(&Case::of("first\n", "a line\n".repeat(100) + "last\n"));
    scratch.write("near", "second\n").write("bin/less", "#!/bin/sh\necho less $* $LESS; cat\n");
    scratch.write("bin/again", "#!/bin/sh\necho again; exec blockdiff\n").shell("chmod +x bin/*").exits(0);
    scratch
}

#[test]
fn long_output_goes_through_the_users_pager() {
    let scratch = long();
    let cases = [
        ("blockdiff old new", "less FRX\n"),
        ("LESS=S PAGER='less -i' blockdiff old new", "less -i -R S\n"),
        ("LESS=S PAGER='cat | less --tabs=2' blockdiff old new", "less --tabs=2 -R S\n"),
        ("PAGER='echo one; cat' blockdiff old new", "one\n"),
        ("PAGER='echo one; cat' BLOCKDIFF_PAGER='echo two; cat' blockdiff old new", "two\n"),
        ("diff -u old new | PAGER=blockdiff blockdiff", "less FRX\n"),
        ("PAGER=again blockdiff old new", "again\n"),
        ("PAGER='missing -x' blockdiff old new", ""),
        ("PAGER='missing 2> /dev/null' blockdiff old new", ""),
        ("BLOCKDIFF_PAGER= blockdiff old new", ""),
        ("blockdiff --no-pager old new", ""),
        ("GIT_PAGER_IN_USE=true blockdiff old new", ""),
        ("git --no-pager -c diff.external=blockdiff diff --no-index old new", ""),
    ];
    for (line, start) in cases {
        let shown = without_colors(&scratch.on_terminal(&format!("PATH=$PWD/bin:$PATH; {line}")).out);
        let view = shown.strip_prefix(start).unwrap_or_default().trim_start_matches(FILE_MARK);
        assert!(view.starts_with("old -> new") && view.contains("last"), "{line}: {shown}");
    }
    assert!(!scratch.on_terminal("PAGER=bin/less blockdiff old near").exits(1).contains("less"));
    assert!(!scratch.shell("PAGER=bin/less blockdiff old new").exits(1).contains("less"));
    assert_has(&scratch.on_terminal("blockdiff").exits(2), &["two operands"]);
}

#[test]
fn leaving_the_pager_ends_the_run() {
    let scratch = long();
    scratch.shell("mkfifo stalled; diff -u old new > patch").exits(1);
    let endless = "while cat patch; do echo; done | PAGER='head -1' blockdiff";
    // blockdiff itself holds the pipe open, so its input never ends.
    let stalled = "exec 3<> stalled; cat patch - <<< '' >&3; PAGER='head -1' blockdiff <&3";
    for line in [endless, stalled] {
        assert_has(&scratch.on_terminal(line).exits(1), &["old -> new"]);
    }
}

#[test]
fn a_pager_that_shows_nothing_loses_nothing_in_silence() {
    let scratch = long();
    assert_has(&scratch.on_terminal("PAGER='cat (' blockdiff old new").exits(1), &["last"]);
    for pager in ["false", "cat > /dev/null; exit 7"] {
        assert_has(&scratch.on_terminal(&format!("PAGER='{pager}' blockdiff old new")).exits(2), &["--no-pager"]);
    }
}

#[test]
fn less_gets_a_search_for_headers_after_the_users_own() {
    let scratch = long();
    let own = ".less-history-file:\n.search\n\"harbour\n";
    scratch.write(".lesshst", own);
    let pager = "cp $LESSHISTFILE given; echo $LESSHISTFILE > place; cat > shown";
    scratch.on_terminal(&format!("PAGER='{pager}' blockdiff --color never old new")).exits(1);
    assert!(scratch.read("given").starts_with(own.as_bytes()));
    let found = scratch.shell("grep -E \"$(tail -1 given | cut -c2-)\" shown").exits(0);
    assert!(found.lines().count() == 1 && found.contains("old -> new"), "{found}");
    assert_eq!(scratch.read(".lesshst"), own.as_bytes());
    scratch.shell("test -e $(cat place)").exits(1);
}
