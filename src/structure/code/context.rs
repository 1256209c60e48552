//! The state of a scanner: what is open at a point of the text, and how the code before that point ends.

use super::CodePart;
use super::brackets::BracketStack;
use super::literal::Literal;
use super::whole_lines::{BlockScalar, Terminator};
use crate::structure::language::{Language, Quirk, Quote};

/// Stands for the last byte of the code after any whole value: a string, a pattern or an element of JSX.
pub(super) const AFTER_LITERAL: u8 = b'"';
/// Stands for the last byte of the code where a statement may start, as at the start of the text.
pub(super) const AFTER_STATEMENT: u8 = b';';

/// What lies around the comments and strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ScanMode {
    Code,
    /// Between tags, within this many elements of JSX.
    Text {
        elements: u32,
    },
    Tag(OpenTag),
}

/// A tag whose `>` has not come yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct OpenTag {
    /// How many elements of JSX lie around it.
    pub elements: u32,
    /// Its offset in the whole text.
    pub start: usize,
    /// Whether it starts with `</`.
    pub is_closing: bool,
}

/// The comment or string that is open.
#[derive(Clone, Debug)]
pub(super) enum Enclosure {
    LineComment,
    Literal(Literal),
    /// Between the two halves of Perl's `s{a} {b}`.
    BeforeReplacement(&'static Quote),
    /// Whole lines, up to the first of the context's terminators.
    HereDocument,
    BlockScalar(BlockScalar),
}

/// Code within a string or within JSX, such as `${a}`.
#[derive(Clone, Debug)]
pub(super) struct Interpolation {
    /// The mode to go back to after it.
    pub mode: ScanMode,
    /// The string to go back to after it.
    pub literal: Option<Literal>,
    pub open_brackets: u32,
}

/// The page around a script or style sheet.
#[derive(Clone, Debug)]
pub(super) struct Host {
    pub language: &'static Language,
    /// The text of the element, which knows its closing tag.
    pub element: Literal,
}

/// All that decides how the text ahead is read. A scanner can start from it at any line.
#[derive(Clone, Debug)]
pub(super) struct ScanContext {
    pub language: &'static Language,
    pub host: Option<Box<Host>>,
    pub mode: ScanMode,
    pub enclosure: Option<Enclosure>,
    pub interpolations: Vec<Interpolation>,
    /// Of the here-documents that have been announced.
    pub terminators: Vec<Terminator>,
    /// Whether the last line ended in a backslash.
    pub is_spliced: bool,
    /// Whether the line is no part of the statements around it, so that the breaks before and after it count: a
    /// directive, the terminator of a here-document, or the line of a `<script>` tag.
    pub line_stands_alone: bool,
    /// How many conditions are open from an `#if 0` on. What they hold counts as a comment.
    pub if_zero_depth: u32,
    pub brackets: BracketStack,
    /// Where the code so far ends in the whole text. Comments and white space are no code.
    pub code_end: usize,
    /// The last byte of that code, or [`AFTER_LITERAL`] or [`AFTER_STATEMENT`].
    pub last: u8,
}

impl ScanContext {
    pub fn new(language: &'static Language, mode: ScanMode) -> Self {
        ScanContext {
            language,
            host: None,
            mode,
            enclosure: None,
            interpolations: Vec::new(),
            terminators: Vec::new(),
            is_spliced: false,
            line_stands_alone: false,
            if_zero_depth: 0,
            brackets: BracketStack::default(),
            code_end: 0,
            last: AFTER_STATEMENT,
        }
    }

    /// Whether this is code of the file's own language, in which nothing is open but brackets.
    #[inline]
    pub fn is_plain_code(&self) -> bool {
        self.enclosure.is_none()
            && self.mode == ScanMode::Code
            && self.interpolations.is_empty()
            && self.host.is_none()
            && !(self.is_spliced || self.line_stands_alone || self.if_zero_depth > 0)
    }

    /// Whether this is code within a string, and counts as a part of the string.
    #[inline]
    pub fn is_interpolated(&self) -> bool {
        !self.interpolations.is_empty() && !self.language.has(Quirk::CodeInStrings)
    }

    /// What the text at this point is a part of.
    #[inline]
    pub fn part(&self) -> CodePart {
        match (&self.enclosure, self.mode) {
            _ if self.if_zero_depth > 0 => CodePart::Comment,
            _ if self.is_interpolated() => CodePart::String,
            (Some(Enclosure::LineComment), _) => CodePart::Comment,
            (Some(Enclosure::Literal(literal)), _) => literal.part,
            (Some(Enclosure::BeforeReplacement(_) | Enclosure::HereDocument | Enclosure::BlockScalar(_)), _) => {
                CodePart::String
            }
            (None, ScanMode::Text { .. }) => CodePart::Text,
            (None, ScanMode::Tag(_)) => CodePart::Tag,
            // After a backslash a line is no statement, but the rest of one.
            (None, ScanMode::Code) if self.line_stands_alone || self.is_spliced => CodePart::Directive,
            (None, ScanMode::Code) => CodePart::Code,
        }
    }
}
