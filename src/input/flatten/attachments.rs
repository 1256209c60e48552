//! The files that a paper uses without their text becoming part of it: figures, listings, packages and databases.

use std::collections::{BTreeMap, BTreeSet};

use super::paths::FoundFile;
use crate::structure::latex::{NodeKind, TexNode, TexRole};
use crate::token;

/// In the order in which pdfTeX tries them.
const FIGURE_SUFFIXES: &[&str] = &["", ".pdf", ".png", ".jpg", ".jpeg", ".eps", ".PDF", ".PNG", ".JPG", ".svg", ".tex"];

#[derive(Debug, Default)]
pub(super) struct Attachments {
    /// The hash of each file, by its path.
    hashes: BTreeMap<String, u64>,
    /// The path for each name that the joined text uses.
    paths: BTreeMap<Vec<u8>, String>,
}

impl Attachments {
    pub fn add(&mut self, written: &[u8], file: &FoundFile) {
        self.hashes.insert(file.path.clone(), token::hash(&file.bytes));
        self.paths.insert(written.into(), file.path.clone());
    }

    pub fn hash_of(&self, written: &[u8]) -> Option<u64> {
        self.hashes.get(self.paths.get(written)?).copied()
    }

    /// The paths that both have, with different content. That only one has a file shows in the text.
    pub fn differences(&self, other: &Attachments) -> BTreeSet<String> {
        let differs = |(path, hash): &(&String, &u64)| other.hashes.get(*path).is_some_and(|other| other != *hash);
        self.hashes.iter().filter(differs).map(|(path, _)| path.clone()).collect()
    }
}

/// If a command's last argument names such files, the suffixes that they may have.
pub(super) fn suffixes(command: &TexNode) -> Option<&'static [&'static str]> {
    Some(match (command.kind, command.name) {
        (NodeKind::Command(TexRole::Graphic), _) => FIGURE_SUFFIXES,
        (NodeKind::Command(_), b"usepackage" | b"RequirePackage") => &[".sty"],
        (NodeKind::Command(_), b"documentclass") => &[".cls"],
        (NodeKind::Command(_), b"bibliographystyle") => &[".bst"],
        (NodeKind::Command(_), b"bibliography" | b"addbibresource") => &[".bib", ""],
        (
            NodeKind::Command(_),
            b"lstinputlisting" | b"verbatiminput" | b"VerbatimInput" | b"inputminted" | b"includepdf",
        ) => &["", ".pdf"],
        _ => return None,
    })
}
