//! The summary, and repeated replacements in the summary and the view.

#[cfg(unix)]
mod command_line;
mod planted;
mod replacements;
mod wording;
mod writer;

use blockdiff::render::{self, Style};
use blockdiff::{FilePair, Input, Options, Script};
use serde_json::Value;

use crate::support::written;

/// A file's name, and its old and new text.
type File<'a> = (&'a str, &'a str, &'a str);

/// An empty text stands for an absent file.
fn with_script<T>(files: &[File], look: impl FnOnce(&Script) -> T) -> T {
    let pairs = files.iter().map(|&(name, old, new)| {
        let [old, new] = [old, new]
            .map(|text| if text.is_empty() { Input::absent(name) } else { Input::new(name, text.as_bytes()) });
        FilePair::new(old, new).unwrap()
    });
    look(&blockdiff::compare(&pairs.collect::<Vec<_>>(), &Options::default()).unwrap())
}

fn summary(files: &[File], style: &Style) -> String {
    with_script(files, |script| written(|out| render::summary(script, style, out)))
}

fn records(files: &[File]) -> Value {
    serde_json::from_str(&with_script(files, |script| written(|out| render::json_with_summary(script, out)))).unwrap()
}

fn expanded() -> Style {
    let mut style = Style::default();
    style.expand = true;
    style
}
