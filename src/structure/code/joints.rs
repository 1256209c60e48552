//! What may stand in the place of a soft break within code: any space, one space, or nothing.

use std::ops::Range;

use super::is_word;
use super::openings::ends_in_number;
use super::scanner::{Context, Mode};
use crate::structure::language::{Language, Markup, Quirk, Tight};

/// What a line break may trade places with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Joint {
    space: Space,
    nothing: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Space {
    None,
    /// Exactly one, as more would stay in the value.
    One,
    Any,
}

impl Joint {
    pub const HARD: Joint = Joint { space: Space::None, nothing: false };
    pub const ONE_SPACE: Joint = Joint { space: Space::One, nothing: false };

    pub fn any_space(or_nothing: bool) -> Self {
        Joint { space: Space::Any, nothing: or_nothing }
    }

    /// Whether anything may stand in the break's place.
    pub fn is_soft(self) -> bool {
        self != Joint::HARD
    }

    /// Whether these bytes of white space, if any, may stand in the break's place.
    pub fn allows(self, space: &[u8]) -> bool {
        match self.space {
            _ if space.is_empty() => self.nothing,
            Space::None => false,
            Space::One => space == b" ",
            Space::Any => true,
        }
    }
}

/// The joint of a soft break in `filler`, which has text on both sides. `context` is that of the line after it.
pub(super) fn of(context: &Context, text: &[u8], filler: Range<usize>) -> Joint {
    let (before, after) = (&text[..filler.start], &text[filler.end..]);
    let (Some(&last), Some(&next)) = (before.last(), after.first()) else { return Joint::HARD };
    match (context.mode, context.language.markup) {
        (Mode::Code, _) => Joint::any_space(needs_no_space(context.language, before, after)),
        (Mode::Tag { .. }, _) => {
            let ends_tag = (next == b'>' && last != b'/') || (after.starts_with(b"/>") && b"\"'}".contains(&last));
            Joint::any_space(ends_tag)
        }
        // JSX drops a break beside a tag or value, and makes one space of any other.
        (Mode::Text { .. }, Markup::Jsx) if b">}".contains(&last) || b"<{".contains(&next) => {
            Joint { space: Space::None, nothing: true }
        }
        (Mode::Text { .. }, Markup::Jsx) => Joint::ONE_SPACE,
        // Vue drops a break between two tags, and Svelte does not.
        (Mode::Text { .. }, Markup::Component) if last == b'>' && next == b'<' => Joint::HARD,
        (Mode::Text { .. }, _) => Joint::any_space(false),
    }
}

/// Whether the tokens that end `before` and start `after` stay two, and the same two, with nothing between them.
pub(super) fn needs_no_space(language: &Language, before: &[u8], after: &[u8]) -> bool {
    let (last, next) = (before[before.len() - 1], after[0]);
    let would_fuse = language.has(Quirk::DoubledBrackets) && matches!([last, next], [b'[', b'['] | [b']', b']']);
    // In `#\(` and `?(`, the bracket is a character.
    let is_character = match before {
        [.., b'\\', _] => !b"\"'".contains(&last),
        [.., b'?', _] => language.has(Quirk::QuestionCharacters) || language.has(Quirk::BareCalls),
        _ => false,
    };
    if would_fuse || is_character {
        return false;
    }
    let is_inside_brackets = b"([{".contains(&last) || b")]}".contains(&next);
    let is_in_list = is_inside_brackets || b",;".contains(&last) || b",;".contains(&next);
    let ends_operand = (is_word(last) && !ends_in_number(before))
        || b")]}\"'`".contains(&last)
        || (last == b'?' && language.has(Quirk::TryOperator));
    let precedes_member = ends_operand && starts_member(after);
    match language.tight {
        Tight::InBrackets => is_inside_brackets,
        Tight::InLists => is_in_list,
        Tight::InListsAndChains => is_in_list || precedes_member,
        // Sass has `#{$a} b`, and Less `@{a} b`.
        Tight::InRules => {
            let may_interpolate = !language.line_comments.is_empty() && (last == b'}' || b"#@".contains(&last));
            b"({,;".contains(&last) || b")},;".contains(&next) || (!may_interpolate && (last == b'}' || next == b'{'))
        }
        Tight::BesideSigns => {
            // `a ? [b] : c` is not `a?[b]`.
            let is_outside_brackets = b")]}".contains(&last) || (b"([{".contains(&next) && !b"?#$".contains(&last));
            let follows_member = matches!(before, [.., owner, b'.'] if *owner != b'.')
                && !ends_in_number(&before[..before.len() - 1])
                && starts_name(after);
            is_in_list || is_outside_brackets || precedes_member || follows_member
        }
    }
}

fn starts_name(text: &[u8]) -> bool {
    text.first().is_some_and(|&first| is_word(first) && !first.is_ascii_digit())
}

/// `.name`, `?.name` or `->name`.
fn starts_member(text: &[u8]) -> bool {
    [".", "?.", "->"].iter().any(|mark| text.strip_prefix(mark.as_bytes()).is_some_and(starts_name))
}
