//! Standard input as the bytes of a patch, also if a Windows shell or editor has saved that in its own way.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

/// A first hunk is looked for within this many bytes, which is what a pipe's buffer holds.
const HEAD_BYTES: usize = 64 * 1024;

/// A patch with a byte-order mark becomes UTF-8 without one. Any other input is to pass unchanged.
pub(super) fn standard_input() -> io::Result<Box<dyn Read + Send>> {
    let mut input = BufReader::with_capacity(HEAD_BYTES, io::stdin());
    let head = input.fill_buf()?;
    if Encoding::for_bom(head).is_some_and(|(encoding, _)| encoding.decode(head).0.contains("\n@@ -")) {
        return Ok(Box::new(DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input)));
    }
    Ok(Box::new(input))
}
