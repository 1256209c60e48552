//! Standard input as a stream of patches, also if a Windows shell or editor has saved one in its own way.

use std::io::{self, BufRead, BufReader, Read};

use blockdiff::patch::Reader;
use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::cli::mode::Mode;

/// A first hunk is looked for within this many bytes, which is what a pipe's buffer holds.
const HEAD_BYTES: usize = 64 * 1024;

/// Waits for the first bytes. A patch with a byte-order mark becomes UTF-8 without one, and any other input is to
/// pass unchanged.
pub(super) fn reader(mode: &Mode) -> io::Result<Reader<Box<dyn Read + Send>>> {
    let mut input = BufReader::with_capacity(HEAD_BYTES, io::stdin());
    let head = input.fill_buf()?;
    if Encoding::for_bom(head).is_some_and(|(encoding, _)| encoding.decode(head).0.contains("\n@@ -")) {
        let decoded = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
        return Ok(Reader::new(Box::new(decoded)));
    }
    let reader: Reader<Box<dyn Read + Send>> = Reader::new(Box::new(input));
    // A proof, and what programs read, must not depend on timing.
    let is_for_reading = mode.format.is_for_people() && !mode.is_proof();
    Ok(if is_for_reading { reader.ending_commits_when(is_idle) } else { reader })
}

/// Whether nothing comes for a while. Git writes each commit out as it ends, and otherwise only full buffers, which
/// seldom end just where a hunk does.
#[cfg(unix)]
fn is_idle() -> bool {
    const PATIENCE_MILLISECONDS: i32 = 400;
    let mut wanted = libc::pollfd { fd: libc::STDIN_FILENO, events: libc::POLLIN, revents: 0 };
    // SAFETY: the pointer is to one valid entry.
    unsafe { libc::poll(&mut wanted, 1, PATIENCE_MILLISECONDS) == 0 }
}

#[cfg(not(unix))]
fn is_idle() -> bool {
    false
}
