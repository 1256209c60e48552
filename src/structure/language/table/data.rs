//! The languages of data, settings, queries and markup.

use super::{LINES, SLASH_STAR};
use crate::structure::language::quote::{Quote, comment, doubled, long, raw, short, sign};
use crate::structure::language::{
    Delimiting, Directives, IdleCommas, Keywords, Landmarks, Language, Markup, Placement, Quirk, Quirks, SoftEnds,
    Tight,
};

pub(in crate::structure) const YAML: Language = Language {
    names: "yml yaml",
    line_comments: &["#"],
    quotes: &[long("\"").at(Placement::Value), doubled("'", "'").at(Placement::Value)],
    keywords: Keywords::Data,
    landmarks: Landmarks::Keys,
    quirks: Quirks::of(&[Quirk::SpacedComments, Quirk::BlockScalars, Quirk::BareValues, Quirk::EqualPlainQuotes]),
    ..LINES
};

pub(in crate::structure) const CSS: Language = Language {
    names: "css",
    quotes: &[
        SLASH_STAR,
        sign("\\"),
        short("\""),
        short("'"),
        raw("(", ")").after(&["url", "URL"]).on_one_line().at(Placement::Unquoted),
    ],
    soft_ends: SoftEnds::Everywhere,
    tight: Tight::InRules,
    landmarks: Landmarks::Keys,
    quirks: Quirks::of(&[Quirk::EqualQuotes]),
    ..LINES
};

pub(in crate::structure) const SCSS: Language = Language {
    names: "scss less",
    line_comments: &["//"],
    quirks: Quirks::of(&[Quirk::EqualQuotes, Quirk::BareInterpolation]),
    ..CSS
};

const XML_COMMENT: Quote = comment("<!--", "-->");
const CHARACTER_DATA: Quote = raw("<![CDATA[", "]]>");
const INSTRUCTION: Quote = raw("<?", "?>");

pub(in crate::structure) const XML: Language = Language {
    names: "xml svg xsd xsl xslt plist csproj",
    quotes: &[XML_COMMENT, CHARACTER_DATA, INSTRUCTION],
    markup: Markup::Xml,
    soft_ends: SoftEnds::Everywhere,
    ..LINES
};

const HTML: Language = Language {
    names: "html htm xhtml",
    // A file of this name is often a template, in any of these notations.
    quotes: &[
        XML_COMMENT,
        CHARACTER_DATA,
        INSTRUCTION,
        raw("<%", "%>"),
        raw("{{", "}}"),
        raw("{%", "%}"),
        raw("{#", "#}"),
    ],
    markup: Markup::Html,
    // Styles that keep the line breaks of any element.
    unsupported: &["white-space: pre", "white-space:pre", "white-space: break", "whitespace-pre", "xml:space"],
    ..XML
};

/// Standard SQL, as PostgreSQL reads it.
const SQL: Language = Language {
    line_comments: &["--"],
    quotes: &[
        SLASH_STAR.nesting(),
        long("'").after(&["E", "e"]),
        doubled("'", "'"),
        doubled("\"", "\""),
        raw("$", "$$").delimited(Delimiting::NameUpTo(b'$')).at(Placement::WordStart),
    ],
    directives: Directives::Client,
    soft_ends: SoftEnds::Everywhere,
    tight: Tight::InLists,
    keywords: Keywords::Sql,
    landmarks: Landmarks::Definitions,
    quirks: Quirks::of(&[Quirk::JoinedStrings]),
    ..LINES
};

