//! Flags, operands, streams and the exit status.

use crate::support::{BINARY, Case, Scratch, assert_has, run};

fn edited() -> Scratch {
    Scratch::of(&Case::of("high tide\n", "low tide\n"))
}

#[test]
fn the_status_is_same_different_or_trouble() {
    let scratch = edited();
    assert_eq!(scratch.blockdiff("old old").exits(0), "");
    assert_has(&scratch.blockdiff("old new").exits(1), &["[-high-]{+low+} tide"]);
    assert_has(&scratch.blockdiff("--format json old old").exits(0), &["\"differs\":false"]);
    scratch.blockdiff("old missing").fails_with("blockdiff: missing: No such file or directory\n");
    scratch.blockdiff("-N absent missing").fails_with("absent");
    scratch.blockdiff("old").fails_with("two operands");
    scratch.blockdiff("--by page old new").fails_with("page");
    scratch.blockdiff("-u --stat old new").fails_with("no other format");
    scratch.blockdiff("--by line --ignore-wrap old new").fails_with("--by word");
    scratch.blockdiff("-L a -L b -L c old new").fails_with("at most twice");
}

#[test]
fn messages_are_those_of_gnu_diff() {
    let scratch = edited();
    scratch.write("binary", "\0\x01\x02").write("folder/old", "neap tide\n");
    for args in [
        "-q old new",
        "-s old old",
        "-q -L x -L y old new",
        "old binary",
        "-u old binary",
        "-q old folder",
        "-q folder old",
        "-qN old absent",
        "-sw old old",
    ] {
        let [ours, theirs] = ["blockdiff", "diff"].map(|program| scratch.shell(&format!("{program} {args}")));
        assert_eq!((ours.code, ours.out), (theirs.code, theirs.out), "{args}");
    }
    assert_has(&scratch.blockdiff("-a old binary").exits(1), &["<U+0000>"]);
}

#[test]
fn any_name_is_an_operand_and_is_printed_safely() {
    let scratch = edited();
    scratch.write("--apply", "ebb tide\n").write("a\x1b[2J\nb", "slack\n");
    assert_has(&scratch.blockdiff("-- --apply new").exits(1), &["--apply -> new"]);
    assert_has(&run(scratch.command(BINARY).args(["old", "a\x1b[2J\nb"])).exits(1), &["old -> a<U+001B>[2J<U+000A>b:"]);
}

#[test]
fn streams_are_operands() {
    let scratch = edited();
    for line in [
        "blockdiff - new < old",
        "cat new | blockdiff old -",
        "blockdiff <(cat old) <(cat new)",
        "mkfifo fifo; cat old > fifo & blockdiff fifo new",
    ] {
        assert_has(&scratch.shell(line).exits(1), &["[-high-]{+low+}"]);
    }
    scratch.shell("cat old | blockdiff - -").exits(0);
    scratch.shell("blockdiff - . < old").fails_with("standard input");
}

#[test]
fn endless_input_is_refused() {
    let scratch = edited();
    scratch.shell("yes | blockdiff - new").fails_with("standard input: too large: the limit is 256 MiB");
    scratch.shell("ulimit -v 150000; yes | blockdiff - new").fails_with("standard input: too large");
}

#[test]
fn mapped_and_read_files_give_the_same_output() {
    let lines = |word: &str| {
        (0..40_000)
            .map(|line| format!("line {}\n", if line == 777 { word.into() } else { line.to_string() }))
            .collect::<String>()
    };
    let scratch = Scratch::of(&Case::of(lines("ebb"), lines("flood")));
    let mapped = scratch.blockdiff("old new").exits(1);
    assert_has(&mapped, &["778   778 * line [-ebb-]{+flood+}"]);
    assert_eq!(scratch.blockdiff("--no-mmap old new").exits(1), mapped);
}

#[test]
fn a_closed_pipe_is_quiet_and_a_failed_write_is_trouble() {
    let scratch = Scratch::of(&Case::of("", "a long enough line of text\n".repeat(20_000)));
    let run = scratch.shell("blockdiff old new | head -1; exit ${PIPESTATUS[0]}");
    assert_eq!((run.code, &run.err[..]), (1, ""));
    if cfg!(target_os = "linux") {
        scratch.shell("blockdiff old new > /dev/full").fails_with("standard output: No space left");
    }
}

