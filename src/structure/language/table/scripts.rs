//! The languages of programs that do not descend from C.

use super::{CHARACTER, LINES, SLASH_STAR};
use crate::structure::language::quote::{Quote, comment, doubled, long, raw, short, sign};
use crate::structure::language::{
    Delimiting, Escape, IdleCommas, Keywords, Landmarks, Language, Placement, Quirk, Quirks, SoftEnds, Tight,
};

const BASE: Language =
    Language { line_comments: &["#"], quotes: &[long("\""), long("'")], landmarks: Landmarks::Definitions, ..LINES };

const SHELL_QUOTES: &[Quote] =
    &[sign("\\"), long("\"").interpolating("$("), long("'").after(&["$"]), raw("'", "'"), long("`")];

const SHELL: Language = Language {
    names: "sh bash zsh",
    quotes: SHELL_QUOTES,
    keywords: Keywords::Shell,
    quirks: Quirks::of(&[Quirk::SpacedComments, Quirk::HereDocuments, Quirk::ShellHereDocuments]),
    ..BASE
};

const FORMATTED: &[&str] = &["f", "F", "rf", "fr", "Rf", "fR", "rF", "Fr", "RF", "FR", "t", "T", "rt", "tr"];

pub(in crate::structure) const PYTHON: Language = Language {
    names: "py pyi pyx bzl",
    quotes: &[
        long("\"\"\"").after(FORMATTED).interpolating("{"),
        long("'''").after(FORMATTED).interpolating("{"),
        long("\"\"\""),
        long("'''"),
        short("\"").after(FORMATTED).interpolating("{"),
        short("'").after(FORMATTED).interpolating("{"),
        short("\""),
        short("'"),
    ],
    soft_ends: SoftEnds::InBrackets,
    tight: Tight::BesideSigns,
    idle_commas: IdleCommas::UnlessTuple,
    keywords: Keywords::Python,
    quirks: Quirks::of(&[Quirk::Docstrings, Quirk::Comprehensions, Quirk::EqualQuotes]),
    ..BASE
};

/// It shares `.m` with Objective-C.
pub(in crate::structure) const MATLAB: Language = Language {
    names: "",
    line_comments: &["%"],
    quotes: &[
        comment("%{", "%}").nesting(),
        doubled("\"", "\"").on_one_line(),
        doubled("'", "'").on_one_line().at(Placement::WordStart),
    ],
    keywords: Keywords::Matlab,
    ..BASE
};

/// It shares `.pl` with Perl.
pub(in crate::structure) const PROLOG: Language = Language {
    names: "",
    line_comments: &["%"],
    quotes: &[SLASH_STAR, long("\""), long("'").at(Placement::OutsideNumbers)],
    ..LINES
};

const fn perl_operator(delimiter: &'static str) -> Quote {
    long(delimiter).after(&["q", "qq", "qw", "qr", "qx", "m", "s", "tr", "y"]).delimited(Delimiting::Operator)
}

const LISP: Language = Language {
    line_comments: &[";"],
    soft_ends: SoftEnds::Everywhere,
    keywords: Keywords::Lisp,
    landmarks: Landmarks::Definitions,
    ..LINES
};

