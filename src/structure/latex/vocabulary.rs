//! What the common commands and environments of LaTeX and its packages take and do.
//!
//! A signature has one letter for each argument:
//!
//! | Letter | Argument |
//! |---|---|
//! | `m`, `o` | Data, in braces or optional in brackets |
//! | `t`, `O` | Text, in braces or optional in brackets |
//! | `?` | In braces, and text if it reads as a phrase |
//! | `v` | In braces, within which `%` and `\` mean nothing |
//! | `p` | Optional data in parentheses |
//! | `c` | One token |
//! | `d` | A number or length without braces, as in `\vskip 2pt plus 1pt` |
//! | `+` | All braces and brackets that follow, as for `?` |

use std::sync::LazyLock;

use foldhash::HashMap;

use super::environments::Boundary;
use super::{Holds, NodeKind, TexRole};

/// Each row has a role, a signature, and the names of the commands that have both.
const COMMANDS: &[(TexRole, &str, &str)] = &[
    (TexRole::Heading(1), "ot", "part"),
    (TexRole::Heading(2), "ot", "chapter addchap"),
    (TexRole::Heading(3), "ot", "section addsec"),
    (TexRole::Heading(4), "ot", "subsection"),
    (TexRole::Heading(5), "ot", "subsubsection"),
    (TexRole::Heading(6), "ot", "paragraph"),
    (TexRole::Heading(7), "ot", "subparagraph"),
    (
        TexRole::Style,
        "t",
        "emph textbf textit texttt textsc textsf textrm textsl textup textmd textnormal underline textsuperscript \
         textsubscript MakeUppercase MakeLowercase uppercase lowercase",
    ),
    (TexRole::Holder, "t", "mbox fbox text centerline leftline rightline intertext shortintertext enquote frametitle"),
    (TexRole::Holder, "t", "institution city country bibnamefont bibfnamefont natexlab"),
    (TexRole::Holder, "dt", "hbox vbox vtop"),
    (TexRole::Holder, "tm", "texorpdfstring"),
    (TexRole::Holder, "ot", "shortstack makecell thead colhead"),
    (TexRole::Holder, "oot", "makebox framebox"),
    (TexRole::Holder, "mt", "hypertarget hyperlink foreignlanguage adjustbox bibinfo bibfield"),
    (TexRole::Holder, "omt", "textcolor colorbox rotatebox"),
    (TexRole::Holder, "vt", "href"),
    (TexRole::Holder, "ot", "hyperref"),
    (TexRole::Holder, "mot", "scalebox"),
    (TexRole::Holder, "moot", "raisebox"),
    (TexRole::Holder, "mmt", "resizebox"),
    (TexRole::Holder, "ooomt", "parbox"),
    (TexRole::Holder, "omomot", "multirow"),
    (TexRole::Holder, "OOt", "subfloat subfigure subtable"),
    (TexRole::Note, "ot", "footnote footnotetext endnote marginpar"),
    (TexRole::Note, "t", "thanks tablecomments"),
    (TexRole::Note, "mt", "tablenotetext altaffiltext"),
    (TexRole::Caption, "ot", "caption subcaption figcaption tablecaption"),
    (TexRole::Caption, "mot", "captionof"),
    (
        TexRole::FrontMatter,
        "ot",
        "title subtitle author date affil affiliation institute address abstract keywords dedication",
    ),
    (
        TexRole::Symbol,
        "",
        "% & # $ _ { } , ; : ! - / @ TeX LaTeX LaTeXe ldots dots S P dag ddag copyright pounds ss ae AE oe OE aa AA \
         o O l L i j today slash textbackslash textasciitilde textasciicircum textbar textless textgreater textbullet \
         textendash textemdash textellipsis textdegree textregistered texttrademark textquoteleft textquoteright \
         textquotedblleft textquotedblright textunderscore textdagger textsection textperiodcentered",
    ),
    (TexRole::Symbol, "d", "char"),
    (TexRole::Accent, "m", "' ` ^ \" ~ . c v u H r d b t"),
    (
        TexRole::Font,
        "",
        "bf it em tt sc sf sl rm bfseries mdseries itshape slshape scshape upshape ttfamily sffamily rmfamily \
         normalfont",
    ),
    (TexRole::Space, "", "space quad qquad enspace enskip thinspace nobreakspace xspace newblock"),
    (
        TexRole::Layout,
        "",
        "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge centering raggedright raggedleft \
         noindent indent par newpage clearpage cleardoublepage smallskip medskip bigskip hfill vfill hfil vfil eject \
         break nobreak allowbreak relax unskip ignorespaces leavevmode protect global long expandafter noexpand \
         makeatletter makeatother begingroup endgroup bgroup egroup else fi or iftrue maketitle tableofcontents \
         listoffigures listoftables appendix frontmatter mainmatter backmatter sloppy frenchspacing onecolumn \
         phantomsection FloatBarrier BibitemOpen tightlist strut and nonumber notag selectfont > = < + kill",
    ),
    (TexRole::Layout, "o", "pagebreak nopagebreak nolinebreak printbibliography"),
    (
        TexRole::Layout,
        "m",
        "vspace hspace addvspace pagestyle thispagestyle pagenumbering bibliographystyle nocite stepcounter \
         refstepcounter phantom hphantom vphantom enlargethispage linespread markright graphicspath includeonly \
         hypersetup lstset tikzset selectlanguage newlength BibitemShut tag",
    ),
    (TexRole::Layout, "om", "color cellcolor documentclass documentstyle usepackage RequirePackage captionsetup"),
    // Running heads have no room for marks.
    (
        TexRole::Layout,
        "om",
        "titlerunning authorrunning shorttitle shortauthors runningtitle runningauthor lhead chead rhead",
    ),
    (TexRole::Layout, "mo", "newcounter"),
    (TexRole::Layout, "mm", "setlength addtolength settowidth setcounter addtocounter markboth fontsize addtocontents"),
    (TexRole::Layout, "mmm", "addcontentsline definecolor"),
    (TexRole::Layout, "omm", "rule"),
    (
        TexRole::Layout,
        "d",
        "vskip hskip kern penalty hrule vrule parindent parskip itemsep tabcolsep baselineskip looseness ifnum ifdim \
         ifcase ifodd raise lower",
    ),
    (TexRole::Layout, "c", "newif ifdefined"),
    (TexRole::Layout, "cc", "ifx if ifcat"),
    (TexRole::Layout, "cd", "advance multiply divide"),
    (TexRole::Label, "om", "label index"),
    (TexRole::Reference, "m", "ref eqref pageref autoref cref Cref vref nameref subref"),
    (
        TexRole::Citation,
        "oom",
        "cite Cite citep Citep citet Citet citealp citealt citeauthor citeyear citeyearpar citenum citeA citeNP \
         shortcite onlinecite parencite Parencite textcite Textcite autocite Autocite supercite",
    ),
    (TexRole::Address, "v", "url nolinkurl path doi"),
    (TexRole::Item, "O", "item"),
    (TexRole::Item, "om", "bibitem"),
    (TexRole::LineBreak, "o", "\\ tabularnewline linebreak"),
    (TexRole::LineBreak, "", "newline cr"),
    (
        TexRole::Rule,
        "",
        "hline colrule botrule tableline hdashline endhead endfirsthead endfoot endlastfoot startdata enddata",
    ),
    (TexRole::Rule, "o", "toprule midrule bottomrule addlinespace"),
    (TexRole::Rule, "opm", "cmidrule"),
    (TexRole::Rule, "m", "cline cdashline hhline noalign"),
    (TexRole::Rule, "om", "rowcolor arrayrulecolor"),
    (TexRole::Rule, "mmm", "specialrule"),
    (TexRole::Span, "mmt", "multicolumn"),
    (TexRole::Span, "", "omit"),
    (TexRole::Graphic, "oom", "includegraphics includesvg includestandalone epsfig psfig plotone"),
    (TexRole::Include, "m", "input include subfile bibliography"),
    (TexRole::Include, "mm", "import subimport inputfrom subinputfrom includefrom subincludefrom"),
    (TexRole::Include, "om", "lstinputlisting verbatiminput VerbatimInput includepdf addbibresource"),
    (TexRole::Include, "omm", "inputminted"),
    // These read their argument letter by letter, or look it up, however much it is like a phrase.
    (TexRole::Unknown, "om", "hl ul st so caps sout uline uwave ce gls Gls glspl Glspl ac acs acl"),
    (TexRole::Unknown, "c", "left right middle big Big bigg Bigg bigl bigr Bigl Bigr the string"),
];

