//! PDFs that real programs made.

use super::story;
use crate::support::{Scratch, assert_has};

#[test]
#[ignore = "needs pdflatex"]
fn two_settings_by_latex_differ_in_the_word_that_changed() {
    let scratch = Scratch::new();
    let story =
        story(7, 40).replace("# Voyage ", "\\section*{Voyage}\n\nPart ").replacen("nets", "na\\\"{\\i}ve office", 1);
    let story = story.replacen("water", "water\\footnote{Measured at the jetty.}", 1);
    for (name, options, story) in
        [("old", "12pt", story.clone()), ("new", "twocolumn", story.replacen("office", "shed", 1))]
    {
        let preamble =
            format!("\\documentclass[{options}]{{article}}\\sloppy\\pagestyle{{myheadings}}\\markright{{Survey}}");
        scratch.write(format!("{name}.tex"), format!("{preamble}\\begin{{document}}{story}\\end{{document}}"));
        scratch.shell(&format!("pdflatex -interaction=batchmode {name}")).exits(0);
    }
    assert_has(&scratch.blockdiff("old.pdf new.pdf").exits(1), &["naïve [-office-]{+shed+}", "1 edit"]);
    assert_has(
        &scratch.blockdiff("--to-text new.pdf").exits(0),
        &["water[^]", "[^]: Measured at the jetty.", "# Voyage"],
    );
}

#[test]
#[ignore = "needs LibreOffice"]
fn a_word_file_and_its_export_have_the_same_text() {
    let scratch = Scratch::new();
    scratch.write("story.md", story(8, 24)).shell("blockdiff --format docx story.md story.md > story.docx").exits(0);
    scratch
        .shell("soffice \"-env:UserInstallation=file://$PWD/profile\" --headless --convert-to pdf story.docx")
        .exits(0);
    assert_has(&scratch.blockdiff("story.docx story.pdf").exits(1), &["same text"]);
}
