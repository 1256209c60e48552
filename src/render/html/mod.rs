//! One page that fetches nothing: a summary and a map, and then the changes, the old text and the new text.
//!
//! Each of the three is a pane, and the style sheet shows the one that holds the target of the last link. So all of
//! the page works by links alone. It knows elements by class, as the pages of several commits may be joined.

mod anchors;
mod changes;
mod folds;
mod labels;
mod line;
mod map;
mod markup;
mod moves;
mod outline;
mod panes;
mod sheet;
mod steps;
mod texts;
mod version;
mod words;

use std::io::{self, Write};

use anchors::{Anchors, Pane};
use markup::Escaped;
use texts::Texts;

use super::{Palette, Style, phrases};
use crate::pair::Pair;
use crate::slices::common_prefix;
use crate::{FileScript, Script};

const STYLE_SHEET: &str = include_str!("style.css");
const SCRIPT: &str = include_str!("page.js");
/// Should markup ever get through, it can neither run nor fetch anything. The hash is that of `SCRIPT`.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-JjZrGAICxz3qfvwU04xIQBwABFtmugzIRY+UPpPW8cY='";

/// Writes a page with a summary, a map, and the changes, the old text and the new text of each file that differs.
pub fn html(script: &Script, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let files: Vec<FileScript> = script.files().filter(FileScript::differs).collect();
    let title = match script.files().next().filter(|_| script.files().len() == 1) {
        Some(file) => page_title(file),
        None => format!("Changes in {}", phrases::counted(files.len(), "file")),
    };
    let (title, palette) = (Escaped(&title), if style.palette == Palette::ColorBlind { " color-blind" } else { "" });
    write!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <title>{title}</title>\n<style>\n{STYLE_SHEET}</style>\n<script>{SCRIPT}</script>\n</head>\n<body>\n\
         <div class=\"page{palette}\">\n<header id=\"top\">\n<h1>{title}</h1>\n"
    )?;
    let (texts, mut anchors) = (Texts::new(script), Anchors::new(Pane::Changes));
    for &file in &files {
        writeln!(
            out,
            "<p class=\"summary\">{}: {}</p>",
            Escaped(&phrases::short_title(file)),
            Escaped(&phrases::summary(file))
        )?;
    }
    if files.is_empty() {
        out.write_all(b"<p class=\"summary\">No differences.</p>\n")?;
    }
    if files.iter().any(FileScript::text_differs) {
        map::write(&texts, &mut anchors, out)?;
    }
    out.write_all(b"</header>\n")?;
    panes::write(&texts, &files, anchors, style, out)?;
    out.write_all(b"</div>\n</body>\n</html>\n")
}

/// The two names, without the folders that both lie in, which mean nothing to the page's reader.
fn page_title(file: FileScript) -> String {
    let Pair { old, new } = file.pair().documents.as_ref().map(|document| document.printable_name());
    let shared = &old.as_bytes()[..common_prefix(old.as_bytes(), new.as_bytes())];
    let folders = memchr::memrchr(b'/', shared).map_or(0, |slash| slash + 1);
    if old == new { new } else { format!("{} → {}", &old[folders..], &new[folders..]) }
}
