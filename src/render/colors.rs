//! The colours that a user can replace, and how they are spelt.

use owo_colors::{AnsiColors, DynColors};

use crate::pair::Side;
use crate::printable;

/// What a colour is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ColorRole {
    /// The sign and number of a changed row, and its text where it has no background.
    Change(Side),
    /// The backgrounds of a changed row, and of its changed words.
    Row(Side),
    Word(Side),
    SpaceError,
    Comment,
    String,
    Keyword,
    Number,
    File,
    Heading,
    /// Line numbers, rules and notes.
    Faint,
    /// Moves take these in turn.
    Move(u8),
}

pub(super) const MOVE_COLORS: u8 = 5;

const ROLES: [(&str, ColorRole); 19] = [
    ("deleted", ColorRole::Change(Side::Old)),
    ("inserted", ColorRole::Change(Side::New)),
    ("deleted-row", ColorRole::Row(Side::Old)),
    ("inserted-row", ColorRole::Row(Side::New)),
    ("deleted-word", ColorRole::Word(Side::Old)),
    ("inserted-word", ColorRole::Word(Side::New)),
    ("space-error", ColorRole::SpaceError),
    ("comment", ColorRole::Comment),
    ("string", ColorRole::String),
    ("keyword", ColorRole::Keyword),
    ("number", ColorRole::Number),
    ("file", ColorRole::File),
    ("heading", ColorRole::Heading),
    ("faint", ColorRole::Faint),
    ("move-1", ColorRole::Move(0)),
    ("move-2", ColorRole::Move(1)),
    ("move-3", ColorRole::Move(2)),
    ("move-4", ColorRole::Move(3)),
    ("move-5", ColorRole::Move(4)),
];

/// The 16 colours, each name with its plain and its bright one.
const BASIC_COLORS: [(&str, AnsiColors, AnsiColors); 8] = [
    ("black", AnsiColors::Black, AnsiColors::BrightBlack),
    ("red", AnsiColors::Red, AnsiColors::BrightRed),
    ("green", AnsiColors::Green, AnsiColors::BrightGreen),
    ("yellow", AnsiColors::Yellow, AnsiColors::BrightYellow),
    ("blue", AnsiColors::Blue, AnsiColors::BrightBlue),
    ("magenta", AnsiColors::Magenta, AnsiColors::BrightMagenta),
    ("cyan", AnsiColors::Cyan, AnsiColors::BrightCyan),
    ("white", AnsiColors::White, AnsiColors::BrightWhite),
];

/// A colour as the terminal is asked for it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Color {
    Basic(AnsiColors),
    /// One of the 256.
    Indexed(u8),
    Rgb(u8, u8, u8),
}

impl From<Color> for DynColors {
    fn from(color: Color) -> Self {
        match color {
            Color::Basic(basic) => DynColors::Ansi(basic),
            Color::Indexed(index) => DynColors::Xterm(index.into()),
            Color::Rgb(red, green, blue) => DynColors::Rgb(red, green, blue),
        }
    }
}

/// Colours that replace those of the palette.
///
/// ```
/// let mut style = blockdiff::render::Style::default();
/// style.colors.set("inserted-row", "#103018")?;
/// style.colors.set("comment", "none")?;
/// assert!(style.colors.set("comment", "mauve").is_err());
/// # Ok::<(), blockdiff::render::ColorError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Colors {
    /// `None` leaves a colour out.
    chosen: Vec<(ColorRole, Option<Color>)>,
}

/// Why [`Colors::set`] refused.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ColorError {
    /// No colour has this name.
    #[error("no colour is called \"{0}\"; they are {names}", names = ROLES.map(|(name, _)| name).join(", "))]
    Name(String),
    /// This is not a colour.
    #[error("\"{0}\" is no colour; give a name such as red or brightred, a number up to 255, #rrggbb or none")]
    Value(String),
}

impl Colors {
    /// Replaces the colour with this `name`, such as `keyword` or `deleted-row`.
    ///
    /// The `value` is spelt as in git: `red`, `brightred`, a number up to 255, or `#rrggbb`. `none` leaves the colour out.
    ///
    /// # Errors
    /// If the name or the value is not known. The error lists what is.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), ColorError> {
        let Some(&(_, role)) = ROLES.iter().find(|(known, _)| *known == name) else {
            return Err(ColorError::Name(printable(name.as_bytes())));
        };
        let color = match &value.to_ascii_lowercase()[..] {
            "none" | "normal" => None,
            spelt => Some(color_of(spelt).ok_or_else(|| ColorError::Value(printable(value.as_bytes())))?),
        };
        self.chosen.retain(|(earlier, _)| *earlier != role);
        self.chosen.push((role, color));
        Ok(())
    }

    /// The colour that was chosen for a role, or else the `usual` one.
    pub(super) fn get(&self, role: ColorRole, usual: impl FnOnce() -> Option<Color>) -> Option<Color> {
        self.chosen.iter().find(|(own, _)| *own == role).map_or_else(usual, |&(_, color)| color)
    }
}

fn color_of(value: &str) -> Option<Color> {
    if let Some(digits) = value.strip_prefix('#') {
        let [red, green, blue] = <[u8; 3] as hex::FromHex>::from_hex(digits).ok()?;
        return Some(Color::Rgb(red, green, blue));
    }
    if let Ok(index) = value.parse::<u8>() {
        return Some(Color::Indexed(index));
    }
    let bright_name = value.strip_prefix("bright");
    let &(_, plain, bright) = BASIC_COLORS.iter().find(|(name, ..)| *name == bright_name.unwrap_or(value))?;
    Some(Color::Basic(if bright_name.is_some() { bright } else { plain }))
}
