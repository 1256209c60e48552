//! The changes of one file: makes lines, links and folds of the rows of the layout.

use std::io;
use std::ops::Range;

use super::file_side::FileSide;
use super::file_writer::PaneFileWriter;
use super::folds::ContextLines;
use super::line::{HtmlLine, SourceLine};
use super::markup::{Escaped, color_class};
use super::page::PageContext;
use super::pieces::LineBuilder;
use super::{folds, moves};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::layout::{self, Content, FileView, LayoutOptions, Row, Sign, Weaving};
use crate::render::{Style, phrases};

/// A page has room for long rows, so only the middle of a very long one is folded.
const CHARACTERS_OF_CONTEXT: usize = 1500;
/// Holding more lines back would take much memory, and nobody reads so many at a stretch.
const MAX_WAITING_LINES: usize = 5000;

pub(super) fn write<'a>(
    page: &'a PageContext<'a>,
    file: FileScript<'a>,
    style: &Style,
    writer: &mut PaneFileWriter<'a, '_>,
) -> io::Result<()> {
    let new = page.file_side(file.index, Side::New);
    let is_prose = new.structure.is_prose();
    // The hunks of a patch are little more than their changes. Prose is folded here, by paragraphs.
    let lines = if new.is_partial() {
        usize::MAX
    } else if is_prose {
        0
    } else {
        style.context()
    };
    let characters = if is_prose { usize::MAX } else { CHARACTERS_OF_CONTEXT };
    let weaving = if is_prose { Weaving::Light } else { Weaving::LightProse };
    let options = LayoutOptions {
        context_lines: lines,
        characters,
        expand: style.expand,
        flows: is_prose,
        weaving,
        ..LayoutOptions::default()
    };
    let view = FileView::new(file, options);
    let mut changes = ChangesWriter {
        page,
        view,
        new,
        writer,
        context: style.context(),
        unchanged: None,
        inserted: Vec::new(),
        open_blocks: Vec::new(),
        builder: LineBuilder::new(page, file),
    };
    layout::try_each_row(view, |row| changes.take(row))?;
    changes.write_inserted()?;
    changes.write_unchanged(Following::EndOfFile)
}

/// How a block is shown where it arrives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockLook {
    Framed,
    /// Its words lie within a paragraph.
    Tinted,
}

/// What comes after some unchanged lines.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Following {
    Change,
    EndOfFile,
}

struct UnchangedProse {
    lines: Range<usize>,
    block: Option<usize>,
}

struct ChangesWriter<'a, 's, 'p> {
    page: &'a PageContext<'a>,
    view: FileView<'a>,
    new: FileSide<'a>,
    writer: &'s mut PaneFileWriter<'a, 'p>,
    context: usize,
    /// It waits until it is known whether a change follows.
    unchanged: Option<UnchangedProse>,
    /// Where old and new rows take turns, the new ones wait, so that each text reads on.
    inserted: Vec<HtmlLine<'a>>,
    /// From the outermost inward.
    open_blocks: Vec<BlockLook>,
    builder: LineBuilder<'a>,
}

impl<'a> ChangesWriter<'a, '_, '_> {
    fn take(&mut self, row: Row<'a>) -> io::Result<()> {
        let has_one_side = matches!(&row.content, Content::Text(text) if text.only().is_some());
        if !has_one_side || self.inserted.len() >= MAX_WAITING_LINES {
            self.write_inserted()?;
        }
        self.write_unchanged(Following::Change)?;
        let sources = self.sources(&row);
        let is_whole_code = !self.view.options.flows && !self.new.is_partial();
        match &row.content {
            Content::Hunk(Some(heading)) if is_whole_code => {
                // An empty heading only says that the last one no longer holds.
                let heading = match row.lines.new {
                    Some(line) if heading.is_empty() => &self.new.numbering().place(line),
                    _ => heading,
                };
                self.writer.markup(format_args!("<h3 class=\"hunk\">{}</h3>\n", Escaped(heading)))
            }
            Content::Hunk(_) => Ok(()),
            Content::Text(text) => {
                let line = self.builder.line(&row, text, sources);
                if text.only() == Some(Side::New) && is_whole_code {
                    self.inserted.push(line);
                    return Ok(());
                }
                self.writer.line(line)
            }
            &Content::Departure(block) => self.departure(block, sources),
            Content::Arrival { block, form } => self.arrival(*block, form, sources),
            Content::Listed(block) => {
                self.writer
                    .prefix(format_args!("<span id=\"{}\"></span>", moves::end_id(self.page, *block, Side::New)));
                Ok(())
            }
            Content::BlockEnd => self.end_block(),
            Content::Note(words) => self.writer.remark(" remark", sources, Escaped(words)),
            Content::Unchanged(lines) if self.view.options.flows => {
                self.unchanged = Some(UnchangedProse { lines: lines.clone(), block: row.block });
                Ok(())
            }
            Content::Unchanged(lines) => self.fold(&self.view.describe_unmarked(lines), lines.clone(), row.block),
        }
    }

