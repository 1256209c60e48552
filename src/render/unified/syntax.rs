//! Writes hunks in each of GNU diff's three formats.

use std::io::{self, Write};
use std::ops::Range;

use super::Patch;
use super::lines::LineSpan;
use crate::pair::{Pair, Side};
use crate::render::terminal::Ink;
use crate::render::{Style, phrases};
use crate::text::{self, Exposure};

const DEFAULT_CONTEXT: usize = 3;

#[derive(Clone, Copy)]
pub(super) enum PatchSyntax {
    Unified,
    Context,
    Normal,
}

pub(super) struct Writer<'a> {
    pub patch: &'a Patch<'a>,
    pub file: usize,
    pub style: &'a Style,
    pub out: &'a mut dyn Write,
}

struct PatchHunk<'a> {
    changes: &'a [LineSpan],
    /// From the first change to the last.
    changed: LineSpan,
    /// With the context.
    lines: LineSpan,
    /// After a space, if there is one.
    heading: Vec<u8>,
}

impl Writer<'_> {
    pub fn write(mut self, syntax: PatchSyntax) -> io::Result<()> {
        let Writer { patch, file, .. } = self;
        if !patch.differs(file) {
            return Ok(());
        }
        if patch.pairs[file].is_binary() {
            return writeln!(self.out, "{}", phrases::binary_files_differ(&patch.pairs[file]));
        }
        let context = self.style.context.unwrap_or(DEFAULT_CONTEXT);
        let context = match syntax {
            PatchSyntax::Unified => self.headers(Pair::new("--- ", "+++ ")).map(|()| context)?,
            PatchSyntax::Context => self.headers(Pair::new("*** ", "--- ")).map(|()| context)?,
            PatchSyntax::Normal => 0,
        };
        let mut searched = patch.lines.whole(file).old.start;
        let mut heading = None;
        patch.hunks(file, context).try_for_each(|changes| {
            let changed = Pair::from_fn(|side| changes[0][side].start..changes[changes.len() - 1][side].end);
            let lines = patch.lines.widened(file, &changed, context);
            heading = patch.heading(file, searched..lines.old.start).or(heading);
            searched = lines.old.start;
            let hunk = PatchHunk {
                changes,
                changed,
                lines,
                heading: heading.map_or(Vec::new(), |line| [b" ", line].concat()),
            };
            match syntax {
                PatchSyntax::Unified => self.unified(&hunk),
                PatchSyntax::Context => self.context(&hunk),
                PatchSyntax::Normal => self.normal(&hunk.changed),
            }
        })
    }

    fn headers(&mut self, signs: Pair<&str>) -> io::Result<()> {
        Side::BOTH.into_iter().try_for_each(|side| {
            let document = &self.patch.pairs[self.file].documents[side];
            let named = || {
                if document.is_present() { Patch::quoted(&document.name) } else { b"/dev/null".to_vec() }
            };
            self.line(signs[side], &document.patch_header.clone().unwrap_or_else(named), Ink::Title)
        })
    }

    fn unified(&mut self, hunk: &PatchHunk) -> io::Result<()> {
        let Pair { old, new } = Pair::from_fn(|side| match self.place(side, &hunk.lines) {
            (before, 0) => format!("{before},0"),
            (before, 1) => format!("{}", before + 1),
            (before, count) => format!("{},{count}", before + 1),
        });
        let notes = self.patch.notes(self.file, &hunk.changed);
        let gap = if hunk.heading.is_empty() || notes.is_empty() { "" } else { " |" };
        let remarks = [&hunk.heading[..], gap.as_bytes(), notes.as_bytes()].concat();
        self.line(&format!("@@ -{old} +{new} @@"), &remarks, Ink::Heading)?;
        let mut at = hunk.lines.old.start;
        for change in hunk.changes {
            self.lines(" ", Side::Old, at..change.old.start, Ink::Plain)?;
            self.lines("-", Side::Old, change.old.clone(), Ink::Row(Side::Old))?;
            self.lines("+", Side::New, change.new.clone(), Ink::Row(Side::New))?;
            at = change.old.end;
        }
        self.lines(" ", Side::Old, at..hunk.lines.old.end, Ink::Plain)
    }

    fn context(&mut self, hunk: &PatchHunk) -> io::Result<()> {
        self.line("***************", &hunk.heading, Ink::Plain)?;
        for side in Side::BOTH {
            let (open, close) = Pair::new(("***", "****"), ("---", "----"))[side];
            self.line(&format!("{open} {} {close}", self.first_and_last(side, &hunk.lines)), b"", Ink::Heading)?;
            if hunk.changes.iter().all(|change| change[side].is_empty()) {
                continue;
            }
            let mut at = hunk.lines[side].start;
            for change in hunk.changes {
                let sign = if change[side.other()].is_empty() { Pair::new("- ", "+ ")[side] } else { "! " };
                self.lines("  ", side, at..change[side].start, Ink::Plain)?;
                self.lines(sign, side, change[side].clone(), Ink::Row(side))?;
                at = change[side].end;
            }
            self.lines("  ", side, at..hunk.lines[side].end, Ink::Plain)?;
        }
        Ok(())
    }

    fn normal(&mut self, change: &LineSpan) -> io::Result<()> {
        let command = match change.as_ref().map(Range::is_empty) {
            Pair { old: true, .. } => 'a',
            Pair { new: true, .. } => 'd',
            _ => 'c',
        };
        let Pair { old, new } = Pair::from_fn(|side| self.first_and_last(side, change));
        self.line(&format!("{old}{command}{new}"), b"", Ink::Heading)?;
        self.lines("< ", Side::Old, change.old.clone(), Ink::Row(Side::Old))?;
        if command == 'c' {
            self.line("---", b"", Ink::Plain)?;
        }
        self.lines("> ", Side::New, change.new.clone(), Ink::Row(Side::New))
    }

    /// How many lines of the file come before `lines`, and how many they are.
    fn place(&self, side: Side, lines: &LineSpan) -> (usize, usize) {
        (lines[side].start - self.patch.lines.whole(self.file)[side].start, lines[side].len())
    }

    fn first_and_last(&self, side: Side, lines: &LineSpan) -> String {
        match self.place(side, lines) {
            (before, count @ (0 | 1)) => format!("{}", before + count),
            (before, count) => format!("{},{}", before + 1, before + count),
        }
    }

    fn lines(&mut self, sign: &str, side: Side, mut lines: Range<usize>, ink: Ink) -> io::Result<()> {
        lines.try_for_each(|line| {
            let text = self.patch.lines.line(self.file, side, line);
            let body = text.strip_suffix(b"\n");
            self.line(sign, body.unwrap_or(text), ink)?;
            if body.is_none() { self.out.write_all(b"\\ No newline at end of file\n") } else { Ok(()) }
        })
    }

    /// With colour the output is for a terminal, not for `patch`, so its text is made safe to print.
    fn line(&mut self, sign: &str, text: &[u8], ink: Ink) -> io::Result<()> {
        if self.style.color {
            let shown = sign.to_owned() + &text::exposed(text, Exposure::Hazards);
            ink.write(&shown, self.style.colors(), self.out)?;
        } else {
            self.out.write_all(sign.as_bytes())?;
            self.out.write_all(text)?;
        }
        self.out.write_all(b"\n")
    }
}
