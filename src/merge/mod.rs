//! Combines two people's edits of one text, across moves and re-wraps. When in doubt, it is a conflict.
//!
//! ```
//! use blockdiff::merge::{Request, Text, merge};
//!
//! let text = |name, bytes| Text::new(name, bytes);
//! let request = Request::new(
//!     text("ours.md", b"The ferry leaves at eight, and takes bicycles.\n"),
//!     text("base.md", b"The ferry leaves at seven, and takes bicycles.\n"),
//!     text("theirs.md", b"The ferry leaves at seven, and takes cars.\n"),
//! );
//! let merged = merge(&request)?;
//! assert_eq!((merged.conflicts, &merged.bytes[..]), (0, &b"The ferry leaves at eight, and takes cars.\n"[..]));
//! # Ok::<(), blockdiff::Error>(())
//! ```

// The steps, in order:
//
// 1. `form` decodes the texts, and at the end encodes the result.
// 2. `lines` merges as git does.
// 3. If that leaves a conflict, `moves` makes each side's moves in the other two texts, and the lines are merged
//    again. `seams` finds where to cut, and `splice` cuts.
// 4. `outcome` decides each group of lines. For a conflict in prose it asks `words`, which lists both sides'
//    `changes`, finds their `clusters`, gives up if it has `doubts`, and wraps the result with `refill`. Then `revival`
//    checks that nothing is doubled or comes back.
// 5. `markers` writes the text.

mod changes;
mod clusters;
mod doubts;
mod exact;
mod form;
mod lines;
mod markers;
mod moves;
mod outcome;
mod refill;
mod revival;
mod seams;
mod splice;
mod three;
mod words;

use form::Decoded;
use moves::Relocation;
use three::Three;

use crate::structure::{Language, Structure};
use crate::text::lines::LineIndex;
use crate::{Encoding, Error};

/// One of the three texts of a merge.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    name: &'a [u8],
    bytes: &'a [u8],
}

impl<'a> Text<'a> {
    /// The name stands on the conflict markers and in errors, and tells the type unless [`Request::path`] does.
    pub fn new(name: &'a (impl AsRef<[u8]> + ?Sized), bytes: &'a [u8]) -> Self {
        Text { name: name.as_ref(), bytes }
    }
}

/// What to merge. Start from [`Request::new`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    texts: Three<Text<'a>>,
    /// The name that tells the type of the texts, where their own do not.
    pub path: Option<&'a [u8]>,
    /// The length of the conflict markers. Without it they have 7 signs, or more if a line of the texts starts with so many `<`.
    pub marker_size: Option<usize>,
    /// The encoding of texts that are not UTF-8, in place of a guess.
    pub encoding: Option<Encoding>,
}

impl<'a> Request<'a> {
    /// In the order of `diff3`: two versions, and between them the one that both were made from.
    pub fn new(ours: Text<'a>, base: Text<'a>, theirs: Text<'a>) -> Self {
        Request { texts: Three { ours, base, theirs }, path: None, marker_size: None, encoding: None }
    }
}

/// The result of a merge.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Merged {
    /// The text, with git's markers around each conflict.
    pub bytes: Vec<u8>,
    /// How many conflicts it holds.
    pub conflicts: usize,
    /// All that a merge of lines would have done otherwise, in the order of the text.
    pub notes: Vec<Note>,
}

/// Something that the user should check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Note {
    /// Its line in the result, from 1.
    pub line: usize,
    /// What each side did there. The words are safe to print.
    pub words: String,
}

/// Merges ours and theirs. Swapping the two changes only the order within each conflict.
///
/// # Errors
/// If a text is binary, a Word, OpenDocument or PDF file, too large, or not in the encoding given for it.
pub fn merge(request: &Request) -> Result<Merged, Error> {
    let decoded = Decoded::of(request)?;
    if let Some(bytes) = request.texts.map(|text| text.bytes).agreed() {
        return Ok(Merged { bytes: bytes.to_vec(), conflicts: 0, notes: Vec::new() });
    }
    let mut merged = combine(decoded.texts(), request)?;
    decoded.encode(&mut merged);
    Ok(merged)
}

/// Merges the decoded `texts` of a request.
fn combine(texts: Three<&[u8]>, request: &Request) -> Result<Merged, Error> {
    let language = language(texts, request);
    let groups = lines::groups(texts);
    let has_conflict = groups.iter().any(|group| group.agreed(texts).is_none());
    let relocation = if has_conflict { moves::relocate(texts, language)? } else { None };
    let texts = relocation.as_ref().map_or(texts, Relocation::texts);
    let groups = if relocation.is_some() { lines::groups(texts) } else { groups };

    let indices = texts.map(LineIndex::new);
    let structures = texts.zip(indices.as_ref()).map(|(text, index)| Structure::new(text, index, language));
    let pieces = outcome::pieces(&groups, structures.as_ref(), relocation.as_ref())?;
    Ok(markers::write(&pieces, request))
}

fn language(texts: Three<&[u8]>, request: &Request) -> &'static Language {
    let Three { ours, base, theirs } = request.texts;
    let names = request.path.into_iter().chain([base.name, ours.name, theirs.name]);
    // The sides are sorted, so that swapping them cannot change a guess from the content.
    Language::of(names, &[texts.base, texts.ours.max(texts.theirs), texts.ours.min(texts.theirs)])
}
