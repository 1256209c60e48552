//! The changes of one file: the rows of the layout, handed to the sheet.

use std::io;
use std::ops::Range;

use foldhash::HashSet;

use super::line::{Line, Spot};
use super::markup::{Escaped, color_class};
use super::sheet::Sheet;
use super::texts::{Setting, Texts, Version};
use super::{folds, moves};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::layout::{self, Content, Context, Piece, Row, Sign, Source, Text};
use crate::render::{Style, phrases, places};
use crate::text::{Exposure, lines};

/// A page has room for long rows, so only the middle of a very long one is folded.
const CHARACTERS_OF_CONTEXT: usize = 1500;

pub(super) fn write<'a>(
    texts: &'a Texts<'a>,
    file: FileScript<'a>,
    style: &Style,
    sheet: &mut Sheet<'a, '_>,
) -> io::Result<()> {
    let new = texts.get(file.index, Side::New);
    let flows = new.structure.is_prose();
    // Prose is folded here, by paragraphs. The hunks of a patch are little more than their changes.
    let lines = match () {
        _ if new.is_partial() => usize::MAX,
        _ if flows => 0,
        _ => style.context(),
    };
    let characters = if flows { usize::MAX } else { CHARACTERS_OF_CONTEXT };
    let source = Source::new(file, Context { lines, characters, expand: style.expand, flows, ..Context::default() });
    let mut changes = Changes {
        texts,
        source,
        new,
        sheet,
        context: style.context(),
        unchanged: None,
        inserted: Vec::new(),
        frames: Vec::new(),
        tints: Vec::new(),
        linked: HashSet::default(),
        follows_pilcrow: false,
    };
    layout::lay_out(source, |row| changes.take(row))?;
    changes.write_inserted()?;
    changes.write_unchanged(true)
}

struct Changes<'a, 's, 'p> {
    texts: &'a Texts<'a>,
    source: Source<'a>,
    new: Version<'a>,
    sheet: &'s mut Sheet<'a, 'p>,
    context: usize,
    /// Unchanged prose and its block, until it is known whether a change follows.
    unchanged: Option<(Range<usize>, Option<usize>)>,
    /// Where old and new rows take turns, the new ones wait, so that each text reads on.
    inserted: Vec<Line<'a>>,
    /// For each open block, whether it has a frame. Those without one tint their words.
    frames: Vec<bool>,
    tints: Vec<usize>,
    /// The moves whose hole has its link already.
    linked: HashSet<usize>,
    /// Whether the last row ended in a marked line break.
    follows_pilcrow: bool,
}

impl<'a> Changes<'a, '_, '_> {
    fn take(&mut self, row: Row<'a>) -> io::Result<()> {
        if !matches!(&row.content, Content::Text(text) if text.only().is_some()) {
            self.write_inserted()?;
        }
        self.write_unchanged(false)?;
        let spots = self.spots(&row);
        match &row.content {
            Content::Hunk(Some(heading)) if !self.source.context.flows && !self.new.is_partial() => {
                self.sheet.markup(format_args!("<h3 class=\"hunk\">{}</h3>\n", Escaped(heading)))
            }
            Content::Hunk(_) => Ok(()),
            Content::Text(text) => {
                let line = self.line(&row, text);
                if text.only() == Some(Side::New) && !self.source.context.flows && !self.new.is_partial() {
                    self.inserted.push(line);
                    return Ok(());
                }
                self.sheet.line(line)
            }
            &Content::Departure(block) => self.departure(block, spots),
            Content::Arrival { block, form } => self.arrival(*block, form, spots),
            Content::Listed(block) => {
                self.sheet.lead(format_args!("<span id=\"to-{}\"></span>", block + 1));
                Ok(())
            }
            Content::End if self.frames.pop() == Some(true) => self.sheet.markup("</div>\n"),
            Content::End => {
                self.tints.pop();
                Ok(())
            }
            Content::Note(words) => self.sheet.remark(" remark", spots, Escaped(words)),
            Content::Unchanged(lines) if self.source.context.flows => {
                self.unchanged = Some((lines.clone(), row.block));
                Ok(())
            }
            Content::Unchanged(lines) => {
                self.fold(&phrases::folded(lines.len(), self.is_rewrapped(lines)), lines.clone(), row.block)
            }
        }
    }

