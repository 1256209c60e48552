//! Near beats far.

use blockdiff::{Op, Options};
use fastrand::Rng;

use super::{count_moves, size, statement, texts_of};
use crate::generate::word;
use crate::support::Case;

fn case(extension: &str, old: &str, new: &str) -> Case {
    Case { extension: extension.into(), ..Case::of(old, new) }
}

#[test]
fn a_line_is_edited_in_place_though_its_new_form_was_deleted_far_away() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let between: String = (0..50 + size(seed, &mut rng)).map(|_| statement(&mut rng) + "\n").collect();
        let [head, tail, near, far] = [(); 4].map(|()| statement(&mut rng));
        let call = |argument: &str| format!("    manifest.attachTicket(passenger, {argument});\n");
        let edited = call(&format!("{}.printedName()", word(&mut rng)));
        let deleted = if rng.bool() { edited.clone() } else { edited.replace("manifest", "crate.top()") };
        let old = format!("{head}{}{near}{between}{far}{deleted}{tail}", call("surname"));
        let new = format!("{head}{edited}{near}{between}{far}{tail}");
        assert_eq!(case("java", &old, &new).with_script(&Options::default(), count_moves), 0, "seed {seed}");
    }
}

#[test]
fn a_record_that_takes_the_old_values_of_another_is_edited_in_place() {
    let lock = |versions: [&str; 3]| -> String {
        let record = |(name, version): (&str, &str)| {
            format!(
                "[[package]]\nname = \"{name}\"\nversion = \"{version}\"\narchive = \"store/{name}/{name}-{version}.tar\"\nlicence = \"MIT\"\n\n"
            )
        };
        ["capstan", "davit", "hawser"].into_iter().zip(versions).map(record).collect()
    };
    let case = case("toml", &lock(["4.10.2", "1.0.0", "4.9.17"]), &lock(["4.11.0", "1.0.0", "4.10.2"]));
    assert_eq!(case.with_script(&Options::default(), count_moves), 0);
}

#[test]
fn an_address_is_no_clause() {
    const ADDRESS: &str = "guides/coastal-waters.html#entering-a-harbour-against-the-ebb-after-dark";
    let rest = "Reef early, and keep the harness on after dark. A cold crew makes poor decisions.\n\n## Signals\n\nOne long blast warns the ferry, and five short ones ask what it means to do.\n";
    let text =
        |link: &str| format!("Consult [the pilot book]{link} before you leave, and tell someone ashore.\n\n{rest}");
    let (old, new) = (text(&format!("({ADDRESS})")), format!("{}\n[the pilot book]: {ADDRESS}\n", text("")));
    case("md", &old, &new).with_script(&Options::default(), |script| {
        assert_eq!(count_moves(script), 0);
        assert_eq!(texts_of(script, Op::Delete, &old), [format!("({ADDRESS})")]);
    });
}

#[test]
fn a_setting_that_moved_shows_just_its_new_value() {
    let forms = [("toml", "KEY = VALUE"), ("yml", "KEY: VALUE"), ("env", "KEY=VALUE"), ("py", "KEY = VALUE")];
    for (extension, form) in forms {
        for [before, after] in [["8", "9"], ["Dover", "Ullapool"]] {
            let setting = |key: &str, value: &str| form.replace("KEY", key).replace("VALUE", value) + "\n";
            let others = ["berths", "cranes", "pilots", "tugs"].map(|key| setting(key, "2")).concat();
            let (old, new) = (setting("port", before) + &others, others.clone() + &setting("port", after));
            case(extension, &old, &new).with_script(&Options::default(), |script| {
                let marks = [texts_of(script, Op::Delete, &old), texts_of(script, Op::Insert, &new)];
                assert_eq!(marks, [[before], [after]], "{extension}");
            });
        }
    }
}

#[test]
fn settings_of_one_name_in_two_sections_are_not_one() {
    let rest = "berths = 2\ncranes = 3\n\n[south]\npilots = 4\ntugs = 5\n";
    let case = case("toml", &format!("[north]\nport = 8\n{rest}"), &format!("[north]\n{rest}port = 9\n"));
    assert_eq!(case.with_script(&Options::default(), count_moves), 0);
}

#[test]
fn an_edited_statement_does_not_displace_an_untouched_line() {
    let head = "def must_anchor(ship, port):\n    if ship.is_in_distress():\n        return False\n";
    let comment = "    # Usual case: the berth must fit\n";
    let old = format!(
        "{head}{comment}    return ship.deep_draught > port.low_water or ship.overall_length > port.quay_length\n"
    );
    let tests =
        "    too_deep = ship.deep_draught > port.low_water\n    too_long = ship.overall_length > port.quay_length\n";
    let new = format!("{head}{tests}\n{comment}    return too_deep or too_long\n");
    case("py", &old, &new).with_script(&Options::default(), |script| {
        assert!(script.blocks().iter().all(|block| !old[block.old.bytes.clone()].contains("Usual")));
        assert!(!texts_of(script, Op::Delete, &old).concat().contains("Usual"));
    });
}

#[test]
fn a_line_keeps_its_depth_though_a_deeper_one_like_it_comes_first() {
    let script = |body: &str| {
        format!(
            "func hook() string {{\n\treturn `\n    if test -z \"$berth\"; then\n{body}    fi\n\n    echo moored for the night\n`\n}}\n"
        )
    };
    let old = script("        request_berth --harbour lerwick\n");
    let new = script("        if is_open; then\n            request_berth --harbour lerwick\n        fi\n");
    let [old_closer, new_closer] = [&old, &new].map(|text| text.find("\n    fi").unwrap() + "\n    ".len());
    case("go", &old, &new).with_script(&Options::default(), |script| {
        let mut edits = script.files().flat_map(|file| file.edits());
        let kept = edits.find(|edit| edit.old_bytes().contains(&old_closer)).unwrap();
        assert_eq!(old_closer - kept.old_bytes().start + kept.new_bytes().start, new_closer);
    });
}

#[test]
fn a_move_takes_no_line_that_stands_untouched_where_it_arrives() {
    let between = "check_berth --quay north\nreport_arrival --channel twelve\npay_harbour_dues --in advance\n\n";
    let (read, skip) =
        ("while read -r vessel draught; do\n", "test -z \"$vessel\" && echo unnamed vessel && continue\n");
    let first =
        |extra: &str| format!("open_ledger --today\n\n{read}{extra}    record_vessel \"$vessel\"\ndone\n\n{between}");
    let old = first("") + &format!("if is_busy; then\n    {read}        {skip}    done\nfi\n");
    let new = first(&format!("    {skip}")) + "if is_busy; then\n    wave_off\nfi\n";
    case("sh", &old, &new).with_script(&Options::default(), |script| {
        assert!(script.blocks().iter().all(|block| !new[block.new.bytes.clone()].contains("while")));
    });
}