const TEXT: NodeKind = NodeKind::Environment(Holds::Text);
const LIST: NodeKind = NodeKind::Environment(Holds::List);
const TABLE: NodeKind = NodeKind::Environment(Holds::Table);
const DISPLAY: NodeKind = NodeKind::Formula { is_display: true };

const ENVIRONMENTS: &[(NodeKind, &str, &str)] = &[
    (
        TEXT,
        "",
        "abstract center flushleft flushright quote quotation verse titlepage frontmatter keyword keywords \
         IEEEkeywords acknowledgments acknowledgements acks appendix appendices subequations landscape sloppypar \
         samepage widetext ruledtabular small footnotesize scriptsize",
    ),
    (TEXT, "o", "figure table sidewaysfigure sidewaystable threeparttable algorithm mdframed tcolorbox"),
    (TEXT, "O", "proof theorem lemma corollary proposition definition remark example"),
    (TEXT, "ooom", "minipage subfigure subtable"),
    (TEXT, "omom", "wrapfigure wraptable"),
    (TEXT, "mO", "multicols"),
    (TEXT, "m", "spacing otherlanguage adjustbox"),
    (LIST, "o", "itemize enumerate description compactitem compactenum inparaenum tablenotes algorithmic"),
    (LIST, "m", "thebibliography"),
    (LIST, "mm", "list"),
    (NodeKind::Environment(Holds::Lines), "", "tabbing"),
    (TABLE, "om", "tabular longtable supertabular"),
    (TABLE, "mom", "tabular* tabularx tabulary xltabular"),
    (
        NodeKind::Environment(Holds::Picture),
        "",
        "tikzpicture picture pspicture pgfpicture circuitikz tikzcd forest dependency xy",
    ),
    (DISPLAY, "", "equation displaymath align flalign eqnarray gather multline dmath"),
    (DISPLAY, "m", "alignat xalignat"),
    (DISPLAY, "om", "IEEEeqnarray empheq"),
    (NodeKind::Formula { is_display: false }, "", "math"),
    (
        NodeKind::Verbatim { is_display: true },
        "",
        "verbatim Verbatim BVerbatim LVerbatim spverbatim lstlisting minted alltt filecontents Highlighting CCSXML \
         Sinput Soutput pycode luacode",
    ),
    (NodeKind::Comment, "", "comment"),
];

