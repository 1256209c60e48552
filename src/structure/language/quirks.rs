//! Syntax that a table of marks cannot express. A quirk names one rule, and never stands for a language.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) enum Quirk {
    /// A string of three quotes that starts a statement is a comment.
    Docstrings,
    /// A comment's mark counts only after white space.
    SpacedComments,
    /// A comment's mark counts only at the start of a line's text.
    WholeLineComments,
    /// `<<END` makes a string of the lines up to `END`.
    HereDocuments,
    /// Any word may end a here-document, as in `cat << end.txt`. `<<<` and `$((1 << 2))` start none.
    ShellHereDocuments,
    /// `<< "END"` starts a here-document, in spite of the space.
    SpaceBeforeQuotedTerminator,
    /// `|` or `>` makes a string of the lines that are indented below it.
    BlockScalars,
    /// A function may be called without brackets, so `puts /a/` may hold a pattern or two divisions.
    BareCalls,
    /// An operator may be the name of a method, as in `:/` and `depth./(2)`.
    OperatorNames,
    /// A dot is a letter of a name, as in `is.na`.
    DottedNames,
    /// A pattern may start a statement, as in `if (a) /b/.test(c)`.
    PatternStatements,
    /// The code in `${...}` within a string is followed well enough to count as code. Otherwise it counts as string.
    CodeInStrings,
    /// `#{$a}` or `@{a}` may stand in a name or value outside any string.
    BareInterpolation,
    /// The value after a key needs no quotes, as in `motto: slow  and steady`.
    BareValues,
    /// Every byte between two separators belongs to a field, as in `a, b`.
    BareFields,
    /// `(a for a in b)` takes no trailing comma.
    Comprehensions,
    /// What stands in the brackets of `name!(...)` means what that macro likes.
    Macros,
    /// `'a'` and `"a"` are one value, whatever they hold.
    EqualQuotes,
    /// `'a'` and `"a"` are one value, as long as they hold nothing that either could expand.
    EqualPlainQuotes,
    /// `?` may end an operand, so `a?.b` is `a? .b`.
    TryOperator,
    /// A cast such as `(int)` is one token, which may hold spaces and no line break.
    OneLineCasts,
    /// A line that starts with `(` may or may not call what stands before it.
    AmbiguousCalls,
    /// Two strings are one if a line break stands between them.
    JoinedStrings,
    /// `?` makes a character of what follows it, as in `?(`.
    QuestionCharacters,
    /// `[[` is not `[ [`.
    DoubledBrackets,
    /// Too little is known of the syntax to say that any line break means nothing.
    Guessed,
}

/// A bit for each, as they are asked about on every line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Quirks(u32);

impl Quirks {
    pub const fn of(quirks: &[Quirk]) -> Self {
        match quirks {
            [] => Quirks(0),
            [first, rest @ ..] => Quirks(1 << *first as u32 | Quirks::of(rest).0),
        }
    }

    #[inline]
    pub fn contains(self, quirk: Quirk) -> bool {
        self.0 >> quirk as u32 & 1 == 1
    }
}
