//! Merging two versions of a base.

mod command_line;
mod examples;
mod forms;
mod properties;

use blockdiff::merge::{Merged, Request, Text};

/// Merges ours, the base and theirs as files of one type.
fn merge_bytes(extension: &str, [ours, base, theirs]: [&[u8]; 3]) -> Merged {
    let path = format!("text.{extension}");
    let mut request = Request::new(Text::new("ours", ours), Text::new("base", base), Text::new("theirs", theirs));
    request.path = Some(path.as_bytes());
    blockdiff::merge::merge(&request).unwrap()
}

fn merge(extension: &str, texts: [&str; 3]) -> (String, Merged) {
    let merged = merge_bytes(extension, texts.map(str::as_bytes));
    (String::from_utf8(merged.bytes.clone()).unwrap(), merged)
}
