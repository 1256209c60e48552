//! Git's file modes, in words.

pub(super) const FILE: &str = "file";
const EXECUTABLE: &str = "100755";

pub(super) fn kind(mode: &str) -> &'static str {
    match mode {
        "120000" => "symbolic link",
        "160000" => "submodule",
        _ => FILE,
    }
}

/// What is worth saying of a file's old and new mode.
pub fn mode_note(modes: [Option<&str>; 2]) -> Option<String> {
    match modes {
        [Some(old), Some(new)] if kind(old) != kind(new) => Some(format!("{} -> {}", kind(old), kind(new))),
        [Some(old), Some(new)] if old != new => Some(format!("mode {old} -> {new}")),
        [None, Some(EXECUTABLE)] | [Some(EXECUTABLE), None] => Some("executable".into()),
        [old, new] => old.or(new).map(kind).filter(|&kind| kind != FILE).map(String::from),
    }
}
