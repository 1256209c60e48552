//! The page.

#[cfg(unix)]
mod browser;
mod documents;
mod examples;
mod figures;
mod frame;
mod properties;
mod reader;
mod summary;

use blockdiff::Options;
use blockdiff::render::{self, Style};

use crate::support::{Case, written};

fn page_with(case: &Case, options: &Options, style: &Style) -> String {
    case.with_script(options, |script| written(|out| render::html(script, style, out)))
}

fn page(case: &Case) -> String {
    page_with(case, &Options::default(), &Style::default())
}

fn typed(extension: &str, old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Case {
    Case { extension: extension.into(), ..Case::of(old, new) }
}
