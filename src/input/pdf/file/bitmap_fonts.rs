//! Type 3 fonts, whose glyphs are drawings or bitmaps. TeX falls back on them, and browsers use them for some scripts.

use pdfboss_core::{Dict, Name, Object};

use super::objects::Objects;

/// Gives a font what pdfboss needs: widths in thousandths of an em, and names for the glyphs that TeX only numbers.
pub(super) fn complete(font: &mut Dict, objects: &Objects) {
    let number = |object: &Object| objects.direct(object).as_f64();
    if let Some(scale) = objects.array(font, "FontMatrix").first().and_then(number) {
        let scaled = |width: &Object| Object::Real(number(width).unwrap_or(0.0) * scale * 1000.0);
        let widths = objects.array(font, "Widths").iter().map(scaled).collect();
        font.insert(Name("Widths".into()), Object::Array(widths));
    }
    let Some(mut encoding) = objects.dictionary(font, "Encoding") else { return };
    let Some(codes) = numbered_glyphs(&objects.array(&encoding, "Differences")) else { return };
    let layout = TexLayout::of(&codes);
    let named = |&code: &u8| {
        let name = format!("uni{:04X}", u32::from(layout.character(code)));
        [Object::Int(code.into()), Object::Name(Name(name))]
    };
    encoding.insert(Name("Differences".into()), Object::Array(codes.iter().flat_map(named).collect()));
    font.insert(Name("Encoding".into()), Object::Dict(encoding));
}

/// The codes of the glyphs, if each is named by its code as pdfTeX does it: `/a65` for 65.
fn numbered_glyphs(differences: &[Object]) -> Option<Vec<u8>> {
    let mut codes = Vec::new();
    let mut next = 0;
    for entry in differences {
        let Object::Name(name) = entry else {
            next = entry.as_int()?;
            continue;
        };
        if name.0 != ".notdef" {
            codes.push(name.0.strip_prefix('a')?.parse().ok().filter(|&code: &u8| i64::from(code) == next)?);
        }
        next = next.saturating_add(1);
    }
    (!codes.is_empty()).then_some(codes)
}

/// LaTeX's font encodings. The file does not name them, but the glyphs that a font uses tell them apart.
#[derive(Clone, Copy)]
enum TexLayout {
    /// OT1.
    Original,
    /// T1.
    Latin,
    /// T2A.
    Cyrillic,
    /// TS1.
    Symbols,
}

const UNKNOWN: char = char::REPLACEMENT_CHARACTER;
const ORIGINAL_FROM_0: &str = "ΓΔΘΛΞΠΣΥΦΨΩﬀﬁﬂﬃﬄıȷ`´ˇ˘¯˚¸ßæœøÆŒØ";
const LATIN_FROM_0: &str = "`´ˆ˜¨˝˚ˇ˘¯˙¸˛‚‹›“”„«»–—\u{200b}\u{fffd}ıȷﬀﬁﬂﬃﬄ";
const LATIN_FROM_128: &str = "ĂĄĆČĎĚĘĞĹĽŁŃŇŊŐŔŘŚŠŞŤŢŰŮŸŹŽŻĲİđ§ăąćčďěęğĺľłńňŋőŕřśšşťţűůÿźžżĳ¡¿£";
const CYRILLIC_FROM_128: &str = "ҐҒЂЋҺҖҘЉЇҚҠҜӔҢҤЅӨҪЎҮҰҲЏҶҸЄӘЊЁ№¤§ґғђћһҗҙљїқҡҝӕңҥѕөҫўүұҳџҷҹєәњё„«»";

impl TexLayout {
    fn of(codes: &[u8]) -> Self {
        /// No language in Latin letters has as many accented ones.
        const MANY: usize = 20;
        let count = |holds: fn(u8) -> bool| codes.iter().filter(|&&code| holds(code)).count();
        let plain_letters = count(|code| code.is_ascii_alphabetic());
        // The codes from 192 on are letters, and from 224 on small ones. The symbols have × and ÷ among them.
        let high_letters = count(|code| code >= 192 && code != 214 && code != 246);
        let small_high_letters = count(|code| code >= 224);
        if small_high_letters >= MANY || high_letters > plain_letters {
            TexLayout::Cyrillic
        } else if plain_letters == 0 && count(|code| code.is_ascii_digit()) == 0 && count(|code| code < 32) == 0 {
            TexLayout::Symbols
        } else if count(|code| matches!(code, 11..=15)) > 0 && count(|code| matches!(code, 27..=31 | 128..)) == 0 {
            TexLayout::Original
        } else {
            TexLayout::Latin
        }
    }

    fn character(self, code: u8) -> char {
        let among = |table: &str, first: u8| table.chars().nth(usize::from(code - first)).unwrap_or(UNKNOWN);
        match (self, code) {
            (TexLayout::Symbols, 132) => '†',
            (TexLayout::Symbols, 133) => '‡',
            (TexLayout::Symbols, 135) => '‰',
            (TexLayout::Symbols, 136) => '•',
            (TexLayout::Symbols, 151) => '™',
            (TexLayout::Symbols, 155) => '№',
            (TexLayout::Symbols, 191) => '€',
            (TexLayout::Symbols, 39 | 96 | 162..=170 | 172 | 174..=183 | 185 | 186 | 188..=190) => code.into(),
            (TexLayout::Symbols, 214) => '×',
            (TexLayout::Symbols, 246) => '÷',
            (TexLayout::Symbols, 128..) => UNKNOWN,
            (TexLayout::Original, ..32) => among(ORIGINAL_FROM_0, 0),
            (TexLayout::Original, 34) => '”',
            (TexLayout::Original, 92) => '“',
            (TexLayout::Original, 123) => '–',
            (TexLayout::Original, 124) => '—',
            (TexLayout::Original, 127) => '¨',
            (TexLayout::Cyrillic, 128..192) => among(CYRILLIC_FROM_128, 128),
            (TexLayout::Cyrillic, 192..) => char::from_u32(u32::from('А') + u32::from(code - 192)).unwrap_or(UNKNOWN),
            (_, ..32) => among(LATIN_FROM_0, 0),
            (_, 39) => '’',
            (_, 96) => '‘',
            (_, 127) => '-',
            (_, 128..192) => among(LATIN_FROM_128, 128),
            (_, 215) => 'Œ',
            (_, 247) => 'œ',
            (_, 255) => 'ß',
            _ => code.into(),
        }
    }
}
