//! The summary that the page opens with. Each of its lines leads to the place that it speaks of.

use std::io::{self, Write};

use super::anchors::Pane;
use super::markup::Escaped;
use super::names;
use super::page::PageContext;
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::phrases;
use crate::render::places::shortened;
use crate::render::summary::{
    Clause, Digest, FileDigest, LinkTarget, PlannedLine, SectionSign, SummaryLine, replacements,
};
use crate::script::{Replacement, Replacements};

/// A count that stands for more lines than this opens on only so many.
const MAX_UNFOLDED: usize = 500;

/// `digest` has the lines that fit on a screen. `expanded` also has those that it only counts.
pub(super) fn write(
    page: &PageContext,
    digest: &Digest,
    expanded: &Digest,
    expand: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut writer = SummaryWriter { page, out };
    writer.digest(digest, expanded)?;
    writer.replacements(expand)
}

/// The sign before a section's name, with its meaning for those who cannot see it or do not know it.
pub(super) fn sign(sign: SectionSign) -> String {
    let (symbol, class, meaning) = match sign {
        SectionSign::Edited => ('*', "is-edited", "edited"),
        SectionSign::Moved => ('↕', "is-moved", "moved"),
        SectionSign::Left => ('→', "is-moved", "moved away"),
        SectionSign::New => ('+', "is-new", "new"),
        SectionSign::Deleted => ('−', "is-deleted", "deleted"),
        SectionSign::Reformatted => ('~', "is-reformatted", "reformatted"),
    };
    format!("<span class=\"sign {class}\" role=\"img\" title=\"{meaning}\">{symbol}</span>")
}

struct SummaryWriter<'a, 'w> {
    page: &'w PageContext<'a>,
    out: &'w mut dyn Write,
}

impl SummaryWriter<'_, '_> {
    fn digest(&mut self, digest: &Digest, expanded: &Digest) -> io::Result<()> {
        if digest.files.is_empty() && digest.other_files.is_none() {
            return self.out.write_all(b"<p class=\"headline\">No differences.</p>\n");
        }
        self.out.write_all(b"<ul class=\"digest\">\n")?;
        for file in &digest.files {
            self.headline(file)?;
            for note in &file.notes {
                self.aside(&names::without_folders(self.page.script.file(file.file), format!("Note: {note}")))?;
            }
            for line in digest.lines(file) {
                self.line(&line)?;
            }
            if let Some(rest) = &file.rest {
                self.other_lines(rest, file, expanded)?;
            }
        }
        if let Some(words) = &digest.other_files {
            let is_listed = |file: &FileDigest| digest.files.iter().any(|listed| listed.file == file.file);
            let others: Vec<&FileDigest> = expanded.files.iter().filter(|file| !is_listed(file)).collect();
            self.fold(words, &others, |writer, file| writer.headline(file))?;
        }
        self.out.write_all(b"</ul>\n")
    }

    /// The count of a file's sections that have no line. It opens on the lines that the `expanded` digest has for them.
    fn other_lines(&mut self, words: &str, file: &FileDigest, expanded: &Digest) -> io::Result<()> {
        let all = expanded.files.iter().find(|other| other.file == file.file);
        let Some(all) = all.filter(|&all| !std::ptr::eq(all, file)) else { return self.aside(words) };
        let is_listed = |line: &PlannedLine| file.lines.iter().any(|listed| listed.parts() == line.parts());
        let others: Vec<&PlannedLine> = all.lines.iter().filter(|line| !is_listed(line)).collect();
        self.fold(words, &others, |writer, line| writer.line(&expanded.line(all, line)))
    }

    fn headline(&mut self, digest: &FileDigest) -> io::Result<()> {
        let file = self.page.script.file(digest.file);
        let words = names::without_folders(file, digest.headline.clone());
        if self.page.script.files().len() == 1 {
            return self.only_headline(file, &words);
        }
        let id = self.page.id(Pane::Changes.file_id(file.index));
        let title = Escaped(&names::title(file));
        writeln!(self.out, "<li class=\"file\"><a href=\"#{id}\"><bdi>{title}</bdi></a> {}</li>", Escaped(&words))
    }

