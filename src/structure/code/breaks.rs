//! Which line breaks within code mean no more than a space, by the specification of each language.

use super::openings::{ends_in_condition, ends_in_keyword, ends_in_number};
use super::scanner::{Mode, Scanner};
use super::{Line, first_word, is_among, is_word, last_word};
use crate::structure::language::{Markup, Quirk, SoftEnds, Tight};

/// JavaScript allows no line break after these, or TypeScript does not.
const RESTRICTED_BEFORE: &str = "return throw break continue yield async using asserts abstract declare debugger";
/// TypeScript allows none before these.
const RESTRICTED_AFTER: &str = "as satisfies is extends";
const PHP_CASTS: &str = "int integer bool boolean float double real string binary array object unset void";

/// A line break between two tokens of code.
struct Break<'s, 't> {
    scanner: &'s Scanner<'t>,
    /// The text up to the end of the token before it, and the last byte of that, which is `"` for any literal.
    code: &'t [u8],
    last: u8,
    /// The line before, and the line after without its indentation.
    above: Line<'t>,
    next: &'t [u8],
}

/// Whether the break before the scanner's line, which is not blank, is soft.
#[inline]
pub(super) fn is_soft<'t>(scanner: &Scanner<'t>, above: Line<'t>) -> bool {
    let context = &scanner.context;
    if scanner.needs_line_end || context.enclosure.is_some() || context.is_interpolated() {
        return false;
    }
    let language = context.language;
    match context.mode {
        Mode::Code => {}
        Mode::Tag { .. } => return true,
        // XML hands its text to the program as it stands, and PHP prints it.
        Mode::Text { .. } => return !matches!(language.markup, Markup::Xml | Markup::Php),
    }
    let line_break = Break { scanner, code: scanner.code(), last: scanner.last, above, next: scanner.line.trimmed() };
    match language.soft_ends {
        SoftEnds::Everywhere => !line_break.is_exception(),
        SoftEnds::JavaScript => line_break.is_soft_in_javascript(),
        SoftEnds::UnlessComplete => line_break.leaves_incomplete(),
        SoftEnds::Scala => line_break.is_soft_in_scala(),
        SoftEnds::AfterOperators => line_break.follows_operator(),
        SoftEnds::InBrackets => scanner.in_brackets(),
        SoftEnds::InArrays => scanner.in_brackets() && (line_break.follows(b",[") || line_break.precedes(b",]")),
        SoftEnds::Nowhere => false,
    }
}

impl Break<'_, '_> {
    fn follows(&self, signs: &[u8]) -> bool {
        signs.contains(&self.last)
    }

    fn precedes(&self, signs: &[u8]) -> bool {
        signs.contains(&self.next[0])
    }

    fn follows_any(&self, marks: &[&str]) -> bool {
        self.last != b'"' && marks.iter().any(|mark| self.code.ends_with(mark.as_bytes()))
    }

    fn precedes_any(&self, marks: &[&str]) -> bool {
        marks.iter().any(|mark| self.next.starts_with(mark.as_bytes()))
    }

    fn has(&self, quirk: Quirk) -> bool {
        self.scanner.context.language.has(quirk)
    }

    fn follows_operand(&self) -> bool {
        is_word(self.last) || self.follows(b")]}\"$")
    }

    /// After `+` or `-`, and not after `++` or `--`.
    fn follows_sign(&self) -> bool {
        self.follows(b"+-") && !self.code.ends_with(&[self.last; 2])
    }

    /// After the dot of `boat.`, and not after that of `1.` or `1..`.
    fn follows_member_dot(&self) -> bool {
        let Some(owner) = self.code.strip_suffix(b".").filter(|_| self.last == b'.') else { return false };
        !ends_in_number(owner) && !owner.ends_with(b".")
    }

    /// Before `.name` or `?.name`, and not before `.5` or `..`.
    fn precedes_member(&self) -> bool {
        let dotted = self.next.strip_prefix(b"?").or(self.next.strip_prefix(b"&")).unwrap_or(self.next);
        matches!(dotted, [b'.', first, ..] if first.is_ascii_alphabetic() || b"_$#".contains(first))
    }

    /// Between `}` and its `else`, or between `if (a)` or `else` and its statement.
    fn lies_within_branching(&self) -> bool {
        match self.last {
            b'}' => is_among(first_word(self.next), "else catch finally"),
            b')' => ends_in_condition(self.code) && !self.may_end_loop(),
            _ => is_word(self.last) && ends_in_keyword(self.code, "else"),
        }
    }

    /// Whether the `while` above may be that of `do ... while`.
    fn may_end_loop(&self) -> bool {
        self.scanner.context.language.soft_ends != SoftEnds::JavaScript
            && !is_among(first_word(self.above.trimmed()), "if for else")
    }

