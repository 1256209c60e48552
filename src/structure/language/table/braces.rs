//! The languages that descend from C.

use super::{CHARACTER, LINES, SLASH_STAR};
use crate::structure::language::quote::{comment, doubled, long, raw, short};
use crate::structure::language::{
    Delimiting, Directives, IdleCommas, Keywords, Landmarks, Language, Markup, Placement, Quirk, Quirks, SoftEnds,
    Tight,
};

const BASE: Language = Language {
    line_comments: &["//"],
    quotes: &[SLASH_STAR, short("\""), short("'")],
    soft_ends: SoftEnds::Everywhere,
    tight: Tight::BesideSigns,
    landmarks: Landmarks::Definitions,
    ..LINES
};

/// C, C++ and Objective-C share `.h`, so one row reads what any of them has.
const C: Language = Language {
    names: "c h cc cpp cxx hh hpp hxx m mm cu ino glsl",
    quotes: &[
        SLASH_STAR,
        raw("\"", ")\"").after(&["R", "LR", "uR", "UR", "u8R"]).delimited(Delimiting::NameUpTo(b'(')),
        short("\""),
        short("'").at(Placement::OutsideNumbers),
    ],
    directives: Directives::Preprocessor,
    idle_commas: IdleCommas::Before("}"),
    keywords: Keywords::C,
    ..BASE
};

/// Code with braces, in no known language. It may have any of the usual comments. Verilog, Coq and V share `.v`.
pub(in crate::structure) const BRACES: Language = Language {
    names: "v sv",
    line_comments: &["//", "# ", "-- "],
    quotes: &[SLASH_STAR, short("\""), CHARACTER],
    directives: Directives::Hash,
    soft_ends: SoftEnds::UnlessComplete,
    quirks: Quirks::of(&[Quirk::Guessed]),
    ..BASE
};

pub(in crate::structure) const TYPESCRIPT: Language = Language {
    names: "ts mts cts",
    quotes: &[
        SLASH_STAR,
        long("`").interpolating("${"),
        short("\""),
        short("'"),
        short("/").delimited(Delimiting::Pattern).at(Placement::Operand),
        // In a script, as opposed to a module, this comments out the rest of its line.
        comment("<!--", "\n").on_one_line(),
    ],
    soft_ends: SoftEnds::JavaScript,
    idle_commas: IdleCommas::Before(")]}"),
    keywords: Keywords::JavaScript,
    quirks: Quirks::of(&[Quirk::EqualQuotes, Quirk::CodeInStrings, Quirk::PatternStatements]),
    ..BASE
};

pub(in crate::structure) const JAVASCRIPT: Language =
    Language { names: "js jsx mjs cjs tsx", markup: Markup::Jsx, ..TYPESCRIPT };

/// The languages whose statements end with their lines, unless they cannot.
const WITHOUT_SEMICOLONS: Language = Language {
    soft_ends: SoftEnds::UnlessComplete,
    tight: Tight::InListsAndChains,
    idle_commas: IdleCommas::Before(")]"),
    ..BASE
};

