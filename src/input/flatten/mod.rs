//! Joins the files of a LaTeX paper into one text, in reading order. TeX is never run.
//!
//! `joiner` follows the commands that name files. It finds each file through `paths`, asks `parts` how much of it to
//! take, and copies that to `output`. A file that is no LaTeX text is hashed, as one of the `attachments`.

mod attachments;
mod joiner;
mod output;
mod parts;
mod paths;

use std::collections::BTreeSet;
use std::io;

use bstr::ByteSlice;

use super::{Inclusion, Input, Numbering};
use crate::pair::{Pair, Side};
use crate::structure::latex::{Macros, Parser};
use crate::text::lines::LineIndex;
use crate::{Error, printable};
use attachments::Attachments;
use joiner::{Bibliography, Joiner};
use paths::FoundFile;

/// The files beside a paper's main file: on disk, in a revision, or anywhere else.
pub trait Folder {
    /// The content of a file. `path` is relative, has `/` between its parts, and no part that starts with a dot.
    ///
    /// # Errors
    /// [`NotFound`](io::ErrorKind::NotFound) if there is no such file. Any other error is told to the user. A link
    /// that leads out of the folder must be one.
    fn read(&self, path: &str) -> io::Result<Vec<u8>>;
}

/// One version of a paper's main file.
#[derive(Clone, Copy)]
pub struct MainFile<'a> {
    name: &'a [u8],
    file_name: &'a str,
    bytes: &'a [u8],
    folder: &'a dyn Folder,
}

impl<'a> MainFile<'a> {
    /// `name` is only shown. `file_name` is the one that it has in its `folder`.
    pub fn new(name: &'a [u8], file_name: &'a str, bytes: &'a [u8], folder: &'a dyn Folder) -> Self {
        MainFile { name, file_name, bytes, folder }
    }

    /// The bibliography that BibTeX wrote for it. Biblatex's is a database, and no text.
    fn bibliography(&self) -> Option<FoundFile> {
        let stem = self.file_name.rsplit_once('.').map_or(self.file_name, |(stem, _)| stem);
        let file = paths::read(self.folder, "", &format!("{stem}.bbl")).ok()?;
        file.bytes.contains_str("\\begin{thebibliography}").then_some(file)
    }
}

/// One version of a paper, as one text.
#[derive(Debug)]
pub(crate) struct Paper {
    pub name: Vec<u8>,
    pub text: Vec<u8>,
    inclusions: Vec<Inclusion>,
    lines: LineIndex,
    /// What the packages in its folder define.
    pub package_macros: Macros,
    attachments: Attachments,
}

impl Paper {
    /// The hash of the file that a command such as `\includegraphics` names, if it was found.
    pub fn hash_of_file(&self, written: &[u8]) -> Option<u64> {
        self.attachments.hash_of(written)
    }

    /// The real file and line of an offset, such as `v2/ch/intro.tex:7`. It is safe to print.
    pub fn place(&self, offset: usize) -> String {
        let line = self.lines.line_of(offset);
        let run = self.inclusions[..self.inclusions.partition_point(|run| run.line <= line)].last();
        let numbering = Numbering::Inclusions(run.into_iter().cloned().collect());
        let folder = &self.name[..self.name.rfind_byteset("/:").map_or(0, |last| last + 1)];
        let file = numbering.file(line).map_or_else(|| self.name.clone(), |file| [folder, file].concat());
        format!("{}:{}", printable(&file), numbering.number(line))
    }
}

/// The old and new version of a LaTeX paper, each with its includes and bibliography in their places.
#[derive(Debug)]
pub struct Papers {
    pub(crate) sides: Pair<Paper>,
    /// The paths of the figures, packages and other files that both use and that differ.
    changed_files: BTreeSet<String>,
    remarks: Vec<String>,
}

impl Papers {
    /// Follows `\input`, `\include`, `\subfile`, `\import` and their kin. One that cannot be followed stays as it is
    /// written, and gets a [remark](Self::remarks).
    ///
    /// # Errors
    /// If a paper is too large.
    pub fn flatten(old: MainFile, new: MainFile) -> Result<Self, Error> {
        let mains = Pair::new(old, new);
        let found = mains.map(|main| main.bibliography());
        // A bibliography is often not kept with an old version. It would be false to show all of it as new, so both
        // sides then get the new one.
        let is_compared = found.all(Option::is_some);
        let files = Pair::new(if is_compared { &found.old } else { &found.new }, &found.new);
        let bibliographies = files.map(|file| file.as_ref().map(|file| Bibliography { file, is_compared }));

        let mut remarks = Vec::new();
        let old = Joiner::new(old, bibliographies.old, &mut remarks).join()?;
        let new = Joiner::new(new, bibliographies.new, &mut remarks).join()?;
        for side in Side::BOTH {
            if found[side].is_none() && found[side.other()].is_some() {
                let name = printable(mains[side].name);
                remarks.push(format!("the bibliography is not compared, as {name} has no .bbl"));
            }
        }
        let mut seen = BTreeSet::new();
        remarks.retain(|remark| seen.insert(remark.clone()));
        let changed_files = old.attachments.differences(&new.attachments);
        Ok(Papers { sides: Pair::new(old, new), changed_files, remarks })
    }

    /// The old and the new text, which know the real file and line of each of their lines.
    pub fn inputs(&self) -> [Input<'_>; 2] {
        Side::BOTH.map(|side| {
            let paper = &self.sides[side];
            Input::new(&paper.name[..], &paper.text).with_inclusions(paper.inclusions.clone())
        })
    }

    /// Whether the texts differ, or any file that both use.
    pub fn differ(&self) -> bool {
        self.sides.old.text != self.sides.new.text || !self.changed_files.is_empty()
    }

    /// The differences that the texts do not show, such as `fig/map.pdf differs`.
    pub fn differences(&self) -> impl Iterator<Item = String> {
        self.changed_files.iter().map(|path| format!("{path} differs"))
    }

    /// What was not compared, and why.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// Whether a text of LaTeX includes others, which only [`flatten`](Self::flatten) compares.
    pub fn has_includes(text: &[u8]) -> bool {
        let mut has_includes = false;
        for node in Parser::new(text, Macros::default()) {
            node.for_each(&mut |node| has_includes |= joiner::includes_text(node));
        }
        has_includes
    }
}
