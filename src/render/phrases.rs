//! The words in which every renderer speaks of files and blocks. All results are safe to print.

use std::ops::RangeInclusive;

use super::layout::{head_len, tail_len};
use crate::input::Document;
use crate::pair::Pair;
use crate::script::Stats;
use crate::text::{self, Exposure, lines, margin};
use crate::token;
use crate::{BlockKind, FilePair, FileScript, Place, Script, Unit, printable};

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
    let existence = [(!pair.documents.old.exists, "new file"), (!pair.documents.new.exists, "deleted file")];
    let existence = existence.into_iter().filter(|(holds, _)| *holds).map(|(_, words)| words.to_owned());
    existence.chain(pair.notes.iter().map(|note| printable(note.as_bytes()))).collect()
}

/// All that happened to a file, in one line.
pub(super) fn summary(file: FileScript) -> String {
    let mut parts = status(file);
    if file.pair().is_binary() {
        parts.extend(file.pair().bytes_differ().then(|| "binary content differs".to_owned()));
    } else if file.text_differs() {
        parts.push(counts(&file.stats(), file.script.options.unit));
    } else if !file.form_differences().is_empty() {
        parts.push(format!("same text; {}", file.notes().join("; ")));
    }
    parts.join(", ")
}

/// What to say below the summary.
pub(super) fn notes(file: FileScript) -> Vec<String> {
    let form = Some(file.notes().join("; ")).filter(|form| !form.is_empty() && file.text_differs());
    let coarse = (file.script.is_coarse() && file.text_differs()).then(|| COARSE.to_owned());
    form.into_iter().chain(coarse).chain(file.distance().map(ToString::to_string)).collect()
}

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
    let mut parts: Vec<String> = kinds
        .into_iter()
        .filter(|(count, ..)| *count > 0)
        .map(|(count, noun, rest)| counted(count, noun) + rest)
        .collect();
    parts.extend(stats.rewrapped.then(|| "re-wrapped".to_owned()));
    let mut counts = parts.join(", ");
    if stats.inserted + stats.deleted > 0 {
        counts += &format!(" (+{} -{} {})", stats.inserted, stats.deleted, units(unit));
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

/// The other end of a block, as seen from the file `from`.
fn far_end(place: &Place, document: &Document, from: usize) -> String {
    let file = if place.file == from { String::new() } else { document.printable_name() + " " };
    format!("{file}line {}", place.lines.start())
}

pub(super) fn destination(script: &Script, block: usize) -> String {
    let block = &script.blocks[block];
    format!("moved to {}", far_end(&block.new, &script.pairs[block.new.file].documents.new, block.old.file))
}

pub(super) fn origin(script: &Script, block: usize) -> String {
    let block = &script.blocks[block];
    let verb = if block.kind == BlockKind::Move { "moved" } else { "copied" };
    let side = if block.is_internal { "new " } else { "" };
    format!("{verb} from {side}{}", far_end(&block.old, script.source_of(block), block.new.file))
}

/// What changed in a block on its way, each part after a comma.
pub(super) fn changes(script: &Script, block: usize, form: &[String]) -> String {
    let block = &script.blocks[block];
    let edits = (block.edit_count > 0).then(|| counted(block.edit_count, "edit"));
    let shift = (block.shift != 0).then(|| format!("shifted by {:+}", block.shift));
    edits.iter().chain(&shift).chain(form).flat_map(|part| [", ", part]).collect()
}

/// The first and last words of a block's old text, and its size.
pub(super) fn quotation(script: &Script, block: usize) -> String {
    const HEAD: usize = 36;
    const TAIL: usize = 20;
    /// No more of a block is looked at than could fill the quotation, margins and all.
    const SAMPLE: usize = 8 * HEAD;
    let block = &script.blocks[block];
    let text = script.source_of(block).text[block.old.bytes.clone()].trim_ascii();
    let start = squeezed(&text[..head_len(text, SAMPLE)]);
    let mut quotation = String::from("\"");
    if head_len(&start, HEAD + TAIL) == start.len() && text.len() <= SAMPLE {
        text::expose(&start, Exposure::Hazards, &mut quotation);
    } else {
        let end = squeezed(&text[text.len() - tail_len(text, SAMPLE)..]);
        text::expose(&start[..head_len(&start, HEAD)], Exposure::Hazards, &mut quotation);
        quotation += " ... ";
        text::expose(&end[end.len() - tail_len(&end, TAIL)..], Exposure::Hazards, &mut quotation);
    }
    match block.old.lines.clone().count() {
        1 => quotation + "\"",
        lines => format!("{quotation}\" ({lines} lines)"),
    }
}

/// The words of `text` in one line, without the markers that its later lines start with.
fn squeezed(text: &[u8]) -> Vec<u8> {
    let mut squeezed: Vec<u8> = Vec::with_capacity(text.len());
    for (index, line) in lines::split(text).map(<[u8]>::trim_ascii).enumerate() {
        let line = &line[if index > 0 { margin::marker_len(line, false) } else { 0 }..];
        for (place, word) in line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).enumerate() {
            // In a script without spaces, a line break stands for none.
            let is_spaced = place > 0 || !bstr::decode_utf8(word).0.is_some_and(token::is_unspaced);
            squeezed.extend((is_spaced && !squeezed.is_empty()).then_some(b' '));
            squeezed.extend(word);
        }
    }
    squeezed
}

pub(super) fn heading(text: &[u8]) -> String {
    const MAX_SHOWN: usize = 76;
    let (shown, rest) = text.split_at(head_len(text, MAX_SHOWN));
    let mut heading = String::new();
    text::expose(shown, Exposure::Hazards, &mut heading);
    heading.replace('\t', " ") + if rest.is_empty() { "" } else { " ..." }
}

pub(super) fn folded(lines: usize, is_rewrapped: bool) -> String {
    if is_rewrapped { format!("{}, only re-wrapped", counted(lines, "line")) } else { counted(lines, "unchanged line") }
}

/// GNU diff's words, which scripts look for.
pub(super) fn binary_files_differ(pair: &FilePair) -> String {
    format!("Binary files {} differ", pair.names())
}
