//! The alphabets of mathematics, in which `R`, `ℝ`, `ℛ` and `𝐑` are four symbols. Slant alone makes no other symbol.

/// An alphabet's name in MathML, and the code points of its `A` and of its `0`, if it has digits.
const STARTS: [(&str, u32, Option<u32>); 11] = [
    ("bold", 0x1d400, Some(0x1d7ce)),
    ("bold-italic", 0x1d400, Some(0x1d7ce)),
    ("script", 0x1d49c, None),
    ("bold-script", 0x1d4d0, None),
    ("fraktur", 0x1d504, None),
    ("double-struck", 0x1d538, Some(0x1d7d8)),
    ("bold-double-struck", 0x1d538, Some(0x1d7d8)),
    ("bold-fraktur", 0x1d56c, None),
    ("sans-serif", 0x1d5a0, Some(0x1d7e2)),
    ("bold-sans-serif", 0x1d5d4, Some(0x1d7ec)),
    ("monospace", 0x1d670, Some(0x1d7f6)),
];
/// The letters that Unicode had before those alphabets, which leave gaps for them.
const OLDER: [(&str, &str, &str); 3] =
    [("script", "BEFHILMRego", "ℬℰℱℋℐℒℳℛℯℊℴ"), ("fraktur", "CHIRZ", "ℭℌℑℜℨ"), ("double-struck", "CHNPQRZ", "ℂℍℕℙℚℝℤ")];
const BOLD_CAPITAL_ALPHA: u32 = 0x1d6a8;
const BOLD_SMALL_ALPHA: u32 = 0x1d6c2;

/// `alphabet` is named as in MathML.
pub(super) fn in_alphabet(text: &str, alphabet: &str) -> String {
    let Some(&(_, letters, digits)) = STARTS.iter().find(|(name, ..)| *name == alphabet) else { return text.into() };
    let is_older = |name: &str| alphabet == name || (name == "double-struck" && alphabet.ends_with(name));
    let older = OLDER.iter().find(|(name, ..)| is_older(name));
    let is_bold = alphabet.starts_with("bold");
    let convert = |character: char| {
        let after = |first: char| u32::from(character) - u32::from(first);
        if let Some(older) = older.and_then(|(_, plain, forms)| forms.chars().nth(plain.find(character)?)) {
            return Some(older);
        }
        char::from_u32(match character {
            'A'..='Z' => letters + after('A'),
            'a'..='z' => letters + 26 + after('a'),
            '0'..='9' => digits? + after('0'),
            'Α'..='Ω' if is_bold => BOLD_CAPITAL_ALPHA + after('Α'),
            'α'..='ω' if is_bold => BOLD_SMALL_ALPHA + after('α'),
            _ => return None,
        })
    };
    text.chars().map(|character| convert(character).unwrap_or(character)).collect()
}
