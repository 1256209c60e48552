//! Patches on standard input, from the real git and diff.

use crate::support::{Case, Scratch, assert_has};

pub const MOVED: [&str; 3] = ["paper.md", "moved from paper.md:31", "moved to notes.md:"];

/// In the work tree, the last sections of `paper.md` have gone to `notes.md`, with one word changed.
pub fn repository() -> Scratch {
    let scratch = Scratch::for_git();
    let paper = String::from_utf8(Case::named("manuscript").old).unwrap();
    let (first_half, second_half) = paper.split_at(paper.find("## Results").unwrap());
    scratch.write("paper.md", &paper).write("notes.md", "# Notes\n\n");
    scratch.shell("git init -q && git add -A && git commit -qm first").exits(0);
    scratch
        .write("paper.md", first_half)
        .write("notes.md", format!("# Notes\n\n{}", second_half.replacen(" the ", " zebra ", 1)));
    scratch
}

#[test]
fn a_patch_gives_what_its_files_give_however_it_is_written() {
    let scratch = repository();
    let shown = scratch.shell("git diff | blockdiff").exits(1);
    assert_has(&shown, &[MOVED[1], MOVED[2], "zebra"]);
    let ways = [
        "--color",
        "--no-prefix",
        "--full-index",
        "--src-prefix=x/ --dst-prefix=yy/",
        "| sed 's/$/\\r/'",
        "| sed 's/^ $//'",
    ];
    for way in ways {
        assert_eq!(scratch.shell(&format!("git diff {way} | blockdiff")).exits(1), shown, "{way}");
    }
    scratch.shell("git commit -qam 'Move the results'").exits(0);
    assert_has(&scratch.shell("git show | blockdiff").exits(1), &[&format!("    Move the results\n\n{shown}")]);
    let mail = scratch.shell("git format-patch -1 --stdout | blockdiff").exits(1);
    assert_has(&mail, &["Subject: [PATCH] Move the results", &format!("{shown}-- \n")]);
}

#[test]
fn hunks_alone_give_moves_and_true_line_numbers() {
    let scratch = repository();
    scratch.shell("git diff > .git/patch; mkdir a b; git show :paper.md > a/paper.md; git show :notes.md > a/notes.md; cp *.md b").exits(0);
    for line in [
        "GIT_DIR=nowhere blockdiff < .git/patch",
        "PATH= $(command -v blockdiff) < .git/patch",
        "diff -ru a b | blockdiff",
    ] {
        let run = scratch.shell(line);
        assert_eq!(run.err, "");
        assert_has(&run.exits(1), &["moved from paper.md:", MOVED[2], "zebra"]);
    }
    scratch.shell("diff -ru a b | blockdiff --format json").fails_with("notes.md: this output needs whole files");
}

