//! The exact script between two texts that are already decoded, and whose type is known.

use crate::pair::Pair;
use crate::structure::Language;
use crate::{Encoding, Error, FilePair, Input, Options, Script, compare};

/// What a script borrows.
pub(super) struct Texts<'a>([FilePair<'a>; 1]);

impl<'a> Texts<'a> {
    pub fn new(old: &'a [u8], new: &'a [u8]) -> Result<Self, Error> {
        let as_it_is =
            |text| Input::new("", text).with_forced_text(true).with_encoding(Some(Encoding(encoding_rs::UTF_8)));
        Ok(Texts([FilePair::new(as_it_is(old), as_it_is(new))?]))
    }

    /// Whether a script's offsets count these very bytes. Stray ones can make a text pass for UTF-16.
    pub fn are_verbatim(&self) -> bool {
        self.0[0].texts() == Pair::from_fn(|side| self.0[0].documents[side].bytes)
    }

    pub fn script(&'a self, language: &'static Language, finds_moves: bool) -> Result<Script<'a>, Error> {
        let options = Options { find_moves: finds_moves, ..Options::default() };
        compare::exact_as(&self.0, Some(language), &options)
    }

    /// Whether they differ only in where their lines break.
    pub fn are_rewrapped(&'a self, language: &'static Language) -> Result<bool, Error> {
        let mut options = Options { find_moves: false, ..Options::default() };
        options.ignore.wrap = true;
        Ok(!compare::judged(compare::exact_as(&self.0, Some(language), &options)?).differs())
    }
}
