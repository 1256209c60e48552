//! The values that flags take.

use blockdiff::Encoding;
use blockdiff::model::Model;
use blockdiff::render::{Palette, Weave};
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    View,
    SideBySide,
    Unified,
    Context,
    Normal,
    Summary,
    Stat,
    Html,
    Json,
    Docx,
    Latex,
    #[value(skip)]
    ColorOnly,
    #[value(skip)]
    Brief,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum When {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum By {
    Word,
    Line,
    Char,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum PaletteChoice {
    /// Red and green
    Standard,
    /// Orange and blue
    #[value(alias = "colour-blind")]
    ColorBlind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum BackgroundChoice {
    /// Ask the terminal
    Auto,
    Dark,
    Light,
    /// Use colours that read on both
    None,
}

impl From<When> for Weave {
    fn from(when: When) -> Weave {
        match when {
            When::Auto => Weave::Auto,
            When::Always => Weave::Always,
            When::Never => Weave::Never,
        }
    }
}

impl From<PaletteChoice> for Palette {
    fn from(choice: PaletteChoice) -> Palette {
        match choice {
            PaletteChoice::Standard => Palette::Standard,
            PaletteChoice::ColorBlind => Palette::ColorBlind,
        }
    }
}

impl Format {
    /// Whether the output is one whole about all files, with no room for GNU diff's messages such as `Only in`.
    pub fn is_document(self) -> bool {
        matches!(self, Format::Summary | Format::Stat | Format::Html | Format::Json)
    }

    pub fn can_hold_summary(self) -> bool {
        matches!(self, Format::Summary | Format::Html | Format::Json | Format::Latex)
    }

    /// Whether the output may rest on a file's text alone. What programs read keeps to the bytes.
    pub fn is_for_people(self) -> bool {
        !self.is_exact() && self != Format::Brief
    }

    /// Whether the output is a view of the changed lines, in one column or two.
    pub fn is_view(self) -> bool {
        matches!(self, Format::View | Format::SideBySide)
    }

    pub fn is_patch(self) -> bool {
        matches!(self, Format::Unified | Format::Context | Format::Normal)
    }

    /// Whether programs read the output, so that it must hold the files' true bytes.
    pub fn is_exact(self) -> bool {
        self.is_patch() || matches!(self, Format::Json | Format::Docx | Format::Latex)
    }
}

pub(super) fn model_parser() -> impl TypedValueParser<Value = Model> {
    PossibleValuesParser::new(Model::ALL.iter().map(|model| model.name())).try_map(|name| name.parse::<Model>())
}

pub(super) fn encodings(names: &str) -> Result<[Encoding; 2], blockdiff::Error> {
    let (old, new) = names.split_once(',').unwrap_or((names, names));
    Ok([old.parse()?, new.parse()?])
}

/// The `k,K` of `--within`.
pub(super) fn budgets(text: &str) -> Result<[usize; 2], &'static str> {
    const HINT: &str = "give two whole numbers, such as 3,1";
    let (edits, moves) = text.split_once(',').ok_or(HINT)?;
    Ok([edits.trim().parse().or(Err(HINT))?, moves.trim().parse().or(Err(HINT))?])
}

pub(super) fn steps(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&steps| steps > 0.0).ok_or("give a positive number, such as 1e11")
}
