//! Compares two Word files and writes the tracked changes, before they are checked.

use super::check::ExpectedContent;
use super::plan::{self, SharedTexts};
use super::signature::AuthorAndDate;
use super::write::{self, WriteJob};
use super::{import, inherited};
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::layout::{Layout, Purpose};
use crate::input::manuscript::package::Package;
use crate::input::manuscript::word::file::WordFile;
use crate::input::manuscript::word::reader;
use crate::input::manuscript::word::revisions::Resolution;
use crate::pair::{Pair, Side};
use crate::{Error, FilePair, Ignore, Input, Options};

pub struct TrackingRequest<'a> {
    pub names: Pair<&'a [u8]>,
    pub docx: Pair<&'a [u8]>,
    pub options: &'a Options,
    pub signature: AuthorAndDate,
    /// False if only one of them ever was a Word file. Then only headings, lists and emphasis can be compared.
    pub compares_all_formatting: bool,
    pub keeps_tracked: bool,
}

/// The result before its check. It holds none of the trees that it was made from, so that the check has their memory.
pub struct UncheckedFile {
    pub bytes: Vec<u8>,
    pub expected: Pair<ExpectedContent>,
    /// What gives each version back.
    pub resolutions: Pair<Resolution>,
    pub tracks_anything: bool,
    /// Whether a version's own tracked changes were accepted.
    pub were_accepted: Pair<bool>,
    pub had_macros: bool,
}

impl TrackingRequest<'_> {
    pub fn write(&self) -> Result<UncheckedFile, Error> {
        let (files, were_accepted) = self.open()?;
        let parsed = self.each_side(|side| files[side].parse())?;
        let mut manuscripts = self.each_side(|side| reader::read(&parsed[side]))?;
        let layouts = Pair::from_fn(|side| Layout::of(&mut manuscripts[side], Purpose::Tracking));
        let expected = self.each_side(|side| match side {
            Side::New if self.keeps_tracked => ExpectedContent::read(self.docx.new, &Resolution::Accept),
            _ => Ok(ExpectedContent::of(&parsed[side], &manuscripts[side], &layouts[side])),
        })?;

        let inputs = Pair::from_fn(|side| {
            let input = Input::new(self.names[side], layouts[side].text.as_bytes());
            input.with_forced_text(true).with_paragraphs(layouts[side].first_lines())
        });
        let pairs = [FilePair::new(inputs.old, inputs.new)?];
        // Rejecting must give the old text, so nothing can be ignored.
        let options = Options { ignore: Ignore::default(), ignore_matching: None, ..self.options.clone() };
        let script = crate::compare(&pairs, &options)?;
        let shared = SharedTexts::new(script.file(0), layouts.as_ref().map(|layout| &*layout.text));
        plan::identify_boxes(&mut manuscripts, &shared);

        let job = WriteJob {
            files: parsed.as_ref(),
            manuscripts: manuscripts.as_ref(),
            shared: &shared,
            compares_all_formatting: self.compares_all_formatting,
            signature: &self.signature,
        };
        let mut written = write::write(&job).map_err(|fault| fault.in_file(self.names.old))?;
        let in_new = |fault: ManuscriptFault| fault.in_file(self.names.new);
        let had_macros = import::as_plain_document(&parsed.new, &mut written.changes).map_err(in_new)?;
        Ok(UncheckedFile {
            bytes: written.changes.pack(Some(files.as_ref().map(|file| file.package.clone()))).map_err(in_new)?,
            expected,
            resolutions: Pair::new(Resolution::AcceptOnly(written.inherited), Resolution::Accept),
            tracks_anything: written.tracks_anything,
            were_accepted,
            had_macros,
        })
    }

    /// The two files as they are compared, and whether tracked changes were accepted in each to that end.
    fn open(&self) -> Result<(Pair<WordFile<'_>>, Pair<bool>), Error> {
        let Pair { old, mut new } = self.each_side(|side| WordFile::open(Package::open(self.docx[side])?))?;
        let accepted = |file, side: Side| {
            WordFile::resolved(file, &Resolution::Accept).map_err(|fault| fault.in_file(self.names[side]))
        };
        if !self.keeps_tracked {
            let files = Pair::new(accepted(old, Side::Old)?, accepted(new, Side::New)?);
            let were_accepted = files.as_ref().map(|file| file.parts.iter().any(|part| part.is_resolved));
            return Ok((files, were_accepted));
        }
        let both = Pair::new(&old, &new);
        let parsed = self.each_side(|side| both[side].parse())?;
        let were_accepted = Pair::new(inherited::are_any_resolved(parsed.as_ref()), false);
        let inherited = inherited::ids(parsed.as_ref());
        drop(parsed);
        new.pending = Resolution::AcceptOnly(inherited);
        Ok((Pair::new(accepted(old, Side::Old)?, new), were_accepted))
    }

    fn each_side<T>(&self, mut make: impl FnMut(Side) -> Result<T, ManuscriptFault>) -> Result<Pair<T>, Error> {
        let mut made = |side| make(side).map_err(|fault| fault.in_file(self.names[side]));
        Ok(Pair::new(made(Side::Old)?, made(Side::New)?))
    }
}
