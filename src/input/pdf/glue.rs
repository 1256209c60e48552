//! What stood where a line was broken: a space, a hyphen, or nothing.

use foldhash::HashMap;

use crate::text::{is_unspaced, needs_no_space_beside};

/// What stands between two pieces of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Glue {
    Nothing,
    Hyphen,
    /// As in `pre- and post-war`.
    HyphenAndSpace,
    Space,
    LineEnd,
    ParagraphEnd,
}

impl Glue {
    pub fn text(self) -> &'static str {
        match self {
            Glue::Nothing => "",
            Glue::Hyphen => "-",
            Glue::HyphenAndSpace => "- ",
            Glue::Space => " ",
            Glue::LineEnd => "\n",
            Glue::ParagraphEnd => "\n\n",
        }
    }
}

/// How a document spells, as far as the words within its lines show.
pub(super) struct Spelling {
    /// How often each word occurs, in small letters. Of a compound, each two neighbouring parts count as one too.
    words: HashMap<String, usize>,
    /// Whether the typesetter breaks words.
    hyphenates: bool,
    /// Whether the author types a space between an ideograph and a Latin letter.
    spaces_scripts: bool,
}

impl Spelling {
    pub fn of(lines: &[&str]) -> Self {
        let spaces_scripts = lines.iter().map(|line| script_spacing(line)).sum::<isize>() > 0;
        let mut spelling = Spelling { words: word_counts(lines), hyphenates: true, spaces_scripts };
        let mut broken_words = 0;
        let mut compounds = 0;
        for pair in lines.windows(2) {
            match pair[0].strip_suffix('-').and_then(|before| spelling.known(before, pair[1])) {
                Some(Glue::Nothing) => broken_words += 1,
                Some(_) => compounds += 1,
                None => {}
            }
        }
        spelling.hyphenates = 2 * broken_words >= compounds;
        spelling
    }

    /// What stood between two lines, of which the first ends in a hyphen. `before` is given without it.
    pub fn after_hyphen(&self, before: &str, after: &str) -> Glue {
        /// Shorter words are also syllables.
        const MIN_WORD: usize = 4;
        const CONJUNCTIONS: [&str; 6] = ["and ", "or ", "und ", "oder ", "и ", "или "];
        if let Some(glue) = self.known(before, after) {
            return glue;
        }
        let tail = last_word(before);
        let head = first_word(after);
        let is_word = |part: &str| part.chars().count() >= MIN_WORD && self.words.contains_key(&part.to_lowercase());
        let is_capitals = |part: &str| !part.contains(char::is_lowercase);
        let changes_case =
            tail.is_empty() || head.is_empty() || head.starts_with(char::is_uppercase) != is_capitals(tail);
        // TeX breaks a compound only at its hyphens.
        let is_compound = before[..before.len() - tail.len()].ends_with('-') || after[head.len()..].starts_with('-');
        if CONJUNCTIONS.iter().any(|word| after.starts_with(word)) {
            Glue::HyphenAndSpace
        } else if !self.hyphenates || changes_case || is_compound || (is_word(tail) && is_word(head)) {
            Glue::Hyphen
        } else {
            Glue::Nothing
        }
    }

    /// How the document writes a broken word elsewhere.
    fn known(&self, before: &str, after: &str) -> Option<Glue> {
        let tail = last_word(before).to_lowercase();
        let head = first_word(after).to_lowercase();
        let uses = |glue: Glue| self.words.get(&[&tail, glue.text(), &head].concat()).copied().unwrap_or(0);
        let glue = [Glue::Hyphen, Glue::Nothing].into_iter().max_by_key(|&glue| uses(glue))?;
        (uses(glue) > 0 && !tail.is_empty() && !head.is_empty()).then_some(glue)
    }

    /// What stood between two lines, of which the first ends in no hyphen. `None` where only a space can have been.
    pub fn between(&self, before: &str, after: &str) -> Option<Glue> {
        let last = before.chars().next_back()?;
        let first = after.chars().next()?;
        let word = before.rsplit(' ').next()?;
        let is_address = word.contains("://") || word.starts_with("www.");
        let is_joined = match (last, first) {
            _ if is_script_change(last, first) => !self.spaces_scripts,
            _ if needs_no_space_beside(last) || needs_no_space_beside(first) => true,
            ('—' | '–' | '/', _) => word.chars().count() > 1,
            (_, '—') => !after.starts_with("— "),
            ('.', _) if is_address => !first.is_uppercase(),
            ('_' | '=' | '?' | '&' | '#' | ':', _) if is_address || word.starts_with("http") => true,
            _ if last.is_alphanumeric() && first.is_alphanumeric() && !is_address => return None,
            _ => false,
        };
        Some(if is_joined { Glue::Nothing } else { Glue::Space })
    }
}

/// Counts the words that no line end has broken. `a-b-c` counts as `a`, `b`, `c`, `a-b` and `b-c`.
fn word_counts(lines: &[&str]) -> HashMap<String, usize> {
    let mut counts: HashMap<String, usize> = HashMap::default();
    let mut count = |word: &str| match counts.get_mut(word) {
        Some(count) => *count += 1,
        None => drop(counts.insert(word.to_owned(), 1)),
    };
    let mut follows_hyphen = false;
    for line in lines {
        let lower = line.to_lowercase();
        let words = lower.split(|sign| !is_letter(sign) && sign != '-').filter(|word| !word.is_empty());
        for word in words.skip(usize::from(follows_hyphen)).filter(|word| !word.ends_with('-')) {
            let mut before = None;
            for part in word.split('-') {
                count(part);
                if let Some(before) = before {
                    count(&format!("{before}-{part}"));
                }
                before = Some(part);
            }
        }
        follows_hyphen = line.ends_with('-');
    }
    counts
}

fn is_letter(sign: char) -> bool {
    sign.is_alphabetic() && !is_unspaced(sign)
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_letter).len()..]
}

fn first_word(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_letter).len()]
}

fn is_script_change(one: char, other: char) -> bool {
    (is_unspaced(one) && other.is_ascii_alphanumeric()) || (one.is_ascii_alphanumeric() && is_unspaced(other))
}

/// How many more changes between ideographs and Latin letters have a space than have none.
fn script_spacing(line: &str) -> isize {
    if line.is_ascii() {
        return 0;
    }
    let signs: Vec<char> = line.chars().collect();
    let spaced = signs.windows(3).filter(|three| three[1] == ' ' && is_script_change(three[0], three[2])).count();
    spaced as isize - signs.windows(2).filter(|two| is_script_change(two[0], two[1])).count() as isize
}
