//! A proof over a stream of patches exits 0 only if it has read and judged all of it.

use fastrand::Rng;

use crate::support::{BINARY, Scratch, assert_has, run};

const LINES: [&str; 4] = [
    "The dredger clears the channel every second spring.\n",
    "Pilots board outside the breakwater in all weathers.\n",
    "Coal is landed at the east quay and nowhere else.\n",
    "The harbour master keeps the register of moorings.\n",
];

/// Its commits have the tags `moved`, `edited`, `empty` and `merged`. The merge brings an edit of its own.
fn history() -> Scratch {
    let scratch = Scratch::for_git();
    scratch.write("rules.txt", LINES.concat()).write("dues.txt", "Dues are 4 pence a ton.\n");
    scratch.shell("git init -q && git add -A && git commit -qm first && git tag first").exits(0);
    scratch.write("rules.txt", [LINES[1], LINES[2], LINES[3], LINES[0]].concat());
    let steps = [
        "git commit -qam 'Put dredging last' -m 'It is the rarest.' && git tag moved",
        "echo 'Dues are 5 pence a ton.' > dues.txt && git commit -qam 'Raise the dues' && git tag edited",
        "git commit -q --allow-empty -m Nothing && git tag empty",
        "git checkout -q first && git merge -q --no-ff --no-commit moved",
        "echo 'No dues.' > dues.txt && git commit -qam Merge && git tag merged",
    ];
    scratch.shell(&steps.join(" && ")).exits(0);
    scratch
}

#[test]
fn a_pure_move_is_proved_in_every_form_of_log() {
    let scratch = history();
    scratch.shell("git notes add -m Checked moved; git tag -am 'As agreed' release moved").exits(0);
    let commands = [
        "diff first moved",
        "diff --stat -p first moved",
        "diff-tree -p moved",
        "show --color --decorate --notes moved",
        "show --oneline --numstat --summary -p moved",
        "show --format=raw moved",
        "show --format=fuller --raw -p moved",
        "show --format= moved",
        "show release",
        "log -p -z first..moved",
        "log -p --graph --stat --color first..moved",
        "format-patch --stdout --base=first -1 moved",
        "diff first first",
    ];
    for command in commands {
        let run = scratch.shell(&format!("set -o pipefail; git {command} | blockdiff --ignore-moves"));
        assert_eq!((run.code, &run.err[..]), (0, ""), "{command}");
    }
}

#[test]
fn what_cannot_be_judged_is_named() {
    let scratch = history();
    let cases = [
        ("git log -p first..merged", "comes without its patch"),
        ("git log -p --oneline --graph first..merged", " Merge\" comes without its patch"),
        ("git log first..moved", "comes without its patch"),
        ("git diff --name-only first moved", "\"rules.txt\" is no part of a patch"),
        ("git diff --name-status first moved", "comes without its patch"),
        (r"printf '31\t0\tdues.txt\n'", "comes without its patch"),
        ("git diff --stat first edited; git diff first moved", "lacks the patches of some files"),
        ("git -c diff.external=blockdiff diff moved edited", "dues.txt: 1 edit"),
        (
            "echo 'dues.txt diff=b' > .git/info/attributes; git -c diff.b.command=blockdiff diff first edited",
            "dues.txt",
        ),
    ];
    for (command, words) in cases {
        let run = scratch.shell(&format!("({command}) | blockdiff --ignore-moves"));
        assert_has(&run.err, &["the input proves nothing", words]);
        run.exits(1);
    }
}

#[test]
fn a_patch_behind_any_prefix_is_a_difference() {
    let scratch = history();
    for prefix in ["> ", "# ", "ci: "] {
        scratch.shell(&format!("git diff --line-prefix='{prefix}' moved edited | blockdiff")).exits(1);
    }
}

#[test]
fn a_file_that_moves_must_keep_its_mode() {
    for (before, after, status) in [("+x", "-x", 1), ("-x", "+x", 1), ("+x", "+x", 0), ("-x", "-x", 0)] {
        let scratch = history();
        let steps = format!(
            "chmod {before} rules.txt; git add -A; git commit -qm mode; mv rules.txt bylaws.txt; chmod {after} bylaws.txt; git add -A"
        );
        scratch.shell(&steps).exits(0);
        for renames in ["-M", "--no-renames"] {
            scratch.shell(&format!("git diff --cached {renames} | blockdiff --ignore-moves")).exits(status);
        }
    }
}

/// One way to spoil the log entry of a pure move.
fn spoiled(entry: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<&str> = entry.split_inclusive('\n').collect();
    let patch = lines.iter().position(|line| line.starts_with("diff --git")).unwrap();
    let last_change = lines.iter().rposition(|line| line.starts_with('+')).unwrap();
    match rng.usize(..4) {
        0 => lines.truncate(rng.usize(1..=last_change)),
        1 => lines.insert(rng.usize(patch + 1..=last_change + 1), "dues.txt was changed by hand\n"),
        2 => drop(lines.remove(last_change)),
        _ => lines.insert(last_change + 1, "+The quay is closed.\n"),
    }
    lines.concat()
}

#[test]
fn a_stream_is_proved_just_if_each_of_its_commits_is_a_whole_and_pure_move() {
    let scratch = history();
    for (seed, format) in (0..).zip(["medium", "oneline", "fuller --stat -p", "email"]) {
        let [pure, others @ ..] = ["moved", "edited", "empty", "merged"]
            .map(|tag| scratch.shell(&format!("git log -1 -p --format={format} {tag}")).exits(0));
        let mut rng = Rng::with_seed(seed);
        for _ in 0..40 {
            let mut entries = vec![pure.clone(); rng.usize(1..4)];
            let is_sound = rng.usize(..4) == 0;
            if !is_sound {
                let flaw = if rng.bool() { spoiled(&pure, &mut rng) } else { rng.choice(&others).unwrap().clone() };
                entries.insert(rng.usize(..=entries.len()), flaw);
            }
            let stream = entries.join("\n");
            let mut command = scratch.command(BINARY);
            if rng.bool() {
                command.env("GIT_DIR", "nowhere");
            }
            let status = run(command.arg("--ignore-moves").write_stdin(stream.clone())).code;
            assert_eq!(status, i32::from(!is_sound), "{stream}");
        }
    }
}

#[test]
fn directories_that_were_not_entered_are_not_proved() {
    let scratch = Scratch::new();
    scratch
        .write("a/rules.txt", LINES.concat())
        .write("b/rules.txt", [LINES[1], LINES[2], LINES[3], LINES[0]].concat());
    scratch.shell("diff -u a b | blockdiff --ignore-moves && blockdiff --ignore-moves a b").exits(0);
    for folder in ["annex", "schedule"] {
        scratch.write(format!("a/{folder}/dues.txt"), "4\n").write(format!("b/{folder}/dues.txt"), "5\n");
        scratch.shell("diff -u a b | blockdiff --ignore-moves").exits(1);
        scratch.blockdiff("--ignore-moves a b").exits(1);
        scratch.shell(&format!("rm -r a/{folder} b/{folder}")).exits(0);
    }
}
