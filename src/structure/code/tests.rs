//! Small texts of each language: their line breaks, their colours, and what a formatter may change.

use std::ops::Range;

use super::{CodeLine, CodePart, Restyling, Scanner, Syntax, restyling};
use crate::pair::Pair;
use crate::structure::{Family, Language, Structure, language};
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
    for language in language::all().filter(|language| language.family == Family::Code) {
        for _ in 0..40 {
            let text: String = (0..rng.usize(..400)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
            let index = LineIndex::new(text.as_bytes());
            let structure = Structure::new(text.as_bytes(), &index, language);
            let mut from_start = super::scanner(&structure, language);
            for line in 1..=index.count() {
                from_start.begin_line(CodeLine::new(text.as_bytes(), index.range(line)));
                let expected = scanned_parts(&mut from_start);
                let found = scanned_parts(&mut structure.scanner_at(line));
                assert_eq!(found, expected, "{:?}, line {line}: {text:?}", language.names().next());
                // No question about the line may panic.
                structure.joint(index.range(line).start.saturating_sub(1)..index.range(line).start);
                structure.is_idle_comma(index.range(line).start);
                structure.highlights(line);
            }
        }
    }
}

fn scanned_parts(scanner: &mut Scanner) -> Vec<(Range<usize>, CodePart)> {
    let mut parts = Vec::new();
    scanner.scan_line(|bytes, part| parts.push((bytes, part)));
    parts
}

#[test]
fn a_bracket_that_could_open_a_string_does_not_stay_open() {
    for (name, text) in
        [("a.lua", "a = b[1]\nc = 2\n"), ("a.css", "a { top: calc(1px); }\nb {}\n"), ("a.pl", "f(1);\ng;\n")]
    {
        assert!(!read(name, text, |text| text.shape(2).continues), "{name}");
    }
}

#[test]
fn each_name_has_one_row() {
    let mut names: Vec<&str> = language::all().flat_map(Language::names).collect();
    names.sort_unstable();
    assert_eq!(names.windows(2).find(|two| two[0] == two[1]), None);
}

