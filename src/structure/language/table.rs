//! The table of file types: one row for each language.

use super::{Family, Landmarks, Language, Quirk, Quirks, Quote, SoftEnds};

const fn short(mark: &'static str) -> Quote {
    Quote { open: mark, close: mark, spans_lines: false, has_escapes: true }
}

const fn long(mark: &'static str) -> Quote {
    Quote { spans_lines: true, ..short(mark) }
}

const fn raw(open: &'static str, close: &'static str) -> Quote {
    Quote { open, close, spans_lines: true, has_escapes: false }
}

/// JavaScript's string, in which `${` starts code again.
pub(in crate::structure) const TEMPLATE: Quote = long("`");

pub(super) const fn prose(names: &'static str, family: Family) -> Language {
    Language { names, family, ..LINES }
}

pub(in crate::structure) const LINES: Language = Language {
    names: "tsv log lock sum diff patch jsonl ndjson dat srt po",
    family: Family::Code,
    line_comments: &[],
    block_comment: None,
    quotes: &[],
    soft_ends: SoftEnds::Nowhere,
    landmarks: Landmarks::None,
    quirks: Quirks::of(&[]),
};
const C: Language = Language {
    names: "c h cc cpp cxx hh hpp hxx m mm cu ino glsl proto",
    line_comments: &["//"],
    block_comment: Some(["/*", "*/"]),
    quotes: &[raw("R\"(", ")\""), short("\"")],
    soft_ends: SoftEnds::Everywhere,
    landmarks: Landmarks::Definitions,
    quirks: Quirks::of(&[Quirk::CharLiterals, Quirk::Directives]),
    ..LINES
};
/// Code with braces, in no known language. It may have any of the usual comments, and statements that end with the line.
pub(in crate::structure) const BRACES: Language =
    Language { names: "", line_comments: &["//", "# ", "-- "], soft_ends: SoftEnds::UnlessComplete, ..C };
const SCRIPT: Language = Language {
    names: "awk mk am makefile gnumakefile justfile requirements.txt codeowners gitignore gitattributes env",
    line_comments: &["#"],
    quotes: &[short("\""), Quote { has_escapes: false, ..short("'") }],
    landmarks: Landmarks::Definitions,
    quirks: Quirks::of(&[Quirk::SpacedComments]),
    ..LINES
};
pub(in crate::structure) const SHELL: Language = Language {
    names: "sh bash zsh",
    quotes: &[long("\""), raw("'", "'")],
    quirks: Quirks::of(&[Quirk::SpacedComments, Quirk::HereDocuments, Quirk::BareEscapes]),
    ..SCRIPT
};
const DOCKER: Language = Language {
    names: "dockerfile containerfile",
    quirks: Quirks::of(&[Quirk::SpacedComments, Quirk::HereDocuments]),
    ..SCRIPT
};
const JAVASCRIPT: Language = Language {
    names: "js jsx mjs cjs ts tsx mts cts",
    quotes: &[TEMPLATE, short("\""), short("'")],
    soft_ends: SoftEnds::UnlessComplete,
    quirks: Quirks::of(&[Quirk::RegexLiterals, Quirk::LeadingOperators]),
    ..C
};
const XML: Language = Language {
    names: "xml svg xsd xsl xslt plist csproj",
    block_comment: Some(["<!--", "-->"]),
    soft_ends: SoftEnds::Everywhere,
    quotes: &[raw("<![CDATA[", "]]>")],
    quirks: Quirks::of(&[Quirk::MeaningfulSpaces]),
    ..LINES
};
const CSS: Language = Language {
    names: "css",
    line_comments: &[],
    quotes: &[short("\""), short("'")],
    landmarks: Landmarks::Keys,
    quirks: Quirks::of(&[Quirk::MeaningfulSpaces]),
    ..C
};
pub(in crate::structure) const PYTHON: Language = Language {
    names: "py pyi pyx bzl",
    quotes: &[long("\"\"\""), long("'''"), short("\""), short("'")],
    soft_ends: SoftEnds::InBrackets,
    quirks: Quirks::of(&[Quirk::Docstrings]),
    ..SCRIPT
};
pub(in crate::structure) const YAML: Language = Language {
    names: "yml yaml",
    quotes: &[long("\""), raw("'", "'")],
    landmarks: Landmarks::Keys,
    quirks: Quirks::of(&[Quirk::SpacedComments, Quirk::BlockScalars, Quirk::QuotedValues]),
    ..SCRIPT
};
pub(in crate::structure) const TEXT: Language = prose("", Family::Text);
pub(in crate::structure) const MARKDOWN: Language = prose("md markdown mdx qmd rmd mkd", Family::Markdown);
pub(in crate::structure) const LATEX: Language = prose("tex ltx", Family::Latex);
pub(in crate::structure) const RST: Language = prose("rst rest", Family::Rst);

