//! Answers that are not scripts: `--distance`, `--exact` and `--within`.

use anyhow::{Context, Result, bail};
use blockdiff::model::Verdict;

use super::args::Args;
use super::plan::Plan;
use super::terminal::Progress;
use super::{Status, print};

pub fn run(plan: &Plan, args: &Args) -> Result<Status> {
    let (answer, differs) = answer(plan, args)?;
    print(Status::of(differs).max(plan.status), |out| writeln!(out, "{answer}"))
}

fn answer(plan: &Plan, args: &Args) -> Result<(String, bool)> {
    let progress = Progress::new();
    let report = |share| progress.report(share);
    let query = args.query(&report).context("--model is missing")?;
    let pairs = plan.jobs.iter().map(|job| job.pair(args)).collect::<Result<Vec<_>, _>>()?;
    if args.within.is_none() && !args.is_exact_search() {
        let cost = query.distance(&pairs)?.cost;
        return Ok((cost.to_string(), cost > 0.0));
    }
    let ([pair], None) = (&pairs[..], plan.jobs.first().and_then(|job| job.path.as_ref())) else {
        bail!("--exact and --within compare two files, not directories");
    };
    if let Some([edits, moves]) = args.within {
        let verdict = query.within(pair, edits, moves)?;
        return Ok((verdict.to_string(), verdict != Verdict::Yes));
    }
    let (distance, steps) = query.exact(pair)?;
    let listed = (1..).zip(&steps).map(|(number, step)| format!("\n{number}. {step}"));
    let answer = match args.distance {
        true => distance.cost.to_string(),
        false => format!("{} distance {} (exact){}", distance.model, distance.cost, listed.collect::<String>()),
    };
    Ok((answer, !steps.is_empty()))
}