/// For each name, the meaning and signature of its row.
type RowsByName<T> = HashMap<&'static [u8], (T, &'static [u8])>;

fn index<T: Copy>(rows: &[(T, &'static str, &'static str)]) -> RowsByName<T> {
    let mut index = HashMap::default();
    for &(meaning, signature, names) in rows {
        for name in names.split(' ') {
            index.insert(name.as_bytes(), (meaning, signature.as_bytes()));
        }
    }
    index
}

/// A command's role and signature.
pub(super) fn command(name: &[u8]) -> Option<(TexRole, &'static [u8])> {
    static INDEX: LazyLock<RowsByName<TexRole>> = LazyLock::new(|| index(COMMANDS));
    // A backslash before a space or a line end is a space.
    if name.trim_ascii().is_empty() {
        return Some((TexRole::Space, b""));
    }
    INDEX.get(name).copied()
}

/// The kind of node that an environment makes, and its signature.
pub(super) fn environment(name: &[u8]) -> Option<(NodeKind, &'static [u8])> {
    static INDEX: LazyLock<RowsByName<NodeKind>> = LazyLock::new(|| index(ENVIRONMENTS));
    INDEX.get(name).or_else(|| INDEX.get(name.strip_suffix(b"*")?)).copied()
}

/// The commands that stand for `\begin{...}` and `\end{...}`. The short names are customary, also where a package
/// defines them.
pub(super) fn boundary(name: &[u8]) -> Option<Boundary> {
    let begin = |environment: &str| Some(Boundary { begins: true, environment: environment.into() });
    let end = |environment: &str| Some(Boundary { begins: false, environment: environment.into() });
    match name {
        b"[" => begin("displaymath"),
        b"]" => end("displaymath"),
        b"(" => begin("math"),
        b")" => end("math"),
        b"be" | b"beq" => begin("equation"),
        b"ee" | b"eeq" => end("equation"),
        b"bea" => begin("eqnarray"),
        b"eea" => end("eqnarray"),
        _ => None,
    }
}
