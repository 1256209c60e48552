//! How each model's time grows, and how far the upper bounds lie from the optimum.

use std::fs;
use std::path::Path;

use anyhow::Result;
use blockdiff::model::{Model, Query};
use blockdiff::{FilePair, Input, Unit};
use fastrand::Rng;

use crate::BLOCKDIFF;
use crate::inputs::{Writer, wrapped};
use crate::measure::{command, measure};

/// Each model's flags, and the characters on each side at the larger of its two sizes.
const RUNS: [(&str, usize); 11] = [
    ("indel", 100_000),
    ("indel --cost substitute=1", 100_000),
    ("token-move", 100_000),
    ("block-delete-only", 10_000),
    ("block-delete", 10_000),
    ("block-delete-token-move", 10_000),
    ("copy", 10_000),
    ("copy --copies external,internal,shifted", 10_000),
    ("copy-nested", 600),
    ("block-move", 1_000_000),
    ("block-move-delete", 1_000_000),
];
const GAP_PAIRS: usize = 500;

pub fn run(scratch: &Path) -> Result<()> {
    let mut writer = Writer::new();
    let book = writer.book(4000);
    let texts = [wrapped(&book, 13), wrapped(&writer.revised(&book), 11)];
    println!("| `--model` | characters | seconds | / half the size |\n|---|--:|--:|--:|");
    for (flags, size) in RUNS {
        let at_size = |size: usize| -> Result<_> {
            let paths = ["old", "new"].map(|side| scratch.join(format!("{side}-{size}")));
            paths.iter().zip(&texts).try_for_each(|(path, text)| fs::write(path, &text[..size]))?;
            Ok(command(BLOCKDIFF, &format!("--by char --distance --model {flags}"), &paths.map(Into::into)))
        };
        let [half, whole] = measure([at_size(size / 2)?, at_size(size)?])?;
        println!("| `{flags}` | {size} | {:.2} | {} |", whole.seconds, whole.ratio(half));
    }
    println!("\n| model | optimal | mean ratio | worst ratio |\n|---|--:|--:|--:|");
    Model::ALL.iter().filter(|model| !model.is_exact()).try_for_each(|&model| gap(model))
}

/// On random strings of eight letters from four.
fn gap(model: Model) -> Result<()> {
    let (mut rng, mut query, mut ratios) = (Rng::with_seed(1), Query::new(model), Vec::new());
    query.options.unit = Unit::Char;
    while ratios.len() < GAP_PAIRS {
        let [old, new] = [(); 2].map(|()| [(); 8].map(|()| rng.u8(b'a'..=b'd')));
        let pairs = [FilePair::new(Input::new("old", &old), Input::new("new", &new))?];
        if old != new {
            ratios.push(query.distance(&pairs)?.cost / query.exact(&pairs[0])?.0.cost);
        }
    }
    let optimal = 100 * ratios.iter().filter(|&&ratio| ratio == 1.0).count() / GAP_PAIRS;
    let (mean, worst) = (ratios.iter().sum::<f64>() / GAP_PAIRS as f64, ratios.iter().copied().fold(1.0, f64::max));
    println!("| `{model}` | {optimal}% | {mean:.2} | {worst:.2} |");
    Ok(())
}
