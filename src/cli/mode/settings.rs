//! The settings file. It holds only how things look, so it changes no status and nothing that programs read.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::{env, fs};

use bstr::ByteSlice;
use clap::ValueEnum;

use super::values::Colors;
use crate::cli::content::{plain, shown};
use crate::cli::say;

#[derive(Debug, Default)]
pub struct Settings {
    pub side_by_side: bool,
    pub width: Option<u16>,
    pub context: Option<usize>,
    pub pager: Option<String>,
    pub palette: Option<Colors>,
}

impl Settings {
    /// What is wrong with the file is reported, and the rest of it holds.
    pub fn load() -> Self {
        let mut settings = Settings::default();
        let Some(path) = path() else { return settings };
        match fs::read(&path) {
            Ok(bytes) => {
                for (number, line) in (1..).zip(bytes.to_str_lossy().trim_start_matches('\u{feff}').lines()) {
                    if let Err(cause) = settings.take(line.trim()) {
                        say(&format!("{}:{number}: \"{}\" is ignored: {cause}", shown(&path), line.trim()));
                    }
                }
            }
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
            Err(error) => say(&format!("{}: {}", shown(&path), plain(error))),
        }
        settings
    }

    fn take(&mut self, line: &str) -> Result<(), &'static str> {
        if line.is_empty() || line.starts_with('#') {
            return Ok(());
        }
        let (name, value) = line.split_once('=').ok_or("write NAME = VALUE")?;
        let value = value.trim();
        let unquoted = value.strip_prefix('"').and_then(|value| value.strip_suffix('"'));
        let value = unquoted.filter(|inner| !inner.contains('"')).unwrap_or(value);
        match name.trim() {
            "side-by-side" => self.side_by_side = value.parse().map_err(|_| "give true or false")?,
            "width" => {
                self.width = Some(value.parse().ok().filter(|&width| width > 0).ok_or("give a number of columns")?)
            }
            "context" => self.context = Some(value.parse().map_err(|_| "give a number of lines")?),
            "pager" => self.pager = Some(value.into()),
            "palette" => {
                self.palette = Some(Colors::from_str(value, true).map_err(|_| "give standard or color-blind")?)
            }
            _ => return Err("the settings are side-by-side, width, context, pager and palette"),
        }
        Ok(())
    }
}

fn path() -> Option<PathBuf> {
    let folder = |variable: &str| env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute());
    let usual = || if cfg!(windows) { folder("APPDATA") } else { folder("HOME").map(|home| home.join(".config")) };
    Some(folder("XDG_CONFIG_HOME").or_else(usual)?.join("blockdiff").join("config"))
}
