//! The markup of the text within one row or paragraph.

use std::fmt::Write;
use std::ops::Range;

use super::markup::Escaped;
use super::texts::{self, Version};
use crate::pair::{Pair, Side};
use crate::render::layout::Mark;
use crate::structure::Face;
use crate::text::{self, Exposure};

/// The elements of deleted and of inserted text.
pub(super) const CHANGE_TAGS: Pair<&str> = Pair { old: "del", new: "ins" };

#[derive(Default)]
pub(super) struct Words {
    pub html: String,
    /// Above zero if most letters run from right to left.
    pub leaning: isize,
    last: Option<char>,
}

impl Words {
    /// Adds the page's own markup.
    pub fn markup(&mut self, html: impl std::fmt::Display) {
        let _ = write!(self.html, "{html}");
    }

    fn printable(&mut self, text: &str) {
        self.leaning += texts::leaning(text);
        self.last = text.chars().next_back().or(self.last);
        self.markup(Escaped(text));
    }

    pub fn plain(&mut self, bytes: &[u8], exposure: Exposure) {
        self.printable(&text::exposed(bytes, exposure));
    }

    /// Adds some bytes of prose in the faces that its markup asks for.
    pub fn set(&mut self, version: Version, bytes: Range<usize>, exposure: Exposure) {
        let (text, runs, mut at) = (version.structure.text, version.faces(), bytes.start);
        let later = &runs[runs.partition_point(|run| run.bytes.end <= bytes.start)..];
        for run in later.iter().take_while(|run| run.bytes.start < bytes.end && !bytes.is_empty()) {
            let within = run.bytes.start.max(at)..run.bytes.end.min(bytes.end);
            self.plain(&text[at..within.start], exposure);
            let classes: Vec<&str> = run.faces().map(class).collect();
            self.markup(format_args!("<span class=\"{}\">", classes.join(" ")));
            // The address of a link has no say in the direction of its paragraph.
            let leaning = self.leaning;
            self.plain(&text[within.clone()], exposure);
            self.leaning = if run.faces().any(|face| face == Face::Markup) { leaning } else { self.leaning };
            self.markup("</span>");
            at = within.end;
        }
        self.plain(&text[at..bytes.end], exposure);
    }

    pub fn changed(&mut self, side: Side, write: impl FnOnce(&mut Words)) {
        self.markup(format_args!("<{}>", CHANGE_TAGS[side]));
        write(self);
        self.markup(format_args!("</{}>", CHANGE_TAGS[side]));
    }

    pub fn mark(&mut self, mark: &Mark) {
        if mark.text.is_empty() {
            return;
        }
        self.changed(mark.side, |words| {
            mark.parts(true, |part, is_emphasised| {
                let [open, close] = if is_emphasised && !part.is_empty() { ["<b>", "</b>"] } else { [""; 2] };
                words.markup(open);
                words.printable(part);
                words.markup(close);
            })
        });
    }

    /// Adds the words of the next line. A tint that goes on there covers the `joint` too.
    pub fn append(&mut self, joint: &str, next: Words) {
        let tints = [("</del>", "<del"), ("</ins>", "<ins"), ("</mark>", "<mark")];
        let open = tints.into_iter().find(|(end, start)| self.html.ends_with(end) && next.html.starts_with(start));
        self.html.insert_str(self.html.len() - open.map_or(0, |(end, _)| end.len()), joint);
        self.html += &next.html;
        self.leaning += next.leaning;
        self.last = next.last.or(self.last);
    }

    /// What stands for a line break after these words: nothing, in a script without spaces.
    pub fn soft_break(&self) -> &'static str {
        if self.last.is_some_and(text::needs_no_space_beside) { "" } else { "\n" }
    }
}

fn class(face: Face) -> &'static str {
    match face {
        Face::Markup => "markup",
        Face::Emphasis => "em",
        Face::Strong => "strong",
        Face::Code => "tt",
        Face::Link => "link",
        Face::Formula => "formula",
    }
}
