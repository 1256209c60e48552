//! Files from git's object store, through one long-lived `git cat-file --batch`.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

/// The fewest and the most digits in an object's id.
const ID_DIGITS: std::ops::RangeInclusive<usize> = 4..=64;

#[derive(Default)]
pub struct Blobs {
    git: Option<Batch>,
    /// There is no git or no repository, so asking again would be in vain.
    has_failed: bool,
}

impl Blobs {
    /// The blob whose id starts with `id`, if it is at hand and has at most `limit` bytes.
    pub fn get(&mut self, id: &str, limit: usize) -> Option<Vec<u8>> {
        // Anything but an id could be a path or a search to git.
        let is_id = ID_DIGITS.contains(&id.len()) && id.bytes().all(|digit| digit.is_ascii_hexdigit());
        if !is_id || id.bytes().all(|digit| digit == b'0') || self.has_failed {
            return None;
        }
        let answer = self.git.take().map_or_else(Batch::start, Ok).and_then(|git| git.ask(id, limit));
        self.has_failed = answer.is_err();
        let blob;
        (self.git, blob) = answer.unwrap_or_default();
        blob
    }
}

struct Batch {
    process: Child,
    questions: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Batch {
    fn start() -> io::Result<Self> {
        let mut command = super::command(&["cat-file", "--batch"]);
        // A partial clone would download a missing blob. A git too old for the first variable is left no way to.
        command.env("GIT_NO_LAZY_FETCH", "1").env("GIT_ALLOW_PROTOCOL", "none");
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (questions, answers) = process.stdin.take().zip(process.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Batch { process, questions, answers: BufReader::new(answers) })
    }

    /// Gives the process back too, unless ending it is quicker than reading its answer.
    fn ask(mut self, id: &str, limit: usize) -> io::Result<(Option<Self>, Option<Vec<u8>>)> {
        self.questions.write_all(format!("{id}\n").as_bytes())?;
        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        let (is_wanted, size) = match header.split_whitespace().collect::<Vec<_>>()[..] {
            [found, kind, size] => {
                (kind == "blob" && found.starts_with(id), size.parse::<usize>().map_err(io::Error::other)?)
            }
            [_, "missing" | "ambiguous"] => return Ok((Some(self), None)),
            _ => return Err(io::ErrorKind::UnexpectedEof.into()),
        };
        if size > limit {
            return Ok((None, None));
        }
        let mut blob = vec![0; size + "\n".len()];
        self.answers.read_exact(&mut blob)?;
        blob.pop();
        Ok((Some(self), is_wanted.then_some(blob)))
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
