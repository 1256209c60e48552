//! The script is the one a person would make.

use blockdiff::{BlockKind, Op, Options, Unit};
use fastrand::Rng;

use crate::generate::word;
use crate::support::{Case, UNITS, by, first, json, view};

/// The new text of each block, and the texts that are deleted or inserted.
fn outline(case: &Case, options: &Options) -> (Vec<(BlockKind, String)>, Vec<String>) {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
    case.with_script(options, |script| {
        let changes = first(script).edits().iter().filter_map(|edit| match edit.op() {
            Op::Delete => Some(text(&case.old[edit.old_bytes()])),
            Op::Insert => Some(text(&case.new[edit.new_bytes()])),
            _ => None,
        });
        (
            script.blocks().iter().map(|block| (block.kind, text(&case.new[block.new.bytes.clone()]))).collect(),
            changes.collect(),
        )
    })
}

fn sentence(rng: &mut Rng) -> String {
    format!("The {}.", (0..rng.usize(10..20)).map(|_| word(rng)).collect::<Vec<_>>().join(" "))
}

#[test]
fn each_displaced_method_is_one_whole_move() {
    for unit in UNITS {
        let (blocks, changes) = outline(&Case::named("forty-methods"), &by(unit));
        assert_eq!((blocks.len(), changes), (5, vec![]), "{unit:?}");
        assert!(
            blocks
                .iter()
                .all(|(_, text)| text.starts_with("/// Returns") && text.ends_with('}') && text.lines().count() == 8),
            "{blocks:?}"
        );
    }
}

#[test]
fn any_order_of_similar_methods_is_a_pure_move() {
    let old = String::from_utf8(Case::named("forty-methods").old).unwrap();
    let body = old.strip_prefix("impl Instruments {\n").unwrap().strip_suffix("\n}\n").unwrap();
    for seed in 0..20 {
        let mut methods: Vec<&str> = body.split("\n\n").collect();
        Rng::with_seed(seed).shuffle(&mut methods);
        let (blocks, changes) = outline(
            &Case::of(&old, format!("impl Instruments {{\n{}\n}}\n", methods.join("\n\n"))),
            &Options::default(),
        );
        assert_eq!(changes, Vec::<String>::new());
        assert!(blocks.iter().all(|(_, text)| text.starts_with("/// Returns") && text.ends_with('}')), "{blocks:?}");
    }
}

#[test]
fn a_moved_sentence_keeps_its_ends_though_the_words_near_them_change() {
    for seed in 0..50 {
        let mut rng = Rng::with_seed(seed);
        let mut sentences: Vec<String> = (0..12).map(|_| sentence(&mut rng)).collect();
        let old = sentences.join(" ");
        let mut words: Vec<String> = sentences.remove(1).split(' ').map(String::from).collect();
        words.splice(1..3, (0..4).map(|_| word(&mut rng)).collect::<Vec<_>>());
        sentences.insert(9, words.join(" "));
        assert_eq!(
            outline(&Case::of(old, sentences.join(" ")), &Options::default()).0,
            [(BlockKind::Move, words.join(" "))]
        );
    }
}

#[test]
fn min_move_is_a_floor_and_can_be_lowered() {
    let moves = |case: &Case, min_move| {
        let mut options = Options::default();
        options.min_move = min_move;
        outline(case, &options).0.len()
    };
    let lines = Case::named("list-reordered");
    assert_eq!([None, Some(30), Some(100)].map(|min_move| moves(&lines, min_move)), [2, 1, 0]);
    let phrase = Case::of(
        "red fox and then a long walk home through the wood",
        "and then a long walk home through the wood red fox",
    );
    assert_eq!([None, Some(4)].map(|min_move| moves(&phrase, min_move)), [0, 1]);
}

#[test]
fn a_passage_can_be_copied_many_times() {
    let mut rng = Rng::with_seed(1);
    let passage = (0..3).map(|_| sentence(&mut rng)).collect::<Vec<_>>().join(" ");
    let others: Vec<String> = (0..7).map(|_| sentence(&mut rng)).collect();
    let case = Case::of(
        format!("{passage}\n\n{}", others.join("\n\n")),
        format!("{passage}\n\n{}", others.join(&format!("\n\n{passage}\n\n"))),
    );
    assert_eq!(outline(&case, &Options::default()), (vec![(BlockKind::Copy, passage); 6], vec![]));
}

#[test]
fn an_insertion_slides_to_whole_lines_and_balanced_brackets() {
    let lines = Case::of(
        "if a {\n    x();\n}\nif c {\n    z();\n}\n",
        "if a {\n    x();\n}\nif b {\n    y();\n}\nif c {\n    z();\n}\n",
    );
    assert_eq!(outline(&lines, &Options::default()).1, ["if b {\n    y();\n}"]);
    assert_eq!(outline(&Case::of("sum(f(a), f(c))", "sum(f(a), f(b), f(c))"), &Options::default()).1, ["f(b),"]);
}

