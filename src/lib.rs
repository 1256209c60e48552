//! A diff that understands moved text.
//!
//! [`compare`] turns file pairs into a [`Script`], [`render`] writes a script for people or
//! programs, and [`apply`] rebuilds the new file from a saved one. [`merge`] combines two people's
//! edits, and [`model`] holds the published block edit distances.
//!
//! ```
//! use blockdiff::{BlockKind, FilePair, Input, Options};
//!
//! let first = "The keeper climbed the stairs at dusk and lit the lamp.\n";
//! let second = "Ships passed the headland all night without seeing the rocks below it.\n";
//! let (old, new) = (format!("{first}{second}"), format!("{second}{first}"));
//!
//! let pairs = [FilePair::new(Input::new("old", old.as_bytes()), Input::new("new", new.as_bytes()))?];
//! let script = blockdiff::compare(&pairs, &Options::default())?;
//! let block = &script.blocks()[0];
//! assert_eq!((block.kind, &old[block.old.bytes.clone()]), (BlockKind::Move, first));
//!
//! let mut json = Vec::new();
//! blockdiff::render::json(&script, &mut json)?;
//! assert_eq!(blockdiff::apply(&json, old.as_bytes())?, new.as_bytes());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod align;
mod compare;
mod distance;
mod engine;
mod error;
mod input;
pub mod merge;
pub mod model;
mod options;
mod pair;
mod parallel;
mod pattern;
pub mod render;
mod saved;
mod script;
mod slices;
mod structure;
mod summary;
mod text;
mod token;
mod verdict;

pub use compare::compare;
pub use error::{Error, MAX_INPUT_BYTES};
pub use input::{DocumentKind, Encoding, FilePair, Folder, Input, MainFile, Papers, patch};
pub use options::{Ignore, Options, Unit};
pub use pattern::LinePattern;
pub use saved::{SavedFile, SavedScript, apply};
pub use script::{Block, BlockKind, Edit, FileScript, Op, Place, Script};
pub use text::printable;
