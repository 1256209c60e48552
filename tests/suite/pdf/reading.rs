//! What the text of a page becomes.

use super::make::{BODY_SIZE, FIRST_FREE, Page, Pdf, width};
use super::text;

const LONG: [&str; 3] = [
    "The pilot boat left the inner harbour at dawn and",
    "steered along the buoys towards the open sea where",
    "the tanker had been waiting since the night before",
];

fn of_lines(lines: &[&str]) -> String {
    text(&Pdf::of([Page::of_lines(lines)]))
}

#[test]
fn ligatures_and_accents_are_composed() {
    assert_eq!(of_lines(&["The o\u{fb03}ce \u{fb02}ag, cafe\u{301}, \u{2f00}"]), "The office flag, café, 一\n");
    // As TeX does it: the accent, a step back, and the letter.
    let mut page = Page::default();
    page.put(100.0, 100.0, BODY_SIZE, "na¨").put(110.0, 100.0, BODY_SIZE, "ıve");
    page.put(130.0, 98.0, BODY_SIZE, "´").put(130.0, 100.0, BODY_SIZE, "Ecole");
    assert_eq!(text(&Pdf::of([page])), "naïve École\n");
}

#[test]
fn hyphens_follow_the_spelling_of_the_document() {
    let lines = [
        "A north-west wind met the lighthouse keeper and a north-",
        "west swell broke on the rocks below the little old light-",
        "house, as the coast guard had said in its Anglo-",
        "Danish forecast.",
    ];
    let read = of_lines(&lines);
    assert!(
        read.contains("a north-west swell") && read.contains("old lighthouse, as") && read.contains("Anglo-Danish"),
        "{read}"
    );
    assert_eq!(
        of_lines(&["Смотритель маяка каждое утро изме-", "ряет высоту волн."]),
        "Смотритель маяка каждое утро измеряет высоту волн.\n"
    );
}

#[test]
fn lines_of_ideographs_join_without_a_space() {
    let lines = [
        "灯台の番人は毎朝階段を上って海の様子",
        "を確かめてから記録を書いた。",
        "",
        "守塔人每天早晨都会登上楼梯查看海面的",
        "情况。",
    ];
    assert_eq!(of_lines(&lines), format!("{}{}\n\n{}{}\n", lines[0], lines[1], lines[3], lines[4]));
}

#[test]
fn columns_of_ideographs_are_read_downward_and_from_the_right() {
    let columns = ["灯台の番人は毎朝階段を上って海", "の様子を確かめた。"];
    let mut page = Page::default();
    for (column, letters) in columns.iter().enumerate() {
        for (row, letter) in letters.chars().enumerate() {
            page.put(400.0 - 15.0 * column as f32, 100.0 + BODY_SIZE * row as f32, BODY_SIZE, &letter.to_string());
        }
    }
    assert_eq!(text(&Pdf::of([page])), columns.concat() + "\n");
}

#[test]
fn hebrew_is_read_from_the_right_and_its_numbers_from_the_left() {
    let backward = |text: &str| text.chars().rev().collect::<String>();
    assert_eq!(of_lines(&[&format!("{} 25 {}", backward("סירות בנמל"), backward("ראינו"))]), "ראינו 25 סירות בנמל\n");
}

#[test]
fn what_is_raised_lowered_or_struck_out_shows() {
    let mut page = Page::default();
    page.put(100.0, 100.0, BODY_SIZE, "Use 10").put(130.0, 96.0, 7.0, "5").put(138.0, 100.0, BODY_SIZE, "g of H");
    page.put(168.0, 102.0, 7.0, "2").put(171.5, 100.0, BODY_SIZE, "O").put(180.0, 100.0, BODY_SIZE, "daily");
    page.instructions += "180 703 m 205 703 l S";
    assert_eq!(text(&Pdf::of([page])), "Use 10⁵ g of H₂O ~~daily~~\n");
}

#[test]
fn footnotes_come_last_and_cut_no_paragraph() {
    let mut first = Page::of_lines(&LONG[..1]);
    first.put(100.0 + width(LONG[0], BODY_SIZE), 96.0, 7.0, "4");
    first.put(100.0, 112.0, BODY_SIZE, LONG[1]).put(100.0, 124.0, BODY_SIZE, LONG[2]);
    first.put(100.0, 697.0, 6.0, "4").put(103.0, 700.0, 8.0, "The log gives five o'clock, but the clock on the");
    let mut second = Page::of_lines(&["with its cargo."]);
    second.put(100.0, 700.0, 8.0, "bridge was slow.");
    let body = format!("{}[^] {} {} with its cargo.", LONG[0], LONG[1], LONG[2]);
    let note = "[^]: The log gives five o'clock, but the clock on the bridge was slow.";
    assert_eq!(text(&Pdf::of([first, second])), format!("{body}\n\n# [Footnotes]\n\n{note}\n"));
}

