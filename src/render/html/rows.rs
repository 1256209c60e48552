//! The rows of one file as markup.

use std::io::{self, Write};
use std::ops::Range;

use super::markup::{Escaped, color_class};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::layout::{self, Content, Context, Mark, Piece, Row, Sign, Source, Text};
use crate::render::{Style, phrases, places};
use crate::text::{self, Exposure};

/// A page has room for whole paragraphs, so only the middle of a very long one is folded.
const CHARACTERS_OF_CONTEXT: usize = 1500;

pub(super) fn write(file: FileScript, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<div class=\"{}\">", if file.structures().new.is_prose() { "text" } else { "text code" })?;
    let context = Context { lines: style.context(), characters: CHARACTERS_OF_CONTEXT, expand: style.expand };
    let mut page = Page { source: Source::new(file, context), out };
    layout::lay_out(page.source, |row| page.row(&row))?;
    page.out.write_all(b"</div>\n")
}

struct Page<'a> {
    source: Source<'a>,
    out: &'a mut dyn Write,
}

impl Page<'_> {
    fn row(&mut self, row: &Row) -> io::Result<()> {
        let script = self.source.file.script;
        match &row.content {
            Content::Hunk(None) => Ok(()),
            Content::Hunk(Some(heading)) => {
                writeln!(self.out, "<h3 dir=\"auto\">{}</h3>", Escaped(heading))
            }
            Content::Text(text) => self.text(self.source.shown_numbers(row), text),
            &Content::Departure(block) => {
                let (id, color) = (block + 1, color_class(block));
                self.open_row(&format!(" stub {color}\" id=\"from-{id}"), self.source.shown_numbers(row))?;
                let (words, quotation) = (places::destination(script, block), places::quotation(script, block));
                writeln!(
                    self.out,
                    "<p><a href=\"#to-{id}\"><b>{id}</b>{}</a> <bdi>{}</bdi></p></div>",
                    Escaped(&words),
                    Escaped(&quotation)
                )
            }
            Content::Arrival { block, form } => {
                let (id, color) = (block + 1, color_class(*block));
                writeln!(self.out, "<div class=\"block {color}\" id=\"to-{id}\">")?;
                self.open_row(" head", self.source.shown_numbers(row))?;
                let (origin, changes) = (places::origin(script, *block), phrases::changes(script, *block, form));
                // A copy leaves no stub, so its link leads to its ribbon in the map.
                let target = if script.blocks[*block].hole.is_some() { format!("from-{id}") } else { "top".into() };
                writeln!(
                    self.out,
                    "<p><a href=\"#{target}\"><b>{id}</b>{}</a>{}</p></div>",
                    Escaped(&origin),
                    Escaped(&changes)
                )
            }
            Content::Listed(block) => write!(self.out, "<a id=\"to-{}\"></a>", block + 1),
            Content::End => self.out.write_all(b"</div>\n"),
            Content::Note(words) => {
                self.open_row(" note", self.source.shown_numbers(row))?;
                writeln!(self.out, "<p>{}</p></div>", Escaped(words))
            }
            Content::Unchanged(lines) => {
                let is_rewrapped = self.source.rewrapped(self.source.bytes_of(lines)).is_some();
                writeln!(self.out, "<details><summary>{}</summary>", phrases::folded(lines.len(), is_rewrapped))?;
                lines.clone().try_for_each(|line| self.row(&self.source.unchanged_row(line, row.block)))?;
                self.out.write_all(b"</details>\n")
            }
        }
    }

    /// `attributes` continues the value of the row's class.
    fn open_row(&mut self, attributes: &str, lines: Pair<Option<usize>>) -> io::Result<()> {
        let Pair { old, new } = lines.map(|line| line.map(|line| line.to_string()).unwrap_or_default());
        write!(self.out, "<div class=\"r{attributes}\"><i>{old}</i><i>{new}</i>")
    }

    fn text(&mut self, lines: Pair<Option<usize>>, text: &Text) -> io::Result<()> {
        let class = match text.sign {
            Sign::Only(side) => Pair::new(" removed", " added")[side],
            Sign::Edited => " edited",
            Sign::Reformatted => " rewrapped",
            Sign::Reordered => " reordered",
            Sign::Same => "",
        };
        self.open_row(class, lines)?;
        self.out.write_all(b"<div dir=\"auto\">")?;
        for piece in &text.pieces {
            match *piece {
                Piece::Same(ref bytes) => self.same(bytes)?,
                Piece::Elided(ref bytes) if bytes.is_empty() => {}
                Piece::Elided(ref bytes) => {
                    self.out.write_all(b"<details><summary>unchanged text</summary>")?;
                    self.same(bytes)?;
                    self.out.write_all(b"</details>")?;
                }
                Piece::Shared(bytes) => self.plain(bytes)?,
                Piece::Changed(ref mark) => self.mark(mark)?,
                Piece::Hole(block) => write!(
                    self.out,
                    "<a class=\"from {}\" href=\"#to-{id}\"><b>{id}</b></a>",
                    color_class(block),
                    id = block + 1
                )?,
                Piece::Left(block) => self.badge(block, ["from", "to"], "moved from here")?,
                Piece::Opens(block) => {
                    self.badge(block, ["to", "from"], "moved to here")?;
                    write!(self.out, "<span class=\"moved {}\">", color_class(block))?;
                }
                Piece::Closes(_) => self.out.write_all(b"</span>")?,
            }
        }
        self.out.write_all(b"</div></div>\n")
    }

    /// One end of a move within a line, as a link to the other.
    fn badge(&mut self, block: usize, [here, there]: [&str; 2], title: &str) -> io::Result<()> {
        let (id, color) = (block + 1, color_class(block));
        write!(
            self.out,
            "<a class=\"{here} {color}\" id=\"{here}-{id}\" href=\"#{there}-{id}\" title=\"{title}\"><b>{id}</b></a>"
        )
    }

    fn same(&mut self, bytes: &Range<usize>) -> io::Result<()> {
        self.plain(&self.source.text[bytes.clone()])
    }

    fn plain(&mut self, text: &[u8]) -> io::Result<()> {
        let mut shown = String::new();
        text::expose(text, Exposure::Hazards, &mut shown);
        write!(self.out, "{}", Escaped(&shown))
    }

    fn mark(&mut self, mark: &Mark) -> io::Result<()> {
        let mut inner = String::new();
        mark.parts(true, |part, is_emphasised| match Escaped(part) {
            part if is_emphasised && !part.0.is_empty() => inner += &format!("<em>{part}</em>"),
            part => inner += &part.to_string(),
        });
        let tag = if mark.side == Side::Old { "del" } else { "ins" };
        if inner.is_empty() { Ok(()) } else { write!(self.out, "<{tag}>{inner}</{tag}>") }
    }
}
