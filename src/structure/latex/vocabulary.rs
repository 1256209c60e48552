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

use super::{Body, Kind, Role};

const COMMANDS: &[(Role, &str, &str)] = &[
    (Role::Heading(1), "ot", "part"),
    (Role::Heading(2), "ot", "chapter addchap"),
    (Role::Heading(3), "ot", "section addsec"),
    (Role::Heading(4), "ot", "subsection"),
    (Role::Heading(5), "ot", "subsubsection"),
    (Role::Heading(6), "ot", "paragraph"),
    (Role::Heading(7), "ot", "subparagraph"),
    (
        Role::Style,
        "t",
        "emph textbf textit texttt textsc textsf textrm textsl textup textmd textnormal underline textsuperscript \
         textsubscript MakeUppercase MakeLowercase uppercase lowercase",
    ),
    (Role::Holder, "t", "mbox fbox text centerline leftline rightline intertext shortintertext enquote frametitle"),
    (Role::Holder, "t", "institution city country bibnamefont bibfnamefont natexlab"),
    (Role::Holder, "dt", "hbox vbox vtop"),
    (Role::Holder, "tm", "texorpdfstring"),
    (Role::Holder, "ot", "shortstack makecell thead colhead"),
    (Role::Holder, "oot", "makebox framebox"),
    (Role::Holder, "mt", "hypertarget hyperlink foreignlanguage adjustbox bibinfo bibfield"),
    (Role::Holder, "omt", "textcolor colorbox rotatebox"),
    (Role::Holder, "vt", "href"),
    (Role::Holder, "ot", "hyperref"),
    (Role::Holder, "mot", "scalebox"),
    (Role::Holder, "moot", "raisebox"),
    (Role::Holder, "mmt", "resizebox"),
    (Role::Holder, "ooomt", "parbox"),
    (Role::Holder, "omomot", "multirow"),
    (Role::Holder, "OOt", "subfloat subfigure subtable"),
    (Role::Note, "ot", "footnote footnotetext endnote marginpar"),
    (Role::Note, "t", "thanks tablecomments"),
    (Role::Note, "mt", "tablenotetext altaffiltext"),
    (Role::Caption, "ot", "caption subcaption figcaption tablecaption"),
    (Role::Caption, "mot", "captionof"),
    (
        Role::FrontMatter,
        "ot",
        "title subtitle author date affil affiliation institute address abstract keywords dedication",
    ),
    (
        Role::Symbol,
        "",
        "% & # $ _ { } , ; : ! - / @ TeX LaTeX LaTeXe ldots dots S P dag ddag copyright pounds ss ae AE oe OE aa AA \
         o O l L i j today slash textbackslash textasciitilde textasciicircum textbar textless textgreater textbullet \
         textendash textemdash textellipsis textdegree textregistered texttrademark textquoteleft textquoteright \
         textquotedblleft textquotedblright textunderscore textdagger textsection textperiodcentered",
    ),
    (Role::Symbol, "d", "char"),
    (Role::Accent, "m", "' ` ^ \" ~ . c v u H r d b t"),
    (
        Role::Font,
        "",
        "bf it em tt sc sf sl rm bfseries mdseries itshape slshape scshape upshape ttfamily sffamily rmfamily \
         normalfont",
    ),
    (Role::Space, "", "space quad qquad enspace enskip thinspace nobreakspace xspace newblock"),
    (
        Role::Layout,
        "",
        "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge centering raggedright raggedleft \
         noindent indent par newpage clearpage cleardoublepage smallskip medskip bigskip hfill vfill hfil vfil eject \
         break nobreak allowbreak relax unskip ignorespaces leavevmode protect global long expandafter noexpand \
         makeatletter makeatother begingroup endgroup bgroup egroup else fi or iftrue maketitle tableofcontents \
         listoffigures listoftables appendix frontmatter mainmatter backmatter sloppy frenchspacing onecolumn \
         phantomsection FloatBarrier BibitemOpen tightlist strut and nonumber notag selectfont > = < + kill",
    ),
    (Role::Layout, "o", "pagebreak nopagebreak nolinebreak printbibliography"),
    (
        Role::Layout,
        "m",
        "vspace hspace addvspace pagestyle thispagestyle pagenumbering bibliographystyle nocite stepcounter \
         refstepcounter phantom hphantom vphantom enlargethispage linespread markright graphicspath includeonly \
         hypersetup lstset tikzset selectlanguage newlength BibitemShut tag",
    ),
    (Role::Layout, "om", "color cellcolor documentclass documentstyle usepackage RequirePackage captionsetup"),
    // Running heads have no room for marks.
    (
        Role::Layout,
        "om",
        "titlerunning authorrunning shorttitle shortauthors runningtitle runningauthor lhead chead rhead",
    ),
    (Role::Layout, "mo", "newcounter"),
    (Role::Layout, "mm", "setlength addtolength settowidth setcounter addtocounter markboth fontsize addtocontents"),
    (Role::Layout, "mmm", "addcontentsline definecolor"),
    (Role::Layout, "omm", "rule"),
    (
        Role::Layout,
        "d",
        "vskip hskip kern penalty hrule vrule parindent parskip itemsep tabcolsep baselineskip looseness ifnum ifdim \
         ifcase ifodd raise lower",
    ),
    (Role::Layout, "c", "newif ifdefined"),
    (Role::Layout, "cc", "ifx if ifcat"),
    (Role::Layout, "cd", "advance multiply divide"),
    (Role::Label, "om", "label index"),
    (Role::Reference, "m", "ref eqref pageref autoref cref Cref vref nameref subref"),
    (
        Role::Citation,
        "oom",
        "cite Cite citep Citep citet Citet citealp citealt citeauthor citeyear citeyearpar citenum citeA citeNP \
         shortcite onlinecite parencite Parencite textcite Textcite autocite Autocite supercite",
    ),
    (Role::Address, "v", "url nolinkurl path doi"),
    (Role::Item, "O", "item"),
    (Role::Item, "om", "bibitem"),
    (Role::LineBreak, "o", "\\ tabularnewline linebreak"),
    (Role::LineBreak, "", "newline cr"),
    (
        Role::Rule,
        "",
        "hline colrule botrule tableline hdashline endhead endfirsthead endfoot endlastfoot startdata enddata",
    ),
    (Role::Rule, "o", "toprule midrule bottomrule addlinespace"),
    (Role::Rule, "opm", "cmidrule"),
    (Role::Rule, "m", "cline cdashline hhline noalign"),
    (Role::Rule, "om", "rowcolor arrayrulecolor"),
    (Role::Rule, "mmm", "specialrule"),
    (Role::Span, "mmt", "multicolumn"),
    (Role::Span, "", "omit"),
    (Role::Graphic, "oom", "includegraphics includesvg includestandalone epsfig psfig plotone"),
    (Role::Include, "m", "input include subfile bibliography"),
    (Role::Include, "mm", "import subimport inputfrom subinputfrom includefrom subincludefrom"),
    (Role::Include, "om", "lstinputlisting verbatiminput VerbatimInput includepdf addbibresource"),
    (Role::Include, "omm", "inputminted"),
    // These read their argument letter by letter, or look it up, however much it is like a phrase.
    (Role::Unknown, "om", "hl ul st so caps sout uline uwave ce gls Gls glspl Glspl ac acs acl"),
    (Role::Unknown, "c", "left right middle big Big bigg Bigg bigl bigr Bigl Bigr the string"),
];

