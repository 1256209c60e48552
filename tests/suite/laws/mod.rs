//! What a comparison never says, tried on generated revisions. docs/design.md lists the laws.
//! Those of folds and headings are tested in `review`, and that of proofs in `verdict`.

mod invented;
mod near;
mod summary;
mod walls;

use blockdiff::{BlockKind, Op, Script};
use fastrand::Rng;

use crate::generate::word;

/// Enough lines for both sides together to pass the size at which a second thread starts.
const LINES_FOR_TWO_THREADS: usize = 6000;

/// How many lines the text for a seed has. The first is large.
fn size(seed: u64, rng: &mut Rng) -> usize {
    if seed == 0 { LINES_FOR_TWO_THREADS } else { rng.usize(4..80) }
}

/// A statement that no other is like.
fn statement(rng: &mut Rng) -> String {
    format!("    {}_{}({}, {});\n", word(rng), word(rng), word(rng), rng.u32(..100_000))
}

/// Lines of code or prose in which many are equal, and many more alike.
fn repetitive_line(rng: &mut Rng, is_prose: bool) -> String {
    let names = ["anchor", "buoy", "chart", "depth", "estuary", "fathom"];
    let [first, second] = [(); 2].map(|()| names[rng.usize(..names.len())]);
    match (rng.usize(..7), is_prose) {
        (0, _) => "\n".into(),
        (1, false) => "}\n".into(),
        (2, false) => format!("import harbour.tide.{first};\n"),
        (3, false) => format!("if ({first}.isReady()) {{\n"),
        (4, false) => format!("    // Note the {first} before the {second}.\n"),
        (5, false) => format!("    {first}.measure({second}, {});\n", rng.usize(..3)),
        (_, false) => statement(rng),
        (1, true) => format!("## The {first}\n"),
        (2, true) => format!("- check the {first}\n"),
        (3, true) => format!("The pilot reads the {first} twice a day. After that the\n"),
        (4, true) => format!("crew writes the {first} and the {second} into the log.\n"),
        (_, true) => format!("Nobody {} the {} {} at night.\n", word(rng), word(rng), word(rng)),
    }
}

/// The texts that a script has on the side of this `op`, with anything visible in them.
fn texts_of<'t>(script: &Script, op: Op, text: &'t str) -> Vec<&'t str> {
    let edits = script.files().flat_map(|file| file.edits()).filter(|edit| edit.op() == op);
    let texts = edits.map(|edit| &text[if op == Op::Delete { edit.old_bytes() } else { edit.new_bytes() }]);
    texts.map(str::trim).filter(|text| !text.is_empty()).collect()
}

fn count_moves(script: &Script) -> usize {
    script.blocks().iter().filter(|block| block.kind == BlockKind::Move).count()
}
