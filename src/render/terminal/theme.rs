//! Which colour each role has, for a palette, a background and a number of colours.

use crate::pair::{Pair, Side};
use crate::render::colors::{Colors, Role};
use crate::render::{Background, ColorDepth, Palette, Style};

/// The parameters of the escape sequence for a foreground among the 256 colours.
macro_rules! text {
    ($index:literal) => {
        concat!("38;5;", $index)
    };
}

/// A background, as one of the 256 colours and as red, green and blue.
macro_rules! tint {
    ($index:literal, $red:literal $green:literal $blue:literal) => {
        Tint { indexed: concat!("48;5;", $index), full: concat!("48;2;", $red, ";", $green, ";", $blue) }
    };
}

#[derive(Clone, Copy)]
struct Tint {
    indexed: &'static str,
    full: &'static str,
}

/// The backgrounds of one palette, on dark or on light.
struct Tints {
    rows: Pair<Tint>,
    words: Pair<Tint>,
    space_error: Tint,
}

const RED_AND_GREEN_ON_DARK: Tints = Tints {
    rows: Pair { old: tint!(52, 66 22 26), new: tint!(22, 16 52 28) },
    words: Pair { old: tint!(124, 150 32 40), new: tint!(28, 20 108 48) },
    space_error: tint!(196, 240 50 60),
};
const RED_AND_GREEN_ON_LIGHT: Tints = Tints {
    rows: Pair { old: tint!(224, 255 232 230), new: tint!(194, 222 250 226) },
    words: Pair { old: tint!(217, 255 170 168), new: tint!(120, 140 230 160) },
    space_error: tint!(196, 240 50 60),
};
const ORANGE_AND_BLUE_ON_DARK: Tints = Tints {
    rows: Pair { old: tint!(52, 66 40 12), new: tint!(17, 16 40 76) },
    words: Pair { old: tint!(130, 140 74 0), new: tint!(26, 24 86 170) },
    space_error: tint!(208, 255 135 0),
};
const ORANGE_AND_BLUE_ON_LIGHT: Tints = Tints {
    rows: Pair { old: tint!(230, 255 238 216), new: tint!(195, 222 240 255) },
    words: Pair { old: tint!(222, 255 192 120), new: tint!(117, 150 204 255) },
    space_error: tint!(208, 255 135 0),
};

/// The colours of text on a known background. Each reads on every tint, and none is the red or green of a change.
struct TextColors {
    comment: &'static str,
    string: &'static str,
    keyword: &'static str,
    number: &'static str,
    /// For the header of a file.
    file: &'static str,
}

const TEXT_ON_DARK: TextColors =
    TextColors { comment: text!(247), string: text!(222), keyword: text!(183), number: text!(117), file: text!(75) };
const TEXT_ON_LIGHT: TextColors =
    TextColors { comment: text!(242), string: text!(94), keyword: text!(91), number: text!(25), file: text!(26) };

/// Colours of middle brightness, which can be read on black and on white, and are neither red nor green.
const MOVES: [&str; 5] = [text!(33), text!(166), text!(134), text!(31), text!(136)];
/// For a palette that gives orange and blue another meaning.
const COLOR_BLIND_MOVES: [&str; 3] = [text!(134), text!(30), text!(100)];
/// Magenta and cyan, the two of 16 colours that mean no change in either palette.
const BASIC_MOVES: [&str; 2] = ["35", "36"];

const RED_AND_GREEN: Pair<&str> = Pair { old: "31", new: "32" };
const ORANGE_AND_BLUE: Pair<&str> = Pair { old: text!(166), new: text!(33) };
const YELLOW_AND_BLUE: Pair<&str> = Pair { old: "33", new: "94" };
const CYAN: &str = "36";

#[derive(Clone, Copy)]
pub(in crate::render) struct Theme<'a> {
    palette: Palette,
    background: Background,
    depth: ColorDepth,
    replaced: &'a Colors,
}

impl<'a> Theme<'a> {
    pub fn of(style: &'a Style) -> Self {
        // None of the 16 colours is pale enough to stand behind text.
        let background = if style.depth == ColorDepth::Basic { Background::Unknown } else { style.background };
        Theme { palette: style.palette, background, depth: style.depth, replaced: &style.colors }
    }

    /// The parameters of the escape sequence for a role's colour, if it has one.
    pub(super) fn code(self, role: Role) -> Option<&'a str> {
        match self.replaced.get(role) {
            Some("") => None,
            Some(code) => Some(code),
            None => self.usual_code(role),
        }
    }

    fn usual_code(self, role: Role) -> Option<&'static str> {
        match role {
            Role::Change(side) => Some(self.change(side)),
            Role::Row(side) => Some(self.at_depth(self.tints()?.rows[side])),
            Role::Word(side) => Some(self.at_depth(self.tints()?.words[side])),
            Role::SpaceError => Some(self.at_depth(self.tints()?.space_error)),
            Role::Comment => Some(self.text()?.comment),
            Role::String => Some(self.text()?.string),
            Role::Keyword => Some(self.text()?.keyword),
            Role::Number => Some(self.text()?.number),
            Role::Heading => Some(CYAN),
            Role::File => Some(self.text()?.file),
            Role::Faint => None,
            Role::Move(turn) => {
                let moves: &[&str] = match (self.depth, self.palette) {
                    (ColorDepth::Basic, _) => &BASIC_MOVES,
                    (_, Palette::Standard) => &MOVES,
                    (_, Palette::ColorBlind) => &COLOR_BLIND_MOVES,
                };
                Some(moves[usize::from(turn) % moves.len()])
            }
        }
    }

    fn change(self, side: Side) -> &'static str {
        match (self.palette, self.depth) {
            (Palette::Standard, _) => RED_AND_GREEN[side],
            (Palette::ColorBlind, ColorDepth::Basic) => YELLOW_AND_BLUE[side],
            (Palette::ColorBlind, _) => ORANGE_AND_BLUE[side],
        }
    }

    fn tints(self) -> Option<&'static Tints> {
        match (self.palette, self.background) {
            (_, Background::Unknown) => None,
            (Palette::Standard, Background::Dark) => Some(&RED_AND_GREEN_ON_DARK),
            (Palette::Standard, Background::Light) => Some(&RED_AND_GREEN_ON_LIGHT),
            (Palette::ColorBlind, Background::Dark) => Some(&ORANGE_AND_BLUE_ON_DARK),
            (Palette::ColorBlind, Background::Light) => Some(&ORANGE_AND_BLUE_ON_LIGHT),
        }
    }

    fn text(self) -> Option<&'static TextColors> {
        match self.background {
            Background::Unknown => None,
            Background::Dark => Some(&TEXT_ON_DARK),
            Background::Light => Some(&TEXT_ON_LIGHT),
        }
    }

    fn at_depth(self, tint: Tint) -> &'static str {
        if self.depth == ColorDepth::Full { tint.full } else { tint.indexed }
    }
}
