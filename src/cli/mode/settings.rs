//! The settings file. It holds only how things look, so it changes no status and nothing that programs read.

use std::io::ErrorKind;
use std::num::NonZeroU16;
use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result, anyhow, bail};
use blockdiff::render;
use bstr::ByteSlice;
use clap::ValueEnum;

use super::flags::FILE_LINKS;
use super::values::{BackgroundChoice, PaletteChoice, When};
use crate::cli::content::{plain, shown};
use crate::cli::say;

const BYTE_ORDER_MARK: char = '\u{feff}';
const NAMES: &str = "background, color, color.NAME, context, expand, hyperlinks, pager, palette, side-by-side, \
    suppress-common-lines, tabsize, weave and width";

/// Each has the name of its flag.
#[derive(Debug, Default)]
pub struct Settings {
    pub background: Option<BackgroundChoice>,
    pub color: Option<When>,
    pub colors: render::Colors,
    pub context: Option<usize>,
    pub expand: bool,
    pub hyperlinks: Option<String>,
    pub pager: Option<String>,
    pub palette: Option<PaletteChoice>,
    pub side_by_side: bool,
    pub suppress_common_lines: bool,
    pub tabsize: Option<u16>,
    pub weave: Option<When>,
    pub width: Option<u16>,
}

impl Settings {
    /// What is wrong with the file is reported, and the rest of it holds.
    pub fn load() -> Self {
        let mut settings = Settings::default();
        let Some(path) = path() else { return settings };
        let bytes = fs::read(&path).unwrap_or_else(|error| {
            if !matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) {
                say(&format!("{}: {}", shown(&path), plain(error)));
            }
            Vec::new()
        });
        let text = bytes.to_str_lossy();
        let lines = text.trim_start_matches(BYTE_ORDER_MARK).lines().map(str::trim);
        for (number, line) in (1..).zip(lines) {
            if let Err(cause) = settings.apply_line(line) {
                say(&format!("{}:{number}: \"{line}\" is ignored: {cause}", shown(&path)));
            }
        }
        settings
    }

    fn apply_line(&mut self, line: &str) -> Result<()> {
        if line.is_empty() || line.starts_with('#') {
            return Ok(());
        }
        let (name, value) = line.split_once('=').context("write NAME = VALUE")?;
        let value = unquoted(value.trim());
        match name.trim() {
            "background" => self.background = Some(choice(value)?),
            "color" | "colour" => self.color = Some(choice(value)?),
            "context" => self.context = Some(value.parse().ok().context("give a number of lines")?),
            "expand" => self.expand = switch(value)?,
            "hyperlinks" => self.hyperlinks = link_format(value)?,
            "pager" => self.pager = Some(value.into()),
            "palette" => self.palette = Some(choice(value)?),
            "side-by-side" => self.side_by_side = switch(value)?,
            "suppress-common-lines" => self.suppress_common_lines = switch(value)?,
            "tabsize" => self.tabsize = Some(columns(value)?),
            "weave" => self.weave = Some(choice(value)?),
            "width" => self.width = Some(columns(value)?),
            name => match name.split_once('.') {
                Some(("color" | "colour", role)) => self.colors.set(role, value)?,
                _ => bail!("the settings are {NAMES}"),
            },
        }
        Ok(())
    }
}

fn unquoted(value: &str) -> &str {
    let inner = value.strip_prefix('"').and_then(|value| value.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(value)
}

fn switch(value: &str) -> Result<bool> {
    value.parse().ok().context("give true or false")
}

fn columns(value: &str) -> Result<u16> {
    value.parse().ok().map(NonZeroU16::get).context("give a number of columns")
}

fn choice<T: ValueEnum>(value: &str) -> Result<T> {
    T::from_str(value, true).map_err(|_| {
        let choices = T::value_variants().iter().filter_map(T::to_possible_value);
        let mut names: Vec<String> = choices.map(|choice| choice.get_name().into()).collect();
        let last = names.pop().unwrap_or_default();
        anyhow!("give {} or {last}", names.join(", "))
    })
}

fn link_format(value: &str) -> Result<Option<String>> {
    match value {
        "true" => Ok(Some(FILE_LINKS.into())),
        "false" => Ok(None),
        format if format.contains("{path}") => Ok(Some(format.into())),
        _ => bail!("give true, false or an address with {{path}} in it"),
    }
}

fn path() -> Option<PathBuf> {
    let folder = |variable: &str| env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute());
    let usual = || if cfg!(windows) { folder("APPDATA") } else { folder("HOME").map(|home| home.join(".config")) };
    Some(folder("XDG_CONFIG_HOME").or_else(usual)?.join("blockdiff").join("config"))
}
