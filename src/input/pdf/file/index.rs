//! Finds where each object of a file lies.

use bstr::ByteSlice;
use foldhash::HashSet;
use pdfboss_core::Object;
use pdfboss_core::parser::{NoResolve, Parser};
use pdfboss_core::xref::{self, Xref, XrefSectionInfo};

use super::budget::WorkBudget;
use super::unpack::unpack;
use crate::input::pdf::fault::{Limit, PdfFault};

pub(super) struct ObjectIndex {
    pub table: Xref,
    /// Whether the file's own table was of no use, so that its objects had to be searched for.
    pub is_rebuilt: bool,
}

impl ObjectIndex {
    pub fn of(bytes: &[u8], budget: &WorkBudget) -> Result<Self, PdfFault> {
        if is_cut_off(bytes) {
            return Err(PdfFault::Damaged("it is cut off"));
        }
        if let Some(table) = stated(bytes, budget)?.filter(|table| table.trailer.get("Root").is_some()) {
            return Ok(ObjectIndex { table, is_rebuilt: false });
        }
        // The search may read to the end of the file from each of these words.
        const MAX_SEARCHED_BYTES: u64 = 1 << 32;
        let starts = bytes.find_iter("obj").count() + bytes.find_iter("trailer").count();
        let searched = starts as u64 * bytes.len() as u64;
        let table = (searched <= MAX_SEARCHED_BYTES).then(|| xref::load_xref(bytes).ok()).flatten();
        Ok(ObjectIndex { table: table.ok_or(PdfFault::Damaged("its table of objects is broken"))?, is_rebuilt: true })
    }
}

/// A file that was saved several times has an end mark for each. Cut short, it would pass for an earlier version.
fn is_cut_off(bytes: &[u8]) -> bool {
    bytes.rfind("%%EOF").is_none_or(|end| bytes[end..].contains_str(" obj"))
}

/// The table that the file states, in sections from the newest to the oldest.
fn stated(bytes: &[u8], budget: &WorkBudget) -> Result<Option<Xref>, Limit> {
    let mut table = Xref::default();
    let mut seen = HashSet::default();
    let mut next = xref::startxref(bytes);
    let within = |offset: Option<i64>| usize::try_from(offset?).ok().filter(|&offset| offset < bytes.len());
    while let Some(offset) = next.filter(|offset| !seen.contains(offset)) {
        seen.insert(offset);
        let Some(section) = section_at(bytes, offset, budget)? else { return Ok(None) };
        // Word lists as free the objects that only a second, packed section knows, so that one goes first.
        if let Some(offset) = within(section.xrefstm) {
            table.merge(section_at(bytes, offset, budget)?.map(|packed| packed.xref).unwrap_or_default());
        }
        next = within(section.prev);
        table.merge(section.xref);
        if table.len() > Limit::OBJECTS {
            return Err(Limit::Objects);
        }
    }
    Ok(Some(table))
}

fn section_at(bytes: &[u8], offset: usize, budget: &WorkBudget) -> Result<Option<XrefSectionInfo>, Limit> {
    check_section(bytes, offset, budget)?;
    let Ok(section) = xref::parse_section_at(bytes, offset) else { return Ok(None) };
    let end = section.trailer_span.unwrap_or(section.span).end as usize;
    budget.spend(end.saturating_sub(offset) + section.xref.len() * size_of::<xref::XrefEntry>())?;
    Ok(Some(section))
}

/// Refuses a packed section that lists too many objects, before pdfboss makes room for them.
fn check_section(bytes: &[u8], offset: usize, budget: &WorkBudget) -> Result<(), Limit> {
    let Ok((_, Object::Stream(stream))) = Parser::at(bytes, offset).parse_indirect(&NoResolve) else { return Ok(()) };
    let listed = match stream.dict.get_array("Index") {
        Some(ranges) => ranges.iter().skip(1).step_by(2).filter_map(Object::as_int).fold(0, add_count),
        None => stream.dict.get_int("Size").unwrap_or(0),
    };
    let unpacked = unpack(&stream, &NoResolve, budget, Limit::PAGE_BYTES)?;
    if listed.min(unpacked.len() as i64) > Limit::OBJECTS as i64 { Err(Limit::Objects) } else { Ok(()) }
}

fn add_count(sum: i64, count: i64) -> i64 {
    sum.saturating_add(count.max(0))
}
