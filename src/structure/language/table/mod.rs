//! The table of file types: one row for each language.

mod braces;
mod data;
mod scripts;

pub(in crate::structure) use braces::{BRACES, JAVASCRIPT, TYPESCRIPT};
pub(in crate::structure) use data::{CSS, SCSS, XML, YAML};
pub(in crate::structure) use scripts::{MATLAB, PROLOG, PYTHON};

use super::quote::{Quote, comment, short};
use super::{
    Delimiting, Directives, Family, IdleCommas, Keywords, Landmarks, Language, Markup, Quirks, SoftEnds, Tight,
};

const SLASH_STAR: Quote = comment("/*", "*/");
const CHARACTER: Quote = short("'").delimited(Delimiting::Character);

pub(in crate::structure::language) const fn prose(names: &'static str, family: Family) -> Language {
    Language { names, family, ..LINES }
}

/// Lines of which nothing more is known. That is all that the languages with these names have in common.
pub(in crate::structure) const LINES: Language = Language {
    names: "tsv log lock sum diff patch jsonl ndjson dat srt po bat cmd asm cob cbl f for f90 vb bas",
    family: Family::Code,
    line_comments: &[],
    quotes: &[],
    directives: Directives::None,
    markup: Markup::None,
    soft_ends: SoftEnds::Nowhere,
    tight: Tight::InBrackets,
    unsupported: &[],
    dialects: &[],
    idle_commas: IdleCommas::Before(""),
    keywords: Keywords::None,
    landmarks: Landmarks::None,
    quirks: Quirks::of(&[]),
};

pub(in crate::structure) const TEXT: Language = prose("", Family::Text);
pub(in crate::structure) const MARKDOWN: Language = prose("md markdown mdx qmd rmd mkd", Family::Markdown);
pub(in crate::structure) const LATEX: Language = prose("tex ltx", Family::Latex);
pub(in crate::structure) const RST: Language = prose("rst rest", Family::Rst);

const PROSE: &[Language] = &[MARKDOWN, LATEX, RST, prose("adoc asciidoc", Family::AsciiDoc), prose("org", Family::Org)];

pub(in crate::structure) fn all() -> impl Iterator<Item = &'static Language> {
    [PROSE, braces::ALL, scripts::ALL, data::ALL].into_iter().flatten()
}
