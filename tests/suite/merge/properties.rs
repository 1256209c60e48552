//! What holds for every merge.

use std::collections::HashSet;

use bstr::BString;
use fastrand::Rng;
use proptest::prelude::*;

use super::{merge, merge_bytes};
use crate::generate;
use crate::support::Scratch;

/// Paragraphs of words, each of which stands only once in all versions.
#[derive(Clone)]
struct Draft(Vec<Vec<String>>);

struct Writer {
    rng: Rng,
    words: usize,
}

impl Writer {
    fn new(seed: u64) -> Self {
        Writer { rng: Rng::with_seed(seed), words: 0 }
    }

    fn words(&mut self, count: std::ops::Range<usize>) -> Vec<String> {
        let count = self.rng.usize(count);
        self.words += count;
        (self.words - count..self.words).map(|number| format!("{}{number}", generate::word(&mut self.rng))).collect()
    }

    fn draft(&mut self, paragraphs: usize) -> Draft {
        Draft((0..paragraphs).map(|_| self.words(12..40)).collect())
    }

    fn reword(&mut self, paragraph: &mut Vec<String>) {
        let at = self.rng.usize(..paragraph.len());
        let end = paragraph.len().min(at + self.rng.usize(..3));
        paragraph.splice(at..end, self.words(usize::from(paragraph.len() < 6)..3));
    }

    fn shift(&mut self, draft: &mut Draft) {
        let moved = draft.0.remove(self.rng.usize(..draft.0.len()));
        draft.0.insert(self.rng.usize(..=draft.0.len()), moved);
    }

    fn revise(&mut self, base: &Draft) -> Draft {
        let mut draft = base.clone();
        for _ in 0..self.rng.usize(1..5) {
            let at = self.rng.usize(..draft.0.len());
            match self.rng.usize(..9) {
                0 | 1 => self.shift(&mut draft),
                2 => draft.0.insert(at, self.words(12..20)),
                3 => _ = draft.0.remove(at),
                _ => self.reword(&mut draft.0[at]),
            }
        }
        draft
    }

    /// A base and two revisions, of which some are wrapped anew.
    fn three(&mut self) -> [String; 3] {
        let base = self.draft(8);
        let width = self.rng.usize(6..12);
        let [ours, theirs] = [(); 2].map(|()| {
            let width = if self.rng.usize(..4) == 0 { self.rng.usize(6..50) } else { width };
            self.revise(&base).text(width)
        });
        [ours, base.text(width), theirs]
    }
}

impl Draft {
    /// With so many words on a line.
    fn text(&self, width: usize) -> String {
        let paragraph =
            |words: &Vec<String>| words.chunks(width).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n") + ".\n";
        self.0.iter().map(paragraph).collect::<Vec<_>>().join("\n")
    }
}

fn words(text: &str) -> Vec<&str> {
    text.split(|sign: char| !sign.is_alphanumeric())
        .filter(|word| word.ends_with(|last: char| last.is_ascii_digit()))
        .collect()
}

/// A merged text with one side of each conflict: 0 for ours, 1 for the base and 2 for theirs.
fn choosing(side: usize, merged: &str) -> String {
    let mut within = None;
    let mut chosen = String::new();
    for line in merged.split_inclusive('\n') {
        match ["<<<<<<< ours\n", "||||||| base\n", "=======\n", ">>>>>>> theirs\n"]
            .iter()
            .position(|marker| *marker == line)
        {
            Some(marker) => within = Some(marker).filter(|&marker| marker < 3),
            None if within.is_none_or(|within| within == side) => chosen += line,
            None => {}
        }
    }
    chosen
}

