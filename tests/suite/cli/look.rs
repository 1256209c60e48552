//! The flags and settings for the look, and the terminal's background.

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
