//! What pdfboss gets to see while it reads one page: the drawing instructions, within limits and less what holds no
//! text.

use std::cell::RefCell;

use bstr::ByteSlice;
use foldhash::HashMap;
use pdfboss_core::lexer::{Lexer, RawToken, Token};
use pdfboss_core::{ObjRef, Object, ObjectSource, Stream};

use super::font_maps;
use super::objects::Objects;
use super::prepare::MAX_NAME;
use crate::input::pdf::fault::Limit;

/// Strokes only tell us of struck-out text, and a page with more than these has them from a plot.
const MAX_STROKES: usize = 2000;
/// The rules of a head and a foot, and the page's background, take no more.
const MAX_STROKES_OF_RULES: usize = 50;
/// A form that is drawn more often is the marker of a plot. pdfboss would spend its few thousand calls on it.
const MAX_CALLS: usize = 128;
/// pdfboss holds all the operands of an operator at once, each many times as large as in the file.
const MAX_OPERANDS: usize = 2 * Limit::PAGE_STRINGS;
/// Some producers save the graphics state for each line, and never restore it.
const MAX_SAVED_STATES: usize = 64 * Limit::DEPTH;
/// Longer properties of marked text are descriptions, which pdfboss copies for each string.
const MAX_PROPERTIES: usize = 512;
/// What pdfboss spends on a string, in bytes that could be read in that time.
const STRING_COST: usize = 32;

/// What a page has drawn so far, with its forms.
#[derive(Default)]
pub(super) struct PageCounts {
    unpacked: usize,
    strings: usize,
    text: usize,
    strokes: usize,
    /// Whether it paints any stroke or area.
    pub has_drawings: bool,
    /// Whether it has a picture or a form, or more strokes than its rules take.
    pub has_pictures: bool,
}

pub(super) struct PageSource<'a> {
    pub objects: &'a Objects<'a>,
    pub counts: RefCell<PageCounts>,
    /// The most bytes that the page may unpack to.
    pub room: usize,
}

impl PageSource<'_> {
    /// Unpacks a part of the page's own instructions, or those of a form.
    pub fn unpack(&self, stream: &Stream) -> Result<Vec<u8>, Limit> {
        let unpacked = self.counts.borrow().unpacked;
        let data = self.objects.unpack(stream, self.room - unpacked)?;
        self.counts.borrow_mut().unpacked += data.len();
        Ok(data)
    }

    /// The instructions without those that hold no text and would only cost time.
    pub fn filter(&self, instructions: &[u8]) -> Result<Vec<u8>, Limit> {
        let budget = &self.objects.budget;
        let counts = &mut *self.counts.borrow_mut();
        let strings = counts.strings;
        let mut filter =
            InstructionFilter { counts, calls: HashMap::default(), saved_states: 0, open_marks: 0, is_damaged: false };
        let kept = filter.filter(instructions).map_err(|limit| budget.refuse(limit))?;
        if filter.is_damaged {
            budget.note_damage();
        }
        budget.spend((counts.strings - strings) * STRING_COST)?;
        Ok(kept)
    }

    /// A font's program, or one of its maps.
    fn font_data(&self, stream: &Stream) -> Result<Vec<u8>, Limit> {
        let budget = &self.objects.budget;
        let stored = self.objects.unpack(stream, Limit::PAGE_BYTES)?;
        let stored_len = stored.len();
        let Some(data) = font_maps::bounded(stored) else {
            budget.note_damage();
            // A failure may have come after much work.
            budget.spend(font_maps::MAX_WORK)?;
            return Ok(Vec::new());
        };
        budget.spend(data.len().saturating_sub(stored_len))?;
        Ok(data)
    }
}

impl ObjectSource for PageSource<'_> {
    fn get(&self, reference: ObjRef) -> pdfboss_core::Result<Object> {
        self.objects.get(reference)
    }

    fn stream_data(&self, stream: &Stream) -> pdfboss_core::Result<Vec<u8>> {
        let subtype = self.objects.entry(&stream.dict, "Subtype");
        let data = if subtype.as_name().is_some_and(|subtype| subtype.0 == "Form") {
            self.unpack(stream).and_then(|instructions| self.filter(&instructions))
        } else if stream.dict.is_empty() {
            // Only the page's own instructions, which are filtered already, come without even a length.
            Ok(stream.data.clone())
        } else {
            self.font_data(stream)
        };
        data.map_err(|limit| pdfboss_core::Error::Other(limit.to_string()))
    }
}

