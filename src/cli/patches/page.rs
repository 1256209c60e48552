//! One page for a whole stream: the body of each commit's page, with the text between them.
//!
//! A page escapes every `<` and `"` of the files' text, so only its own markup can match what is looked for here.

use std::io::{self, Write};

use anyhow::{Context, Result};
use blockdiff::patch::harmless;
use bstr::ByteSlice;

use super::Piece;
use crate::cli::output::Output;
use crate::cli::plan::Plan;
use crate::cli::report::Reporter;

const TEXT_START: &str = "<pre class=\"message\">\n";
/// Markup after which an element's id follows.
const BEFORE_ID: [&str; 2] = [" id=\"", " href=\"#"];

pub(super) struct Page {
    commits: usize,
    is_in_text: bool,
}

/// A page up to its body's content, and that content.
fn split(page: &[u8]) -> Option<(&[u8], &[u8])> {
    let tag = page.find("<body")?;
    let (head, rest) = page.split_at(tag + page[tag..].find(">")? + 1);
    Some((head, &rest[..rest.rfind("</body>")?]))
}

impl Page {
    pub fn start(reporter: &Reporter, output: &mut Output) -> Result<Page> {
        let (empty, _) = reporter.render(&Plan::default())?;
        let around_title = split(&empty)
            .and_then(|(head, _)| Some((head.split_once_str("<title>")?.0, head.split_once_str("</title>")?.1)));
        let (before, after) = around_title.context("the page has no head")?;
        output.send(|out| out.write_all(&[before, b"<title>Changes</title>", after].concat()))?;
        Ok(Page { commits: 0, is_in_text: false })
    }

    pub fn write(&mut self, piece: &Piece, out: &mut dyn Write) -> io::Result<()> {
        self.switch(matches!(piece, Piece::Text(..)), out)?;
        match piece {
            Piece::Text(text) => out.write_all(
                harmless(text, false).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").as_bytes(),
            ),
            Piece::Report(page) => {
                let body = split(page).map(|(_, body)| body.to_vec()).unwrap_or_default();
                self.commits += 1;
                let prefix = if self.commits == 1 { String::new() } else { format!("commit-{}-", self.commits) };
                out.write_all(
                    &BEFORE_ID.iter().fold(body, |body, before| body.replace(before, format!("{before}{prefix}"))),
                )
            }
        }
    }

    pub fn end(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.switch(false, out)?;
        out.write_all(b"</body>\n</html>\n")
    }

    fn switch(&mut self, to_text: bool, out: &mut dyn Write) -> io::Result<()> {
        match (std::mem::replace(&mut self.is_in_text, to_text), to_text) {
            (false, true) => out.write_all(TEXT_START.as_bytes()),
            (true, false) => out.write_all(b"</pre>\n"),
            _ => Ok(()),
        }
    }
}