#[test]
fn colour_and_width_follow_flags_then_variables() {
    let scratch = edited();
    let cases = [
        ("", "", false),
        ("NO_COLOR=1", "--color always", true),
        ("CLICOLOR_FORCE=1", "", true),
        ("CLICOLOR_FORCE=1 NO_COLOR=1", "", false),
        ("GIT_PAGER_IN_USE=true", "", true),
        ("GIT_PAGER_IN_USE=true TERM=dumb", "", false),
        ("GIT_PAGER_IN_USE=true", "--color never", false),
    ];
    for (variables, flags, is_colored) in cases {
        assert_eq!(
            scratch.shell(&format!("{variables} blockdiff {flags} old new")).exits(1).contains('\x1b'),
            is_colored,
            "{variables} {flags}"
        );
    }
    let divider = |line: &str| scratch.shell(line).exits(1).lines().last().unwrap().find('│').unwrap();
    assert_eq!(["COLUMNS=61 blockdiff -y old new", "COLUMNS=61 blockdiff -y -W 81 old new"].map(divider), [30, 40]);
}

#[test]
fn a_pure_move_can_be_proved() {
    for name in ["pure-move", "forty-methods", "imports-reordered", "move-out-of-move", "move-within-line"] {
        let scratch = Scratch::of(&Case::named(name));
        assert_eq!(scratch.blockdiff("--ignore-moves old new").exits(0), "", "{name}");
        assert!(!scratch.blockdiff("--no-moves old new").exits(1).contains("move"));
    }
    let scratch = Scratch::of(&Case::named("rewrapped-move"));
    scratch.blockdiff("--ignore-moves old new").exits(1);
    scratch.blockdiff("-q --ignore-moves --ignore-wrap old new").exits(0);
}

#[test]
fn help_completions_and_the_man_page_print() {
    let scratch = Scratch::new();
    let short = scratch.blockdiff("-h").exits(0);
    assert!(short.lines().count() <= 24 && short.lines().all(|line| line.len() <= 80), "{short}");
    assert_has(&scratch.blockdiff("--help").exits(0), &["Edit distances:", "Examples:", "--strip-trailing-cr"]);
    assert_has(&scratch.blockdiff("--man").exits(0), &[".TH blockdiff 1", "ignore\\-wrap"]);
    for shell in ["bash", "zsh", "fish"] {
        assert_has(&scratch.blockdiff(&format!("--completions {shell}")).exits(0), &["ignore-wrap"]);
    }
}

#[test]
fn ignoring_never_hides_that_text_entered_or_left_a_comment() {
    let (call, other) = (
        "check_permissions(current_user, requested_resource);",
        "first_line_of_the_program(alpha, beta, gamma, delta, epsilon);",
    );
    let commented_out = (format!("{call}\n{other}\n// done\n"), format!("{other}\n// done {call}\n"));
    let joined = [
        ("// note\nfoo();\n", "// note foo();\n"),
        ("// a b\nc();\n", "// a\nb c();\n"),
        ("x; // no\nwipe();\n", "x; // no wipe();\n"),
        ("# T\ntext\n", "# T text\n"),
        ("- a\n- b\n", "- a - b\n"),
    ];
    for (old, new) in joined.into_iter().chain([(&*commented_out.0, &*commented_out.1)]) {
        let scratch = Scratch::of(&Case::of(old, new));
        for operands in ["old new", "new old", "-u old new"] {
            scratch.blockdiff(&format!("--ignore-moves --ignore-wrap {operands}")).exits(1);
        }
    }
}

#[test]
fn white_space_flags_treat_comment_markers_as_gnu_diff_does() {
    let cases = [
        ("-b", "#b\n", "# b\n"),
        ("-b", "#\n", " #\n"),
        ("-b", "#  b\n", "# b\n"),
        ("-w", "#b\n", " # b\n"),
        ("-B", "a\n//\nb\n", "a\n\n//\nb\n"),
        ("-B", "a\n \nb\n", "a\n\n \nb\n"),
    ];
    for (flag, old, new) in cases {
        let scratch = Scratch::of(&Case::of(old, new));
        scratch.blockdiff(&format!("{flag} old new")).exits(scratch.shell(&format!("diff {flag} old new")).code);
    }
}

#[test]
fn a_merge_sends_no_control_character_to_a_terminal() {
    let scratch = Scratch::new();
    scratch.write("base", "tide\n").write("theirs", "tide\x1b[2J\n");
    assert_eq!(scratch.on_terminal("blockdiff --merge base base theirs").exits(0), "tide<U+001B>[2J\n");
    assert_eq!(scratch.blockdiff("--merge base base theirs").exits(0), "tide\x1b[2J\n");
}