    fn sources(&self, row: &Row) -> Pair<Option<SourceLine<'a>>> {
        let old =
            row.old_block.map_or(self.page.file_side(self.new.file, Side::Old), |block| self.page.source_of(block));
        Pair::from_fn(|side| row.lines[side].map(|line| SourceLine { file_side: Pair::new(old, self.new)[side], line }))
    }

    /// Marks the place that a block left: with a link within its paragraph, or else with a row that quotes it.
    fn departure(&mut self, block: usize, sources: Pair<Option<SourceLine<'a>>>) -> io::Result<()> {
        let has_link = self.builder.linked.remove(&block);
        if has_link {
            return Ok(());
        }
        let link = moves::link(self.page, block, Side::Old);
        let is_in_block = !self.open_blocks.is_empty();
        if moves::is_within_paragraph(self.page, block, Side::Old) {
            let mut line = HtmlLine::new(sources, Sign::Edited);
            line.is_moved = is_in_block;
            line.words.markup(link);
            return self.writer.line(line);
        }
        if !is_in_block && let Some(place) = sources.old {
            self.writer.begin_excerpts(place)?;
        }
        let quotation = self.page.quotation(block);
        let html = format_args!("{link} <bdi dir=\"ltr\">{}</bdi>", Escaped(&quotation));
        self.writer.remark(&format!(" stub {}", color_class(block)), sources, html)
    }

    fn arrival(&mut self, block: usize, form: &[String], sources: Pair<Option<SourceLine<'a>>>) -> io::Result<()> {
        let link = moves::link(self.page, block, Side::New);
        if moves::is_within_paragraph(self.page, block, Side::New) {
            self.open_blocks.push(BlockLook::Tinted);
            self.builder.tinted_blocks.push(block);
            self.writer.prefix_as_change(link);
            return Ok(());
        }
        self.open_blocks.push(BlockLook::Framed);
        if let Some(place) = sources.new {
            self.writer.begin_excerpts(place)?;
        }
        self.writer.markup(format_args!("<div class=\"block {}\">\n", color_class(block)))?;
        let changes = phrases::changes(self.page.script, block, form);
        self.writer.remark(" head", Pair::default(), format_args!("{link}{}", Escaped(&changes)))
    }

    fn end_block(&mut self) -> io::Result<()> {
        let look = self.open_blocks.pop();
        if look == Some(BlockLook::Framed) {
            return self.writer.markup("</div>\n");
        }
        self.builder.tinted_blocks.pop();
        Ok(())
    }

    fn write_inserted(&mut self) -> io::Result<()> {
        for line in self.inserted.drain(..) {
            self.writer.line(line)?;
        }
        Ok(())
    }

    fn is_rewrapped(&self, lines: &Range<usize>) -> bool {
        self.view.rewrapped(self.view.bytes_of(lines)).is_some()
    }

    fn write_unchanged(&mut self, following: Following) -> io::Result<()> {
        let Some(UnchangedProse { lines, block }) = self.unchanged.take() else { return Ok(()) };
        let context = ContextLines {
            after_change: self.writer.has_begun().then_some(self.context),
            before_change: (following == Following::Change).then_some(self.context),
        };
        let mut shown = lines.start;
        for fold in folds::of_prose(self.new, lines.clone(), context) {
            self.show(shown..fold.start, block)?;
            shown = fold.end;
            self.fold(&folds::label(self.new, &fold, self.is_rewrapped(&fold)), fold, block)?;
        }
        self.show(shown..lines.end, block)
    }

    fn fold(&mut self, label: &str, lines: Range<usize>, block: Option<usize>) -> io::Result<()> {
        self.writer.fold(label)?;
        self.show(lines, block)?;
        self.writer.markup("</details>\n")
    }

    fn show(&mut self, lines: Range<usize>, block: Option<usize>) -> io::Result<()> {
        for line in lines {
            self.take(self.view.unchanged_row(line, block))?;
        }
        Ok(())
    }
}
