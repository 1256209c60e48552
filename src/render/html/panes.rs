//! The three panes, each with its switches, its outline and its files.

use std::io::{self, Write};

use super::anchors::{Anchors, Pane};
use super::markup::Escaped;
use super::outline::Outline;
use super::sheet::Sheet;
use super::steps::Steps;
use super::texts::Texts;
use super::{changes, version};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::{Style, phrases};

pub(super) struct Panes<'a, 'p> {
    pub texts: &'a Texts<'a>,
    /// Those that differ.
    pub files: &'p [FileScript<'a>],
    pub outline: Outline<'p>,
    pub anchors: Anchors,
}

impl Panes<'_, '_> {
    pub fn write(mut self, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        self.changes(style, out)?;
        Side::BOTH.into_iter().try_for_each(|side| self.text(side, out))
    }

    fn changes(&mut self, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        let (texts, mut steps) = (self.texts, Steps::counting());
        self.open(Pane::Changes, out)?;
        Steps::write_start(out)?;
        self.legend(out)?;
        for &file in self.files {
            self.open_file(Pane::Changes, file, out)?;
            if file.text_differs() {
                let new = texts.get(file.index, Side::New);
                let mut sheet = Sheet::open(Pane::Changes, new, &mut self.anchors, &mut steps, out)?;
                changes::write(texts, file, style, &mut sheet)?;
                sheet.close()?;
            }
            out.write_all(b"</section>\n")?;
        }
        steps.write_end(out)?;
        out.write_all(b"</div>\n</div>\n")
    }

    fn text(&mut self, side: Side, out: &mut dyn Write) -> io::Result<()> {
        let (texts, pane, mut steps) = (self.texts, Pane::Text(side), Steps::default());
        let tints = version::tints(texts.script, side);
        self.open(pane, out)?;
        for &file in self.files {
            self.open_file(pane, file, out)?;
            if file.text_differs() {
                let document = &file.pair().documents[side];
                if !document.is_present() {
                    write_note(Pair::new("This file is new.", "This file was deleted.")[side], out)?;
                } else if document.text.is_empty() && document.numbering.excerpts().is_empty() {
                    write_note("This file is empty.", out)?;
                }
                let mut sheet = Sheet::open(pane, texts.get(file.index, side), &mut self.anchors, &mut steps, out)?;
                version::write(texts, file.index, side, &tints[file.index], &mut sheet)?;
                sheet.close()?;
            }
            out.write_all(b"</section>\n")?;
        }
        out.write_all(b"</div>\n</div>\n")
    }

    fn open(&mut self, pane: Pane, out: &mut dyn Write) -> io::Result<()> {
        let (id, items) = (pane.id(), self.outline.items(pane, self.files, &mut self.anchors));
        writeln!(out, "<div class=\"pane {id}\" id=\"{id}\">\n<nav class=\"switches\" aria-label=\"Show\">")?;
        for (other, name) in Pane::ALL.into_iter().zip(["Changes", "Old text", "New text"]) {
            let current = if other == pane { " aria-current=\"true\"" } else { "" };
            writeln!(out, "<a href=\"#{}\"{current}>{name}</a>", other.id())?;
        }
        if items.is_empty() {
            return out.write_all(b"</nav>\n<div class=\"files\">\n");
        }
        // On a narrow screen the outline is shown while it is the target. Neither target makes the page scroll.
        write!(
            out,
            "<a class=\"opener\" href=\"#{id}-outline\">Outline</a>\n</nav>\n\
             <span class=\"shut\" id=\"{id}-text\"></span>\n\
             <nav class=\"outline\" id=\"{id}-outline\" aria-label=\"Outline\">\n\
             <a class=\"closer\" href=\"#{id}-text\">Close</a>\n<ul>\n{items}</ul>\n</nav>\n<div class=\"files\">\n"
        )
    }

    fn legend(&self, out: &mut dyn Write) -> io::Result<()> {
        let noun = |file: &FileScript| file.pair().documents.new.numbering.noun();
        let is_mixed = self.files.iter().any(|file| noun(file) != noun(&self.files[0]));
        writeln!(
            out,
            "<p class=\"legend\"><span class=\"del\">Removed</span> <span class=\"ins\">Added</span> \
             <mark class=\"c0\">Moved here</mark> \
             <span class=\"numbers\">The margin gives the old and the new {} number.</span></p>",
            if is_mixed { "line or paragraph" } else { noun(&self.files[0]) }
        )
    }

    fn open_file(&self, pane: Pane, file: FileScript, out: &mut dyn Write) -> io::Result<()> {
        // The page's own title and summary speak of a lone file, but its headings still need one above them.
        let is_lone = self.texts.script.files().len() == 1;
        let (id, class) = (pane.file_id(file.index), if is_lone { " class=\"unseen\"" } else { "" });
        writeln!(out, "<section id=\"{id}\">\n<h2{class}><bdi>{}</bdi></h2>", Escaped(&phrases::short_title(file)))?;
        if !is_lone && (pane == Pane::Changes || !file.text_differs()) {
            write_note(&phrases::summary(file), out)?;
            phrases::notes(file).iter().try_for_each(|note| write_note(&format!("Note: {note}"), out))?;
        }
        if Side::BOTH.into_iter().any(|side| self.texts.get(file.index, side).is_partial()) {
            write_note("Only the parts of this file that the patch holds are known.", out)?;
        }
        Ok(())
    }
}

fn write_note(words: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<p class=\"note\">{}</p>", Escaped(words))
}
