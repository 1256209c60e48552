//! The paragraphs of a text file, or of the text that was read out of a PDF.

use crate::input::manuscript::model::{ParagraphRole, StoryBlock, StoryParagraph};
use crate::structure::{Family, Language, Region, Structure};
use crate::text::lines::LineIndex;

/// Blank lines part paragraphs, and markup stays as it is written, so that changes can be carried back.
/// Where a line end is only wrapping it becomes a space, as Word wraps by itself.
pub fn paragraphs(text: &str, language: &'static Language) -> Vec<StoryBlock<'static>> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
    let index = LineIndex::new(text.as_bytes());
    let structure = Structure::new(text.as_bytes(), &index, language);
    // Only markup says which line ends mean nothing. Those of a poem or a list in a plain text do.
    let has_markup = !matches!(language.family, Family::Code | Family::Text);
    let mut paragraphs = vec![String::new()];
    for (line, number) in text.split('\n').zip(1..) {
        let Some(last) = paragraphs.last_mut().filter(|_| !line.trim().is_empty()) else {
            paragraphs.push(String::new());
            continue;
        };
        if last.is_empty() {
            last.push_str(line);
        } else if has_markup && structure.shape(number).is_soft && structure.shape(number).region == Region::Prose {
            last.truncate(last.trim_end().len());
            last.extend([" ", line.trim_start()]);
        } else {
            last.extend(["\n", line]);
        }
    }
    let blocks = paragraphs.into_iter().filter(|text| !text.is_empty());
    blocks.map(|text| StoryBlock::Paragraph(StoryParagraph::of_text(text))).collect()
}

/// For a text that is laid out as a manuscript's is, with signs before its headings and items.
pub fn laid_out(text: &str) -> Vec<StoryBlock<'static>> {
    let mut blocks = Vec::new();
    for line in text.split("\n\n").map(|line| line.trim_end_matches('\n')).filter(|line| !line.is_empty()) {
        let level = line.bytes().take_while(|&byte| byte == b'#').count();
        let indent = line.bytes().take_while(|&byte| byte == b' ').count();
        let deepest = usize::from(ParagraphRole::LEVELS - 1);
        let (role, words) = match (line[level..].strip_prefix(' '), line[indent..].strip_prefix("- ")) {
            (Some(words), _) if level > 0 => (ParagraphRole::Heading(level.min(deepest) as u8), words),
            (_, Some(words)) => (ParagraphRole::ListItem((indent / 2).min(deepest) as u8), words),
            _ => (ParagraphRole::Body, line),
        };
        blocks.push(StoryBlock::Paragraph(StoryParagraph { role, ..StoryParagraph::of_text(words.to_owned()) }));
    }
    blocks
}
