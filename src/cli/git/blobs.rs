//! Files from git's object store, through one long-lived `git cat-file --batch`.

use std::io::{self, BufRead, Read, Write};
use std::process::Stdio;

use super::dialogue::Dialogue;

/// The fewest and the most digits in an object's id.
const ID_DIGITS: std::ops::RangeInclusive<usize> = 4..=64;

#[derive(Default)]
pub struct Blobs {
    git: Option<Dialogue>,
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
        let answer = self.ask(id, limit);
        self.has_failed = answer.is_err();
        answer.ok()?
    }

    /// A blob that fits into what is left of a `budget` of bytes, which it then takes from that.
    pub fn get_within(&mut self, id: &str, budget: &mut usize) -> Option<Vec<u8>> {
        let blob = self.get(id, *budget)?;
        *budget -= blob.len();
        Some(blob)
    }

    fn ask(&mut self, id: &str, limit: usize) -> io::Result<Option<Vec<u8>>> {
        let git = match &mut self.git {
            Some(git) => git,
            unstarted => unstarted.insert(Dialogue::start(super::command(&["cat-file", "--batch"]))?),
        };
        git.questions.write_all(format!("{id}\n").as_bytes())?;
        let mut header = String::new();
        git.answers.read_line(&mut header)?;
        let (found, kind, size) = match header.split_whitespace().collect::<Vec<_>>()[..] {
            [found, kind, size] => (found, kind, size.parse::<usize>().map_err(io::Error::other)?),
            [_, "missing" | "ambiguous"] => return Ok(None),
            _ => return Err(io::ErrorKind::UnexpectedEof.into()),
        };
        if size > limit {
            // Ending the process is quicker than reading its answer.
            self.git = None;
            return Ok(None);
        }
        let mut blob = vec![0; size + "\n".len()];
        git.answers.read_exact(&mut blob)?;
        blob.pop();
        Ok((kind == "blob" && found.starts_with(id)).then_some(blob))
    }
}

/// The id that git would give a blob of these bytes. Nothing is stored.
pub fn id_of(bytes: &[u8]) -> Option<String> {
    let mut command = super::command(&["hash-object", "--stdin"]);
    let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    let is_sent = process.stdin.take()?.write_all(bytes).is_ok();
    let output = process.wait_with_output().ok()?;
    (is_sent && output.status.success()).then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}
