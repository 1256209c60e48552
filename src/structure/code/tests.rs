//! Small texts of each language: their line breaks, their colours, and what a formatter may change.

use super::{Restyling, Syntax, is_restyled};
use crate::pair::Pair;
use crate::structure::{Language, Structure, language};
use crate::text::lines::LineIndex;

fn read<T>(name: &str, text: &str, look: impl FnOnce(&Structure) -> T) -> T {
    let index = LineIndex::new(text.as_bytes());
    look(&Structure::new(text.as_bytes(), &index, Language::of([name.as_bytes()], &[text.as_bytes()])))
}

/// Each line with its comments in `«c»`, its strings in `«s»`, its keywords in `«k»` and its numbers in `«n»`.
fn coloured(name: &str, text: &str) -> String {
    read(name, text, |structure| {
        let mut shown = String::new();
        let mut at = 0;
        for highlight in (1..=structure.lines().count()).flat_map(|line| structure.highlights(line)) {
            let letter = match highlight.kind {
                Syntax::Comment => 'c',
                Syntax::String => 's',
                Syntax::Keyword => 'k',
                Syntax::Number => 'n',
            };
            shown += &format!("{}«{letter}{}»", &text[at..highlight.bytes.start], &text[highlight.bytes.clone()]);
            at = highlight.bytes.end;
        }
        shown + &text[at..]
    })
}

#[test]
fn colours() {
    let cases = [
        ("a.py", "«kwhile» a.pass_ > «n1.5e-3»: «c# if»\n  «s'''if»\n«selse'''»"),
        ("a.py", "f«s'{d[\"#\"]:#x} {{'» «kor» b2"),
        ("a.c", "#«kinclude» <a.h>\n«kint» a = «n1»'«n000», b = «s'\\x22'»; R«s\"x(a)\")x\"» «c/* 1»\n«c2 */» p->new"),
        ("a.rs", "«kfn» f<'a>(c: &'a T) { («s'\"'», «s'\\u{22}'», br#«s\"a\"b\"#», t.0).«kawait» «c/* /* */ */» }"),
        ("a.js", "«kreturn» «s/[/']/».test(a) / «n2» + «s`a${»«knew» B«s`b`»}«sc`»; map.delete"),
        ("a.jsx", "a = <«kp» id=«s\"if\"»>if it's {«n1»} <«kbr» /></«kp»> || «knull»"),
        ("a.cs", "@«s\"a \"\"b\"\" \\\"» «kis» $«s\"{f(\"}\")}\"»"),
        (
            "a.rb",
            "«kif» «s%w[a [b] c]» «kand» «s\"#{h[\"}\"]}\"» «kand» «s$'» «c# x»\nf(<<~A, <<B)\n«s  B»\n  A\n«s B»\nB\n«kend»",
        ),
        ("a.pl", "«kmy» $a = «s$#»b / «n2»; s«s/'/\"/»; q«s{a {b}}»\n«s=pod»\n«s=cut»"),
        ("a.sh", "«kif» [ ${#a} ]; «kthen» cp --continue set-up/done «s\"$(f \"#\")\"»; «kfi» «c# x»"),
        ("a.lua", "«c--[==[ ]] ]==]» «klocal» a = «s[[b]]» «c-- c»"),
        ("a.sql", "«kSELECT» «s'it''s'», «s$x$ ' $x$» «kfrom» t «c-- x»"),
        ("a.php", "if it's <?php «kif» ($class) «c// x »?> if"),
        ("a.html", "<«ka» href=«s\"x\"»>it's «c<!-- 1 -->»\n<«kscript»>\n«klet» a\n«s</script»>"),
        ("a.yml", "a: «ktrue» «c# b»\nc: !x |\n«s  # d»\ne: it's «n1»"),
        ("a.css", "a { color: #333; top: «n4px»; b: url«s(//a/*)» }"),
        ("a.md", "if 1 \"a\""),
        ("a.log", "if 1 \"a\""),
    ];
    for (name, expected) in cases {
        let text = ["«c", "«s", "«k", "«n", "»"].iter().fold(expected.to_owned(), |text, mark| text.replace(mark, ""));
        assert_eq!(coloured(name, &text), expected);
    }
}

