//! As git's driver and difftool, in real repositories.

use crate::support::{Case, Scratch, assert_has};

const DIFF: &str = "git -c diff.external=blockdiff diff";
const MOVED: [&str; 2] = ["paper.md: 1 move", "[1] moved from line 9"];

/// A repository in which `paper.md` is committed, and revised in the work tree.
fn repository() -> Scratch {
    let scratch = Scratch::for_git();
    let case = Case::named("manuscript");
    scratch.write("paper.md", &case.old);
    scratch.shell("git init -q && git add -A && git commit -qm first").exits(0);
    scratch.write("paper.md", &case.new);
    scratch
}

#[test]
fn every_way_of_setting_it_up_works() {
    let scratch = repository();
    let lines = [
        DIFF,
        "git -c diff.external='blockdiff --context 0 --' diff",
        "GIT_EXTERNAL_DIFF='blockdiff -y' git diff",
        "git difftool -y -x blockdiff",
        "git -c difftool.b.cmd='blockdiff \"$LOCAL\" \"$REMOTE\"' difftool -y -t b",
        "git difftool --dir-diff -x blockdiff",
        "echo '*.md diff=b' > .git/info/attributes; git -c diff.b.command=blockdiff diff",
        "git commit -qam second; git -c diff.external=blockdiff show --ext-diff",
        "git -c diff.external=blockdiff log -p --ext-diff",
    ];
    for line in lines {
        let run = scratch.shell(line);
        assert_eq!((&run.err[..], run.out.contains("git-blob")), ("", false), "{line}");
        assert_has(&run.exits(0), &MOVED);
    }
}

#[test]
fn every_kind_of_change_is_reported_and_its_patch_applies() {
    let scratch = repository();
    let before = "seq 50 > renamed; echo x | tee deleted mode retyped ./- ./--help $'caf\\xe9'; ln -s one link; printf '\\0a' > binary";
    let after = "git mv renamed moved; rm deleted retyped; chmod +x mode; ln -s mode retyped; ln -sf two link; touch empty; echo y | tee added ./- ./--help $'caf\\xe9'";
    scratch.shell(&format!("{before}; git add -A; git commit -qm second; {after}; git add -A")).exits(0);
    let patch = "git -c diff.external='blockdiff -u' diff --cached > .git/patch";
    scratch.shell(&format!("{patch}; tree=$(git write-tree); git reset -q --hard; git apply --index .git/patch && test $tree = $(git write-tree)")).exits(0);

    scratch.shell("printf '\\0b' > binary; git add -A; git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),module").exits(0);
    let expected = [
        "added: new file, 1 edit",
        "deleted: deleted file",
        "empty: new file\n",
        "renamed -> moved: renamed\n",
        "mode: mode 100644 -> 100755\n",
        "retyped: file -> symbolic link",
        "link: symbolic link, 1 edit",
        "module: new file, submodule",
        "Binary files binary and binary differ",
        "-: 1 edit",
        "--help: 1 edit",
        "caf<0xE9>: 1 edit",
    ];
    assert_has(&scratch.shell(&format!("{DIFF} --cached")).exits(0), &expected);
}

#[test]
fn unmerged_paths_and_no_index_pairs_are_reported() {
    let scratch = repository();
    let conflict = "git checkout -qb side; echo a > ./--help; git add -A; git commit -qm a; git checkout -q main; echo b > ./--help; git add -A; git commit -qm b; git merge side";
    scratch.shell(conflict).exits(1);
    assert_has(&scratch.shell(&format!("{DIFF} --cached")).exits(0), &["* Unmerged path --help\n"]);
    scratch.shell("echo x | tee one two; chmod +x two; echo y > three").exits(0);
    assert_has(&scratch.shell(&format!("{DIFF} --no-index one two")).out, &["one -> two: mode 100644 -> 100755"]);
    assert_has(&scratch.shell(&format!("{DIFF} --no-index one three")).out, &["one -> three: 1 edit"]);
    assert_has(&scratch.shell(&format!("{DIFF} --no-index /dev/null three")).out, &["three: new file"]);
}

#[test]
fn the_driver_exits_1_only_on_request() {
    let scratch = repository();
    let call = "paper.md /dev/null . . paper.md 0000000000000000000000000000000000000000 100644";
    scratch.blockdiff(call).exits(0);
    scratch.blockdiff(&format!("--exit-code {call}")).exits(1);
}

#[test]
fn ignoring_works_under_git() {
    let (scratch, case) = (repository(), Case::named("rewrapped-move"));
    scratch.write("paper.md", &case.old).shell("git add -A").exits(0);
    assert_eq!(
        scratch
            .write("paper.md", &case.new)
            .shell("GIT_EXTERNAL_DIFF='blockdiff --ignore-moves --ignore-wrap' git diff")
            .exits(0),
        ""
    );
}

#[test]
fn the_pager_gets_colour_and_width_unless_git_forbids_it() {
    let scratch = repository();
    let paged = |config: &str| {
        scratch
            .shell(&format!("GIT_PAGER_IN_USE=true COLUMNS=50 git -c diff.external=blockdiff {config} diff"))
            .exits(0)
    };
    assert!(paged("").contains('\x1b'));
    assert!(!paged("-c color.pager=false").contains('\x1b'));
    assert!(paged("-c color.ui=never -c color.diff=auto").contains('\x1b'));
    let plain = paged("-c color.ui=never");
    assert!(!plain.contains('\x1b') && plain.lines().all(|line| line.len() <= 50), "{plain}");
}

