//! The one measure by which tiles pair and blocks move, with its weights and thresholds.
//! Bounds on work and memory stand beside the work that they bound, and so do rules that only ask for a half.
//!
//! A weight is about the number of characters that a reader could recognise a text by.

use crate::Options;
use crate::pair::Pair;

// Words.

pub(super) const SIGN: u8 = 1;
/// A keyword, or a word such as "the".
pub(super) const STOP_WORD: u8 = 2;
/// The least that any other word weighs, however often it stands.
pub(super) const TELLING_WORD: u8 = 3;

/// A longer name is no more of a coincidence.
const MAX_LETTERS: usize = 12;
/// Words of prose with no space between them are an address if they weigh this much, which is more than two long ones.
pub(super) const MIN_ADDRESS: usize = 30;
/// The DP on words multiplies weights by this, so that starting a run of kept words can cost less than one sign gives.
pub(super) const SCALE: i32 = 4;
pub(super) const RUN_COST: i32 = 3;
/// In a longer edit no one word replaces another, so their spellings are not compared.
pub(super) const MAX_RESPELT_WORDS: usize = 4;
/// An edit that slid by more words would no longer be the same edit.
pub(super) const MAX_SLIDE: usize = 12;

/// The weight of a word that stands nowhere else.
pub(super) fn rare_word(token: &[u8], is_ascii: bool) -> u8 {
    // Beyond ASCII, a letter takes about two bytes.
    let letters = if is_ascii { token.len() } else { token.len().div_ceil(2) };
    letters.clamp(2, MAX_LETTERS) as u8 + 2
}

/// What a word that stands `count` times among `total` keeps of its weight.
pub(super) fn rarity(count: u32, total: usize) -> f32 {
    /// In a small change, even a word that recurs says much.
    const MIN_TOTAL: usize = 256;
    let total = total.max(MIN_TOTAL) as f32;
    // The system's logarithm may round otherwise, and loading it takes a thirtieth of a small comparison.
    (libm::logf(total / count.max(2) as f32) / libm::logf(total / 2.0)).powi(2)
}

/// From 0 to 1, how alike two texts with these `weights` are if they share so much.
/// The shorter one counts more, as adding to a line leaves it the same line.
pub(super) fn likeness(shared: usize, weights: Pair<usize>) -> f32 {
    const SHORTER: f32 = 0.8;
    shared as f32 / (SHORTER * weights.smaller() as f32 + (1.0 - SHORTER) * weights.larger() as f32).max(1.0)
}

/// What two words share that are spelt alike, as `colour` and `color` or `maxHeight` and `getMaxHeight` are.
pub(super) fn shared_spelling(words: Pair<&[u8]>, weights: Pair<usize>) -> usize {
    /// Fewer letters in common are chance.
    const MIN_LETTERS: usize = 4;
    let is_same = |(old, new): &(&u8, &u8)| old.eq_ignore_ascii_case(new);
    let start = words.old.iter().zip(words.new).take_while(is_same).count();
    let end = words.old[start..].iter().rev().zip(words.new[start..].iter().rev()).take_while(is_same).count();
    if start + end < MIN_LETTERS { 0 } else { weights.smaller() * (start + end) / words.map(<[u8]>::len).larger() }
}

// Runs of equal lines.

/// The most lines that a run gives up at one end: a few closers, or a long sentence.
pub(super) const MAX_TRIM: usize = 8;
/// A run of this many bytes is settled though each of its lines stands elsewhere too. A patch counts its lines.
pub(super) const LONG_RUN_BYTES: usize = 400;
pub(super) const LONG_RUN_LINES: usize = 8;
/// A text of this many lines is monotonous if each stands so often, on average. Only a long run is then no chance.
pub(super) const MIN_MONOTONOUS_LINES: usize = 4096;
pub(super) const MIN_MONOTONOUS_REPEATS: usize = 256;
pub(super) const MONOTONOUS_RUN: usize = 128;
/// If more words than a few paragraphs have are left of a monotonous text, pairing them would be guesswork.
pub(super) const MAX_MONOTONOUS_WORDS: usize = 400;

// Where lines were only inserted or only deleted: what a run of them costs, and what each of its two ends adds.