pub(super) const ALL: &[Language] = &[
    C,
    BRACES,
    JAVASCRIPT,
    TYPESCRIPT,
    Language { names: "proto", keywords: Keywords::Protobuf, ..BASE },
    Language { names: "sol", keywords: Keywords::Solidity, ..BASE },
    Language {
        names: "java",
        quotes: &[SLASH_STAR, long("\"\"\""), short("\""), short("'")],
        // These stand for a line end, quote, star, slash or backslash even in a comment.
        unsupported: &[
            "\\u000a", "\\u000A", "\\u000d", "\\u000D", "\\u0022", "\\u0027", "\\u002a", "\\u002A", "\\u002f",
            "\\u002F", "\\u005c", "\\u005C", "\\uu",
        ],
        idle_commas: IdleCommas::Before("}"),
        keywords: Keywords::Java,
        ..BASE
    },
    Language {
        names: "cs",
        quotes: &[
            SLASH_STAR,
            doubled("\"", "\"").after(&["$@", "@$"]).interpolating("{"),
            doubled("\"", "\"").after(&["@"]),
            raw("\"\"\"", "\"\"\"").delimited(Delimiting::Run),
            short("\"").after(&["$"]).interpolating("{"),
            short("\""),
            short("'"),
        ],
        directives: Directives::Hash,
        idle_commas: IdleCommas::Before("}"),
        keywords: Keywords::CSharp,
        ..BASE
    },
    Language {
        names: "dart",
        quotes: &[
            SLASH_STAR.nesting(),
            raw("\"\"\"", "\"\"\"").after(&["r"]),
            raw("'''", "'''").after(&["r"]),
            raw("\"", "\"").after(&["r"]).on_one_line(),
            raw("'", "'").after(&["r"]).on_one_line(),
            long("\"\"\"").interpolating("${"),
            long("'''").interpolating("${"),
            short("\"").interpolating("${"),
            short("'").interpolating("${"),
        ],
        idle_commas: IdleCommas::UnlessTuple,
        keywords: Keywords::Dart,
        quirks: Quirks::of(&[Quirk::EqualQuotes]),
        ..BASE
    },
    Language {
        names: "zig",
        quotes: &[raw("\\\\", "\n").on_one_line(), short("\""), short("'")],
        idle_commas: IdleCommas::Before(")}"),
        keywords: Keywords::Zig,
        ..BASE
    },
    Language {
        names: "rs",
        quotes: &[
            SLASH_STAR.nesting(),
            raw("\"", "\"").after(&["r", "br", "cr"]).delimited(Delimiting::Hashes),
            long("\""),
            CHARACTER,
        ],
        idle_commas: IdleCommas::UnlessTuple,
        keywords: Keywords::Rust,
        quirks: Quirks::of(&[Quirk::TryOperator, Quirk::Macros]),
        ..BASE
    },
    Language {
        names: "go",
        quotes: &[SLASH_STAR, raw("`", "`"), short("\""), short("'")],
        soft_ends: SoftEnds::AfterOperators,
        // The comment above this import is C.
        unsupported: &["import \"C\"", "\t\"C\"\n"],
        idle_commas: IdleCommas::Before(")]}"),
        keywords: Keywords::Go,
        ..BASE
    },
    Language {
        names: "php",
        line_comments: &["//", "#"],
        quotes: &[SLASH_STAR, long("\"").interpolating("{$"), long("'"), long("`")],
        markup: Markup::Php,
        unsupported: &["__halt_compiler", "__HALT_COMPILER"],
        idle_commas: IdleCommas::Before(")]"),
        keywords: Keywords::Php,
        quirks: Quirks::of(&[Quirk::HereDocuments, Quirk::EqualPlainQuotes, Quirk::OneLineCasts]),
        ..BASE
    },
    Language {
        names: "kt kts",
        quotes: &[
            SLASH_STAR.nesting(),
            raw("\"\"\"", "\"\"\"").interpolating("${"),
            short("\"").interpolating("${"),
            short("'"),
            raw("`", "`").on_one_line(),
        ],
        keywords: Keywords::Kotlin,
        ..WITHOUT_SEMICOLONS
    },
    Language {
        names: "swift",
        quotes: &[
            SLASH_STAR.nesting(),
            raw("\"\"\"", "\"\"\"").delimited(Delimiting::Hashes),
            raw("\"", "\"").delimited(Delimiting::Hashes).on_one_line(),
            raw("/", "/").delimited(Delimiting::Hashes),
            long("\"\"\"").interpolating("\\("),
            short("\"").interpolating("\\("),
            short("/").delimited(Delimiting::Pattern).at(Placement::Operand),
            raw("`", "`").on_one_line(),
        ],
        directives: Directives::Hash,
        keywords: Keywords::Swift,
        ..WITHOUT_SEMICOLONS
    },
    Language {
        names: "scala",
        quotes: &[
            SLASH_STAR.nesting(),
            raw("\"\"\"", "\"\"\""),
            short("\"").after(&["s", "f", "raw"]).interpolating("${"),
            short("\""),
            CHARACTER,
            raw("`", "`").on_one_line(),
        ],
        soft_ends: SoftEnds::Scala,
        // XML is a literal.
        unsupported: &["</", "/>"],
        keywords: Keywords::Scala,
        ..WITHOUT_SEMICOLONS
    },
    Language {
        names: "groovy gradle",
        quotes: &[
            SLASH_STAR,
            long("\"\"\"").interpolating("${"),
            long("'''"),
            short("\"").interpolating("${"),
            short("'"),
            raw("$/", "/$"),
            long("/").at(Placement::Operand),
        ],
        keywords: Keywords::Groovy,
        quirks: Quirks::of(&[Quirk::EqualPlainQuotes]),
        ..WITHOUT_SEMICOLONS
    },
];