const TEXT: Kind = Kind::Environment(Body::Text);
const LIST: Kind = Kind::Environment(Body::List);
const TABLE: Kind = Kind::Environment(Body::Table);
const DISPLAY: Kind = Kind::Formula { is_display: true };

const ENVIRONMENTS: &[(Kind, &str, &str)] = &[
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
    (Kind::Environment(Body::Lines), "", "tabbing"),
    (TABLE, "om", "tabular longtable supertabular"),
    (TABLE, "mom", "tabular* tabularx tabulary xltabular"),
    (
        Kind::Environment(Body::Picture),
        "",
        "tikzpicture picture pspicture pgfpicture circuitikz tikzcd forest dependency xy",
    ),
    (DISPLAY, "", "equation displaymath align flalign eqnarray gather multline dmath"),
    (DISPLAY, "m", "alignat xalignat"),
    (DISPLAY, "om", "IEEEeqnarray empheq"),
    (Kind::Formula { is_display: false }, "", "math"),
    (
        Kind::Verbatim { is_display: true },
        "",
        "verbatim Verbatim BVerbatim LVerbatim spverbatim lstlisting minted alltt filecontents Highlighting CCSXML \
         Sinput Soutput pycode luacode",
    ),
    (Kind::Comment, "", "comment"),
];

fn index<T: Copy>(rows: &[(T, &'static str, &'static str)]) -> HashMap<&'static [u8], (T, &'static [u8])> {
    let mut index = HashMap::default();
    for &(meaning, signature, names) in rows {
        for name in names.split(' ') {
            index.insert(name.as_bytes(), (meaning, signature.as_bytes()));
        }
    }
    index
}

type Index<T> = LazyLock<HashMap<&'static [u8], (T, &'static [u8])>>;

/// A command's role and signature.
pub(super) fn command(name: &[u8]) -> Option<(Role, &'static [u8])> {
    static INDEX: Index<Role> = LazyLock::new(|| index(COMMANDS));
    if name.trim_ascii().is_empty() {
        return Some((Role::Space, b""));
    }
    INDEX.get(name).copied()
}

/// The kind of node that an environment makes, and its signature.
pub(super) fn environment(name: &[u8]) -> Option<(Kind, &'static [u8])> {
    static INDEX: Index<Kind> = LazyLock::new(|| index(ENVIRONMENTS));
    INDEX.get(name).or_else(|| INDEX.get(name.strip_suffix(b"*")?)).copied()
}

/// The environment that a command begins (true) or ends.
/// The short names are customary, also where a package defines them.
pub(super) fn boundary(name: &[u8]) -> Option<(bool, &'static [u8])> {
    Some(match name {
        b"[" => (true, b"displaymath"),
        b"]" => (false, b"displaymath"),
        b"(" => (true, b"math"),
        b")" => (false, b"math"),
        b"be" | b"beq" => (true, b"equation"),
        b"ee" | b"eeq" => (false, b"equation"),
        b"bea" => (true, b"eqnarray"),
        b"eea" => (false, b"eqnarray"),
        _ => return None,
    })
}
