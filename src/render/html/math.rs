//! Typesets formulas as MathML, and points out how two of them differ.

use std::thread;

use foldhash::HashMap;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use similar::{Algorithm, DiffOp};

use super::math_cells;
use crate::pair::{Pair, Side};
use crate::structure::Formula;
use crate::text;

/// The converter recurses for each brace and command. These bounds let the deepest formula fit on its stack.
const MAX_BYTES: usize = 6000;
const MAX_BRACES: usize = 50;
const STACK_BYTES: usize = 128 << 20;
/// All that a formula may be made of. None of these links, fetches or runs anything.
const ELEMENTS: &str = "math mrow mi mn mo ms mtext mspace mfrac msqrt mroot mstyle mpadded mphantom msub msup msubsup \
    munder mover munderover mmultiscripts mprescripts none mtable mtr mtd menclose span b i em code";
const FORBIDDEN_ATTRIBUTES: [&str; 3] = [" href=", " id=", " on"];
/// The elements that hold a formula's letters and signs.
const LEAVES: [&str; 4] = ["<mi", "<mn", "<mo", "<mtext"];

/// Common commands that the converter lacks, in terms of those that it has.
const SYNONYMS: [(&str, &str); 11] = [
    ("mbox hbox textnormal textup", r"\text"),
    ("ensuremath mathnormal smash mathclap", "{#1}"),
    ("xspace protect relax allowbreak nobreak qedhere hfill small footnotesize", ""),
    ("mathds mathbbm", r"\mathbb{#1}"),
    ("pmb", r"\boldsymbol{#1}"),
    ("nicefrac sfrac", "{#1}/{#2}"),
    ("substack", r"\begin{subarray}{c}#1\end{subarray}"),
    ("tag", r"\qquad\text"),
    ("ref", r"\texttt"),
    ("upmu", r"\mathrm{\mu}"),
    ("textcolor", "{#2}"),
];

fn converter() -> LatexToMathML {
    let mut macros = Vec::new();
    for (names, body) in SYNONYMS {
        macros.extend(names.split(' ').map(|name| (name.to_owned(), body.to_owned())));
    }
    LatexToMathML::new(MathCoreConfig { macros, ..MathCoreConfig::default() }).unwrap_or_default()
}

/// The MathML of each formula that can be converted.
pub(super) fn convert_all(formulas: &[Formula]) -> Vec<Option<Box<str>>> {
    if formulas.is_empty() {
        return Vec::new();
    }
    let convert_each = || {
        let converter = converter();
        let mut known: HashMap<(&str, bool), Option<Box<str>>> = HashMap::default();
        let mut all = Vec::new();
        for formula in formulas {
            let html = known.entry((&formula.tex, formula.is_display)).or_insert_with(|| convert(&converter, formula));
            all.push(html.clone());
        }
        all
    };
    // Without the room for that stack, all formulas show their source.
    thread::scope(|scope| {
        let converter = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, convert_each);
        converter.ok().and_then(|converter| converter.join().ok()).unwrap_or_default()
    })
}

fn convert(converter: &LatexToMathML, formula: &Formula) -> Option<Box<str>> {
    let tex = formula.tex.as_str();
    let has_hazard = tex.chars().any(|character| !character.is_ascii_whitespace() && text::is_hazard(character));
    if tex.trim().is_empty() || tex.len() > MAX_BYTES || has_hazard {
        return None;
    }
    let tex = &math_cells::with_closed_switches(tex).filter(|tex| brace_depth(tex) <= MAX_BRACES)?;
    let display = if formula.is_display { MathDisplay::Block } else { MathDisplay::Inline };
    let html = converter.convert_with_local_state(tex, display).ok()?.mathml;
    is_inert(&html).then(|| html.into())
}

fn brace_depth(tex: &str) -> usize {
    let mut depth: usize = 0;
    let mut deepest = 0;
    for byte in tex.bytes() {
        match byte {
            b'{' => depth += 1,
            b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// Whether `html` is a formula and nothing else, whatever the converter made of the user's text.
fn is_inert(html: &str) -> bool {
    let mut open: Vec<&str> = Vec::new();
    for piece in html.split('<').skip(1) {
        let Some((tag, _)) = piece.split_once('>') else { return false };
        let name = tag.trim_matches('/').split(' ').next().unwrap_or_default();
        if !ELEMENTS.split(' ').any(|known| known == name) || FORBIDDEN_ATTRIBUTES.iter().any(|bad| tag.contains(bad)) {
            return false;
        }
        if tag.starts_with('/') {
            if open.pop() != Some(name) {
                return false;
            }
        } else if !tag.ends_with('/') {
            open.push(name);
        }
    }
    open.is_empty()
}

/// Two formulas, in which the letters and signs that only one has are of the class `differs`.
pub(super) fn with_differences_marked(formulas: Pair<&str>) -> Pair<String> {
    // Each piece ends with a tag: `<mi>x</mi>` is `<mi>` and `x</mi>`.
    let pieces: Pair<Vec<&str>> = formulas.map(|html| html.split_inclusive('>').collect());
    let leaves = pieces.slices().map(leaves);
    let texts: Pair<Vec<&str>> = Pair::from_fn(|side| leaves[side].iter().map(|&at| pieces[side][at + 1]).collect());
    let mut differs = pieces.as_ref().map(|pieces| vec![false; pieces.len()]);
    for change in similar::capture_diff_slices(Algorithm::Myers, &texts.old, &texts.new) {
        if matches!(change, DiffOp::Equal { .. }) {
            continue;
        }
        for (side, changed) in [(Side::Old, change.old_range()), (Side::New, change.new_range())] {
            for &at in &leaves[side][changed] {
                differs[side][at] = true;
            }
        }
    }
    Pair::from_fn(|side| join_marked(&pieces[side], &differs[side]))
}

/// The indices of the `pieces` that open one of the [`LEAVES`]. The piece after each holds its text.
fn leaves(pieces: &[&str]) -> Vec<usize> {
    let opens = |piece: &str, leaf: &str| piece.strip_prefix(leaf).is_some_and(|rest| rest.starts_with([' ', '>']));
    (0..pieces.len().saturating_sub(1)).filter(|&at| LEAVES.iter().any(|leaf| opens(pieces[at], leaf))).collect()
}

fn join_marked(pieces: &[&str], differs: &[bool]) -> String {
    let mut html = String::new();
    for (piece, &differs) in pieces.iter().zip(differs) {
        match piece.strip_suffix('>') {
            Some(tag) if differs && !tag.contains(" class=") => html.extend([tag, " class=\"differs\">"]),
            _ => html += piece,
        }
    }
    html
}
