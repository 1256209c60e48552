//! The line breaks of each language, by its specification.
//!
//! In a text, `·` is a space that may become a break and `°` a place where one may come from nothing. `¦` is a break
//! that may not become a space, `¬` one that may not vanish, and `§` a space that may not become a break.

use proptest::prelude::*;

use super::is_rewrap;
use crate::generate::config;

const TEXTS: &[(&str, &str)] = &[
    ("c", "int·depth(°int·a,·int b°)·{·return·boat°.keel·+·1'000·+·'\"';·}\n"),
    ("c", "a = 1¬.5 -¬-b; c = u8¬\"x\"; // why??/\nd¦e;\n"),
    ("c", "a;¦/* why */ #define A 1 /* one\n two */ + 1¦b;¦%:define B¦c;\n#define C \\ \n 1¦d;\n"),
    ("h", "import§std;¦auto s = R\"x(a)\"¦b)x\";·int·c;\n"),
    ("m", "#import <Tide.h>\nint a =·b·% c;\n"),
    ("m", "function y = gain(x)¦% in millivolts¦y = [x'¦x'];\nend\n"),
    ("m", "y = [1 2¦3 4];\n"),
    ("v", "`define DEPTH 4¦module tide(a,¦b);\n"),
    ("gn", "config() {\n  sources = [a,¦b]\n}\n"),
    ("java", "String s =·\"\"\"\n  a¦b\"\"\";·char c =·'\"';·f(°s°);\n"),
    ("java", "// \\u000a String s = \"\"\"\na¦b // \"\"\";\n"),
    (
        "cs",
        "var a =·@\"x \"\"y\"\" \\¦z\";·var b = $@\"{f(\"}\")}¦c\";·var c = \"\"\"\"\n\"\"\"a¦b\n\"\"\"\";¦#region a¦d;\n",
    ),
    ("dart", "var a =·r'\\';·var b = '''${f(\"'''\")}¦c''';·a ?¬[b] : c;\n"),
    ("rs", "let·a =·br####\"x\"#¦y\"####;·f(°'\\x22',·b'\"')?°.g::<'a>(°);\n"),
    ("rs", "#!/usr/bin/env run¦fn main() {·}\n"),
    ("zig", "const a =·\\\\x¦;·const b =·'\"';\n"),
    ("go", "a := f(°b,·c¦)¦d := T{°1¦}¦e := 1.¦f := g.°h +·i++¦j := `a,¦b`\n"),
    ("go", "func f() int { return /* a¦b */ 1 }\n"),
    ("go", "/*\n#define A¦int b;\n*/\nimport \"C\"\n"),
    ("js", "a =·b°.c(°d,·e°)·?·f·:·g;·function h() { return¦.5 }\n"),
    ("js", "f(a¦++, (b)¦=> 1, async¦c => 1); function* g() { f(yield¦1); return¦- 1 }\n"),
    ("js", "let a¦- 1; b = () => {}¦+ 1; c = 1.¦d; return /* a¦b */ e\n"),
    ("js", "if (a) /b,§c/.test(d)\n"),
    ("js", "a = `b,¦c${d(°e,·f)}`; <!-- a,¦b\n"),
    ("ts", "f(a¦as B, c¦!¦as C<D>¦[], <D>e,·(f: G¦[]) => 1)\n"),
    ("ts", "<?xml version=\"1.0\"?>\n<source>a,¦b</source>\n"),
    ("jsx", "a = (°<p·id=\"b,¦c\"°>°It's·late,¬Ann¦{b(°c)}¦<i>d</i>°<br·/>°</p>°);·f(°e)\n"),
    ("tsx", "f = <T,>(a: T,·b: T) =>·<p>a¦<b>c</b></p>\n"),
    ("kt", "val a =·f(°b,·c°)°.d·?: e¦-f¦val `g,§h` = \"\"\"${\"\"\"i\"\"\"},¦j\\\"\"\"; k(°l)\n"),
    ("swift", "let a = #\"\"\"\nb\"\"\",¦c\n\"\"\"#¦#if A ||¦B\nd(°e +¬(f))\n"),
    ("scala", "val a =¦  b¦  c¦f(°d,·e,¦)\n"),
    ("groovy", "a = [°'b,§c']\n"),
    ("php", "a¦b <?php¦f(°$a,·\"{$b[\"c\"]}¦d\")°->e;·(¬int) $f; // g ?> h¦i\n"),
    ("php", "<?php f(<<<end\n a¦b\n end, $c);\n"),
    ("py", "f(°a,·f\"{b[\"(\"]}\"°)¦c = 1¦d = '''e¦f'''\n"),
    ("py", "def f():\n    \"\"\"One·two.\n\n    >>> g()\n    1¦    2\n    \"\"\"\n"),
    ("rb", "f(°a,·%w[b,¦c],·b)°.d¦a = ?,¦(e(f)¦g)¦def +¦(h) end¦i = /j,¦k/x;#l,¦m\n"),
    ("rb", "f(<<A, <<B)\nA\nb,¦c\nB\n__END__\nd,¦e\n"),
    ("lua", "a =·[===[b]]¦c]===]·d = f¦(g)·h[¬[[i]]]\n"),
    ("r", "a <-·f(°b,·c[¬[1]]) %>%·g¦d.¦e;#f,¦`g,¦h`\n"),
    ("clj", "(°ns·orchard.¬trees·\\\"·'¬(a)·\"b¦c\"°)\n"),
    ("el", "(insert·?\"·?¦)\n"),
    ("lisp", "(list·|a¦b|·`(,¬@c)·#\\(¬d)\n"),
    ("sql", "SELECT·a,·count¬(°b°)·FROM t # why¦WHERE c;\n"),
    ("sql", "SELECT 'a'¦'b', [c¦d], `e¦f`, $g$ h¦i $g$;\n"),
    ("sql", "SELECT 'a\\', b¦c';\n"),
    ("sql", "SELECT 1¦GO¦SELECT 2;¦.mode csv¦SELECT 3 \\g¦SELECT·4;¦DELIMITER //¦SELECT 5\n"),
    ("css", "a·b¬.c,°d·{°top:·calc(°1px·+¬2px);·e:·f°}\n"),
    ("css", "a { b: url(c,¬d) }\n"),
    ("scss", "a·{·b: #{$c}¬d;·e: url(//f)·g; // h¦i: j }\n"),
    ("json", "{°\"a\":·[°1,·\"b,§c\"°]°}\n"),
    ("toml", "[a.¬b]¦[¬c]¦d = [°1,·'e\\'°]¦f = {g = 1,¦h = 2}¦i = [1979-05-27¦07:32:00]\n"),
    ("html", "<p·id=\"a¦b\"°>It's·late¬<Pre>c¦d</PRE>·{{ \"e¦f\" }}</p>\n<script>\ng(a,¦b)\n</script>\n"),
    ("xml", "<a·b=\"c\"°>d¦e</a>\n"),
    ("vue", "<template><b>a·b</b>¦<i>c</i></template>\n<script>\nf(°a)¦g()\n</script>\n<style>\na¬.b {}\n</style>\n"),
];

