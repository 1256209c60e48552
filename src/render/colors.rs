//! The colours that a user can replace, and how they are spelt.

use crate::pair::Side;
use crate::printable;

/// What a colour is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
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

const ROLES: [(&str, Role); 19] = [
    ("deleted", Role::Change(Side::Old)),
    ("inserted", Role::Change(Side::New)),
    ("deleted-row", Role::Row(Side::Old)),
    ("inserted-row", Role::Row(Side::New)),
    ("deleted-word", Role::Word(Side::Old)),
    ("inserted-word", Role::Word(Side::New)),
    ("space-error", Role::SpaceError),
    ("comment", Role::Comment),
    ("string", Role::String),
    ("keyword", Role::Keyword),
    ("number", Role::Number),
    ("file", Role::File),
    ("heading", Role::Heading),
    ("faint", Role::Faint),
    ("move-1", Role::Move(0)),
    ("move-2", Role::Move(1)),
    ("move-3", Role::Move(2)),
    ("move-4", Role::Move(3)),
    ("move-5", Role::Move(4)),
];

/// In the order of their codes.
const BASIC_NAMES: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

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
    /// Each with the parameters of its escape sequence, which are empty for no colour.
    codes: Vec<(Role, String)>,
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
        let is_background = matches!(role, Role::Row(_) | Role::Word(_) | Role::SpaceError);
        let code = code_of(&value.to_ascii_lowercase(), is_background)
            .ok_or_else(|| ColorError::Value(printable(value.as_bytes())))?;
        self.codes.retain(|(earlier, _)| *earlier != role);
        self.codes.push((role, code));
        Ok(())
    }

    pub(super) fn get(&self, role: Role) -> Option<&str> {
        self.codes.iter().find(|(own, _)| *own == role).map(|(_, code)| code.as_str())
    }
}

fn code_of(value: &str, is_background: bool) -> Option<String> {
    /// How far the code of a bright colour lies above that of its plain one.
    const BRIGHT: usize = 60;
    let first_code = if is_background { 40 } else { 30 };
    let extended = first_code + BASIC_NAMES.len();
    if matches!(value, "none" | "normal") {
        return Some(String::new());
    }
    if let Some(digits) = value.strip_prefix('#') {
        let [red, green, blue] = <[u8; 3] as hex::FromHex>::from_hex(digits).ok()?;
        return Some(format!("{extended};2;{red};{green};{blue}"));
    }
    if let Ok(index) = value.parse::<u8>() {
        return Some(format!("{extended};5;{index}"));
    }
    let (name, lift) = value.strip_prefix("bright").map_or((value, 0), |name| (name, BRIGHT));
    let index = BASIC_NAMES.iter().position(|known| *known == name)?;
    Some((first_code + index + lift).to_string())
}
