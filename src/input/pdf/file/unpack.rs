//! Unpacks streams.

use std::io::Read;

use flate2::bufread::ZlibDecoder;
use pdfboss_core::filters::decode_stream;
use pdfboss_core::parser::Resolve;
use pdfboss_core::{Object, Stream};

use super::budget::Budget;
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
pub(super) fn unpack(stream: &Stream, objects: &dyn Resolve, budget: &Budget, room: usize) -> Result<Vec<u8>, Limit> {
    budget.check()?;
    let filters = filters(stream, objects);
    let mut data = Vec::new();
    let is_whole = if filters.len() > MAX_FILTERS || !filters.iter().all(|filter| FILTERS.contains(&&filter[..])) {
        false
    } else if filters == ["FlateDecode"] && inflate(&stream.data, room, &mut data) {
        let is_predicted = stream.dict.get("DecodeParms").is_some() && data.len() <= room;
        !is_predicted || decode(stream, objects, &mut data)
    } else {
        // pdfboss gives what it can of deflated data that is broken, and does not tell.
        decode(stream, objects, &mut data) && (filters != ["FlateDecode"] || stream.data.trim_ascii().is_empty())
    };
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

/// Whether the data is sound. It stops as soon as there is more than `room`.
fn inflate(packed: &[u8], room: usize, data: &mut Vec<u8>) -> bool {
    ZlibDecoder::new(packed).take(room as u64 + 1).read_to_end(data).is_ok()
}

fn decode(stream: &Stream, objects: &dyn Resolve, data: &mut Vec<u8>) -> bool {
    let decoded = decode_stream(stream, objects);
    let is_sound = decoded.is_ok();
    *data = decoded.unwrap_or_default();
    is_sound
}