    /// The headline of a page with one file. What is said of a document beside its text, such as the address of a
    /// link, is taken out of it and gets lines below.
    fn only_headline(&mut self, file: FileScript, words: &str) -> io::Result<()> {
        let is_document = file.pair().documents.new.numbering.counts_paragraphs();
        let facts = if is_document { phrases::status(file) } else { Vec::new() };
        let Some(about_text) = words.strip_prefix(&facts.join(", ")).filter(|_| !facts.is_empty()) else {
            return writeln!(self.out, "<li class=\"headline\">{}</li>", Escaped(words));
        };
        let headline = match about_text.trim_start_matches([',', ' ']) {
            "" => "the text is the same",
            about_text => about_text,
        };
        writeln!(self.out, "<li class=\"headline\">{}</li>", Escaped(headline))?;
        for fact in &facts {
            self.aside(fact)?;
        }
        Ok(())
    }

    /// A line that counts some `others`, and opens on them.
    fn fold<T>(
        &mut self,
        words: &str,
        others: &[T],
        write: impl Fn(&mut Self, &T) -> io::Result<()>,
    ) -> io::Result<()> {
        if others.is_empty() {
            return self.aside(words);
        }
        writeln!(self.out, "<li class=\"more\"><details><summary>{}</summary>\n<ul class=\"digest\">", Escaped(words))?;
        for other in others.iter().take(MAX_UNFOLDED) {
            write(self, other)?;
        }
        if others.len() > MAX_UNFOLDED {
            self.aside(&format!("and {} more", others.len() - MAX_UNFOLDED))?;
        }
        self.out.write_all(b"</ul>\n</details></li>\n")
    }

    fn aside(&mut self, words: &str) -> io::Result<()> {
        writeln!(self.out, "<li class=\"rest\">{}</li>", Escaped(words))
    }

    fn line(&mut self, line: &SummaryLine) -> io::Result<()> {
        let name = format!("<bdi>{}</bdi>", Escaped(&self.page.without_document_marks(&line.name)));
        let name = self.link(Pane::Changes, Some(line.heading), name);
        let clauses: Vec<String> = line.clauses.iter().map(|clause| self.clause(clause)).collect();
        writeln!(self.out, "<li>{}<b>{name}</b><span>{}</span></li>", sign(line.sign), clauses.join("; "))
    }

    /// Where text came from is best seen in the old text, in which it still stands there.
    fn clause(&self, Clause { words, link }: &Clause) -> String {
        let pane = if link.is_some_and(|link| link.side == Side::Old) { Pane::Text(Side::Old) } else { Pane::Changes };
        self.link(pane, *link, format!("<bdi dir=\"ltr\">{}</bdi>", Escaped(&self.page.without_document_marks(words))))
    }

    fn link(&self, pane: Pane, link: Option<LinkTarget>, html: String) -> String {
        match link.and_then(|LinkTarget { file, side, line }| self.page.line_id(pane, file, side, line)) {
            Some(id) => format!("<a href=\"#{id}\">{html}</a>"),
            None => html,
        }
    }

    fn replacements(&mut self, expand: bool) -> io::Result<()> {
        let found = self.page.script.replacements();
        let all = (expand && found.has_more).then(|| Replacements::all(self.page.script));
        let found = all.as_ref().unwrap_or(found);
        if found.list.is_empty() {
            return Ok(());
        }
        self.out.write_all(b"<p class=\"caption\">Repeated replacements</p>\n<ul class=\"digest replacements\">\n")?;
        for replacement in &found.list {
            self.replacement(replacement, expand)?;
        }
        if found.has_more {
            self.aside("and rarer replacements")?;
        }
        self.out.write_all(b"</ul>\n")
    }

    fn replacement(&mut self, replacement: &Replacement, expand: bool) -> io::Result<()> {
        let first = replacement.made.first().map(|spot| {
            let line = spot.line(self.page.script);
            LinkTarget { file: spot.file, side: Side::New, line }
        });
        let words = replacement.words.as_ref().map(|words| shortened(words, usize::MAX));
        let Pair { old, new } = words.as_ref().map(|words| Escaped(words));
        let name = format!("<bdi class=\"del\">{old}</bdi> → <bdi class=\"ins\">{new}</bdi>");
        let name = self.link(Pane::Changes, first, name);
        let account = replacements::account(self.page.script, replacement, expand);
        let account: String = account.iter().map(|piece| self.clause(piece)).collect();
        writeln!(self.out, "<li><span>{name}</span><span>{account}</span></li>")
    }
}
