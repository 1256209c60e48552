//! Answers that are not scripts: `--distance`, `--exact` and `--within`.

use anyhow::{Context, Result, bail};
use blockdiff::FilePair;
use blockdiff::model::Verdict;

use super::mode::{Measure, Mode};
use super::plan::{Entry, Plan};
use super::terminal::Progress;
use super::{Status, print, say};

struct Measurement {
    text: String,
    differs: bool,
}

pub fn run(plan: &Plan, measure: Measure, mode: &Mode) -> Result<Status> {
    let Measurement { text, differs } = take(plan, measure, mode)?;
    let mut status = Status::of(differs).max(plan.status);
    // Such things as two links have no distance, but a difference between them must not go unseen.
    for entry in &plan.entries {
        if let Entry::Remark(remark, Status::Different) | Entry::Lone { remark, .. } = entry {
            say(&format!("not measured: {remark}"));
            status = status.max(Status::Different);
        }
    }
    print(status, |out| writeln!(out, "{text}"))
}

fn take(plan: &Plan, measure: Measure, mode: &Mode) -> Result<Measurement> {
    let progress = Progress::new();
    let report = |share| progress.report(share);
    let query = mode.query(&report).context("--model is missing")?;
    let pairs = plan.jobs.iter().map(|job| job.pair(mode)).collect::<Result<Vec<_>, _>>()?;
    match measure {
        Measure::Distance => {
            let cost = query.distance(&pairs)?.cost;
            Ok(Measurement { text: cost.to_string(), differs: cost > 0.0 })
        }
        Measure::Within { edits, moves } => {
            let verdict = query.within(only_pair(&pairs, plan)?, edits, moves)?;
            Ok(Measurement { text: verdict.to_string(), differs: verdict != Verdict::Yes })
        }
        Measure::Optimum { lists_steps } => {
            let (distance, steps) = query.exact(only_pair(&pairs, plan)?)?;
            let mut text = distance.cost.to_string();
            if lists_steps {
                text = format!("{} distance {text} (exact)", distance.model);
                text.extend((1..).zip(&steps).map(|(number, step)| format!("\n{number}. {step}")));
            }
            Ok(Measurement { text, differs: !steps.is_empty() })
        }
    }
}

fn only_pair<'p, 'a>(pairs: &'p [FilePair<'a>], plan: &Plan) -> Result<&'p FilePair<'a>> {
    match (pairs, &plan.jobs[..]) {
        ([pair], [job]) if job.path.is_none() => Ok(pair),
        _ => bail!("--exact and --within compare two files, not directories"),
    }
}
