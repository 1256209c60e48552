//! A patch of the raw bytes, for `patch` and `git apply`: which lines changed, and how they form hunks.

mod lines;
mod notes;
mod syntax;

use std::io::{self, Write};

use lines::{LineDiff, LineSpan};
use syntax::{PatchSyntax, Writer};

use super::Style;
use crate::pair::Side;

use crate::{Error, FilePair, LinePattern, Options, Script, Unit, compare, verdict};

/// A comparison of raw lines, which can be written as a patch.
pub struct Patch<'a> {
    pairs: &'a [FilePair<'a>],
    lines: LineDiff<'a>,
    options: Options,
    /// Whether each file differs, where lines alone cannot tell: when moves or wrapping are ignored.
    verdicts: Option<Vec<bool>>,
    /// The comparison by words, when wrapping is ignored. It knows what each line is.
    words: Option<Script<'a>>,
    headings: Option<LinePattern>,
}

impl<'a> Patch<'a> {
    /// Compares the pairs line by line, whatever the unit in `options`.
    ///
    /// Half a move would lose text, so ignoring moves gives either the whole patch or none.
    ///
    /// # Errors
    /// If one side holds more than [`MAX_INPUT_BYTES`](crate::MAX_INPUT_BYTES) of text.
    pub fn new(pairs: &'a [FilePair<'a>], options: &Options) -> Result<Self, Error> {
        let words = options.ignore.wrap.then(|| compare(pairs, &by_word(options))).transpose()?;
        let verdicts = match &words {
            Some(words) if !options.ignore.moves => Some(words.files().map(|file| file.differs()).collect()),
            Some(words) => Some(vec![words.differs(); pairs.len()]),
            None if options.ignore.moves => Some(vec![compare(pairs, options)?.differs(); pairs.len()]),
            None => None,
        };
        let lines = LineDiff::new(pairs, options)?;
        Ok(Patch { pairs, lines, options: options.clone(), verdicts, words, headings: None })
    }

    /// Changes as few lines as can be, however long that takes to find, as `diff -d` does. Moves are not noted.
    pub fn minimal(mut self) -> Self {
        self.lines.minimise();
        self
    }

    /// Names in each hunk's header the last line above it that `headings` matches, as `diff -F` does.
    pub fn with_headings(self, headings: Option<LinePattern>) -> Self {
        Patch { headings, ..self }
    }

    /// Whether the patch says anything about the pair at this index.
    pub fn differs(&self, file: usize) -> bool {
        let pair = &self.pairs[file];
        !self.is_ignored(file)
            && if pair.is_binary() { pair.bytes_differ() } else { self.counting(file).contains(&true) }
    }

    /// Whether moves or wrapping are ignored, and nothing else differs about the pair at this index.
    pub fn is_ignored(&self, file: usize) -> bool {
        self.verdicts.as_ref().is_some_and(|verdicts| !verdicts[file])
    }

    /// Writes the two headers and the hunks of the pair at this index, or nothing if it does not differ.
    pub fn write(&self, file: usize, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        Writer { patch: self, file, style, out }.write(PatchSyntax::Unified)
    }

    /// As [`write`](Patch::write), in the format of `diff -c`.
    pub fn write_context(&self, file: usize, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        Writer { patch: self, file, style, out }.write(PatchSyntax::Context)
    }

    /// As [`write`](Patch::write), in the format of `diff` without flags.
    pub fn write_normal(&self, file: usize, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        Writer { patch: self, file, style, out }.write(PatchSyntax::Normal)
    }

    /// A file name as a patch's header must have it: in C quotes, if it has odd characters.
    pub fn quoted(name: &[u8]) -> Vec<u8> {
        let is_plain = |byte: u8| byte.is_ascii_graphic() && byte != b'"' && byte != b'\\';
        if name.iter().copied().all(is_plain) {
            return name.to_vec();
        }
        let escaped = |&byte: &u8| match byte {
            _ if is_plain(byte) || byte == b' ' => char::from(byte).to_string(),
            b'"' | b'\\' | b'\t' | b'\n' => byte.escape_ascii().to_string(),
            _ => format!("\\{byte:03o}"),
        };
        format!("\"{}\"", name.iter().map(escaped).collect::<String>()).into_bytes()
    }

    /// The changes of each hunk that has one that counts.
    fn hunks(&self, file: usize, context: usize) -> impl Iterator<Item = &[LineSpan]> {
        let distance = |before: &LineSpan, after: &LineSpan| after.old.start - before.old.end;
        let is_near = move |before: &LineSpan, after: &LineSpan| distance(before, after) <= context.saturating_mul(2);
        let mut counting = self.counting(file).into_iter();
        self.lines.changes[file].chunk_by(is_near).filter_map(move |hunk| {
            let (last, _) = (0..hunk.len()).zip(&mut counting).filter(|&(_, counts)| counts).last()?;
            // Later changes are ignored, unless they lie in the context.
            let in_context = hunk[last..].windows(2).take_while(|pair| distance(&pair[0], &pair[1]) < context);
            Some(&hunk[..=last + in_context.count()])
        })
    }

    /// For each change of a file, whether it is more than the options ignore.
    fn counting(&self, file: usize) -> Vec<bool> {
        let changes = &self.lines.changes[file];
        let has_counting_line = |change: &LineSpan| {
            let counts = |side: Side, line: usize| !self.options.ignores_line(self.lines.line(file, side, line));
            Side::BOTH.into_iter().any(|side| change[side].clone().any(|line| counts(side, line)))
        };
        let by_lines: Vec<bool> = changes.iter().map(has_counting_line).collect();
        let Some(words) = &self.words else { return by_lines };
        // A break may have moved to or from the unchanged line before or after.
        let is_rewrap =
            |change| verdict::is_rewrap(words.file(file), self.lines.bytes(&self.lines.widened(file, change, 1)));
        let by_words: Vec<bool> =
            changes.iter().zip(&by_lines).map(|(change, &counts)| counts && !is_rewrap(change)).collect();
        // The file as a whole may show a difference that no change shows by itself.
        if by_words.contains(&true) { by_words } else { by_lines }
    }
}

fn by_word(options: &Options) -> Options {
    Options { unit: Unit::Word, find_moves: options.find_moves && options.ignore.moves, ..options.clone() }
}
