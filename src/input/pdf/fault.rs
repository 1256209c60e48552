//! Why a PDF cannot be read.

/// Each message gives the cause, and then the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum PdfFault {
    #[error("encrypted, and needs a password; save a copy without it")]
    Encrypted,
    #[error("a damaged PDF ({0}); get another copy, or repair it with a tool such as qpdf")]
    Damaged(&'static str),
    #[error("a PDF with no text, such as a scan; add the text with an OCR tool such as ocrmypdf")]
    NoText,
    #[error("a PDF whose text cannot be mapped to letters; export it again with other fonts, or run OCR on it")]
    Unmapped,
    #[error("refused: {0}")]
    OverLimit(Limit),
}

/// What keeps a small file from taking much time or memory. Each lies well above what real documents need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Limit {
    #[error("it has more pages than the limit of {}", Limit::PAGES)]
    Pages,
    #[error("it has more objects than the limit of {}", Limit::OBJECTS)]
    Objects,
    #[error("a page or font unpacks to more than the limit of {} MiB", Limit::PAGE_BYTES >> 20)]
    PageBytes,
    #[error("its pages and fonts unpack to more than the limit of {} MiB", Limit::TOTAL_BYTES >> 20)]
    TotalBytes,
    #[error("a page has more text than the limit of {} strings or {} KiB", Limit::PAGE_STRINGS, Limit::PAGE_TEXT >> 10)]
    PageText,
    #[error("it has more text than the limit of {} MiB or {} lines", Limit::TOTAL_TEXT >> 20, Limit::LINES)]
    TotalText,
    #[error("its parts are nested deeper than the limit of {}", Limit::DEPTH)]
    Depth,
}

impl Limit {
    pub const PAGES: usize = 20_000;
    pub const OBJECTS: usize = 4_000_000;
    pub const PAGE_BYTES: usize = 64 << 20;
    pub const TOTAL_BYTES: usize = 512 << 20;
    pub const PAGE_STRINGS: usize = 200_000;
    pub const PAGE_TEXT: usize = 512 << 10;
    pub const TOTAL_TEXT: usize = 64 << 20;
    pub const LINES: usize = 1_000_000;
    pub const DEPTH: usize = 256;
}

impl From<Limit> for PdfFault {
    fn from(limit: Limit) -> Self {
        PdfFault::OverLimit(limit)
    }
}
