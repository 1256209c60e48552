//! Turns the spans of pdfboss into our own runs.

use foldhash::HashMap;
use pdfboss_text::TextSpan;

use crate::input::pdf::direction::{is_read_from_right, reversed};
use crate::input::pdf::run::{DOWNWARD, FontFace, GlyphRun};

/// Parts of the names of fonts that do not state what they are, in small letters.
const BOLD_NAMES: [&str; 7] = ["bold", "cmbx", "sfbx", "-medi", "black", "heavy", "demi"];
const MONOSPACED_NAMES: [&str; 9] = ["mono", "courier", "cmtt", "sftt", "txtt", "nimbusmon", "consol", "menlo", "zi4"];

/// What is known of a font on one page.
#[derive(Default)]
struct FontOnPage {
    is_bold: bool,
    is_monospaced: bool,
    letters: usize,
    /// The width of those letters, in the font's stated size.
    ems: f32,
}

impl FontOnPage {
    fn of(span: &TextSpan) -> Self {
        let name = span.font_name.to_ascii_lowercase();
        let is_among = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        FontOnPage {
            is_bold: span.bold || is_among(&BOLD_NAMES),
            is_monospaced: span.monospace || is_among(&MONOSPACED_NAMES),
            ..FontOnPage::default()
        }
    }

    /// The true size as a multiple of the stated one. That of dvips's bitmap fonts is the size of a pixel.
    fn scale(&self) -> f32 {
        /// No letter is this many ems wide.
        const ABSURD: f32 = 5.0;
        const USUAL_WIDTH: f32 = 0.5;
        let width = self.ems / self.letters as f32;
        if width > ABSURD { width / USUAL_WIDTH } else { 1.0 }
    }
}

pub(super) fn runs(mut spans: Vec<TextSpan>) -> Vec<GlyphRun> {
    let placed: Vec<Option<GlyphRun>> = spans.iter_mut().map(upright).collect();
    let mut fonts: Vec<FontOnPage> = Vec::new();
    let mut known: HashMap<(&str, &str), usize> = HashMap::default();
    let mut runs: Vec<(GlyphRun, usize)> = Vec::with_capacity(spans.len());
    for (span, run) in spans.iter().zip(placed) {
        let Some(run) = run else { continue };
        let index = *known.entry((&span.font, &span.font_name)).or_insert(fonts.len());
        if index == fonts.len() {
            fonts.push(FontOnPage::of(span));
        }
        fonts[index].letters += run.text.chars().count();
        fonts[index].ems += (run.right - run.left) / run.size;
        runs.push((run, index));
    }
    let complete = |(run, index): (GlyphRun, usize)| {
        let FontOnPage { is_bold, is_monospaced, .. } = fonts[index];
        GlyphRun { size: run.size * fonts[index].scale(), face: FontFace { is_bold, is_monospaced, ..run.face }, ..run }
    };
    runs.into_iter().map(complete).collect()
}

/// Takes the text out of a span. `None` if it is drawn nowhere.
fn upright(span: &mut TextSpan) -> Option<GlyphRun> {
    /// Far beyond any page, and small enough for sums to stay finite.
    const FAR: f32 = 1e7;
    const MIN_SIZE: f32 = 0.01;
    let turns = if span.vertical { DOWNWARD } else { (span.rotate / 90) as u8 };
    let (start, end, baseline) = match turns {
        0 => (span.x, span.end_x, -span.y),
        1 => (span.y, span.end_y, span.x),
        2 => (-span.x, -span.end_x, span.y),
        _ => (-span.y, -span.end_y, -span.x),
    };
    let is_placed = [start, end, baseline, span.size].iter().all(|number| number.abs() < FAR);
    if span.logical && span.text.contains(is_read_from_right) {
        // All other text is in the order in which it stands from the left.
        let start = span.text.len() - span.text.trim_start().len();
        let words = start..span.text.trim_end().len();
        span.text.replace_range(words.clone(), &reversed(&span.text[words]));
    }
    is_placed.then(|| GlyphRun {
        text: std::mem::take(&mut span.text),
        left: start.min(end),
        right: start.max(end),
        baseline,
        size: span.size.abs().max(MIN_SIZE),
        turns,
        face: FontFace {
            is_italic: span.italic,
            is_struck: span.strikethrough,
            is_artifact: span.artifact.is_some(),
            ..FontFace::default()
        },
    })
}
