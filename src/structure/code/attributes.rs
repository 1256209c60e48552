//! Which language the attributes of a `<script>` or `<style>` tag announce.

use bstr::ByteSlice;

use super::is_one_of_in_any_case;
use crate::structure::language::{CSS, JAVASCRIPT, Language, SCSS, TYPESCRIPT};

/// The language within an `element`, by the rest of its tag after the name.
/// `None` if any attribute names an unknown one.
pub(super) fn guest_language(element: &str, mut rest: &[u8]) -> Option<&'static Language> {
    let mut guest = match element {
        "script" => &JAVASCRIPT,
        "style" => &CSS,
        _ => return None,
    };
    while let Some(attribute) = take_attribute(&mut rest) {
        if !is_one_of_in_any_case(attribute.name, &["type", "lang", "language"]) {
            continue;
        }
        let value = attribute.value.trim_ascii().to_ascii_lowercase();
        match (element, value.strip_prefix(b"text/").unwrap_or(&value)) {
            ("script", b"javascript" | b"js" | b"jsx" | b"module" | b"tsx") | ("style", b"css") => {}
            ("script", b"ts") => guest = &TYPESCRIPT,
            ("style", b"scss" | b"less") => guest = &SCSS,
            _ => return None,
        }
    }
    Some(guest)
}

struct Attribute<'t> {
    name: &'t [u8],
    /// Without its quotes. Empty if there is none.
    value: &'t [u8],
}

/// Takes `defer`, `type=module` or `type = "module"` off the `rest` of a tag.
fn take_attribute<'t>(rest: &mut &'t [u8]) -> Option<Attribute<'t>> {
    *rest = &rest[rest.find_not_byteset(b" \t\r\n\x0c/>")?..];
    let name = take_until(rest, b" \t\r\n\x0c/>=");
    let Some(after_sign) = rest.trim_ascii_start().strip_prefix(b"=") else {
        return Some(Attribute { name, value: b"" });
    };
    *rest = after_sign.trim_ascii_start();
    let value = match **rest {
        [quote @ (b'"' | b'\''), ..] => {
            *rest = &rest[1..];
            let value = take_until(rest, &[quote]);
            *rest = rest.get(1..).unwrap_or_default();
            value
        }
        _ => take_until(rest, b" \t\r\n\x0c>"),
    };
    Some(Attribute { name, value })
}

/// Takes what stands before the first of some bytes that are `ends`.
fn take_until<'t>(rest: &mut &'t [u8], ends: &[u8]) -> &'t [u8] {
    let (taken, left) = rest.split_at(rest.find_byteset(ends).unwrap_or(rest.len()));
    *rest = left;
    taken
}
