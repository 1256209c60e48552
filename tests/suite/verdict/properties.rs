//! Both directions of each proof, on generated prose and code.

use blockdiff::Options;
use blockdiff::render::Style;
use fastrand::Rng;
use proptest::prelude::*;

use crate::generate::config;
use crate::invariants;
use crate::support::{Case, assert_has, json, view};

/// So few that lines repeat and resemble each other, which misleads an aligner.
const WORDS: [&str; 8] = ["tide", "rope", "keel", "mast", "gull", "quay", "net", "oar"];
const STRANGER: &str = "zebra";

struct Syntax {
    extension: &'static str,
    /// What stands before, between and after the words of a unit.
    unit: [&'static str; 3],
    /// The margin of a comment's line, in code.
    comment: Option<&'static str>,
    /// The lines around a comment, string or fence.
    enclosures: &'static [[&'static str; 2]],
}

const SENTENCE: [&str; 3] = ["The ", " ", "."];
const BLOCK_COMMENT: [&str; 2] = ["/*", "*/"];
const SYNTAXES: [Syntax; 9] = [
    Syntax { extension: "md", unit: SENTENCE, comment: None, enclosures: &[["```", "```"], ["<!--", "-->"]] },
    Syntax { extension: "tex", unit: SENTENCE, comment: None, enclosures: &[["\\begin{verbatim}", "\\end{verbatim}"]] },
    Syntax { extension: "adoc", unit: SENTENCE, comment: None, enclosures: &[["----", "----"]] },
    Syntax { extension: "c", unit: ["call(", ", ", ");"], comment: Some("// "), enclosures: &[BLOCK_COMMENT] },
    Syntax {
        extension: "rs",
        unit: ["call(", ", ", ");"],
        comment: Some("/// "),
        enclosures: &[BLOCK_COMMENT, ["s = r#\"", "\"#;"]],
    },
    Syntax {
        extension: "js",
        unit: ["call(", ", ", ")"],
        comment: Some("// "),
        enclosures: &[BLOCK_COMMENT, ["s = `", "`"]],
    },
    Syntax {
        extension: "go",
        unit: ["call(", ", ", ")"],
        comment: Some("// "),
        enclosures: &[BLOCK_COMMENT, ["s := `", "`"]],
    },
    Syntax {
        extension: "py",
        unit: ["call(", ", ", ")"],
        comment: Some("# "),
        enclosures: &[["'''", "'''"], ["s = '''", "'''"]],
    },
    Syntax {
        extension: "sql",
        unit: ["CALL f(", ", ", ");"],
        comment: Some("-- "),
        enclosures: &[BLOCK_COMMENT, ["SELECT '", "';"]],
    },
];

/// A seeded writer of one language.
struct Writer {
    syntax: &'static Syntax,
    rng: Rng,
}

