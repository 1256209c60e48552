//! Whether anything differs that no flag ignores. docs/proofs.md says what that proves.
//!
//! Exit 0 must not rest on how well the texts were aligned. So there are two ways to it: a `proof` from the texts
//! alone, and else the script as a `certificate`, which is checked. The view then shows nothing, or else shows why.

mod certificate;
mod excerpts;
mod groups;
mod matching;
mod moves;
mod proof;
#[cfg(test)]
mod tests;
mod units;
mod version;
mod wrap;

use std::collections::BTreeMap;

use certificate::{Cause, Doubt};
use proof::Proof;
use version::Version;

use crate::align::Bytes;
use crate::pair::Pair;
use crate::script::{Change, Script};
use crate::{BlockKind, FileScript, Options, Unit};

/// What does not count, beside the edits that were silenced. It is empty unless a flag asks for it.
#[derive(Debug, Default)]
pub(crate) struct Verdict {
    /// For each block.
    is_hidden: Vec<bool>,
    /// For each file: its bytes went to another name or came from one, and all else is accounted for.
    is_renamed: Vec<bool>,
    /// For each file: only lines that `-I` matches end in another way.
    excuses_line_ends: Vec<bool>,
    /// For some files, why what would be ignored counts.
    doubts: BTreeMap<usize, Vec<String>>,
}

impl Verdict {
    /// Silences the edits of `script` that its options ignore.
    pub fn reach(script: &mut Script) -> Verdict {
        let asks_proof = script.options.ignore.moves || ignores_wrap(&script.options);
        if !asks_proof && script.options.ignore_matching.is_none() {
            return Verdict::default();
        }
        let mut verdict = Verdict {
            is_hidden: vec![false; script.blocks.len()],
            is_renamed: vec![false; script.pairs.len()],
            excuses_line_ends: script.files().map(matching::excuses_line_ends).collect(),
            doubts: BTreeMap::new(),
        };
        matching::silence(script, &mut verdict.is_hidden);
        if asks_proof {
            for (file, outcome) in verdict.judge(script).into_iter().enumerate() {
                match outcome {
                    Outcome::Proven => script.silence(file, .., |_| true),
                    Outcome::Checked => script.silence(file, .., |edit| edit.change == Change::Wrap),
                    Outcome::AsAligned => {}
                }
            }
        }
        verdict
    }

    pub fn hides(&self, block: usize) -> bool {
        self.is_hidden.get(block) == Some(&true)
    }

    pub fn is_renamed(&self, file: usize) -> bool {
        self.is_renamed.get(file) == Some(&true)
    }

    pub fn excuses_line_ends(&self, file: usize) -> bool {
        self.excuses_line_ends.get(file) == Some(&true)
    }

    pub fn doubts(&self, file: usize) -> impl Iterator<Item = String> {
        self.doubts.get(&file).into_iter().flatten().cloned()
    }

    fn judge(&mut self, script: &Script) -> Vec<Outcome> {
        let versions: Vec<Pair<Version>> = script.files().map(Version::both).collect();
        let proof = Proof::new(&versions, &script.options);
        let all: Vec<usize> = (0..versions.len()).collect();
        let is_proven = proof.holds(&all);
        let groups = if is_proven { vec![all] } else { groups::linked(script, proof.renames()) };
        let mut outcomes = vec![Outcome::AsAligned; versions.len()];
        for group in &groups {
            if is_proven || (groups.len() > 1 && proof.holds(group)) {
                for &file in group {
                    (outcomes[file], self.is_renamed[file]) = (Outcome::Proven, proof.is_renamed(file));
                    script.file(file).arrivals().for_each(|block| self.is_hidden[block] = true);
                }
            } else {
                self.certify(script, &versions, group, &mut outcomes);
            }
        }
        outcomes
    }

    /// Hides the moves and wraps of some files, but for those in doubt.
    fn certify(&mut self, script: &Script, versions: &[Pair<Version>], group: &[usize], outcomes: &mut [Outcome]) {
        let is_ignored =
            |&block: &usize| script.options.ignore.moves && script.blocks.get(block).kind == BlockKind::Move;
        let mut moves: Vec<usize> =
            group.iter().flat_map(|&file| script.file(file).arrivals()).filter(is_ignored).collect();
        moves.retain(|&block| !self.is_hidden[block]);
        moves.iter().for_each(|&block| self.is_hidden[block] = true);
        if ignores_wrap(&script.options) {
            group.iter().for_each(|&file| outcomes[file] = Outcome::Checked);
        }
        let mut shows_all = false;
        for Doubt { file, cause, reason } in certificate::check(script, versions, group, &self.is_hidden) {
            match cause {
                Cause::Move(block) => self.is_hidden[block] = false,
                Cause::Unknown => (shows_all, outcomes[file]) = (true, Outcome::AsAligned),
                Cause::MayBeShown => {}
            }
            /// More reasons than this are one reason many times.
            const MAX_REASONS: usize = 3;
            let reasons = self.doubts.entry(file).or_default();
            reasons.extend((reasons.len() < MAX_REASONS).then_some(reason));
        }
        moves.iter().filter(|_| shows_all).for_each(|&block| self.is_hidden[block] = false);
    }
}

/// Whether some whole lines of a file, at these offsets in its raw bytes, were only wrapped anew.
pub(crate) fn is_rewrap(file: FileScript, raw: Bytes) -> bool {
    let versions = Version::both(file);
    let bytes = Pair::from_fn(|side| versions[side].decoded(raw[side].clone()));
    let Pair { old: Some(old), new: Some(new) } = bytes else { return false };
    wrap::is_same(versions.as_ref(), Pair::new(old, new), file.script.options.ignore, true)
}

/// Which of a file's edits to hide.
#[derive(Clone, Copy)]
enum Outcome {
    /// All.
    Proven,
    /// Its wraps.
    Checked,
    /// None.
    AsAligned,
}

/// Whether `-I` matches a line.
fn is_filtered(line: &[u8], options: &Options) -> bool {
    options.ignore_matching.as_ref().is_some_and(|pattern| pattern.matches(line))
}

fn ignores_wrap(options: &Options) -> bool {
    options.ignore.wrap && options.unit != Unit::Line
}
