//! The bytes of a file, mapped or read.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use anyhow::{Context, Result, bail};
use blockdiff::MAX_INPUT_BYTES;
use memmap2::{Mmap, MmapOptions};

use super::allocator;

pub const NULL_DEVICE: &str = "/dev/null";
/// Below this size, reading is as fast as mapping.
const MIN_MAPPED: u64 = 256 * 1024;
/// A pipe's size is unknown, so its buffer starts at this size and doubles.
const FIRST_READ: usize = 8 * 1024;

pub enum FileContent {
    Mapped(Mmap),
    Read(Vec<u8>),
}

impl Deref for FileContent {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            FileContent::Mapped(map) => map,
            FileContent::Read(bytes) => bytes,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Loader {
    pub may_map: bool,
    /// The most that is read into memory.
    pub limit: usize,
}

impl Loader {
    pub fn new(no_mmap: bool) -> Self {
        Loader { may_map: !no_mmap, limit: MAX_INPUT_BYTES }
    }

    /// An operand, where `-` is standard input.
    pub fn operand(&self, path: &Path) -> Result<FileContent> {
        if is_stdin(path) { self.read(io::stdin().lock(), 0).context("standard input") } else { self.file(path) }
    }

    pub fn file(&self, path: &Path) -> Result<FileContent> {
        self.open(path).with_context(|| shown(path))
    }

    fn open(&self, path: &Path) -> Result<FileContent> {
        // Git and scripts use this name on every system.
        if path == Path::new(NULL_DEVICE) {
            return Ok(FileContent::Read(Vec::new()));
        }
        let file = File::open(path).map_err(plain)?;
        let metadata = file.metadata().map_err(plain)?;
        if self.may_map && metadata.is_file() && metadata.len() >= MIN_MAPPED {
            let mut options = MmapOptions::new();
            if metadata.len() <= self.limit as u64 {
                options.populate();
            }
            // SAFETY: the map is read-only and lives as long as its bytes are used. It is sound only
            // while no other process rewrites or truncates the file, which cannot be enforced;
            // `--no-mmap` is for files where that may happen.
            if let Ok(map) = unsafe { options.map(&file) } {
                return Ok(FileContent::Mapped(map));
            }
        }
        self.read(file, metadata.len().try_into().unwrap_or(usize::MAX))
    }

    /// All of a `source`, whose `size` is 0 if it is not known.
    pub fn read(&self, mut source: impl Read, size: usize) -> Result<FileContent> {
        let mut bytes = Vec::new();
        // One byte more than the size shows that the end has come.
        let mut room = if size == 0 { FIRST_READ } else { size.saturating_add(1) };
        while bytes.len().max(size) <= self.limit {
            room = room.min(self.limit + 1 - bytes.len());
            if allocator::try_reserve(&mut bytes, room).is_err() {
                bail!(
                    "too large for the memory that is free, after {} MiB; the limit is {} MiB",
                    bytes.len() >> 20,
                    self.limit >> 20
                );
            }
            if source.by_ref().take(room as u64).read_to_end(&mut bytes).map_err(plain)? < room {
                return Ok(FileContent::Read(bytes));
            }
            room = bytes.len();
        }
        bail!("too large: the limit is {} MiB", self.limit >> 20)
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn bytes_of(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

pub fn shown(path: &Path) -> String {
    blockdiff::printable(bytes_of(path))
}

/// The system's words for an error, without its number.
pub fn plain(error: io::Error) -> anyhow::Error {
    let words = error.to_string();
    anyhow::Error::msg(words.split(" (os error").next().unwrap_or(&words).to_owned())
}
