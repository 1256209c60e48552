//! One self-contained page, with no script and nothing to fetch.

mod map;
mod markup;
mod rows;

use std::io::{self, Write};

use markup::Escaped;

use super::{Style, phrases};
use crate::pair::Pair;
use crate::script::Stats;
use crate::slices::common_prefix;
use crate::{FileScript, Script};

const STYLE_SHEET: &str = include_str!("style.css");
/// Should markup ever get through, it can neither run nor fetch anything.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

/// Writes a page with a summary, a map of the moves, and the text of each file that differs.
pub fn html(script: &Script, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let files: Vec<FileScript> = script.files().filter(FileScript::differs).collect();
    let is_single = script.files().len() == 1;
    let (title, summary) = match script.files().next().filter(|_| is_single) {
        Some(file) => (page_title(file), phrases::summary(file)),
        None => (format!("Changes in {}", phrases::counted(files.len(), "file")), total(script, &files)),
    };
    let (title, summary) = (Escaped(&title), Escaped(if files.is_empty() { "No differences." } else { &summary }));
    write!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <title>{title}</title>\n<style>\n{STYLE_SHEET}</style>\n</head>\n<body>\n\
         <header id=\"top\">\n<h1>{title}</h1>\n<p class=\"summary\">{summary}</p>\n"
    )?;
    if is_single {
        files.iter().try_for_each(|&file| write_notes(file, out))?;
    }
    if files.iter().any(FileScript::text_differs) {
        map::write(script, out)?;
        out.write_all(LEGEND.as_bytes())?;
    }
    if !is_single {
        write_file_list(&files, out)?;
    }
    out.write_all(b"</header>\n<main>\n")?;
    for &file in &files {
        writeln!(out, "<section id=\"file-{}\">", file.index + 1)?;
        if !is_single {
            writeln!(
                out,
                "<h2>{}</h2>\n<p class=\"summary\">{}</p>",
                Escaped(&phrases::short_title(file)),
                Escaped(&phrases::summary(file))
            )?;
            write_notes(file, out)?;
        }
        if file.text_differs() {
            rows::write(file, style, out)?;
        }
        out.write_all(b"</section>\n")?;
    }
    out.write_all(b"</main>\n</body>\n</html>\n")
}

const LEGEND: &str = "<p class=\"legend\">Removed text is <span class=\"del\">struck out</span> and added text is \
    <span class=\"ins\">underlined</span>. Moved text is shown once, where it now stands, and a numbered link marks the \
    place that it left. The margin gives the old and the new line number, and ¶ stands for a line break.</p>\n";

/// The two names, without the folders that both lie in, which mean nothing to the page's reader.
fn page_title(file: FileScript) -> String {
    let Pair { old, new } = file.pair().documents.as_ref().map(|document| document.printable_name());
    let shared = &old.as_bytes()[..common_prefix(old.as_bytes(), new.as_bytes())];
    let folders = memchr::memrchr(b'/', shared).map_or(0, |slash| slash + 1);
    if old == new { new } else { format!("{} → {}", &old[folders..], &new[folders..]) }
}

fn total(script: &Script, files: &[FileScript]) -> String {
    let mut total = Stats::default();
    files.iter().for_each(|file| total += file.stats());
    phrases::counts(&total, script.options.unit)
}

fn write_notes(file: FileScript, out: &mut dyn Write) -> io::Result<()> {
    phrases::notes(file).iter().try_for_each(|note| writeln!(out, "<p class=\"note\">Note: {}</p>", Escaped(note)))
}

fn write_file_list(files: &[FileScript], out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"<nav><ul>\n")?;
    for &file in files {
        let (title, summary) = (phrases::short_title(file), phrases::summary(file));
        writeln!(
            out,
            "<li><a href=\"#file-{}\"><bdi>{}</bdi></a> <span>{}</span></li>",
            file.index + 1,
            Escaped(&title),
            Escaped(&summary)
        )?;
    }
    out.write_all(b"</ul></nav>\n")
}
