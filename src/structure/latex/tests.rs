use super::{Macros, NodeKind, ReadAs, TexNode, TexRole, from_first_word, may_change_region, pads_cell, parse};
use crate::text::lines::LineIndex;

/// The nodes in brief: `<..>` is an argument of text, `(..)` one of data, and `#` something taken out.
fn sketch(text: &str, nodes: &[TexNode]) -> String {
    let brief = |node: &TexNode| {
        let (name, within) = (String::from_utf8_lossy(node.name), sketch(text, &node.children));
        match node.kind {
            NodeKind::Text | NodeKind::Sign => text[node.bytes.clone()].to_owned(),
            NodeKind::Break => "¶".to_owned(),
            NodeKind::Comment => "#".to_owned(),
            NodeKind::Group => format!("{{{within}}}"),
            NodeKind::Command(TexRole::Definition) => "def".to_owned(),
            NodeKind::Command(_) => format!("\\{name}{within}"),
            NodeKind::Argument(ReadAs::Text) => format!("<{within}>"),
            NodeKind::Argument(ReadAs::Data) => format!("({})", &text[node.inner.clone()]),
            NodeKind::Environment(body) => format!("{body:?}[{within}]"),
            NodeKind::Formula { .. } => format!("Formula[{}]", &text[node.inner.clone()]),
            NodeKind::Verbatim { .. } => format!("Verbatim[{}]", &text[node.inner.clone()]),
        }
    };
    nodes.iter().map(brief).collect()
}

fn assert_reads(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let tree = parse(text.as_bytes(), Macros::default());
        assert_eq!(sketch(text, &tree.nodes), *expected, "{text}");
        assert_eq!(tree.imbalance, None, "{text}");
    }
}

#[test]
fn commands_take_their_arguments() {
    assert_reads(&[
        ("\\section*[a]{b} {c}", "\\section(a)<b> {c}"),
        ("\\cmidrule(lr){1-2} x", "\\cmidrule(lr)(1-2) x"),
        ("\\textbf %\n {a}\\bf {b}", "\\textbf<a>\\bf {b}"),
        ("\\\"o\\c cx", "\\\"(o)\\c(c)x"),
        ("\\vskip 2pt plus 1fil to be", "\\vskip(2pt plus 1fil) to be"),
        ("\\leftskip=3em and \\etal 3 more", "\\leftskip(=3em) and \\etal 3 more"),
        ("\\aside{a key}{four words or more}", "\\aside(a key)<four words or more>"),
        ("\\item [a\n\nb]", "\\item [a\n¶b]"),
        ("\\input intro x", "\\input(intro) x"),
    ]);
}

#[test]
fn formulas_end_where_tex_ends_them() {
    assert_reads(&[
        ("$a$$b$ $$c$$", "Formula[a]Formula[b] Formula[c]"),
        ("$a \\text{ if $b$} \\in[0,1)$]", "Formula[a \\text{ if $b$} \\in[0,1)]]"),
        ("\\[a\\] \\(b\\) \\$", "Formula[a] Formula[b] \\$"),
        ("\\begin{alignat*}{2}a\\end{alignat*}", "Formula[a]"),
        ("$$\\begin{tabular}{l}\n\n\\end{tabular}$$", "Formula[\\begin{tabular}{l}\n\n\\end{tabular}]"),
        ("$a\r\nb\r\n\r\nc", "Formula[a\r\nb\r\n]¶c"),
    ]);
}

#[test]
fn verbatim_text_and_comments_are_not_read() {
    assert_reads(&[
        ("\\verb|%{| \\url{a%b}", "Verbatim[%{] \\url(a%b)"),
        ("\\lstinline[a]{f{x}}.", "Verbatim[f{x}]."),
        ("\\begin{verbatim}{%\\end{verbatim}", "Verbatim[{%]"),
        ("\\MakeShortVerb{\\|}a |%{| \\ref{b|c}", "defa Verbatim[%{] \\ref(b|c)"),
        ("a % {\nb", "a #b"),
        ("\\iffalse { \\ifx a\\fi \\ifthenelse{} \\else b\\fi", "# b\\fi"),
        ("\\begin{comment}}\\end{comment}a\\end{document} }", "#a\\document#"),
        ("\\let\\ifdraft\\iffalse a", "def a"),
    ]);
}

#[test]
fn a_switch_takes_text_out_while_its_state_is_known() {
    let declared = "\\newif(\\ifon)";
    assert_reads(&[
        ("\\newif\\ifon\\ifon a\\else b\\fi", &format!("{declared}# b\\fi")),
        (
            "\\newif\\ifon\\ontrue\\ifon a\\ifz\\else\\fi\\else b\\fi.",
            &format!("{declared}\\ontrue\\ifon a\\ifz\\else\\fi#."),
        ),
        ("\\newif\\ifon\\ifz\\ontrue\\fi\\ifon a\\fi", &format!("{declared}\\ifz\\ontrue\\fi\\ifon a\\fi")),
        ("\\newif\\ifon\\def\\x{\\ontrue}\\ifon a\\fi", &format!("{declared}def\\ifon a\\fi")),
    ]);
}

