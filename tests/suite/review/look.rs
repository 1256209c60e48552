//! Code in colour: whole rows, and one meaning for each of foreground, background and gutter.

use blockdiff::render::{Background, ColorDepth, FILE_MARK, Hyperlinks, Palette, Style, Weave};
use proptest::prelude::*;
use unicode_width::UnicodeWidthStr;

use super::screen::{Glyph, Screen};
use super::{case, columns, styled, view};
use crate::generate;
use crate::support::{Case, assert_has};

const NUMBERS: usize = "123 123 ".len();

fn colored(background: Background) -> Style {
    styled(|style| {
        style.color = true;
        style.background = background;
    })
}

fn every_look() -> Vec<Style> {
    let mut looks = Vec::new();
    for background in [Background::Unknown, Background::Dark, Background::Light] {
        for depth in [ColorDepth::Basic, ColorDepth::Indexed, ColorDepth::Full] {
            for palette in [Palette::Standard, Palette::ColorBlind] {
                let mut style = colored(background);
                (style.depth, style.palette) = (depth, palette);
                looks.push(style);
            }
        }
    }
    looks
}

fn screen(case: &Case, style: &Style) -> Screen {
    Screen::of(&view(case, style))
}

#[test]
fn one_character_stands_out_in_every_look() {
    let case = case("c", "if (!tide->is_low)\n", "if (tide->is_low) \n");
    for style in every_look() {
        for screen in [screen(&case, &style), Screen::of(&columns(&case, &style))] {
            let (old, new) = (screen.line("if (!tide->is_low)"), screen.line("if (tide->is_low) "));
            let ground = |glyph: &Glyph| (glyph.background.clone(), glyph.is_reversed);
            assert_ne!(ground(old.at("!")), ground(old.at("tide")), "{style:?}");
            assert_ne!(old.at("(!tide"), new.at("(tide"), "{style:?}");
            let end = new.text.rfind(')').map(|at| new.text[..at].chars().count()).unwrap();
            assert_ne!(ground(&new.glyphs[end + 1]), ground(&new.glyphs[end]), "{style:?}");
        }
    }
}

#[test]
fn a_terminal_gets_only_the_colours_that_it_has() {
    let case = Case::named("function-reindented");
    for style in every_look() {
        let shown = view(&case, &style);
        let is_tinted = style.background != Background::Unknown && style.depth != ColorDepth::Basic;
        assert_eq!(shown.contains("48;"), is_tinted, "{style:?}");
        assert_eq!(shown.contains("8;2;"), is_tinted && style.depth == ColorDepth::Full, "{style:?}");
        assert_eq!(shown.contains("8;5;"), style.depth != ColorDepth::Basic, "{style:?}");
    }
}

#[test]
fn syntax_is_read_from_the_whole_file() {
    let text = |line: &str| format!("s = '''\n{}{line}\n'''\nwhile x('a', 12):  # why\n", "...\n".repeat(9));
    let screen = screen(&case("py", &text("if only"), &text("if ever")), &colored(Background::Dark));
    let code = screen.line("while");
    let colors = ["while", "'a'", "12)", "why", "x("].map(|words| code.at(words).foreground.clone());
    assert!((1..colors.len()).all(|at| !colors[..at].contains(&colors[at])), "{colors:?}");
    assert_eq!(screen.line("if only").at("if").foreground, colors[1]);
    assert_eq!(screen.line("if ever").at("ever").foreground, colors[1]);
}

#[test]
fn moved_code_has_no_tint_but_for_its_edits() {
    let moved = "def moor(boat):\n    berth = quay.free.pop()\n    ledger.record(boat, berth)\n";
    let stays: String = (0..9).map(|step| format!("tide{step} = gauge.read({step}, 'metres')\n")).collect();
    let case = case("py", &[moved, &stays].concat(), &(stays.clone() + &moved.replace("record", "enter")));
    let screen = screen(&case, &colored(Background::Light));
    assert_eq!(screen.line("berth = quay").text_where(|glyph| glyph.background.is_some()), "");
    assert!(screen.line("ledger.enter").at("ledger").background.is_some());
}

