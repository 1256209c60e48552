//! One page for a whole log: each commit with its message and its changes, and a list of them all.

use std::io::{self, Write};

use super::markup::Escaped;
use super::{write_head, write_tail};
use crate::text::{self, Exposure, lines};

/// The digits of a commit's id that git shows for short, and those that it shows at the least.
const SHORT_ID: usize = 7;
const MIN_ID: usize = 4;
/// A subject that is longer is a whole message.
const MAX_SUBJECT: usize = 120;

/// Writes one page for a stream of commits, as `git log -p` prints them.
///
/// Call [`begin`](Self::begin), then [`text`](Self::text) and [`part`](Self::part) in the order of the stream, and
/// then [`end`](Self::end).
#[derive(Debug)]
pub struct LogPage {
    commits: Vec<LoggedCommit>,
    /// The lines that have not been written, as the bar above them needs the subject that they hold.
    message: Vec<u8>,
    /// Whether `message` starts a commit.
    starts_commit: bool,
}

#[derive(Debug)]
struct LoggedCommit {
    id: String,
    subject: String,
}

impl LogPage {
    /// Writes the start of the page.
    pub fn begin(out: &mut dyn Write) -> io::Result<Self> {
        write_head("Changes", out)?;
        Ok(LogPage { commits: Vec::new(), message: Vec::new(), starts_commit: false })
    }

    /// Adds whole lines that are no part of a patch, such as a commit's message.
    pub fn text(&mut self, text: &[u8], out: &mut dyn Write) -> io::Result<()> {
        for line in lines::split(text) {
            // Only a log in the one-line format starts a commit with its bare id, and not within a message.
            let is_first = text::is_blank(&self.message);
            if commit_id(line, is_first).is_some() {
                self.write_message(out)?;
                self.starts_commit = true;
            }
            self.message.extend(line);
        }
        Ok(())
    }

    /// Adds what [`html_part`](super::html_part) wrote.
    pub fn part(&mut self, html: &[u8], out: &mut dyn Write) -> io::Result<()> {
        self.write_message(out)?;
        out.write_all(html)
    }

    /// Writes the list of commits, which the style sheet puts first, and the end of the page.
    pub fn end(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.write_message(out)?;
        self.leave_commit(out)?;
        if self.commits.len() > 1 {
            writeln!(out, "<nav class=\"commits\" id=\"commits\">\n<h1>{} commits</h1>\n<ul>", self.commits.len())?;
            for (number, LoggedCommit { id, subject }) in (1..).zip(&self.commits) {
                writeln!(
                    out,
                    "<li><a href=\"#commit-{number}\"><code>{id}</code> <bdi>{}</bdi></a></li>",
                    Escaped(subject)
                )?;
            }
            out.write_all(b"</ul>\n</nav>\n")?;
        } else if !self.commits.is_empty() {
            out.write_all(b"<span class=\"commits\" id=\"commits\"></span>\n")?;
        }
        write_tail(out)
    }

    /// Closes the element of the last commit that began.
    fn leave_commit(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.commits.is_empty() { Ok(()) } else { out.write_all(b"</article>\n") }
    }

    fn write_message(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let message = std::mem::take(&mut self.message);
        if self.starts_commit {
            self.starts_commit = false;
            self.leave_commit(out)?;
            let commit = LoggedCommit::of(&message);
            let id = &commit.id;
            let subject = Escaped(&commit.subject);
            writeln!(out, "<article class=\"commit\" id=\"commit-{}\">", self.commits.len() + 1)?;
            writeln!(
                out,
                "<p class=\"bar\"><code>{id}</code> <bdi>{subject}</bdi> <a href=\"#commits\">Commits</a></p>"
            )?;
            self.commits.push(commit);
        }
        if text::is_blank(&message) {
            return Ok(());
        }
        out.write_all(b"<pre class=\"message\">\n")?;
        for line in lines::split(message.trim_ascii_end()) {
            writeln!(out, "{}", Escaped(&text::exposed(lines::without_newline(line), Exposure::Hazards)))?;
        }
        out.write_all(b"</pre>\n")
    }
}

/// A line without the graph that `--graph` draws before it.
fn without_graph(line: &[u8]) -> &[u8] {
    let graph = line.iter().take_while(|byte| b"*|/\\_ ".contains(byte)).count();
    if line.starts_with(b" ") { line } else { &line[graph..] }
}

/// The id of the commit that a `line` starts, as in `commit 1a2b3c4` or `From 1a2b3c4`. If the id `may_be_bare`, as in
/// `1a2b3c4 Mend the net`, the subject after it is returned too.
fn commit_id(line: &[u8], may_be_bare: bool) -> Option<(&[u8], &[u8])> {
    let line = without_graph(line);
    let named = line.strip_prefix(b"commit ").or(line.strip_prefix(b"From "));
    let text = named.unwrap_or(line);
    let (id, rest) = text.split_at(text.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f')).count());
    let min_len = if line.starts_with(b"commit ") { MIN_ID } else { SHORT_ID };
    let is_id = id.len() >= min_len && rest.first().is_none_or(u8::is_ascii_whitespace);
    (is_id && (named.is_some() || may_be_bare)).then_some((id, if named.is_some() { &[] } else { rest }))
}

impl LoggedCommit {
    /// `message` starts with the commit's first line.
    fn of(message: &[u8]) -> Self {
        let mut lines = lines::split(message);
        let (id, rest) = lines.next().and_then(|first| commit_id(first, true)).unwrap_or_default();
        let lines: Vec<&[u8]> = lines.map(|line| without_graph(line).trim_ascii()).collect();
        let mailed = lines.iter().find_map(|line| line.strip_prefix(b"Subject: "));
        let after_header = lines.iter().skip_while(|line| !line.is_empty()).find(|line| !line.is_empty()).copied();
        let subject = Some(rest.trim_ascii()).filter(|rest| !rest.is_empty()).or(mailed).or(after_header);
        LoggedCommit {
            id: String::from_utf8_lossy(&id[..id.len().min(SHORT_ID)]).into_owned(),
            subject: crate::render::places::shortened(subject.unwrap_or_default(), MAX_SUBJECT),
        }
    }
}
