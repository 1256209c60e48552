//! Finds out in which form a pair of files was saved.

mod legacy;

use encoding_rs as encodings;
use legacy::{guess, sample};

use super::{Encoding, Form, Input, MAX_INPUT_BYTES};
use crate::pair::{Pair, Side};
use crate::{Error, parallel, printable, text};

/// As in git, a NUL this early in a file makes it binary.
const BINARY_PROBE: usize = 8000;
const ESCAPE: u8 = 0x1b;

pub(super) fn forms(inputs: Pair<&Input>) -> Result<Pair<Form>, Error> {
    let bytes = inputs.map(|input| input.bytes.unwrap_or_default());
    let evident = parallel::both_sides(bytes.map(<[u8]>::len).sum(), |side| evident_form(inputs[side]));
    let mut forms = Pair::new(evident.old?, evident.new?);
    // Two versions of one file share most of their words, which settles doubtful guesses.
    // The longer sample goes first, as its guess is the safer.
    let mut doubtful: Vec<Side> = Side::BOTH.into_iter().filter(|&side| forms[side].is_none()).collect();
    doubtful.sort_by_key(|&side| std::cmp::Reverse(sample(bytes[side]).iter().filter(|byte| !byte.is_ascii()).count()));
    for side in doubtful {
        let other = forms[side.other()].and_then(|form| form.decode(bytes[side.other()]));
        forms[side] = Some(guess(bytes[side], other.as_deref().unwrap_or_default()));
    }
    Ok(forms.map(|form| form.unwrap_or(Form::Utf8)))
}

/// The form of a file, unless it takes a guess among legacy encodings.
fn evident_form(input: &Input) -> Result<Option<Form>, Error> {
    let bytes = input.bytes.unwrap_or_default();
    let encoded = |encoding, bom| Ok(Some(Form::Encoded { encoding, bom, guessed: false }));
    let has_nul = bytes[..bytes.len().min(BINARY_PROBE)].contains(&0);
    if input.force_binary {
        return Ok(Some(Form::Binary));
    }
    if bytes.len() > MAX_INPUT_BYTES {
        let too_large = Error::TooLarge { file: printable(&input.name) };
        return if has_nul && !input.force_text { Ok(Some(Form::Binary)) } else { Err(too_large) };
    }
    if let Some(encoding) = marked_utf16(bytes) {
        return encoded(encoding, true);
    }
    let is_utf8 = encodings::Encoding::utf8_valid_up_to(bytes) == bytes.len();
    if let Some(encoding) = input.encoding.filter(|encoding| encoding.is_utf16() && (has_nul || !is_utf8)) {
        return encoded(encoding, false);
    }
    if has_nul {
        return match unmarked_utf16(bytes) {
            Some(encoding) => encoded(encoding, false),
            None => Ok(Some(if input.force_text { Form::Utf8 } else { Form::Binary })),
        };
    }
    match input.encoding {
        // It has seven bits, so it would pass for UTF-8.
        Some(encoding) if encoding.0 == encodings::ISO_2022_JP && bytes.is_ascii() && bytes.contains(&ESCAPE) => {
            encoded(encoding, false)
        }
        _ if is_utf8 || bytes.starts_with(text::BOM) => Ok(Some(Form::Utf8)),
        Some(encoding) if encoding.is_utf8() => Ok(Some(Form::Utf8)),
        Some(encoding) => encoded(encoding, false),
        None => Ok(None),
    }
}

fn decode_utf16(encoding: Encoding, bytes: &[u8]) -> Option<String> {
    let text = encoding.0.decode_without_bom_handling_and_without_replacement(bytes)?;
    (!text.contains('\0')).then(|| text.into_owned())
}

fn marked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let encoding = Encoding(encodings::Encoding::for_bom(bytes)?.0);
    (encoding.is_utf16() && decode_utf16(encoding, bytes).is_some()).then_some(encoding)
}

/// UTF-16 without a mark shows itself by plain ASCII characters, and by having no control characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    /// Fewer ASCII characters than this could as well be a scrap of binary data.
    const MIN_UNSPACED_ASCII: usize = 4;
    let is_ascii_with_nuls =
        bytes.iter().all(|&byte| byte == 0 || byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    let evidence = |encoding: Encoding| {
        let text = decode_utf16(encoding, bytes)?;
        let is_odd = |character: char| {
            (character.is_control() && !matches!(character, '\t'..='\r' | '\x1b'))
                || character == '\u{fffe}'
                || character == '\u{ffff}'
        };
        let ascii = text.bytes().filter(u8::is_ascii).count();
        let mostly_ascii = 2 * ascii > text.chars().count();
        let is_spaced = text.contains([' ', '\n', '\r']);
        let is_text = if mostly_ascii {
            is_spaced || ascii >= MIN_UNSPACED_ASCII
        } else {
            is_spaced && !is_ascii_with_nuls && is_mostly_letters(&text)
        };
        (is_text && !text.contains(is_odd)).then_some((ascii, encoding))
    };
    let readings = [encodings::UTF_16BE, encodings::UTF_16LE].into_iter().map(Encoding).filter_map(evidence);
    readings.max_by_key(|&(ascii, _)| ascii).map(|(_, encoding)| encoding)
}

/// Random 16-bit values hit private-use code points about one time in ten; text hardly ever.
fn is_mostly_letters(text: &str) -> bool {
    const MAX_PRIVATE_USE_DIVISOR: usize = 50;
    text.chars().filter(|character| ('\u{e000}'..='\u{f8ff}').contains(character)).count()
        <= text.chars().count() / MAX_PRIVATE_USE_DIVISOR
}