#[test]
fn one_word_in_a_huge_line_prints_an_excerpt() {
    let mut rng = Rng::with_seed(2);
    let [before, after] = [(); 2].map(|()| (0..2000).map(|_| sentence(&mut rng)).collect::<Vec<_>>().join(" "));
    let shown = Case::of(format!("{before} ebb {after}"), format!("{before} flood {after}")).view(&by(Unit::Word));
    assert!(shown.len() < 300 && shown.contains("[-ebb-]{+flood+}"), "{shown}");
}

#[test]
fn an_excerpt_never_cuts_an_emoji() {
    let line = |word: &str| format!("{0}{word}{0}", "👩‍🔬".repeat(500));
    let shown = Case::of(line("ebb"), line("flood")).view(&by(Unit::Char));
    assert!(shown.contains("[...]") && !shown.replace("👩‍🔬", "").contains(['👩', '🔬', '\u{200d}']), "{shown}");
}

#[test]
fn a_large_table_with_a_change_in_every_row_is_still_aligned() {
    let table = |unit: &str| (0..30_000).map(|row| format!("{row},{},{unit}\n", row % 7)).collect::<String>();
    let case = Case::of(table("feet"), table("metres"));
    let (blocks, changes) = outline(&case, &Options::default());
    assert!(
        blocks.is_empty()
            && changes.len() == 60_000
            && changes.iter().all(|change| change == "feet" || change == "metres")
    );
}

#[test]
fn a_work_limit_leaves_a_correct_script_and_a_note() {
    let mut rng = Rng::with_seed(3);
    let [old, new] = [(); 2].map(|()| (0..150_000).map(|_| if rng.bool() { "0\n" } else { "1\n" }).collect::<String>());
    Case::of(&old, &new).with_script(&Options::default(), |script| {
        assert!(script.is_coarse());
        assert_eq!(blockdiff::apply(json(script).as_bytes(), old.as_bytes()).unwrap(), new.as_bytes());
        assert!(view(script, &Default::default()).lines().nth(1).unwrap().contains("work limit"));
    });
}

#[test]
fn a_crowd_of_short_shuffled_lines_is_all_moves() {
    let mut lines: Vec<String> = (0..70_000).map(|line| format!("n{line}\n")).collect();
    let old = lines.concat();
    Rng::with_seed(4).shuffle(&mut lines);
    let new = lines.concat();
    Case::of(&old, &new).with_script(&Options::default(), |script| {
        let deletions = first(script).edits().iter().filter(|edit| edit.op() == Op::Delete);
        assert_eq!(deletions.map(|edit| &old[edit.old_bytes()]).collect::<String>().trim(), "");
        assert!(!script.is_coarse());
        assert_eq!(blockdiff::apply(json(script).as_bytes(), old.as_bytes()).unwrap(), new.as_bytes());
    });
}

#[test]
fn in_a_crowd_of_short_changed_lines_only_whole_lines_are_kept() {
    let crowd = |letter: char| (0..130_000).map(|line| format!("{letter}{}\n", line % 999)).collect::<String>();
    let [old, new] = ['a', 'b'].map(|letter| format!("{0}the harbour light stays on\n{0}", crowd(letter)));
    Case::of(&old, &new).with_script(&Options::default(), |script| {
        let kept = first(script).edits().iter().filter(|edit| edit.op() == Op::Keep);
        assert_eq!(kept.map(|edit| &old[edit.old_bytes()]).collect::<String>().trim(), "the harbour light stays on");
        assert!(script.is_coarse());
        assert_eq!(blockdiff::apply(json(script).as_bytes(), old.as_bytes()).unwrap(), new.as_bytes());
    });
}

#[test]
fn by_character_one_changed_letter_in_a_huge_word_is_one_edit() {
    let mut rng = Rng::with_seed(5);
    let old: String = (0..20_000).map(|_| ['a', 'c', 'g', 't'][rng.usize(..4)]).collect();
    let new = format!("{}N{}", &old[..9_000], &old[9_001..]);
    let (blocks, changes) = outline(&Case::of(&old, new), &by(Unit::Char));
    assert_eq!((blocks, changes), (vec![], vec![old[9_000..9_001].into(), "N".into()]));
}

#[test]
fn a_moved_sentence_may_change_its_last_word() {
    let others = "The tide turned at noon and left the boats on the sand. Gulls came down to pick at the weed along their keels.";
    let case = Case::of(
        format!("The warden counted the geese on the marsh on Fridays. {others}"),
        format!("{others} The warden counted the geese on the marsh on Mondays."),
    );
    let (blocks, changes) = outline(&case, &Options::default());
    assert_eq!((blocks.len(), changes), (1, vec!["Fridays".into(), "Mondays".into()]));
}
