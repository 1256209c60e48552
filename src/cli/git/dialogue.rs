//! A git process that answers one question after another.

use std::io::{self, BufReader};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

/// The size of a pipe's buffer.
const READ_SIZE: usize = 64 * 1024;

/// Dropping it ends the process.
pub(super) struct Dialogue {
    process: Child,
    pub questions: ChildStdin,
    pub answers: BufReader<ChildStdout>,
}

impl Dialogue {
    pub fn start(mut command: Command) -> io::Result<Self> {
        // Where the user has turned flushing off, git would hold its answers back.
        command.env("GIT_FLUSH", "1");
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (questions, answers) = process.stdin.take().zip(process.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Dialogue { process, questions, answers: BufReader::with_capacity(READ_SIZE, answers) })
    }
}

impl Drop for Dialogue {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