/// Two lines that look like one comment, and whether they are.
const COMMENTS: &[(&str, &str, bool)] = &[
    ("sh", "# one¦# two\n", true),
    ("pl", "$a = $#b / 2;\n# one¦# two\n", true),
    ("pl", "tide(X) :- moon(X).\n% one¦% two\n", true),
    ("yml", "a: 1 # one¦# two\n", true),
    ("sh", "cat << end\n  end\n# one¦# two\nend\n", false),
    ("sh", "a=\"$(f \"'\")\n# one¦# two\n\"\n", false),
    ("pl", "print q{\n# one¦# two\n};\n", false),
    ("pl", "tide(X) :- X\n# one¦# two.\n", false),
    ("yml", "a: !text |\n  # one¦  # two\n", false),
    ("ini", "a = 1 # one¦# two\n", false),
    ("env", "A=\"\n# one¦# two\n\"\n", false),
    ("nix", "''a ''${b}\n# one¦# two\n''\n", false),
    ("ps1", "'a\n# one¦# two\n'\n", false),
    ("cmake", "set(a [=[\n# one¦# two\n]=])\n", false),
    ("ex", "~s(\n# one¦# two\n)\n", false),
    ("erl", "f() -> \"\n% one¦% two\n\".\n", false),
    ("hs", "a = [text|\n-- one¦-- two\n|]\n", false),
    ("tcl", "puts {\n# one¦# two\n}\n", false),
    ("mk", "define A\n# one¦# two\nendef\n", false),
    ("ml", "let a = b\n// one¦// two\n", false),
    ("go", "// Output:\n// one¦// two\n", false),
    ("go", "//export one¦//export two\n", false),
    ("dockerfile", "# escape=`¦# two\n", false),
];

