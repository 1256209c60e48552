//! A merge of a book that one side reorganised and the other edited, beside one comparison of it.

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::BLOCKDIFF;
use crate::inputs::{Writer, wrapped};
use crate::measure::{command, measure};

/// A book of 3 MB, and a tenth of it.
const PARAGRAPHS: [usize; 2] = [1_200, 12_000];
const WORDS_PER_LINE: usize = 13;
/// Theirs edits one paragraph in so many. It shares no factor with the step of our edits, so some meet.
const THEIR_STEP: usize = 7;

/// Writes the inputs.
pub fn write(folder: &Path) -> Result<()> {
    let mut writer = Writer::new();
    for paragraphs in PARAGRAPHS {
        let base = writer.book(paragraphs);
        let ours = writer.revised(&base);
        let mut theirs = base.clone();
        for paragraph in theirs.iter_mut().step_by(THEIR_STEP) {
            let middle = paragraph.len() / 2;
            paragraph[middle] = "amended".into();
        }
        for (side, book) in [("base", base), ("ours", ours), ("theirs", theirs)] {
            fs::write(folder.join(format!("{side}{paragraphs}.txt")), wrapped(&book, WORDS_PER_LINE))?;
        }
    }
    Ok(())
}

pub fn run(folder: &Path) -> Result<()> {
    println!("| MB a version | seconds | peak MB | / one comparison |\n|--:|--:|--:|--:|");
    for paragraphs in PARAGRAPHS {
        let [ours, base, theirs] =
            ["ours", "base", "theirs"].map(|side| folder.join(format!("{side}{paragraphs}.txt")).into_os_string());
        let megabytes = fs::metadata(&base)?.len() as f64 / crate::MEGABYTE;
        let mut merge = command(BLOCKDIFF, "--merge", &[ours.clone(), base.clone(), theirs]);
        merge.stderr(std::process::Stdio::null());
        let [merge, comparison] = measure([merge, command(BLOCKDIFF, "--color always", &[base, ours])])?;
        println!(
            "| {megabytes:.1} | {:.3} | {:.0} | {} |",
            merge.seconds,
            merge.peak_megabytes,
            merge.ratio(comparison)
        );
    }
    Ok(())
}
