//! Sentences pair with sentences.

use blockdiff::Options;
use insta::assert_snapshot;

use super::{case, signed_rows};
use crate::support::assert_has;

#[test]
fn a_rewritten_sentence_is_replaced_whole() {
    let text = |middle: &str| format!("The ferry left at dawn. {middle} Nobody spoke until noon.\n");
    let old = "Most of the passengers slept in the lounge on the upper deck.";
    let new = "One of the engines failed in the swell on the northern crossing.";
    assert_snapshot!(signed_rows("md", &text(old), &text(new)), @"* The ferry left at dawn. [-Most of the passengers slept in the lounge on the upper deck.-]{+One of the engines failed in the swell on the northern crossing.+} Nobody spoke until noon.");
}

#[test]
fn a_new_paragraph_has_its_own_full_stop() {
    let old = "The keeper trimmed the lamp at dusk.\n";
    let new = "The keeper trimmed the lamp at midnight.\n\nFog came in from the west.\n";
    assert_snapshot!(signed_rows("md", old, new), @r"
    * The keeper trimmed the lamp at [-dusk-]{+midnight+}.
    +
    + Fog came in from the west.
    ");
}

#[test]
fn numbers_dates_and_contractions_read_whole() {
    let old = "We counted 1,200 geese on the marsh by 2031-04-02, and the warden doesn't doubt that figure.\n";
    let new = "We counted 1,450 geese on the marsh by 2031-05-02, and the warden didn't doubt that figure.\n";
    assert_snapshot!(signed_rows("md", old, new), @"* We counted [-1,200-]{+1,450+} geese on the marsh by [-2031-04-02-]{+2031-05-02+}, and the warden [-doesn't-]{+didn't+} doubt that figure.");
}

#[test]
fn margins_are_no_edits() {
    let old = "> The tide comes in over the flats faster than a horse\n> can run, and the wise stay ashore.\n";
    let new =
        "> In spring the tide comes in over the flats faster\n> than a horse can run, and the wise stay ashore.\n";
    assert_snapshot!(signed_rows("md", old, new), @r"
    * > [-The-]{+In spring the+} tide comes in over the flats faster
    ~ > than a horse can run, and the wise stay ashore.
    ");
    let old = "int depth; // in fathoms, measured from the keel\n           // at low water\n";
    let new = "int depth; // in fathoms, measured from\n           // the keel at low water\n";
    assert_snapshot!(signed_rows("c", old, new), @r"
    ~ int depth; // in fathoms, measured from
    ~            // the keel at low water
    ");
}

#[test]
fn joiners_and_no_break_spaces_are_escaped_only_where_they_are_the_change() {
    for (plain, spelt, escape) in [("Quoi ?", "Quoi\u{a0}?", "<U+00A0>"), ("میروم", "می\u{200c}روم", "<U+200C>")]
    {
        assert_has(&signed_rows("md", "Start.\n", &format!("Start.\n\n{spelt}\n")), &[spelt]);
        assert_has(&signed_rows("md", &format!("{plain}\n"), &format!("{spelt}\n")), &[escape]);
    }
}

#[test]
fn a_stub_quotes_what_tells_its_block_from_others() {
    let figure = "\\begin{figure}\n\\centering\n\\caption{Soundings across the outer bar}\n\\end{figure}\n\n";
    let text = "The channel silts up in every third winter, and the dredger then works from March until the herring come. \
        Pilots mark the new course with birch poles.\n\n";
    assert_has(
        &signed_rows("tex", &format!("{figure}{text}"), &format!("{text}{figure}")),
        &[": \"\\caption{Soundings"],
    );
}

#[test]
fn the_first_line_counts_words_without_their_punctuation() {
    let view =
        case("md", "The boat came home late.\n", "The boat, low and slow, came home late.\n").view(&Options::default());
    assert_has(view.lines().next().unwrap(), &["+3 -0 words"]);
}

#[test]
fn a_label_that_is_renumbered_does_not_move() {
    let caption = |number: usize, words: &str| format!("Figure 3-{number}: {words}\n\n");
    let [bar, light] = ["Soundings across the outer bar", "The lighthouse seen from the west"];
    let new = [caption(1, "A chart of the coast"), caption(2, bar), caption(3, light)].concat();
    let rows = signed_rows("md", &[caption(1, bar), caption(2, light)].concat(), &new);
    assert!(!rows.contains("moved") && rows.contains("[-3-2-]{+3-3+}"), "{rows}");
}

#[test]
fn a_new_line_does_not_cut_the_address_before_it() {
    let header = |more: &str| {
        format!(
            "Keeper: Of The Light <light@example.org>\n{more}Notes-At: https://example.org/notes/on/the/northern/light\n"
        )
    };
    let rows = signed_rows("rst", &header(""), &header("Deputy: At The Quay <quay@example.org>\n"));
    assert_eq!(rows, "+ Deputy: At The Quay <quay@example.org>\n");
}

#[test]
fn a_margin_that_is_all_that_changed_is_marked() {
    let rows = signed_rows("md", "The tide comes in\nover the flats.\n", "> The tide comes in\n> over the flats.\n");
    assert_eq!(rows.matches("{+> +}").count(), 2, "{rows}");
}

#[test]
fn words_that_a_re_wrap_carries_to_the_next_line_of_a_comment_are_not_marked() {
    let old = "// The pilot boards at the outer buoy, never at\n// the quay, and takes the helm from the master until\n// the vessel lies safely at her berth.\n";
    let new = "// The pilot always boards at the outer buoy,\n// never at the quay, and takes the helm from the\n// master until the vessel lies safely at her berth.\n";
    let rows = signed_rows("rs", old, new);
    assert!(rows.matches("{+").count() == 1 && !rows.contains("[-"), "{rows}");
}
