//! The page of two Word files.

use std::process::Command;

use super::reader;
use crate::support::{Scratch, assert_has};

const OLD: &str = "##### Ponds\n\nWe chose ~~twelve~~ ponds[^1] by [lot](https://example.org/a).\n\n![](ebb.gif)\n\n\
    ![](live.svg)\n\n| Pond | Newts |\n|---|---|\n| Mill | 14 |\n| Quarry | 39 |\n\n[^1]: In May.\n";

fn docx(markdown: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("text.md", markdown),
        ("ebb.gif", "GIF89a ebb"),
        ("flood.gif", "GIF89a flood"),
        ("live.svg", "<svg xmlns='http://www.w3.org/2000/svg'><script>run()</script></svg>"),
    ];
    for (name, content) in files {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    let output = Command::new("pandoc").args(["text.md", "-o", "text.docx"]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    std::fs::read(folder.path().join("text.docx")).unwrap()
}

#[test]
#[ignore = "needs pandoc"]
fn a_document_has_its_tables_and_pictures_and_no_signs_that_nobody_typed() {
    let edits = [("#####", "###"), ("~~", ""), ("org/a", "org/b"), ("ebb", "flood"), ("39", "93")];
    let new = edits.into_iter().fold(OLD.to_owned(), |text, (old, new)| text.replace(old, new));
    let scratch = Scratch::new();
    scratch.write("old.docx", docx(OLD)).write("new.docx", docx(&new));
    let page = scratch.blockdiff("--format html old.docx new.docx").exits(1);

    let all = reader::text(&page, |_| true);
    assert_eq!(["##", "[^]", "~~", "|"].map(|sign| all.contains(sign)), [false; 4], "{all}");
    let in_changes =
        |selector: &'static str| reader::text(&page, |run| run.is_text_of(".changes") && run.is_in(selector));
    assert_eq!(in_changes(".changed").trim(), "3993");
    assert_has(&in_changes(".label"), &["heading 5", "heading 3", "struck out"]);
    assert_has(&in_changes("figcaption"), &["Old picture", "New picture"]);
    assert_eq!(page.matches("src=\"data:image/gif;base64,").count(), 2);
    assert_eq!(page.matches("src=\"data:").count(), 2);
    assert!(!reader::text(&page, |run| run.is_in(".headline")).contains("link"));
    assert_has(&reader::text(&page, |run| run.is_in(".digest")), &["example.org/b"]);
}
