//! Reads a stream of patches, such as the output of `git log -p`, commit by commit.
//!
//! It takes the unified patches of git, GNU diff, Mercurial and Subversion, in colour or not, also beside a
//! log's graph. Whatever else the stream holds comes out as [`Text`], so every byte of it is in some [`Item`].
//!
//! ```
//! use blockdiff::patch::{Item, Part, Reader};
//!
//! let stream = "Raise the tide\n--- a/tide\n+++ b/tide\n@@ -7 +7 @@\n-low\n+high\n";
//! let items = Reader::new(stream.as_bytes()).collect::<Result<Vec<_>, _>>()?;
//! let [Item::Text(message), Item::Commit(parts)] = &items[..] else { panic!() };
//! let [Part::File(file)] = &parts[..] else { panic!() };
//! let [old, new] = file.contents(&mut |_| None).bytes;
//! assert_eq!((&message.bytes[..], &file.names[1][..]), (&b"Raise the tide\n"[..], &b"tide"[..]));
//! assert_eq!((old.unwrap(), new.unwrap()), (b"low\n".into(), b"high\n".into()));
//! # Ok::<(), std::io::Error>(())
//! ```

mod audit;
mod color;
pub(crate) mod combined;
mod contents;
mod context;
mod field;
mod graph;
mod header;
pub(crate) mod hunk;
mod lines;
mod names;
mod reader;
mod signs;

use std::borrow::Cow;

pub use audit::Audit;
pub use color::{harmless, without_colors};
pub use combined::CombinedPatch;
pub use contents::{Contents, Excerpts, Extent};
pub use context::Context;
pub use reader::Reader;

/// A commit whose patch is larger than this comes out as text. Comparing it would keep a reader waiting.
pub const MAX_COMMIT_BYTES: usize = 64 << 20;

/// A stretch of the stream.
#[derive(Debug)]
pub enum Item {
    /// What stands between commits, such as their headers and messages.
    Text(Text),
    /// Files that changed together.
    Commit(Vec<Part>),
}

/// A stretch of a commit.
#[derive(Debug)]
pub enum Part {
    /// The whole and sound patch of one file.
    File(Box<FilePatch>),
    /// Any other patch, or a remark such as `Only in`.
    Text(Text),
}

/// Bytes of the stream that are no plain patch.
#[derive(Debug)]
#[non_exhaustive]
pub struct Text {
    /// As they came, colours included.
    pub bytes: Vec<u8>,
    margin: Vec<u8>,
    /// What they say of differences.
    pub evidence: Evidence,
}

/// What a [`Text`] says of differences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Evidence {
    /// Nothing.
    None,
    /// It announces changes, as a table of counts or a merge's header does, which a patch may go on to show.
    Announcement,
    /// It holds a difference that cannot be compared, such as a damaged or combined hunk.
    Difference,
}

/// The patch of one file. Each pair of values is old, then new.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct FilePatch {
    /// The patch as it came, colours included.
    pub bytes: Vec<u8>,
    /// The paths, without prefixes such as `a/`. A patch can say anything here, so they are only to be shown.
    pub names: [Vec<u8>; 2],
    /// Git's modes, such as `100644`, where the patch gives them.
    pub modes: [Option<String>; 2],
    /// The lines before `---`, without colours.
    pub preamble: Vec<u8>,
    /// What follows `--- ` and `+++ `.
    pub labels: Option<[Vec<u8>; 2]>,
    /// Whether git says that the old file was renamed.
    pub is_renamed: bool,
    /// Whether git says that the old file was copied.
    pub is_copied: bool,
    /// Whether the patch says only that the content differs.
    pub is_binary: bool,
    /// What git says of the file's conflict, under `--remerge-diff`.
    pub conflict_notes: Vec<Vec<u8>>,
    margin: Vec<u8>,
    is_absent: [bool; 2],
    /// Git's ids of the two blobs, or their starts.
    ids: Option<[String; 2]>,
    pub(crate) hunks: Vec<hunk::Hunk>,
}

impl Part {
    /// The part as it came.
    pub fn bytes(&self) -> &[u8] {
        match self {
            Part::File(file) => &file.bytes,
            Part::Text(text) => &text.bytes,
        }
    }

    /// What `git log --graph` drew before each of its lines, colours included. Without a graph it is empty.
    pub fn margin(&self) -> &[u8] {
        match self {
            Part::File(file) => &file.margin,
            Part::Text(text) => &text.margin,
        }
    }

    /// The part as it would have come without a graph.
    pub fn without_margin(&self) -> Cow<'_, [u8]> {
        graph::without_margin(self.bytes(), self.margin())
    }
}

impl FilePatch {
    /// The patch as it would have come without a graph.
    pub(crate) fn without_margin(&self) -> Cow<'_, [u8]> {
        graph::without_margin(&self.bytes, &self.margin)
    }

    /// The start of the id that git gives for the old and for the new content, if the file exists on that side.
    pub fn blob_ids(&self) -> [Option<&str>; 2] {
        [0, 1].map(|side| self.ids.as_ref().filter(|_| !self.is_absent[side]).map(|ids| ids[side].as_str()))
    }
}
