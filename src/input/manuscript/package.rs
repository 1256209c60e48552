//! The zip archive around a document, unpacked in memory and within limits.

use std::io::{Cursor, Read};

use foldhash::HashMap;
use zip::ZipArchive;

use super::fault::ManuscriptFault;
use super::xml::Allowance;

/// For the whole archive, by the sizes that it states. Only its XML, and pictures for a page, are unpacked.
const MAX_UNPACKED_BYTES: u128 = 1 << 30;

#[derive(Clone)]
pub(crate) struct Package<'a> {
    pub archive: ZipArchive<Cursor<&'a [u8]>>,
    /// By lower-case name, as Word pays no heed to case.
    indices: HashMap<String, usize>,
    pub allowance: Allowance,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, ManuscriptFault> {
        let archive =
            ZipArchive::new(Cursor::new(bytes)).map_err(|error| ManuscriptFault::damaged("archive", error))?;
        let entry = |index| Some((archive.name_for_index(index)?.ok()?.replace('\\', "/").to_lowercase(), index));
        let indices = (0..archive.len()).filter_map(entry).collect();
        Ok(Package { archive, indices, allowance: Allowance::default() })
    }

    pub fn check_size(&self) -> Result<(), ManuscriptFault> {
        let entries = (0..self.archive.len()).filter_map(|index| self.archive.by_index_data(index).ok());
        let unpacked: u128 = entries.map(|entry| u128::from(entry.size().max(entry.compressed_size()))).sum();
        if unpacked > MAX_UNPACKED_BYTES {
            return Err(ManuscriptFault::OverLimit(format!(
                "it unpacks to more than {} MiB",
                MAX_UNPACKED_BYTES >> 20
            )));
        }
        Ok(())
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(&name.to_lowercase()).copied()
    }

    /// Tells one content from another by its checksum and size, without unpacking it.
    pub fn fingerprint(&self, name: &str) -> Option<u64> {
        let entry = self.archive.by_index_data(self.index(name)?).ok()?;
        Some(entry.size() << 32 | u64::from(entry.crc32()))
    }

    /// The text of a part, if there is one of that name.
    pub fn text(&mut self, name: &str) -> Result<Option<String>, ManuscriptFault> {
        let Some(bytes) = self.bytes(name)? else { return Ok(None) };
        decode(bytes).map(Some).ok_or_else(|| ManuscriptFault::damaged(name, "neither UTF-8 nor UTF-16"))
    }

    /// The content of a part, if there is one of that name.
    pub fn bytes(&mut self, name: &str) -> Result<Option<Vec<u8>>, ManuscriptFault> {
        let Some(index) = self.index(name) else { return Ok(None) };
        if self.archive.by_index_data(index).is_ok_and(|entry| entry.encrypted()) {
            return Err(ManuscriptFault::Encrypted);
        }
        let entry = self.archive.by_index(index).map_err(|error| ManuscriptFault::damaged(name, error))?;
        let size = entry.size();
        self.allowance.spend_bytes(size)?;
        let mut bytes = Vec::with_capacity(size as usize + 1);
        entry.take(size + 1).read_to_end(&mut bytes).map_err(|error| ManuscriptFault::damaged(name, error))?;
        if bytes.len() as u64 != size {
            return Err(ManuscriptFault::damaged(name, "its size is not the stated one"));
        }
        Ok(Some(bytes))
    }

    pub fn required_text(&mut self, name: &str) -> Result<String, ManuscriptFault> {
        self.text(name)?.ok_or_else(|| ManuscriptFault::damaged(name, "missing"))
    }
}

fn decode(bytes: Vec<u8>) -> Option<String> {
    let Some((encoding, mark)) = encoding_rs::Encoding::for_bom(&bytes) else { return String::from_utf8(bytes).ok() };
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?;
    // The declaration names an encoding that the text is no longer in.
    let body = text.strip_prefix("<?xml ").and_then(|rest| rest.split_once("?>")).map_or(&*text, |(_, body)| body);
    Some(format!("{}{body}", super::xml::DECLARATION))
}