/// The text with the marks whose numbers `is_flipped` picks in their other state.
fn written(text: &str, mut is_flipped: impl FnMut(usize, char) -> bool) -> String {
    let mut marks = 0..;
    let mut written = String::new();
    for character in text.chars() {
        let states = match character {
            '·' | '§' => [" ", "\n"],
            '°' => ["", "\n"],
            '¦' => ["\n", " "],
            '¬' => ["\n", ""],
            _ => {
                written.push(character);
                continue;
            }
        };
        written += states[usize::from(is_flipped(marks.next().unwrap(), character))];
    }
    written
}

fn is_soft(mark: char) -> bool {
    "·°".contains(mark)
}

fn marks(text: &str) -> Vec<char> {
    text.chars().filter(|&mark| "·°¦¬§".contains(mark)).collect()
}

#[test]
fn each_break_is_judged_as_its_language_does() {
    let mut faults = Vec::new();
    for &(extension, text) in TEXTS {
        let old = written(text, |_, _| false);
        for (flipped, mark) in marks(text).into_iter().enumerate() {
            let new = written(text, |number, _| number == flipped);
            if [is_rewrap(extension, &old, &new), is_rewrap(extension, &new, &old)] != [is_soft(mark); 2] {
                let place = text.match_indices(['·', '°', '¦', '¬', '§']).nth(flipped).unwrap().0;
                faults.push(format!("{extension}: {mark} after {:?}", &text[..place]));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn only_a_true_comment_may_be_wrapped() {
    for &(extension, text, is_comment) in COMMENTS {
        let (first, second) = text.split_once('¦').unwrap();
        let joined = format!("{first} {}", second.trim_start_matches(['#', '%', '/', '-', ' ']));
        assert_eq!(is_rewrap(extension, &text.replace('¦', "\n"), &joined), is_comment, "{extension}: {text}");
    }
}

#[test]
fn a_break_that_stands_for_one_space_stands_for_no_more() {
    assert!(!is_rewrap("yml", "a: >\n  b\n  c\n", "a: >\n  b  c\n"));
    assert!(!is_rewrap("jsx", "a = <p>b\n  c</p>\n", "a = <p>b  c</p>\n"));
    assert!(!is_rewrap("yml", "a: >\n  b \n  c\n", "a: >\n  b c\n"));
}

proptest! {
    #![proptest_config(config(400))]

    /// A proof fails closed: no number of harmless breaks hides one that counts, in a text of any size.
    #[test]
    fn one_hard_break_among_soft_ones_counts(seed: u64) {
        /// Beyond the size at which a second thread starts.
        const LARGE: usize = 300_000;
        let mut rng = fastrand::Rng::with_seed(seed);
        let (extension, text) = TEXTS[rng.usize(..TEXTS.len())];
        let marks = marks(text);
        let hard = rng.choice((0..marks.len()).filter(|&number| !is_soft(marks[number])).collect::<Vec<_>>());
        let padding = if rng.u8(..40) == 0 { "tide;\n".repeat(LARGE / "tide;\n".len()) } else { String::new() };
        let old = written(text, |_, mark| is_soft(mark) && rng.bool()) + &padding;
        let new = written(text, |number, mark| Some(number) == hard || (is_soft(mark) && rng.bool())) + &padding;
        prop_assert_eq!(is_rewrap(extension, &old, &new), hard.is_none(), "{}\n{}", written(text, |_, _| false), extension);
    }
}
