//! The shapes of tracked changes.

use std::time::{Duration, UNIX_EPOCH};

use blockdiff::render::docx::TrackedChanges;
use blockdiff::{FilePair, Input, Options};

use super::inspect::{Show, main_part, parts, show};
use super::make::*;
use super::{fixture, text, track, track_with};
use crate::support::assert_has;

#[track_caller]
fn changes(old: &str, new: &str) -> String {
    show(track(&docx(old), &docx(new)).bytes(), Show::Changes)
}

#[test]
fn an_edit_splits_runs_and_keeps_their_formatting() {
    let bold = |text| p(&format!("{{At dusk }}<w:r><w:rPr><w:b/></w:rPr><w:t>the {text} left the quay</w:t></w:r>"));
    let tracked = track(&docx(&bold("ferry")), &docx(&bold("boat")));
    assert_eq!(show(tracked.bytes(), Show::Changes), "At dusk the [-ferry-]{+boat+} left the quay¶");
    assert_eq!(main_part(tracked.bytes()).matches("<w:b/>").count(), 4);
    assert!(tracked.untracked().is_empty());
}

#[test]
fn a_paragraph_moves_with_its_mark() {
    let moved = changes(&paragraphs(&[KEEPER, SHIPS, MORNING, "End"]), &paragraphs(&[SHIPS, MORNING, KEEPER, "End"]));
    assert_eq!(moved, format!("[<{KEEPER}¶<]{SHIPS}¶{MORNING}¶{{>{KEEPER}¶>}}End¶"));
}

#[test]
fn the_edits_of_a_move_stand_beside_it() {
    let edited = KEEPER.replace("dusk", "dawn");
    let moved = changes(&paragraphs(&[KEEPER, SHIPS, MORNING, "End"]), &paragraphs(&[SHIPS, MORNING, &edited, "End"]));
    assert_has(&moved, &["at <][-dusk-][< and", "at >}{+dawn+}{> and"]);
}

#[test]
fn the_last_mark_stays() {
    let (one, two) = (paragraphs(&[KEEPER]), paragraphs(&[KEEPER, "Gone"]));
    assert_eq!(changes(&two, &one), format!("{KEEPER}[-¶Gone-]¶"));
    assert_eq!(changes(&one, &two), format!("{KEEPER}{{+¶Gone+}}¶"));
    assert_eq!(changes(&two, &paragraphs(&[KEEPER, "Other"])), format!("{KEEPER}¶[-Gone-]{{+Other+}}¶"));
}

#[test]
fn paragraphs_are_split_and_joined() {
    let (split, joined) = (paragraphs(&[KEEPER, SHIPS]), paragraphs(&[&format!("{KEEPER} {SHIPS}")]));
    assert_eq!(changes(&split, &joined), format!("{KEEPER}[-¶-]{{+ +}}{SHIPS}¶"));
    assert_eq!(changes(&joined, &split), format!("{KEEPER}[- -]{{+¶+}}{SHIPS}¶"));
}

#[test]
fn no_kept_mark_lies_between_two_insertions() {
    let (old, new) = (paragraphs(&[KEEPER, SHIPS]), paragraphs(&[&format!("{KEEPER} Twice"), "New", SHIPS]));
    assert_eq!(changes(&old, &new), format!("{KEEPER}{{+ Twice¶+}}[-¶-]{{+New¶+}}{SHIPS}¶"));
}

