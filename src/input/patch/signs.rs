//! What can be told of a line that is no part of a plain patch. Each function takes a line without colours.

use bstr::ByteSlice;

use super::Evidence;

fn starts_with_any(line: &[u8], starts: &[&str]) -> bool {
    starts.iter().any(|start| line.starts_with(start.as_bytes()))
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
    const HEADERS: [&str; 12] = [
        "index ",
        "mode ",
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

/// The same for the patch of a commit.
pub(super) fn is_within_commit(line: &[u8]) -> bool {
    is_within_file(line) || remark(line).is_some() || starts_with_any(line, &["diff ", "Index: "])
}

/// Whether the line ends Subversion's list of changed properties.
pub(super) fn ends_properties(line: &[u8]) -> bool {
    starts_with_any(line, &["Index: ", "--------"])
}

pub(super) fn evidence(line: &[u8]) -> Evidence {
    /// A log indents a commit's message by this, and a message may quote a patch.
    const MESSAGE: &[u8] = b"    ";
    let beside_graph = line.trim_start_with(|character| "|*/\\_ ".contains(character));
    let is_hunk = starts_with_any(beside_graph, &["diff --git ", "diff --cc ", "diff --combined ", "@@ -", "@@@ -"]);
    let is_quoted = line.starts_with(MESSAGE) && line.trim_ascii_start() == beside_graph;
    // A compressed patch, or one in UTF-16 without its mark, cannot be judged. One NUL is `git log -z`'s separator.
    let is_binary = memchr::memchr_iter(0, line).nth(1).is_some();
    if (is_hunk && !is_quoted) || is_binary || remark(line) == Some(true) || is_older_hunk(line) {
        return Evidence::Difference;
    }
    let is_count = line.contains_str(" changed, ") && line.ends_with(b")");
    let is_listed = matches!(line, [b':', b'0'..=b'9' | b':', ..] | [b'A'..=b'Z' | b'0'..=b'9', b'\t', ..]);
    if is_count || is_listed || line.starts_with(b"Merge: ") { Evidence::Announcement } else { Evidence::None }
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
