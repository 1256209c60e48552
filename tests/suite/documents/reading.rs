//! The text of documents, and what is said beside it.

use blockdiff::{BlockKind, FilePair, Input, Options};

use super::make::*;
use super::{differences, fixture, read, text};
use crate::support::assert_has;

/// Without the blank lines.
#[track_caller]
fn lines(bytes: &[u8]) -> Vec<String> {
    text(bytes).strip_suffix('\n').unwrap().split("\n\n").map(String::from).collect()
}

#[test]
fn runs_and_wrappers_give_one_line() {
    let wrapped =
        r#"{Li}{ght}<w:smartTag>{house }</w:smartTag><w:sdt><w:sdtPr/><w:sdtContent>{R&amp;D}</w:sdtContent></w:sdt>"#;
    let characters = r#"<w:r><w:t>a</w:t><w:tab/><w:t>b</w:t><w:br/><w:noBreakHyphen/><w:sym w:font="Symbol" w:char="F061"/><w:sym w:font="Symbol" w:char="00B3"/></w:r>"#;
    let ruby = p("<w:r><w:ruby><w:rt>{うみ}</w:rt><w:rubyBase>{海}</w:rubyBase></w:ruby></w:r>");
    let pages = p(r#"<w:r><w:br w:type="page"/></w:r>{one}<w:r><w:br w:type="page"/></w:r>{two}"#);
    let body = [p(wrapped), "<w:p/>".into(), p(characters), ruby, pages].concat();
    assert_eq!(text(&docx(&body)), "Lighthouse R&D\n\na\tb\n\u{2011}α≥\n\n海\n\none\ntwo\n");
}

#[test]
fn headings_and_lists_follow_their_styles() {
    let styles = [
        style("berschrift2", "heading 2", ""),
        style("Mine", "Mine", r#"<w:basedOn w:val="berschrift2"/>"#),
        style("Circle", "Circle", r#"<w:basedOn w:val="Circle"/>"#),
        style("Point", "Point", r#"<w:pPr><w:numPr><w:numId w:val="4"/></w:numPr></w:pPr>"#),
    ];
    let body = [
        styled("Mine", "Based"),
        p(r#"<w:pPr><w:outlineLvl w:val="0"/></w:pPr>{Direct}"#),
        styled("Circle", "Plain"),
        styled("Point", "Item"),
        p(r#"<w:pPr><w:numPr><w:ilvl w:val="1"/><w:numId w:val="4"/></w:numPr></w:pPr>{Inner}"#),
        p(r#"<w:pPr><w:pStyle w:val="Point"/><w:numPr><w:numId w:val="0"/></w:numPr></w:pPr>{None}"#),
    ];
    let file = Docx::new(&body.concat()).with("styles", &styles.concat()).bytes();
    assert_eq!(lines(&file), ["## Based", "# Direct", "Plain", "- Item", "  - Inner", "None"]);
}

#[test]
fn notes_boxes_and_margins_follow_the_body() {
    let first = p(&format!("{{Tides}}{}{}{}", reference("footnote", 7), reference("endnote", 1), text_box("Boxed")));
    let file = Docx::new(&[first, grid(&["a|b", "|d"]), p(&reference("footnote", 2)), MARGINS.into()].concat())
        .with(
            "footnotes",
            &[(2, "Second"), (3, "Unused"), (7, "First")].map(|(id, it)| note("footnote", id, it)).concat(),
        )
        .with("endnotes", &note("endnote", 1, "Last"))
        .with("header", &p("{Above}"))
        .with("footer", &p(&field("PAGE", "3")));
    let expected = "Tides[^][^]/| a | b |/| | d |/[^]/# [Footnotes]/[^]: First/[^]: Second/# [Endnotes]/[^]: Last/\
                    # [Text boxes]/Boxed/# [Headers]/Above/# [Footers]/[page]";
    assert_eq!(lines(&file.bytes()).join("/"), expected);
}

#[test]
fn fields_give_their_results_and_equations_their_structure() {
    let nested =
        [boundary("begin"), code("IF"), field("PAGE", "hidden"), boundary("separate"), run("shown"), boundary("end")];
    let body = [
        p(&nested.concat()),
        p(&(field_start("TOC") + "{One}")),
        p(&(run("Two") + &boundary("end"))),
        p(r#"<w:fldSimple w:instr="DATE">{May}</w:fldSimple>"#),
        p(&fraction("a+b", "2")),
    ];
    assert_eq!(lines(&docx(&body.concat())), ["shown", "One", "Two", "May", "(a+b)/2"]);
}

#[test]
fn tracked_changes_are_accepted() {
    let gone = "<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>";
    let body = [
        p("{a }<w:del><w:r><w:delText>b</w:delText></w:r></w:del><w:ins>{c}</w:ins><w:moveFrom>{d}</w:moveFrom>"),
        p(&format!("{gone}{{joined }}")),
        p("<w:moveTo>{d}<w:del><w:r><w:delText>e</w:delText></w:r></w:del></w:moveTo>"),
        grid(&["kept", "row"]).replace("</w:tr><w:tr>", "</w:tr><w:tr><w:trPr><w:del/></w:trPr>"),
        p("<m:oMath><m:r><w:del><m:t>x</m:t></w:del></m:r><m:r><w:ins><m:t>y</m:t></w:ins></m:r></m:oMath>"),
        p(&format!("{gone}{{last}}")),
    ];
    assert_eq!(lines(&docx(&body.concat())), ["a c", "joined d", "| kept |", "y", "last"]);
}

#[test]
fn other_namespaces_prefixes_names_and_encodings_read_alike() {
    let file = Docx::new(&p("{Größe}"));
    let strict = file.bytes_with(&[(WORD, "http://purl.oclc.org/ooxml/wordprocessingml/main")]);
    let renamed = file.bytes_with(&[("w:", "x:"), ("xmlns:w=", "xmlns:x="), ("document.xml", "Main2.xml")]);
    let wide = |xml: String| format!("\u{feff}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let utf16 = archive(&file.parts().into_iter().map(|(name, xml)| (name, wide(xml))).collect::<Vec<_>>());
    [strict, renamed, utf16].iter().for_each(|file| assert_eq!(text(file), "Größe\n"));
}

#[test]
fn open_document_text() {
    let body = r#"
        <text:tracked-changes><text:changed-region><text:p>gone</text:p></text:changed-region></text:tracked-changes>
        <text:h text:outline-level="2">Title</text:h>
        <text:p>  one
            <text:span> two</text:span><text:s text:c="2"/>three<text:tab/>four<text:note text:note-class="footnote">
            <text:note-citation>1</text:note-citation><text:note-body><text:p>Note</text:p></text:note-body>
            </text:note><office:annotation><text:p>Remark</text:p></office:annotation> </text:p>
        <text:list><text:list-item><text:p>a</text:p><text:list><text:list-item><text:p>b</text:p></text:list-item>
            </text:list></text:list-item></text:list>
        <table:table><table:table-header-rows><table:table-row><table:table-cell table:number-columns-repeated="2">
            <text:p>c</text:p></table:table-cell></table:table-row></table:table-header-rows>
        </table:table>
        <text:p><draw:frame><draw:text-box><text:p>Boxed</text:p></draw:text-box></draw:frame>
            <draw:frame><draw:object xlink:href="./Object 1"/></draw:frame></text:p>"#;
    let styles = open_xml(
        "document-styles",
        "<style:master-page><style:footer><text:p>Below</text:p></style:footer></style:master-page>",
    );
    let formula =
        "<math><semantics><msup><mi>x</mi><mn>2</mn></msup><annotation>x sup 2</annotation></semantics></math>";
    let file = odt(body, &[("styles.xml", &styles), ("Object 1/content.xml", formula)]);
    let expected = "## Title/one two  three\tfour[^]/- a/  - b/| c | c |/x^2/# [Footnotes]/[^]: Note/# [Text boxes]/Boxed/\
                    # [Footers]/Below";
    assert_eq!(lines(&file).join("/"), expected);
}

#[test]
fn both_formats_give_the_same_text() {
    assert_eq!(text(&fixture("new.odt")), text(&fixture("new.docx")) + "\n# [Footers]\n\n[page]\n");
    insta::assert_snapshot!(text(&fixture("new.docx")));
}

#[test]
fn a_move_is_found_in_any_mix_of_formats() {
    let new = docx(&paragraphs(&[SHIPS, MORNING, KEEPER]));
    let open = odt(&[KEEPER, SHIPS, MORNING].map(|text| format!("<text:p>{text}</text:p>")).concat(), &[]);
    for old in
        [docx(&paragraphs(&[KEEPER, SHIPS, MORNING])), open, format!("{KEEPER}\n\n{SHIPS}\n\n{MORNING}\n").into()]
    {
        let pairs = [read(&old, &new).unwrap()];
        let script = blockdiff::compare(&pairs, &Options::default()).unwrap();
        let [block] = script.blocks() else { panic!("{:?}", script.blocks()) };
        assert_eq!((block.kind, text(&new)[block.new.bytes.clone()].trim()), (BlockKind::Move, KEEPER));
    }
}

#[test]
fn rows_are_numbered_by_paragraph() {
    let [old, new] =
        ["one", "two"].map(|word| docx(&paragraphs(&["First.", &format!("The ferry left at {word}."), "Last."])));
    let rows = "  1   1   First.\n\n  2   2 * The ferry left at [-one-]{+two+}.\n\n  3   3   Last.\n";
    assert_has(&differences(&old, &new), &[rows]);
}

#[test]
fn a_binomial_is_no_fraction() {
    let equation = |kind: &str| {
        let parts = "<m:num><m:r><m:t>n</m:t></m:r></m:num><m:den><m:r><m:t>k</m:t></m:r></m:den>";
        text(&docx(&p(&format!(r#"<m:oMath><m:f><m:fPr><m:type m:val="{kind}"/></m:fPr>{parts}</m:f></m:oMath>"#))))
    };
    assert_eq!(["noBar", "bar"].map(equation), ["n¦k\n", "n/k\n"]);
}

#[test]
fn a_document_is_binary_unless_it_is_to_be_read() {
    let (old, new) = (docx(&p("{a}")), docx(&p("{b}")));
    assert!(FilePair::new(Input::new("old.docx", &old), Input::new("new.docx", &new)).unwrap().is_binary());
    assert!(!read(&old, &new).unwrap().is_binary());
    assert!(read(&old, b"\0\x01\x02").unwrap().is_binary());
    let sheet = archive(&[("[Content_Types].xml", "spreadsheetml.sheet.main"), ("xl/workbook.xml", "<a/>")]);
    assert!(read(&sheet, &sheet).unwrap().is_binary());
}

#[test]
fn equal_text_in_unequal_bytes_differs() {
    let plain = docx(&p("{same}"));
    let proofed = docx(&p("<w:r><w:rPr><w:noProof/></w:rPr><w:t>same</w:t></w:r>"));
    assert_eq!(differences(&plain, &proofed), "old -> new: only formatting or metadata differs\n");
    assert_has(&differences(b"same\n", &proofed), &["only formatting or metadata differs"]);
    assert!(!blockdiff::compare(&[read(&plain, &plain).unwrap()], &Options::default()).unwrap().differs());
}

#[test]
fn pictures_links_and_comments_are_named() {
    let file = |image, address: &str, comment: &str| {
        let links = format!(
            r#"<w:hyperlink r:id="link">{{here}}</w:hyperlink>{}"#,
            field(&format!(r#"HYPERLINK "{address}2""#), "there")
        );
        Docx::new(&p(&(picture("map", 1) + &links)))
            .with_file("map", "image", image)
            .with_link("link", address)
            .with("comments", &format!(r#"<w:comment w:id="0">{}</w:comment>"#, p(&run(comment))))
            .bytes()
    };
    let old = file("A", "mailto:a", "Why?");
    let cases = [
        (file("B", "mailto:a", "Why?"), r#"picture changed: "map.png""#),
        (file("A", "mailto:b", "Why?"), "link target changed: mailto:a -> mailto:b"),
        (file("A", "mailto:b", "Why?"), "link target changed: mailto:a2 -> mailto:b2"),
        (file("A", "mailto:a", "Why not?"), r#"comment changed: "Why?" -> "Why not?""#),
    ];
    for (new, note) in cases {
        let view = differences(&old, &new);
        assert!(view.contains(note) && !view.contains("only formatting") && !view.contains("encoded"), "{view}");
    }
}