#[test]
fn a_heading_is_never_joined_to_a_paragraph() {
    let old = p(r#"<w:pPr><w:outlineLvl w:val="0"/></w:pPr>{Night watch}"#) + &paragraphs(&[KEEPER]);
    let new = paragraphs(&[&format!("Night watch {KEEPER}")]);
    assert_eq!(changes(&old, &new), format!("[-Night watch¶-]{{+Night watch +}}{KEEPER}¶"));
}

#[test]
fn cells_are_edited_and_rows_come_and_go() {
    let old = grid(&["North pier light|12", "Old buoy|7", "South harbour beacon|3"]) + "<w:p/>";
    let new = grid(&["North pier light|14", "South harbour beacon|3", "Reef|9"]) + "<w:p/>";
    let expected = "(North pier light¶|[-12-]{+14+}¶|)[-([-Old buoy¶-]|[-7¶-]|)-](South harbour beacon¶|3¶|)\
                    {+({+Reef¶+}|{+9¶+}|)+}¶";
    assert_eq!(changes(&old, &new), expected);
}

#[test]
fn a_table_with_no_column_in_common_is_replaced_and_kept_apart() {
    let changed = changes(&(grid(&["a"]) + "<w:p/>"), &(grid(&["b|c"]) + "<w:p/>"));
    assert_eq!(changed, "[-([-a¶-]|){+¶+}-]{+({+b¶+}|{+c¶+}|)+}¶");
}

#[test]
fn fields_and_equations_are_replaced_whole() {
    let body =
        |day, below| p(&format!("{{It was on }}{}{{ that we found }}{}", field("DATE", day), fraction("a", below)));
    let expected = "It was on [-«DATE»1 May-]{+«DATE»2 May+} that we found [-ab-]{+ac+}¶";
    assert_eq!(changes(&body("1 May", "b"), &body("2 May", "c")), expected);
    let simple = p(r#"{Page}<w:fldSimple w:instr="PAGE">{ 4}</w:fldSimple>"#);
    assert_eq!(changes(&p("{Page}"), &simple), "Page{+«PAGE» 4+}¶");
}

#[test]
fn a_deleted_link_keeps_its_address() {
    let old = Docx::new(&p(&format!(r#"{{{KEEPER}}}<w:hyperlink r:id="a">{{Write}}</w:hyperlink>"#)))
        .with_link("a", "mailto:a");
    let tracked = track(&old.bytes(), &docx(&paragraphs(&[KEEPER])));
    assert_eq!(show(tracked.bytes(), Show::Changes), format!(r#"{KEEPER}[-«HYPERLINK "mailto:a"»Write-]¶"#));
}

#[test]
fn notes_are_edited_added_and_deleted() {
    let noted = |text: &str| {
        let body = p(&format!("{{{KEEPER}}}{}", reference("footnote", 5)));
        Docx::new(&body).with("footnotes", &note("footnote", 5, &format!("See the {text} log."))).bytes()
    };
    let bare = docx(&paragraphs(&[KEEPER]));
    let changes = |old: &[u8], new: &[u8]| show(track(old, new).bytes(), Show::Changes).replace(KEEPER, "");
    assert_eq!(changes(&noted("first"), &noted("second")), "^( See the [-first-]{+second+} log.¶)¶");
    assert_eq!(changes(&bare, &noted("first")), "{+^({+ See the first log.¶+})+}¶");
    assert_eq!(changes(&noted("first"), &bare), "[-^([- See the first log.¶-])-]¶");
    assert_has(&parts(track(&noted("first"), &bare).bytes())["[Content_Types].xml"], &["/word/footnotes.xml"]);
}

#[test]
fn a_changed_picture_or_chart_is_tracked_and_a_diagram_is_named() {
    let file = |kind, content| Docx::new(&p(&picture("a", 1))).with_file("a", kind, content).bytes();
    let tracked = track(&file("image", "old"), &file("image", "new"));
    assert_eq!(show(tracked.bytes(), Show::Changes), "[-▣old-]{+▣new+}¶");
    let chart = track(&file("chart", "old"), &file("image", "new"));
    assert_eq!((show(chart.bytes(), Show::Rejected).as_str(), chart.untracked()), ("▣old¶", &[][..]));
    let diagram = track(&file("diagramData", "old"), &file("image", "new"));
    assert_has(&diagram.untracked().concat(), &[r#"picture removed: "a.png""#]);
}

#[test]
fn a_new_style_is_tracked_by_the_new_files_ids() {
    let old = Docx::new(&styled("Heading1", KEEPER)).with("styles", &style("Heading1", "heading 1", "")).bytes();
    let former =
        |new: Docx| main_part(track(&old, &new.bytes()).bytes()).split_once("<w:pPrChange").unwrap().1.to_owned();
    let new = Docx::new(&paragraphs(&[KEEPER]));
    assert_has(&former(new.clone().with("styles", &style("1", "heading 1", ""))), &[r#"<w:pStyle w:val="1"/>"#]);
    assert_has(&former(new.clone()), &[r#"<w:pStyle w:val="Heading1"/>"#]);
    assert_has(&parts(track(&old, &new.bytes()).bytes())["word/styles.xml"], &[r#"<w:name w:val="heading 1"/>"#]);
}

#[test]
fn earlier_changes_are_accepted_first() {
    let new = docx(&p(r#"{The }<w:ins w:id="1" w:author="Bo">{boat}</w:ins>{ left the quay.}"#));
    let tracked = track(&docx(&p("{The ferry left the quay.}")), &new);
    assert_eq!(show(tracked.bytes(), Show::Changes), "The [-ferry-]{+boat+} left the quay.¶");
    assert!(!main_part(tracked.bytes()).contains("Bo"));
    assert_has(&tracked.untracked().concat(), &["earlier tracked changes in new.docx"]);
}

#[test]
fn all_else_is_the_new_files_bytes() {
    let new = fixture("new.docx");
    let tracked = parts(track(&fixture("old.docx"), &new).bytes());
    let differing: Vec<_> =
        parts(&new).into_iter().filter(|(name, xml)| tracked[name] != *xml).map(|it| it.0).collect();
    assert_eq!(differing, ["word/document.xml", "word/footnotes.xml"]);
    let kept = r#"<w:sdt><w:sdtContent><w:p w:rsidR="1"><w:proofErr/><w:r><w:t>Same words</w:t></w:r></w:p></w:sdtContent></w:sdt>"#;
    let tracked = track(
        &docx(&(kept.replace("Same ", "Same </w:t></w:r><w:r><w:t>") + &p("{a}"))),
        &docx(&(kept.to_owned() + &p("{b}"))),
    );
    assert_has(&main_part(tracked.bytes()), &[kept]);
}

#[test]
fn strict_and_oddly_prefixed_files_are_tracked() {
    let file = |text| Docx::new(&p(&format!("{{The {text} left the quay.}}")));
    let strict = [(WORD, "http://purl.oclc.org/ooxml/wordprocessingml/main")];
    for replacements in [&strict[..], &[("w:", "x:"), ("xmlns:w=", "xmlns:x=")]] {
        let tracked = track(&file("ferry").bytes(), &file("boat").bytes_with(replacements));
        assert_eq!(show(tracked.bytes(), Show::Changes), "The [-ferry-]{+boat+} left the quay.¶");
    }
}

#[test]
fn changes_are_signed_and_nothing_is_ignored() {
    let pair = FilePair::new(Input::new("old", b"a  b"), Input::new("new", b"A b")).unwrap();
    let mut options = Options::default();
    (options.ignore.case, options.ignore.all_space) = (true, true);
    let tracked =
        TrackedChanges::new(&pair, &options, "\"Q\" & <A>", Some(UNIX_EPOCH + Duration::from_secs(86_400))).unwrap();
    let signature = r#"w:author="&quot;Q&quot; &amp; &lt;A&gt;" w:date="1970-01-02T00:00:00Z""#;
    assert_has(&main_part(tracked.bytes()), &[signature]);
    assert_eq!(show(tracked.bytes(), Show::Rejected), "a  b¶");
}

#[test]
fn text_files_keep_their_markup_and_lose_their_wrapping() {
    let shown = |extension, old: &str, new: &str| {
        show(track_with(extension, old.as_bytes(), new.as_bytes(), &Options::default()).bytes(), Show::Changes)
    };
    let latex = "\\section{A}\none\ntwo % c\nthree\n\\begin{verbatim}\nx\ny\n\\end{verbatim}\n";
    assert_eq!(shown("tex", latex, latex), "\\section{A}↵one two % c↵three↵\\begin{verbatim}↵x↵y↵\\end{verbatim}¶");
    assert_eq!(shown("txt", "", "a\t<b>\n\x1b"), "{+a→<b>↵␛+}¶");
}

#[test]
fn open_document_files_keep_their_structure() {
    let tracked = track(&fixture("old.docx"), &fixture("new.odt"));
    assert_eq!(text(tracked.bytes()), text(&fixture("new.docx")));
    assert_has(&main_part(tracked.bytes()), &["<w:moveTo ", "<w:tbl>", "Heading1", "<w:footnoteReference"]);
}
