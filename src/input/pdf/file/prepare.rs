//! Makes an object fit for pdfboss, as it is loaded.

use pdfboss_core::{Dict, Object};

use super::bitmap_fonts;
use super::objects::Objects;

/// The format allows no longer name, and pdfboss copies that of a font for every string that is drawn.
pub(super) const MAX_NAME: usize = 127;
/// Descriptions that we do not read, and that pdfboss copies for every string that is drawn.
const DESCRIPTIONS: [&str; 4] = ["Alt", "E", "Lang", "FontFamily"];
/// What it costs to copy one value, in bytes that could be read in that time.
const VALUE_COST: usize = 4;

/// Returns what each use of the object costs. The parser has bounded its depth.
pub(super) fn prepare(object: &mut Object, objects: &Objects) -> usize {
    let inner = match object {
        Object::Name(name) => {
            name.0.truncate(name.0.floor_char_boundary(MAX_NAME));
            0
        }
        Object::String(bytes) => bytes.len(),
        Object::Array(items) => items.iter_mut().map(|item| prepare(item, objects)).sum(),
        Object::Dict(dictionary) => prepare_dictionary(dictionary, objects),
        Object::Stream(stream) => prepare_dictionary(&mut stream.dict, objects) + stream.data.len() / VALUE_COST,
        _ => 0,
    };
    VALUE_COST + inner
}

fn prepare_dictionary(dictionary: &mut Dict, objects: &Objects) -> usize {
    for key in DESCRIPTIONS {
        if matches!(dictionary.get(key), Some(Object::String(_))) {
            dictionary.remove(key);
        }
    }
    let mut cost = 0;
    match dictionary.get_name("Subtype").map(|subtype| &subtype.0[..]) {
        Some("Type3") => bitmap_fonts::complete(dictionary, objects),
        Some("CIDFontType0" | "CIDFontType2") => {
            cost += VALUE_COST * ranged_widths(&objects.array(dictionary, "W"), 1);
            cost += VALUE_COST * ranged_widths(&objects.array(dictionary, "W2"), 3);
        }
        _ => {}
    }
    let keys: Vec<_> = dictionary.iter().map(|(key, _)| key.clone()).collect();
    for key in keys {
        if let Some(mut value) = dictionary.remove(&key.0) {
            cost += key.0.len() + prepare(&mut value, objects);
            dictionary.insert(key, value);
        }
    }
    cost
}

/// The number of glyphs whose widths are given as `first last numbers...`, which pdfboss stores one by one.
fn ranged_widths(mut widths: &[Object], numbers: usize) -> usize {
    const MAX_RANGE: i64 = 1 << 16;
    let mut glyphs = 0;
    while let [first, second, rest @ ..] = widths {
        widths = rest;
        if let (Some(first), Some(last)) = (first.as_int(), second.as_int()) {
            glyphs += last.saturating_sub(first).clamp(0, MAX_RANGE) as usize;
            widths = rest.get(numbers..).unwrap_or_default();
        }
    }
    glyphs
}
