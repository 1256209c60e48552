//! What can go wrong in the library.

/// The most text that one side of a comparison may hold, all files together.
///
/// Offsets are 32 bits wide, and a comparison takes several times this much memory.
pub const MAX_INPUT_BYTES: usize = 256 << 20;

/// A failure that names its file and its cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is more text than [`MAX_INPUT_BYTES`] on one side.
    #[error("{file}: too large: the limit is {} MiB of text on each side", MAX_INPUT_BYTES >> 20)]
    #[non_exhaustive]
    TooLarge {
        /// The file with which the limit was passed.
        file: String,
    },
    /// A name that stands for no encoding.
    #[error("unknown encoding \"{0}\": try a name such as utf-16le, windows-1252 or shift_jis")]
    UnknownEncoding(String),
    /// A file is not in the encoding that was asked for.
    #[error("{file}: not valid {encoding}")]
    #[non_exhaustive]
    Undecodable {
        /// The file's name.
        file: String,
        /// The encoding's name.
        encoding: &'static str,
    },
    /// A file has no text to read: it is binary, or a document that is encrypted, damaged or beyond a limit.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Unreadable {
        /// The file's name.
        file: String,
        /// Why not, and what would help.
        cause: String,
    },
    /// No document with tracked changes could be made that gives back both texts.
    #[error("{files}: cannot write tracked changes: {cause}")]
    #[non_exhaustive]
    Untrackable {
        /// The names of the two files.
        files: String,
        /// Why not.
        cause: String,
    },
    /// A model, cost or source of copies that is unknown, or that does not go with the others.
    #[error("{0}")]
    InvalidQuery(String),
    /// A model was refused input that would take it too long.
    #[error("{files}: too large for {task}: {} by {} tokens take about {steps:.1e} steps, and the limit is {limit:.1e}; {advice}", tokens[0], tokens[1])]
    #[non_exhaustive]
    TooManySteps {
        /// The names of the two files.
        files: String,
        /// The model or search.
        task: String,
        /// The sizes of the old and the new text.
        tokens: [usize; 2],
        /// An estimate of the work.
        steps: f64,
        /// The query's `max_steps`.
        limit: f64,
        /// What to use instead.
        advice: &'static str,
    },
    /// A model has no script for two files.
    #[error("{files}: {cause}")]
    #[non_exhaustive]
    NoScript {
        /// The names of the two files.
        files: String,
        /// Why not.
        cause: &'static str,
    },
    /// A saved script that cannot be read, or that contradicts itself.
    #[error("not a valid script: {0}")]
    DamagedScript(String),
    /// A saved script was given other old text than it was made from.
    #[error("not the old file of this script, which was made from {file}: {cause}")]
    #[non_exhaustive]
    WrongOldFile {
        /// The old file's place in the script's list of files.
        index: usize,
        /// The old file's name in the script.
        file: String,
        /// How the two differ.
        cause: String,
    },
}
