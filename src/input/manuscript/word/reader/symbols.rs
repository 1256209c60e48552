//! Characters that are given by their code in a font.

/// Word stores a font's codes in the private-use area, from here.
const PRIVATE_USE: u32 = 0xf000;
/// The Symbol font, from 0x20 and from 0xa0. A space stands where Unicode has no equal.
const SYMBOL_LOW: &str =
    " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼";
const SYMBOL_HIGH: &str =
    "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ ⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭";

/// The character of a `w:sym`. In fonts other than Symbol it stays a private-use one.
pub(super) fn character(font: &str, hexadecimal: &str) -> char {
    let Ok(code) = u32::from_str_radix(hexadecimal, 16) else { return char::REPLACEMENT_CHARACTER };
    let code = if code <= 0xff { code + PRIVATE_USE } else { code };
    let known = match code.checked_sub(PRIVATE_USE).filter(|_| font.eq_ignore_ascii_case("Symbol")) {
        Some(low @ 0x20..0xa0) => SYMBOL_LOW.chars().nth(low as usize - 0x20),
        Some(high @ 0xa0..) => SYMBOL_HIGH.chars().nth(high as usize - 0xa0),
        _ => None,
    };
    known.or(char::from_u32(code)).unwrap_or(char::REPLACEMENT_CHARACTER)
}
