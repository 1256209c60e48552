//! The table of file types: one row for each language.

use super::{Family, Landmarks, Language, Quirk, Quote, SoftEnds};

const fn short(mark: &'static str) -> Quote {
    Quote { open: mark, close: mark, spans_lines: false, has_escapes: true }
}

const fn long(mark: &'static str) -> Quote {
    Quote { spans_lines: true, ..short(mark) }
}

const fn raw(open: &'static str, close: &'static str) -> Quote {
    Quote { open, close, spans_lines: true, has_escapes: false }
}

pub(super) const fn prose(names: &'static str, family: Family) -> Language {
    Language { names, family, ..LINES }
}

pub(in crate::structure) const LINES: Language = Language {
    names: "csv tsv log lock sum diff patch svg jsonl ndjson dat srt po",
    family: Family::Code,
    line_comments: &[],
    block_comment: None,
    quotes: &[],
    soft_ends: SoftEnds::Nowhere,
    landmarks: Landmarks::None,
    quirks: &[],
};
pub(in crate::structure) const C: Language = Language {
    names: "c h cc cpp cxx hh hpp hxx m mm cu ino glsl proto",
    line_comments: &["//"],
    block_comment: Some(["/*", "*/"]),
    quotes: &[raw("R\"(", ")\""), short("\"")],
    soft_ends: SoftEnds::Everywhere,
    landmarks: Landmarks::Definitions,
    quirks: &[Quirk::CharLiterals, Quirk::Directives],
    ..LINES
};
const SCRIPT: Language = Language {
    names: "fish ps1 r tcl awk nix cmake mk makefile cmakelists.txt requirements.txt gitignore gitattributes",
    line_comments: &["#"],
    quotes: &[short("\""), Quote { has_escapes: false, ..short("'") }],
    landmarks: Landmarks::Definitions,
    quirks: &[Quirk::SpacedComments],
    ..LINES
};
pub(in crate::structure) const SHELL: Language = Language {
    names: "sh bash zsh",
    quotes: &[long("\""), raw("'", "'")],
    quirks: &[Quirk::SpacedComments, Quirk::HereDocuments, Quirk::BareEscapes],
    ..SCRIPT
};
const PERL: Language =
    Language { names: "pl pm dockerfile", quirks: &[Quirk::SpacedComments, Quirk::HereDocuments], ..SCRIPT };
const CSS: Language = Language {
    names: "css",
    line_comments: &[],
    quotes: &[short("\""), short("'")],
    landmarks: Landmarks::Keys,
    quirks: &[Quirk::MeaningfulSpaces],
    ..C
};
pub(in crate::structure) const PYTHON: Language = Language {
    names: "py pyi pyx bzl",
    quotes: &[long("\"\"\""), long("'''"), short("\""), short("'")],
    soft_ends: SoftEnds::InBrackets,
    quirks: &[Quirk::Docstrings],
    ..SCRIPT
};
pub(in crate::structure) const YAML: Language = Language {
    names: "yml yaml",
    landmarks: Landmarks::Keys,
    quirks: &[Quirk::SpacedComments, Quirk::BlockScalars],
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
    PERL,
    CSS,
    PYTHON,
    YAML,
    Language { names: "java cs dart zig", quotes: &[long("\"\"\""), raw("@\"", "\""), short("\"")], ..C },
    Language {
        names: "rs",
        quotes: &[raw("r###\"", "\"###"), raw("r##\"", "\"##"), raw("r#\"", "\"#"), raw("r\"", "\""), long("\"")],
        quirks: &[Quirk::CharLiterals, Quirk::NestedComments],
        ..C
    },
    Language { names: "go", quotes: &[raw("`", "`"), short("\"")], soft_ends: SoftEnds::AfterOperators, ..C },
    Language {
        names: "js jsx mjs cjs ts tsx mts vue svelte",
        quotes: &[long("`"), short("\""), short("'")],
        soft_ends: SoftEnds::UnlessComplete,
        quirks: &[Quirk::RegexLiterals],
        ..C
    },
    Language {
        names: "kt kts swift scala groovy gradle",
        quotes: &[long("\"\"\""), short("\"")],
        soft_ends: SoftEnds::UnlessComplete,
        quirks: &[Quirk::CharLiterals, Quirk::NestedComments],
        ..C
    },
    Language {
        names: "php",
        line_comments: &["//", "#"],
        quotes: &[long("\""), long("'")],
        quirks: &[Quirk::HereDocuments],
        ..C
    },
    Language {
        names: "scss less",
        line_comments: &["//"],
        quirks: &[Quirk::MeaningfulSpaces, Quirk::SpacedComments],
        ..CSS
    },
    Language { names: "jl ex exs", quotes: &[long("\"\"\""), short("\"")], ..SCRIPT },
    Language { names: "json jsonc json5 ipynb", quotes: &[short("\"")], landmarks: Landmarks::Keys, quirks: &[], ..C },
    Language { names: "sql", line_comments: &["--"], quotes: &[raw("'", "'"), short("\"")], quirks: &[], ..C },
    Language {
        names: "rb rake gemspec gemfile rakefile",
        block_comment: Some(["=begin", "=end"]),
        soft_ends: SoftEnds::InExpressions,
        ..PERL
    },
    Language {
        names: "tf hcl",
        line_comments: &["#", "//"],
        block_comment: C.block_comment,
        landmarks: Landmarks::Keys,
        ..PERL
    },
    Language {
        names: "lua",
        line_comments: &["--"],
        block_comment: Some(["--[[", "]]"]),
        quotes: &[raw("[[", "]]"), short("\""), short("'")],
        quirks: &[],
        ..C
    },
    Language {
        names: "hs elm",
        line_comments: &["--"],
        block_comment: Some(["{-", "-}"]),
        soft_ends: SoftEnds::Nowhere,
        quirks: &[Quirk::CharLiterals, Quirk::NestedComments],
        ..C
    },
    Language {
        names: "el lisp clj cljs scm rkt",
        line_comments: &[";"],
        block_comment: None,
        quotes: &[long("\"")],
        ..C
    },
    Language { names: "erl hrl bib sty cls", line_comments: &["%"], ..LINES },
    Language { names: "toml cargo.lock", quotes: PYTHON.quotes, landmarks: Landmarks::Tables, ..SCRIPT },
    Language { names: "ini cfg conf properties", line_comments: &["#", ";"], landmarks: Landmarks::Tables, ..SCRIPT },
    Language {
        names: "html htm xhtml xml",
        block_comment: Some(["<!--", "-->"]),
        soft_ends: SoftEnds::Everywhere,
        quotes: &[
            raw("<pre", "</pre>"),
            raw("<script", "</script>"),
            raw("<textarea", "</textarea>"),
            raw("<![CDATA[", "]]>"),
        ],
        quirks: &[Quirk::MeaningfulSpaces],
        ..LINES
    },
];