pub(super) const ALL: &[Language] = &[
    SHELL,
    PYTHON,
    Language { names: "fish", quotes: &[sign("\\"), long("\""), long("'")], ..SHELL },
    Language {
        names: "dockerfile containerfile",
        quotes: &[sign("\\"), short("\""), raw("'", "'").on_one_line()],
        keywords: Keywords::Docker,
        quirks: Quirks::of(&[Quirk::WholeLineComments, Quirk::HereDocuments]),
        ..BASE
    },
    Language {
        names: "mk am makefile gnumakefile justfile",
        quotes: &[sign("\\"), short("\""), raw("'", "'").on_one_line()],
        // The lines of such a variable are text, whatever they start with.
        unsupported: &["endef"],
        keywords: Keywords::Make,
        quirks: Quirks::of(&[Quirk::SpacedComments]),
        ..BASE
    },
    Language {
        names: "awk",
        quotes: &[short("\""), short("/").delimited(Delimiting::Pattern).at(Placement::Operand)],
        keywords: Keywords::Awk,
        ..BASE
    },
    Language {
        names: "rb rake gemspec gemfile rakefile",
        quotes: &[
            comment("=begin", "=end").at(Placement::LineStart),
            raw("__END__", "\0").at(Placement::LineStart),
            sign("$"),
            sign("?").at(Placement::Operand),
            long("\"").interpolating("#{"),
            long("'"),
            long("`").interpolating("#{"),
            long("/").interpolating("#{").at(Placement::Operand),
            long("%").delimited(Delimiting::Delimiter).at(Placement::Operand),
        ],
        soft_ends: SoftEnds::Ruby,
        tight: Tight::InListsAndChains,
        idle_commas: IdleCommas::Before(")]}"),
        keywords: Keywords::Ruby,
        quirks: Quirks::of(&[
            Quirk::OperatorNames,
            Quirk::QuestionCharacters,
            Quirk::HereDocuments,
            Quirk::BareCalls,
            Quirk::EqualPlainQuotes,
        ]),
        ..BASE
    },
    Language {
        names: "pl pm",
        quotes: &[
            // Documentation has verbatim paragraphs, so it counts as a string.
            raw("=pod", "=cut").at(Placement::LineStart),
            raw("=head", "=cut").at(Placement::LineStart),
            raw("=begin", "=cut").at(Placement::LineStart),
            raw("=item", "=cut").at(Placement::LineStart),
            raw("=over", "=cut").at(Placement::LineStart),
            raw("=for", "=cut").at(Placement::LineStart),
            raw("=encoding", "=cut").at(Placement::LineStart),
            raw("__END__", "\0").at(Placement::LineStart),
            raw("__DATA__", "\0").at(Placement::LineStart),
            raw("format ", "\n.").at(Placement::LineStart),
            sign("$"),
            perl_operator("{"),
            perl_operator("("),
            perl_operator("["),
            perl_operator("<"),
            perl_operator("/"),
            perl_operator("|"),
            perl_operator("!"),
            perl_operator("#"),
            perl_operator("~"),
            perl_operator("^"),
            perl_operator(","),
            perl_operator(":"),
            perl_operator("@"),
            perl_operator("%"),
            perl_operator("'"),
            perl_operator("\""),
            long("\""),
            long("'").at(Placement::WordStart),
            long("`"),
            long("/").at(Placement::Operand),
        ],
        idle_commas: IdleCommas::Before(")]}"),
        keywords: Keywords::Perl,
        quirks: Quirks::of(&[
            Quirk::HereDocuments,
            Quirk::SpaceBeforeQuotedTerminator,
            Quirk::BareCalls,
            Quirk::EqualPlainQuotes,
        ]),
        ..BASE
    },
    Language {
        names: "lua",
        line_comments: &["--"],
        quotes: &[
            comment("--[", "]]").delimited(Delimiting::NameUpTo(b'[')),
            raw("[", "]]").delimited(Delimiting::NameUpTo(b'[')),
            short("\""),
            short("'"),
        ],
        soft_ends: SoftEnds::Everywhere,
        tight: Tight::BesideSigns,
        idle_commas: IdleCommas::Before("}"),
        keywords: Keywords::Lua,
        quirks: Quirks::of(&[Quirk::EqualQuotes, Quirk::AmbiguousCalls, Quirk::DoubledBrackets]),
        ..BASE
    },
    Language {
        names: "r",
        quotes: &[
            raw("\"", "\"").after(&["r", "R"]).delimited(Delimiting::DelimiterAndMark),
            raw("'", "'").after(&["r", "R"]).delimited(Delimiting::DelimiterAndMark),
            long("\""),
            long("'"),
            long("`"),
            raw("%", "%").on_one_line(),
        ],
        soft_ends: SoftEnds::AfterOperators,
        tight: Tight::InLists,
        // A raw string with dashes.
        unsupported: &["r\"-", "R\"-", "r'-", "R'-"],
        keywords: Keywords::R,
        quirks: Quirks::of(&[Quirk::EqualQuotes, Quirk::DoubledBrackets, Quirk::DottedNames]),
        ..BASE
    },
    Language {
        names: "ex exs",
        quotes: &[
            sign("?").at(Placement::WordStart),
            long("\"\"\""),
            long("'''"),
            long("~").delimited(Delimiting::Delimiter),
            long("\"").interpolating("#{"),
            long("'"),
        ],
        keywords: Keywords::Elixir,
        ..BASE
    },
    Language {
        names: "erl hrl",
        line_comments: &["%"],
        quotes: &[sign("$"), raw("\"\"\"", "\"\"\"").delimited(Delimiting::Run), long("\""), long("'")],
        keywords: Keywords::Erlang,
        ..LINES
    },
    Language {
        names: "jl",
        quotes: &[comment("#=", "=#").nesting(), long("\"\"\""), long("\"").interpolating("$("), long("`"), CHARACTER],
        keywords: Keywords::Julia,
        ..BASE
    },
    Language {
        names: "nim",
        quotes: &[
            comment("##[", "]##").nesting(),
            comment("#[", "]#").nesting(),
            raw("\"\"\"", "\"\"\""),
            doubled("\"", "\"").after(&["r", "R"]).on_one_line(),
            short("\""),
            CHARACTER,
        ],
        keywords: Keywords::Nim,
        ..BASE
    },
    Language {
        names: "nix",
        quotes: &[
            SLASH_STAR,
            raw("''", "''").escaping(Escape::Before("$'\\")).interpolating("${").at(Placement::WordStart),
            long("\"").interpolating("${"),
        ],
        keywords: Keywords::Nix,
        ..BASE
    },
    Language {
        names: "cmake cmakelists.txt",
        quotes: &[
            sign("\\"),
            comment("#[", "]]").delimited(Delimiting::NameUpTo(b'[')),
            raw("[", "]]").delimited(Delimiting::NameUpTo(b'[')),
            long("\""),
        ],
        keywords: Keywords::CMake,
        ..BASE
    },
    // Only running it tells whether the text between two braces is code.
    Language {
        names: "tcl",
        quotes: &[sign("\\"), long("\"")],
        keywords: Keywords::Tcl,
        quirks: Quirks::of(&[Quirk::SpacedComments, Quirk::Guessed]),
        ..BASE
    },
    Language {
        names: "ps1 psm1",
        quotes: &[
            comment("<#", "#>"),
            sign("`"),
            raw("@\"", "\n\"@"),
            raw("@'", "\n'@"),
            long("\"").escaping(Escape::After(b'`')).interpolating("$("),
            doubled("'", "'"),
        ],
        keywords: Keywords::PowerShell,
        quirks: Quirks::of(&[Quirk::SpacedComments]),
        ..BASE
    },
    Language {
        names: "ml mli",
        line_comments: &[],
        quotes: &[
            comment("(*", "*)").nesting(),
            raw("{", "|}").delimited(Delimiting::NameUpTo(b'|')),
            long("\""),
            CHARACTER,
        ],
        keywords: Keywords::Ml,
        ..BASE
    },
    Language {
        names: "fs fsx",
        line_comments: &["//"],
        quotes: &[
            // `(*)` is the operator of multiplication, and opens no comment.
            raw("(*)", ""),
            comment("(*", "*)").nesting(),
            raw("\"\"\"", "\"\"\""),
            doubled("\"", "\"").after(&["@", "$@", "@$"]),
            long("\""),
            CHARACTER,
        ],
        keywords: Keywords::Ml,
        ..BASE
    },
    Language {
        names: "hs elm",
        line_comments: &["--"],
        quotes: &[comment("{-", "-}").nesting(), long("\"\"\""), short("\""), CHARACTER],
        // The end of a quasi-quotation.
        unsupported: &["|]"],
        keywords: Keywords::Haskell,
        ..BASE
    },
    Language {
        names: "el",
        quotes: &[sign("\\"), sign("?").at(Placement::WordStart), long("\"")],
        quirks: Quirks::of(&[Quirk::QuestionCharacters]),
        ..LISP
    },
    Language { names: "clj cljs", line_comments: &[";", "#!"], quotes: &[sign("\\"), long("\"")], ..LISP },
    Language {
        names: "lisp scm rkt",
        quotes: &[comment("#|", "|#").nesting(), sign("\\"), long("\""), long("|")],
        // Here-strings, other readers, and Guile's block comments.
        unsupported: &["#<<", "at-exp", "#lang scribble", "#reader", "!#"],
        ..LISP
    },
];
