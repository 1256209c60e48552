//! The lines that follow `diff --git`, before the hunks.

use bstr::ByteSlice;

use super::names;

/// A side is 0 for old and 1 for new.
pub(super) enum Field {
    Index {
        ids: [String; 2],
        mode: Option<String>,
    },
    /// If it `is_lone`, the file exists only on that side.
    Mode {
        side: usize,
        mode: String,
        is_lone: bool,
    },
    /// Where the file was renamed or copied from, or to.
    Name {
        side: usize,
        name: Vec<u8>,
        is_copy: bool,
    },
    Similarity {
        is_complete: bool,
    },
    /// What the merge said of the file, under `--remerge-diff`.
    Conflict(Vec<u8>),
}

impl Field {
    /// Takes a line without colours. A note on a conflict may go on in indented lines.
    pub fn of(line: &[u8], follows_conflict: bool) -> Option<Field> {
        const MODES: [(&str, usize, bool); 4] = [
            ("old mode ", 0, false),
            ("new mode ", 1, false),
            ("deleted file mode ", 0, true),
            ("new file mode ", 1, true),
        ];
        const NAMES: [(&str, usize, bool); 4] =
            [("rename from ", 0, false), ("rename to ", 1, false), ("copy from ", 0, true), ("copy to ", 1, true)];
        let after = |start: &str| line.strip_prefix(start.as_bytes());

        if let Some(rest) = after("index ") {
            let (ids, digits) = rest.split_once_str(" ").unwrap_or((rest, b""));
            let (old, new) = ids.to_str().ok()?.split_once("..")?;
            return Some(Field::Index { ids: [old.into(), new.into()], mode: mode(digits) });
        }
        for (start, side, is_lone) in MODES {
            if let Some(digits) = after(start) {
                return Some(Field::Mode { side, mode: mode(digits)?, is_lone });
            }
        }
        for (start, side, is_copy) in NAMES {
            if let Some(name) = after(start) {
                return Some(Field::Name { side, name: names::unquoted(name), is_copy });
            }
        }
        if let Some(share) = after("similarity index ") {
            return Some(Field::Similarity { is_complete: share == b"100%" });
        }
        if after("dissimilarity index ").is_some() {
            return Some(Field::Similarity { is_complete: false });
        }
        let continuation = after(" ").filter(|_| follows_conflict);
        after("remerge ").or(continuation).map(|note| Field::Conflict(note.trim_ascii().into()))
    }

    /// Whether a file's patch can end with this line.
    pub fn may_be_last(&self) -> bool {
        matches!(self, Field::Index { .. } | Field::Name { side: 1, .. } | Field::Mode { side: 1, is_lone: false, .. })
    }
}

fn mode(digits: &[u8]) -> Option<String> {
    (digits.len() == "100644".len() && digits.iter().all(u8::is_ascii_digit)).then(|| digits.to_str_lossy().into())
}