    fn spots(&self, row: &Row) -> Pair<Option<Spot<'a>>> {
        let block = row.source;
        let old = block.map_or(self.texts.get(self.new.file, Side::Old), |block| self.texts.source_of(block));
        Pair::from_fn(|side| row.lines[side].map(|line| Spot { version: Pair::new(old, self.new)[side], line }))
    }

    fn departure(&mut self, block: usize, spots: Pair<Option<Spot<'a>>>) -> io::Result<()> {
        if self.linked.remove(&block) {
            return Ok(());
        }
        let link = moves::link(self.texts, block, Side::Old, true);
        if moves::is_within_paragraph(self.texts, block, Side::Old) {
            let mut line = Line { is_moved: !self.frames.is_empty(), ..Line::new(spots, Sign::Edited) };
            line.words.markup(link);
            return self.sheet.line(line);
        }
        spots.old.filter(|_| self.frames.is_empty()).map_or(Ok(()), |spot| self.sheet.reach(spot))?;
        let quotation = places::quotation(self.texts.script, block);
        let html = format_args!("{link} <bdi dir=\"ltr\">{}</bdi>", Escaped(&quotation));
        self.sheet.remark(&format!(" stub {}", color_class(block)), spots, html)
    }

    fn arrival(&mut self, block: usize, form: &[String], spots: Pair<Option<Spot<'a>>>) -> io::Result<()> {
        let link = moves::link(self.texts, block, Side::New, true);
        let is_framed = !moves::is_within_paragraph(self.texts, block, Side::New);
        self.frames.push(is_framed);
        if !is_framed {
            self.tints.push(block);
            self.sheet.lead_change(link);
            return Ok(());
        }
        spots.new.map_or(Ok(()), |spot| self.sheet.reach(spot))?;
        self.sheet.markup(format_args!("<div class=\"block {}\">\n", color_class(block)))?;
        let changes = phrases::changes(self.texts.script, block, form);
        self.sheet.remark(" head", Pair::default(), format_args!("{link}{}", Escaped(&changes)))
    }

    fn write_inserted(&mut self) -> io::Result<()> {
        self.inserted.drain(..).try_for_each(|line| self.sheet.line(line))
    }

    fn is_rewrapped(&self, lines: &Range<usize>) -> bool {
        self.source.rewrapped(self.source.bytes_of(lines)).is_some()
    }

    fn write_unchanged(&mut self, is_last: bool) -> io::Result<()> {
        let Some((lines, block)) = self.unchanged.take() else { return Ok(()) };
        let context = [self.sheet.has_begun(), !is_last].map(|has_change| has_change.then_some(self.context));
        let mut shown = lines.start;
        for fold in folds::of_prose(self.new, lines.clone(), context) {
            self.show(shown..fold.start, block)?;
            shown = fold.end;
            self.fold(&folds::label(self.new, &fold, self.is_rewrapped(&fold)), fold, block)?;
        }
        self.show(shown..lines.end, block)
    }

    fn fold(&mut self, label: &str, lines: Range<usize>, block: Option<usize>) -> io::Result<()> {
        self.sheet.fold(label)?;
        self.show(lines, block)?;
        self.sheet.markup("</details>\n")
    }

    fn show(&mut self, lines: Range<usize>, block: Option<usize>) -> io::Result<()> {
        lines.into_iter().try_for_each(|line| self.take(self.source.unchanged_row(line, block)))
    }

    fn line(&mut self, row: &Row, text: &Text) -> Line<'a> {
        let mut line = Line::new(self.spots(row), text.sign);
        (line.is_moved, line.has_emphasis) = (row.block.is_some(), text.has_emphasis());
        let is_break =
            |piece: &Piece| matches!(piece, Piece::Changed(mark) if mark.is_space && lines::ends_line(&mark.text));
        let follows_pilcrow = std::mem::replace(&mut self.follows_pilcrow, text.pieces.last().is_some_and(is_break));
        if line.setting == Setting::Blank {
            match &text.pieces[..] {
                [] | [Piece::Same(_)] => {}
                // The blank line between paragraphs comes and goes with them.
                [Piece::Changed(mark)] if mark.text.is_empty() && (!mark.is_space || follows_pilcrow) => {}
                [Piece::Changed(mark)] if mark.text.is_empty() => {
                    line.setting = Setting::Row;
                    line.words.changed(mark.side, |words| words.markup('¶'));
                }
                _ => line.setting = Setting::Row,
            }
        }
        let open_tint =
            |line: &mut Line, block| line.words.markup(format_args!("<mark class=\"{}\">", color_class(block)));
        self.tints.iter().for_each(|&block| open_tint(&mut line, block));
        for piece in &text.pieces {
            match *piece {
                Piece::Opens(block) => {
                    line.words.markup(moves::link(self.texts, block, Side::New, false));
                    self.tints.push(block);
                    open_tint(&mut line, block);
                }
                Piece::Closes(_) => line.words.markup(self.tints.pop().map_or("", |_| "</mark>")),
                _ => self.piece(piece, text, &mut line),
            }
        }
        self.tints.iter().for_each(|_| line.words.markup("</mark>"));
        line
    }

    fn piece(&mut self, piece: &Piece, row: &Text, line: &mut Line<'a>) {
        // The one side that the row has, and where its line lies there, if this piece starts it.
        let whole = row.only().filter(|_| std::ptr::eq(piece, &row.pieces[0])).and_then(|side| {
            let Spot { version, line } = line.spots[side]?;
            Some((side, version.structure.lines().range(line).start))
        });
        match (piece, whole) {
            (Piece::Same(bytes), _) => {
                let bytes = line.without_margin(Side::New, bytes.clone());
                line.push(self.new, bytes, Exposure::Hazards);
            }
            (Piece::Elided(bytes), _) if bytes.is_empty() => {}
            (Piece::Elided(bytes), _) => {
                line.words.markup("<details><summary>unchanged text</summary>");
                line.push(self.new, bytes.clone(), Exposure::Hazards);
                line.words.markup("</details>");
            }
            (Piece::Shared(shared), Some((side, start))) => {
                let bytes = line.without_margin(side, start..start + shared.len());
                line.words.plain(&shared[bytes.start - start..], Exposure::Hazards);
            }
            (Piece::Shared(shared), None) => line.words.plain(shared, Exposure::Hazards),
            (Piece::Changed(mark), _) => line.mark(mark, whole.is_some()),
            (&Piece::Left(block), _) => line.words.markup(moves::link(self.texts, block, Side::Old, false)),
            (&Piece::Hole(block), _) if moves::is_within_paragraph(self.texts, block, Side::Old) => {
                self.linked.insert(block);
                line.words.markup(moves::link(self.texts, block, Side::Old, true));
            }
            (&Piece::Hole(block), _) => line.words.markup(moves::badge(self.texts, block, Side::Old)),
            (Piece::Opens(_) | Piece::Closes(_), _) => {}
        }
    }
}