#[test]
fn weaving_is_for_prose_unless_it_is_chosen() {
    let has_whole_rows = |extension: &str, color: bool, weave: Weave| {
        let style = styled(|style| (style.color, style.weave) = (color, weave));
        screen(&case(extension, "tide = gauge + low + wind\n", "tide = gauge + high + wind\n"), &style)
            .text()
            .contains("  1     - ")
    };
    for color in [false, true] {
        assert_eq!(has_whole_rows("py", color, Weave::Auto), color);
        assert!(!has_whole_rows("md", color, Weave::Auto));
        assert!(!has_whole_rows("py", color, Weave::Always));
        assert!(has_whole_rows("md", color, Weave::Never));
    }
}

#[test]
fn brackets_give_way_to_the_text_s_own() {
    for (old, new) in [("f({x}, 1)", "f({{x}}, 1)"), ("f(a[i], 1)", "f(a[], 1)"), ("f('[-a-]', 1)", "f('[-a-]', 2)")] {
        let shown = view(&case("js", &format!("{old}\n"), &format!("{new}\n")), &Style::default());
        assert_has(&shown, &[&format!("- {old}\n"), &format!("+ {new}\n")]);
    }
}

#[test]
fn a_word_before_a_short_line_is_set_off() {
    let screen =
        screen(&case("sh", "cd ..\n$RUN \\\n  -v\n", "cd ..\ntime $RUN \\\n  -v\n"), &colored(Background::Unknown));
    assert_eq!(screen.line("time").text_where(|glyph| glyph.is_reversed).trim(), "time");
}

#[test]
fn a_line_that_is_commented_out_shows_its_mark() {
    let screen =
        screen(&case("py", "check(permit, holder)\n", "# check(permit, holder)\n"), &colored(Background::Unknown));
    assert_has(&screen.line("# check").text_where(|glyph| glyph.is_reversed), &["#"]);
}

#[test]
fn a_row_stands_beside_the_row_that_it_became() {
    let case = case("py", "import os\nrate = tariff[kind]\n", "rate = tariff[size]\n");
    let screen = Screen::of(&columns(&case, &colored(Background::Dark)));
    assert_has(&screen.line("tariff[kind]").text, &["tariff[size]"]);
}

#[test]
fn wrapped_code_is_marked_and_indented() {
    let case = case("py", "", "    total = weigh(cart) + weigh(horse) + weigh(driver)\n");
    assert_has(
        &view(&case, &styled(|style| style.width = Some(48))),
        &["weigh(horse)\n      ↪ +     + weigh(driver)\n"],
    );
}

#[test]
fn tabs_stop_where_they_are_told() {
    assert_has(&view(&case("go", "", "\ta\tb\n"), &styled(|style| style.tab_size = Some(3))), &["+    a  b\n"]);
}

#[test]
fn each_colour_can_be_replaced() {
    let case = case("py", "", "while 1: pass\n");
    let mut style = colored(Background::Dark);
    for (name, value) in
        [("inserted-row", "#0a0B0c"), ("keyword", "brightblue"), ("number", "none"), ("inserted", "70")]
    {
        style.colors.set(name, value).unwrap();
    }
    let screen = screen(&case, &style);
    let row = screen.line("while");
    assert_eq!(row.at("while").background.as_deref(), Some("48;2;10;11;12"));
    assert_eq!(
        ["while", "1:", "+"].map(|words| row.at(words).foreground.as_deref()),
        [Some("94"), None, Some("38;5;70")]
    );
    for (name, value) in [("keywords", "red"), ("keyword", "256"), ("keyword", "#12345"), ("keyword", "1m\x1b[2J")] {
        assert!(!style.colors.set(name, value).unwrap_err().to_string().contains('\x1b'));
    }
}

