//! Accepts and rejects in pandoc. These need it installed: `cargo test pandoc -- --ignored`.

use std::fs;

use blockdiff::Options;

use super::inspect::main_part;
use super::{fixture, generated, text, track, track_with};
use crate::support::{Scratch, fixtures, run};

fn pandoc(input: &[u8], args: &str) -> Vec<u8> {
    let done = run(Scratch::new().write("input", input).command("pandoc").arg("input").args(args.split(' ')));
    assert_eq!(done.code, 0, "{}", done.err);
    done.bytes
}

/// Without spaces, as pandoc adds one where it joins paragraphs, and without numbers, which it gives to notes.
fn letters(text: &[u8]) -> String {
    String::from_utf8_lossy(text).chars().filter(|character| character.is_alphabetic()).collect()
}

/// Plain text would wrap within cells, so it is read from HTML.
fn resolved(docx: &[u8], how: &str) -> String {
    let html = String::from_utf8(pandoc(docx, &format!("-f docx -t html --track-changes={how}"))).unwrap();
    let text: String = html.split(['<', '>']).step_by(2).collect();
    letters(text.replace("&quot;", "").replace("&amp;", "").replace("&lt;", "").replace("&gt;", "").as_bytes())
}

#[track_caller]
fn assert_resolves(old: &[u8], new: &[u8]) {
    let tracked = track(old, new);
    assert_eq!(resolved(tracked.bytes(), "accept"), resolved(new, "accept"));
    assert_eq!(resolved(tracked.bytes(), "reject"), resolved(old, "accept"));
}

#[test]
#[ignore = "needs pandoc"]
fn word_files_resolve_both_ways() {
    let convert = |name| pandoc(&fs::read(fixtures().join("manuscript").join(name)).unwrap(), "-f gfm -t docx -o -");
    for (old, new) in [(fixture("old.docx"), fixture("new.docx")), (convert("old.md"), convert("new.md"))] {
        assert_resolves(&old, &new);
        assert_resolves(&new, &old);
    }
}

#[test]
#[ignore = "needs pandoc"]
fn generated_files_resolve_both_ways() {
    // Pandoc lifts a text box out of its paragraph, and out of any change around it.
    let has_no_box = |files: &[Vec<u8>; 2]| files.iter().all(|file| !main_part(file).contains("txbxContent"));
    for [old, new] in (0..).map(generated::revisions).filter(has_no_box).take(15) {
        assert_resolves(&old, &new);
    }
}

#[test]
#[ignore = "needs pandoc"]
fn text_files_resolve_both_ways() {
    let (old, new) = (fixture("old.md"), fixture("new.md"));
    let tracked = track_with("md", &old, &new, &Options::default());
    let converted = |markdown| resolved(&pandoc(markdown, "-f markdown -t docx -o -"), "accept");
    assert_eq!(resolved(tracked.bytes(), "accept"), converted(&new));
    assert_eq!(resolved(tracked.bytes(), "reject"), converted(&old));
}

#[test]
#[ignore = "needs pandoc"]
fn the_words_are_pandocs() {
    let file = fixture("new.docx");
    assert_eq!(letters(text(&file).replace("# [Footnotes]", "").as_bytes()), resolved(&file, "accept"));
}
