//! Formulas and tables, which the page typesets.

use proptest::prelude::*;

use super::reader::{self, Run};
use super::{page, typed};
use crate::generate;
use crate::support::assert_has;

fn shown_in_changes(page: &str, is_wanted: impl Fn(&Run) -> bool) -> String {
    let is_hidden = |run: &Run| run.is_in(".markup") && !run.is_in(".shown");
    reader::text(page, |run| run.is_text_of(".changes") && !is_hidden(run) && is_wanted(run))
}

fn formulas_in(page: &str, tag: &'static str) -> String {
    shown_in_changes(page, |run| run.is_in("math") && run.is_in(tag))
}

#[test]
fn a_changed_formula_is_shown_old_and_new_with_the_documents_macros() {
    let [old, new] = ["2", "3"].map(|power| {
        format!("\\newcommand{{\\depth}}{{d}}\n\nAt $t$ it is\n\\begin{{equation}}\n  a +\n  \\depth^{power}\n  \\label{{x}}\n\\end{{equation}}\n")
    });
    let page = page(&typed("tex", old, new));
    assert_eq!([formulas_in(&page, "del"), formulas_in(&page, "ins")], ["a+d2", "a+d3"]);
    assert_eq!(shown_in_changes(&page, |run| run.is_in(".differs")), "23");
    assert_eq!(reader::text(&page, |run| run.is_in(".old") && run.is_in("math")), "ta+d2");
}

#[test]
fn common_commands_are_known() {
    let formulas = r"$\mbox{a b}\ensuremath{c}\xspace\mathds{1}$ $\sum_{\substack{d\\e}}\nicefrac{f}{g}\tag{h}$";
    let page = page(&typed("md", "", formulas));
    assert_eq!(shown_in_changes(&page, |run| !run.is_in("math")).trim(), "");
}

#[test]
fn a_switch_ends_with_its_cell() {
    for switch in [r"\displaystyle", r"\color{red}"] {
        let formula =
            format!(r"\[\begin{{matrix}} {switch} a & b \\ c & {switch} d_{{\substack{{e\\f}}}} \end{{matrix}}\]");
        let page = page(&typed("tex", "", formula));
        let math = page.split("<math").nth(1).expect("the formula is typeset");
        assert_eq!(math.split("</math>").next().unwrap().matches("<mtd").count(), 6, "{math}");
    }
}

#[test]
fn a_formula_whose_rows_would_run_together_shows_its_source() {
    let formula = r"\begin{aligned} x &= \left( a \\ & b \right) \end{aligned}";
    let page = page(&typed("tex", "", format!(r"\[{formula}\]")));
    assert!(!page.contains("<math"));
    assert_has(&shown_in_changes(&page, |_| true), &[formula]);
}

#[test]
fn a_formula_that_came_or_went_is_typeset() {
    let page = page(&typed("md", "The tide rose by $a/b$ that day.\n", "The tide rose that day, to $c^2$ or so.\n"));
    assert_eq!([formulas_in(&page, "del"), formulas_in(&page, "ins")], ["a/b", "c2"]);
}

#[test]
fn a_change_that_typesetting_would_hide_is_shown_in_the_source() {
    let [old, new] =
        ["ebb", "flood"].map(|label| format!("\\begin{{equation}}\na = b \\label{{{label}}}\n\\end{{equation}}\n"));
    let page = page(&typed("tex", old, new));
    assert_eq!(shown_in_changes(&page, |run| run.is_in("del ins")), "ebbflood");
}

#[test]
fn a_formula_that_cannot_be_set_shows_its_source_and_text_stays_text() {
    let deep = format!("{}x", "\\sqrt".repeat(1100));
    let text =
        |last: &str| format!("So $\\unknown{{a}}$, $\\eqref{{b}}$, ${deep}$ and $\\text{{<script>}} < 1$ {last}.\n");
    let page = page(&typed("md", text("came"), text("went")));
    assert_eq!(page.matches("<script").count(), 1);
    assert_has(&shown_in_changes(&page, |run| !run.is_in("math")), &["$\\unknown{a}$", "$\\eqref{b}$"]);
    assert_has(&shown_in_changes(&page, |run| run.is_in("math")), &["<script><1"]);
}

#[test]
fn a_table_is_a_table_with_its_changed_cell_marked() {
    let markdown = "| Pond | Newts |\n|---|--:|\n| Mill | 14 |\n| Quarry | COUNT |\n";
    let latex =
        "\\begin{tabular}{lr}\n\\hline\nPond & Newts \\\\ \\hline\nMill &\n 14 \\\\\nQuarry & COUNT\n\\end{tabular}\n";
    for (extension, table) in [("md", markdown), ("tex", latex)] {
        let page = page(&typed(extension, table.replace("COUNT", "39"), table.replace("COUNT", "7")));
        let words = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(words(shown_in_changes(&page, |_| true)), "Pond Newts Mill 14 Quarry 397");
        assert_eq!(words(shown_in_changes(&page, |run| run.is_in(".changed"))), "397");
        assert_eq!(["<table", "<tr"].map(|tag| reader::changes(&page).matches(tag).count()), [1, 3]);
    }
}

#[test]
fn a_changed_rule_of_a_table_is_shown() {
    let [old, new] = ["---", "--:"].map(|rule| format!("| Pond |\n|{rule}|\n| Mill |\n"));
    assert_has(&shown_in_changes(&page(&typed("md", old, new)), |run| run.is_in("ins")), &[":"]);
}

/// Words, and the marks of formulas and tables. Each capital stands for a letter that is used only once.
const PIECES: [&str; 22] = [
    "X",
    "X",
    "X",
    "X",
    " X + X ",
    " and ",
    "\n",
    "\n",
    "\n\n",
    " $X$ ",
    " $X^X + X$ ",
    "$",
    "\n$$\nX =\nX\n$$\n",
    " | ",
    "\n| X | X |\n",
    "\n|-|-|\n",
    " & ",
    " \\\\\n",
    "\n\\begin{tabular}{ll}\n",
    "\n\\end{tabular}\n",
    "\\frac",
    "{X}",
];

proptest! {
    #![proptest_config(generate::config(400))]

    #[test]
    fn typesetting_hides_no_change(seed: u64, extension in prop::sample::select(vec!["md", "tex"])) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut letters = '\u{4e00}'..;
        let mut piece = |rng: &mut fastrand::Rng| -> String {
            PIECES[rng.usize(..PIECES.len())].chars().map(|sign| if sign == 'X' { letters.next().unwrap() } else { sign }).collect()
        };
        let old: Vec<String> = (0..rng.usize(1..30)).map(|_| piece(&mut rng)).collect();
        let mut new = old.clone();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..new.len());
            let fresh = piece(&mut rng);
            new[at] = match (rng.bool(), fresh.chars().find(|sign| !sign.is_ascii())) {
                (true, Some(letter)) => new[at].replacen(|sign: char| !sign.is_ascii(), &letter.to_string(), 1),
                _ => fresh,
            };
        }
        let texts = [old.concat(), new.concat()];
        let page = page(&typed(extension, &texts[0], &texts[1]));
        for (own, other, tags) in [(&texts[0], &texts[1], "del .removed"), (&texts[1], &texts[0], "ins .added")] {
            let marked = shown_in_changes(&page, |run| run.is_in(tags) && !run.is_in("details"));
            let lost = own.chars().find(|&letter| !letter.is_ascii() && !other.contains(letter) && !marked.contains(letter));
            prop_assert_eq!(lost, None, "{:?}\n{}", &texts, reader::changes(&page));
        }
    }
}
