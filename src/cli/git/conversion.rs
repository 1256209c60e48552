//! What git does to a file before its own diff, and leaves undone for a driver.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use blockdiff::{MAX_INPUT_BYTES, printable};
use bstr::ByteSlice;

use super::blobs::Blobs;
use super::config::{Config, is_on};
use crate::cli::content::{Content, Loader, plain};

/// What `.gitattributes` says of a path. `set` and `unset` are values too.
#[derive(Default)]
pub(super) struct Attributes {
    diff: Option<String>,
    text: Option<String>,
    eol: Option<String>,
}

impl Attributes {
    pub fn of(path: &[u8]) -> Self {
        let mut command = super::command(&["check-attr", "-z", "diff", "text", "eol", "--"]);
        let answer = path.to_os_str().ok().and_then(|path| command.arg(path).output().ok());
        let answer = answer.map(|answer| answer.stdout).unwrap_or_default();
        let mut values = answer.split_str("\0").skip(2).step_by(3);
        let mut next =
            || values.next().filter(|&value| value != b"unspecified").map(|value| value.to_str_lossy().into());
        Attributes { diff: next(), text: next(), eol: next() }
    }

    fn driver_key(&self, key: &str) -> String {
        format!("diff.{}.{key}", self.diff.as_deref().unwrap_or("default"))
    }

    /// Whether the file is binary to git, unless its content decides.
    pub fn is_binary(&self) -> Option<bool> {
        match self.diff.as_deref() {
            Some("set") => Some(false),
            Some("unset") => Some(true),
            _ => Config::get().value(&[&self.driver_key("binary")]).filter(|&value| value != "auto").map(is_on),
        }
    }

    pub fn textconv(&self) -> Option<&'static str> {
        Config::get().value(&[&self.driver_key("textconv")]).filter(|filter| !filter.is_empty())
    }

    /// Undoes the line ends of a checkout, so that `contents` have those that git stores, or would store.
    pub fn restore_line_ends(&self, contents: [&mut Option<Content>; 2], ids: [&str; 2]) {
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
                Some(blob) if blob.replace("\r\n", "\n") == bare => *content = Content::Read(blob),
                // Left to itself, git converts neither binary files nor those that it has stored with CRLF.
                _ if is_automatic && (was_stored_with_crlf || bare.find_byteset(b"\r\0").is_some()) => {}
                _ => *content = Content::Read(bare),
            }
        }
    }
}

/// What a textconv `filter` makes of a file.
pub(super) fn filtered(filter: &str, file: &Path, loader: &Loader) -> Result<Content> {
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
