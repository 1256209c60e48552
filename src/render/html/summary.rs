//! The summary that the page opens with. Each of its lines leads to the place that it speaks of.

use std::io::{self, Write};

use super::anchors::{Anchors, Pane};
use super::markup::Escaped;
use crate::Script;
use crate::pair::Side;
use crate::render::places::shortened;
use crate::render::summary::{Clause, Digest, Line, Link, Sign, replacements};
use crate::summary::{Replacement, Replacements};

pub(super) fn write(
    script: &Script,
    digest: &Digest,
    expand: bool,
    anchors: &mut Anchors,
    out: &mut dyn Write,
) -> io::Result<()> {
    let has_text = script.files().map(|file| file.text_differs()).collect();
    let mut writer = Writer { script, has_text, anchors, out };
    writer.digest(digest)?;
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

struct Writer<'w> {
    script: &'w Script<'w>,
    /// For each file, whether the panes show its lines.
    has_text: Vec<bool>,
    anchors: &'w mut Anchors,
    out: &'w mut dyn Write,
}

impl Writer<'_> {
    fn digest(&mut self, digest: &Digest) -> io::Result<()> {
        let is_lone = self.script.files().len() == 1;
        if digest.files.is_empty() {
            return self.out.write_all(b"<p class=\"headline\">No differences.</p>\n");
        }
        self.out.write_all(b"<ul class=\"digest\">\n")?;
        for file in &digest.files {
            let (title, headline) = (Escaped(&file.title), Escaped(&file.headline));
            let id = Pane::Changes.file_id(file.file);
            if is_lone {
                writeln!(self.out, "<li class=\"headline\">{headline}</li>")?;
            } else {
                writeln!(self.out, "<li class=\"file\"><a href=\"#{id}\"><bdi>{title}</bdi></a> {headline}</li>")?;
            }
            file.notes.iter().try_for_each(|note| self.aside(&format!("Note: {note}")))?;
            file.lines.iter().try_for_each(|line| self.line(line))?;
            file.rest.iter().try_for_each(|rest| self.rest("rest", &id, rest))?;
        }
        digest.rest.iter().try_for_each(|rest| self.rest("file rest", Pane::Changes.id(), rest))?;
        self.out.write_all(b"</ul>\n")
    }

    /// A line that counts what has no line of its own.
    fn rest(&mut self, class: &str, id: &str, words: &str) -> io::Result<()> {
        writeln!(self.out, "<li class=\"{class}\"><a href=\"#{id}\">{}</a></li>", Escaped(words))
    }

    fn aside(&mut self, words: &str) -> io::Result<()> {
        writeln!(self.out, "<li class=\"rest\">{}</li>", Escaped(words))
    }

    fn line(&mut self, line: &Line) -> io::Result<()> {
        let name = self.link(Pane::Changes, line.at.new.or(line.at.old), format!("<bdi>{}</bdi>", Escaped(&line.name)));
        let clauses: Vec<String> = line.clauses.iter().map(|clause| self.clause(clause)).collect();
        writeln!(self.out, "<li>{}<b>{name}</b><span>{}</span></li>", sign(line.sign), clauses.join("; "))
    }

    /// Where text came from is best seen in the old text, in which it still stands there.
    fn clause(&mut self, Clause { words, link }: &Clause) -> String {
        let pane = if link.is_some_and(|link| link.side == Side::Old) { Pane::Text(Side::Old) } else { Pane::Changes };
        self.link(pane, *link, format!("<bdi dir=\"ltr\">{}</bdi>", Escaped(words)))
    }

    fn link(&mut self, pane: Pane, link: Option<Link>, html: String) -> String {
        let Some(Link { file, side, line }) = link.filter(|link| self.has_text[link.file]) else { return html };
        format!("<a href=\"#{}\">{html}</a>", self.anchors.want(pane, file, side, line))
    }

    fn replacements(&mut self, expand: bool) -> io::Result<()> {
        let found = self.script.replacements();
        let all = (expand && found.has_more).then(|| Replacements::all(self.script));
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
            let line = spot.line(self.script);
            Link { file: spot.file, side: Side::New, line }
        });
        let words = replacement.words.as_ref().map(|words| shortened(words, usize::MAX));
        let (old, new) = (Escaped(&words.old), Escaped(&words.new));
        let name = format!("<bdi class=\"del\">{old}</bdi> → <bdi class=\"ins\">{new}</bdi>");
        let name = self.link(Pane::Changes, first, name);
        let account = replacements::account(self.script, replacement, expand);
        let account: String = account.iter().map(|piece| self.clause(piece)).collect();
        writeln!(self.out, "<li><span>{name}</span><span>{account}</span></li>")
    }
}
