//! The view of code, and the laws that its folds and headings keep.

mod folds;
mod laws;
mod look;
mod program;
mod screen;

use blockdiff::Options;
use blockdiff::render::{self, Style};

use crate::support::{Case, first, written};

fn case(extension: &str, old: &str, new: &str) -> Case {
    Case { extension: extension.into(), ..Case::of(old, new) }
}

fn view(case: &Case, style: &Style) -> String {
    case.with_script(&Options::default(), |script| written(|out| render::view(first(script), style, out)))
}

fn columns(case: &Case, style: &Style) -> String {
    case.with_script(&Options::default(), |script| written(|out| render::side_by_side(first(script), style, out)))
}

fn styled(choose: impl FnOnce(&mut Style)) -> Style {
    let mut style = Style::default();
    choose(&mut style);
    style
}
