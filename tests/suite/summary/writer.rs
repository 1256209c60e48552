//! Writes sections of made-up words in each syntax.

use fastrand::Rng;

const PARAGRAPHS: usize = 4;
const LINES: usize = 3;
const WORDS: usize = 7;

/// Lines of words.
pub type Paragraph = Vec<Vec<String>>;

#[derive(Clone)]
pub struct Section {
    pub title: String,
    pub paragraphs: Vec<Paragraph>,
}

/// Long enough to stand only once.
pub fn word(rng: &mut Rng) -> String {
    (0..rng.usize(6..10)).map(|_| rng.lowercase()).collect()
}

pub fn section(rng: &mut Rng) -> Section {
    let mut paragraph = || (0..LINES).map(|_| (0..WORDS).map(|_| word(rng)).collect()).collect();
    let paragraphs = (0..PARAGRAPHS).map(|_| paragraph()).collect();
    Section { title: word(rng), paragraphs }
}

pub fn sections(rng: &mut Rng, count: usize) -> Vec<Section> {
    (0..count).map(|_| section(rng)).collect()
}

#[derive(Clone, Copy)]
pub struct Syntax {
    pub file: &'static str,
    /// What stands before and after a section's text, with `@` for its title.
    frame: [&'static str; 2],
    /// What ends a statement. Prose has none.
    terminator: Option<&'static str>,
}

const fn prose(file: &'static str, heading: &'static str) -> Syntax {
    Syntax { file, frame: [heading, ""], terminator: None }
}

const fn code(file: &'static str, frame: [&'static str; 2], terminator: &'static str) -> Syntax {
    Syntax { file, frame, terminator: Some(terminator) }
}

pub const MARKDOWN: Syntax = prose("a.md", "## *@*\n\n");
pub const RUST: Syntax = code("a.rs", ["pub fn @() {\n", "}\n"], ";");
pub const UNTITLED: Syntax = prose("a.txt", "");
pub const SYNTAXES: [Syntax; 10] = [
    MARKDOWN,
    prose("a.tex", "\\section{\\emph{@}}\n\n"),
    prose("a.rst", "``@``\n--------------\n\n"),
    prose("a.adoc", "== _@_\n\n"),
    prose("a.org", "* /@/\n\n"),
    RUST,
    code("a.py", ["def @():\n", ""], ""),
    code("a.c", ["static void @(void)\n{\n", "}\n"], ";"),
    code("a.go", ["func @() {\n", "}\n"], ""),
    code("a.js", ["function @() {\n", "}\n"], ";"),
];

impl Syntax {
    pub fn is_prose(self) -> bool {
        self.terminator.is_none()
    }

    pub fn write(self, sections: &[Section]) -> String {
        let framed = |section: &Section| {
            let [head, tail] = self.frame.map(|part| part.replace('@', &section.title));
            head + &self.body(section) + &tail
        };
        sections.iter().map(framed).collect::<Vec<_>>().join("\n")
    }

    fn body(self, section: &Section) -> String {
        let line = |words: &Vec<String>| match self.terminator {
            None => format!("The {}.\n", words.join(" ")),
            Some(end) => format!("    {} = {}({}){end}\n", words[0], words[1], words[2..].join(", ")),
        };
        let paragraphs = section.paragraphs.iter().map(|lines| lines.iter().map(line).collect::<String>());
        paragraphs.collect::<Vec<_>>().join("\n")
    }

    /// A heading is not among a section's words, but a function's first line is.
    pub fn count_words(self, section: &Section) -> usize {
        let text = if self.is_prose() { self.body(section) } else { self.write(std::slice::from_ref(section)) };
        text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).count()
    }
}
