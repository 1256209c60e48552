//! The three panes, each with its switches, its outline and its files.

use std::io::{self, Write};

use super::anchors::Pane;
use super::file_writer::PaneFileWriter;
use super::markup::Escaped;
use super::outline::PaneOutline;
use super::page::PageContext;
use super::stops::ChangeStops;
use super::{changes, names, whole};
use crate::pair::{Pair, Side};
use crate::render::{Style, phrases};
use crate::{FileScript, parallel};

/// About how much markup a pane has for each byte of its text, and for each line beside that.
const MARKUP_PER_BYTE: usize = 4;
const MARKUP_PER_LINE: usize = 100;
/// What a pane may take in memory: half of the eight times the input that a run may take, and a third of the 32 MB more.
const HELD_TIMES_THE_INPUT: usize = 4;
const HELD_ALLOWANCE: usize = 10 << 20;

pub(super) struct Panes<'a, 'p> {
    pub page: &'a PageContext<'a>,
    /// Those that differ.
    pub files: &'p [FileScript<'a>],
    pub outline: PaneOutline<'p>,
    pub style: &'p Style,
}

impl<'a> Panes<'a, '_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        // The changes come first, as they ask for targets in the two texts and hold every picture.
        self.pane(Pane::Changes, out)?;
        // A second thread writes the new text into memory while this one writes the old, if there is room for it.
        let bytes: Pair<usize> =
            Pair::from_fn(|side| self.files.iter().map(|file| file.structures()[side].text.len()).sum());
        let new_markup = MARKUP_PER_BYTE * bytes.new + MARKUP_PER_LINE * self.page.line_count(Side::New);
        if new_markup > HELD_TIMES_THE_INPUT * bytes.sum() + HELD_ALLOWANCE {
            self.pane(Pane::Text(Side::Old), out)?;
            return self.pane(Pane::Text(Side::New), out);
        }
        let hold_new = || {
            let mut held = Vec::new();
            self.pane(Pane::Text(Side::New), &mut held).map(|()| held)
        };
        let (old, new) = parallel::join(bytes.new, || self.pane(Pane::Text(Side::Old), out), hold_new);
        old?;
        out.write_all(&new?)
    }

    fn pane(&self, pane: Pane, out: &mut dyn Write) -> io::Result<()> {
        let (stop_name, last_words) = match pane {
            Pane::Changes => ("change-", "End of the changes."),
            Pane::Text(Side::Old) => ("old-change-", "End of the old text."),
            Pane::Text(Side::New) => ("new-change-", "End of the new text."),
        };
        let mut stops = ChangeStops::new(self.page.id(stop_name));
        self.open(pane, out)?;
        stops.write_start(out)?;
        if pane == Pane::Changes {
            self.legend(out)?;
        }
        for &file in self.files {
            self.open_file(pane, file, out)?;
            match pane {
                Pane::Changes => self.changes(file, &mut stops, out)?,
                Pane::Text(side) if file.text_differs() => self.text(file, side, &mut stops, out)?,
                Pane::Text(_) => {}
            }
            out.write_all(b"</section>\n")?;
        }
        stops.write_end(last_words, &self.page.id("top"), out)?;
        out.write_all(b"</div>\n</div>\n")
    }

    fn changes(&self, file: FileScript<'a>, stops: &mut ChangeStops, out: &mut dyn Write) -> io::Result<()> {
        if !file.text_differs() && !self.page.has_changed_pictures(file.index) {
            return Ok(());
        }
        let mut writer =
            PaneFileWriter::open(self.page, Pane::Changes, self.page.file_side(file.index, Side::New), stops, out)?;
        writer.compare_pictures()?;
        if file.text_differs() {
            changes::write(self.page, file, self.style, &mut writer)?;
        }
        writer.close()
    }

    fn text(&self, file: FileScript, side: Side, stops: &mut ChangeStops, out: &mut dyn Write) -> io::Result<()> {
        let file_side = self.page.file_side(file.index, side);
        if !file_side.document.is_present() {
            write_note(Pair::new("This file is new.", "This file was deleted.")[side], out)?;
        } else if file_side.document.text.is_empty() && !file_side.is_partial() {
            write_note("This file is empty.", out)?;
        }
        let mut writer = PaneFileWriter::open(self.page, Pane::Text(side), file_side, stops, out)?;
        whole::write(self.page, file_side, &mut writer)?;
        writer.close()
    }

    fn open(&self, pane: Pane, out: &mut dyn Write) -> io::Result<()> {
        let id = self.page.id(pane.id());
        let items = self.outline.items(self.page, pane, self.files);
        let shown = if pane == Pane::Changes { " shown" } else { "" };
        writeln!(
            out,
            "<div class=\"pane {}{shown}\" id=\"{id}\">\n<nav class=\"switches\" aria-label=\"Show\">",
            pane.id()
        )?;
        for (other, name) in Pane::ALL.into_iter().zip(["Changes", "Old text", "New text"]) {
            let current = if other == pane { " aria-current=\"true\"" } else { "" };
            writeln!(out, "<a href=\"#{}\"{current}>{name}</a>", self.page.id(other.id()))?;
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
             <span class=\"numbers\">The margin gives the old and the new {} number.</span> \
             <span class=\"keys\">The keys <kbd>n</kbd> and <kbd>p</kbd> go to the next and the previous change.</span></p>",
            if is_mixed { "line or paragraph" } else { noun(&self.files[0]) }
        )
    }

    fn open_file(&self, pane: Pane, file: FileScript, out: &mut dyn Write) -> io::Result<()> {
        // The page's own title and summary speak of its only file, but its headings still need one above them.
        let is_the_only_file = self.page.script.files().len() == 1;
        let id = self.page.id(pane.file_id(file.index));
        let class = if is_the_only_file { " class=\"unseen\"" } else { "" };
        writeln!(out, "<section id=\"{id}\">\n<h2{class}><bdi>{}</bdi></h2>", Escaped(&names::title(file)))?;
        if !is_the_only_file && (pane == Pane::Changes || !file.text_differs()) {
            write_note(&names::without_folders(file, phrases::summary(file)), out)?;
            for note in phrases::notes(file) {
                write_note(&names::without_folders(file, format!("Note: {note}")), out)?;
            }
        } else if !file.text_differs() {
            write_note("The text is the same in both files.", out)?;
        }
        if Side::BOTH.into_iter().any(|side| self.page.file_side(file.index, side).is_partial()) {
            write_note("Only the parts of this file that the patch holds are known.", out)?;
        }
        Ok(())
    }
}

fn write_note(words: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<p class=\"note\">{}</p>", Escaped(words))
}
