//! Too little memory, and streams that fail. The limits and devices are Linux's.

use crate::support::{Scratch, assert_has};

#[test]
fn running_out_of_memory_is_trouble() {
    let scratch = Scratch::new();
    scratch.shell("seq 2000000 > old; rev old > new").exits(0);
    scratch.shell("ulimit -v 70000; blockdiff old new").fails_with("blockdiff: old and new: out of memory");
}

#[test]
fn a_brief_comparison_holds_one_pair_at_a_time() {
    let scratch = Scratch::new();
    scratch.write("old", "a".repeat(200_000)).write("new", "b".repeat(200_000));
    scratch.shell("mkdir a b; for n in {1..300}; do ln old a/$n; ln new b/$n; done").exits(0);
    assert_eq!(scratch.shell("ulimit -v 80000; blockdiff -rq a b").exits(1).lines().count(), 300);
}

#[test]
fn a_failing_standard_error_costs_no_output() {
    let scratch = Scratch::new();
    scratch.write("a/x", "1\n").write("b/x", "2\n").write("a/sub/y", "").write("b/sub/y", "");
    assert_has(&scratch.shell("blockdiff --format json a b 2> /dev/full").exits(1), &["\"edits\""]);
}

#[test]
fn a_script_that_overruns_its_size_builds_nothing() {
    let scratch = Scratch::new();
    scratch.write("old", "a\n".repeat(500_000)).write("new", "b\n");
    let mut script: serde_json::Value = serde_json::from_str(&scratch.blockdiff("--format json old new").out).unwrap();
    let keep = |n: usize| serde_json::json!({"op": "keep", "old": [0, 1_000_000], "new": [n * 1_000_000, (n + 1) * 1_000_000]});
    script["files"][0]["edits"] = (0..200).map(keep).collect();
    scratch.write("script", script.to_string());
    scratch.shell("ulimit -v 80000; blockdiff --apply script old").fails_with("do not rebuild");
}
