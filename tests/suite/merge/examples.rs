//! One test for each rule of docs/merge.md.

use super::merge;

const LOCK: &str = "The lock keeper opens the lower gate at dawn, before the first barge comes up.\n";
const TOLL: &str = "A toll of four shillings is due for each boat. Rafts and punts may pass for nothing.\n";
const WEIR: &str = "In a flood the weir is drawn, and all traffic waits until the river has fallen.\n";
const INN: &str = "Crews that arrive after dark find a bed at the inn behind the old boatyard.\n";
const ICE: &str = "When the cut freezes, six horses drag an iron boat along it to break the ice.\n";

fn paragraphs(all: &[&str]) -> String {
    all.join("\n")
}

/// The result of a merge that must be clean, whichever side is ours.
#[track_caller]
fn clean(extension: &str, [ours, base, theirs]: [&str; 3]) -> String {
    let (text, merged) = merge(extension, [ours, base, theirs]);
    assert_eq!(merged.conflicts, 0, "{text}");
    assert_eq!(merge(extension, [theirs, base, ours]).0, text);
    text
}

#[track_caller]
fn conflicts(extension: &str, [ours, base, theirs]: [&str; 3]) {
    for texts in [[ours, base, theirs], [theirs, base, ours]] {
        let (text, merged) = merge(extension, texts);
        assert!(merged.conflicts > 0 && text.contains("<<<<<<< ours\n"), "{text}");
    }
}

#[test]
fn edits_to_different_words_are_combined_and_told() {
    let base = paragraphs(&[LOCK, TOLL]);
    let (ours, theirs) = (base.replace("four", "five"), base.replace(" and punts", ""));
    let (text, merged) = merge("md", [&ours, &base, &theirs]);
    assert_eq!(text, ours.replace(" and punts", ""));
    let notes: Vec<_> = merged.notes.iter().map(|note| (note.line, &note.words[..])).collect();
    assert_eq!(notes, [(3, "merged by word: ours: \"four\" -> \"five\"; theirs: -\"and punts\"")]);
}

#[test]
fn edits_that_are_close_or_of_one_value_conflict() {
    let edits = [
        [("may pass", "may not pass"), ("pass for", "never pass for")],
        [("four", "five"), ("shillings", "pence")],
        [("A toll", "A fee"), ("four", "five")],
        [("boat.", "boat. Barges pay double."), ("boat.", "boat. Cash only.")],
        [(" Rafts and punts may pass for nothing.", ""), ("punts", "canoes")],
    ];
    for [ours, theirs] in edits {
        conflicts("md", [&TOLL.replace(ours.0, ours.1), TOLL, &TOLL.replace(theirs.0, theirs.1)]);
    }
    let base = "See https://example.org/river/locks/upper/tolls/today for the rates.\n";
    conflicts("md", [&base.replace("river", "canal"), base, &base.replace("today", "winter")]);
}

#[test]
fn one_mend_in_two_forms_conflicts() {
    let base = "Boats that draw more than a metre may enter the basin when the gauge is green.\n";
    conflicts("md", [&base.replace("Boats that", "No boats that"), base, &base.replace("may enter", "may not enter")]);
    conflicts("md", [&base.replace("Boats", "Laden boats"), base, &base.replace("the basin", "the basin laden")]);
    let addition = "Ask the keeper about mooring. ";
    conflicts("md", [&format!("{addition}{TOLL}"), TOLL, &TOLL.replace("Rafts", &format!("{addition}Rafts"))]);
}

#[test]
fn the_same_change_counts_once() {
    let both = TOLL.replace("four", "five");
    let ours = both.replace("nothing", "free");
    assert_eq!(clean("md", [&ours, TOLL, &both]), ours);
}

#[test]
fn an_edit_of_text_that_was_commented_out_conflicts() {
    let base = paragraphs(&[LOCK, WEIR]);
    conflicts("tex", [&base.replace("In a flood", "% In a flood"), &base, &base.replace("traffic", "shipping")]);
    let hidden = base.replace("In a flood", "<!-- In a flood").replace("fallen.", "fallen. -->");
    conflicts("md", [&hidden, &base, &base.replace("traffic", "shipping")]);
}

