//! What the text of a document stands for, for renderers that show more than plain text.

use std::ops::Range;

use super::package::Package;

/// All offsets are into the document's text, and each list is in their order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Features {
    /// The signs that the author did not type.
    pub added_signs: Vec<(Range<usize>, AddedSign)>,
    pub rows: Vec<PlacedRow>,
    pub pictures: Vec<PlacedPicture>,
    /// Each is in a linear form, such as `(a+b)/2`.
    pub equations: Vec<Range<usize>>,
    /// Where the notes belong, which the text sets apart at its end: `footnote 3, of paragraph 9 in "Trade"`.
    pub places: Vec<(Range<usize>, String)>,
}

/// What a sign stands for that the layout adds to the author's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AddedSign {
    /// `## `
    Heading,
    /// A whole line such as `# [Footnotes]`.
    Title,
    /// `- `, with its indentation.
    Bullet,
    /// A bar or space between the cells of a row.
    Border,
    /// `[^]`
    NoteReference,
    /// `[^]: `
    NoteStart,
    /// The sign before text with an effect, such as `~~`. Pairs nest, and never leave a paragraph.
    Begin(Effect),
    End(Effect),
}

/// Formatting that changes what text means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Hidden,
    Struck,
    Raised,
    Lowered,
}

#[derive(Clone, Debug)]
pub(crate) struct PlacedRow {
    pub bytes: Range<usize>,
    pub cells: Vec<Range<usize>>,
    pub starts_table: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct PlacedPicture {
    /// For a picture that is alone in its paragraph, the end of the text before it.
    pub at: usize,
    /// Its name in the archive.
    pub(super) part: String,
}

impl Features {
    /// Appends `signs` to the `text`.
    pub(super) fn add_signs(&mut self, text: &mut String, signs: &str, meaning: AddedSign) {
        self.added_signs.push((text.len()..text.len() + signs.len(), meaning));
        text.push_str(signs);
    }

    /// Where the note that holds `offset` belongs.
    pub fn place(&self, offset: usize) -> Option<&str> {
        note_place(&self.places, offset)
    }

    /// The file of each of `pictures`, out of the bytes of the `document`; `None` if it is damaged or too large.
    pub fn picture_files(&self, document: &[u8]) -> Vec<Option<Vec<u8>>> {
        let mut package = Package::open(document).ok();
        self.pictures.iter().map(|picture| package.as_mut()?.bytes(&picture.part).ok().flatten()).collect()
    }
}

/// Looks an offset up among [`Features::places`].
pub(super) fn note_place(places: &[(Range<usize>, String)], offset: usize) -> Option<&str> {
    let next = places.partition_point(|(bytes, _)| bytes.end < offset);
    places.get(next).filter(|(bytes, _)| bytes.start <= offset).map(|(_, place)| place.as_str())
}