    /// The few places where a language of free form minds a line break.
    #[inline]
    fn is_exception(&self) -> bool {
        if self.has(Quirk::OneLineCasts) {
            let is_type = |word: &[u8]| is_among(&word.to_ascii_lowercase(), PHP_CASTS);
            let lies_in_cast = (self.last == b'(' && is_type(first_word(self.next)))
                || (self.next[0] == b')' && is_type(last_word(self.code)));
            return lies_in_cast || self.follows_any(&["<?php", "<?="]);
        }
        if self.has(Quirk::AmbiguousCalls) {
            return self.next[0] == b'(' && self.follows_operand();
        }
        if self.has(Quirk::JoinedStrings) {
            return self.last == b'"' && self.next[0] == b'\'';
        }
        self.has(Quirk::QuestionCharacters) && self.last == b'?'
    }

    /// A semicolon is inserted where the grammar forbids the break, or the token after it.
    fn is_soft_in_javascript(&self) -> bool {
        if self.precedes(b")]};") {
            return true;
        }
        let is_restricted = (is_word(self.last) && ends_in_keyword(self.code, RESTRICTED_BEFORE))
            || self.precedes_any(&["=>"])
            || (self.may_follow_value() && self.may_be_postfix());
        if is_restricted {
            return false;
        }
        let awaits_operand = self.follows(b",([{;:=&|^%*/<?~")
            || self.follows_sign()
            || self.follows_member_dot()
            || self.follows_any(&["=>"]);
        self.scanner.in_brackets()
            || awaits_operand
            || self.precedes(b",?:=&|^%")
            || self.precedes_any(&["!="])
            || self.precedes_member()
            || (self.precedes_any(&["+ ", "- ", "/ ", "> ", ">= ", "<= "]) && self.follows_expression())
            || self.lies_within_branching()
            || (self.next == b"{" && self.last == b')' && first_word(self.above.trimmed()) == b"function")
    }

    /// After an operand, or after what may end one in TypeScript, as in `a!`, `a++` and `List<T>`.
    fn may_follow_value(&self) -> bool {
        self.follows_operand() || (self.follows_any(&["!", "++", "--", ">"]) && !self.follows_any(&["=>"]))
    }

    /// Whether the next line starts with something that binds to an operand only on the operand's line.
    fn may_be_postfix(&self) -> bool {
        self.precedes_any(&["++", "--", "[", "<"]) && !self.precedes_any(&["<= ", "< "])
            || (self.next[0] == b'!' && !self.precedes_any(&["!="]))
            || is_among(first_word(self.next), RESTRICTED_AFTER)
    }

    /// Whether an operator could go on with the code, as it could not after `let depth` or `import "tide"`.
    fn follows_expression(&self) -> bool {
        let before_name = self.code[..self.code.len() - last_word(self.code).len()].trim_ascii_end();
        match self.last {
            b')' | b']' => true,
            b'"' => {
                !is_among(first_word(self.above.trimmed()), "import export")
                    && self.above.trimmed().first() != Some(&b'}')
            }
            last => is_word(last) && before_name.last().is_some_and(|sign| b"+-*/%=.".contains(sign)),
        }
    }

    /// What Kotlin, Swift, Groovy and Ruby agree on.
    fn leaves_incomplete(&self) -> bool {
        let is_ruby = self.has(Quirk::BareCalls);
        // `def +` names a method.
        let names_operator = is_among(first_word(self.above.trimmed()), "def alias undef");
        let follows_operator = self.follows_any(&[" =", " +", " -", " &&", " ||", " ?:", " =>", " +=", " =="]);
        let ends_flow = is_word(self.last) && ends_in_keyword(self.code, "return break continue next");
        self.follows(b",([{;")
            || self.precedes(b")]}")
            || self.follows_member_dot()
            || (self.precedes_member() && self.follows_operand() && !ends_flow)
            || (follows_operator && !(is_ruby && names_operator))
            || (!is_ruby && self.precedes_any(&["&& ", "|| ", "?: "]) && !ends_flow)
            || (!is_ruby && (self.follows_any(&[" ->"]) || self.lies_within_branching()))
    }

    fn is_soft_in_scala(&self) -> bool {
        // A trailing comma needs its line end, and a line that steps out ends the blocks that it leaves.
        let stays_in_block = self.scanner.line.indent >= self.above.indent;
        if self.precedes(b")]}") {
            return self.last != b',';
        }
        self.follows(b",([{") || (self.precedes_member() && self.follows_operand() && stays_in_block)
    }

    /// Go inserts a semicolon after every other token, and R ends its statement there.
    fn follows_operator(&self) -> bool {
        let has_members = self.scanner.context.language.tight == Tight::BesideSigns;
        self.follows(b",([{;:=&|^%*/<>~")
            || self.follows_sign()
            || (has_members && self.follows_member_dot())
            || self.code.ends_with(b"%")
    }
}
