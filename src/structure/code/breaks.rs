//! Which line breaks within code mean no more than a space, by the specification of each language.

use super::context::{AFTER_LITERAL, ScanMode};
use super::openings::{ends_in_condition, ends_in_keyword, ends_in_number};
use super::scanner::Scanner;
use super::{CodeLine, first_word, is_one_of_in_any_case, is_word, last_word};
use crate::structure::language::{Markup, Quirk, SoftEnds};

/// JavaScript or TypeScript allows no line break after these.
#[rustfmt::skip]
const NO_BREAK_AFTER: &[&str] =
    &["return", "throw", "break", "continue", "yield", "async", "using", "asserts", "abstract", "declare", "debugger"];
#[rustfmt::skip]
const PHP_CASTS: &[&str] = &[
    "int", "integer", "bool", "boolean", "float", "double", "real", "string", "binary", "array", "object", "unset", "void",
];

/// A line break between two tokens of code.
struct Break<'s, 't> {
    scanner: &'s Scanner<'t>,
    /// The text up to the end of the token before it.
    code: &'t [u8],
    /// The last byte of that token, or [`AFTER_LITERAL`].
    last: u8,
    above: CodeLine<'t>,
    /// The line after it, without its indentation.
    next: &'t [u8],
}

/// Whether the break before the scanner's line, which is not blank, is soft.
#[inline]
pub(super) fn is_soft<'t>(scanner: &Scanner<'t>, above: CodeLine<'t>) -> bool {
    let context = &scanner.context;
    if scanner.needs_line_end || context.enclosure.is_some() || context.is_interpolated() {
        return false;
    }
    let language = context.language;
    match context.mode {
        ScanMode::Code => {}
        ScanMode::Tag(_) => return true,
        // XML hands its text to the program as it stands, and PHP prints it.
        ScanMode::Text { .. } => return !matches!(language.markup, Markup::Xml | Markup::Php),
    }
    let line_break = Break { scanner, code: scanner.code(), last: context.last, above, next: scanner.line.trimmed() };
    match language.soft_ends {
        SoftEnds::Everywhere => !line_break.is_exception(),
        SoftEnds::JavaScript => line_break.is_soft_in_javascript(),
        SoftEnds::UnlessComplete => line_break.leaves_incomplete(),
        SoftEnds::Ruby => line_break.is_soft_in_ruby(),
        SoftEnds::Scala => line_break.is_soft_in_scala(),
        SoftEnds::AfterOperators => line_break.follows_operator(),
        SoftEnds::InBrackets => scanner.in_brackets(),
        SoftEnds::InArrays => {
            scanner.in_brackets() && (line_break.follows_byte(b",[") || line_break.precedes_byte(b",]"))
        }
        SoftEnds::Nowhere => false,
    }
}

impl Break<'_, '_> {
    fn follows_byte(&self, signs: &[u8]) -> bool {
        signs.contains(&self.last)
    }

    fn precedes_byte(&self, signs: &[u8]) -> bool {
        signs.contains(&self.next[0])
    }

    fn follows_text(&self, marks: &[&str]) -> bool {
        self.last != AFTER_LITERAL && marks.iter().any(|mark| self.code.ends_with(mark.as_bytes()))
    }

    fn precedes_text(&self, marks: &[&str]) -> bool {
        marks.iter().any(|mark| self.next.starts_with(mark.as_bytes()))
    }

    #[inline]
    fn follows_keyword(&self, keywords: &[&str]) -> bool {
        is_word(self.last) && ends_in_keyword(self.code, keywords)
    }

    fn first_word_above(&self) -> &[u8] {
        first_word(self.above.trimmed())
    }

    fn has(&self, quirk: Quirk) -> bool {
        self.scanner.context.language.has(quirk)
    }

    fn follows_operand(&self) -> bool {
        is_word(self.last) || self.last == AFTER_LITERAL || self.follows_byte(b")]}$")
    }

