//! What the page makes of particular texts.

use base64::prelude::{BASE64_STANDARD, Engine};
use blockdiff::Options;
use blockdiff::render::{Palette, Style};
use insta::assert_snapshot;
use sha2::{Digest, Sha256};

use super::{page, page_with, reader, typed};
use crate::support::{Case, assert_has};

#[test]
fn the_manuscript() {
    assert_snapshot!(reader::body(&page(&Case::named("manuscript"))));
}

#[test]
fn changes_of_each_kind() {
    for name in ["sentence-into-paragraph", "list-reordered", "paragraph-split", "block-extracted"] {
        assert_snapshot!(name, reader::changes(&page(&Case::named(name))));
    }
}

#[test]
fn only_the_pages_own_script_may_run() {
    let page = page(&Case::named("pure-move"));
    let script = page.split_once("<script>").unwrap().1.split_once("</script>").unwrap().0;
    // A browser reads any line end as a line feed.
    let hash = BASE64_STANDARD.encode(Sha256::digest(script.replace("\r\n", "\n")));
    let policy =
        format!("\"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{hash}'\"");
    assert!(page.contains(&policy), "the policy must be {policy}");
}

#[test]
fn markup_in_content_titles_and_names_stays_text() {
    let mut case = Case::named("manuscript");
    [case.old, case.new] = [case.old, case.new].map(|text| {
        let text = String::from_utf8(text).unwrap();
        text.replace("Methods", "`<script>\"`").replace("steel", "<img src=x>&amp;").into()
    });
    case.extension = "<script>\".md".into();
    let page = page(&case);
    assert_eq!(page.matches("<script").count(), 1);
    assert_has(&reader::text(&page, |run| run.is_in("h1")), &["new.<script>\".md"]);
    assert_has(&reader::text(&page, |run| run.is_in(".outline")), &["<script>\""]);
    assert_has(&reader::text(&page, |run| run.is_text_of(".changes")), &["<img src=x>&amp; pins"]);
}

#[test]
fn markup_sets_the_text_and_is_marked_where_it_changed() {
    let texts = [("##", "plain", "one"), ("###", "**plain**", "two")].map(|(level, word, address)| {
        format!("# Top\n\n{level} Tides\n\nA *low* and {word} tide, as `tables` and [charts]({address}) say.\n")
    });
    let page = page(&typed("md", &texts[0], &texts[1]));
    let in_old = |class: &'static str| reader::text(&page, |run| run.is_text_of(".old") && run.is_in(class));
    assert_eq!([".em", ".tt", ".link", "h4"].map(in_old), ["low", "tables", "charts", "## Tides"]);
    let unmarked = reader::text(&page, |run| run.is_text_of(".new") && !run.is_in(".markup"));
    assert_eq!(unmarked, "TopTidesA low and plain tide, as tables and charts say.");
    let inserted = reader::text(&page, |run| run.is_text_of(".changes") && run.is_in("ins"));
    assert_has(&inserted, &["#", "**", "two"]);
}

#[test]
fn the_markup_of_other_formats_sets_the_text_too() {
    for (extension, text) in [
        ("tex", "\\section{Tides}\\label{tides}\nA \\emph{low} tide at 2*3*4 "),
        ("rst", "Tides\n=====\n\nA *low* tide at 2*3*4 "),
        ("adoc", "== Tides\n\nA _low_ tide at 2*3*4 "),
        ("org", "* Tides\nA *low* tide at 2*3*4 "),
    ] {
        let page = page(&typed(extension, format!("{text}came.\n"), format!("{text}went.\n")));
        let shown = reader::text(&page, |run| run.is_text_of(".new") && !run.is_in(".markup"));
        assert_eq!(shown.replace('\n', ""), "TidesA low tide at 2*3*4 went.", "{extension}");
        assert_eq!(reader::text(&page, |run| run.is_in(".new") && run.is_in(".em .strong")), "low", "{extension}");
    }
}

#[test]
fn commands_stand_out_from_the_words() {
    let [old, new] =
        ["came", "went"].map(|verb| format!("By \\ref{{law}}, $h$ \\LaTeX{{}} {verb} for \\$5 or \\$6.\n"));
    let page = page(&typed("tex", old, new));
    assert_eq!(reader::text(&page, |run| run.is_in(".new") && run.is_in(".formula")), "\\ref{law}\\LaTeX");
}

#[test]
fn a_deleted_sentence_keeps_its_faces_across_lines() {
    let [first, last] = ["The tide came in at noon and covered the flats.", "Nobody was there to see it happen."];
    let old = format!("{first} Both `gauges` broke\nin *that* winter storm. {last}\n");
    let page = page(&typed("md", old, format!("{first} {last}\n")));
    let deleted = |run: &reader::Run| run.is_text_of(".changes") && run.is_in("del");
    assert_eq!(reader::text(&page, deleted).trim(), "Both `gauges` broke in *that* winter storm.");
    assert_eq!(reader::text(&page, |run| deleted(run) && run.is_in(".tt .em")), "gaugesthat");
}

