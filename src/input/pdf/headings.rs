//! Tells the headings among the blocks, by the file's outline and by their type.

use foldhash::{HashMap, HashSet};

use super::block::{BlockRole, PageBlock, bullet_len};
use super::file::Bookmark;
use super::junction::Junction;
use super::line::PageLine;
use super::run::is_smaller;
use super::typography::{Typography, size_key};

const MAX_LINES: usize = 4;
/// Markdown has no deeper headings.
const MAX_LEVEL: usize = 6;

/// What makes the headings of one level look alike. A more prominent style is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct HeadingStyle {
    size: i32,
    stands_out: bool,
}

impl HeadingStyle {
    fn of(block: &PageBlock, typography: &Typography) -> Self {
        let line = block.first();
        HeadingStyle {
            size: size_key(line.size),
            stands_out: line.is_bold || is_smaller(typography.body_size, line.size),
        }
    }
}

/// Gives the headings their role. Returns their [keys](key).
pub(super) fn mark(blocks: &mut Vec<PageBlock>, bookmarks: &[Bookmark], typography: &Typography) -> HashSet<String> {
    for mut block in std::mem::take(blocks) {
        blocks.extend(take_run_in(&mut block));
        blocks.push(block);
    }
    let mut levels = listed_levels(blocks, bookmarks, typography);
    add_unlisted(&mut levels, blocks, typography);
    let mut keys = HashSet::default();
    for (block, level) in blocks.iter_mut().zip(levels) {
        if let Some(level) = level {
            block.role = BlockRole::Heading(level.min(MAX_LEVEL));
            keys.insert(key(&block.text()));
        }
    }
    keys
}

/// Gives a level to each heading that the outline lacks: that of a listed one in its style, or else the one that its
/// number shows, or else the rank of its style.
fn add_unlisted(levels: &mut [Option<usize>], blocks: &[PageBlock], typography: &Typography) {
    let mut listed_styles: HashMap<HeadingStyle, usize> = HashMap::default();
    for (block, level) in blocks.iter().zip(&*levels) {
        if let Some(level) = level {
            listed_styles.entry(HeadingStyle::of(block, typography)).or_insert(*level);
        }
    }
    let mut unlisted = Vec::new();
    let mut uses: HashMap<HeadingStyle, usize> = HashMap::default();
    for (index, block) in blocks.iter().enumerate().filter(|&(index, _)| levels[index].is_none()) {
        let style = HeadingStyle::of(block, typography);
        let is_bold_enough = listed_styles.is_empty() || listed_styles.contains_key(&style);
        let is_run_in = matches!(block.role, BlockRole::Heading(_));
        if is_run_in || looks_like_heading(block, blocks.get(index + 1), typography, is_bold_enough) {
            unlisted.push((index, style));
            *uses.entry(style).or_default() += 1;
        }
    }
    // A style that is used once is that of the title, or of the authors, and pushes no others down.
    let mut ranked: Vec<HeadingStyle> =
        uses.into_iter().filter(|&(_, uses)| uses > 1).map(|(style, _)| style).collect();
    ranked.extend(listed_styles.keys());
    ranked.sort_unstable();
    ranked.dedup();
    for (index, style) in unlisted {
        let more_prominent = ranked.len() - ranked.partition_point(|&other| other <= style);
        let numbered = depth(&blocks[index].first().text);
        levels[index] = Some(listed_styles.get(&style).copied().or(numbered).unwrap_or(more_prominent + 1));
    }
}

