//! What git does to a file before its own diff, and leaves undone for a driver.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use blockdiff::{MAX_INPUT_BYTES, printable};
use bstr::ByteSlice;

use super::attributes::Attributes;
use super::blobs::Blobs;
use super::config::Config;
use crate::cli::content::{FileContent, Loader, plain};

impl Attributes {
    /// Undoes the line ends of a checkout, so that `contents` have those that git stores, or would store.
    pub fn restore_line_ends(&self, contents: [&mut Option<FileContent>; 2], ids: [&str; 2]) {
        let has_crlf = |bytes: &[u8]| bytes.contains_str("\r\n");
        if !contents.iter().any(|content| content.as_deref().is_some_and(has_crlf)) {
            return;
        }
        let is_automatic = match (self.text.as_deref(), &self.eol) {
            (Some("unset"), _) => return,
            (Some("auto"), _) => true,
            (Some(_), _) | (None, Some(_)) => false,
            (None, None) if Config::get().switch(&["core.autocrlf"]) == Some(true) => true,
            (None, None) => return,
        };
        let mut blobs = Blobs::default();
        let stored = ids.map(|id| blobs.get(id, MAX_INPUT_BYTES));
        let was_stored_with_crlf = stored.iter().flatten().any(|blob| has_crlf(blob));
        for (content, blob) in contents.into_iter().zip(stored) {
            let Some(content) = content else { continue };
            let bare = content.replace("\r\n", "\n");
            match blob {
                // They may also differ by a filter, whose output is the better one to read.
                Some(blob) if blob.replace("\r\n", "\n") == bare => *content = FileContent::Read(blob),
                // Left to itself, git converts neither binary files nor those that it has stored with CRLF.
                _ if is_automatic && (was_stored_with_crlf || bare.find_byteset(b"\r\0").is_some()) => {}
                _ => *content = FileContent::Read(bare),
            }
        }
    }
}

/// What a textconv `filter` makes of a file.
pub fn filtered(filter: &str, file: &Path, loader: &Loader) -> Result<FileContent> {
    let run = || {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{filter} \"$@\""), filter]).arg(file).stdin(Stdio::null()).stdout(Stdio::piped());
        let mut process = shell.spawn().map_err(plain)?;
        let text = loader.read(process.stdout.take().context("it has no output")?, 0);
        let status = process.wait().map_err(plain)?;
        ensure!(text.is_err() || status.success(), "it failed with {status}");
        text
    };
    run().with_context(|| format!("the textconv filter \"{}\"", printable(filter.as_bytes())))
}
