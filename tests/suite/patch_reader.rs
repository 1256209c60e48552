//! The reader of patches, on streams that are written out here.

use std::io::Read;

use blockdiff::patch::{Evidence, Extent, FilePatch, Item, Part, Reader};
use blockdiff::render::{self, Stages};
use proptest::prelude::*;

use crate::generate;
use crate::support::{Case, style, written};

fn parts(stream: impl Read) -> Vec<Part> {
    let parts = |item| match item {
        Ok(Item::Text(text)) => vec![Part::Text(text)],
        Ok(Item::Commit(parts)) => parts,
        Err(error) => panic!("{error}"),
    };
    Reader::new(stream).flat_map(parts).collect()
}

fn files(stream: &[u8]) -> Vec<FilePatch> {
    parts(stream).into_iter().filter_map(|part| if let Part::File(file) = part { Some(*file) } else { None }).collect()
}

fn is_unjudged(part: &Part) -> bool {
    matches!(part, Part::Text(text) if text.evidence == Evidence::Difference)
}

/// Each file as `old name>new name:old text>new text`, and `?` for what cannot be judged.
fn outline(stream: &str) -> String {
    let describe = |part: &Part| match part {
        Part::File(file) => {
            let texts = file.contents(&mut |_| None).bytes.map(|bytes| bytes.unwrap_or(b"absent".into()));
            let [names, texts] = [&file.names, &texts].map(|pair| String::from_utf8(pair.join(&b'>')).unwrap());
            format!("[{names}:{texts}]")
        }
        _ => if is_unjudged(part) { "?" } else { "" }.into(),
    };
    parts(stream.as_bytes()).iter().map(describe).collect()
}

#[test]
fn each_programs_headers_are_understood() {
    let rule = "=".repeat(67);
    let cases = [
        (
            "diff -r 1f0c x y\n--- a/x y\tMon Jan 05\n+++ b/x y\tTue Jan 06\n@@ -1,1 +1,1 @@\n-a\n+b\n",
            "[x y>x y:a\n>b\n]",
        ),
        ("diff -r 1f0c x\n--- /dev/null\tThu Jan 01\n+++ b/x\tTue Jan 06\n@@ -0,0 +1,1 @@\n+b\n", "[x>x:absent>b\n]"),
        ("diff -r 1f0c x\nBinary file x has changed\n", "?"),
        (
            &format!(
                "Index: x\n{rule}\n--- x\t(nonexistent)\n+++ x\t(working copy)\n@@ -0,0 +1 @@\n+b\n\nProperty changes on: x\n___\nAdded: p\n## -0,0 +1 ##\n+v\n"
            ),
            "[x>x:absent>b\n]?",
        ),
        (
            &format!("Index: x\n{rule}\nCannot display: file marked as a binary type.\nsvn:mime-type = image/png\n"),
            "??",
        ),
        (
            "--- o/x\t2026-01-05 10:00:00\n+++ n/x\t1970-01-01 01:00:00 +0100\n@@ -1 +0,0 @@\n-a\nOnly in o: y\n",
            "[x>x:a\n>absent]?",
        ),
        (
            "--- \"one\\t\\303\\251\"\n+++ two\n@@ -1 +1 @@\n--- a\n\\ No newline at end of file\n+++ b\n",
            "[one\té>two:-- a>++ b\n]",
        ),
        ("diff --git a/a b/c b/a b/c\nold mode 100644\nnew mode 100755\n", "[a b/c>a b/c:>]"),
        ("    diff --git a/x b/x\n    @@ -1 +1 @@\n", ""),
        ("--- x\n+++ x\n@@ -1 +1 @@\n\x1b[31m-a\x1b[m\n\x1b[32m+b\x1b[m\n", "[x>x:a\n>b\n]"),
        ("3c3\n< a\n---\n> b\n", "?"),
    ];
    cases.iter().for_each(|(stream, expected)| assert_eq!(&outline(stream), expected, "{stream}"));
}

#[test]
fn damage_is_never_taken_for_a_patch() {
    let hunks = [
        "",
        "@@ -1,2 +1,2 @@\n-a\n+b\n",
        "@@ -1 +1 @@\n-a\n+b\n+c\n",
        "@@ -1 +1 @@\n-a\n+b",
        "@@ -1 +1 @@\n-a\nb\n",
        "@@ -1 +1 @@\n a\n",
        "@@ -0 +1 @@\n-a\n+b\n",
        "@@ -99999999999 +1 @@\n-a\n+b\n",
        "@@ -5 +5 @@\n-a\n+b\n@@ -1 +1 @@\n-a\n+b\n",
        "@@ -1,2 +1 @@\n-a\n\\ No newline at end of file\n-c\n+b\n",
    ];
    for hunk in hunks {
        assert_eq!(
            outline(&format!("diff --git a/x b/x\nindex 1234567..89abcde 100644\n--- a/x\n+++ b/x\n{hunk}")),
            "?",
            "{hunk}"
        );
    }
    assert_eq!(outline("diff --git a/x b/x\nnew file mode 100644\nindex 0000000..89abcde\n"), "?");
    assert_eq!(outline("diff --git a/x b/y\nsimilarity index 90%\nrename from x\nrename to y\n"), "?");
}