#[test]
fn every_format_takes_a_log() {
    let scratch = repository();
    scratch.shell("git commit -qam '<b>second</b>'").exits(0);
    let shown = |flags: &str| scratch.shell(&format!("git log -p | blockdiff {flags}")).exits(1);
    assert_has(&shown("-y"), &["│", "zebra", "    first\n"]);
    assert_eq!(shown("--stat").matches("total of").count(), 2);
    assert_eq!(shown("--format json").matches("{\"format\":1").count(), 2);
    let page = shown("--format html");
    assert_has(&page, &["&lt;b&gt;second&lt;/b&gt;", "zebra", "    first\n", "2 commits"]);
    assert_eq!(["<html", "</html>", "<body"].map(|tag| page.matches(tag).count()), [1; 3]);
    let ids: Vec<&str> = page.split(" id=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert_eq!(ids.len(), ids.iter().collect::<std::collections::HashSet<_>>().len());
    assert!(page.split(" href=\"#").skip(1).all(|rest| ids.contains(&rest.split('"').next().unwrap())));

    let rebuild = "mkdir old; git archive HEAD~ | tar -xC old; git show | blockdiff --format json | blockdiff --apply - old --output new";
    scratch.shell(&format!("{rebuild} && cmp paper.md new/paper.md && cmp notes.md new/notes.md")).exits(0);
    scratch.shell("git show | blockdiff -u | git apply -R && git diff --quiet HEAD~").exits(0);
}

#[test]
fn commits_are_compared_apart_even_with_nothing_between_them() {
    let scratch = repository();
    scratch.shell("git commit -qam second; git revert --no-edit HEAD").exits(0);
    let shown = scratch.shell("git log -p -2 --format= | blockdiff --stat").exits(1);
    assert_eq!(shown.matches("total of 2 files").count(), 2, "{shown}");
}

#[test]
fn every_kind_of_change_is_shown() {
    let scratch = repository();
    let before = r"seq 50 > 'old name'; seq 70 99 > source; echo x | tee deleted 'a mode' retyped $'caf\xe9\t'; printf '\0a' > binary; printf 'a\r\nb\r\n' > dos; printf 'd\xe9j\xe0 vu\n' > latin; printf open > open; echo ebb > a.lock; echo '*.lock -diff' > .gitattributes";
    let after = r"git mv 'old name' 'new näme'; cp source copy; rm deleted retyped; chmod +x 'a mode'; ln -s x retyped; touch empty; echo y > $'caf\xe9\t'; printf '\0b' > binary; printf 'a\r\nc\r\n' > dos; printf 'd\xe9j\xe0 lu\n' > latin; echo open > open; echo flood > a.lock";
    let module = "git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),module";
    scratch.shell(&format!("{before}; git add -A; git commit -qm second; {after}; git add -A; {module}")).exits(0);
    let expected = [
        "old name -> new näme: renamed\n",
        "source -> copy: copied\n",
        "deleted: deleted file",
        "a mode: mode 100644 -> 100755\n",
        "retyped: new file, symbolic link",
        "empty: new file\n",
        "caf<0xE9><U+0009>: 1 edit",
        "Binary files binary and binary differ\n",
        "Binary files a.lock and a.lock differ\n",
        "dos: 1 edit",
        "déjà",
        "final newline added",
        "module: new file, submodule",
    ];
    for (flags, variable) in [("", ""), ("--color --binary", ""), ("--color", "GIT_DIR=nowhere")] {
        let shown = scratch.shell(&format!("git diff --cached -C -C {flags} | {variable} blockdiff")).exits(1);
        assert_has(&shown, &expected);
        assert!(!shown.contains("diff --git") && !shown.contains("U+000D") && !shown.contains("flood"), "{shown}");
    }
}

#[test]
fn the_status_tells_whether_a_commit_only_moved_text() {
    let scratch = repository();
    scratch.shell("git diff | blockdiff --ignore-moves").exits(1);
    scratch.shell("sed -i.bak 's/ zebra / the /' notes.md; git mv .gitconfig renamed; cp renamed .gitconfig; git commit -qam second").exits(0);
    scratch.shell("git show | blockdiff --ignore-moves").exits(0);
    for unjudged in ["-p --word-diff", "-p --color-words", "--stat", "--raw", "-p | head -n 20", "-p | sed '/^-## /d'"]
    {
        let patch = scratch.shell(&format!("git log -1 {unjudged}")).out;
        let shown = scratch.write(".git/patch", &patch).shell("blockdiff --ignore-moves < .git/patch").exits(1);
        assert!(patch.contains("rename from") || shown == patch, "{unjudged}: {shown}");
    }
    for line in ["git diff", "git log", "git log --stat", "git blame notes.md", r"printf 'no \x1b[2J\xff end'"] {
        let run = scratch.shell(&format!("{line} | blockdiff"));
        assert_eq!((run.code, run.bytes), (0, scratch.shell(line).bytes), "{line}");
    }
}

#[test]
fn a_conflict_stands_beside_the_other_files() {
    let scratch = repository();
    let conflict = "git stash -q; git checkout -qb side; echo a > clash; git add -A; git commit -qm a; git checkout -q main; echo b > clash; git add -A; git commit -qm b; git stash pop -q; git merge side";
    scratch.shell(conflict).exits(1);
    let combined = scratch.shell("git diff clash").out;
    assert_eq!(scratch.shell("git diff clash | blockdiff -u").exits(1), combined);
    assert_has(&scratch.shell("git diff | blockdiff").exits(1), &["clash: 1 conflict", MOVED[1]]);
}

#[test]
fn a_commit_over_the_limit_passes_through() {
    let scratch = repository();
    let large =
        "printf -- '--- /dev/null\\n+++ b/large\\n@@ -0,0 +1,70000 @@\\n'; yes +$(printf %01000d 0) | head -n 70000";
    scratch.shell(&format!("(git diff notes.md; {large}; git diff paper.md; echo) > .git/large")).exits(0);
    let expected = "cat .git/large <(git diff | blockdiff)";
    scratch.shell(&format!("cat .git/large <(git diff) | blockdiff | cmp - <({expected})")).exits(0);
}

#[test]
fn one_git_supplies_all_blobs_and_downloads_none() {
    let scratch = repository();
    let clone = "git config uploadpack.allowFilter true; git clone -qn --filter=blob:none file://$PWD partial";
    scratch
        .shell(&format!("git commit -qam second; git revert --no-edit HEAD; git log -p --full-index > log; {clone}"))
        .exits(0);
    let packs = scratch.shell("ls partial/.git/objects/pack").out;
    assert_has(&scratch.shell("cd partial; blockdiff < ../log").exits(1), &["zebra"]);
    assert_eq!(scratch.shell("ls partial/.git/objects/pack").out, packs);
    assert_eq!(scratch.shell("GIT_TRACE=$PWD/trace blockdiff < log > shown; grep -c cat-file trace").out, "1\n");
}

#[test]
fn gits_colours_come_off_and_the_files_own_stay() {
    let scratch = repository();
    let old = "\x1b[m1\x1b[m:\x1b[m\x1b[31m\x1b[m\n \tspace before tab\ntrailing \t\nkept \n \tkept\n\n\x1b[1mkept\x1b[0m\ndos\r\n  \nend";
    let new = "\x1b[0m1\x1b[m:\x1b[m\x1b[31m\x1b[m\n \t \tmore \n\t\x1b[32mgreen\x1b[m \nkept \n \tkept\n\n\x1b[1mkept\x1b[0m\nDOS\r\n\r\n \t\n\tend\n\n \n";
    scratch.write("codes", old).shell("git add codes").exits(0);
    let expected = scratch.write("codes", new).shell("git diff codes | blockdiff -u").exits(1);
    for config in ["diff.wsErrorHighlight=default", "core.whitespace=cr-at-eol,tab-in-indent", "diff.colorMoved=zebra"]
    {
        assert_eq!(
            scratch.shell(&format!("git -c {config} diff --color codes | blockdiff -u")).exits(1),
            expected,
            "{config}"
        );
    }
    scratch.write("codes", old.replace('\x1b', "")).shell("git add codes").exits(0);
    scratch.write("codes", new.replace('\x1b', ""));
    let shown = |flags: &str| scratch.shell(&format!("git diff {flags} codes | blockdiff -u")).exits(1);
    assert_eq!(shown("--color --ws-error-highlight=all"), shown(""));
}

#[test]
fn a_patch_that_windows_saved_is_read_and_binary_input_is_no_proof() {
    let scratch = Scratch::new();
    let patch = "diff --git a/x b/y\nrename from x\nrename to y\n--- a/x\n+++ b/y\n@@ -1 +1 @@\n-un café\n+un thé\n";
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let shown = |input: &[u8]| scratch.write("input", input).shell("blockdiff < input");
    let (expected, marked) = (shown(patch.as_bytes()).exits(1), format!("\u{feff}{patch}"));
    assert_eq!(shown(marked.as_bytes()).exits(1), expected);
    assert_eq!(shown(&utf16(&marked.replace('\n', "\r\n"))).exits(1), expected);
    for input in [utf16(patch), utf16("\u{feff}No patch.\n")] {
        let passed = shown(&input);
        assert_eq!((passed.code, passed.bytes), (1, input));
    }
}

#[test]
fn hunks_that_are_equal_as_a_whole_still_differ() {
    let scratch = Scratch::new();
    for line in ["}", "", "The keeper climbed the stairs at dusk and lit the lamp."] {
        scratch.write("patch", format!("--- a/x\n+++ b/x\n@@ -2 +1,0 @@\n-{line}\n@@ -9,0 +9 @@\n+{line}\n"));
        for flags in ["", "-q", "-y", "--stat", "--ignore-wrap", "-i"] {
            assert_ne!(scratch.shell(&format!("blockdiff {flags} < patch")).exits(1), "", "{line} {flags}");
        }
    }
}
