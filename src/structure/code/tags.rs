//! Tags and the text between them: in HTML and XML, within JavaScript, and around PHP.

use bstr::ByteSlice;

use super::attributes::guest_language;
use super::context::{AFTER_LITERAL, AFTER_STATEMENT, Enclosure, Host, OpenTag, ScanContext, ScanMode};
use super::literal::Literal;
use super::scanner::Scanner;
use super::stops::Stops;
use super::{CodePart, first_word};
use crate::structure::language::{Language, Markup, RAW_ELEMENTS};

const OUTSIDE_CODE: ScanMode = ScanMode::Text { elements: 0 };

/// How a whole `text` starts.
pub(super) fn first_mode(language: &Language, text: &[u8]) -> ScanMode {
    match language.markup {
        Markup::None | Markup::Jsx => ScanMode::Code,
        Markup::Php if lacks_php_tag(language, text) => ScanMode::Code,
        _ => OUTSIDE_CODE,
    }
}

/// Whether a text is called PHP and never opens it. It is either the hunks of a patch, or no code at all.
pub(super) fn lacks_php_tag(language: &Language, text: &[u8]) -> bool {
    language.markup == Markup::Php && !text.contains_str("<?")
}

impl Scanner<'_> {
    /// Passes the `<` that starts JSX at `at`, or the `?>` that ends PHP.
    /// A `<` that may or may not start JSX is left alone, and marks the scanner as lost.
    #[inline]
    pub fn step_into_markup(&mut self, at: usize) -> Option<(usize, CodePart)> {
        match (self.context.language.markup, &self.line.text[at..]) {
            (Markup::Php, [b'?', b'>', ..]) if self.context.interpolations.is_empty() => {
                self.context.mode = OUTSIDE_CODE;
                Some((at + "?>".len(), CodePart::Code))
            }
            (Markup::Jsx, [b'<', rest @ ..]) if self.context.last != b'<' && self.expects_operand(at) => {
                let name = first_word(rest);
                let after_name = &rest[name.len()..];
                let is_tag = !name.is_empty() || rest.starts_with(b">");
                let is_generic = after_name.starts_with(b",") || after_name.starts_with(b" extends ");
                // `<T>(value: T) => T` is a type, unless it is an element with text in brackets.
                let may_be_generic = name.first().is_some_and(u8::is_ascii_uppercase) && after_name.starts_with(b">(");
                self.is_lost |= !is_tag || may_be_generic;
                (is_tag && !is_generic && !may_be_generic).then(|| self.open_tag(at, 0))
            }
            _ => None,
        }
    }

    /// Passes a line comment, which ends at `?>` as PHP itself does. Returns its end.
    pub fn pass_php_comment(&mut self, at: usize) -> usize {
        let Some(len) = self.line.text[at..].find("?>") else { return self.line.text.len() };
        self.context.enclosure = None;
        at + len
    }

    /// Passes the text up to the next tag or value, or else the mark that starts one.
    pub fn step_in_text(&mut self, at: usize, elements: u32) -> (usize, CodePart) {
        let rest = &self.line.text[at..];
        let markup = self.context.language.markup;
        let plain = memchr::memchr2(b'<', b'{', rest).unwrap_or(rest.len());
        match (markup, rest) {
            _ if plain > 0 => (at + plain, CodePart::Text),
            (Markup::Php, [b'<', b'?', after @ ..]) if !after.starts_with(b"xml") => self.open_php(at),
            (Markup::Php, _) => (at + 1, CodePart::Text),
            (Markup::Jsx, [b'{', ..]) => (self.open_interpolation(at + 1), CodePart::Code),
            (Markup::Jsx, _) => self.open_tag(at, elements),
            _ => match self.opening(at) {
                Some(opening) => self.open(opening, at),
                None if starts_tag(rest) => self.open_tag(at, elements),
                None => (at + 1, CodePart::Text),
            },
        }
    }

    fn open_php(&mut self, at: usize) -> (usize, CodePart) {
        let rest = &self.line.text[at..];
        let tag = ["<?php", "<?="].into_iter().find(|tag| rest.starts_with(tag.as_bytes()));
        // A bare `<?` opens PHP or not, by a setting of the server.
        self.is_lost |= tag.is_none();
        self.context.mode = ScanMode::Code;
        let end = at + tag.unwrap_or("<?").len();
        self.note_code(end, AFTER_STATEMENT);
        (end, CodePart::Code)
    }

    fn open_tag(&mut self, at: usize, elements: u32) -> (usize, CodePart) {
        let is_closing = self.line.text[at..].starts_with(b"</");
        self.context.mode = ScanMode::Tag(OpenTag { elements, start: self.line.start + at, is_closing });
        self.note_code(at + 1, b'<');
        (at + 1, CodePart::Tag)
    }

    /// Passes the names in a tag up to the next value or its end, or else that mark.
    pub fn step_in_tag(&mut self, at: usize, tag: OpenTag) -> (usize, CodePart) {
        let rest = &self.line.text[at..];
        let is_jsx = self.context.language.markup == Markup::Jsx;
        let plain = rest.iter().take_while(|byte| !b"\"'<>{/".contains(byte)).count();
        match rest {
            _ if plain > 0 => {}
            [b'>', ..] => return self.close_tag(at, tag),
            [quote @ (b'"' | b'\''), ..]
                if self.context.last == b'=' || self.context.language.markup == Markup::Xml =>
            {
                self.context.enclosure = Some(Enclosure::Literal(Literal::verbatim_until(&[*quote])));
                return (at + 1, CodePart::String);
            }
            [b'{', ..] if is_jsx => return (self.open_interpolation(at + 1), CodePart::Code),
            // The arguments of a type, whose `>` would seem to end the tag
            [b'<', ..] if is_jsx => self.is_lost = true,
            [b'<' | b'{', ..] | [b'/', b'/' | b'*', ..] => {
                if let Some(opening) = self.opening(at) {
                    return self.open(opening, at);
                }
            }
            _ => {}
        }
        let end = at + plain.max(1);
        let names = self.line.text[at..end].trim_ascii_end();
        if let Some(&last) = names.last() {
            self.note_code(at + names.len(), last);
        }
        (end, CodePart::Tag)
    }

    fn close_tag(&mut self, at: usize, tag: OpenTag) -> (usize, CodePart) {
        let OpenTag { elements, start, is_closing } = tag;
        let is_empty_element = !is_closing && self.context.last == b'/';
        let markup = self.context.language.markup;
        self.note_code(at + 1, AFTER_LITERAL);
        self.context.mode = OUTSIDE_CODE;
        if markup == Markup::Jsx {
            let elements =
                if is_closing { elements.saturating_sub(1) } else { elements + u32::from(!is_empty_element) };
            self.context.mode = if elements == 0 { ScanMode::Code } else { ScanMode::Text { elements } };
        } else if !is_closing && (markup == Markup::Html || (markup == Markup::Component && !is_empty_element)) {
            self.open_raw_element(start, at + 1);
        }
        (at + 1, CodePart::Tag)
    }

    /// If the tag from `start` in the text to `end` in the line opens `<pre>` or the like, reads its text as it stands.
    fn open_raw_element(&mut self, start: usize, end: usize) {
        let tag = &self.text[start..self.line.start + end];
        let name = first_word(&tag[1..]);
        let is_custom = tag.get(1 + name.len()) == Some(&b'-');
        let Some(name) = RAW_ELEMENTS.into_iter().find(|raw| !is_custom && name.eq_ignore_ascii_case(raw.as_bytes()))
        else {
            return;
        };
        let element = Literal::verbatim_until(format!("</{name}").as_bytes());
        let ends_line = self.line.text[end..].trim_ascii().is_empty();
        match guest_language(name, &tag[1 + name.len()..]) {
            Some(guest) if ends_line => {
                let host = Some(Box::new(Host { language: self.context.language, element }));
                // The line of the tag belongs to neither language.
                self.switch_to(ScanContext {
                    host,
                    line_stands_alone: true,
                    ..ScanContext::new(guest, ScanMode::Code)
                });
            }
            _ => self.enter_raw_element(element),
        }
    }

    fn enter_raw_element(&mut self, element: Literal) {
        // The literal ends after `</pre`, so the scanner will go on within that closing tag.
        self.context.mode = ScanMode::Tag(OpenTag { elements: 0, start: self.line.start, is_closing: true });
        self.context.enclosure = Some(Enclosure::Literal(element));
    }

    /// Goes back from a script or style sheet to its page, if the line ends it.
    pub fn leave_guest(&mut self) {
        if let Some(host) = self.context.host.take_if(|host| host.element.is_closed_within(self.line.text)) {
            let Host { language, element } = *host;
            self.switch_to(ScanContext::new(language, OUTSIDE_CODE));
            self.enter_raw_element(element);
        }
    }

    fn switch_to(&mut self, context: ScanContext) {
        self.stops = Stops::new(context.language, self.text);
        self.context = ScanContext { code_end: self.context.code_end, ..context };
    }
}

fn starts_tag(text: &[u8]) -> bool {
    matches!(text, [b'<', next, ..] if next.is_ascii_alphabetic() || b"/!_".contains(next) || !next.is_ascii())
}
