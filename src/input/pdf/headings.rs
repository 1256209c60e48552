//! Tells the headings among the blocks, by the file's outline and by their type.

use foldhash::{HashMap, HashSet};

use super::block::{Block, Role, Start, bullet_len};
use super::file::Bookmark;
use super::gauge::{Gauge, size_key};
use super::line::Line;
use super::run::is_smaller;

const MAX_LINES: usize = 4;
/// Markdown has no deeper headings.
const MAX_LEVEL: usize = 6;

/// What makes headings of one level look alike: the size, and in that of the body whether they are bold.
type Style = (i32, bool);

/// Gives the headings their role. Returns their [keys](key).
pub(super) fn mark(blocks: &mut Vec<Block>, bookmarks: &[Bookmark], gauge: &Gauge) -> HashSet<String> {
    *blocks = std::mem::take(blocks).into_iter().flat_map(split_run_in).flatten().collect();
    let style = |block: &Block| {
        let line = block.first();
        (size_key(line.size), line.is_bold || is_smaller(gauge.body_size, line.size))
    };
    let listed = listed_levels(blocks, bookmarks, gauge);
    let mut levels: HashMap<Style, usize> = HashMap::default();
    for (block, level) in blocks.iter().zip(&listed) {
        if let Some(level) = level {
            levels.entry(style(block)).or_insert(*level);
        }
    }
    let is_unlisted = |index: usize| {
        let may_be_bold = levels.is_empty() || levels.contains_key(&style(&blocks[index]));
        matches!(blocks[index].role, Role::Heading(_)) || looks_like_heading(blocks, index, gauge, may_be_bold)
    };
    let unlisted: Vec<usize> =
        (0..blocks.len()).filter(|&index| listed[index].is_none() && is_unlisted(index)).collect();
    // A style that is used once is that of the title, or of the authors, and pushes no others down.
    let mut uses: HashMap<Style, usize> = HashMap::default();
    for &index in &unlisted {
        *uses.entry(style(&blocks[index])).or_default() += 1;
    }
    let mut ranked: Vec<Style> = uses.iter().filter(|(_, uses)| **uses > 1).map(|(style, _)| *style).collect();
    ranked.extend(levels.keys());
    ranked.sort_unstable();
    ranked.dedup();
    let mut all = listed;
    for index in unlisted {
        let own = style(&blocks[index]);
        let larger = ranked.len() - ranked.partition_point(|style| *style <= own);
        let numbered = depth(&blocks[index].first().text);
        all[index] = Some(levels.get(&own).copied().or(numbered).unwrap_or(larger + 1));
    }
    let mut keys = HashSet::default();
    for (block, level) in blocks.iter_mut().zip(all) {
        if let Some(level) = level {
            block.role = Role::Heading(level.min(MAX_LEVEL));
            keys.insert(key(&block.text()));
        }
    }
    keys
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

/// Sets a heading that the text runs on from apart.
fn split_run_in(mut block: Block) -> [Option<Block>; 2] {
    let Some(end) = block.first().run_in.filter(|_| block.role == Role::Paragraph && !block.starts_item()) else {
        return [Some(block), None];
    };
    let first = &mut block.lines[0];
    if !first.text[..end].contains(char::is_alphabetic) {
        return [Some(block), None];
    }
    let title = Line { text: first.text[..end].into(), is_bold: true, cells: Vec::new(), raised: Vec::new(), ..*first };
    let rest = first.text.len() - first.text[end..].trim_start().len();
    first.replace(0..rest, "");
    let heading = Block { lines: vec![title], role: Role::Heading(MAX_LEVEL), is_full: false, start: Start::Apart };
    [Some(heading), Some(Block { start: Start::Apart, ..block })]
}

/// For each block, the level that the outline gives it.
fn listed_levels(blocks: &[Block], bookmarks: &[Bookmark], gauge: &Gauge) -> Vec<Option<usize>> {
    let mut candidates: HashMap<String, Vec<usize>> = HashMap::default();
    for (index, block) in blocks.iter().enumerate() {
        if !bookmarks.is_empty() && block.lines.len() <= MAX_LINES && bullet_len(&block.first().text) == 0 {
            candidates.entry(key(&block.text())).or_default().push(index);
        }
    }
    let stands_out = |index: &&usize| {
        let line = blocks[**index].first();
        line.is_bold || is_smaller(gauge.body_size, line.size)
    };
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

/// Whether a block is short, and is larger than the body or else `may_be_bold` and is.
fn looks_like_heading(blocks: &[Block], index: usize, gauge: &Gauge, may_be_bold: bool) -> bool {
    const MIN_SIZE: f32 = 1.12;
    const MAX_LETTERS: usize = 100;
    const MIN_CAPITALS: usize = 5;
    let block = &blocks[index];
    let line = block.first();
    if block.role != Role::Paragraph || block.lines.len() > MAX_LINES || bullet_len(&line.text) > 0 {
        return false;
    }
    let text = block.text();
    let has_words = text.chars().filter(|sign| sign.is_alphabetic()).count() > 1 && !text.contains(is_of_formula);
    // The lines of an algorithm have bold keywords.
    let is_step = text.split_once(':').is_some_and(|(number, _)| number.parse::<u8>().is_ok());
    let is_sentence = is_step || text.ends_with(['.', ',', ';', ':', '。']);
    let is_large = line.size >= MIN_SIZE * gauge.body_size;
    let is_bold = block.lines.iter().all(|line| line.is_bold) && !is_smaller(line.size, gauge.body_size);
    // The head of a table is bold too.
    let next = blocks.get(index + 1);
    let leads_text = next
        .is_some_and(|next| next.role != Role::Row && (next.first().page > line.page || line.is_above(next.first())));
    let is_like_title = text.chars().count() <= MAX_LETTERS && !is_sentence && leads_text;
    // Small capitals count as smaller type, so the size of capitals does not matter.
    let is_in_capitals = text.chars().filter(|sign| sign.is_uppercase()).count() >= MIN_CAPITALS
        && !text.contains(char::is_lowercase)
        && next.is_some_and(|next| gauge.starts_column(next.first()));
    let is_numbered = depth(&text).is_some() && !is_smaller(line.size, gauge.body_size);
    let is_subsection = depth(&text) > Some(1) && text.starts_with(char::is_numeric) && line.cells.len() < 2;
    let is_phrase =
        text.split(' ').nth(1).is_some_and(|word| !word.starts_with(char::is_lowercase)) && !text.contains([',', ';']);
    let is_plain_title = is_subsection && is_phrase && text.ends_with(char::is_alphabetic);
    let is_marked = (is_bold && (may_be_bold || is_numbered))
        || is_in_capitals
        || (is_numbered && (line.is_italic || is_plain_title));
    has_words && line.turns == gauge.turns && ((is_large && (is_bold || !is_sentence)) || (is_marked && is_like_title))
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

/// Takes the page numbers out of a table of contents, as they shift with the layout. Its dots go in any list.
pub(super) fn trim_contents(blocks: &mut [Block], headings: &HashSet<String>) {
    const MIN_DOTS: usize = 4;
    let is_leader = |sign: char| matches!(sign, '.' | ' ' | '·' | '…');
    for block in blocks.iter_mut().filter(|block| matches!(block.role, Role::Paragraph | Role::Row)) {
        for index in 0..block.lines.len() {
            let line = &block.lines[index];
            let number = line.text.trim_end_matches(|sign: char| sign.is_ascii_digit()).len();
            let title = line.text[..number].trim_end_matches(is_leader).len();
            let has_dots = line.text[title..number].chars().filter(|&sign| sign != ' ').count() >= MIN_DOTS;
            if number == line.text.len() || title == 0 || !(has_dots || line.cells.last() == Some(&number)) {
                continue;
            }
            let own = &line.text[..title];
            let wrapped = index.checked_sub(1).map(|above| format!("{} {own}", block.lines[above].text));
            let is_entry = headings.contains(&key(own)) || wrapped.is_some_and(|both| headings.contains(&key(&both)));
            let end = line.text.len();
            if is_entry && (has_dots || line.is_bold) {
                block.lines[index].replace(title..end, "");
            } else if has_dots {
                block.lines[index].replace(title..number, " ... ");
            }
        }
    }
}
