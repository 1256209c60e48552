//! The verdict on a patch's hunks alone. The rest is tested from outside.

use crate::input::Excerpt;
use crate::{FilePair, Input, Options, compare};

/// The doubts about some hunks that stand a hundred lines apart, or `None` if nothing differs.
fn doubts(name: &str, hunks: &[[&str; 2]]) -> Option<String> {
    let texts = [0, 1].map(|side| hunks.iter().map(|hunk| hunk[side]).collect::<String>());
    let [old, new] = [0, 1].map(|side| {
        let excerpt = |at: usize| Excerpt {
            line: 1 + hunks[..at].iter().map(|hunk| hunk[side].lines().count()).sum::<usize>(),
            number: 100 * (at + 1),
            heading: Vec::new(),
        };
        Input::new(name, texts[side].as_bytes()).with_excerpts((0..hunks.len()).map(excerpt).collect())
    });
    let mut options = Options::default();
    (options.ignore.moves, options.ignore.wrap) = (true, true);
    let pairs = [FilePair::new(old, new).unwrap()];
    let script = compare(&pairs, &options).unwrap();
    script.differs().then(|| script.file(0).notes().join("; "))
}

const CHECK: &str = "check_the_signature_of_the_request(request, key);\n";

#[test]
fn lines_may_change_places_within_a_hunk() {
    assert_eq!(doubts("a.c", &[["a();\nb(\"x\");\nc();\n", "c();\na();\nb(\"x\");\n"]]), None);
}

#[test]
fn a_move_between_hunks_is_in_doubt_where_a_comment_could_hide_it() {
    let (old, new) = (format!("a();\n{CHECK}b();\n"), format!("c();\n{CHECK}d();\n"));
    let hunks = [[&old[..], "a();\nb();\n"], ["c();\nd();\n", &new[..]]];
    assert!(doubts("a.c", &hunks).unwrap().contains("the hunks do not show whether line 201"));
    assert_eq!(doubts("a.log", &hunks), None);
}

#[test]
fn a_move_past_the_end_of_a_comment_that_opened_earlier_counts() {
    let rest = "first(of, the, calls, that, stay);\nsecond(of, the, calls, that, stay);\nend of the notes */\n";
    assert!(doubts("a.c", &[[&format!("{rest}{CHECK}"), &format!("{CHECK}{rest}")]]).is_some());
}

#[test]
fn a_wrap_is_in_doubt_where_a_string_or_fence_could_hold_it() {
    assert!(doubts("a.py", &[["f(a, b)\n", "f(a,\n  b)\n"]]).unwrap().contains("lies in a string"));
    assert!(doubts("a.md", &[["cd build\nrm -r cache\n", "cd build rm -r cache\n"]]).is_some());
    assert_eq!(doubts("a.py", &[["# one two\n# three\n", "# one\n# two three\n"]]), None);
    assert_eq!(doubts("a.md", &[["The tide\nturned.\n", "The tide turned.\n"]]), None);
    assert_eq!(doubts("a.css", &[["a { top: 0; }\n", "a {\n  top: 0; }\n"]]), None);
}
