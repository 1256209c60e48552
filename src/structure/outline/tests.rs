//! The outline of a small text in each kind of syntax.

use crate::structure::{Language, Structure};
use crate::text::lines::LineIndex;

/// Each section as its depth in dots, its name, and its first and last line.
#[track_caller]
fn assert_outline(name: &str, text: &str, expected: &[&str]) {
    let index = LineIndex::new(text.as_bytes());
    let structure = Structure::new(text.as_bytes(), &index, Language::of([name.as_bytes()], &[text.as_bytes()]));
    let outline = structure.outline();
    let found = outline.sections.iter().map(|section| {
        let depth = ".".repeat(outline.around(section.line).count() - 1);
        let name = format!("{} {}", section.keyword, section.title);
        format!("{depth}{} {}-{}", name.trim(), section.lines.start, section.lines.end - 1)
    });
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn headings_nest_and_lose_their_markup() {
    let expected = ["Tides 1-8", ".The take method 3-6", "..Neap tides 5-6", ".a * b_c 7-8"];
    let texts = [
        ("a.md", "# Tides\n\n## The `take` method {#take}\n\n### *Neap* [tides](x)\n\n## a * b_c\n\n"),
        ("a.rst", "Tides\n=====\nThe :meth:`take` method\n-----\n*Neap* ``tides``\n~~~~~\na * b_c\n-----\n"),
        ("a.adoc", "= Tides\n\n== The `take` method [[take]]\n\n=== _Neap_ *tides* ===\n\n== a * b_c\n\n"),
        ("a.org", "* Tides\n\n** The =take= method  :draft:\n\n*** /Neap/ [[x][tides]]\n\n** a * b_c\n\n"),
        (
            "a.tex",
            "\\chapter{Tides}\n\n\\section*{The~\\texttt{take} method\\label{take}}\n\n\
             \\subsection[Neap]{\\emph{\\textbf{Neap}} \\texorpdfstring{tides}{t}}\n\n\\section{a * b\\_c}\n\n",
        ),
    ];
    texts.into_iter().for_each(|(name, text)| assert_outline(name, text, &expected));
}

#[test]
fn formulas_and_unclosed_marks_stay() {
    assert_outline("a.tex", "\\section{$\\pi_1(S^1)$ \\& é\\}\n", &["$\\pi_1(S^1)$ & é\\} 1-1"]);
    assert_outline("a.org", "* Either/or and *é\n", &["Either/or and *é 1-1"]);
}

#[test]
fn verbatim_text_has_no_headings() {
    assert_outline("a.md", "# One\n```sh\n# a comment\n```\n", &["One 1-4"]);
    assert_outline("a.org", "* One\n#+begin_src c\n* star\n#+end_src\n", &["One 1-4"]);
    assert_outline("a.adoc", "= One\n----\n== equals\n----\n", &["One 1-4"]);
    assert_outline("a.tex", "\\section{One}\n% \\section{Two}\n", &["One 1-2"]);
}

#[test]
fn a_paragraph_is_known_by_its_first_words() {
    let text = b"\\begin{proof}\n\\item\\label{a} Suppose not.\n\\end{proof}\n";
    let index = LineIndex::new(text);
    let structure = Structure::new(text, &index, Language::of([&b"a.tex"[..]], &[text]));
    assert_eq!([structure.opening(1..4), structure.opening(3..4)], [&b"Suppose not."[..], b"\\end{proof}"]);
}

#[test]
fn rust() {
    let text = "use a::B;\n\n/// A pool.\n#[derive(Debug)]\npub struct Pool<T> {\n    free: T,\n}\n\n\
        impl<T> From<u8> for Pool<T> {\n    pub(crate) fn from(\n        size: u8,\n    ) -> Self {\n        \
        match size {\n            _ => todo(),\n        }\n    }\n}\n";
    assert_outline("a.rs", text, &["struct Pool 3-7", "impl From<u8> for Pool 9-17", ".fn from 10-16"]);
}

#[test]
fn python() {
    let text = "class Pool:\n    @property\n    def size(self):\n        \"\"\"\ndef quoted():\n        \"\"\"\n        \
        if self.free:\n            return 1\n\nasync def main():\n    pass\n";
    assert_outline("a.py", text, &["class Pool 1-8", ".def size 2-8", "def main 10-11"]);
}

#[test]
fn c() {
    let text = "struct entry {\n  struct link next; /* or none */\n};\n\nstatic struct entry *find(int key,\n    \
        const struct table* table) {\n  while (key) {\n  }\n}\n\nTEST(table, finds)\n{\n}\nint declared(void);\n";
    assert_outline("a.c", text, &["struct entry 1-3", "find 5-9", "TEST(table, finds) 11-13"]);
}

#[test]
fn java_go_and_javascript() {
    let java = "public class Pool {\n  @Override\n  public int size() {\n    for (;;) {\n    }\n  }\n}\n";
    assert_outline("A.java", java, &["class Pool 1-7", ".size 2-6"]);
    assert_outline(
        "a.go",
        "type Pool struct {\n}\n\nfunc (p *Pool) Take() {\n}\n",
        &["type Pool 1-2", "func Take 4-5"],
    );
    let script = "app.take = function () {\n};\ndescribe('a pool', () => {\n  it('takes', () => {\n  });\n});\n";
    assert_outline("a.js", script, &["app.take 1-2", "a pool 3-6", ".takes 4-5"]);
}

#[test]
fn data() {
    assert_outline("a.yaml", "jobs:\n  test:\n    os: linux\nname: ci\n", &["jobs 1-3", ".test 2-3"]);
    assert_outline("a.toml", "[package]\nname = 1\n\n[[bin]]\npath = 2\n", &["package 1-2", "bin 4-5"]);
    assert_outline("CMakeLists.txt", "list(APPEND flags ${more})\n", &[]);
}

#[test]
fn a_definition_ends_where_it_ends() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("a.py", "def f():\n    return '''\na\n'''\nwhereabouts = 1\n", &["def f 1-4"]),
        ("a.py", "def f():\n    g(a,\nb)\n    h()\n\nrun(f)\nrates = {\n}\n", &["def f 1-4"]),
        ("a.py", "class A:\n    \"\"\"Why.\"\"\"\n    def f(): pass\n\n# Notes\n", &["class A 1-3", ".def f 3-3"]),
        ("a.c", "int f() { return 1; }\n#include <a.h>\nint g()\n{\n#if A\nagain:\n  h();\n}\n", &["f 1-1", "g 3-8"]),
        ("a.js", "run(a)\nif (b) {\n}\n", &[]),
        ("a.rb", "def f\n  g\nrescue A\n  h\nend # f\ni\n", &["def f 1-5"]),
        ("a.sh", "f() {\n  cat <<END_\na\nEND_\n  g\n}\nh\n", &["f 1-6"]),
        ("a.lua", "function Pool:take(a)\n  b()\nend;\nc = {\n  d = 1,\n}\n", &["function Pool:take 1-3"]),
        ("a.m", "function y = gain(x)\n  y = x;\nend\n", &["function gain 1-3"]),
        ("a.r", "fee <- function(a) {\n  a\n}\nb <- 1\n", &["fee 1-3"]),
        ("a.clj", "(defn ^:private fee [a]\n  a)\n(run\n  fee)\n", &["fee 1-2"]),
        ("a.sql", "CREATE TABLE IF NOT EXISTS boats (\n  id INT\n);\nSELECT 1;\n", &["boats 1-3"]),
        ("a.yml", "a:\n- b:\n    c: 1\n  d: 2\n- e:\n    f: |\n      g\nh: 3\n", &["a 1-7", ".b 2-3", ".e 5-7"]),
        ("a.json", "{\n  \"a\": [\n    1\n  ],\n  \"b\": 2\n}\n", &["a 2-4"]),
        ("a.toml", "[a] # why\nb = [\n[1],\n]\n[c]\n", &["a 1-4", "c 5-5"]),
        ("a.bib", "@book{a1,\nyear = 1\n}\n@misc{ b2,\n  year = 2}\n", &["a1 1-3", "b2 4-5"]),
    ];
    for (name, text, expected) in cases {
        assert_outline(name, text, expected);
    }
}
