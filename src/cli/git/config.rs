//! The settings of git that bear on a diff.

use std::sync::OnceLock;

use bstr::ByteSlice;

const KEYS: &str =
    r"^(diff\..*\.(textconv|binary)|diff\.relative|(diff|pager)\.color|color\.(ui|diff|pager)|core\.autocrlf)$";

/// When git colours a diff.
pub enum Coloring {
    Always,
    OnTerminal,
    Never,
}

/// Keys and values, in the order of rising precedence.
pub struct Config(Vec<(String, String)>);

impl Config {
    /// Git is asked once in a run.
    pub fn get() -> &'static Config {
        static CONFIG: OnceLock<Config> = OnceLock::new();
        CONFIG.get_or_init(|| {
            let answer = super::command(&["config", "-z", "--get-regexp", KEYS]).output();
            let listing = answer.map(|answer| answer.stdout).unwrap_or_default();
            let entry = |entry: &str| {
                let (key, value) = entry.split_once('\n').unwrap_or((entry, "true"));
                (key.to_owned(), value.to_owned())
            };
            Config(listing.to_str_lossy().split_terminator('\0').map(entry).collect())
        })
    }

    /// The value of a setting that has any of these names.
    pub(super) fn value(&self, names: &[&str]) -> Option<&str> {
        self.0.iter().rfind(|(key, _)| names.contains(&key.as_str())).map(|(_, value)| value.as_str())
    }

    pub(super) fn switch(&self, names: &[&str]) -> Option<bool> {
        self.value(names).map(is_on)
    }

    pub fn color(&self, is_paged: bool) -> Coloring {
        match self.value(&["color.diff", "diff.color"]).or(self.value(&["color.ui"])) {
            Some(value) if value.eq_ignore_ascii_case("always") => Coloring::Always,
            Some(value) if !is_on(value) => Coloring::Never,
            _ if is_paged && self.switch(&["color.pager", "pager.color"]) == Some(false) => Coloring::Never,
            _ => Coloring::OnTerminal,
        }
    }
}

pub(super) fn is_on(value: &str) -> bool {
    !["", "0", "false", "no", "off", "never"].iter().any(|off| value.eq_ignore_ascii_case(off))
}
