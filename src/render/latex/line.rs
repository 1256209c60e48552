//! Gathers deleted words into the commands that strike them out.

/// The faces that deleted text keeps.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Face {
    is_bold: bool,
    is_italic: bool,
    is_typed: bool,
}

impl Face {
    /// The face after a command of this name.
    pub fn with(self, command: &[u8]) -> Face {
        match command {
            b"textbf" | b"bf" | b"bfseries" => Face { is_bold: true, ..self },
            b"emph" | b"textit" | b"textsl" | b"em" | b"it" | b"itshape" => Face { is_italic: true, ..self },
            b"texttt" | b"tt" | b"ttfamily" => Face { is_typed: true, ..self },
            _ => self,
        }
    }
}

/// What is to stand between the last word and the next. The greater wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Joint {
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

/// One run of deleted text.
pub(super) struct Struck {
    pub face: Face,
    /// Whether each line of the source is a line of the page.
    pub keeps_lines: bool,
    takes_paragraphs: bool,
    takes_items: bool,
    /// Whether the words of a line stand just before it, and just after.
    is_in_line: [bool; 2],
    commands: Vec<u8>,
    is_open: bool,
    joint: Joint,
}

impl Struck {
    pub fn new(takes_paragraphs: bool, takes_items: bool, is_in_line: [bool; 2]) -> Self {
        Struck {
            face: Face::default(),
            keeps_lines: false,
            takes_paragraphs,
            takes_items,
            is_in_line,
            commands: Vec::new(),
            is_open: false,
            joint: Joint::None,
        }
    }

    fn join(&mut self, joint: Joint) {
        self.joint = self.joint.max(joint);
    }

    pub fn space(&mut self) {
        self.join(Joint::Space);
    }

    pub fn allow_break(&mut self, is_allowed: bool) {
        self.join(if is_allowed { Joint::Break } else { Joint::None });
    }

    pub fn end_source_line(&mut self) {
        self.join(if self.keeps_lines { Joint::Line } else { Joint::Space });
    }

    pub fn end_paragraph(&mut self) {
        self.join(if self.keeps_lines { Joint::Line } else { Joint::Paragraph });
    }

    pub fn start_display(&mut self) {
        self.join(if self.takes_paragraphs { Joint::Display } else { Joint::Space });
    }

    pub fn end_display(&mut self) {
        // A row that was begun has stayed empty.
        if self.joint == Joint::Display {
            self.joint = Joint::None;
        }
        self.join(if self.takes_paragraphs { Joint::Continuation } else { Joint::Space });
    }

    pub fn start_heading(&mut self) {
        self.join(if self.takes_paragraphs { Joint::Heading } else { Joint::Paragraph });
    }

    pub fn start_item(&mut self) {
        self.join(if self.takes_items { Joint::Item } else { Joint::Paragraph });
    }

    /// A sign between two words, with space around it.
    pub fn separate(&mut self, sign: &str) {
        self.space();
        if !self.commands.is_empty() {
            self.word(sign.as_bytes());
            self.space();
        }
    }

    /// Adds LaTeX that is safe in a box. It runs on from the last word, unless something was asked to stand between.
    pub fn word(&mut self, word: &[u8]) {
        if word.is_empty() {
            return;
        }
        self.write_joint();
        if !std::mem::replace(&mut self.is_open, true) {
            self.commands.extend(b"\\BDdel{");
        }
        let Face { is_bold, is_italic, is_typed } = self.face;
        let switches = [(is_bold, "\\bfseries"), (is_italic, "\\itshape"), (is_typed, "\\ttfamily")];
        let switches: String = switches.iter().filter(|(is_on, _)| *is_on).map(|(_, switch)| *switch).collect();
        // The macro cuts its argument at each space that is not in braces.
        if !switches.is_empty() {
            self.commands.extend([b"{", switches.as_bytes(), b"{}", word, b"}"].concat());
        } else if word.contains(&b' ') || word.starts_with(b"$") {
            self.commands.extend([b"{", word, b"}"].concat());
        } else {
            self.commands.extend(word);
        }
    }

    /// Adds a citation, which may be too long to box.
    pub fn citation(&mut self, source: &[u8]) {
        self.close();
        self.write_joint();
        self.commands.extend([b"\\BDdelcite{\\protect", source, b"}"].concat());
    }

    fn close(&mut self) {
        if std::mem::take(&mut self.is_open) {
            self.commands.push(b'}');
        }
    }

    fn write_joint(&mut self) {
        let is_first = self.commands.is_empty();
        let command = match std::mem::replace(&mut self.joint, Joint::None) {
            Joint::Item => "\\item[]",
            Joint::Continuation => "\\BDcontinue",
            Joint::Display => "\\BDdisplay",
            Joint::Heading => "\\BDheading",
            Joint::Paragraph if is_first && !self.is_in_line[0] => return,
            Joint::Paragraph if is_first && self.is_in_line[1] => "\\BDdel{\\P} ",
            Joint::Paragraph if self.takes_paragraphs => "\\BDpar",
            Joint::None => return,
            _ if is_first => return,
            Joint::Break => "\\allowbreak",
            Joint::Line => "\\\\{}",
            Joint::Space | Joint::Paragraph => return self.commands.push(b' '),
        };
        self.close();
        self.commands.extend(command.as_bytes());
    }

    /// The commands, unless nothing is printed.
    pub fn finish(mut self) -> Option<Vec<u8>> {
        if self.commands.is_empty() {
            return None;
        }
        let ends_paragraph = self.joint >= Joint::Paragraph;
        self.close();
        match self.is_in_line {
            [_, true] if self.joint == Joint::Continuation => self.commands.extend(b"\\BDcontinue "),
            [true, true] if ends_paragraph => self.commands.extend(b"\\BDdel{\\P}"),
            [false, true] if ends_paragraph && self.takes_paragraphs => self.commands.extend(b"\\BDpar{}"),
            _ => {}
        }
        Some(self.commands)
    }
}
