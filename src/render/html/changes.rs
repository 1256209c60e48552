//! The changes of one file: the rows of the layout, handed to the sheet.

use std::io;
use std::ops::Range;

use super::edition::Edition;
use super::line::{Line, Spot};
use super::markup::{Escaped, color_class};
use super::page::Page;
use super::pieces::Pieces;
use super::sheet::Sheet;
use super::{folds, moves};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::layout::{self, Content, Context, Row, Sign, Source, Weaving};
use crate::render::{Style, phrases};

/// A page has room for long rows, so only the middle of a very long one is folded.
const CHARACTERS_OF_CONTEXT: usize = 1500;

pub(super) fn write<'a>(
    page: &'a Page<'a>,
    file: FileScript<'a>,
    style: &Style,
    sheet: &mut Sheet<'a, '_>,
) -> io::Result<()> {
    let new = page.edition(file.index, Side::New);
    let flows = new.structure.is_prose();
    // Prose is folded here, by paragraphs. The hunks of a patch are little more than their changes.
    let lines = match () {
        _ if new.is_partial() => usize::MAX,
        _ if flows => 0,
        _ => style.context(),
    };
    let characters = if flows { usize::MAX } else { CHARACTERS_OF_CONTEXT };
    let weaving = if flows { Weaving::Light } else { Weaving::LightProse };
    let source =
        Source::new(file, Context { lines, characters, expand: style.expand, flows, weaving, ..Context::default() });
    let mut changes = Changes {
        page,
        source,
        new,
        sheet,
        context: style.context(),
        unchanged: None,
        inserted: Vec::new(),
        frames: Vec::new(),
        pieces: Pieces::new(page, file),
    };
    layout::lay_out(source, |row| changes.take(row))?;
    changes.write_inserted()?;
    changes.write_unchanged(true)
}

struct Changes<'a, 's, 'p> {
    page: &'a Page<'a>,
    source: Source<'a>,
    new: Edition<'a>,
    sheet: &'s mut Sheet<'a, 'p>,
    context: usize,
    /// Unchanged prose and its block, until it is known whether a change follows.
    unchanged: Option<(Range<usize>, Option<usize>)>,
    /// Where old and new rows take turns, the new ones wait, so that each text reads on.
    inserted: Vec<Line<'a>>,
    /// For each open block, whether it has a frame. Those without one tint their words.
    frames: Vec<bool>,
    pieces: Pieces<'a>,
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
                // An empty heading only says that the last one no longer holds.
                let place = row.lines.new.filter(|_| heading.is_empty()).map(|line| self.new.numbering().place(line));
                let heading = place.as_ref().unwrap_or(heading);
                self.sheet.markup(format_args!("<h3 class=\"hunk\">{}</h3>\n", Escaped(heading)))
            }
            Content::Hunk(_) => Ok(()),
            Content::Text(text) => {
                let line = self.pieces.line(&row, text, spots);
                if text.only() == Some(Side::New) && !self.source.context.flows && !self.new.is_partial() {
                    self.inserted.push(line);
                    return Ok(());
                }
                self.sheet.line(line)
            }
            &Content::Departure(block) => self.departure(block, spots),
            Content::Arrival { block, form } => self.arrival(*block, form, spots),
            Content::Listed(block) => {
                self.sheet.lead(format_args!("<span id=\"{}\"></span>", moves::end_id(self.page, *block, Side::New)));
                Ok(())
            }
            Content::End if self.frames.pop() == Some(true) => self.sheet.markup("</div>\n"),
            Content::End => {
                self.pieces.tints.pop();
                Ok(())
            }
            Content::Note(words) => self.sheet.remark(" remark", spots, Escaped(words)),
            Content::Unchanged(lines) if self.source.context.flows => {
                self.unchanged = Some((lines.clone(), row.block));
                Ok(())
            }
            Content::Unchanged(lines) => self.fold(&self.source.describe_unmarked(lines), lines.clone(), row.block),
        }
    }

    fn spots(&self, row: &Row) -> Pair<Option<Spot<'a>>> {
        let block = row.source;
        let old = block.map_or(self.page.edition(self.new.file, Side::Old), |block| self.page.source_of(block));
        Pair::from_fn(|side| row.lines[side].map(|line| Spot { edition: Pair::new(old, self.new)[side], line }))
    }

    fn departure(&mut self, block: usize, spots: Pair<Option<Spot<'a>>>) -> io::Result<()> {
        if self.pieces.linked.remove(&block) {
            return Ok(());
        }
        let link = moves::link(self.page, block, Side::Old, true);
        if moves::is_within_paragraph(self.page, block, Side::Old) {
            let mut line = Line::new(spots, Sign::Edited);
            line.is_moved = !self.frames.is_empty();
            line.words.markup(link);
            return self.sheet.line(line);
        }
        spots.old.filter(|_| self.frames.is_empty()).map_or(Ok(()), |spot| self.sheet.reach(spot))?;
        let quotation = self.page.quotation(block);
        let html = format_args!("{link} <bdi dir=\"ltr\">{}</bdi>", Escaped(&quotation));
        self.sheet.remark(&format!(" stub {}", color_class(block)), spots, html)
    }

    fn arrival(&mut self, block: usize, form: &[String], spots: Pair<Option<Spot<'a>>>) -> io::Result<()> {
        let link = moves::link(self.page, block, Side::New, true);
        let is_framed = !moves::is_within_paragraph(self.page, block, Side::New);
        self.frames.push(is_framed);
        if !is_framed {
            self.pieces.tints.push(block);
            self.sheet.lead_change(link);
            return Ok(());
        }
        spots.new.map_or(Ok(()), |spot| self.sheet.reach(spot))?;
        self.sheet.markup(format_args!("<div class=\"block {}\">\n", color_class(block)))?;
        let changes = phrases::changes(self.page.script, block, form);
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
}
