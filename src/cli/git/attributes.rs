//! What `.gitattributes` says of a path.

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use bstr::ByteSlice;

use super::config::{Config, is_on};
use super::dialogue::Dialogue;

const GENERATED: &str = "linguist-generated";

/// Those that bear on one file's diff. `set` and `unset` are values too.
#[derive(Default)]
pub struct Attributes {
    diff: Option<String>,
    pub text: Option<String>,
    pub eol: Option<String>,
    pub is_generated: bool,
}

impl Attributes {
    pub fn of(path: &[u8]) -> Self {
        let mut command = super::command(&["check-attr", "-z", "diff", "text", "eol", GENERATED, "--"]);
        let answer = path.to_os_str().ok().and_then(|path| command.arg(path).output().ok());
        let answer = answer.map(|answer| answer.stdout).unwrap_or_default();
        // Each value follows the path and its name.
        let values: Vec<&[u8]> = answer.split_str("\0").skip(2).step_by(3).collect();
        let [diff, text, eol, generated] = values[..] else { return Attributes::default() };
        let specified = |value: &[u8]| (value != b"unspecified").then(|| value.to_str_lossy().into());
        Attributes {
            diff: specified(diff),
            text: specified(text),
            eol: specified(eol),
            is_generated: is_set(generated),
        }
    }

    fn driver_key(&self, key: &str) -> String {
        format!("diff.{}.{key}", self.diff.as_deref().unwrap_or("default"))
    }

    /// Whether the file is binary to git, unless its content decides.
    pub fn is_binary(&self) -> Option<bool> {
        match self.diff.as_deref() {
            Some("set") => Some(false),
            Some("unset") => Some(true),
            _ => Config::get().value(&[&self.driver_key("binary")]).filter(|&value| value != "auto").map(is_on),
        }
    }

    pub fn textconv(&self) -> Option<&'static str> {
        Config::get().value(&[&self.driver_key("textconv")]).filter(|filter| !filter.is_empty())
    }
}

fn is_set(value: &[u8]) -> bool {
    value == b"set" || value == b"true"
}

/// Tells which files of a log are marked as generated, through one long-lived `git check-attr`.
#[derive(Default)]
pub struct GeneratedFiles {
    git: Option<Dialogue>,
    /// There is no git or no repository, so asking again would be in vain.
    has_failed: bool,
    known: HashMap<Vec<u8>, bool>,
}

impl GeneratedFiles {
    pub fn contains(&mut self, path: &[u8]) -> bool {
        // Git would end at a path outside the work tree.
        let leads_out = path.starts_with(b"/") || path.split_str("/").any(|part| part == b"..");
        if self.has_failed || leads_out || path.contains(&0) {
            return false;
        }
        if let Some(&is_generated) = self.known.get(path) {
            return is_generated;
        }
        let answer = self.ask(path);
        self.has_failed = answer.is_err();
        *self.known.entry(path.into()).or_insert(answer.unwrap_or(false))
    }

    fn ask(&mut self, path: &[u8]) -> io::Result<bool> {
        let git = match &mut self.git {
            Some(git) => git,
            unstarted => unstarted.insert(start_checking()?),
        };
        git.questions.write_all(&[path, b"\0"].concat())?;
        // The path and the attribute's name come first.
        git.answers.skip_until(0)?;
        git.answers.skip_until(0)?;
        let mut value = Vec::new();
        git.answers.read_until(0, &mut value)?;
        value.strip_suffix(b"\0").map(is_set).ok_or(io::ErrorKind::UnexpectedEof.into())
    }
}

fn start_checking() -> io::Result<Dialogue> {
    let mut command = super::command(&["check-attr", "--stdin", "-z", GENERATED]);
    command.current_dir(super::folder_of_names().ok_or(io::ErrorKind::NotFound)?);
    Dialogue::start(command)
}
