//! Every unit and renderer on inputs that are built to be slow, or to take much memory.

use std::path::Path;

use anyhow::Result;
use fastrand::Rng;

use super::inputs::{Writer, save, wrapped};
use super::measure::{command, measure};
use super::{BLOCKDIFF, megabytes, pairs};

const MODES: [&str; 11] = [
    "--by word",
    "--by line",
    "--by char",
    "-u",
    "-y",
    "--stat",
    "--summary",
    "--summary --expand",
    "--summary --format json",
    "--format html",
    "--format json",
];
/// Memory should stay within this many times the input, and this many megabytes more.
const TIMES_THE_INPUT: f64 = 8.0;
const ALLOWANCE: f64 = 32.0;
const SECTIONS: usize = 100_000;

/// Each cell has the seconds and the peak megabytes, with a `!` if those pass the bound.
pub fn run(folder: &Path) -> Result<()> {
    println!("| pair | MB | bound, MB | {} |\n|---|{}", MODES.join(" | "), "--:|".repeat(MODES.len() + 2));
    for (name, operands) in pairs(folder)? {
        let size = megabytes(&operands);
        let bound = TIMES_THE_INPUT * size + ALLOWANCE;
        let runs = measure(MODES.map(|mode| command(BLOCKDIFF, &format!("-r {mode}"), &operands)))?;
        let cells = runs.map(|run| {
            let mark = if run.peak_megabytes > bound { "!" } else { "" };
            format!("{:.3} s, {:.0}{mark}", run.seconds, run.peak_megabytes)
        });
        println!("| {name} | {size:.1} | {bound:.0} | {} |", cells.join(" | "));
    }
    Ok(())
}

pub fn write(folder: &Path) -> Result<()> {
    let mut rng = Rng::with_seed(2);
    write_short_lines(folder, &mut rng)?;
    write_many_sections(folder, &mut rng)?;
    write_much_prose(folder)
}

fn write_short_lines(folder: &Path, rng: &mut Rng) -> Result<()> {
    let pair = |name: &str, old: String, new: String| save(&folder.join(name), ".txt", [old, new]);
    pair("one-token", "a\n".repeat(1_000_000), "a\n".repeat(400_000) + "b\n" + &"a\n".repeat(500_000))?;
    pair("one-word", "a".repeat(3_000_000), "a".repeat(1_000_000) + "b" + &"a".repeat(2_000_000))?;
    pair("fibonacci", fibonacci("a\n", "b\n"), fibonacci("b\n", "a\n"))?;

    let mut lines: Vec<String> = (0..1_000_000).map(|line| format!("entry {line:07}\n")).collect();
    let in_order = lines.concat();
    rng.shuffle(&mut lines);
    pair("million-moves", in_order, lines.concat())?;

    let digits: Vec<char> = (0..1_000_000).map(|_| rng.digit(10)).collect();
    let edited = digits.iter().map(|&digit| if rng.u8(..10) == 0 { rng.digit(10) } else { digit }).collect();
    let row = |row: &[char]| row.iter().map(char::to_string).collect::<Vec<_>>().join(",") + "\n";
    save(&folder.join("edited-digits"), ".csv", [digits, edited].map(|digits| digits.chunks(20).map(row).collect()))
}

fn fibonacci(first: &str, second: &str) -> String {
    let mut shorter = first.to_owned();
    let mut longer = second.to_owned();
    for _ in 0..28 {
        let next = longer.clone() + &shorter;
        shorter = std::mem::replace(&mut longer, next);
    }
    longer
}

/// Sections and functions of one word, which cost the summary and the page most for their size.
fn write_many_sections(folder: &Path, rng: &mut Rng) -> Result<()> {
    let sections = |title: &str, word: &str, levels: usize| -> Vec<String> {
        (0..SECTIONS).map(|at| format!("{} {title}{at}\n\n{word}{at}\n\n", "#".repeat(1 + at % levels))).collect()
    };
    let pair =
        |name: &str, old: &[String], new: &[String]| save(&folder.join(name), ".md", [old.concat(), new.concat()]);
    let flat = sections("h", "t", 1);
    pair("headings-edited", &flat, &sections("h", "u", 1))?;
    pair("headings-renamed", &flat, &sections("g", "t", 1))?;
    pair("headings-nested", &sections("h", "t", 6), &sections("h", "u", 5))?;

    let mut one_edit = flat.clone();
    one_edit[SECTIONS / 2] += "More.\n\n";
    pair("headings-one-edit", &flat, &one_edit)?;

    let mut moved = flat.clone();
    rng.shuffle(&mut moved);
    pair("headings-moved", &flat, &moved)?;

    let functions = |word: &str| (0..SECTIONS).map(|at| format!("def f{at}():\n    {word}{at}\n")).collect();
    save(&folder.join("functions-edited"), ".py", ["t", "u"].map(functions))?;
    save(&folder.join("functions-new"), ".py", ["pass\n".to_owned(), functions("t")])
}

fn write_much_prose(folder: &Path) -> Result<()> {
    let mut writer = Writer::new();
    let book = writer.book(12_000);
    let revised = writer.revised(&book);
    for (index, (old, new)) in book.iter().zip(&revised).take(10_000).enumerate() {
        let texts = [old, new].map(|paragraph| wrapped(&vec![paragraph.clone()], 13));
        save(&folder.join("tree"), &format!("/{}/{index}.txt", index % 100), texts)?;
    }
    let huge = writer.book(160_000);
    save(&folder.join("huge"), ".txt", [wrapped(&huge, 13), wrapped(&writer.revised(&huge), 13)])
}
