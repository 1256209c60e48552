//! Any PDF is read or refused, and other bytes are always a difference.
#![no_main]

use blockdiff::{FilePair, Input, Options};
use blockdiff_fuzz::Case;

/// A file around a page's instructions and the entries of its font, so that the fuzzer need not find the frame.
/// It has no table of objects, which the reader then rebuilds.
fn framed(instructions: &[u8], font: &[u8]) -> Vec<u8> {
    let start = b"%PDF-1.7\n1 0 obj << /Type /Catalog /Pages << /Kids [2 0 R 2 0 R] >> >> endobj\n\
        2 0 obj << /Contents 3 0 R /Resources << /Font << /F 4 0 R >> >> >> endobj\n\
        3 0 obj << /Length 0 >> stream\nBT /F 10 Tf ";
    [start, instructions, b"\nendstream endobj\n4 0 obj << ", font, b" >> endobj\n%%EOF\n"].concat()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(case) = Case::of(data) else { return };
    let [old, new] = match case.has(0) {
        true => [framed(case.old, case.new), framed(case.new, case.old)],
        false => [case.old, case.new].map(|bytes| [b"%PDF-", bytes].concat()),
    };
    let input = |bytes| Input::new("a.pdf", bytes).with_documents_read(true).with_figures_skipped(case.has(1));
    let Ok(pair) = FilePair::new(input(&old), input(&new)) else { return };
    let pairs = [pair];
    let script = blockdiff::compare(&pairs, &Options::default()).unwrap();
    assert_eq!(script.differs(), old != new);
});
