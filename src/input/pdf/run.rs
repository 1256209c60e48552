//! Text as a page draws it.

/// The quarter turns of text that runs from the top of the page to its foot.
pub(super) const DOWNWARD: u8 = 3;

/// Glyphs that were drawn in one go. Coordinates are in points, and turned so that the text reads from left to right
/// and its lines follow each other downward.
#[derive(Clone, Debug, Default)]
pub(super) struct GlyphRun {
    pub text: String,
    pub left: f32,
    pub right: f32,
    pub baseline: f32,
    pub size: f32,
    /// The quarter turns by which the text stands on the page. 0 is upright.
    pub turns: u8,
    pub face: FontFace,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct FontFace {
    pub is_bold: bool,
    pub is_italic: bool,
    pub is_monospaced: bool,
    pub is_struck: bool,
    /// Whether the file marks the text as the typesetter's, and not the author's.
    pub is_artifact: bool,
}

impl GlyphRun {
    /// Whether the two are on one line, though either may be raised or lowered.
    pub fn is_level_with(&self, other: &GlyphRun) -> bool {
        /// In ems. An exponent is raised by less, and lines lie further apart.
        const MAX_SHIFT: f32 = 0.72;
        self.turns == other.turns && (self.baseline - other.baseline).abs() < MAX_SHIFT * self.size.max(other.size)
    }
}

/// The size in which most of the letters of some texts are set.
pub(super) fn usual_size<'a>(texts: impl Iterator<Item = (&'a str, f32)>) -> Option<f32> {
    let mut sizes: Vec<(f32, usize)> = texts.map(|(text, size)| (size, text.chars().count())).collect();
    sizes.sort_by(|one, other| one.0.total_cmp(&other.0));
    let letters = |alike: &&[(f32, usize)]| alike.iter().map(|&(_, letters)| letters).sum::<usize>();
    sizes.chunk_by(|one, other| one.0 == other.0).max_by_key(letters).map(|alike| alike[0].0)
}

/// Whether two sizes of type look the same.
pub(super) fn is_same_size(one: f32, other: f32) -> bool {
    /// The steps between the sizes of a document are at least twice this share.
    const TOLERANCE: f32 = 0.04;
    (one - other).abs() <= TOLERANCE * one.max(other)
}

pub(super) fn is_smaller(one: f32, other: f32) -> bool {
    one < other && !is_same_size(one, other)
}
