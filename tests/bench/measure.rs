//! Whole-process time and peak memory.

use std::ffi::{OsStr, OsString};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// Commands take turns, so that a noisy machine slows them all alike, until each has had this long.
const TIME_EACH: Duration = Duration::from_millis(1500);
const MAX_ROUNDS: usize = 101;
/// A peer that has used this many seconds of processor time is stopped.
const PATIENCE: u32 = 60;

#[derive(Clone, Copy)]
pub struct Measurement {
    /// The median.
    pub seconds: f64,
    pub peak_megabytes: f64,
    was_stopped: bool,
}

impl Measurement {
    pub fn ratio(self, other: Measurement) -> String {
        format!("{}{:.2}", if other.was_stopped { "< " } else { "" }, (self.seconds / other.seconds).max(0.01))
    }
}

pub fn command(program: impl AsRef<OsStr>, flags: &str, operands: &[OsString]) -> Command {
    let mut command = Command::new(program);
    command.args(flags.split(' ')).args(operands).stdout(Stdio::null());
    command
}

fn once(command: &mut Command) -> Result<Measurement> {
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("{command:?}"))?;
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    let was_stopped = usage.status.code().is_none() && seconds > f64::from(PATIENCE - 1);
    ensure!(was_stopped || matches!(usage.status.code(), Some(0 | 1)), "{command:?}: {}", usage.status);
    Ok(Measurement { seconds, peak_megabytes: usage.rusage.maxrss as f64 / super::MEGABYTE, was_stopped })
}

pub fn measure<const N: usize>(mut commands: [Command; N]) -> Result<[Measurement; N]> {
    // Children inherit the limit. The benchmark itself only waits, and stays far below it.
    #[cfg(unix)]
    rlimit::Resource::CPU.set(PATIENCE.into(), PATIENCE.into())?;
    let mut runs = [const { Vec::<Measurement>::new() }; N];
    for _ in 0..MAX_ROUNDS {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            if runs.iter().map(|run| run.seconds).sum::<f64>() < TIME_EACH.as_secs_f64() {
                runs.push(once(command)?);
            }
        }
    }
    Ok(runs.map(|mut runs| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs[runs.len() / 2]
    }))
}
