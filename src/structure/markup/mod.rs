//! Reads prose whose blocks show line by line: plain text, reStructuredText, AsciiDoc and Org.

mod kinds;

use bstr::ByteSlice;

use super::{Family, Region, Shape, SyntaxReading, Title, code, margin};
use crate::text;

/// What a line is by itself.
enum LineKind {
    /// Words after a margin of this many bytes.
    Words(usize),
    /// Words after a bullet of this many bytes. They start something new, whatever came before.
    Item(usize),
    Comment(usize),
    Title(usize, Vec<u8>),
    Underline,
    Verbatim,
}

/// A stretch of verbatim lines, or a comment, that is being read.
#[derive(Default)]
enum OpenBlock {
    #[default]
    None,
    /// It ends with a line that holds this.
    Until(Vec<u8>),
    /// It lasts while lines are indented by more than this.
    Indented(usize),
    /// A comment that lasts while lines are indented by more than this.
    Comment(usize),
    /// It lasts until a blank line.
    Paragraph,
}

struct MarkupReader<'a> {
    /// The line being read, the next and the two before, each at its number modulo their count.
    nearby: [&'a [u8]; 4],
    block: OpenBlock,
    /// Whether the last line started an item, whose other lines hang below it.
    was_item: bool,
    /// Whether any line since the last blank one did.
    in_list: bool,
    /// The ways of underlining a title, in the order met, which gives their levels.
    underlines: Vec<(u8, bool)>,
    reading: SyntaxReading,
}

pub(super) fn read<'a>(family: Family, lines: impl ExactSizeIterator<Item = &'a [u8]>) -> SyntaxReading {
    let reading = SyntaxReading { shapes: Vec::with_capacity(lines.len()), ..SyntaxReading::default() };
    let mut reader = MarkupReader {
        nearby: [&[]; 4],
        block: OpenBlock::None,
        was_item: false,
        in_list: false,
        underlines: Vec::new(),
        reading,
    };
    let mut lines = lines.enumerate().peekable();
    reader.nearby[0] = lines.peek().map_or(&[], |(_, first)| first.trim_ascii_end());
    while let Some((at, line)) = lines.next() {
        reader.nearby[(at + 1) % reader.nearby.len()] = lines.peek().map_or(&[], |(_, next)| next.trim_ascii_end());
        let shape = if text::is_blank(line) {
            if matches!(reader.block, OpenBlock::Paragraph) {
                reader.block = OpenBlock::None;
            }
            Shape::default()
        } else {
            let kind = reader.follow_block(line).unwrap_or_else(|| reader.kind(family, at));
            reader.shape(family, at, kind)
        };
        reader.in_list = shape.region != Region::Blank && (reader.in_list || reader.was_item);
        reader.reading.shapes.push(shape);
    }
    reader.reading
}

impl<'a> MarkupReader<'a> {
    fn line(&self, at: usize) -> &'a [u8] {
        self.nearby[at % self.nearby.len()]
    }

    /// What a `line` is if it lies in the current block. That ends with its last line, or before the first outside it.
    fn follow_block(&mut self, line: &[u8]) -> Option<LineKind> {
        let kind = match self.block {
            OpenBlock::None => None,
            OpenBlock::Indented(indent) | OpenBlock::Comment(indent) if margin::indent(line) <= indent => None,
            OpenBlock::Comment(_) => Some(LineKind::Comment(0)),
            OpenBlock::Indented(_) | OpenBlock::Paragraph | OpenBlock::Until(_) => Some(LineKind::Verbatim),
        };
        let is_last = matches!(&self.block, OpenBlock::Until(end) if line.to_ascii_lowercase().contains_str(end));
        if is_last || kind.is_none() {
            self.block = OpenBlock::None;
        }
        kind
    }

    fn shape(&mut self, family: Family, at: usize, kind: LineKind) -> Shape {
        let line = self.line(at);
        let before = self.line(at.wrapping_sub(1));
        let above = self.reading.shapes.last().copied().unwrap_or_default();
        let follows_item = std::mem::replace(&mut self.was_item, matches!(kind, LineKind::Item(_)));
        let flows = |region: Region, margin: usize| {
            let has_same_marks = || {
                (margin, above.margin) == (0, 0)
                    || line[..margin].trim_ascii() == before[..above.margin.into()].trim_ascii()
            };
            let is_cut = match family {
                Family::AsciiDoc => before.ends_with(b" +"),
                Family::Rst if region == Region::Comment => line.trim_ascii_start().starts_with(b".."),
                Family::Rst if follows_item => !hangs(line, before, above.margin.into()),
                Family::Rst => margin::indent(line) != margin::indent(before),
                _ => family == Family::Manuscript,
            };
            above.region == region
                && !is_cut
                && (has_same_marks()
                    || (region == Region::Prose && margin::quotation_len(line) == margin::quotation_len(before)))
        };
        match kind {
            LineKind::Words(margin) | LineKind::Item(margin) | LineKind::Comment(margin)
                if text::is_blank(&line[margin..]) =>
            {
                Shape::new(Region::Blank, margin)
            }
            LineKind::Words(margin) => Shape::new(Region::Prose, margin).flowing(flows(Region::Prose, margin)),
            LineKind::Comment(margin) => Shape::new(Region::Comment, margin).flowing(flows(Region::Comment, margin)),
            LineKind::Item(margin) => Shape::new(Region::Prose, margin),
            LineKind::Title(level, text) => {
                self.reading.titles.push(Title { line: at + 1, level, text: text.trim().to_str_lossy().into() });
                Shape::new(Region::Heading, 0)
            }
            LineKind::Underline => Shape::new(Region::Heading, 0),
            LineKind::Verbatim => {
                let continues = !before.ends_with(b"|") && code::goes_on(before, line.trim_ascii_start());
                Shape { continues, ..Shape::new(Region::Verbatim, 0) }
            }
        }
    }
}

/// Whether a line of reStructuredText goes on with an `item`: below its text, or anywhere further in if it has no bullet.
fn hangs(line: &[u8], item: &[u8], bullet: usize) -> bool {
    match bullet {
        0 => margin::indent(line) > margin::indent(item),
        _ => margin::indent_len(line) == bullet + margin::indent_len(&item[bullet..]),
    }
}

/// The number of `mark`s that start a line such as `## Title`, and what follows them.
pub(super) fn marked_title(line: &[u8], mark: u8) -> Option<(usize, &[u8])> {
    let level = line.iter().take_while(|&&byte| byte == mark).count();
    line[level..].strip_prefix(b" ").filter(|_| level > 0).map(|text| (level, text))
}
