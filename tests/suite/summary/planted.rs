//! Known edits of sections are planted with seeds, and must be reported exactly.

use blockdiff::render::Style;
use fastrand::Rng;
use serde_json::{Value, json};

use super::writer::{self, MARKDOWN, RUST, SYNTAXES, Section, Syntax, UNTITLED};
use super::{records, summary};
use crate::support::assert_has;

const SEEDS: u64 = 12;
const SECTIONS: usize = 14;

fn record(old: Option<&str>, new: Option<&str>, moved: bool, [inserted, deleted]: [usize; 2]) -> Value {
    json!({"old": old, "new": new, "moved": moved, "inserted": inserted, "deleted": deleted})
}

/// Of the sections that something happened to, sorted.
fn changed(file: &Value) -> Vec<Value> {
    let core = |all: &Value| -> Value {
        ["old", "new", "moved", "inserted", "deleted"].into_iter().map(|key| (key, all[key].clone())).collect()
    };
    let is_changed =
        |section: &Value| *section != record(section["new"].as_str(), section["old"].as_str(), false, [0, 0]);
    sorted(file["sections"].as_array().unwrap().iter().map(core).filter(is_changed).collect())
}

fn sorted(mut records: Vec<Value>) -> Vec<Value> {
    records.sort_by_key(Value::to_string);
    records
}

/// Takes a section at least six places away, which no fewer moves explain. Returns its old index.
fn move_one(sections: &mut Vec<Section>, rng: &mut Rng) -> usize {
    let (near_start, near_end) = (rng.usize(..4), sections.len() - 1 - rng.usize(..4));
    let (from, to) = if rng.bool() { (near_start, near_end) } else { (near_end, near_start) };
    let section = sections.remove(from);
    sections.insert(to, section);
    from
}

/// Gives one word of each of some paragraphs another in its place.
fn reword(section: &mut Section, rng: &mut Rng) -> usize {
    let count = rng.usize(1..=section.paragraphs.len());
    for lines in &mut section.paragraphs[..count] {
        lines[1][3] = writer::word(rng);
    }
    count
}

fn plant_each_edit(syntax: Syntax, seed: u64) {
    let rng = &mut Rng::with_seed(seed);
    let old = writer::sections(rng, SECTIONS);
    let mut new = old.clone();
    let moved = &old[move_one(&mut new, rng)].title;
    let mut others: Vec<usize> = (0..SECTIONS).filter(|&at| new[at].title != *moved).collect();
    rng.shuffle(&mut others);
    let [reworded, source, target, deleted] = others[..4].try_into().unwrap();
    let titles: Vec<String> = new.iter().map(|section| section.title.clone()).collect();

    let words = reword(&mut new[reworded], rng);
    let passage = new[source].paragraphs.remove(1);
    new[target].paragraphs.insert(2, passage);
    let (gone, fresh) = (new.remove(deleted), writer::section(rng));
    // In the deleted one's place, the new section would be that one rewritten.
    new.insert((deleted + SECTIONS / 2) % (SECTIONS - 1), fresh.clone());
    // Right after a function that came or went, the script may take that one's first line for the renamed one's.
    let elder =
        |all: &[Section], title: &str| all.windows(2).find(|two| two[1].title == title).map(|two| two[0].title.clone());
    let is_settled = |&at: &usize| syntax.is_prose() || elder(&old, &titles[at]) == elder(&new, &titles[at]);
    let (renamed, title) = (others[4..].iter().copied().find(is_settled).unwrap(), writer::word(rng));
    new.iter_mut().find(|section| section.title == titles[renamed]).unwrap().title = title.clone();

    let files = [(syntax.file, &*syntax.write(&old), &*syntax.write(&new))];
    let expected = vec![
        record(Some(moved), Some(moved), true, [0, 0]),
        record(Some(&titles[renamed]), Some(&title), false, [0, 0]),
        record(Some(&titles[reworded]), Some(&titles[reworded]), false, [words, words]),
        record(Some(&gone.title), None, false, [0, syntax.count_words(&gone)]),
        record(None, Some(&fresh.title), false, [syntax.count_words(&fresh), 0]),
    ];
    let told = summary(&files, &Style::default());
    assert_eq!(changed(&records(&files)["files"][0]), sorted(expected), "seed {seed}\n{told}");

    let line = |title: &str| told.lines().find(|line| line.split("   ").next().unwrap().ends_with(title)).unwrap();
    let amount = if syntax.is_prose() { "a paragraph" } else { "3 lines" };
    assert_has(line(moved), &["> ", "moved here from"]);
    assert_has(line(&title), &["was ", &titles[renamed]]);
    assert_has(line(&titles[source]), &[&format!("{amount} went to"), &titles[target]]);
    assert_has(line(&titles[target]), &[&format!("{amount} came from"), &titles[source]]);
    assert!(told.contains(" 8 sections unchanged") || told.contains(" 8 definitions unchanged"), "{told}");
}

