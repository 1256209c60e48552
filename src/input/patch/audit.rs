//! Checks that a stream shows all the changes that it speaks of.

use bstr::ByteSlice;

use super::signs::{self, MESSAGE_INDENT, starts_with_any};
use super::{Evidence, Item, Part, without_colors};
use crate::printable;

/// Git never shortens a commit's id to fewer digits by itself.
const MIN_ID_DIGITS: usize = 7;
/// Enough of a line to find it by.
const MAX_QUOTED_BYTES: usize = 72;

/// Follows a stream, to tell whether its patches are all that it holds.
///
/// That no patch has a difference proves nothing if a commit came without its patch, as a merge does in
/// `git log -p`, or if some text is another program's account of changes. So every line must be known for what it is.
///
/// ```
/// use blockdiff::patch::{Audit, Reader};
///
/// let mut audit = Audit::default();
/// for item in Reader::new(&b"commit 0123abc\nMerge: 4567def 89ab012\n\n    Merge the tide tables\n"[..]) {
///     audit.follow(&item?);
/// }
/// assert_eq!(audit.finish().unwrap(), "\"commit 0123abc\" comes without its patch");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Audit {
    section: AuditSection,
    /// The columns that a graph takes beside the current commit.
    graph_width: usize,
    /// The line that announced changes whose patch has not come yet.
    announcement: Option<Vec<u8>>,
    /// How many files that patch is said to have.
    announced_files: usize,
    first_gap: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum AuditSection {
    /// Before the first commit, or after a patch.
    #[default]
    Between,
    /// The author, the date and the like, up to an empty line.
    Fields,
    /// A message that git has indented.
    Message,
    /// A message that may hold any text. It ends at a patch, or at the next heading of this kind.
    Prose(Heading),
    /// The line below a mail's patch.
    Signature,
}

/// The kinds of line that start a commit.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Heading {
    Git,
    GitOneLine,
    Mail,
    Mercurial,
    Subversion,
}

impl Audit {
    /// Takes the next item of the stream.
    pub fn follow(&mut self, item: &Item) {
        match item {
            Item::Commit(parts) => {
                if parts.len() < self.announced_files {
                    self.note_missing_patch("lacks the patches of some files");
                }
                for part in parts {
                    if let Part::Text(text) = part {
                        self.check_remark(&without_colors(&text.bytes));
                    }
                }
                *self = Audit { first_gap: self.first_gap.take(), ..Audit::default() };
            }
            Item::Text(text) => {
                for line in without_colors(&text.bytes).lines() {
                    // `git log -z` parts commits with a NUL.
                    self.follow_line(line.strip_prefix(b"\0").unwrap_or(line));
                }
                if text.evidence == Evidence::Difference {
                    self.first_gap.get_or_insert_with(|| "it holds changes that are no unified patch".into());
                }
            }
        }
    }

    /// The first thing in the stream that cannot be judged, in words that are safe to print.
    pub fn finish(mut self) -> Option<String> {
        self.note_missing_patch("comes without its patch");
        self.first_gap
    }

    fn follow_line(&mut self, whole_line: &[u8]) {
        let (graph, beside_graph) = whole_line.split_at(signs::graph_width(whole_line));
        let marks_commit = graph.contains(&b'*') && !graph.starts_with(b" ") && !graph.contains_str("|    ");
        if graph.is_empty() || marks_commit {
            let expected = |heading: &Heading| !matches!(self.section, AuditSection::Prose(kind) if kind != *heading);
            if let Some(heading) = Heading::of(beside_graph).filter(expected) {
                self.graph_width = graph.len();
                return self.start_commit(heading, beside_graph);
            }
        }
        let line = &whole_line[self.graph_width.min(graph.len())..];
        if let Some(count) = signs::count_of_files(line) {
            self.announced_files = count;
        }
        match self.section {
            AuditSection::Fields if line.trim_ascii().is_empty() => self.section = AuditSection::Message,
            AuditSection::Fields | AuditSection::Prose(_) => {}
            AuditSection::Signature => self.section = AuditSection::Between,
            AuditSection::Message if line.starts_with(MESSAGE_INDENT) || line.starts_with(b"Notes") => {}
            AuditSection::Between if line == b"-- " => self.section = AuditSection::Signature,
            AuditSection::Between if line.starts_with(b"tag ") => self.section = AuditSection::Prose(Heading::Git),
            AuditSection::Between if line.starts_with(b"From: ") => self.start_commit(Heading::Mail, line),
            _ if signs::lists_change(line) => {
                self.announcement.get_or_insert_with(|| line.into());
            }
            _ if signs::remark(line).is_some() => self.check_remark(line),
            _ if is_filler(line) => {}
            _ => {
                self.first_gap.get_or_insert_with(|| format!("{} is no part of a patch or a log", quoted(line)));
            }
        }
    }

    /// Without `-r`, diff names the directories that it has not looked into.
    fn check_remark(&mut self, remark: &[u8]) {
        if remark.starts_with(b"Common subdirectories: ") {
            self.first_gap.get_or_insert_with(|| format!("{} were not compared", quoted(remark)));
        }
    }

    fn start_commit(&mut self, heading: Heading, line: &[u8]) {
        self.note_missing_patch("comes without its patch");
        self.announcement = Some(line.into());
        self.announced_files = 0;
        self.section = match heading {
            Heading::Git => AuditSection::Fields,
            Heading::GitOneLine => AuditSection::Message,
            _ => AuditSection::Prose(heading),
        };
    }

    fn note_missing_patch(&mut self, words: &str) {
        if let Some(announcement) = self.announcement.take() {
            self.first_gap.get_or_insert_with(|| format!("{} {words}", quoted(&announcement)));
        }
    }
}

impl Heading {
    fn of(line: &[u8]) -> Option<Heading> {
        let after = |start: &str| line.strip_prefix(start.as_bytes());
        // Such as `r12 | author | date`.
        let is_revision = matches!(line, [b'r', b'0'..=b'9', ..]) && line.contains_str(" | ");
        if after("commit ").is_some_and(starts_with_id) {
            Some(Heading::Git)
        } else if after("From ").is_some_and(starts_with_id) {
            Some(Heading::Mail)
        } else if starts_with_any(line, &["changeset: ", "# HG changeset patch"]) {
            Some(Heading::Mercurial)
        } else if is_revision {
            Some(Heading::Subversion)
        } else {
            starts_with_id(line).then_some(Heading::GitOneLine)
        }
    }
}

fn starts_with_id(text: &[u8]) -> bool {
    let digits = text.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    digits >= MIN_ID_DIGITS && matches!(text.get(digits), None | Some(b' '))
}

/// Whether a line that is no part of a commit's header says nothing of any change.
fn is_filler(line: &[u8]) -> bool {
    let is_trailer = starts_with_any(line, &["base-commit: ", "prerequisite-patch-id: "]);
    signs::is_all_graph(line) || is_trailer
}

fn quoted(line: &[u8]) -> String {
    let line = line.trim_ascii();
    let end = line.char_indices().map(|(_, end, _)| end).take_while(|&end| end <= MAX_QUOTED_BYTES).last();
    format!("\"{}\"", printable(&line[..end.unwrap_or(0)]))
}
