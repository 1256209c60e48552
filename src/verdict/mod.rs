//! Whether anything differs that no flag ignores. docs/proofs.md says what that proves.
//!
//! Exit 0 must not rest on how well the texts were aligned. So there are two ways to it: a `proof` from the texts
//! alone, and else the script as a `certificate`, which is checked. The view then shows nothing, or else shows why.

mod certificate;
mod excerpts;
mod groups;
mod matching;
mod moves;
mod portions;
mod proof;
#[cfg(test)]
mod tests;
mod version;
mod wrap;

use certificate::{Cause, Doubt};
use proof::Proof;
use version::Version;

use crate::align::Bytes;
use crate::pair::Pair;
use crate::script::{Hidden, HiddenEdits, HiddenInFile, Script};
use crate::structure::Structure;
use crate::{BlockKind, FileScript, Options, Unit};

/// More reasons than this are one reason many times.
const MAX_REASONS: usize = 3;

/// What a script's options ignore of it.
pub(crate) fn judge(script: &Script) -> Hidden {
    let asks_proof = script.options.ignore.moves || ignores_wrap(&script.options);
    if !asks_proof && script.options.ignore_matching.is_none() {
        return Hidden::default();
    }
    let files = vec![HiddenInFile::default(); script.pairs.len()];
    let mut hidden = Hidden { blocks: vec![false; script.blocks.len()], files };
    if script.options.ignore_matching.is_some() {
        matching::hide(script, &mut hidden);
    }
    if asks_proof {
        prove(script, &mut hidden);
    }
    hidden
}

fn prove(script: &Script, hidden: &mut Hidden) {
    let versions: Vec<Pair<Version>> = script.files().map(Version::both).collect();
    let proof = Proof::new(&versions, &script.options);
    let all: Vec<usize> = (0..versions.len()).collect();
    let is_all_proven = proof.holds(&all);
    let groups = if is_all_proven { vec![all] } else { groups::linked(script, proof.renames()) };
    for group in &groups {
        let is_proven = is_all_proven || (groups.len() > 1 && proof.holds(group));
        if !is_proven {
            certify(script, &versions, group, hidden);
            continue;
        }
        for &file in group {
            hidden.files[file].edits = HiddenEdits::All;
            hidden.files[file].is_renamed = proof.is_renamed(file);
            for block in script.file(file).arrivals() {
                hidden.blocks[block] = true;
            }
        }
    }
}

/// Hides the moves and wraps of some files, but for those in doubt.
fn certify(script: &Script, versions: &[Pair<Version>], group: &[usize], hidden: &mut Hidden) {
    let is_ignored = |&block: &usize| {
        script.options.ignore.moves && script.blocks.get(block).kind == BlockKind::Move && !hidden.blocks[block]
    };
    let moves: Vec<usize> = group.iter().flat_map(|&file| script.file(file).arrivals()).filter(is_ignored).collect();
    for &block in &moves {
        hidden.blocks[block] = true;
    }
    let doubts = certificate::check(script, versions, group, hidden);
    if ignores_wrap(&script.options) {
        for &file in group {
            hidden.files[file].edits = HiddenEdits::Wraps;
        }
    }
    let mut shows_all_moves = false;
    for Doubt { file, cause, reason } in doubts {
        match cause {
            Cause::Move(block) => hidden.blocks[block] = false,
            Cause::Unknown => {
                shows_all_moves = true;
                hidden.files[file].edits = HiddenEdits::None;
            }
            Cause::MayBeShown => {}
        }
        if hidden.files[file].doubts.len() < MAX_REASONS {
            hidden.files[file].doubts.push(reason);
        }
    }
    if shows_all_moves {
        for &block in &moves {
            hidden.blocks[block] = false;
        }
    }
}

/// Whether some whole lines of a file, at these offsets in its raw bytes, were only wrapped anew.
pub(crate) fn is_rewrap(file: FileScript, raw: Bytes) -> bool {
    let versions = Version::both(file);
    let bytes = Pair::from_fn(|side| versions[side].decoded(raw[side].clone()));
    let Pair { old: Some(old), new: Some(new) } = bytes else { return false };
    wrap::is_same(versions.as_ref(), Pair::new(old, new), file.script.options.ignore, true)
}

/// A line with its line end.
fn whole_line<'a>(text: &Structure<'a>, line: usize) -> &'a [u8] {
    &text.text[text.lines().range(line)]
}

fn ignores_wrap(options: &Options) -> bool {
    options.ignore.wrap && options.unit != Unit::Line
}