#[test]
fn definitions_are_learnt() {
    assert_reads(&[
        ("\\def\\bq{\\begin{equation}}\\newcommand\\eq{\\end{equation}}\\bq x\\eq", "defdefFormula[ x]"),
        ("\\newcommand{\\note}[2]{\\footnote{#1\\label{#2}}}\\note{a}{b}{c}", "def\\note<a>(b){c}"),
        ("\\newcommand{\\both}[1]{#1 $#1$}\\both{a}", "def\\both(a)"),
        ("\\newenvironment{grid}{\\begin{center}\\begin{tabular}{l}}{}\\begin{grid}a\\end{grid}", "defTable[a]"),
        ("\\lstnewenvironment{code}{}{}\\begin{code}{\\end{code}", "defVerbatim[{]"),
        ("\\newcommand{\\see}{\\ref}\\see{a}", "def\\see(a)"),
    ]);
}

#[test]
fn simple_macros_are_expanded() {
    let preamble = r"\newcommand{\norm}[2][2]{\|#2\|_#1} \def\vx{\vec x} \DeclareMathOperator{\tr}{tr}
        \def\loop{\loop\loop} \def\inner{\@secret} \def\bold{\mathbf} \def\then#1{\alpha#1}";
    let mut macros = parse(preamble.as_bytes(), Macros::default()).macros;
    let mut expand = |source: &str| String::from_utf8(macros.expand(source.as_bytes())).unwrap();
    assert_eq!(expand(r"\norm{\vx} + \norm[1]y"), r"\|\vec x\|_2 + \|y\|_1");
    assert_eq!(expand(r"\tr\inner\bold{a}\then b"), r"\operatorname{tr}\inner\mathbf{a}\alpha b");
    assert!(expand(r"\loop").len() < 30_000);
}

#[test]
fn the_first_unbalanced_brace_is_found() {
    for (text, offset) in [("a {b {c}", 2), ("{a} }", 4), ("\\def\\a{ b", 6), ("\\url{a", 4)] {
        assert_eq!(
            parse(text.as_bytes(), Macros::default()).imbalance.map(|found| found.offset),
            Some(offset),
            "{text}"
        );
    }
    assert!(parse("{\\begin{a}[".repeat(10_000).as_bytes(), Macros::default()).imbalance.is_some());
}

#[test]
fn a_line_is_known_by_its_first_words() {
    for (line, expected) in [
        (r"\item[Two words] Suppose not.", "Suppose not."),
        (r"\begin{proof}[Of the lemma]Suppose not.", "Suppose not."),
        (r"\noindent\emph{The tide was out} then.", "The tide was out} then."),
        (r#"\"Uber alles"#, r#"\"Uber alles"#),
        (r"\includegraphics[width=2cm, angle=90]{map}% the old one", ""),
        (r"{\bf Proof.} Suppose not.", "Suppose not."),
        (r"\topic{Salt marshes}", "Salt marshes}"),
        (r"\caption{Two maps}", "Two maps}"),
    ] {
        assert_eq!(from_first_word(line.as_bytes()), expected.as_bytes(), "{line}");
    }
}

#[test]
fn a_region_may_change_anywhere_in_a_line() {
    for line in [r"100% \end{verbatim}", r"so far.\fi", r"\else", r"\ifdraft"] {
        assert!(may_change_region(line.as_bytes()), "{line}");
    }
    assert!(!may_change_region(br"The \final end: $a \iff b$."));
}

#[test]
fn only_space_beside_a_real_border_pads_a_cell() {
    // `~` marks the space that is asked about.
    let pads = |row: &str| {
        let at = row.find('~').unwrap();
        pads_cell(row.replace('~', " ").as_bytes(), at..at + 1)
    };
    for row in [r"a~& b \\", r"a &~ b \\", r"a & b~\\"] {
        assert!(pads(row), "{row}");
    }
    for row in [r"a~b & c \\", r"a \&~b \\", r"a\~& b \\", r"a \\ % b~& c", r"a~& b"] {
        assert!(!pads(row), "{row}");
    }
}

fn assert_nested(nodes: &[TexNode], mut start: usize, end: usize) {
    for node in nodes {
        let TexNode { bytes, inner, .. } = node;
        assert!(start <= bytes.start && bytes.start <= inner.start, "{node:?}");
        assert!(inner.start <= inner.end && inner.end <= bytes.end && bytes.end <= end, "{node:?}");
        assert_nested(&node.children, bytes.start, bytes.end);
        start = bytes.end;
    }
}

const SCRAPS: &str = "{|}|$|$$|[|]|%|\n|\r\n| |a|é|#1|&|\\|\\[|\\]|\\begin{itemize}|\\end{itemize}|\\begin{x}|\\end{x}|\
    \\begin{verbatim}|\\end{document}|\\begin|\\def|\\newcommand|\\let|\\a|\\verb|\\url|\\section|\\item|\\iffalse|\
    \\else|\\fi|\\newif|\\vskip|1pt|`|\\newenvironment|\\ensuremath|\\input|\\hypertarget|\\title|\\label{";

#[test]
fn nodes_tile_any_text() {
    let scraps: Vec<&str> = SCRAPS.split('|').collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let source: String = (0..rng.usize(..24)).map(|_| scraps[rng.usize(..scraps.len())]).collect();
        let text = source.as_bytes();
        let tree = parse(text, Macros::default());
        let joined: Vec<u8> = tree.nodes.iter().flat_map(|node| &text[node.bytes.clone()]).copied().collect();
        assert_eq!(joined, text, "{source}");
        assert_nested(&tree.nodes, 0, text.len());
        let index = LineIndex::new(text);
        assert_eq!(super::read(text, &index).shapes.len(), index.count(), "{source}");
        assert!(super::faces(text).iter().all(|(bytes, _)| bytes.start <= bytes.end), "{source}");
    }
}
