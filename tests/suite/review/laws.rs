//! A fold is true of every line that it stands for, a heading of what stands under it, and neither crosses the unknown.

use std::ops::Range;

use blockdiff::Options;
use blockdiff::render::{self, Style};

use super::program::{self, Fate, Revision};
use super::screen::Screen;
use super::{case, columns, styled, view};
use crate::support::{Case, Scratch, written};

/// Both texts of so many parts pass the size from which rows are laid out on a second thread.
const LARGE: usize = 400;
const SECOND_THREAD_BYTES: usize = 256 * 1024;

struct Row<'v> {
    old: Option<usize>,
    new: Option<usize>,
    sign: char,
    text: &'v str,
    heading: Option<&'v str>,
    /// Whether a blank line or a heading stands above it.
    starts_hunk: bool,
}

fn rows<'v>(view: &'v str, revision: &Revision) -> Vec<Row<'v>> {
    let is_row = |line: &&str| line.trim_start().starts_with(|first: char| first.is_ascii_digit() || first == '~');
    let widest = view.lines().filter(is_row).filter_map(|line| line.split_whitespace().next()).map(str::len).max();
    let digits = if revision.new.len() < 900 { 3 } else { widest.unwrap() };
    let mut rows = Vec::new();
    let mut heading = None;
    let mut starts_hunk = true;
    for line in view.lines() {
        if let Some(words) = line.strip_prefix("@ ") {
            heading = Some(words).filter(|words| !words.starts_with("line "));
        } else if is_row(&line) {
            let column = |start: usize, len: usize| line.get(start..line.len().min(start + len)).unwrap_or_default();
            let [old, new] = [0, digits + 1].map(|start| column(start, digits).trim().parse().ok());
            let sign = column(2 * digits + 2, 1).chars().next().unwrap_or(' ');
            rows.push(Row { old, new, sign, text: column(2 * digits + 4, line.len()), heading, starts_hunk });
        }
        starts_hunk = !is_row(&line);
    }
    rows
}

