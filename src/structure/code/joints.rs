//! What may stand in the place of a soft break within code: any space, one space, or nothing.

use std::ops::Range;

use super::context::{ScanContext, ScanMode};
use super::is_word;
use super::openings::ends_in_number;
use crate::structure::language::{Language, Markup, Quirk, Tight};

/// What a line break may trade places with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Joint {
    space: AllowedSpace,
    /// Whether the break may go with nothing in its place.
    may_vanish: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum AllowedSpace {
    None,
    /// Exactly one, as more would stay in the value.
    One,
    Any,
}

impl Joint {
    pub const HARD: Joint = Joint { space: AllowedSpace::None, may_vanish: false };
    pub const ONE_SPACE: Joint = Joint { space: AllowedSpace::One, may_vanish: false };

    pub fn any_space(may_vanish: bool) -> Self {
        Joint { space: AllowedSpace::Any, may_vanish }
    }

    /// Whether anything may stand in the break's place.
    pub fn is_soft(self) -> bool {
        self != Joint::HARD
    }

    /// Whether these bytes of white space, if any, may stand in the break's place.
    pub fn allows(self, space: &[u8]) -> bool {
        match self.space {
            _ if space.is_empty() => self.may_vanish,
            AllowedSpace::None => false,
            AllowedSpace::One => space == b" ",
            AllowedSpace::Any => true,
        }
    }
}

/// The joint of a soft break in `filler`, which has text on both sides. `context` is that of the line after it.
pub(super) fn of(context: &ScanContext, text: &[u8], filler: Range<usize>) -> Joint {
    let (before, after) = (&text[..filler.start], &text[filler.end..]);
    let (Some(&last), Some(&next)) = (before.last(), after.first()) else { return Joint::HARD };
    match (context.mode, context.language.markup) {
        (ScanMode::Code, _) => Joint::any_space(needs_no_space(context.language, before, after)),
        (ScanMode::Tag(_), _) => {
            let ends_tag = (next == b'>' && last != b'/') || (after.starts_with(b"/>") && b"\"'}".contains(&last));
            Joint::any_space(ends_tag)
        }
        // JSX drops a break beside a tag or value, and makes one space of any other.
        (ScanMode::Text { .. }, Markup::Jsx) if b">}".contains(&last) || b"<{".contains(&next) => {
            Joint { space: AllowedSpace::None, may_vanish: true }
        }
        (ScanMode::Text { .. }, Markup::Jsx) => Joint::ONE_SPACE,
        // Vue drops a break between two tags, and Svelte does not.
        (ScanMode::Text { .. }, Markup::Component) if last == b'>' && next == b'<' => Joint::HARD,
        (ScanMode::Text { .. }, _) => Joint::any_space(false),
    }
}

/// Whether the tokens that end `before` and start `after` stay two, and the same two, with nothing between them.
pub(super) fn needs_no_space(language: &Language, before: &[u8], after: &[u8]) -> bool {
    let (last, next) = (before[before.len() - 1], after[0]);
    let would_fuse = language.has(Quirk::DoubledBrackets) && matches!([last, next], [b'[', b'['] | [b']', b']']);
    // In `#\(` and `?(`, the bracket is a character.
    let is_character = match before {
        [.., b'\\', _] => !b"\"'".contains(&last),
        [.., b'?', _] => language.has(Quirk::QuestionCharacters),
        _ => false,
    };
    if would_fuse || is_character {
        return false;
    }
    let touches_inner_side = b"([{".contains(&last) || b")]}".contains(&next);
    let is_in_list = touches_inner_side || b",;".contains(&last) || b",;".contains(&next);
    let ends_operand = (is_word(last) && !ends_in_number(before))
        || b")]}\"'`".contains(&last)
        || (last == b'?' && language.has(Quirk::TryOperator));
    let precedes_member = ends_operand && starts_member(after);
    match language.tight {
        Tight::InBrackets => touches_inner_side,
        Tight::InLists => is_in_list,
        Tight::InListsAndChains => is_in_list || precedes_member,
        // Sass has `#{$a} b`, and Less `@{a} b`.
        Tight::InRules => {
            let may_interpolate = language.has(Quirk::BareInterpolation) && (last == b'}' || b"#@".contains(&last));
            b"({,;".contains(&last) || b")},;".contains(&next) || (!may_interpolate && (last == b'}' || next == b'{'))
        }
        Tight::BesideSigns => {
            // `a ? [b] : c` is not `a?[b]`.
            let touches_outer_side = b")]}".contains(&last) || (b"([{".contains(&next) && !b"?#$".contains(&last));
            let follows_member = matches!(before, [.., owner, b'.'] if *owner != b'.')
                && !ends_in_number(&before[..before.len() - 1])
                && starts_name(after);
            is_in_list || touches_outer_side || precedes_member || follows_member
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
