//! LaTeX papers: reading them, and writing them marked up.

#[cfg(unix)]
mod compiling;
#[cfg(unix)]
mod flattening;
mod marking;
mod properties;
mod reading;

use std::io;

use blockdiff::render::latex::{MarkedPaper, Marking};
use blockdiff::{Error, Folder, MainFile, Options, Papers};

/// Files by their paths.
struct Files<'a>(&'a [(&'a str, &'a str)]);

impl Folder for Files<'_> {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let found = self.0.iter().find(|(name, _)| *name == path);
        found.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }
}

fn document(preamble: &str, body: &str) -> String {
    format!("\\documentclass{{article}}\n{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n")
}

fn mark(old: &str, new: &str, marking: &Marking) -> Result<MarkedPaper, Error> {
    let main = |name, text| MainFile::new(name, "main.tex", text, &Files(&[]));
    let papers = Papers::flatten(main(b"old.tex", old.as_bytes()), main(b"new.tex", new.as_bytes()))?;
    MarkedPaper::new(&papers, &Options::default(), marking)
}

/// What stands between `\begin{document}` and `\end{document}`, without the line of the first.
fn body_of(paper: &MarkedPaper) -> String {
    let text = str::from_utf8(paper.bytes()).unwrap();
    let (_, body) = text.split_once("\\begin{document}").unwrap().1.split_once('\n').unwrap();
    body.strip_suffix("\\end{document}\n").unwrap().trim_end().to_owned()
}