impl Writer {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        Writer { syntax: &SYNTAXES[rng.usize(..SYNTAXES.len())], rng }
    }

    fn unit(&mut self, [before, between, after]: [&str; 3]) -> String {
        let words: Vec<&str> = (0..self.rng.usize(1..12)).map(|_| WORDS[self.rng.usize(..WORDS.len())]).collect();
        format!("{before}{}{after}", words.join(between))
    }

    fn units(&mut self) -> Vec<String> {
        let count = self.rng.usize(2..26);
        let unit = |_| match self.syntax.comment.filter(|_| self.rng.u8(..4) == 0) {
            Some(margin) => margin.to_owned() + &self.unit(SENTENCE),
            None => self.unit(self.syntax.unit),
        };
        (0..count).map(unit).collect()
    }

    /// The same units in an order that is truly another.
    fn reordered(&mut self, units: &[String]) -> Option<Vec<String>> {
        let mut reordered = units.to_vec();
        if self.rng.bool() {
            self.rng.shuffle(&mut reordered);
        } else {
            let start = self.rng.usize(..units.len() - 1);
            reordered[start..].rotate_left(self.rng.usize(1..units.len() - start));
        }
        (reordered != units).then_some(reordered)
    }

    /// What stands after each of some units.
    fn joints(&mut self, count: usize) -> Vec<&'static str> {
        let joints = if self.syntax.comment.is_some() { ["\n", "\n", "\n\n"] } else { [" ", "\n", "\n\n"] };
        (1..count).map(|_| joints[self.rng.usize(..joints.len())]).chain(["\n"]).collect()
    }

    fn text(&mut self, units: &[String]) -> String {
        join(units, &self.joints(units.len()))
    }

    /// Breaks the line at some of the spaces between the words of each unit.
    fn wrapped(&mut self, units: &[String]) -> Vec<String> {
        let wrap = |unit: &String| {
            let margin = self.syntax.comment.filter(|margin| unit.starts_with(margin));
            let indent = margin.unwrap_or(if self.syntax.comment.is_some() { "    " } else { "" });
            let (margin, words) = unit.split_at(margin.map_or(0, str::len));
            let space = |(at, word)| match at {
                0 => format!("{margin}{word}"),
                _ if self.rng.u8(..3) == 0 => format!("\n{indent}{word}"),
                _ => format!(" {word}"),
            };
            words.split(' ').enumerate().map(space).collect()
        };
        units.iter().map(wrap).collect()
    }

    fn with_a_word_changed(&mut self, text: &str) -> String {
        let places: Vec<_> = WORDS.iter().flat_map(|word| text.match_indices(word)).collect();
        let (at, word) = places[self.rng.usize(..places.len())];
        format!("{}{STRANGER}{}", &text[..at], &text[at + word.len()..])
    }

    /// The view, which is empty just if nothing differs. The script is whole either way.
    fn view(&self, old: &str, new: &str, [moves, wrap]: [bool; 2]) -> String {
        let mut options = Options::default();
        (options.ignore.moves, options.ignore.wrap) = (moves, wrap);
        Case { extension: self.syntax.extension.into(), ..Case::of(old, new) }.with_script(&options, |script| {
            invariants::check(&json(script), old.as_bytes(), new.as_bytes());
            let view = view(script, &Style::default());
            assert_eq!(script.differs(), !view.is_empty());
            view
        })
    }

    fn assert_proves(&mut self, old: &str, new: &str, flags: [bool; 2]) {
        assert_eq!(self.view(old, new, flags), "", "\n{old}\n{new}");
        let changed = self.with_a_word_changed(new);
        assert_has(&self.view(old, &changed, flags), &[STRANGER]);
    }
}

fn join(units: &[String], joints: &[&str]) -> String {
    units.iter().zip(joints).flat_map(|(unit, &joint)| [unit, joint]).collect()
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn any_reordering_passes_unless_a_word_changed(seed: u64) {
        let mut writer = Writer::new(seed);
        let units = writer.units();
        let Some(reordered) = writer.reordered(&units) else { return Ok(()) };
        let (old, new) = (writer.text(&units), writer.text(&reordered));
        writer.assert_proves(&old, &new, [true, false]);
        prop_assert_ne!(writer.view(&old, &new, [false, true]), "");
    }

    #[test]
    fn any_rewrap_passes_unless_a_word_changed(seed: u64) {
        let mut writer = Writer::new(seed);
        let units = writer.units();
        let joints = writer.joints(units.len());
        let [old, new] = [(); 2].map(|()| join(&writer.wrapped(&units), &joints));
        writer.assert_proves(&old, &new, [false, true]);
    }

    #[test]
    fn any_reordering_with_any_rewrap_passes_under_both_flags(seed: u64) {
        let mut writer = Writer::new(seed);
        let units = writer.units();
        let Some(reordered) = writer.reordered(&units) else { return Ok(()) };
        let [old, new] = [units, reordered].map(|units| {
            let wrapped = writer.wrapped(&units);
            writer.text(&wrapped)
        });
        writer.assert_proves(&old, &new, [true, true]);
    }

    #[test]
    fn a_unit_taken_into_a_comment_or_string_counts_and_is_shown(seed: u64, wrap: bool) {
        let mut writer = Writer::new(seed);
        let (mut units, syntax) = (writer.units(), writer.syntax);
        let [open, close] = syntax.enclosures[writer.rng.usize(..syntax.enclosures.len())];
        let taken = format!("{}{STRANGER}{}", syntax.unit[0], &writer.unit(["", syntax.unit[1], syntax.unit[2]]));
        let mut reordered = writer.reordered(&units).unwrap_or(units.clone());
        units.insert(writer.rng.usize(..=units.len()), taken.clone());
        units.insert(writer.rng.usize(..=units.len()), format!("\n\n{open}\nnotes\n{close}\n\n"));
        reordered.insert(writer.rng.usize(..=reordered.len()), format!("\n\n{open}\nnotes\n{taken}\n{close}\n\n"));
        let [old, new] = [units, reordered].map(|units| units.join("\n") + "\n");
        let view = writer.view(&old, &new, [true, wrap]);
        prop_assert!(view.contains(STRANGER) || view.contains(" and is now "), "{old}\n{new}\n{view}");
    }
}
