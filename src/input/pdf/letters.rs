//! From the glyphs that a typesetter chose back to the letters that the author typed.

use unicode_normalization::UnicodeNormalization;

use super::run::{GlyphRun, is_same_size};

pub(super) const UNMAPPED: char = char::REPLACEMENT_CHARACTER;
/// In ems. The space between words shrinks to no less, and kerning moves letters apart by no more.
pub(super) const MIN_SPACE: f32 = 0.13;

/// The stroke through a relation, as in `≠`. TeX draws it first, and it has no width.
const NEGATION: char = '\u{338}';

/// Fonts draw these radicals and characters with one glyph, and map it to the radical. Unicode relates the others.
const RADICALS: &str = "⺟⺠⻁⻄⻅⻆⻉⻋⻑⻒⻓⻔⻘⻙⻚⻛⻜⻝⻢⻣⻤⻥⻦⻧⻨⻩⻫⻬⻭⻮⻯⻰⻲⻳";
const RADICALS_AS_CHARACTERS: &str = "母民虎西见角贝车長镸长门青韦页风飞食马骨鬼鱼鸟卤麦黄斉齐歯齿竜龙亀龟";

/// Joins the runs that touch, and so the letters of a word, and puts accents on their letters.
pub(super) fn words(runs: Vec<GlyphRun>) -> Vec<GlyphRun> {
    let mut words: Vec<GlyphRun> = Vec::new();
    for mut run in runs {
        run.text = plain(run.text);
        if run.text.is_empty() || words.last().is_some_and(|last| is_overprinted(last, &run)) {
            continue;
        }
        if let Some(last) = words.last_mut().filter(|last| overlaps(last, &run) || last.text.chars().eq([NEGATION])) {
            place_accent(last, &mut run);
            words.pop_if(|last| last.text.is_empty());
        }
        match words.last_mut() {
            _ if run.text.is_empty() => {}
            Some(last) if touches(last, &run) => {
                last.text += &run.text;
                last.right = last.right.max(run.right);
            }
            _ => words.push(run),
        }
    }
    words
}

pub(super) fn is_unmapped(character: char) -> bool {
    matches!(character, UNMAPPED | '\u{e000}'..='\u{f8ff}')
}

/// Undoes ligatures and other forms that only serve the print. What stands for no letter becomes [`UNMAPPED`].
pub(super) fn plain(text: String) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{200b}' | '\u{2060}' | '\u{feff}' => {}
            // A soft hyphen that is drawn is a hyphen.
            '\u{ad}' | '\u{2010}' | '\u{2011}' => plain.push('-'),
            // The bullets of Word's lists, in the fonts Symbol and Wingdings.
            '\u{f0b7}' | '\u{f0a7}' | '\u{f0d8}' | '\u{f076}' => plain.push('•'),
            // A tall bracket is put together from pieces. Its top stands for it.
            '\u{f8e6}'..='\u{f8fe}' => plain.extend(bracket(character)),
            '\u{2e80}'..='\u{2eff}' => {
                let known = RADICALS.chars().zip(RADICALS_AS_CHARACTERS.chars()).find(|pair| pair.0 == character);
                plain.push(known.map_or(character, |pair| pair.1));
            }
            '\u{2f00}'..='\u{2fdf}' | '\u{fb00}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' => {
                plain.extend(character.nfkc())
            }
            '\u{fe10}'..='\u{fe19}' | '\u{fe30}'..='\u{fe48}' => plain.extend(character.nfkc().map(full_width)),
            '\t' | '\n' | '\r' => plain.push(' '),
            _ if character.is_control() => plain.push(UNMAPPED),
            _ if character.is_whitespace() => plain.push(' '),
            _ => plain.push(character),
        }
    }
    plain
}

fn bracket(piece: char) -> Option<char> {
    let tops = ['\u{f8eb}', '\u{f8ee}', '\u{f8f1}', '\u{f8f6}', '\u{f8f9}', '\u{f8fc}'];
    "([{)]}".chars().nth(tops.iter().position(|&top| top == piece)?)
}

/// The signs of vertical text are forms of the wide ones, though Unicode derives them from ASCII.
fn full_width(character: char) -> char {
    const SHIFT: u32 = '！' as u32 - '!' as u32;
    let wide = character.is_ascii_graphic().then(|| char::from_u32(u32::from(character) + SHIFT));
    wide.flatten().unwrap_or(character)
}

/// Some producers make text bold by drawing it twice.
fn is_overprinted(last: &GlyphRun, run: &GlyphRun) -> bool {
    const MAX_OFFSET: f32 = 0.08;
    let is_near = |one: f32, other: f32| (one - other).abs() < MAX_OFFSET * run.size;
    let is_wide = run.right - run.left > 2.0 * MAX_OFFSET * run.size;
    is_wide && is_near(last.right, run.right) && is_near(last.baseline, run.baseline) && last.text.ends_with(&run.text)
}

fn touches(last: &GlyphRun, run: &GlyphRun) -> bool {
    /// In ems. Kerning moves letters together by less.
    const MAX_OVERLAP: f32 = 0.3;
    const MAX_SHIFT: f32 = 0.05;
    let gap = (run.left - last.right) / run.size;
    (-MAX_OVERLAP..MIN_SPACE).contains(&gap)
        && (last.baseline - run.baseline).abs() < MAX_SHIFT * run.size
        && (last.turns, last.face) == (run.turns, run.face)
        && is_same_size(last.size, run.size)
}

/// Whether a run starts on the last glyph of the one before it.
fn overlaps(last: &GlyphRun, run: &GlyphRun) -> bool {
    const OVERLAP: std::ops::Range<f32> = 0.2..1.2;
    last.is_level_with(run) && OVERLAP.contains(&((last.right - run.left) / run.size))
}

/// TeX draws an accent as a glyph of its own, and steps back to draw the letter. For a few it is the other way round.
fn place_accent(last: &mut GlyphRun, run: &mut GlyphRun) {
    let (Some(before), Some(after)) = (last.text.chars().next_back(), run.text.chars().next()) else { return };
    if let Some(accent) = combining(before).filter(|_| after.is_alphabetic() || before == NEGATION) {
        last.text.pop();
        last.right = run.left;
        let letter = if after == 'ı' { 'i' } else { after };
        run.text.replace_range(..after.len_utf8(), &format!("{letter}{accent}"));
    } else if let Some(accent) = combining(after).filter(|_| before.is_alphabetic()) {
        last.text.push(accent);
        run.text.remove(0);
        run.left = last.right;
        run.right = run.right.max(run.left);
    }
}

fn combining(accent: char) -> Option<char> {
    Some(match accent {
        '`' => '\u{300}',
        '´' => '\u{301}',
        'ˆ' | '^' => '\u{302}',
        '˜' | '~' => '\u{303}',
        '¯' | 'ˉ' => '\u{304}',
        '˘' => '\u{306}',
        '˙' => '\u{307}',
        '¨' => '\u{308}',
        '˚' => '\u{30a}',
        '˝' => '\u{30b}',
        'ˇ' => '\u{30c}',
        '¸' => '\u{327}',
        '˛' => '\u{328}',
        '\u{20d7}' | NEGATION => accent,
        _ => return None,
    })
}
