//! Answers that are not scripts: `--distance`, `--exact` and `--within`.

use anyhow::{Context, Result, bail};
use blockdiff::model::Verdict;

use super::mode::{Measure, Mode};
use super::plan::Plan;
use super::terminal::Progress;
use super::{Status, print};

pub fn run(plan: &Plan, measure: Measure, mode: &Mode) -> Result<Status> {
    let (answer, differs) = answer(plan, measure, mode)?;
    print(Status::of(differs).max(plan.status), |out| writeln!(out, "{answer}"))
}

fn answer(plan: &Plan, measure: Measure, mode: &Mode) -> Result<(String, bool)> {
    let progress = Progress::new();
    let report = |share| progress.report(share);
    let query = mode.query(&report).context("--model is missing")?;
    let pairs = plan.jobs.iter().map(|job| job.pair(mode)).collect::<Result<Vec<_>, _>>()?;
    let only_pair = || match (&pairs[..], &plan.jobs[..]) {
        ([pair], [job]) if job.path.is_none() => Ok(pair),
        _ => bail!("--exact and --within compare two files, not directories"),
    };
    match measure {
        Measure::Distance => {
            let cost = query.distance(&pairs)?.cost;
            Ok((cost.to_string(), cost > 0.0))
        }
        Measure::Within { edits, moves } => {
            let verdict = query.within(only_pair()?, edits, moves)?;
            Ok((verdict.to_string(), verdict != Verdict::Yes))
        }
        Measure::Optimum { lists_steps } => {
            let (distance, steps) = query.exact(only_pair()?)?;
            let mut answer = distance.cost.to_string();
            if lists_steps {
                answer = format!("{} distance {answer} (exact)", distance.model);
                answer.extend((1..).zip(&steps).map(|(number, step)| format!("\n{number}. {step}")));
            }
            Ok((answer, !steps.is_empty()))
        }
    }
}