#[test]
fn places_are_links_to_their_file_and_line() {
    let mut case = case("py", "def a():\n    return 1\n", "def a():\n    return 2\n");
    case.extension = "x y\x07.py".into();
    let mut style = colored(Background::Unknown);
    style.hyperlinks = Some(Hyperlinks::new("edit://{path}:{line}\x1b", "/top"));
    style.signposts = true;
    let screen = screen(&case, &style);
    let link = |line: usize| Some(format!("edit:///top/new.x%20y%07.py:{line}%1B"));
    assert_eq!(screen.line(FILE_MARK).at("old").link, link(1));
    assert_eq!(screen.line("@ def a").at(".py:2").link, link(2));
    assert_eq!(screen.line("return 2").at("2").link, link(2));
}

proptest! {
    #![proptest_config(generate::config(300))]

    #[test]
    fn a_row_of_code_is_a_line_of_its_file((old, new) in generate::tame()) {
        let texts = [old.to_string(), new.to_string()];
        let mut style = colored(Background::Unknown);
        style.weave = Weave::Never;
        let case = case("c", &texts[0], &texts[1]);
        let mut options = blockdiff::Options::default();
        options.find_moves = false;
        let shown = case.with_script(&options, |script| crate::support::view(script, &style));
        for line in Screen::of(&shown).0.iter().skip(1) {
            let Some(side) = ["-", "+"].iter().position(|&sign| line.text.get(NUMBERS..NUMBERS + 1) == Some(sign)) else {
                continue;
            };
            let number: usize = line.text[..NUMBERS].trim().parse().unwrap();
            let text = line.text.get(NUMBERS + 2..).unwrap_or_default().replace('·', " ").replace('¶', "");
            prop_assert_eq!(text.trim_end(), texts[side].lines().nth(number - 1).unwrap().trim_end(), "{}", shown);
        }
    }

    #[test]
    fn old_and_new_rows_leave_the_same_text_unmarked(seed: u64) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let token = |rng: &mut fastrand::Rng| match rng.bool() {
            true => generate::word(rng) + " ",
            false => rng.choice(["(", ")", "!", "->", " && ", "*", ", "]).unwrap().to_owned(),
        };
        let old: Vec<String> = (0..24).map(|_| token(rng)).collect();
        let mut new = old.clone();
        for _ in 0..3 {
            let start = rng.usize(..new.len() - 2);
            let inserted: Vec<String> = (0..rng.usize(..3)).map(|_| token(rng)).collect();
            new.splice(start..start + rng.usize(..3), inserted);
        }
        let [old, new] = [old, new].map(|tokens| format!("int {};\n", tokens.concat()));
        let screen = screen(&case("c", &old, &new), &colored(Background::Unknown));
        let rows: Vec<_> = screen.0.iter().filter(|line| line.text.contains("- int ") || line.text.contains("+ int ")).collect();
        if let [old, new] = rows[..] && rows.iter().any(|row| row.glyphs.iter().any(|glyph| glyph.is_reversed)) {
            let [old, new] = [old, new].map(|row| row.text_where(|glyph| !glyph.is_reversed)[NUMBERS + 1..].replace(' ', ""));
            prop_assert_eq!(old, new, "{}", screen.text());
        }
    }

    #[test]
    fn colour_fits_its_width_and_drives_no_terminal((old, new) in generate::wild(), look in 0..18usize, width in 24..140usize) {
        let case = Case { extension: "rs".into(), ..Case::of(&old, &new) };
        let mut style = every_look().swap_remove(look);
        (style.width, style.signposts) = (Some(width), true);
        for shown in [view(&case, &style), columns(&case, &style)] {
            for (index, line) in Screen::of(&shown).0.iter().enumerate() {
                prop_assert!(line.text.width() <= width, "{:?}", line.text);
                prop_assert_eq!(line.text.starts_with(FILE_MARK), index == 0);
            }
        }
    }
}
