//! Which colour each role has, for a palette, a background and a number of colours.

use owo_colors::AnsiColors;

use crate::pair::{Pair, Side};
use crate::render::colors::Color::{Basic, Indexed, Rgb};
use crate::render::colors::{Color, ColorRole, Colors};
use crate::render::{Background, ColorDepth, Palette, Style};

/// A background, as one of the 256 colours and as red, green and blue.
#[derive(Clone, Copy)]
struct Shade {
    indexed: Color,
    full: Color,
}

const fn shade(index: u8, [red, green, blue]: [u8; 3]) -> Shade {
    Shade { indexed: Indexed(index), full: Rgb(red, green, blue) }
}

/// The backgrounds of one palette, on dark or on light.
struct Shades {
    rows: Pair<Shade>,
    words: Pair<Shade>,
    space_error: Shade,
}

const RED_AND_GREEN_ON_DARK: Shades = Shades {
    rows: Pair { old: shade(52, [66, 22, 26]), new: shade(22, [16, 52, 28]) },
    words: Pair { old: shade(124, [150, 32, 40]), new: shade(28, [20, 108, 48]) },
    space_error: shade(196, [240, 50, 60]),
};
const RED_AND_GREEN_ON_LIGHT: Shades = Shades {
    rows: Pair { old: shade(224, [255, 232, 230]), new: shade(194, [222, 250, 226]) },
    words: Pair { old: shade(217, [255, 170, 168]), new: shade(120, [140, 230, 160]) },
    space_error: shade(196, [240, 50, 60]),
};
const ORANGE_AND_BLUE_ON_DARK: Shades = Shades {
    rows: Pair { old: shade(52, [66, 40, 12]), new: shade(17, [16, 40, 76]) },
    words: Pair { old: shade(130, [140, 74, 0]), new: shade(26, [24, 86, 170]) },
    space_error: shade(208, [255, 135, 0]),
};
const ORANGE_AND_BLUE_ON_LIGHT: Shades = Shades {
    rows: Pair { old: shade(230, [255, 238, 216]), new: shade(195, [222, 240, 255]) },
    words: Pair { old: shade(222, [255, 192, 120]), new: shade(117, [150, 204, 255]) },
    space_error: shade(208, [255, 135, 0]),
};

/// The colours of text on a known background. Each reads on every shade, and none is the red or green of a change.
struct TextColors {
    comment: Color,
    string: Color,
    keyword: Color,
    number: Color,
    /// For the header of a file.
    file: Color,
}

const TEXT_ON_DARK: TextColors = TextColors {
    comment: Indexed(247),
    string: Indexed(222),
    keyword: Indexed(183),
    number: Indexed(117),
    file: Indexed(75),
};
const TEXT_ON_LIGHT: TextColors = TextColors {
    comment: Indexed(242),
    string: Indexed(94),
    keyword: Indexed(91),
    number: Indexed(25),
    file: Indexed(26),
};

/// Colours of middle brightness, which can be read on black and on white, and are neither red nor green.
const MOVES: [Color; 5] = [Indexed(33), Indexed(166), Indexed(134), Indexed(31), Indexed(136)];
/// For a palette that gives orange and blue another meaning.
const COLOR_BLIND_MOVES: [Color; 3] = [Indexed(134), Indexed(30), Indexed(100)];
/// Magenta and cyan, the two of 16 colours that mean no change in either palette.
const BASIC_MOVES: [Color; 2] = [Basic(AnsiColors::Magenta), Basic(AnsiColors::Cyan)];

const RED_AND_GREEN: Pair<Color> = Pair { old: Basic(AnsiColors::Red), new: Basic(AnsiColors::Green) };
const ORANGE_AND_BLUE: Pair<Color> = Pair { old: Indexed(166), new: Indexed(33) };
const YELLOW_AND_BLUE: Pair<Color> = Pair { old: Basic(AnsiColors::Yellow), new: Basic(AnsiColors::BrightBlue) };
const CYAN: Color = Basic(AnsiColors::Cyan);

#[derive(Clone, Copy)]
pub(in crate::render) struct Theme<'a> {
    palette: Palette,
    background: Background,
    depth: ColorDepth,
    user_colors: &'a Colors,
}

impl<'a> Theme<'a> {
    pub fn of(style: &'a Style) -> Self {
        // None of the 16 colours is pale enough to stand behind text.
        let background = if style.depth == ColorDepth::Basic { Background::Unknown } else { style.background };
        Theme { palette: style.palette, background, depth: style.depth, user_colors: &style.colors }
    }

    pub(super) fn color(self, role: ColorRole) -> Option<Color> {
        self.user_colors.get(role, || self.usual_color(role))
    }

    fn usual_color(self, role: ColorRole) -> Option<Color> {
        match role {
            ColorRole::Change(side) => Some(self.change(side)),
            ColorRole::Row(side) => Some(self.at_depth(self.shades()?.rows[side])),
            ColorRole::Word(side) => Some(self.at_depth(self.shades()?.words[side])),
            ColorRole::SpaceError => Some(self.at_depth(self.shades()?.space_error)),
            ColorRole::Comment => Some(self.text()?.comment),
            ColorRole::String => Some(self.text()?.string),
            ColorRole::Keyword => Some(self.text()?.keyword),
            ColorRole::Number => Some(self.text()?.number),
            ColorRole::Heading => Some(CYAN),
            ColorRole::File => Some(self.text()?.file),
            ColorRole::Faint => None,
            ColorRole::Move(turn) => {
                let moves: &[Color] = match (self.depth, self.palette) {
                    (ColorDepth::Basic, _) => &BASIC_MOVES,
                    (_, Palette::Standard) => &MOVES,
                    (_, Palette::ColorBlind) => &COLOR_BLIND_MOVES,
                };
                Some(moves[usize::from(turn) % moves.len()])
            }
        }
    }

    fn change(self, side: Side) -> Color {
        match (self.palette, self.depth) {
            (Palette::Standard, _) => RED_AND_GREEN[side],
            (Palette::ColorBlind, ColorDepth::Basic) => YELLOW_AND_BLUE[side],
            (Palette::ColorBlind, _) => ORANGE_AND_BLUE[side],
        }
    }

    fn shades(self) -> Option<&'static Shades> {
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

    fn at_depth(self, shade: Shade) -> Color {
        if self.depth == ColorDepth::Full { shade.full } else { shade.indexed }
    }
}
