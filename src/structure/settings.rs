//! Lines that give one name a value.

use bstr::ByteSlice;

use super::{Region, Structure};

/// Words that may stand before the name of a setting or constant.
const DECLARERS: [&str; 10] = ["export", "set", "const", "static", "final", "pub", "public", "private", "var", "let"];

impl<'a> Structure<'a> {
    /// The name in a line such as `port = 80`, `"port": 80,` or `#define PORT 80`.
    ///
    /// Within a function, such a line is a step of the program and no setting.
    pub fn setting_name(&self, line: usize) -> Option<&'a [u8]> {
        if self.is_prose() || !matches!(self.shape(line).region, Region::Code | Region::Verbatim) {
            return None;
        }
        let (name, value) = split(self.line(line).trim_ascii())?;
        let opens_block = matches!(value.trim_ascii(), [] | [.., b'{' | b'[' | b'(']);
        let is_in_function = || {
            let has_functions = self.language.landmarks == super::language::Landmarks::Definitions;
            has_functions && self.outline().around(line).next().is_some_and(|inner| inner.keyword != "class")
        };
        (!opens_block && !is_in_function()).then_some(name)
    }
}

/// The name that starts a line, and the value that it is given.
fn split(mut text: &[u8]) -> Option<(&[u8], &[u8])> {
    if let Some(definition) = text.strip_prefix(b"#define ") {
        return definition.trim_ascii_start().split_once_str(" ");
    }
    while let Some((_, rest)) = text.split_once_str(" ").filter(|(word, _)| is_declarer(word)) {
        text = rest;
    }
    let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_-./@$\"'".contains(byte);
    let (name, rest) = text.split_at(text.iter().take_while(is_in_name).count());
    match rest.trim_ascii_start() {
        _ if !name.iter().any(u8::is_ascii_alphabetic) => None,
        [b'=', b'=', ..] | [b':', b':' | b'/', ..] => None,
        [b'=' | b':', value @ ..] => Some((name, value)),
        _ => None,
    }
}

fn is_declarer(word: &[u8]) -> bool {
    DECLARERS.iter().any(|declarer| declarer.as_bytes() == word)
}
