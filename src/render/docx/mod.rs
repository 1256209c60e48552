//! A Word document with tracked changes.
//!
//! 1. `source` makes each version a Word file, with `plain` for one that is none.
//! 2. `unchecked` compares their texts. `plan` takes that script as advice, and merges the two versions into steps that
//!    Word can accept or reject. If the new file keeps its own tracked changes, `inherited` finds those that both have.
//! 3. `write` turns the steps into XML, and `import` brings what was deleted over from the old file. `archive` zips it.
//! 4. `check` reads the result back, with all changes accepted and with all rejected.

mod archive;
mod check;
mod import;
mod inherited;
mod markup;
mod plain;
mod plan;
mod signature;
mod source;
mod unchecked;
mod write;

use std::time::SystemTime;

use check::CheckFailure;
use signature::AuthorAndDate;
use source::WordSource;
use unchecked::{TrackingRequest, UncheckedFile};

use crate::input::manuscript::survey::Depth;
use crate::pair::{Pair, Side};
use crate::{Error, FilePair, Options, printable};

/// The new version of a file as a Word document, in which the changes from the old version are tracked.
///
/// ```
/// use blockdiff::render::docx::TrackedChanges;
/// use blockdiff::{FilePair, Input, Options};
///
/// let pair = FilePair::new(Input::new("old.md", b"The ferry left.\n"), Input::new("new.md", b"The boat left.\n"))?;
/// let changes = TrackedChanges::new(&pair, &Options::default(), "Editor", None)?;
/// assert_eq!(*Input::new("changes.docx", changes.bytes()).into_text()?, *b"The boat left.\n");
/// # Ok::<(), blockdiff::Error>(())
/// ```
#[derive(Debug)]
pub struct TrackedChanges {
    bytes: Vec<u8>,
    untracked: Vec<String>,
}

/// What becomes of the tracked changes that the new file has already.
#[derive(PartialEq, Eq)]
enum EarlierChanges {
    Accept,
    Keep,
}

impl TrackedChanges {
    /// Compares two documents or text files. A new Word file keeps its formatting; any other gives a plain one.
    ///
    /// Nothing that `options` ignores is left out, as rejecting all changes must give the old text. Tracked changes in
    /// either file are accepted first.
    ///
    /// # Errors
    /// If a file has no text that can be read; or if accepting all changes would not give the new text, or rejecting
    /// them not the old one.
    pub fn new(pair: &FilePair, options: &Options, author: &str, date: Option<SystemTime>) -> Result<Self, Error> {
        TrackedChanges::of(pair, options, AuthorAndDate::new(author, date), EarlierChanges::Accept)
    }

    /// Like [`TrackedChanges::new`], but a new Word file keeps its own tracked changes under their authors.
    /// Only what was changed without tracking is added.
    ///
    /// # Errors
    /// As for [`TrackedChanges::new`].
    pub fn keeping_tracked(
        pair: &FilePair,
        options: &Options,
        author: &str,
        date: Option<SystemTime>,
    ) -> Result<Self, Error> {
        TrackedChanges::of(pair, options, AuthorAndDate::new(author, date), EarlierChanges::Keep)
    }

    fn of(
        pair: &FilePair,
        options: &Options,
        signature: AuthorAndDate,
        earlier: EarlierChanges,
    ) -> Result<Self, Error> {
        let keeps_tracked = earlier == EarlierChanges::Keep;
        let with_pdfs = pair.with_pdfs_read()?;
        let pair = with_pdfs.as_ref().unwrap_or(pair);
        let documents = pair.documents.as_ref();
        let source = |side: Side| {
            WordSource::of(documents[side], documents[side.other()])
                .map_err(|fault| fault.in_file(&documents[side].name))
        };
        let sources = Pair::new(source(Side::Old)?, source(Side::New)?);
        let request = TrackingRequest {
            names: documents.map(|document| &document.name[..]),
            docx: sources.as_ref().map(|source| &source.docx[..]),
            options,
            signature,
            compares_all_formatting: sources.old.is_word == sources.new.is_word,
            keeps_tracked,
        };
        let result = request.write()?;
        let depth = if request.compares_all_formatting { Depth::Whole } else { Depth::Common };
        let mut untracked =
            checked(&result, depth).map_err(|cause| Error::Untrackable { files: pair.names(), cause })?;
        untracked.extend(WordSource::differences(sources.as_ref()));
        if with_pdfs.is_some() {
            untracked.extend(pair.remarks.iter().chain(&pair.notes).cloned());
        }
        let has_own_changes = keeps_tracked && sources.new.is_word;
        if untracked.is_empty() && !result.tracks_anything && !has_own_changes && pair.bytes_differ() {
            untracked.push("only formatting or metadata differs".into());
        }
        let mut omissions = sources.as_ref().map(|source| source.omission);
        // The notes of a pair with a PDF have said already that only its text counts.
        if with_pdfs.is_some() && pair.bytes_differ() {
            omissions = omissions.map(|omission| omission.filter(|&omission| omission != source::ONLY_TEXT));
        }
        let names = documents.map(|document| document.printable_name());
        for side in Side::BOTH {
            if sources[side].had_tracked_changes || result.were_accepted[side] {
                untracked.push(format!("the earlier tracked changes in {}, which are taken as accepted", names[side]));
            }
        }
        untracked.extend(named_omissions(omissions, &names));
        if result.had_macros {
            untracked.push(format!("{}: its macros are left out", names.new));
        }
        untracked.dedup();
        let untracked = untracked.iter().map(|line| printable(line.as_bytes())).collect();
        Ok(TrackedChanges { bytes: result.bytes, untracked })
    }

    /// The content of the .docx file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What differs and is not tracked, or is left out. Each is one line that is safe to print.
    pub fn untracked(&self) -> &[String] {
        &self.untracked
    }
}

/// What rejecting does not restore, and what accepting does not give. The error says why the text itself is wrong.
fn checked(result: &UncheckedFile, depth: Depth) -> Result<Vec<String>, String> {
    let mut untracked = Vec::new();
    for (side, verb, version) in [(Side::Old, "rejecting", "old"), (Side::New, "accepting", "new")] {
        match result.expected[side].differences(&result.bytes, &result.resolutions[side], depth) {
            Ok(differences) if side == Side::Old => untracked.extend(differences),
            Ok(differences) => untracked.extend(
                differences.iter().map(|line| format!("after accepting all, compared with the new version: {line}")),
            ),
            Err(CheckFailure::Text(place)) => {
                return Err(format!("{verb} them would not give the {version} text, at {place}"));
            }
            Err(CheckFailure::Unreadable(fault)) => return Err(format!("the result would be {fault}")),
        }
    }
    Ok(untracked)
}

/// A line for what is left out of each version, or one for both if that is the same.
fn named_omissions(omissions: Pair<Option<&str>>, names: &Pair<String>) -> Vec<String> {
    if let Some(shared) = omissions.old
        && omissions.old == omissions.new
        && names.old != names.new
    {
        return vec![format!("{} and {}: {shared}", names.old, names.new)];
    }
    let line = |side: Side| Some(format!("{}: {}", names[side], omissions[side]?));
    Side::BOTH.into_iter().filter_map(line).collect()
}