fn numbers(text: &str) -> Vec<usize> {
    text.split(|character: char| !character.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// The new lines that a note stands in place of.
fn folded(row: &Row) -> Option<Range<usize>> {
    if row.text.ends_with("re-spaced)") {
        return Some(row.new?..row.new? + numbers(row.text)[0]);
    }
    row.text.contains("only reformatted").then(|| numbers(row.text)[0]..numbers(row.text)[1] + 1)
}

fn is_indented(line: &program::Line) -> bool {
    let margin = if line.owner.is_some() { "     " } else { " " };
    line.text.starts_with(margin) && line.fate != Fate::Inserted
}

/// Returns how many folds there are.
fn check_folds(view: &str, revision: &Revision) -> usize {
    let rows = rows(view, revision);
    let fate = |line: usize| revision.new[line - 1].fate;
    let mut is_told = vec![false; revision.new.len() + 1];
    let mut count = 0;
    for (index, row) in rows.iter().enumerate() {
        if let Some(lines) = folded(row) {
            let requoted = lines.clone().filter(|&line| fate(line) == Fate::Requoted).count();
            let allowed: &[Fate] = match row.text.contains("reformatted") {
                true => &[Fate::Same, Fate::Respaced, Fate::Requoted],
                false => &[Fate::Respaced],
            };
            assert!(lines.clone().all(|line| allowed.contains(&fate(line))), "{}\n{view}", row.text);
            assert_eq!(numbers(row.text).get(2).copied().unwrap_or(0), requoted, "{view}");
            is_told[lines].fill(true);
            count += 1;
        } else if row.text.ends_with("indented by 4 spaces)") {
            let mut later = rows[index..].iter().filter_map(|row| row.new);
            let last_above = rows[..index].iter().rev().find_map(|row| row.new);
            let first = last_above.map_or_else(|| later.next().unwrap(), |line| line + 1);
            let run = revision.new[first - 1..].iter().take_while(|line| line.fate != Fate::Same);
            assert!(numbers(row.text)[0] <= run.filter(|line| is_indented(line)).count(), "{view}");
        } else if let (Some(line), '*' | '+') = (row.new, row.sign) {
            is_told[line] = true;
        }
    }
    for (number, line) in (1..).zip(&revision.new) {
        assert!(is_told[number] || matches!(line.fate, Fate::Same | Fate::Indented), "{line:?} is hidden:\n{view}");
    }
    let deleted: Vec<usize> = rows.iter().filter(|row| row.sign == '-').filter_map(|row| row.old).collect();
    for (number, line) in (1..).zip(&revision.old).filter(|(_, line)| line.fate == Fate::Deleted) {
        assert!(deleted.contains(&number), "{line:?} is hidden:\n{view}");
    }
    count
}

/// A heading names the function of every change under it. With `is_whole` files, the first of a hunk has one if it can.
fn check_headings(view: &str, revision: &Revision, is_whole: bool) {
    let mut is_first = true;
    for row in rows(view, revision) {
        is_first |= row.starts_hunk;
        let changed = match (folded(&row), row.sign, row.old, row.new) {
            (Some(lines), ..) => &revision.new[lines.start - 1..lines.end - 1],
            (_, '*' | '+', _, Some(line)) => &revision.new[line - 1..line],
            (_, '-', Some(line), _) => &revision.old[line - 1..line],
            _ => continue,
        };
        let named = row.heading.map(|heading| heading.trim_start_matches("def ").trim_end_matches("():"));
        let may_be_missing = named.is_none() && !(is_whole && is_first && changed.len() == 1);
        assert!(may_be_missing || changed.iter().all(|line| line.owner.as_deref() == named), "{changed:?}\n{view}");
        is_first = false;
    }
}

fn notes(output: &str) -> Vec<&str> {
    let ends = ["re-spaced", " strings", "indented by 4 spaces"];
    let parts = output.split(['(', ')', '<', '>']);
    parts.filter(|part| part.contains("line") && ends.iter().any(|end| part.ends_with(end))).collect()
}

fn case_of(revision: &Revision) -> Case {
    case("py", &program::text(&revision.old), &program::text(&revision.new))
}

fn sizes(small: u64) -> impl Iterator<Item = (u64, usize)> {
    (0..small).map(|seed| (seed, 8)).chain([(small, LARGE)])
}

#[test]
fn folds_and_headings_are_true_in_every_layout() {
    let mut folds = 0;
    for (seed, parts) in sizes(60) {
        let revision = Revision::new(seed, parts);
        let case = case_of(&revision);
        assert!(parts < LARGE || case.old.len() > SECOND_THREAD_BYTES);
        let style = styled(|style| {
            style.context = Some(seed as usize % 4);
            style.color = seed % 3 == 0;
            style.width = Some(300);
        });
        let shown = Screen::of(&view(&case, &style)).text();
        folds += check_folds(&shown, &revision);
        check_headings(&shown, &revision, true);
        assert_eq!(notes(&Screen::of(&columns(&case, &style)).text()), notes(&shown));

        let page = case.with_script(&Options::default(), |script| written(|out| render::html(script, &style, out)));
        let is_fold = |note: &&str| !note.contains("indented");
        assert!(notes(&page).into_iter().filter(is_fold).eq(notes(&shown).into_iter().filter(is_fold)), "{shown}");
    }
    assert!(folds > 200, "{folds}");
}

#[test]
fn expanding_leaves_no_fold() {
    let revision = Revision::new(1, 30);
    assert!(check_folds(&view(&case_of(&revision), &Style::default()), &revision) > 0);
    assert_eq!(check_folds(&view(&case_of(&revision), &styled(|style| style.expand = true)), &revision), 0);
}

/// The new lines of each hunk of a patch.
fn hunks(patch: &str) -> Vec<Range<usize>> {
    let new_lines = |header: &str| match numbers(header.split(' ').nth(2).unwrap())[..] {
        [first, count] => first..first + count,
        ref alone => alone[0]..alone[0] + 1,
    };
    patch.lines().filter(|line| line.starts_with("@@ ")).map(new_lines).collect()
}

#[test]
fn nothing_crosses_the_text_between_two_hunks() {
    for (seed, parts) in sizes(24) {
        let revision = Revision::new(seed, parts);
        let scratch = Scratch::new();
        scratch.write("old.py", program::text(&revision.old)).write("new.py", program::text(&revision.new));
        let patch = scratch.shell(&format!("diff -p -U{} old.py new.py | tee patch", (seed + 3) % 4)).exits(0);
        let shown = scratch.shell("blockdiff < patch").exits(1);
        check_folds(&shown, &revision);
        check_headings(&shown, &revision, false);
        for layout in ["-y --width 300", "--format html"] {
            let other = scratch.shell(&format!("blockdiff {layout} < patch")).exits(1);
            assert_eq!(notes(&other), notes(&shown), "{layout}");
        }

        let hunks = hunks(&patch);
        let hunk_of = |line: usize| hunks.iter().find(|hunk| hunk.contains(&line)).unwrap();
        let mut last: Option<usize> = None;
        for row in rows(&shown, &revision) {
            last = last.filter(|_| !row.starts_hunk);
            if row.text.ends_with("indented by 4 spaces)") {
                let room = last.map_or(usize::MAX, |above| hunk_of(above).end - above - 1);
                assert!(numbers(row.text)[0] <= room, "{shown}");
            }
            let Some(line) = row.new else { continue };
            let hunk = hunk_of(line);
            assert!(last.is_none_or(|last| hunk.contains(&last)), "line {line} joins two hunks:\n{shown}");
            assert!(folded(&row).is_none_or(|lines| lines.end <= hunk.end), "{}\n{shown}", row.text);
            last = Some(line);
        }
    }
}

#[test]
fn a_note_on_rewrapping_stays_within_its_hunk() {
    let paragraph = |name: usize, per_line: usize| {
        let words: Vec<String> = (0..24).map(|word| format!("word{name}of{word}")).collect();
        words.chunks(per_line).map(|line| line.join(" ") + "\n").collect::<String>() + "\n"
    };
    let text = |per_line: usize| {
        (0..9).map(|name| paragraph(name, if name % 4 == 0 { per_line } else { 6 })).collect::<String>()
    };
    let scratch = Scratch::new();
    scratch.write("old.txt", text(4)).write("new.txt", text(8));
    let shown = scratch.shell("diff -U1 old.txt new.txt | blockdiff").exits(1);
    let told: Vec<&str> = shown.split(['(', ')']).filter(|part| part.starts_with("lines ")).collect();
    assert_eq!(told, ["lines 1-3 re-wrapped", "lines 20-22 re-wrapped", "lines 39-41 re-wrapped"], "{shown}");
}

#[test]
fn a_patch_s_own_heading_is_not_given_to_what_follows_its_definition() {
    let patch = |context: &str| {
        let hunk =
            format!("@@ -10,3 +10,3 @@ fn ring() {{\n     pull(rope);\n {context}\n-    wait(3);\n+    wait(4);\n");
        let scratch = Scratch::new();
        scratch.write("patch", format!("--- a/bell.rs\n+++ b/bell.rs\n{hunk}")).shell("blockdiff < patch").exits(1)
    };
    assert!(patch("    rest();").contains("@ fn ring"));
    assert!(!patch("} static PAUSES: &[u8] = &[").contains("fn ring"));
}
