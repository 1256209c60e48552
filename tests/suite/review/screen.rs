//! Reads output as a terminal would.

/// One character and how it looks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Glyph {
    pub character: char,
    /// The parameters that chose each colour.
    pub foreground: Option<String>,
    pub background: Option<String>,
    pub is_reversed: bool,
    pub is_underlined: bool,
    pub link: Option<String>,
}

pub struct Line {
    pub glyphs: Vec<Glyph>,
    pub text: String,
}

impl Line {
    /// The first glyph of the first place where `words` stand.
    #[track_caller]
    pub fn at(&self, words: &str) -> &Glyph {
        let offset = self.text.find(words).unwrap_or_else(|| panic!("{words:?} is not in {:?}", self.text));
        &self.glyphs[self.text[..offset].chars().count()]
    }

    pub fn text_where(&self, holds: impl Fn(&Glyph) -> bool) -> String {
        self.glyphs.iter().filter(|glyph| holds(glyph)).map(|glyph| glyph.character).collect()
    }
}

pub struct Screen(pub Vec<Line>);

impl Screen {
    /// Panics if a line leaves a colour or a link open.
    pub fn of(output: &str) -> Self {
        Screen(output.lines().map(read_line).collect())
    }

    /// The first line that holds `words`.
    #[track_caller]
    pub fn line(&self, words: &str) -> &Line {
        self.0
            .iter()
            .find(|line| line.text.contains(words))
            .unwrap_or_else(|| panic!("no {words:?} in:\n{}", self.text()))
    }

    pub fn text(&self) -> String {
        self.0.iter().flat_map(|line| [line.text.trim_end(), "\n"]).collect()
    }
}

fn read_line(mut rest: &str) -> Line {
    let mut pen = Glyph::default();
    let mut glyphs = Vec::new();
    while let Some(character) = rest.chars().next() {
        if let Some((address, after)) = rest.strip_prefix("\x1b]8;;").and_then(|link| link.split_once("\x1b\\")) {
            pen.link = (!address.is_empty()).then(|| address.to_owned());
            rest = after;
        } else if let Some((parameters, after)) = rest.strip_prefix("\x1b[").and_then(|codes| codes.split_once('m')) {
            apply(parameters, &mut pen);
            rest = after;
        } else {
            assert!(!character.is_control(), "{rest:?}");
            glyphs.push(Glyph { character, ..pen.clone() });
            rest = &rest[character.len_utf8()..];
        }
    }
    assert_eq!(pen, Glyph::default());
    Line { text: glyphs.iter().map(|glyph| glyph.character).collect(), glyphs }
}

fn apply(parameters: &str, pen: &mut Glyph) {
    let all: Vec<&str> = parameters.split(';').collect();
    let mut rest = &all[..];
    while !rest.is_empty() {
        let len = match rest {
            ["38" | "48", "5", ..] => 3,
            ["38" | "48", "2", ..] => 5,
            _ => 1,
        };
        let code = Some(rest[..len].join(";"));
        match rest[0].parse().unwrap() {
            0 => *pen = Glyph { link: pen.link.take(), ..Glyph::default() },
            4 => pen.is_underlined = true,
            7 => pen.is_reversed = true,
            30..=38 | 90..=97 => pen.foreground = code,
            40..=48 | 100..=107 => pen.background = code,
            _ => {}
        }
        rest = &rest[len..];
    }
}
