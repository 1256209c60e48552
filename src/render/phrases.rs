//! The words in which every renderer speaks of files and blocks. All results are safe to print.

use std::ops::RangeInclusive;

use crate::input::{Document, Numbering};
use crate::pair::Pair;
use crate::script::Stats;
use crate::text::{self, lines};
use crate::{FilePair, FileScript, Script, Unit, printable};

pub(super) const COARSE: &str =
    "the search for matches reached its work limit, so some changes are shown larger than they are";

pub(crate) fn counted(count: usize, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "copy") => format!("{count} copies"),
        _ => format!("{count} {noun}s"),
    }
}

pub(super) fn units(unit: Unit) -> &'static str {
    match unit {
        Unit::Word => "words",
        Unit::Line => "lines",
        Unit::Char => "characters",
    }
}

/// The file's name, or both names if they differ.
pub(super) fn title(file: FileScript) -> String {
    let documents = file.pair().documents.as_ref();
    let names = documents.map(Document::printable_name);
    match documents.map(|document| document.exists) {
        Pair { old: false, .. } => names.new,
        Pair { new: false, .. } => names.old,
        _ if names.old == names.new => names.new,
        _ => format!("{} -> {}", names.old, names.new),
    }
}

/// The file's path within the trees, or else its title.
pub(super) fn short_title(file: FileScript) -> String {
    file.pair().path.as_deref().map_or_else(|| title(file), printable)
}

/// What is known of a file apart from its content.
pub(super) fn status(file: FileScript) -> Vec<String> {
    let pair = file.pair();
    let mut status = Vec::new();
    if !pair.documents.old.exists {
        status.push("new file".to_owned());
    }
    if !pair.documents.new.exists {
        status.push("deleted file".to_owned());
    }
    status.extend(pair.notes.iter().map(|note| printable(note.as_bytes())));
    status
}

/// All that happened to a file, in one line.
pub(super) fn summary(file: FileScript) -> String {
    let mut parts = status(file);
    if file.pair().is_binary() {
        if file.pair().bytes_differ() {
            parts.push("binary content differs".to_owned());
        }
    } else if file.text_differs() {
        let counts = counts(&file.stats(), file.script.options.unit);
        // The status of two versions of a PDF says what was not compared. That matters less than the result.
        let documents = &file.pair().documents;
        let has_pdf = documents.any(|document| matches!(document.numbering, Numbering::Pages { .. }));
        if has_pdf && documents.all(|document| document.exists) {
            parts.insert(0, counts);
        } else {
            parts.push(counts);
        }
    } else if !file.form_differences().is_empty() {
        parts.push(format!("same text; {}", file.notes().join("; ")));
    }
    parts.join(", ")
}

/// How the files were read, where a reader should know.
pub(super) fn remarks(file: FileScript) -> impl Iterator<Item = String> {
    file.pair().remarks.iter().map(|remark| printable(remark.as_bytes()))
}

/// What to say below the summary.
pub(super) fn notes(file: FileScript) -> Vec<String> {
    let mut notes: Vec<String> = remarks(file).collect();
    notes.extend(file.pair().details.iter().map(|detail| printable(detail.as_bytes())));
    // Where the text is the same, the summary itself names the differences in form.
    if file.text_differs() {
        let form = file.notes();
        if !form.is_empty() {
            notes.push(form.join("; "));
        }
        if starts_without_final_newline(file) {
            notes.push("no final newline".to_owned());
        }
        if file.script.is_coarse() {
            notes.push(COARSE.to_owned());
        }
    }
    if let Some(distance) = file.distance() {
        notes.push(distance.to_string());
    }
    notes
}

/// Whether a file that is new, or was empty, lacks its final newline. With no old form to differ from, no other note
/// says so.
fn starts_without_final_newline(file: FileScript) -> bool {
    let texts = file.pair().texts();
    let has_body = |text: &[u8]| text.len() > text::body_start(text);
    let is_filled = !has_body(texts.old) && has_body(texts.new);
    is_filled && !lines::ends_line(texts.new) && !file.script.options.ignore.line_ends()
}

/// Such as "1 move, 2 edits (+5 -3 words)".
pub(super) fn counts(stats: &Stats, unit: Unit) -> String {
    let kinds = [
        (stats.moves, "move", ""),
        (stats.moves_out, "move", " to another file"),
        (stats.copies, "copy", ""),
        (stats.blocks_deleted, "block", " deleted"),
        (stats.blocks_inserted, "block", " inserted"),
        (stats.edits, "edit", ""),
        (stats.reindented, "line", " re-indented"),
        (stats.space_changes, "spacing change", ""),
    ];
    let mut parts = Vec::new();
    for (count, noun, rest) in kinds {
        if count > 0 {
            parts.push(counted(count, noun) + rest);
        }
    }
    if stats.rewrapped {
        parts.push("re-wrapped".to_owned());
    }
    let mut counts = parts.join(", ");
    let inserted = stats.inserted - stats.signs.new;
    let deleted = stats.deleted - stats.signs.old;
    if inserted + deleted > 0 {
        counts += &format!(" (+{inserted} -{deleted} {})", units(unit));
    }
    counts
}

pub(super) fn line_range(lines: &RangeInclusive<usize>) -> String {
    if lines.start() == lines.end() {
        format!("line {}", lines.start())
    } else {
        format!("lines {}-{}", lines.start(), lines.end())
    }
}

/// What changed in a block on its way, each part after a comma: ", 1 edit, re-wrapped".
pub(super) fn changes(script: &Script, block: usize, form: &[String]) -> String {
    let block = script.blocks.get(block);
    let mut changes = String::new();
    let mut add = |part: &str| changes.extend([", ", part]);
    if block.edit_count > 0 {
        add(&counted(block.edit_count, "edit"));
    }
    if block.shift != 0 {
        add(&format!("shifted by {:+}", block.shift));
    }
    for part in form {
        add(part);
    }
    changes
}

/// GNU diff's words, which scripts look for.
pub(super) fn binary_files_differ(pair: &FilePair) -> String {
    format!("Binary files {} differ", pair.names())
}