    /// After `+` or `-`, and not after `++` or `--`.
    fn follows_plus_or_minus(&self) -> bool {
        self.follows_byte(b"+-") && !self.code.ends_with(&[self.last; 2])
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
            b'}' => matches!(first_word(self.next), b"else" | b"catch" | b"finally"),
            b')' => ends_in_condition(self.code) && !self.may_end_loop(),
            _ => self.follows_keyword(&["else"]),
        }
    }

    /// Whether the line end may end a `do ... while (a)`. JavaScript ends that at its bracket, with or without one.
    fn may_end_loop(&self) -> bool {
        self.scanner.context.language.soft_ends != SoftEnds::JavaScript
            && !matches!(self.first_word_above(), b"if" | b"for" | b"else")
    }

    /// The few places where a language of free form minds a line break.
    #[inline]
    fn is_exception(&self) -> bool {
        (self.has(Quirk::OneLineCasts) && self.lies_in_cast())
            || (self.scanner.context.language.markup == Markup::Php && self.follows_text(&["<?php", "<?="]))
            || (self.has(Quirk::AmbiguousCalls) && self.precedes_byte(b"(") && self.follows_operand())
            || (self.has(Quirk::JoinedStrings) && self.last == AFTER_LITERAL && self.precedes_byte(b"'"))
            || (self.has(Quirk::QuestionCharacters) && self.follows_byte(b"?"))
    }

    /// `(⏎int)` or `(int⏎)`.
    fn lies_in_cast(&self) -> bool {
        (self.follows_byte(b"(") && is_one_of_in_any_case(first_word(self.next), PHP_CASTS))
            || (self.precedes_byte(b")") && is_one_of_in_any_case(last_word(self.code), PHP_CASTS))
    }

    /// JavaScript inserts a semicolon where its grammar forbids the break, or the token after it.
    fn is_soft_in_javascript(&self) -> bool {
        if self.precedes_byte(b")]};") {
            return true;
        }
        // `return⏎a`, `(a)⏎=> b` and `a⏎++b`
        let is_forbidden = self.follows_keyword(NO_BREAK_AFTER)
            || self.precedes_text(&["=>"])
            || (self.may_follow_value() && self.may_be_postfix());
        if is_forbidden {
            return false;
        }
        self.scanner.in_brackets()
            || self.awaits_operand()
            || self.next_continues_expression()
            || self.lies_within_branching()
            || self.precedes_function_body()
    }

    /// `a =⏎b`, `a +⏎b`, `a.⏎b` and `a =>⏎b`. A lone `>` may end a type, as in `List<T>`.
    fn awaits_operand(&self) -> bool {
        self.follows_byte(b",([{;:=&|^%*/<?~")
            || self.follows_plus_or_minus()
            || self.follows_member_dot()
            || self.follows_text(&["=>"])
    }

    /// Whether the next line starts with an operator that needs the code above for its left side.
    fn next_continues_expression(&self) -> bool {
        // `a⏎? b`, `a⏎!= b` and `a⏎.b`
        let starts_no_statement =
            self.precedes_byte(b",?:=&|^%") || self.precedes_text(&["!="]) || self.precedes_member();
        // `a()⏎+ b`. `*` is left out as it may start a generator method, and `<` as it may start a type or a tag.
        starts_no_statement
            || (self.precedes_text(&["+ ", "- ", "/ ", "> ", ">= ", "<= "]) && self.follows_expression())
    }

    /// `function f()⏎{`. After a call, the brace would start a block of its own.
    fn precedes_function_body(&self) -> bool {
        self.next == b"{" && self.follows_byte(b")") && self.first_word_above() == b"function"
    }

    /// After an operand, or after what may end one in TypeScript, as in `a!`, `a++` and `List<T>`.
    fn may_follow_value(&self) -> bool {
        self.follows_operand() || (self.follows_text(&["!", "++", "--", ">"]) && !self.follows_text(&["=>"]))
    }

    /// Whether the next line starts with something that binds to an operand only on the operand's line.
    fn may_be_postfix(&self) -> bool {
        match self.next {
            // Comparisons
            [b'<', b' ', ..] | [b'<', b'=', b' ', ..] | [b'!', b'=', ..] => false,
            // `a++` and `a--`, and TypeScript's `T[]`, `f<T>` and `a!`
            [b'+', b'+', ..] | [b'-', b'-', ..] | [b'[' | b'<' | b'!', ..] => true,
            _ => matches!(first_word(self.next), b"as" | b"satisfies" | b"is" | b"extends"),
        }
    }

    /// Whether an operator could go on with the code, as it could not after `let depth` or `import "tide"`.
    fn follows_expression(&self) -> bool {
        match self.last {
            b')' | b']' => true,
            AFTER_LITERAL => !self.may_end_import(),
            // A name is surely an operand after an operator, as in `a = depth`.
            last if is_word(last) => {
                let before_name = self.code[..self.code.len() - last_word(self.code).len()].trim_ascii_end();
                before_name.last().is_some_and(|sign| b"+-*/%=.".contains(sign))
            }
            _ => false,
        }
    }

    /// After `import "tide"`, or after the `} from "tide"` that ends a longer one.
    fn may_end_import(&self) -> bool {
        matches!(self.first_word_above(), b"import" | b"export") || self.above.trimmed().starts_with(b"}")
    }

    /// What Kotlin, Swift and Groovy agree on.
    fn leaves_incomplete(&self) -> bool {
        self.lies_in_list_or_chain()
            || self.follows_spaced_operator()
            || self.follows_text(&[" ->"])
            || (self.precedes_text(&["&& ", "|| ", "?: "]) && !self.follows_jump())
            || self.lies_within_branching()
    }

    fn is_soft_in_ruby(&self) -> bool {
        // `def +` names a method.
        let names_operator = || matches!(self.first_word_above(), b"def" | b"alias" | b"undef");
        self.lies_in_list_or_chain() || (self.follows_spaced_operator() && !names_operator())
    }

    /// `f(a,⏎b⏎)`, `a.⏎b` and `a⏎.b`.
    fn lies_in_list_or_chain(&self) -> bool {
        self.follows_byte(b",([{;")
            || self.precedes_byte(b")]}")
            || self.follows_member_dot()
            || (self.precedes_member() && self.follows_operand() && !self.follows_jump())
    }

    fn follows_spaced_operator(&self) -> bool {
        self.follows_text(&[" =", " +", " -", " &&", " ||", " ?:", " =>", " +=", " =="])
    }

    /// After a keyword that takes a value only from its own line.
    fn follows_jump(&self) -> bool {
        self.follows_keyword(&["return", "break", "continue", "next"])
    }

    fn is_soft_in_scala(&self) -> bool {
        // A trailing comma needs its line end, and a line that steps out ends the blocks that it leaves.
        let stays_in_block = self.scanner.line.indent >= self.above.indent;
        if self.precedes_byte(b")]}") {
            return self.last != b',';
        }
        self.follows_byte(b",([{") || (self.precedes_member() && self.follows_operand() && stays_in_block)
    }

    /// Go inserts a semicolon after every other token, and R ends its statement there.
    fn follows_operator(&self) -> bool {
        // R's `%in%` and `%>%` are scanned as literals.
        let follows_named_operator = self.code.ends_with(b"%");
        self.follows_byte(b",([{;:=&|^%*/<>~")
            || self.follows_plus_or_minus()
            || (!self.has(Quirk::DottedNames) && self.follows_member_dot())
            || follows_named_operator
    }
}