#[test]
fn no_inserted_word_is_lost_and_no_deleted_one_comes_back() {
    let mut clean = 0;
    for seed in 0..400 {
        let [ours, base, theirs] = Writer::new(seed).three();
        let (text, merged) = merge("md", [&ours, &base, &theirs]);
        let [in_ours, in_base, in_theirs] =
            [&ours, &base, &theirs].map(|text| words(text).into_iter().collect::<HashSet<_>>());
        let stays = |word: &&str| !in_base.contains(word) || (in_ours.contains(word) && in_theirs.contains(word));
        let mut expected: Vec<&str> = in_ours.union(&in_theirs).copied().filter(stays).collect();
        let mut found = words(&text);
        expected.sort_unstable();
        found.sort_unstable();
        if merged.conflicts == 0 {
            assert_eq!(found, expected, "seed {seed}:\n{text}");
            clean += 1;
        } else {
            let offered = choosing(0, &text) + &choosing(2, &text);
            let offered: HashSet<&str> = words(&offered).into_iter().collect();
            assert!(expected.iter().all(|word| offered.contains(word)), "seed {seed}:\n{text}");
        }
    }
    assert!(clean > 150, "{clean}");
}

#[test]
fn swapping_the_sides_changes_only_the_order_within_conflicts() {
    for seed in 1000..1200 {
        let [ours, base, theirs] = Writer::new(seed).three();
        let (one_way, other_way) = (merge("md", [&ours, &base, &theirs]).0, merge("md", [&theirs, &base, &ours]).0);
        for side in 0..3 {
            assert_eq!(choosing(side, &one_way), choosing(2 - side, &other_way), "seed {seed}");
        }
    }
}

#[test]
fn edits_arrive_with_the_paragraphs_that_the_other_side_moved() {
    const ON_ONE_LINE: usize = 100;
    for seed in 0..100 {
        let mut writer = Writer::new(seed);
        // The first is large enough for a second thread.
        let base = writer.draft(if seed == 0 { 1500 } else { 12 });
        let mut edited = base.clone();
        for paragraph in edited.0.iter_mut().step_by(2) {
            writer.reword(paragraph);
        }
        let [ours, expected] = [&base, &edited].map(|draft| {
            let (mut mover, mut draft) = (Writer::new(seed), draft.clone());
            (0..3).for_each(|_| mover.shift(&mut draft));
            draft.text(ON_ONE_LINE)
        });
        assert_eq!(merge("md", [&ours, &base.text(ON_ONE_LINE), &edited.text(ON_ONE_LINE)]).0, expected, "seed {seed}");
    }
}

#[test]
fn code_without_moves_merges_as_it_does_in_git() {
    for seed in 0..80 {
        let mut writer = Writer::new(seed);
        let base = writer.words(20..40);
        let [ours, theirs] = [(); 2].map(|()| {
            let mut lines = base.clone();
            (0..2).for_each(|_| writer.reword(&mut lines));
            lines
        });
        let [ours, base, theirs] = [ours, base, theirs].map(|lines| lines.join("();\n") + "();\n");
        let scratch = Scratch::new();
        scratch.write("ours", &ours).write("base", &base).write("theirs", &theirs);
        let by_git = scratch.shell("git merge-file -p --zdiff3 ours base theirs").out;
        assert_eq!(merge("c", [&ours, &base, &theirs]).0, by_git, "seed {seed}");
    }
}

proptest! {
    #![proptest_config(generate::config(200))]

    #[test]
    fn an_unchanged_side_gives_the_other_and_equal_sides_themselves((base, side) in generate::wild()) {
        for texts in [[&base, &base, &side], [&side, &base, &base], [&side, &base, &side]] {
            let merged = merge_bytes("md", texts.map(|text| &text[..]));
            prop_assert_eq!((merged.conflicts, &merged.bytes), (0, &side.to_vec()));
        }
    }

    #[test]
    fn awkward_text_is_merged_alike_from_either_side((base, ours) in generate::wild(), seed: u64, is_prose: bool) {
        let mut theirs = base.to_vec();
        generate::damage(&mut theirs, &mut Rng::with_seed(seed));
        theirs.retain(|&byte| byte != 0 && byte < 0xfe);
        prop_assume!(str::from_utf8(&theirs).is_ok());
        let extension = if is_prose { "md" } else { "rs" };
        let [one_way, other_way] = [[&ours[..], &base, &theirs], [&theirs, &base, &ours]].map(|texts| merge_bytes(extension, texts));
        prop_assert_eq!(one_way.conflicts, other_way.conflicts, "{:?}", BString::from(theirs));
        prop_assert!(one_way.conflicts > 0 || one_way.bytes == other_way.bytes);
    }
}
