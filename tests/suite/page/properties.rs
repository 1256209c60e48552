//! What holds for the page of every input.

use blockdiff::render::{self, Style};
use blockdiff::{FilePair, Input, Op, Options};
use proptest::prelude::*;

use super::reader::{self, Run};
use super::{page, page_with, typed};
use crate::generate;
use crate::properties::ignoring;
use crate::support::{first, style, written};

fn extension() -> impl Strategy<Value = &'static str> {
    prop::sample::select(vec!["md", "md", "txt", "tex", "rst", "adoc", "org", "rs", "py"])
}

/// The generators' texts, in which some signs have become inline markup.
fn marked_up() -> impl Strategy<Value = (String, String)> {
    let mark_up = |text: &[u8]| {
        let signs = [("(", " *"), (") ", "* "), (", ", " `"), ("\n// ", "\n\n## "), ("&", "[a](b)"), ("4", "**")];
        signs.iter().fold(String::from_utf8_lossy(text).into_owned(), |text, (sign, mark)| text.replace(sign, mark))
    };
    prop_oneof![generate::tame(), generate::wild()].prop_map(move |(old, new)| (mark_up(&old), mark_up(&new)))
}

/// The generators' words are made of these, and no margin or escape is.
fn letters(text: &str) -> String {
    text.chars().filter(char::is_ascii_lowercase).collect()
}

fn letters_in(page: &str, is_wanted: impl Fn(&Run) -> bool) -> String {
    letters(&reader::text(page, is_wanted))
}

proptest! {
    #![proptest_config(generate::config(400))]

    #[test]
    fn the_markup_is_sound((old, new) in generate::anything(), extension in extension(), options in ignoring(), context in 0..4usize) {
        let page = page_with(&typed(extension, &old, &new), &options, &style(false, None, Some(context)));
        prop_assert!(!reader::read(&page).is_empty());
    }

    #[test]
    fn each_text_is_there_whole_and_in_order((old, new) in marked_up(), extension in extension(), options in ignoring()) {
        let page = page_with(&typed(extension, &old, &new), &options, &Style::default());
        if page.contains("class=\"pane") {
            prop_assert_eq!(letters_in(&page, |run| run.is_text_of(".old")), letters(&old));
            prop_assert_eq!(letters_in(&page, |run| run.is_text_of(".new")), letters(&new));
        }
    }

    #[test]
    fn the_changes_hold_all_new_and_all_deleted_text((old, new) in marked_up(), extension in extension()) {
        let (case, mut style) = (typed(extension, &old, &new), Style::default());
        style.expand = true;
        let page = page_with(&case, &Options::default(), &style);
        if page.contains("class=\"pane") {
            let is_old = |run: &Run| run.is_in("del .removed");
            prop_assert_eq!(letters_in(&page, |run| run.is_text_of(".changes") && !is_old(run)), letters(&new));
            let deleted: String = case.with_script(&Options::default(), |script| {
                let deletions = first(script).edits().iter().filter(|edit| edit.op() == Op::Delete);
                deletions.map(|edit| letters(&old[edit.old_bytes()])).collect()
            });
            // An old row holds more than was deleted.
            let shown = letters_in(&page, |run| run.is_text_of(".changes") && is_old(run));
            let mut rest = shown.chars();
            prop_assert!(deleted.chars().all(|letter| rest.any(|shown| shown == letter)), "{}", reader::changes(&page));
        }
    }

    #[test]
    fn no_change_is_folded_away((old, new) in marked_up(), extension in extension()) {
        let page = page(&typed(extension, &old, &new));
        prop_assert_eq!(reader::text(&page, |run| run.is_in("details") && run.is_in("del ins .step")), "");
    }

    #[test]
    fn text_that_crosses_files_is_in_each_text_once((old, new) in marked_up(), extension in extension(), cuts: [prop::sample::Index; 2]) {
        let halves = |text: &str, cut: prop::sample::Index| {
            let lines: Vec<&str> = text.split_inclusive('\n').collect();
            let (head, tail) = lines.split_at(cut.index(lines.len() + 1));
            [head.concat() + "\n", tail.concat() + "\n"]
        };
        let (old, new) = (halves(&format!("old\n{old}\nold"), cuts[0]), halves(&format!("new\n{new}\nnew"), cuts[1]));
        let pairs = [0, 1].map(|file| {
            let [old, new] = [&old, &new].map(|texts| Input::new(format!("{file}.{extension}"), texts[file].as_bytes()));
            FilePair::new(old, new).unwrap()
        });
        let script = blockdiff::compare(&pairs, &Options::default()).unwrap();
        let page = written(|out| render::html(&script, &Style::default(), out));
        prop_assert_eq!(letters_in(&page, |run| run.is_text_of(".old")), letters(&old.concat()));
        prop_assert_eq!(letters_in(&page, |run| run.is_text_of(".new")), letters(&new.concat()));
    }
}
