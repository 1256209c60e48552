//! Word files through the binary: as operands, in trees and under git.

use crate::support::{Case, Scratch, assert_has};

const CHANGES: [&str; 2] = ["moved from", "ninety"];

/// With `old.docx` and `new.docx`, which are made from the manuscript.
fn documents() -> Scratch {
    let scratch = Scratch::of(&Case::named("manuscript"));
    scratch.shell("for side in old new; do blockdiff --format docx $side $side > $side.docx || exit; done").exits(0);
    scratch
}

#[test]
fn people_get_the_text_and_programs_the_bytes() {
    let scratch = documents();
    scratch.shell("mkdir a b; cp old.docx a/paper; cp new.docx b/paper").exits(0);
    for args in [
        "old.docx new.docx",
        "-y -W 200 old.docx new.docx",
        "--format html old.docx new.docx",
        "-r a b",
        "old.docx new",
    ] {
        assert_has(&scratch.blockdiff(args).exits(1), &CHANGES);
    }
    assert_eq!(scratch.blockdiff("-u old.docx new.docx").exits(1), "Binary files old.docx and new.docx differ\n");
    assert_eq!(scratch.blockdiff("-qw old.docx new.docx").exits(1), "Files old.docx and new.docx differ\n");
    scratch.shell("blockdiff --format json old.docx new.docx | blockdiff --apply - old.docx | cmp - new.docx").exits(0);
}

#[test]
fn git_shows_documents_in_every_seat() {
    let scratch = documents();
    scratch.write(".gitconfig", "[user]\nname = test\nemail = test@example.com\n");
    scratch
        .shell("git init -q; cp old.docx paper.docx; git add paper.docx; git commit -qm first; cp new.docx paper.docx")
        .exits(0);
    assert_has(&scratch.shell("git diff | blockdiff").exits(1), &["Binary files paper.docx and", "git add"]);
    let lines = [
        "git -c diff.external=blockdiff diff",
        "echo '*.docx binary' > .gitattributes; git -c diff.external=blockdiff diff",
        "echo '*.docx diff=word' > .gitattributes; git -c diff.word.textconv='blockdiff --to-text' diff | blockdiff",
        "git -c diff.word.textconv='blockdiff --to-text' -c diff.external=blockdiff diff",
        "git commit -qam second; git show | blockdiff",
    ];
    lines.iter().for_each(|line| assert_has(&scratch.shell(line).out, &CHANGES));
}

#[test]
fn tracked_changes_are_signed_and_hold_the_new_text() {
    let scratch = documents();
    let write = "SOURCE_DATE_EPOCH=86400 blockdiff --format docx --author 'A. Reader' old.docx new.docx";
    let changes = scratch.shell(write);
    assert_eq!((changes.code, &changes.bytes), (1, &scratch.shell(write).bytes));
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(&changes.bytes)).unwrap();
    let body = std::io::read_to_string(archive.by_name("word/document.xml").unwrap()).unwrap();
    assert_has(&body, &["<w:moveTo ", "w:author=\"A. Reader\"", "1970-01-02"]);
    scratch.write("changes.docx", &changes.bytes);
    assert_eq!(scratch.blockdiff("--to-text changes.docx").exits(0), scratch.blockdiff("--to-text new.docx").exits(0));
}

#[test]
fn what_cannot_be_done_is_refused() {
    let scratch = documents();
    scratch.write("cut.docx", &scratch.read("old.docx")[..900]).write("a/x", "1\n").write("b/x", "2\n");
    scratch.blockdiff("--to-text cut.docx").fails_with("cut.docx");
    scratch.blockdiff("--format docx cut.docx new.docx").fails_with("cut.docx");
    assert_has(&scratch.blockdiff("cut.docx new.docx").exits(1), &["Binary files", "cut.docx is a damaged"]);
    assert_has(&scratch.blockdiff("--stat cut.docx new.docx").exits(1), &["cut.docx is a damaged"]);
    scratch.blockdiff("--format docx -r a b").fails_with("two files");
    scratch.shell("diff -u old new | blockdiff --format docx").fails_with("two files");
    scratch.blockdiff("--author me old new").fails_with("--format docx");
    scratch.blockdiff("--format docx --ignore-moves old new").fails_with("every change");
    assert_has(&scratch.on_terminal("blockdiff --format docx old new").exits(2), &["> changes.docx"]);
}
