//! Walks through the paragraphs of a story in reading order, those in tables too. Notes and boxes are not entered.

use super::model::{Inline, InlineKind, StoryBlock, StoryParagraph};

pub(crate) fn paragraphs<'m, 'a>(blocks: &'m [StoryBlock<'a>], visit: &mut dyn FnMut(&'m StoryParagraph<'a>)) {
    for block in blocks {
        match block {
            StoryBlock::Paragraph(paragraph) => visit(paragraph),
            StoryBlock::Table(table) => {
                for cell in table.rows.iter().flat_map(|row| &row.cells) {
                    paragraphs(&cell.blocks, visit);
                }
            }
            StoryBlock::Marker(_) => {}
        }
    }
}

/// Visits each inline, or the parts of a composite, with where its paragraph starts in the text.
pub(crate) fn parts_mut<'a>(blocks: &mut [StoryBlock<'a>], visit: &mut dyn FnMut(&mut Inline<'a>, usize)) {
    for block in blocks {
        match block {
            StoryBlock::Paragraph(paragraph) => each_part(&mut paragraph.inlines, paragraph.span.start, visit),
            StoryBlock::Table(table) => {
                for cell in table.rows.iter_mut().flat_map(|row| &mut row.cells) {
                    parts_mut(&mut cell.blocks, visit);
                }
            }
            StoryBlock::Marker(_) => {}
        }
    }
}

fn each_part<'a>(inlines: &mut [Inline<'a>], start: usize, visit: &mut dyn FnMut(&mut Inline<'a>, usize)) {
    for inline in inlines {
        match &mut inline.kind {
            InlineKind::Composite(composite) => each_part(&mut composite.parts, start, visit),
            _ => visit(inline, start),
        }
    }
}

/// The words of all paragraphs, and of their text boxes, on one line.
pub(crate) fn words(blocks: &[StoryBlock]) -> String {
    let mut all = Vec::new();
    paragraphs(blocks, &mut |paragraph| {
        all.extend(paragraph.text().split_whitespace().map(str::to_owned));
        let boxes = paragraph.parts().filter_map(Inline::graphic).flat_map(|graphic| &graphic.boxes);
        all.extend(boxes.map(|story| words(&story.blocks)).filter(|words| !words.is_empty()));
    });
    all.join(" ")
}
