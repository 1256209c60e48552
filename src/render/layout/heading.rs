//! Finds the heading or function that a line stands under, in one pass over the file.

use bstr::ByteSlice;

use crate::input::Document;
use crate::text::lines::{self, LineIndex};

const PROSE_EXTENSIONS: [&str; 9] = ["md", "markdown", "mdx", "qmd", "rmd", "rst", "adoc", "org", "tex"];
const CODE_EXTENSIONS: [&str; 24] = [
    "c", "h", "cc", "cpp", "hpp", "cs", "rs", "go", "java", "kt", "swift", "js", "jsx", "mjs", "ts", "tsx", "py", "rb",
    "php", "pl", "sh", "lua", "toml", "yml",
];
/// Lines that are looked at to tell code from prose, when the name does not.
const SNIFFED_LINES: usize = 400;
/// In code at least one line in this many ends with a brace or a semicolon, or defines something.
const CODE_LINE_DIVISOR: usize = 10;
/// A longer line is a paragraph.
const MAX_HEADING: usize = 200;

const DEFINITIONS: [&str; 14] = [
    "fn",
    "def",
    "function",
    "func",
    "fun",
    "class",
    "struct",
    "enum",
    "trait",
    "impl",
    "mod",
    "module",
    "interface",
    "sub",
];
const MODIFIERS: [&str; 13] = [
    "pub",
    "crate",
    "super",
    "async",
    "unsafe",
    "const",
    "export",
    "default",
    "static",
    "public",
    "private",
    "protected",
    "extern",
];
const STATEMENTS: [&str; 14] =
    ["if", "else", "for", "while", "switch", "match", "catch", "return", "do", "let", "with", "try", "loop", "where"];
const TEX_HEADINGS: [&str; 6] = ["\\part", "\\chapter", "\\section", "\\subsection", "\\subsubsection", "\\paragraph"];
const PLAIN_HEADINGS: [&str; 7] = ["chapter ", "part ", "book ", "section ", "appendix ", "act ", "scene "];

pub(in crate::render) struct Headings<'a> {
    text: &'a [u8],
    lines: &'a LineIndex,
    pub is_code: bool,
    in_fence: bool,
    next_line: usize,
    /// The headings around the next line, each with its indentation, innermost last.
    open: Vec<(usize, &'a [u8])>,
}

impl<'a> Headings<'a> {
    pub fn new(document: &'a Document) -> Self {
        let extension =
            document.name.rsplit_once_str(".").map_or(&[][..], |(_, extension)| extension).to_ascii_lowercase();
        let is_code = is_among(&extension, &CODE_EXTENSIONS)
            || (!is_among(&extension, &PROSE_EXTENSIONS) && looks_like_code(&document.text));
        Headings {
            text: &document.text,
            lines: document.lines(),
            is_code,
            in_fence: false,
            next_line: 1,
            open: Vec::new(),
        }
    }