pub(super) static LANGUAGES: &[Language] = &[
    MARKDOWN,
    LATEX,
    RST,
    prose("adoc asciidoc", Family::AsciiDoc),
    prose("org", Family::Org),
    LINES,
    C,
    SCRIPT,
    SHELL,
    DOCKER,
    JAVASCRIPT,
    XML,
    CSS,
    PYTHON,
    YAML,
    Language { names: "csv", quotes: &[raw("\"", "\"")], quirks: Quirks::of(&[Quirk::QuotedValues]), ..LINES },
    Language { names: "java cs", quotes: &[long("\"\"\""), raw("@\"", "\""), short("\"")], ..C },
    Language { names: "dart sol", quotes: PYTHON.quotes, quirks: Quirks::of(&[Quirk::NestedComments]), ..C },
    Language { names: "zig", quotes: &[Quote { spans_lines: false, ..raw("\\\\", "\n") }, short("\"")], ..C },
    Language {
        names: "rs",
        quotes: &[raw("r###\"", "\"###"), raw("r##\"", "\"##"), raw("r#\"", "\"#"), raw("r\"", "\""), long("\"")],
        quirks: Quirks::of(&[Quirk::CharLiterals, Quirk::NestedComments]),
        ..C
    },
    Language { names: "go", quotes: &[raw("`", "`"), short("\"")], soft_ends: SoftEnds::AfterOperators, ..C },
    Language { names: "vue svelte", quotes: &[TEMPLATE, short("\""), short("'"), raw("<!--", "-->")], ..JAVASCRIPT },
    Language {
        names: "kt kts swift scala groovy gradle",
        quotes: &[long("\"\"\""), long("'''"), short("\"")],
        soft_ends: SoftEnds::UnlessComplete,
        quirks: Quirks::of(&[Quirk::CharLiterals, Quirk::NestedComments]),
        ..C
    },
    Language {
        names: "php",
        line_comments: &["//", "#"],
        quotes: &[long("\""), long("'")],
        quirks: Quirks::of(&[Quirk::HereDocuments]),
        ..C
    },
    Language {
        names: "scss less",
        line_comments: &["//"],
        quirks: Quirks::of(&[Quirk::MeaningfulSpaces, Quirk::SpacedComments]),
        ..CSS
    },
    Language { names: "ex exs graphql", quotes: &[long("\"\"\""), short("\"")], ..SCRIPT },
    Language { names: "jl", block_comment: Some(["#=", "=#"]), quotes: &[long("\"\"\""), short("\"")], ..SCRIPT },
    Language { names: "nim", block_comment: Some(["#[", "]#"]), quotes: &[long("\"\"\""), short("\"")], ..SCRIPT },
    Language { names: "fish", quotes: &[long("\""), long("'")], ..SCRIPT },
    Language { names: "r", quotes: &[long("\""), long("'")], soft_ends: SoftEnds::AfterOperators, ..SCRIPT },
    Language { names: "nix", block_comment: C.block_comment, quotes: &[raw("''", "''"), long("\"")], ..SCRIPT },
    Language {
        names: "cmake cmakelists.txt tcl",
        block_comment: Some(["#[[", "]]"]),
        quotes: &[long("\"")],
        quirks: Quirks::of(&[Quirk::SpacedComments, Quirk::BareEscapes]),
        ..SCRIPT
    },
    Language {
        names: "ps1 psm1",
        block_comment: Some(["<#", "#>"]),
        quotes: &[raw("@\"", "\"@"), raw("@'", "'@"), short("\""), short("'")],
        ..SCRIPT
    },
    Language {
        names: "pl pm",
        block_comment: Some(["=pod", "=cut"]),
        quotes: &[raw("=head", "=cut"), raw("=begin", "=cut"), short("\""), short("'")],
        ..DOCKER
    },
    Language {
        names: "ml mli fs fsx",
        block_comment: Some(["(*", "*)"]),
        soft_ends: SoftEnds::Nowhere,
        quotes: &[long("\"")],
        quirks: Quirks::of(&[Quirk::CharLiterals]),
        ..C
    },
    Language {
        names: "json jsonc json5 ipynb",
        quotes: &[short("\"")],
        landmarks: Landmarks::Keys,
        quirks: Quirks::of(&[]),
        ..C
    },
    Language {
        names: "sql",
        line_comments: &["--"],
        quotes: &[raw("'", "'"), short("\"")],
        quirks: Quirks::of(&[]),
        ..C
    },
    Language {
        names: "rb rake gemspec gemfile rakefile",
        block_comment: Some(["=begin", "=end"]),
        quotes: &[long("\""), long("'")],
        soft_ends: SoftEnds::InExpressions,
        quirks: Quirks::of(&[Quirk::SpacedComments, Quirk::HereDocuments, Quirk::RegexLiterals]),
        ..SCRIPT
    },
    Language {
        names: "tf hcl",
        line_comments: &["#", "//"],
        block_comment: C.block_comment,
        landmarks: Landmarks::Keys,
        ..DOCKER
    },
    Language {
        names: "lua",
        line_comments: &["--"],
        block_comment: Some(["--[[", "]]"]),
        quotes: &[raw("[[", "]]"), raw("[=[", "]=]"), raw("[==[", "]==]"), short("\""), short("'")],
        quirks: Quirks::of(&[]),
        ..C
    },
    Language {
        names: "hs elm",
        line_comments: &["--"],
        block_comment: Some(["{-", "-}"]),
        soft_ends: SoftEnds::Nowhere,
        quirks: Quirks::of(&[Quirk::CharLiterals, Quirk::NestedComments]),
        ..C
    },
    Language {
        names: "el lisp clj cljs scm rkt",
        line_comments: &[";"],
        block_comment: Some(["#|", "|#"]),
        quotes: &[long("\"")],
        quirks: Quirks::of(&[Quirk::BareEscapes]),
        ..C
    },
    Language { names: "erl hrl bib sty cls", line_comments: &["%"], ..LINES },
    Language {
        names: "toml cargo.lock",
        quotes: PYTHON.quotes,
        soft_ends: SoftEnds::InBrackets,
        landmarks: Landmarks::Tables,
        ..SCRIPT
    },
    Language { names: "ini cfg conf properties", line_comments: &["#", ";"], landmarks: Landmarks::Tables, ..SCRIPT },
    Language {
        names: "html htm xhtml",
        quotes: &[
            raw("<pre", "</pre>"),
            raw("<PRE", "</PRE>"),
            raw("<script", "</script>"),
            raw("<textarea", "</textarea>"),
            raw("{#", "#}"),
        ],
        ..XML
    },
];
