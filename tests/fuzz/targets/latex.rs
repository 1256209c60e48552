//! Any bytes can be read as LaTeX, and marking a paper only adds to its new text.
#![no_main]

use std::io;

use blockdiff::render::latex::{MarkedPaper, Marking};
use blockdiff::render::{self, Style};
use blockdiff::{FilePair, Folder, MainFile, Options, Papers};
use blockdiff_fuzz::Case;

/// It holds one file, `a.tex`.
struct OneFile<'a>(&'a [u8]);

impl Folder for OneFile<'_> {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        assert!(!path.starts_with('/') && path.split('/').all(|part| !part.starts_with('.')), "{path}");
        if path == "a.tex" { Ok(self.0.into()) } else { Err(io::ErrorKind::NotFound.into()) }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(case) = Case::of(data) else { return };
    let start = if case.has(0) { &b""[..] } else { b"\\begin{document}\n" };
    let [old, new] = [case.old, case.new].map(|body| [start, body].concat());
    let folder = OneFile(case.old);
    let main = |text| MainFile::new(b"main.tex", "main.tex", text, &folder);
    let papers = Papers::flatten(main(&old), main(&new)).unwrap();

    let [old, new] = papers.inputs().map(|input| input.with_forced_text(true));
    let pairs = [FilePair::new(old, new).unwrap()];
    let script = blockdiff::compare(&pairs, &Options::default()).unwrap();
    render::summary(&script, &Style::default(), &mut io::sink()).unwrap();

    let mut marking = Marking::default();
    marking.hides_deleted = case.has(1);
    marking.adds_summary = case.has(2);
    let Ok(marked) = MarkedPaper::new(&papers, &Options::default(), &marking) else { return };
    if !Papers::has_includes(case.new) && papers.remarks().is_empty() {
        let mut rest = marked.bytes().iter();
        assert!(case.new.iter().all(|byte| rest.any(|other| other == byte)));
    }
});
