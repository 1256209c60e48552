//! PDFs through the binary: as operands, in trees and under git.

use super::make::{Page, Pdf};
use super::story;
use super::typeset::Layout;
use crate::support::{Scratch, assert_has};

/// With `old.pdf`, `new.pdf` in which a word changed, and `narrow.pdf` with the old text.
fn papers() -> Scratch {
    let (scratch, story) = (Scratch::new(), story(5, 24));
    scratch.write("old.txt", &story).write("old.pdf", Layout::BOOK.set(&story).bytes());
    scratch.write("new.pdf", Layout::BOOK.set(&story.replacen("keeper", "warden", 1)).bytes());
    scratch.write("narrow.pdf", Layout { column_width: 250.0, ..Layout::BOOK }.set(&story).bytes());
    scratch
}

fn plot(height: usize) -> Vec<u8> {
    let mut page = Page::of_lines(&["Depth in metres"]);
    page.instructions += &format!("100 100 20 {height} re f");
    Pdf::of([page]).bytes()
}

#[test]
fn people_get_the_text_and_programs_the_bytes() {
    let scratch = papers();
    for flags in ["", "-y -W 200", "--format html"] {
        assert_has(&scratch.blockdiff(&format!("{flags} old.pdf new.pdf")).exits(1), &["warden"]);
    }
    assert_has(&scratch.blockdiff("--summary old.pdf new.pdf").exits(1), &["Voyage A"]);
    assert_eq!(scratch.blockdiff("--to-text old.pdf").exits(0).as_bytes(), scratch.read("old.txt"));
    assert_eq!(scratch.blockdiff("-u old.pdf new.pdf").exits(1), "Binary files old.pdf and new.pdf differ\n");
    assert_eq!(scratch.blockdiff("old.pdf old.pdf").exits(0), "");
    scratch.shell("blockdiff --format json old.pdf new.pdf | blockdiff --apply - old.pdf | cmp - new.pdf").exits(0);
}

#[test]
fn no_flag_calls_two_pdfs_the_same() {
    let scratch = papers();
    assert_has(&scratch.blockdiff("old.pdf narrow.pdf").exits(1), &["same text", "pictures and layout are not"]);
    for flags in ["-w", "-q", "-qw", "--ignore-wrap", "--ignore-moves", "--ignore-moves --ignore-wrap -i", "-I ."] {
        for other in ["narrow.pdf", "new.pdf", "old.txt"] {
            scratch.blockdiff(&format!("{flags} old.pdf {other}")).exits(1);
        }
    }
}

#[test]
fn changes_are_tracked_in_a_word_file_and_a_word_file_can_be_the_other_side() {
    let scratch = papers();
    let said = scratch.shell("blockdiff --format docx old.pdf new.pdf 2>&1 > changes.docx").exits(1);
    assert_eq!(said, "blockdiff: not tracked: pictures and layout are not compared\n");
    assert_eq!(scratch.blockdiff("--to-text changes.docx").exits(0), scratch.blockdiff("--to-text new.pdf").exits(0));
    assert_has(&scratch.blockdiff("narrow.pdf changes.docx").exits(1), &["[-keeper-]{+warden+}", "1 edit"]);
}

#[test]
fn skipped_pages_are_named_beside_the_text() {
    let scratch = Scratch::new();
    scratch.write("a.pdf", Pdf::of([Page::of_lines(&["Signed below."]), Page::drawn("0 0 9 9 re f")]).bytes());
    assert_has(&scratch.shell("blockdiff --to-text a.pdf 2>&1").exits(0), &["a.pdf, page 2: skipped"]);
}

#[test]
fn a_figure_takes_one_line_in_a_tree_and_in_a_commit() {
    let scratch = papers();
    scratch.write("a/plot.pdf", plot(50)).write("b/plot.pdf", plot(90));
    assert_eq!(scratch.blockdiff("-r a b").exits(1), "Binary files a/plot.pdf and b/plot.pdf differ\n");
    assert_has(&scratch.blockdiff("a/plot.pdf b/plot.pdf").exits(1), &["same text"]);

    scratch.write(".gitconfig", "[user]\nname = test\nemail = test@example.com\n");
    let commit =
        |paper: &str, plot: &str| format!("cp {paper} paper.pdf; cp {plot} .; git add p*.pdf; git commit -qm a");
    scratch
        .shell(&format!("git init -q; {}; {}", commit("old.pdf", "a/plot.pdf"), commit("new.pdf", "b/plot.pdf")))
        .exits(0);
    for line in ["git show | blockdiff", "git -c diff.external=blockdiff diff HEAD~"] {
        assert_has(&scratch.shell(line).out, &["[-keeper-]{+warden+}", "Binary files"]);
    }
}
