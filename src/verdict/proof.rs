//! The proof from the texts alone. Its tables are keyed by the bytes themselves, so no hash is taken on trust.

use std::collections::VecDeque;
use std::ops::Range;

use foldhash::HashMap;

use super::version::Version;
use super::{ignores_wrap, moves, wrap};
use crate::Options;
use crate::pair::{Pair, Side};
use crate::text::{self, lines};

pub(super) struct Proof<'a> {
    versions: &'a [Pair<Version<'a>>],
    options: &'a Options,
    /// The files whose old bytes are the new bytes of another.
    renames: Vec<Pair<usize>>,
    fates: Vec<Pair<Fate>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    /// It is absent, or the other version of its file accounts for it.
    Settled,
    Renamed,
    /// Its text must be found in other files.
    Open,
}

impl<'a> Proof<'a> {
    pub fn new(versions: &'a [Pair<Version<'a>>], options: &'a Options) -> Self {
        let fates = |file: &Pair<Version>| {
            let has_same_bytes = file.old.document.bytes == file.new.document.bytes && file.old.areas == file.new.areas;
            let is_identical = file.all(Version::exists) && has_same_bytes;
            file.as_ref().map(|version| if is_identical || !version.exists() { Fate::Settled } else { Fate::Open })
        };
        let mut proof = Proof { versions, options, renames: Vec::new(), fates: versions.iter().map(fates).collect() };
        if options.ignore.moves && versions.len() > 1 {
            proof.pair_renames();
        }
        for (file, fates) in versions.iter().zip(&mut proof.fates) {
            if fates.all(|&fate| fate == Fate::Open) && !file.old.is_opaque && is_same_text(file.as_ref(), options) {
                *fates = Pair::new(Fate::Settled, Fate::Settled);
            }
        }
        proof
    }

    fn pair_renames(&mut self) {
        let versions = self.versions;
        let open = |side: Side| {
            let files = (0..versions.len()).filter(|&file| self.fates[file][side] == Fate::Open);
            files.filter(|&file| versions[file][side].zone(versions[file][side].text.len()).is_none()).collect()
        };
        let open: Pair<Vec<usize>> = Pair::from_fn(open);
        let mut sources: HashMap<&[u8], VecDeque<usize>> = HashMap::default();
        open.old.iter().for_each(|&file| sources.entry(versions[file].old.document.bytes).or_default().push_back(file));
        for new in open.new {
            if let Some(old) = sources.get_mut(versions[new].new.document.bytes).and_then(VecDeque::pop_front) {
                (self.fates[old].old, self.fates[new].new) = (Fate::Renamed, Fate::Renamed);
                self.renames.push(Pair::new(old, new));
            }
        }
    }

    pub fn renames(&self) -> &[Pair<usize>] {
        &self.renames
    }

    pub fn is_renamed(&self, file: usize) -> bool {
        self.fates[file].any(|&fate| fate == Fate::Renamed)
    }

    /// Whether some `files`, which hold both ends of their renames, differ only as the options allow.
    pub fn holds(&self, files: &[usize]) -> bool {
        let open = Pair::from_fn(|side| {
            let open = files.iter().filter(|&&file| self.fates[file][side] == Fate::Open);
            open.map(|&file| &self.versions[file][side]).collect::<Vec<_>>()
        });
        if open.all(Vec::is_empty) {
            return true;
        }
        // Text that moved explains neither a binary file, nor one that came or went with no text in it.
        let has_text = |version: &Version| {
            let mut lines = lines::split(&version.text[version.whole()]);
            lines.any(|line| !text::is_blank(line) && !self.options.filters(line))
        };
        let is_unexplained = |&file: &usize| {
            let (versions, fates) = (&self.versions[file], self.fates[file]);
            Side::BOTH.into_iter().filter(|&side| fates[side] == Fate::Open).any(|side| {
                let is_lone = fates[side.other()] != Fate::Open;
                versions[side].is_opaque || (is_lone && !has_text(&versions[side]))
            })
        };
        if !self.options.ignore.moves || files.iter().any(is_unexplained) {
            return false;
        }
        match open.slices() {
            Pair { old: &[old], new: &[new] } => {
                let is_one_file = files.iter().any(|&file| self.fates[file].all(|&fate| fate == Fate::Open));
                let versions = Pair::new(old, new);
                !is_one_file && is_saved_alike(versions, self.options) && is_same_text(versions, self.options)
            }
            open => moves::are_reordered(open, self.options),
        }
    }
}

fn is_same_text(versions: Pair<&Version>, options: &Options) -> bool {
    let is_same = |(old, new): (&Range<usize>, &Range<usize>)| {
        wrap::is_same(versions, Pair::new(old.clone(), new.clone()), options.ignore, ignores_wrap(options))
    };
    let Pair { old, new } = versions.map(|version| &version.areas);
    (old.len() == new.len() && old.iter().zip(new).all(is_same))
        || (options.ignore.moves && moves::are_reordered(Pair::new(&[versions.old], &[versions.new]), options))
}

/// What the notes on its form would say of a file that kept its name.
fn is_saved_alike(versions: Pair<&Version>, options: &Options) -> bool {
    let forms = versions.map(|version| (version.encoding(version.whole()), version.line_end(1, options.ignore)));
    forms.old == forms.new && versions.old.oddities(options.ignore).eq(versions.new.oddities(options.ignore))
}