#[test]
fn a_figure_is_set_apart_unless_a_word_processor_placed_it() {
    let mut second = Page::default();
    second.put(200.0, 100.0, 7.0, "depth").put(150.0, 200.0, BODY_SIZE, "Figure 1: The channel.");
    second.put(100.0, 240.0, BODY_SIZE, "with its cargo.");
    let mut pdf = Pdf::of([Page::of_lines(&LONG), second]);
    let whole = format!("{} with its cargo.\n\n", LONG.join(" "));
    assert_eq!(text(&pdf), whole + "# [Figures and tables]\n\ndepth\n\nFigure 1: The channel.\n");
    pdf.trailer = "/Info << /Producer (LibreOffice) >>".into();
    assert!(!text(&pdf).contains("# [Figures"));
}

#[test]
fn a_table_does_not_take_the_heading_and_the_short_text_above_it() {
    let mut second = Page::default();
    second.put_in("Bold", 100.0, 60.0, 14.0, "2 Results").put(100.0, 90.0, BODY_SIZE, "The rates follow.");
    second.put(200.0, 130.0, 7.0, "depth").put(150.0, 200.0, BODY_SIZE, "Table 1: The rates.");
    let text = text(&Pdf::of([Page::of_lines(&LONG), second]));
    assert!(text.ends_with("The rates follow.\n\n# [Figures and tables]\n\ndepth\n\nTable 1: The rates.\n"), "{text}");
}

#[test]
fn headings_come_from_the_outline_and_from_their_type() {
    let mut page = Page::default();
    page.put_in("Bold", 100.0, 60.0, BODY_SIZE, "2 Tides").put_in("Bold", 345.0, 60.0, BODY_SIZE, "7");
    page.put_in("Bold", 100.0, 100.0, 14.0, "2 Tides").put(100.0, 130.0, BODY_SIZE, "Spring tides");
    page.put(100.0, 160.0, BODY_SIZE, LONG[0]).put(100.0, 172.0, BODY_SIZE, "came back.");
    page.put(100.0, 200.0, BODY_SIZE, "• a rope").put(100.0, 212.0, BODY_SIZE, "• a lamp");
    page.put_in("Mono", 100.0, 240.0, BODY_SIZE, "# tide").put_in("Mono", 100.0, 252.0, BODY_SIZE, "rise = 2");
    let mut pdf = Pdf::of([page]);
    let rest = format!("Spring tides\n\n{} came back.\n\n- a rope\n\n- a lamp\n\n    # tide\n    rise = 2\n", LONG[0]);
    assert_eq!(text(&pdf), format!("2 Tides\n\n# 2 Tides\n\n{rest}"));

    pdf.catalog = format!("/Outlines << /First {FIRST_FREE} 0 R >>");
    pdf.objects = vec![
        format!("<< /Title (Tides) /First {} 0 R >>", FIRST_FREE + 1).into(),
        "<< /Title (Spring tides) >>".into(),
    ];
    assert_eq!(text(&pdf), format!("2 Tides\n\n# 2 Tides\n\n## {rest}"));
}

#[test]
fn a_price_after_dots_stays() {
    assert_eq!(of_lines(&["Mooring . . . . . . . . 25"]), "Mooring ... 25\n");
}

#[test]
fn answers_in_a_form_and_comments_are_text() {
    let mut page = Page::of_lines(&["Application for a berth."]);
    page.entries = "/Annots [<< /Subtype /Widget /T (state) /Parent << /T (berth) /V /Approved >> >> \
        << /Subtype /Text /T (Ann) /Contents (Too\nlong?) >> << /Subtype /Link >>]"
        .into();
    let expected = "Application for a berth.\n\n# [Form]\n\nberth.state: Approved\n\n# [Comments]\n\nAnn: Too long?\n";
    assert_eq!(text(&Pdf::of([page])), expected);
}

#[test]
fn the_bitmap_fonts_of_tex_give_letters() {
    for (codes, expected) in [(&b"o\x1ece"[..], "office\n"), (b"o\x0ece", "office\n"), (b"\xec\xe0\xff\xea", "маяк\n")]
    {
        let names: String = codes.iter().map(|code| format!("{code} /a{code} ")).collect();
        // Each glyph is placed by itself, so wrong widths would part the word.
        let glyph = |(index, code)| format!("BT /Tex 10 Tf {} 700 Td <{code:02X}> Tj ET ", 100 + 5 * index);
        let mut pdf = Pdf::of([Page::drawn(&codes.iter().enumerate().map(glyph).collect::<String>())]);
        pdf.fonts = format!(
            "/Tex << /Subtype /Type3 /FontMatrix [0.0125 0 0 0.0125 0 0] /FirstChar 0 /Widths [{}] \
             /Encoding << /Differences [{names}] >> >>",
            "40 ".repeat(256)
        );
        assert_eq!(text(&pdf), expected);
    }
}
