//! What is tracked beside words, and what rejecting restores.

use blockdiff::Options;
use blockdiff::render::docx::TrackedChanges;

use super::inspect::{Show, main_part, parts, show};
use super::make::*;
use super::{keep_tracked, track, track_with};
use crate::support::assert_has;

/// Tracked changes of which nothing is left to name.
#[track_caller]
fn whole(old: &Docx, new: &Docx) -> TrackedChanges {
    let tracked = track(&old.bytes(), &new.bytes());
    assert!(tracked.untracked().is_empty(), "{:?}", tracked.untracked());
    tracked
}

/// The main part of those, without ids and authors.
#[track_caller]
fn markup(old: &str, new: &str) -> String {
    bare(&main_part(whole(&Docx::new(old), &Docx::new(new)).bytes()))
}

fn bare(xml: &str) -> String {
    regex::Regex::new(r#" (w:id|w:author|xml:space)="[^"]*""#).unwrap().replace_all(xml, "").replace("w:", "")
}

#[test]
fn formatting_is_tracked_on_the_words_that_changed() {
    let new = p(&format!(r#"<w:pPr><w:jc w:val="right"/></w:pPr>{{No }}{}{{ here.}}"#, set("<w:strike/>", "dogs")));
    let xml = markup(&p("{No dogs here.}"), &new);
    assert_has(
        &xml,
        &["<strike/><rPrChange><rPr></rPr></rPrChange></rPr><t>dogs</t>", r#"<jc val="right"/><pPrChange>"#],
    );
    assert_eq!((xml.matches("<rPrChange>").count(), xml.contains("<del>")), (1, false));
}

#[test]
fn a_redefined_style_is_tracked_in_its_definition() {
    let file = |size| {
        let looks = format!(r#"<w:rPr><w:sz w:val="{size}"/></w:rPr>"#);
        Docx::new(&styled("Big", KEEPER)).with("styles", &style("Big", "Big", &looks))
    };
    let styles = bare(&parts(whole(&file(30), &file(40)).bytes())["word/styles.xml"]);
    assert_has(&styles, &[r#"<sz val="40"/><rPrChange><rPr><sz val="30"/>"#]);
}

#[test]
fn lists_come_back_with_their_own_numbers() {
    let clauses = |middle: &str| item(1, KEEPER) + middle + &item(1, SHIPS) + "<w:p/>";
    let old = Docx::new(&clauses(&item(2, "A passport"))).with("numbering", &lists(&["decimal", "upperRoman"]));
    let tracked = whole(&old, &Docx::new(&clauses("")).with("numbering", &lists(&["decimal"])));
    assert_has(&parts(tracked.bytes())["word/numbering.xml"], &["upperRoman"]);
    whole(&old, &Docx::new(&paragraphs(&[MORNING])));

    let file = |format| Docx::new(&clauses("")).with("numbering", &lists(&[format]));
    assert_eq!(main_part(whole(&file("bullet"), &file("decimal")).bytes()).matches("<w:pPrChange").count(), 2);
}

#[test]
fn text_boxes_are_tracked_in_both_their_copies() {
    let body = |month| p(&format!("{{See.}}{}", text_box(&format!("The water is off until {month}."))));
    assert_eq!(markup(&body("March"), &body("April")).matches("<delText>March<").count(), 2);
    assert_eq!(markup(&body("March"), &p("{See.}")).matches("<delText>The water").count(), 2);
}

#[test]
fn headers_are_edited_added_and_deleted() {
    let file = |words| Docx::new(&(p("{Same}") + MARGINS)).with("header", &p(&run(words))).with("footer", "<w:p/>");
    let without = Docx::new(&(p("{Same}") + "<w:sectPr/>"));
    let headers = |old: &Docx, new: &Docx| {
        let parts = parts(whole(old, new).bytes());
        bare(&parts.into_iter().filter(|(name, _)| name.contains("header")).map(|(_, xml)| xml).collect::<String>())
    };
    assert_has(&headers(&file("First draft"), &file("Final draft")), &["<delText>First<", "<ins><r><t>Final<"]);
    assert_has(&headers(&without, &file("Draft")), &["<ins><r><t>Draft<"]);
    assert_has(&headers(&file("Draft"), &without), &["<delText>Draft<"]);
}

#[test]
fn content_controls_come_and_go() {
    let control = |content: &str| {
        format!(r#"<w:sdt><w:sdtPr><w:tag w:val="a"/></w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"#)
    };
    let rows = |wrap: &dyn Fn(&str) -> String| {
        let second = wrap(&format!("<w:tr><w:tc>{}</w:tc></w:tr>", p("{Row}")));
        grid(&[KEEPER]).replace("</w:tbl>", &(second + "</w:tbl><w:p/>"))
    };
    let cases = [
        (p("{Gulls nest here.}"), p(&format!("{{Gulls nest }}{}{{here.}}", control("{(Marsh) }")))),
        (paragraphs(&[KEEPER, SHIPS]), control(&paragraphs(&[KEEPER])) + &paragraphs(&[SHIPS])),
        (rows(&|_| String::new()), rows(&control)),
    ];
    for (without, with) in cases {
        assert_has(&markup(&without, &with), &["<customXmlInsRangeStart/><sdt>", "</sdt><customXmlInsRangeEnd/>"]);
        assert_has(&markup(&with, &without), &["<customXmlDelRangeStart/><sdt>", "</sdt><customXmlDelRangeEnd/>"]);
    }
}

#[test]
fn section_breaks_and_page_layouts_are_tracked() {
    let section = |width| format!(r#"<w:sectPr><w:pgSz w:w="{width}"/></w:sectPr>"#);
    let plain = paragraphs(&[KEEPER, SHIPS]) + &section(1);
    let broken = p(&format!("<w:pPr>{}</w:pPr>{{{KEEPER}}}", section(2))) + &paragraphs(&[SHIPS]) + &section(3);
    assert_has(&markup(&plain, &broken), &["<ins/></rPr><sectPr>", r#"<sectPrChange><sectPr><pgSz w="1"/>"#]);
    assert_has(&markup(&broken, &plain), &[r#"<del/></rPr><sectPr><pgSz w="2"/>"#]);
}

#[test]
fn one_changed_cell_stays_one_when_columns_change() {
    let old = grid(&["Bank|Nests|Eggs", "North|120|3", "West|8|1", "South|39|2"]) + "<w:p/>";
    let new = grid(&["Bank|Foxes|Nests", "North|4|120", "South|5|93"]) + "<w:p/>";
    let tracked = whole(&Docx::new(&old), &Docx::new(&new));
    let last_row = "(South¶|{+{+5¶+}|+}[-39-]{+93+}¶|[-[-2¶-]|-])";
    assert_has(&show(tracked.bytes(), Show::Changes), &[last_row]);
    assert_eq!(show(tracked.bytes(), Show::Rejected), show(&docx(&old), Show::Changes));
    assert_eq!(show(tracked.bytes(), Show::Accepted), show(&docx(&new), Show::Changes));
}

#[test]
fn fields_come_back_with_their_data() {
    let body = |source| p(&format!("{{{KEEPER}}}{}", citation(source, "[1]")));
    assert_has(&markup(&body("QQ=="), &body("Qg==")), &["<fldData>QQ==</fldData>", "<fldData>Qg==</fldData>"]);
    let long = |code| p(&(field_start(code) + "{One}")) + &p(&(run("Two") + &boundary("end")));
    assert_has(&markup(&long("TOC \\o"), &long("TOC \\h")), &["<delInstrText>TOC \\o<"]);
    assert_eq!(markup(&long("TOC"), &paragraphs(&["One", "Two"])).matches("<fldChar ").count(), 3);
}

#[test]
fn deleted_text_stays_on_its_side_of_a_bound() {
    let marked =
        |words: &str| format!(r#"<w:bookmarkStart w:id="1" w:name="_Ref1"/>{{{words}}}<w:bookmarkEnd w:id="1"/>"#);
    assert_has(&markup(&p(&marked("Counting the gulls")), &p(&marked("Weighing the gulls"))), &[r#""_Ref1"/><del>"#]);
    assert_has(&markup(&(p(&marked("Gone")) + &p("{Kept}")), &p("{Kept}")), &[r#"<bookmarkStart name="_Ref1"/>"#]);
    let contents = |first: &str| p(&(field_start("TOC") + first + &run(KEEPER))) + &p(&boundary("end"));
    assert_has(&markup(&contents("{Gone}</w:p><w:p>"), &contents("")), &[r#""separate"/></r><del>"#]);
}

#[test]
fn shifted_page_numbers_are_not_tracked() {
    let body = |page| {
        let number = field(&format!("PAGEREF _Toc{page}"), page);
        p(&format!("{}{{Tides}}<w:r><w:tab/></w:r>{number}", field_start("TOC"))) + &p(&boundary("end"))
    };
    let tracked = track(&docx(&body("3")), &docx(&body("14")));
    assert_eq!(
        main_part(tracked.bytes()),
        main_part(&docx(&body("14"))).replace("<w:document", &format!("{DECLARATION}<w:document"))
    );
}

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;

#[test]
fn a_note_in_an_equation_keeps_its_text() {
    let file = |word| {
        let equation = r#"<m:oMath><m:r><m:t>d</m:t></m:r><m:r><w:footnoteReference w:id="7"/></m:r></m:oMath>"#;
        let notes = note("footnote", 3, &format!("On the {word} cliff.")) + &note("footnote", 7, "In fathoms.");
        Docx::new(&p(&(equation.to_owned() + &reference("footnote", 3)))).with("footnotes", &notes)
    };
    let shown = show(whole(&file("north"), &file("south")).bytes(), Show::Changes);
    assert_eq!(shown, "d^( In fathoms.¶)^( On the [-north-]{+south+} cliff.¶)¶");
}

#[test]
fn whatever_is_not_restored_is_named() {
    let said = |old: &str, new: &str| track(&docx(old), &docx(new)).untracked().join("\n");
    let guarded = p(r#"<w:permStart w:id="1" w:edGrp="everyone"/>{Same}<w:permEnd w:id="1"/>"#);
    assert_eq!(said(&guarded, &p("{Same}")), "markup of another kind: at or before paragraph 1");
    let shape = |colour| p(&format!(r#"{{Same}}<w:r><w:pict><v:rect fillcolor="{colour}"/></w:pict></w:r>"#));
    assert_eq!(said(&shape("red"), &shape("blue")), "a shape or text box: at or before paragraph 1");
    let guarded = Docx::new(&p("{Same}")).with("settings", r#"<w:documentProtection w:edit="readOnly"/>"#);
    assert_eq!(
        track(&guarded.bytes(), &docx(&p("{Same}"))).untracked(),
        ["settings or further parts: documentProtection"]
    );
}

#[test]
fn a_file_with_macros_gives_a_plain_document() {
    let with_macros =
        [("openxmlformats-officedocument.wordprocessingml.document.main", "ms-word.document.macroEnabled.main")];
    let new = Docx::new(&p("{b}")).with_file("macros", "vbaProject", "code").bytes_with(&with_macros);
    let tracked = track(&docx(&p("{a}")), &new);
    assert!(parts(tracked.bytes()).iter().all(|(name, xml)| !name.contains("macro") && !xml.contains("macro")));
    assert_eq!(tracked.untracked(), ["new.docx: its macros are left out"]);
}

#[test]
fn markdown_gives_real_structure() {
    let draft = |count| {
        format!(
            "# Ponds\n\nSome *newts* live [here](https://a.example).[^n]\n\n3. One\n4. Two\n\n\
                 | Pond | Newts |\n|--|--|\n| Mill | {count} |\n\n[^n]: Counted by torch. <!-- twice -->\n"
        )
    };
    let tracked = track_with("md", draft(2).as_bytes(), draft(5).as_bytes(), &Options::default());
    let shown =
        "Ponds¶Some newts live here.^( Counted by torch. <!-- twice -->¶)¶One¶Two¶(Pond¶|Newts¶|)(Mill¶|[-2-]{+5+}¶|)¶";
    assert_eq!(show(tracked.bytes(), Show::Changes), shown);
    assert_has(&main_part(tracked.bytes()), &["Heading1", "<w:i/>", "<w:hyperlink r:id", "<w:numPr>"]);
    assert_has(&parts(tracked.bytes())["word/numbering.xml"], &[r#"<w:startOverride w:val="3"/>"#]);
}

#[test]
fn only_silent_changes_are_added_to_those_that_are_kept() {
    let hers = r#"<w:del w:id="1" w:author="Mara"><w:r><w:delText>ten</w:delText></w:r></w:del><w:ins w:id="2" w:author="Mara">{thirty}</w:ins>"#;
    let body =
        |days: &str, month| docx(&p(&format!("{{Notice is given }}{days}{{ days ahead, in {month} at the latest.}}")));
    let new = body(hers, "April");
    for old in [body("{ten}", "March"), body(hers, "March")] {
        let kept = keep_tracked(&old, &new);
        let shown = "Notice is given [-ten-]{+thirty+} days ahead, in [-March-]{+April+} at the latest.¶";
        assert_eq!((show(kept.bytes(), Show::Changes).as_str(), kept.untracked()), (shown, &[][..]));
        assert_eq!(["Mara", "Cy"].map(|author| main_part(kept.bytes()).matches(author).count()), [2, 2]);
    }
    let silently_rejected = keep_tracked(&new, &body("{ten}", "April"));
    assert_has(&show(silently_rejected.bytes(), Show::Changes), &["[-thirty-]{+ten+}"]);
}