#[test]
fn an_edit_joins_a_re_wrap_and_the_paragraph_stays_wrapped() {
    let base = format!("{} {}", LOCK.trim_end(), WEIR);
    let ours = "The lock keeper opens the lower gate at dawn,\nbefore the first barge comes up. In a flood the\n\
                weir is drawn, and all traffic waits until the\nriver has fallen.\n";
    let theirs = base.replace("first barge", "first heavily laden coal barge");
    insta::assert_snapshot!(clean("md", [ours, &base, &theirs]), @r"
    The lock keeper opens the lower gate at dawn,
    before the first heavily laden coal barge comes
    up. In a flood the weir is drawn, and all
    traffic waits until the river has fallen.
    ");
}

#[test]
fn a_paragraph_break_does_not_yield_to_words() {
    conflicts("md", [&TOLL.replace(" Rafts", "\n\nRafts"), TOLL, &TOLL.replace("boat. Rafts", "boat; rafts")]);
}

#[test]
fn words_of_a_script_without_spaces_are_combined() {
    let base = "船は朝七時に港を出て、夕方までに島へ戻ります。霧の日は休みます。\n";
    let (ours, theirs) = (base.replace('七', "八"), base.replace('霧', "嵐"));
    assert_eq!(clean("md", [&ours, base, &theirs]), ours.replace('霧', "嵐"));
}

#[test]
fn an_edit_follows_its_text_along_a_move() {
    let base = paragraphs(&[LOCK, TOLL, WEIR, INN]);
    let ours = paragraphs(&[TOLL, WEIR, INN, LOCK]);
    let edit = |text: &str| text.replace("The lock", "Our lock").replace("comes up.", "arrives!");
    assert_eq!(clean("md", [&ours, &base, &edit(&base)]), edit(&ours));
    let notes = merge("md", [&ours, &base, &edit(&base)]).1.notes;
    assert_eq!(notes[0].line, 7);
    assert!(
        notes[0]
            .words
            .starts_with("ours moved line 1 of the base here, and the edit of theirs came along: \"The\" -> \"Our\"")
    );
}

#[test]
fn both_sides_may_move_and_edit() {
    let base = paragraphs(&[LOCK, TOLL, WEIR, INN, ICE, "The end.\n", "Index.\n"]);
    let ours = paragraphs(&[TOLL, WEIR, LOCK, INN, ICE, "The end.\n", "Index.\n"])
        .replace("dawn", "six")
        .replace("horses", "mules");
    let theirs = base.replace("barge", "tug");
    assert_eq!(clean("md", [&ours, &base, &theirs]), ours.replace("barge", "tug"));
}

#[test]
fn a_conflict_in_moved_text_stands_where_that_went() {
    let base = paragraphs(&[LOCK, TOLL, WEIR, INN]);
    let ours = paragraphs(&[TOLL, WEIR, INN, LOCK]).replace("dawn", "noon");
    let (text, _) = merge("md", [&ours, &base, &base.replace("dawn", "dusk")]);
    let [noon, dusk] = ["noon", "dusk"].map(|time| LOCK.replace("dawn", time));
    let markers = format!("<<<<<<< ours\n{noon}||||||| base\n{LOCK}=======\n{dusk}>>>>>>> theirs\n");
    assert_eq!(text, paragraphs(&[TOLL, WEIR, INN, &markers]));
}

#[test]
fn text_that_one_side_moved_and_the_other_moved_elsewhere_or_deleted_conflicts() {
    let base = paragraphs(&[LOCK, TOLL, WEIR, INN, ICE]);
    let ours = paragraphs(&[TOLL, WEIR, LOCK, INN, ICE]);
    conflicts("md", [&ours, &base, &paragraphs(&[TOLL, WEIR, INN, ICE, LOCK])]);
    conflicts("md", [&ours, &base, &paragraphs(&[TOLL, WEIR, INN, ICE])]);
    let theirs = ours.replace("horses", "mules");
    assert_eq!(clean("md", [&ours, &base, &theirs]), theirs);
}

#[test]
fn text_is_not_doubled_whichever_half_of_a_swap_moved() {
    for [first, second] in [[TOLL, WEIR], [WEIR, TOLL]] {
        let base = paragraphs(&[LOCK, first, second, INN, ICE]);
        let ours = paragraphs(&[LOCK, second, first, INN, ICE]);
        for theirs in [paragraphs(&[LOCK, second, INN, ICE, first]), paragraphs(&[LOCK, second, INN, ICE])] {
            let (text, merged) = merge("md", [&ours, &base, &theirs]);
            assert!(merged.conflicts > 0 || text == theirs, "{text}");
        }
    }
}

#[test]
fn an_insertion_at_the_edge_of_moved_text_conflicts() {
    let base = paragraphs(&[TOLL, LOCK, WEIR, INN]);
    conflicts("md", [&paragraphs(&[TOLL, WEIR, INN, LOCK]), &base, &paragraphs(&[TOLL, LOCK, ICE, WEIR, INN])]);
}

#[test]
fn an_edit_does_not_go_into_a_copy() {
    let long = format!("{} {} {}", LOCK.trim_end(), WEIR.trim_end(), ICE);
    let base = paragraphs(&[&long, TOLL, INN]);
    let ours = paragraphs(&[&long, TOLL, INN, &long]);
    assert_eq!(clean("md", [&ours, &base, &base.replace("dawn", "six")]), ours.replacen("dawn", "six", 1));
}

const FEE: &str = "def fee(boat):\n    rate = TARIFF[boat.kind]\n    return rate * boat.length\n";
const MOOR: &str = "def moor(boat):\n    berth = quay.free.pop(boat.length)\n    ledger.record(boat.name, berth)\n    harbour_master.notify(berth)\n    return berth\n";

#[test]
fn code_is_merged_by_lines_and_along_moves() {
    conflicts("py", [&MOOR.replace("berth = quay", "spot = quay"), MOOR, &MOOR.replace("boat.length", "boat.beam")]);
    let (base, ours) = (format!("{FEE}\n\n{MOOR}"), format!("{MOOR}\n\n{FEE}"));
    let edit = |text: &str| text.replace("rate * boat.length", "rate * boat.beam").replace("notify", "wake");
    assert_eq!(clean("py", [&ours, &base, &edit(&base)]), edit(&ours));
}

#[test]
fn what_both_added_is_not_doubled_by_a_move() {
    const LEAVE: &str = "def leave(boat):\n    quay.free.append(boat.berth)\n    ledger.close(boat.name)\n";
    const END: &str =
        "def main():\n    for boat in arrivals():\n        moor(boat)\n        send_invoice(boat, fee(boat))\n";
    let file = |functions: &[&str]| functions.join("\n\n");
    let ours = file(&[&FEE.replace("length", "beam"), MOOR, END, LEAVE]);
    conflicts("py", [&ours, &file(&[FEE, MOOR, END]), &file(&[LEAVE, MOOR, FEE, END])]);
}

#[test]
fn code_within_prose_is_merged_by_lines() {
    let base = "Run:\n\n```sh\nlockctl open lower gate now and then wait for the barge\n```\n";
    conflicts("md", [&base.replace("open", "shut"), base, &base.replace("barge", "tug")]);
}

#[test]
fn a_conflict_holds_only_the_lines_that_clash() {
    let base = [LOCK, TOLL, WEIR].concat();
    let ours = base.replace("dawn", "six").replace("four", "five").replace("flood", "spate");
    let theirs = base.replace("barge", "tug").replace("four", "three");
    insta::assert_snapshot!(merge("md", [&ours, &base, &theirs]).0, @r"
    The lock keeper opens the lower gate at six, before the first tug comes up.
    <<<<<<< ours
    A toll of five shillings is due for each boat. Rafts and punts may pass for nothing.
    ||||||| base
    A toll of four shillings is due for each boat. Rafts and punts may pass for nothing.
    =======
    A toll of three shillings is due for each boat. Rafts and punts may pass for nothing.
    >>>>>>> theirs
    In a spate the weir is drawn, and all traffic waits until the river has fallen.
    ");
}

#[test]
fn with_an_empty_base_only_the_lines_that_differ_conflict() {
    let (text, _) = merge("md", [&[LOCK, TOLL, ICE].concat(), "", &[LOCK, INN, ICE].concat()]);
    assert_eq!(text, format!("{LOCK}<<<<<<< ours\n{TOLL}||||||| base\n=======\n{INN}>>>>>>> theirs\n{ICE}"));
}

#[test]
fn markers_outgrow_those_in_the_text() {
    let (text, _) = merge("txt", ["<<<<<<< quoted\n\none\n", "<<<<<<< quoted\n\ntwo\n", "<<<<<<< quoted\n\nthree\n"]);
    assert!(text.contains("\n<<<<<<<<<<< ours\n"), "{text}");
}

#[test]
fn a_conflict_shows_no_sentence_that_nobody_wrote() {
    let clause = "all barges of more than forty tons must take a pilot from the upper wharf as far as the sea lock.\n";
    let rule = format!("Note well that {clause}");
    let base = paragraphs(&["Pilots are few.\n", LOCK, TOLL, WEIR, &rule, INN]);
    let ours = paragraphs(&[&format!("As the channel has silted up, {clause}"), LOCK, TOLL, WEIR, INN]);
    let theirs = base.replace("forty", "fifty").replace("are few", "are dear");
    let (text, merged) = merge("md", [&ours, &base, &theirs]);
    assert!(merged.conflicts > 0, "{text}");
    let combined = ours.replace("forty", "fifty");
    for line in text.lines().filter(|line| !line.starts_with(['<', '|', '=', '>'])) {
        assert!([&ours, &base, &theirs, &combined].iter().any(|side| side.lines().any(|own| own == line)), "{text}");
    }
}

#[test]
fn the_end_of_a_sentence_and_one_word_part_two_edits() {
    let (ours, theirs) = (TOLL.replace("boat", "barge"), TOLL.replace(" and ", " or "));
    assert_eq!(clean("md", [&ours, TOLL, &theirs]), ours.replace(" and ", " or "));
    conflicts("md", [&ours, TOLL, &TOLL.replace("Rafts", "Canoes")]);
}

#[test]
fn the_same_words_at_two_depths_conflict() {
    for (head, item, tail) in
        [("```\nif a:\n    if b:\n        go()\n", "stop()\n", "```\n"), ("- a\n  - b\n    - c\n", "- d\n", "")]
    {
        let at_depth = |depth: usize| format!("{head}{}{item}{tail}", " ".repeat(depth));
        conflicts("md", [&at_depth(2), &at_depth(3), &at_depth(4)]);
        conflicts("md", [&at_depth(2), &format!("{head}{tail}"), &at_depth(4)]);
    }
}

#[test]
fn only_a_space_without_meaning_gives_way_to_an_edit() {
    let example = |command: &str| format!("{LOCK}\n```\n{command}\n```\n");
    conflicts("md", [&example("rm build/tmp"), &example("rm build /tmp"), &example("rm dist /tmp")]);
    let verse = |line: &str| format!("{line}\nand the boats lie still\n");
    conflicts("md", [&verse("The tide is low  "), &verse("The tide is low"), &verse("The tide is high")]);
    let texts = [&verse("The tide is  low")[..], &verse("The tide is low"), &verse("The tide is high")];
    assert!(clean("md", texts).contains("high"));
}

#[test]
fn a_move_does_not_overwrite_a_new_paragraph_break() {
    let [lock, weir, inn, ice] = [LOCK, WEIR, INN, ICE].map(str::trim_end);
    let base = format!("{lock} {weir} {inn} {ice}\n");
    conflicts("md", [&format!("{weir} {inn} {lock} {ice}\n"), &base, &format!("{lock} {weir} {inn}\n\n{ice}\n")]);
}
