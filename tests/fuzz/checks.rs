//! What the targets share: how the fuzzer's bytes become a comparison, and what must hold of it.

use blockdiff::{FilePair, Input, Options, Script, Unit, render};

/// Parts the old text from the new.
const SEPARATOR: u8 = 0x1c;

pub struct Case<'a> {
    pub switches: u16,
    pub old: &'a [u8],
    pub new: &'a [u8],
}

impl<'a> Case<'a> {
    pub fn of(data: &'a [u8]) -> Option<Self> {
        let (switches, texts) = data.split_first_chunk()?;
        let middle = texts.iter().position(|&byte| byte == SEPARATOR)?;
        Some(Case { switches: u16::from_le_bytes(*switches), old: &texts[..middle], new: &texts[middle + 1..] })
    }

    pub fn has(&self, switch: u32) -> bool {
        self.switches >> switch & 1 == 1
    }

    fn name(&self) -> &'static str {
        ["a", "a.txt", "a.md", "a.rs", "a.py", "a.yaml", "a.tex", "a.csv"][usize::from(self.switches >> 13)]
    }

    pub fn pair(&self) -> FilePair<'a> {
        let name = self.name();
        FilePair::new(Input::new(name, self.old), Input::new(name, self.new)).expect("a guess always decodes")
    }

    /// The same change as one file deleted and another added, so that all text crosses files.
    pub fn renamed(&self) -> [FilePair<'a>; 2] {
        let (before, after) = (self.name(), format!("b{}", self.name()));
        [(Input::new(before, self.old), Input::absent(before)), (Input::absent(&*after), Input::new(&*after, self.new))]
            .map(|(old, new)| FilePair::new(old, new).expect("a guess always decodes"))
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.unit = [Unit::Word, Unit::Line, Unit::Char, Unit::Word][usize::from(self.switches & 3)];
        options.min_move = self.has(2).then_some(1);
        let ignore = &mut options.ignore;
        [ignore.case, ignore.space_change, ignore.all_space, ignore.trailing_space] =
            [3, 4, 5, 6].map(|bit| self.has(bit));
        [ignore.blank_lines, ignore.trailing_cr, ignore.wrap, ignore.moves] = [7, 8, 9, 10].map(|bit| self.has(bit));
        options
    }
}

pub fn json(script: &Script) -> Vec<u8> {
    let mut json = Vec::new();
    render::json(script, &mut json).unwrap();
    json
}

/// The saved script rebuilds the new file, and unless something is ignored it differs just when the bytes do.
pub fn assert_rebuilds(case: &Case, pair: FilePair, options: &Options) {
    let pairs = [pair];
    let script = blockdiff::compare(&pairs, options).unwrap();
    assert_eq!(blockdiff::apply(&json(&script), case.old).unwrap(), case.new);
    if options.ignore == Default::default() || case.old == case.new {
        assert_eq!(script.differs(), case.old != case.new);
    }
}

/// The output is UTF-8, and has no control character but tabs, line ends and colours.
pub fn assert_harmless(output: &[u8]) {
    let mut pieces = str::from_utf8(output).unwrap().split("\x1b[");
    let first = pieces.next();
    let after_colors = pieces.map(|piece| {
        piece.trim_start_matches(|code| matches!(code, '0'..='9' | ';')).strip_prefix('m').expect("only colours")
    });
    for text in first.into_iter().chain(after_colors) {
        assert!(!text.contains(|character: char| character.is_control() && !matches!(character, '\t' | '\n')));
    }
}