const SQL_DIALECTS: &[Language] = &[
    // MySQL and MariaDB
    Language {
        line_comments: &["-- ", "--\t", "#"],
        quotes: &[SLASH_STAR, long("'"), long("\""), doubled("`", "`")],
        ..SQL
    },
    // SQLite and SQL Server
    Language { quotes: &[SLASH_STAR, doubled("'", "'"), doubled("\"", "\""), doubled("`", "`"), raw("[", "]")], ..SQL },
    // Oracle
    Language {
        quotes: &[
            SLASH_STAR,
            raw("'", "'").after(&["q", "Q", "nq", "NQ"]).delimited(Delimiting::DelimiterAndMark),
            doubled("'", "'"),
            doubled("\"", "\""),
        ],
        ..SQL
    },
    // BigQuery and Snowflake
    Language {
        line_comments: &["--", "#", "//"],
        quotes: &[SLASH_STAR, long("'''"), long("\"\"\""), long("'"), long("\""), long("`"), raw("$$", "$$")],
        ..SQL
    },
];

/// In these, a `#` after other text is a part of the value, for some readers at least.
const SETTINGS: Language = Language {
    names: "requirements.txt codeowners gitignore gitattributes",
    line_comments: &["#"],
    quirks: Quirks::of(&[Quirk::WholeLineComments, Quirk::BareValues]),
    ..LINES
};

pub(super) const ALL: &[Language] = &[
    LINES,
    YAML,
    CSS,
    SCSS,
    XML,
    HTML,
    SETTINGS,
    Language { names: "env", quotes: &[long("\""), raw("'", "'")], ..SETTINGS },
    Language { names: "properties", line_comments: &["#", "!"], ..SETTINGS },
    Language { names: "ini cfg conf", line_comments: &["#", ";"], landmarks: Landmarks::Tables, ..SETTINGS },
    Language {
        names: "vue svelte",
        quotes: &[XML_COMMENT, raw("{", "}").nesting()],
        markup: Markup::Component,
        unsupported: &["white-space: pre", "white-space:pre", "whitespace-pre", "lang=\"pug", "lang='pug", "lang=\"md"],
        landmarks: Landmarks::Definitions,
        ..HTML
    },
    Language {
        names: "csv",
        quotes: &[doubled("\"", "\"").at(Placement::Value)],
        quirks: Quirks::of(&[Quirk::BareFields]),
        ..LINES
    },
    Language {
        names: "json jsonc json5 ipynb",
        line_comments: &["//"],
        quotes: &[SLASH_STAR, short("\""), short("'")],
        soft_ends: SoftEnds::Everywhere,
        tight: Tight::BesideSigns,
        keywords: Keywords::Data,
        landmarks: Landmarks::Keys,
        ..LINES
    },
    Language {
        names: "toml cargo.lock",
        line_comments: &["#"],
        quotes: &[long("\"\"\""), raw("'''", "'''"), short("\""), raw("'", "'").on_one_line()],
        directives: Directives::Tables,
        soft_ends: SoftEnds::InArrays,
        tight: Tight::InLists,
        idle_commas: IdleCommas::Before("]"),
        keywords: Keywords::Data,
        landmarks: Landmarks::Tables,
        quirks: Quirks::of(&[Quirk::EqualPlainQuotes]),
        ..LINES
    },
    Language {
        names: "tf hcl",
        line_comments: &["#", "//"],
        quotes: &[SLASH_STAR, short("\"").interpolating("${")],
        idle_commas: IdleCommas::Before(")]}"),
        keywords: Keywords::Data,
        landmarks: Landmarks::Keys,
        quirks: Quirks::of(&[Quirk::HereDocuments]),
        ..LINES
    },
    Language {
        names: "graphql",
        line_comments: &["#"],
        quotes: &[long("\"\"\""), short("\"")],
        keywords: Keywords::GraphQl,
        landmarks: Landmarks::Definitions,
        ..LINES
    },
    // What follows this phrase is rows of data.
    Language { names: "sql", dialects: SQL_DIALECTS, unsupported: &["FROM stdin", "FROM STDIN", "from stdin"], ..SQL },
    Language { names: "bib", line_comments: &["%"], landmarks: Landmarks::Entries, ..SETTINGS },
    Language { names: "sty cls", line_comments: &["%"], quotes: &[sign("\\")], ..LINES },
];
