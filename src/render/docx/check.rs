//! Reads the finished file both ways, with the reader that knows nothing of how it was planned.
//!
//! If its text is not that of the two versions, it is not written. Whatever else differs is named. This
//! needs no list of properties or elements, so it also names kinds that the writer does not know.

use std::collections::BTreeMap;

use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::layout::{Layout, Purpose};
use crate::input::manuscript::model::{Inline, Manuscript, StoryBlock};
use crate::input::manuscript::package::Package;
use crate::input::manuscript::survey::{self, Depth, ManuscriptSurvey, quote};
use crate::input::manuscript::word::file::{ParsedFile, WordFile};
use crate::input::manuscript::word::names::name;
use crate::input::manuscript::word::reader::{self, fingerprint};
use crate::input::manuscript::word::revisions::Resolution;
use crate::input::manuscript::xml;
use crate::pair::Pair;
use crate::printable;

/// The parts that are compared through the text that refers to them, and those that only serve the program.
const UNLISTED_PARTS: &str = "styles numbering footnotes endnotes comments commentsExtended commentsIds \
    commentsExtensible header footer image hyperlink chart chartEx oleObject package hdphoto aFChunk control \
    diagramData diagramLayout diagramQuickStyle diagramColors diagramDrawing \
    fontTable webSettings stylesWithEffects people printerSettings glossaryDocument intelligence \
    vbaProject keyMapCustomizations attachedToolbars";
/// The settings that tell of how the file was last edited, and not of the document.
const TRANSIENT_SETTINGS: &str = "rsids zoom view proofState docId activeWritingStyle shapeDefaults hdrShapeDefaults \
    footnotePr endnotePr trackRevisions themeFontLang decimalSymbol listSeparator chartTrackingRefBased";

/// All of a version that the result must come back to.
pub struct ExpectedContent {
    /// The text of the body with its cells and notes, a paragraph on each line.
    outline: String,
    survey: ManuscriptSurvey,
    /// A fingerprint for each setting and each further part, by its name.
    surroundings: BTreeMap<String, u64>,
}

/// Why the result must not be written.
pub enum CheckFailure {
    /// Its text is not that of a version, at this place.
    Text(String),
    Unreadable(ManuscriptFault),
}

impl ExpectedContent {
    pub fn of(file: &ParsedFile, manuscript: &Manuscript, layout: &Layout) -> Self {
        let mut outline = String::new();
        write_outline(&manuscript.body.blocks, &mut outline);
        ExpectedContent { outline, survey: ManuscriptSurvey::of(manuscript, layout), surroundings: surroundings(file) }
    }

    pub fn read(docx: &[u8], resolution: &Resolution) -> Result<Self, ManuscriptFault> {
        let file = WordFile::open(Package::open(docx)?)?.resolved(resolution)?;
        let parsed = file.parse()?;
        let mut manuscript = reader::read(&parsed)?;
        let layout = Layout::of(&mut manuscript, Purpose::Tracking);
        Ok(ExpectedContent::of(&parsed, &manuscript, &layout))
    }

    /// What differs in the result, once it is resolved, beside its text.
    pub fn differences(
        &self,
        result: &[u8],
        resolution: &Resolution,
        depth: Depth,
    ) -> Result<Vec<String>, CheckFailure> {
        let found = ExpectedContent::read(result, resolution).map_err(CheckFailure::Unreadable)?;
        if found.outline != self.outline {
            let mut lines = self.outline.lines().zip(found.outline.lines().chain([""]));
            let first = lines.find(|(wanted, found)| wanted != found);
            return Err(CheckFailure::Text(
                first.map_or("its end".into(), |(line, _)| quote(&printable(line.as_bytes()))),
            ));
        }
        let mut differences = Vec::new();
        for topic in survey::differences(Pair::new(&self.survey, &found.survey), depth) {
            // The view has each comment in full, and the result has the new ones.
            if topic.is_lengthy {
                differences.push(topic.brief);
            } else {
                differences.extend(topic.details);
            }
        }
        if depth == Depth::Whole {
            differences.extend(differing_surroundings(Pair::new(&self.surroundings, &found.surroundings)));
        }
        Ok(differences)
    }
}

/// An empty paragraph is no text, and Word cannot remove every one.
fn write_outline(blocks: &[StoryBlock], out: &mut String) {
    fn within(container: &str, blocks: &[StoryBlock], out: &mut String) {
        out.extend([container, "\n"]);
        write_outline(blocks, out);
        out.extend(["end of ", container, "\n"]);
    }
    for block in blocks {
        match block {
            StoryBlock::Paragraph(paragraph) if !paragraph.is_blank() => {
                out.extend(paragraph.inlines.iter().map(|inline| &*inline.text).chain(["¶\n"]));
                for note in paragraph.parts().filter_map(Inline::note) {
                    within(note.kind.name(), &note.story.blocks, out);
                }
            }
            StoryBlock::Table(table) => {
                for row in &table.rows {
                    out.push_str("row\n");
                    for cell in &row.cells {
                        within("cell", &cell.blocks, out);
                    }
                }
            }
            _ => {}
        }
    }
}

fn surroundings(file: &ParsedFile) -> BTreeMap<String, u64> {
    let is_among = |all: &str, one: &str| all.split_whitespace().any(|listed| listed == one);
    let main = file.main();
    let mut package = file.file.package.clone();
    let mut found: BTreeMap<String, u64> = BTreeMap::new();
    let mut add = |name: &str, fingerprint: u64| {
        let sum = found.entry(name.into()).or_default();
        *sum = sum.wrapping_add(fingerprint);
    };
    for beside in xml::elements(main.node).filter(|&child| name(child) != "body") {
        add(beside.tag_name().name(), fingerprint(beside, main.part, &package));
    }
    for related in main.part.relationships.values().filter(|related| !is_among(UNLISTED_PARTS, related.kind())) {
        let is_xml = matches!(related.kind(), "settings" | "theme") && !related.is_external;
        let text = if is_xml { package.text(&related.target).ok().flatten() } else { None };
        let Some(tree) = text.as_deref().and_then(|text| package.allowance.parse(&related.target, text).ok()) else {
            add(related.kind(), package.fingerprint(&related.target).unwrap_or_default());
            continue;
        };
        for child in xml::elements(tree.root_element()) {
            let tag = child.tag_name().name();
            if !is_among(TRANSIENT_SETTINGS, tag) {
                add(if related.kind() == "theme" { "theme" } else { tag }, fingerprint(child, main.part, &package));
            }
        }
    }
    found
}

fn differing_surroundings(both: Pair<&BTreeMap<String, u64>>) -> Option<String> {
    let mut names: Vec<&str> = both.old.keys().chain(both.new.keys()).map(String::as_str).collect();
    names.retain(|&name| both.old.get(name) != both.new.get(name));
    names.sort_unstable();
    names.dedup();
    (!names.is_empty()).then(|| format!("settings or further parts: {}", names.join(", ")))
}