#[test]
fn a_tint_has_no_gap_where_lines_join() {
    let page = page(&typed("md", "One day.\n", "One day.\n\nQuite another thing\nhappened later.\n"));
    let inserted = reader::text(&page, |run| run.is_text_of(".new") && run.is_in("ins"));
    assert_eq!(inserted, "Quite another thing\nhappened later.");
}

#[test]
fn a_listing_beside_a_change_is_folded_whole() {
    let listing = format!("```\n{}```\n", "pin += 1\n".repeat(8));
    let [old, new] = ["six", "ten"].map(|count| format!("{listing}\nWe set {count} pins in a row.\n\n{listing}"));
    let shown = reader::text(&page(&typed("md", old, new)), |run| run.is_text_of(".changes") && !run.is_in("details"));
    assert_eq!(shown, "We set sixten pins in a row.");
}

#[test]
fn a_blank_line_gets_a_row_only_within_code_or_if_it_is_the_change() {
    let rows = |old: &str, new: &str| reader::changes(&page(&typed("md", old, new))).matches("class=\"r").count();
    assert_eq!(rows("One day.\n", "One day.\n\nQuite another thing.\n"), 2);
    assert_eq!(rows("One day.\n\nTwo.\n", "One day.\n\n\nTwo.\n"), 3);
    assert_eq!(rows("```\nlet a = 1;\n\nb\n```\n", "```\nlet a = 2;\n\nb\n```\n"), 5);
}

#[test]
fn an_edit_of_code_is_an_old_and_a_new_row_in_colour() {
    let [old, new] = ["block = self.free.pop(size, limit)", "block = self.used.take(size, other, most)"]
        .map(|line| format!("def take(self):\n    {line}\n    return block\n"));
    let page = page(&typed("py", old, new));
    let row = |class: &'static str| reader::text(&page, |run| run.is_text_of(".changes") && run.is_in(class));
    assert_eq!(row(".removed"), "    block = self.free.pop(size, limit)");
    assert_eq!(row(".added"), "    block = self.used.take(size, other, most)");
    assert_eq!(row(".sk"), "defreturn");
}

#[test]
fn a_fold_leaves_the_headings_above_a_change_in_sight() {
    let filler = "Mud gathers slowly here, one tide after another, all the year round.\n\n".repeat(8);
    let [old, new] = ["six", "ten"].map(|count| {
        format!("# Far\n\n{filler}# Outer\n\n{filler}## Inner\n\n{filler}We set {count} pins in a row.\n")
    });
    let page = page(&typed("md", old, new));
    let headings =
        reader::text(&page, |run| run.is_text_of(".changes") && run.is_in("h3 h4") && !run.is_in("details .markup"));
    assert_eq!(headings, "OuterInner");
    assert_has(&page, &["8 paragraphs unchanged: Far<"]);
}

#[test]
fn text_from_right_to_left_keeps_its_direction() {
    let [old, new] =
        ["שש", "עשר"].map(|count| format!("Excel הוא הכלי שבו רשמנו {count} מדידות בכל שנה.\n\nIn English.\n"));
    assert_has(
        &page(&typed("md", old, new)),
        &[
            " mirrored\">",
            "lang=\"\" dir=\"rtl\">",
            "<p><span id=\"changes-1-n1\"></span>Excel",
            "<p dir=\"ltr\">In English.",
        ],
    );
}

#[test]
fn lines_of_a_script_without_spaces_join_without_one() {
    let page = page(&typed("md", "潮が引くと、\n泥が現れる。\n", "潮が引くと、\n砂が現れる。\n"));
    assert_eq!(reader::text(&page, |run| run.is_text_of(".old")), "潮が引くと、泥が現れる。");
}

#[test]
fn the_palette_is_chosen() {
    let (case, mut style) = (Case::named("edited-move"), Style::default());
    style.palette = Palette::ColorBlind;
    assert_has(&page_with(&case, &Options::default(), &style), &["<div class=\"page color-blind"]);
    assert!(!reader::body(&page(&case)).contains("color-blind"));
}

#[test]
fn the_size_grows_in_step_with_the_input() {
    let size = |sections: usize| {
        let [old, new] = ["mud", "sand"].map(|soil| {
            let section = |at| format!("# Site {at}\n\nPin {at} stood in {soil} beside creek {at}.\n\n");
            (0..sections).map(section).collect::<String>()
        });
        reader::body(&page(&typed("md", old, new))).len()
    };
    assert!(size(2000) < 11 * size(200));
}

#[test]
fn an_ignored_move_from_another_file_keeps_the_lines_of_that_file() {
    use blockdiff::{FilePair, Input, Options, render};
    let (old, new) = ("Gone.\n\nThe tide\n\nturns.", "The tide\nturns.");
    let pairs = [
        FilePair::new(Input::new("a.md", old.as_bytes()), Input::absent("a.md")).unwrap(),
        FilePair::new(Input::absent("b.md"), Input::new("b.md", new.as_bytes())).unwrap(),
    ];
    let mut options = Options::default();
    (options.ignore.moves, options.min_move) = (true, Some(1));
    let script = blockdiff::compare(&pairs, &options).unwrap();
    let page = crate::support::written(|out| render::html(&script, &Default::default(), out));
    assert!(page.contains("<i>3</i><i>1</i>"), "{page}");
}
