//! The flags and settings for the look, and the terminal's background.

use bstr::ByteSlice;

use super::terminal::{LAST_QUESTION, Terminal};
use crate::support::{Case, Scratch, assert_has};

#[test]
fn settings_change_only_how_things_look() {
    let scratch = Scratch::of(&Case::named("manuscript"));
    let outputs = |flags: &[&str]| {
        flags.iter().map(|flags| scratch.blockdiff(&format!("{flags} old new")).exits(1)).collect::<Vec<_>>()
    };
    let for_programs = outputs(&["-u", "-c", "-q", "--format json"]);
    let by_flags = outputs(&["-y -W 90 --context 0 --palette color-blind --color always", "-W 90 --context 1"]);
    let settings = "# Mine\nside-by-side = true\n\nwidth=90\ncontext = 0\ncolor = always\npalette = \"color-blind\"\npager = echo paged; cat\n";
    scratch.write(".config/blockdiff/config", settings);
    assert_eq!(outputs(&["", "--format view --context 1 --color never"]), by_flags);
    assert_eq!(outputs(&["-u", "-c", "-q", "--format json"]), for_programs);
    let paged = scratch.on_terminal("PAGER=cat blockdiff --context 99 old new").exits(1);
    assert!(paged.starts_with("paged\n"));

    let faulty = "context = 1\nignore-moves = true\ncontext = many\nweave = often\ncolor.sky = blue\ntabsize = 0\n";
    scratch.write("other/blockdiff/config", faulty);
    let run = scratch.shell("XDG_CONFIG_HOME=$PWD/other blockdiff -W 90 old new");
    assert_has(&run.err, &["config:2: \"ignore-moves = true\" is ignored", "config:3: \"context = many\""]);
    assert_has(&run.err, &["give auto, always or never", "config:5: \"color.sky", "config:6: \"tabsize"]);
    assert_eq!(run.exits(1), by_flags[1]);
}

const DARK: &str = "\x1b]10;rgb:eeee/eeee/eeee\x07\x1b]11;rgb:1111/1111/1111\x07\x1b[?62c";
const LIGHT: &str = "\x1b]10;rgb:1111/1111/1111\x07\x1b]11;rgb:ffff/ffff/ffff\x07\x1b[?62c";
const NO_COLORS_KNOWN: &str = "\x1b[?62c";
const SHOW: &str = "TERM=xterm-256color blockdiff --no-pager old.py new.py";

fn edited_code() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("old.py", "def toll(cart):\n\treturn 2 * cart.wheels\n");
    scratch.write("new.py", "def toll(cart):\n\treturn 2 * cart.axles\n");
    scratch
}

#[test]
fn each_flag_for_the_look_is_a_setting_too() {
    let scratch = edited_code();
    let shown = |flags: &str| scratch.blockdiff(&format!("--color always {flags} old.py new.py")).exits(1);
    let usual = shown("");
    let cases = [
        ("background = light", "--background light", "--background none"),
        ("weave = always", "--weave always", "--weave auto"),
        ("tabsize = 2", "--tabsize 2", "--tabsize 4"),
        ("hyperlinks = true", "--hyperlinks", "--no-hyperlinks"),
        ("hyperlinks = edit:{path}#{line}", "--hyperlinks=edit:{path}#{line}", "--no-hyperlinks"),
        ("suppress-common-lines = true", "--suppress-common-lines", "--context 2"),
    ];
    for (setting, flag, opposite) in cases {
        scratch.write(".config/blockdiff/config", "");
        let by_flag = shown(flag);
        assert_ne!(by_flag, usual, "{flag}");
        scratch.write(".config/blockdiff/config", setting);
        assert_eq!(shown(""), by_flag, "{setting}");
        assert_eq!(shown(opposite), usual, "{opposite}");
    }
}

#[test]
fn the_terminal_is_asked_for_its_background() {
    let scratch = edited_code();
    let given = |background: &str| scratch.on_terminal(&format!("{SHOW} --background {background}")).exits(1);
    let cases = [
        (DARK, "", "dark"),
        (LIGHT, "COLORFGBG='15;0'", "light"),
        (NO_COLORS_KNOWN, "", "none"),
        (NO_COLORS_KNOWN, "COLORFGBG='0;15'", "light"),
        ("", "", "none"),
    ];
    for (answer, variable, background) in cases {
        let terminal = Terminal { answer, ..Terminal::default() };
        let shown = scratch.on_terminal_like(&terminal, &format!("{variable} {SHOW}")).exits(1);
        assert_eq!(shown.split_once("\x1b[c").unwrap().1, given(background), "{answer:?}");
    }
    assert_ne!(given("dark"), given("light"));
}

#[test]
fn the_terminal_is_left_alone_where_asking_could_do_harm() {
    let scratch = edited_code();
    let lines = [
        format!("{SHOW} --color always | cat"),
        format!("{SHOW} --color never"),
        format!("{SHOW} --background none"),
        "TERM=xterm-256color git --no-pager -c diff.external=blockdiff diff --no-index old.py new.py".into(),
    ];
    for line in lines {
        assert!(!scratch.on_terminal(&line).bytes.contains_str(LAST_QUESTION), "{line}");
    }
    let hasty = Terminal { answer: DARK, typed_ahead: "exit" };
    let run = scratch.on_terminal_like(&hasty, &format!("{SHOW}; read -n 4 -t 60 keys; echo \"got $keys\""));
    assert_has(&run.exits(0), &["axles", "got exit"]);
}
