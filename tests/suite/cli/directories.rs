//! `-r`: moves between files, and GNU diff's conventions.

use insta::assert_snapshot;

use crate::support::{Case, Scratch, assert_has};

/// A chapter split in two, a file renamed and edited, and a copy from an unchanged file.
fn reorganised() -> Scratch {
    let scratch = Scratch::new();
    let [book, guide, code] = ["manuscript", "pure-move", "function-reindented"]
        .map(|name| String::from_utf8(Case::named(name).old).unwrap());
    let (first_half, second_half) = book.split_at(book.find("## Results").unwrap());
    scratch
        .write("a/book.md", &book)
        .write("b/book.md", first_half.trim_end().to_owned() + "\n")
        .write("b/part/two.md", second_half);
    scratch.write("a/tide.py", &code).write("b/tides.py", code.replace("1.2", "1.25"));
    scratch.write("a/guide.md", &guide).write("b/guide.md", &guide);
    scratch
        .write("a/notes.md", "Notes\n")
        .write("b/notes.md", format!("Notes\n\n{}\n", guide.split("\n\n").nth(1).unwrap()));
    scratch
}

#[test]
fn moves_and_copies_cross_files() {
    let scratch = reorganised();
    assert_snapshot!("view", scratch.blockdiff("-r --context 1 a b").exits(1));
    assert_snapshot!("stat", scratch.blockdiff("-r --stat a b").exits(1));
    assert_has(
        &scratch.blockdiff("-r --format html a b").exits(1),
        &["<h2><bdi>part/two.md</bdi></h2>", "moved to the start of part/two.md", "moved to tides.py:1"],
    );
    scratch
        .shell("blockdiff -r --format json a b > script; blockdiff --apply script a --output c && diff -r b c")
        .exits(0);
}

#[test]
fn a_split_chapter_is_a_pure_move() {
    let scratch = reorganised();
    for format in ["", "-q", "-u", "--stat"] {
        assert_eq!(scratch.blockdiff(&format!("-r {format} --ignore-moves -x *.py -x notes.md a b")).exits(0), "");
    }
    assert_has(&scratch.blockdiff("-r --ignore-moves -x *.md a b").exits(1), &["[-1.2-]{+1.25+}"]);
}

#[test]
fn text_can_move_within_a_file_that_is_renamed() {
    for name in ["manuscript", "move-out-of-move", "imports-reordered", "block-extracted", "sentence-into-paragraph"] {
        let (Case { extension, old, new }, scratch) = (Case::named(name), Scratch::new());
        scratch.write(format!("a/before.{extension}"), old).write(format!("b/after.{extension}"), new);
        for format in ["", "-y", "--expand", "--summary", "--format html"] {
            assert_has(&scratch.blockdiff(&format!("-r {format} a b")).exits(1), &["before", "after"]);
        }
    }
}

#[test]
fn remarks_are_those_of_gnu_diff() {
    let scratch = Scratch::new();
    scratch
        .write("a/.hidden", "1\n")
        .write("b/.hidden", "2\n")
        .write("a/same", "1\n")
        .write("b/same", "1\n")
        .write("a/only/x", "1\n");
    scratch
        .write("a/sub/x", "1\n")
        .write("b/sub/x", "2\n")
        .write("b/sub/y.log", "1\n")
        .write("a/kind", "1\n")
        .write("b/kind/x", "1\n");
    for flags in ["-q", "-rq", "-rqs", "-rq -x '*.log' -x only -x '{x,same}' -x '['", "-rqN"] {
        let [ours, theirs] = ["blockdiff", "diff"].map(|program| scratch.shell(&format!("{program} {flags} a b")));
        assert_eq!((ours.code, ours.out), (theirs.code, theirs.out), "{flags}");
    }
    assert_has(&scratch.blockdiff("-r a b").exits(1), &["Only in a: only\n", "Only in b/sub: y.log\n"]);
    assert_has(&scratch.blockdiff("-rN a b").exits(1), &["a/only/x: deleted file", "b/sub/y.log: new file"]);
    scratch
        .shell("blockdiff -r --format json a b > script; blockdiff --apply script a --output c && diff -r b c")
        .exits(0);
}

#[test]
fn trouble_is_reported_and_the_walk_goes_on() {
    let scratch = Scratch::new();
    scratch.write("a/z", "ebb\n").write("b/z", "flood\n").write("b/dangling", "text\n");
    scratch.shell("ln -s . a/loop && ln -s nowhere a/dangling && mkfifo a/fifo b/fifo").exits(0);
    let run = scratch.blockdiff("-rN a b");
    assert_has(&run.err, &["a/loop: a symbolic link leads back", "a/dangling: No such file"]);
    let shown = run.exits(2);
    assert_has(&shown, &["- ebb", "a/fifo is a fifo"]);
    assert!(!shown.contains("dangling"));
}

#[test]
fn a_distance_leaves_no_difference_out() {
    let scratch = Scratch::new();
    scratch.write("a/notes", "one two\n").write("b/notes/new", "three\n");
    assert_eq!(scratch.blockdiff("-r --model indel --distance a b").exits(1), "3\n");

    scratch.shell("mkdir c d && ln -s here c/link && ln -s there d/link").exits(0);
    let run = scratch.blockdiff("-r --no-dereference --model indel --distance c d");
    assert_has(&run.err, &["not measured: Symbolic links c/link and d/link differ"]);
    assert_eq!(run.exits(1), "0\n");
}
