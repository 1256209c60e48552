//! Writes PDFs. The benchmark uses this too.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::io::Write as _;

use flate2::Compression;
use flate2::write::ZlibEncoder;

pub const BODY_SIZE: f32 = 10.0;
/// The first object that is not the catalog, the page tree, the resources or a part of the fonts.
pub const FIRST_FREE: usize = 9;

/// Latin and Cyrillic letters are half an em wide, and ideographs a whole one.
pub fn width(text: &str, size: f32) -> f32 {
    text.chars().map(|letter| if ('\u{2e80}'..='\u{9fff}').contains(&letter) { size } else { size / 2.0 }).sum()
}

pub fn stream(entries: &str, data: &[u8]) -> Vec<u8> {
    [format!("<< {entries} /Length {} >>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"].concat()
}

pub fn deflated(data: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

/// A whole file, whose objects are numbered from 1, which is the catalog.
pub fn file(objects: &[Vec<u8>], trailer: &str) -> Vec<u8> {
    let mut bytes = b"%PDF-1.7\n%\xe2\xe3\0\0\0\n".to_vec();
    let mut table = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (index, object) in objects.iter().enumerate() {
        writeln!(table, "{:010} 00000 n ", bytes.len()).unwrap();
        bytes.extend([format!("{} 0 obj\n", index + 1).as_bytes(), object, b"\nendobj\n"].concat());
    }
    let size = objects.len() + 1;
    let end = format!("{table}trailer\n<< /Size {size} /Root 1 0 R {trailer} >>\nstartxref\n{}\n%%EOF\n", bytes.len());
    [bytes, end.into_bytes()].concat()
}

#[derive(Clone, Default)]
pub struct Page {
    pub instructions: String,
    /// More entries for its dictionary.
    pub entries: String,
    /// The upper bytes of the characters that it uses.
    blocks: BTreeSet<u16>,
}

impl Page {
    /// `down` is the distance of the baseline from the top.
    pub fn put(&mut self, left: f32, down: f32, size: f32, text: &str) -> &mut Self {
        self.put_in("Plain", left, down, size, text)
    }

    pub fn put_in(&mut self, font: &str, left: f32, down: f32, size: f32, text: &str) -> &mut Self {
        self.blocks.extend(text.encode_utf16().map(|unit| unit >> 8));
        let codes: String = text.encode_utf16().map(|unit| format!("{unit:04X}")).collect();
        writeln!(self.instructions, "BT /{font} {size} Tf {left:.2} {:.2} Td <{codes}> Tj ET", 800.0 - down).unwrap();
        self
    }

    /// Lines of the body, one below the other. An empty one leaves a gap.
    pub fn of_lines(lines: &[&str]) -> Self {
        let mut page = Page::default();
        for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
            page.put(100.0, 100.0 + 12.0 * index as f32, BODY_SIZE, line);
        }
        page
    }

    pub fn drawn(instructions: &str) -> Self {
        Page { instructions: instructions.into(), ..Page::default() }
    }
}

#[derive(Default)]
pub struct Pdf {
    pub pages: Vec<Page>,
    /// Numbered from `FIRST_FREE`.
    pub objects: Vec<Vec<u8>>,
    /// More entries for these dictionaries.
    pub catalog: String,
    pub fonts: String,
    pub resources: String,
    pub trailer: String,
    pub is_packed: bool,
}

impl Pdf {
    pub fn of(pages: impl Into<Vec<Page>>) -> Self {
        Pdf { pages: pages.into(), ..Pdf::default() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let first_page = FIRST_FREE + self.objects.len();
        let kids: String = (0..self.pages.len()).map(|index| format!("{} 0 R ", first_page + 2 * index)).collect();
        let font = |name: &str| {
            format!(
                "<< /Type /Font /Subtype /Type0 /BaseFont /{name} /Encoding /Identity-H /DescendantFonts [7 0 R] \
                 /ToUnicode 8 0 R >>"
            )
        };
        let fixed = [
            format!("<< /Type /Catalog /Pages 2 0 R {} >>", self.catalog),
            format!("<< /Type /Pages /Kids [{kids}] /Count {} /MediaBox [0 0 600 800] >>", self.pages.len()),
            format!("<< /Font << /Plain 4 0 R /Bold 5 0 R /Mono 6 0 R {} >> {} >>", self.fonts, self.resources),
            font("Harbour"),
            font("Harbour-Bold"),
            font("Harbour-Mono"),
            "<< /Type /Font /Subtype /CIDFontType2 /BaseFont /Harbour /DW 500 /W [11904 40959 1000] \
             /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> >>"
                .to_owned(),
        ];
        let mut objects: Vec<Vec<u8>> = fixed.into_iter().map(String::into_bytes).collect();
        objects.push(stream("", self.map_to_letters().as_bytes()));
        objects.extend(self.objects.iter().cloned());
        for page in &self.pages {
            let (contents, more) = (objects.len() + 2, &page.entries);
            objects.push(
                format!("<< /Type /Page /Parent 2 0 R /Resources 3 0 R /Contents {contents} 0 R {more} >>").into(),
            );
            let instructions = page.instructions.as_bytes();
            objects.push(match self.is_packed {
                true => stream("/Filter /FlateDecode", &deflated(instructions)),
                false => stream("", instructions),
            });
        }
        file(&objects, &self.trailer)
    }

    fn map_to_letters(&self) -> String {
        let blocks: BTreeSet<u16> = self.pages.iter().flat_map(|page| &page.blocks).copied().collect();
        let ranges: String =
            blocks.iter().map(|block| format!("<{block:02X}00> <{block:02X}FF> <{block:02X}00>\n")).collect();
        format!(
            "1 begincodespacerange <0000> <FFFF> endcodespacerange\n{} beginbfrange\n{ranges}endbfrange",
            blocks.len()
        )
    }
}
