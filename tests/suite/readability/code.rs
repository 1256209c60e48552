//! Lines pair with lines.

use blockdiff::Options;
use insta::assert_snapshot;

use super::{case, signed_rows};
use crate::support::assert_has;

#[test]
fn a_light_edit_is_one_row_and_values_read_whole() {
    let old = "if depth == limit { warn(1.25, \"v2.4.1\") }\nlet berth = harbour.assign(vessel, draught);\n";
    let new = "if depth != limit { warn(1.75, \"v2.4.1\") }\nlet berth = harbour.reserve(vessel, draught);\n";
    assert_snapshot!(signed_rows("rs", old, new), @r#"
    * if depth [-==-]{+!=+} limit { warn([-1.25-]{+1.75+}, "v2.4.1") }
    * let berth = harbour.[-assign-]{+reserve+}(vessel, draught);
    "#);
}

#[test]
fn a_heavy_edit_is_an_old_row_and_a_new_row() {
    let function = |body: &str| format!("def moor(self, size):\n    {body}\n    return berth\n");
    let (old, new) = ("berth = self.free.pop(size, quay.north)", "berth = next(b for b in self.free if b.fits(size))");
    assert_snapshot!(signed_rows("py", &function(old), &function(new)), @r"
    -     berth = self.free.pop(size, quay.north)
    +     berth = next(b for b in self.free if b.fits(size))
    ");
}

#[test]
fn a_new_line_is_not_pieced_together_from_old_ones() {
    let old =
        "def total(cargo):\n    weight = 0\n    for crate in cargo:\n        weight += crate.mass\n    return weight\n";
    let new = "def total(cargo):\n    return sum(crate.mass for crate in cargo)\n";
    assert_snapshot!(signed_rows("py", old, new), @r"
    -     weight = 0
    -     for crate in cargo:
    -         weight += crate.mass
    -     return weight
    +     return sum(crate.mass for crate in cargo)
    ");
}

#[test]
fn a_comment_never_weaves_with_code() {
    let function = |body: &str| format!("void sail(void) {{\n    raise();\n    {body}\n    steer();\n}}\n");
    let (old, new) = ("// check the anchor chain length", "check(anchor, chain, length);");
    assert_snapshot!(signed_rows("c", &function(old), &function(new)), @r"
    -     // check the anchor chain length
    +     check(anchor, chain, length);
    ");
}

#[test]
fn a_closer_stays_with_its_opener() {
    let old = "fn dock() {\n    lower(fenders);\n    throw(lines);\n}\n";
    let new = "fn dock() {\n    if tide.is_high() {\n        lower(fenders);\n        throw(lines);\n    }\n}\n";
    assert_snapshot!(signed_rows("rs", old, new), @r"
    +     if tide.is_high() {
    ~ (2 lines indented by 4 spaces)
    ~         lower(fenders);
    ~         throw(lines);
    +     }
    ");
}

#[test]
fn an_edited_call_keeps_its_own_end() {
    let old = "plot(\n  course,\n  speed\n);\nrest();\n";
    let new = "plot(\n  course,\n  knots\n);\nrecord(\n  weather\n);\nrest();\n";
    assert_snapshot!(signed_rows("js", old, new), @r"
    -   speed
    +   knots
    + record(
    +   weather
    + );
    ");
}

#[test]
fn a_shortened_line_keeps_its_own_semicolon() {
    let old = "int gap = quay_length - hull_length - margin;\nreport_weather(today);\nreturn gap;\n";
    let new = "int gap = quay_length - hull_length;\nreturn gap;\n";
    assert_snapshot!(signed_rows("c", old, new), @r"
    * int gap = quay_length - hull_length[- - margin-];
    - report_weather(today);
    ");
}

#[test]
fn unrelated_lines_are_no_renames() {
    let steps = |step: &str| format!("steps:\n  - run: make\n{step}  - run: make install\n");
    let (old, new) =
        ("  - name: Paint hull\n    uses: yard/paint\n", "  - name: Count rations\n    uses: galley/tally\n");
    assert_snapshot!(signed_rows("yml", &steps(old), &steps(new)), @r"
    -   - name: Paint hull
    -     uses: yard/paint
    +   - name: Count rations
    +     uses: galley/tally
    ");
}

#[test]
fn a_call_spread_over_lines_is_shown_whole_with_its_one_edit() {
    let old = "fee = charge(vessel, nights, season)\n";
    let new = "fee = charge(\n    vessel,\n    nights,\n    season,\n    discount,\n)\n";
    assert_snapshot!(signed_rows("py", old, new), @r"
    ~ fee = charge(
    ~     vessel,
    ~     nights,
    *     season{+,+}
    +     discount,
    ~ )
    ");
}

#[test]
fn branches_that_swap_are_matched_with_their_old_selves() {
    let calm = "        engine.idle(throttle, seconds)\n        crew.stand_down(watch)\n";
    let storm = "        hatches.batten(forward, aft)\n        radio.call(coastguard, position)\n        lamps.light(masthead)\n";
    let old = format!("def ride():\n    if calm:\n{calm}    else:\n{storm}");
    let new = format!("def ride():\n    if calm:\n{storm}    else:\n{}", calm.replace("watch", "shift"));
    assert_snapshot!(signed_rows("py", &old, &new), @r"
    ~ (3 lines reordered)
    >     else:
    >         engine.idle(throttle, seconds)
    >         crew.stand_down([-watch-]{+shift+})
    ");
}

#[test]
fn the_body_moves_to_a_new_function_and_its_header_stays() {
    let body = "    let depth = sounder.read(keel);\n    let margin = depth - vessel.draught();\n    alarm.ring_below(margin);\n";
    let old = format!("fn approach(vessel: &Vessel) {{\n{body}    slow_down();\n}}\n");
    let new =
        format!("fn sound() {{\n{body}}}\n\nfn approach(vessel: &Vessel) {{\n    sound();\n    slow_down();\n}}\n");
    assert_snapshot!(signed_rows("rs", &old, &new), @r#"
    + fn sound() {
    > [1] moved from line 2 in fn approach
    |     let depth = sounder.read(keel);
    |     let margin = depth - vessel.draught();
    |     alarm.ring_below(margin);
    + }
    +
    < [1] moved to line 2 in fn sound: "let depth = sounder.read(keel);" (3 lines)
    +     sound();
    "#);
}

#[test]
fn boilerplate_and_wordless_lines_are_no_moves() {
    let check = "\tif err != nil {\n\t\treturn err\n\t}\n";
    let kept = format!("func stay() error {{\n\terr := anchor.Drop(fathoms)\n{check}\treturn log.Note(position)\n}}\n");
    let old = format!("func paint() error {{\n\terr := brush.Dip(tin)\n{check}\treturn hull.Dry()\n}}\n\n{kept}");
    let new = format!("{kept}\nfunc cook() error {{\n\terr := stove.Light(match)\n{check}\treturn soup.Stir()\n}}\n");
    assert!(!signed_rows("go", &old, &new).contains("moved"));
    let section = |title: &str, text: &str| format!("{title}\n{}\n\n{text}\n\n", "=".repeat(60));
    let kept = section("Tides", "High water comes about fifty minutes later on each day than on the one before it.");
    let (old, new) = (section("Knots", "Learn the bowline.") + &kept, kept.clone() + &section("Flags", "Hoist early."));
    assert!(!signed_rows("rst", &old, &new).contains("moved"));
}

#[test]
fn lines_that_are_aligned_anew_carry_no_marks() {
    let old = "int open_lock(int gate,\n              int level,\n              int speed);\n";
    let new = "int open_sluice(int gate,\n                int level,\n                int speed);\n";
    assert_snapshot!(signed_rows("c", old, new), @r"
    * int [-open_lock-]{+open_sluice+}(int gate,
    ~                 int level,
    ~                 int speed);
    ");
}

#[test]
fn a_renamed_function_keeps_the_first_line_above_its_body() {
    let body = "    let depth = sounder.read(keel);\n}\n";
    let old = format!("use sea;\n\npub fn gone() {{\n    paint(hull);\n}}\n\npub fn before() {{\n{body}");
    assert_has(&signed_rows("rs", &old, &format!("use sea;\n\npub fn after() {{\n{body}")), &["[-before-]{+after+}"]);
}

#[test]
fn code_that_left_its_block_is_what_moved() {
    let body =
        ["berth = quay.assign(vessel, draught)", "ledger.record(vessel.name, berth)", "pilot.summon(outer_buoy)"];
    let indented = |by: usize| body.map(|line| format!("{:by$}{line}\n", "")).concat();
    let rest = "\ndef depart(vessel):\n    lines.cast_off(vessel)\n    horn.sound(twice)\n";
    let old = format!("def arrive():\n    if open:\n{}{rest}", indented(8));
    let new = format!("def arrive():\n    if open:\n        admit()\n{rest}\ndef admit():\n{}", indented(4));
    assert_has(&signed_rows("py", &old, &new), &["in def arrive, outdented by 4 spaces"]);
}

#[test]
fn uneven_indentation_is_one_note_where_it_means_nothing() {
    let function = |step: &str| format!("f() {{\n{step}if (a) {{\n{step}{step}b();\n{step}}}\n}}\n");
    let (old, new) = (function("    "), function("  "));
    assert!(signed_rows("js", &old, &new).starts_with("~ (3 lines re-indented)\n"));
    assert!(!signed_rows("py", &old, &new).contains("re-indented"));
}

#[test]
fn a_line_without_words_stays_if_it_is_all_that_was_there() {
    let function =
        |more: &str, call: &str| format!("def f():\n    \"\"\"Moors the boat.\n{more}    \"\"\"\n{call}    tie(bow)\n");
    let rows = signed_rows("py", &function("", ""), &function("    Needs two hands.\n", "    slow()\n"));
    assert_eq!(rows, "+     Needs two hands.\n+     slow()\n");
}

#[test]
fn lines_that_were_joined_and_edited_are_shown_as_they_were() {
    let rows = signed_rows("js", "if (late) {\n  wait(tide, hours);\n}\n", "if (late) wait(tide, hours);\n");
    assert!(!rows.contains('*') && rows.contains("-   wait(tide, hours);"), "{rows}");
}

#[test]
fn new_code_is_a_copy_only_if_it_is_nearly_exact() {
    let steps = ["sounder.read(keel)", "ledger.record(vessel)", "pilot.summon(outer_buoy)", "lamps.light(masthead)"];
    let function = |name: &str, who: &str| {
        let lines = (0..12).map(|step| format!("    {who}_{step} = {}\n", steps[step % steps.len()]));
        format!(
            "def {name}():\n{}\n",
            lines
                .take(2)
                .chain((0..10).map(|step| format!("    check_{step}({})\n", steps[step % 4])))
                .collect::<String>()
        )
    };
    let old = function("arrive", "mate");
    assert_has(&signed_rows("py", &old, &(old.clone() + &function("depart", "mate"))), &["copied from"]);
    let modelled =
        function("depart", "bosun").replace("check_1", "verify").replace("check_5", "verify").replace("keel", "bow");
    assert!(!signed_rows("py", &old, &(old.clone() + &modelled)).contains("copied from"));
}

#[test]
fn one_line_that_goes_under_a_new_head_has_no_marks() {
    let (old, new) = ("def f():\n    sound(horn)\n", "def f():\n    if fog:\n        sound(horn)\n");
    assert_eq!(signed_rows("py", old, new), "+     if fog:\n~         sound(horn)\n");
    assert_has(&signed_rows("py", old, "def f():\n      sound(horn)\n"), &["{+··+}"]);
}

#[test]
fn no_row_is_woven_among_lines_that_were_mostly_rewritten() {
    let old = "let draught = sounder.read(keel, Fathoms);\nif draught.is_doubtful() {\n    lead_line.cast(starboard, twice);\n}\n";
    let rows = signed_rows("rs", old, "let depth = sounder.read(keel, Metres);\n");
    assert!(!rows.contains('*') && rows.lines().last().is_some_and(|last| last.starts_with("+ let")), "{rows}");
}

#[test]
fn a_short_line_between_two_rewrites_is_no_move() {
    let kept = "    ledger.record(vessel.name, berth, nights, season, tariff);\n";
    let old = format!("void f() {{\n    hoist(jib);\n    clock = MONOTONIC_TIME;\n    reef(main);\n{kept}}}\n");
    let new = format!("void f() {{\n{kept}  clock = MONOTONIC_TIME;\n    goto done;\n}}\n");
    assert!(signed_rows("c", &old, &new).lines().all(|row| row.starts_with(['-', '+'])));
    assert!(
        !signed_rows("c", &old.replace("    reef(main);\n", ""), &new).lines().all(|row| row.starts_with(['-', '+']))
    );
}

#[test]
fn copies_keep_their_closers_in_whatever_order_they_arrive() {
    let function = |name: &str| {
        let statements: String = ["depth", "beam", "draught", "tonnage", "ballast", "freeboard"]
            .map(|measure| format!("    let {name}_{measure} = harbour_register.survey_{measure}({name}_berth);\n"))
            .concat();
        format!("fn survey_{name}({name}_berth: Berth) {{\n{statements}}}\n\n")
    };
    let spacers = |name: &str| (0..40).map(|line| format!("const {name}_{line}: u8 = {line};\n")).collect::<String>();
    let names = ["ketch", "sloop", "yawl"];
    let old = names.map(|name| function(name) + &spacers(name)).concat();
    for order in [[0, 1, 2], [2, 1, 0]] {
        let new = old.clone() + &order.map(|at| function(names[at])).concat();
        let rows = signed_rows("rs", &old, &new);
        assert_eq!(rows.matches("copied from").count(), 3, "{rows}");
        assert!(!rows.contains("+ }"), "{rows}");
    }
}

#[test]
fn a_new_file_says_if_it_lacks_its_final_newline() {
    let says_so = |old, new| case("py", old, new).view(&Options::default()).contains("\nnote: no final newline\n");
    assert!(says_so("", "moor()"));
    assert!(!says_so("", "moor()\n"));
    assert!(!says_so("moor()", ""));
}

#[test]
fn a_line_that_leaves_its_scope_has_a_mark_however_the_line_above_ends() {
    for above in ["fees_of_the_whole_harbour = fees_of_the_whole_harbour + boat.fee", "pair = boat,"] {
        let at_depth = |indent: &str| format!("for boat in boats:\n    {above}\n{indent}launch(boat)\n");
        assert_has(&signed_rows("py", &at_depth("    "), &at_depth("")), &["[-····-]launch"]);
    }
}