/// The letters of a title, without the number or the `Chapter 3` before it. Outlines and running heads vary in those.
pub(super) fn key(title: &str) -> String {
    let is_number = |word: &str| {
        let word = word.trim_end_matches(['.', ':']);
        let is_part = |part: &str| part.chars().all(char::is_numeric) || part.chars().all(|sign| "IVX".contains(sign));
        !word.is_empty()
            && word.split('.').all(|part| is_part(part) || (part.len() == 1 && part != part.to_lowercase()))
    };
    let words: Vec<&str> = title.split_whitespace().collect();
    let skipped = match words[..] {
        [first, _, ..] if is_number(first) => 1,
        [_, second, _, ..] if is_number(second) && second.ends_with(['.', ':']) => 2,
        _ => 0,
    };
    let letters = words[skipped..].iter().flat_map(|word| word.chars()).filter(|sign| sign.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// Takes a bold heading off the start of a paragraph whose text runs on in the same line.
fn take_run_in(block: &mut PageBlock) -> Option<PageBlock> {
    let end = block.first().run_in.filter(|_| block.role == BlockRole::Paragraph && !block.starts_item())?;
    let first = &mut block.lines[0];
    if !first.text[..end].contains(char::is_alphabetic) {
        return None;
    }
    let title =
        PageLine { text: first.text[..end].into(), is_bold: true, cells: Vec::new(), raised: Vec::new(), ..*first };
    let rest = first.text.len() - first.text[end..].trim_start().len();
    first.replace(0..rest, "");
    block.junction = Junction::Apart;
    Some(PageBlock::apart(vec![title], BlockRole::Heading(MAX_LEVEL)))
}

/// For each block, the level that the outline gives it.
fn listed_levels(blocks: &[PageBlock], bookmarks: &[Bookmark], typography: &Typography) -> Vec<Option<usize>> {
    let mut candidates: HashMap<String, Vec<usize>> = HashMap::default();
    for (index, block) in blocks.iter().enumerate() {
        if !bookmarks.is_empty() && block.lines.len() <= MAX_LINES && bullet_len(&block.first().text) == 0 {
            candidates.entry(key(&block.text())).or_default().push(index);
        }
    }
    let stands_out = |index: &&usize| HeadingStyle::of(&blocks[**index], typography).stands_out;
    let mut levels = vec![None; blocks.len()];
    let mut next = 0;
    for bookmark in bookmarks {
        /// The same words may stand in a list of contents or in a table, before they do as the heading.
        const MAX_TRIED: usize = 8;
        let key = key(&bookmark.title);
        let Some(alike) = candidates.get(&key).filter(|_| !key.is_empty()) else { continue };
        let later = &alike[alike.partition_point(|&index| index < next)..];
        let chosen = later.iter().take(MAX_TRIED).find(stands_out).or(later.first());
        if let Some(&index) = chosen {
            next = index + 1;
        }
        // One wrong match must not lose all the headings that it passed over.
        let passed_over = || alike.iter().take(MAX_TRIED).filter(stands_out).find(|&&index| levels[index].is_none());
        if let Some(&index) = chosen.or_else(passed_over) {
            levels[index] = Some(bookmark.level);
        }
    }
    levels
}

/// Whether a block is short, and is set apart by its size, weight, capitals or number.
/// Bold type needs a number as well, unless it `is_bold_enough` by itself.
fn looks_like_heading(
    block: &PageBlock,
    next: Option<&PageBlock>,
    typography: &Typography,
    is_bold_enough: bool,
) -> bool {
    /// As a multiple of the body's size.
    const MIN_SIZE: f32 = 1.12;
    /// A heading fits on a line of the page.
    const MAX_LETTERS: usize = 100;
    let line = block.first();
    if block.role != BlockRole::Paragraph || block.lines.len() > MAX_LINES || bullet_len(&line.text) > 0 {
        return false;
    }
    let text = block.text();
    let has_words = text.chars().filter(|sign| sign.is_alphabetic()).count() > 1 && !text.contains(is_of_formula);
    if !has_words || line.turns != typography.turns {
        return false;
    }
    let is_small = is_smaller(line.size, typography.body_size);
    let is_bold = block.lines.iter().all(|line| line.is_bold) && !is_small;
    let is_large = line.size >= MIN_SIZE * typography.body_size;
    if is_large && (is_bold || !is_sentence(&text)) {
        return true;
    }
    // The head of a table is bold too, so text must follow.
    let leads = |next: &&PageBlock| {
        next.role != BlockRole::Row && (next.first().page > line.page || line.is_above(next.first()))
    };
    let Some(next) = next.filter(leads) else { return false };
    if text.chars().count() > MAX_LETTERS || is_sentence(&text) {
        return false;
    }
    let is_numbered = depth(&text).is_some() && !is_small;
    let is_plain_subheading = is_numbered_title(&text) && line.cells.len() < 2;
    // Small capitals count as smaller type, so the size of capitals does not matter.
    (is_in_capitals(&text) && typography.starts_column(next.first()))
        || (is_bold && is_bold_enough)
        || (is_numbered && (is_bold || line.is_italic || is_plain_subheading))
}

/// A numbered step of an algorithm, such as `3: while x do`, counts too, as it has bold keywords.
fn is_sentence(text: &str) -> bool {
    let is_step = text.split_once(':').is_some_and(|(number, _)| number.parse::<u8>().is_ok());
    is_step || text.ends_with(['.', ',', ';', ':', '。'])
}

fn is_in_capitals(text: &str) -> bool {
    /// Fewer may be an abbreviation.
    const MIN_CAPITALS: usize = 5;
    text.chars().filter(|sign| sign.is_uppercase()).count() >= MIN_CAPITALS && !text.contains(char::is_lowercase)
}

/// Such as `2.1 Study sites`, and unlike `2.1 metres of water,`.
fn is_numbered_title(text: &str) -> bool {
    let has_subsection_number = depth(text) > Some(1) && text.starts_with(char::is_numeric);
    let has_capital = text.split(' ').nth(1).is_some_and(|word| !word.starts_with(char::is_lowercase));
    has_subsection_number && has_capital && !text.contains([',', ';']) && text.ends_with(char::is_alphabetic)
}

/// Formulas and addresses are often bold, and stand on lines of their own.
fn is_of_formula(sign: char) -> bool {
    matches!(sign, '=' | '@' | '\u{2200}'..='\u{22ff}')
}

/// The level that the number of a heading shows: 1 for `3` and `IV.`, and 2 for `3.1` and `B.`.
fn depth(title: &str) -> Option<usize> {
    let (number, _) = title.split_once(' ')?;
    let parts = number.trim_end_matches('.');
    if parts.split('.').all(|part| part.parse::<u8>().is_ok()) {
        Some(parts.split('.').count())
    } else if parts.is_empty() || parts == number {
        None
    } else if parts.chars().all(|sign| "IVX".contains(sign)) {
        Some(1)
    } else {
        matches!(parts.as_bytes(), [b'A'..=b'Z']).then_some(2)
    }
}
