//! Which marks are written, and where.

use blockdiff::render::latex::Marking;

use super::{body_of, document, mark};
use crate::support::{Scratch, assert_has, fixtures};

fn marked(old: &str, new: &str) -> String {
    body_of(&mark(&document("", old), &document("", new), &Marking::default()).unwrap())
}

fn unshown(old: [&str; 2], new: [&str; 2]) -> Vec<String> {
    mark(&document(old[0], old[1]), &document(new[0], new[1]), &Marking::default()).unwrap().unshown().to_vec()
}

#[test]
fn the_fixture_paper() {
    let folder = fixtures().join("paper");
    let run = crate::support::run(Scratch::new().command("blockdiff").current_dir(folder).args([
        "--format=latex",
        "--summary",
        "old/main.tex",
        "new/main.tex",
    ]));
    assert_eq!(run.code, 1);
    let (_, paper) = run.out.split_once("\\makeatother\n").unwrap();
    insta::assert_snapshot!(format!("{}\n{paper}", run.err));
}

#[test]
fn the_smallest_whole_thing_is_replaced() {
    for (old, new, expected) in [
        ("So $x^{2}$ it is.", "So $x^{3}+1$ it is.", r"So \BDdel{{$x^{2}$}} \BDadd{}$x^{3}+1$\BDend{} it is."),
        (r#"By M\"uller now."#, r#"By M\"oller now."#, r#"By \BDdel{M{\"u}ller} \BDadd{}M\"oller\BDend{} now."#),
        (r"See \protect\ref{a} now.", r"See now \protect\ref{b}.", r"\BDadd{}"),
        (r"A \mine{k1} b.", r"A \mine{k2} b.", r"\BDaddblock{}\mine{k2}\BDend{} b."),
        (
            r"\mine{We saw two newts.}",
            r"\mine{We saw ten newts.}",
            r"\mine{We saw \BDdel{two} \BDadd{}ten\BDend{} newts.}",
        ),
        (r"A \LaTeX is here.", r"A \ref{x} is here.", r"\BDdel{\LaTeX{}} \BDadd{}\ref{x}\BDend{} is"),
    ] {
        let marked = marked(old, new);
        assert_has(&marked, &[expected]);
        assert!(!marked.contains(r"\protect\BD"), "{marked}");
    }
}

#[test]
fn what_prints_alike_is_not_marked() {
    for (old, new) in [
        ("One two\nthree.", "One % so far\ntwo three."),
        ("So $a+b$ holds.", r"So \(a + b\) holds."),
        (r"\begin{equation}a\label{x}\end{equation}", "\\begin{equation}\n  a \\label{y}\n\\end{equation}"),
        ("Text.\n\\section{A}", "Text.\n\n\\section{A}"),
    ] {
        assert_eq!(marked(old, new), new);
    }
}

#[test]
fn text_that_is_taken_out_is_deleted() {
    for new in ["Stay.\n% Go away.", "Stay.\n\\iffalse Go away.\\fi", "Stay.\n\\begin{comment}Go away.\\end{comment}"] {
        assert_has(&marked("Stay.\nGo away.", new), &[r"\BDdel{Go away.}"]);
    }
    let switched = |state: &str| format!("\\newif\\iflong\\long{state}\nStay. \\iflong Go away.\\fi");
    assert_has(&marked(&switched("true"), &switched("false")), &[r"\BDdel{Go away.}"]);
}

#[test]
fn a_joined_or_split_paragraph_gets_a_sign() {
    let (one, two) = ("The tide rose. It fell again.", "The tide rose.\n\nIt fell again.");
    assert_eq!(marked(two, one), r"The tide rose. \BDdel{\P} It fell again.");
    assert_eq!(marked(one, two), "The tide rose.\\BDadd{}\\P\\BDend{}\n\nIt fell again.");
}

#[test]
fn deleted_text_numbers_nothing() {
    let old = r"Stay. \section{Gone}\label{s} A\footnote{note} \begin{equation}a\label{e}\tag{1}\end{equation}
        \begin{figure}\includegraphics{map}\caption{Map}\end{figure} \cite{lost} \ref{s}";
    let marked = marked(old, "Stay.");
    assert_has(&marked, &["Gone", "note", "$\\displaystyle a$", "map", "Map", "lost"]);
    for command in ["section", "label", "footnote", "begin", "tag", "includegraphics", "caption", "cite", "ref"] {
        assert!(!marked.contains(&format!("\\{command}")), "{marked}");
    }
}

#[test]
fn deleted_text_keeps_out_of_the_front_matter() {
    let paper = |authors: &str| format!("\\title{{Mud}}\n{authors}\n\\begin{{abstract}}It is deep.\\end{{abstract}}");
    assert_has(&marked(&paper("\\author{Gone}"), &paper("")), &["\\begin{abstract}\\BDdel{Gone}"]);
}

#[test]
fn hiding_leaves_only_what_is_new() {
    let mut marking = Marking::default();
    marking.hides_deleted = true;
    let paper =
        mark(&document("", "We saw two newts. They fled."), &document("", "We saw ten newts."), &marking).unwrap();
    assert_eq!(body_of(&paper), r"We saw \BDadd{}ten\BDend{} newts.");
}

#[test]
fn what_cannot_be_shown_is_named() {
    assert_eq!(
        unshown(["\\def\\R{\\mathbf R}\n", "In $\\R$."], ["\\usepackage{bm}\n\\def\\R{\\bm R}\n", "In $\\R$."]),
        ["new.tex:2: \\usepackage{bm} was added", "new.tex:3: the definition of \\R was changed"]
    );
    assert_eq!(unshown(["", "A \\vspace{1em} b."], ["", "A b."]), ["old.tex:3: \\vspace was removed"]);
    let definition = |value: &str| format!("A. \\global\\def\\R{{{value}}}");
    assert_eq!(
        unshown(["", &definition("1")], ["", &definition("2")]),
        ["new.tex:3: the definition of \\R was changed"]
    );
    let figure = |width: &str| format!("\\includegraphics[width={width}]{{map}}");
    assert_eq!(unshown(["", &figure("2cm")], ["", &figure("3cm")]), ["new.tex:3: \\includegraphics was changed"]);
    let call = |key: &str| format!("\\mine{{these words stay the same}}{{{key}}}");
    assert_eq!(unshown(["", &call("a")], ["", &call("b")]), ["new.tex:3: \\mine was changed"]);
    assert_eq!(unshown(["", "A. % one"], ["", "A. % two"]), ["comments differ"]);
    assert_eq!(unshown(["\\def\\a{1}\\def\\b{2}", "A."], ["\\def\\b{2}\\def\\a{1}", "A."]), [""; 0]);
}

#[test]
fn bad_input_is_refused_with_its_place() {
    let good = document("", "Fine.");
    let refusal = |old: &str, new: &str| mark(old, new, &Marking::default()).unwrap_err().to_string();
    assert_eq!(refusal(&good, &document("", "One.\n\\emph{two")), "new.tex:4: this { is never closed");
    assert_eq!(refusal(&document("", "a}"), &good), "old.tex:3: this } closes no {");
    assert_eq!(refusal(&good, &document("", "{a")), "new.tex:3: this { is never closed");
    assert_has(&refusal(&good, "# Notes\n"), &["new.tex:1: not the main file of a LaTeX paper"]);
    assert_has(&marked("{\\small a", "{\\small b"), &["\\BDadd{}b"]);
    assert_has(&body_of(&mark("", &good, &Marking::default()).unwrap()), &["\\BDadd{}Fine."]);
}

#[test]
fn the_labels_of_a_move_enclose_a_heading_that_ends_it() {
    let short = "Little is known about how the traffic of a harbour affects them.\n\n\\section{Methods}\n\n";
    let long = "We placed twelve hives on rooftops across the northern district, and weighed each of them every Monday \
        morning from April until September, whatever the weather was and whoever had the key.\n\n";
    let paper = |first: &str, second: &str| format!("Urban bees forage widely.\n\n{first}{second}Pollen was dried.");
    let body = marked(&paper(long, short), &paper(short, long));
    let [start, heading, end] =
        ["\\BDmoved{1}", "Methods}", "\\BDmovedend{1}"].map(|part| body.find(part).expect(&body));
    assert!(start < heading && heading < end, "{body}");
}
