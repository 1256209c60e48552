//! Every byte of any stream comes out in some item, and every file that is read can be compared and shown.
#![no_main]

use blockdiff::patch::{Extent, FilePatch, Item, Part, Reader, harmless};
use blockdiff::render::{self, Style};
use blockdiff::{FilePair, Input, Options};
use blockdiff_fuzz::assert_harmless;

fn show(file: &FilePatch) {
    let contents = file.contents(&mut |id| id.starts_with('1').then(|| b"a\nb\nc\nd".to_vec()));
    let [old, new] = [0, 1].map(|side| {
        let name = &file.names[side][..];
        let input = contents.bytes[side].as_ref().map_or(Input::absent(name), |bytes| Input::new(name, bytes));
        if let Extent::Hunks(excerpts) = &contents.extent { excerpts[side].mark(input) } else { input }
    });
    let pairs = [FilePair::new(old, new).unwrap()];
    let script = blockdiff::compare(&pairs, &Options::default()).unwrap();
    let mut shown = Vec::new();
    script.files().for_each(|file| render::view(file, &Style::default(), &mut shown).unwrap());
    assert_harmless(&shown);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut passed = Vec::new();
    for item in Reader::new(data) {
        let parts = match item.unwrap() {
            Item::Text(text) => vec![Part::Text(text)],
            Item::Commit(parts) => parts,
        };
        for part in parts {
            assert!(!part.bytes().is_empty());
            passed.extend_from_slice(part.bytes());
            match part {
                Part::File(file) => show(&file),
                Part::Text(text) => assert_harmless(harmless(&text.bytes, true).as_bytes()),
            }
        }
    }
    assert_eq!(passed, data);
});
