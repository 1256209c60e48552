//! One page that fetches nothing: a summary and a map, and then the changes, the old text and the new text.
//!
//! Each of the three is a pane, and the style sheet shows the one that holds the target of the last link. So all of
//! the page works by links alone, and its script only adds keys and keeps the reader's place.
//!
//! | Files | What they do |
//! |---|---|
//! | `page`, `file_side`, `formatting`, `math`, `math_cells`, `pictures` | Tell what each line and byte of a text is to a reader |
//! | `changes`, `pieces`, `folds`, `formulas`, `moves` | Make the lines of the changes from the layout's rows |
//! | `whole` | Makes the lines of the old or the new text |
//! | `line`, `inline`, `words`, `markup` | Make the markup within a line |
//! | `file_writer`, `rows`, `stops`, `anchors` | Join lines into paragraphs, lists and tables, and write them |
//! | `summary`, `map`, `outline`, `panes`, `names`, `log` | Write all that leads to the text |

mod anchors;
mod changes;
mod file_side;
mod file_writer;
mod folds;
mod formatting;
mod formulas;
mod inline;
mod line;
mod log;
mod map;
mod markup;
mod math;
mod math_cells;
mod moves;
mod names;
mod outline;
mod page;
mod panes;
mod pictures;
mod pieces;
mod rows;
mod stops;
mod summary;
mod whole;
mod words;

use std::io::{self, Write};

pub use log::LogPage;
use markup::Escaped;
use outline::PaneOutline;
use page::PageContext;
use panes::Panes;

use super::summary::Digest;
use super::{Palette, Style, phrases};
use crate::pair::Side;
use crate::summary::Summary;
use crate::{FileScript, Script};

const STYLE_SHEET: &str = include_str!("style.css");
const SCRIPT: &str = include_str!("page.js");
/// Should markup ever get through, it can neither run nor fetch anything. The hash is that of `SCRIPT`.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; \
    script-src 'sha256-KXk68527Y744TGaJOkOED659IH+QQmo/9gVbD7u/AR0='";
/// With more sections than this, the summary and the outline know only the lines that fit on a screen.
const MAX_TOLD_SECTIONS: usize = 10_000;

/// Writes a page with a summary, a map, and the changes, the old text and the new text of each file that differs.
pub fn html(script: &Script, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    write_head(&title(script), out)?;
    write_body(&PageContext::new(script, String::new()), style, out)?;
    write_tail(out)
}

/// Writes what [`html`] shows of a script, as a part for a [`LogPage`]. No two parts may have the same `number`.
pub fn html_part(script: &Script, style: &Style, number: usize, out: &mut dyn Write) -> io::Result<()> {
    write_body(&PageContext::new(script, format!("part-{number}-")), style, out)
}

fn title(script: &Script) -> String {
    match script.files().next().filter(|_| script.files().len() == 1) {
        Some(file) => names::title(file),
        None => format!("Changes in {}", phrases::counted(script.files().filter(FileScript::differs).count(), "file")),
    }
}

fn write_head(title: &str, out: &mut dyn Write) -> io::Result<()> {
    write!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <title>{}</title>\n<style>\n{STYLE_SHEET}</style>\n<script>{SCRIPT}</script>\n</head>\n<body>\n",
        Escaped(title)
    )
}

fn write_tail(out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"</body>\n</html>\n")
}

fn write_body<'a>(page: &'a PageContext<'a>, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let script = page.script;
    let files: Vec<FileScript> = script.files().filter(FileScript::differs).collect();
    // Finding a text's formatting takes much memory for a moment, which should not come on top of the summary's.
    for file in &files {
        for side in Side::BOTH {
            page.file_side(file.index, side);
        }
    }
    let summary = Summary::of(script);
    let digest = Digest::of(&summary, style.expand);
    let sections: usize = summary.files.iter().map(|file| file.sections().len()).sum();
    let expanded = (!style.expand && sections <= MAX_TOLD_SECTIONS).then(|| Digest::of(&summary, true));
    let expanded = expanded.as_ref().unwrap_or(&digest);
    let headline = digest.headline.clone().unwrap_or_else(|| title(script));
    writeln!(out, "<div class=\"page{}\">", page_classes(page, &files, style))?;
    writeln!(out, "<header id=\"{}\">\n<h1>{}</h1>", page.id("top"), Escaped(&headline))?;
    summary::write(page, &digest, expanded, style.expand, out)?;
    let has_text = files.iter().any(FileScript::text_differs);
    if has_text {
        map::write(page, out)?;
    }
    out.write_all(b"</header>\n")?;
    let lists_files = script.files().len() > 1 && !files.is_empty();
    if has_text || lists_files || files.iter().any(|file| page.has_changed_pictures(file.index)) {
        Panes { page, files: &files, outline: PaneOutline::new(&summary, expanded), style }.write(out)?;
    }
    out.write_all(b"</div>\n")
}

fn page_classes<'a>(page: &'a PageContext<'a>, files: &[FileScript], style: &Style) -> String {
    let file_sides = || files.iter().map(|file| page.file_side(file.index, Side::New));
    let classes = [
        (" color-blind", style.palette == Palette::ColorBlind),
        (" narrow", file_sides().all(|file_side| file_side.structure.is_prose())),
        (" mirrored", !files.is_empty() && file_sides().all(|file_side| file_side.is_right_to_left())),
    ];
    classes.into_iter().filter_map(|(class, holds)| holds.then_some(class)).collect()
}
