//! Accepts and rejects in LibreOffice. This needs it installed: `cargo test libreoffice -- --ignored`.

use super::make::*;
use super::{fixture, track};
use crate::support::{Scratch, run as run_command};

/// Resolves each file in a list, and writes the heading level, the label and the text of each of its paragraphs.
const MACRO: &str = r#"Sub Describe(text, out)
blocks = text.createEnumeration()
Do While blocks.hasMoreElements()
block = blocks.nextElement()
If block.supportsService("com.sun.star.text.TextTable") Then
For Each cell In block.getCellNames()
Describe(block.getCellByName(cell), out)
Next
ElseIf Len(block.getString()) Then
out.writeString(CStr(block.OutlineLevel) + "|" + block.ListLabelString + "|" + block.getString() + Chr(10))
End If
Loop
End Sub
Sub Resolve(folder, count)
For number = 0 To CInt(count) - 1
For Each how In Array("Accept", "Reject")
file = ConvertToURL(folder + "/" + CStr(number))
d = StarDesktop.loadComponentFromURL(file + ".docx", "_blank", 0, Array())
helper = createUnoService("com.sun.star.frame.DispatchHelper")
helper.executeDispatch(d.CurrentController.Frame, ".uno:" + how + "AllTrackedChanges", "", 0, Array())
out = createUnoService("com.sun.star.io.TextOutputStream")
out.setOutputStream(createUnoService("com.sun.star.ucb.SimpleFileAccess").openFileWrite(file + how))
Describe(d.Text, out)
out.closeOutput() : d.close(True)
Next
Next
End Sub
"#;

fn pairs() -> Vec<[Vec<u8>; 2]> {
    let file = |blocks: &[&str]| {
        let styles = style("Normal", "Normal", "")
            + &style("Heading1", "heading 1", r#"<w:pPr><w:outlineLvl w:val="0"/></w:pPr>"#);
        Docx::new(&blocks.concat())
            .with("styles", &styles)
            .with("numbering", &lists(&["decimal", "upperRoman"]))
            .bytes()
    };
    let [keeper, edited, ships, morning, end] =
        [KEEPER, &KEEPER.replace("dusk", "dawn"), SHIPS, MORNING, "End"].map(|text| paragraphs(&[text]));
    let [night, day] = ["Night", "Day"].map(|title| styled("Heading1", title));
    let [first, second, aside] = [item(1, SHIPS), item(1, MORNING), item(2, "A passport")];
    vec![
        [fixture("old.docx"), fixture("new.docx")],
        [
            file(&[&ships, &keeper, &night, &morning, &day, &end]),
            file(&[&ships, &night, &morning, &edited, &day, &end]),
        ],
        [file(&[&first, &aside, &second, &end]), file(&[&first, &item(1, KEEPER), &second, &end])],
        [
            file(&[&grid(&["Bank|Nests", "North|120"]), &end]),
            file(&[&grid(&["Bank|Foxes|Nests", "North|4|121"]), &end]),
        ],
    ]
}

#[test]
#[ignore = "needs LibreOffice"]
fn words_headings_and_numbers_survive_both_ways() {
    let scratch = Scratch::new();
    let mut files = Vec::new();
    for [old, new] in pairs() {
        let results = [track(&old, &new), track(&new, &old)].map(|tracked| tracked.bytes().to_vec());
        files.extend([old, new].into_iter().chain(results));
    }
    for (number, file) in files.iter().enumerate() {
        scratch.write(format!("{number}.docx"), file);
    }
    let office = |argument: &str| {
        let line = format!(r#"soffice "-env:UserInstallation=file://$PWD/profile" --headless "{argument}""#);
        run_command(scratch.command("sh").args(["-c", &line])).exits(0);
    };
    office("--terminate_after_init");
    let module = "profile/user/basic/Standard/Module1.xba";
    let empty = String::from_utf8(scratch.read(module)).unwrap();
    scratch.write(module, empty.replace("Sub Main", &format!("{MACRO}Sub Main")));
    office(&format!("macro:///Standard.Module1.Resolve($PWD,{})", files.len()));

    let described = |number: usize, how: &str| String::from_utf8(scratch.read(&format!("{number}{how}"))).unwrap();
    for old in (0..files.len()).step_by(4) {
        let [new, forward, backward] = [old + 1, old + 2, old + 3];
        assert!(described(old, "Accept").contains('|'));
        for (result, how, version) in
            [(forward, "Accept", new), (forward, "Reject", old), (backward, "Accept", old), (backward, "Reject", new)]
        {
            assert_eq!(described(result, how), described(version, "Accept"), "{how} in {result}.docx");
        }
    }
}