#[test]
fn a_directory_diff_sees_moves_between_files() {
    let scratch = repository();
    scratch.shell("git checkout -q paper.md; sed -n '/## Results/,$p' paper.md > results.md; sed -i.bak '/## Results/,$d' paper.md; git add results.md").exits(0);
    assert_has(
        &scratch.shell("git difftool --dir-diff -x blockdiff HEAD").exits(0),
        &["moved to results.md:1", "moved from paper.md:31"],
    );
}

#[test]
fn git_apply_refuses_a_binary_file_by_name() {
    let scratch = repository();
    scratch.shell("printf '\\0a' > binary; git add binary; git commit -qm second; printf '\\0b' > binary; git -c diff.external='blockdiff -u' diff > .git/patch; git checkout -q .").exits(0);
    assert_has(&scratch.shell("git apply .git/patch").err, &["binary patch to 'binary'"]);
    scratch.shell("git apply --exclude=binary .git/patch").exits(0);
    assert_eq!(scratch.read("paper.md"), Case::named("manuscript").new);
}

#[test]
fn attributes_decide_what_is_text() {
    let scratch = repository();
    let attributes = "*.lock -diff\n*.rot diff=rot\n*.dat diff=data\n*.nul diff\n";
    let write = |word: &str| format!("echo {word} | tee a.lock a.rot a.dat; printf '{word}\\0\\1\\n' > a.nul");
    let config = "git config diff.rot.textconv 'tr a-z n-za-m <'; git config diff.data.binary true";
    scratch.write(".gitattributes", attributes);
    scratch
        .shell(&format!("{config}; {}; git add -A; git commit -qm second; {}", write("ebb"), write("flood")))
        .exits(0);
    let shown = |file: &str| scratch.shell(&format!("{DIFF} {file}")).exits(0);
    assert_has(&shown("a.lock"), &["Binary files a.lock and a.lock differ"]);
    assert_has(&shown("a.dat"), &["Binary files a.dat and a.dat differ"]);
    assert_has(&shown("a.rot"), &["roo", "sybbq"]);
    assert_has(&shown("a.nul"), &["flood"]);
    for flags in ["-u", "-a --no-textconv"] {
        let line = format!("git -c diff.external='blockdiff {flags}' diff a.lock a.rot | grep -c flood");
        assert_eq!(scratch.shell(&line).out, "2\n");
    }
}

#[test]
fn line_ends_that_git_converts_are_no_difference() {
    let rules = [
        "echo '*.txt text eol=crlf' > .gitattributes",
        "echo '* text=auto' > .gitattributes",
        "git config core.autocrlf true",
        "git config core.autocrlf input",
        ":",
    ];
    for (rule, [before, after]) in rules
        .into_iter()
        .flat_map(|rule| [["\n", "\n"], ["\n", "\r\n"], ["\r\n", "\r\n"], ["\r\n", "\n"]].map(|ends| (rule, ends)))
    {
        let scratch = repository();
        scratch.write("winds.txt", ["north", "east", "west", ""].join(before));
        scratch.shell(&format!("git add -A; git commit -qm second; {rule}")).exits(0);
        scratch.write("winds.txt", ["north", "east", "south", ""].join(after));
        let [ours, theirs] = ["git -c diff.external='blockdiff -u'", "git"]
            .map(|git| scratch.shell(&format!("{git} diff | grep -a '^[-+ ]'")).out);
        assert_eq!(ours, theirs, "{rule}: {before:?} {after:?}");
    }
}

#[test]
fn an_oversized_file_does_not_end_the_diff() {
    let scratch = repository();
    scratch.write("a.log", "start\n".repeat(2000)).shell("git add a.log").exits(0);
    std::fs::File::options().write(true).open(scratch.path("a.log")).unwrap().set_len(257 << 20).unwrap();
    assert_has(&scratch.shell(DIFF).exits(0), &["a.log: not compared, as it is larger than 256 MiB", MOVED[0]]);
}

#[test]
fn a_file_gets_no_colour_even_under_the_pager() {
    let scratch = repository();
    scratch
        .shell("GIT_PAGER_IN_USE=true git -c diff.external='blockdiff -u >> saved' diff; git apply -R saved")
        .exits(0);
    assert_eq!(scratch.read("paper.md"), Case::named("manuscript").old);
}

#[test]
fn attributes_go_by_the_whole_path_when_git_shortens_it() {
    let scratch = repository();
    scratch.write(".gitattributes", "/cipher/*.txt diff=loud\n").write("cipher/note.txt", "calm sea\n");
    scratch.shell("git config diff.loud.textconv 'tr a-z A-Z <'; git add -A; git commit -qm second").exits(0);
    scratch.write("cipher/note.txt", "rough sea\n");
    for line in [format!("{DIFF} --relative"), format!("git add -A; git config diff.relative true; {DIFF} --cached")] {
        assert_has(&scratch.shell(&format!("cd cipher; {line}")).exits(0), &["ROUGH"]);
    }
}

#[test]
fn since_tells_a_failed_filter_from_a_missing_file() {
    let scratch = repository();
    scratch.write(".gitattributes", "paper.md filter=broken\n").write("later.md", "new\n");
    scratch.shell("git config filter.broken.smudge false && git config filter.broken.required true").exits(0);
    scratch.blockdiff("--since HEAD paper.md").fails_with("paper.md: cannot be read from HEAD");
    scratch.blockdiff("--since HEAD later.md").fails_with("later.md: no such file in HEAD");
}
