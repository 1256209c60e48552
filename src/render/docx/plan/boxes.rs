//! Says which text box became which, by the text that they share.

use std::ops::Range;

use super::pairing;
use super::shared_text::SharedTexts;
use crate::input::manuscript::model::{InlineKind, Manuscript, key};
use crate::input::manuscript::visit;
use crate::pair::{Pair, Side};

/// Gives two boxes that share text a key of their own. The others still pair by their places.
pub fn identify_boxes(manuscripts: &mut Pair<Manuscript>, shared: &SharedTexts) {
    let mut spans = Pair::<Vec<Range<usize>>>::default();
    for side in Side::BOTH {
        each_box(&mut manuscripts[side], &mut |span, _| spans[side].push(span));
    }
    // A box within a box is laid out after it, and is not visited here, so the spans ascend.
    let pairs = pairing::heaviest(shared.overlaps(spans.slices()));
    for side in Side::BOTH {
        let mut index = 0;
        each_box(&mut manuscripts[side], &mut |_, own| {
            if let Ok(pair) = pairs.binary_search_by_key(&index, |pair| pair[side].start) {
                *own = key((*own, pair));
            }
            index += 1;
        });
    }
}

/// Shows the span of the text of each graphic in the body that has any, and its key.
fn each_box(manuscript: &mut Manuscript, see: &mut dyn FnMut(Range<usize>, &mut u64)) {
    visit::parts_mut(&mut manuscript.body.blocks, &mut |inline, _| {
        let InlineKind::Graphic(graphic) = &mut inline.kind else { return };
        let mut span: Option<Range<usize>> = None;
        for story in &graphic.boxes {
            visit::paragraphs(&story.blocks, &mut |paragraph| {
                if !paragraph.span.is_empty() {
                    span.get_or_insert(paragraph.span.clone()).end = paragraph.span.end;
                }
            });
        }
        if let Some(span) = span {
            see(span, &mut graphic.key);
        }
    });
}