/// Goes through the instructions of one page or form.
struct InstructionFilter<'a> {
    counts: &'a mut PageCounts,
    /// How often each form or picture has been drawn.
    calls: HashMap<Vec<u8>, usize>,
    saved_states: usize,
    open_marks: usize,
    is_damaged: bool,
}

impl InstructionFilter<'_> {
    fn filter(&mut self, instructions: &[u8]) -> Result<Vec<u8>, Limit> {
        let mut kept = Vec::new();
        let mut lexer = Lexer::new(instructions);
        let mut start = 0;
        let mut operands = 0;
        loop {
            match lexer.next_raw_token() {
                Ok(RawToken::Keyword(b"BI")) => {
                    self.counts.has_pictures = true;
                    lexer.seek(end_of_picture(instructions, lexer.pos()));
                    start = lexer.pos();
                }
                Ok(RawToken::Keyword(operator)) if !matches!(operator, b"true" | b"false" | b"null") => {
                    kept.extend_from_slice(self.kept(operator, &instructions[start..lexer.pos()])?);
                    kept.push(b'\n');
                    start = lexer.pos();
                    operands = 0;
                }
                Ok(RawToken::Owned(Token::LitString(string))) => self.count_string(string.len())?,
                Ok(RawToken::Hex(digits)) => self.count_string(digits.len() / 2)?,
                Ok(RawToken::Owned(Token::Eof)) => {
                    // Text whose operator never comes has been cut off.
                    self.is_damaged |= instructions[start..].contains(&b'(') && operands > 0;
                    return Ok(kept);
                }
                Ok(_) => {}
                Err(_) => {
                    self.is_damaged = true;
                    return Ok(kept);
                }
            }
            operands += usize::from(start != lexer.pos());
            if operands > MAX_OPERANDS {
                return Err(Limit::PageText);
            }
        }
    }

    fn count_string(&mut self, length: usize) -> Result<(), Limit> {
        self.counts.strings += 1;
        self.counts.text += length;
        let fits = self.counts.strings <= Limit::PAGE_STRINGS && self.counts.text <= Limit::PAGE_TEXT;
        if fits { Ok(()) } else { Err(Limit::PageText) }
    }

    /// What stays of an instruction, which is its operands and then its operator.
    fn kept<'a>(&mut self, operator: &[u8], instruction: &'a [u8]) -> Result<&'a [u8], Limit> {
        let mut is_kept = true;
        match operator {
            // Save and restore the graphics state.
            b"q" => self.saved_states += 1,
            b"Q" => self.saved_states = self.saved_states.saturating_sub(1),
            // Begin and end marked content.
            b"BMC" | b"BDC" => self.open_marks += 1,
            b"EMC" => self.open_marks = self.open_marks.saturating_sub(1),
            // Add to a path.
            b"m" | b"l" | b"c" | b"v" | b"y" | b"h" | b"re" => {
                self.counts.strokes += 1;
                self.counts.has_pictures |= self.counts.strokes > MAX_STROKES_OF_RULES;
                is_kept = self.counts.strokes <= MAX_STROKES;
            }
            // Paint a path or a shading.
            b"S" | b"s" | b"f" | b"F" | b"f*" | b"B" | b"B*" | b"b" | b"b*" | b"sh" => self.counts.has_drawings = true,
            // Draw a form or a picture.
            b"Do" => {
                self.counts.has_pictures = true;
                let calls = self.calls.entry(instruction.trim().to_vec()).or_default();
                *calls += 1;
                is_kept = *calls <= MAX_CALLS;
            }
            // Choose a font.
            b"Tf" => is_kept = instruction.trim().len() <= 2 * MAX_NAME,
            _ => {}
        }
        if self.saved_states > MAX_SAVED_STATES || self.open_marks > Limit::DEPTH {
            return Err(Limit::Depth);
        }
        if operator == b"BDC" && instruction.len() > MAX_PROPERTIES {
            return Ok(b"/Span BMC");
        }
        Ok(if is_kept { instruction } else { b"" })
    }
}

/// Where the instructions go on after a picture that stands among them. Its end mark may also occur in its data.
fn end_of_picture(instructions: &[u8], start: usize) -> usize {
    /// So many bytes of text after the mark are no accident.
    const PROBE: usize = 10;
    let is_end = |&end: &usize| {
        let after = &instructions[end..instructions.len().min(end + PROBE)];
        let is_text = after.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
        is_text && after.first().is_none_or(u8::is_ascii_whitespace)
    };
    let mut ends = instructions[start..].find_iter("EI").map(|mark| start + mark + "EI".len());
    ends.find(is_end).unwrap_or(instructions.len())
}
