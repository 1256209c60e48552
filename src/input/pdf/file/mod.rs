//! The file format, and the only place that knows the pdfboss crates. They parse objects and turn glyphs into letters.
//!
//! Of three crates that were tried they read best and survived damaged files, but they are young, so their version is
//! pinned. They recurse and reserve memory as a file tells them to, and the release aborts on a panic. So they get
//! nothing that was not checked against the [limits](Limit) first. After an update, read the crates for new cases of
//! that kind, and run the fuzz target `pdf`.
//!
//! `index` finds the objects, and `objects` loads them through `unpack`, `prepare` and `bitmap_fonts`. `tree` lists the
//! pages. For each, `content` and `font_maps` filter what pdfboss reads, and `spans` converts what it returns.
//! `annotations` reads forms and comments. `budget` counts the work of all.

mod annotations;
mod bitmap_fonts;
mod budget;
mod content;
mod font_maps;
mod index;
mod objects;
mod prepare;
mod spans;
mod tree;
mod unpack;

use std::cell::RefCell;

use bstr::ByteSlice;
use pdfboss_core::{Dict, Immediate, Name, Object, OcState, Stream, block_on};
use pdfboss_text::{FontCache, ReadingOrder, SkippedTextKind, extract_spans_reporting_cached_with};

pub(super) use annotations::Annotation;
use content::{PageCounts, PageSource};
use objects::Objects;
pub(super) use tree::Bookmark;

use super::fault::{Limit, PdfFault};
use super::run::GlyphRun;

pub(super) struct PdfFile<'a> {
    objects: Objects<'a>,
    catalog: Dict,
    pages: Vec<Option<tree::PageObject>>,
    fonts: FontCache,
    /// Which layers are switched off.
    layers: Option<OcState>,
}

#[derive(Default)]
pub(super) struct DrawnPage {
    /// In the order in which they are drawn.
    pub runs: Vec<GlyphRun>,
    pub annotations: Vec<Annotation>,
    /// Whether it paints anything but text, and whether that is more than rules.
    pub has_drawings: bool,
    pub has_pictures: bool,
    /// Whether some of its text may be missing.
    pub is_damaged: bool,
}

impl<'a> PdfFile<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, PdfFault> {
        // Offsets count from the header.
        let objects = Objects::open(&bytes[bytes.find("%PDF-").unwrap_or(0)..])?;
        let catalog = objects.dictionary(objects.trailer(), "Root").unwrap_or_default();
        let pages = tree::pages(&catalog, &objects)?;
        let layers = block_on(OcState::load_with(&Immediate(&objects), objects.trailer()));
        objects.budget.check()?;
        if pages.iter().all(Option::is_none) {
            return Err(PdfFault::Damaged("its pages cannot be found"));
        }
        Ok(PdfFile { objects, catalog, pages, fonts: FontCache::default(), layers })
    }

    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    pub fn bookmarks(&self) -> Vec<Bookmark> {
        tree::bookmarks(&self.catalog, &self.objects)
    }

    /// The names of the programs that made the file.
    pub fn makers(&self) -> String {
        let about = self.objects.dictionary(self.objects.trailer(), "Info").unwrap_or_default();
        ["Creator", "Producer"].map(|key| annotations::text(&self.objects.entry(&about, key), &self.objects)).join(" ")
    }

    /// Reads a page, counted from 0, if it unpacks to no more than `room` bytes.
    pub fn page(&self, index: usize, room: usize) -> Result<DrawnPage, Limit> {
        let Some(tree::PageObject { own, resources }) = &self.pages[index] else {
            return Ok(DrawnPage { is_damaged: true, ..DrawnPage::default() });
        };
        let budget = &self.objects.budget;
        let annotations = annotations::of_page(own, &self.objects);
        // Damage so far has cost none of this page's text.
        budget.take_damage();

        let source = PageSource { objects: &self.objects, counts: RefCell::default(), room };
        let mut filtered = Dict::new();
        let instructions = Stream { dict: Dict::new(), data: source.filter(&self.instructions(own, &source)?)? };
        filtered.insert(Name("Contents".into()), Object::Stream(instructions));
        let resources =
            if let Object::Dict(resources) = self.objects.direct(resources) { Some(resources) } else { None };
        let page =
            pdfboss_core::Page::from_tree_attrs(index, resources, None, None, None, None, None, None, filtered, None);
        let read = block_on(extract_spans_reporting_cached_with(
            Immediate(&source),
            &page,
            &self.fonts,
            self.layers.as_ref(),
            None,
            ReadingOrder::Content,
        ));
        budget.check()?;
        let Ok((spans, report)) = read else { return Ok(DrawnPage { is_damaged: true, ..DrawnPage::default() }) };

        // Glyphs of an unknown encoding show in the text.
        let has_skipped = report.skipped.iter().any(|skipped| skipped.kind != SkippedTextKind::FontEncoding);
        let PageCounts { has_drawings, has_pictures, .. } = *source.counts.borrow();
        Ok(DrawnPage {
            runs: spans::runs(spans),
            annotations,
            has_drawings: has_drawings || has_pictures,
            has_pictures,
            is_damaged: budget.take_damage() || has_skipped,
        })
    }

    fn instructions(&self, page: &Dict, source: &PageSource) -> Result<Vec<u8>, Limit> {
        let parts = match self.objects.entry(page, "Contents") {
            Object::Null if page.get_ref("Contents").is_none() => Vec::new(),
            Object::Array(parts) => parts,
            part => vec![part],
        };
        let mut instructions = Vec::new();
        for part in &parts {
            match self.objects.direct(part) {
                Object::Stream(stream) => instructions.extend(source.unpack(&stream)?),
                _ => self.objects.budget.note_damage(),
            }
            instructions.push(b'\n');
        }
        Ok(instructions)
    }
}
