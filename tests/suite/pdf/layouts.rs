//! Nothing that the typesetter did is a change, and all that the author did is.

use super::make::{BODY_SIZE, Page, Pdf};
use super::typeset::Layout;
use super::{compared, story, text};
use crate::support::assert_has;

fn random_layout(random: &mut fastrand::Rng) -> Layout {
    let columns = random.usize(1..=2);
    Layout {
        column_width: random.u16(200..460 / columns as u16) as f32,
        columns,
        lines_in_column: random.usize(20..50),
        numbers_lines: random.bool(),
        is_like_a_book: random.bool(),
        ..Layout::BOOK
    }
}

#[test]
fn any_layout_gives_back_the_words_and_headings() {
    for seed in 0..16 {
        let (story, layout) = (story(seed, 48), random_layout(&mut fastrand::Rng::with_seed(seed)));
        let read = text(&layout.set(&story));
        assert!(read.split_whitespace().eq(story.split_whitespace()), "{layout:?}\n{read}");
    }
}

#[test]
fn two_layouts_have_the_same_text_as_each_other_and_as_their_source() {
    for seed in 0..16 {
        let (story, mut random) = (story(seed, 48), fastrand::Rng::with_seed(seed));
        let layouts = [random_layout(&mut random), random_layout(&mut random)];
        let [old, new] = layouts.map(|layout| layout.set(&story).bytes());
        for other in [&new[..], story.as_bytes()] {
            let view = compared(&old, other);
            assert!(view.contains("same text") && !view.contains("running head"), "{layouts:?}\n{view}");
        }
    }
}

#[test]
fn a_changed_word_is_the_only_edit() {
    for seed in 0..12 {
        let (story, mut random) = (story(seed, 48), fastrand::Rng::with_seed(seed));
        let places: Vec<usize> = story.match_indices("keeper").map(|(place, _)| place).collect();
        let place = places[random.usize(..places.len())];
        let changed = format!("{}warden{}", &story[..place], &story[place + "keeper".len()..]);
        let [old, new] = [&story, &changed].map(|story| random_layout(&mut random).set(story).bytes());
        let view = compared(&old, &new);
        assert_has(&view, &["[-keeper-]{+warden+}", "pictures and layout are not compared"]);
        assert_eq!(view.matches("[-").count() + view.matches("{+").count(), 2, "{view}");
    }
}

#[test]
fn a_move_is_given_by_page_and_section() {
    let moved = "The ferry to the outer islands leaves at noon, unless the pilot reports fog over the sandbank.\n\n";
    let story = story(1, 32);
    let old = story.replacen("# Voyage A\n\n", &format!("# Voyage A\n\n{moved}"), 1);
    let new = story.replacen("# Voyage D\n\n", &format!("# Voyage D\n\n{moved}"), 1);
    let view = compared(&Layout::BOOK.set(&old).bytes(), &Layout::BOOK.set(&new).bytes());
    assert_has(&view, &["moved to page 3 in \"Voyage D\"", "moved from page 1 in \"Voyage A\""]);
}

#[test]
fn a_running_head_that_changed_is_named_once() {
    let story = story(2, 40);
    let [old, new] = ["Draft of May", "Draft of June"].map(|head| Layout { head, ..Layout::BOOK }.set(&story).bytes());
    let view = compared(&old, &new);
    assert_has(&view, &["running head changed: \"Draft of May\" -> \"Draft of June\""]);
    assert_eq!(view.matches("June").count(), 1, "{view}");
}

#[test]
fn a_single_page_learns_its_head_from_the_other_version() {
    let [short, long] = [2, 30].map(|paragraphs| Layout::BOOK.set(&story(3, paragraphs)).bytes());
    assert!(!compared(&short, &long).contains("Harbour survey"));
}

#[test]
fn lines_that_are_alike_at_the_top_of_each_page_stay() {
    let page = |page: usize| {
        let lines: Vec<String> = (0..8).map(|line| format!("Buoy {} was painted.", 8 * page + line)).collect();
        Page::of_lines(&lines.iter().flat_map(|line| [line, ""]).collect::<Vec<_>>())
    };
    let read = text(&Pdf::of([0, 1, 2, 3].map(page)));
    assert!((0..32).all(|buoy| read.contains(&format!("Buoy {buoy} was"))), "{read}");

    let invoice = |number: usize| Page::of_lines(&[&format!("Invoice {number}"), "", "", "Pay soon.", "Thank you."]);
    let [old, new] = [1001, 2001].map(|first| Pdf::of([first, first + 1, first + 2].map(invoice)).bytes());
    assert_has(&compared(&old, &new), &["1002", "2002"]);
}

#[test]
fn the_first_column_of_a_table_is_not_taken_for_line_numbers() {
    for first in [1, 1990] {
        let mut page = Page::default();
        for row in 0..30 {
            let down = 100.0 + 12.0 * row as f32;
            page.put(100.0, down, BODY_SIZE, &(first + row).to_string());
            page.put(150.0, down, BODY_SIZE, "herring and mackerel, landed at the quay")
                .put(400.0, down, BODY_SIZE, "7.5");
        }
        let read = text(&Pdf::of([page]));
        assert!((first..first + 30).all(|number| read.contains(&format!("{number} herring"))), "{read}");
    }
}

#[test]
fn the_other_version_tells_whose_hyphen_it_is() {
    let broken = Pdf::of([Page::of_lines(&["The crew of the dredger will re-", "cover the anchor before the tide."])]);
    for word in ["recover", "re-cover"] {
        let other = format!("The crew of the dredger will {word} the anchor before the tide.\n");
        assert_has(&compared(&broken.bytes(), other.as_bytes()), &["same text"]);
    }
    let other = "The crew of the dredger will re cover the anchor before the tide.\n";
    assert!(!compared(&broken.bytes(), other.as_bytes()).contains("same text"));
}

#[test]
fn a_text_tells_which_paragraphs_are_headings_items_and_rows() {
    let mut page = Page::of_lines(&["2 Fees", "", "(a) A berth costs ten pounds.", "", "(b) Water is free."]);
    page.put(100.0, 200.0, BODY_SIZE, "Crane").put(300.0, 200.0, BODY_SIZE, "1 25");
    let pdf = Pdf::of([page]).bytes();
    let source = "## Fees\n\n- A berth costs ten pounds.\n\n  - Water is free.\n\n| Crane | 1 | 25 |\n";
    assert_has(&compared(source.as_bytes(), &pdf), &["same text"]);
    for changed in [source.replace("1 | 25", "12 | 5"), source.replace("pounds", "crowns")] {
        assert!(!compared(changed.as_bytes(), &pdf).contains("same text"));
    }
}
