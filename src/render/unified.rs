//! A unified diff of the raw bytes, for `patch` and `git apply`.
//!
//! Moved lines are ordinary `-` and `+` lines. They are noted after a hunk's closing `@@`, the one
//! place where both programs ignore text.

use std::io::{self, Write};
use std::ops::Range;

use super::Style;
use super::phrases::line_range;
use super::terminal::Ink;
use crate::compare::{align, tokenize};
use crate::engine::{Alignment, Span};
use crate::input::Document;
use crate::pair::{Pair, Side};
use crate::script::build::is_ignored_blank;
use crate::token::{Lexer, Tokens};
use crate::{Error, FilePair, Input, Options, Unit, compare};

const DEFAULT_CONTEXT: usize = 3;
/// More notes than this make a hunk's header harder to read than its lines.
const MAX_NOTES: usize = 4;

/// A comparison of raw lines, which can be written as a patch.
pub struct Patch<'a> {
    pairs: &'a [FilePair<'a>],
    tokens: Tokens<'a>,
    alignment: Alignment,
    /// The moves of each side, by their first line.
    moves: Pair<Vec<usize>>,
    options: Options,
    /// Everything that differs is a move, and moves are ignored.
    is_void: bool,
}

impl<'a> Patch<'a> {
    /// Compares the pairs line by line, whatever the unit in `options`.
    ///
    /// Half a move would lose text, so ignoring moves gives either the whole patch or none.
    ///
    /// # Errors
    /// If one side holds more than [`MAX_INPUT_BYTES`](crate::MAX_INPUT_BYTES) of text.
    pub fn new(pairs: &'a [FilePair<'a>], options: &Options) -> Result<Self, Error> {
        let is_void = options.ignore.moves && !compare(pairs, options)?.differs();
        let tokens = tokenize(pairs, Lexer::RawLines, options)?;
        let alignment = align(&tokens, options);
        let moves = Pair::from_fn(|side| {
            let mut moves: Vec<usize> = (0..alignment.blocks.len()).collect();
            moves.sort_by_key(|&block| alignment.blocks[block].span[side].start);
            moves
        });
        Ok(Patch { pairs, tokens, alignment, moves, options: options.clone(), is_void })
    }

    /// Whether the patch says anything about the pair at this index.
    pub fn differs(&self, file: usize) -> bool {
        let pair = &self.pairs[file];
        if pair.is_binary() { pair.bytes_differ() } else { self.changes(file).any(|change| self.counts(file, &change)) }
    }

    /// Writes the two headers and the hunks of the pair at this index, or nothing if it does not differ.
    pub fn write(&self, file: usize, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        let documents = self.pairs[file].documents.as_ref();
        if !self.differs(file) {
            return Ok(());
        }
        if self.pairs[file].is_binary() {
            return writeln!(out, "{}", super::phrases::binary_files_differ(&self.pairs[file]));
        }
        for side in Side::BOTH {
            write_line(Pair::new(b"--- ", b"+++ ")[side], &header(documents[side]), Ink::Title, style, out)?;
        }
        let context = style.context.unwrap_or(DEFAULT_CONTEXT);
        let changes: Vec<Span> = self.changes(file).collect();
        let hunks = changes.chunk_by(|before, after| after.old.start - before.old.end <= context.saturating_mul(2));
        hunks
            .filter(|hunk| hunk.iter().any(|change| self.counts(file, change)))
            .try_for_each(|hunk| self.write_hunk(file, hunk, context, style, out))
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

    /// The runs of changed lines.
    fn changes(&self, file: usize) -> impl Iterator<Item = Span> {
        self.alignment.stays[file].gaps().filter(|gap| !self.is_void && !gap.all(Range::is_empty))
    }

    fn text(&self, file: usize, side: Side, lines: &Range<usize>) -> &'a [u8] {
        &self.tokens.texts[side][file][self.tokens.start(side, lines.start)..self.tokens.start(side, lines.end)]
    }

    /// Whether a change is more than the options ignore.
    fn counts(&self, file: usize, change: &Span) -> bool {
        let ignore = self.options.ignore;
        if Side::BOTH.iter().all(|&side| is_ignored_blank(self.text(file, side, &change[side]), ignore)) {
            return false;
        }
        if !ignore.wrap {
            return true;
        }
        // A paragraph's first or last line may be unchanged, and says what margin its lines have.
        let whole = &self.alignment.stays[file].span;
        let input =
            |side: Side| Input::new("", self.text(file, side, &widened(change, 1, whole)[side])).with_forced_text(true);
        let options = Options { unit: Unit::Word, find_moves: false, ..self.options.clone() };
        FilePair::new(input(Side::Old), input(Side::New))
            .and_then(|pair| Ok(compare(&[pair], &options)?.differs()))
            .unwrap_or(true)
    }

    fn write_hunk(
        &self,
        file: usize,
        changes: &[Span],
        context: usize,
        style: &Style,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let whole = &self.alignment.stays[file].span;
        let changed = Pair::from_fn(|side| changes[0][side].start..changes[changes.len() - 1][side].end);
        let hunk = widened(&changed, context, whole);
        let Pair { old, new } = Pair::from_fn(|side| match (hunk[side].start - whole[side].start, hunk[side].len()) {
            (before, 0) => format!("{before},0"),
            (before, 1) => format!("{}", before + 1),
            (before, count) => format!("{},{count}", before + 1),
        });
        write_line(
            b"@@ ",
            format!("-{old} +{new} @@{}", self.notes(file, &changed)).as_bytes(),
            Ink::Heading,
            style,
            out,
        )?;

        let mut write = |sign: &[u8], side: Side, lines: Range<usize>, ink: Ink| {
            lines.into_iter().try_for_each(|line| {
                let text = self.text(file, side, &(line..line + 1));
                let body = text.strip_suffix(b"\n");
                write_line(sign, body.unwrap_or(text), ink, style, out)?;
                if body.is_none() { out.write_all(b"\\ No newline at end of file\n") } else { Ok(()) }
            })
        };
        let mut at = hunk.old.start;
        for change in changes {
            write(b" ", Side::Old, at..change.old.start, Ink::Plain)?;
            write(b"-", Side::Old, change.old.clone(), Ink::Row(Side::Old))?;
            write(b"+", Side::New, change.new.clone(), Ink::Row(Side::New))?;
            at = change.old.end;
        }
        write(b" ", Side::Old, at..hunk.old.end, Ink::Plain)
    }

    fn notes(&self, file: usize, changed: &Span) -> String {
        let span = |block: usize| &self.alignment.blocks[block].span;
        let place = |block: usize, side: Side| {
            let (sequence, lines) = (&self.tokens.sides[side], &span(block)[side]);
            let lies_in = sequence.file_of(lines.start);
            let first = sequence.files[lies_in].start;
            let name = if lies_in == file {
                String::new()
            } else {
                self.pairs[lies_in].documents[side].printable_name() + " "
            };
            name + &line_range(&(lines.start - first + 1..=lines.end - first))
        };
        let notes = Side::BOTH.into_iter().flat_map(|side| {
            let moves = &self.moves[side];
            let from_here = &moves[moves.partition_point(|&block| span(block)[side].start < changed[side].start)..];
            let verb = Pair::new("moved to", "moved from")[side];
            let within = from_here.iter().take_while(move |&&block| span(block)[side].start < changed[side].end);
            within.map(move |&block| format!(" {} {verb} {}", place(block, side), place(block, side.other())))
        });
        let mut notes: Vec<String> = notes.take(MAX_NOTES + 1).collect();
        if let Some(surplus) = notes.get_mut(MAX_NOTES) {
            *surplus = " more moves".into();
        }
        notes.join(";")
    }
}

/// `span` with up to `lines` more at each end, as far as the file has them.
fn widened(span: &Span, lines: usize, whole: &Span) -> Span {
    Pair::from_fn(|side| {
        span[side].start.saturating_sub(lines).max(whole[side].start)
            ..span[side].end.saturating_add(lines).min(whole[side].end)
    })
}

fn header(document: &Document) -> Vec<u8> {
    let named = || if document.exists { Patch::quoted(&document.name) } else { b"/dev/null".to_vec() };
    document.patch_header.clone().unwrap_or_else(named)
}

/// With colour the output is for a terminal, not for `patch`, so its text is made safe to print.
fn write_line(sign: &[u8], text: &[u8], ink: Ink, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    if style.color {
        let mut shown = String::from_utf8_lossy(sign).into_owned();
        crate::text::expose(text, crate::text::Exposure::Hazards, &mut shown);
        ink.write(&shown, true, out)?;
    } else {
        out.write_all(sign)?;
        out.write_all(text)?;
    }
    out.write_all(b"\n")
}
