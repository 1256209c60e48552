//! Two PDFs compared, beside pdftotext reading them.

#[path = "../suite/pdf/make.rs"]
#[expect(dead_code, reason = "only the tests draw odd pages")]
mod make;
#[path = "../suite/pdf/typeset.rs"]
mod typeset;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::BLOCKDIFF;
use crate::inputs::Writer;
use crate::measure::{command, measure};
use typeset::Layout;

const PAGES: [usize; 2] = [100, 1000];
const PARAGRAPHS_PER_PAGE: usize = 12;

pub fn write(folder: &Path) -> Result<()> {
    let mut writer = Writer::new();
    for pages in PAGES {
        let old = writer.book(pages * PARAGRAPHS_PER_PAGE);
        for (side, book) in [("new", writer.revised(&old)), ("old", old)] {
            let text: String = book.iter().map(|paragraph| paragraph.join(" ") + "\n\n").collect();
            let mut pdf = Layout::BOOK.set(&text);
            pdf.pages.truncate(pages);
            pdf.is_packed = true;
            anyhow::ensure!(pdf.pages.len() == pages, "the book is too short");
            fs::write(folder.join(format!("{side}{pages}.pdf")), pdf.bytes())?;
        }
    }
    Ok(())
}

pub fn run(folder: &Path) -> Result<()> {
    println!("| pages | seconds | peak MB | pdftotext on both, s | ratio |\n|--:|--:|--:|--:|--:|");
    for pages in PAGES {
        let files = ["old", "new"].map(|side| folder.join(format!("{side}{pages}.pdf")).into_os_string());
        let read = |side: usize| command("pdftotext", "-q", &[files[side].clone(), "-".into()]);
        let [ours, old, new] = measure([command(BLOCKDIFF, "--color always", &files), read(0), read(1)])
            .context("this needs pdftotext")?;
        let peer = old.seconds + new.seconds;
        println!(
            "| {pages} | {:.3} | {:.0} | {peer:.3} | {:.2} |",
            ours.seconds,
            ours.peak_megabytes,
            ours.seconds / peer
        );
    }
    Ok(())
}
