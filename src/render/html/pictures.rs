//! The pictures of a word processor's document.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use base64::prelude::{BASE64_STANDARD, Engine};
use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::file_side::FileSide;
use crate::input::Document;
use crate::pair::{Pair, Side};

/// How the formats start that every browser shows, and that cannot hold a script as SVG can.
const FORMATS: [(&[u8], &str); 5] =
    [(b"\x89PNG\r\n", "png"), (b"\xff\xd8\xff", "jpeg"), (b"GIF8", "gif"), (b"RIFF", "webp"), (b"BM", "bmp")];

pub(super) struct PagePicture {
    /// The line that it stands in, or after.
    pub line: usize,
    /// Empty if the file cannot be read.
    file: Vec<u8>,
    hash: u64,
}

pub(super) fn of(document: &Document) -> Vec<PagePicture> {
    let placed = &document.features.pictures;
    let files = if placed.is_empty() { Vec::new() } else { document.features.picture_files(document.bytes) };
    let mut pictures = Vec::new();
    for (placed, file) in placed.iter().zip(files) {
        let file = file.unwrap_or_default();
        let line = document.lines().line_of(placed.at.saturating_sub(1)).max(1);
        pictures.push(PagePicture { line, hash: FixedState::default().hash_one(&file), file });
    }
    pictures
}

/// The pictures of a text that stand in some `lines`.
pub(super) fn within<'a>(file_side: FileSide<'a>, lines: Range<usize>) -> &'a [PagePicture] {
    let all = &file_side.formatting.pictures;
    let [start, end] = [lines.start, lines.end].map(|line| all.partition_point(|picture| picture.line < line));
    &all[start..end]
}

impl PagePicture {
    pub fn is_in(&self, file_side: FileSide) -> bool {
        file_side.formatting.pictures.iter().any(|other| other.hash == self.hash && other.file == self.file)
    }
}

/// The pictures that only one side has.
pub(super) fn changed<'a>(file_sides: Pair<FileSide<'a>>) -> Pair<Vec<&'a PagePicture>> {
    Pair::from_fn(|side: Side| {
        file_sides[side].formatting.pictures.iter().filter(|picture| !picture.is_in(file_sides[side.other()])).collect()
    })
}

/// Holds each picture once, however often the page shows it.
#[derive(Default)]
pub(super) struct PictureStore {
    /// For the hash and length of each picture's file, its number on the page, from 0.
    numbers: Mutex<HashMap<(u64, usize), usize>>,
}

impl PictureStore {
    /// The first time, the picture. Later, a link to it that the page's script replaces by a copy.
    pub fn html(&self, picture: &PagePicture, id_prefix: &str) -> String {
        let Some((_, format)) = FORMATS.into_iter().find(|(start, _)| picture.file.starts_with(start)) else {
            return "<span class=\"label\">a picture that a browser cannot show</span>".to_owned();
        };
        let mut numbers = self.numbers.lock().unwrap_or_else(PoisonError::into_inner);
        let count = numbers.len();
        let number = *numbers.entry((picture.hash, picture.file.len())).or_insert(count);
        let id = format!("{id_prefix}picture-{}", number + 1);
        let is_on_page = number < count;
        if is_on_page {
            return format!("<a class=\"again label\" href=\"#{id}\">picture {}</a>", number + 1);
        }
        let data = BASE64_STANDARD.encode(&picture.file);
        format!("<img id=\"{id}\" alt=\"picture {}\" src=\"data:image/{format};base64,{data}\">", number + 1)
    }
}