/// Pieces that open and close things in one language or another.
const PIECES: &[&str] = &[
    "\n",
    "\n",
    "\n",
    "\n  ",
    " ",
    "a",
    "r",
    "f",
    "q",
    "s",
    "if",
    "1",
    "é",
    "\"",
    "'",
    "`",
    "\"\"\"",
    "/*",
    "*/",
    "//",
    "/",
    "#",
    "--",
    "%",
    "\\",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "${",
    "$",
    "<",
    ">",
    "<a>",
    "</a>",
    "<script>\n",
    "</script>",
    "<?php ",
    "?>",
    "<<A",
    "\nA\n",
    ": |",
    ",",
    ";",
    ".",
    "=",
    "?",
    "~",
    "@",
    "<!--",
    "-->",
    "\r\n",
    "#if 0",
];

#[test]
fn a_line_is_read_from_a_bookmark_as_it_is_from_the_start() {
    let mut rng = fastrand::Rng::with_seed(19);
    for language in language::all().filter(|language| language.dialects.is_empty()) {
        for _ in 0..40 {
            let text: String = (0..rng.usize(..400)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
            let index = LineIndex::new(text.as_bytes());
            let structure = Structure::new(text.as_bytes(), &index, language);
            let regions = structure.regions();
            // Whether a slash or a tag opens anything depends on the token before it, which a bookmark does not hold.
            let is_exact = !language.quotes.iter().any(|quote| quote.place == language::Place::Operand)
                && language.markup == language::Markup::None;
            for line in 1..=index.count() {
                structure.joint(index.range(line).start.saturating_sub(1)..index.range(line).start);
                structure.is_idle_comma(index.range(line).start);
                for highlight in structure.highlights(line).iter().filter(|found| found.kind == Syntax::Comment) {
                    let is_comment = regions[highlight.bytes.start] == crate::structure::Region::Comment;
                    assert!(is_comment || !is_exact, "{:?}, line {line}: {text:?}", language.names().next());
                }
            }
        }
    }
}

#[test]
fn each_name_has_one_row() {
    let mut names: Vec<&str> = language::all().flat_map(Language::names).collect();
    names.sort_unstable();
    assert_eq!(names.windows(2).find(|two| two[0] == two[1]), None);
}

fn restyling(name: &str, old: &str, new: &str) -> Option<Restyling> {
    read(name, old, |old| {
        read(name, new, |new| {
            let texts = Pair::new(old, new);
            is_restyled(texts, texts.map(|text| 1..text.lines().count() + 1))
        })
    })
}

#[test]
fn a_formatter_may_change_these() {
    let cases = [
        ("a.py", "f('a', 'it\\'s', b=1)\n", "f(\n    \"a\",\n    \"it's\",\n    b = 1,\n)\n", 2, 1),
        ("a.py", "a = (1, 2)\nb = [1]\nc = {1}\nf(1)\n", "a = (1, 2,)\nb = [1,]\nc = {1,}\nf(1,)\n", 0, 4),
        ("a.py", "from a import (b)\n", "from a import (\n    b,  \n)\n", 0, 1),
        ("a.rs", "f(a); vec![b]; S { c }\n", "f(a,); vec![b,]; S { c, }\n", 0, 3),
        ("a.js", "f({a: 'b'})\n", "f({\n  a: \"b\",\n})\n", 1, 1),
        ("a.c", "int a[] = {1, 2};\n", "int a[] = {1, 2,};\n", 0, 1),
        ("a.yml", "a: 'b c'\n", "a: \"b c\"\n", 1, 0),
    ];
    for (name, old, new, quotes, commas) in cases {
        assert_eq!(restyling(name, old, new), Some(Restyling { quotes, commas }), "{new}");
        assert_eq!(restyling(name, new, old), Some(Restyling { quotes, commas }), "{new}");
    }
}

#[test]
fn these_change_the_program() {
    let cases = [
        ("a.py", "a = (1)", "a = (1,)"),
        ("a.py", "return(1)", "return(1,)"),
        ("a.py", "a[1]", "a[1,]"),
        ("a.py", "(lambda a, b: c)", "(lambda a, b: c,)"),
        ("a.py", "f(a for a in b)", "f(a for a in b,)"),
        ("a.py", "a = 1", "a = 1,"),
        ("a.py", "r'\\''", "r\"'\""),
        ("a.py", "'a b'", "\"a  b\""),
        ("a.py", "'(a)'", "'(a,)'"),
        ("a.py", "'a''b'", "\"a''b\""),
        ("a.py", "b = '''\n'a'\n'''", "b = '''\n\"a\"\n'''"),
        ("a.py", "if a:\n  b\n  c", "if a:\n  b\nc"),
        ("a.py", "# 'a'", "# \"a\""),
        ("a.rs", "let a = (1);", "let a = (1,);"),
        ("a.rs", "(|a, b| c)", "(|a, b| c,)"),
        ("a.rs", "own!(a)", "own!(a,)"),
        ("a.rs", "'a'", "\"a\""),
        ("a.c", "'a'", "\"a\""),
        ("a.c", "F(a)", "F(a,)"),
        ("a.c", "a - -b", "a --b"),
        ("a.c", "#define A (1)", "#define A(1)"),
        ("a.js", "[a,]", "[a,,]"),
        ("a.js", "return a", "return\na"),
        ("a.js", "'${a}'", "`${a}`"),
        ("a.json", "[1]", "[1,]"),
        ("a.rb", "'#{a}'", "\"#{a}\""),
        ("a.rb", "f -a", "f - a"),
        ("a.php", "<?php '$a';", "<?php \"$a\";"),
        ("a.sh", "'$a'", "\"$a\""),
        ("a.sql", "'a'", "\"a\""),
        ("a.yml", "a: 'b\\n'", "a: \"b\\n\""),
    ];
    for (name, old, new) in cases {
        assert_eq!(restyling(name, old, new), None, "{new}");
        assert_eq!(restyling(name, new, old), None, "{new}");
    }
}

#[test]
fn space_that_is_only_layout() {
    // `·` is a space and `°` a place for one that mean nothing; `¦` and `¬` are those that may.
    let cases = [
        ("a.c", "int·a°=°-¬-b°+°1e¬-¬3,·c¬d;·// e·f¬g\n#define A¬(b) \"c¦d¬\"°\n"),
        ("a.py", "a°=°r¬'b¦c'°# d\ne = '''\n¦f¦\n'''\n"),
        ("a.sh", "a¬=¬1;·rm·-rf /¬srv¬#b\ncat <<A\n¦b¦c\nA\n"),
        ("a.yml", "a:·slow¦and¬-steady·# b\n"),
        ("a.csv", "a,¦b¬,c\n"),
        ("a.css", "a¬:hover°{\n·top:°0;\n}\n"),
        ("a.md", "One·t¬wo `a¦b`\n\n|°a·|\n|-|\n\n```\na¦b\n```\n"),
    ];
    for (name, marked) in cases {
        let plain = |marked: &str| marked.replace(['·', '¦'], " ").replace(['°', '¬'], "");
        read(name, &plain(marked), |text| {
            for (at, mark) in marked.match_indices(['·', '°', '¦', '¬']) {
                let start = plain(&marked[..at]).len();
                let is_layout = text.is_layout_space(start..start + plain(mark).len());
                assert_eq!(is_layout, "·°".contains(mark), "{name}: {}", &marked[..at]);
            }
        });
    }
}
