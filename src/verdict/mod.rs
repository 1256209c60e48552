//! Decides what `--ignore-moves`, `--ignore-wrap` and `-I` hide, and so whether anything is left that differs.
//! docs/proofs.md says what that proves.
//!
//! `ignored_lines` hides the changes that `-I` matches. For the other two flags, exit status 0 must not depend on how
//! well the texts were aligned, so there are two ways to it:
//!
//! 1. `proof` compares the texts without the script: `wrap` reads them in step, and `moves` counts their `portions`.
//! 2. Where that fails, the script's moves and wraps are hidden, except those that `doubts` finds a reason to show.
//!
//! Each of the `groups` of files is judged by itself. All steps see a file through `side_text`, whose `zones` say what
//! is known of a patch's hunks.

mod doubts;
mod groups;
mod ignored_lines;
mod moves;
mod portions;
mod proof;
mod saving;
mod side_text;
#[cfg(test)]
mod tests;
mod wrap;
mod zones;

use doubts::{Doubt, ToShow};
use proof::Proof;
use side_text::SideText;

use crate::align::Bytes;
use crate::pair::Pair;
use crate::script::{Hidden, HiddenEdits, HiddenInFile, Script};
use crate::structure::Structure;
use crate::{BlockKind, FileScript, Options, Unit};

/// A file's further doubts would mostly repeat the first ones.
const MAX_REASONS: usize = 3;

/// What a script's options ignore of it.
pub(crate) fn judge(script: &Script) -> Hidden {
    let asks_for_proof = script.options.ignore.moves || ignores_wrap(&script.options);
    let ignores_lines = script.options.ignore_matching.is_some();
    if !asks_for_proof && !ignores_lines {
        return Hidden::default();
    }
    let files = vec![HiddenInFile::default(); script.pairs.len()];
    let mut hidden = Hidden { blocks: vec![false; script.blocks.len()], files };
    if ignores_lines {
        ignored_lines::hide(script, &mut hidden);
    }
    if asks_for_proof {
        hide_moves_and_wraps(script, &mut hidden);
    }
    hidden
}

fn hide_moves_and_wraps(script: &Script, hidden: &mut Hidden) {
    let texts: Vec<Pair<SideText>> = script.files().map(SideText::both).collect();
    let proof = Proof::new(&texts, &script.options);
    let all_files: Vec<usize> = (0..texts.len()).collect();
    if proof.holds(&all_files) {
        hide_everything(script, &proof, &all_files, hidden);
        return;
    }
    for group in groups::linked(script, proof.renames()) {
        let was_tried = group.len() == all_files.len();
        if !was_tried && proof.holds(&group) {
            hide_everything(script, &proof, &group, hidden);
        } else {
            hide_unless_doubted(script, &texts, &group, hidden);
        }
    }
}

fn hide_everything(script: &Script, proof: &Proof, files: &[usize], hidden: &mut Hidden) {
    for &file in files {
        hidden.files[file].edits = HiddenEdits::All;
        hidden.files[file].is_renamed = proof.is_renamed(file);
        for block in script.file(file).arrivals() {
            hidden.blocks[block] = true;
        }
    }
}

/// Hides the moves and wraps that the script found in a group of files, and shows again those that are in doubt.
fn hide_unless_doubted(script: &Script, texts: &[Pair<SideText>], group: &[usize], hidden: &mut Hidden) {
    let mut moves = Vec::new();
    if script.options.ignore.moves {
        for block in group.iter().flat_map(|&file| script.file(file).arrivals()) {
            // What `-I` has hidden stays hidden, also when all other moves are shown.
            if script.blocks.get(block).kind == BlockKind::Move && !hidden.blocks[block] {
                hidden.blocks[block] = true;
                moves.push(block);
            }
        }
    }
    // The wraps are not hidden yet, as `doubts` has to see them.
    let doubts = doubts::about(script, texts, group, hidden);
    if ignores_wrap(&script.options) {
        for &file in group {
            hidden.files[file].edits = HiddenEdits::Wraps;
        }
    }
    if doubts.iter().any(|doubt| doubt.to_show == ToShow::Everything) {
        for block in moves {
            hidden.blocks[block] = false;
        }
    }
    for Doubt { file, to_show, reason } in doubts {
        match to_show {
            ToShow::Move(block) => hidden.blocks[block] = false,
            ToShow::Everything => hidden.files[file].edits = HiddenEdits::None,
            ToShow::NothingMore => {}
        }
        if hidden.files[file].doubts.len() < MAX_REASONS {
            hidden.files[file].doubts.push(reason);
        }
    }
}

/// Whether some whole lines of a file, at these offsets in its raw bytes, were only wrapped anew.
/// The file's script must have been made with `--ignore-wrap`.
pub(crate) fn is_rewrap(file: FileScript, raw: Bytes) -> bool {
    let texts = SideText::both(file);
    let (Some(old), Some(new)) = (texts.old.range_of_raw(raw.old), texts.new.range_of_raw(raw.new)) else {
        return false;
    };
    wrap::is_same(texts.as_ref(), Pair::new(old, new), &file.script.options)
}

/// A line with its line end.
fn whole_line<'a>(text: &Structure<'a>, line: usize) -> &'a [u8] {
    &text.text[text.lines().range(line)]
}

fn ignores_wrap(options: &Options) -> bool {
    options.ignore.wrap && options.unit != Unit::Line
}