fn restyling_of(name: &str, old: &str, new: &str) -> Option<Restyling> {
    read(name, old, |old| {
        read(name, new, |new| {
            let texts = Pair::new(old, new);
            restyling(texts, texts.map(|text| 1..text.lines().count() + 1))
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
        ("a.rs", "vec! [f(a)]; own!(b); if !(g(c)) {}\n", "vec! [f(a,),]; own!(b); if !(g(c,)) {}\n", 0, 3),
        ("a.rs", "println!(\"a\"); matches!(b)\n", "println!(\"a\",); matches!(b,)\n", 0, 2),
        ("a.js", "f({a: 'b'})\n", "f({\n  a: \"b\",\n})\n", 1, 1),
        ("a.c", "int a[] = {1, 2};\n", "int a[] = {1, 2,};\n", 0, 1),
        ("a.yml", "a: 'b c'\n", "a: \"b c\"\n", 1, 0),
    ];
    for (name, old, new, quotes, commas) in cases {
        assert_eq!(restyling_of(name, old, new), Some(Restyling { quotes, commas }), "{new}");
        assert_eq!(restyling_of(name, new, old), Some(Restyling { quotes, commas }), "{new}");
    }
}

#[test]
fn a_comma_far_down_is_idle_only_outside_a_macro() {
    for (head, is_idle) in [("own! {", false), ("fn a() {", true)] {
        let code = format!("{head}\n{}    f(b,);\n}}\n", "    g();\n".repeat(300));
        assert_eq!(read("a.rs", &code, |text| text.is_idle_comma(code.find(',').unwrap())), is_idle, "{head}");
    }
}

#[test]
fn these_change_the_program() {
    let cases = [
        ("a.py", "a = (1)", "a = (1,)"),
        ("a.py", "return(1)", "return(1,)"),
        ("a.py", "a[1]", "a[1,]"),
        ("a.py", "{a: b}[1]", "{a: b}[1,]"),
        ("a.py", "self[1]", "self[1,]"),
        ("a.py", "case(a): b", "case(a,): b"),
        ("a.py", "\"\"\"a b\nc\n\"\"\".split()", "\"\"\"a\nb c\n\"\"\".split()"),
        ("a.rs", "type A<'a> = &'a(u8);", "type A<'a> = &'a(u8,);"),
        ("a.c", "#if 0 && A || 1\nb = \"c d\";\n#endif", "#if 0 && A || 1\nb = \"c  d\";\n#endif"),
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
        ("a.rs", "own! { a }", "own! { a, }"),
        ("a.rs", "own ! /* b */\n[a]", "own ! /* b */\n[a,]"),
        ("a.rs", "own! {\n  vec![f(a)]\n}", "own! {\n  vec![f(a,)]\n}"),
        ("a.rs", "macro_rules! own { (a, b) => {} }", "macro_rules! own { (a, b,) => {} }"),
        ("a.py", "(a # b.\n[1])", "(a # b.\n[1,])"),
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
        assert_eq!(restyling_of(name, old, new), None, "{new}");
        assert_eq!(restyling_of(name, new, old), None, "{new}");
    }
}

#[test]
fn space_that_is_only_layout() {
    let cases = [
        ("a.c", "int·a°=°-¬-b°+°1e¬-¬3,·c¬d;·// e·f¬g\n#define A¬(b) \"c¦d¬\"°\n"),
        ("a.py", "a°=°r¬'b¦c'°# d\ne = '''\n¦f¦\n'''\n"),
        ("a.sh", "a¬=¬1;·rm·-rf /¬srv¬#b\ncat <<A\n¦b¦c\nA\n"),
        ("a.yml", "a:·slow¦and¬-steady·# b\n"),
        ("a.csv", "a,¦b¬,c\n"),
        // The string that is left open may go on.
        ("a.c", "int·a;\nb = \"c\nd¦e\n"),
        ("a.css", "a¬:hover°{\n·top:°0;\n}\n"),
        ("a.md", "One·t¬wo `a¦b`\n\n|°a·|\n|-|\n\n```\na¦b\n```\n"),
    ];
    for (name, marked) in cases {
        assert_spaces(name, marked);
    }
}

/// `·` is a space and `°` a place for one that mean nothing; `¦` and `¬` are those that may.
fn assert_spaces(name: &str, marked: &str) {
    let plain = |marked: &str| marked.replace(['·', '¦'], " ").replace(['°', '¬'], "");
    read(name, &plain(marked), |text| {
        for (at, mark) in marked.match_indices(['·', '°', '¦', '¬']) {
            let start = plain(&marked[..at]).len();
            let is_layout = text.is_layout_space(start..start + plain(mark).len());
            assert_eq!(is_layout, "·°".contains(mark), "{name}: {}", &marked[..at]);
        }
    });
}

#[test]
fn the_code_above_a_line_decides_what_starts_it() {
    assert_spaces("a.py", "f(\n  '''a¦b''',\n  '''c\n  d¦e''',\n)\n'''f·g'''\n");
    assert_spaces("a.js", "a = b\n  /·c; d = '/¦e'\nf =\n  // g\n  /h¦i/\n");
}

#[test]
fn a_here_document_is_told_from_a_shift() {
    for line in ["n=$((1+2)); cat <<A", "grep '((' <<A", "((cd a); cat <<A; (b))", "n=$(( $(wc -l <<A) ))"] {
        assert_spaces("a.sh", &format!("{line}\nb¦c\nA\nd·e\n"));
    }
    for line in ["n=$((1 << A))", "(( n = (1 + (2)) << A ))", "n=$(( (1 << A) + 2 ))", "n=$((1 << 2 +"] {
        assert_spaces("a.sh", &format!("{line}\nb·c\n"));
    }
    assert_spaces("a.pl", "print << \"A\";\nb¦c\nA\nd·e\n");
    assert_spaces("a.rb", "list << \"A\"\nb·c\n");
}

#[test]
fn the_attributes_of_a_script_name_its_language() {
    let data = [
        "TYPE=\"text/plain\"",
        "type = 'text/plain'",
        "defer\n  type=text/plain",
        "data-type=\"module\" type=\"text/plain\"",
        "title='type=module' type='text/plain'",
        "lang=\"js\" type=\"text/plain\"",
        "type=\"text/js-template\"",
        "language=\"VBScript\"",
    ];
    for attributes in data {
        assert_spaces("a.html", &format!("<script {attributes}>\na¦b\n</script>\n"));
    }
    for attributes in ["", "TYPE = 'Text/JavaScript'", "data-type=\"plain\"", "setup lang=ts type=module"] {
        assert_spaces("a.html", &format!("<script {attributes}>\na·b\n</script>\n"));
    }
}

#[test]
fn both_halves_of_a_substitution_are_strings() {
    assert_spaces("a.pl", "s{a¦b}{c¦{d}¦e}g;·tr[a¦b]/c¦d/;·q{a}·{b·c};·s,a¦b,c¦d,;·f($s,·$#y,·1)\n");
    assert_spaces("a.pl", "s{a} # b\n\n  (c¦d)x;·e\n");
}
