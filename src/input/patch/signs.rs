//! What can be told of a line that is no part of a plain patch. Each function takes a line without colours.

use bstr::ByteSlice;

use super::Evidence;

/// A log indents a commit's message by this, and a message may quote a patch.
pub(super) const MESSAGE_INDENT: &[u8] = b"    ";

pub(super) fn starts_with_any(line: &[u8], starts: &[&str]) -> bool {
    starts.iter().any(|start| line.starts_with(start.as_bytes()))
}

/// How many bytes at the start of the line could be a graph's.
pub(super) fn graph_width(line: &[u8]) -> usize {
    line.iter().take_while(|byte| b"|/\\_-.* ".contains(byte)).count()
}

pub(super) fn is_all_graph(line: &[u8]) -> bool {
    graph_width(line) == line.len()
}

/// Whether git starts the patch of a file with this line, be that plain or combined.
pub(super) fn is_gits_first_line(line: &[u8]) -> bool {
    starts_with_any(line, &["diff --git ", "diff --cc ", "diff --combined "])
}

/// If the line is one that diff programs write between the files of one comparison: whether it tells of a difference.
pub(super) fn remark(line: &[u8]) -> Option<bool> {
    const REMARKS: [(&str, &str, bool); 13] = [
        ("Only in ", ": ", true),
        ("Files ", " are identical", false),
        ("Files ", " differ", true),
        ("File ", " while file ", true),
        ("Binary files ", " differ", true),
        ("Binary file ", " has changed", true),
        ("Symbolic links ", " differ", true),
        ("Common subdirectories: ", " and ", false),
        ("Submodule ", "..", true),
        ("Submodule ", " content", true),
        ("* Unmerged path ", "", true),
        ("Cannot display: ", "", true),
        ("diff -", "", true),
    ];
    let fits = |(start, later, _): &(&str, &str, bool)| line.starts_with(start.as_bytes()) && line.contains_str(later);
    REMARKS.into_iter().find(fits).map(|(.., differs)| differs)
}

/// Whether the line goes on with the remark before it: a submodule's commits, or a binary file's type.
pub(super) fn continues_remark(line: &[u8]) -> bool {
    starts_with_any(line, &["  > ", "  < ", "svn:mime-type"])
}

/// Whether the line could stand in the patch of a file, after its first.
pub(super) fn is_within_file(line: &[u8]) -> bool {
    const HEADERS: [&str; 13] = [
        "index ",
        "mode ",
        "remerge ",
        "old mode ",
        "new mode ",
        "new file ",
        "deleted file ",
        "rename ",
        "copy ",
        "similarity ",
        "dissimilarity ",
        "====",
        "Binary file",
    ];
    matches!(line.first(), Some(b' ' | b'+' | b'-' | b'@' | b'\\')) || starts_with_any(line, &HEADERS)
}

/// Whether the line could stand in the patch of a commit, after its first.
pub(super) fn is_within_commit(line: &[u8]) -> bool {
    is_within_file(line) || remark(line).is_some() || starts_with_any(line, &["diff ", "Index: "])
}

/// Whether the line ends Subversion's list of changed properties.
pub(super) fn ends_properties(line: &[u8]) -> bool {
    starts_with_any(line, &["Index: ", "--------"])
}

/// Whether the line is the dashes above a mail's signature, or between the entries of a log.
pub(super) fn is_rule(line: &[u8]) -> bool {
    line == b"-- " || (line.len() > 1 && line.iter().all(|&byte| byte == b'-'))
}

pub(super) fn evidence(line: &[u8]) -> Evidence {
    // A compressed patch, or one in UTF-16 without its mark, cannot be judged. One NUL is `git log -z`'s separator.
    let is_binary = memchr::memchr_iter(0, line).nth(1).is_some();
    if is_binary || holds_patch(line) || remark(line) == Some(true) || is_older_hunk(line) {
        Evidence::Difference
    } else if lists_change(line) || line.starts_with(b"Merge: ") {
        Evidence::Announcement
    } else {
        Evidence::None
    }
}

/// Whether a file's patch or a hunk starts on the line, behind whatever prefix, unless a commit's message quotes it.
fn holds_patch(line: &[u8]) -> bool {
    let starts_hunk = |at: usize| matches!(line[at..], [b'@', b'@', b' ', b'-', b'0'..=b'9', ..]);
    let has_hunk = memchr::memchr_iter(b'@', line).any(starts_hunk);
    let has_file = line.find("diff --").is_some_and(|at| is_gits_first_line(&line[at..]));
    let indent = &line[..graph_width(line)];
    (has_hunk || has_file) && !indent.contains_str(MESSAGE_INDENT)
}

/// Whether the line is from one of git's lists of changed files, such as `--stat`, `--numstat` and `--raw`.
pub(super) fn lists_change(line: &[u8]) -> bool {
    const SUMMARIES: [&str; 6] = [" create mode ", " delete mode ", " mode change ", " rename ", " copy ", " rewrite "];
    let is_raw = matches!(line, [b':', b'0'..=b'9' | b':', ..]);
    let is_summary = starts_with_any(line, &SUMMARIES) && (line.contains_str(" mode ") || line.ends_with(b"%)"));
    is_raw || is_summary || is_tabulated(line) || is_histogram(line) || count_of_files(line).is_some()
}

/// A line such as `12<TAB>0<TAB>name`, `-<TAB>-<TAB>name` or `R100<TAB>old<TAB>new`.
fn is_tabulated(line: &[u8]) -> bool {
    let Some(tab) = line.find_byte(b'\t') else { return false };
    matches!(&line[..tab], [b'A'..=b'Z' | b'0'..=b'9' | b'-', digits @ ..] if digits.iter().all(u8::is_ascii_digit))
}

/// A line such as ` name | 3 ++-` or ` name | Bin 0 -> 9 bytes`.
fn is_histogram(line: &[u8]) -> bool {
    let Some((name, figure)) = line.rsplit_once_str(" | ") else { return false };
    let figure = figure.trim_ascii();
    let count = figure.trim_end_with(|character| "+- ".contains(character));
    let is_count = !count.is_empty() && count.iter().all(u8::is_ascii_digit);
    let has_name = matches!(name, [b' ', first, ..] if *first != b' ');
    has_name && (is_count || figure.starts_with(b"Bin"))
}

/// The number in a line such as ` 2 files changed, 3 insertions(+)`.
pub(super) fn count_of_files(line: &[u8]) -> Option<usize> {
    let (count, rest) = line.strip_prefix(b" ")?.split_once_str(" ")?;
    let is_total = starts_with_any(rest, &["file changed", "files changed"]);
    count.to_str().ok()?.parse().ok().filter(|_| is_total)
}

/// The start of a hunk from `diff -c`, or from `diff` without flags, such as `3,4c3`.
fn is_older_hunk(line: &[u8]) -> bool {
    /// A longer line of digits around one letter is more likely a commit's id.
    const MAX_DIGITS: usize = 6;
    let is_number = |digits: &[u8]| (1..=MAX_DIGITS).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit);
    let is_range = |range: &[u8]| range.splitn_str(2, ",").all(is_number);
    let is_command = line.find_byteset("acd").is_some_and(|at| is_range(&line[..at]) && is_range(&line[at + 1..]));
    is_command || (line.starts_with(b"*** ") && line.ends_with(b" ****"))
}
