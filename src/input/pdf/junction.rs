//! Decides whether a line continues the block above it.

use super::block::{BlockRole, PageBlock, bullet_len, starts_with_label};
use super::line::PageLine;
use super::run::{is_same_size, is_smaller};
use super::typography::Typography;

/// In leadings, which are the usual distance of two lines in a paragraph. Paragraphs lie further apart.
const MAX_DISTANCE: f32 = 1.17;
/// In leadings. A line is as high as its tallest font, and those for ideographs are tall.
const MAX_MIXED_DISTANCE: f32 = 1.35;
/// In leadings, around a tall formula in the text.
const MAX_TALL_DISTANCE: f32 = 1.7;

/// How a block follows the one before it. Where that is only likely, the other version may overrule it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Junction {
    Apart,
    LikelyApart,
    LikelyJoined,
    Joined,
}

/// How a `line`, which by itself would have this `role`, follows a `block`.
pub(super) fn between(block: &PageBlock, line: &PageLine, role: BlockRole, typography: &Typography) -> Junction {
    let last = block.last();
    if !last.is_above(line) {
        return Junction::LikelyApart;
    }
    let follows_code = block.role == BlockRole::Code;
    let size = if follows_code && role != BlockRole::Code { line.size } else { block.first().size };
    let distance = (line.baseline - last.baseline) / typography.leading(size);
    if follows_code && role == BlockRole::Code {
        return if distance < MAX_TALL_DISTANCE { Junction::Joined } else { Junction::LikelyApart };
    }
    let has_other_size = !is_same_size(size, line.size) && !typography.is_code(line);
    if has_other_size {
        return if last.ends_sentence() { Junction::Apart } else { Junction::LikelyApart };
    }
    if bullet_len(&line.text) > 0 || line.run_in.is_some() {
        return Junction::Apart;
    }
    let boundary =
        LineBoundary { block, line, size, distance, has_row: block.role == BlockRole::Row || role == BlockRole::Row };
    if boundary.wraps_title(typography.body_size) || boundary.wraps_sentence() {
        Junction::Joined
    } else {
        boundary.by_layout().unwrap_or_else(|| boundary.by_wording())
    }
}

/// The end of a block, and the line of the same size below it.
struct LineBoundary<'a> {
    block: &'a PageBlock,
    line: &'a PageLine,
    size: f32,
    /// Between the two baselines, in leadings.
    distance: f32,
    /// Whether either looks like a row of a table.
    has_row: bool,
}

impl LineBoundary<'_> {
    fn is_close(&self) -> bool {
        self.distance < MAX_DISTANCE
    }

    fn is_within_sentence(&self) -> bool {
        !self.block.last().ends_sentence() && !starts_with_label(&self.line.text) && self.distance < MAX_TALL_DISTANCE
    }

    fn follows_hyphen(&self) -> bool {
        self.block.last().text.ends_with('-')
    }

    /// Whether large type goes on. Its lines are often centred, and so need not be full.
    fn wraps_title(&self, body_size: f32) -> bool {
        let goes_on_alike = self.is_close() && self.block.last().is_bold == self.line.is_bold;
        let ran_out_of_room = self.block.is_full && self.distance < MAX_MIXED_DISTANCE;
        is_smaller(body_size, self.size) && (goes_on_alike || ran_out_of_room) && !starts_with_label(&self.line.text)
    }

    /// Whether a sentence fills the last line, and goes on without a capital.
    fn wraps_sentence(&self) -> bool {
        let goes_on = self.line.starts_in_lower_case()
            || (self.line.starts_without_capital() && self.distance < MAX_MIXED_DISTANCE);
        self.is_within_sentence() && goes_on && self.block.is_full && (!self.has_row || self.follows_hyphen())
    }

    /// `None` unless the line stands where the next one of a paragraph would.
    fn by_layout(&self) -> Option<Junction> {
        let LineBoundary { block, line, size, .. } = *self;
        // The first line may be indented, or hang out. All later ones start at one place.
        let is_aligned = (line.left - block.last().left).abs() < size / 2.0;
        let is_second = block.lines.len() == 1 && block.junction != Junction::LikelyJoined;
        let is_in_place = self.is_close() && (is_aligned || is_second);
        if !block.is_full || !is_in_place || self.has_row {
            return None;
        }
        let follows_sentence = block.last().ends_sentence();
        let is_next_item = block.starts_item() && line.left < block.first().left + size;
        let starts_item = starts_with_label(&line.text) && (is_next_item || follows_sentence);
        Some(if starts_item && (is_second || !is_aligned) {
            Junction::LikelyApart
        } else if is_second && follows_sentence {
            Junction::LikelyJoined
        } else {
            Junction::Joined
        })
    }

    fn by_wording(&self) -> Junction {
        let last = self.block.last();
        let is_set_off = !self.is_close() || !self.block.is_full;
        let starts_sentence = last.ends_sentence() && !self.line.starts_in_lower_case();
        let goes_on = (self.line.starts_in_lower_case() && !last.is_narrow()) || self.follows_hyphen();
        if self.has_row {
            Junction::LikelyApart
        } else if starts_sentence && is_set_off {
            Junction::Apart
        } else if goes_on && self.is_within_sentence() && self.is_close() {
            Junction::LikelyJoined
        } else {
            Junction::LikelyApart
        }
    }
}