#[test]
fn each_edit_of_a_section_is_found_in_every_syntax() {
    SYNTAXES.into_iter().for_each(|syntax| (0..SEEDS).for_each(|seed| plant_each_edit(syntax, seed)));
}

#[test]
fn sections_pair_by_their_text_and_not_by_their_titles() {
    for syntax in SYNTAXES {
        let old = writer::sections(&mut Rng::with_seed(1), 4);
        let (mut new, [first, second]) = (old.clone(), [&*old[1].title, &*old[2].title]);
        (new[1].title, new[2].title) = (second.into(), first.into());
        let found = records(&[(syntax.file, &syntax.write(&old), &syntax.write(&new))]);
        let pairs = found["files"][0]["sections"].as_array().unwrap().iter();
        let renamed: Vec<_> = pairs.filter(|pair| pair["old"] != pair["new"]).map(|pair| &pair["old"]).collect();
        assert_eq!(renamed, [first, second], "{}", syntax.file);
    }
}

#[test]
fn a_section_is_followed_to_another_file() {
    for (syntax, seed) in [MARKDOWN, RUST].into_iter().flat_map(|syntax| (0..SEEDS).map(move |seed| (syntax, seed))) {
        let rng = &mut Rng::with_seed(seed);
        let old = [writer::sections(rng, 5), writer::sections(rng, 5)];
        let mut new = old.clone();
        let mut traveller = new[0].remove(rng.usize(..5));
        let (words, title) = (reword(&mut traveller, rng), traveller.title.clone());
        new[1].insert(rng.usize(..=5), traveller);

        let names = ["from/", "to/"].map(|folder| folder.to_owned() + syntax.file);
        let [old, new] = [old, new].map(|files| files.map(|sections| syntax.write(&sections)));
        let files = [0, 1].map(|file| (&*names[file], &*old[file], &*new[file]));
        let found = records(&files);
        assert_eq!(changed(&found["files"][0]), [] as [Value; 0], "seed {seed}");
        assert_eq!(changed(&found["files"][1]), [record(Some(&title), Some(&title), true, [words, words])]);
        assert_has(&summary(&files, &Style::default()), &["moved to to/a.", "moved here from from/a."]);
    }
}

#[test]
fn paragraphs_stand_in_where_there_are_no_headings() {
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let mut old = writer::sections(rng, SECTIONS);
        old.iter_mut().for_each(|section| section.paragraphs.truncate(1));
        let mut new = old.clone();
        let moved = &old[move_one(&mut new, rng)];
        reword(&mut new[SECTIONS / 2], rng);

        let found = changed(&records(&[(UNTITLED.file, &UNTITLED.write(&old), &UNTITLED.write(&new))])["files"][0]);
        assert_eq!(found.len(), 2, "seed {seed}: {found:?}");
        for (section, is_moved) in [(moved, true), (&new[SECTIONS / 2], false)] {
            let opening = format!("The {}", section.paragraphs[0][0][0]);
            let record = found.iter().find(|record| record["new"].as_str().unwrap().starts_with(&opening)).unwrap();
            assert_eq!((&record["moved"], &record["inserted"]), (&json!(is_moved), &json!(usize::from(!is_moved))));
        }
    }
}

#[test]
fn many_changes_fit_a_screen_and_the_largest_is_among_them() {
    let rng = &mut Rng::with_seed(1);
    let old = writer::sections(rng, 120);
    let mut new = old.clone();
    new.iter_mut().for_each(|section| section.paragraphs[0][1][3] = writer::word(rng));
    new[77].paragraphs.truncate(2);
    let [old_texts, new_texts] =
        [&old, &new].map(|all| all.chunks(4).map(|few| MARKDOWN.write(few)).collect::<Vec<_>>());
    let names: Vec<String> = (0..old_texts.len()).map(|file| format!("{file}.md")).collect();
    let tree: Vec<_> = (0..names.len()).map(|file| (&*names[file], &*old_texts[file], &*new_texts[file])).collect();
    for files in [&tree[..], &[("a.md", &*MARKDOWN.write(&old), &*MARKDOWN.write(&new))]] {
        let told = summary(files, &Style::default());
        assert!(told.lines().count() <= 40, "{told}");
        assert_has(&told, &[&new[77].title, "+1 -49 words", " more "]);
        assert_eq!(summary(files, &super::expanded()).lines().filter(|line| line.starts_with('*')).count(), 120);
    }
}
