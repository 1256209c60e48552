//! Takes the page numbers out of a table of contents, as they shift with the layout.

use foldhash::HashSet;

use super::block::{BlockRole, PageBlock};
use super::headings::key;

/// Three dots are an ellipsis.
const MIN_DOTS: usize = 4;

/// `Results . . . . 12` becomes `Results` if that is among the [keys](key) of the `headings`, and else `Results ...
/// 12`.
pub(super) fn drop_page_numbers(blocks: &mut [PageBlock], headings: &HashSet<String>) {
    for block in blocks.iter_mut().filter(|block| matches!(block.role, BlockRole::Paragraph | BlockRole::Row)) {
        for index in 0..block.lines.len() {
            let line = &block.lines[index];
            let number = line.text.trim_end_matches(|sign: char| sign.is_ascii_digit()).len()..line.text.len();
            let title = line.text[..number.start].trim_end_matches(['.', ' ', '·', '…']);
            let dots = title.len()..number.start;
            let has_dots = line.text[dots.clone()].chars().filter(|&sign| sign != ' ').count() >= MIN_DOTS;
            let is_number_apart = has_dots || line.cells.last() == Some(&number.start);
            if number.is_empty() || title.is_empty() || !is_number_apart {
                continue;
            }
            let is_heading = |title: &str| headings.contains(&key(title));
            let ends_wrapped_heading = || index > 0 && is_heading(&format!("{} {title}", block.lines[index - 1].text));
            if (has_dots || line.is_bold) && (is_heading(title) || ends_wrapped_heading()) {
                block.lines[index].replace(dots.start..number.end, "");
            } else if has_dots {
                block.lines[index].replace(dots, " ... ");
            }
        }
    }
}
