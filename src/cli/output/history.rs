//! Lets `n` and `N` step from file to file in less, which repeats the last search of its history.
//!
//! A search on less's command line would also jump to the first match, and complain if there is none.

use std::io::{self, Write};
use std::path::PathBuf;
use std::{env, fs};

use blockdiff::render::FILE_MARK;
use tempfile::{NamedTempFile, TempPath};

const FIRST_LINE: &[u8] = b".less-history-file:\n";

/// A temporary copy of the user's history, whose last search finds each file's header and each commit's.
pub(super) fn with_search_for_files() -> io::Result<TempPath> {
    let own = places().into_iter().flatten().find_map(|path| fs::read(path).ok());
    let own = own.filter(|history| history.starts_with(FIRST_LINE));
    let mut copy = NamedTempFile::with_prefix("blockdiff-less-")?;
    copy.write_all(own.as_deref().unwrap_or(FIRST_LINE))?;
    // Either may stand beside a graph.
    writeln!(copy, "\n.search\n\"^[| ]*{FILE_MARK}|^([|*][|* ]*)?commit [0-9a-f]{{7}}")?;
    Ok(copy.into_temp_path())
}

/// Where less looks for its history, in its order.
fn places() -> Vec<Option<PathBuf>> {
    let within = |folder: &str, name: &str| env::var_os(folder).map(|folder| PathBuf::from(folder).join(name));
    match env::var_os("LESSHISTFILE") {
        Some(named) => vec![Some(named.into())],
        None => vec![
            within("XDG_STATE_HOME", "lesshst"),
            within("HOME", ".local/state/lesshst"),
            within("XDG_DATA_HOME", "lesshst"),
            within("HOME", ".lesshst"),
        ],
    }
}
