//! What a comparison needs of a document.

use foldhash::HashSet;

use super::fault::ManuscriptFault;
use super::features::Features;
use super::format::ManuscriptFormat;
use super::layout::{self, Layout, Purpose};
use super::markdown;
use super::model::Manuscript;
use super::survey::{self, Depth, ManuscriptSurvey};
use crate::pair::Pair;
use crate::structure::{Family, Language};

pub(crate) struct ManuscriptReading {
    pub text: String,
    /// The line on which each paragraph starts, from 1.
    pub first_lines: Vec<usize>,
    pub had_tracked_changes: bool,
    pub features: Features,
    /// Whether short lines in bold were taken for headings.
    pub has_bold_headings: bool,
    origin: ReadFrom,
    survey: ManuscriptSurvey,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ReadFrom {
    Word,
    OpenDocument,
    Markdown,
}

/// What differs beside the text.
#[derive(Default)]
pub(crate) struct Differences {
    /// A few words for each kind, such as `2 comments added`.
    pub notes: Vec<String>,
    /// A line for each difference, with its place.
    pub details: Vec<String>,
}

impl ManuscriptReading {
    /// `None` for a file that is no document. Bold lines are headings if it has no others.
    pub fn of(name: &[u8], bytes: &[u8]) -> Result<Option<Self>, ManuscriptFault> {
        ManuscriptReading::of_document(name, bytes, false)
    }

    /// For the other version of a document with such headings, where they must not seem to have changed.
    pub fn with_bold_headings(name: &[u8], bytes: &[u8]) -> Result<Option<Self>, ManuscriptFault> {
        ManuscriptReading::of_document(name, bytes, true)
    }

    fn of_document(name: &[u8], bytes: &[u8], has_bold_headings: bool) -> Result<Option<Self>, ManuscriptFault> {
        let Some(format) = ManuscriptFormat::of(name, bytes)? else { return Ok(None) };
        let origin = if matches!(format, ManuscriptFormat::Word(_)) { ReadFrom::Word } else { ReadFrom::OpenDocument };
        let reading = |manuscript: Manuscript| {
            let has_bold_headings = has_bold_headings || layout::has_only_bold_headings(&manuscript.body.blocks);
            ManuscriptReading::new(manuscript, origin, has_bold_headings)
        };
        format.read(reading).map(Some)
    }

    /// Markdown as it would read if it were converted in the way that `other` was. `None` for any other text.
    pub fn of_markdown(name: &[u8], text: &[u8], other: &ManuscriptReading) -> Option<Self> {
        ManuscriptReading::of_markdown_beside(name, text, &other.text, other.has_bold_headings)
    }

    /// Like [`ManuscriptReading::of_markdown`], for an `other` version of which only the text is known, as of a PDF.
    pub fn of_markdown_beside(name: &[u8], text: &[u8], other: &str, has_bold_headings: bool) -> Option<Self> {
        let text = str::from_utf8(text).ok().filter(|_| Language::of([name], &[text]).family == Family::Markdown)?;
        let manuscript = markdown::read_like(text, other);
        let mut reading = ManuscriptReading::new(manuscript, ReadFrom::Markdown, has_bold_headings);
        reading.survey.holds_pictures = false;
        // The output of `--to-text` looks like Markdown too, but comes closer to its document as it stands.
        let known: HashSet<&str> = other.split_whitespace().collect();
        let unknown_words = |text: &str| text.split_whitespace().filter(|word| !known.contains(word)).count();
        (unknown_words(&reading.text) <= unknown_words(text)).then_some(reading)
    }

    pub fn is_markdown(&self) -> bool {
        self.origin == ReadFrom::Markdown
    }

    fn new(mut manuscript: Manuscript, origin: ReadFrom, has_bold_headings: bool) -> Self {
        let layout = Layout::of(&mut manuscript, Purpose::Reading { takes_bold_as_heading: has_bold_headings });
        ManuscriptReading {
            survey: ManuscriptSurvey::of(&manuscript, &layout),
            first_lines: layout.first_lines(),
            text: layout.text,
            features: layout.features,
            had_tracked_changes: manuscript.had_tracked_changes,
            has_bold_headings,
            origin,
        }
    }

    pub fn compare(readings: Pair<&ManuscriptReading>) -> Differences {
        let depth = if readings.old.origin == readings.new.origin { Depth::Seen } else { Depth::Common };
        let mut differences = Differences::default();
        for topic in survey::differences(readings.map(|reading| &reading.survey), depth) {
            differences.notes.push(topic.brief);
            differences.details.extend(topic.details);
        }
        differences
    }
}
