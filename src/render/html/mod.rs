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
mod summary;
mod texts;
mod version;
mod words;

use std::io::{self, Write};

use anchors::Anchors;
use markup::Escaped;
use outline::Outline;
use panes::Panes;
use texts::Texts;

use super::summary::Digest;
use super::{Palette, Style, phrases};
use crate::pair::{Pair, Side};
use crate::slices::common_prefix;
use crate::summary::Summary;
use crate::{FileScript, Script};

const STYLE_SHEET: &str = include_str!("style.css");
const SCRIPT: &str = include_str!("page.js");
/// Should markup ever get through, it can neither run nor fetch anything. The hash is that of `SCRIPT`.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-k921qapDMhGZlYzp1fITfn+tQRhQ091irFsRXgWgQlQ='";

/// Writes a page with a summary, a map, and the changes, the old text and the new text of each file that differs.
pub fn html(script: &Script, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let files: Vec<FileScript> = script.files().filter(FileScript::differs).collect();
    let title = match script.files().next().filter(|_| script.files().len() == 1) {
        Some(file) => page_title(file),
        None => format!("Changes in {}", phrases::counted(files.len(), "file")),
    };
    write!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <title>{}</title>\n<style>\n{STYLE_SHEET}</style>\n<script>{SCRIPT}</script>\n</head>\n<body>\n",
        Escaped(&title)
    )?;
    let (texts, mut anchors, summary) = (Texts::new(script), Anchors::default(), Summary::of(script));
    let digest = Digest::of(&summary, style.expand);
    writeln!(out, "<div class=\"page{}\">", page_classes(&texts, &files, style))?;
    writeln!(out, "<header id=\"top\">\n<h1>{}</h1>", Escaped(digest.headline.as_ref().unwrap_or(&title)))?;
    summary::write(script, &digest, style.expand, &mut anchors, out)?;
    let has_text = files.iter().any(FileScript::text_differs);
    if has_text {
        map::write(&texts, &mut anchors, out)?;
    }
    out.write_all(b"</header>\n")?;
    if has_text || (script.files().len() > 1 && !files.is_empty()) {
        let whole = if style.expand { digest } else { Digest::of(&summary, true) };
        Panes { texts: &texts, files: &files, outline: Outline::new(&summary, &whole), anchors }.write(style, out)?;
    }
    out.write_all(b"</div>\n</body>\n</html>\n")
}

fn page_classes<'a>(texts: &'a Texts<'a>, files: &[FileScript], style: &Style) -> String {
    let versions = || files.iter().map(|file| texts.get(file.index, Side::New));
    let classes = [
        (" color-blind", style.palette == Palette::ColorBlind),
        (" narrow", versions().all(|version| version.structure.is_prose())),
        (" mirrored", !files.is_empty() && versions().all(|version| version.is_right_to_left())),
    ];
    classes.into_iter().filter_map(|(class, holds)| holds.then_some(class)).collect()
}

/// The two names, without the folders that both lie in, which mean nothing to the page's reader.
fn page_title(file: FileScript) -> String {
    let Pair { old, new } = file.pair().documents.as_ref().map(|document| document.printable_name());
    let shared = &old.as_bytes()[..common_prefix(old.as_bytes(), new.as_bytes())];
    let folders = memchr::memrchr(b'/', shared).map_or(0, |slash| slash + 1);
    if old == new { new } else { format!("{} → {}", &old[folders..], &new[folders..]) }
}
