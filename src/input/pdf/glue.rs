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
pub(super) struct Habits {
    /// How often each word occurs, in small letters. Of a compound, each two neighbouring parts count as one too.
    words: HashMap<String, usize>,
    /// Whether the typesetter breaks words.
    hyphenates: bool,
    /// Whether the author types a space between an ideograph and a Latin letter.
    spaces_scripts: bool,
}

impl Habits {
    pub fn of(lines: &[&str]) -> Self {
        let mut words: HashMap<String, usize> = HashMap::default();
        let mut count = |word: &str| match words.get_mut(word) {
            Some(count) => *count += 1,
            None => drop(words.insert(word.to_owned(), 1)),
        };
        let mut spaced_scripts = 0_isize;
        let mut follows_hyphen = false;
        for line in lines {
            let lower = line.to_lowercase();
            let mut whole = lower.split(|sign| !is_letter(sign) && sign != '-').filter(|word| !word.is_empty());
            if follows_hyphen {
                whole.next();
            }
            for compound in whole.filter(|word| !word.ends_with('-')) {
                compound.split('-').for_each(&mut count);
                if compound.contains('-') {
                    let parts: Vec<&str> = compound.split('-').collect();
                    parts.windows(2).for_each(|pair| count(&pair.join("-")));
                }
            }
            follows_hyphen = line.ends_with('-');
            spaced_scripts += script_spacing(line);
        }
        let mut habits = Habits { words, hyphenates: true, spaces_scripts: spaced_scripts > 0 };
        let breaks = || lines.windows(2).filter_map(|pair| Some((pair[0].strip_suffix('-')?, pair[1])));
        let broken = breaks().filter(|(before, after)| habits.known(before, after) == Some(Glue::Nothing)).count();
        let compounds = breaks().filter(|(before, after)| habits.known(before, after) == Some(Glue::Hyphen)).count();
        habits.hyphenates = 2 * broken >= compounds;
        habits
    }

    /// For a line that ends in a hyphen, given without that.
    pub fn after_hyphen(&self, before: &str, after: &str) -> Glue {
        /// Shorter words are also syllables.
        const MIN_WORD: usize = 4;
        const CONJUNCTIONS: [&str; 6] = ["and ", "or ", "und ", "oder ", "и ", "или "];
        if let Some(glue) = self.known(before, after) {
            return glue;
        }
        let (tail, head) = (last_word(before), first_word(after));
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
        let (tail, head) = (last_word(before).to_lowercase(), first_word(after).to_lowercase());
        let uses = |glue: Glue| self.words.get(&[&tail, glue.text(), &head].concat()).copied().unwrap_or(0);
        let glue = [Glue::Hyphen, Glue::Nothing].into_iter().max_by_key(|&glue| uses(glue))?;
        (uses(glue) > 0 && !tail.is_empty() && !head.is_empty()).then_some(glue)
    }

    /// For a line that ends in anything else. `None` where only a space can have been.
    pub fn between(&self, before: &str, after: &str) -> Option<Glue> {
        let (last, first) = (before.chars().next_back()?, after.chars().next()?);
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
