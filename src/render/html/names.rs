//! The names of files, without the folders on the author's machine, which are none of the reader's business.

use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::phrases;
use crate::slices::common_prefix;

/// The old and the new name of a file: its path within its tree, or else as little as tells the two apart.
pub(super) fn of(file: FileScript) -> Pair<String> {
    let full = file.pair().documents.as_ref().map(|document| document.printable_name());
    if let Some(path) = file.pair().path.as_deref().map(crate::printable) {
        return full.map(|name| if name.ends_with(&path) { path.clone() } else { name });
    }
    let base = full.as_ref().map(|name| name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned());
    let needs_folder = full.old != full.new && base.old == base.new;
    if !needs_folder && full.any(|name| leaves_working_folder(name)) {
        return base;
    }
    if full.old == full.new {
        return full;
    }
    // "/home/ann/v1/paper.tex" and "/home/ann/v2/paper.tex" become "v1/paper.tex" and "v2/paper.tex".
    let shared = &full.old.as_bytes()[..common_prefix(full.old.as_bytes(), full.new.as_bytes())];
    let folders = memchr::memrchr2(b'/', b'\\', shared).map_or(0, |slash| slash + 1);
    full.map(|name| name[folders..].to_owned())
}

fn leaves_working_folder(name: &str) -> bool {
    name.starts_with(['/', '~']) || name.starts_with("..") || name.contains(":\\")
}

/// What a file is called in a heading or list.
pub(super) fn title(file: FileScript) -> String {
    let names = of(file);
    let is_present = |side: Side| file.pair().documents[side].exists;
    match (is_present(Side::Old), is_present(Side::New)) {
        _ if file.pair().path.is_some() => phrases::short_title(file),
        (true, true) if names.old != names.new => format!("{} → {}", names.old, names.new),
        (true, false) => names.old,
        _ => names.new,
    }
}

/// Some of the page's own `words`, which may name a `file` in full.
pub(super) fn without_folders(file: FileScript, mut words: String) -> String {
    let names = of(file);
    for side in Side::BOTH {
        let full = file.pair().documents[side].printable_name();
        if full != names[side] {
            words = words.replace(&full, &names[side]);
        }
    }
    words
}
