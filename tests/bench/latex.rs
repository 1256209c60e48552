//! Two versions of a LaTeX paper to one with its changes marked, beside latexdiff.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::BLOCKDIFF;
use crate::inputs::Writer;
use crate::measure::{command, measure};

/// A long paper, and ten and a hundred times that.
const WORDS: [usize; 3] = [12_000, 120_000, 1_200_000];
const WORDS_PER_PARAGRAPH: usize = 60;

/// Writes the inputs.
pub fn write(folder: &Path) -> Result<()> {
    let mut writer = Writer::new();
    for words in WORDS {
        let old = writer.book(words / WORDS_PER_PARAGRAPH);
        for (side, book) in [("new", writer.revised(&old)), ("old", old)] {
            let body: String = book.iter().map(|paragraph| typeset(paragraph)).collect();
            let paper = format!("\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n");
            fs::write(folder.join(format!("{side}{words}.tex")), paper)?;
        }
    }
    Ok(())
}

/// The markup depends on the words alone, so that both versions get the same.
fn typeset(paragraph: &[String]) -> String {
    let word = |word: &String| match word.bytes().map(usize::from).sum::<usize>() % 60 {
        0 => format!("\\emph{{{word}}}"),
        1 => format!("$x_{{{word}}}^2$"),
        2 => format!("\\cite{{{word}}}"),
        _ => word.clone(),
    };
    let lines: Vec<String> =
        paragraph.chunks(12).map(|line| line.iter().map(word).collect::<Vec<_>>().join(" ")).collect();
    let first = &paragraph[0];
    let lead = match first.bytes().map(usize::from).sum::<usize>() % 12 {
        0 => format!("\\section{{{first}}}\n"),
        1 => format!("\\begin{{equation}}\n\\frac{{{first}}}{{2}} = 1\n\\end{{equation}}\n"),
        2 => format!("\\begin{{tabular}}{{ll}}\n{first} & 1 \\\\\n\\end{{tabular}}\n"),
        _ => String::new(),
    };
    format!("{lead}{}\n\n", lines.join("\n"))
}

pub fn run(folder: &Path) -> Result<()> {
    println!("| words | seconds | peak MB | latexdiff, s | ratio |\n|--:|--:|--:|--:|--:|");
    for words in WORDS {
        let operands = ["old", "new"].map(|side| folder.join(format!("{side}{words}.tex")).into());
        let ours = command(BLOCKDIFF, "--format latex", &operands);
        let (ours, peer) = if words == WORDS[0] {
            let [ours, peer] =
                measure([ours, command("latexdiff", "--flatten", &operands)]).context("this needs latexdiff")?;
            (ours, format!("{:.2} | {}", peer.seconds, ours.ratio(peer)))
        } else {
            (measure([ours])?[0], " | ".into())
        };
        println!("| {words} | {:.3} | {:.0} | {peer} |", ours.seconds, ours.peak_megabytes);
    }
    Ok(())
}
