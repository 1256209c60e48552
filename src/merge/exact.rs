//! The exact script between two texts that are already decoded, and whose type is known.

use crate::input::Form;
use crate::structure::Language;
use crate::{Encoding, Error, FilePair, Input, Options, Script, compare};

/// Two texts in the form that a script borrows.
pub(super) struct ExactPair<'a>([FilePair<'a>; 1]);

impl<'a> ExactPair<'a> {
    pub fn new(old: &'a [u8], new: &'a [u8]) -> Result<Self, Error> {
        let as_utf8 =
            |text| Input::new("", text).with_forced_text(true).with_encoding(Some(Encoding(encoding_rs::UTF_8)));
        Ok(ExactPair([FilePair::new(as_utf8(old), as_utf8(new))?]))
    }

    /// Whether a script's offsets count the very bytes that were given. Stray ones can make a text pass for UTF-16.
    pub fn is_read_as_given(&self) -> bool {
        self.0[0].documents.all(|document| document.form == Form::Utf8)
    }

    pub fn script(&'a self, language: &'static Language) -> Result<Script<'a>, Error> {
        compare::exact_as(&self.0, Some(language), &Options::default())
    }

    pub fn script_without_moves(&'a self, language: &'static Language) -> Result<Script<'a>, Error> {
        compare::exact_as(&self.0, Some(language), &Options { find_moves: false, ..Options::default() })
    }

    /// Whether they differ only in where their lines break.
    pub fn is_only_rewrapped(&'a self, language: &'static Language) -> Result<bool, Error> {
        let mut options = Options { find_moves: false, ..Options::default() };
        options.ignore.wrap = true;
        Ok(!compare::judged(compare::exact_as(&self.0, Some(language), &options)?).differs())
    }
}
