//! Lines, which end in LF, CRLF or CR.

use std::ops::Range;

use memchr::{memchr2_iter, memrchr2};

use super::chunk::{self, Chunk};

pub(crate) fn is_newline(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// The first line end in `text`.
#[inline]
pub(crate) fn first_newline(text: &[u8]) -> Option<Range<usize>> {
    /// The space between two words is looked at byte by byte.
    const FEW: usize = 4;
    let at = match text.len() {
        ..=FEW => text.iter().copied().position(is_newline),
        _ => chunk::find(text, |chunk| chunk.among(b"\n\r"), |_| true),
    }?;
    Some(at..at + if text[at..].starts_with(b"\r\n") { 2 } else { 1 })
}

/// The positions just after each line end.
pub(crate) fn after_newlines(text: &[u8]) -> impl Iterator<Item = usize> {
    memchr2_iter(b'\n', b'\r', text).filter(|&at| !text[at..].starts_with(b"\r\n")).map(|at| at + 1)
}

pub(crate) fn count_newlines(text: &[u8]) -> usize {
    after_newlines(text).count()
}

/// The position just after the last line end in `text`.
pub(crate) fn after_last_newline(text: &[u8]) -> Option<usize> {
    memrchr2(b'\n', b'\r', text).map(|at| at + 1)
}

/// The lines of `text`, each with its line end.
pub(crate) fn split(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let len = first_newline(text).map_or(text.len(), |newline| newline.end);
        text.split_off(..len).filter(|line| !line.is_empty())
    })
}

pub(crate) fn without_newline(line: &[u8]) -> &[u8] {
    let line = line.strip_suffix(b"\n").unwrap_or(line);
    line.strip_suffix(b"\r").unwrap_or(line)
}

pub(crate) fn ends_line(text: &[u8]) -> bool {
    text.last().is_some_and(|&byte| is_newline(byte))
}

pub(crate) fn is_line_start(text: &[u8], at: usize) -> bool {
    at == super::body_start(text) || ends_line(&text[..at])
}

/// A few lines of text, whose starts share a line of the cache.
const PAGE: usize = 256;

/// Where the lines of one text start. Lines are numbered from 1.
#[derive(Debug)]
pub(crate) struct LineIndex {
    /// The start of each line, then the end of the text.
    bounds: Vec<u32>,
    /// How many lines start at or before the first byte of each page of the text, so that a search stays within one.
    before_page: Vec<u32>,
    pub has_cr: bool,
}

impl LineIndex {
    pub fn new(text: &[u8]) -> Self {
        let start = super::body_start(text);
        let mut bounds = vec![start as u32];
        let mut has_cr = false;
        let mut before_page = Vec::with_capacity(text.len() / PAGE + 2);
        for at in (0..text.len()).step_by(Chunk::LEN) {
            if at % PAGE == 0 {
                before_page.push(bounds.len() as u32);
            }
            let (mut ends, crs) = Chunk::at(text, at, |chunk| (chunk.among(b"\n"), chunk.among(b"\r")));
            if crs != 0 {
                let next_is_lf = u64::from(text.get(at + Chunk::LEN) == Some(&b'\n'));
                ends = ends | (crs & !(ends >> 1 | next_is_lf << (Chunk::LEN - 1)));
                has_cr = true;
            }
            for bit in chunk::each_bit(ends) {
                bounds.push((at + bit + 1) as u32);
            }
        }
        if text.len() > start && !ends_line(text) {
            bounds.push(text.len() as u32);
        }
        before_page.resize(text.len() / PAGE + 2, (bounds.len() as u32 - 1).max(1));
        LineIndex { bounds, before_page, has_cr }
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The line that holds `offset`; the end of the text counts to the last line.
    #[inline]
    pub fn line_of(&self, offset: usize) -> usize {
        let page = (offset / PAGE).min(self.before_page.len() - 2);
        let [first, end] = [page, page + 1].map(|page| self.before_page[page] as usize);
        (first + self.bounds[first..end].partition_point(|&start| start as usize <= offset)).max(1)
    }

    /// The bytes of a line, with its line end.
    #[inline]
    pub fn range(&self, line: usize) -> Range<usize> {
        self.bounds[line - 1] as usize..self.bounds[line.min(self.count())] as usize
    }

    /// Those of each line.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.bounds.windows(2).map(|bounds| bounds[0] as usize..bounds[1] as usize)
    }

    /// The first and last line that `bytes` touches.
    pub fn lines_of(&self, bytes: &Range<usize>) -> [usize; 2] {
        [self.line_of(bytes.start), self.line_of(bytes.end.saturating_sub(1).max(bytes.start))]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_offset_lies_in_the_line_that_counting_gives() {
        let mut rng = fastrand::Rng::with_seed(1);
        for odds in [2, 40, 900].into_iter().cycle().take(60) {
            let text: Vec<u8> = (0..rng.usize(..5 * PAGE)).map(|_| b"\n\rx"[rng.usize(..odds).min(2)]).collect();
            let index = LineIndex::new(&text);
            for offset in 0..text.len() + 2 * PAGE {
                let starts = after_newlines(&text).filter(|&start| start <= offset && start < text.len());
                assert_eq!(index.line_of(offset), 1 + starts.count());
            }
        }
    }
}