#[test]
fn a_files_own_colour_codes_are_not_gits() {
    let header = "--- a/x\n+++ b/x\n";
    let plain = "@@ -1,2 +1,2 @@\n \x1b[1mc\n-\x1b[31ma\x1b[m b\x1b[0m\n+\t\x1b[32ma\x1b[m \n";
    let colored = "\x1b[36m@@ -1,2 +1,2 @@\x1b[m\n \x1b[1mc\x1b[m\n\x1b[31m-\x1b[31ma\x1b[m b\x1b[0m\x1b[m\n\x1b[32m+\x1b[m\t\x1b[32m\x1b[32ma\x1b[m\x1b[m\x1b[41m \x1b[m\n";
    let expected = "[x>x:\x1b[1mc\n\x1b[31ma\x1b[m b\x1b[0m\n>\x1b[1mc\n\t\x1b[32ma\x1b[m \n]";
    assert_eq!([plain, colored].map(|hunk| outline(&format!("{header}{hunk}"))), [expected; 2]);
}

#[test]
fn a_blob_is_used_only_if_the_hunks_fit_it() {
    let file = &files(b"diff --git a/x b/x\nindex 1234567..89abcde\n--- a/x\n+++ b/x\n@@ -2 +2 @@\n-a\n+b\n")[0];
    for (blob, fits) in [("1\na\n3\n", true), ("a\n", false), ("1\nab\n", false), ("1\na", false), ("", false)] {
        assert_eq!(matches!(file.contents(&mut |_| Some(blob.into())).extent, Extent::Whole), fits, "{blob:?}");
    }
}

/// A pipe that gives one byte at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

proptest! {
    #![proptest_config(generate::config(300))]

    #[test]
    fn a_patch_rebuilds_its_file_and_no_damage_drops_a_byte((old, new) in generate::anything(), context in 0..4usize, seed: u64) {
        let (case, mut stream) = (Case::of(&old, &new), b"diff --git a/x b/x\nindex 1234567..89abcde\n".to_vec());
        let pairs = case.pairs();
        prop_assume!(old != new && !pairs[0].is_binary());
        let patch = blockdiff::render::Patch::new(&pairs, &Default::default()).unwrap().minimal();
        patch.write(0, &style(false, None, Some(context)), &mut stream).unwrap();
        prop_assert_eq!(files(&stream)[0].contents(&mut |_| Some(old.to_vec())).bytes, [Some(old.to_vec()), Some(new.to_vec())]);

        generate::damage(&mut stream, &mut fastrand::Rng::with_seed(seed));
        let [at_once, slowly] = [parts(&stream[..]), parts(Trickle(&stream))];
        prop_assert_eq!(at_once.iter().any(is_unjudged), slowly.iter().any(is_unjudged));
        for parts in [at_once, slowly] {
            prop_assert_eq!(&parts.iter().map(Part::bytes).collect::<Vec<_>>().concat(), &stream);
        }
    }
}

#[test]
fn a_damaged_combined_diff_is_refused_or_shown_with_all_its_words() {
    let sound = "diff --cc x.md\nindex 1234567,89abcde..0000000\n--- a/x.md\n+++ b/x.md\n@@@ -1,3 -1,3 +1,7 @@@ Tides\n  calm\n++<<<<<<< HEAD\n +high water at dawn\n++=======\n+ high water at dusk\n++>>>>>>> side\n- neap\n -spring\n++slack\n";
    let [base, ours, theirs] = ["noon", "dawn", "dusk"].map(|time| format!("calm\nhigh water at {time}\nneap\n"));
    let stages =
        Stages { base: base.as_bytes(), sides: [ours.as_bytes(), theirs.as_bytes()], departures: &|_| Vec::new() };
    let mut shown_count = 0;
    for seed in 0..500 {
        let mut stream = sound.as_bytes().to_vec();
        generate::damage(&mut stream, &mut fastrand::Rng::with_seed(seed));
        for part in parts(&stream[..]) {
            let Some(patch) = part.combined() else { continue };
            let stages = (seed % 2 == 0).then_some(&stages);
            let shown =
                written(|out| render::combined(&patch, stages, &Default::default(), &style(false, None, None), out));
            let given = String::from_utf8_lossy(part.bytes());
            for word in ["calm", "dawn", "dusk", "neap", "spring", "slack"] {
                assert!(!given.contains(word) || shown.contains(word), "{word} of {given} is not in {shown}");
            }
            shown_count += 1;
        }
    }
    assert!(shown_count > 20, "{shown_count}");
}
