//! The three panes, each with its switches, its outline and its files.

use std::io::{self, Write};

use super::anchors::{Anchors, Pane};
use super::markup::Escaped;
use super::sheet::Sheet;
use super::steps::Steps;
use super::texts::Texts;
use super::{changes, outline, version};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::{Style, phrases};

/// `anchors` are those of the changes.
pub(super) fn write<'a>(
    texts: &'a Texts<'a>,
    files: &[FileScript<'a>],
    anchors: Anchors,
    style: &Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    let with_text: Vec<FileScript> = files.iter().copied().filter(FileScript::text_differs).collect();
    if with_text.is_empty() {
        return Ok(());
    }
    let panes = Panes { texts, files: &with_text };
    panes.changes(anchors, style, out)?;
    Side::BOTH.into_iter().try_for_each(|side| panes.text(side, out))
}

struct Panes<'a, 'f> {
    texts: &'a Texts<'a>,
    files: &'f [FileScript<'a>],
}

impl Panes<'_, '_> {
    fn changes(&self, mut anchors: Anchors, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        let mut steps = Steps::counting();
        self.open(&mut anchors, out)?;
        Steps::write_start(out)?;
        self.legend(out)?;
        for &file in self.files {
            self.open_file(file, &anchors, out)?;
            let mut sheet = Sheet::open(self.texts.get(file.index, Side::New), &mut anchors, &mut steps, out)?;
            changes::write(self.texts, file, style, &mut sheet)?;
            sheet.close()?;
            out.write_all(b"</section>\n")?;
        }
        steps.write_end(out)?;
        out.write_all(b"</div>\n</div>\n")
    }

    fn text(&self, side: Side, out: &mut dyn Write) -> io::Result<()> {
        let (mut anchors, mut steps) = (Anchors::new(Pane::Text(side)), Steps::default());
        let tints = version::tints(self.texts.script, side);
        self.open(&mut anchors, out)?;
        for &file in self.files {
            self.open_file(file, &anchors, out)?;
            let document = &file.pair().documents[side];
            if !document.exists || document.stands_in {
                writeln!(out, "<p class=\"note\">This file {}.</p>", Pair::new("is new", "was deleted")[side])?;
            } else if document.text.is_empty() && document.numbering.excerpts().is_empty() {
                out.write_all(b"<p class=\"note\">This file is empty.</p>\n")?;
            }
            let mut sheet = Sheet::open(self.texts.get(file.index, side), &mut anchors, &mut steps, out)?;
            version::write(self.texts, file.index, side, &tints[file.index], &mut sheet)?;
            sheet.close()?;
            out.write_all(b"</section>\n")?;
        }
        out.write_all(b"</div>\n</div>\n")
    }

    fn open(&self, anchors: &mut Anchors, out: &mut dyn Write) -> io::Result<()> {
        let (id, entries) = (anchors.pane.id(), outline::entries(self.texts, self.files, anchors));
        writeln!(out, "<div class=\"pane {id}\" id=\"{id}\">\n<nav class=\"switches\" aria-label=\"Show\">")?;
        for (pane, name) in Pane::ALL.into_iter().zip(["Changes", "Old text", "New text"]) {
            let current = if pane == anchors.pane { " aria-current=\"true\"" } else { "" };
            writeln!(out, "<a href=\"#{}\"{current}>{name}</a>", pane.id())?;
        }
        if entries.is_empty() {
            return out.write_all(b"</nav>\n<div class=\"files\">\n");
        }
        // On a narrow screen the outline is shown while it is the target. Neither target makes the page scroll.
        write!(
            out,
            "<a class=\"opener\" href=\"#{id}-outline\">Outline</a>\n</nav>\n\
             <span class=\"shut\" id=\"{id}-text\"></span>\n\
             <nav class=\"outline\" id=\"{id}-outline\" aria-label=\"Outline\">\n\
             <a class=\"closer\" href=\"#{id}-text\">Close</a>\n<ul>\n{entries}</ul>\n</nav>\n<div class=\"files\">\n"
        )
    }

    fn legend(&self, out: &mut dyn Write) -> io::Result<()> {
        let noun = |file: &FileScript| file.pair().documents.new.numbering.noun();
        let is_mixed = self.files.iter().any(|file| noun(file) != noun(&self.files[0]));
        writeln!(
            out,
            "<p class=\"legend\"><span class=\"del\">Removed</span> <span class=\"ins\">Added</span> Moved text \
             stands where it went, with a numbered link to the place that it left. The margin gives the old and the \
             new {} number.</p>",
            if is_mixed { "line or paragraph" } else { noun(&self.files[0]) }
        )
    }

    fn open_file(&self, file: FileScript, anchors: &Anchors, out: &mut dyn Write) -> io::Result<()> {
        // The page's own title names a lone file, but its headings still need one above them.
        let class = if self.texts.script.files().len() == 1 { " class=\"unseen\"" } else { "" };
        let (id, title) = (anchors.file_id(file.index), phrases::short_title(file));
        writeln!(out, "<section id=\"{id}\">\n<h2{class}><bdi>{}</bdi></h2>", Escaped(&title))?;
        if Side::BOTH.into_iter().any(|side| self.texts.get(file.index, side).is_partial()) {
            out.write_all(b"<p class=\"note\">Only the parts of this file that the patch holds are known.</p>\n")?;
        }
        Ok(())
    }
}
