//! Each version as a Word file.

use std::borrow::Cow;

use super::{markup, plain};
use crate::input::Document;
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::format::ManuscriptFormat;
use crate::input::manuscript::model::{Inline, Manuscript, key};
use crate::input::manuscript::{layout, markdown, visit};
use crate::pair::Pair;
use crate::structure::{Family, Language};

/// One version as a Word file, and what was lost in making it one.
#[derive(Default)]
pub struct WordSource<'a> {
    pub docx: Cow<'a, [u8]>,
    pub is_word: bool,
    pub had_tracked_changes: bool,
    pub omission: Option<&'static str>,
    /// For an OpenDocument file, a fingerprint for each of [`LEFT_OUT`].
    left_out: Option<[u64; 4]>,
}

const LEFT_OUT: [&str; 4] = ["pictures", "text boxes", "headers or footers", "comments"];

/// The omission for a version of which only the text was read, such as a PDF.
pub const ONLY_TEXT: &str = "pictures and formatting are left out";

impl<'a> WordSource<'a> {
    /// `other` is the other version, from which Markdown takes its typography.
    pub fn of(document: &Document<'a>, other: &Document) -> Result<Self, ManuscriptFault> {
        match ManuscriptFormat::of(&document.name, document.bytes)? {
            Some(ManuscriptFormat::Word(_)) => {
                Ok(WordSource { docx: document.bytes.into(), is_word: true, ..WordSource::default() })
            }
            Some(format) => format.read(WordSource::of_open_document)?,
            None if document.is_binary() => Err(ManuscriptFault::Binary),
            None => WordSource::of_text(document, other),
        }
    }

    fn of_text(document: &Document, other: &Document) -> Result<Self, ManuscriptFault> {
        let text = String::from_utf8_lossy(&document.text);
        let is_altered = matches!(text, Cow::Owned(_)) || !text.chars().all(markup::is_allowed);
        let mut omission = is_altered.then_some("control characters and stray bytes are written as symbols");
        let other_format = ManuscriptFormat::of(&other.name, other.bytes).ok().flatten();
        // Both versions are read as one type, as in any comparison.
        let language = match other_format {
            Some(_) => Language::of([&document.name[..]], &[&document.text]),
            None => {
                // In one order, whichever of them is being read.
                let mut both = [document, other];
                both.sort_by_key(|version| (&version.name, version.bytes));
                Language::of(both.map(|version| &version.name[..]), &both.map(|version| &version.text[..]))
            }
        };
        let blocks = if document.numbering.counts_paragraphs() {
            omission = Some(ONLY_TEXT);
            plain::text::laid_out(&text)
        } else if language.family != Family::Markdown {
            plain::text::paragraphs(&text, language)
        } else if let Some(converted) =
            other_format.and_then(|format| format.read(|mut manuscript| layout::text_of(&mut manuscript)).ok())
        {
            markdown::read_like(&text, &converted).body.blocks
        } else {
            markdown::read(&text).body.blocks
        };
        Ok(WordSource { docx: plain::docx(&blocks)?.into(), omission, ..WordSource::default() })
    }

    fn of_open_document(manuscript: Manuscript) -> Result<Self, ManuscriptFault> {
        let mut pictures = Vec::new();
        let mut boxes = Vec::new();
        visit::paragraphs(&manuscript.body.blocks, &mut |paragraph| {
            for graphic in paragraph.parts().filter_map(Inline::graphic) {
                pictures.extend(graphic.picture.as_ref().map(|picture| picture.fingerprint));
                boxes.extend(graphic.boxes.iter().map(|story| visit::words(&story.blocks)));
            }
        });
        let margins: Vec<String> = manuscript.margins.iter().map(|margin| visit::words(&margin.story.blocks)).collect();
        let comments: Vec<&str> = manuscript.comments.iter().map(|comment| &*comment.text).collect();
        Ok(WordSource {
            docx: plain::docx(&manuscript.body.blocks)?.into(),
            is_word: false,
            had_tracked_changes: manuscript.had_tracked_changes,
            omission: Some(
                "pictures, comments, text boxes, headers and footers, and formatting beyond emphasis, are left out",
            ),
            left_out: Some([key(pictures), key(boxes), key(margins), key(comments)]),
        })
    }

    /// What differs between two OpenDocument files among the things that are left out.
    pub fn differences(sources: Pair<&WordSource>) -> Vec<String> {
        let Pair { old: Some(old), new: Some(new) } = sources.map(|source| source.left_out) else { return Vec::new() };
        let differing = (0..LEFT_OUT.len()).filter(|&index| old[index] != new[index]);
        differing.map(|index| format!("{} that differ", LEFT_OUT[index])).collect()
    }
}
