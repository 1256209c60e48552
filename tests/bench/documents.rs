//! Two Word files to one with tracked changes, beside LibreOffice's Compare.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use blockdiff::render::docx::TrackedChanges;
use blockdiff::{FilePair, Input, Options};

use crate::BLOCKDIFF;
use crate::inputs::Writer;
use crate::measure::{command, measure};

const WORDS: [usize; 2] = [100_000, 1_000_000];
const WORDS_PER_PARAGRAPH: usize = 60;
const COMPARE: &str = r#"Sub TrackChanges(older, newer, result)
Dim other As New com.sun.star.beans.PropertyValue
Dim saving As New com.sun.star.beans.PropertyValue
other.Name = "URL" : other.Value = ConvertToURL(older)
saving.Name = "FilterName" : saving.Value = "MS Word 2007 XML"
d = StarDesktop.loadComponentFromURL(ConvertToURL(newer), "_blank", 0, Array())
helper = createUnoService("com.sun.star.frame.DispatchHelper")
helper.executeDispatch(d.CurrentController.Frame, ".uno:CompareDocuments", "", 0, Array(other))
d.storeToURL(ConvertToURL(result), Array(saving)) : d.close(True)
End Sub
"#;

/// Writes the inputs. A text that is compared with itself gives a plain Word file.
pub fn write(folder: &Path) -> Result<()> {
    let mut writer = Writer::new();
    for words in WORDS {
        let old = writer.book(words / WORDS_PER_PARAGRAPH);
        for (side, book) in [("new", writer.revised(&old)), ("old", old)] {
            let text: String = book.iter().map(|paragraph| paragraph.join(" ") + "\n\n").collect();
            let pair = FilePair::new(Input::new(side, text.as_bytes()), Input::new(side, text.as_bytes()))?;
            let docx = TrackedChanges::new(&pair, &Options::default(), "", None)?;
            fs::write(folder.join(format!("{side}{words}.docx")), docx.bytes())?;
        }
    }
    Ok(())
}

pub fn run(folder: &Path) -> Result<()> {
    let profile = format!("-env:UserInstallation=file://{}/profile", folder.display());
    let mut first_start = Command::new("soffice");
    first_start.args([&profile, "--headless", "--terminate_after_init"]).status().context("this needs LibreOffice")?;
    let module = folder.join("profile/user/basic/Standard/Module1.xba");
    fs::write(&module, fs::read_to_string(&module)?.replace("Sub Main", &format!("{COMPARE}Sub Main")))?;

    println!("| words | seconds | peak MB | LibreOffice, s | ratio |\n|--:|--:|--:|--:|--:|");
    for words in WORDS {
        let [old, new, result] = ["old", "new", "result"].map(|name| folder.join(format!("{name}{words}.docx")));
        let call =
            format!("macro:///Standard.Module1.TrackChanges({},{},{})", old.display(), new.display(), result.display());
        let ours = command(BLOCKDIFF, "--format docx", &[old.into(), new.into()]);
        let (ours, peer) = if words == WORDS[0] {
            let [ours, peer] = measure([ours, command("soffice", "--headless", &[(&profile).into(), call.into()])])?;
            // A broken macro ends with success.
            ensure!(result.exists(), "LibreOffice wrote nothing");
            (ours, format!("{:.2} | {}", peer.seconds, ours.ratio(peer)))
        } else {
            (measure([ours])?[0], " | ".into())
        };
        println!("| {words} | {:.3} | {:.0} | {peer} |", ours.seconds, ours.peak_megabytes);
    }
    Ok(())
}
