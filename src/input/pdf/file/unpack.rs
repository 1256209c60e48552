//! Unpacks streams.

use std::io::Read;

use flate2::bufread::ZlibDecoder;
use pdfboss_core::filters::decode_stream;
use pdfboss_core::parser::Resolve;
use pdfboss_core::{Object, Stream};

use super::budget::WorkBudget;
use crate::input::pdf::fault::Limit;

/// The filters that are made for other data than pictures.
const FILTERS: [&str; 11] = [
    "FlateDecode",
    "Fl",
    "LZWDecode",
    "LZW",
    "ASCII85Decode",
    "A85",
    "ASCIIHexDecode",
    "AHx",
    "RunLengthDecode",
    "RL",
    "Crypt",
];
/// No producer chains more: one filter decrypts, one undoes an ASCII form, and one unpacks.
const MAX_FILTERS: usize = 3;

/// The data of a stream. Of a damaged one it gives what can be saved, and notes the damage.
pub(super) fn unpack(
    stream: &Stream,
    objects: &dyn Resolve,
    budget: &WorkBudget,
    room: usize,
) -> Result<Vec<u8>, Limit> {
    budget.check()?;
    let filters = filters(stream, objects);
    let Unpacked { data, is_whole } = undo_filters(stream, &filters, objects, room);
    if data.len() > room {
        return Err(budget.refuse(Limit::PageBytes));
    }
    if !is_whole {
        budget.note_damage();
        // A failure may have come after much work.
        budget.spend(if filters.len() > 1 { Limit::PAGE_BYTES } else { stream.data.len() })?;
    }
    budget.spend(data.len())?;
    Ok(data)
}

fn filters(stream: &Stream, objects: &dyn Resolve) -> Vec<String> {
    let direct = |object: &Object| match object {
        Object::Ref(reference) => objects.resolve_ref(*reference).unwrap_or(Object::Null),
        _ => object.clone(),
    };
    let name = |object: Object| object.as_name().map(|name| name.0.clone()).unwrap_or_default();
    match stream.dict.get("Filter").map(direct) {
        None | Some(Object::Null) => Vec::new(),
        Some(Object::Array(filters)) => filters.iter().map(direct).map(name).collect(),
        Some(filter) => vec![name(filter)],
    }
}

#[derive(Default)]
struct Unpacked {
    data: Vec<u8>,
    is_whole: bool,
}

/// Deflated data, which is the usual kind, is cut off as soon as there is more than `room`.
fn undo_filters(stream: &Stream, filters: &[String], objects: &dyn Resolve, room: usize) -> Unpacked {
    if filters.len() > MAX_FILTERS || !filters.iter().all(|filter| FILTERS.contains(&&filter[..])) {
        return Unpacked::default();
    }
    if filters != ["FlateDecode"] {
        return decode(stream, objects);
    }
    let mut data = Vec::new();
    if ZlibDecoder::new(&stream.data[..]).take(room as u64 + 1).read_to_end(&mut data).is_err() {
        // pdfboss gives what it can of deflated data that is broken, and does not tell.
        let saved = decode(stream, objects);
        return Unpacked { is_whole: saved.is_whole && stream.data.trim_ascii().is_empty(), ..saved };
    }
    // Only pdfboss undoes a predictor, and the size is now known to be safe for it.
    let may_have_predictor = stream.dict.get("DecodeParms").is_some();
    if may_have_predictor && data.len() <= room { decode(stream, objects) } else { Unpacked { data, is_whole: true } }
}

fn decode(stream: &Stream, objects: &dyn Resolve) -> Unpacked {
    decode_stream(stream, objects).map(|data| Unpacked { data, is_whole: true }).unwrap_or_default()
}
