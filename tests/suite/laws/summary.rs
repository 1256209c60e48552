//! A count or a name is true of what stands under it.

use fastrand::Rng;

use super::{size, statement};
use crate::generate::word;
use crate::support::Scratch;

fn paragraph(rng: &mut Rng, words: usize) -> String {
    (0..words).map(|_| word(rng)).collect::<Vec<_>>().join(" ") + ".\n\n"
}

#[test]
fn nothing_leaves_a_new_file_or_is_edited_in_it() {
    for seed in 0..16 {
        let mut rng = Rng::with_seed(seed);
        let lines = 3 + size(seed, &mut rng) / 8;
        let mut texts = [
            ("old/all.c", String::new()),
            ("new/all.c", String::new()),
            ("new/b.c", "// b\n".into()),
            ("new/c.c", String::new()),
        ];
        for _ in 0..8 {
            let body: String = (0..lines).map(|_| statement(&mut rng)).collect();
            let function = format!("void {}(void) {{\n{body}}}\n\n", word(&mut rng));
            texts[0].1 += &function;
            texts[rng.usize(1..4)].1 += &function;
        }
        let scratch = Scratch::new();
        for (name, text) in texts.iter().filter(|(_, text)| !text.is_empty()) {
            scratch.write(name, text);
        }
        let view = scratch.blockdiff("-rN old new").exits(1);
        let new_files = &view[view.find("b.c: ").unwrap()..];
        assert!(!new_files.contains("moved to") && !new_files.contains("to another file"), "seed {seed}:\n{view}");
        let summary = scratch.blockdiff("-r --summary --expand old new").exits(1);
        let new_file = summary.split("\n\n").find(|file| file.starts_with("b.c: ")).unwrap();
        assert!(!new_file.contains("\n* ") && !new_file.contains("edited"), "seed {seed}:\n{summary}");
    }
}

#[test]
fn text_comes_from_a_section_that_the_old_file_had() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let [first, second, third, other] = [(); 4].map(|()| {
            let words = rng.usize(10..90);
            paragraph(&mut rng, words)
        });
        let scratch = Scratch::new();
        scratch.write("old.md", format!("# Findings\n\n{first}{second}{third}# Thanks\n\n{other}"));
        scratch.write("new.md", format!("# Outcome\n\n{first}## Sources\n\n{second}# Thanks\n\n{other}{third}"));
        let summary = scratch.blockdiff("--summary old.md new.md").exits(1);
        let sources: Vec<&str> = summary.split("came from ").skip(1).collect();
        assert!(
            !sources.is_empty() && sources.iter().all(|name| name.starts_with("Findings")),
            "seed {seed}:\n{summary}"
        );
    }
}

#[test]
fn a_chapter_that_went_to_another_file_comes_before_small_edits() {
    let (mut rng, scratch) = (Rng::with_seed(1), Scratch::new());
    for file in 0..15 {
        let text = format!("# Harbour {file}\n\n{}", paragraph(&mut rng, 200));
        scratch
            .write(format!("old/a{file}.md"), &text)
            .write(format!("new/a{file}.md"), text + &paragraph(&mut rng, 100));
    }
    let [tides, winds, moved] =
        ["Tides", "Winds", "Currents"].map(|title| format!("# {title}\n\n{}", paragraph(&mut rng, 1000)));
    scratch.write("old/y.md", tides.clone() + &moved).write("new/y.md", tides);
    scratch.write("old/z.md", &winds).write("new/z.md", winds + &moved);
    let summary = scratch.blockdiff("-r --summary old new").exits(1);
    assert!(summary.find("Currents").unwrap() < summary.find("Harbour").unwrap(), "{summary}");
}
