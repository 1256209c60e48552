//! The paragraphs of a text file. Its markup stays as it is written, so that changes can be carried back.

use foldhash::HashSet;
use pulldown_cmark::{Event, Options, Parser};

use crate::input::manuscript::model::{Block, Inline, Paragraph};

/// Blank lines part paragraphs. Where a line end is only wrapping it becomes a space, as Word wraps by itself.
pub fn paragraphs<'a>(name: &[u8], text: &str) -> Vec<Block<'a>> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
    let wraps = match name.to_ascii_lowercase().rsplit(|&byte| byte == b'.').next() {
        Some(b"md" | b"markdown" | b"qmd" | b"rmd") => markdown_wraps(&text),
        Some(b"tex" | b"ltx") => latex_wraps(&text),
        _ => HashSet::default(),
    };
    let mut paragraphs = vec![String::new()];
    for (start, line) in lines(&text) {
        let Some(last) = paragraphs.last_mut().filter(|_| !line.trim().is_empty()) else {
            paragraphs.push(String::new());
            continue;
        };
        if last.is_empty() {
            last.push_str(line);
        } else if wraps.contains(&start) {
            last.truncate(last.trim_end().len());
            last.extend([" ", line.trim_start()]);
        } else {
            last.extend(["\n", line]);
        }
    }
    let block = |text| Block::Paragraph(Paragraph { inlines: vec![Inline::text(text)], ..Paragraph::default() });
    paragraphs.into_iter().filter(|text| !text.is_empty()).map(block).collect()
}

/// Each with its offset.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split('\n').scan(0, |next, line| Some((std::mem::replace(next, *next + line.len() + 1), line)))
}

/// The starts of the lines that continue the one before. A quotation's keep their margin, and so their place.
fn markdown_wraps(text: &str) -> HashSet<usize> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_MATH
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let breaks = Parser::new_ext(text, options).into_offset_iter().filter(|(event, _)| *event == Event::SoftBreak);
    breaks.map(|(_, place)| place.end).filter(|&start| !text[start..].trim_start().starts_with('>')).collect()
}

fn latex_wraps(text: &str) -> HashSet<usize> {
    const LINE_COMMANDS: [&str; 10] =
        ["\\begin", "\\end", "\\[", "\\]", "\\label", "\\chapter", "\\section", "\\sub", "\\usepackage", "\\new"];
    const VERBATIM: [&str; 4] = ["verbatim", "Verbatim", "lstlisting", "minted"];
    let (mut wraps, mut runs_on, mut is_verbatim) = (HashSet::default(), false, false);
    for (start, line) in lines(text).map(|(start, line)| (start, line.trim())) {
        let names_verbatim = |command| VERBATIM.iter().any(|name| line.starts_with(&format!("\\{command}{{{name}")));
        is_verbatim = (is_verbatim || names_verbatim("begin")) && !names_verbatim("end");
        let stands_alone = is_verbatim || LINE_COMMANDS.iter().any(|command| line.starts_with(command));
        if runs_on && !stands_alone && !line.starts_with('%') && !line.starts_with("\\item") {
            wraps.insert(start);
        }
        runs_on = !stands_alone && !line.replace("\\%", "").contains('%') && !line.ends_with("\\\\");
    }
    wraps
}
