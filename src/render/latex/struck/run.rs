//! Gathers deleted words into the commands that strike them out.
//!
//! Struck text is set in a box, which cannot wrap. So each word is struck by itself, and nothing long may be one word.

/// The faces that deleted text keeps.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct StruckFace {
    is_bold: bool,
    is_italic: bool,
    is_typed: bool,
}

impl StruckFace {
    /// The face after a command of this name.
    pub fn with(self, command: &[u8]) -> Self {
        match command {
            b"textbf" | b"bf" | b"bfseries" => StruckFace { is_bold: true, ..self },
            b"emph" | b"textit" | b"textsl" | b"em" | b"it" | b"itshape" => StruckFace { is_italic: true, ..self },
            b"texttt" | b"tt" | b"ttfamily" => StruckFace { is_typed: true, ..self },
            _ => self,
        }
    }

    /// The commands that choose it.
    fn switches(self) -> String {
        let all = [(self.is_bold, "\\bfseries"), (self.is_italic, "\\itshape"), (self.is_typed, "\\ttfamily")];
        all.into_iter().filter_map(|(is_on, switch)| is_on.then_some(switch)).collect()
    }
}

/// What is to stand between the last word and the next. If several are asked for, the latest in this list wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum WordGap {
    None,
    /// No space, but the line may break.
    Break,
    Space,
    Line,
    Paragraph,
    /// The paragraph goes on after a display.
    Continuation,
    Display,
    Heading,
    Item,
}

/// The place where a run of deleted text is to stand. The default takes only words, as a cell of a table does.
#[derive(Clone, Copy, Default)]
pub(in crate::render::latex) struct Surroundings {
    pub takes_paragraphs: bool,
    pub takes_items: bool,
    /// Whether each line of the source is a line of the page.
    pub keeps_lines: bool,
    /// Whether running text stands just before it, and just after.
    pub follows_words: bool,
    pub precedes_words: bool,
}

/// One run of deleted text, while it is written.
pub(in crate::render::latex) struct StruckRun {
    /// That of the words to come.
    pub(super) face: StruckFace,
    around: Surroundings,
    commands: Vec<u8>,
    /// Whether the commands end within a `\BDdel{`.
    is_open: bool,
    gap: WordGap,
}

impl StruckRun {
    pub fn new(around: Surroundings) -> Self {
        StruckRun { face: StruckFace::default(), around, commands: Vec::new(), is_open: false, gap: WordGap::None }
    }

    fn widen_gap(&mut self, gap: WordGap) {
        self.gap = self.gap.max(gap);
    }

    pub fn space(&mut self) {
        self.widen_gap(WordGap::Space);
    }

    pub fn allow_break(&mut self) {
        self.widen_gap(WordGap::Break);
    }

    pub fn end_source_line(&mut self) {
        self.widen_gap(if self.around.keeps_lines { WordGap::Line } else { WordGap::Space });
    }

    pub fn end_paragraph(&mut self) {
        self.widen_gap(if self.around.keeps_lines { WordGap::Line } else { WordGap::Paragraph });
    }

    pub fn start_display(&mut self) {
        self.widen_gap(if self.around.takes_paragraphs { WordGap::Display } else { WordGap::Space });
    }

    pub fn end_display(&mut self) {
        // A row that was begun has stayed empty.
        if self.gap == WordGap::Display {
            self.gap = WordGap::None;
        }
        self.widen_gap(if self.around.takes_paragraphs { WordGap::Continuation } else { WordGap::Space });
    }

    pub fn start_heading(&mut self) {
        self.widen_gap(if self.around.takes_paragraphs { WordGap::Heading } else { WordGap::Paragraph });
    }

    pub fn start_item(&mut self) {
        self.widen_gap(if self.around.takes_items { WordGap::Item } else { WordGap::Paragraph });
    }

    /// A bar stands for the border between two cells.
    pub fn end_cell(&mut self) {
        self.space();
        if !self.commands.is_empty() {
            self.word(b"\\textbar{}");
            self.space();
        }
    }

    /// Adds LaTeX that is safe in a box. It runs on from the last word, unless something was asked to stand between.
    pub fn word(&mut self, word: &[u8]) {
        if word.is_empty() {
            return;
        }
        self.write_gap();
        if !self.is_open {
            self.commands.extend(b"\\BDdel{");
            self.is_open = true;
        }
        // The macro cuts its argument at each space that is not in braces.
        if self.face != StruckFace::default() {
            self.commands.extend([b"{", self.face.switches().as_bytes(), b"{}", word, b"}"].concat());
        } else if word.contains(&b' ') || word.starts_with(b"$") {
            self.commands.extend([b"{", word, b"}"].concat());
        } else {
            self.commands.extend(word);
        }
    }

    /// Adds a citation, which may be too long to box.
    pub fn citation(&mut self, source: &[u8]) {
        self.close();
        self.write_gap();
        self.commands.extend([b"\\BDdelcite{\\protect", source, b"}"].concat());
    }

    fn close(&mut self) {
        if self.is_open {
            self.commands.push(b'}');
            self.is_open = false;
        }
    }

    fn write_gap(&mut self) {
        let is_first = self.commands.is_empty();
        let command = match std::mem::replace(&mut self.gap, WordGap::None) {
            WordGap::None => return,
            WordGap::Item => "\\item[]",
            WordGap::Continuation => "\\BDcontinue",
            WordGap::Display => "\\BDdisplay",
            WordGap::Heading => "\\BDheading",
            WordGap::Paragraph if is_first && !self.around.follows_words => return,
            // A real break would cut a paragraph of the new paper in two.
            WordGap::Paragraph if is_first && self.around.precedes_words => "\\BDdel{\\P} ",
            WordGap::Paragraph if self.around.takes_paragraphs => "\\BDpar",
            _ if is_first => return,
            WordGap::Break => "\\allowbreak",
            WordGap::Line => "\\\\{}",
            WordGap::Space | WordGap::Paragraph => {
                self.commands.push(b' ');
                return;
            }
        };
        self.close();
        self.commands.extend(command.as_bytes());
    }

    /// The commands, unless nothing is printed.
    pub fn finish(mut self) -> Option<Vec<u8>> {
        if self.commands.is_empty() {
            return None;
        }
        self.close();
        let ends_paragraph = self.gap >= WordGap::Paragraph;
        if ends_paragraph && self.around.precedes_words {
            if self.gap == WordGap::Continuation {
                self.commands.extend(b"\\BDcontinue ");
            } else if self.around.follows_words {
                self.commands.extend(b"\\BDdel{\\P}");
            } else if self.around.takes_paragraphs {
                self.commands.extend(b"\\BDpar{}");
            }
        }
        Some(self.commands)
    }
}