    /// The heading in force just before `line`. Lines must be asked for in ascending order.
    pub fn above(&mut self, line: usize) -> Option<&'a [u8]> {
        let line = line.min(self.lines.count() + 1);
        if self.is_code {
            // A definition in the first column closes all that came before it.
            let is_outermost = |&line: &usize| {
                self.text[self.lines.range(line).start].is_ascii_alphabetic() && defines(self.line(line), 0)
            };
            self.next_line = (self.next_line..line).rfind(is_outermost).unwrap_or(self.next_line);
        }
        while self.next_line < line {
            if self.is_code {
                self.read_code()
            } else {
                self.read_prose()
            }
            self.next_line += 1;
        }
        self.open.last().map(|&(_, heading)| heading.trim_ascii())
    }

    fn line(&self, line: usize) -> &'a [u8] {
        if (1..=self.lines.count()).contains(&line) { self.text[self.lines.range(line)].trim_ascii_end() } else { &[] }
    }

    fn read_code(&mut self) {
        let line = self.line(self.next_line);
        let code = line.trim_ascii_start();
        let indent = line.len() - code.len();
        let is_statement = code.first().is_some_and(|&first| first.is_ascii_alphabetic() || first == b'_');
        let is_definition = is_statement && defines(code, indent);
        let is_label = code.ends_with(b":") || code.starts_with(b"where");
        if is_definition || code.starts_with(b"}") || (is_statement && !is_label) {
            while self.open.pop_if(|(outer, _)| *outer >= indent).is_some() {}
        }
        if is_definition {
            self.open.push((indent, code));
        }
    }

    fn read_prose(&mut self) {
        let (line, before) = (self.line(self.next_line), || self.line(self.next_line - 1));
        let heading = match line {
            [b'`', b'`', b'`', ..] | [b'~', b'~', b'~', ..]
                if before().is_empty() || line[0] == b'`' || self.in_fence =>
            {
                self.in_fence = !self.in_fence;
                return;
            }
            _ if self.in_fence || line.is_empty() || line.len() > MAX_HEADING => return,
            [rule @ (b'=' | b'-' | b'~' | b'^'), _, _, ..] if line.iter().all(|byte| byte == rule) => {
                let stands_alone = !self.line(self.next_line.saturating_sub(2)).iter().any(u8::is_ascii_alphanumeric);
                Some(before()).filter(|title| stands_alone && !title.is_empty() && title.len() <= MAX_HEADING)
            }
            [mark @ (b'#' | b'='), ..] => {
                line.iter().find(|&byte| byte != mark).is_some_and(|&next| next == b' ').then_some(line)
            }
            [b'\\', ..] => {
                line.find_byteset("{*[").is_some_and(|end| is_among(&line[..end], &TEX_HEADINGS)).then_some(line)
            }
            [b'A'..=b'Z', ..] => {
                (before().is_empty() && self.line(self.next_line + 1).is_empty() && is_plain_title(line))
                    .then_some(line)
            }
            _ => return,
        };
        if let Some(heading) = heading {
            self.open = vec![(0, heading)];
        }
    }
}

fn is_among(word: &[u8], words: &[&str]) -> bool {
    words.iter().any(|known| known.as_bytes() == word)
}

fn is_plain_title(line: &[u8]) -> bool {
    let is_numbered = PLAIN_HEADINGS
        .iter()
        .any(|start| line.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start.as_bytes())));
    !line.ends_with(b".") && (is_numbered || (line.is_ascii() && !line.iter().any(u8::is_ascii_lowercase)))
}

fn has_keyword(code: &[u8]) -> bool {
    let mut words = code.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_').filter(|word| !word.is_empty());
    words.find(|word| !is_among(word, &MODIFIERS)).is_some_and(|word| is_among(word, &DEFINITIONS))
}

fn defines(code: &[u8], indent: usize) -> bool {
    if code.len() > MAX_HEADING || code.ends_with(b";") {
        return false;
    }
    let has_parameters = || {
        let first_word = code.split(|byte| !byte.is_ascii_alphanumeric()).next().unwrap_or_default();
        let name = code.find_byte(b'(').map(|open| &code[..open]);
        name.is_some_and(|name| indent == 0 || name.find_byteset("=.").is_none()) && !is_among(first_word, &STATEMENTS)
    };
    has_keyword(code) || ((code.ends_with(b"{") || (indent == 0 && !code.contains(&b'='))) && has_parameters())
}

fn looks_like_code(text: &[u8]) -> bool {
    let sample: Vec<&[u8]> =
        lines::split(text).take(SNIFFED_LINES).map(<[u8]>::trim_ascii).filter(|line| !line.is_empty()).collect();
    let is_code = |line: &&&[u8]| match line {
        [.., b'{' | b'}'] | [.., b')', b';' | b':'] => true,
        _ => line.starts_with(b"#include") || line.starts_with(b"#define") || line.starts_with(b"/*"),
    };
    let is_tex = sample.iter().any(|line| line.starts_with(b"\\begin{") || line.starts_with(b"\\section"));
    !is_tex && sample.iter().filter(is_code).count() * CODE_LINE_DIVISOR >= sample.len()
}
