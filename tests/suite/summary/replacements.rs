//! Repeated replacements are counted, chance is not, and folding hides no other change.

use blockdiff::render::{Style, Weave};
use fastrand::Rng;
use serde_json::{Value, json};

use super::writer::{self, MARKDOWN, SYNTAXES, Section};
use super::{File, expanded, records, with_script};
use crate::support::{assert_has, style, view};

/// Puts the phrases into one line each of as many paragraphs. The same seed chooses the same paragraphs.
fn with_phrases(sections: &[Section], phrases: &[&str], seed: u64) -> Vec<Section> {
    let mut sections = sections.to_vec();
    let mut paragraphs: Vec<_> = sections.iter_mut().flat_map(|section| &mut section.paragraphs).collect();
    Rng::with_seed(seed).shuffle(&mut paragraphs);
    paragraphs.into_iter().zip(phrases).for_each(|(lines, &phrase)| lines[1][3] = phrase.into());
    sections
}

/// The replacements found where some phrases became others.
fn found(old: &[&str], new: &[&str]) -> Value {
    let sections = writer::sections(&mut Rng::with_seed(1), 20);
    let [old, new] = [old, new].map(|phrases| MARKDOWN.write(&with_phrases(&sections, phrases, 1)));
    let all = records(&[("a.md", &old, &new)])["replacements"].take();
    all.as_array().unwrap().iter().map(|one| json!([one["old"], one["new"], one["count"], one["left"]])).collect()
}

fn runs<'a>(runs: &[(&'a str, usize)]) -> Vec<&'a str> {
    runs.iter().flat_map(|&(phrase, count)| vec![phrase; count]).collect()
}

fn shown(file: File, style: &Style) -> String {
    with_script(&[file], |script| view(script, style))
}

#[test]
fn a_planted_replacement_is_counted_with_the_lines_where_it_was_forgotten() {
    for (syntax, seed) in SYNTAXES.into_iter().flat_map(|syntax| (0..6).map(move |seed| (syntax, seed))) {
        let rng = &mut Rng::with_seed(seed);
        let (sections, count, left) = (writer::sections(rng, 6), rng.usize(3..12), rng.usize(..3));
        let (before, after) =
            if syntax.is_prose() && rng.bool() { ("tide gauge", "buoy") } else { ("colour", "color") };
        let phrases = [runs(&[(before, count + left)]), runs(&[(after, count), (before, left)])];
        let [old, new] = phrases.map(|phrases| syntax.write(&with_phrases(&sections, &phrases, seed)));
        let lines = (1..).zip(new.lines()).filter(|(_, text)| text.contains(before));
        let left_at: Vec<Value> = lines.map(|(line, _)| json!({"file": 0, "line": line})).collect();
        let expected = json!([{"old": before, "new": after, "count": count, "left": left, "left_at": left_at}]);
        assert_eq!(records(&[(syntax.file, &old, &new)])["replacements"], expected, "{} {seed}", syntax.file);
    }
}

#[test]
fn only_whole_words_are_left() {
    let kept = ["colours", "discolour", "colour_map", "(colour)"];
    let [old, new] = ["colour", "color"].map(|word| [&[word; 3][..], &kept].concat());
    assert_eq!(found(&old, &new), json!([["colour", "color", 3, 1]]));
}

#[test]
fn names_that_changed_places_are_not_left() {
    let [old, new] = [["width", "height"], ["height", "width"]].map(|[first, second]| runs(&[(first, 4), (second, 3)]));
    assert_eq!(found(&old, &new), json!([["width", "height", 4, 0], ["height", "width", 3, 0]]));
    let [old, new] = [runs(&[("2.1", 3), ("2.0", 1)]), runs(&[("2.2", 3), ("2.1", 1)])];
    assert_eq!(found(&old, &new), json!([["2.1", "2.2", 3, 0]]));
}

#[test]
fn chance_is_no_replacement() {
    assert_eq!(found(&["colour"; 2], &["color"; 2]), json!([]));
    assert_eq!(found(&["-ranked list"; 3], &["ranked list;"; 3]), json!([]));
    for (first, second) in [("a", "the"), ("use", "call"), ("function", "method")] {
        let [old, new] = [runs(&[(first, 23), (second, 20)]), runs(&[(second, 3), (first, 20), (second, 20)])];
        assert_eq!(found(&old, &new), json!([]), "{first}");
    }
    assert_eq!(found(&["he"; 9], &["she"; 9]), json!([["he", "she", 9, 0]]));
}

#[test]
fn the_view_shows_the_first_and_says_where_the_others_are() {
    let sections = writer::sections(&mut Rng::with_seed(1), 8);
    let [old, new] = ["colour", "color"].map(|word| MARKDOWN.write(&with_phrases(&sections, &[word; 6], 1)));
    let folded = shown(("a.md", &old, &new), &style(false, None, Some(0)));
    let lines: Vec<String> =
        (1..).zip(new.lines()).filter(|(_, text)| text.contains("color")).map(|(line, _)| format!("{line}")).collect();
    assert_eq!(folded.lines().nth(1), Some("replaced: colour -> color, 6 times"));
    assert_eq!(folded.matches("[-colour-]{+color+}").count(), 1);
    assert_has(&folded, &[&format!("(only colour -> color, at lines {})", lines[1..].join(", "))]);
    assert_eq!(shown(("a.md", &old, &new), &expanded()).matches("[-colour-]{+color+}").count(), 6);
}

#[test]
fn words_that_were_meant_to_stay_are_only_counted() {
    let sections = writer::sections(&mut Rng::with_seed(1), 12);
    let phrases = [runs(&[("session", 43)]), runs(&[("visit", 3), ("session", 40)])];
    let [old, new] = phrases.map(|phrases| MARKDOWN.write(&with_phrases(&sections, &phrases, 1)));
    assert_has(&shown(("a.md", &old, &new), &Style::default()), &["3 times; 40 left\n"]);
    assert_has(&shown(("a.md", &old, &new), &expanded()), &["3 times; 40 left, at lines "]);
}

#[test]
fn folding_hides_no_other_change() {
    for (syntax, seed) in SYNTAXES.into_iter().flat_map(|syntax| (0..30).map(move |seed| (syntax, seed))) {
        let rng = &mut Rng::with_seed(seed);
        let sections = writer::sections(rng, 4);
        let [old, new] = ["colour", "color"].map(|word| syntax.write(&with_phrases(&sections, &[word; 9], seed)));
        let mut lines: Vec<String> = new.lines().map(str::to_owned).collect();
        let last = lines.iter().rposition(|line| line.contains("color")).unwrap();
        // On the line of a replacement, or right beside it.
        let at = last - 1 + rng.usize(..3);
        let witness = lines[at].split([' ', ',', '(']).rfind(|word| word.len() > 5).unwrap()[..6].to_owned();
        match seed % 6 {
            0 => drop(lines.remove(at)),
            1 => lines[at] = lines[at].replace(&witness, &format!("{witness}x")),
            2 => lines[at] = lines[at].replace(&witness, &format!("!{witness}")),
            3 => lines[at].push(' '),
            4 => lines[at] = lines[at].replace(&witness, &format!("colour {witness}")),
            _ => lines.insert(at, format!("    {witness} anew")),
        }
        let new = lines.join("\n") + "\n";
        let mut style = style(false, None, Some(rng.usize(..3)));
        for weave in [Weave::Auto, Weave::Never] {
            style.weave = weave;
            assert_has(&shown((syntax.file, &old, &new), &style), &["replaced: colour -> color", &witness]);
        }
    }
}
