//! Every renderer takes every script, speaks just when something differs, and lets no text drive a terminal.
#![no_main]

use std::io;

use blockdiff::render::{self, Patch, Style};
use blockdiff_fuzz::{Case, assert_harmless, json};

fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Vec<u8> {
    let mut out = Vec::new();
    write(&mut out).unwrap();
    assert_harmless(&out);
    out
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&looks, data)) = data.split_first() else { return };
    let Some(case) = Case::of(data) else { return };
    let (pairs, options) = ([case.pair()], case.options());
    let script = blockdiff::compare(&pairs, &options).unwrap();
    let file = script.files().next().unwrap();
    let mut style = Style::default();
    (style.color, style.expand) = (case.has(11), case.has(12));
    style.context = Some(usize::from(looks & 3));
    style.width = Some(usize::from(looks >> 2)).filter(|&width| width > 0);

    assert_eq!(written(|out| render::view(file, &style, out)).is_empty(), !script.differs());
    assert_eq!(written(|out| render::side_by_side(file, &style, out)).is_empty(), !script.differs());
    assert_eq!(written(|out| render::stat(&script, &style, out)).is_empty(), !script.differs());
    assert_eq!(written(|out| render::summary(&script, &style, out)).is_empty(), !script.differs());
    written(|out| render::json_with_summary(&script, out));
    written(|out| render::html(&script, &style, out));
    assert_harmless(&json(&script));

    let renamed = case.renamed();
    let across = blockdiff::compare(&renamed, &options).unwrap();
    for file in across.files() {
        written(|out| render::view(file, &style, out));
    }
    written(|out| render::html(&across, &style, out));

    style.color = true;
    let patch = Patch::new(&pairs, &options).unwrap();
    for write in [Patch::write, Patch::write_context, Patch::write_normal] {
        assert_eq!(written(|out| write(&patch, 0, &style, out)).is_empty(), !patch.differs(0));
    }
});