/// More than an ordinary pair of ends, so that fewer runs come first.
pub(super) const RUN_OF_LINES: u32 = 60;
/// An end costs the indentation of the line after it, up to this.
pub(super) const MAX_CUT_INDENT: u32 = 24;
pub(super) const CUT_BEFORE_CLOSER: u32 = 12;
pub(super) const CUT_IN_STATEMENT: u32 = 8;
pub(super) const CUT_IN_PARAGRAPH: u32 = 6;
/// Enough to break a tie, so that a paragraph takes the blank line after it.
pub(super) const CUT_BEFORE_BLANK_LINE: u32 = 1;

// Pairs.

/// The fewest words in a row that are seldom shared by chance, among so many that are free.
pub(super) fn shortest_fragment(free: Pair<usize>) -> usize {
    match free.smaller() {
        ..6_000 => 2,
        6_000..30_000 => 3,
        30_000..100_000 => 4,
        _ => 6,
    }
}

/// Two tiles are proposed only if they share this fraction of the shorter. Growing seldom makes up for less.
pub(super) const MIN_SHARE_DIVISOR: usize = 5;
/// An edit of this many words still lies within a clause.
pub(super) const MAX_EDIT_IN_CLAUSE: usize = 10;
/// A clause that starts within a compound or an address gives up this many words at most, to start at a space.
pub(super) const MAX_COMPOUND_WORDS: usize = 12;
/// The lines of one statement that may have come or gone between two that join a pair.
pub(super) const MAX_SKIPPED_LINES: usize = 5;
/// The tenths of a tile that must match for it to join a pair whose statement or paragraph it goes on with, or any other.
pub(super) const JOIN_TENTHS_IF_CONTINUED: usize = 5;
pub(super) const JOIN_TENTHS_IF_APART: usize = 8;
/// What a pair gains by touching another: enough to decide between two that are about as alike.
pub(super) const TOUCHING: f32 = 1.25;
/// An equal tile between the same two settled links is spoken for if it weighs this much: a word or two, and no mere keyword.
pub(super) const MIN_TWIN: usize = 9;
/// What a pair of such tiles gains, against unlike pairs that would cross it.
pub(super) const NEAR_TWIN: f32 = 4.0;
/// In a large rewrite, equal lines that weigh less than this together are chance.
pub(super) const MIN_RUN_IN_REWRITE: usize = 32;

/// What is known of two tiles apart from their words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Support {
    /// They share a fragment of words, and could stand anywhere.
    Voted,
    /// They come next after a pair, but in another paragraph.
    Near,
    /// They come next after a pair.
    Beside,
    /// They stand between the same two pairs.
    Between,
    /// They touch a pair, and nothing else is left for them.
    OnlyOneLeft,
}

impl Support {
    /// The likeness that two sentences need: the better their place, the less.
    pub fn threshold_for_prose(self) -> f32 {
        match self {
            Support::Voted => 0.45,
            Support::Near | Support::Beside => 0.4,
            Support::Between => 0.33,
            Support::OnlyOneLeft => 0.19,
        }
    }

    /// Lines of code are short and resemble one another, so they need more. A mere neighbour, which has had no votes,
    /// needs most. It gets a second chance between two pairs.
    pub fn threshold_for_code(self) -> f32 {
        match self {
            Support::Voted => 0.48,
            Support::Near | Support::Beside => 0.65,
            Support::Between => 0.42,
            Support::OnlyOneLeft => 0.19,
        }
    }

    /// How sure a pair is. The surest are made first. A sentence that is repeated waits for a neighbour.
    pub fn confidence(self, shared: usize, likeness: f32, is_repeated: bool) -> f32 {
        /// Sharing this much, about one word, is as likely chance as not.
        const CHANCE: f32 = 8.0;
        const NEIGHBOUR: f32 = 0.1;
        let alone = likeness * shared as f32 / (shared as f32 + CHANCE);
        match self {
            Support::Voted if is_repeated => alone / 2.0,
            Support::Voted => alone,
            Support::Near => alone + NEIGHBOUR,
            _ => likeness + NEIGHBOUR,
        }
    }
}

/// The weight that two tiles must share to be paired on their words alone.
pub(super) const MIN_VOTE: usize = 8;
/// What two tiles must share between two pairs: a word, or a keyword with some signs.
pub(super) const MIN_SHARED_BETWEEN: usize = 5;
/// What a repeated line of code must share if it changed its depth, and touches no pair: more than `return -1;`.
pub(super) const MIN_SHARED_IF_SHIFTED: usize = 12;

