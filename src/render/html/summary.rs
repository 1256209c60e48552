//! The summary that the page opens with. Each of its lines leads to the place that it speaks of.

use std::io::{self, Write};

use super::anchors::Pane;
use super::markup::Escaped;
use super::names;
use super::page::Page;
use crate::FileScript;
use crate::pair::Side;
use crate::render::phrases;
use crate::render::places::shortened;
use crate::render::summary::{Clause, Digest, Line, Link, Sign, replacements};
use crate::script::{Replacement, Replacements};

/// A count that stands for more lines than this opens on only so many.
const MAX_UNFOLDED: usize = 500;

/// `digest` has the lines that fit on a screen, and `whole` those that its counts stand for too.
pub(super) fn write(page: &Page, digest: &Digest, whole: &Digest, expand: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer { page, out };
    writer.digest(digest, whole)?;
    writer.replacements(expand)
}

/// The sign before a section's name, with its meaning for those who cannot see it or do not know it.
pub(super) fn sign(sign: Sign) -> String {
    let (symbol, meaning) = match sign {
        Sign::Edited => ('*', "edited"),
        Sign::Moved => ('↕', "moved"),
        Sign::Left => ('→', "moved away"),
        Sign::New => ('+', "new"),
        Sign::Deleted => ('−', "deleted"),
        Sign::Reformatted => ('~', "reformatted"),
    };
    let class = meaning.split(' ').next().unwrap_or_default();
    format!("<span class=\"sign is-{class}\" role=\"img\" title=\"{meaning}\">{symbol}</span>")
}

struct Writer<'a, 'w> {
    page: &'w Page<'a>,
    out: &'w mut dyn Write,
}

impl Writer<'_, '_> {
    fn digest(&mut self, digest: &Digest, whole: &Digest) -> io::Result<()> {
        if digest.files.is_empty() {
            return self.out.write_all(b"<p class=\"headline\">No differences.</p>\n");
        }
        self.out.write_all(b"<ul class=\"digest\">\n")?;
        for file in &digest.files {
            self.headline(file.file, &file.headline)?;
            for note in &file.notes {
                self.aside(&names::without_folders(self.page.script.file(file.file), format!("Note: {note}")))?;
            }
            for line in &file.lines {
                self.line(line)?;
            }
            let Some(rest) = &file.rest else { continue };
            let all = whole.files.iter().filter(|other| other.file == file.file).flat_map(|other| &other.lines);
            let is_listed = |line: &Line| file.lines.iter().any(|listed| listed.parts == line.parts);
            let others: Vec<&Line> = all.filter(|line| !is_listed(line)).collect();
            self.rest(rest, &others, |writer, line| writer.line(line))?;
        }
        if let Some(rest) = &digest.rest {
            let is_listed = |file: usize| digest.files.iter().any(|listed| listed.file == file);
            let others: Vec<_> = whole.files.iter().filter(|file| !is_listed(file.file)).collect();
            self.rest(rest, &others, |writer, file| writer.headline(file.file, &file.headline))?;
        }
        self.out.write_all(b"</ul>\n")
    }

    fn headline(&mut self, file: usize, words: &str) -> io::Result<()> {
        let id = self.page.id(Pane::Changes.file_id(file));
        let file = self.page.script.file(file);
        let words = names::without_folders(file, words.to_owned());
        if self.page.script.files().len() == 1 {
            return self.lone_headline(file, &words);
        }
        let title = names::title(file);
        writeln!(
            self.out,
            "<li class=\"file\"><a href=\"#{id}\"><bdi>{}</bdi></a> {}</li>",
            Escaped(&title),
            Escaped(&words)
        )
    }

    /// What is said of a document beside its text, such as the address of a link, gets lines below the headline.
    fn lone_headline(&mut self, file: FileScript, words: &str) -> io::Result<()> {
        let is_document = file.pair().documents.new.numbering.counts_paragraphs();
        let facts = phrases::status(file);
        let of_text = words.strip_prefix(&facts.join(", ")).filter(|_| is_document && !facts.is_empty());
        let headline = match of_text.map(|rest| rest.trim_start_matches([',', ' '])) {
            Some("") => "the text is the same",
            rest => rest.unwrap_or(words),
        };
        writeln!(self.out, "<li class=\"headline\">{}</li>", Escaped(headline))?;
        for fact in facts.iter().filter(|_| of_text.is_some()) {
            self.aside(fact)?;
        }
        Ok(())
    }

    /// A line that counts what has no line of its own, and opens on those `others`.
    fn rest<T>(&mut self, words: &str, others: &[T], write: fn(&mut Self, &T) -> io::Result<()>) -> io::Result<()> {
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

    fn line(&mut self, line: &Line) -> io::Result<()> {
        let name = self.link(
            Pane::Changes,
            line.at.new.or(line.at.old),
            format!("<bdi>{}</bdi>", Escaped(&self.page.unfurnished(&line.name))),
        );
        let clauses: Vec<String> = line.clauses.iter().map(|clause| self.clause(clause)).collect();
        writeln!(self.out, "<li>{}<b>{name}</b><span>{}</span></li>", sign(line.sign), clauses.join("; "))
    }

    /// Where text came from is best seen in the old text, in which it still stands there.
    fn clause(&mut self, Clause { words, link }: &Clause) -> String {
        let pane = if link.is_some_and(|link| link.side == Side::Old) { Pane::Text(Side::Old) } else { Pane::Changes };
        self.link(pane, *link, format!("<bdi dir=\"ltr\">{}</bdi>", Escaped(&self.page.unfurnished(words))))
    }

    fn link(&mut self, pane: Pane, link: Option<Link>, html: String) -> String {
        match link.and_then(|Link { file, side, line }| self.page.line_id(pane, file, side, line)) {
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
        found.list.iter().try_for_each(|replacement| self.replacement(replacement, expand))?;
        if found.has_more {
            self.aside("and rarer replacements")?;
        }
        self.out.write_all(b"</ul>\n")
    }

    fn replacement(&mut self, replacement: &Replacement, expand: bool) -> io::Result<()> {
        let first = replacement.made.first().map(|spot| {
            let line = spot.line(self.page.script);
            Link { file: spot.file, side: Side::New, line }
        });
        let words = replacement.words.as_ref().map(|words| shortened(words, usize::MAX));
        let (old, new) = (Escaped(&words.old), Escaped(&words.new));
        let name = format!("<bdi class=\"del\">{old}</bdi> → <bdi class=\"ins\">{new}</bdi>");
        let name = self.link(Pane::Changes, first, name);
        let account = replacements::account(self.page.script, replacement, expand);
        let account: String = account.iter().map(|piece| self.clause(piece)).collect();
        writeln!(self.out, "<li><span>{name}</span><span>{account}</span></li>")
    }
}
