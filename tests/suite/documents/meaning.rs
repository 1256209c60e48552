//! What changes the meaning is text, and other differences are told with their places.

use blockdiff::{FilePair, Input, Options};

use super::make::*;
use super::{differences, text};
use crate::support::{assert_has, view};

#[test]
fn raised_lowered_struck_and_hidden_text_has_signs() {
    let [raised, lowered] = ["superscript", "subscript"].map(|it| format!(r#"<w:vertAlign w:val="{it}"/>"#));
    let content = [
        run("10"),
        set(&raised, "-"),
        set(&raised, "5"),
        run(" of H"),
        set(&lowered, "2"),
        run("O on the 4"),
        set(&raised, "th "),
        set("<w:strike/>", "no "),
        set("<w:strike/><w:b/>", "dogs"),
        set(r#"<w:rStyle w:val="Secret"/>"#, " key"),
        set(r#"<w:rStyle w:val="Secret"/><w:vanish w:val="0"/>"#, " seen"),
    ];
    let file =
        Docx::new(&p(&content.concat())).with("styles", &style("Secret", "Secret", "<w:rPr><w:vanish/></w:rPr>"));
    assert_eq!(text(&file.bytes()), "10⁻⁵ of H₂O on the 4^th^ ~~no dogs~~ [hidden: key] seen\n");
}

#[test]
fn open_document_styles_give_the_same_signs() {
    let style = |name, setting| {
        format!(
            r#"<style:style style:family="text" style:name="{name}"><style:text-properties {setting}/></style:style>"#
        )
    };
    let styles =
        style("Up", r#"style:text-position="33% 58%""#) + &style("Out", r#"style:text-line-through-style="solid""#);
    let styles = open_xml("document-styles", &format!("<office:styles>{styles}</office:styles>"));
    let body = r#"<text:p>10<text:span text:style-name="Up">5</text:span> <text:span text:style-name="Out">eels</text:span></text:p>"#;
    assert_eq!(text(&odt(body, &[("styles.xml", &styles)])), "10⁵ ~~eels~~\n");
}

#[test]
fn a_cell_keeps_its_column_beside_merged_ones() {
    let cell =
        |span: &str, words: &str| format!("<table:table-cell {span}><text:p>{words}</text:p></table:table-cell>");
    let covered = "<table:covered-table-cell/>";
    let first =
        cell(r#"table:number-rows-spanned="2""#, "a") + &cell(r#"table:number-columns-spanned="2""#, "b") + covered;
    let second = covered.to_owned() + &cell("", "c") + &cell("", "d");
    let rows = [first, second].map(|row| format!("<table:table-row>{row}</table:table-row>")).concat();
    assert_eq!(text(&odt(&format!("<table:table>{rows}</table:table>"), &[])), "| a | b |\n\n| | c | d |\n");
}

#[test]
fn forms_alphabets_and_word_art_are_text() {
    let list = r#"<w:ddList><w:result w:val="1"/><w:listEntry w:val="Yes"/><w:listEntry w:val="No"/></w:ddList>"#;
    let check_box = r#"<w:checkBox><w:default w:val="0"/><w:checked/></w:checkBox>"#;
    let letter = |setting: &str, letter| format!("<m:r><m:rPr>{setting}</m:rPr><m:t>{letter}</m:t></m:r>");
    let letters =
        [(r#"<m:scr m:val="double-struck"/>"#, "R"), (r#"<m:sty m:val="b"/>"#, "v"), (r#"<m:sty m:val="p"/>"#, "d")];
    let body = [
        p(&(form("FORMDROPDOWN", list) + &form("FORMCHECKBOX", check_box))),
        p(&format!("<m:oMath>{}</m:oMath>", letters.map(|(setting, it)| letter(setting, it)).concat())),
        p(r#"<w:r><w:pict><v:shape><v:textpath string="DRAFT"/></v:shape></w:pict></w:r>"#),
    ];
    assert_eq!(text(&docx(&body.concat())), "No☒\n\nℝ𝐯d\n\n# [Text boxes]\n\nDRAFT\n");
}

#[test]
fn page_numbers_of_a_table_of_contents_are_no_text() {
    let first = p(&format!("{}{{Tides}}<w:r><w:tab/></w:r>{}", field_start("TOC"), field("PAGEREF _Toc1", "12")));
    let second = p("<w:r><w:t>Year 1900</w:t><w:tab/><w:t>iv</w:t></w:r>");
    let after = p(&(boundary("end") + "<w:r><w:t>Boats</w:t><w:tab/><w:t>7</w:t></w:r>")
        .replace("<w:r><w:t>B", "</w:p><w:p><w:r><w:t>B"));
    assert_eq!(text(&docx(&[first, second, after].concat())), "Tides\t\n\nYear 1900\t\n\nBoats\t7\n");
}

#[test]
fn formatting_is_told_with_its_place_beside_other_edits() {
    let file = |looks: &str, alignment: &str, time: &str| {
        let sentence =
            format!("{alignment}{{The keeper lit }}{}{{ at {time} and went to bed.}}", set(looks, "the great lamp"));
        docx(&(heading("Night") + &p(&sentence)))
    };
    let new = file(r#"<w:b/><w:sz w:val="28"/>"#, r#"<w:pPr><w:jc w:val="center"/></w:pPr>"#, "dawn");
    let told = [
        "formatting changed, 1 edit",
        r#"note: alignment default -> center: paragraph 2 in "Night""#,
        r#"note: bold added: "the great lamp", paragraph 2 in "Night""#,
        r#"note: size default -> 14: "the great lamp""#,
    ];
    assert_has(&differences(&file("", "", "dusk"), &new), &told);
    let restated = file(r#"<w:b w:val="false"/>"#, r#"<w:pPr><w:jc w:val="left"/></w:pPr>"#, "dawn");
    assert!(!differences(&file("", "", "dusk"), &restated).contains("formatting"));
}

#[test]
fn another_source_behind_the_same_citation_is_told() {
    let file = |source| docx(&p(&format!("{{{KEEPER}}}{}", citation(source, "[1]"))));
    assert_has(&differences(&file("QQ=="), &file("Qg==")), &["the code or data of a field changed: paragraph 1"]);
}

#[test]
fn every_comment_is_given_in_full() {
    let marked =
        |id| format!(r#"<w:commentRangeStart w:id="{id}"/>{{Point {id}}}<w:commentRangeEnd w:id="{id}"/>{{ stands.}}"#);
    let body: String = (0..6).map(|id| p(&marked(id))).collect();
    let comment = |id| format!(r#"<w:comment w:id="{id}" w:author="Bo">{}</w:comment>"#, paragraphs(&[KEEPER, SHIPS]));
    let new = Docx::new(&body).with("comments", &(0..6).map(comment).collect::<String>());
    let last = format!(r#"comment added (Bo) on "Point 5", paragraph 6: "{KEEPER} {SHIPS}""#);
    assert_has(&differences(&docx(&body), &new.bytes()), &["6 comments added", &last]);
}

#[test]
fn notes_and_pictures_are_placed() {
    let file = |toll: &str, image| {
        let calls = |id| p(&format!("{{{KEEPER}}}{}", reference("footnote", id)));
        let body = [calls(1), heading("Trade"), calls(2), p(&picture("map", 1)), paragraphs(&["Figure 1. The quay"])];
        let notes = note("footnote", 1, SHIPS) + &note("footnote", 2, &format!("The toll was {toll} pence."));
        Docx::new(&body.concat()).with("footnotes", &notes).with_file("map", "image", image).bytes()
    };
    let places =
        [r#"@ footnote 2, of paragraph 3 in "Trade""#, r#"picture changed: "Figure 1. The quay", paragraph 4 in"#];
    assert_has(&differences(&file("nine", "A"), &file("ten", "B")), &places);
}

#[test]
fn bold_lines_are_headings_where_there_are_no_others() {
    let bold = |words| p(&set("<w:b/>", words));
    let body = [bold("2.1 Sites"), paragraphs(&[KEEPER]), bold("Keep out.")].concat();
    assert_eq!(text(&docx(&body)), format!("## 2.1 Sites\n\n{KEEPER}\n\nKeep out.\n"));
    let headed = docx(&(body.clone() + &heading("Notes")));
    assert!(text(&headed).starts_with("2.1 Sites"));
    assert!(!differences(&docx(&body), &headed).contains("[-"));
}

#[test]
fn markdown_against_its_word_file_shows_the_real_edits() {
    let markdown = "# Eels\n\nThey swim *far*, \"at night\" -- see [the\nsurvey](https://a.example).[^n] <!-- so? -->\n\n\
                    1. Count nine.\n\n[^n]: About 10^4^ of them.\n";
    let link = r#"<w:hyperlink r:id="a">{the survey}</w:hyperlink>"#;
    let sentence =
        format!("{{They swim }}{}{{, “at night” – see }}{link}{{.}}{}", set("<w:i/>", "far"), reference("footnote", 1));
    let word = Docx::new(&[heading("Eels"), p(&sentence), item(1, "Count ten.")].concat())
        .with("footnotes", &note("footnote", 1, "About 10⁴ of them."))
        .with_link("a", "https://a.example")
        .bytes();
    let input = |name, bytes| Input::new(name, bytes).with_documents_read(true);
    let pairs = [FilePair::new(input("a.md", markdown.as_bytes()), input("b.docx", &word)).unwrap()];
    let shown = view(&blockdiff::compare(&pairs, &Options::default()).unwrap(), &Default::default());
    assert_has(&shown, &["a.md -> b.docx: 1 edit (+1 -1 words)\n", "[-nine-]{+ten+}"]);
}