// Moves and copies.

/// The lines within which a reader sees both ends of a move at once.
pub(super) const SCREENFUL: usize = 40;
/// A move of no more tiles than this gives way to like tiles in the gap at one of its ends. A longer one needs them at both.
pub(super) const MAX_SHORT_MOVE: usize = 2;
/// Such a rival is looked for in gaps of up to this many tiles. In a larger one, nothing is near.
pub(super) const MAX_RIVAL_GAP: usize = 24;
/// Code that changed its depth has this many times less claim to have stayed in place.
pub(super) const SHIFTED_DIVISOR: usize = 3;
/// An edited statement that crosses an untouched line stays only if it shares this many times as much.
pub(super) const LONE_EDIT_DIVISOR: usize = 4;
/// A block in which more members than this changed places is not read as one move.
pub(super) const MAX_REORDERED_MEMBERS: usize = 64;
/// A longer chain of code is heavy by itself, and gains nothing from the definition that it starts.
pub(super) const MAX_HEAD_LINES: usize = 12;
/// A copy of prose keeps at least this many hundredths of the text that it spans; less is a likeness.
pub(super) const MIN_PERCENT_OF_PROSE_COPY: usize = 67;
/// New code is often modelled on old, and is still read as new. So a copy of code is nearly exact, and this many times as large.
pub(super) const MIN_PERCENT_OF_CODE_COPY: usize = 92;
pub(super) const CODE_COPY_FACTOR: usize = 2;
/// The weight of a tile that can point to the source of a copy: two or three words.
pub(super) const MIN_COPY_SEED: usize = 16;
/// The edited tiles that may lie between two equal ones of a copy, or beyond the last.
pub(super) const COPY_REACH: usize = 12;
/// The hundredths that a line of code keeps, on both sides, if it moves alone. With less, a reader does not know it again.
pub(super) const MIN_PERCENT_ALONE: usize = 60;
/// Of several lines of code that move, one at least is this much the same.
pub(super) const MIN_BEST_LIKENESS: f32 = 0.75;
/// A line that stands several times in its file says this many times less of where it came from.
pub(super) const BOILERPLATE_DIVISOR: usize = 3;

/// What a pair adds to the case for its block. An edit takes more from a line of code than from a sentence.
pub(super) fn worth(shared: usize, likeness: f32, is_prose: bool, is_boilerplate: bool) -> usize {
    let worth = shared as f32 * if is_prose { likeness } else { likeness * likeness };
    worth as usize / if is_boilerplate { BOILERPLATE_DIVISOR } else { 1 }
}

/// What text moves, as far as that decides how much of it is convincing.
#[derive(Clone, Copy)]
pub(super) enum MoveKind {
    Lines,
    /// Lines that keep their words, and stay within a screenful.
    NearbyLines,
    Sentences,
    Clause,
    Copy,
}

/// About one clause: shorter phrases recur by chance in any document.
const USUAL_MOVE: usize = 40;

/// The size of an ordinary move, in characters.
pub(super) fn usual_move(options: &Options) -> usize {
    options.min_move.map_or(USUAL_MOVE, |asked| asked.min(USUAL_MOVE))
}

/// The worth that a block needs. An island, with only unpaired text around both its ends, is more often chance.
pub(super) fn min_worth(kind: MoveKind, is_island: bool, options: &Options) -> usize {
    let at_default_size = match kind {
        MoveKind::Lines | MoveKind::NearbyLines | MoveKind::Sentences | MoveKind::Clause if is_island => 52,
        MoveKind::Lines => 15,
        MoveKind::NearbyLines => 5,
        // Less is a label, such as "Figure 3:".
        MoveKind::Sentences => 24,
        MoveKind::Clause => 32,
        // A copy saves reading its text once, and a move twice.
        MoveKind::Copy => 90,
    };
    at_default_size * usual_move(options) / USUAL_MOVE
}

/// The weight of unpaired text that may lie within a block, between parts that share at least `shared`.
pub(super) fn max_gap(shared: usize) -> usize {
    /// A short line, and a screenful.
    const RANGE: [usize; 2] = [30, 1000];
    (3 * shared).clamp(RANGE[0], RANGE[1])
}
